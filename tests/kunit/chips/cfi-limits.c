// SPDX-License-Identifier: GPL-2.0
/*
 * Tests stnor-cfi with chips at each of the manual's limits and just past it, and with corrupt
 * CFI tables.
 */
#include "../helpers/generic-board.h"

#define SAMPLE_SIZE	SZ_8K
#define MUTATIONS	16

#define GIB_CHIP	UNIFORM("1e", "ff 1f" OF_128K)
#define CHIP_64M	UNIFORM("1a", "ff 01" OF_128K)
#define CHIP_64K	UNIFORM("10", "01 00" OF_32K)
#define SEVEN_REGIONS	"01 00" OF_4K "00 00" OF_8K "00 00" OF_16K "00 00" OF_32K	\
			"3d 00" OF_64K "00 00" OF_32K "00 00" OF_16K
#define EIGHT_REGIONS	REGIONS("08", SEVEN_REGIONS "01 00" OF_8K)
#define NINE_REGIONS	REGIONS("09", SEVEN_REGIONS "00 00" OF_8K "01 00" OF_4K)

static const struct any_chip at_limits[] = {
	{ "1 GiB AMD-style", { .cfi = AMD_TABLE GIB_CHIP } },
	{ "1 GiB Intel-style", { .cfi = INTEL_TABLE GIB_CHIP } },
	{ "1 GiB of 16 chips", { .cfi = AMD_TABLE CHIP_64M, .stacked = 16 } },
	{ "16 chips in 4 windows", { .cfi = INTEL_TABLE, .stacked = 16, .windows = 4 } },
	{ "8 regions AMD-style", { .cfi = AMD_TABLE EIGHT_REGIONS AMD_BOOT_FLAG("03") } },
	{ "8 regions Intel-style", { .cfi = INTEL_TABLE EIGHT_REGIONS } },
	{ "8 regions in 16 chips", { .cfi = AMD_TABLE EIGHT_REGIONS, .stacked = 16 } },
	{ "4 KiB buffer AMD-style", { .cfi = AMD_TABLE BUFFER_SIZE("0c") } },
	{ "4 KiB buffer Intel-style", { .cfi = INTEL_TABLE BUFFER_SIZE("0c") } },
	{ "4 KiB buffer 2x16", { .cfi = AMD_TABLE BUFFER_SIZE("0c"), .interleave = 2 } },
	{ "4 KiB buffer x8", { .cfi = INTEL_TABLE BUFFER_SIZE("0c"), .x8 = true } },
	{ "x8-only Intel-style", { .cfi = INTEL_TABLE X8_ONLY } },
	{ "blocks of 512 bytes", { .cfi = AMD_TABLE REGIONS("01", "ff 1f 02 00") } },
	{ "two blocks in 32K words", { .cfi = AMD_TABLE CHIP_64K } },
	{ "64 banks", { .cfi = INTEL_TABLE INTEL_BANKS("01", BANKS_OF("40", "00")) } },
};

