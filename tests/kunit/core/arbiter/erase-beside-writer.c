// SPDX-License-Identifier: GPL-2.0
/*
 * An erase and a writer on one die. The cases judge by counts and order.
 */
#include <linux/sizes.h>

#include "../../helpers/bus-hooks.h"

#define LEN	96

static void small_write_takes_one_suspend(struct kunit *test)
{
	struct board *b = board_get_timed(test, SIM_TIMING_TYPICAL);
	struct job *erase = job_start_erase(b, b->base, b->block);

	board_program(b, board_main_block(b, 1), SZ_512);
	KUNIT_EXPECT_FALSE(test, job_ended(erase));
	EXPECT_COUNT(b, ERASE_SUSPENDS, b->chips);
	KUNIT_EXPECT_EQ(test, job_wait(erase), 0);
}

static void erase_does_not_start_in_a_long_write(struct kunit *test)
{
	struct board *b = board_get_timed(test, SIM_TIMING_TYPICAL);
	struct job *write = job_start_write(b, board_main_block(b, 1), SZ_8K);

	KUNIT_EXPECT_EQ(test, board_erase(b, b->base, b->block), 0);
	KUNIT_EXPECT_TRUE(test, job_ended(write));
	KUNIT_EXPECT_EQ(test, job_wait(write), 0);
	EXPECT_COUNT(b, ERASE_SUSPENDS, 0);
}

/* Programs the same data over and over, until the first other job has ended. */
static int write_tirelessly(struct job *job)
{
	unsigned int left = 20000;
	int err = 0;

	while (!err && !atomic_read(&job->b->jobs_ended))
		err = left-- ? job_write(job) : -ETIME;

	return err;
}

/* The chip spoils an erase that is suspended too soon after a resume. */
static void erase_ends_under_a_tireless_writer(struct kunit *test)
{
	struct board *b = board_new(test);
	struct job *write, *erase;

	b->config.timing = 1;
	b->config.options = SIM_OPT_FRAGILE_ERASE;
	board_bind(b);

	/* The driver learns how quick this chip is. */
	KUNIT_ASSERT_EQ(test, board_erase(b, b->base, b->block), 0);
	board_preload(b, b->base, LEN);
	stnor_sim_set_timing(b->sim, 4);

	write = job_start(b, write_tirelessly, board_main_block(b, 1), board_data(b, SZ_1K), SZ_1K);
	erase = job_start(b, job_erase, b->base, NULL, b->block);
	KUNIT_EXPECT_EQ(test, job_wait(erase), 0);
	KUNIT_EXPECT_EQ(test, job_wait(write), 0);
	EXPECT_BLANK(b, b->base, LEN);
	KUNIT_EXPECT_GT(test, board_count(b, SIM_COUNT_ERASE_SUSPENDS), 1);
	EXPECT_COUNT(b, SHORT_SLICES, 0);
}

static void write_with_a_fault(struct tap *tap, u8 *bytes, size_t len)
{
	struct board *b = tap->b;

	tap->copied = NULL;
	stnor_sim_inject(b->sim, SIM_FAULT_BUFFER_ABORT, 0, 1);
	job_wake(tap->data);
}

static int write_when_woken(struct job *job)
{
	static const u8 zeros[LEN];

	wait_for_completion(job->data);

	return board_write(job->b, job->offset, zeros, LEN);
}

/* The chip might take the erasing task's next command for the rest of that write. */
static void write_that_loses_the_die_ends_the_blank_check(struct kunit *test)
{
	struct board *b = board_get(test);
	struct tap *tap = tap_insert(b);
	struct completion go;
	struct job *write;

	KUNIT_ASSERT_EQ(test, board_probe(b), 0);
	init_completion(&go);
	write = job_start(b, write_when_woken, board_main_block(b, 1), &go, 0);
	sched_set_fifo(write->task);
	tap->data = &go;
	tap->copied = write_with_a_fault;

	KUNIT_EXPECT_EQ(test, board_erase(b, b->base, b->block), 0);
	complete_all(&go);
	KUNIT_EXPECT_EQ(test, job_wait(write), 0);
	EXPECT_COUNT(b, FAULTS, 1);
	EXPECT_COUNT(b, BLOCK_ERASES, 2 * b->chips);
}

BOARD_SET(intel_buffers, fast_families_wanted(p) && param_is(p, M30LW128D | M58LR128G));
MIXED_SET(suspending, fast_families_wanted(p), param_is_sampled(p) && param_suspends(p));

static struct kunit_case share_cases[] = {
	BOARD_CASE(small_write_takes_one_suspend, suspending),
	BOARD_CASE(erase_does_not_start_in_a_long_write, fast_families),
	BOARD_CASE(erase_ends_under_a_tireless_writer, fast_families),
	BOARD_CASE(write_that_loses_the_die_ends_the_blank_check, intel_buffers),
	{}
};

static struct kunit_suite share_suite = {
	.name = "stnor-erase-beside-writer",
	.test_cases = share_cases,
};

kunit_test_suite(share_suite);
