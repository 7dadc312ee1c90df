// SPDX-License-Identifier: GPL-2.0
/*
 * Tests the ladder of retries: what it cures, what it counts, and where it stops.
 */
#include <linux/delay.h>
#include <linux/irqflags.h>

#include "../helpers/kernel-log.h"
#include "../helpers/operations.h"

/* As often as the stock drivers repeat a command. */
#define FAILURES	3

#define LEN		64

static void expect_retries(struct board *b, u64 programs, u64 erases)
{
	KUNIT_EXPECT_EQ(b->test, board_driver_count(b, "program_retries"), programs);
	KUNIT_EXPECT_EQ(b->test, board_driver_count(b, "erase_retries"), erases);
}

static void fail_and_succeed(struct board *b, const struct operation *op, enum sim_fault fault)
{
	struct trial *t = trial_new(b, op);

	stnor_sim_inject(b->sim, fault, 0, FAILURES);
	trial_expect_success(t);
}

static void reported_failures_are_cured(struct kunit *test)
{
	struct board *b = board_get(test);

	fail_and_succeed(b, &op_write_short, SIM_FAULT_PROGRAM);
	fail_and_succeed(b, &op_erase, SIM_FAULT_ERASE);
	EXPECT_COUNT(b, FAULTS, 2 * FAILURES);
	expect_retries(b, FAILURES, FAILURES);
	KUNIT_EXPECT_EQ(test, board_driver_count(b, "retried_failures"), 2 * FAILURES);

	stnor_sim_inject(b->sim, SIM_FAULT_PROGRAM, 0, FAILURES);
	board_program(b, b->base, SZ_1K);
	expect_retries(b, 2 * FAILURES, FAILURES);
	KUNIT_EXPECT_EQ(test, board_driver_count(b, "errors"), 0);
}

static void silent_failures_are_cured(struct kunit *test)
{
	struct board *b = board_get(test);

	fail_and_succeed(b, &op_write_long, SIM_FAULT_SILENT_PROGRAM);
	fail_and_succeed(b, &op_erase, SIM_FAULT_SILENT_ERASE);
	KUNIT_EXPECT_EQ(test, board_driver_count(b, "erase_retries"), FAILURES);
	KUNIT_EXPECT_GT(test, board_driver_count(b, "retried_mismatches"), FAILURES);
	KUNIT_EXPECT_EQ(test, board_driver_count(b, "errors"), 0);
}

static void failure_is_cured_in_a_panic(struct kunit *test)
{
	struct board *b = board_get(test);
	u8 *data = board_data(b, LEN);
	unsigned long flags;
	size_t retlen;
	int ret;

	stnor_sim_inject(b->sim, SIM_FAULT_PROGRAM, 0, FAILURES);
	local_irq_save(flags);
	ret = mtd_panic_write(b->mtd, b->base, LEN, &retlen, data);
	local_irq_restore(flags);

	KUNIT_EXPECT_EQ(test, ret, 0);
	EXPECT_ARRAY(b, b->base, data, LEN);
}

/* The cells of a command that failed may be only just right. */
static void right_cells_do_not_excuse_a_failure(struct kunit *test)
{
	struct board *b = board_get(test);
	u8 *data = board_preload(b, b->base, b->width);

	stnor_sim_inject(b->sim, SIM_FAULT_PROGRAM, 0, 1);
	KUNIT_EXPECT_EQ(test, board_write(b, b->base, data, b->width), 0);
	KUNIT_EXPECT_EQ(test, board_programs(b), 2);
}

/* A blank block that is cut short late in its erase would still look blank. */
static void reset_in_the_erase_of_a_blank_block(struct kunit *test)
{
	struct board *b = board_get_timed(test, 10);
	u32 offset = trial_block(b, 1), len = board_block_size(b, offset);
	struct job *erase;

	/* It stands still, so the reset comes before its end whatever the CPU does. */
	stnor_sim_inject(b->sim, SIM_FAULT_HANG, board_is(b, AMD_STYLE), 1);
	erase = job_start_erase(b, offset, len);
	msleep(20);
	stnor_sim_reset(b->sim);

	KUNIT_EXPECT_EQ(test, job_wait(erase), 0);
	EXPECT_COUNT(b, BLOCK_ERASES, 2);
	EXPECT_BLANK(b, offset, len);
}

