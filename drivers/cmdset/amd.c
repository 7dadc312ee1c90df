// SPDX-License-Identifier: GPL-2.0
/*
 * Program, erase and suspend on the AMD-style parts.
 *
 * These parts skip a protected block and report nothing, so an erase has to be
 * seen to start.
 */
#include <linux/delay.h>
#include <linux/module.h>
#include <linux/mtd/cfi.h>

#include "amd.h"

#define AMD_UNLOCK1		0xaa
#define AMD_UNLOCK2		0x55
#define AMD_UNLOCK2_WORD	0x2aa
#define AMD_QUERY_WORD		0x55

/*
 * A block erase starts about 50 us after its command. Until then its status need
 * not toggle, and any write may abort it, which takes 10 us with reads invalid.
 */
#define AMD_ERASE_TIMEOUT_US	100

/* The erase of a protected block seems to run, perhaps with DQ2 toggling, for about 100 us. */
#define AMD_IGNORED_ERASE_US	250

/* No time is stated for Resume. This is more than the longest for Suspend. */
#define AMD_RESUME_US		50

/* A task that lost the CPU for a whole erase misses its start, too; but not twice. */
#define AMD_ERASE_ATTEMPTS	2

void stnor_amd_unlock(struct stnor *nor)
{
	/* In x8 mode the pattern goes on into A-1: 555h, not 554h. */
	u32 second = AMD_UNLOCK2_WORD * nor->stride + (stnor_is_x8(nor) ? nor->width : 0);

	stnor_command(nor, AMD_COMMAND_WORD * nor->stride, AMD_UNLOCK1);
	stnor_command(nor, second, AMD_UNLOCK2);
}
EXPORT_SYMBOL_GPL(stnor_amd_unlock);

void stnor_amd_command(struct stnor *nor, u8 command)
{
	stnor_amd_unlock(nor);
	stnor_command(nor, AMD_COMMAND_WORD * nor->stride, command);
}
EXPORT_SYMBOL_GPL(stnor_amd_command);

void stnor_amd_reset(struct stnor *nor)
{
	stnor_amd_command(nor, AMD_RESET);
}
EXPORT_SYMBOL_GPL(stnor_amd_reset);

void stnor_amd_exit(struct stnor *nor)
{
	stnor_command(nor, 0, AMD_EXIT);
	stnor_command(nor, 0, AMD_EXIT_CONFIRM);
}
EXPORT_SYMBOL_GPL(stnor_amd_exit);

u32 stnor_amd_auto_select(struct stnor *nor, u32 addr)
{
	u32 word;

	stnor_amd_command(nor, AMD_AUTO_SELECT);
	word = stnor_bus_read(nor, addr);
	stnor_command(nor, 0, AMD_RESET);

	return word;
}
EXPORT_SYMBOL_GPL(stnor_amd_auto_select);

/* Three reads: of two, one could be status and the other data. */
u32 stnor_amd_toggling(struct stnor *nor, u32 addr, unsigned int line)
{
	u32 first = stnor_bus_read(nor, addr);
	u32 second = stnor_bus_read(nor, addr);
	u32 third = stnor_bus_read(nor, addr);

	return stnor_lanes(nor, (first ^ second) & (second ^ third), line);
}
EXPORT_SYMBOL_GPL(stnor_amd_toggling);

/* DQ1 means something only for a buffer, and is not defined in an erase suspend. */
static u32 amd_failed_lanes(const struct stnor_op *op, u32 status)
{
	struct stnor *nor = op->claim->nor;
	u32 lanes = stnor_lanes(nor, status, AMD_DQ_FAILED);

	if ((op->step == STNOR_STEP_BUFFER || op->step == STNOR_STEP_PAGE) &&
	    (!op->claim->guest || op->overdue))
		lanes |= stnor_lanes(nor, status, AMD_DQ_ABORTED);

	return lanes;
}

