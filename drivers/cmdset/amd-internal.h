/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Declarations shared by the files of the AMD-style command set.
 */
#ifndef STNOR_AMD_INTERNAL_H
#define STNOR_AMD_INTERNAL_H

#include "amd.h"

#define AMD_UNLOCK1		0xaa
#define AMD_UNLOCK2		0x55
#define AMD_UNLOCK2_WORD	0x2aa

/*
 * A block erase starts about 50 us after its command. Until then the status may not
 * toggle, and any write may abort the erase. An abort takes 10 us, during which reads
 * are invalid. This delay covers both.
 */
#define AMD_ERASE_TIMEOUT_US	100

/* The datasheets give no latency for Resume. This exceeds the longest one for Suspend. */
#define AMD_RESUME_US		50

/* A device code with this low byte is the first of three. */
#define AMD_LONG_ID		0x7e

/* amd.c */
void stnor_amd_read_id(struct stnor *nor, u32 addr, u32 *id, unsigned int count);
void stnor_amd_begin_program(struct stnor_claim *claim);
void stnor_amd_end_program(struct stnor_claim *claim);
int stnor_amd_start_word(struct stnor_op *op, const u8 *data, u32 len);
u32 stnor_amd_find_unsafe(const struct stnor_op *op, const u8 *data, u32 len);
int stnor_amd_start_buffer(struct stnor_op *op, const u8 *data, u32 len);

/* amd-status.c */
int stnor_amd_poll(struct stnor_op *op);
int stnor_amd_poll_suspend(struct stnor_op *op);

/* amd-protect.c */
extern const struct stnor_lock_ops stnor_amd_query_only_locks;

/* amd-asp.c */
extern const struct stnor_lock_ops stnor_amd_advanced_locks;
extern const struct stnor_otp_ops stnor_amd_extended_ops;

/* amd-vpph.c */
bool stnor_amd_at_vpph(struct stnor_claim *claim);
bool stnor_amd_left_vpph(struct stnor_claim *claim);

/* amd-erase.c */
int stnor_amd_start_erase(struct stnor_op *op);
int stnor_amd_suspend(struct stnor_op *op);
int stnor_amd_resume(struct stnor_op *op);

/* amd-recover.c */
int stnor_amd_make_queryable(struct stnor_claim *claim, bool expected);
int stnor_amd_enter_read_mode(struct stnor_claim *claim, bool wait_for_erase);

/* amd-quirks.c */
extern const struct stnor_fixup stnor_amd_fixups[];
const char *stnor_amd_declines(struct stnor *nor);
bool stnor_amd_has_version_quirk(struct stnor_cfi *cfi);
unsigned int stnor_amd_kernel_fixed_regions(const struct stnor *nor);

/* amd-cfi.c */
int stnor_amd_describe(struct stnor_cfi *cfi);

#endif /* STNOR_AMD_INTERNAL_H */
