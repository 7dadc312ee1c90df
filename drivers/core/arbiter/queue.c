// SPDX-License-Identifier: GPL-2.0
/*
 * A die's queue of claims: waiting for a claim, pausing it and releasing it.
 *
 * Only the task that started a program or erase suspends and resumes it. To let others use the
 * die, that task suspends the chip and joins the queue again, behind the claims that are
 * already waiting. Later claims queue behind it, so they cannot starve it.
 *
 * The die is never granted to a sleeping task, since that task might not get a CPU for a long
 * time. The task is only woken, and takes the die itself when it runs.
 *
 * Waits are TASK_IDLE, because a signal must not cut a request short, and because waiting
 * minutes for a chip erase must not trigger the hung-task check. Only a long wait for a pointer
 * is killable.
 */
#include <linux/log2.h>
#include <linux/sched/signal.h>

#include "internal.h"

/*
 * How long a wait for a pointer lasts before it may fail. JFFS2 holds a pointer for less than
 * this, while cramfs holds one until it is unmounted. Failing sooner for a killed task could
 * needlessly turn a file system read-only.
 */
#define STNOR_POINTER_WAIT_NS	(2ULL * NSEC_PER_SEC)

/* @pointers is a zeroed array of @banks counters. @banks must be a power of two. */
void stnor_arbiter_init(struct stnor_arbiter *arb, u32 bank_size, unsigned int banks,
			unsigned int *pointers, bool reads_only)
{
	spin_lock_init(&arb->lock);
	if (IS_ENABLED(CONFIG_RT_MUTEXES))
		rt_mutex_init(&arb->pi_mutex);
	INIT_LIST_HEAD(&arb->holders);
	INIT_LIST_HEAD(&arb->waiters);
	arb->bank_shift = order_base_2(bank_size);
	arb->bank_mask = banks - 1;
	arb->pointers = pointers;
	arb->reads_only = reads_only;
}

/*
 * Remove the orphaned erase. The chip is still suspended, so the die is marked lost, and its
 * next user's recovery finishes the erase.
 */
static void remove_orphan(struct stnor_arbiter *arb)
{
	WRITE_ONCE(arb->orphan.die->lost, true);
	list_del(&arb->orphan.node);
	arb->paused = NULL;
}

/*
 * Called after every change of state. Wakes each waiter whose next move has changed, and each
 * sleeping holder that should now pause before its sleep would end.
 */
static void dispatch(struct stnor_arbiter *arb)
{
	struct stnor_claim *claim;
	bool contended = false;

	if (arb->paused == &arb->orphan && stnor_rules_next_move(arb, &arb->orphan) == STNOR_GO)
		remove_orphan(arb);

	list_for_each_entry(claim, &arb->waiters, node) {
		contended |= !stnor_rules_is_blocked(arb, claim);
		if (claim->task && claim->move != stnor_rules_next_move(arb, claim))
			wake_up_process(claim->task);
	}
	WRITE_ONCE(arb->contended, contended);
	if (!contended)
		return;

	list_for_each_entry(claim, &arb->holders, node)
		if (claim->wake_to_pause && stnor_share_pause_due(arb, claim) < claim->wake_at)
			wake_up_process(claim->task);
}

/* The trylock cannot fail: the rules allow it only if no task owns or awaits the mutex. */
static void take_pi_mutex(struct stnor_arbiter *arb, struct stnor_claim *claim)
{
	if (needs_pi_mutex(claim) && arb->pi_owner != claim &&
	    !WARN_ON(!rt_mutex_trylock(&arb->pi_mutex)))
		arb->pi_owner = claim;
}

static void drop_pi_mutex(struct stnor_arbiter *arb, struct stnor_claim *claim)
{
	if (!IS_ENABLED(CONFIG_RT_MUTEXES) || arb->pi_owner != claim)
		return;

	arb->pi_owner = NULL;
	rt_mutex_unlock(&arb->pi_mutex);
}

