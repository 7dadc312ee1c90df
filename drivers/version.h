/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The release, which every module shows. dkms.conf has the same number.
 */
#ifndef STNOR_VERSION_H
#define STNOR_VERSION_H

#define STNOR_VERSION	"1.0"

#endif /* STNOR_VERSION_H */