/* Four erases take under 5 s on each part. */
static void lasting_failure_gets_four_erases(struct kunit *test)
{
	struct board *b = board_get_timed(test, SIM_TIMING_TYPICAL);

	stnor_sim_inject(b->sim, SIM_FAULT_ERASE, 0, SIM_ALWAYS);
	KUNIT_EXPECT_EQ(test, board_erase(b, b->base, b->block), -EIO);
	EXPECT_COUNT(b, BLOCK_ERASES, 1 + FAILURES);
	expect_retries(b, 0, FAILURES);
	KUNIT_EXPECT_EQ(test, board_driver_count(b, "errors"), 1);
}

static void write_over_zeros_is_not_repeated(struct kunit *test)
{
	struct board *b = board_get(test);

	stnor_sim_fill(b->sim, b->base, 0, b->width);
	KUNIT_EXPECT_EQ(test, board_write(b, b->base, "x", 1), -EIO);
	KUNIT_EXPECT_EQ(test, board_programs(b), 1);
	expect_retries(b, 0, 0);
}

/* The firmware has set this lock, so the record lacks it. */
static void lock_is_not_fought(struct kunit *test)
{
	struct board *b = board_get(test);

	raw_lock(b, b->base);
	board_expect_refusal(b, b->base, -EROFS);
	EXPECT_COUNT(b, REFUSALS, 2);
	expect_retries(b, 0, 0);
}

static void strapped_pin_counts_as_no_retry(struct kunit *test)
{
	struct board *b = board_get_timed(test, SIM_TIMING_TYPICAL);

	stnor_sim_set_pin(b->sim, SIM_PIN_WP, 0);
	board_expect_refusal(b, board_wp_block(b), -EROFS);
	expect_retries(b, 0, 0);
}

static void stuck_bit_is_not_taken_for_the_pin(struct kunit *test)
{
	struct board *b = board_get_timed(test, SIM_TIMING_TYPICAL);
	u32 offset = board_wp_block(b);

	KUNIT_ASSERT_EQ(test, stnor_sim_stick(b->sim, offset, 0x03, 0x02, true), 0);
	KUNIT_EXPECT_EQ(test, board_write(b, offset, "", 1), -EIO);
	KUNIT_EXPECT_EQ(test, board_erase(b, offset, board_block_size(b, offset)), -EIO);
}

/* This chip is never seen at work, so only its cells show that it has taken the command. */
static void failures_are_not_taken_for_the_pin(struct kunit *test)
{
	struct board *b = board_get_timed(test, SIM_TIMING_INSTANT);

	stnor_sim_inject(b->sim, SIM_FAULT_SILENT_PROGRAM, 0, FAILURES);
	KUNIT_EXPECT_EQ(test, board_write(b, board_wp_block(b), "", 1), 0);
	EXPECT_ARRAY(b, board_wp_block(b), "", 1);
	expect_retries(b, FAILURES, 0);
}

/* A reset locks every block of these parts. */
static void reset_between_requests(struct kunit *test)
{
	struct board *b = board_get(test);

	KUNIT_ASSERT_EQ(test, mtd_lock(b->mtd, board_main_block(b, 1), b->block), 0);
	stnor_sim_reset(b->sim);
	board_program(b, b->base, LEN);
	stnor_sim_reset(b->sim);
	KUNIT_EXPECT_EQ(test, board_erase(b, b->base, b->block), 0);
	EXPECT_BLANK(b, b->base, LEN);
	EXPECT_LOCKS(b, b->base, ".L.");
	KUNIT_EXPECT_EQ(test, board_driver_count(b, "retried_lost"), 2);
}

