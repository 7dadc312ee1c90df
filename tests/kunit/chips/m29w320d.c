// SPDX-License-Identifier: GPL-2.0
/*
 * Tests the M29W320D's unlock bypass, and its protection with RP at VID.
 */
#include "../helpers/bus-hooks.h"

#define WORDS		100
#define LOW_BLOCKS	4
#define VERIFY		0x40
#define UNPROTECT_A6	BIT(7)	/* as a byte address */

static void long_write_uses_unlock_bypass(struct kunit *test)
{
	struct board *b = board_get(test);
	u8 *data = board_program(b, b->base, WORDS * b->width);

	EXPECT_COUNT(b, BYPASS_PROGRAMS, b->param->fast ? WORDS * b->chips : 0);
	EXPECT_COUNT(b, WORD_PROGRAMS, b->param->fast ? 0 : WORDS * b->chips);
	KUNIT_EXPECT_TRUE(test, stnor_sim_in_read_mode(b->sim));

	/* Read/Reset, which clears the failure, does not leave bypass. */
	data[WORDS / 2] = 0xff;
	KUNIT_EXPECT_EQ(test, board_write(b, b->base, data, WORDS * b->width), -EIO);
	KUNIT_EXPECT_TRUE(test, stnor_sim_in_read_mode(b->sim));
}

static void vid_is_on_only_for_a_lock_change(struct kunit *test)
{
	struct board *b = board_get_wired(test, SIM_WIRE_VID);

	KUNIT_EXPECT_EQ(test, mtd_unlock(b->mtd, 0, b->size), 0);
	EXPECT_COUNT(b, UNPROTECTS, 0);

	KUNIT_EXPECT_EQ(test, mtd_lock(b->mtd, b->base, 2 * b->block), 0);
	KUNIT_EXPECT_EQ(test, stnor_sim_get_pin(b->sim, SIM_PIN_VID), 0);
	KUNIT_EXPECT_EQ(test, mtd_unlock(b->mtd, b->base, b->block), 0);
	KUNIT_EXPECT_EQ(test, stnor_sim_get_pin(b->sim, SIM_PIN_VID), 0);
	KUNIT_EXPECT_GT(test, board_count(b, SIM_COUNT_UNPROTECTS), 0);
	EXPECT_LOCKS(b, b->base, ".L.");
}

/* A slow chip needs more than one pulse. */
static void protection_pulses_are_repeated(struct kunit *test)
{
	struct board *b = board_get_wired(test, SIM_WIRE_VID);

	stnor_sim_inject(b->sim, SIM_FAULT_PROGRAM, 0, 3);
	KUNIT_EXPECT_EQ(test, mtd_lock(b->mtd, b->base, 2 * b->block), 0);
	stnor_sim_inject(b->sim, SIM_FAULT_ERASE, 0, 3);
	KUNIT_EXPECT_EQ(test, mtd_unlock(b->mtd, b->base, b->block), 0);
	KUNIT_EXPECT_GT(test, board_count(b, SIM_COUNT_FAULTS), 3);
	EXPECT_LOCKS(b, b->base, ".L.");
}

/* The emulator objects to an unprotect pulse unless every block is protected. */
static void vid_rises_late(struct kunit *test)
{
	static const unsigned int rises_us[] = { 1000, 50000 };
	unsigned int i;
	int ret;

	for (i = 0; i < ARRAY_SIZE(rises_us); i++) {
		struct board *b = board_new(test);

		b->config.wires = SIM_WIRE_VID;
		b->config.timing = SIM_TIMING_TYPICAL;
		b->config.supply.rise_us = rises_us[i];
		board_bind(b);

		KUNIT_EXPECT_EQ(test, mtd_lock(b->mtd, b->base, 2 * b->block), 0);
		EXPECT_LOCKS(b, b->base, "LL.");
		KUNIT_EXPECT_EQ(test, mtd_unlock(b->mtd, b->base, b->block), 0);
		EXPECT_LOCKS(b, b->base, ".L.");

		/* This write may come before VID does, and must then say that it failed. */
		KUNIT_EXPECT_EQ(test, board_store(b, "temporary_unprotect", "1"), 0);
		ret = board_write(b, b->base + b->block, "late", 4);
		KUNIT_EXPECT_EQ(test, !ret, board_diff_array(b, b->base + b->block, "late", 4) < 0);
		board_put(b);
	}
}

