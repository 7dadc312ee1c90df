// SPDX-License-Identifier: GPL-2.0
/*
 * Tests that a healthy chip stays "good", whatever its user, its bus or the scheduler does.
 */
#include <linux/delay.h>
#include <linux/preempt.h>

#include "../../helpers/bus-hooks.h"
#include "../../helpers/health.h"
#include "../../helpers/kernel-log.h"
#include "../../helpers/operations.h"
#include "../../helpers/reference-model.h"

#define LEN		64

/* Over four times any typical erase, and less than a time-out. */
#define HELD_MS		7000

#define LONG_RUN_CALLS	1000

static void expect_no_trace(struct board *b, const char *when)
{
	health_expect_good(b, when);
	EXPECT_HEALTH(b, "program_retries", 0);
	EXPECT_HEALTH(b, "program_failures", 0);
	EXPECT_HEALTH(b, "erase_failures", 0);
	KUNIT_EXPECT_EQ(b->test, board_driver_count(b, "errors"), 0);
}

static void expect_refusal_leaves_no_trace(struct board *b, u32 offset, int error)
{
	board_expect_refusal(b, offset, error);
	expect_no_trace(b, "after a refusal");
	EXPECT_HEALTH(b, "erases", 0);
	EXPECT_HEALTH(b, "erase_retries", 0);
}

static void write_over_old_data(struct kunit *test)
{
	static const u32 lengths[] = { 1, 3, LEN, SZ_1K, SZ_8K };
	struct board *b = board_get_timed(test, SIM_TIMING_TYPICAL);
	u8 *data = board_buffer(b, SZ_8K, 0x36);
	struct job *erase = NULL;
	unsigned int i;

	stnor_sim_set_options(b->sim, b->config.options | SIM_OPT_STRICT_PROGRAM);
	for (i = 0; i < 2 * ARRAY_SIZE(lengths); i++) {
		u32 len = lengths[i / 2];
		u64 mark = log_mark();

		if (i % 2)
			erase = job_start_erase(b, board_main_block(b, 1), b->block);
		stnor_sim_fill(b->sim, b->base, 0x0f, len);
		KUNIT_EXPECT_EQ(test, board_write(b, b->base, data, len), -EIO);
		KUNIT_EXPECT_NULL(test, strstr(log_errors(b, mark), "the chip reports a failure"));
		if (i % 2)
			KUNIT_EXPECT_EQ(test, job_wait(erase), 0);
	}
	expect_no_trace(b, "after writes over old data");
}

static void otp_write_over_old_data(struct kunit *test)
{
	struct board *b = board_get(test);
	size_t len;

	KUNIT_EXPECT_EQ(test, mtd_write_user_prot_reg(b->mtd, 0, 2, &len, "\x0f\x0f"), 0);
	KUNIT_EXPECT_EQ(test, mtd_write_user_prot_reg(b->mtd, 0, 2, &len, "\x36\x36"), -EIO);
	expect_no_trace(b, "after an OTP write over old data");
}

static void locked_block(struct kunit *test)
{
	struct board *b = board_get_timed(test, SIM_TIMING_TYPICAL);

	KUNIT_ASSERT_EQ(test, mtd_lock(b->mtd, b->base, b->block), 0);
	expect_refusal_leaves_no_trace(b, b->base, -EROFS);
	raw_lock(b, board_main_block(b, 1));
	expect_refusal_leaves_no_trace(b, board_main_block(b, 1), -EROFS);
}

static void strapped_pin(struct kunit *test)
{
	struct board *b = board_get_timed(test, SIM_TIMING_TYPICAL);

	stnor_sim_set_pin(b->sim, SIM_PIN_WP, 0);
	expect_refusal_leaves_no_trace(b, board_wp_block(b), -EROFS);
}

/* Many boot-block chips have a WP pin that their table does not mention. */
static void pin_that_the_table_omits(struct kunit *test)
{
	struct board *b = board_new(test);

	b->config.timing = SIM_TIMING_TYPICAL;
	board_create(b);
	KUNIT_ASSERT_EQ(test, stnor_sim_set_cfi(b->sim, 0x4f, 0), 0);
	board_bind(b);
	stnor_sim_set_pin(b->sim, SIM_PIN_WP, 0);
	board_preload(b, LEN, LEN);
	KUNIT_EXPECT_EQ(test, board_write(b, LEN, board_buffer(b, LEN, 0), LEN), -EIO);
	expect_refusal_leaves_no_trace(b, 0, -EIO);
}

static void low_vpp(struct kunit *test)
{
	struct board *b = board_get_timed(test, SIM_TIMING_TYPICAL);

	stnor_sim_inject(b->sim, SIM_FAULT_VPP_LOSS, 0, 1);
	KUNIT_EXPECT_EQ(test, board_write(b, board_main_block(b, 1), "x", 1), -EROFS);
	stnor_sim_set_pin(b->sim, SIM_PIN_VPP, 0);
	expect_refusal_leaves_no_trace(b, b->base, -EROFS);
}

