// SPDX-License-Identifier: GPL-2.0
/*
 * Tests how concurrent requests share a die. The chips take their typical times, so an erase
 * lasts far longer than the requests served during it. The cases check counts and order, not
 * times.
 */
#include <linux/delay.h>

#include "../../helpers/fixture.h"

#define LEN	96

static struct board *timed_board(struct kunit *test)
{
	return board_get_timed(test, SIM_TIMING_TYPICAL);
}

static struct job *start_erase(struct board *b)
{
	board_preload(b, b->base, LEN);

	return job_start_erase(b, b->base, b->block);
}

static void finish_erase(struct board *b, struct job *erase)
{
	KUNIT_EXPECT_FALSE(b->test, job_ended(erase));
	KUNIT_EXPECT_EQ(b->test, job_wait(erase), 0);
	EXPECT_BLANK(b, b->base, LEN);
	EXPECT_COUNT(b, BLOCK_ERASES, b->chips);
	EXPECT_COUNT(b, SHORT_SLICES, 0);
}

static void read_and_write_suspend_an_erase(struct kunit *test)
{
	struct board *b = timed_board(test);
	u32 other = board_main_block(b, 1);
	u8 *data = board_preload(b, other, LEN);
	struct job *erase = start_erase(b);

	EXPECT_READ(b, other, data, LEN);
	EXPECT_COUNT(b, ERASE_SUSPENDS, b->chips);
	KUNIT_EXPECT_EQ(test, board_driver_count(b, "suspends"), 1);

	msleep(20);
	data = board_program(b, other + SZ_1K + 1, LEN);
	KUNIT_EXPECT_GE(test, board_count(b, SIM_COUNT_ERASE_SUSPENDS), 2 * b->chips);

	msleep(20);
	EXPECT_READ(b, other + SZ_1K + 1, data, LEN);
	finish_erase(b, erase);
}

static void burst_of_reads_shares_its_suspends(struct kunit *test)
{
	struct board *b = timed_board(test);
	u32 other = board_main_block(b, 1);
	u8 *data = board_preload(b, other, LEN);
	struct job *erase = start_erase(b);
	unsigned int reads = 200;

	while (reads--)
		EXPECT_READ(b, other, data, LEN);
	KUNIT_EXPECT_LE(test, board_driver_count(b, "suspends"), 20);
	finish_erase(b, erase);
}

static void lock_query_does_not_wait_for_an_erase(struct kunit *test)
{
	struct board *b = timed_board(test);
	bool can_lock = param_can_lock(b->param);
	struct job *erase;

	if (can_lock)
		KUNIT_ASSERT_EQ(test, mtd_lock(b->mtd, board_main_block(b, 2), b->block), 0);
	erase = start_erase(b);

	KUNIT_EXPECT_EQ(test, mtd_is_locked(b->mtd, board_main_block(b, 1), b->block), 0);
	KUNIT_EXPECT_EQ(test, mtd_is_locked(b->mtd, board_main_block(b, 2), b->block), can_lock);
	if (can_lock)
		KUNIT_EXPECT_EQ(test, board_write(b, board_main_block(b, 2), "x", 1), -EROFS);
	finish_erase(b, erase);
}

static void lock_change_waits_for_an_erase(struct kunit *test)
{
	struct board *b = timed_board(test);
	struct job *erase = start_erase(b);
	struct job *lock = job_start(b, job_lock, b->base, NULL, 2 * b->block);

	msleep(100);
	KUNIT_EXPECT_FALSE(test, job_ended(lock));
	finish_erase(b, erase);
	KUNIT_EXPECT_EQ(test, job_wait(lock), 0);
	EXPECT_LOCKS(b, b->base, "LL.");
}