/* The pin follows its supply only after as many writes as the case has asked for. */
static bool hold_vid_back(struct tap *tap, u32 value)
{
	struct stnor_sim *sim = tap->b->sim;
	unsigned int *writes = tap->data;

	if (*writes && (tap->events || stnor_sim_get_pin(sim, SIM_PIN_VID)))
		stnor_sim_set_pin(sim, SIM_PIN_VID, ++tap->events > *writes);
	if (tap->events > *writes)
		*writes = 0;

	return true;
}

static void change_with_late_vid(struct tap *tap, unsigned int writes, bool lock)
{
	struct board *b = tap->b;

	tap->data = &writes;
	tap->events = 0;
	tap->hears = hold_vid_back;
	KUNIT_EXPECT_EQ(b->test, (lock ? mtd_lock : mtd_unlock)(b->mtd, b->base, b->block), 0);
	tap->hears = NULL;
	KUNIT_EXPECT_EQ(b->test, writes, 0);
	EXPECT_LOCKS(b, b->base, lock ? "LL." : ".L.");
}

/* Until VID is there, a verify reads the array, which may hold either of its answers. */
static void vid_comes_at_any_cycle(struct kunit *test)
{
	static const u8 fills[] = { 0xff, 0x01, 0x00 };
	struct board *b = board_get_wired(test, SIM_WIRE_VID);
	struct tap *tap = tap_insert(b);
	unsigned int i, writes;

	KUNIT_ASSERT_EQ(test, board_probe(b), 0);
	KUNIT_ASSERT_EQ(test, mtd_lock(b->mtd, board_main_block(b, 1), b->block), 0);

	for (i = 0; i < ARRAY_SIZE(fills); i++) {
		stnor_sim_fill(b->sim, 0, fills[i], LOW_BLOCKS * b->block);
		stnor_sim_fill(b->sim, b->base, fills[i], b->block);
		for (writes = 1; writes < 30; writes += writes < 4 ? 1 : 25) {
			change_with_late_vid(tap, writes, true);
			change_with_late_vid(tap, writes, false);
			KUNIT_ASSERT_EQ_MSG(test, stnor_sim_violations(b->sim), 0,
					    "%u writes late, over %#x", writes, fills[i]);
		}
	}
}

static bool withhold_vid(struct tap *tap, u32 value)
{
	stnor_sim_set_pin(tap->b->sim, SIM_PIN_VID, 0);

	return true;
}

static void vid_never_comes(struct kunit *test)
{
	struct board *b = board_get_wired(test, SIM_WIRE_VID);
	struct tap *tap = tap_insert(b);

	KUNIT_ASSERT_EQ(test, board_probe(b), 0);
	KUNIT_ASSERT_EQ(test, mtd_lock(b->mtd, b->base, b->block), 0);
	tap->hears = withhold_vid;
	KUNIT_EXPECT_EQ(test, mtd_lock(b->mtd, board_main_block(b, 1), b->block), -EIO);
	KUNIT_EXPECT_EQ(test, mtd_unlock(b->mtd, b->base, b->block), -EIO);
	EXPECT_LOCKS(b, b->base, "L.");
	KUNIT_EXPECT_EQ(test, board_driver_count(b, "errors"), 2);
	KUNIT_EXPECT_STREQ(test, board_show(b, "health/state"), "good\n");
}

static u32 stay_protected(struct tap *tap, resource_size_t addr, u32 value)
{
	if (tap->written != VERIFY || !(addr & UNPROTECT_A6))
		return value;

	tap->events += tap->reads == 1;

	return 1;
}