static void vid_does_not_come(struct kunit *test)
{
	struct board *b = board_get_with(test, SIM_WIRE_VID, SIM_TIMING_TYPICAL);

	KUNIT_ASSERT_EQ(test, mtd_lock(b->mtd, b->base, b->block), 0);
	KUNIT_ASSERT_EQ(test, board_store(b, "temporary_unprotect", "1"), 0);
	stnor_sim_set_pin(b->sim, SIM_PIN_VID, 0);
	expect_refusal_leaves_no_trace(b, b->base, -EIO);
}

static void vpph_fails(struct kunit *test)
{
	struct board *b = board_get_wired(test, SIM_WIRE_VPPH);

	stnor_sim_inject(b->sim, SIM_FAULT_VPP_LOSS, 0, 1);
	board_program(b, b->base, SZ_8K);
	EXPECT_HEALTH(b, "program_retries", 1);
	health_expect_good(b, "after VPPH has failed");
}

/* These are counted, since an operator should see them, but say nothing about the cells. */
static void power_is_lost(struct kunit *test)
{
	struct board *b = board_get(test);

	board_preload(b, b->base, LEN);
	stnor_sim_inject(b->sim, SIM_FAULT_ERASE_CUT, 0, 1);
	KUNIT_EXPECT_EQ(test, board_erase(b, b->base, b->block), -EIO);
	stnor_sim_power_cycle(b->sim);
	stnor_sim_inject(b->sim, SIM_FAULT_PROGRAM_CUT, 0, 1);
	KUNIT_EXPECT_EQ(test, board_write(b, board_main_block(b, 1), "x", 1), -EIO);
	stnor_sim_power_cycle(b->sim);
	trial_expect_usable(b);
	EXPECT_HEALTH(b, "erase_failures", 1);
	EXPECT_HEALTH(b, "program_failures", 1);
	health_expect_good(b, "after power cuts");
}

static void misread_is_counted(struct kunit *test)
{
	struct board *b = board_get(test);

	/* This read is in the middle of the blank check. */
	stnor_sim_inject(b->sim, SIM_FAULT_MISREAD, SZ_1K, 1);
	KUNIT_EXPECT_EQ(test, board_erase(b, b->base, b->block), 0);
	EXPECT_HEALTH(b, "misreads", 1);
	expect_no_trace(b, "after a misread");
}

/* Strike with @fault at each event of @op in turn, or at a sample of a long run of them. */
static void sweep_fault(struct board *b, const struct operation *op, enum sim_fault fault)
{
	struct trial *t = trial_new(b, op);
	char when[64];
	u32 event = 0;

	if (!t)
		return;

	do {
		trial_prepare(t);
		stnor_sim_clear_counts(b->sim);
		stnor_sim_inject(b->sim, fault, event, 1);
		trial_run(t);
		stnor_sim_clear_faults(b->sim);
		snprintf(when, sizeof(when), "%s, fault %d at event %u", op->name, fault, event);
		health_expect_good(b, when);
		event += event < 48 ? 1 : event / 2;
	} while (board_count(b, SIM_COUNT_FAULTS) && event < SZ_1K);
}

static void bus_glitches(struct kunit *test)
{
	static const enum sim_fault faults[] = {
		SIM_FAULT_LOST_WRITE, SIM_FAULT_BAD_READ, SIM_FAULT_REPEAT_READ, SIM_FAULT_RESET,
		SIM_FAULT_BUFFER_ABORT,
	};
	struct board *b;
	unsigned int i;

	need_native_speed(test);
	b = board_get(test);
	stnor_sim_set_options(b->sim, b->config.options | SIM_OPT_STRICT_PROGRAM);
	stnor_sim_expect_violations(b->sim, true);
	for (i = 0; i < ARRAY_SIZE(faults); i++) {
		sweep_fault(b, &op_write_short, faults[i]);
		sweep_fault(b, &op_write_long, faults[i]);
		sweep_fault(b, &op_erase, faults[i]);
		sweep_fault(b, &op_lock, faults[i]);
		sweep_fault(b, &op_unlock, faults[i]);
	}
	stnor_sim_expect_violations(b->sim, false);
	stnor_sim_take_violations(b->sim);
	trial_expect_usable(b);
	KUNIT_EXPECT_GT(test, health_number(b, "program_retries"), 0);
	KUNIT_EXPECT_GT(test, health_number(b, "erase_retries"), 0);
}

static void expect_typical_erase(struct board *b, const char *when)
{
	health_expect_good(b, when);
	KUNIT_EXPECT_LE(b->test, health_row(b, b->base)->erase_us,
			health_number(b, "typical_erase_us") / 100 * 101);
}

/* The task is held before each of the first cycles of an erase, and before some of its polls. */
static void eraser_is_kept_off_the_cpu(struct kunit *test)
{
	struct board *b = board_get_timed(test, SIM_TIMING_TYPICAL);
	u32 cycle;

	if (!IS_ENABLED(CONFIG_PREEMPT_COUNT))
		kunit_skip(test, "needs CONFIG_PREEMPT_COUNT");

	stnor_sim_set_hold(b->sim, (u64)HELD_MS * NSEC_PER_MSEC);
	for (cycle = 0; cycle < 200; cycle += cycle < 12 ? 1 : cycle) {
		board_preload(b, b->base, LEN);
		stnor_sim_clear_counts(b->sim);
		stnor_sim_inject(b->sim, SIM_FAULT_HOLD, cycle, 1);
		KUNIT_EXPECT_EQ(test, board_erase(b, b->base, b->block), 0);
		EXPECT_COUNT(b, FAULTS, 1);
		expect_typical_erase(b, "after the eraser was held");
	}
}

