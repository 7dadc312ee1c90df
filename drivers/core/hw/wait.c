// SPDX-License-Identifier: GPL-2.0
/*
 * Waits for a command to end, by polling and by the optional interrupt from the chip's ready pin.
 *
 * A buffer program takes 80 to 440 us. Spinning wastes the CPU, and a timer that fires after
 * the end leaves the chip idle. So the task first sleeps until just before the expected end,
 * and then polls. The length of this initial sleep is adjusted after each command, to follow
 * both the chip and the scheduler. A command that is still running after a short spin is polled
 * between sleeps.
 */
#include <linux/hrtimer.h>
#include <linux/interrupt.h>
#include <linux/irq.h>
#include <linux/nmi.h>
#include <linux/random.h>

#include "../internal.h"
#include "../trace.h"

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

/* The usual limit of a sleep between polls, and the sleep if an interrupt will end it early. */
#define STNOR_MAX_POLL_NS	(4 * NSEC_PER_MSEC)
#define STNOR_IRQ_POLL_NS	(100 * NSEC_PER_MSEC)

/* The progress of one wait, in nanoseconds. */
struct stnor_timing {
	u64 typical;	/* the command's typical time */
	u32 sleep;	/* the length of the initial sleep, counted from &stnor_op.start */
	u64 awake;	/* when the initial sleep ended */
	u64 now;	/* when the clock was last read */
	int seen;	/* the count of the die's events before the last poll */
	bool lend;	/* other claims may use the die while the task sleeps */
	bool spun;	/* the initial sleep ended before the command did */
	bool learn;	/* this wait may be used to adjust the initial sleep */
};

/*
 * A time-out is twice the maximum plus this many milliseconds. A worn chip exceeds its datasheet,
 * so each is at least what the stock drivers allow in all their tries. The shortest still covers
 * two ticks of any clock.
 */
static const u32 stnor_margins_ms[STNOR_OP_TYPES] = {
	[STNOR_OP_WORD] = 100,
	[STNOR_OP_BUFFER] = 100,
	[STNOR_OP_MULTIWORD] = 100,
	[STNOR_OP_FACTORY] = 100,
	[STNOR_OP_ERASE] = 80000,
	[STNOR_OP_CHIP_ERASE] = 80000,
	[STNOR_OP_SUSPEND] = 20,
	[STNOR_OP_LOCK] = 2000,
	[STNOR_OP_UNLOCK] = 20,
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
	if (stnor_device_is_atomic(nor) || us <= STNOR_MIN_SLEEP_NS / NSEC_PER_USEC / 2)
		stnor_spin_us(us);
	else
		stnor_sleep_until(stnor_now() + (u64)us * NSEC_PER_USEC);
}
EXPORT_SYMBOL_GPL(stnor_delay);

/* Returns the same as stnor_lend_die(). */
static int stnor_sleep(struct stnor_op *op, const struct stnor_timing *timing, u64 until)
{
	if (timing->lend)
		return stnor_lend_die(op, timing->seen, until);

	stnor_await(&op->claim->die->arbiter.command, timing->seen, TASK_IDLE, until);
	return 0;
}

/* From the end of such a command until the next, a power cut would leave the chip unlocked. */
static bool stnor_clears_locks(const struct stnor_op *op)
{
	return op->type == STNOR_OP_UNLOCK && op->claim->die->clearing;
}

/* How long to sleep between polls: a small part of the time spent so far. */
static u64 stnor_poll_interval(const struct stnor_op *op, const struct stnor_timing *timing)
{
	u64 elapsed = timing->now - op->start;
	u64 step = max(elapsed >> 6, min(elapsed, timing->typical >> 9));

	if (stnor_clears_locks(op))
		return max_t(u64, elapsed >> 13, STNOR_MIN_SLEEP_NS);
	if (op->claim->nor->irq && timing->typical > STNOR_MAX_TIMED_NS &&
	    elapsed > STNOR_MAX_SPIN_NS)
		return STNOR_IRQ_POLL_NS;

	return clamp_t(u64, step, STNOR_MIN_SLEEP_NS, max_t(u64, STNOR_MAX_POLL_NS, step >> 2));
}

