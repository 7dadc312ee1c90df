// SPDX-License-Identifier: GPL-2.0
/*
 * Waits for a command to end, and suspends it when the arbiter has other claims to serve.
 *
 * A buffer program takes 80 to 440 us. Spinning wastes the CPU, and a timer that fires after
 * the end leaves the chip idle. So the task first sleeps until just before the expected end,
 * and then polls. The length of this initial sleep is adjusted after each command, to follow
 * both the chip and the scheduler. A command that is still running after a short spin is polled
 * between sleeps.
 */
#include <linux/delay.h>
#include <linux/export.h>
#include <linux/hrtimer.h>
#include <linux/nmi.h>
#include <linux/random.h>
#include <linux/sched.h>

#include "internal.h"

/* An erase may never complete if it is suspended sooner than this after each resume. */
#define STNOR_MIN_SLICE_NS	(500 * NSEC_PER_USEC)

/* The shortest sleep between polls. */
#define STNOR_MIN_SLEEP_NS	(20 * NSEC_PER_USEC)

/* How long to spin before sleeping, and how many polls to make between chances to reschedule. */
#define STNOR_MAX_SPIN_NS	(100 * NSEC_PER_USEC)
#define STNOR_SPIN_POLLS	8

/* A writer that may be in lockstep with another sleeps once in this many chances. */
#define STNOR_SLEEP_ODDS	8

/* A command gets an initial sleep if its typical time is in this range. */
#define STNOR_MIN_TIMED_NS	(50 * NSEC_PER_USEC)
#define STNOR_MAX_TIMED_NS	(5 * NSEC_PER_MSEC)

/* Long enough for a task to return from a request that it has finished. */
#define STNOR_WAKER_RETURN_US	50

/* The usual limit of a sleep between polls, and the sleep if an interrupt will end it early. */
#define STNOR_MAX_POLL_NS	(4 * NSEC_PER_MSEC)
#define STNOR_IRQ_POLL_NS	(100 * NSEC_PER_MSEC)

/**
 * struct stnor_timing - the progress of one wait, in nanoseconds
 * @typical: the command's typical time
 * @start: when the command began, advanced by the time for which it was suspended
 * @sleep: the length of the initial sleep, counted from @start
 * @awake: when the initial sleep ended
 * @now: when the clock was last read
 * @slice_end: the command is not suspended before this time
 * @spun: the initial sleep ended before the command did
 * @resumed: the waiter has not slept since it resumed the operation
 * @learn: this wait was undisturbed, so it may be used to adjust the initial sleep
 */
struct stnor_timing {
	u64 typical;
	u64 start;
	u32 sleep;
	u64 awake;
	u64 now;
	u64 slice_end;
	bool spun;
	bool resumed;
	bool learn;
};

/*
 * A time-out is twice the maximum plus this many milliseconds. A worn chip exceeds its datasheet,
 * so each is at least what the stock drivers allow in all their tries. The shortest still covers
 * two ticks of any clock.
 */
static const u32 stnor_margins_ms[STNOR_STEPS] = {
	[STNOR_STEP_WORD] = 100,
	[STNOR_STEP_BUFFER] = 100,
	[STNOR_STEP_PAGE] = 100,
	[STNOR_STEP_STREAM] = 100,
	[STNOR_STEP_ERASE] = 80000,
	[STNOR_STEP_CHIP_ERASE] = 80000,
	[STNOR_STEP_SUSPEND] = 20,
	[STNOR_STEP_LOCK] = 2000,
	[STNOR_STEP_UNLOCK] = 20,
};

/* The number of waits in progress that have an initial sleep, on all devices. */
static atomic_t stnor_sleepers;

/* A busy wait of any length. */
void stnor_spin_us(unsigned int us)
{
	mdelay(us / USEC_PER_MSEC);
	udelay(us % USEC_PER_MSEC);
}
EXPORT_SYMBOL_GPL(stnor_spin_us);

void stnor_delay(struct stnor *nor, unsigned int us)
{
	if (stnor_is_atomic(nor))
		stnor_spin_us(us);
	else
		fsleep(us);
}
EXPORT_SYMBOL_GPL(stnor_delay);

/*
 * The last task that is served during a suspend wakes the eraser, which may preempt it.
 * The eraser therefore sleeps briefly before it does long work on the CPU.
 */
void stnor_let_waker_return(struct stnor *nor)
{
	stnor_delay(nor, STNOR_WAKER_RETURN_US);
}

/*
 * Suspend the command, let other claims be served, and resume it. Returns -EBUSY if the command
 * is still running, or else its result.
 */