/* Judge two successive reads. Of chips side by side, all must have ended or failed. */
static int amd_judge(struct stnor_op *op, u32 first, u32 second)
{
	struct stnor *nor = op->claim->nor;
	u32 busy = stnor_lanes(nor, first ^ second, AMD_DQ_TOGGLE);

	if (!busy)
		return op->err;
	if (busy & ~amd_failed_lanes(op, second))
		return -EBUSY;

	/* The second read may have been data already. */
	busy = stnor_amd_toggling(nor, op->addr, AMD_DQ_TOGGLE);
	if (!busy)
		return op->err;
	if (busy & ~amd_failed_lanes(op, second))
		return -EBUSY;

	if (op->step == STNOR_STEP_BUFFER || op->step == STNOR_STEP_PAGE)
		stnor_amd_unlock(nor);
	stnor_command(nor, AMD_COMMAND_WORD * nor->stride, AMD_RESET);

	return stnor_amd_report_failure(op->claim);
}

/*
 * Some chips stop toggling when they fail. Their status, with DQ5 set, then
 * differs from array data only in that Read/Reset changes it.
 */
static int amd_check_stopped(struct stnor_claim *claim, u32 addr)
{
	struct stnor *nor = claim->nor;
	u32 word = stnor_bus_read(nor, addr);
	u32 lanes = stnor_lanes(nor, word, AMD_DQ_FAILED);

	if (!lanes)
		return 0;

	stnor_command(nor, AMD_COMMAND_WORD * nor->stride, AMD_RESET);
	if ((word ^ stnor_bus_read(nor, addr)) & stnor_amd_low_bytes(lanes))
		return stnor_amd_report_failure(claim);

	return 0;
}

static int amd_poll_toggle(struct stnor_op *op)
{
	u32 first = stnor_bus_read(op->claim->nor, op->addr);

	return amd_judge(op, first, stnor_bus_read(op->claim->nor, op->addr));
}

static int amd_poll_erase(struct stnor_op *op)
{
	int ret = amd_poll_toggle(op);

	return ret == -EBUSY ? ret : amd_check_stopped(op->claim, op->addr) ?: ret;
}

/* DQ7 is inverted until the end, so the first read that gives the data is the end. */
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

	return amd_judge(op, first, second) ?: amd_check_stopped(op->claim, op->addr);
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
	return stnor_amd_wait_toggle(claim, step, addr) ?: amd_check_stopped(claim, addr);
}
EXPORT_SYMBOL_GPL(stnor_amd_wait);

/* VPPH puts the chip in unlock bypass by itself. Otherwise only single words gain by it. */
static void amd_begin_program(struct stnor_claim *claim)
{
	struct stnor *nor = claim->nor;

	claim->bypass = claim->vpph || (!nor->family->buffer_size && stnor_fast(nor));
	if (claim->bypass && !claim->vpph)
		stnor_amd_command(nor, AMD_UNLOCK_BYPASS);
}

static void amd_end_program(struct stnor_claim *claim)
{
	if (claim->bypass && !claim->vpph)
		stnor_amd_exit(claim->nor);
	claim->bypass = false;
}

static int amd_start_word(struct stnor_op *op, const u8 *data, u32 len)
{
	struct stnor *nor = op->claim->nor;

	if (!op->claim->bypass)
		stnor_amd_unlock(nor);
	stnor_command(nor, AMD_COMMAND_WORD * nor->stride, AMD_PROGRAM);
	op->data = stnor_pack(nor, data);
	stnor_bus_write(nor, op->addr, op->data);
	op->poll = amd_poll_data;

	return 0;
}

void stnor_amd_load(struct stnor_op *op, const u8 *data, u32 len, u32 confirm_addr)
{
	struct stnor *nor = op->claim->nor;

	stnor_bus_load(nor, op->addr, data, len);
	stnor_command(nor, confirm_addr, AMD_BUFFER_CONFIRM);

	/* DQ7 follows the last word loaded. */
	op->addr += len - nor->width;
	op->data = stnor_pack(nor, data + len - nor->width);
	op->poll = amd_poll_data;
}
EXPORT_SYMBOL_GPL(stnor_amd_load);

static int amd_start_buffer(struct stnor_op *op, const u8 *data, u32 len)
{
	struct stnor *nor = op->claim->nor;

	if (!op->claim->bypass)
		stnor_amd_unlock(nor);
	stnor_command(nor, op->addr, AMD_BUFFER_PROGRAM);
	stnor_command(nor, op->addr, len / nor->width - 1);
	stnor_amd_load(op, data, len, op->addr);

	return 0;
}

