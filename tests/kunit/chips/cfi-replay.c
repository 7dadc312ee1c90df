// SPDX-License-Identifier: GPL-2.0
/*
 * Tests that the emulator can rebuild a chip from what a user can report: the debugfs file
 * "cfi" and the IDs.
 */
#include "../helpers/generic-board.h"

MIXED_SET(single_banks, p->fast && param_is(p, CFI_PARTS) && !p->config.a23,
	  p->fast && !p->config.stacked);
BOARD_SET(variants_with_cfi, fast_variants_wanted(p) && param_is(p, CFI_PARTS));

static struct any_chip report_of(struct board *b)
{
	struct any_chip chip = { .config = b->config };
	u16 *ids = chip.config.ids;
	int found;

	chip.config.part = "cfi";
	chip.config.cfi = board_debugfs(b, "cfi");
	KUNIT_ASSERT_EQ(b->test, kstrtou16(board_show(b, "manufacturer_id"), 16, ids), 0);
	found = sscanf(board_show(b, "device_id"), "%hx %hx %hx", &ids[1], &ids[2], &ids[3]);
	KUNIT_ASSERT_GE(b->test, found, 1);

	return chip;
}

static struct board *replay(struct board *b, const struct any_chip *chip)
{
	struct board *copy = any_chip_board(b->test, chip);

	board_bind(copy);
	KUNIT_EXPECT_STREQ(b->test, any_chip_geometry(copy, copy->mtd),
			   any_chip_geometry(b, b->mtd));
	any_chip_expect_works(copy);

	return copy;
}

static void report_gives_the_same_chip(struct kunit *test)
{
	struct board *copy, *b = board_new(test);
	struct any_chip chip;

	/* An M58LR128G shows its unique number in the midst of its table. */
	b->config.unique = 0x1122334455667788;
	board_bind(b);
	chip = report_of(b);
	copy = replay(b, &chip);

	KUNIT_EXPECT_STREQ(test, board_show(copy, "partname"), board_show(b, "partname"));
	KUNIT_EXPECT_STREQ(test, board_show(copy, "device_id"), board_show(b, "device_id"));
	KUNIT_EXPECT_STREQ(test, board_debugfs(copy, "cfi"), chip.config.cfi);
	KUNIT_EXPECT_STREQ(test, any_chip_otp(copy, copy->mtd), any_chip_otp(b, b->mtd));
	KUNIT_EXPECT_EQ(test, copy->mtd->writebufsize, b->mtd->writebufsize);
}

/* Neither the driver nor the emulator then has more than the table to go by. */
static void own_table_works_under_another_maker(struct kunit *test)
{
	struct board *b = board_get(test);
	struct any_chip chip = report_of(b);

	chip.config.ids[SIM_ID_MANUFACTURER] = PLAIN_MAKER;
	chip.config.timing = SIM_TIMING_TYPICAL;
	KUNIT_EXPECT_STREQ(test, board_show(replay(b, &chip), "partname"), "CFI\n");
}

/* The file shows what the chip says, and not what the driver has made of it. */
static void report_of_a_wrong_table_works_too(struct kunit *test)
{
	struct any_chip chip = { .config = {
		.cfi = AMD_TABLE BOOT_REGIONS AMD_BOOT_FLAG("03"),
		.ids = { 0x0001, 0x227e, 0x221a, 0x2201 },
	}, .lies = "031: 7e" };
	struct board *b = any_chip_board(test, &chip);

	board_bind(b);
	chip = report_of(b);
	KUNIT_EXPECT_NOT_NULL(test, strstr(chip.config.cfi, "030: 00 7e 00"));
	replay(b, &chip);
}

static struct kunit_case replay_cases[] = {
	BOARD_CASE(report_gives_the_same_chip, single_banks),
	BOARD_CASE(own_table_works_under_another_maker, variants_with_cfi),
	KUNIT_CASE(report_of_a_wrong_table_works_too),
	{ }
};

static struct kunit_suite replay_suite = {
	.name = "stnor-cfi-replay",
	.test_cases = replay_cases,
};

kunit_test_suite(replay_suite);
