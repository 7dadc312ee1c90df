// SPDX-License-Identifier: GPL-2.0
/*
 * Program, erase and suspend on the Intel-style parts.
 *
 * Polling deliberately does not send Read Status. A chip that was reset during the
 * operation would answer with a clean status, which looks like success. Without the
 * command it returns array data, which fails either the checks here or the core's
 * read-back.
 */
#include <linux/export.h>
#include <linux/string.h>

#include "intel-internal.h"

/* The chip is idle when a load starts, so its buffer is free within a few cycles. */
#define INTEL_BUFFER_TRIES	16

/* The bits that are 0 in every valid configuration of the STS pin. */
#define INTEL_STS_RESERVED	0xfc

static int intel_errno(struct stnor_claim *claim, u32 errors)
{
	struct stnor *nor = claim->nor;

	if (stnor_lanes(nor, errors, INTEL_SR_PROTECTED))
		return stnor_fail(claim, -EROFS, "the block is protected");
	if (stnor_lanes(nor, errors, INTEL_SR_VPP_LOW))
		return stnor_fail(claim, -EROFS, "VPP is too low");
	if (errors)
		return stnor_fail(claim, -EIO, "the chip reports a failure");

	return 0;
}

/* Send a command to every block that needs it, when the operation's address is unknown. */
void stnor_intel_broadcast(struct stnor_claim *claim, u8 command)
{
	struct stnor *nor = claim->nor;
	struct stnor_block block;

	stnor_for_each_block(nor, block, claim->die->start, intel_search_end(nor, claim->die))
		stnor_command(nor, block.start, command);
}

/*
 * Clear the error bits during a suspend. Some chips refuse Resume until Clear Status has
 * been sent, while others ignore Clear Status in a suspend.
 *
 * Bits that stay set remain until the erase has ended. Record them, so that they are not
 * blamed on the erase, and hold back further writes, which they would cause to fail.
 */
static void intel_clear_in_suspend(struct stnor_claim *claim, u32 addr)
{
	struct stnor *nor = claim->nor;
	u32 errors;

	stnor_command(nor, addr, INTEL_CLEAR_STATUS);
	errors = intel_request_status(nor, addr) & INTEL_ERRORS * nor->lanes;
	claim->die->stale_status |= errors;
	if (errors)
		stnor_arbiter_hold_writes(&claim->die->arbiter);
}

/*
 * Turn the status of a finished operation into its result, and clear any errors.
 *
 * For a program during an erase suspend, SR6 (erase suspended) is ignored: it may be set
 * or, in another bank, clear.
 */
static int intel_result(struct stnor_op *op, u32 status)
{
	struct stnor_claim *claim = op->claim;
	struct stnor_die *die = claim->die;
	struct stnor *nor = claim->nor;
	u32 errors = status & INTEL_ERRORS * nor->lanes;
	u32 suspended = status & (claim->in_suspend ? BIT(INTEL_SR_PROGRAM_SUSPENDED) :
						 INTEL_SUSPENDED) * nor->lanes;

	if (claim->in_suspend && !errors && !suspended)
		return 0;

	if (intel_floating(nor, status) || intel_request_status(nor, op->addr) != status)
		return stnor_lose(claim, "the chip was reset or does not answer");
	if (suspended)
		return stnor_lose(claim, "the chip is suspended unasked");

	if (claim->in_suspend) {
		intel_clear_in_suspend(claim, op->addr);
	} else if (die->stale_status) {
		stnor_intel_broadcast(claim, INTEL_CLEAR_STATUS);
		errors &= ~die->stale_status;
		die->stale_status = 0;
	} else {
		stnor_command(nor, op->addr, INTEL_CLEAR_STATUS);
	}
	if (errors || op->err)
		intel_read_array(nor, op->addr);

	return op->err ?: intel_errno(claim, errors);
}

int stnor_intel_poll(struct stnor_op *op)
{
	struct stnor *nor = op->claim->nor;
	u32 status = intel_status(nor, op->addr);

	if (status == BIT(INTEL_SR_READY) * nor->lanes && !op->err &&
	    !op->claim->die->stale_status)
		return 0;
	if (intel_ready(nor, status))
		return intel_result(op, status);

	if (op->overdue && intel_ready(nor, intel_request_status(nor, op->addr)))
		return stnor_lose(op->claim, "the chip was reset or does not answer");

	return -EBUSY;
}
EXPORT_SYMBOL_GPL(stnor_intel_poll);

/* Poll for ready from any read mode, ignoring errors. Leaves the status in @op->data. */
static int intel_poll_idle(struct stnor_op *op)
{
	op->data = intel_request_status(op->claim->nor, op->addr);

	return intel_ready(op->claim->nor, op->data) ? 0 : -EBUSY;
}

