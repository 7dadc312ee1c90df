// SPDX-License-Identifier: GPL-2.0
/*
 * The locks of a die, and the ways to sleep beside them.
 *
 * A claim holds &stnor_arbiter.lock, for one batch at most if others are waiting. It lets go while
 * it sleeps through its erase or program, which then stays behind as state of the die.
 *
 * A program claim also holds &stnor_arbiter.writer, which comes first. A task that cannot work
 * beside the sleeping writer's program waits for that mutex, and so lends the writer its priority.
 * Other claims that do more than read hold it while they wait for the lock.
 * The check of an erased block holds only this mutex, and so keeps out writers but not readers.
 */
#include "../internal.h"

static enum hrtimer_restart stnor_notify(struct hrtimer *timer)
{
	stnor_signal(&container_of(timer, struct stnor_arbiter, notice)->command);

	return HRTIMER_NORESTART;
}

void stnor_arbiter_init(struct stnor_arbiter *arb, atomic_t *pointers)
{
	rt_mutex_init(&arb->lock);
	rt_mutex_init(&arb->writer);
	init_waitqueue_head(&arb->changed.wait);
	init_waitqueue_head(&arb->command.wait);
	hrtimer_setup(&arb->notice, stnor_notify, CLOCK_MONOTONIC, HRTIMER_MODE_REL);
	INIT_LIST_HEAD(&arb->waiters);
	arb->pointers = pointers;
}

/* Take one of the two mutexes, and let its holder know that it should stop soon. */
void stnor_arbiter_lock(struct stnor_arbiter *arb, struct rt_mutex *mutex)
{
	atomic_inc(&arb->contenders);
	rt_mutex_lock(mutex);
	atomic_dec(&arb->contenders);
}

/* Quiesce a die without waiting, if it is wholly unused. The caller may have interrupts off. */
bool stnor_arbiter_try_quiesce(struct stnor_arbiter *arb)
{
	if (atomic_cmpxchg(&arb->users, 0, STNOR_QUIESCED + 1))
		return false;
	if (!arb->erase.claim)
		return true;

	stnor_arbiter_end_quiesce(arb);
	return false;
}

void stnor_arbiter_end_quiesce(struct stnor_arbiter *arb)
{
	atomic_sub_return(STNOR_QUIESCED + 1, &arb->users);
	stnor_signal(&arb->changed);
}

void stnor_signal(struct stnor_event *event)
{
	atomic_inc_return(&event->count);
	if (wq_has_sleeper(&event->wait))
		wake_up_all(&event->wait);
}

/*
 * Under PREEMPT_RT an ordinary task's timer would expire in a softirq, which a spinning task keeps
 * from running even if the sleeper has since inherited a high priority.
 */
static int stnor_schedule_until(u64 until)
{
	ktime_t expiry = ns_to_ktime(until);

	return schedule_hrtimeout(&expiry, HRTIMER_MODE_ABS_HARD);
}

/* Sleep in @state until the time @until, unless the count of @event has moved on from @seen. */
void stnor_await(struct stnor_event *event, int seen, unsigned int state, u64 until)
{
	DEFINE_WAIT(wait);

	prepare_to_wait(&event->wait, &wait, state);
	if (atomic_read(&event->count) == seen)
		stnor_schedule_until(until);
	finish_wait(&event->wait, &wait);
}

void stnor_sleep_until(u64 until)
{
	do {
		set_current_state(TASK_IDLE);
	} while (stnor_schedule_until(until));
}