static void stnor_spin(struct stnor_op *op)
{
	unsigned int polls = STNOR_SPIN_POLLS;

	/* Only time tells a program from a refusal, and on a slow bus a few polls outlast it. */
	if (op->claim->nor->cmdset->polls_data && !op->claim->accepted)
		polls = 1;

	do {
		op->result = op->poll(op);
	} while (op->result == -EBUSY && --polls);

	if (op->result == -EBUSY)
		cond_resched();
}

/* Whether the initial sleep ended late, and another writer could have been using the CPU. */
static bool stnor_shares_cpu(const struct stnor_op *op, const struct stnor_timing *timing)
{
	return timing->sleep && atomic_read(&stnor_sleepers) > 1 &&
	       timing->awake > op->start + timing->sleep + STNOR_MIN_SLEEP_NS / 2;
}

/* Sleep or spin once, as appropriate. Returns the same as stnor_sleep(). */
static int stnor_pass_time(struct stnor_op *op, struct stnor_timing *timing)
{
	u64 sleep_end = op->start + timing->sleep;
	bool may_sleep;

	/* An erasing task that spun could be preempted with the die locked. */
	if (op == op->claim->die->arbiter.erase.op)
		return stnor_sleep(op, timing, timing->now + stnor_poll_interval(op, timing));

	/* Without high-resolution timers a sleep lasts for a whole tick. */
	may_sleep = max(timing->typical, timing->now - op->start) >= hrtimer_resolution;
	if (stnor_clears_locks(op))
		may_sleep = hrtimer_resolution < STNOR_MIN_SLEEP_NS;

	if (may_sleep && timing->now + STNOR_MIN_SLEEP_NS / 2 < sleep_end) {
		stnor_sleep(op, timing, sleep_end);
		timing->awake = stnor_now();
		return 0;
	}

	/*
	 * Two writers on one CPU can fall into lockstep, each spinning past the end of the
	 * other's command. One sleep separates them. If both slept every time they would stay
	 * in lockstep, so the sleep is taken at random.
	 */
	if (may_sleep && stnor_shares_cpu(op, timing) && !(get_random_u8() % STNOR_SLEEP_ODDS)) {
		timing->learn = false;
	} else {
		timing->spun = true;
		if (!may_sleep || timing->now - timing->awake < STNOR_MAX_SPIN_NS) {
			stnor_spin(op);
			return 0;
		}
	}

	return stnor_sleep(op, timing, timing->now + stnor_poll_interval(op, timing));
}

/*
 * Returns the initial sleep for the next command. Sleeping too long costs throughput, and
 * spinning only CPU time, so the sleep is shortened in large steps.
 */
static u32 stnor_next_sleep(const struct stnor_op *op, const struct stnor_timing *timing)
{
	u32 margin = timing->typical >> 7;
	u32 spin = min(timing->now - timing->awake, timing->typical);

	if (!timing->spun)
		return timing->sleep - timing->sleep / 8;

	/* Without an initial sleep, the spin lasted for the whole command. */
	if (timing->awake == op->start)
		return spin - spin / 8;

	return max_t(s32, timing->sleep + ((s32)spin - (s32)margin) / 2, 0);
}

/* In a panic the clock may have stopped, so time is measured by adding up the delays. */
static noinline int stnor_wait_counted(struct stnor_op *op)
{
	u64 *budget_us = &op->claim->nor->atomic.budget_us;
	u64 us = 0;
	u32 step;

	for (op->start = 0; stnor_poll(op, *budget_us ? us * NSEC_PER_USEC : S64_MAX) == -EBUSY;
	     us += step) {
		step = clamp_t(u64, us >> 4, 1, USEC_PER_MSEC);
		udelay(step);
		touch_nmi_watchdog();
		*budget_us -= min_t(u64, step, *budget_us);
	}

	return op->result;
}

/*
 * How long an erase that has just ended took, however late its task is. With an interrupt, polls
 * are so far apart that the last one to find the chip busy says too little.
 */
u64 stnor_erase_ns(const struct stnor_op *op)
{
	return min(op->elapsed_ns, op->busy_ns + (op->claim->nor->irq ? STNOR_IRQ_POLL_NS : 0));
}

/* Except for an erase this reads the clock again, which would slow down word programs. */
static noinline void stnor_measure(const struct stnor_op *op)
{
	u64 ns = op->type == STNOR_OP_ERASE ? stnor_erase_ns(op) : stnor_now() - op->start;
	struct stnor *nor = op->claim->nor;

	trace_stnor_command(nor, stnor_op_names[op->type], op->addr, ns, op->result);
	if (!op->result && READ_ONCE(nor->health.timing))
		stnor_note_time(nor, op->type, ns);
}

