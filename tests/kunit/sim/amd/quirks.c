// SPDX-License-Identifier: GPL-2.0
/*
 * Tests the options that make an AMD-style chip imperfect.
 */
#include "../../helpers/sim/amd-cycles.h"

static void late_status_shows_the_old_data(struct kunit *test)
{
	struct amd_rig *r = amd_rig(test, SIM_OPT_LATE_STATUS);

	stnor_sim_fill(r->sim, BLOCK_A, 0xf7, 2);
	rig_start_program(r, BLOCK_A, 0x1212);
	rig_skip(r, 3700);
	EXPECT_READ(r, BLOCK_A, 0xf7f7);
	EXPECT_READ(r, BLOCK_B, 0xffff);
	rig_skip(r, 300);
	EXPECT_STATUS(r, BLOCK_A, "1T0---0");
	rig_skip(r, r->word_ns);
	EXPECT_READ(r, BLOCK_A, 0x1212);
}

static void still_status_does_not_toggle_at_first(struct kunit *test)
{
	struct amd_rig *r = amd_rig(test, SIM_OPT_STILL_STATUS);

	rig_start_program(r, BLOCK_A, 0x1212);
	rig_skip(r, 3700);
	EXPECT_STATUS(r, BLOCK_A, "1N0---0");
	rig_skip(r, 300);
	EXPECT_STATUS(r, BLOCK_A, "1T0---0");
}

static void instant_timing_lags_for_two_reads(struct kunit *test)
{
	struct amd_rig *r = amd_rig(test, SIM_OPT_STILL_STATUS);

	stnor_sim_set_timing(r->sim, SIM_TIMING_INSTANT);
	rig_start_program(r, BLOCK_A, 0x1212);
	EXPECT_STATUS(r, BLOCK_A, "1N0---0");
	EXPECT_STATUS(r, BLOCK_A, "1T0----");
	EXPECT_READ(r, BLOCK_A, 0x1212);
}

static void late_data_follows_one_more_status(struct kunit *test)
{
	struct amd_rig *r = amd_rig(test, SIM_OPT_LATE_DATA);

	/* DQ7 is true, DQ5 is still the error bit, and DQ0 is undefined. */
	rig_program(r, BLOCK_A, 0x20);
	KUNIT_EXPECT_EQ(test, rig_read(r, BLOCK_A) & 0xa1, 0x01);
	EXPECT_READ(r, BLOCK_A, 0x20);

	rig_start_erase(r, BLOCK_A);
	rig_skip(r, 2 * r->erase_ns);
	KUNIT_EXPECT_EQ(test, rig_read(r, BLOCK_A) & 0xa0, 0x80);
	EXPECT_READ(r, BLOCK_A, 0xffff);

	rig_program(r, BLOCK_A, 0x20);
	rig_write(r, 0, 0xf0);
	EXPECT_READ(r, BLOCK_A, 0x20);
}

static void untrue_reads_are_all_ones(struct kunit *test)
{
	struct amd_rig *r = amd_rig(test, SIM_OPT_UNTRUE_READS);

	stnor_sim_fill(r->sim, BLOCK_B, 0, 2);
	rig_program(r, BLOCK_A, 0x1212);
	EXPECT_READ(r, BLOCK_B, 0);
	EXPECT_READ(r, BLOCK_A, 0xffff);
	EXPECT_READ(r, BLOCK_A, 0xffff);
	EXPECT_READ(r, BLOCK_A, 0x1212);
}

/* The first ID after Auto Select, and the first letter after 98h. A blank chip shows neither. */
static void expect_modes(struct amd_rig *r, u32 id, u32 letter)
{
	struct kunit *test = r->test;

	rig_command(r, 0x90);
	EXPECT_READ(r, 0, id);
	rig_write(r, 0, 0xf0);
	rig_write(r, 0xaa, 0x98);
	EXPECT_READ(r, 0x20, letter);
	rig_write(r, 0, 0xf0);
}

static void suspend_may_ignore_auto_select(struct kunit *test)
{
	struct amd_rig *r = amd_rig(test, SIM_OPT_NO_ID_IN_SUSPEND);

	expect_modes(r, 0x20, 'Q');
	rig_suspended_erase(r, BLOCK_A);
	expect_modes(r, 0xffff, 'Q');
}

static void suspend_may_ignore_query_and_bypass(struct kunit *test)
{
	struct amd_rig *r = amd_rig(test, SIM_OPT_NO_QUERY_IN_SUSPEND);

	expect_modes(r, 0x20, 'Q');
	rig_suspended_erase(r, BLOCK_A);
	expect_modes(r, 0x20, 0xffff);
	KUNIT_EXPECT_TRUE(test, rig_writable(r, BLOCK_B));
	rig_command(r, 0x20);
	rig_write(r, 0, 0x30);
	rig_skip(r, r->erase_ns);
	EXPECT_READ_MODE(r);
}

