// SPDX-License-Identifier: GPL-2.0
/*
 * Tests that generic chips of command sets 0001h and 0003h have the features in their CFI
 * tables, and no others.
 */
#include "../../helpers/sim/generic-chip.h"

#define BLOCK		SZ_1M
#define OTHER		SZ_2M
#define FOUR_BANKS	INTEL_BANKS("01", BANKS_OF("04", "0f"))

static void times_are_the_tables(struct kunit *test)
{
	open_chip(test, INTEL_TABLE TYPICAL_TIMES("05 08 07 00"));
	wr2(test, BLOCK, 0x40, 0x1234);
	EXPECT_TAKES(test, BLOCK, 32);
	load_buffer(test, OTHER + 2, 3);
	wr(test, OTHER, 0xd0);
	EXPECT_TAKES(test, OTHER, 256);
	start_erase(test, BLOCK);
	EXPECT_TAKES(test, BLOCK, 128000);
	EXPECT_ARRAY(test, OTHER + 6, 3);
}

static void regions_are_in_address_order(struct kunit *test)
{
	open_chip(test, INTEL_TABLE COMMAND_SET("03") REGIONS("02", "3e 00" OF_64K "07 00" OF_8K));
	expect_block(test, start_erase, 0, SZ_64K);
	expect_block(test, start_erase, SZ_4M - SZ_128K, SZ_64K);
	expect_block(test, start_erase, SZ_4M - SZ_8K, SZ_8K);
}

static void buffer_may_have_8_kib(struct kunit *test)
{
	open_chip(test, INTEL_TABLE BUFFER_SIZE("0d"));
	load_buffer(test, BLOCK, SZ_4K);
	wr(test, BLOCK, 0xd0);
	finish(test);
	EXPECT_RESULT(test, BLOCK, 0x80);
	EXPECT_ARRAY(test, BLOCK + SZ_8K - 2, SZ_4K);

	wr2(test, OTHER, 0xe8, SZ_4K);
	EXPECT_RESULT(test, OTHER, 0xb0);
}

static void x8_only_chip_has_byte_addresses(struct kunit *test)
{
	open_chip_of(test, INTEL_TABLE X8_ONLY, 0x89, 0xa6);
	wr2(test, BLOCK, 0x60, 0x01);
	finish(test);
	EXPECT_SIGNATURE(test, 1, 0xa6);
	EXPECT_SIGNATURE(test, BLOCK + 2, 1);
	EXPECT_SIGNATURE(test, 0x80, 0xfe);
	EXPECT_CALL(test, 'R', read_after, 0x98, 0x11);
}

static void legacy_locks_last_and_clear_together(struct kunit *test)
{
	open_chip(test, INTEL_TABLE);
	EXPECT_SIGNATURE(test, BLOCK + 4, 0);
	wr2(test, BLOCK, 0x60, 0x01);
	EXPECT_TAKES(test, BLOCK, 64);
	stnor_sim_power_cycle(test->priv);
	EXPECT_SIGNATURE(test, BLOCK + 4, 1);
	program(test, BLOCK, 0);
	EXPECT_RESULT(test, BLOCK, 0x92);

	wr2(test, OTHER, 0x60, 0xd0);
	EXPECT_TAKES(test, OTHER, 500000);
	EXPECT_SIGNATURE(test, BLOCK + 4, 0);
}

static void instant_locks_start_locked(struct kunit *test)
{
	open_chip(test, INTEL_TABLE INTEL_INSTANT_LOCKS);
	wr2(test, BLOCK, 0x60, 0xd0);
	EXPECT_SIGNATURE(test, BLOCK + 4, 0);
	EXPECT_SIGNATURE(test, BLOCK + SZ_64K + 4, 1);

	wr2(test, OTHER, 0x60, 0x2f);
	pin(test, SIM_PIN_WP, 0);
	wr2(test, OTHER, 0x60, 0xd0);
	EXPECT_SIGNATURE(test, OTHER + 4, 3);
	stnor_sim_reset(test->priv);
	EXPECT_SIGNATURE(test, BLOCK + 4, 1);
	EXPECT_SIGNATURE(test, OTHER + 4, 1);
}

