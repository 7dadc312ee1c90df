// SPDX-License-Identifier: GPL-2.0
/*
 * Tests banks that lie end to end: which one answers at each address, and how much memory a
 * large array takes.
 */
#include <linux/mm.h>
#include <linux/sizes.h>

#include "../../helpers/sim/window-access.h"

/* Of the M30LW128D. */
#define CHIP		SZ_16M
#define BLOCK		SZ_128K
#define READ_ID		0x90
#define PROGRAM		0x40
#define BLOCK_ERASE	0x20
#define CONFIRM		0xd0
#define READ_ARRAY	0xff

/* What each 16 MiB of each window shows: a bank's number, 'F' for ones or 'Z' for zeros. */
static const struct layout {
	const char *name;
	struct stnor_sim_config config;
	const char *windows[3];
} layouts[] = {
	{ "two", { .stacked = 2 }, { "01" } },
	{ "two repeated", { .stacked = 2, .claim.window_size = 5 * CHIP }, { "01010" } },
	{ "three repeated", { .stacked = 3, .claim.window_size = 8 * CHIP }, { "012F012F" } },
	{ "two, then ones",
	  { .stacked = 2, .gaps = SIM_GAPS_ONES, .claim.window_size = 4 * CHIP }, { "01FF" } },
	{ "one, then zeros", { .gaps = SIM_GAPS_ZEROS, .claim.window_size = 2 * CHIP }, { "0Z" } },
	{ "each twice", { .stacked = 2, .pitch = 2 * CHIP }, { "0011" } },
	{ "holes between",
	  { .stacked = 2, .pitch = 2 * CHIP, .gaps = SIM_GAPS_ZEROS }, { "0Z1Z" } },
	{ "cut short", { .stacked = 4, .claim.window_size = 3 * CHIP }, { "012" } },
	{ "five in three windows", { .stacked = 5, .windows = 3 }, { "01", "23", "4" } },
	{ "two large windows",
	  { .stacked = 2, .windows = 2, .claim.window_size = 2 * CHIP }, { "00", "11" } },
};

KUNIT_ARRAY_PARAM_DESC(layouts, layouts, name);

static struct stnor_sim *stack_board(struct kunit *test, struct stnor_sim_config config)
{
	config.part = "m30lw128d";

	return sim_test_board(test, &config);
}

static void windows_show_their_banks(struct kunit *test)
{
	const struct layout *layout = test->param_value;
	struct stnor_sim *sim = stack_board(test, layout->config);
	unsigned int window, i;

	for (i = 0; i < stnor_sim_size(sim) / CHIP; i++)
		stnor_sim_fill(sim, i * CHIP + CHIP - 2, '0' + i, 2);

	for (window = 0; window < ARRAY_SIZE(layout->windows); window++) {
		const char *shown = layout->windows[window] ?: "";

		KUNIT_EXPECT_EQ(test, stnor_sim_window_size(sim, window), strlen(shown) * CHIP);
		for (i = 0; shown[i]; i++) {
			u8 byte = shown[i] == 'F' ? 0xff : shown[i] == 'Z' ? 0 : shown[i];

			KUNIT_EXPECT_EQ_MSG(test, bus_read(sim, window, i * CHIP + CHIP - 2, 2),
					    byte * 0x0101, "window %u, place %u", window, i);
		}
	}
}

static void copy_crosses_banks_and_holes(struct kunit *test)
{
	struct stnor_sim *sim = stack_board(test, (struct stnor_sim_config) {
		.stacked = 3, .gaps = SIM_GAPS_ZEROS,
	});
	u8 copy[4];

	stnor_sim_poke(sim, CHIP - 2, "abcd", 4);
	bus_copy(sim, copy, CHIP - 2, sizeof(copy));
	KUNIT_EXPECT_MEMEQ(test, copy, "abcd", sizeof(copy));

	bus_copy(sim, copy, 3 * CHIP - 2, sizeof(copy));
	KUNIT_EXPECT_MEMEQ(test, copy, "\xff\xff\0\0", sizeof(copy));
}

static void write_to_a_hole_reaches_no_chip(struct kunit *test)
{
	struct stnor_sim *sim = stack_board(test, (struct stnor_sim_config) {
		.stacked = 2, .pitch = 2 * CHIP, .gaps = SIM_GAPS_ONES,
	});

	bus_write(sim, CHIP, 2, READ_ID * 0x0101);
	KUNIT_EXPECT_TRUE(test, stnor_sim_in_read_mode(sim));
	bus_write(sim, 2 * CHIP, 2, READ_ID * 0x0101);
	KUNIT_EXPECT_FALSE(test, stnor_sim_in_read_mode(sim));
}

