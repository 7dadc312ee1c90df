// SPDX-License-Identifier: GPL-2.0
/*
 * Tests the M29W128G's Enhanced Buffered Program and its two kinds of protection bit.
 */
#include <linux/property.h>

#include "../helpers/fixture.h"

static void expect_programs(struct board *b, unsigned int pages, unsigned int buffers)
{
	EXPECT_COUNT(b, ENHANCED_PROGRAMS, pages * b->chips);
	EXPECT_COUNT(b, BUFFER_PROGRAMS, buffers * b->chips);
	EXPECT_COUNT(b, UNALIGNED_BUFFERS, 0);
	EXPECT_COUNT(b, BUFFER_ABORTS, 0);
	KUNIT_EXPECT_EQ(b->test, board_programs(b), (pages + buffers) * b->chips);
	stnor_sim_clear_counts(b->sim);
}

static void whole_pages_use_the_enhanced_buffer(struct kunit *test)
{
	struct board *b = board_get(test);
	bool enhanced = !b->config.x8;
	u32 page = 512 * b->chips, buffer = 64 * b->chips;

	board_program(b, b->base, 3 * page);
	expect_programs(b, enhanced ? 3 : 0, enhanced ? 0 : 24);

	/* A head of a buffer and a half, a page, and a tail one byte short of another. */
	board_program(b, b->base + 8 * page - 3 * buffer / 2, 3 * buffer / 2 + 2 * page - 1);
	expect_programs(b, enhanced ? 2 : 0, enhanced ? 2 : 18);

	board_program(b, b->base + 16 * page + buffer, page);
	expect_programs(b, enhanced ? 1 : 0, enhanced ? 1 : 8);
}

/* Four buffers take longer than a page, and three do not. Unknown data is no padding. */
static void part_of_a_page_is_padded_where_that_is_quicker(struct kunit *test)
{
	struct board *b = board_get(test);
	bool enhanced = !b->config.x8;
	u32 page = 512 * b->chips, buffer = 64 * b->chips;
	u32 start = b->base + 2 * buffer - 1, len = 2 * buffer + 2;
	u8 *before = board_preload(b, b->base + page, 1);
	u8 *after = board_preload(b, b->base + 3 * page - 1, 1);

	board_program(b, start, len);
	KUNIT_EXPECT_EQ(test, board_count(b, SIM_COUNT_ENHANCED_PROGRAMS), enhanced * b->chips);
	KUNIT_EXPECT_EQ(test, board_programs(b) == b->chips, enhanced);
	EXPECT_BLANK(b, b->base, start - b->base);
	EXPECT_BLANK(b, start + len, b->base + page - start - len);

	stnor_sim_clear_counts(b->sim);
	board_program(b, start + page, len);
	board_program(b, start + 2 * page, len);
	EXPECT_COUNT(b, ENHANCED_PROGRAMS, 0);
	EXPECT_ARRAY(b, b->base + page, before, 1);
	EXPECT_ARRAY(b, b->base + 3 * page - 1, after, 1);

	stnor_sim_clear_counts(b->sim);
	board_program(b, b->base + 4 * page + buffer, 3 * buffer);
	expect_programs(b, 0, 3);
}

/* UBIFS appends like this, since its data starts 128 bytes into a block. */
static void append_is_padded_with_the_last_writes(struct kunit *test)
{
	struct board *b = board_get(test);
	u32 buffer = 64 * b->chips;
	u8 *first = board_program(b, b->base, buffer + 1);
	u8 *second = board_program(b, b->base + buffer + 1, buffer - 1);

	stnor_sim_clear_counts(b->sim);
	board_program(b, b->base + 2 * buffer, 6 * buffer);
	expect_programs(b, 1, 0);
	EXPECT_ARRAY(b, b->base, first, buffer + 1);
	EXPECT_ARRAY(b, b->base + buffer + 1, second, buffer - 1);

	/* The last write has been erased since. */
	board_program(b, board_main_block(b, 1), 2 * buffer);
	KUNIT_ASSERT_EQ(test, board_erase(b, board_main_block(b, 1), b->block), 0);
	board_program(b, board_main_block(b, 1) + 2 * buffer, 6 * buffer);
	EXPECT_BLANK(b, board_main_block(b, 1), 2 * buffer);
}

static void write_after_a_header(struct board *b, u32 offset, const char *magic)
{
	KUNIT_ASSERT_EQ(b->test, board_write(b, offset, magic, strlen(magic)), 0);
	stnor_sim_clear_counts(b->sim);
	board_program(b, offset + SZ_4K, 512 * b->chips);
}

