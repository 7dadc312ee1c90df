/* SPDX-License-Identifier: GPL-2.0 */
#ifndef STNOR_M29W128G_H
#define STNOR_M29W128G_H

#include "../cmdset/amd.h"

/* m29w128g-protect.c */
extern const struct stnor_security_ops m29w128g_security;
extern const struct stnor_otp_ops m29w128g_extended_ops;

#endif /* STNOR_M29W128G_H */