static void unprotect_gives_up_after_1000_pulses(struct kunit *test)
{
	struct board *b = board_get_wired(test, SIM_WIRE_VID);
	struct tap *tap = tap_insert(b);

	need_native_speed(test);
	KUNIT_ASSERT_EQ(test, board_probe(b), 0);
	KUNIT_EXPECT_EQ(test, mtd_lock(b->mtd, b->base, 2 * b->block), 0);
	tap->answer = stay_protected;
	KUNIT_EXPECT_EQ(test, mtd_unlock(b->mtd, b->base, b->block), -EIO);
	KUNIT_EXPECT_EQ(test, tap->events, 1000);
	KUNIT_EXPECT_EQ(test, stnor_sim_get_pin(b->sim, SIM_PIN_VID), 0);

	tap->answer = NULL;
	KUNIT_EXPECT_EQ(test, mtd_unlock(b->mtd, b->base, b->block), 0);
	EXPECT_LOCKS(b, b->base, ".L.");
}

static void temporary_unprotect_opens_locked_blocks(struct kunit *test)
{
	struct board *b = board_get_wired(test, SIM_WIRE_VID);

	KUNIT_ASSERT_EQ(test, mtd_lock(b->mtd, b->base, b->block), 0);
	KUNIT_EXPECT_STREQ(test, board_show(b, "temporary_unprotect"), "0\n");
	KUNIT_EXPECT_EQ(test, board_store(b, "temporary_unprotect", "1"), 0);
	KUNIT_EXPECT_EQ(test, board_store(b, "temporary_unprotect", "1"), 0);
	KUNIT_EXPECT_STREQ(test, board_show(b, "temporary_unprotect"), "1\n");

	board_program(b, b->base, WORDS);
	KUNIT_EXPECT_EQ(test, mtd_lock(b->mtd, board_main_block(b, 1), b->block), 0);
	KUNIT_EXPECT_EQ(test, stnor_sim_get_pin(b->sim, SIM_PIN_VID), 1);
	KUNIT_EXPECT_EQ(test, board_erase(b, b->base, b->block), 0);
	EXPECT_BLANK(b, b->base, WORDS);

	KUNIT_EXPECT_EQ(test, board_store(b, "temporary_unprotect", "0"), 0);
	KUNIT_EXPECT_EQ(test, stnor_sim_get_pin(b->sim, SIM_PIN_VID), 0);
	EXPECT_LOCKS(b, b->base, "LL.");
	board_expect_refusal(b, b->base, -EROFS);
}

static void temporary_unprotect_does_not_lift_wp(struct kunit *test)
{
	struct board *b = board_get_wired(test, SIM_WIRE_VID | SIM_WIRE_WP);

	KUNIT_EXPECT_EQ(test, board_store(b, "temporary_unprotect", "1"), 0);
	board_expect_refusal(b, board_wp_block(b), -EROFS);

	board_unbind(b);
	KUNIT_EXPECT_EQ(test, stnor_sim_get_pin(b->sim, SIM_PIN_VID), 0);
}

BOARD_SET(m29w320d_layouts, param_is(p, M29W320D));
BOARD_SET(m29w320d_fast, param_is(p, M29W320D) && p->fast);
BOARD_SET(m29w320d_variants, param_is(p, M29W320D) && p->plain);
BOARD_SET(one_m29w320d, param_is(p, M29W320D) && fast_families_wanted(p));

static struct kunit_case m29w320d_cases[] = {
	BOARD_CASE(long_write_uses_unlock_bypass, m29w320d_layouts),
	BOARD_CASE(vid_is_on_only_for_a_lock_change, m29w320d_fast),
	BOARD_CASE(protection_pulses_are_repeated, m29w320d_fast),
	BOARD_CASE(vid_rises_late, m29w320d_fast),
	BOARD_CASE(vid_comes_at_any_cycle, one_m29w320d),
	BOARD_CASE(vid_never_comes, one_m29w320d),
	BOARD_CASE(unprotect_gives_up_after_1000_pulses, one_m29w320d),
	BOARD_CASE(temporary_unprotect_opens_locked_blocks, m29w320d_variants),
	BOARD_CASE(temporary_unprotect_does_not_lift_wp, m29w320d_variants),
	{}
};

static struct kunit_suite m29w320d_suite = {
	.name = "stnor-m29w320d",
	.test_cases = m29w320d_cases,
};

kunit_test_suite(m29w320d_suite);
