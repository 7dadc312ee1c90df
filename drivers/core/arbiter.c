// SPDX-License-Identifier: GPL-2.0
/*
 * The arbiter decides who may touch a die. It sends no bus cycle itself.
 *
 * Whoever starts a program or erase, the host, owns the controller until the
 * end. While it sleeps it is told of waiters who could work if it paused. It
 * then suspends the chip, admits those who have queued so far as guests, and
 * resumes when they have left. Later arrivals wait for the next pause, so that
 * no stream of guests can starve it.
 *
 * All waits are TASK_IDLE: signals must not cut an operation short, and minutes
 * behind a chip erase are not a hung task.
 */
#include <linux/hrtimer.h>
#include <linux/log2.h>
#include <linux/sched.h>

#include "arbiter.h"

/* @pointers is a zero for each of the @banks, which are a power of two. */
void stnor_arbiter_init(struct stnor_arbiter *arb, u32 bank_size, unsigned int banks,
			unsigned int *pointers)
{
	spin_lock_init(&arb->lock);
	INIT_LIST_HEAD(&arb->holders);
	INIT_LIST_HEAD(&arb->waiters);
	arb->bank_shift = order_base_2(bank_size);
	arb->bank_mask = banks - 1;
	arb->pointers = pointers;
}

static bool is_reader(const struct stnor_claim *claim)
{
	return claim->access == STNOR_READ || claim->access == STNOR_POINT;
}

static bool is_worker(const struct stnor_claim *claim)
{
	return claim->access == STNOR_PROGRAM || claim->access == STNOR_ERASE;
}

static bool overlap(const struct stnor_claim *a, const struct stnor_claim *b, unsigned int shift)
{
	return a->start >> shift <= (b->end - 1) >> shift &&
	       b->start >> shift <= (a->end - 1) >> shift;
}

/* Whether two claims can be at work at the same time. */
static bool coexist(const struct stnor_arbiter *arb, const struct stnor_claim *a,
		    const struct stnor_claim *b)
{
	if (!is_reader(a))
		swap(a, b);
	if (!is_reader(a))
		return false;

	return is_reader(b) || (is_worker(b) && !overlap(a, b, arb->bank_shift));
}

static bool meets_pointer(const struct stnor_arbiter *arb, const struct stnor_claim *claim)
{
	unsigned int shift = arb->bank_shift, bank;

	if (is_reader(claim) || claim->access == STNOR_QUIESCE)
		return false;

	for (bank = claim->start >> shift; bank <= (claim->end - 1) >> shift; bank++)
		if (arb->pointers[bank & arb->bank_mask])
			return true;

	return false;
}

/* Whether @guest could work while the operation of @host is paused. */
static bool may_visit(const struct stnor_arbiter *arb, const struct stnor_claim *host,
		      const struct stnor_claim *guest)
{
	if (meets_pointer(arb, guest))
		return false;

	switch (guest->access) {
	case STNOR_READ:
		return !overlap(host, guest, 0);
	case STNOR_QUERY:
		return host->access == STNOR_ERASE;
	case STNOR_PROGRAM:
		return host->access == STNOR_ERASE && !overlap(host, guest, 0) &&
		       !arb->reads_only && !arb->hold_writes;
	default:
		return false;
	}
}

static bool is_invited(const struct stnor_arbiter *arb, const struct stnor_claim *host,
		       const struct stnor_claim *guest)
{
	return guest->ticket < host->admits_before && may_visit(arb, host, guest);
}

static struct stnor_claim *find_host(struct stnor_arbiter *arb)
{
	struct stnor_claim *claim;

	list_for_each_entry(claim, &arb->holders, node)
		if (is_worker(claim))
			return claim;

	return NULL;
}

static bool may_grant(struct stnor_arbiter *arb, const struct stnor_claim *host,
		      const struct stnor_claim *claim)
{
	struct stnor_claim *other;

	if (meets_pointer(arb, claim))
		return false;

	list_for_each_entry(other, &arb->holders, node)
		if (!coexist(arb, other, claim) && !(other == host && is_invited(arb, host, claim)))
			return false;

	/* First come, first served, among those who are not stuck anyway. */
	list_for_each_entry(other, &arb->waiters, node) {
		if (other == claim)
			break;
		if (host ? !is_invited(arb, host, other) : meets_pointer(arb, other))
			continue;
		if (!coexist(arb, other, claim))
			return false;
	}

	return true;
}

static bool has_guests(struct stnor_arbiter *arb, const struct stnor_claim *host)
{
	struct stnor_claim *claim;

	list_for_each_entry(claim, &arb->holders, node)
		if (claim->guest)
			return true;

	list_for_each_entry(claim, &arb->waiters, node)
		if (is_invited(arb, host, claim))
			return true;

	return false;
}

