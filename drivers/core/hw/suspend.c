// SPDX-License-Identifier: GPL-2.0
/*
 * Suspends and resumes a program or erase whose own task is asleep.
 *
 * Whoever needs the die does that, in its own time and at its own priority. A program is resumed
 * as soon as the reader has finished. An erase stays suspended while requests keep coming, and is
 * resumed by its own task when they stop, or by the first that ends after its limit.
 */
#include <linux/freezer.h>
#include <linux/sched/signal.h>

#include "../internal.h"
#include "../trace.h"

/* Suspending a program that is nearer its end than this would not shorten anyone's wait. */
#define STNOR_WORTH_SUSPENDING_NS	(50 * NSEC_PER_USEC)

/*
 * Poll another task's command, and @suspend it if it is still running. Returns whether the array
 * can be read. A result is left in @op for its task.
 */
bool stnor_attend(struct stnor_op *op, bool suspend)
{
	struct stnor_claim *claim = op->claim;
	struct stnor *nor = claim->nor;
	int ret;

	if (op->is_suspended || op->result != -EBUSY)
		return op->is_suspended || !op->result;

	if (stnor_poll(op, stnor_now()) == -EBUSY && suspend) {
		WRITE_ONCE(claim->die->paused_addr, op->addr);
		ret = nor->cmdset->suspend(op);
		if (ret == STNOR_PAUSED) {
			stnor_count(nor, STNOR_SUSPENDS);
			trace_stnor_suspend(nor, stnor_op_names[op->type], op->addr,
					    op->elapsed_ns, 0);
			claim->suspended = true;
			WRITE_ONCE(op->is_suspended, true);
			if (claim->access == STNOR_ERASE)
				stnor_share_suspended(&claim->die->arbiter);
			return true;
		}
		op->suspendable = false;
		if (ret != -ETIMEDOUT)
			op->result = ret;
	}
	if (!op->result && nor->cmdset->read_array)
		nor->cmdset->read_array(nor, op->addr);

	return !op->result;
}

void stnor_resume_op(struct stnor_op *op)
{
	struct stnor_claim *claim = op->claim;
	u64 paused_ns;

	/* The chip may be in any mode, or keep error bits that would be blamed on this command. */
	if (READ_ONCE(claim->die->lost))
		op->result = stnor_fail_lost(claim, "another request failed in its suspend");
	else
		op->result = claim->nor->cmdset->resume(op) ?: -EBUSY;

	/*
	 * Count only the time before Suspend was sent. A task can be kept off the CPU at any point
	 * after that, while the chip makes no progress.
	 */
	paused_ns = stnor_now() - op->start - op->elapsed_ns;
	op->start += paused_ns;
	trace_stnor_resume(claim->nor, stnor_op_names[op->type], op->addr, paused_ns,
			   op->result == -EBUSY ? 0 : op->result);
	WRITE_ONCE(op->is_suspended, false);
	if (claim->access == STNOR_ERASE)
		stnor_share_resumed(&claim->die->arbiter.erase);
}

/* Whether @claim can be served although a writer is asleep. A program is suspended only once. */
static bool stnor_fits_beside_program(struct stnor_claim *claim)
{
	struct stnor_arbiter *arb = &claim->die->arbiter;
	struct stnor_op *op = arb->program;

	if (!op || stnor_allowed_beside(op->claim, claim))
		return true;

	return op->suspendable && !op->claim->suspended &&
	       stnor_allowed_in_suspend(op->claim, claim) &&
	       stnor_now() + STNOR_WORTH_SUSPENDING_NS < arb->program_wake &&
	       stnor_attend(op, true);
}

/* With &stnor_arbiter.writer held. Real-time readers must not pass @claim for ever. */
static void stnor_lock_next(struct stnor_arbiter *arb, const struct stnor_claim *claim)
{
	WRITE_ONCE(arb->writer_is_next, !stnor_is_reader(claim));
	stnor_arbiter_lock(arb, &arb->lock);
	WRITE_ONCE(arb->writer_is_next, false);
}

