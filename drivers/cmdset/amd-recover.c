// SPDX-License-Identifier: GPL-2.0
/*
 * Getting an AMD-style chip back to read mode from any state.
 */
#include <linux/delay.h>

#include "amd-internal.h"

/* A program can be suspended inside an erase suspend. */
#define AMD_MAX_SUSPENDS	2

/*
 * Returns the address of a block in which DQ@line toggles, or else the start of the die.
 *
 * A chip with banks toggles, and accepts Resume, only in the bank of the operation. No
 * AMD-style part with a row has banks, so only chips with no row are searched.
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

/* Wait for an operation that was found running. Only a time-out is an error. */
static int amd_wait_idle(struct stnor_claim *claim, enum stnor_step step, u32 addr)
{
	return stnor_amd_wait(claim, step, addr) == -ETIMEDOUT ? -ETIMEDOUT : 0;
}

/*
 * Choose the time-out for an operation that was found running. If DQ2 toggles it is an
 * erase, possibly of the whole chip, and may take minutes. The slowest of the other
 * operations is clearing the non-volatile locks.
 */
static enum stnor_step amd_guess_step(struct stnor *nor, const struct stnor_die *die, u32 busy)
{
	struct stnor_block block;

	if (stnor_amd_toggling(nor, busy, AMD_DQ_TOGGLE))
		stnor_for_each_block(nor, block, busy, die->end)
			if (stnor_amd_toggling(nor, block.start, AMD_DQ_ERASING))
				return STNOR_STEP_CHIP_ERASE;

	return STNOR_STEP_UNLOCK;
}

/* Wait until the chip is idle and leave every command mode. Does not resume anything. */
static int amd_leave_modes(struct stnor_claim *claim, bool patient)
{
	struct stnor *nor = claim->nor;
	u32 busy, start = claim->die->start;
	int err;

	/*
	 * The flush writes FFh, after which some chips ignore every command until F0h. A
	 * buffer abort is cleared only by the three-cycle form of Read/Reset.
	 */
	stnor_flush_command(claim);
	stnor_command(nor, start, AMD_RESET);
	stnor_amd_command_at(nor, start, AMD_RESET);
	udelay(AMD_ERASE_TIMEOUT_US);
	busy = amd_find_toggling(nor, claim->die, AMD_DQ_TOGGLE);
	err = amd_wait_idle(claim, patient ? amd_guess_step(nor, claim->die, busy) :
					     STNOR_STEP_SUSPEND, busy);
	if (err)
		return err;

	/*
	 * Leave the query and Auto Select modes, then unlock bypass or a protection
	 * command set, then the extended block.
	 */
	stnor_command(nor, start, AMD_RESET);
	stnor_amd_command_at(nor, start, AMD_RESET);
	stnor_amd_exit_at(nor, start);
	stnor_command(nor, start, AMD_RESET);
	stnor_amd_leave_set(nor, AMD_SET_EXTENDED, start);

	return 0;
}

/* An empty socket never toggles, so it is safe to allow the long time-outs every time. */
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

	/* Resume (30h) is a program command on some other chips, so check the IDs first. */
	err = amd_leave_modes(claim, patient) ?: stnor_check_present(claim);

	for (depth = 0; depth < AMD_MAX_SUSPENDS && !err; depth++) {
		addr = amd_find_toggling(nor, claim->die, AMD_DQ_ERASING);
		stnor_command(nor, addr, AMD_RESUME);
		udelay(AMD_RESUME_US);
		err = amd_wait_idle(claim, erase, addr);
	}

	return err;
}