int stnor_intel_wait_idle(struct stnor_claim *claim, enum stnor_step step, u32 addr, u32 *status)
{
	struct stnor_op op = { .claim = claim, .step = step, .addr = addr };
	int err;

	op.poll = intel_poll_idle;
	err = stnor_wait(&op);
	*status = op.data;

	return err;
}

int stnor_intel_run(struct stnor_claim *claim, enum stnor_step step, u32 addr, u8 setup, u32 word)
{
	struct stnor_op op = { .claim = claim, .step = step, .addr = addr };
	int err;

	stnor_command(claim->nor, addr, setup);
	stnor_bus_write(claim->nor, addr, word);
	/*
	 * Some chips return to read mode after a lock command, so Read Status is needed.
	 * It could hide a reset, but the core catches that when it reads the locks back.
	 */
	if (setup == INTEL_LOCK_SETUP)
		stnor_command(claim->nor, addr, INTEL_READ_STATUS);
	op.poll = stnor_intel_poll;
	err = stnor_wait(&op);
	if (!err)
		intel_read_array(claim->nor, addr);

	return err;
}
EXPORT_SYMBOL_GPL(stnor_intel_run);

int stnor_intel_start_word(struct stnor_op *op, const u8 *data, u32 len)
{
	struct stnor *nor = op->claim->nor;

	stnor_command(nor, op->addr, INTEL_PROGRAM);
	stnor_bus_write(nor, op->addr, stnor_pack(nor, data));

	/*
	 * A chip that was reset just before this word would program the next cycle into a
	 * protection register. Make that cycle all ones, which change no cell.
	 */
	if (nor->user_otp && stnor_has_code(nor, data, INTEL_PROGRAM_OTP)) {
		stnor_bus_write(nor, op->addr, nor->ones);
		intel_read_status(nor, op->addr);
	}
	op->poll = stnor_intel_poll;

	return 0;
}

/* Whether a range has the addresses of protection registers. Any bank may decode them. */
static bool intel_overlaps_otp(const struct stnor *nor, u32 addr, u32 len)
{
	u32 offset = addr % stnor_bank_size(nor);
	const struct stnor_otp_area *area;

	for (area = nor->user_otp; area && area->ops; area++)
		if (offset + len > area->lock_word * nor->stride &&
		    offset < (area->first + area->words * area->regions) * nor->stride)
			return true;

	return false;
}

/*
 * Look for the commands that act outside their block: a program of a protection register,
 * a change of the read configuration or of the STS pin, a clear of all locks, and the
 * chip erase of the A/A Mux interface.
 */
u32 stnor_intel_find_unsafe(const struct stnor_op *op, const u8 *data, u32 len)
{
	struct stnor *nor = op->claim->nor;
	u32 at = len, last = len - nor->width;

	if (op->step == STNOR_STEP_PAGE)
		return stnor_find_codes(nor, data, len, INTEL_CHIP_ERASE, INTEL_CHIP_ERASE_CONFIRM,
					U8_MAX);

	if (intel_overlaps_otp(nor, op->addr, len))
		at = stnor_find_codes(nor, data, len, INTEL_PROGRAM_OTP, 0, 0);
	if (!nor->locks || !nor->locks->clear_nonvolatile)
		return min(at, stnor_find_codes(nor, data, len, INTEL_LOCK_SETUP, INTEL_SET_CONFIG,
						U8_MAX));

	/* The buffer's own confirm command follows its last word. */
	if (stnor_has_code(nor, data + last, INTEL_LOCK_SETUP))
		return last;

	return min3(at, stnor_find_codes(nor, data, len, INTEL_LOCK_SETUP, INTEL_CONFIRM, U8_MAX),
		    stnor_find_codes(nor, data, len, INTEL_CONFIGURE_STS, 0, INTEL_STS_RESERVED));
}

int stnor_intel_start_buffer(struct stnor_op *op, const u8 *data, u32 len)
{
	struct stnor *nor = op->claim->nor;
	unsigned int tries = INTEL_BUFFER_TRIES;
	u32 status;

	do {
		stnor_command(nor, op->addr, INTEL_BUFFER_PROGRAM);
		status = intel_status(nor, op->addr);
	} while (!stnor_lanes(nor, status, INTEL_SR_READY) && --tries);

	/* A chip that has not accepted the command would execute the data as commands. */
	if (!intel_ready(nor, status) || (status & INTEL_ERRORS * nor->lanes))
		return stnor_lose(op->claim, "the write buffer is not available");

	stnor_bus_write(nor, op->addr, stnor_to_bus(nor, len / nor->width - 1));
	stnor_bus_load(nor, op->addr, data, len);
	stnor_command(nor, op->addr, INTEL_CONFIRM);
	op->poll = stnor_intel_poll;

	return 0;
}

