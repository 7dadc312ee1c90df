// SPDX-License-Identifier: GPL-2.0
/*
 * Erase and suspend on the AMD-style parts.
 *
 * These parts ignore the erase of a protected block and report no error, so the driver
 * checks that each erase really starts. Block Erase accepts a list of blocks, but is
 * given only one, so that each can be checked and other requests can run in between.
 */
#include <linux/delay.h>
#include <linux/export.h>
#include <linux/timekeeping.h>

#include "amd-internal.h"

/* An ignored erase appears to run for about 100 us, and may even toggle DQ2. */
#define AMD_IGNORED_ERASE_US	250

/*
 * An erase also looks ignored if the task was preempted for its whole duration, so the
 * command is retried. More attempts are allowed if the status check came late. They are
 * still limited, because on a very slow bus every check is late.
 */
#define AMD_ERASE_ATTEMPTS	2
#define AMD_LATE_ERASE_ATTEMPTS	16
#define AMD_LATE_CHECK_NS	NSEC_PER_MSEC

/*
 * Whether DQ@line toggles in every chip. Unlike stnor_amd_toggling(), this allows the
 * erase to finish just before the third read.
 */
static bool amd_erase_is_running(struct stnor *nor, u32 addr, unsigned int line)
{
	u32 first = stnor_bus_read(nor, addr);
	u32 second = stnor_bus_read(nor, addr);
	u32 change = second ^ stnor_bus_read(nor, addr);
	u32 was_status = stnor_lanes(nor, change, AMD_DQ_TOGGLE) |
			 stnor_lanes(nor, change, AMD_DQ_DATA);

	return (stnor_lanes(nor, first ^ second, line) & was_status) == nor->lanes;
}

/*
 * Send an erase command and check that it starts. If the block is @maybe_protected, the
 * check is delayed until an ignored erase would have ended.
 *
 * Returns -EAGAIN if DQ@line does not toggle. @late then tells whether the check came so
 * late that a real erase may already have finished.
 */
static int amd_try_erase(struct stnor_op *op, u32 addr, u8 command, unsigned int line,
			 bool maybe_protected, bool *late)
{
	struct stnor *nor = op->claim->nor;
	u64 issued;

	stnor_amd_command_at(nor, addr, AMD_ERASE_SETUP);
	stnor_amd_unlock_at(nor, addr);
	issued = ktime_get_mono_fast_ns();
	stnor_command(nor, addr, command);
	op->poll = stnor_amd_poll_erase;
	if (!maybe_protected && amd_erase_is_running(nor, op->addr, line))
		return 0;

	/*
	 * The delay also covers %AMD_ERASE_TIMEOUT_US. Do not sleep here: the erase could
	 * finish before the task runs again.
	 */
	udelay(AMD_IGNORED_ERASE_US);
	if (amd_erase_is_running(nor, op->addr, line))
		return 0;

	*late = ktime_get_mono_fast_ns() - issued > AMD_LATE_CHECK_NS;
	return stnor_amd_wait(op->claim, op->step, op->addr) ?: -EAGAIN;
}

int stnor_amd_start_erase(struct stnor_op *op)
{
	bool maybe_protected = stnor_amd_may_be_protected(op->claim->nor, op->addr);
	bool may_not_toggle = !maybe_protected && (op->claim->nor->flags & STNOR_NO_ROW);
	unsigned int attempts = 0, limit;
	bool late = false;
	int err;

	do {
		err = amd_try_erase(op, op->addr, AMD_BLOCK_ERASE, AMD_DQ_ERASING,
				    maybe_protected, &late);
		if (err != -EAGAIN)
			return err;
		limit = late && !may_not_toggle ? AMD_LATE_ERASE_ATTEMPTS : AMD_ERASE_ATTEMPTS;
	} while (++attempts < limit);

	/* A chip with no row may toggle DQ2 too briefly to see. Rely on the core's blank check. */
	if (may_not_toggle)
		return 0;

	return stnor_check_present(op->claim) ?:
	       stnor_fail(op->claim, -EROFS, "the block is protected");
}

int stnor_amd_start_chip_erase(struct stnor_op *op)
{
	bool late;

	return amd_try_erase(op, op->addr + AMD_COMMAND_WORD * op->claim->nor->stride,
			     AMD_CHIP_ERASE, AMD_DQ_TOGGLE, false, &late);
}
EXPORT_SYMBOL_GPL(stnor_amd_start_chip_erase);

/* The address of a suspended program must not be read, so poll a neighbouring block. */
static u32 amd_suspend_status_addr(const struct stnor_op *op)
{
	return op->step == STNOR_STEP_ERASE ? op->addr : op->addr ^ op->claim->nor->mtd.erasesize;
}

int stnor_amd_suspend(struct stnor_op *op)
{
	struct stnor_claim *claim = op->claim;
	struct stnor *nor = claim->nor;
	bool erase = op->step == STNOR_STEP_ERASE;
	int err;

	stnor_command(nor, op->addr, AMD_SUSPEND);
	err = stnor_amd_wait(claim, STNOR_STEP_SUSPEND, amd_suspend_status_addr(op));
	if (err == -ETIMEDOUT)
		return err;
	op->err = op->err ?: err;

	/*
	 * A suspended program looks the same as a finished one. Treat it as suspended: a
	 * chip that has finished ignores the Resume that follows.
	 */
	if (!erase)
		return STNOR_PAUSED;

	op->paused = stnor_amd_toggling(nor, op->addr, AMD_DQ_ERASING);
	return op->paused ? STNOR_PAUSED : op->err;
}

/*
 * Send Resume and wait for the toggling to restart. A poll before that would take the
 * operation for finished.
 */
static void amd_send_resume(struct stnor_op *op)
{
	struct stnor *nor = op->claim->nor;
	unsigned int us;

	stnor_command(nor, op->addr, AMD_RESUME);
	for (us = 0; us < AMD_RESUME_US; us++) {
		if (stnor_amd_toggling(nor, amd_suspend_status_addr(op), AMD_DQ_TOGGLE))
			return;
		udelay(1);
	}
}

int stnor_amd_resume(struct stnor_op *op)
{
	struct stnor *nor = op->claim->nor;

	if (op->step == STNOR_STEP_ERASE &&
	    (stnor_amd_toggling(nor, op->addr, AMD_DQ_TOGGLE) ||
	     stnor_amd_toggling(nor, op->addr, AMD_DQ_ERASING) != op->paused))
		return stnor_lose(op->claim, "the chip is no longer suspended");

	/* After unlock bypass or a query, the chip needs Read/Reset before it accepts Resume. */
	if (op->step == STNOR_STEP_ERASE)
		stnor_command(nor, op->addr, AMD_RESET);
	amd_send_resume(op);

	return 0;
}
