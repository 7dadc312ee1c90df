// SPDX-License-Identifier: GPL-2.0
/*
 * The policy by which an erase shares its die's time with readers and writers.
 *
 * File systems erase in the background, whereas a task is usually waiting for each write. An
 * erase therefore has an allowance of time for which it yields while writes keep coming: first
 * by not starting, and later by staying suspended. Once the allowance is spent, the erase earns
 * more only by running, so it always finishes.
 *
 * After a pause the erase runs for as long as it had to queue, up to a limit, before it pauses
 * for readers again. Real-time readers are exempt.
 */
#include "internal.h"

/*
 * The initial allowance, as a multiple of the erase's expected duration. With the allowance
 * that it earns, an erase takes less than 9 times that duration.
 */
#define STNOR_ALLOWANCE		7

/* A quarter of the time for which an erase runs is added to its allowance. */
#define STNOR_EARN_SHIFT	2

/* The least allowance for which an erase pauses for writers: enough for a few buffers. */
#define STNOR_MIN_ALLOWANCE_NS	(2 * NSEC_PER_MSEC)

/*
 * The allowance of an erase that should finish soon is cut, but not below this. It is enough to
 * write 2 KiB on the slowest part.
 */
#define STNOR_SMALL_WRITE_NS	(32 * NSEC_PER_MSEC)

/*
 * An erase waits for an expected write for at most 1/64 of its own duration, and for at most
 * %STNOR_MAX_CREDIT_NS. While a writer is active, the erase sleeps for at least
 * %STNOR_MIN_RECHECK_NS between checks.
 */
#define STNOR_IDLE_SHIFT	6
#define STNOR_MAX_CREDIT_NS	(8 * NSEC_PER_MSEC)
#define STNOR_MIN_RECHECK_NS	(100 * NSEC_PER_USEC)

/* The longest that an erase runs after a pause before it pauses for readers again. */
#define STNOR_MAX_SLICE_NS	(10 * NSEC_PER_MSEC)

/*
 * Account for a write that has ended. Time spent writing adds to the credit, and time between
 * writes uses it up. So a writer that keeps the die busy half the time delays an erase, and
 * occasional writes do not.
 */
void stnor_share_note_write(struct stnor_arbiter *arb, const struct stnor_claim *claim)
{
	struct stnor_writes *writes = &arb->writes;
	u64 now = stnor_now(), expires = writes->end + writes->credit;
	u64 left = expires > claim->queued_at ? expires - claim->queued_at : 0;

	writes->task = !left || writes->task == claim->task ? claim->task : NULL;
	writes->credit = min_t(u64, left + now - claim->queued_at, STNOR_MAX_CREDIT_NS);
	writes->end = now;
}

static bool has_writer(const struct stnor_arbiter *arb)
{
	const struct stnor_claim *claim;

	list_for_each_entry(claim, &arb->holders, node)
		if (claim->access == STNOR_PROGRAM)
			return true;

	list_for_each_entry(claim, &arb->waiters, node)
		if (claim->access == STNOR_PROGRAM && !stnor_rules_is_blocked(arb, claim))
			return true;

	return false;
}

/* Returns when to check again whether the writes have stopped, or a past time if they have. */
static u64 writes_expected_until(const struct stnor_arbiter *arb, const struct stnor_claim *erase,
				 u64 start, u64 now)
{
	u64 longest = erase->erase_ns >> STNOR_IDLE_SHIFT;

	if (has_writer(arb))
		return now + max_t(u64, min(now - start, longest), STNOR_MIN_RECHECK_NS);

	/* If the erasing task made the writes itself, no more can come while it waits. */
	if (arb->writes.task == erase->task)
		return 0;

	return arb->writes.end + min(arb->writes.credit, longest);
}

/* Sleep while writes keep coming and the allowance lasts. */
void stnor_share_yield(struct stnor_arbiter *arb, struct stnor_claim *erase)
{
	u64 start = stnor_now(), now = start, until;
	u64 limit = start + erase->share.allowance;

	for (;;) {
		if (arb->paused == erase && stnor_rules_pause_blocks_waiter(arb))
			limit = min_t(u64, limit, start + STNOR_SMALL_WRITE_NS);
		until = min(limit, writes_expected_until(arb, erase, start, now));
		if (until <= now)
			break;

		sleep_unlocked(arb, TASK_IDLE, until);
		now = stnor_now();
	}

	erase->share.allowance = limit > now ? limit - now : 0;
}

/* Called before an erase joins the queue: set its allowance, and yield to current writers. */
void stnor_share_delay_erase(struct stnor_arbiter *arb, struct stnor_claim *erase)
{
	struct stnor_share *share = &erase->share;

	share->allowance = STNOR_ALLOWANCE * erase->erase_ns;
	stnor_share_yield(arb, erase);

	/*
	 * The aligned multi-word program cannot be used during a suspend, so a long write is
	 * faster if the erase finishes soon.
	 */
	if (erase->nor->params.start_page)
		share->allowance = min(share->allowance, erase->erase_ns / 4);
	share->allowance = max_t(u64, share->allowance, STNOR_SMALL_WRITE_NS);
}

/* The time from which an erase has earned enough allowance to pause for writers. */
static u64 writes_from(const struct stnor_share *share)
{
	if (share->allowance >= STNOR_MIN_ALLOWANCE_NS)
		return 0;

	return share->resumed + ((STNOR_MIN_ALLOWANCE_NS - share->allowance) << STNOR_EARN_SHIFT);
}

/* Returns when @holder should pause for the current waiters, or %STNOR_NEVER. */
u64 stnor_share_pause_due(const struct stnor_arbiter *arb, const struct stnor_claim *holder)
{
	const struct stnor_claim *waiter;
	u64 due = STNOR_NEVER;

	list_for_each_entry(waiter, &arb->waiters, node) {
		if (!stnor_rules_wants_pause(arb, holder, waiter))
			continue;
		if (is_rt_reader(waiter))
			return 0;
		due = min(due, waiter->access == STNOR_PROGRAM ? writes_from(&holder->share) :
								 holder->share.reads_from);
	}

	return due;
}

void stnor_share_begin_pause(struct stnor_claim *claim)
{
	struct stnor_share *share = &claim->share;

	if (claim->access != STNOR_ERASE)
		return;

	share->allowance += (stnor_now() - share->resumed) >> STNOR_EARN_SHIFT;
	share->takes_writes = share->allowance >= STNOR_MIN_ALLOWANCE_NS;
}

/* Make readers wait for as long as @claim has just waited, since the time @queued. */
void stnor_share_end_pause(struct stnor_claim *claim, u64 queued)
{
	struct stnor_share *share = &claim->share;

	share->reads_from = share->resumed +
			    min_t(u64, share->resumed - queued, STNOR_MAX_SLICE_NS);
}
