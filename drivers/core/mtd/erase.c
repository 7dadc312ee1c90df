// SPDX-License-Identifier: GPL-2.0
/*
 * Implements mtd_erase().
 *
 * A block that already reads as blank is erased anyway, since an interrupted erase can leave it
 * looking blank. Every block is read back afterwards, since a chip that was reset during the
 * erase appears to have finished. For retries, see retry.c.
 */
#include <linux/completion.h>
#include <linux/freezer.h>
#include <linux/math64.h>
#include <linux/sched/signal.h>

#include "../internal.h"

/* The size of one read of the blank check: short enough not to delay a writer on any bus. */
#define STNOR_BLANK_CHECK_SIZE	512

/* File systems never erase more at once, and would take -EINTR for a bad block. */
#define STNOR_SHORT_ERASE	SZ_512K

/* The part of an erase request that one task carries out. */
struct stnor_eraser {
	struct work_struct work;	/* runs this part beside the caller's own */
	struct stnor *nor;
	u32 addr;			/* everything before this address has been erased */
	u32 end;			/* the address after the range */
	bool bulk;			/* the request is large enough for VPPH */
	bool is_long;			/* the request can be killed or frozen between blocks */
	struct task_struct *task;	/* the task that made the request */
	int err;
	struct completion done;		/* completed when @work has set @err */
};

/*
 * Readers need not wait for this. But it competes with them for the CPU, and with writers for the
 * die, so it stands back for a burst of requests unless one is waiting for its end.
 */
static bool stnor_check_unlocked(struct stnor_claim *claim, u32 addr, u32 end)
{
	struct stnor_arbiter *arb = &claim->die->arbiter;
	u64 start, given = 0;
	bool blank = true;

	for (; blank && addr < end; addr += STNOR_BLANK_CHECK_SIZE) {
		while (given < STNOR_BURST_NS && atomic_read(&arb->users) > 1 &&
		       list_empty(&arb->waiters)) {
			start = stnor_now();
			stnor_sleep_until(start + STNOR_MIN_SLICE_NS);
			given += stnor_now() - start;
		}
		stnor_arbiter_lock(arb, &arb->writer);
		blank = stnor_is_blank(claim, addr, addr + STNOR_BLANK_CHECK_SIZE);
		rt_mutex_unlock(&arb->writer);
		cond_resched();
	}

	return blank;
}

/* Returns 0 if the block is blank, -EIO if it is not, or an error from stnor_retake_die(). */
static int stnor_check_blank(struct stnor_claim *claim, const struct stnor_block *block)
{
	u32 end = block->start + block->size;
	bool blank;

	if (stnor_task_is_atomic(claim->nor)) {
		blank = stnor_is_blank(claim, block->start, end);
	} else {
		stnor_unlock_die(claim);
		blank = stnor_check_unlocked(claim, block->start, end);
		if (stnor_retake_die(claim))
			return -ERESTART;
	}
	if (READ_ONCE(claim->die->lost))
		return stnor_fail_lost(claim, "another request failed during its check");

	return blank ? 0 : stnor_cells_failed(claim, true);
}

/* Whether the word at @addr is blank in at least one of the chips side by side. */
static bool stnor_has_blank_lane(struct stnor *nor, u32 addr)
{
	return stnor_blank_lanes(nor, stnor_read_stable(nor, addr, nor->ones));
}

/*
 * Without a status register, only the cells prove that an erase was neither ignored nor cut
 * short. So if the word that will be polled is blank already, program it first. If that has been
 * tried in both ways and was not refused, erase without it, as the stock drivers always do.
 */
static int stnor_mark(struct stnor_claim *claim, struct stnor_ladder *ladder, u32 addr)
{
	static const u8 zeros[sizeof(u32)];
	struct stnor *nor = claim->nor;
	struct stnor_writer w = {
		.claim = claim,
		.ladder = ladder,
		.addr = addr,
		.end = addr + nor->width,
		.data = zeros,
	};
	int err;

	if (!nor->cmdset->polls_data || ladder->failures > STNOR_TRIES_PER_WAY ||
	    !stnor_has_blank_lane(nor, addr))
		return 0;

	/* A worn word may not take every zero, and one is enough. */
	err = stnor_program_batches(&w, w.end);
	if (err && (err != -EIO || stnor_check_present(claim) || stnor_has_blank_lane(nor, addr)))
		return err;

	claim->reported = false;
	return 0;
}

