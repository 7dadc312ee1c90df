// SPDX-License-Identifier: GPL-2.0
/*
 * Commands, status and programming on the AMD-style parts.
 */
#include <linux/export.h>

#include "amd-internal.h"

#define AMD_QUERY_WORD		0x55

/* The chip decodes only A10 to A0 of a command's address. */
#define AMD_DECODED_WORDS	0x800

static u32 amd_command_addr(const struct stnor *nor, u32 addr)
{
	return stnor_die_start(nor, addr) + AMD_COMMAND_WORD * nor->stride;
}

void stnor_amd_unlock_at(struct stnor *nor, u32 addr)
{
	/* An x16 chip in x8 mode also decodes A-1, and expects byte address 555h, not 554h. */
	u32 second = (AMD_UNLOCK2_WORD + 1) * nor->stride - nor->width;

	stnor_command(nor, amd_command_addr(nor, addr), AMD_UNLOCK1);
	stnor_command(nor, stnor_die_start(nor, addr) + second, AMD_UNLOCK2);
}
EXPORT_SYMBOL_GPL(stnor_amd_unlock_at);

void stnor_amd_command_at(struct stnor *nor, u32 addr, u8 command)
{
	stnor_amd_unlock_at(nor, addr);
	stnor_command(nor, amd_command_addr(nor, addr), command);
}
EXPORT_SYMBOL_GPL(stnor_amd_command_at);

void stnor_amd_exit_at(struct stnor *nor, u32 addr)
{
	stnor_command(nor, stnor_die_start(nor, addr), AMD_EXIT);
	stnor_command(nor, stnor_die_start(nor, addr), AMD_EXIT_CONFIRM);
}
EXPORT_SYMBOL_GPL(stnor_amd_exit_at);

void stnor_amd_unlock(struct stnor *nor)
{
	stnor_amd_unlock_at(nor, 0);
}
EXPORT_SYMBOL_GPL(stnor_amd_unlock);

void stnor_amd_command(struct stnor *nor, u8 command)
{
	stnor_amd_command_at(nor, 0, command);
}
EXPORT_SYMBOL_GPL(stnor_amd_command);

void stnor_amd_reset(struct stnor *nor)
{
	stnor_amd_command_at(nor, 0, AMD_RESET);
}
EXPORT_SYMBOL_GPL(stnor_amd_reset);

void stnor_amd_exit(struct stnor *nor)
{
	stnor_amd_exit_at(nor, 0);
}
EXPORT_SYMBOL_GPL(stnor_amd_exit);

/* A chip with banks enters a mode only in the bank that the last command cycle addresses. */
void stnor_amd_enter(struct stnor *nor, u32 addr, u8 command)
{
	u32 base = round_down(addr, max(nor->mtd.erasesize, AMD_DECODED_WORDS * nor->stride));

	stnor_amd_unlock_at(nor, addr);
	stnor_command(nor, base + AMD_COMMAND_WORD * nor->stride, command);
}
EXPORT_SYMBOL_GPL(stnor_amd_enter);

u32 stnor_amd_auto_select(struct stnor *nor, u32 addr)
{
	u32 word;

	stnor_amd_enter(nor, addr, AMD_AUTO_SELECT);
	word = stnor_bus_read(nor, addr);
	stnor_command(nor, addr, AMD_RESET);

	return word;
}
EXPORT_SYMBOL_GPL(stnor_amd_auto_select);

void stnor_amd_read_id(struct stnor *nor, u32 addr, u32 *id, unsigned int count)
{
	static const u8 words[1 + STNOR_MAX_IDS] = { 0x00, 0x01, 0x0e, 0x0f };
	unsigned int i;

	addr = stnor_die_start(nor, addr);
	stnor_amd_enter(nor, addr, AMD_AUTO_SELECT);
	for (i = 0; i <= count; i++)
		id[i] = stnor_bus_read(nor, addr + words[i] * nor->stride);
	stnor_command(nor, addr, AMD_RESET);
}

/*
 * Two reads are not enough: if the operation ends between them, status and array data may
 * differ in this bit.
 */