static void hold_in_the_suspend(struct tap *tap)
{
	if (current == tap->data && preemptible() &&
	    board_count(tap->b, SIM_COUNT_ERASE_SUSPENDS) && !tap->events++)
		msleep(HELD_MS);
}

static void erase_is_suspended_for_long(struct kunit *test)
{
	struct board *b = board_get_timed(test, SIM_TIMING_TYPICAL);
	struct tap *tap = tap_insert(b);
	struct job *erase;

	if (!IS_ENABLED(CONFIG_PREEMPT_COUNT))
		kunit_skip(test, "needs CONFIG_PREEMPT_COUNT");

	KUNIT_ASSERT_EQ(test, board_probe(b), 0);
	tap->data = current;
	tap->after = hold_in_the_suspend;
	erase = job_start_erase(b, b->base, b->block);
	msleep(100);
	EXPECT_READ(b, board_main_block(b, 1), NULL, LEN);
	KUNIT_EXPECT_EQ(test, job_wait(erase), 0);
	KUNIT_EXPECT_GT(test, tap->events, 0);
	expect_typical_erase(b, "after a long suspend");
}

static int job_mixed_load(struct job *job)
{
	struct area *area = job->data;

	while (area->calls < job->len && model_random_call(area))
		usleep_range(100, 200);

	return 0;
}

/* The random calls include locks, writes to locked blocks and writes over old data. */
static void long_run_with_every_habit(struct kunit *test)
{
	struct job *jobs[MODEL_AREAS];
	struct board *b;
	struct model *m;
	unsigned int i;

	need_native_speed(test);
	b = board_new(test);
	b->config.timing = SIM_TIMING_TYPICAL;
	b->config.options = SIM_HABITS | (SIM_QUIRKS & ~SIM_OPT_SUSPEND_LIMIT);
	board_bind(b);
	m = model_new(b);
	for (i = 0; i < MODEL_AREAS; i++)
		jobs[i] = job_start(b, job_mixed_load, 0, &m->areas[i],
				    LONG_RUN_CALLS * DIV_ROUND_UP(board_scale, 10));
	for (i = 0; i < MODEL_AREAS; i++)
		job_wait(jobs[i]);
	model_finish(m);

	kunit_info(test, "count: healthy-erases %u\n", health_number(b, "erases"));
	KUNIT_EXPECT_GT(test, board_count(b, SIM_COUNT_ERASE_SUSPENDS), 0);
	health_expect_good(b, "after a long run");
	EXPECT_HEALTH(b, "program_failures", 0);
	EXPECT_HEALTH(b, "erase_failures", 0);
}

MIXED_SET(with_locks, fast_families_wanted(p) && param_can_lock(p),
	  health_boards_wanted(p) && param_is(p, WITH_INSTANT_LOCKS));
MIXED_SET(generic_with_wp, false, p->fast && p->plain && !strcmp(p->part->name, "m29w256gl"));
MIXED_SET(with_wp, fast_families_wanted(p) && param_is(p, AMD_STYLE), generic_with_wp_wanted(p));
MIXED_SET(with_vpp, fast_families_wanted(p) && param_is(p, INTEL_STYLE),
	  health_boards_wanted(p) && param_is(p, INTEL_STYLE));
BOARD_SET(with_vid, fast_families_wanted(p) && param_is(p, M29W320D));
MIXED_SET(also_pairs, health_boards_wanted(p) || (p->fast && !strcmp(p->layout, "2x16")),
	  health_boards_wanted(p));
BOARD_SET(with_vpph, fast_families_wanted(p) && param_is(p, M58LR128G));

static struct kunit_case false_alarms_cases[] = {
	BOARD_CASE(write_over_old_data, health_boards),
	BOARD_CASE(otp_write_over_old_data, health_otp_boards),
	BOARD_CASE(locked_block, with_locks),
	BOARD_CASE(strapped_pin, with_wp),
	BOARD_CASE(pin_that_the_table_omits, generic_with_wp),
	BOARD_CASE(low_vpp, with_vpp),
	BOARD_CASE(vid_does_not_come, with_vid),
	BOARD_CASE(vpph_fails, with_vpph),
	BOARD_CASE(power_is_lost, health_boards),
	BOARD_CASE(misread_is_counted, health_boards),
	BOARD_CASE(bus_glitches, also_pairs),
	BOARD_CASE(eraser_is_kept_off_the_cpu, health_boards),
	BOARD_CASE(erase_is_suspended_for_long, health_boards),
	BOARD_CASE(long_run_with_every_habit, health_boards),
	{ }
};

static struct kunit_suite false_alarms_suite = {
	.name = "stnor-false-alarms",
	.test_cases = false_alarms_cases,
};

kunit_test_suite(false_alarms_suite);
