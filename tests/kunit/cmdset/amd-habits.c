// SPDX-License-Identifier: GPL-2.0
/*
 * Tests the drivers against the habits of AMD-style chips: behaviour that the datasheets leave
 * open. Each case sets only the habits that it names, whatever the habits parameter is.
 */
#include <linux/delay.h>
#include <linux/ratelimit.h>

#include "../helpers/bus-hooks.h"
#include "../helpers/kernel-log.h"
#include "../helpers/operations.h"

#define LEN		64
#define FAILURE		"the chip reports a failure"

static struct board *new_with(struct kunit *test, u64 habits, unsigned int wires,
			      unsigned int timing)
{
	struct board *b = board_new(test);

	b->habits = habits;
	b->config.wires = wires;
	b->config.timing = timing;
	board_create(b);

	return b;
}

static struct board *get_with(struct kunit *test, u64 habits, unsigned int wires,
			      unsigned int timing)
{
	struct board *b = new_with(test, habits, wires, timing);

	board_bind(b);

	return b;
}

/* Earlier cases may have used up the log's rate limit. */
static u64 fresh_log(void)
{
	msleep(2 * jiffies_to_msecs(DEFAULT_RATELIMIT_INTERVAL));

	return log_mark();
}

static void expect_enhanced_buffer(struct board *b)
{
	KUNIT_EXPECT_TRUE(b->test, stnor_sim_in_read_mode(b->sim));
	EXPECT_READ(b, b->block, board_buffer(b, SZ_1K, 0xff), SZ_1K);
	board_program(b, b->base, 512 * b->chips);
	EXPECT_COUNT(b, ENHANCED_PROGRAMS, b->chips);
}

static void enhanced_trial_aborts_late(struct kunit *test)
{
	expect_enhanced_buffer(get_with(test, SIM_OPT_LATE_ABORT, 0, SIM_TIMING_INSTANT));
}

static void enhanced_trial_aborts_at_the_confirm(struct kunit *test)
{
	expect_enhanced_buffer(get_with(test, SIM_OPT_ABORT_AT_CONFIRM, 0, SIM_TIMING_INSTANT));
}

static void probe_inside_a_load_that_aborts_at_the_confirm(struct kunit *test)
{
	struct board *b = new_with(test, SIM_OPT_ABORT_AT_CONFIRM, 0, SIM_TIMING_INSTANT);

	raw_amd_command(b, 0x33);
	board_bind(b);
	EXPECT_BLANK(b, 0, SZ_4K);
	expect_enhanced_buffer(b);
}

static void erase_timeout_is_quiet_and_fragile(struct kunit *test)
{
	struct board *b = get_with(test, SIM_OPT_QUIET_TIMEOUT | SIM_OPT_FRAGILE_TIMEOUT, 0, 10);

	board_preload(b, b->base, LEN);
	KUNIT_EXPECT_EQ(test, board_erase(b, b->base, b->block), 0);
	EXPECT_BLANK(b, b->base, LEN);
	EXPECT_COUNT(b, BLOCK_ERASES, b->chips);
}

/* The chip's erase begins only after the first cycles of the probe. */
static void probe_in_a_quiet_erase_timeout(struct kunit *test)
{
	struct board *b = get_with(test, SIM_OPT_QUIET_TIMEOUT, 0, 10);
	unsigned int us;

	for (us = 0; us < 50; us += 10) {
		board_remove(b);
		board_preload(b, b->base, LEN);
		raw_amd_command(b, 0x80);
		board_command(b, 0xaaa * b->chips, 0xaa);
		board_command(b, 0x555 * b->chips, 0x55);
		board_command(b, b->base, 0x30);
		stnor_sim_skip(b->sim, us * NSEC_PER_USEC);
		KUNIT_ASSERT_EQ(test, board_probe(b), 0);
		EXPECT_BLANK(b, b->base, LEN);
	}
}

