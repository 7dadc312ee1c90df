// SPDX-License-Identifier: GPL-2.0
/*
 * Getting an Intel-style chip back to read mode from any state.
 */
#include "intel-internal.h"

/* Longer than any program, and than the least run of an erase between suspends. */
#define INTEL_SETTLE_US	1000

/* A program can be suspended inside an erase suspend. */
#define INTEL_MAX_SUSPENDS	2

/*
 * The guessed blocks may reach into other dies and chips. One that awaits a word
 * would program the command, so each block first gets all ones.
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
 * A bus that reads zero looks busy for ever, so nothing is waited for that cannot
 * be running. A block erase answers Suspend. Of all else only a chip erase
 * outlasts the clearing of locks, and that exists only on the A/A Mux interface.
 */
static int intel_suspend_and_wait(struct stnor_claim *claim, enum stnor_step longest, u32 *status)
{
	struct stnor *nor = claim->nor;
	u32 addr = claim->die->start;
	int err;

	intel_suspend_all_blocks(claim);
	err = stnor_intel_wait_idle(claim, longest, addr, status);
	if (!err || *status || !nor->windows[0].bus.aa_mux || stnor_is_atomic(nor))
		return err;

	dev_info(nor->dev, "waiting for what looks like a chip erase\n");
	return stnor_intel_wait_idle(claim, STNOR_STEP_CHIP_ERASE, addr, status);
}

/*
 * In some chips Clear Status also clears the ready bit, until the next operation. A
 * chip without banks that gives its IDs is not busy, whatever its status says.
 */
static bool intel_is_idle_without_sr7(struct stnor_claim *claim, u32 status)
{
	struct stnor *nor = claim->nor;
	u32 id[2];

	if (status || !(nor->flags & STNOR_NO_ROW) || nor->params.bank_size)
		return false;

	stnor_intel_read_id(nor, claim->die->start, id, 1);
	return id[0] && id[0] == stnor_to_bus(nor, nor->identity.id[0]);
}

/* Returns 0 if the chip is idle or has soon become so. */
static int intel_wait_briefly(struct stnor_claim *claim, u32 *status)
{
	int err = stnor_intel_wait_idle(claim, STNOR_STEP_SUSPEND, claim->die->start, status);

	return err && !intel_is_idle_without_sr7(claim, *status) ? err : 0;
}

/* The chips that show a suspended operation in the block at @addr. */
static u32 intel_suspended_lanes(struct stnor *nor, u32 addr)
{
	u32 status = intel_request_status(nor, addr);

	if (!intel_ready(nor, status) || intel_floating(nor, status))
		return 0;

	return stnor_lanes(nor, status, INTEL_SR_ERASE_SUSPENDED) |
	       stnor_lanes(nor, status, INTEL_SR_PROGRAM_SUSPENDED);
}

/* Run all that is suspended to its end, and clear the status. The last round only checks. */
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
			err = stnor_intel_wait_idle(claim, STNOR_STEP_ERASE, block.start, &status);
			if (err)
				return err;
		}
		if (!found)
			return 0;
	}

	return stnor_fail(claim, -ETIMEDOUT, "the chip stays suspended");
}

/*
 * Factory program takes any command for data, so none is sent while it is busy.
 * Its status is at every address, which tells it from a chip that has been reset.
 */
static bool intel_stream_hangs(struct stnor *nor, const struct stnor_die *die)
{
	u32 addr;

	if (!die->hung_stream)
		return false;

	for (addr = die->hung_stream - stnor_buffer_size(nor); addr < die->hung_stream;
	     addr += nor->width) {
		u32 word = stnor_bus_read(nor, addr);

		if (!stnor_lanes(nor, word, INTEL_SR_STREAM_BUSY) ||
		    word & ~((INTEL_ERRORS | BIT(INTEL_SR_STREAM_BUSY)) * nor->lanes))
			return false;
	}

	return true;
}

/*
 * Factory program ends at a write outside its block. One inside may fill the buffer,
 * and the chip then hears nothing, so the usual flush could be lost altogether.
 */
static void intel_leave_stream(struct stnor *nor, const struct stnor_die *die)
{
	unsigned int i;

	for (i = 0; i < 2; i++) {
		stnor_bus_write(nor, stnor_spare_block(nor, die, i), nor->ones);
		stnor_delay(nor, INTEL_SETTLE_US);
	}
}

/* The chip has had %INTEL_SETTLE_US since its last cycle. */
static void intel_end_command(struct stnor_claim *claim)
{
	struct stnor *nor = claim->nor;

	if (nor->params.stream || nor->geometry.guessed)
		intel_leave_stream(nor, claim->die);
	stnor_flush_command(claim);
}

void stnor_intel_flush(struct stnor_claim *claim)
{
	stnor_delay(claim->nor, INTEL_SETTLE_US);
	intel_end_command(claim);
}

/* The kernel's probe reads the first block, so what is suspended there is finished early. */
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
		err = stnor_intel_wait_idle(claim, STNOR_STEP_ERASE, addr, &status);
	}

	return err;
}

int stnor_intel_wake(struct stnor_claim *claim, bool expected)
{
	enum stnor_step longest = expected ? STNOR_STEP_UNLOCK : STNOR_STEP_SUSPEND;
	u32 status;
	int err;

	stnor_intel_flush(claim);
	err = intel_wait_briefly(claim, &status);
	if (err)
		err = intel_suspend_and_wait(claim, longest, &status);
	err = err ?: intel_finish_first_block(claim);
	intel_read_array(claim->nor, claim->die->start);

	return err;
}

int stnor_intel_settle(struct stnor_claim *claim, bool patient)
{
	struct stnor_die *die = claim->die;
	struct stnor *nor = claim->nor;
	u32 addr, status;
	int err;

	stnor_delay(nor, INTEL_SETTLE_US);
	if (intel_stream_hangs(nor, die))
		return stnor_fail(claim, -ETIMEDOUT, "the chip stays busy");
	die->hung_stream = 0;
	die->stale_status = 0;

	intel_end_command(claim);
	err = intel_wait_briefly(claim, &status);
	if (err && patient)
		err = intel_suspend_and_wait(claim, STNOR_STEP_UNLOCK, &status);
	if (!err && !intel_floating(nor, status))
		err = intel_finish_suspended(claim);

	for (addr = die->start; addr < die->end; addr += stnor_bank_size(nor))
		intel_read_array(nor, addr);

	return err;
}