static int stnor_run_erase(struct stnor_op *op, struct stnor_ladder *ladder,
			   int (*start)(struct stnor_op *op))
{
	struct stnor_claim *claim = op->claim;
	struct stnor_erase *erase = &claim->die->arbiter.erase;
	struct stnor *nor = claim->nor;
	int err;

	err = stnor_mark(claim, ladder, op->addr);
	if (err) {
		ladder->unsent++;
		return err;
	}

	claim->die->erase_type = op->type;
	err = start(op);
	if (!err) {
		stnor_count(nor, STNOR_ERASE_COMMANDS);
		ladder->erases++;
		erase->op = op;
		erase->changed = stnor_now();
		err = stnor_wait_lending(op, true);
		hrtimer_cancel(&claim->die->arbiter.notice);
		if (erase->op == op)
			erase->op = NULL;
	}
	if (err != -EIO && err != -ERESTART)
		claim->die->erase_type = 0;
	ladder->way = claim->suspended ? STNOR_BY_SUSPENDED_ERASE : STNOR_BY_ERASE;
	if (err)
		return err;

	/* A word that was blank before proves nothing. */
	claim->accepted |= op->old != nor->ones;
	if (nor->cmdset->read_array)
		nor->cmdset->read_array(nor, op->addr);
	stnor_vpph_off(claim);

	return 0;
}

static bool stnor_may_suspend_erase(const struct stnor *nor, const struct stnor_block *block)
{
	if (nor->params.flags & STNOR_NO_ERASE_SUSPEND)
		return false;

	return block->size == nor->mtd.erasesize || !(nor->params.flags & STNOR_NO_SMALL_SUSPEND);
}

static int stnor_erase_claimed(struct stnor_claim *claim, struct stnor_ladder *ladder,
			       const struct stnor_block *block)
{
	struct stnor *nor = claim->nor;
	struct stnor_op op = {
		.claim = claim,
		.type = STNOR_OP_ERASE,
		.addr = block->start,
		.suspendable = stnor_may_suspend_erase(nor, block) &&
			       !stnor_in_second_way(ladder) &&
			       !stnor_avoids(nor, ladder, STNOR_BY_SUSPENDED_ERASE),
	};
	int err;

	err = stnor_run_erase(&op, ladder, nor->cmdset->start_erase);
	if (!err && block->size == nor->mtd.erasesize)
		WRITE_ONCE(claim->die->erase_us, div_u64(op.elapsed_ns, NSEC_PER_USEC) + 1);

	/* A dead bus looks blank too. */
	err = err ?: stnor_check_blank(claim, block) ?: stnor_check_present(claim);
	stnor_judge_erase(ladder, &op, err);
	if (!err)
		stnor_way_worked(nor, ladder);

	return err;
}

/* Errs on the short side, since the result limits how long the erase yields to writers. */
static u64 stnor_expected_erase_ns(struct stnor_claim *claim, const struct stnor_block *block)
{
	struct stnor *nor = claim->nor;
	u32 us = min_not_zero(nor->params.times[STNOR_OP_ERASE].typical_us,
			      READ_ONCE(claim->die->erase_us));

	return (u64)(us / (nor->mtd.erasesize / block->size)) * NSEC_PER_USEC;
}

/* Returns -ERESTART, and logs nothing, if it gave up waiting for a pointer to be released. */
static int stnor_try_erase(struct stnor_eraser *e, struct stnor_ladder *ladder,
			   const struct stnor_block *block)
{
	struct stnor_claim claim;
	int err;

	stnor_init_claim(&claim, e->nor, STNOR_ERASE, block->start, block->start + block->size,
			 "erase");
	claim.erase_ns = stnor_expected_erase_ns(&claim, block);
	claim.task = e->task;

	/* Not try_to_freeze(): the caller may hold locks, though none that system sleep needs. */
	if (e->is_long && freezing(current))
		__refrigerator(false);
	if (e->is_long && fatal_signal_pending(e->task))
		return stnor_report(&claim, block->start, stnor_fail(&claim, -EINTR, STNOR_KILLED));

	err = stnor_begin_claim(&claim);
	if (err)
		return err;

	ladder->way = STNOR_BY_ERASE;
	err = stnor_check_writable(&claim, block);
	if (!err) {
		if (e->bulk && !ladder->failures)
			stnor_vpph_on(&claim, STNOR_VPPH_ERASE);
		err = stnor_erase_claimed(&claim, ladder, block);
		if (err == -ERESTART)
			return stnor_end(&claim, block->start, 0) ?: err;
		err = stnor_diagnose(ladder, &claim, block, err);
	}

	return stnor_end_try(ladder, &claim, block->start, err);
}

static int stnor_erase_block(struct stnor_eraser *e, const struct stnor_block *block)
{
	struct stnor_ladder ladder = { };
	int err;

	do {
		err = stnor_try_erase(e, &ladder, block);
	} while (err == STNOR_AGAIN || err == -ERESTART);
	stnor_leave_ladder(e->nor, &ladder, STNOR_ERASE, block->start, err);

	return err;
}

