// SPDX-License-Identifier: GPL-2.0
/*
 * Tests tasks that are killed in a long erase, or while they wait for one.
 */
#include <linux/delay.h>
#include <linux/sched/signal.h>

#include "../helpers/operations.h"

#define LEN	64

static int killable_erase(struct job *job)
{
	allow_signal(SIGKILL);
	return job_erase(job);
}

static int killable_read(struct job *job)
{
	allow_signal(SIGKILL);
	return job_read(job);
}

static void expect_killed(struct job *job)
{
	send_sig(SIGKILL, job->task, 1);
	KUNIT_EXPECT_EQ(job->b->test, job_wait(job), -EINTR);
}

/* On two dies, a worker erases the upper one, and no signal reaches that. */
static void long_erase_stops_between_blocks(struct kunit *test)
{
	struct board *b = board_get_timed(test, SIM_TIMING_TYPICAL);
	u8 *last = board_preload(b, b->size - LEN, LEN);
	struct job *erase = job_start(b, killable_erase, b->block, NULL, b->size - b->block);

	board_await(b, SIM_COUNT_BLOCK_ERASES, 1);
	expect_killed(erase);
	KUNIT_EXPECT_TRUE(test, stnor_sim_in_read_mode(b->sim));
	EXPECT_READ(b, b->size - LEN, last, LEN);
}

static struct board *board_left_in_chip_erase(struct kunit *test)
{
	struct board *b = board_get_timed(test, SIM_TIMING_TYPICAL);
	struct job *erase;

	board_preload(b, b->size / 2, LEN);
	erase = job_start(b, killable_erase, 0, NULL, b->size);
	board_await(b, SIM_COUNT_CHIP_ERASES, 1);
	expect_killed(erase);
	KUNIT_EXPECT_FALSE(test, stnor_sim_ready(b->sim));

	return b;
}

static void expect_erased_and_usable(struct board *b)
{
	EXPECT_READ(b, b->size / 2, board_buffer(b, LEN, 0xff), LEN);
	stnor_sim_set_timing(b->sim, SIM_TIMING_INSTANT);
	trial_expect_usable(b);
}

static void expect_wait_can_be_killed(struct board *b)
{
	struct job *read = job_start(b, killable_read, 0, board_buffer(b, LEN, 0), LEN);

	msleep(20);
	expect_killed(read);
	KUNIT_EXPECT_FALSE(b->test, stnor_sim_ready(b->sim));
}

static void chip_erase_outlives_its_task(struct kunit *test)
{
	struct board *b = board_left_in_chip_erase(test);

	expect_wait_can_be_killed(b);
	expect_erased_and_usable(b);
}

static void sleep_does_not_wait_for_it(struct kunit *test)
{
	struct board *b = board_left_in_chip_erase(test);

	KUNIT_ASSERT_EQ(test, mtd_suspend(b->mtd), 0);
	mtd_resume(b->mtd);
	expect_wait_can_be_killed(b);
	expect_erased_and_usable(b);
}

static void unbind_waits_for_it(struct kunit *test)
{
	struct board *b = board_left_in_chip_erase(test);

	board_remove(b);
	KUNIT_EXPECT_TRUE(test, stnor_sim_in_read_mode(b->sim));
	EXPECT_BLANK(b, b->size / 2, LEN);
}

BOARD_SET(with_chip_erase, fast_families_wanted(p) && param_is(p, M29W128G | M29W320D));

static struct kunit_case killed_cases[] = {
	BOARD_CASE(long_erase_stops_between_blocks, fast_families),
	BOARD_CASE(chip_erase_outlives_its_task, with_chip_erase),
	BOARD_CASE(sleep_does_not_wait_for_it, with_chip_erase),
	BOARD_CASE(unbind_waits_for_it, with_chip_erase),
	{ }
};

static struct kunit_suite killed_suite = {
	.name = "stnor-killed-erase",
	.test_cases = killed_cases,
};

kunit_test_suite(killed_suite);