u32 stnor_amd_toggling(struct stnor *nor, u32 addr, unsigned int line)
{
	u32 first = stnor_bus_read(nor, addr);
	u32 second = stnor_bus_read(nor, addr);
	u32 third = stnor_bus_read(nor, addr);

	return stnor_lanes(nor, (first ^ second) & (second ^ third), line);
}
EXPORT_SYMBOL_GPL(stnor_amd_toggling);

/*
 * Returns the lanes whose status shows a failure. DQ1 (abort) is valid only for buffer
 * programs. It is undefined during an erase suspend, so there it counts only at the last
 * poll before the time-out.
 */
static u32 amd_failed_lanes(const struct stnor_op *op, u32 status)
{
	struct stnor *nor = op->claim->nor;
	u32 lanes = stnor_lanes(nor, status, AMD_DQ_FAILED);

	if ((op->step == STNOR_STEP_BUFFER || op->step == STNOR_STEP_PAGE) &&
	    (!op->claim->in_suspend || op->overdue))
		lanes |= stnor_lanes(nor, status, AMD_DQ_ABORTED);

	return lanes;
}

/*
 * Derive the state of @op from two successive reads. With chips side by side, the result
 * is -EBUSY until every chip has finished or failed.
 */
static int amd_toggle_result(struct stnor_op *op, u32 first, u32 second)
{
	struct stnor *nor = op->claim->nor;
	u32 busy = stnor_lanes(nor, first ^ second, AMD_DQ_TOGGLE);

	if (!busy)
		return op->err;
	if (busy & ~amd_failed_lanes(op, second))
		return -EBUSY;

	/*
	 * The operation may have just ended, so that the error bits were array data.
	 * Check again.
	 */
	busy = stnor_amd_toggling(nor, op->addr, AMD_DQ_TOGGLE);
	if (!busy)
		return op->err;
	if (busy & ~amd_failed_lanes(op, second))
		return -EBUSY;

	if (op->step == STNOR_STEP_BUFFER || op->step == STNOR_STEP_PAGE)
		stnor_amd_unlock_at(nor, op->addr);
	stnor_command(nor, amd_command_addr(nor, op->addr), AMD_RESET);

	return stnor_amd_report_failure(op->claim);
}

/*
 * Detect a failure on chips that stop toggling when they fail. Their status, with DQ5
 * set, looks like array data. The only way to tell is to send Read/Reset and see whether
 * the word changes.
 */
static int amd_check_dq5(struct stnor_claim *claim, u32 addr)
{
	struct stnor *nor = claim->nor;
	u32 word = stnor_bus_read(nor, addr);
	u32 change, lanes = stnor_lanes(nor, word, AMD_DQ_FAILED);
	unsigned int chip;

	if (!lanes)
		return 0;

	stnor_command(nor, amd_command_addr(nor, addr), AMD_RESET);
	change = word ^ stnor_bus_read(nor, addr);
	for (chip = 0; chip < nor->chips; chip++)
		if (stnor_from_bus(nor, lanes, chip) && stnor_from_bus(nor, change, chip))
			return stnor_amd_report_failure(claim);

	return 0;
}

static int amd_poll_toggle(struct stnor_op *op)
{
	u32 first = stnor_bus_read(op->claim->nor, op->addr);

	return amd_toggle_result(op, first, stnor_bus_read(op->claim->nor, op->addr));
}

int stnor_amd_poll_erase(struct stnor_op *op)
{
	int ret = amd_poll_toggle(op);

	return ret == -EBUSY ? ret : amd_check_dq5(op->claim, op->addr) ?: ret;
}

/* A busy chip inverts DQ7, so a read that returns the programmed word proves completion. */
static int amd_poll_data(struct stnor_op *op)
{
	struct stnor *nor = op->claim->nor;
	u32 first, second;

	first = stnor_bus_read(nor, op->addr);
	if (first == op->data)
		return op->err;

	second = stnor_bus_read(nor, op->addr);
	if (second == op->data)
		return op->err;

	return amd_toggle_result(op, first, second) ?: amd_check_dq5(op->claim, op->addr);
}

int stnor_amd_wait_toggle(struct stnor_claim *claim, enum stnor_step step, u32 addr)
{
	struct stnor_op op = { .claim = claim, .step = step, .addr = addr };

	op.poll = amd_poll_toggle;
	return stnor_wait(&op);
}
EXPORT_SYMBOL_GPL(stnor_amd_wait_toggle);