static void each_bank_has_its_own_mode_and_ids(struct kunit *test)
{
	struct stnor_sim *sim = stack_board(test, (struct stnor_sim_config) {
		.interleave = 2, .stacked = 17, .ids = { 0x89 },
		.odd = { .bank = 16, .ids = { 0, 0x1234 } },
	});
	const u32 bank = 2 * CHIP;

	stnor_sim_write(sim, 15 * bank, READ_ID * 0x10001);
	KUNIT_EXPECT_EQ(test, stnor_sim_read(sim, 14 * bank), U32_MAX);
	KUNIT_EXPECT_EQ(test, stnor_sim_read(sim, 16 * bank), U32_MAX);
	KUNIT_EXPECT_EQ(test, stnor_sim_read(sim, 15 * bank + 4), 0x88178817);

	stnor_sim_write(sim, 16 * bank, READ_ID * 0x10001);
	KUNIT_EXPECT_EQ(test, stnor_sim_read(sim, 16 * bank), 0x00890089);
	KUNIT_EXPECT_EQ(test, stnor_sim_read(sim, 16 * bank + 4), 0x12341234);

	stnor_sim_reset(sim);
	KUNIT_EXPECT_TRUE(test, stnor_sim_in_read_mode(sim));
}

/* With 32 banks of four chips, the most that a board can have. */
static void largest_board_keeps_what_is_written(struct kunit *test)
{
	long available = si_mem_available();
	struct stnor_sim *sim = stack_board(test, (struct stnor_sim_config) {
		.x8 = true, .interleave = 4, .stacked = SIM_MAX_STACKED,
	});
	const u32 last = SZ_2G - 4 * BLOCK, each = 0x01010101;
	u8 cells[8];

	KUNIT_ASSERT_EQ(test, stnor_sim_size(sim), SZ_2G);
	stnor_sim_fill(sim, last - 4, 0, 4 + 4 * BLOCK);
	stnor_sim_write(sim, last, BLOCK_ERASE * each);
	stnor_sim_write(sim, last, CONFIRM * each);
	stnor_sim_write(sim, SZ_2G - 4, PROGRAM * each);
	stnor_sim_write(sim, SZ_2G - 4, 0x5a * each);
	stnor_sim_write(sim, last, READ_ARRAY * each);

	stnor_sim_peek(sim, last - 4, cells, sizeof(cells));
	KUNIT_EXPECT_MEMEQ(test, cells, "\0\0\0\0\xff\xff\xff\xff", sizeof(cells));
	bus_copy(sim, cells, SZ_2G - sizeof(cells), sizeof(cells));
	KUNIT_EXPECT_MEMEQ(test, cells, "\xff\xff\xff\xff\x5a\x5a\x5a\x5a", sizeof(cells));
	KUNIT_EXPECT_EQ(test, stnor_sim_read(sim, SZ_1G - 4), U32_MAX);
	KUNIT_EXPECT_LT(test, available - si_mem_available(), SZ_64M / (long)PAGE_SIZE);
}

static void impossible_stacks_are_refused(struct kunit *test)
{
	static const struct stnor_sim_config configs[] = {
		{ .part = "m29w320db", .stacked = SIM_MAX_STACKED + 1 },
		{ .part = "m29w320db", .stacked = 2, .windows = 3 },
		{ .part = "m29w320db", .stacked = 2, .odd.bank = 2 },
		{ .part = "m29w320db", .stacked = 2, .pitch = SZ_2M },
		{ .part = "m29w320db", .stacked = 2, .pitch = 3 * SZ_4M },
		{ .part = "m29w320db", .stacked = 3, .pitch = SZ_1G },
		{ .part = "m29w320db", .stacked = 3, .windows = 3, .claim.window_size = SZ_1G },
		{ .part = "m30lw128d", .stacked = 2, .a23 = SIM_A23_GPIO },
		{ .part = "m50lpw116", .stacked = 2 },
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(configs); i++)
		KUNIT_EXPECT_EQ_MSG(test, PTR_ERR(stnor_sim_create(&configs[i])), -EINVAL, "%u", i);
}

static struct kunit_case stack_cases[] = {
	KUNIT_CASE_PARAM(windows_show_their_banks, layouts_gen_params),
	KUNIT_CASE(copy_crosses_banks_and_holes),
	KUNIT_CASE(write_to_a_hole_reaches_no_chip),
	KUNIT_CASE(each_bank_has_its_own_mode_and_ids),
	KUNIT_CASE(largest_board_keeps_what_is_written),
	KUNIT_CASE(impossible_stacks_are_refused),
	{ }
};

static struct kunit_suite stack_suite = {
	.name = "stnor-sim-board-stacked-banks",
	.test_cases = stack_cases,
};

kunit_test_suite(stack_suite);
