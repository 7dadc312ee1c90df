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

static void wake_the_writer(struct tap *tap, u8 *bytes, size_t len)
{
	tap->copied = NULL;
	job_wake(tap->data);
}

static void wake_the_writer_with_a_fault(struct tap *tap, u8 *bytes, size_t len)
{
	stnor_sim_inject(tap->b->sim, SIM_FAULT_BUFFER_ABORT, 0, 1);
	wake_the_writer(tap, bytes, len);
}

/* An erase's first copy is that of its blank check, and calls @wake. */
static void write_in_a_blank_check(struct board *b, size_t len,
				   void (*wake)(struct tap *tap, u8 *bytes, size_t len))
{
	struct tap *tap = tap_insert(b);
	struct completion go;
	struct job *write;

	KUNIT_ASSERT_EQ(b->test, board_probe(b), 0);
	board_preload(b, b->base, LEN);
	stnor_sim_clear_counts(b->sim);
	init_completion(&go);
	write = job_start_urgent_write(b, board_main_block(b, 1), len, &go);
	tap->data = &go;
	tap->copied = wake;

	KUNIT_EXPECT_EQ(b->test, board_erase(b, b->base, b->block), 0);
	KUNIT_EXPECT_TRUE(b->test, job_ended(write));
	complete_all(&go);
	KUNIT_EXPECT_EQ(b->test, job_wait(write), 0);
}

/* The chip might take the erasing task's next command for the rest of that write. */
static void write_that_loses_the_die_ends_the_blank_check(struct kunit *test)
{
	struct board *b = board_get(test);

	write_in_a_blank_check(b, LEN, wake_the_writer_with_a_fault);
	EXPECT_COUNT(b, FAULTS, 1);
	EXPECT_COUNT(b, BLOCK_ERASES, 2 * b->chips);
}

/* The chip is idle by then, and only a suspend rules that command out. */
static void write_in_a_blank_check_uses_the_enhanced_buffer(struct kunit *test)
{
	struct board *b = board_get(test);

	write_in_a_blank_check(b, SZ_512, wake_the_writer);
	EXPECT_COUNT(b, ENHANCED_PROGRAMS, 1);
	EXPECT_COUNT(b, BLOCK_ERASES, 1);
}

BOARD_SET(enhanced, fast_families_wanted(p) && param_is(p, M29W128G));
BOARD_SET(intel_buffers, fast_families_wanted(p) && param_is(p, M30LW128D | M58LR128G));
MIXED_SET(suspending, fast_families_wanted(p), param_is_sampled(p) && param_suspends(p));

static struct kunit_case share_cases[] = {
	BOARD_CASE(small_write_takes_one_suspend, suspending),
	BOARD_CASE(erase_does_not_start_in_a_long_write, fast_families),
	BOARD_CASE(write_that_loses_the_die_ends_the_blank_check, intel_buffers),
	BOARD_CASE(write_in_a_blank_check_uses_the_enhanced_buffer, enhanced),
	{}
};

static struct kunit_suite share_suite = {
	.name = "stnor-erase-beside-writer",
	.test_cases = share_cases,
};

kunit_test_suite(share_suite);