static const struct any_chip past_limits[] = {
	{ "2 GiB", { .cfi = AMD_TABLE UNIFORM("1f", "ff 3f" OF_128K) } },
	{ "2 GiB side by side", { .cfi = INTEL_TABLE GIB_CHIP, .interleave = 2 } },
	{ "2 GiB end to end", { .cfi = AMD_TABLE GIB_CHIP, .stacked = 2 } },
	{ "2 GiB in 2 windows", { .cfi = AMD_TABLE GIB_CHIP, .stacked = 2, .windows = 2 } },
	{ "17 chips", { .cfi = AMD_TABLE, .stacked = 17 } },
	{ "18 chips in 2 windows", { .cfi = INTEL_TABLE, .stacked = 18, .windows = 2 } },
	{ "17 windows", { .cfi = INTEL_TABLE, .stacked = 17, .windows = 17 } },
	{ "9 regions AMD-style", { .cfi = AMD_TABLE NINE_REGIONS } },
	{ "9 regions Intel-style", { .cfi = INTEL_TABLE NINE_REGIONS } },
	{ "8 KiB buffer AMD-style", { .cfi = AMD_TABLE BUFFER_SIZE("0d") } },
	{ "8 KiB buffer Intel-style", { .cfi = INTEL_TABLE BUFFER_SIZE("0d") } },
	{ "blocks of 96 KiB", { .cfi = INTEL_TABLE REGIONS("02", "01 00" OF_32K "29 00 80 01") } },
	{ "blocks of 256 bytes", { .cfi = AMD_TABLE REGIONS("01", "ff 3f 01 00") } },
	{ "blocks under a buffer",
	  { .cfi = INTEL_TABLE REGIONS("01", "ff 1f 02 00") BUFFER_SIZE("0a") } },
	{ "blocks off their boundary",
	  { .cfi = INTEL_TABLE REGIONS("03", "00 00" OF_32K "3e 00" OF_64K "00 00" OF_32K) } },
	{ "one block", { .cfi = AMD_TABLE UNIFORM("11", "00 00" OF_128K) } },
	{ "one block in the window", { .cfi = AMD_TABLE, .claim.window_size = SZ_64K } },
	{ "16K words", { .cfi = AMD_TABLE UNIFORM("0f", "01 00" OF_16K) } },
	{ "window of 4 bytes", { .cfi = INTEL_TABLE, .claim.window_size = 4 } },
	{ "bus of 8 bytes", { .cfi = INTEL_TABLE, .claim.bank_width = 8 } },
	{ "unlike chips", { .cfi = AMD_TABLE, .stacked = 2, .odd = { 1, { 0, 0x2212 } } } },
};

/* Each is shown by an AMD-style and by an Intel-style chip. */
static const struct any_chip corrupt[] = {
	{ "no QRY", .lies = "012: 00" },
	{ "no command set", .lies = COMMAND_SET("00 00") },
	{ "command set of ones", .lies = COMMAND_SET("ff ff") },
	{ "no extended table", .lies = EXTENDED_AT("00 00") },
	{ "extended table at FFFFh", .lies = EXTENDED_AT("ff ff") },
	{ "extended table elsewhere", .lies = EXTENDED_AT("1b 00") },
	{ "version 2.0", .lies = VERSION("32 30") },
	{ "one byte", .lies = CHIP_SIZE("00") },
	{ "256 bytes", .lies = UNIFORM("08", "00 00 01 00") },
	{ "half the size", .lies = CHIP_SIZE("15") },
	{ "twice the size", .lies = CHIP_SIZE("17") },
	{ "2^32 bytes", .lies = CHIP_SIZE("20") },
	{ "2^54 bytes", .lies = CHIP_SIZE("36") },
	{ "2^255 bytes", .lies = CHIP_SIZE("ff") },
	{ "buffer of 2^37 bytes", .lies = BUFFER_SIZE("25") },
	{ "buffer of 2^261 bytes", .lies = BUFFER_SIZE("05 01") },
	{ "no region", .lies = REGIONS("00", "") },
	{ "a region too many", .lies = REGIONS("02", "") },
	{ "255 regions", .lies = REGIONS("ff", "") },
	{ "a block too few", .lies = REGIONS("01", "3e") },
	{ "blocks of no size", .lies = REGIONS("01", "3f 00 00 00") },
	{ "regions that wrap at 4 GiB", .lies = REGIONS("02", "3f 00" OF_64K "ff ff" OF_64K) },
};

KUNIT_ARRAY_PARAM_DESC(at_limits, at_limits, name);
KUNIT_ARRAY_PARAM_DESC(past_limits, past_limits, name);
KUNIT_ARRAY_PARAM_DESC(corrupt, corrupt, name);