static int stnor_pause(struct stnor_op *op, struct stnor_timing *timing)
{
	struct stnor_claim *claim = op->claim;
	struct stnor *nor = claim->nor;
	u64 ran = timing->now - timing->start;
	int ret;

	timing->learn = false;
	WRITE_ONCE(claim->die->paused_addr, op->addr);
	ret = nor->cmdset->suspend(op);
	if (ret == -ETIMEDOUT) {
		op->suspendable = false;
		return -EBUSY;
	}
	if (ret != STNOR_PAUSED)
		return ret;

	stnor_count(nor, STNOR_SUSPENDS);
	claim->suspended = true;
	ret = stnor_arbiter_pause(&claim->die->arbiter, claim);
	if (ret)
		return ret;

	/* The chip may be in any mode, or keep error bits that would be blamed on this command. */
	if (READ_ONCE(claim->die->lost))
		return stnor_lose(claim, "another request failed in its suspend");

	ret = nor->cmdset->resume(op);
	if (ret)
		return ret;

	/*
	 * Count only the time before Suspend was sent. The task can be kept off the CPU at any
	 * point after that, while the chip makes no progress.
	 */
	timing->now = stnor_now();
	timing->start = timing->now - ran;
	timing->slice_end = timing->now + STNOR_MIN_SLICE_NS;
	timing->resumed = true;

	return -EBUSY;
}

/* Suspending a program that is nearly over would not shorten anyone's wait. */
static bool stnor_worth_pausing(const struct stnor_op *op, const struct stnor_timing *timing)
{
	return op->suspendable && (op->step == STNOR_STEP_ERASE ||
				   timing->now + STNOR_MIN_TIMED_NS <
				   timing->start + timing->sleep);
}

static void stnor_sleep(struct stnor_op *op, const struct stnor_timing *timing, u64 until)
{
	struct stnor_claim *claim = op->claim;

	stnor_arbiter_sleep(&claim->die->arbiter, claim, until,
			    stnor_worth_pausing(op, timing) ? timing->slice_end : STNOR_NEVER);
}

/* From the end of such a command until the next, a power cut would leave the chip unlocked. */
static bool stnor_clears_locks(const struct stnor_op *op)
{
	return op->step == STNOR_STEP_UNLOCK && op->claim->die->clearing;
}

/* How long to sleep between polls: a small part of the time spent so far. */
static u64 stnor_poll_interval(const struct stnor_op *op, const struct stnor_timing *timing)
{
	u64 step = max((timing->now - timing->start) >> 6, timing->typical >> 9);

	if (stnor_clears_locks(op))
		return max_t(u64, (timing->now - timing->start) >> 13, STNOR_MIN_SLEEP_NS);
	if (op->claim->nor->irq && timing->typical > STNOR_MAX_TIMED_NS)
		return STNOR_IRQ_POLL_NS;

	return clamp_t(u64, step, STNOR_MIN_SLEEP_NS, max_t(u64, STNOR_MAX_POLL_NS, step >> 2));
}

static int stnor_spin(struct stnor_op *op)
{
	unsigned int polls = STNOR_SPIN_POLLS;
	int ret;

	/* Only time tells a program from a refusal, and on a slow bus a few polls outlast it. */
	if (op->claim->nor->cmdset->polls_data && !op->claim->accepted)
		polls = 1;

	do {
		ret = op->poll(op);
	} while (ret == -EBUSY && --polls);

	if (ret == -EBUSY)
		cond_resched();

	return ret;
}

/* Whether the initial sleep ended late, and another writer could have been using the CPU. */
static bool stnor_shares_cpu(const struct stnor_timing *timing)
{
	return timing->sleep && atomic_read(&stnor_sleepers) > 1 &&
	       timing->awake > timing->start + timing->sleep + STNOR_MIN_SLEEP_NS / 2;
}

/* Suspend, sleep or spin once, as appropriate. Returns the same values as stnor_pause(). */
static int stnor_pass_time(struct stnor_op *op, struct stnor_timing *timing)
{
	u64 sleep_end = timing->start + timing->sleep;
	bool may_sleep;

	if (stnor_worth_pausing(op, timing) && timing->now >= timing->slice_end &&
	    stnor_arbiter_pause_is_due(&op->claim->die->arbiter, op->claim))
		return stnor_pause(op, timing);

	/* Without high-resolution timers a sleep lasts for a whole tick. */
	may_sleep = max(timing->typical, timing->now - timing->start) >= hrtimer_resolution;
	if (stnor_clears_locks(op))
		may_sleep = hrtimer_resolution < STNOR_MIN_SLEEP_NS;

	if (may_sleep && timing->now + STNOR_MIN_SLEEP_NS / 2 < sleep_end) {
		stnor_sleep(op, timing, sleep_end);
		timing->awake = stnor_now();
		return -EBUSY;
	}

	/*
	 * Two writers on one CPU can fall into lockstep, each spinning past the end of the
	 * other's command. One sleep separates them. If both slept every time they would stay
	 * in lockstep, so the sleep is taken at random.
	 */
	if (may_sleep && stnor_shares_cpu(timing) && !(get_random_u8() % STNOR_SLEEP_ODDS)) {
		timing->learn = false;
	} else {
		timing->spun = true;
		if (!may_sleep || timing->now - timing->awake < STNOR_MAX_SPIN_NS)
			return stnor_spin(op);
	}

	stnor_sleep(op, timing, timing->now + stnor_poll_interval(op, timing));
	timing->resumed = false;
	return -EBUSY;
}

