// SPDX-License-Identifier: GPL-2.0
/*
 * Lets a claim's task sleep while its command runs. The sleep ends early on an interrupt from
 * the chip, or when the command should be suspended for a waiter.
 */
#include "internal.h"

bool stnor_arbiter_pause_is_due(struct stnor_arbiter *arb, struct stnor_claim *claim)
{
	u64 due;

	if (!stnor_arbiter_contended(arb) || stnor_is_atomic(claim->nor))
		return false;

	spin_lock_irq(&arb->lock);
	due = stnor_share_pause_due(arb, claim);
	spin_unlock_irq(&arb->lock);

	return due <= stnor_now();
}

/*
 * Sleep until the time @until at the latest. @pause_from is the earliest time at which the
 * command may be suspended, or %STNOR_NEVER.
 */
void stnor_arbiter_sleep(struct stnor_arbiter *arb, struct stnor_claim *claim, u64 until,
			 u64 pause_from)
{
	spin_lock_irq(&arb->lock);
	if (!claim->signalled) {
		u64 due = stnor_share_pause_due(arb, claim);

		claim->wake_at = min(until, max(due, pause_from));
		claim->wake_to_pause = claim->wake_at > pause_from;
		sleep_unlocked(arb, TASK_IDLE, claim->wake_at);
		claim->wake_at = 0;
		claim->wake_to_pause = false;
	}
	claim->signalled = false;
	spin_unlock_irq(&arb->lock);
}

/* Wake the task that waits for a command. Returns whether this die could have interrupted. */
bool stnor_arbiter_signal(struct stnor_arbiter *arb)
{
	struct stnor_claim *claim;
	unsigned long flags;
	bool ours;

	spin_lock_irqsave(&arb->lock, flags);
	ours = arb->paused;
	list_for_each_entry(claim, &arb->holders, node) {
		if (stnor_is_reader(claim))
			continue;
		ours = true;
		claim->signalled = true;
		if (claim->wake_at)
			wake_up_process(claim->task);
	}
	spin_unlock_irqrestore(&arb->lock, flags);

	return ours;
}