static void bad_buffer_is_given_up(struct kunit *test)
{
	struct board *b = board_get(test);
	u64 mark = log_mark();
	const char *text;

	stnor_sim_set_options(b->sim, b->config.options | SIM_OPT_BAD_BUFFER);
	board_program(b, b->base, 4 * b->mtd->writebufsize);
	text = log_warnings(b, mark);
	EXPECT_MENTION(b, text, "giving up the write buffer");

	stnor_sim_clear_counts(b->sim);
	mark = log_mark();
	board_program(b, board_main_block(b, 1), 2 * b->mtd->writebufsize);
	EXPECT_COUNT(b, BUFFER_PROGRAMS, 0);
	EXPECT_COUNT(b, ENHANCED_PROGRAMS, 0);
	KUNIT_EXPECT_STREQ(test, log_warnings(b, mark), "");
}

/* Failures that are far apart are wear, and no reason to slow the chip down. */
static void sporadic_failures_give_up_nothing(struct kunit *test)
{
	struct board *b = board_get(test);
	u32 i, len = 2 * b->mtd->writebufsize;
	u64 mark = log_mark();

	for (i = 0; i < 8; i++) {
		stnor_sim_inject(b->sim, SIM_FAULT_PROGRAM, 0, 2);
		board_program(b, b->base + i * len, len);
	}
	KUNIT_EXPECT_NULL(test, strstr(log_warnings(b, mark), "giving up"));
}

/* JFFS2 uses the same place again if retlen is 0. */
static void retlen_shows_that_cells_have_changed(struct kunit *test)
{
	struct board *b = board_get(test);
	u8 *data = board_buffer(b, LEN, 0x85);
	size_t retlen;

	KUNIT_ASSERT_EQ(test, stnor_sim_stick(b->sim, b->base, 0x02, 0xff, false), 0);
	KUNIT_EXPECT_EQ(test, mtd_write(b->mtd, b->base, LEN, &retlen, data), -EIO);
	KUNIT_EXPECT_EQ(test, retlen, 1);

	KUNIT_ASSERT_EQ(test, stnor_sim_stick(b->sim, b->base + SZ_1K + 9, 0x02, 0xff, false), 0);
	KUNIT_EXPECT_EQ(test, mtd_write(b->mtd, b->base + SZ_1K, LEN, &retlen, data), -EIO);
	KUNIT_EXPECT_EQ(test, retlen, 9);
}

static void worn_block_takes_its_time(struct kunit *test)
{
	struct board *b = board_get(test);
	struct trial *t = trial_new(b, &op_erase);

	stnor_sim_inject(b->sim, SIM_FAULT_SLOW_ERASE, 0, SIM_ALWAYS);
	trial_expect_success(t);
	EXPECT_COUNT(b, FAULTS, 2);
	KUNIT_EXPECT_EQ(test, board_driver_count(b, "timeouts"), 0);
}

static void erase_is_suspended_too_often(struct kunit *test)
{
	struct board *b;
	struct job *erase;
	u8 *data;

	need_native_speed(test);
	b = board_get_timed(test, SIM_TIMING_MAXIMUM);
	data = board_preload(b, board_main_block(b, 1), 2);
	stnor_sim_set_options(b->sim, b->config.options | SIM_OPT_SUSPEND_LIMIT);
	erase = job_start_erase(b, b->base, b->block);
	while (!job_ended(erase)) {
		EXPECT_READ(b, board_main_block(b, 1), data, 2);
		usleep_range(50, 51);
	}

	KUNIT_EXPECT_EQ(test, job_wait(erase), 0);
	EXPECT_BLANK(b, b->base, b->block);
	KUNIT_EXPECT_GT(test, board_driver_count(b, "erase_retries"), 0);
}

/* The second way waits for the erase to end, which takes over a second. */
static void waiting_costs_a_write_no_tries(struct kunit *test)
{
	struct board *b = board_get_timed(test, SIM_TIMING_MAXIMUM);
	u32 offset = board_main_block(b, 1);
	struct job *erase;

	board_preload(b, b->base, LEN);
	erase = job_start_erase(b, b->base, b->block);
	stnor_sim_inject(b->sim, SIM_FAULT_SILENT_PROGRAM, 0, 2 * FAILURES);
	KUNIT_EXPECT_EQ(test, board_write(b, offset, "", 1), 0);
	EXPECT_ARRAY(b, offset, "", 1);
	KUNIT_EXPECT_EQ(test, job_wait(erase), 0);
}