static const struct bank_case {
	const char *name;
	const char *table;
	u32 start, end;
} bank_cases[] = {
	{ "equal", INTEL_TABLE FOUR_BANKS, SZ_1M, SZ_2M },
	{ "many", INTEL_TABLE INTEL_BANKS("01", BANKS_OF("40", "00")), SZ_1M, SZ_1M + SZ_64K },
	{ "unequal", INTEL_TABLE INTEL_BANKS("02", BANKS_OF("02", "07") BANKS_OF("02", "17")),
	  SZ_1M, SZ_2M + SZ_512K },
};

KUNIT_ARRAY_PARAM_DESC(bank_cases, bank_cases, name);

static void other_banks_read_during_an_erase(struct kunit *test)
{
	const struct bank_case *c = test->param_value;

	open_chip(test, c->table);
	EXPECT_SIGNATURE(test, c->end + 2, 0x2211);
	wr(test, c->end, 0xff);
	wr2(test, BLOCK, 0x60, 0xd0);
	start_erase(test, BLOCK);
	EXPECT_READ(test, c->start - 2, 0xffff);
	EXPECT_READ(test, c->end, 0xffff);
	EXPECT_READ(test, c->end - 2, 0x00);
	EXPECT_STATUS(test, c->end, 0x01);
	EXPECT_VIOLATION(test, read_after(test, 0xff, c->end - 2));
	EXPECT_VIOLATION(test, wr2(test, c->end, 0x40, 0));
}

static void chip_without_banks_is_busy_everywhere(struct kunit *test)
{
	open_chip(test, INTEL_TABLE FOUR_BANKS "066: 00");
	wr2(test, BLOCK, 0x60, 0xd0);
	start_erase(test, BLOCK);
	EXPECT_ARRAY(test, OTHER, 0x00);
}

/* A second field at word 200h: two factory registers of 4 bytes, and three user ones of 32. */
static void registers_are_where_the_table_says(struct kunit *test)
{
	const u32 lock = 0x400, user = lock + 2 + 8;

	open_chip(test, INTEL_TABLE INTEL_OTP("02 80 00 03 03 00 02 00 00 02 00 02 03 00 05"));
	EXPECT_SIGNATURE(test, lock, 0xfffc);
	wr2(test, user - 2, 0xc0, 0);
	EXPECT_RESULT(test, 0, 0x92);

	wr2(test, lock, 0xc0, 0xfff7);
	finish(test);
	wr2(test, user + 32, 0xc0, 0);
	EXPECT_RESULT(test, 0, 0x92);
	wr2(test, user + 94, 0xc0, 0x1234);
	finish(test);
	EXPECT_SIGNATURE(test, user + 94, 0x1234);
	EXPECT_SIGNATURE(test, 0x88 * 2, 0xffff);
	EXPECT_VIOLATION(test, rd(test, user + 96));
}

static void top_l18_has_its_registers_in_the_top_bank(struct kunit *test)
{
	open_chip_of(test, INTEL_TABLE FOUR_BANKS, 0x89, 0x880c);
	EXPECT_SIGNATURE(test, 3 * SZ_1M + 0x100, 0xfffe);
	EXPECT_VIOLATION(test, read_after(test, 0x90, 0x100));
}

static void try_buffer(struct kunit *test)
{
	wr(test, BLOCK, 0xe8);
}

static void try_erase_suspend(struct kunit *test)
{
	start_erase(test, BLOCK);
	suspend(test, BLOCK);
}

static void try_program_in_suspend(struct kunit *test)
{
	try_erase_suspend(test);
	program(test, OTHER, 0);
}

static void try_program_suspend(struct kunit *test)
{
	load_buffer(test, BLOCK, 1);
	wr(test, BLOCK, 0xd0);
	suspend(test, BLOCK);
}

static void try_lock(struct kunit *test)
{
	wr2(test, BLOCK, 0x60, 0x01);
}

