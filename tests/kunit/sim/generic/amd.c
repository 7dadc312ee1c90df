// SPDX-License-Identifier: GPL-2.0
/*
 * Tests that generic chips of command set 0002h have the features in their CFI tables, and no
 * others.
 */
#include "../../helpers/sim/generic-amd.h"

#define BLOCK		SZ_1M
#define OTHER		SZ_2M

static void ids_and_table_are_the_given_ones(struct kunit *test)
{
	const struct stnor_sim_config config = {
		.part = "CFI",
		.cfi = AMD_TABLE "123: a5",
		.ids = { 0x0001, 0x227e, 0x2233, 0x2244 },
	};

	open_board(test, &config);
	KUNIT_EXPECT_EQ(test, stnor_sim_size(test->priv), SZ_4M);
	command(test, 0x90);
	EXPECT_READ(test, 0x00, 0x0001);
	EXPECT_READ(test, 0x02, 0x227e);
	EXPECT_READ(test, 0x1c, 0x2233);
	EXPECT_READ(test, 0x1e, 0x2244);
	wr(test, 0xaa, 0x98);
	EXPECT_READ(test, 0x10 * 2, 'Q');
	EXPECT_READ(test, 0x60 * 2, 'P');
	EXPECT_READ(test, 0x123 * 2, 0xa5);
	EXPECT_READ(test, 0x124 * 2, 0);
}

static void times_are_the_tables(struct kunit *test)
{
	open_chip(test, AMD_TABLE TYPICAL_TIMES("05 08 07 0b") MAXIMUM_TIMES("01 02 03 01"));
	start_word(test, BLOCK, 0x1234);
	EXPECT_BUSY(test, BLOCK, 32);
	load(test, OTHER + 2, 3);
	wr(test, OTHER, 0x29);
	EXPECT_BUSY(test, OTHER, 256);
	erase(test, BLOCK);
	EXPECT_BUSY(test, BLOCK, 50 + 128000);
	command(test, 0x80);
	command(test, 0x10);
	EXPECT_BUSY(test, 0, 2048000);
	EXPECT_CELL(test, OTHER + 2, 0xffff);

	stnor_sim_set_timing(test->priv, SIM_TIMING_MAXIMUM);
	start_word(test, BLOCK, 0x1234);
	EXPECT_BUSY(test, BLOCK, 64);
	erase(test, BLOCK);
	EXPECT_BUSY(test, BLOCK, 50 + 1024000);
}

static const struct boot_case {
	const char *name;
	const char *table;
	u16 maker, device;
	bool top;
} boot_cases[] = {
	{ "bottom", AMD_TABLE BOOT_REGIONS AMD_BOOT_FLAG("02"), 0x1c, 0x2211, false },
	{ "top", AMD_TABLE BOOT_REGIONS AMD_BOOT_FLAG("03"), 0x1c, 0x2211, true },
	{ "1.0 top by ID", AMD_TABLE BOOT_REGIONS VERSION("31 30"), 0x01, 0x22f6, true },
	{ "1.0 bottom by ID", AMD_TABLE BOOT_REGIONS VERSION("31 30") AMD_BOOT_FLAG("03"),
	  0x01, 0x2249, false },
	{ "miscounted", AMD_TABLE REGIONS("02", "07 00" OF_8K "7e 00" OF_64K) AMD_BOOT_FLAG("03"),
	  0x1c, 0x2211, true },
};

KUNIT_ARRAY_PARAM_DESC(boot_cases, boot_cases, name);

static void boot_blocks_are_at_their_end(struct kunit *test)
{
	const struct boot_case *c = test->param_value;

	open_chip_of(test, c->table, c->maker, c->device);
	expect_block(test, erase, 0, c->top ? SZ_64K : SZ_8K);
	expect_block(test, erase, SZ_4M - SZ_64K, c->top ? SZ_8K : SZ_64K);
}