/* UBIFS under the stock driver allows for no more than one torn buffer. */
static void ubi_gets_the_ordinary_buffer(struct kunit *test)
{
	struct board *b = board_get(test);

	write_after_a_header(b, b->base, "UBI#");
	expect_programs(b, 0, 8);
	write_after_a_header(b, board_main_block(b, 1), "UBI!");
	expect_programs(b, 1, 0);
	KUNIT_EXPECT_EQ(test, b->mtd->writebufsize, 512 * b->chips);
}

static void property_gives_ubi_the_enhanced_buffer(struct kunit *test)
{
	static const struct property_entry properties[] = {
		PROPERTY_ENTRY_BOOL("st,enhanced-program-in-ubi"),
		{ }
	};
	struct board *b = board_new(test);

	b->config.properties = properties;
	board_bind(b);
	write_after_a_header(b, b->base, "UBI#");
	expect_programs(b, 1, 0);
}

static void write_in_an_erase_suspend_uses_the_ordinary_buffer(struct kunit *test)
{
	struct board *b = board_get_timed(test, SIM_TIMING_TYPICAL);
	struct job *erase = job_start_erase(b, b->base, b->block);

	stnor_sim_clear_counts(b->sim);
	board_program(b, board_main_block(b, 1), 512 * b->chips);
	KUNIT_EXPECT_FALSE(test, job_ended(erase));
	expect_programs(b, 0, 8);

	KUNIT_EXPECT_EQ(test, job_wait(erase), 0);
	board_program(b, b->base, 512 * b->chips);
	expect_programs(b, 1, 0);
}

/* Early parts have the same identity and no command 33h. */
static void early_part_uses_the_ordinary_buffer(struct kunit *test)
{
	struct board *b = board_new(test);

	b->config.options = SIM_OPT_NO_ENHANCED;
	board_bind(b);
	EXPECT_BLANK(b, 0, SZ_8K);
	KUNIT_EXPECT_EQ(test, b->mtd->writebufsize, 512 * b->chips);

	board_program(b, b->base, 1024 * b->chips);
	expect_programs(b, 0, 16);
}

/* A protected block must not be taken for a part without the command. */
static void enhanced_buffer_is_found_on_a_locked_chip(struct kunit *test)
{
	struct board *b = board_new(test);

	b->config.options = SIM_OPT_LOCKED_AT_POWER_UP;
	b->config.wires = SIM_WIRE_WP;
	board_bind(b);

	board_program(b, b->base, 512 * b->chips);
	expect_programs(b, 1, 0);
}

static int change(struct board *b, const char *file, const char *verb, unsigned int first,
		  unsigned int blocks)
{
	return board_store_range(b, file, verb, board_main_block(b, first), blocks * b->block);
}

static void expect_run(struct board *b, const char *file, unsigned int first, unsigned int blocks)
{
	KUNIT_EXPECT_STREQ_MSG(b->test, board_show(b, file),
			       board_range_text(b, board_main_block(b, first), blocks * b->block),
			       "%s", file);
}

static void two_kinds_of_lock_are_independent(struct kunit *test)
{
	struct board *b = board_get(test);

	KUNIT_EXPECT_EQ(test, change(b, "volatile_lock", "set", 0, 3), 0);
	KUNIT_EXPECT_EQ(test, change(b, "nonvolatile_lock", "set", 2, 3), 0);
	expect_run(b, "volatile_lock", 0, 3);
	expect_run(b, "nonvolatile_lock", 2, 3);
	EXPECT_LOCKS(b, b->base, "LLLLL.");
	board_expect_refusal(b, board_main_block(b, 4), -EROFS);

	KUNIT_EXPECT_EQ(test, change(b, "nonvolatile_lock", "clear", 0, 4), 0);
	expect_run(b, "nonvolatile_lock", 4, 1);
	EXPECT_LOCKS(b, b->base, "LLL.L.");
	KUNIT_EXPECT_EQ(test, change(b, "volatile_lock", "clear", 1, 4), 0);
	EXPECT_LOCKS(b, b->base, "L...L.");

	board_power_cycle(b);
	KUNIT_EXPECT_STREQ(test, board_show(b, "volatile_lock"), "");
	EXPECT_LOCKS(b, b->base, "....L.");
}

static void memunlock_leaves_a_nonvolatile_lock(struct kunit *test)
{
	struct board *b = board_get(test);

	KUNIT_EXPECT_EQ(test, mtd_lock(b->mtd, b->base, 3 * b->block), 0);
	expect_run(b, "volatile_lock", 0, 3);
	EXPECT_COUNT(b, PROTECTS, 0);

	KUNIT_EXPECT_EQ(test, change(b, "nonvolatile_lock", "set", 1, 1), 0);
	KUNIT_EXPECT_EQ(test, mtd_unlock(b->mtd, b->base, 3 * b->block), -EROFS);
	EXPECT_LOCKS(b, b->base, ".L.");
}

