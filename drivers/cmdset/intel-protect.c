// SPDX-License-Identifier: GPL-2.0
/*
 * Block locks and protection registers (OTP) of the Intel-style parts. Both are read in
 * Read Electronic Signature mode.
 */
#include <linux/export.h>

#include "intel-internal.h"

#define INTEL_BLOCK_STATUS	2	/* word address within a block */
#define INTEL_BLOCK_LOCKED	0	/* bit numbers in that word */
#define INTEL_BLOCK_LOCKED_DOWN	1

u32 stnor_intel_read_signature(struct stnor *nor, u32 addr)
{
	u32 word;

	stnor_command(nor, addr, INTEL_READ_SIGNATURE);
	word = stnor_bus_read(nor, addr);
	intel_read_array(nor, addr);

	return word;
}
EXPORT_SYMBOL_GPL(stnor_intel_read_signature);

static struct stnor_lock_state intel_get_locks(struct stnor *nor, const struct stnor_block *block)
{
	u32 word = stnor_intel_read_signature(nor, block->start + INTEL_BLOCK_STATUS * nor->stride);
	u8 kinds = nor->params.locks->kinds;
	struct stnor_lock_state state = { };

	stnor_note_lock(nor, &state, kinds & STNOR_LOCK_WRITE,
			stnor_lanes(nor, word, INTEL_BLOCK_LOCKED));
	stnor_note_lock(nor, &state, kinds & STNOR_LOCK_DOWN,
			stnor_lanes(nor, word, INTEL_BLOCK_LOCKED_DOWN));

	return state;
}

bool stnor_intel_is_locked(struct stnor *nor, const struct stnor_block *block)
{
	return intel_get_locks(nor, block).any & STNOR_LOCK_WRITE;
}
EXPORT_SYMBOL_GPL(stnor_intel_is_locked);

static int intel_set_lock(struct stnor_claim *claim, const struct stnor_block *block, u8 kind,
			  bool on)
{
	u8 confirm = INTEL_CONFIRM;

	if (on)
		confirm = kind == STNOR_LOCK_DOWN ? INTEL_LOCK_DOWN_CONFIRM : INTEL_LOCK_CONFIRM;

	return stnor_intel_run(claim, STNOR_OP_LOCK, block->start, INTEL_LOCK_SETUP,
			       confirm * claim->nor->lanes);
}

/*
 * Clear all legacy locks. The command goes to a block that needs it, so that it reaches the
 * right die even if the chip has dies that CFI does not report.
 */
static int intel_clear_locks(struct stnor_claim *claim, const struct stnor_block *block)
{
	return stnor_intel_run(claim, STNOR_OP_UNLOCK, block->start, INTEL_LOCK_SETUP,
			       INTEL_CONFIRM * claim->nor->lanes);
}

#define INTEL_LOCK_OPS(_kinds, ...) {						\
	.kinds = _kinds, .is_locked = stnor_intel_is_locked,			\
	.get = intel_get_locks, .set = intel_set_lock, __VA_ARGS__		\
}

const struct stnor_lock_ops stnor_intel_legacy_locks =
	INTEL_LOCK_OPS(STNOR_LOCK_NONVOLATILE, .clear_nonvolatile = intel_clear_locks);
const struct stnor_lock_ops stnor_intel_instant_locks = INTEL_LOCK_OPS(STNOR_LOCK_VOLATILE);
const struct stnor_lock_ops stnor_intel_lock_down_locks =
	INTEL_LOCK_OPS(STNOR_LOCK_VOLATILE | STNOR_LOCK_DOWN);

static bool intel_is_never_locked(struct stnor *nor, const struct stnor_block *block)
{
	return false;
}

static struct stnor_lock_state intel_get_no_locks(struct stnor *nor,
						  const struct stnor_block *block)
{
	return (struct stnor_lock_state) { };
}

/*
 * For a chip without locks. Scripts that unlock before they write succeed on such a chip
 * under the stock driver, and must keep working.
 */
const struct stnor_lock_ops stnor_intel_no_locks = {
	.is_locked = intel_is_never_locked,
	.get = intel_get_no_locks,
};

static int intel_program_otp(struct stnor_claim *claim, u32 addr, u32 word)
{
	return stnor_intel_run(claim, STNOR_OP_WORD, addr, INTEL_PROGRAM_OTP, word);
}

/* A lock bit that reads 0 means locked. Parts with an x8 mode have these bits in the low byte. */
static unsigned int intel_otp_locked_chips(struct stnor *nor, const struct stnor_otp_area *area,
					   unsigned int index)
{
	u32 word = stnor_intel_read_signature(nor, area->base + area->lock_word * nor->stride);

	return hweight32(~word & stnor_to_bus(nor, BIT(area->lock_bit + index)));
}

static int intel_lock_otp(struct stnor_claim *claim, const struct stnor_otp_area *area,
			  unsigned int index)
{
	struct stnor *nor = claim->nor;
	u32 addr = area->base + area->lock_word * nor->stride;
	struct stnor_vote vote = { };

	/* The other lock bits are written back, and a false zero would lock another region. */
	while (stnor_vote(&vote, stnor_intel_read_signature(nor, addr)))
		;

	return intel_program_otp(claim, addr,
				 vote.value & ~stnor_to_bus(nor, BIT(area->lock_bit + index)));
}

const struct stnor_otp_ops stnor_intel_otp_ops = {
	.read = stnor_intel_read_signature,
	.program = intel_program_otp,
	.locked_chips = intel_otp_locked_chips,
	.lock = intel_lock_otp,
};
