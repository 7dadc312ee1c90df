/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Declarations shared by the arbiter's files. Callers hold &stnor_arbiter.lock.
 */
#ifndef STNOR_ARBITER_INTERNAL_H
#define STNOR_ARBITER_INTERNAL_H

#include <linux/hrtimer.h>

#include "../internal.h"

static inline bool is_rt_reader(const struct stnor_claim *claim)
{
	return stnor_is_reader(claim) && claim->prio < MAX_RT_PRIO;
}

/*
 * Whether the claim's task holds the PI mutex while it has the die. A quiesce does not, since
 * it can last through system sleep, and nor does a claim that has no task.
 */
static inline bool needs_pi_mutex(const struct stnor_claim *claim)
{
	return IS_ENABLED(CONFIG_RT_MUTEXES) && !stnor_is_reader(claim) &&
	       claim->access != STNOR_QUIESCE && claim->task;
}

/* Drop the lock and sleep, until woken or until the time @until. */
static inline void sleep_unlocked(struct stnor_arbiter *arb, unsigned int state, u64 until)
{
	ktime_t expiry = ns_to_ktime(until);

	set_current_state(state);
	spin_unlock_irq(&arb->lock);
	schedule_hrtimeout(until == STNOR_NEVER ? NULL : &expiry, HRTIMER_MODE_ABS);
	spin_lock_irq(&arb->lock);
}

/* rules.c */
bool stnor_rules_has_pointer(const struct stnor_arbiter *arb, u32 start, u32 end);
bool stnor_rules_wants_pause(const struct stnor_arbiter *arb, const struct stnor_claim *holder,
			     const struct stnor_claim *waiter);
bool stnor_rules_in_suspend(const struct stnor_arbiter *arb, const struct stnor_claim *claim);
bool stnor_rules_is_blocked(const struct stnor_arbiter *arb, const struct stnor_claim *claim);
bool stnor_rules_pause_blocks_waiter(const struct stnor_arbiter *arb);
enum stnor_move stnor_rules_next_move(const struct stnor_arbiter *arb,
				      const struct stnor_claim *claim);

/* share.c */
void stnor_share_note_write(struct stnor_arbiter *arb, const struct stnor_claim *claim);
void stnor_share_delay_erase(struct stnor_arbiter *arb, struct stnor_claim *erase);
u64 stnor_share_pause_due(const struct stnor_arbiter *arb, const struct stnor_claim *holder);
void stnor_share_begin_pause(struct stnor_claim *claim);
void stnor_share_yield(struct stnor_arbiter *arb, struct stnor_claim *erase);
void stnor_share_end_pause(struct stnor_claim *claim, u64 queued);

#endif /* STNOR_ARBITER_INTERNAL_H */