static void chip_at_a_limit_works(struct kunit *test)
{
	struct board *b = any_chip_board(test, test->param_value);
	struct tap *tap = any_chip_tap(b);

	KUNIT_ASSERT_EQ(test, any_chip_probe(tap), 0);
	KUNIT_EXPECT_EQ(test, b->mtd->size, b->size);
	any_chip_expect_works(b);
	KUNIT_EXPECT_EQ(test, tap->outside, 0);
}

static void expect_refused(struct kunit *test, const struct any_chip *chip)
{
	struct board *b = any_chip_board(test, chip);
	u8 *data = board_preload(b, 0, SAMPLE_SIZE);

	KUNIT_EXPECT_EQ(test, any_chip_probe(any_chip_tap(b)), -ENODEV);
	EXPECT_ARRAY(b, 0, data, SAMPLE_SIZE);
}

static void chip_past_a_limit_is_refused(struct kunit *test)
{
	expect_refused(test, test->param_value);
}

static void corrupt_table_is_refused(struct kunit *test)
{
	struct any_chip chip = *(const struct any_chip *)test->param_value;

	chip.config.cfi = AMD_TABLE;
	expect_refused(test, &chip);
	chip.config.cfi = INTEL_TABLE;
	expect_refused(test, &chip);
}

/* Their regions are checked only after the kernel's probe, which searches by the size. */
static void tiny_size_of_a_mended_chip_is_refused(struct kunit *test)
{
	struct any_chip chips[] = {
		{ "S29GL064N", { .cfi = AMD_TABLE, .ids = { 0x01, 0x227e, 0x2213, 0x2201 } } },
		{ "M28W320CB", { .cfi = INTEL_TABLE BOOT_REGIONS, .ids = { 0x20, 0x00bb } } },
	};
	unsigned int i;

	for (i = 0; i < 2 * ARRAY_SIZE(chips); i++) {
		chips[i / 2].lies = i % 2 ? CHIP_SIZE("00") : CHIP_SIZE("0b");
		expect_refused(test, &chips[i / 2]);
	}
}

static u32 answer_on_16_lines(struct tap *tap, resource_size_t addr, u32 value)
{
	return value & U16_MAX;
}

/* Its table is on DQ0 to DQ7 alone, with zeros on all the other lines. */
static void x32_chip_is_refused(struct kunit *test)
{
	static const struct any_chip chip = { .config = { .cfi = INTEL_TABLE, .interleave = 2 } };
	struct tap *tap = any_chip_tap(any_chip_board(test, &chip));

	tap->answer = answer_on_16_lines;
	KUNIT_EXPECT_EQ(test, any_chip_probe(tap), -ENODEV);
}

/* The chips are small, so that a wrong table is soon past the window. */
static const struct any_chip mutated[] = {
	{ "AMD-style", { .cfi = AMD_TABLE BOOT_REGIONS AMD_POLLING("02") } },
	{ "AMD-style x8-only", { .cfi = AMD_TABLE X8_ONLY CHIP_64K } },
	{ "AMD-style stacked", { .cfi = AMD_TABLE CHIP_64K, .stacked = 2,
				 .properties = nonvolatile_locks } },
	{ "Intel-style", { .cfi = INTEL_TABLE CHIP_64K } },
	{ "Intel-style banks", { .cfi = INTEL_TABLE INTEL_BANKS("01", BANKS_OF("04", "0f")),
				 .interleave = 2 } },
};

KUNIT_ARRAY_PARAM_DESC(mutated, mutated, name);

/* Return: the lines that it has put into the table. */
static const char *mutate(struct board *b)
{
	char *lines = (char *)board_buffer(b, 32, 0);
	unsigned int n;
	int used = 0;

	for (n = board_random(b, 3); n < 3; n++) {
		const u8 values[] = { 0, 1, 2, 0x10, 0x80, 0xff, board_random(b, 256) };
		unsigned int offset = (board_random(b, 2) ? 0x13 : 0x63) + board_random(b, 0x22);

		used += scnprintf(lines + used, 32 - used, "%03x: %02x ", offset,
				  values[board_random(b, ARRAY_SIZE(values))]);
	}
	any_chip_lie(b, lines);

	return lines;
}