int stnor_amd_wait(struct stnor_claim *claim, enum stnor_step step, u32 addr)
{
	return stnor_amd_wait_toggle(claim, step, addr) ?: amd_check_dq5(claim, addr);
}
EXPORT_SYMBOL_GPL(stnor_amd_wait);

/*
 * Use unlock bypass where it helps. At VPPH the chip enters that mode by itself.
 * Otherwise it is worth entering only on a part without a write buffer, and only if the
 * part has a row, because CFI does not report whether the command exists.
 */
void stnor_amd_begin_program(struct stnor_claim *claim)
{
	struct stnor *nor = claim->nor;

	claim->bypass = claim->vpph || (!nor->params.buffer_size && stnor_fast(nor) &&
					!(nor->flags & STNOR_NO_ROW));
	if (claim->bypass && !claim->vpph)
		stnor_amd_command_at(nor, claim->start, AMD_UNLOCK_BYPASS);
}

void stnor_amd_end_program(struct stnor_claim *claim)
{
	if (claim->bypass && !claim->vpph)
		stnor_amd_exit_at(claim->nor, claim->start);
	claim->bypass = false;
}

int stnor_amd_start_word(struct stnor_op *op, const u8 *data, u32 len)
{
	struct stnor *nor = op->claim->nor;

	if (!op->claim->bypass)
		stnor_amd_unlock_at(nor, op->addr);
	stnor_command(nor, amd_command_addr(nor, op->addr), AMD_PROGRAM);
	op->data = stnor_pack(nor, data);
	stnor_bus_write(nor, op->addr, op->data);

	/*
	 * VPPH keeps a chip in unlock bypass through a reset. One that was reset just before
	 * this word would program the next cycle, which goes to block 0. Make that cycle all
	 * ones, and follow it with Read/Reset for a chip that ignores commands after FFh.
	 */
	if (op->claim->vpph && stnor_has_code(nor, data, AMD_PROGRAM)) {
		stnor_bus_write(nor, op->addr, nor->ones);
		stnor_command(nor, op->addr, AMD_RESET);
	}
	op->poll = amd_poll_data;

	return 0;
}

/*
 * A buffer cannot hold both unlock addresses, so its data can form a command only in the
 * unlock bypass of VPPH. There two words erase a block or the chip.
 */
u32 stnor_amd_find_unsafe(const struct stnor_op *op, const u8 *data, u32 len)
{
	if (!op->claim->vpph)
		return len;

	return stnor_find_codes(op->claim->nor, data, len, AMD_ERASE_SETUP, AMD_CHIP_ERASE,
				(u8)~(AMD_CHIP_ERASE ^ AMD_BLOCK_ERASE));
}

void stnor_amd_load(struct stnor_op *op, const u8 *data, u32 len, u32 confirm_addr)
{
	struct stnor *nor = op->claim->nor;

	stnor_bus_load(nor, op->addr, data, len);
	stnor_command(nor, confirm_addr, AMD_BUFFER_CONFIRM);

	/* Data polling works only at the address of the last word loaded. */
	op->addr += len - nor->width;
	op->data = stnor_pack(nor, data + len - nor->width);
	op->poll = amd_poll_data;
}
EXPORT_SYMBOL_GPL(stnor_amd_load);

int stnor_amd_start_buffer(struct stnor_op *op, const u8 *data, u32 len)
{
	struct stnor *nor = op->claim->nor;

	if (!op->claim->bypass)
		stnor_amd_unlock_at(nor, op->addr);
	stnor_command(nor, op->addr, AMD_BUFFER_PROGRAM);
	stnor_bus_write(nor, op->addr, stnor_to_bus(nor, len / nor->width - 1));
	stnor_amd_load(op, data, len, op->addr);

	return 0;
}

static u32 amd_read_query(struct stnor *nor, u32 addr)
{
	u32 word;

	stnor_command(nor, stnor_die_start(nor, addr) + AMD_QUERY_WORD * nor->stride, AMD_QUERY);
	word = stnor_bus_read(nor, addr);
	stnor_command(nor, addr, AMD_RESET);

	return word;
}

const struct stnor_otp_ops stnor_amd_query_ops = { .read = amd_read_query };
EXPORT_SYMBOL_GPL(stnor_amd_query_ops);