static void blocks_may_be_of_any_size(struct kunit *test)
{
	open_chip(test, AMD_TABLE REGIONS("03", "00 00 00 00 00 00 00 00 54 55 03 00"));
	expect_block(test, erase, 128, 128);
	expect_block(test, erase, 256 + 5 * 768, 768);
	expect_block(test, erase, SZ_4M - 768, 768);
}

static void chip_may_have_2_gib(struct kunit *test)
{
	open_chip(test, AMD_TABLE CHIP_SIZE("1f") REGIONS("01", "ff 3f" OF_128K));
	expect_block(test, erase, SZ_2G - SZ_128K, SZ_128K);

	command(test, 0xe0);
	wr2(test, SZ_2G - 2, 0xa0, 0);
	wr2(test, 0, 0x90, 0);
	start_word(test, SZ_2G - 2, 0);
	start_word(test, SZ_1G - 2, 0);
	finish(test);
	EXPECT_READ(test, SZ_2G - 2, 0xffff);
	EXPECT_READ(test, SZ_1G - 2, 0);
}

static void buffer_may_have_8_kib(struct kunit *test)
{
	open_chip(test, AMD_TABLE BUFFER_SIZE("0d"));
	load(test, BLOCK, SZ_4K);
	wr(test, BLOCK, 0x29);
	finish(test);
	EXPECT_READ(test, BLOCK, 1);
	EXPECT_READ(test, BLOCK + SZ_8K - 2, SZ_4K);
	EXPECT_COUNT(test, BUFFER_ABORTS, 0);

	unlock(test);
	wr2(test, OTHER, 0x25, SZ_4K);
	EXPECT_COUNT(test, BUFFER_ABORTS, 1);
}

static void x8_only_chip_has_byte_addresses(struct kunit *test)
{
	open_chip_of(test, AMD_TABLE X8_ONLY, 0x01, 0x93);
	wr(test, 0xaa, 0x98);
	command(test, 0x90);
	KUNIT_EXPECT_TRUE(test, stnor_sim_in_read_mode(test->priv));

	wr(test, 0x555, 0xaa);
	wr(test, 0x2aa, 0x55);
	wr(test, 0x555, 0x90);
	EXPECT_READ(test, 1, 0x93);
	wr(test, 0x55, 0x98);
	EXPECT_READ(test, 0x11, 'R');
}

static void query_may_be_at_555(struct kunit *test)
{
	open_chip(test, AMD_TABLE);
	stnor_sim_set_options(test->priv, SIM_OPT_QUERY_AT_555);
	wr(test, 0x55 * 2, 0x98);
	EXPECT_READ(test, 0x20, 0xffff);
	wr(test, 0x555 * 2, 0x98);
	EXPECT_READ(test, 0x20, 'Q');
}

static void try_buffer(struct kunit *test)
{
	load(test, BLOCK, 1);
	wr(test, BLOCK, 0x29);
}

static void try_bypass(struct kunit *test)
{
	command(test, 0x20);
}

static void try_chip_erase(struct kunit *test)
{
	command(test, 0x80);
	command(test, 0x10);
}

static void try_erase_suspend(struct kunit *test)
{
	erase(test, BLOCK);
	stnor_sim_skip(test->priv, NSEC_PER_MSEC);
	suspend(test, BLOCK);
}

static void try_early_suspend(struct kunit *test)
{
	erase(test, BLOCK);
	suspend(test, BLOCK);
}

static void try_program_in_suspend(struct kunit *test)
{
	try_erase_suspend(test);
	start_word(test, OTHER, 0);
}

static void try_program_suspend(struct kunit *test)
{
	start_word(test, BLOCK, 0);
	suspend(test, BLOCK);
}

static void try_protection(struct kunit *test)
{
	command(test, 0xc0);
}