/* Take the locks that @claim needs. */
void stnor_lock_die(struct stnor_claim *claim)
{
	struct stnor_arbiter *arb = &claim->die->arbiter;

	if (stnor_is_reader(claim) && !(stnor_is_urgent() && READ_ONCE(arb->writer_is_next))) {
		stnor_arbiter_lock(arb, &arb->lock);
		if (stnor_fits_beside_program(claim))
			return;
		rt_mutex_unlock(&arb->lock);
	}

	stnor_arbiter_lock(arb, &arb->writer);
	stnor_lock_next(arb, claim);
	if (claim->access != STNOR_PROGRAM)
		rt_mutex_unlock(&arb->writer);
}

void stnor_unlock_die(struct stnor_claim *claim)
{
	struct stnor_arbiter *arb = &claim->die->arbiter;
	bool writer = claim->access == STNOR_PROGRAM;

	if (arb->program && arb->program->is_suspended)
		stnor_resume_op(arb->program);
	rt_mutex_unlock(&arb->lock);
	if (writer)
		rt_mutex_unlock(&arb->writer);
}

/* The erasing task is leaving. If the chip has not finished, the die keeps a copy of the erase. */
static int stnor_leave_erase(struct stnor_arbiter *arb)
{
	struct stnor_erase *erase = &arb->erase;

	if (erase->op && erase->op->result == -EBUSY) {
		erase->left = *erase->claim;
		erase->left_op = *erase->op;
		erase->left_op.claim = &erase->left;
		erase->claim = &erase->left;
		erase->op = &erase->left_op;
		stnor_signal(&arb->changed);
	}

	return -ERESTART;
}

/*
 * While others keep the erase suspended, its task does not queue for the die. They would have to
 * queue behind it, and so wait until it is scheduled.
 */
static bool stnor_lock_if_idle(struct stnor_claim *claim, const struct stnor_op *op)
{
	struct stnor_arbiter *arb = &claim->die->arbiter;

	if (!op || !READ_ONCE(op->is_suspended)) {
		stnor_lock_die(claim);
		return true;
	}
	if (!rt_mutex_trylock(&arb->lock))
		return false;
	if (!arb->program)
		return true;

	rt_mutex_unlock(&arb->lock);
	return false;
}

/*
 * Lock the die again for the erasing task, and resume the erase when that is due. Returns
 * -ERESTART if a pointer that was taken meanwhile is not released in time. The caller must then
 * release @claim without another bus cycle.
 */
int stnor_retake_die(struct stnor_claim *claim)
{
	struct stnor_erase *erase = &claim->die->arbiter.erase;
	u64 start = stnor_now(), unblocked = start, now, until;
	struct stnor_op *op = erase->op;

	for (now = start;; now = stnor_now()) {
		until = stnor_share_recheck(start, now);
		if (!stnor_blocked_by_pointer(claim))
			unblocked = now;
		if (stnor_lock_if_idle(claim, op)) {
			bool pinned = stnor_blocked_by_pointer(claim);

			claim->pinned = pinned && !(op && op->is_suspended);
			if (pinned && now - unblocked > STNOR_LONG_WAIT_NS)
				return stnor_leave_erase(&claim->die->arbiter);
			if (!pinned && op && op->is_suspended) {
				until = stnor_share_resume_due(erase);
				if (until <= now)
					stnor_resume_op(op);
			}
			if (!pinned && !(op && op->is_suspended))
				return 0;
			stnor_unlock_die(claim);
		}
		stnor_sleep_until(until);
	}
}

/*
 * Let others use the die while the task of @op sleeps: until the time @until, or an event after
 * @seen. Returns the same as stnor_retake_die().
 *
 * A chip erase takes too long for a task that is killed or must freeze. That task leaves too,
 * unless the erase needs a supply that its claim keeps on.
 */
int stnor_lend_die(struct stnor_op *op, int seen, u64 until)
{
	struct stnor_claim *claim = op->claim;
	struct stnor_arbiter *arb = &claim->die->arbiter;

	if (op->type == STNOR_OP_CHIP_ERASE && !claim->vpp && !claim->vpph &&
	    (fatal_signal_pending(current) || freezing(current)))
		return stnor_leave_erase(arb);

	if (claim->access == STNOR_PROGRAM) {
		arb->program = op;
		arb->program_wake = until;
	}
	rt_mutex_unlock(&arb->lock);
	stnor_await(&arb->command, seen, TASK_IDLE, until);
	if (claim->access == STNOR_ERASE)
		return stnor_retake_die(claim);

	stnor_lock_next(arb, claim);
	arb->program = NULL;

	return 0;
}
