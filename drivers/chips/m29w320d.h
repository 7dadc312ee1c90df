/* SPDX-License-Identifier: GPL-2.0 */
#ifndef STNOR_M29W320D_H
#define STNOR_M29W320D_H

#include "../cmdset/amd.h"

/* m29w320d-sysfs.c */
extern const struct attribute_group m29w320d_files;

#endif /* STNOR_M29W320D_H */