/*
 * Returns the initial sleep for the next command. Sleeping too long costs throughput, and
 * spinning only CPU time, so the sleep is shortened in large steps.
 */
static u32 stnor_next_sleep(const struct stnor_timing *timing)
{
	u32 margin = timing->typical >> 7;
	u32 spin = min(timing->now - timing->awake, timing->typical);

	if (!timing->spun)
		return timing->sleep - timing->sleep / 8;

	/* Without an initial sleep, the spin lasted for the whole command. */
	if (timing->awake == timing->start)
		return spin - spin / 8;

	return max_t(s32, timing->sleep + ((s32)spin - (s32)margin) / 2, 0);
}

/* In a panic the clock may have stopped, so time is measured by adding up the delays. */
static noinline int stnor_wait_counted(struct stnor_op *op, u64 timeout)
{
	struct stnor *nor = op->claim->nor;
	u64 waited_us = 0;
	u32 step;
	int ret;

	for (;;) {
		op->elapsed_ns = waited_us * NSEC_PER_USEC;
		op->overdue = op->elapsed_ns > timeout || !nor->atomic.budget_us;
		ret = op->poll(op);
		if (ret != -EBUSY || op->overdue)
			return ret;

		step = clamp_t(u64, waited_us >> 4, 1, USEC_PER_MSEC);
		udelay(step);
		touch_nmi_watchdog();
		waited_us += step;
		nor->atomic.budget_us -= min_t(u64, step, nor->atomic.budget_us);
	}
}

static int stnor_wait_timed(struct stnor_op *op, const struct stnor_time *time, u64 timeout)
{
	struct stnor_claim *claim = op->claim;
	u32 *sleep = &claim->die->sleep_ns[op->step];
	struct stnor_timing timing = {
		.typical = (u64)time->typical_us * NSEC_PER_USEC,
		.start = stnor_now(),
		.sleep = *sleep,
	};
	int ret;

	timing.now = timing.start;
	timing.awake = timing.start;
	timing.learn = timing.typical >= STNOR_MIN_TIMED_NS && timing.typical <= STNOR_MAX_TIMED_NS;
	if (op->step == STNOR_STEP_ERASE)
		timing.slice_end = timing.now + STNOR_MIN_SLICE_NS;
	if (timing.sleep)
		atomic_inc(&stnor_sleepers);

	for (;;) {
		op->elapsed_ns = timing.now - timing.start;
		op->overdue = op->elapsed_ns > timeout;
		ret = op->poll(op);
		if (ret != -EBUSY || op->overdue)
			break;

		ret = stnor_pass_time(op, &timing);
		if (ret != -EBUSY)
			break;
		timing.now = stnor_now();
	}

	if (!ret)
		stnor_note_time(claim->nor, op->step, timing.start);
	if (timing.sleep)
		atomic_dec(&stnor_sleepers);
	if (op->step == STNOR_STEP_ERASE) {
		claim->ran_ns = timing.now - timing.start;
		/* The blank check comes next. */
		if (timing.resumed)
			stnor_let_waker_return(claim->nor);
	}
	if (timing.learn && !ret)
		*sleep = stnor_next_sleep(&timing);

	return ret;
}

/**
 * stnor_wait() - wait for a command that has just been given
 * @op: the command
 *
 * The chip is polled once more after the deadline, so a task that was kept off
 * the CPU does not time out on a chip that has finished.
 *
 * Return: the result of @op->poll, or -ETIMEDOUT; or -ERESTART for an erase that
 * stays suspended, as in stnor_arbiter_pause().
 */
int stnor_wait(struct stnor_op *op)
{
	struct stnor_claim *claim = op->claim;
	const struct stnor_time *time = &claim->nor->params.times[op->step];
	u64 timeout = 2ULL * time->max_us * NSEC_PER_USEC +
		      (u64)stnor_margins_ms[op->step] * NSEC_PER_MSEC;
	int ret;

	if (unlikely(stnor_is_atomic(claim->nor)))
		ret = stnor_wait_counted(op, timeout);
	else
		ret = stnor_wait_timed(op, time, timeout);

	return ret == -EBUSY ? stnor_fail(claim, -ETIMEDOUT, "the chip stays busy") : ret;
}
EXPORT_SYMBOL_GPL(stnor_wait);