static void try_lock_down(struct kunit *test)
{
	wr2(test, BLOCK, 0x60, 0x2f);
}

static void try_otp(struct kunit *test)
{
	wr2(test, 0x85 * 2, 0xc0, 0);
}

static void try_configuration(struct kunit *test)
{
	wr2(test, 0x1234, 0x60, 0x03);
}

static const struct promise promises[] = {
	{ "buffer", try_buffer, INTEL_TABLE, INTEL_TABLE NO_BUFFER },
	{ "erase suspend", try_erase_suspend, INTEL_TABLE, INTEL_TABLE INTEL_FEATURES("4c") },
	{ "program in suspend", try_program_in_suspend, INTEL_TABLE,
	  INTEL_TABLE INTEL_AFTER_SUSPEND("00") },
	{ "program suspend", try_program_suspend, INTEL_TABLE, INTEL_TABLE INTEL_FEATURES("4a") },
	{ "lock", try_lock, INTEL_TABLE, INTEL_TABLE INTEL_FEATURES("46") },
	{ "lock-down", try_lock_down, INTEL_TABLE INTEL_INSTANT_LOCKS,
	  INTEL_TABLE INTEL_FEATURES("66") },
	{ "OTP", try_otp, INTEL_TABLE, INTEL_TABLE INTEL_FEATURES("0e") },
	{ "configuration", try_configuration, INTEL_TABLE INTEL_FEATURES("4e 01"), INTEL_TABLE },
};

KUNIT_ARRAY_PARAM_DESC(promises, promises, name);

static void vendor_commands_are_violations(struct kunit *test)
{
	open_chip(test, INTEL_TABLE);
	EXPECT_VIOLATION(test, wr(test, BLOCK, 0x80));
	EXPECT_VIOLATION(test, wr(test, BLOCK, 0xb8));
}

static void leaving_other_modes_is_harmless(struct kunit *test)
{
	open_chip(test, INTEL_TABLE NO_BUFFER INTEL_FEATURES("00"));
	wr2(test, 0, 0xb0, 0xd0);
	wr2(test, 0, 0xaa, 0x55);
	wr2(test, 0, 0xf0, 0x30);
	wr2(test, 0, 0x50, 0xffff);
	KUNIT_EXPECT_TRUE(test, stnor_sim_in_read_mode(test->priv));
}

static void bits_after_e8h_may_be_reserved(struct kunit *test)
{
	open_chip(test, INTEL_TABLE);
	stnor_sim_set_options(test->priv, SIM_OPT_RESERVED_XSR);
	wr(test, 0, 0xe8);
	EXPECT_READ(test, 0, 0xffff);
	wr2(test, 0, 0, 0x1234);
	wr(test, 0, 0xd0);
	finish(test);
	EXPECT_READ(test, 0, 0x80);
	EXPECT_ARRAY(test, 0, 0x1234);
}

static struct kunit_case intel_cases[] = {
	KUNIT_CASE(times_are_the_tables),
	KUNIT_CASE(regions_are_in_address_order),
	KUNIT_CASE(buffer_may_have_8_kib),
	KUNIT_CASE(x8_only_chip_has_byte_addresses),
	KUNIT_CASE(legacy_locks_last_and_clear_together),
	KUNIT_CASE(instant_locks_start_locked),
	KUNIT_CASE_PARAM(other_banks_read_during_an_erase, bank_cases_gen_params),
	KUNIT_CASE(chip_without_banks_is_busy_everywhere),
	KUNIT_CASE(registers_are_where_the_table_says),
	KUNIT_CASE(top_l18_has_its_registers_in_the_top_bank),
	KUNIT_CASE_PARAM(command_needs_its_promise, promises_gen_params),
	KUNIT_CASE(vendor_commands_are_violations),
	KUNIT_CASE(leaving_other_modes_is_harmless),
	KUNIT_CASE(bits_after_e8h_may_be_reserved),
	{ }
};

static struct kunit_suite intel_suite = {
	.name = "stnor-sim-generic-intel",
	.test_cases = intel_cases,
};

kunit_test_suite(intel_suite);
