// SPDX-License-Identifier: GPL-2.0
/*
 * Takes and releases claims. Unlike request.c, this file does not recover a lost die.
 *
 * Waits are TASK_IDLE, because a signal must not cut a request short, and because a wait of
 * minutes must not trigger the hung-task check. Only a long wait for a pointer or a chip erase can
 * be killed.
 */
#include <linux/sched/signal.h>

#include "../internal.h"
#include "../trace.h"

/* How often a waiter looks at an erase that cannot be suspended, and at anything else. */
#define STNOR_POLL_NS		(4 * NSEC_PER_MSEC)
#define STNOR_SLOW_POLL_NS	NSEC_PER_SEC

/* The range must lie within one die. @what names the request, for the log. */
void stnor_init_claim(struct stnor_claim *claim, struct stnor *nor, enum stnor_access access,
		      u32 start, u32 end, const char *what)
{
	*claim = (struct stnor_claim) {
		.nor = nor,
		.die = stnor_die_at(nor, start),
		.access = access,
		.start = start,
		.end = end,
		.what = what,
		.task = current,
	};
}

static void stnor_end_erase(struct stnor_arbiter *arb)
{
	arb->erase.claim = NULL;
	arb->erase.op = NULL;
	stnor_signal(&arb->changed);
}

/* Hand an erase whose task has left over to recovery, as soon as that would not have to wait. */
static void stnor_adopt_erase(struct stnor_die *die, struct stnor_op *op)
{
	stnor_attend(op, false);
	if (op->is_suspended ? stnor_blocked_by_pointer(op->claim) : op->result == -EBUSY)
		return;

	stnor_mark_lost(die);
	stnor_end_erase(&die->arbiter);
}

/*
 * Resume an erase whose suspend has served a claim beyond its limit. It is not resumed before
 * that claim, which would only have to wait because the erasing task was late.
 */
static void stnor_resume_if_overdrawn(struct stnor_arbiter *arb)
{
	struct stnor_erase *erase = &arb->erase;

	if (erase->op && erase->op->is_suspended && erase->overdrawn && !arb->program &&
	    !stnor_blocked_by_pointer(erase->claim))
		stnor_resume_op(erase->op);
}

/* Like stnor_make_way(), on a die that has an erase. */
static u64 stnor_get_past_erase(struct stnor_claim *claim, struct stnor_erase *erase)
{
	bool beside = stnor_allowed_beside(erase->claim, claim);
	bool allowed = !beside && stnor_allowed_in_suspend(erase->claim, claim);
	struct stnor_op *op = erase->op;
	u64 now, due;

	claim->in_suspend = !beside;
	if (beside || claim->access == STNOR_QUERY || (allowed && !op))
		return 0;
	if (!allowed) {
		stnor_share_hurry(erase);
		claim->stalled = claim->access != STNOR_QUIESCE &&
				 (stnor_blocked_by_pointer(erase->claim) ||
				  claim->die->erase_type == STNOR_OP_CHIP_ERASE);
		return STNOR_SLOW_POLL_NS;
	}

	/* A claim that took a pointer could not resume the erase when it ended. */
	stnor_resume_if_overdrawn(&claim->die->arbiter);
	now = stnor_now();
	due = stnor_share_suspend_due(erase, claim);
	if (stnor_attend(op, op->suspendable && due <= now)) {
		stnor_share_extend(erase, claim);
		return 0;
	}

	return op->suspendable && due > now ? due - now : STNOR_POLL_NS;
}

/* Whether @claim waited for a pointer that has been released since. */
static bool stnor_is_unpinned(const struct stnor_claim *claim)
{
	return claim->pinned && !stnor_blocked_by_pointer(claim);
}

/* Whether @claim would take a pointer before a task that waited for the last one has run. */
static bool stnor_overtakes(const struct stnor_arbiter *arb, const struct stnor_claim *claim)
{
	const struct stnor_claim *other = arb->erase.claim;

	if (!stnor_is_reader(claim) || claim->access == STNOR_READ ||
	    stnor_now() - claim->queued_at > STNOR_BURST_NS)
		return false;
	if (other && stnor_is_unpinned(other))
		return true;
	list_for_each_entry(other, &arb->waiters, node)
		if (stnor_is_unpinned(other))
			return true;

	return false;
}

/* Clear the way for @claim, with the die locked. Returns 0, or how long it should wait. */
static u64 stnor_make_way(struct stnor_claim *claim)
{
	struct stnor_arbiter *arb = &claim->die->arbiter;
	struct stnor_claim *other;

	claim->stalled = false;
	claim->in_suspend = false;
	if (atomic_read_acquire(&arb->users) > STNOR_QUIESCED)
		return STNOR_SLOW_POLL_NS;

	if (arb->erase.claim == &arb->erase.left) {
		/* A quiesce must not fail, so it cannot wait for a pointer or be killed. */
		if (claim->access == STNOR_QUIESCE) {
			stnor_mark_lost(claim->die);
			return 0;
		}
		stnor_adopt_erase(claim->die, arb->erase.op);
	}
	claim->pinned = stnor_blocked_by_pointer(claim);
	claim->stalled = claim->pinned;
	if (claim->stalled)
		return STNOR_SLOW_POLL_NS;
	if (stnor_overtakes(arb, claim))
		return STNOR_POLL_NS;
	if (arb->erase.claim)
		return stnor_get_past_erase(claim, &arb->erase);

	/* One erase after another must not starve those who waited for the last. */
	list_for_each_entry(other, &arb->waiters, node) {
		if (other == claim || claim->access != STNOR_ERASE)
			break;
		if (!other->stalled)
			return STNOR_POLL_NS;
	}

	return 0;
}

