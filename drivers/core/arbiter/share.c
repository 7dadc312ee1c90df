// SPDX-License-Identifier: GPL-2.0
/*
 * The policy by which an erase shares its die's time. Times are in ns.
 *
 * Readers and writers each have an allowance of time for which they may keep an erase suspended,
 * so that a burst of requests costs one suspend. The erase adds to both as it runs. The writers'
 * allowance starts large, since file systems erase in the background while a task waits for each
 * write, and it may also keep the erase from starting.
 *
 * Once the readers' allowance is spent, a suspend serves one claim, and the erase then runs for as
 * long as that took. Writers wait until they have earned a few buffers. A real-time task waits
 * for neither.
 */
#include "../internal.h"

enum { STNOR_READERS, STNOR_WRITERS };

/* Readers earn an eighth of the time for which an erase runs, and writers a quarter. */
#define STNOR_READERS_SHIFT	3
#define STNOR_WRITERS_SHIFT	2

/* The writers' first allowance is this many erases. With what they earn, it makes under 9. */
#define STNOR_ALLOWANCE		7

/* The least allowance for which writers suspend an erase. */
#define STNOR_MIN_ALLOWANCE_NS	(2 * NSEC_PER_MSEC)

/* The most that readers repay by one wait. */
#define STNOR_MAX_SLICE_NS	(10 * NSEC_PER_MSEC)

/* An erase waits for an expected write for at most this, and for 1/64 of its own duration. */
#define STNOR_MAX_CREDIT_NS	(8 * NSEC_PER_MSEC)
#define STNOR_IDLE_SHIFT	6

#define STNOR_MIN_RECHECK_NS	(100 * NSEC_PER_USEC)

/* When an erasing task that has found the die in use since @start should look again. */
u64 stnor_share_recheck(u64 start, u64 now)
{
	return now + clamp_t(u64, (now - start) / 4, STNOR_MIN_RECHECK_NS, STNOR_MAX_CREDIT_NS);
}

/* If the erasing task made the writes itself, no more can come while it waits. */
static u64 stnor_writes_expected_until(const struct stnor_claim *erase)
{
	const struct stnor_arbiter *arb = &erase->die->arbiter;

	if (arb->last_writer == erase->task)
		return 0;

	return arb->last_write + min(arb->write_credit, erase->erase_ns >> STNOR_IDLE_SHIFT);
}

/*
 * Before an erase starts, sleep while writes keep coming. The task does not queue for the mutex,
 * since the writer would then have to wait until it is scheduled.
 */
void stnor_share_yield(const struct stnor_claim *erase)
{
	struct stnor_arbiter *arb = &erase->die->arbiter;
	u64 start = erase->queued_at, limit = start + STNOR_ALLOWANCE * erase->erase_ns, now, until;

	for (now = start; now < limit; now = stnor_now()) {
		until = stnor_share_recheck(start, now);
		if (rt_mutex_trylock(&arb->writer)) {
			until = stnor_writes_expected_until(erase);
			rt_mutex_unlock(&arb->writer);
		}
		if (until <= now)
			return;

		stnor_sleep_until(min(until, limit));
	}
}

/* Make @claim the die's erase. */
void stnor_share_start(struct stnor_erase *erase, struct stnor_claim *claim)
{
	s64 left = claim->queued_at + STNOR_ALLOWANCE * claim->erase_ns - stnor_now();

	/* A suspend rules out the multi-word program, so writes gain if the erase ends soon. */
	if (claim->nor->params.start_multiword)
		left = min_t(s64, left, claim->erase_ns / 4);

	erase->claim = claim;
	erase->allowance[STNOR_READERS] = STNOR_BURST_NS;
	erase->allowance[STNOR_WRITERS] = max_t(s64, left, STNOR_BURST_NS);
	erase->reads_from = 0;
}

