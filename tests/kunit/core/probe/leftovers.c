// SPDX-License-Identifier: GPL-2.0
/*
 * Tests probe on AMD-style chips that hide the state in which a warm reset has left them, or
 * ignore commands in it.
 */
#include <linux/ktime.h>

#include "../../helpers/generic-board.h"

#define MARK		64
#define QUICK_MS	100

/* The Am29DL640's banks end at 1, 4, 7 and 8 MiB. */
#define BANK_2		(SZ_2M + SZ_64K)
#define BANK_3		(SZ_4M + SZ_64K)
#define BANK_4		(7 * SZ_1M + SZ_64K)

/* Its table says 3Fh blocks outside the boot bank, so that is one block of 64 KiB at the top. */
#define SMALL_TOP_BANK	AMD_TABLE BOOT_REGIONS AMD_BOOT_FLAG("03") "06a: 3f\n"

#define DEAF_IN_SUSPEND	(SIM_OPT_NO_QUERY_IN_SUSPEND | SIM_OPT_NO_ID_IN_SUSPEND)

/* A chip with banks takes the command for the bank that holds @offset. */
static void command_in(struct board *b, u32 offset, u8 command)
{
	board_command(b, raw_word(b, 0, 0x555), 0xaa);
	board_command(b, raw_second_unlock(b, 0), 0x55);
	board_command(b, raw_word(b, offset, 0x555), command);
}

static void leave_erasing(struct board *b, u32 offset)
{
	command_in(b, 0, 0x80);
	command_in(b, offset, 0x30);
	stnor_sim_skip(b->sim, NSEC_PER_MSEC);
}

static void suspend(struct board *b, u32 offset)
{
	board_command(b, offset, 0xb0);
	stnor_sim_skip(b->sim, 100 * NSEC_PER_USEC);
}

static void leave_erase_suspended(struct board *b, u32 offset)
{
	leave_erasing(b, offset);
	suspend(b, offset);
}

static void leave_program_suspended(struct board *b, u32 offset)
{
	command_in(b, 0, 0xa0);
	board_command(b, offset + SZ_1K, 0x12);
	suspend(b, offset);
}

static void leave_both_suspended(struct board *b, u32 offset)
{
	leave_erase_suspended(b, offset);
	leave_program_suspended(b, BANK_4);
}

static void leave_in_bypass(struct board *b, u32 offset)
{
	command_in(b, offset, 0x20);
}

static void leave_loading(struct board *b, u32 offset)
{
	command_in(b, offset, 0x25);
	board_command(b, offset, 3);
	board_command(b, offset, 0x12);
}

static void leave_in_query(struct board *b, u32 offset)
{
	command_in(b, offset, 0x90);
	board_command(b, raw_word(b, offset, 0x55), 0x98);
}

/**
 * struct leftover - a state that a warm reset leaves
 * @name: for the log
 * @config: the board
 * @leave: brings the state about
 * @offset: the block concerned, in one chip
 * @erases: that block ends up blank, and probe may wait for that
 */
struct leftover {
	const char *name;
	struct stnor_sim_config config;
	void (*leave)(struct board *b, u32 offset);
	u32 offset;
	bool erases;
};

static const struct leftover leftovers[] = {
	{ "load x8", { .part = "m29w256gl", .x8 = true }, leave_loading, SZ_1M },
	{ "load 2x8", { .part = "m29w256gl", .x8 = true, .interleave = 2 }, leave_loading, SZ_1M },
	{ "load x8 in a bank", { .cfi = SMALL_TOP_BANK, .x8 = true }, leave_loading,
	  SZ_4M - SZ_8K },
	{ "query", { .cfi = AMD_TABLE, .options = SIM_OPT_DEAF_AFTER_QUERY }, leave_in_query },
	{ "suspend without query", { .cfi = AMD_TABLE, .options = SIM_OPT_NO_QUERY_IN_SUSPEND },
	  leave_erase_suspended, SZ_1M, true },
	{ "suspend without IDs", { .cfi = AMD_TABLE, .options = SIM_OPT_NO_ID_IN_SUSPEND },
	  leave_erase_suspended, SZ_1M, true },
	{ "suspend without either x8", { .cfi = AMD_TABLE, .x8 = true, .options = DEAF_IN_SUSPEND },
	  leave_erase_suspended, 0, true },
	{ "suspend without either in bank 3", { .part = "am29dl640", .options = DEAF_IN_SUSPEND },
	  leave_erase_suspended, BANK_3, true },
	{ "erase", { .cfi = AMD_TABLE }, leave_erasing, SZ_1M, true },
	{ "erase in bank 2", { .part = "am29dl640" }, leave_erasing, BANK_2, true },
	{ "erase in bank 4 2x8", { .part = "am29dl640", .x8 = true, .interleave = 2 },
	  leave_erasing, BANK_4, true },
	{ "erase in a small bank, in a large window",
	  { .cfi = SMALL_TOP_BANK, .claim.window_size = SZ_64M }, leave_erasing, SZ_4M - SZ_8K,
	  true },
	{ "erase suspend in bank 2", { .part = "am29dl640" }, leave_erase_suspended, BANK_2, true },
	{ "bypass in bank 2", { .part = "am29dl640" }, leave_in_bypass, BANK_2 },
	{ "bypass in bank 4 x8", { .part = "am29dl640", .x8 = true }, leave_in_bypass, BANK_4 },
	{ "program suspend in bank 2", { .part = "am29dl640" }, leave_program_suspended, BANK_2 },
	{ "two suspends in two banks", { .part = "am29dl640" }, leave_both_suspended, BANK_2,
	  true },
};

KUNIT_ARRAY_PARAM_DESC(leftovers, leftovers, name);

static void expect_found(struct kunit *test, u64 options)
{
	const struct leftover *leftover = test->param_value;
	struct any_chip chip = { .config = leftover->config };
	struct board *b;
	ktime_t start;
	u32 offset;
	u8 *data;

	chip.config.options |= options;
	chip.config.timing = SIM_TIMING_TYPICAL;
	b = any_chip_board(test, &chip);
	offset = leftover->offset * b->chips;
	data = board_preload(b, offset, MARK);
	leftover->leave(b, offset);
	KUNIT_ASSERT_FALSE(test, stnor_sim_in_read_mode(b->sim));

	start = ktime_get();
	board_bind(b);
	KUNIT_EXPECT_TRUE(test, stnor_sim_in_read_mode(b->sim));
	KUNIT_EXPECT_EQ(test, b->mtd->size, b->size);
	EXPECT_READ(b, offset, leftover->erases ? NULL : data, MARK);

	/* The clock is virtual. */
	if (!leftover->erases && IS_ENABLED(CONFIG_UML_TIME_TRAVEL_SUPPORT))
		KUNIT_EXPECT_LT(test, ktime_ms_delta(ktime_get(), start), QUICK_MS);
}

static void chip_is_found_after_a_warm_reset(struct kunit *test)
{
	expect_found(test, 0);
}

static void chip_is_found_where_nothing_toggles(struct kunit *test)
{
	expect_found(test, SIM_OPT_DOUBLE_READ);
}

static struct kunit_case leftovers_cases[] = {
	KUNIT_CASE_PARAM(chip_is_found_after_a_warm_reset, leftovers_gen_params),
	KUNIT_CASE_PARAM(chip_is_found_where_nothing_toggles, leftovers_gen_params),
	{ }
};

static struct kunit_suite leftovers_suite = {
	.name = "stnor-leftovers",
	.test_cases = leftovers_cases,
};

kunit_test_suite(leftovers_suite);