/* Wait until the way is clear. The die is locked before and after, but not in between. */
static int stnor_wait_for_turn(struct stnor_claim *claim)
{
	struct stnor_event *changed = &claim->die->arbiter.changed;
	u64 unstalled = claim->queued_at;

	for (;;) {
		int seen = atomic_read_acquire(&changed->count);
		bool was_stalled = claim->stalled;
		u64 now, ns = stnor_make_way(claim);
		unsigned int state = TASK_IDLE;

		if (was_stalled && !claim->stalled)
			stnor_signal(changed);
		if (!ns)
			return 0;

		/* Freezing is safe: the caller may hold locks, but none that system sleep needs. */
		now = stnor_now();
		if (!was_stalled || !claim->stalled)
			unstalled = now;
		if (now - unstalled >= STNOR_LONG_WAIT_NS) {
			if (fatal_signal_pending(claim->task))
				return -EINTR;
			state = TASK_KILLABLE | TASK_NOLOAD | TASK_FREEZABLE_UNSAFE;
		}

		/* A short sleep can last for a whole tick, or for another task's time slice. */
		stnor_unlock_die(claim);
		if (ns <= STNOR_MIN_SLICE_NS)
			stnor_spin_us(DIV_ROUND_UP((u32)ns, NSEC_PER_USEC));
		else
			stnor_await(changed, seen, state, now + ns);
		stnor_lock_die(claim);
	}
}

/* Wait until @claim is granted. Returns -EINTR if its task is killed in a long wait. */
int stnor_claim_get(struct stnor_claim *claim)
{
	struct stnor_arbiter *arb = &claim->die->arbiter;
	int err;

	/* A caller that cannot sleep has the whole device already. */
	if (stnor_task_is_atomic(claim->nor))
		return 0;

	atomic_inc_return(&arb->users);
	claim->queued_at = stnor_now();
	if (claim->access == STNOR_ERASE)
		stnor_share_yield(claim);

	stnor_lock_die(claim);
	list_add_tail(&claim->node, &arb->waiters);
	err = stnor_wait_for_turn(claim);
	list_del(&claim->node);
	if (trace_stnor_claim_enabled())
		trace_stnor_claim(claim->nor, claim->what, claim->start,
				  stnor_now() - claim->queued_at, err);
	if (err) {
		stnor_unlock_die(claim);
		atomic_dec(&arb->users);
	} else if (claim->access == STNOR_ERASE) {
		stnor_share_start(&arb->erase, claim);
	} else if (claim->access == STNOR_QUIESCE) {
		atomic_add(STNOR_QUIESCED, &arb->users);
		stnor_unlock_die(claim);
	}

	return err;
}

/* Release a claim, and switch its supplies off. */
void stnor_claim_put(struct stnor_claim *claim)
{
	struct stnor_arbiter *arb = &claim->die->arbiter;

	stnor_supplies_off(claim);
	if (stnor_task_is_atomic(claim->nor))
		return;
	if (claim->access == STNOR_QUIESCE) {
		stnor_arbiter_end_quiesce(arb);
		return;
	}

	if (arb->erase.claim == claim)
		stnor_end_erase(arb);
	else if (arb->erase.claim || claim->access == STNOR_PROGRAM)
		stnor_share_note_end(claim);
	stnor_resume_if_overdrawn(arb);
	stnor_unlock_die(claim);
	atomic_dec_return(&arb->users);
}

/* Whether a holder that can stop at any point should release the die now. */
bool stnor_should_yield(const struct stnor_claim *claim)
{
	struct stnor_arbiter *arb = &claim->die->arbiter;
	const struct stnor_op *op = arb->erase.op;

	if (stnor_device_is_atomic(claim->nor))
		return false;
	if (claim->access == STNOR_PROGRAM && op && op->is_suspended &&
	    stnor_now() > arb->erase.limit)
		return true;

	return atomic_read(&arb->contenders);
}

/* Quiesce a die, which cannot fail, and return &stnor_die.claim. */
struct stnor_claim *stnor_claim_die(struct stnor *nor, struct stnor_die *die)
{
	struct stnor_claim claim;

	stnor_init_claim(&claim, nor, STNOR_QUIESCE, die->start, die->end, "quiesce");
	stnor_claim_get(&claim);
	die->claim = claim;

	return &die->claim;
}

void stnor_claim_all(struct stnor *nor)
{
	struct stnor_die *die;

	stnor_for_each_die(nor, die)
		stnor_claim_die(nor, die);
}

void stnor_put_all(struct stnor *nor)
{
	struct stnor_die *die;

	stnor_for_each_die(nor, die)
		stnor_claim_put(&die->claim);
}
