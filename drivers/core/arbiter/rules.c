// SPDX-License-Identifier: GPL-2.0
/*
 * The rules that decide which claim may use a die. Nothing here sleeps or changes state.
 *
 * Claims are served in order of arrival. A claim may overtake one that it can run alongside, or
 * one that is blocked by a pointer or by a suspended operation. A real-time reader also
 * overtakes claims of lower priority, since their tasks could be kept off the CPU indefinitely.
 */
#include "internal.h"

static bool overlap(const struct stnor_claim *a, const struct stnor_claim *b, unsigned int shift)
{
	return a->start >> shift <= (b->end - 1) >> shift &&
	       b->start >> shift <= (a->end - 1) >> shift;
}

/* Whether two claims can hold the die at the same time. */
static bool coexist(const struct stnor_arbiter *arb, const struct stnor_claim *a,
		    const struct stnor_claim *b)
{
	if (!stnor_is_reader(a))
		swap(a, b);
	if (!stnor_is_reader(a))
		return false;

	return stnor_is_reader(b) || (stnor_alters_array(b) && !overlap(a, b, arb->bank_shift));
}

bool stnor_rules_has_pointer(const struct stnor_arbiter *arb, u32 start, u32 end)
{
	unsigned int shift = arb->bank_shift, bank;

	for (bank = start >> shift; start < end && bank <= (end - 1) >> shift; bank++)
		if (arb->pointers[bank & arb->bank_mask])
			return true;

	return false;
}

static bool quiesce_is_waiting(const struct stnor_arbiter *arb)
{
	const struct stnor_claim *claim;

	list_for_each_entry(claim, &arb->waiters, node)
		if (claim->access == STNOR_QUIESCE)
			return true;

	return false;
}

/*
 * Whether @claim has to wait for a pointer. The orphan does not while a quiesce is waiting,
 * because system sleep, shutdown and recovery must never wait for a pointer.
 */
static bool blocked_by_pointer(const struct stnor_arbiter *arb, const struct stnor_claim *claim)
{
	if (!stnor_alters_array(claim) && claim->access != STNOR_EXCLUSIVE)
		return false;
	if (claim == &arb->orphan && quiesce_is_waiting(arb))
		return false;

	return stnor_rules_has_pointer(arb, claim->start, claim->end);
}

/* Whether the chip allows the access of @claim while the operation of @paused is suspended. */
static bool allowed_in_suspend(const struct stnor_arbiter *arb, const struct stnor_claim *paused,
			       const struct stnor_claim *claim)
{
	bool erase = paused->access == STNOR_ERASE;

	switch (claim->access) {
	case STNOR_READ:
		return !overlap(paused, claim, 0);
	case STNOR_POINT:
		return erase && !overlap(paused, claim, 0);
	case STNOR_QUERY:
		return erase;
	case STNOR_PROGRAM:
		return erase && !overlap(paused, claim, 0) && !arb->reads_only;
	default:
		return false;
	}
}

/* Whether @waiter needs @holder to pause, and could then be served. */
bool stnor_rules_wants_pause(const struct stnor_arbiter *arb, const struct stnor_claim *holder,
			     const struct stnor_claim *waiter)
{
	return stnor_alters_array(holder) && !coexist(arb, holder, waiter) &&
	       allowed_in_suspend(arb, holder, waiter) && !stnor_rules_is_blocked(arb, waiter);
}

/* Whether @claim conflicts with the paused operation, so could only be served in its suspend. */
bool stnor_rules_in_suspend(const struct stnor_arbiter *arb, const struct stnor_claim *claim)
{
	return arb->paused && claim != arb->paused && !coexist(arb, arb->paused, claim);
}

/* Whether @claim has to wait because the current pause does not allow its access. */
static bool blocked_by_pause(const struct stnor_arbiter *arb, const struct stnor_claim *claim)
{
	if (!stnor_rules_in_suspend(arb, claim))
		return false;
	if (claim->access == STNOR_PROGRAM && !arb->paused->share.takes_writes)
		return true;

	return !allowed_in_suspend(arb, arb->paused, claim);
}