static void otp_waits_for_an_erase(struct kunit *test)
{
	struct board *b = timed_board(test);
	struct job *erase = start_erase(b);
	u8 *data = board_data(b, 8), found[8];
	size_t retlen;

	KUNIT_EXPECT_EQ(test, mtd_write_user_prot_reg(b->mtd, 0, 8, &retlen, data), 0);
	EXPECT_BLANK(b, b->base, LEN);
	EXPECT_COUNT(b, ERASE_SUSPENDS, 0);
	KUNIT_EXPECT_EQ(test, job_wait(erase), 0);
	KUNIT_EXPECT_EQ(test, mtd_read_user_prot_reg(b->mtd, 0, 8, &retlen, found), 0);
	KUNIT_EXPECT_MEMEQ(test, found, data, 8);
}

static void read_running_into_the_erasing_block(struct kunit *test)
{
	struct board *b = timed_board(test);
	u32 erasing = board_main_block(b, 1);
	u8 *expected = board_preload(b, erasing - LEN, 2 * LEN);
	struct job *erase = job_start_erase(b, erasing, b->block);

	memset(expected + LEN, 0xff, LEN);
	EXPECT_READ(b, erasing - LEN, expected, 2 * LEN);
	KUNIT_EXPECT_EQ(test, job_wait(erase), 0);
}

static void write_to_the_erasing_block_comes_after(struct kunit *test)
{
	struct board *b = timed_board(test);
	struct job *erase = start_erase(b);
	u8 *data = board_program(b, b->base + b->block - LEN, 2 * LEN);

	KUNIT_EXPECT_EQ(test, job_wait(erase), 0);
	EXPECT_READ(b, b->base + b->block - LEN, data, 2 * LEN);
}

/* One who must wait for the erase does not hold up one who need not. */
static void read_overtakes_those_who_wait(struct kunit *test)
{
	struct board *b = timed_board(test);
	u32 other = board_main_block(b, 2);
	u8 *data = board_preload(b, other, LEN);
	struct job *first = start_erase(b);
	struct job *second = job_start(b, job_erase, board_main_block(b, 1), NULL, b->block);
	struct job *read = job_start(b, job_read, b->base, board_buffer(b, LEN, 0), LEN);

	msleep(20);
	EXPECT_READ(b, other, data, LEN);
	KUNIT_EXPECT_EQ(test, atomic_read(&b->jobs_ended), 0);

	KUNIT_EXPECT_EQ(test, job_wait(first), 0);
	KUNIT_EXPECT_EQ(test, job_wait(second), 0);
	KUNIT_EXPECT_EQ(test, job_wait(read), 0);
	KUNIT_EXPECT_NULL(test, memchr_inv(read->data, 0xff, LEN));
	KUNIT_EXPECT_LT(test, first->place, second->place);
	KUNIT_EXPECT_LT(test, read->place, second->place);
}

/* The chip spoils an erase that is suspended too soon after a resume. */
static void erase_ends_under_a_tireless_reader(struct kunit *test)
{
	struct board *b = board_new(test);
	u32 other = board_main_block(b, 1);
	unsigned int reads = 0;
	struct job *erase;
	u8 *data;

	b->config.timing = 1;
	b->config.options = SIM_OPT_FRAGILE_ERASE;
	board_bind(b);
	data = board_preload(b, other, LEN);

	erase = start_erase(b);
	while (!job_ended(erase) && reads++ < 100000) {
		EXPECT_READ(b, other, data, LEN);
		cond_resched();
	}

	KUNIT_EXPECT_TRUE(test, job_ended(erase));
	KUNIT_EXPECT_EQ(test, job_wait(erase), 0);
	KUNIT_EXPECT_GT(test, board_count(b, SIM_COUNT_ERASE_SUSPENDS), 1);
	EXPECT_COUNT(b, SHORT_SLICES, 0);
}

/* An Intel-style chip keeps the write's error bits until the erase is over. */
static void failed_write_does_not_fail_the_erase(struct kunit *test)
{
	struct board *b = timed_board(test);
	u32 other = board_main_block(b, 1);
	struct job *erase = start_erase(b);

	stnor_sim_inject(b->sim, SIM_FAULT_PROGRAM, 0, 1);
	board_program(b, other, LEN);
	EXPECT_COUNT(b, FAULTS, 1);
	board_program(b, other + SZ_1K, LEN);
	KUNIT_EXPECT_EQ(test, job_wait(erase), 0);
	EXPECT_BLANK(b, b->base, LEN);
}

