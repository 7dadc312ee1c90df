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

#include "intel-internal.h"
#include "unsafe.h"

/* The chip is idle when a load starts, so its buffer is free within a few cycles. */
#define INTEL_BUFFER_TRIES	16

/* The bits that are 0 in every valid configuration of the STS pin. */
#define INTEL_STS_RESERVED	0xfc

/* Full Chip Erase, which a few chips have. */
#define INTEL_FULL_ERASE	0x30

/* Every chip also takes this for %INTEL_PROGRAM. */
#define INTEL_PROGRAM_ALT	0x10

/* Both error bits together mean that the chip got a wrong sequence, as after a reset. */
static bool intel_wrong_sequence(const struct stnor *nor, u32 status)
{
	return stnor_lanes(nor, status, INTEL_SR_PROGRAM_FAILED) &
	       stnor_lanes(nor, status, INTEL_SR_ERASE_FAILED);
}

static int intel_errno(struct stnor_claim *claim, u32 errors)
{
	struct stnor *nor = claim->nor;

	if (stnor_lanes(nor, errors, INTEL_SR_PROTECTED))
		return stnor_fail(claim, -EROFS, "the block is protected");
	if (stnor_lanes(nor, errors, INTEL_SR_VPP_LOW))
		return stnor_fail(claim, -EROFS, "VPP is too low");

	return stnor_chip_failed(claim, !intel_wrong_sequence(nor, errors));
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
 * Turn the status of an operation that did not end well into its result, and clear the errors.
 *
 * Some chips ignore Clear Status during a suspend. They need recovery, as after a wrong sequence.
 */
static int intel_failure(struct stnor_op *op, u32 status)
{
	struct stnor_claim *claim = op->claim;
	struct stnor *nor = claim->nor;

	/* A chip that was reset, and missed a single Read Status, would pass its cells for one. */
	intel_read_status(nor, op->addr);
	if (intel_floating(nor, status) || intel_request_status(nor, op->addr) != status)
		return stnor_fail_lost(claim, "the chip was reset or does not answer");
	if (!(status & INTEL_ERRORS * nor->lanes))
		return stnor_fail_lost(claim, "the chip is suspended unasked");

	if ((status & INTEL_SUSPENDED * nor->lanes) || claim->in_suspend ||
	    intel_wrong_sequence(nor, status))
		stnor_mark_lost(claim->die);

	/* If the chip missed this, its errors would be blamed on the next command. */
	stnor_command(nor, op->addr, INTEL_CLEAR_STATUS);
	stnor_command(nor, op->addr, INTEL_CLEAR_STATUS);
	intel_read_array(nor, op->addr);

	return intel_errno(claim, status);
}

/*
 * After a reset, array data can look like a busy status. Read Status tells the two apart, but an
 * operation that ends just then looks like a reset. So it is sent only once that is long overdue.
 */
static int intel_still_busy(struct stnor_op *op)
{
	struct stnor *nor = op->claim->nor;
	bool late = op->type == STNOR_OP_ERASE &&
		    op->elapsed_ns > 2ULL * nor->params.times[op->type].max_us * NSEC_PER_USEC;

	op->seen = true;
	if ((op->overdue || late) && !intel_ready(nor, intel_status(nor, op->addr)) &&
	    intel_ready(nor, intel_request_status(nor, op->addr)))
		return stnor_fail_lost(op->claim, "the chip was reset or does not answer");

	return -EBUSY;
}

int stnor_intel_poll(struct stnor_op *op)
{
	struct stnor *nor = op->claim->nor;
	u32 ready = BIT(INTEL_SR_READY) * nor->lanes;
	u32 status = stnor_bus_read(nor, op->addr) & INTEL_STATUS * nor->lanes;
	int err;

	/* A word program is so short that the core's read-back serves as its second read. */
	if ((status & ready) == ready && (status != ready || op->type != STNOR_OP_WORD))
		status = intel_status(nor, op->addr);
	if ((status & ready) != ready)
		return intel_still_busy(op);

	/* For a program during an erase suspend, SR6 may be set or, in another bank, clear. */
	if (status != ready &&
	    (!op->claim->in_suspend ||
	     (status & ~(BIT(INTEL_SR_ERASE_SUSPENDED) * nor->lanes)) != ready))
		return intel_failure(op, status);
	if (op->seen)
		return 0;

	/*
	 * A chip that was never busy may have missed a cycle, or taken the data for a command
	 * after a reset. Then it waits for one more cycle, which must be all ones. If it
	 * programs those, it may report a failure that is not the cells' fault.
	 */
	op->seen = true;
	intel_read_array(nor, op->addr);
	intel_read_status(nor, op->addr);
	err = stnor_intel_poll(op);
	if (err)
		op->claim->excused = true;

	return err;
}
EXPORT_SYMBOL_GPL(stnor_intel_poll);

/* Poll for ready from any read mode, ignoring errors. Leaves the status in @op->data. */
static int intel_poll_idle(struct stnor_op *op)
{
	op->data = intel_request_status(op->claim->nor, op->addr);

	return intel_ready(op->claim->nor, op->data) ? 0 : -EBUSY;
}

int stnor_intel_wait_idle(struct stnor_claim *claim, enum stnor_op_type type, u32 addr, u32 *status)
{
	struct stnor_op op = { .claim = claim, .type = type, .addr = addr };
	int err;

	op.poll = intel_poll_idle;
	err = stnor_wait(&op);
	*status = op.data;

	return err;
}

/* Send a two-cycle command, wait for it, and return to read mode if it succeeds. */
int stnor_intel_run(struct stnor_claim *claim, enum stnor_op_type type, u32 addr, u8 setup,
		    u32 word)
{
	struct stnor_op op = { .claim = claim, .type = type, .addr = addr };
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

int stnor_intel_start_word(struct stnor_op *op, const u8 *data, u32 len)
{
	struct stnor *nor = op->claim->nor;

	stnor_command(nor, op->addr, INTEL_PROGRAM);
	stnor_bus_write(nor, op->addr, stnor_pack(nor, data));
	op->poll = stnor_intel_poll;

	return 0;
}

/* Whether a load may have the addresses of protection registers. Any bank may decode them. */
static bool intel_overlaps_otp(const struct stnor_op *op)
{
	const struct stnor *nor = op->claim->nor;
	u32 offset = op->addr % stnor_bank_size(nor);
	const struct stnor_otp_area *area;

	for (area = nor->params.user_otp; area && area->ops; area++)
		if (offset + stnor_buffer_size(nor) > area->lock_word * nor->stride &&
		    offset < (area->first + area->words * area->regions) * nor->stride)
			return true;

	return false;
}

/* On such a chip, an unlock clears the locks of other blocks too. It also has an STS pin. */
static bool intel_has_legacy_locks(const struct stnor_op *op)
{
	const struct stnor_lock_ops *locks = op->claim->nor->params.locks;

	return locks && locks->clear_nonvolatile;
}

/* A program command in the data is harmless, as long as the cycle after it is data too. */
static __always_inline bool intel_is_harmful(const struct stnor_op *op, u8 code, u8 next, bool last)
{
	switch (code) {
	case INTEL_PROGRAM:
	case INTEL_PROGRAM_ALT:
		return last && next != INTEL_READ_ARRAY;
	case INTEL_ERASE:
		return next == INTEL_CONFIRM;
	case INTEL_FULL_ERASE:
		return next == INTEL_CONFIRM &&
		       !(op->claim->nor->params.flags & STNOR_NO_FULL_ERASE);
	case INTEL_CHIP_ERASE:
		return op->claim->vpph &&
		       (next == INTEL_CHIP_ERASE_CONFIRM || next == INTEL_CONFIRM);
	case INTEL_LOCK_SETUP:
		if (next == INTEL_CONFIRM)
			return intel_has_legacy_locks(op);
		return next == INTEL_LOCK_CONFIRM || next == INTEL_LOCK_DOWN_CONFIRM ||
		       next == INTEL_SET_CONFIG;
	case INTEL_CONFIGURE_STS:
		return !(next & INTEL_STS_RESERVED) && intel_has_legacy_locks(op);
	case INTEL_PROGRAM_OTP:
		return intel_overlaps_otp(op);
	}

	return false;
}

/* A buffer's count comes before its data, and can be the code of a command too. */
u32 stnor_intel_find_unsafe(const struct stnor_op *op, const u8 *data, u32 len)
{
	struct stnor *nor = op->claim->nor;
	bool buffer = op->type == STNOR_OP_BUFFER;
	u32 first = stnor_pack(nor, data);
	u8 count = (len >> __ffs(nor->width)) - 1;
	unsigned int chip;

	for (chip = 0; buffer && count >= INTEL_ERASE && first != nor->ones && chip < nor->chips;
	     chip++)
		if (intel_is_harmful(op, count, stnor_from_bus(nor, first, chip), false))
			return 0;

	return stnor_find_command(op, data, len, buffer ? INTEL_CONFIRM : INTEL_READ_ARRAY,
				  intel_is_harmful);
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

	/* Only this bit is valid here. On some chips the others read as 1. */
	if (!intel_ready(nor, status))
		return stnor_fail_lost(op->claim, "the write buffer is not available");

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
	return stnor_lanes(op->claim->nor, status, op->type == STNOR_OP_ERASE ?
			   INTEL_SR_ERASE_SUSPENDED : INTEL_SR_PROGRAM_SUSPENDED);
}

int stnor_intel_suspend(struct stnor_op *op)
{
	struct stnor_claim *claim = op->claim;
	struct stnor *nor = claim->nor;
	u32 status;
	int err;

	stnor_command(nor, op->addr, INTEL_SUSPEND);
	err = stnor_intel_wait_idle(claim, STNOR_OP_SUSPEND, op->addr, &status);
	if (err)
		return err;

	/*
	 * Read the status again. If the operation finished instead of suspending, the
	 * chip may have returned to read mode just before the last poll, which then read
	 * array data.
	 */
	status = intel_request_status(nor, op->addr);
	op->paused = intel_paused_lanes(op, status);

	/* With chips side by side, one may have failed while another suspended. */
	if (!op->paused || (status & INTEL_ERRORS * nor->lanes))
		return stnor_intel_poll(op);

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
		return stnor_fail_lost(op->claim, "the chip is no longer suspended");

	stnor_intel_resume_lanes(nor, op->addr, op->paused);
	return 0;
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

/* A chip that took data for the start of a load looks ready too, so end any load first. */
bool stnor_intel_answers(struct stnor *nor, u32 addr)
{
	u32 len, status;

	for (len = 0; len <= stnor_buffer_size(nor); len += nor->width)
		stnor_bus_write(nor, addr, nor->ones);
	status = intel_request_status(nor, addr);
	intel_read_array(nor, addr);

	return intel_ready(nor, status) && !intel_floating(nor, status);
}
EXPORT_SYMBOL_GPL(stnor_intel_answers);
