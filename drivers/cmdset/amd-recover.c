// SPDX-License-Identifier: GPL-2.0
/*
 * Getting an AMD-style chip back to read mode from any state.
 *
 * A chip with banks shows its status, takes Resume and leaves unlock bypass only in the bank
 * concerned. Little of that state can be seen: a suspended program shows nothing, and on a bus
 * that makes two reads for each of the CPU's, no bit seems to toggle. So every bank gets every
 * command, and a chip counts as idle when it answers Auto Select.
 */
#include <linux/delay.h>
#include <linux/log2.h>
#include <linux/sizes.h>

#include "amd-internal.h"

/* A program can be suspended inside an erase suspend. */
#define AMD_MAX_SUSPENDS	2

/* Some chips ignore writes for 500 ns after a Read/Reset that ends a query mode. */
#define AMD_RESET_US		1

/* Longer than a typical program, even of the largest buffer. */
#define AMD_PROGRAM_US		1000

/* Array data is unlikely to look like the status of an erase in this many words. */
#define AMD_STATUS_WORDS	16
#define AMD_DQ_ERASE_BEGUN	3

/* The word that holds a block's protection status in Auto Select, and "Q" in a query. */
#define AMD_PROTECTION_WORD	2
#define AMD_QRY_WORD		0x10

/* 30h programs the next two or four words on some Intel-style chips. */
#define AMD_FOREIGN_WORDS	4

/*
 * Step through addresses of which every bank has one. A bank touches an end of its chip, or is
 * at least a sixteenth of it. The chip's size may be unknown, so take the end of each eighth of
 * each power of two.
 */
static bool amd_next_bank(struct stnor_walk *walk, u32 *addr)
{
	const struct stnor *nor = walk->nor;
	u32 tail = SZ_4K * nor->stride, start = stnor_die_start(nor, walk->end - 1);
	u32 end = walk->addr == start ? 0 : walk->addr - start + tail;

	end += max_t(u32, SZ_32K * nor->chips, rounddown_pow_of_two(end | 1) / 8);
	*addr = walk->addr;
	walk->addr = nor->params.flags & STNOR_SINGLE_BANK ? walk->end : start + end - tail;

	return *addr < walk->end;
}

static struct stnor_walk amd_walk_die(const struct stnor_claim *claim)
{
	return (struct stnor_walk) { claim->nor, claim->die->start, claim->die->end };
}

#define amd_for_each_bank(claim, addr) \
	for (struct stnor_walk walk = amd_walk_die(claim); amd_next_bank(&walk, &(addr));)

static void amd_reset(struct stnor *nor, u32 addr)
{
	stnor_command(nor, addr, AMD_RESET);
	udelay(AMD_RESET_US);
}

/*
 * After all ones, some chips ignore every command until F0h. A buffer abort is cleared only by
 * the three-cycle form of Read/Reset. A chip that probe is trying as x8-only may be an x16 one
 * in x8 mode, which expects that at twice the addresses.
 */
static void amd_clear_abort(struct stnor *nor, u32 addr)
{
	u32 stride = nor->stride;

	amd_reset(nor, addr);
	do {
		stnor_command(nor, addr + AMD_COMMAND_WORD * stride, AMD_UNLOCK1);
		stnor_command(nor, addr + (AMD_UNLOCK2_WORD + 1) * stride - nor->width,
			      AMD_UNLOCK2);
		amd_reset(nor, addr + AMD_COMMAND_WORD * stride);
		stride *= 2;
	} while (nor->geometry.guessed && stnor_is_x8(nor) && stride == 2 * nor->width);
}

/* Leave unlock bypass or a protection command set. */
static void amd_exit_bank(struct stnor *nor, u32 addr)
{
	stnor_command(nor, addr, AMD_EXIT);
	stnor_command(nor, addr, AMD_EXIT_CONFIRM);
	amd_reset(nor, addr);
}

/* Leave the query and Auto Select modes first, and the extended block last. */
static void amd_leave_modes(struct stnor_claim *claim)
{
	struct stnor *nor = claim->nor;
	u32 start = claim->die->start;

	amd_clear_abort(nor, start);
	amd_exit_bank(nor, start);
	stnor_amd_leave_set(nor, AMD_SET_EXTENDED, start);
	udelay(AMD_RESET_US);
}

/* Whether the chip returns its IDs. Until they are known, any that differ from the array do. */
static bool amd_answers(struct stnor_claim *claim)
{
	struct stnor *nor = claim->nor;
	u32 id[2], mask = stnor_amd_low_bytes(nor->lanes), addr = claim->die->start;

	if (nor->ids)
		return stnor_answers_with_id(nor, addr);

	stnor_amd_read_id(nor, addr, id, 1);

	return (id[0] & mask) != stnor_read_stable(nor, addr, mask) ||
	       (id[1] & mask) != stnor_read_stable(nor, addr + nor->stride, mask);
}

/* Returns the lanes in which @word could be the status of an erase, or of clearing the locks. */
static u32 amd_erasing_lanes(const struct stnor *nor, u32 word)
{
	return stnor_lanes(nor, ~word, AMD_DQ_DATA) & stnor_lanes(nor, ~word, AMD_DQ_FAILED) &
	       stnor_lanes(nor, word, AMD_DQ_ERASE_BEGUN);
}

/* Sees an erase without any toggling: the bank returns its status whatever is asked for. */
static int amd_poll_steady(struct stnor_op *op)
{
	struct stnor *nor = op->claim->nor;
	u32 word, lanes = nor->lanes;
	unsigned int i;

	for (i = 0; i < AMD_STATUS_WORDS && lanes; i++)
		lanes &= amd_erasing_lanes(nor, stnor_bus_read(nor, op->addr + i * nor->stride));
	if (!lanes)
		return 0;

	word = stnor_amd_auto_select(nor, op->addr + AMD_PROTECTION_WORD * nor->stride);

	return lanes & amd_erasing_lanes(nor, word) ? -EBUSY : 0;
}

