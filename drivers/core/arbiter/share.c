// SPDX-License-Identifier: GPL-2.0
/*
 * How an erase shares its die's time with readers and writers.
 *
 * File systems erase in the background, so a write is usually the one that somebody
 * is waiting for. An erase therefore has an allowance of time for which it makes
 * way while writes keep coming: first by not starting, and then by staying
 * suspended. Once that is spent it has to earn more by running, so it always ends.
 *
 * Readers get as much time as the erase, at most.
 */
#include "internal.h"

/* The allowance, in times the erase's own length. With what it earns, the erase takes under 9. */
#define STNOR_ALLOWANCE		7

/* An erase earns a quarter of the time for which it runs. */
#define STNOR_EARN_SHIFT	2

/* A pause for writers is worth a few buffers at least. */
#define STNOR_MIN_ALLOWANCE_NS	(2 * NSEC_PER_MSEC)

/* This much is left even to an erase that is in a hurry: 2 KiB on the slowest part. */
#define STNOR_SMALL_WRITE_NS	(32 * NSEC_PER_MSEC)

/* Waiting for a write that does not come wastes at most 1/64 of an erase, or this credit. */
#define STNOR_IDLE_SHIFT	6
#define STNOR_MAX_CREDIT_NS	(8 * NSEC_PER_MSEC)
#define STNOR_MIN_LOOK_NS	(100 * NSEC_PER_USEC)

#define STNOR_MAX_SLICE_NS	(10 * NSEC_PER_MSEC)

/*
 * Time spent writing is a credit, and time between writes uses it up. So a writer that
 * keeps the die busy half the time holds an erase back, and a trickle does not.
 */
void stnor_share_note_write(struct stnor_arbiter *arb, const struct stnor_claim *claim)
{
	struct stnor_writes *writes = &arb->writes;
	u64 now = stnor_now(), expires = writes->end + writes->credit;
	u64 left = expires > claim->asked ? expires - claim->asked : 0;

	writes->task = !left || writes->task == claim->task ? claim->task : NULL;
	writes->credit = min_t(u64, left + now - claim->asked, STNOR_MAX_CREDIT_NS);
	writes->end = now;
}

static bool has_writer(const struct stnor_arbiter *arb)
{
	const struct stnor_claim *claim;

	list_for_each_entry(claim, &arb->holders, node)
		if (claim->access == STNOR_PROGRAM)
			return true;

	list_for_each_entry(claim, &arb->waiters, node)
		if (claim->access == STNOR_PROGRAM && !stnor_rules_is_stuck(arb, claim))
			return true;

	return false;
}

/* When to look again whether the writes have stopped. A time in the past says that they have. */
static u64 writes_go_on_until(const struct stnor_arbiter *arb, const struct stnor_claim *erase,
			      u64 start, u64 now)
{
	u64 longest = erase->erase_ns >> STNOR_IDLE_SHIFT;

	if (has_writer(arb))
		return now + max_t(u64, min(now - start, longest), STNOR_MIN_LOOK_NS);

	/* A task that erases and writes in turn has nobody to wait for. */
	if (arb->writes.task == erase->task)
		return 0;

	return arb->writes.end + min(arb->writes.credit, longest);
}

/* Sleep while writes keep coming and the allowance lasts. */
void stnor_share_make_way(struct stnor_arbiter *arb, struct stnor_claim *erase)
{
	u64 start = stnor_now(), now = start, until;
	u64 limit = start + erase->share.allowance;

	for (;;) {
		if (arb->paused == erase && stnor_rules_pause_is_in_the_way(arb))
			limit = min_t(u64, limit, start + STNOR_SMALL_WRITE_NS);
		until = min(limit, writes_go_on_until(arb, erase, start, now));
		if (until <= now)
			break;

		sleep_unlocked(arb, TASK_IDLE, until);
		now = stnor_now();
	}

	erase->share.allowance = limit > now ? limit - now : 0;
}

/* Before an erase joins the queue. */
void stnor_share_hold_back(struct stnor_arbiter *arb, struct stnor_claim *erase)
{
	struct stnor_share *share = &erase->share;

	share->allowance = STNOR_ALLOWANCE * erase->erase_ns;
	stnor_share_make_way(arb, erase);

	/* A suspend has no page program, so a long write gains if the erase is soon over. */
	if (stnor_has_pages(erase->nor))
		share->allowance = min(share->allowance, erase->erase_ns / 4);
	share->allowance = max_t(u64, share->allowance, STNOR_SMALL_WRITE_NS);
}

static u64 writes_from(const struct stnor_share *share)
{
	if (share->allowance >= STNOR_MIN_ALLOWANCE_NS)
		return 0;

	return share->resumed + ((STNOR_MIN_ALLOWANCE_NS - share->allowance) << STNOR_EARN_SHIFT);
}

/* When @holder should pause for those who wait now, or %STNOR_NEVER. */
u64 stnor_share_pause_due(const struct stnor_arbiter *arb, const struct stnor_claim *holder)
{
	const struct stnor_claim *waiter;
	u64 due = STNOR_NEVER;

	list_for_each_entry(waiter, &arb->waiters, node) {
		if (!stnor_rules_wants_pause(arb, holder, waiter))
			continue;
		if (is_urgent(waiter))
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

/* Readers now wait for as long as @claim has waited for them, since it was @queued. */
void stnor_share_end_pause(struct stnor_claim *claim, u64 queued)
{
	struct stnor_share *share = &claim->share;

	share->reads_from = share->resumed +
			    min_t(u64, share->resumed - queued, STNOR_MAX_SLICE_NS);
}
