// SPDX-License-Identifier: GPL-2.0
/*
 * The one loop that waits for a controller.
 *
 * A buffer program takes 80 to 440 us. Spinning wastes the CPU, and a timer that
 * fires after the end wastes the chip. So the waiter naps until just before the end
 * and then polls. The nap follows what the chip, and the scheduler, did last time.
 * Anything that outlasts the spin is polled between sleeps.
 */
#include <linux/delay.h>
#include <linux/export.h>
#include <linux/hrtimer.h>
#include <linux/nmi.h>
#include <linux/random.h>
#include <linux/sched.h>

#include "internal.h"

/* A time-out is twice the maximum plus this, which covers two ticks of any clock. */
#define STNOR_MARGIN_NS		(20 * NSEC_PER_MSEC)

/* An erase that is suspended sooner than this after a resume may never end well. */
#define STNOR_MIN_SLICE_NS	(500 * NSEC_PER_USEC)

#define STNOR_MIN_SLEEP_NS	(20 * NSEC_PER_USEC)
#define STNOR_MAX_SPIN_NS	(100 * NSEC_PER_USEC)
#define STNOR_SPIN_POLLS	8
#define STNOR_SLEEP_ODDS	8

/* Between these, a typical time is worth a nap. */
#define STNOR_MIN_NAP_NS	(50 * NSEC_PER_USEC)
#define STNOR_MAX_NAP_NS	(5 * NSEC_PER_MSEC)

/* Long enough for a task to return from a request that it has finished. */
#define STNOR_WAKER_RETURN_US	50

#define STNOR_MAX_STEP_NS	(4 * NSEC_PER_MSEC)
#define STNOR_IRQ_STEP_NS	(100 * NSEC_PER_MSEC)

/**
 * struct stnor_watch - the progress of one wait, in nanoseconds
 * @typical: the datasheet's time
 * @start: when the operation began, moved on by each suspension
 * @nap: how long after @start to begin polling in earnest
 * @awake: when the nap ended
 * @now: when the clock was last read
 * @slice_end: the operation is not suspended before this
 * @spun: the nap ended before the operation did
 * @resumed: the waiter has not slept since it resumed the operation
 * @learn: nothing has disturbed the measurement
 */
struct stnor_watch {
	u64 typical;
	u64 start;
	u32 nap;
	u64 awake;
	u64 now;
	u64 slice_end;
	bool spun;
	bool resumed;
	bool learn;
};

/* How many programs that are worth a nap are being waited for, on all devices. */
static atomic_t stnor_nappers;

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

/* Returns -EBUSY if the operation goes on, or else its result. */
static int stnor_pause(struct stnor_op *op, struct stnor_watch *watch)
{
	struct stnor_claim *claim = op->claim;
	struct stnor *nor = claim->nor;
	u64 paused_at;
	int ret;

	watch->learn = false;
	WRITE_ONCE(claim->die->paused_addr, op->addr);
	ret = nor->cmdset->suspend(op);
	if (ret == -ETIMEDOUT) {
		op->suspendable = false;
		return -EBUSY;
	}
	if (ret != STNOR_PAUSED)
		return ret;

	stnor_count(nor, STNOR_SUSPENDS);
	paused_at = stnor_now();
	ret = stnor_arbiter_pause(&claim->die->arbiter, claim) ?: nor->cmdset->resume(op);
	if (ret)
		return ret;

	watch->now = stnor_now();
	watch->start += watch->now - paused_at;
	watch->slice_end = watch->now + STNOR_MIN_SLICE_NS;
	watch->resumed = true;

	return -EBUSY;
}

/* Suspending a program that is nearly over would not shorten anyone's wait. */
static bool stnor_worth_pausing(const struct stnor_op *op, const struct stnor_watch *watch)
{
	return op->suspendable && (op->step == STNOR_STEP_ERASE ||
				   watch->now + STNOR_MIN_NAP_NS < watch->start + watch->nap);
}

static void stnor_sleep(struct stnor_op *op, const struct stnor_watch *watch, u64 until)
{
	struct stnor_claim *claim = op->claim;

	stnor_arbiter_sleep(&claim->die->arbiter, claim, until,
			    stnor_worth_pausing(op, watch) ? watch->slice_end : STNOR_NEVER);
}

/* How long to sleep between polls: a small part of the time spent so far. */
static u64 stnor_step(const struct stnor_op *op, const struct stnor_watch *watch)
{
	u64 step = max((watch->now - watch->start) >> 6, watch->typical >> 9);

	if (op->claim->nor->irq && watch->typical > STNOR_MAX_NAP_NS)
		return STNOR_IRQ_STEP_NS;

	return clamp_t(u64, step, STNOR_MIN_SLEEP_NS, max_t(u64, STNOR_MAX_STEP_NS, step >> 2));
}

static int stnor_spin(struct stnor_op *op)
{
	unsigned int polls = STNOR_SPIN_POLLS;
	int ret;

	do {
		ret = op->poll(op);
	} while (ret == -EBUSY && --polls);

	if (ret == -EBUSY)
		cond_resched();

	return ret;
}