static void chip_is_deaf_after_a_query(struct kunit *test)
{
	struct amd_rig *r = amd_rig(test, SIM_OPT_DEAF_AFTER_QUERY);

	/* This F0h ends no mode. */
	rig_write(r, 0, 0xf0);
	expect_modes(r, 0x20, 0xffff);
	rig_skip(r, 500);
	rig_write(r, 0xaa, 0x98);
	EXPECT_READ(r, 0x20, 'Q');

	rig_write(r, 0, 0xf0);
	rig_skip(r, 400);
	KUNIT_EXPECT_FALSE(test, rig_writable(r, BLOCK_A));
	KUNIT_EXPECT_TRUE(test, rig_writable(r, BLOCK_A));
}

static void load_one(struct amd_rig *r, u32 offset, u32 count)
{
	rig_unlock(r);
	rig_write(r, offset, 0x25);
	rig_write(r, offset, count);
	rig_write(r, offset, 0x12);
}

static void single_bytes_may_be_ignored(struct kunit *test)
{
	struct amd_rig *r = amd_rig(test, SIM_OPT_NO_BYTE_PROGRAM);

	KUNIT_EXPECT_EQ(test, rig_writable(r, BLOCK_A), !(r->x8 && r->m29w128g));
	if (!r->m29w128g)
		return;

	load_one(r, BLOCK_B, 0);
	rig_write(r, BLOCK_B, 0x29);
	rig_skip(r, MS(1));
	EXPECT_READ(r, BLOCK_B, 0x12);
}

static void abort_ignores_an_x8_only_chips_reset(struct kunit *test)
{
	struct amd_rig *r = amd_rig(test, 0);

	load_one(r, BLOCK_A, 0xff);
	rig_write(r, 0, 0xf0);
	rig_write(r, 0x555, 0xaa);
	rig_write(r, 0x2aa, 0x55);
	rig_write(r, 0x555, 0xf0);
	EXPECT_STATUS(r, BLOCK_A, "-T0--1-");
	rig_command(r, 0xf0);
	EXPECT_READ_MODE(r);
}

static void refused_erase_may_look_busy_for_long(struct kunit *test)
{
	struct amd_rig *r = amd_rig(test, SIM_OPT_LONG_REFUSAL);

	stnor_sim_set_pin(r->sim, SIM_PIN_WP, 0);
	stnor_sim_fill(r->sim, rig_wp_offset(r), 0, 2);
	rig_start_erase(r, rig_wp_offset(r));
	rig_skip(r, US(300));
	EXPECT_STATUS(r, rig_wp_offset(r), "0T01T-0");
	EXPECT_BUSY_FOR(r, US(100));
	EXPECT_READ(r, rig_wp_offset(r), 0);
}

static void clear_of_locks_may_start_quietly(struct kunit *test)
{
	struct amd_rig *r = amd_rig(test, SIM_OPT_QUIET_CLEAR);

	rig_command(r, 0xc0);
	rig_pair(r, 0x80, 0, 0x30);
	rig_skip(r, US(49));
	EXPECT_STATUS(r, 0, "0N0-N-0");
	rig_skip(r, US(1));
	EXPECT_STATUS(r, 0, "0T0-N-0");
}

static struct kunit_case amd_quirks_cases[] = {
	KUNIT_CASE_PARAM(late_status_shows_the_old_data, amd_all_gen_params),
	KUNIT_CASE_PARAM(still_status_does_not_toggle_at_first, amd_all_gen_params),
	KUNIT_CASE_PARAM(instant_timing_lags_for_two_reads, m29w128g_x16_gen_params),
	KUNIT_CASE_PARAM(late_data_follows_one_more_status, amd_all_gen_params),
	KUNIT_CASE_PARAM(untrue_reads_are_all_ones, amd_all_gen_params),
	KUNIT_CASE_PARAM(suspend_may_ignore_auto_select, amd_all_gen_params),
	KUNIT_CASE_PARAM(suspend_may_ignore_query_and_bypass, amd_all_gen_params),
	KUNIT_CASE_PARAM(chip_is_deaf_after_a_query, amd_all_gen_params),
	KUNIT_CASE_PARAM(single_bytes_may_be_ignored, amd_all_gen_params),
	KUNIT_CASE_PARAM(abort_ignores_an_x8_only_chips_reset, m29w128g_gen_params),
	KUNIT_CASE_PARAM(refused_erase_may_look_busy_for_long, amd_all_gen_params),
	KUNIT_CASE_PARAM(clear_of_locks_may_start_quietly, m29w128g_gen_params),
	{ }
};

static struct kunit_suite amd_quirks_suite = {
	.name = "stnor-sim-amd-quirks",
	.test_cases = amd_quirks_cases,
};

kunit_test_suite(amd_quirks_suite);