/* Like stnor_amd_toggling(), but the third read may be of a block that is erased already. */
static bool amd_erase_is_seen(struct stnor *nor, u32 addr, unsigned int line)
{
	u32 first = stnor_bus_read(nor, addr);
	u32 second = stnor_bus_read(nor, addr);
	u32 change = second ^ stnor_bus_read(nor, addr);
	u32 was_status = stnor_lanes(nor, change, AMD_DQ_TOGGLE) |
			 stnor_lanes(nor, change, AMD_DQ_DATA);

	return (stnor_lanes(nor, first ^ second, line) & was_status) == nor->lanes;
}

/*
 * Returns -EAGAIN if DQ@line does not toggle. If the block is @suspect, the look
 * waits until a refusal would be over.
 */
static int amd_try_erase(struct stnor_op *op, u32 addr, u8 command, unsigned int line,
			 bool suspect)
{
	struct stnor *nor = op->claim->nor;

	stnor_amd_command(nor, AMD_ERASE_SETUP);
	stnor_amd_unlock(nor);
	stnor_command(nor, addr, command);
	op->poll = amd_poll_erase;
	if (!suspect && amd_erase_is_seen(nor, op->addr, line))
		return 0;

	/* This outlasts the erase timeout too. A sleep could outlast the erase. */
	udelay(AMD_IGNORED_ERASE_US);
	if (amd_erase_is_seen(nor, op->addr, line))
		return 0;

	return stnor_amd_wait(op->claim, op->step, op->addr) ?: -EAGAIN;
}

static int amd_start_erase(struct stnor_op *op)
{
	bool suspect = stnor_amd_may_be_protected(op->claim->nor, op->addr);
	unsigned int attempt;
	int err;

	for (attempt = 0; attempt < AMD_ERASE_ATTEMPTS; attempt++) {
		err = amd_try_erase(op, op->addr, AMD_BLOCK_ERASE, AMD_DQ_ERASING, suspect);
		if (err != -EAGAIN)
			return err;
	}

	return stnor_check_present(op->claim) ?:
	       stnor_fail(op->claim, -EROFS, "the block is protected");
}

int stnor_amd_start_chip_erase(struct stnor_op *op)
{
	return amd_try_erase(op, AMD_COMMAND_WORD * op->claim->nor->stride, AMD_CHIP_ERASE,
			     AMD_DQ_TOGGLE, false);
}
EXPORT_SYMBOL_GPL(stnor_amd_start_chip_erase);

/* What a suspended program is working on is not to be read, so watch another block. */
static u32 amd_suspend_status_addr(const struct stnor_op *op)
{
	return op->step == STNOR_STEP_ERASE ? op->addr : op->addr ^ op->claim->nor->mtd.erasesize;
}

static int amd_suspend(struct stnor_op *op)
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

	/* A paused program cannot be told from one that has ended, which ignores Resume. */
	if (!erase)
		return STNOR_PAUSED;

	op->paused = stnor_amd_toggling(nor, op->addr, AMD_DQ_ERASING);
	return op->paused ? STNOR_PAUSED : op->err;
}

/* A chip that has not yet acted on Resume would pass for one that has finished. */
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

static int amd_resume(struct stnor_op *op)
{
	struct stnor *nor = op->claim->nor;

	if (op->step == STNOR_STEP_ERASE &&
	    (stnor_amd_toggling(nor, op->addr, AMD_DQ_TOGGLE) ||
	     stnor_amd_toggling(nor, op->addr, AMD_DQ_ERASING) != op->paused))
		return stnor_lose(op->claim, "the chip is no longer suspended");

	/* After unlock bypass or a query, Resume is taken only once Read/Reset has been. */
	if (op->step == STNOR_STEP_ERASE)
		stnor_command(nor, op->addr, AMD_RESET);
	amd_send_resume(op);

	return 0;
}

static void amd_read_id(struct stnor *nor, u32 addr, u32 *id, unsigned int count)
{
	static const u8 words[1 + STNOR_MAX_IDS] = { 0x00, 0x01, 0x0e, 0x0f };
	unsigned int i;

	stnor_amd_command(nor, AMD_AUTO_SELECT);
	for (i = 0; i <= count; i++)
		id[i] = stnor_bus_read(nor, words[i] * nor->stride);
	stnor_command(nor, 0, AMD_RESET);
}

