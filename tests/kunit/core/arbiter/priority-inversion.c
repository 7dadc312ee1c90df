// SPDX-License-Identifier: GPL-2.0
/*
 * A real-time reader or writer, while a task of middle priority keeps the CPU from the
 * ordinary task that has the die. Both arrive at a chosen bus access of that task.
 */
#include <linux/delay.h>
#include <linux/sched.h>

#include "../../helpers/bus-hooks.h"

#define LEN		96

/* Well short of the second after which the scheduler throttles real-time tasks. */
#define SPIN_STEP_US	100
#define SPIN_STEPS	3000

/**
 * struct ambush - the two real-time tasks
 * @access: at which the ordinary task loses the CPU
 * @go: starts both
 * @urgent: the reader or writer
 * @spin: the other
 */
struct ambush {
	unsigned int access;
	struct completion go;
	struct job *urgent;
	struct job *spin;
};

static int spin(struct job *job)
{
	struct ambush *ambush = job->data;
	unsigned int step;

	wait_for_completion(&ambush->go);
	for (step = 0; step < SPIN_STEPS && !job_ended(ambush->urgent); step++) {
		udelay(SPIN_STEP_US);
		cond_resched();
	}

	return job_ended(ambush->urgent) ? 0 : -ETIME;
}

static void spring(struct tap *tap)
{
	struct ambush *ambush = tap->data;

	if (tap->accesses == ambush->access)
		job_wake(&ambush->go);
}

static struct job *start_urgent_write(struct board *b, u32 offset, struct completion *go)
{
	return job_start_urgent_write(b, offset, 1, go);
}

typedef struct job *start_urgent_fn(struct board *b, u32 offset, struct completion *go);

/* Returns whether @work made that many accesses. */
static bool ambush_at(struct tap *tap, unsigned int access, start_urgent_fn *start_urgent,
		      int (*work)(struct job *job), u32 offset, size_t len)
{
	struct ambush ambush = { .access = access };
	struct board *b = tap->b;
	struct job *job;
	bool sprung;

	init_completion(&ambush.go);
	ambush.urgent = start_urgent(b, board_main_block(b, 2), &ambush.go);
	ambush.spin = job_start(b, spin, 0, &ambush, 0);
	sched_set_fifo_low(ambush.spin->task);
	tap->accesses = 0;
	tap->data = &ambush;
	tap->after = spring;

	job = job_start(b, work, offset, work == job_write ? board_data(b, len) : NULL, len);
	KUNIT_EXPECT_EQ(b->test, job_wait(job), 0);
	tap->after = NULL;
	sprung = completion_done(&ambush.go);
	complete_all(&ambush.go);
	KUNIT_EXPECT_EQ(b->test, job_wait(ambush.urgent), 0);
	KUNIT_EXPECT_EQ_MSG(b->test, job_wait(ambush.spin), 0, "at access %u", access);

	return sprung;
}

static struct tap *tapped_board(struct kunit *test, unsigned int timing)
{
	struct board *b = board_get_timed(test, timing);
	struct tap *tap = tap_insert(b);

	if (!IS_ENABLED(CONFIG_RT_MUTEXES))
		kunit_skip(test, "needs priority inheritance");
	KUNIT_ASSERT_EQ(test, board_probe(b), 0);

	return tap;
}

static void ambush_an_erase(struct kunit *test, start_urgent_fn *start_urgent)
{
	struct tap *tap = tapped_board(test, 2);
	struct board *b = tap->b;
	unsigned int access = 1;

	while (ambush_at(tap, access, start_urgent, job_erase, b->base, b->block))
		access += access / 2 + 1;
	KUNIT_EXPECT_GT(test, access, 10);
	EXPECT_COUNT(b, SHORT_SLICES, 0);
}

static void urgent_read_gets_into_an_erase(struct kunit *test)
{
	ambush_an_erase(test, job_start_urgent_read);
}

static void urgent_write_gets_into_an_erase(struct kunit *test)
{
	ambush_an_erase(test, start_urgent_write);
}

static void ambush_a_write(struct kunit *test, start_urgent_fn *start_urgent)
{
	struct tap *tap = tapped_board(test, SIM_TIMING_TYPICAL);
	struct board *b = tap->b;
	unsigned int access = 1;
	u32 offset = b->base;

	for (; ambush_at(tap, access, start_urgent, job_write, offset, SZ_512); offset += SZ_512)
		access += access / 2 + 1;
	KUNIT_EXPECT_GT(test, access, 10);
}

static void urgent_read_gets_into_a_write(struct kunit *test)
{
	ambush_a_write(test, job_start_urgent_read);
}

static void urgent_write_gets_into_a_write(struct kunit *test)
{
	ambush_a_write(test, start_urgent_write);
}

#define ERASE_SUSPEND	0xb0

static void count_own_suspends(struct tap *tap)
{
	tap->events += !tap->reads && tap->written == ERASE_SUSPEND && current == tap->data;
}

/* Otherwise it would have to wait until the erasing task is scheduled, however low its priority. */
static void reader_suspends_the_erase_itself(struct kunit *test)
{
	struct tap *tap = tapped_board(test, SIM_TIMING_TYPICAL);
	struct board *b = tap->b;
	u8 *data = board_preload(b, b->base + b->block, LEN);
	struct job *erase = job_start_erase(b, b->base, b->block);

	tap->data = current;
	tap->after = count_own_suspends;
	EXPECT_READ(b, b->base + b->block, data, LEN);
	tap->after = NULL;
	KUNIT_EXPECT_EQ(test, tap->events, 1);
	KUNIT_EXPECT_EQ(test, job_wait(erase), 0);
}

static void count_if_unlocked(struct tap *tap)
{
#ifdef CONFIG_LOCKDEP
	tap->events += !current->lockdep_depth;
#endif
}

static void lockdep_knows_of_claims(struct kunit *test)
{
	struct tap *tap = tapped_board(test, SIM_TIMING_INSTANT);
	struct board *b = tap->b;
	u8 *data = board_preload(b, b->base, LEN);

	if (!IS_ENABLED(CONFIG_LOCKDEP))
		kunit_skip(test, "needs lockdep");

	tap->accesses = 0;
	tap->after = count_if_unlocked;
	EXPECT_READ(b, b->base, data, LEN);
	tap->after = NULL;
	KUNIT_EXPECT_GT(test, tap->accesses, 0);
	KUNIT_EXPECT_EQ(test, tap->events, 0);
}

static struct kunit_case priority_cases[] = {
	BOARD_CASE(urgent_read_gets_into_an_erase, fast_families),
	BOARD_CASE(urgent_read_gets_into_a_write, fast_families),
	BOARD_CASE(urgent_write_gets_into_an_erase, fast_families),
	BOARD_CASE(urgent_write_gets_into_a_write, fast_families),
	BOARD_CASE(reader_suspends_the_erase_itself, fast_families),
	BOARD_CASE(lockdep_knows_of_claims, fast_families),
	{}
};

static struct kunit_suite priority_suite = {
	.name = "stnor-priority-inversion",
	.test_cases = priority_cases,
};

kunit_test_suite(priority_suite);