static bool stnor_is_measured(const struct stnor *nor)
{
	return trace_stnor_command_enabled() ||
	       (IS_ENABLED(CONFIG_DEBUG_FS) && READ_ONCE(nor->health.timing));
}

static int stnor_wait_timed(struct stnor_op *op, const struct stnor_time *time, bool lend)
{
	struct stnor_die *die = op->claim->die;
	struct stnor_timing timing = {
		.typical = (u64)time->typical_us * NSEC_PER_USEC,
		.sleep = die->sleep_ns[op->type] - die->sleep_ns[op->type] / 256 * op->lacks,
		.now = stnor_now(),
		.lend = lend,
	};
	int err = 0;

	op->start = timing.now;
	timing.awake = timing.now;
	timing.learn = timing.typical >= STNOR_MIN_TIMED_NS && timing.typical <= STNOR_MAX_TIMED_NS;
	if (timing.sleep)
		atomic_inc(&stnor_sleepers);

	for (;; timing.now = stnor_now()) {
		timing.seen = atomic_read(&die->arbiter.command.count);
		if (stnor_poll(op, timing.now) != -EBUSY)
			break;

		err = stnor_pass_time(op, &timing);
		if (err || op->result != -EBUSY)
			break;
	}

	if (timing.sleep)
		atomic_dec(&stnor_sleepers);
	if (unlikely(stnor_is_measured(op->claim->nor)))
		stnor_measure(op);
	if (err || op->result)
		return err ?: op->result;

	if (timing.learn && !op->lacks && !op->claim->suspended)
		die->sleep_ns[op->type] = stnor_next_sleep(op, &timing);

	return 0;
}

/*
 * Like stnor_wait(). If @lend, other claims may use the die meanwhile, and the result can also be
 * that of stnor_lend_die().
 */
int stnor_wait_lending(struct stnor_op *op, bool lend)
{
	const struct stnor_time *time = &op->claim->nor->params.times[op->type];

	op->timeout_ns = 2ULL * time->max_us * NSEC_PER_USEC +
			 (u64)stnor_margins_ms[op->type] * NSEC_PER_MSEC;
	if (unlikely(stnor_device_is_atomic(op->claim->nor)))
		return stnor_wait_counted(op);

	return stnor_wait_timed(op, time, lend);
}

/* Wait for a command that has just been given. Returns the result of its poll, or -ETIMEDOUT. */
int stnor_wait(struct stnor_op *op)
{
	return stnor_wait_lending(op, false);
}
EXPORT_SYMBOL_GPL(stnor_wait);

/*
 * Only wakes the waiting task, which then polls. The line may be shared, and the status may be read
 * only with the die locked.
 */
static irqreturn_t stnor_interrupt(int irq, void *data)
{
	struct stnor *nor = data;
	struct stnor_die *die;
	bool ours = false;

	stnor_for_each_die(nor, die) {
		ours |= atomic_read(&die->arbiter.users);
		stnor_signal(&die->arbiter.command);
	}
	if (ours)
		stnor_count(nor, STNOR_INTERRUPTS);

	return IRQ_RETVAL(ours);
}

/*
 * CONFIG_DEBUG_SHIRQ makes test calls to shared handlers, and warns if the interrupt is a
 * nested threaded one. Such an interrupt is therefore not shared.
 */
static unsigned long stnor_irq_flags(int irq)
{
	if (IS_ENABLED(CONFIG_DEBUG_SHIRQ) && irq_check_status_bit(irq, IRQ_NESTED_THREAD))
		return 0;

	return IRQF_SHARED;
}

int stnor_init_irq(struct stnor *nor)
{
	int err, irq = -ENXIO;

	if (nor->params.flags & STNOR_READY_IRQ)
		irq = platform_get_irq_optional(to_platform_device(nor->dev), 0);
	if (irq == -ENXIO)
		return 0;

	/* A GPIO expander delivers its interrupts from a thread. */
	err = irq < 0 ? irq : devm_request_any_context_irq(nor->dev, irq, stnor_interrupt,
							   stnor_irq_flags(irq), dev_name(nor->dev),
							   nor);
	if (err < 0)
		return dev_err_probe(nor->dev, err, "cannot get the interrupt\n");

	nor->irq = irq;
	return 0;
}