/*
 * Block on the PI mutex, to lend its owner our priority. The wait is killable only to avoid the
 * hung-task check. A killed task must still wait, and uses a plain sleep.
 */
static void boost(struct stnor_arbiter *arb)
{
	if (!IS_ENABLED(CONFIG_RT_MUTEXES) || fatal_signal_pending(current)) {
		sleep_unlocked(arb, TASK_IDLE, STNOR_NEVER);
		return;
	}

	arb->boosters++;
	spin_unlock_irq(&arb->lock);
	if (!rt_mutex_lock_killable(&arb->pi_mutex))
		rt_mutex_unlock(&arb->pi_mutex);
	spin_lock_irq(&arb->lock);
	arb->boosters--;
}

/*
 * Sleep once while a pointer is in the way. After the time @deadline the pointer is assumed to
 * be held indefinitely, and the wait may fail.
 */
static int stall(struct stnor_arbiter *arb, struct stnor_claim *claim, u64 deadline)
{
	if (stnor_now() < deadline) {
		sleep_unlocked(arb, TASK_IDLE, deadline);
		return 0;
	}
	if (claim->no_long_wait || claim == arb->paused)
		return -ERESTART;
	if (fatal_signal_pending(current))
		return -EINTR;

	/* Freezing is safe: the caller may hold locks, but none that system sleep needs. */
	claim->stalled = true;
	sleep_unlocked(arb, TASK_KILLABLE | TASK_NOLOAD | TASK_FREEZABLE_UNSAFE, STNOR_NEVER);
	claim->stalled = false;

	return 0;
}

/* Join the queue, and wait to become a holder. After an error @claim is still in the queue. */
static int wait_in_queue(struct stnor_arbiter *arb, struct stnor_claim *claim)
{
	u64 deadline = 0;
	int err = 0;

	list_add_tail(&claim->node, &arb->waiters);
	while (!err) {
		claim->move = stnor_rules_next_move(arb, claim);
		if (claim->move == STNOR_GO || claim->move == STNOR_DRAIN)
			take_pi_mutex(arb, claim);
		else
			drop_pi_mutex(arb, claim);
		if (claim->move == STNOR_GO)
			break;

		/*
		 * dispatch() may remove the orphan, which changes our next move. Its wake-up
		 * misses us because we are not asleep yet, so check again.
		 */
		dispatch(arb);
		if (claim->move != stnor_rules_next_move(arb, claim))
			continue;

		if (claim->move != STNOR_STALL)
			deadline = 0;
		else if (!deadline)
			deadline = stnor_now() + STNOR_POINTER_WAIT_NS;

		if (claim->move == STNOR_STALL)
			err = stall(arb, claim, deadline);
		else if (claim->move == STNOR_BOOST)
			boost(arb);
		else
			sleep_unlocked(arb, TASK_IDLE, STNOR_NEVER);
	}
	if (err)
		return err;

	claim->in_suspend = stnor_rules_in_suspend(arb, claim);
	if (arb->paused == claim)
		arb->paused = NULL;
	if (stnor_alters_array(claim))
		claim->share.resumed = stnor_now();
	list_move_tail(&claim->node, &arb->holders);
	dispatch(arb);

	return 0;
}

/**
 * stnor_arbiter_get() - wait until a claim is granted
 * @arb: the die's arbiter
 * @claim: the claim. Its private members are zero, or as an earlier use left them.
 *
 * Return: 0 on success. After a long wait for a pointer, -ERESTART if &stnor_claim.no_long_wait is
 * set, or -EINTR if the task has been killed.
 */
int stnor_arbiter_get(struct stnor_arbiter *arb, struct stnor_claim *claim)
{
	int err;

	spin_lock_irq(&arb->lock);
	claim->task = current;
	claim->prio = min(current->prio, MAX_RT_PRIO);
	if (claim->access == STNOR_PROGRAM)
		claim->queued_at = stnor_now();
	if (claim->access == STNOR_ERASE)
		stnor_share_delay_erase(arb, claim);

	err = wait_in_queue(arb, claim);
	if (err) {
		list_del(&claim->node);
		dispatch(arb);
	}
	spin_unlock_irq(&arb->lock);

	return err;
}