/* The result of a command that was not ours is of no interest. */
static int amd_wait_idle(struct stnor_claim *claim, enum stnor_step step)
{
	return stnor_amd_wait(claim, step, 0) == -ETIMEDOUT ? -ETIMEDOUT : 0;
}

/* An erase may take minutes. Anything else is over once the locks could have been cleared. */
static enum stnor_step amd_unknown_step(struct stnor *nor)
{
	struct stnor_block block;

	if (stnor_amd_toggling(nor, 0, AMD_DQ_TOGGLE))
		stnor_for_each_block(nor, block, 0, nor->mtd.size)
			if (stnor_amd_toggling(nor, block.start, AMD_DQ_ERASING))
				return STNOR_STEP_CHIP_ERASE;

	return STNOR_STEP_UNLOCK;
}

/* A chip may take in a whole page before it aborts a load that has gone wrong. */
static void amd_flush_command(struct stnor_claim *claim)
{
	struct stnor *nor = claim->nor;
	unsigned int i;

	stnor_flush_command(claim);
	for (i = 0; i < nor->family->page_size / sizeof(u16); i++)
		stnor_bus_write(nor, nor->mtd.erasesize, nor->ones);
}

static int amd_settle(struct stnor_claim *claim, bool patient)
{
	enum stnor_step erase = patient ? STNOR_STEP_CHIP_ERASE : STNOR_STEP_ERASE;
	struct stnor *nor = claim->nor;
	unsigned int depth;
	int err;

	/* After FFh a chip may be deaf until F0h. A buffer abort ends only with all three. */
	amd_flush_command(claim);
	stnor_command(nor, 0, AMD_RESET);
	stnor_amd_reset(nor);
	udelay(AMD_ERASE_TIMEOUT_US);
	err = amd_wait_idle(claim, patient ? amd_unknown_step(nor) : STNOR_STEP_SUSPEND);
	if (err)
		return err;

	/* Out of query and Auto Select, bypass or a protection set, and the extended block. */
	stnor_command(nor, 0, AMD_RESET);
	stnor_amd_reset(nor);
	stnor_amd_exit(nor);
	stnor_command(nor, 0, AMD_RESET);
	stnor_amd_unlock(nor);
	stnor_command(nor, AMD_COMMAND_WORD * nor->stride, AMD_EXIT);
	stnor_command(nor, 0, AMD_EXIT_CONFIRM);
	stnor_command(nor, 0, AMD_RESET);

	/* Other families take 30h for a program. A program can be suspended in an erase suspend. */
	err = stnor_check_present(claim);
	for (depth = 0; depth < 2 && !err; depth++) {
		stnor_command(nor, 0, AMD_RESUME);
		udelay(AMD_RESUME_US);
		err = amd_wait_idle(claim, erase);
	}

	return err;
}

static u32 amd_read_query(struct stnor *nor, u32 addr)
{
	u32 word;

	stnor_command(nor, AMD_QUERY_WORD * nor->stride, AMD_QUERY);
	word = stnor_bus_read(nor, addr);
	stnor_command(nor, 0, AMD_RESET);

	return word;
}

const struct stnor_otp_ops stnor_amd_query_ops = { .read = amd_read_query };
EXPORT_SYMBOL_GPL(stnor_amd_query_ops);

const struct stnor_cmdset stnor_amd_cmdset = {
	.cfi_id = P_ID_AMD_STD,
	.settle = amd_settle,
	.read_id = amd_read_id,
	.begin_program = amd_begin_program,
	.end_program = amd_end_program,
	.start_word = amd_start_word,
	.start_buffer = amd_start_buffer,
	.start_erase = amd_start_erase,
	.write_ignored = stnor_amd_write_ignored,
	.suspend = amd_suspend,
	.resume = amd_resume,
	.at_vpph = stnor_amd_at_vpph,
	.left_vpph = stnor_amd_left_vpph,
};
EXPORT_SYMBOL_GPL(stnor_amd_cmdset);

MODULE_DESCRIPTION("AMD-style commands for the ST NOR flash drivers");
MODULE_LICENSE("GPL");