/* The table may promise what the chip lacks, so a call may fail. It must not lie. */
static void use_mutated_chip(struct board *b)
{
	struct mtd_info *mtd = b->mtd;
	u32 block = mtd->erasesize, offset = mtd->size - block;
	u8 *data = board_data(b, 100), *found = board_buffer(b, SZ_512, 0);
	size_t retlen;

	any_chip_otp(b, mtd);
	mtd_read_user_prot_reg(mtd, 0, SZ_512, &retlen, found);
	mtd_read_fact_prot_reg(mtd, 0, SZ_512, &retlen, found);
	mtd_is_locked(mtd, 0, mtd->size);
	mtd_unlock(mtd, offset, block);

	board_preload(b, offset, 100);
	if (!board_erase(b, offset, block))
		EXPECT_BLANK(b, offset, block);
	if (!board_write(b, offset + 1, data, 100))
		EXPECT_ARRAY(b, offset + 1, data, 100);
}

static void mutated_table_does_no_harm(struct kunit *test)
{
	struct board *b = any_chip_board(test, test->param_value);
	struct tap *tap = any_chip_tap(b);
	unsigned int i, accepted = 0;

	stnor_sim_expect_violations(b->sim, true);
	for (i = 0; i < MUTATIONS * board_scale || !accepted; i++) {
		const char *lines = mutate(b);

		if (!any_chip_probe(tap)) {
			accepted++;
			use_mutated_chip(b);
		}
		board_remove(b);
		KUNIT_EXPECT_EQ(test, tap->outside, 0);
		KUNIT_EXPECT_LT(test, i, 10 * MUTATIONS * board_scale);
		if (test->status == KUNIT_FAILURE)
			KUNIT_FAIL_AND_ABORT(test, "with %sseed=%u", lines, board_seed);

		stnor_sim_clear_faults(b->sim);
		stnor_sim_power_cycle(b->sim);
		stnor_sim_take_violations(b->sim);
	}
}

/* A list that was cut short would say that the last blocks are unlocked. */
static void list_of_locks_fits_a_page_or_fails(struct kunit *test)
{
	static const struct any_chip chip = { .config = { .part = "blocks2048" } };
	struct board *b = any_chip_board(test, &chip);
	size_t line = strlen(board_range_text(b, 0, 0));
	unsigned int i, fit = (PAGE_SIZE - 1) / line;

	if (2 * fit >= b->size / SZ_16K)
		kunit_skip(test, "every list fits a page");

	board_bind(b);
	for (i = 0; i <= fit; i++) {
		if (i == fit)
			KUNIT_EXPECT_EQ(test, strlen(board_show(b, "volatile_lock")), fit * line);
		KUNIT_ASSERT_EQ(test, board_store_range(b, "volatile_lock", "set", i * SZ_32K,
							SZ_16K), 0);
	}
	KUNIT_EXPECT_EQ(test, board_show_error(b, "volatile_lock"), -EFBIG);
}

static struct kunit_case limits_cases[] = {
	KUNIT_CASE_PARAM(chip_at_a_limit_works, at_limits_gen_params),
	KUNIT_CASE_PARAM(chip_past_a_limit_is_refused, past_limits_gen_params),
	KUNIT_CASE_PARAM(corrupt_table_is_refused, corrupt_gen_params),
	KUNIT_CASE(tiny_size_of_a_mended_chip_is_refused),
	KUNIT_CASE(x32_chip_is_refused),
	KUNIT_CASE_PARAM(mutated_table_does_no_harm, mutated_gen_params),
	KUNIT_CASE(list_of_locks_fits_a_page_or_fails),
	{ }
};

static struct kunit_suite limits_suite = {
	.name = "stnor-cfi-limits",
	.test_cases = limits_cases,
};

kunit_test_suite(limits_suite);
