/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Declarations shared by the files of the Intel-style command set.
 */
#ifndef STNOR_INTEL_INTERNAL_H
#define STNOR_INTEL_INTERNAL_H

#include "intel.h"

#define INTEL_SUSPENDED	(BIT(INTEL_SR_PROGRAM_SUSPENDED) | BIT(INTEL_SR_ERASE_SUSPENDED))
#define INTEL_STATUS	(BIT(INTEL_SR_READY) | INTEL_SUSPENDED | INTEL_ERRORS)

/* Read the status of a chip that is already in status mode. */
static inline u32 intel_status(struct stnor *nor, u32 addr)
{
	return stnor_read_stable(nor, addr, INTEL_STATUS * nor->lanes);
}

static inline void intel_read_status(struct stnor *nor, u32 addr)
{
	stnor_command(nor, addr, INTEL_READ_STATUS);
}

static inline u32 intel_request_status(struct stnor *nor, u32 addr)
{
	intel_read_status(nor, addr);
	return intel_status(nor, addr);
}

static inline bool intel_ready(const struct stnor *nor, u32 status)
{
	return stnor_lanes(nor, status, INTEL_SR_READY) == nor->lanes;
}

/* Whether some lane has SR1 to SR7 all set. No chip reports that, but an undriven bus does. */
static inline bool intel_floating(const struct stnor *nor, u32 status)
{
	u32 lanes = nor->lanes;
	unsigned int line;

	for (line = INTEL_SR_PROTECTED; line <= INTEL_SR_READY; line++)
		lanes &= stnor_lanes(nor, status, line);

	return lanes;
}

/*
 * A chip that has missed a cycle may take this one for data, so all its bits are ones. A chip
 * that missed this one would return its status as data, so it is sent twice.
 */
static inline void intel_read_array(struct stnor *nor, u32 addr)
{
	stnor_bus_write(nor, addr, nor->ones);
	stnor_bus_write(nor, addr, nor->ones);
}

/*
 * The end of the range whose blocks must be visited to reach an operation at an unknown
 * address. A chip with several dies or banks may accept a command, and show a status bit,
 * only in the block of the operation. On any other chip the first block is enough.
 */
static inline u32 intel_search_end(const struct stnor *nor, const struct stnor_die *die)
{
	bool whole = !nor->geometry.guessed && !nor->params.bank_size && nor->params.dies == 1;

	return whole ? die->start + 1 : die->end;
}

/* intel.c */
void stnor_intel_broadcast(struct stnor_claim *claim, u8 command);
int stnor_intel_wait_idle(struct stnor_claim *claim, enum stnor_op_type type, u32 addr,
			  u32 *status);
int stnor_intel_run(struct stnor_claim *claim, enum stnor_op_type type, u32 addr, u8 setup,
		    u32 word);
int stnor_intel_start_word(struct stnor_op *op, const u8 *data, u32 len);
u32 stnor_intel_find_unsafe(const struct stnor_op *op, const u8 *data, u32 len);
int stnor_intel_start_buffer(struct stnor_op *op, const u8 *data, u32 len);
int stnor_intel_start_erase(struct stnor_op *op);
int stnor_intel_suspend(struct stnor_op *op);
void stnor_intel_resume_lanes(struct stnor *nor, u32 addr, u32 lanes);
int stnor_intel_resume(struct stnor_op *op);
void stnor_intel_read_id(struct stnor *nor, u32 addr, u32 *id, unsigned int count);

/* intel-protect.c */
extern const struct stnor_otp_ops stnor_intel_otp_ops;
extern const struct stnor_lock_ops stnor_intel_no_locks;
extern const struct stnor_lock_ops stnor_intel_legacy_locks;
extern const struct stnor_lock_ops stnor_intel_instant_locks;
extern const struct stnor_lock_ops stnor_intel_lock_down_locks;

/* intel-recover.c */
void stnor_intel_abort_pending(struct stnor_claim *claim);
int stnor_intel_make_queryable(struct stnor_claim *claim, bool expected);
int stnor_intel_enter_read_mode(struct stnor_claim *claim, bool wait_for_erase);

/* intel-quirks.c */
extern const struct stnor_fixup stnor_intel_fixups[];
const char *stnor_intel_declines(struct stnor *nor);
u8 stnor_intel_minor_version(struct stnor_cfi *cfi);
unsigned int stnor_intel_kernel_fixed_regions(const struct stnor *nor);
bool stnor_intel_otp_is_in_top_bank(const struct stnor *nor);

/* intel-cfi.c */
int stnor_intel_describe(struct stnor_cfi *cfi);

#endif /* STNOR_INTEL_INTERNAL_H */
