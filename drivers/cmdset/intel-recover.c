// SPDX-License-Identifier: GPL-2.0
/*
 * Getting an Intel-style chip back to read mode from any state.
 */
#include "intel-internal.h"

/* Longer than any program, and than the time that an erase must run between suspends. */
#define INTEL_SETTLE_US	1000

/* A program can be suspended inside an erase suspend. */
#define INTEL_MAX_SUSPENDS	2

/*
 * Suspend an operation whose address is unknown.
 *
 * While the geometry is only a guess, the blocks may extend into other dies or chips. If
 * one of those is waiting for the data of a program command, it would program the Suspend
 * code into its array. So write all ones to each block first.
 */
static void intel_suspend_all_blocks(struct stnor_claim *claim)
{
	struct stnor *nor = claim->nor;
	struct stnor_block block;

	if (nor->geometry.guessed) {
		stnor_for_each_block(nor, block, claim->die->start, claim->die->end)
			stnor_bus_write(nor, block.start, nor->ones);
		stnor_delay(nor, INTEL_SETTLE_US);
	}
	stnor_intel_broadcast(claim, INTEL_SUSPEND);
}

/*
 * Bring a busy chip to a ready state.
 *
 * An empty bus that reads zero looks busy for ever, so keep the wait as short as
 * possible. A block erase is suspended rather than waited for. The slowest of the other
 * operations is clearing the locks, except for chip erase, which exists only on the A/A
 * Mux interface and is waited for only there.
 */
static int intel_suspend_and_wait(struct stnor_claim *claim, enum stnor_op_type longest,
				  u32 *status)
{
	struct stnor *nor = claim->nor;
	u32 addr = claim->die->start;
	int err;

	intel_suspend_all_blocks(claim);
	err = stnor_intel_wait_idle(claim, longest, addr, status);
	if (!err || *status || !nor->windows[0].bus.aa_mux || stnor_device_is_atomic(nor))
		return err;

	dev_info(nor->dev, "waiting for what looks like a chip erase\n");
	return stnor_intel_wait_idle(claim, STNOR_OP_CHIP_ERASE, addr, status);
}

/*
 * On some chips Clear Status also clears SR7 (ready) until the next operation, so a
 * status of zero need not mean busy. A chip without banks is idle if it returns its ID.
 */
static bool intel_is_idle_without_sr7(struct stnor_claim *claim, u32 status)
{
	struct stnor *nor = claim->nor;
	u32 id[2];

	if (status || (nor->params.flags & STNOR_STEADY_READY) || nor->params.bank_size ||
	    !nor->ids)
		return false;

	stnor_intel_read_id(nor, claim->die->start, id, 1);
	return id[0] && id[0] == stnor_to_bus(nor, nor->id[0]);
}

/* Returns 0 if the chip is idle, or becomes idle within the time-out for a suspend. */
static int intel_wait_briefly(struct stnor_claim *claim, u32 *status)
{
	int err = stnor_intel_wait_idle(claim, STNOR_OP_SUSPEND, claim->die->start, status);

	return err && !intel_is_idle_without_sr7(claim, *status) ? err : 0;
}

/* Returns the lanes that report a suspended operation in the block at @addr. */
static u32 intel_suspended_lanes(struct stnor *nor, u32 addr)
{
	u32 status;

	intel_read_status(nor, addr);
	status = stnor_read_stable(nor, addr, INTEL_STATUS * nor->lanes);
	if (!intel_ready(nor, status) || intel_floating(nor, status))
		return 0;

	return stnor_lanes(nor, status, INTEL_SR_ERASE_SUSPENDED) |
	       stnor_lanes(nor, status, INTEL_SR_PROGRAM_SUSPENDED);
}

/*
 * Resume each suspended operation, wait for it to finish, and clear the status. The last
 * round only checks that nothing is still suspended.
 */
