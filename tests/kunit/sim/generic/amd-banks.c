// SPDX-License-Identifier: GPL-2.0
/*
 * Tests generic AMD-style chips with banks.
 */
#include "../../helpers/sim/generic-amd.h"

/* The am29dl640's second and third banks. */
#define BANK_2		SZ_1M
#define BANK_3		SZ_4M

#define EXPECT_TOGGLES(test, addr, value)	EXPECT_CALL(test, value, toggles, addr)

static void open_banked(struct kunit *test)
{
	open_board(test, &(struct stnor_sim_config){ .part = "am29dl640" });
}

static void bank_command(struct kunit *test, u32 bank, u8 code)
{
	unlock(test);
	wr(test, bank + 0xaaa, code);
}

#define OUTSIDE_BOOT_BANK(blocks)	"06a: " blocks "\n"
#define BANK_LIST(list)			"077: " list "\n"

static const struct bank_case {
	const char *name;
	const char *table;
	u32 start, end;
} bank_cases[] = {
	{ "none", AMD_TABLE BANK_LIST("02 10 30"), 0, SZ_4M },
	{ "two", AMD_TABLE OUTSIDE_BOOT_BANK("30"), SZ_1M, SZ_4M },
	{ "two, top boot", AMD_TABLE BOOT_REGIONS AMD_BOOT_FLAG("03") OUTSIDE_BOOT_BANK("30"),
	  0, 3 * SZ_1M },
	{ "listed", AMD_TABLE OUTSIDE_BOOT_BANK("38") BANK_LIST("03 08 18 20"), SZ_512K, SZ_2M },
	{ "listed, top boot", AMD_TABLE BOOT_REGIONS AMD_BOOT_FLAG("03") OUTSIDE_BOOT_BANK("38")
	  BANK_LIST("03 0f 30 08"), SZ_512K, SZ_4M - SZ_512K },
	{ "list too short", AMD_TABLE OUTSIDE_BOOT_BANK("38") BANK_LIST("02 08 18"),
	  SZ_512K, SZ_4M },
	{ "list before version 1.3", AMD_TABLE VERSION("31 31") OUTSIDE_BOOT_BANK("38")
	  BANK_LIST("03 08 18 20"), SZ_512K, SZ_4M },
};

KUNIT_ARRAY_PARAM_DESC(bank_cases, bank_cases, name);

static void table_gives_the_busy_bank(struct kunit *test)
{
	const struct bank_case *bank = test->param_value;

	open_chip(test, bank->table);
	erase(test, SZ_1M);
	EXPECT_TOGGLES(test, bank->start, true);
	EXPECT_TOGGLES(test, bank->end - 2, true);
	if (bank->start)
		EXPECT_READ(test, bank->start - 2, 0xffff);
	if (bank->end < SZ_4M)
		EXPECT_READ(test, bank->end, 0xffff);
}

static void idle_bank_reads_as_data_and_takes_no_query(struct kunit *test)
{
	open_banked(test);
	stnor_sim_fill(test->priv, 0, 0x5a, SZ_1K);
	start_word(test, BANK_2, 0);
	EXPECT_TOGGLES(test, BANK_3 - 2, true);
	EXPECT_READ(test, 0, 0x5a5a);
	finish(test);

	erase(test, BANK_2);
	stnor_sim_skip(test->priv, NSEC_PER_MSEC);
	wr(test, 0xaa, 0x98);
	EXPECT_READ(test, 0x20, 0x5a5a);
	command(test, 0x90);
	EXPECT_READ(test, 0, 0x5a5a);
	EXPECT_TOGGLES(test, BANK_2, true);
}

static void erase_suspends_and_resumes_only_in_its_bank(struct kunit *test)
{
	open_banked(test);
	erase(test, BANK_2);
	wr(test, 0, 0xb0);
	stnor_sim_skip(test->priv, NSEC_PER_MSEC);
	wr(test, BANK_3, 0xb0);
	stnor_sim_skip(test->priv, NSEC_PER_MSEC);
	EXPECT_TOGGLES(test, BANK_2, true);

	wr(test, BANK_3 - 2, 0xb0);
	EXPECT_BUSY(test, BANK_2, 25);
	wr(test, 0, 0x30);
	EXPECT_TOGGLES(test, BANK_2, false);
	wr(test, BANK_3 - 2, 0x30);
	EXPECT_TOGGLES(test, BANK_2, true);
}

static void auto_select_is_in_one_bank(struct kunit *test)
{
	open_banked(test);
	bank_command(test, BANK_2, 0x90);
	EXPECT_READ(test, BANK_2 + 2, 0x227e);
	EXPECT_READ(test, 2, 0xffff);
	wr(test, 0, 0xf0);
	EXPECT_READ(test, BANK_2 + 2, 0xffff);
}

static void bypass_belongs_to_one_bank(struct kunit *test)
{
	open_banked(test);
	bank_command(test, BANK_2, 0x20);
	wr2(test, 0, 0x90, 0x00);
	wr(test, 0xaa, 0x98);
	EXPECT_READ(test, 0x20, 0xffff);

	wr2(test, BANK_3, 0xa0, 0x1234);
	wr2(test, BANK_2, 0xa0, 0x1234);
	finish(test);
	EXPECT_READ(test, BANK_3, 0xffff);
	EXPECT_READ(test, BANK_2, 0x1234);

	wr(test, BANK_2, 0x90);
	wr(test, 0, 0x00);
	KUNIT_EXPECT_TRUE(test, stnor_sim_in_read_mode(test->priv));
}

static void suspended_program_spoils_reads_of_its_block(struct kunit *test)
{
	u32 last = BANK_2 + SZ_64K - 2;

	open_banked(test);
	start_word(test, BANK_2, 0x1234);
	wr(test, 0, 0xb0);
	EXPECT_BUSY(test, BANK_2, 16);

	start_word(test, BANK_2 + 2, 0x5678);
	suspend(test, BANK_2);
	wr(test, 0, 0x30);
	finish(test);
	EXPECT_READ(test, last, 0);
	EXPECT_READ(test, last, 0);
	EXPECT_READ(test, last + 2, 0xffff);

	wr(test, last + 2, 0x30);
	finish(test);
	EXPECT_READ(test, BANK_2 + 2, 0x5678);
	EXPECT_READ(test, last, 0xffff);
}

static struct kunit_case amd_banks_cases[] = {
	KUNIT_CASE_PARAM(table_gives_the_busy_bank, bank_cases_gen_params),
	KUNIT_CASE(idle_bank_reads_as_data_and_takes_no_query),
	KUNIT_CASE(erase_suspends_and_resumes_only_in_its_bank),
	KUNIT_CASE(auto_select_is_in_one_bank),
	KUNIT_CASE(bypass_belongs_to_one_bank),
	KUNIT_CASE(suspended_program_spoils_reads_of_its_block),
	{ }
};

static struct kunit_suite amd_banks_suite = {
	.name = "stnor-sim-generic-amd-banks",
	.test_cases = amd_banks_cases,
};

kunit_test_suite(amd_banks_suite);