static void advanced_protection_makes_memlock_nonvolatile(struct kunit *test)
{
	static const struct property_entry properties[] = {
		PROPERTY_ENTRY_BOOL("use-advanced-sector-protection"),
		{ }
	};
	struct board *b = board_new(test);

	b->config.properties = properties;
	b->config.options = SIM_OPT_LOCKED_AT_POWER_UP;
	board_bind(b);
	KUNIT_EXPECT_EQ(test, mtd_lock(b->mtd, b->base, 3 * b->block), 0);

	board_power_cycle(b);
	EXPECT_LOCKS(b, b->base, "LLL.");
	expect_run(b, "nonvolatile_lock", 0, 3);
	KUNIT_EXPECT_STREQ(test, board_show(b, "volatile_lock"), "");

	KUNIT_EXPECT_EQ(test, change(b, "volatile_lock", "set", 1, 1), 0);
	KUNIT_EXPECT_EQ(test, mtd_unlock(b->mtd, board_main_block(b, 1), b->block), 0);
	EXPECT_LOCKS(b, b->base, "L.L.");
}

static void freeze_holds_the_nonvolatile_locks_until_reset(struct kunit *test)
{
	struct board *b = board_get(test);

	KUNIT_EXPECT_EQ(test, change(b, "nonvolatile_lock", "set", 0, 1), 0);
	KUNIT_EXPECT_STREQ(test, board_show(b, "freeze"), "0\n");
	KUNIT_EXPECT_EQ(test, board_store(b, "freeze", "1\n"), 0);
	KUNIT_EXPECT_EQ(test, board_store(b, "freeze", "0\n"), -EINVAL);
	KUNIT_EXPECT_STREQ(test, board_show(b, "freeze"), "1\n");

	KUNIT_EXPECT_EQ(test, change(b, "nonvolatile_lock", "clear", 0, 1), -EROFS);
	KUNIT_EXPECT_EQ(test, change(b, "nonvolatile_lock", "set", 1, 1), -EROFS);
	KUNIT_EXPECT_EQ(test, change(b, "nonvolatile_lock", "set", 0, 1), 0);
	KUNIT_EXPECT_EQ(test, mtd_lock(b->mtd, board_main_block(b, 2), b->block), 0);
	EXPECT_LOCKS(b, b->base, "L.L");

	board_unbind(b);
	board_bind(b);
	KUNIT_EXPECT_STREQ(test, board_show(b, "freeze"), "1\n");

	board_power_cycle(b);
	KUNIT_EXPECT_STREQ(test, board_show(b, "freeze"), "0\n");
	KUNIT_EXPECT_EQ(test, change(b, "nonvolatile_lock", "clear", 0, 1), 0);
	EXPECT_LOCKS(b, b->base, "...");
}

BOARD_SET(m29w128g_fast, param_is(p, M29W128G) && p->fast);
BOARD_SET(m29w128g_enhanced, param_is(p, M29W128G) && p->fast && !p->config.x8);
MIXED_SET(enhanced_under_any_node, m29w128g_enhanced_wanted(p),
	  param_is(p, M29W128G) && p->fast && !p->config.x8);

static struct kunit_case m29w128g_cases[] = {
	BOARD_CASE(whole_pages_use_the_enhanced_buffer, m29w128g_fast),
	BOARD_CASE(part_of_a_page_is_padded_where_that_is_quicker, m29w128g_fast),
	BOARD_CASE(append_is_padded_with_the_last_writes, m29w128g_enhanced),
	BOARD_CASE(ubi_gets_the_ordinary_buffer, enhanced_under_any_node),
	BOARD_CASE(property_gives_ubi_the_enhanced_buffer, enhanced_under_any_node),
	BOARD_CASE(write_in_an_erase_suspend_uses_the_ordinary_buffer, m29w128g_enhanced),
	BOARD_CASE(early_part_uses_the_ordinary_buffer, m29w128g_enhanced),
	BOARD_CASE(enhanced_buffer_is_found_on_a_locked_chip, m29w128g_enhanced),
	BOARD_CASE(two_kinds_of_lock_are_independent, m29w128g_fast),
	BOARD_CASE(memunlock_leaves_a_nonvolatile_lock, m29w128g_fast),
	BOARD_CASE(advanced_protection_makes_memlock_nonvolatile, m29w128g_fast),
	BOARD_CASE(freeze_holds_the_nonvolatile_locks_until_reset, m29w128g_fast),
	{}
};

static struct kunit_suite m29w128g_suite = {
	.name = "stnor-m29w128g",
	.test_cases = m29w128g_cases,
};

kunit_test_suite(m29w128g_suite);