/* Whether the nap ended late, with another writer about that can have been the cause. */
static bool stnor_shares_cpu(const struct stnor_watch *watch)
{
	return watch->nap && atomic_read(&stnor_nappers) > 1 &&
	       watch->awake > watch->start + watch->nap + STNOR_MIN_SLEEP_NS / 2;
}

/* Pass some time in the way that suits the moment. Returns as stnor_pause(). */
static int stnor_pass_time(struct stnor_op *op, struct stnor_watch *watch)
{
	u64 nap_end = watch->start + watch->nap;
	bool may_sleep;

	if (stnor_worth_pausing(op, watch) && watch->now >= watch->slice_end &&
	    stnor_arbiter_pause_is_due(&op->claim->die->arbiter, op->claim))
		return stnor_pause(op, watch);

	/* Without high-resolution timers a sleep lasts for a whole tick. */
	may_sleep = max(watch->typical, watch->now - watch->start) >= hrtimer_resolution;

	if (may_sleep && watch->now + STNOR_MIN_SLEEP_NS / 2 < nap_end) {
		stnor_sleep(op, watch, nap_end);
		watch->awake = stnor_now();
		return -EBUSY;
	}

	/*
	 * Two writers on one CPU, each spinning past the end of the other's
	 * command, would stay in step for ever. One sleep sets them apart. If
	 * both slept every time they would stay in step too, so it is left to chance.
	 */
	if (may_sleep && stnor_shares_cpu(watch) && !(get_random_u8() % STNOR_SLEEP_ODDS)) {
		watch->learn = false;
	} else {
		watch->spun = true;
		if (!may_sleep || watch->now - watch->awake < STNOR_MAX_SPIN_NS)
			return stnor_spin(op);
	}

	stnor_sleep(op, watch, watch->now + stnor_step(op, watch));
	watch->resumed = false;
	return -EBUSY;
}

/* Oversleeping costs speed and spinning only CPU time, so shorten boldly. */
static u32 stnor_next_nap(const struct stnor_watch *watch)
{
	u32 margin = watch->typical >> 7;
	u32 spin = min(watch->now - watch->awake, watch->typical);

	if (!watch->spun)
		return watch->nap - watch->nap / 8;

	/* With no nap taken, the spin is the whole of the operation. */
	if (watch->awake == watch->start)
		return spin - spin / 8;

	return max_t(s32, watch->nap + ((s32)spin - (s32)margin) / 2, 0);
}

/* In a panic the clock may stand still, so the time is the sum of the delays. */
static noinline int stnor_wait_counted(struct stnor_op *op, u64 timeout)
{
	struct stnor *nor = op->claim->nor;
	u64 waited_us = 0;
	u32 step;
	int ret;

	for (;;) {
		op->overdue = waited_us * NSEC_PER_USEC > timeout || !nor->atomic.patience_us;
		ret = op->poll(op);
		if (ret != -EBUSY || op->overdue)
			return ret;

		step = clamp_t(u64, waited_us >> 4, 1, USEC_PER_MSEC);
		udelay(step);
		touch_nmi_watchdog();
		waited_us += step;
		nor->atomic.patience_us -= min_t(u64, step, nor->atomic.patience_us);
	}
}

static int stnor_wait_timed(struct stnor_op *op, const struct stnor_time *time, u64 timeout)
{
	struct stnor_claim *claim = op->claim;
	u32 *nap = &claim->die->nap_ns[op->step];
	struct stnor_watch watch = {
		.typical = (u64)time->typical_us * NSEC_PER_USEC,
		.start = stnor_now(),
		.nap = *nap,
	};
	int ret;

	watch.now = watch.start;
	watch.awake = watch.start;
	watch.learn = watch.typical >= STNOR_MIN_NAP_NS && watch.typical <= STNOR_MAX_NAP_NS;
	if (op->step == STNOR_STEP_ERASE)
		watch.slice_end = watch.now + STNOR_MIN_SLICE_NS;
	if (watch.nap)
		atomic_inc(&stnor_nappers);

	for (;;) {
		op->overdue = watch.now - watch.start > timeout;
		ret = op->poll(op);
		if (ret != -EBUSY || op->overdue)
			break;

		ret = stnor_pass_time(op, &watch);
		if (ret != -EBUSY)
			break;
		watch.now = stnor_now();
	}

	if (!ret)
		stnor_note_time(claim->nor, op->step, watch.start);
	if (watch.nap)
		atomic_dec(&stnor_nappers);
	if (op->step == STNOR_STEP_ERASE) {
		claim->ran_ns = watch.now - watch.start;
		/* The blank check comes next. */
		if (watch.resumed)
			stnor_let_waker_return(claim->nor);
	}
	if (watch.learn && !ret)
		*nap = stnor_next_nap(&watch);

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
	u64 timeout = 2ULL * time->max_us * NSEC_PER_USEC + STNOR_MARGIN_NS;
	int ret;

	if (unlikely(stnor_is_atomic(claim->nor)))
		ret = stnor_wait_counted(op, timeout);
	else
		ret = stnor_wait_timed(op, time, timeout);

	return ret == -EBUSY ? stnor_fail(claim, -ETIMEDOUT, "the chip stays busy") : ret;
}
EXPORT_SYMBOL_GPL(stnor_wait);