static int stnor_erase_blocks(struct stnor_eraser *e)
{
	struct stnor_block block;
	int err;

	stnor_for_each_block(e->nor, block, e->addr, e->end) {
		err = stnor_erase_block(e, &block);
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
		if (stnor_recorded_locks(nor, &block) ||
		    stnor_pin_protects(nor, block.start))
			return false;

	return true;
}

/*
 * If WP is strapped low, the chip silently skips the block @wp. So that block is known to be
 * erased only if it held data before and is blank now. Sets @wp_done to that.
 */
static int stnor_run_chip_erase(struct stnor_eraser *e, struct stnor_claim *claim,
				struct stnor_ladder *ladder, const struct stnor_block *wp,
				bool *wp_done)
{
	struct stnor *nor = e->nor;
	struct stnor_op op = {
		.claim = claim,
		.type = STNOR_OP_CHIP_ERASE,
		.addr = stnor_spare_block(nor, claim->die, 0),
	};
	bool wp_had_data = stnor_check_blank(claim, wp);
	struct stnor_block block;
	int err;

	claim->wrong_cells = false;
	err = stnor_run_erase(&op, ladder, nor->params.start_chip_erase);
	if (err)
		return err;

	*wp_done = true;
	stnor_for_each_block(nor, block, e->addr, e->end) {
		err = stnor_check_blank(claim, &block);
		if (block.start == wp->start && (nor->params.flags & STNOR_VPPH_ON_WP))
			*wp_done = wp_had_data && !err;
		else if (err)
			return err;
	}

	return stnor_check_present(claim);
}

/*
 * A chip does not say where a chip erase has failed, so take the first block that is not blank.
 * WP may explain that in @wp. Returns %STNOR_NO_BLOCK if there is no other.
 */
static u32 stnor_find_culprit(struct stnor_eraser *e, struct stnor_claim *claim,
			      const struct stnor_block *wp)
{
	struct stnor_block block;

	if (claim->die->lost || stnor_check_present(claim))
		return STNOR_NO_BLOCK;

	stnor_for_each_block(e->nor, block, e->addr, e->end) {
		if (block.start != wp->start &&
		    !stnor_is_blank(claim, block.start, block.start + block.size))
			return block.start;
		stnor_cond_resched(e->nor);
	}

	return STNOR_NO_BLOCK;
}

/* A chip erase is an erase of each block, though its failure is only that of @culprit. */
static void stnor_note_chip_erase(struct stnor_eraser *e, struct stnor_ladder *ladder, u32 culprit,
				  int err)
{
	struct stnor_block block;

	stnor_for_each_block(e->nor, block, e->addr, e->end) {
		struct stnor_ladder one = { .erases = err >= 0 && ladder->erases };

		stnor_leave_ladder(e->nor, &one, STNOR_ERASE, block.start, 0);
	}
	ladder->erases = 0;
	stnor_leave_ladder(e->nor, ladder, STNOR_ERASE, culprit, err);
}

/* Chip erase gets one try. Returns -EAGAIN if the blocks must be erased one by one instead. */
static int stnor_erase_chip(struct stnor_eraser *e)
{
	struct stnor *nor = e->nor;
	struct stnor_block wp = stnor_block_at(nor, e->addr + nor->params.wp.start * nor->chips);
	struct stnor_ladder ladder = { .way = STNOR_BY_ERASE };
	struct stnor_claim claim;
	u32 culprit = STNOR_NO_BLOCK;
	bool wp_done = false;
	int err;

	err = stnor_begin(&claim, nor, STNOR_ERASE, e->addr, e->end, "erase");
	if (err)
		return err;

	err = stnor_refresh_locks(&claim, false);
	if (!err && !stnor_all_writable(nor, e->addr, e->end))
		err = -EAGAIN;
	err = err ?: stnor_run_chip_erase(e, &claim, &ladder, &wp, &wp_done);
	if (err == -EAGAIN || err == -ERESTART)
		return stnor_end(&claim, e->addr, 0) ?: -EAGAIN;

	if (err == -EIO && ladder.erases)
		culprit = stnor_find_culprit(e, &claim, &wp);
	err = stnor_end_try(&ladder, &claim, e->addr, err);
	stnor_note_chip_erase(e, &ladder, culprit, err);
	if (err)
		return err == STNOR_AGAIN ? -EAGAIN : err;

	err = wp_done ? 0 : stnor_erase_block(e, &wp);
	e->addr = err ? wp.start : e->end;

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
	init_completion(&upper.done);
	INIT_WORK_ONSTACK(&upper.work, stnor_erase_work);
	queue_work(stnor_workqueue, &upper.work);

	err = stnor_erase_blocks(lower);

	/* Minutes in flush_work() would trigger the hung-task check, and prevent system sleep. */
	wait_for_completion_state(&upper.done,
				  TASK_IDLE | (lower->is_long ? TASK_FREEZABLE_UNSAFE : 0));
	flush_work(&upper.work);
	destroy_work_on_stack(&upper.work);
	if (err)
		return err;

	lower->addr = upper.addr;
	lower->end = upper.end;
	return upper.err;
}

/* Erase a range that lies within one chip. */
static int stnor_erase_range(struct stnor_eraser *e)
{
	struct stnor *nor = e->nor;
	int err;

	if (!stnor_fast(nor))
		return stnor_erase_blocks(e);

	if (nor->params.start_chip_erase && !nor->geometry.partial &&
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
		.is_long = instr->len > max_t(u32, mtd->erasesize, STNOR_SHORT_ERASE) &&
			   !stnor_task_is_atomic(nor),
		.task = current,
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
