// SPDX-License-Identifier: GPL-2.0
/*
 * Implements mtd_erase().
 *
 * A block that already reads as blank is erased anyway, since an interrupted erase can leave it
 * looking blank. Every block is read back afterwards, since a chip that was reset during the
 * erase appears to have finished.
 */
#include <linux/completion.h>
#include <linux/math64.h>
#include <linux/string.h>

#include "internal.h"

/* The size of one read of the blank check: short enough not to delay a reader on any bus. */
#define STNOR_BLANK_CHECK_SIZE	512

/**
 * struct stnor_eraser - the part of an erase request that one task carries out
 * @work: runs this part in parallel with the caller's own
 * @nor: the device
 * @addr: everything before this address has been erased
 * @end: the address after the range
 * @bulk: the request is large enough for VPPH
 * @in_worker: this part runs in a workqueue. A worker cannot be killed, so it leaves any long
 *	wait for a pointer to the caller.
 * @err: the result
 * @done: completed when @work has set @err
 */
struct stnor_eraser {
	struct work_struct work;
	struct stnor *nor;
	u32 addr;
	u32 end;
	bool bulk;
	bool in_worker;
	int err;
	struct completion done;
};

/* Returns 1 if the block is blank, 0 if it is not, or an error from stnor_arbiter_pause(). */
static int stnor_check_blank(struct stnor_claim *claim, const struct stnor_block *block)
{
	struct stnor_arbiter *arb = &claim->die->arbiter;
	struct stnor *nor = claim->nor;
	u8 *found = claim->die->readback;
	u32 addr;
	int err;

	for (addr = block->start; addr < block->start + block->size;
	     addr += STNOR_BLANK_CHECK_SIZE) {
		if (stnor_arbiter_pause_is_due(arb, claim)) {
			err = stnor_arbiter_pause(arb, claim);
			if (err)
				return err;
			stnor_let_waker_return(nor);
		}

		stnor_bus_copy(nor, found, addr, STNOR_BLANK_CHECK_SIZE);
		if (memchr_inv(found, 0xff, STNOR_BLANK_CHECK_SIZE))
			return 0;
		stnor_cond_resched(nor);
	}

	return 1;
}

static int stnor_run_erase(struct stnor_op *op, int (*start)(struct stnor_op *op))
{
	struct stnor *nor = op->claim->nor;
	int err;

	op->claim->die->erasing_chip = op->step == STNOR_STEP_CHIP_ERASE;
	err = start(op);
	stnor_count(nor, STNOR_ERASES);
	err = err ?: stnor_wait(op);
	op->claim->die->erasing_chip = false;

	if (!err && nor->cmdset->read_array)
		nor->cmdset->read_array(nor, op->addr);
	stnor_vpph_off(op->claim);

	return err;
}

static bool stnor_may_suspend_erase(const struct stnor *nor, const struct stnor_block *block)
{
	if (nor->flags & STNOR_NO_ERASE_SUSPEND)
		return false;

	return block->size == nor->mtd.erasesize || !(nor->flags & STNOR_NO_SMALL_SUSPEND);
}

static int stnor_erase_claimed(struct stnor_claim *claim, const struct stnor_block *block)
{
	struct stnor_op op = {
		.claim = claim,
		.step = STNOR_STEP_ERASE,
		.addr = block->start,
		.suspendable = claim->access == STNOR_ERASE &&
			       stnor_may_suspend_erase(claim->nor, block),
	};
	int err;

	err = stnor_run_erase(&op, claim->nor->cmdset->start_erase);
	if (err)
		return err;
	if (block->size == claim->nor->mtd.erasesize)
		WRITE_ONCE(claim->die->erase_us, div_u64(claim->ran_ns, NSEC_PER_USEC) + 1);

	err = stnor_check_blank(claim, block);
	if (err <= 0)
		return err ?: stnor_lose(claim, "the block is not blank afterwards");

	return stnor_check_present(claim);
}

/* Errs on the short side, since the result limits how long the erase yields to writers. */
static u64 stnor_expected_erase_ns(struct stnor_claim *claim, const struct stnor_block *block)
{
	struct stnor *nor = claim->nor;
	u32 us = min_not_zero(nor->params.times[STNOR_STEP_ERASE].typical_us,
			      READ_ONCE(claim->die->erase_us));

	return (u64)(us / (nor->mtd.erasesize / block->size)) * NSEC_PER_USEC;
}

/* Returns -ERESTART, and logs nothing, if it gave up waiting for a pointer to be released. */
static int stnor_erase_block(struct stnor_eraser *e, const struct stnor_block *block)
{
	struct stnor_claim claim;
	int err;

	stnor_init_claim(&claim, e->nor, STNOR_ERASE, block->start, block->start + block->size,
			 "erase");
	claim.erase_ns = stnor_expected_erase_ns(&claim, block);
	claim.no_long_wait = e->in_worker;
	err = stnor_begin_claim(&claim);
	if (err)
		return err;

	err = stnor_check_writable(&claim, block);
	if (!err) {
		if (e->bulk)
			stnor_vpph_on(&claim, STNOR_VPPH_ERASE);
		err = stnor_erase_claimed(&claim, block);
	}

	return stnor_end(&claim, block->start, err == -ERESTART ? 0 : err) ?: err;
}

static int stnor_erase_blocks(struct stnor_eraser *e)
{
	struct stnor_block block;
	int err;

	stnor_for_each_block(e->nor, block, e->addr, e->end) {
		do {
			err = stnor_erase_block(e, &block);
		} while (err == -ERESTART && !e->in_worker);
		if (err)
			return err;
		e->addr += block.size;
	}

	return 0;
}