bool stnor_rules_is_blocked(const struct stnor_arbiter *arb, const struct stnor_claim *claim)
{
	return claim->stalled || blocked_by_pointer(arb, claim) || blocked_by_pause(arb, claim);
}

/* Whether some waiter is blocked only by the paused operation. */
bool stnor_rules_pause_blocks_waiter(const struct stnor_arbiter *arb)
{
	const struct stnor_claim *claim;

	list_for_each_entry(claim, &arb->waiters, node)
		if (blocked_by_pause(arb, claim) && !blocked_by_pointer(arb, claim))
			return true;

	return false;
}

/*
 * Whether a reader of lower priority than @claim holds the die. Readers do not take the PI
 * mutex, so such a reader cannot be boosted.
 */
static bool outranks_a_reader(const struct stnor_arbiter *arb, const struct stnor_claim *claim)
{
	const struct stnor_claim *other;

	list_for_each_entry(other, &arb->holders, node)
		if (stnor_is_reader(other) && other->prio > claim->prio)
			return true;

	return false;
}

/* Decide the next move from the waiters that are ahead of @claim. */
static enum stnor_move move_in_queue(const struct stnor_arbiter *arb,
				     const struct stnor_claim *claim)
{
	const struct stnor_claim *other;

	list_for_each_entry(other, &arb->waiters, node) {
		if (other == claim)
			break;
		if (coexist(arb, other, claim) || stnor_rules_is_blocked(arb, other))
			continue;
		if (!is_rt_reader(claim) || other->prio <= claim->prio)
			return STNOR_SLEEP;
		/*
		 * Do not overtake the owner of the PI mutex, or real-time readers could starve
		 * it. The exception is an owner that is waiting for a reader of lower priority.
		 */
		if (other == arb->pi_owner && !outranks_a_reader(arb, claim))
			return STNOR_BOOST;
	}

	return STNOR_GO;
}

enum stnor_move stnor_rules_next_move(const struct stnor_arbiter *arb,
				      const struct stnor_claim *claim)
{
	const struct stnor_claim *other;
	bool readers = false, rt_readers = false, other_bank = false;
	enum stnor_move move;

	if (blocked_by_pointer(arb, claim))
		return STNOR_STALL;

	/*
	 * A wait for a pointer can fail, and a quiesce must not fail. So a quiesce only sleeps,
	 * and proceeds once the suspended erase has been orphaned.
	 */
	if (blocked_by_pause(arb, claim))
		return claim->access != STNOR_QUIESCE && blocked_by_pointer(arb, arb->paused) ?
		       STNOR_STALL : STNOR_SLEEP;

	list_for_each_entry(other, &arb->holders, node) {
		if (coexist(arb, other, claim)) {
			other_bank |= stnor_alters_array(other);
			continue;
		}
		if (!stnor_is_reader(other))
			return other == arb->pi_owner && is_rt_reader(claim) ?
			       STNOR_BOOST : STNOR_SLEEP;
		readers = true;
		rt_readers |= is_rt_reader(other);
	}

	/* A reader beside a program or erase in another bank delays no waiter: skip the queue. */
	move = other_bank ? STNOR_GO : move_in_queue(arb, claim);
	if (move != STNOR_GO)
		return move;

	/*
	 * Wait until the PI mutex is free and no reader is about to block on it. Such a reader
	 * would otherwise end up waiting for the new owner.
	 */
	if (needs_pi_mutex(claim) && arb->pi_owner != claim && (arb->pi_owner || arb->boosters))
		return STNOR_SLEEP;

	if (!readers)
		return STNOR_GO;

	/*
	 * Only readers are in the way. Real-time readers could keep overtaking this claim, so
	 * it takes the PI mutex now. Other readers cannot, so they need no early wake-up.
	 */
	return rt_readers ? STNOR_DRAIN : STNOR_SLEEP;
}