int stnor_intel_start_erase(struct stnor_op *op)
{
	struct stnor *nor = op->claim->nor;

	stnor_command(nor, op->addr, INTEL_ERASE);
	stnor_command(nor, op->addr, INTEL_CONFIRM);
	op->poll = stnor_intel_poll;

	return 0;
}

static u32 intel_paused_lanes(const struct stnor_op *op, u32 status)
{
	return stnor_lanes(op->claim->nor, status, op->step == STNOR_STEP_ERASE ?
			   INTEL_SR_ERASE_SUSPENDED : INTEL_SR_PROGRAM_SUSPENDED);
}

int stnor_intel_suspend(struct stnor_op *op)
{
	struct stnor_claim *claim = op->claim;
	struct stnor *nor = claim->nor;
	u32 status, errors;
	int err;

	stnor_command(nor, op->addr, INTEL_SUSPEND);
	err = stnor_intel_wait_idle(claim, STNOR_STEP_SUSPEND, op->addr, &status);
	if (err)
		return err;

	/*
	 * Read the status again. If the operation finished instead of suspending, the
	 * chip may have returned to read mode just before the last poll, which then read
	 * array data.
	 */
	status = intel_request_status(nor, op->addr);
	op->paused = intel_paused_lanes(op, status);
	if (!op->paused || intel_floating(nor, status))
		return stnor_intel_poll(op);

	/* With chips side by side, one may have finished with an error while another suspended. */
	errors = status & INTEL_ERRORS * nor->lanes & ~claim->die->stale_status;
	op->err = op->err ?: intel_errno(claim, errors);
	if (errors)
		intel_clear_in_suspend(claim, op->addr);
	intel_read_array(nor, op->addr);

	return STNOR_PAUSED;
}

/*
 * Resume the chips in @lanes, and leave all chips in status mode. Some chips accept
 * Resume only in read mode, and some stay in read mode afterwards.
 */
void stnor_intel_resume_lanes(struct stnor *nor, u32 addr, u32 lanes)
{
	intel_read_array(nor, addr);
	stnor_bus_write(nor, addr,
			INTEL_CONFIRM * lanes | INTEL_READ_STATUS * (nor->lanes & ~lanes));
	stnor_command(nor, addr, INTEL_READ_STATUS);
}

int stnor_intel_resume(struct stnor_op *op)
{
	struct stnor *nor = op->claim->nor;
	u32 status = intel_request_status(nor, op->addr);

	if (!intel_ready(nor, status) || intel_paused_lanes(op, status) != op->paused ||
	    intel_floating(nor, status))
		return stnor_lose(op->claim, "the chip is no longer suspended");

	/* If the die became lost during the suspend, any bank may have error bits set. */
	if (READ_ONCE(op->claim->die->lost)) {
		stnor_intel_broadcast(op->claim, INTEL_CLEAR_STATUS);
		intel_clear_in_suspend(op->claim, op->addr);
	}
	stnor_intel_resume_lanes(nor, op->addr, op->paused);
	return 0;
}

/*
 * Check for VPPH before a chip erase that needs it (M50LPW116). Without VPPH the erase
 * would still start, with an undefined result. The quadruple byte program fails with SR3
 * instead, so use it as the test, with all ones so that no cell changes.
 */
bool stnor_intel_at_vpph(struct stnor_claim *claim)
{
	struct stnor_op op = { .claim = claim, .step = STNOR_STEP_PAGE, .addr = claim->start };
	struct stnor *nor = claim->nor;
	u32 size = nor->params.page_size * nor->chips;
	u8 *ones = claim->die->padded;
	int err;

	/* Only a chip erase needs the test, and its claim is exclusive. */
	if (claim->access != STNOR_EXCLUSIVE || !(nor->flags & STNOR_VPPH_COMMANDS))
		return true;

	memset(ones, 0xff, size);
	err = nor->params.start_page(&op, ones, size) ?: stnor_wait(&op);
	intel_read_array(nor, op.addr);

	return err != -EROFS;
}

/* Every bank has the IDs at its start. Use the bank of @addr, as the claim may cover no other. */
void stnor_intel_read_id(struct stnor *nor, u32 addr, u32 *id, unsigned int count)
{
	unsigned int i;

	addr = round_down(addr, stnor_bank_size(nor));
	stnor_command(nor, addr, INTEL_READ_SIGNATURE);
	for (i = 0; i <= count; i++)
		id[i] = stnor_bus_read(nor, addr + i * nor->stride);
	intel_read_array(nor, addr);
}

bool stnor_intel_answers(struct stnor *nor, u32 addr)
{
	u32 status = intel_request_status(nor, addr);

	intel_read_array(nor, addr);

	return intel_ready(nor, status) && !intel_floating(nor, status);
}
EXPORT_SYMBOL_GPL(stnor_intel_answers);
