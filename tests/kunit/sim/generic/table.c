// SPDX-License-Identifier: GPL-2.0
/*
 * Tests which CFI tables the emulator accepts for a generic chip, and runs the stock drivers
 * on its built-in generic chips.
 */
#include <linux/mtd/mtd.h>

#include "../../helpers/sim/generic-chip.h"

static const struct bad_table {
	const char *name;
	const char *table;
} bad_tables[] = {
	{ "none", NULL },
	{ "empty", "\n\n" },
	{ "not hex", AMD_TABLE "0x10: 51" },
	{ "three digits", AMD_TABLE "080: 123" },
	{ "joined", AMD_TABLE "080: 12,34" },
	{ "far offset", AMD_TABLE "10000: 00" },
	{ "past the end", AMD_TABLE "ffff: 00 00" },
	{ "no QRY", AMD_TABLE "012: 58" },
	{ "cut short", "010: 51 52 59 02" },
	{ "command set", AMD_TABLE COMMAND_SET("20") },
	{ "4 GiB", AMD_TABLE CHIP_SIZE("20") },
	{ "4 KiB", AMD_TABLE CHIP_SIZE("0c") REGIONS("01", "00 00" OF_4K) },
	{ "x32 only", AMD_TABLE INTERFACE("03") },
	{ "buffer", AMD_TABLE BUFFER_SIZE("0e") },
	{ "no region", AMD_TABLE REGIONS("00", "") },
	{ "regions too large", AMD_TABLE REGIONS("02", "ff ff" OF_8K "00 00" OF_64K) },
	{ "regions leave a gap", AMD_TABLE REGIONS("02", "00 00" OF_8K "3e 00" OF_64K) },
	{ "registers", INTEL_TABLE INTEL_OTP("01 80 00 03 ff") },
	{ "banks", INTEL_TABLE CHIP_SIZE("19") INTEL_BANKS("01", BANKS_OF("00", "00")) "077: 02" },
};

KUNIT_ARRAY_PARAM_DESC(bad_tables, bad_tables, name);

static void bad_table_makes_no_board(struct kunit *test)
{
	const struct bad_table *bad = test->param_value;
	const struct stnor_sim_config config = { .part = "cfi", .cfi = bad->table };
	struct stnor_sim *sim = stnor_sim_create(&config);

	KUNIT_EXPECT_EQ(test, PTR_ERR_OR_ZERO(sim), -EINVAL);
	if (!IS_ERR(sim))
		stnor_sim_destroy(sim);
}

static void text_may_be_pasted_from_a_mail(struct kunit *test)
{
	open_chip(test, "\xef\xbb\xbf" INTEL_TABLE "\r\n\n> >\t8A:Bc\xc2\xa0 d");
	EXPECT_CALL(test, 0xbc, read_after, 0x98, 0x8a * 2);
	EXPECT_READ(test, 0x8b * 2, 0x0d);
}

static void names_may_be_in_capitals(struct kunit *test)
{
	open_board(test, &(struct stnor_sim_config){ .part = "M58LR128GT" });
	EXPECT_SIGNATURE(test, 2, 0x88c4);
	open_board(test, &(struct stnor_sim_config){ .part = "28F640J3" });
	EXPECT_SIGNATURE(test, 2, 0x0017);
}

static const struct page_case {
	const char *name;
	struct stnor_sim_config config;
	unsigned int words;
} page_cases[] = {
	{ "AMD-style", { .part = "m29ew256" }, 16 },
	{ "AMD-style without", { .part = "regions8" }, 1 },
	{ "Intel-style", { .part = "28f128p30b" }, 4 },
	{ "Intel-style without the bit", { .part = "cfi", .cfi = INTEL_TABLE }, 1 },
};

KUNIT_ARRAY_PARAM_DESC(page_cases, page_cases, name);

static void reads_within_a_page_are_faster(struct kunit *test)
{
	const struct page_case *c = test->param_value;
	unsigned int word, pages = 32 / c->words;
	u64 start;

	open_board(test, &c->config);
	start = stnor_sim_now(test->priv);
	for (word = 0; word < 32; word++)
		rd(test, 2 * word);
	KUNIT_EXPECT_EQ(test, stnor_sim_now(test->priv) - start, pages * 90 + (32 - pages) * 25);
}