/* Whether neither the lock record nor a pin shows any block of the range as protected. */
static bool stnor_all_writable(struct stnor *nor, u32 start, u32 end)
{
	struct stnor_block block;

	stnor_for_each_block(nor, block, start, end)
		if (READ_ONCE(nor->record.blocks[block.index].locks) ||
		    stnor_pin_protects(nor, block.start))
			return false;

	return true;
}

/*
 * Verify a chip erase. If WP is strapped low, the chip silently skips the block that WP
 * protects. The blank check detects that if the block held data. If it already looked blank,
 * the only way to tell is to erase it separately.
 */
static int stnor_check_chip_erase(struct stnor_eraser *e, struct stnor_claim *claim,
				  bool wp_was_blank)
{
	struct stnor *nor = e->nor;
	struct stnor_block block;
	int err;

	stnor_for_each_block(nor, block, e->addr, e->end) {
		bool wp = (nor->flags & STNOR_VPPH_ON_WP) &&
			  stnor_in_range(nor, &nor->params.wp, block.start);

		if (wp && wp_was_blank)
			err = stnor_erase_claimed(claim, &block);
		else if (stnor_check_blank(claim, &block))
			err = stnor_check_present(claim);
		else if (wp && nor->cmdset->write_ignored(claim, block.start))
			err = stnor_fail(claim, -EROFS, "the block is protected");
		else
			err = stnor_lose(claim, "the block is not blank afterwards");
		if (err)
			return err;
		e->addr += block.size;
	}

	return 0;
}

/* Returns -EAGAIN if chip erase cannot be used, and the blocks must be erased one by one. */
static int stnor_erase_chip(struct stnor_eraser *e)
{
	struct stnor *nor = e->nor;
	struct stnor_block wp = stnor_block_at(nor, e->addr + nor->params.wp.start * nor->chips);
	struct stnor_claim claim;
	struct stnor_op op = { .claim = &claim, .step = STNOR_STEP_CHIP_ERASE, .addr = e->addr };
	bool wp_was_blank;
	int err;

	err = stnor_begin_command(&claim, nor, e->addr, "erase");
	if (err)
		return err;

	err = stnor_refresh_locks(&claim);
	if (!err)
		err = stnor_all_writable(nor, e->addr, e->end) ? stnor_vpp_on(&claim) : -EAGAIN;
	if (!err && (nor->flags & STNOR_VPPH_COMMANDS)) {
		stnor_vpph_on(&claim, STNOR_VPPH_ERASE);
		if (!claim.vpph)
			err = -EAGAIN;
	}
	if (!err) {
		wp_was_blank = stnor_check_blank(&claim, &wp);
		err = stnor_run_erase(&op, nor->params.start_chip_erase) ?:
		      stnor_check_chip_erase(e, &claim, wp_was_blank);
	}

	stnor_end(&claim, e->addr, err == -EAGAIN ? 0 : err);
	return err;
}

static int stnor_erase_dies(struct stnor_eraser *lower);

static void stnor_erase_work(struct work_struct *work)
{
	struct stnor_eraser *e = container_of(work, struct stnor_eraser, work);

	e->err = stnor_erase_dies(e);
	complete(&e->done);
}

/* Erase the part of the range that is in its first die, while a worker erases the rest. */
static int stnor_erase_dies(struct stnor_eraser *lower)
{
	u32 border = stnor_die_at(lower->nor, lower->addr)->end;
	struct stnor_eraser upper = *lower;
	int err;

	/* An erase must stop at the first locked block, so later dies may not start early. */
	if (border >= lower->end || !stnor_all_writable(lower->nor, lower->addr, border))
		return stnor_erase_blocks(lower);

	lower->end = border;
	upper.addr = border;
	upper.in_worker = true;
	init_completion(&upper.done);
	INIT_WORK_ONSTACK(&upper.work, stnor_erase_work);
	queue_work(stnor_workqueue, &upper.work);

	err = stnor_erase_blocks(lower);

	/* Waiting for minutes in flush_work() would trigger the hung-task check. */
	while (!wait_for_completion_timeout(&upper.done, HZ))
		;
	flush_work(&upper.work);
	destroy_work_on_stack(&upper.work);
	if (err)
		return err;

	lower->addr = upper.addr;
	lower->end = upper.end;
	return upper.err == -ERESTART ? stnor_erase_blocks(lower) : upper.err;
}

/* Erase a range that lies within one chip. */
static int stnor_erase_range(struct stnor_eraser *e)
{
	struct stnor *nor = e->nor;
	int err;

	if (!stnor_fast(nor))
		return stnor_erase_blocks(e);

	if ((nor->flags & STNOR_CHIP_ERASE) && !nor->geometry.partial &&
	    e->end - e->addr == nor->geometry.chip_size) {
		err = stnor_erase_chip(e);
		if (err != -EAGAIN)
			return err;
	}

	return stnor_erase_dies(e);
}

int stnor_erase(struct mtd_info *mtd, struct erase_info *instr)
{
	struct stnor *nor = mtd_to_stnor(mtd);
	u32 end = instr->addr + instr->len;
	struct stnor_eraser e = {
		.nor = nor,
		.addr = instr->addr,
		.bulk = instr->len > stnor_block_at(nor, instr->addr).size,
	};
	int err = 0;

	if (!stnor_on_blocks(nor, e.addr, end))
		return -EINVAL;

	stnor_lift_powerup_locks(nor, e.addr, end);

	/* Erase one chip at a time: the board's supply may not be able to feed them all. */
	while (e.addr < end && !err) {
		e.end = min(end, roundup(e.addr + 1, nor->geometry.chip_size));
		err = stnor_erase_range(&e);
	}
	if (err)
		instr->fail_addr = e.addr;
	return err;
}
