/* SPDX-License-Identifier: GPL-2.0 */
#ifndef STNOR_M29W128G_H
#define STNOR_M29W128G_H

#include "../cmdset/amd.h"

/* m29w128g-protect.c */
bool m29w128g_is_frozen(struct stnor *nor);
int m29w128g_freeze(struct stnor_claim *claim);
int m29w128g_program_password(struct stnor_claim *claim, const u64 *password);
int m29w128g_verify_password(struct stnor_claim *claim, const u64 *password);
int m29w128g_give_password(struct stnor_claim *claim, const u64 *password);
unsigned int m29w128g_get_lr_bits(struct stnor *nor);
int m29w128g_set_lr_bits(struct stnor_claim *claim, unsigned int lr_bits, const u64 *password);
extern const struct stnor_otp_ops m29w128g_extended_ops;

/* m29w128g-sysfs.c */
int m29w128g_fixup_password(struct stnor *nor);

#endif /* STNOR_M29W128G_H */