static void dq2_toggles_under_wp(struct kunit *test)
{
	struct board *b = get_with(test, SIM_OPT_DQ2_WHEN_PROTECTED, 0, SIM_TIMING_TYPICAL);
	u32 guarded = board_wp_block(b);

	stnor_sim_set_pin(b->sim, SIM_PIN_WP, 0);
	KUNIT_EXPECT_EQ(test, board_erase(b, guarded, board_block_size(b, guarded)), -EROFS);
	board_expect_refusal(b, guarded, -EROFS);

	stnor_sim_set_pin(b->sim, SIM_PIN_WP, 1);
	KUNIT_EXPECT_EQ(test, board_erase(b, guarded, board_block_size(b, guarded)), 0);
	EXPECT_COUNT(b, BLOCK_ERASES, b->chips);
}

static void dq2_toggles_under_a_lock_that_the_driver_did_not_set(struct kunit *test)
{
	struct board *b = get_with(test, SIM_OPT_DQ2_WHEN_PROTECTED, 0, SIM_TIMING_TYPICAL);

	raw_lock(b, b->base);
	KUNIT_EXPECT_EQ(test, board_erase(b, b->base, b->block), -EROFS);
}

/* In unlock bypass, the words 80h and 10h are all that Chip Erase takes. */
static void data_for_a_locked_block_is_no_command(struct kunit *test)
{
	struct board *b = get_with(test, SIM_OPT_EARLY_REFUSAL | SIM_OPT_TOGGLING_REFUSAL,
				   SIM_WIRE_VPPH, SIM_TIMING_INSTANT);
	u8 *kept = board_preload(b, board_main_block(b, 1), LEN);
	u8 *data = board_buffer(b, SZ_8K, 0);

	memset(data, 0x80, b->width);
	memset(data + b->width, 0x10, b->width);
	raw_lock(b, b->base);
	KUNIT_EXPECT_EQ(test, board_write(b, b->base, data, SZ_8K), -EROFS);
	EXPECT_COUNT(b, CHIP_ERASES, 0);
	EXPECT_READ(b, board_main_block(b, 1), kept, LEN);
}

static void write_stops_at_a_steady_failure(struct kunit *test)
{
	struct board *b = get_with(test, SIM_OPT_STEADY_FAILURE | SIM_OPT_RESET_LEAVES_BYPASS, 0,
				   SIM_TIMING_TYPICAL);
	u8 *data = board_buffer(b, 4 * b->width, 0x81);
	u64 mark = fresh_log();

	stnor_sim_fill(b->sim, b->base + b->width, 0, 1);
	KUNIT_EXPECT_EQ(test, board_write(b, b->base, data, 4 * b->width), -EIO);
	EXPECT_MENTION(b, log_errors(b, mark), "the range is not erased");
	KUNIT_EXPECT_EQ(test, board_programs(b), 2 * b->chips);
	EXPECT_BLANK(b, b->base + 2 * b->width, 2 * b->width);
	KUNIT_EXPECT_TRUE(test, stnor_sim_in_read_mode(b->sim));
}

static void every_steady_failure_is_named(struct kunit *test)
{
	struct board *b = new_with(test, SIM_OPT_STEADY_FAILURE | SIM_OPT_RESET_LEAVES_SETS, 0,
				   SIM_TIMING_INSTANT);
	const struct operation *ops[] = { &op_write_long, &op_erase, &op_otp_write, &op_otp_lock };
	unsigned int i, count = board_is(b, OTP_PARTS) ? ARRAY_SIZE(ops) : 2;

	board_bind(b);
	for (i = 0; i < count; i++) {
		struct trial *t = trial_new(b, ops[i]);
		u64 mark = fresh_log();

		/* What a failed erase leaves could by chance read just like its status. */
		if (t->op == &op_erase)
			stnor_sim_stick(b->sim, board_lane(b, t->offset), BIT(5), 0, true);
		stnor_sim_inject(b->sim, t->op == &op_erase ? SIM_FAULT_ERASE : SIM_FAULT_PROGRAM,
				 0, SIM_ALWAYS);
		KUNIT_EXPECT_EQ_MSG(test, trial_run(t), -EIO, "%s", t->op->name);
		stnor_sim_clear_faults(b->sim);
		EXPECT_MENTION(b, log_errors(b, mark), FAILURE);
		KUNIT_EXPECT_TRUE(test, stnor_sim_in_read_mode(b->sim));
	}
}