/* No table tells that the M30LW128D is two dies. */
static void own_ids_bring_the_own_model(struct kunit *test)
{
	const char *table = INTEL_TABLE CHIP_SIZE("18") REGIONS("01", "7f 00" OF_128K);

	open_chip_of(test, table, 0x20, 0x8817);
	EXPECT_CALL(test, 'P', read_after, 0x98, 0x60 * 2);
	start_erase(test, 0);
	EXPECT_READ(test, SZ_8M, 0xffff);

	open_chip_of(test, table, 0x20, 0x8818);
	start_erase(test, 0);
	EXPECT_READ(test, SZ_8M, 0x00);
}

static const struct sister {
	const char *name;
	u32 size, first_block, last_block, buffer;
} sisters[] = {
	{ "m29w256gl", SZ_32M, SZ_128K, SZ_128K, 64 },
	{ "m29w160eb", SZ_2M, SZ_16K, SZ_64K },
	{ "mx29lv160t", SZ_2M, SZ_64K, SZ_16K },
	{ "am29lv065d", SZ_8M, SZ_64K, SZ_64K },
	{ "s29gl128s", SZ_16M, SZ_128K, SZ_128K, 512 },
	{ "m29ew256", SZ_32M, SZ_128K, SZ_128K, SZ_1K },
	{ "regions8", SZ_4M, SZ_4K, SZ_8K, 32 },
	{ "blocks2048", SZ_32M, SZ_16K, SZ_16K, 256 },
	{ "am29dl640", SZ_8M, SZ_8K, SZ_8K },
	{ "28f640j3", SZ_8M, SZ_128K, SZ_128K, 32 },
	{ "28f128p30b", SZ_16M, SZ_32K, SZ_128K, 64 },
	{ "28f640l18b", SZ_8M, SZ_32K, SZ_128K, 64 },
	{ "28f320c3b", SZ_4M, SZ_8K, SZ_64K },
};

KUNIT_ARRAY_PARAM_DESC(sisters, sisters, name);

KUNIT_DEFINE_ACTION_WRAPPER(put_mtd, put_mtd_device, struct mtd_info *);

static void stock_rewrites_block(struct kunit *test, struct mtd_info *mtd, u32 start, u32 size)
{
	struct erase_info erase = { .addr = start, .len = size };
	u32 outside = start ? start - unit(test) : size;
	u8 *data = kunit_kzalloc(test, SZ_2K, GFP_KERNEL);
	u8 *found = data + SZ_1K;
	size_t done, i;

	KUNIT_ASSERT_NOT_NULL(test, data);
	stnor_sim_fill(test->priv, start, 0, size);
	stnor_sim_fill(test->priv, outside, 0, unit(test));
	KUNIT_ASSERT_EQ(test, mtd_erase(mtd, &erase), 0);
	EXPECT_CELL(test, start + size - unit(test), ones(test));
	EXPECT_CELL(test, outside, 0);

	for (i = 0; i < SZ_1K; i++)
		data[i] = i % 251;
	KUNIT_ASSERT_EQ(test, mtd_write(mtd, start, SZ_1K, &done, data), 0);
	stnor_sim_peek(test->priv, start, found, SZ_1K);
	KUNIT_EXPECT_MEMEQ(test, found, data, SZ_1K);
}

static void stock_drives_sister(struct kunit *test)
{
	const struct sister *sister = test->param_value;
	struct stnor_sim_config config = { .part = sister->name, .timing = SIM_TIMING_TYPICAL };
	struct mtd_info *mtd;

	test->priv = sim_test_board(test, &config);
	KUNIT_ASSERT_EQ(test, stnor_sim_attach(test->priv, SIM_DRIVER_STOCK), 0);
	mtd = stnor_sim_get_mtd(test->priv);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, mtd);
	KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, put_mtd, mtd), 0);
	KUNIT_ASSERT_EQ(test, mtd->size, sister->size);

	stock_rewrites_block(test, mtd, 0, sister->first_block);
	stock_rewrites_block(test, mtd, sister->size - sister->last_block, sister->last_block);
	EXPECT_COUNT(test, BUFFER_PROGRAMS, sister->buffer ? SZ_2K / sister->buffer : 0);
}

static struct kunit_case table_cases[] = {
	KUNIT_CASE_PARAM(bad_table_makes_no_board, bad_tables_gen_params),
	KUNIT_CASE(text_may_be_pasted_from_a_mail),
	KUNIT_CASE(names_may_be_in_capitals),
	KUNIT_CASE_PARAM(reads_within_a_page_are_faster, page_cases_gen_params),
	KUNIT_CASE(own_ids_bring_the_own_model),
	KUNIT_CASE_PARAM(stock_drives_sister, sisters_gen_params),
	{ }
};

static struct kunit_suite table_suite = {
	.name = "stnor-sim-generic-table",
	.test_cases = table_cases,
};

kunit_test_suite(table_suite);