static const struct promise promises[] = {
	{ "buffer", try_buffer, AMD_TABLE, AMD_TABLE NO_BUFFER },
	{ "bypass", try_bypass, AMD_TABLE AMD_BYPASS, AMD_TABLE AMD_BYPASS VERSION("31 33") },
	{ "chip erase", try_chip_erase, AMD_TABLE "022: 10", AMD_TABLE },
	{ "erase suspend", try_erase_suspend, AMD_TABLE AMD_ERASE_SUSPEND("01"),
	  AMD_TABLE AMD_ERASE_SUSPEND("00") },
	{ "early suspend", try_early_suspend, AMD_TABLE, AMD_TABLE AMD_ERASE_SUSPEND("00") },
	{ "program in suspend", try_program_in_suspend, AMD_TABLE,
	  AMD_TABLE AMD_ERASE_SUSPEND("01") },
	{ "program suspend", try_program_suspend, AMD_TABLE, AMD_TABLE AMD_PROGRAM_SUSPEND("00") },
	{ "protection", try_protection, AMD_TABLE, AMD_TABLE AMD_PROTECTION("04") },
	{ "extended table", try_protection, AMD_TABLE, AMD_TABLE EXTENDED_AT("00") },
};

KUNIT_ARRAY_PARAM_DESC(promises, promises, name);

static void vendor_commands_are_violations(struct kunit *test)
{
	open_chip(test, AMD_TABLE);
	EXPECT_VIOLATION(test, command(test, 0x33));
	EXPECT_VIOLATION(test, command(test, 0x88));
}

static void leaving_other_modes_is_harmless(struct kunit *test)
{
	open_chip(test, AMD_TABLE NO_BUFFER EXTENDED_AT("00"));
	wr2(test, 0, 0x90, 0x00);
	command(test, 0x90);
	wr2(test, 0, 0x00, 0xf0);
	command(test, 0xf0);
	wr2(test, 0, 0xb0, 0x30);
	wr2(test, 0, 0xffff, 0xff);
	KUNIT_EXPECT_TRUE(test, stnor_sim_in_read_mode(test->priv));
}

static void m29ew_has_an_extended_block(struct kunit *test)
{
	open_chip_of(test, AMD_TABLE, 0x0089, 0x227e);
	command(test, 0x88);
	start_word(test, 0xfe, 0x1234);
	finish(test);
	EXPECT_READ(test, 0xfe, 0x1234);
	EXPECT_CELL(test, 0xfe, 0xffff);

	stnor_sim_reset(test->priv);
	wr(test, 0xaa, 0x98);
	EXPECT_READ(test, 6, 0);
	stnor_sim_set_options(test->priv, SIM_OPT_FACTORY_LOCKED);
	EXPECT_READ(test, 6, 0x80);
}

static void m29ew_resumes_only_after_a_reset(struct kunit *test)
{
	open_chip_of(test, AMD_TABLE, 0x0089, 0x227e);
	try_program_in_suspend(test);
	finish(test);
	EXPECT_VIOLATION(test, wr(test, BLOCK, 0x30));
	wr2(test, BLOCK, 0xf0, 0x30);
	KUNIT_EXPECT_TRUE(test, toggles(test, BLOCK));
}

static struct kunit_case amd_cases[] = {
	KUNIT_CASE(ids_and_table_are_the_given_ones),
	KUNIT_CASE(times_are_the_tables),
	KUNIT_CASE_PARAM(boot_blocks_are_at_their_end, boot_cases_gen_params),
	KUNIT_CASE(blocks_may_be_of_any_size),
	KUNIT_CASE(chip_may_have_2_gib),
	KUNIT_CASE(buffer_may_have_8_kib),
	KUNIT_CASE(x8_only_chip_has_byte_addresses),
	KUNIT_CASE(query_may_be_at_555),
	KUNIT_CASE_PARAM(command_needs_its_promise, promises_gen_params),
	KUNIT_CASE(vendor_commands_are_violations),
	KUNIT_CASE(leaving_other_modes_is_harmless),
	KUNIT_CASE(m29ew_has_an_extended_block),
	KUNIT_CASE(m29ew_resumes_only_after_a_reset),
	{ }
};

static struct kunit_suite amd_suite = {
	.name = "stnor-sim-generic-amd",
	.test_cases = amd_cases,
};

kunit_test_suite(amd_suite);