/* A chip that has aborted its load ignores Suspend, but the one beside it does not. */
static void abort_beside_a_suspended_program(struct kunit *test)
{
	struct board *b = board_get_timed(test, SIM_TIMING_MAXIMUM);
	u32 i, offset = board_main_block(b, 1);
	u8 *data = board_data(b, LEN);
	struct job *write;

	/* Only a program whose length the driver has learnt is suspended. */
	for (i = 0; i < 4; i++)
		board_program(b, b->base + i * SZ_1K, LEN);

	stnor_sim_inject(b->sim, SIM_FAULT_BUFFER_ABORT, 0, 1);
	write = job_start(b, job_write, offset, data, LEN);
	while (!job_ended(write)) {
		EXPECT_READ(b, board_main_block(b, 2), NULL, 2);
		usleep_range(20, 21);
	}

	KUNIT_EXPECT_EQ(test, job_wait(write), 0);
	EXPECT_READ(b, offset, data, LEN);
	EXPECT_COUNT(b, FAULTS, 1);
}

/* A write cycle that the chip misses can leave data in the wrong word, which no retry cures. */
static bool may_be_spoilt(const struct trial *t, enum sim_fault fault)
{
	return fault == SIM_FAULT_LOST_WRITE && t->op != &op_erase;
}

static void sweep_glitch(struct board *b, const struct operation *op, enum sim_fault fault)
{
	struct trial *t = trial_new(b, op);
	unsigned int failures = 0;
	u32 event = 0;
	int ret;

	do {
		trial_prepare(t);
		stnor_sim_clear_counts(b->sim);
		stnor_sim_inject(b->sim, fault, event, 1);
		ret = trial_run(t);
		stnor_sim_clear_faults(b->sim);
		trial_judge(t, ret);
		failures += ret != 0;
		if ((ret && !may_be_spoilt(t, fault)) || b->test->status == KUNIT_FAILURE)
			KUNIT_FAIL_AND_ABORT(b->test, "%s: %d at event %u", op->name, ret, event);
		event += event < (IS_ENABLED(CONFIG_UML) ? 48 : 8) ? 1 : event / 2;
	} while (board_count(b, SIM_COUNT_FAULTS) && event < SZ_1K);

	KUNIT_EXPECT_GT(b->test, event, 1);
	KUNIT_EXPECT_LE(b->test, failures, event / 8);
}

/* A wrong cycle can make the driver give a command at the wrong moment. */
static void sweep_glitches(struct kunit *test, enum sim_fault fault)
{
	struct board *b = board_get(test);

	stnor_sim_expect_violations(b->sim, true);
	sweep_glitch(b, &op_write_short, fault);
	sweep_glitch(b, &op_write_long, fault);
	if (IS_ENABLED(CONFIG_UML))
		sweep_glitch(b, &op_erase, fault);
	stnor_sim_expect_violations(b->sim, false);
	stnor_sim_take_violations(b->sim);
	trial_expect_usable(b);
}

static void each_read_is_wrong_in_turn(struct kunit *test)
{
	sweep_glitches(test, SIM_FAULT_BAD_READ);
}

static void each_write_is_lost_in_turn(struct kunit *test)
{
	sweep_glitches(test, SIM_FAULT_LOST_WRITE);
}

/* No command is sent for all ones, so the chip's status cannot back up the read. */
static void bad_read_does_not_hide_a_zero(struct kunit *test)
{
	struct board *b = board_get(test);
	unsigned int i;

	stnor_sim_fill(b->sim, b->base, 0xfe, 1);
	for (i = 0; i < 256; i++) {
		stnor_sim_inject(b->sim, SIM_FAULT_BAD_READ, i % 2, 1);
		KUNIT_ASSERT_EQ(test, board_write(b, b->base, "\xff", 1), -EIO);
	}
}

