// SPDX-License-Identifier: GPL-2.0
/*
 * Getting an AMD-style chip back to read mode from any state.
 */
#include <linux/delay.h>

#include "amd-internal.h"

/* A program can be suspended inside an erase suspend. */
#define AMD_MAX_SUSPENDS	2

/*
 * A chip with banks toggles, and takes Resume, only in the bank concerned. None of our
 * parts has any. Returns a block in which DQ@line toggles, or else the die's first.
 */
static u32 amd_find_toggling(struct stnor *nor, const struct stnor_die *die, unsigned int line)
{
	struct stnor_block block;

	if ((nor->flags & STNOR_NO_ROW) && !nor->geometry.guessed)
		stnor_for_each_block(nor, block, die->start, die->end)
			if (stnor_amd_toggling(nor, block.start, line))
				return block.start;

	return die->start;
}

/* The result of a command that was not ours is of no interest. */
static int amd_wait_idle(struct stnor_claim *claim, enum stnor_step step, u32 addr)
{
	return stnor_amd_wait(claim, step, addr) == -ETIMEDOUT ? -ETIMEDOUT : 0;
}

/* An erase may take minutes. Anything else is over once the locks could have been cleared. */
static enum stnor_step amd_guess_step(struct stnor *nor, const struct stnor_die *die, u32 busy)
{
	struct stnor_block block;

	if (stnor_amd_toggling(nor, busy, AMD_DQ_TOGGLE))
		stnor_for_each_block(nor, block, busy, die->end)
			if (stnor_amd_toggling(nor, block.start, AMD_DQ_ERASING))
				return STNOR_STEP_CHIP_ERASE;

	return STNOR_STEP_UNLOCK;
}

/* All but resuming what is suspended. */
static int amd_leave_modes(struct stnor_claim *claim, bool patient)
{
	struct stnor *nor = claim->nor;
	u32 busy, start = claim->die->start;
	int err;

	/* After FFh a chip may be deaf until F0h. A buffer abort ends only with all three. */
	stnor_flush_command(claim);
	stnor_command(nor, start, AMD_RESET);
	stnor_amd_command_at(nor, start, AMD_RESET);
	udelay(AMD_ERASE_TIMEOUT_US);
	busy = amd_find_toggling(nor, claim->die, AMD_DQ_TOGGLE);
	err = amd_wait_idle(claim, patient ? amd_guess_step(nor, claim->die, busy) :
					     STNOR_STEP_SUSPEND, busy);
	if (err)
		return err;

	/* Out of query and Auto Select, bypass or a protection set, and the extended block. */
	stnor_command(nor, start, AMD_RESET);
	stnor_amd_command_at(nor, start, AMD_RESET);
	stnor_amd_exit_at(nor, start);
	stnor_command(nor, start, AMD_RESET);
	stnor_amd_leave_set(nor, AMD_SET_EXTENDED, start);

	return 0;
}

/* An empty socket does not toggle, so patience costs nothing. */
int stnor_amd_wake(struct stnor_claim *claim, bool expected)
{
	return amd_leave_modes(claim, true);
}

int stnor_amd_settle(struct stnor_claim *claim, bool patient)
{
	enum stnor_step erase = patient ? STNOR_STEP_CHIP_ERASE : STNOR_STEP_ERASE;
	struct stnor *nor = claim->nor;
	unsigned int depth;
	u32 addr;
	int err;

	/* Other families take 30h for a program, so the chip has to answer first. */
	err = amd_leave_modes(claim, patient) ?: stnor_check_present(claim);

	for (depth = 0; depth < AMD_MAX_SUSPENDS && !err; depth++) {
		addr = amd_find_toggling(nor, claim->die, AMD_DQ_ERASING);
		stnor_command(nor, addr, AMD_RESUME);
		udelay(AMD_RESUME_US);
		err = amd_wait_idle(claim, erase, addr);
	}

	return err;
}