/* Grant what can be granted, and tell the host where it stands. */
static void dispatch(struct stnor_arbiter *arb)
{
	struct stnor_claim *host = find_host(arb);
	struct stnor_claim *claim, *next;
	bool wanted = false;

	list_for_each_entry_safe(claim, next, &arb->waiters, node) {
		if (!may_grant(arb, host, claim)) {
			wanted |= host && may_visit(arb, host, claim);
			continue;
		}

		claim->guest = host && !coexist(arb, host, claim);
		claim->granted = true;
		list_move_tail(&claim->node, &arb->holders);
		if (claim->task != current || !in_task())
			wake_up_process(claim->task);
		if (!host && is_worker(claim))
			host = claim;
	}

	if (!host)
		return;

	WRITE_ONCE(host->wanted, wanted);
	if (host->admits_before ? !has_guests(arb, host) : wanted && host->listening)
		wake_up_process(host->task);
}

static void sleep_unlocked(struct stnor_arbiter *arb)
{
	__set_current_state(TASK_IDLE);
	spin_unlock_irq(&arb->lock);
	schedule();
	spin_lock_irq(&arb->lock);
}

/* Wait until @claim, whose private part is zero, is granted. */
void stnor_arbiter_get(struct stnor_arbiter *arb, struct stnor_claim *claim)
{
	claim->task = current;

	spin_lock_irq(&arb->lock);
	claim->ticket = arb->tickets++;
	list_add_tail(&claim->node, &arb->waiters);
	dispatch(arb);
	while (!claim->granted)
		sleep_unlocked(arb);
	spin_unlock_irq(&arb->lock);
}

/* For a caller with interrupts off: grant @claim only if nobody else wants the die. */
bool stnor_arbiter_try(struct stnor_arbiter *arb, struct stnor_claim *claim)
{
	if (!spin_trylock(&arb->lock))
		return false;

	claim->task = current;
	claim->granted = list_empty(&arb->holders) && list_empty(&arb->waiters) &&
			 !meets_pointer(arb, claim);
	if (claim->granted)
		list_add_tail(&claim->node, &arb->holders);
	spin_unlock(&arb->lock);

	return claim->granted;
}

void stnor_arbiter_put(struct stnor_arbiter *arb, struct stnor_claim *claim)
{
	unsigned long flags;

	spin_lock_irqsave(&arb->lock, flags);
	list_del(&claim->node);
	if (!is_reader(claim) && !claim->guest)
		arb->hold_writes = false;
	dispatch(arb);
	spin_unlock_irqrestore(&arb->lock, flags);
}

/* Let in those who wait now, and return when they have left. */
void stnor_arbiter_admit(struct stnor_arbiter *arb, struct stnor_claim *host)
{
	spin_lock_irq(&arb->lock);
	host->admits_before = arb->tickets;
	dispatch(arb);
	while (has_guests(arb, host))
		sleep_unlocked(arb);
	host->admits_before = 0;
	spin_unlock_irq(&arb->lock);
}

/* Sleep until the time @until, an interrupt or, with @listen, a would-be guest. */
void stnor_arbiter_doze(struct stnor_arbiter *arb, struct stnor_claim *claim, u64 until,
			bool listen)
{
	ktime_t expiry = ns_to_ktime(until);

	spin_lock_irq(&arb->lock);
	if (!claim->signalled && !(listen && claim->wanted)) {
		claim->dozing = true;
		claim->listening = listen;
		__set_current_state(TASK_IDLE);
		spin_unlock_irq(&arb->lock);
		schedule_hrtimeout(&expiry, HRTIMER_MODE_ABS);
		spin_lock_irq(&arb->lock);
		claim->dozing = false;
		claim->listening = false;
	}
	claim->signalled = false;
	spin_unlock_irq(&arb->lock);
}

/* Pass on an interrupt. Returns whether this die can have caused it. */
bool stnor_arbiter_signal(struct stnor_arbiter *arb)
{
	struct stnor_claim *claim;
	unsigned long flags;
	bool ours = false;

	spin_lock_irqsave(&arb->lock, flags);
	list_for_each_entry(claim, &arb->holders, node) {
		if (is_reader(claim))
			continue;
		ours = true;
		claim->signalled = true;
		if (claim->dozing)
			wake_up_process(claim->task);
	}
	spin_unlock_irqrestore(&arb->lock, flags);

	return ours;
}

/* Count one pointer more (under a claim) or less; only readers pass a pointer. */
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