/* Grant @claim without waiting, if the die is wholly unused. The caller has interrupts off. */
bool stnor_arbiter_try(struct stnor_arbiter *arb, struct stnor_claim *claim)
{
	bool granted;

	if (!spin_trylock(&arb->lock))
		return false;

	granted = !stnor_arbiter_busy(arb) && list_empty(&arb->waiters) &&
		  !stnor_rules_has_pointer(arb, claim->start, claim->end);
	if (granted)
		list_add_tail(&claim->node, &arb->holders);
	spin_unlock(&arb->lock);

	return granted;
}

/*
 * The owner of a suspended erase is giving up. Put a copy of its claim in its place in the
 * queue, so that other claims are still served as during a suspend.
 */
static void make_orphan(struct stnor_arbiter *arb, struct stnor_claim *erase)
{
	arb->orphan = *erase;
	arb->orphan.task = NULL;
	arb->orphan.share.takes_writes = true;
	list_replace(&erase->node, &arb->orphan.node);
	arb->paused = &arb->orphan;
}

void stnor_arbiter_put(struct stnor_arbiter *arb, struct stnor_claim *claim)
{
	unsigned long flags;

	spin_lock_irqsave(&arb->lock, flags);
	if (claim == arb->paused)
		make_orphan(arb, claim);
	else
		list_del(&claim->node);
	if (claim->access == STNOR_PROGRAM)
		stnor_share_note_write(arb, claim);
	drop_pi_mutex(arb, claim);
	dispatch(arb);
	spin_unlock_irqrestore(&arb->lock, flags);
}

/**
 * stnor_arbiter_pause() - let waiting claims use the die, then take it back
 * @arb: the die's arbiter
 * @claim: a holder whose chip is suspended or idle, and in read mode
 *
 * Return: 0, or -ERESTART if a claim served during the pause took a pointer and has not
 * released it in time. The caller must then release @claim without another bus cycle.
 */
int stnor_arbiter_pause(struct stnor_arbiter *arb, struct stnor_claim *claim)
{
	u64 queued;
	int err;

	spin_lock_irq(&arb->lock);
	list_del(&claim->node);
	arb->paused = claim;
	drop_pi_mutex(arb, claim);
	stnor_share_begin_pause(claim);
	if (claim->share.takes_writes) {
		dispatch(arb);
		stnor_share_yield(arb, claim);
	}

	queued = stnor_now();
	err = wait_in_queue(arb, claim);
	if (!err)
		stnor_share_end_pause(claim, queued);
	spin_unlock_irq(&arb->lock);

	return err;
}

/*
 * Add @change, which is 1 or -1, to the pointer count of each bank in the range. Adding a
 * pointer needs a claim. Returns -EINVAL if a bank has no pointer to release.
 */
int stnor_arbiter_point(struct stnor_arbiter *arb, u32 start, u32 end, int change)
{
	unsigned int shift = arb->bank_shift, bank;
	int err = 0;

	spin_lock_irq(&arb->lock);
	for (bank = start >> shift; bank <= (end - 1) >> shift; bank++) {
		unsigned int *pointers = &arb->pointers[bank & arb->bank_mask];

		if (change < 0 && !*pointers)
			err = -EINVAL;
		else
			*pointers += change;
	}
	dispatch(arb);
	spin_unlock_irq(&arb->lock);

	return err;
}

/*
 * Whether a bank in the range has a pointer. No pointer can be added while the caller has the
 * die to itself.
 */
bool stnor_arbiter_has_pointer(struct stnor_arbiter *arb, u32 start, u32 end)
{
	bool found;

	spin_lock_irq(&arb->lock);
	found = stnor_rules_has_pointer(arb, start, end);
	spin_unlock_irq(&arb->lock);

	return found;
}