static void erase_fails_steadily_under_suspend(struct kunit *test)
{
	struct board *b = get_with(test, SIM_OPT_STEADY_FAILURE, 0, SIM_TIMING_TYPICAL);
	u8 *data = board_preload(b, board_main_block(b, 1), LEN);
	struct job *erase;

	stnor_sim_inject(b->sim, SIM_FAULT_ERASE, 0, 1);
	stnor_sim_inject(b->sim, SIM_FAULT_LATE_SUSPEND, 0, 1);
	erase = job_start_erase(b, b->base, b->block);
	EXPECT_READ(b, board_main_block(b, 1), data, LEN);
	KUNIT_EXPECT_EQ(test, job_wait(erase), 0);
	EXPECT_COUNT(b, BLOCK_ERASES, 2 * b->chips);
}

static void overwrite_on_a_slow_bus_is_not_taken_for_wp(struct kunit *test)
{
	struct board *b = get_with(test, SIM_OPT_SILENT_OVERWRITE, 0, TAP_SLOW_TIMING);
	struct tap *tap = tap_insert(b);
	unsigned int i;

	KUNIT_ASSERT_EQ(test, board_probe(b), 0);
	tap->after = tap_slow_down;

	/* The cell's DQ6 decides whether the step from status to data looks like a toggle. */
	for (i = 0; i < 4; i++) {
		stnor_sim_fill(b->sim, board_wp_block(b), i / 2 * BIT(6), 1);
		KUNIT_EXPECT_EQ(test, board_write(b, board_wp_block(b), "x", 1), -EIO);
	}
}

static void overwrite_is_silent(struct kunit *test)
{
	struct board *b = get_with(test, SIM_OPT_SILENT_OVERWRITE, 0, SIM_TIMING_INSTANT);
	u8 *data = board_buffer(b, SZ_1K, 0x0f);
	u64 mark = fresh_log();
	size_t retlen;

	stnor_sim_fill(b->sim, b->base + 5, 0x03, 1);
	KUNIT_EXPECT_EQ(test, mtd_write(b->mtd, b->base, SZ_1K, &retlen, data), -EIO);
	KUNIT_EXPECT_EQ(test, retlen, 5);
	EXPECT_MENTION(b, log_errors(b, mark), "the range is not erased");
}

/* Read/Reset has then left the extended block, and its exit command means Auto Select. */
static void otp_write_fails_and_reset_leaves_the_block(struct kunit *test)
{
	struct board *b = get_with(test, SIM_OPT_RESET_LEAVES_SETS, 0, SIM_TIMING_INSTANT);
	struct trial *t = trial_new(b, &op_otp_write);

	stnor_sim_inject(b->sim, SIM_FAULT_PROGRAM, 0, 1);
	trial_expect_success(t);
	EXPECT_COUNT(b, FAULTS, 1);
	KUNIT_EXPECT_TRUE(test, stnor_sim_in_read_mode(b->sim));
}

static void erase_resumes_slowly(struct kunit *test)
{
	struct board *b = get_with(test, SIM_OPT_SLOW_RESUME, 0, SIM_TIMING_TYPICAL);
	u8 *data = board_preload(b, board_main_block(b, 1), LEN);
	struct job *erase = job_start_erase(b, b->base, b->block);

	EXPECT_READ(b, board_main_block(b, 1), data, LEN);
	KUNIT_EXPECT_EQ(test, job_wait(erase), 0);
	EXPECT_COUNT(b, ERASE_SUSPENDS, b->chips);
}