static size_t long_write(const struct board *b)
{
	if (board_is(b, AMD_SISTER))
		return SZ_16K * b->chips;

	return board_is(b, M29W128G) ? SZ_16K : SZ_2K;
}

static void read_gets_into_a_long_write(struct kunit *test)
{
	struct board *b = timed_board(test);
	size_t len = long_write(b);
	u32 other = board_main_block(b, 1);
	u8 *data = board_preload(b, other, LEN);
	struct job *write = job_start_write(b, b->base, len);

	EXPECT_READ(b, other, data, LEN);
	EXPECT_READ(b, b->base, write->data, 1);
	KUNIT_EXPECT_FALSE(test, job_ended(write));
	KUNIT_EXPECT_EQ(test, job_wait(write), 0);
	EXPECT_ARRAY(b, b->base, write->data, len);
}

/*
 * An M29W128G's pages cannot be suspended, and its ordinary buffer is seldom worth it.
 * So this one has only that buffer, and is slow.
 */
static struct board *buffered_board(struct kunit *test)
{
	struct board *b = board_new(test);

	b->config.timing = (board_is(b, M29W128G) ? 5 : 1) * SIM_TIMING_TYPICAL;
	b->config.options = SIM_OPT_NO_ENHANCED;
	board_bind(b);

	return b;
}

static void read_suspends_a_long_program(struct kunit *test)
{
	struct board *b = buffered_board(test);
	size_t len = 16 * b->mtd->writebufsize;
	u32 other = board_main_block(b, 1);
	u8 *data = board_preload(b, other, LEN);
	struct job *write = job_start_write(b, b->base, len);

	while (!job_ended(write)) {
		unsigned long us = 20 + board_random(b, 400);

		EXPECT_READ(b, other, data, 8);
		/* With any slack, the reader would wake whenever the writer does. */
		usleep_range(us, us + 1);
	}

	KUNIT_EXPECT_EQ(test, job_wait(write), 0);
	EXPECT_ARRAY(b, b->base, write->data, len);
	KUNIT_EXPECT_EQ(test, board_count(b, SIM_COUNT_PROGRAM_SUSPENDS) > 0, b->param->fast);
}

static void two_writers_take_turns(struct kunit *test)
{
	struct board *b = timed_board(test);
	size_t len = long_write(b);
	struct job *write = job_start_write(b, b->base, len);

	board_program(b, board_main_block(b, 1), 4);
	KUNIT_EXPECT_FALSE(test, job_ended(write));
	KUNIT_EXPECT_EQ(test, job_wait(write), 0);
	EXPECT_ARRAY(b, b->base, write->data, len);
}

/* Chip Erase cannot be suspended. */
static void read_waits_for_a_chip_erase(struct kunit *test)
{
	struct board *b = timed_board(test);
	u8 *blank = board_buffer(b, LEN, 0xff);
	struct job *erase;

	board_preload(b, b->size - LEN, LEN);
	erase = job_start_erase(b, 0, b->size);
	stnor_sim_set_timing(b->sim, SIM_TIMING_INSTANT);

	EXPECT_READ(b, b->size - LEN, blank, LEN);
	KUNIT_EXPECT_EQ(test, job_wait(erase), 0);
	EXPECT_COUNT(b, ERASE_SUSPENDS, 0);
}

/* What the table does not promise would be a violation. */
static void requests_wait_where_no_suspend_is_promised(struct kunit *test)
{
	struct board *b = timed_board(test);
	bool reads_get_in = board_is(b, WITH_READ_SUSPEND);
	u32 other = board_main_block(b, 1);
	u8 *data = board_preload(b, other, LEN);
	struct job *erase = start_erase(b);

	EXPECT_READ(b, other, data, LEN);
	EXPECT_COUNT(b, ERASE_SUSPENDS, reads_get_in);
	KUNIT_EXPECT_EQ(test, board_diff_blank(b, b->base, LEN) < 0, !reads_get_in);
	KUNIT_EXPECT_EQ(test, job_wait(erase), 0);

	stnor_sim_clear_counts(b->sim);
	erase = start_erase(b);
	board_program(b, other + SZ_1K, LEN);
	EXPECT_BLANK(b, b->base, LEN);
	EXPECT_COUNT(b, ERASE_SUSPENDS, 0);
	KUNIT_EXPECT_EQ(test, job_wait(erase), 0);
}