static int intel_finish_suspended(struct stnor_claim *claim)
{
	struct stnor *nor = claim->nor;
	u32 end = intel_search_end(nor, claim->die);
	struct stnor_block block;
	unsigned int round;
	u32 lanes, status;
	bool found;
	int err;

	for (round = 0; round <= INTEL_MAX_SUSPENDS; round++) {
		stnor_intel_broadcast(claim, INTEL_CLEAR_STATUS);
		found = false;

		stnor_for_each_block(nor, block, claim->die->start, end) {
			lanes = intel_suspended_lanes(nor, block.start);
			if (!lanes)
				continue;

			found = true;
			if (round == INTEL_MAX_SUSPENDS)
				break;

			stnor_intel_resume_lanes(nor, block.start, lanes);
			err = stnor_intel_wait_idle(claim, STNOR_OP_ERASE, block.start, &status);
			if (err)
				return err;
		}
		if (!found)
			return 0;
	}

	return stnor_fail(claim, -ETIMEDOUT, "the chip stays suspended");
}

/*
 * Leave factory program mode, which ends on a write outside the block being programmed.
 *
 * That block is unknown, so write to two different blocks. A write inside it may fill the
 * buffer, and the chip then ignores writes while it programs. It could miss all the
 * cycles of stnor_abort_pending(), so wait after each write here.
 */
static void intel_leave_factory(struct stnor *nor, const struct stnor_die *die)
{
	unsigned int i;

	for (i = 0; i < 2; i++) {
		stnor_bus_write(nor, stnor_spare_block(nor, die, i), nor->ones);
		stnor_delay(nor, INTEL_SETTLE_US);
	}
}

/* End a command that awaits data. Wait %INTEL_SETTLE_US after the last cycle before this. */
static void intel_end_command(struct stnor_claim *claim)
{
	struct stnor *nor = claim->nor;

	if (nor->params.factory_program || nor->geometry.guessed)
		intel_leave_factory(nor, claim->die);
	stnor_abort_pending(claim);
}

void stnor_intel_abort_pending(struct stnor_claim *claim)
{
	stnor_delay(claim->nor, INTEL_SETTLE_US);
	intel_end_command(claim);
}

/*
 * Finish any operation that is suspended in the first block. This cannot wait for the
 * full recovery, because the kernel's probe reads that block first.
 */
static int intel_finish_first_block(struct stnor_claim *claim)
{
	struct stnor *nor = claim->nor;
	u32 lanes, status, addr = claim->die->start;
	unsigned int round;
	int err = 0;

	for (round = 0; round < INTEL_MAX_SUSPENDS && !err; round++) {
		lanes = intel_suspended_lanes(nor, addr);
		if (!lanes)
			break;
		stnor_command(nor, addr, INTEL_CLEAR_STATUS);
		stnor_intel_resume_lanes(nor, addr, lanes);
		err = stnor_intel_wait_idle(claim, STNOR_OP_ERASE, addr, &status);
	}

	return err;
}

int stnor_intel_make_queryable(struct stnor_claim *claim, bool expected)
{
	enum stnor_op_type longest = expected ? STNOR_OP_UNLOCK : STNOR_OP_SUSPEND;
	u32 status;
	int err;

	stnor_intel_abort_pending(claim);
	err = intel_wait_briefly(claim, &status);
	if (err)
		err = intel_suspend_and_wait(claim, longest, &status);
	err = err ?: intel_finish_first_block(claim);
	intel_read_array(claim->nor, claim->die->start);

	return err;
}

int stnor_intel_enter_read_mode(struct stnor_claim *claim, bool wait_for_erase)
{
	struct stnor_die *die = claim->die;
	struct stnor *nor = claim->nor;
	u32 addr, status;
	int err;

	stnor_delay(nor, INTEL_SETTLE_US);
	if (nor->params.factory_program && nor->params.factory_hangs(claim))
		return stnor_fail(claim, -ETIMEDOUT, "the chip stays busy");

	intel_end_command(claim);
	err = intel_wait_briefly(claim, &status);
	if (err && wait_for_erase)
		err = intel_suspend_and_wait(claim, STNOR_OP_UNLOCK, &status);
	if (!err && !intel_floating(nor, status))
		err = intel_finish_suspended(claim);

	for (addr = die->start; addr < die->end; addr += stnor_bank_size(nor))
		intel_read_array(nor, addr);

	return err;
}