/* After a reset the chip returns its cells, and misses the command that would show that. */
static void cells_are_not_taken_for_a_refusal(struct kunit *test)
{
	const u8 vpp_low[] = { 0x88, 0x88, 0x88, 0x88 };
	struct board *b = board_get(test);
	unsigned int reset, lost;

	stnor_sim_poke(b->sim, b->base, vpp_low, b->width);
	stnor_sim_expect_violations(b->sim, true);
	for (reset = 0; reset < 4; reset++) {
		for (lost = 0; lost < 4; lost++) {
			stnor_sim_inject(b->sim, SIM_FAULT_RESET, reset, 1);
			stnor_sim_inject(b->sim, SIM_FAULT_LOST_WRITE, lost, 1);
			KUNIT_EXPECT_EQ_MSG(test, board_write(b, b->base, vpp_low, b->width), 0,
					    "reset at %u, write %u lost", reset, lost);
			stnor_sim_clear_faults(b->sim);
		}
	}
	stnor_sim_expect_violations(b->sim, false);
	stnor_sim_take_violations(b->sim);
}

MIXED_SET(single_chips, fast_families_wanted(p),
	  param_is_sampled(p) && p->config.interleave < 2);
MIXED_SET(with_buffers, single_chips_wanted(p) && param_is(p, BUFFERED_PARTS), false);
BOARD_SET(with_volatile_locks,
	  fast_families_wanted(p) && param_is(p, M58LR128G | M29W128G | M50LPW116));
MIXED_SET(locked_by_reset, fast_families_wanted(p) && param_is(p, M58LR128G | M50LPW116),
	  p->fast && p->plain && param_is(p, WITH_INSTANT_LOCKS));
BOARD_SET(with_wp_block, fast_families_wanted(p) && param_is(p, AMD_STYLE));
BOARD_SET(paired, p->fast && p->config.interleave == 2 && param_is(p, M29W128G));
BOARD_SET(slowest_erasers, fast_families_wanted(p) && param_is(p, M30LW128D | M29W128G));

static struct kunit_case retry_cases[] = {
	BOARD_CASE(reported_failures_are_cured, single_chips),
	BOARD_CASE(silent_failures_are_cured, single_chips),
	BOARD_CASE(failure_is_cured_in_a_panic, fast_families),
	BOARD_CASE(right_cells_do_not_excuse_a_failure, single_chips),
	BOARD_CASE(reset_in_the_erase_of_a_blank_block, fast_families),
	BOARD_CASE(lasting_failure_gets_four_erases, fast_families),
	BOARD_CASE(write_over_zeros_is_not_repeated, single_chips),
	BOARD_CASE(lock_is_not_fought, with_volatile_locks),
	BOARD_CASE(strapped_pin_counts_as_no_retry, with_wp_block),
	BOARD_CASE(stuck_bit_is_not_taken_for_the_pin, with_wp_block),
	BOARD_CASE(failures_are_not_taken_for_the_pin, with_wp_block),
	BOARD_CASE(reset_between_requests, locked_by_reset),
	BOARD_CASE(bad_buffer_is_given_up, with_buffers),
	BOARD_CASE(sporadic_failures_give_up_nothing, with_buffers),
	BOARD_CASE(retlen_shows_that_cells_have_changed, fast_families),
	BOARD_CASE(worn_block_takes_its_time, fast_families),
	BOARD_CASE(erase_is_suspended_too_often, slowest_erasers),
	BOARD_CASE(waiting_costs_a_write_no_tries, slowest_erasers),
	BOARD_CASE(abort_beside_a_suspended_program, paired),
	BOARD_CASE(each_read_is_wrong_in_turn, fast_families_and_cfi),
	BOARD_CASE(each_write_is_lost_in_turn, fast_families_and_cfi),
	BOARD_CASE(bad_read_does_not_hide_a_zero, fast_families_and_cfi),
	BOARD_CASE(cells_are_not_taken_for_a_refusal, single_chips),
	{ }
};

static struct kunit_suite retry_suite = {
	.name = "stnor-retry",
	.test_cases = retry_cases,
};

kunit_test_suite(retry_suite);