static void reader_waits_out_a_page(struct kunit *test)
{
	struct board *b = get_with(test, SIM_OPT_NO_PAGE_SUSPEND, 0, SIM_TIMING_TYPICAL);
	u8 *data = board_preload(b, board_main_block(b, 1), LEN);
	struct job *write = job_start_write(b, b->base, 64 * 512 * b->chips);

	while (!job_ended(write)) {
		unsigned long us = 20 + board_random(b, 400);

		EXPECT_READ(b, board_main_block(b, 1), data, LEN);
		usleep_range(us, us + 1);
	}

	KUNIT_EXPECT_EQ(test, job_wait(write), 0);
	EXPECT_ARRAY(b, b->base, write->data, write->len);
	EXPECT_COUNT(b, ENHANCED_PROGRAMS, 64 * b->chips);
	KUNIT_EXPECT_EQ(test, board_driver_count(b, "suspends"), 0);
}

/* Return: the lock that the chips really have on the block that WP guards. */
static int true_wp_lock(struct board *b)
{
	int status;

	stnor_sim_set_pin(b->sim, SIM_PIN_WP, 1);
	status = raw_lock_status(b, board_wp_block(b));
	stnor_sim_set_pin(b->sim, SIM_PIN_WP, 0);

	return status;
}

static void expect_wp_lock(struct board *b, int locked)
{
	u32 guarded = board_wp_block(b);

	KUNIT_EXPECT_EQ(b->test, mtd_is_locked(b->mtd, guarded, board_block_size(b, guarded)),
			locked);
	KUNIT_EXPECT_EQ(b->test, stnor_sim_get_pin(b->sim, SIM_PIN_WP), 0);
	KUNIT_EXPECT_EQ(b->test, true_wp_lock(b), locked);
}

static void lock_and_unlock_another_block(struct board *b)
{
	KUNIT_EXPECT_EQ(b->test, mtd_lock(b->mtd, b->base, 2 * b->block), 0);
	KUNIT_EXPECT_EQ(b->test, mtd_unlock(b->mtd, b->base, b->block), 0);
	EXPECT_LOCKS(b, b->base, ".L.");
}

static void status_shows_an_asserted_wp(struct kunit *test)
{
	unsigned int vid = param_is(test->param_value, M29W320D) ? SIM_WIRE_VID : 0;
	struct board *b = get_with(test, SIM_OPT_STATUS_SHOWS_WP, SIM_WIRE_WP | vid,
				   SIM_TIMING_INSTANT);
	u32 guarded = board_wp_block(b), size = board_block_size(b, guarded);

	KUNIT_EXPECT_EQ(test, mtd_lock(b->mtd, guarded, size), 0);
	expect_wp_lock(b, 1);
	lock_and_unlock_another_block(b);
	expect_wp_lock(b, 1);
	KUNIT_EXPECT_EQ(test, mtd_unlock(b->mtd, guarded, size), 0);
	expect_wp_lock(b, 0);
	lock_and_unlock_another_block(b);
	expect_wp_lock(b, 0);
	EXPECT_COUNT(b, UNPROTECTS, vid ? 3 * b->chips : 0);
}

/* The boot block's own lock cannot be seen then, so it must come out locked. */
static void status_shows_a_strapped_wp(struct kunit *test)
{
	struct board *b = new_with(test, SIM_OPT_STATUS_SHOWS_WP, SIM_WIRE_VID, SIM_TIMING_INSTANT);

	stnor_sim_set_pin(b->sim, SIM_PIN_WP, 0);
	board_bind(b);
	lock_and_unlock_another_block(b);
	KUNIT_EXPECT_LE(test, board_count(b, SIM_COUNT_UNPROTECTS), 10 * b->chips);
	expect_wp_lock(b, 1);
	KUNIT_EXPECT_EQ(test, mtd_unlock(b->mtd, 0, b->size), -EROFS);
	EXPECT_LOCKS(b, b->base, "..");
}