/* Some claim has to wait for the end of @erase, so writers get only a burst. */
void stnor_share_hurry(struct stnor_erase *erase)
{
	erase->allowance[STNOR_WRITERS] = min(erase->allowance[STNOR_WRITERS], STNOR_BURST_NS);
	erase->limit = min(erase->limit, erase->changed + STNOR_BURST_NS);
}

/* The time from which the current task may suspend the running @erase for @claim. */
u64 stnor_share_suspend_due(const struct stnor_erase *erase, const struct stnor_claim *claim)
{
	u64 lacking = STNOR_MIN_ALLOWANCE_NS -
		      min_t(u64, erase->allowance[STNOR_WRITERS], STNOR_MIN_ALLOWANCE_NS);
	u64 earliest = erase->changed + STNOR_MIN_SLICE_NS;

	if (stnor_is_urgent())
		return earliest;
	if (claim->access == STNOR_PROGRAM)
		return max(earliest, erase->changed + (lacking << STNOR_WRITERS_SHIFT));

	return max(earliest, erase->reads_from);
}

void stnor_share_suspended(struct stnor_arbiter *arb)
{
	struct stnor_erase *erase = &arb->erase;
	u64 now = stnor_now(), ran = now - erase->changed;
	u64 *allowance = erase->allowance;

	allowance[STNOR_READERS] = min(allowance[STNOR_READERS] + (ran >> STNOR_READERS_SHIFT),
				       STNOR_BURST_NS);
	allowance[STNOR_WRITERS] += ran >> STNOR_WRITERS_SHIFT;
	erase->changed = now;
	erase->limit = now;
	erase->overdrawn = false;
	erase->written = false;

	/* Its task must know when to resume. Woken at once, that could preempt the request. */
	if (erase->claim != &erase->left)
		hrtimer_start(&arb->notice, STNOR_MIN_SLICE_NS, HRTIMER_MODE_REL);
}

/* Let the present suspend last for as long as the allowance of @claim's kind. */
void stnor_share_extend(struct stnor_erase *erase, const struct stnor_claim *claim)
{
	erase->limit = max(erase->limit,
			   erase->changed + erase->allowance[claim->access == STNOR_PROGRAM]);
}

/* A request that came any sooner after Resume would have to wait out the erase's slice. */
u64 stnor_share_resume_due(const struct stnor_erase *erase)
{
	return min(erase->limit, max(erase->used + STNOR_MIN_SLICE_NS,
				     stnor_writes_expected_until(erase->claim)));
}

/* Readers pay for as much of a suspend as writers do not. */
void stnor_share_resumed(struct stnor_erase *erase)
{
	u64 now = stnor_now(), cost = now - erase->changed, *allowance = erase->allowance;
	u64 paid = erase->written ? min(allowance[STNOR_WRITERS], cost) : 0;

	allowance[STNOR_WRITERS] -= paid;
	allowance[STNOR_READERS] -= min(allowance[STNOR_READERS], cost - paid);
	erase->changed = now;
}

/*
 * Account for a claim that ends. Time spent writing adds to the credit, and time between writes
 * uses it up. So a writer that keeps the die busy half the time delays an erase, and occasional
 * writes do not.
 */
void stnor_share_note_end(const struct stnor_claim *claim)
{
	struct stnor_arbiter *arb = &claim->die->arbiter;
	struct stnor_erase *erase = &arb->erase;
	u64 now = stnor_now(), expires = arb->last_write + arb->write_credit;
	u64 left = expires - min(expires, claim->queued_at);

	if (claim->in_suspend)
		erase->used = now;
	if (erase->op && erase->op->is_suspended && now > erase->limit) {
		erase->overdrawn = true;
		erase->reads_from = now + min_t(u64, now - max(erase->limit, claim->queued_at),
						STNOR_MAX_SLICE_NS);
	}
	if (claim->access != STNOR_PROGRAM)
		return;

	erase->written = true;
	arb->last_writer = !left || arb->last_writer == claim->task ? claim->task : NULL;
	arb->write_credit = min_t(u64, left + now - claim->queued_at, STNOR_MAX_CREDIT_NS);
	arb->last_write = now;
}