/*
 * Choose the time-out for an operation that was found running. If DQ2 toggles it is an
 * erase. Unless it is ours, it may be of the whole chip, and take minutes. The slowest of the
 * other operations is clearing the non-volatile locks.
 */
static enum stnor_op_type amd_guess_type(struct stnor *nor, const struct stnor_die *die)
{
	struct stnor_block block;

	stnor_for_each_block(nor, block, die->start, die->end)
		if (stnor_amd_toggling(nor, block.start, AMD_DQ_ERASING))
			return die->erase_type ?: STNOR_OP_CHIP_ERASE;

	return STNOR_OP_UNLOCK;
}

/*
 * Wait for whatever runs in the bank at @addr, for as long as a @type may take. For
 * %STNOR_OP_CHIP_ERASE, that is for as long as it may need. Only a time-out of the toggling is
 * an error, since steady status could be array data.
 */
static int amd_wait_idle(struct stnor_claim *claim, enum stnor_op_type type, u32 addr)
{
	struct stnor_op op = { .claim = claim, .type = type, .addr = addr };
	const char *cause = claim->cause;

	if (stnor_amd_toggling(claim->nor, addr, AMD_DQ_TOGGLE)) {
		if (type == STNOR_OP_CHIP_ERASE)
			type = amd_guess_type(claim->nor, claim->die);
		if (stnor_amd_wait(claim, type, addr) == -ETIMEDOUT)
			return -ETIMEDOUT;
	}

	op.poll = amd_poll_steady;
	if (op.type == STNOR_OP_CHIP_ERASE)
		op.type = STNOR_OP_ERASE;
	if (amd_poll_steady(&op))
		stnor_wait(&op);
	claim->cause = cause;

	return 0;
}

static int amd_wait_all(struct stnor_claim *claim, enum stnor_op_type type)
{
	u32 addr;
	int err;

	amd_for_each_bank(claim, addr) {
		err = amd_wait_idle(claim, type, addr);
		if (err)
			return err;
	}

	/* A program whose toggling cannot be seen may still be running. */
	amd_leave_modes(claim);
	if (!amd_answers(claim)) {
		stnor_delay(claim->nor, AMD_PROGRAM_US);
		amd_leave_modes(claim);
	}

	return 0;
}

/* An idle chip ignores Resume. While probe is guessing, the chip may not even be AMD-style. */
static void amd_resume_all(struct stnor_claim *claim)
{
	struct stnor *nor = claim->nor;
	unsigned int i;
	u32 addr;

	amd_for_each_bank(claim, addr) {
		stnor_command(nor, addr, AMD_RESUME);
		if (!nor->geometry.guessed)
			continue;
		for (i = 0; i < AMD_FOREIGN_WORDS; i++)
			stnor_bus_write(nor, addr, nor->ones);
		stnor_command(nor, addr, AMD_RESET);
	}
	udelay(AMD_RESUME_US);
}

/* Finish what is running or suspended. No command may be waiting for data. */
static int amd_finish_all(struct stnor_claim *claim, bool wait_for_erase)
{
	unsigned int depth;
	u32 addr;
	int err;

	err = amd_wait_all(claim, wait_for_erase ? STNOR_OP_CHIP_ERASE : STNOR_OP_SUSPEND);
	if (err)
		return err;

	amd_for_each_bank(claim, addr)
		amd_exit_bank(claim->nor, addr);

	for (depth = 0; depth < AMD_MAX_SUSPENDS && !err; depth++) {
		amd_resume_all(claim);
		err = amd_wait_all(claim, wait_for_erase ? STNOR_OP_CHIP_ERASE : STNOR_OP_ERASE);
	}

	return err;
}

static void amd_end_load(struct stnor_claim *claim)
{
	stnor_abort_pending(claim);
	amd_clear_abort(claim->nor, claim->die->start);
	udelay(AMD_ERASE_TIMEOUT_US);
}

/* An empty socket never looks busy, so it is safe to allow the long time-outs every time. */
int stnor_amd_make_queryable(struct stnor_claim *claim, bool expected)
{
	struct stnor *nor = claim->nor;
	u32 word, addr = claim->die->start;
	int err;

	amd_end_load(claim);
	err = amd_wait_idle(claim, STNOR_OP_CHIP_ERASE, addr);
	if (err)
		return err;

	amd_leave_modes(claim);
	if (amd_answers(claim)) {
		word = stnor_amd_query_ops.read(nor, addr + AMD_QRY_WORD * nor->stride);
		if (word == stnor_to_bus(nor, 'Q'))
			return 0;
	}

	/* The guessed banks may be other chips, which could be waiting for data to program. */
	amd_for_each_bank(claim, addr)
		stnor_bus_write(nor, addr, nor->ones);
	stnor_delay(nor, AMD_PROGRAM_US);
	amd_for_each_bank(claim, addr)
		amd_clear_abort(nor, addr);

	return amd_finish_all(claim, true);
}

int stnor_amd_enter_read_mode(struct stnor_claim *claim, bool wait_for_erase)
{
	int err;

	amd_end_load(claim);
	/* While the extended block is entered, the rest of block 0 must not be read. */
	if (claim->nor->params.user_otp)
		stnor_amd_leave_set(claim->nor, AMD_SET_EXTENDED, claim->die->start);
	err = amd_finish_all(claim, wait_for_erase);
	if (err)
		return err;

	return stnor_check_present(claim);
}