static void other_bank_is_read_without_a_suspend(struct kunit *test)
{
	struct board *b = timed_board(test);
	u32 other = board_main_block(b, 8);
	u8 *data = board_preload(b, other, LEN);
	struct job *erase = start_erase(b);

	EXPECT_READ(b, other, data, LEN);
	EXPECT_COUNT(b, ERASE_SUSPENDS, 0);
	finish_erase(b, erase);
}

static void other_chip_works_without_a_suspend(struct kunit *test)
{
	struct board *b = timed_board(test);
	struct job *erase = start_erase(b);
	u8 *data = board_program(b, b->size - LEN, LEN);

	EXPECT_READ(b, b->size - LEN, data, LEN);
	EXPECT_COUNT(b, ERASE_SUSPENDS, 0);
	finish_erase(b, erase);
}

MIXED_SET(suspending_layouts, p->fast && !p->config.aa_mux, p->fast && param_suspends(p));
MIXED_SET(lockable_families, p->typical && p->fast && param_can_lock(p),
	  param_is_sampled(p) && param_can_lock(p));
BOARD_SET(buffered_families, p->typical && param_is(p, M30LW128D | M58LR128G | M29W128G));
MIXED_SET(lockable_suspending, fast_families_wanted(p),
	  param_is_sampled(p) && param_can_lock(p) && param_suspends(p));
MIXED_SET(with_otp, buffered_families_wanted(p), param_is_sampled(p) && param_is(p, OTP_PARTS));
MIXED_SET(read_suspending, fast_families_wanted(p),
	  param_is_sampled(p) && !param_is(p, WITHOUT_SUSPEND));
MIXED_SET(write_suspending, p->typical, param_is_sampled(p) && param_suspends(p));
MIXED_SET(without_write_suspend, false, p->fast && !param_suspends(p));
MIXED_SET(with_banks, false, p->fast && param_is(p, WITH_BANKS));
MIXED_SET(stacked, false, p->fast && p->config.stacked);
BOARD_SET(one_m29w320d, p->typical && p->fast && param_is(p, M29W320D));

static struct kunit_case arbiter_cases[] = {
	BOARD_CASE(read_and_write_suspend_an_erase, suspending_layouts),
	BOARD_CASE(burst_of_reads_shares_its_suspends, read_suspending),
	BOARD_CASE(lock_query_does_not_wait_for_an_erase, lockable_suspending),
	BOARD_CASE(lock_change_waits_for_an_erase, lockable_families),
	BOARD_CASE(otp_waits_for_an_erase, with_otp),
	BOARD_CASE(read_running_into_the_erasing_block, fast_families_and_cfi),
	BOARD_CASE(write_to_the_erasing_block_comes_after, fast_families_and_cfi),
	BOARD_CASE(read_overtakes_those_who_wait, read_suspending),
	BOARD_CASE(erase_ends_under_a_tireless_reader, read_suspending),
	BOARD_CASE(failed_write_does_not_fail_the_erase, write_suspending),
	BOARD_CASE(read_gets_into_a_long_write, all_families_and_cfi),
	BOARD_CASE(read_suspends_a_long_program, buffered_families),
	BOARD_CASE(two_writers_take_turns, all_families_and_cfi),
	BOARD_CASE(read_waits_for_a_chip_erase, one_m29w320d),
	BOARD_CASE(requests_wait_where_no_suspend_is_promised, without_write_suspend),
	BOARD_CASE(other_bank_is_read_without_a_suspend, with_banks),
	BOARD_CASE(other_chip_works_without_a_suspend, stacked),
	{}
};

static struct kunit_suite arbiter_suite = {
	.name = "stnor-concurrent-requests",
	.test_cases = arbiter_cases,
};

kunit_test_suite(arbiter_suite);