static void lock_that_a_strapped_wp_hides_is_an_error(struct kunit *test)
{
	struct board *b = new_with(test, SIM_OPT_STATUS_SHOWS_WP, SIM_WIRE_VID, SIM_TIMING_TYPICAL);
	u32 boot = board_wp_block(b), size = board_block_size(b, boot);
	u8 *data = board_preload(b, boot + SZ_1K, LEN);

	need_native_speed(test);
	stnor_sim_set_pin(b->sim, SIM_PIN_WP, 0);
	board_bind(b);
	KUNIT_EXPECT_EQ(test, mtd_lock(b->mtd, boot, size), -EROFS);

	/* A real lock that probe finds is not taken for the pin, over data or blank cells. */
	stnor_sim_set_pin(b->sim, SIM_PIN_WP, 1);
	KUNIT_EXPECT_EQ(test, mtd_lock(b->mtd, boot, size), 0);
	board_power_cycle(b);
	KUNIT_EXPECT_EQ(test, mtd_lock(b->mtd, boot, size), 0);
	EXPECT_ARRAY(b, boot + SZ_1K, data, LEN);
	stnor_sim_fill(b->sim, boot, 0xff, size);
	KUNIT_EXPECT_EQ(test, mtd_lock(b->mtd, boot, size), 0);
	EXPECT_BLANK(b, boot, size);
	EXPECT_LOCKS(b, boot, "L");
}

static void pulses_follow_the_strict_sequence(struct kunit *test)
{
	struct board *b = get_with(test, SIM_OPT_STRICT_PULSES, SIM_WIRE_VID, SIM_TIMING_TYPICAL);

	stnor_sim_inject(b->sim, SIM_FAULT_PROGRAM, 0, 2 * b->chips);
	stnor_sim_inject(b->sim, SIM_FAULT_ERASE, 0, 2 * b->chips);
	lock_and_unlock_another_block(b);
	KUNIT_EXPECT_EQ(test, stnor_sim_violations(b->sim), 0);
}

BOARD_SET(amd, p->fast && param_is(p, AMD_STYLE) && (p->plain || p->config.interleave));
BOARD_SET(m29w128g, amd_wanted(p) && param_is(p, M29W128G));
BOARD_SET(m29w320d, amd_wanted(p) && param_is(p, M29W320D));
BOARD_SET(enhanced, m29w128g_wanted(p) && !p->config.x8);
BOARD_SET(one_m29w320d, m29w320d_wanted(p) && p->typical);

static struct kunit_case habits_cases[] = {
	BOARD_CASE(enhanced_trial_aborts_late, enhanced),
	BOARD_CASE(enhanced_trial_aborts_at_the_confirm, enhanced),
	BOARD_CASE(probe_inside_a_load_that_aborts_at_the_confirm, enhanced),
	BOARD_CASE(erase_timeout_is_quiet_and_fragile, amd),
	BOARD_CASE(probe_in_a_quiet_erase_timeout, one_m29w320d),
	BOARD_CASE(dq2_toggles_under_wp, amd),
	BOARD_CASE(dq2_toggles_under_a_lock_that_the_driver_did_not_set, m29w128g),
	BOARD_CASE(data_for_a_locked_block_is_no_command, m29w128g),
	BOARD_CASE(write_stops_at_a_steady_failure, amd),
	BOARD_CASE(every_steady_failure_is_named, amd),
	BOARD_CASE(erase_fails_steadily_under_suspend, amd),
	BOARD_CASE(overwrite_is_silent, amd),
	BOARD_CASE(overwrite_on_a_slow_bus_is_not_taken_for_wp, amd),
	BOARD_CASE(otp_write_fails_and_reset_leaves_the_block, m29w128g),
	BOARD_CASE(erase_resumes_slowly, amd),
	BOARD_CASE(reader_waits_out_a_page, enhanced),
	BOARD_CASE(status_shows_an_asserted_wp, amd),
	BOARD_CASE(status_shows_a_strapped_wp, m29w320d),
	BOARD_CASE(lock_that_a_strapped_wp_hides_is_an_error, m29w320d),
	BOARD_CASE(pulses_follow_the_strict_sequence, m29w320d),
	{ }
};

static struct kunit_suite habits_suite = {
	.name = "stnor-amd-habits",
	.test_cases = habits_cases,
};

kunit_test_suite(habits_suite);
