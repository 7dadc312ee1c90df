// SPDX-License-Identifier: GPL-2.0
/*
 * Tests the M30LW128D model, in x16 and x8 mode.
 */
#include "../../helpers/sim/intel-cycles.h"

#define BLOCK		0x20000
#define OTHER		0x40000
#define UPPER		0x800000
#define OTP_LOCK	(2 * 0x80)
#define OTP_UNIQUE	(2 * 0x81)
#define OTP_USER	(2 * 0x85)

static const struct stnor_sim_config widths[] = {
	{ .name = "x16" },
	{ .name = "x8", .x8 = true },
};

KUNIT_ARRAY_PARAM_DESC(width, widths, name);

static int m30_init(struct kunit *test)
{
	struct stnor_sim_config config = *(const struct stnor_sim_config *)test->param_value;

	config.part = "m30lw128d";
	config.unique = 0x8877665544332211;
	config.wires = SIM_WIRE_IRQ;
	open_board(test, &config);
	return 0;
}

static void run(struct kunit *test, u32 addr, u32 first, u32 second)
{
	wr2(test, addr, first, second);
	finish(test);
}

static void signature_and_query(struct kunit *test)
{
	static const u8 from_10h[] = {
		0x51, 0x52, 0x59, 0x01, 0x00, 0x31, 0x00, 0x00, 0x00, 0x00, 0x00, 0x27, 0x36, 0x00,
		0x00, 0x04, 0x08, 0x0a, 0x00, 0x04, 0x04, 0x04, 0x00, 0x18, 0x02, 0x00, 0x05, 0x00,
		0x01, 0x7f, 0x00, 0x00, 0x02, 0x50, 0x52, 0x49, 0x31, 0x31, 0xce, 0x06, 0x00, 0x00,
		0x01, 0x01, 0x00, 0x33, 0x00, 0x01, 0x80, 0x00, 0x03, 0x03, 0x03, 0x00,
	};
	unsigned int i;

	EXPECT_SIGNATURE(test, 0, 0x0020);
	EXPECT_READ(test, 2, 0x8817 & ones(test));
	if (unit(test) == 1)
		EXPECT_READ(test, 3, 0x17);

	wr(test, 0xaa, 0x98);
	for (i = 0; i < ARRAY_SIZE(from_10h); i++)
		KUNIT_EXPECT_EQ_MSG(test, rd(test, 2 * (0x10 + i)), from_10h[i], "%Xh", 0x10 + i);
	if (unit(test) == 1)
		EXPECT_READ(test, 0x21, 0x00);

	EXPECT_READ(test, UPPER + 2 * 0x27, ones(test));
	KUNIT_EXPECT_EQ(test, read_after(test, 0x98, UPPER + 2 * 0x27), 0x17);
}

static void dies_are_independent(struct kunit *test)
{
	start_erase(test, BLOCK);
	EXPECT_READ(test, UPPER, ones(test));
	wr2(test, UPPER, 0x40, 0x12);
	EXPECT_TAKES(test, UPPER, 16);
	EXPECT_ARRAY(test, UPPER, 0x12);
	EXPECT_ARRAY(test, UPPER - 2, 0x7f);

	wr2(test, UPPER, 0x20, 0xff);
	wr(test, UPPER, 0xb0);
	finish(test);
	EXPECT_RESULT(test, BLOCK, 0x80);
	EXPECT_RESULT(test, UPPER, 0xb0);
}

static void buffer_programs_a_page(struct kunit *test)
{
	u32 i, entries = 32 / unit(test);

	KUNIT_EXPECT_EQ(test, read_after(test, 0xe8, BLOCK), 0x80);
	wr(test, BLOCK, 1);
	wr(test, BLOCK + 30, 0x12);
	wr(test, BLOCK + 2, 0x34);
	wr(test, BLOCK, 0xd0);
	finish(test);
	EXPECT_ARRAY(test, BLOCK, ones(test));
	EXPECT_READ(test, BLOCK + 2, 0x34);
	EXPECT_READ(test, BLOCK + 30, 0x12);

	load_buffer(test, OTHER, entries);
	wr(test, OTHER, 0xd0);
	EXPECT_TAKES(test, OTHER, 192);
	for (i = 0; i < entries; i++)
		EXPECT_ARRAY(test, OTHER + i * unit(test), i + 1);

	stnor_sim_set_timing(test->priv, SIM_TIMING_MAXIMUM);
	load_buffer(test, UPPER, entries);
	wr(test, UPPER, 0xd0);
	EXPECT_TAKES(test, UPPER, 576);
	EXPECT_COUNT(test, BUFFER_PROGRAMS, 3);
}

static void buffer_slips_are_sequence_errors(struct kunit *test)
{
	wr2(test, BLOCK, 0xe8, 32 / unit(test));
	EXPECT_RESULT(test, BLOCK, 0xb0);

	wr(test, BLOCK, 0xe8);
	wr(test, OTHER, 0);
	EXPECT_RESULT(test, BLOCK, 0xb0);

	wr2(test, OTHER, 0xe8, 0);
	wr(test, BLOCK, 0x00);
	wr(test, OTHER, 0xd0);
	EXPECT_RESULT(test, BLOCK, 0xb0);

	load_buffer(test, BLOCK + 30, 3);
	wr(test, BLOCK, 0xd0);
	EXPECT_RESULT(test, BLOCK, 0xb0);

	load_buffer(test, BLOCK, 2);
	wr(test, BLOCK, 0xff);
	EXPECT_RESULT(test, BLOCK, 0xb0);

	load_buffer(test, BLOCK, 2);
	wr(test, OTHER, 0xd0);
	EXPECT_RESULT(test, BLOCK, 0xb0);

	stnor_sim_inject(test->priv, SIM_FAULT_BUFFER_ABORT, 0, 1);
	load_buffer(test, BLOCK, 2);
	wr(test, BLOCK, 0xd0);
	EXPECT_RESULT(test, BLOCK, 0xb0);

	EXPECT_ARRAY(test, BLOCK, ones(test));
	EXPECT_READ(test, BLOCK + 30, ones(test));
	EXPECT_COUNT(test, BUFFER_ABORTS, 7);
}

static void protection_is_non_volatile(struct kunit *test)
{
	program(test, BLOCK, 0x12);
	wr2(test, BLOCK + 0x100, 0x60, 0x01);
	EXPECT_TAKES(test, BLOCK, 18);
	stnor_sim_power_cycle(test->priv);
	finish(test);

	EXPECT_SIGNATURE(test, BLOCK + 4, 1);
	EXPECT_READ(test, OTHER + 4, 0);
	KUNIT_EXPECT_EQ(test, read_after(test, 0x98, BLOCK + 4), 1);

	wr2(test, BLOCK, 0x40, 0x00);
	EXPECT_RESULT(test, BLOCK, 0x92);
	load_buffer(test, BLOCK, 1);
	wr(test, BLOCK, 0xd0);
	EXPECT_RESULT(test, BLOCK, 0x92);
	start_erase(test, BLOCK);
	EXPECT_RESULT(test, BLOCK, 0xa2);
	EXPECT_ARRAY(test, BLOCK, 0x12);
}

static void unprotect_clears_one_die(struct kunit *test)
{
	run(test, 0, 0x60, 0x01);
	run(test, UPPER - SZ_128K, 0x60, 0x01);
	run(test, UPPER, 0x60, 0x01);

	wr2(test, 0, 0x60, 0xd0);
	EXPECT_TAKES(test, 0, 750000);
	EXPECT_SIGNATURE(test, 4, 0);
	EXPECT_SIGNATURE(test, UPPER - SZ_128K + 4, 0);
	EXPECT_SIGNATURE(test, UPPER + 4, 1);

	wr2(test, UPPER, 0x60, 0xd0);
	suspend(test, UPPER);
	EXPECT_READ(test, UPPER, 0x80);
	EXPECT_SIGNATURE(test, UPPER + 4, 0);
	EXPECT_COUNT(test, PROTECTS, 3);
	EXPECT_COUNT(test, UNPROTECTS, 2);
}

static void protection_errors(struct kunit *test)
{
	wr2(test, BLOCK, 0x60, 0x2f);
	EXPECT_RESULT(test, BLOCK, 0xb0);

	stnor_sim_inject(test->priv, SIM_FAULT_PROGRAM, 0, 1);
	run(test, BLOCK, 0x60, 0x01);
	EXPECT_RESULT(test, BLOCK, 0x90);
	stnor_sim_inject(test->priv, SIM_FAULT_ERASE, 0, 1);
	run(test, 0, 0x60, 0xd0);
	EXPECT_RESULT(test, 0, 0xa0);

	pin(test, SIM_PIN_VPP, 0);
	wr2(test, BLOCK, 0x60, 0x01);
	EXPECT_RESULT(test, BLOCK, 0x98);
	wr2(test, 0, 0x60, 0xd0);
	EXPECT_RESULT(test, 0, 0xa8);
}

/* Let the suspended erase of BLOCK end, clear its status, and suspend another. */
static void next_suspended_erase(struct kunit *test)
{
	run(test, BLOCK, 0xff, 0xd0);
	wr(test, BLOCK, 0x50);
	start_erase(test, BLOCK);
	suspend(test, BLOCK);
}

static void errors_in_erase_suspend(struct kunit *test)
{
	run(test, 0, 0x60, 0x01);
	next_suspended_erase(test);
	wr2(test, 0, 0x40, 0x00);
	EXPECT_READ(test, 0, 0xd2);

	next_suspended_erase(test);
	KUNIT_EXPECT_EQ(test, read_after(test, 0xe8, OTHER), 0xc0);
	wr(test, OTHER, 0xff);
	EXPECT_READ(test, OTHER, 0xf0);

	next_suspended_erase(test);
	pin(test, SIM_PIN_VPP, 0);
	wr2(test, OTHER, 0x40, 0x00);
	EXPECT_READ(test, OTHER, 0xd8);
}

static void rules_of_suspend(struct kunit *test)
{
	next_suspended_erase(test);
	EXPECT_VIOLATION(test, wr(test, OTHER, 0x60));
	EXPECT_VIOLATION(test, wr(test, OTP_USER, 0xc0));
	EXPECT_VIOLATION(test, wr(test, 0, 0xb8));

	wr2(test, OTHER, 0x40, 0x12);
	suspend(test, OTHER);
	EXPECT_VIOLATION(test, read_after(test, 0xff, OTHER + SZ_64K));
	wr(test, OTHER, 0xd0);
	finish(test);

	EXPECT_VIOLATION(test, wr(test, BLOCK, 0xd0));
	EXPECT_READ(test, BLOCK, 0xc0);
	wr2(test, BLOCK, 0xff, 0xd0);
	EXPECT_READ(test, BLOCK, 0x7f);
}

static void protection_register(struct kunit *test)
{
	EXPECT_SIGNATURE(test, OTP_LOCK, 0xfffe & ones(test));
	EXPECT_READ(test, OTP_UNIQUE, 0x2211 & ones(test));
	EXPECT_READ(test, OTP_USER - unit(test), unit(test) == 1 ? 0x88 : 0x8877);

	wr2(test, OTP_USER + unit(test), 0xc0, 0x12);
	suspend(test, OTP_USER);
	EXPECT_RESULT(test, OTP_USER, 0x80);
	run(test, OTP_UNIQUE, 0xc0, 0x00);
	EXPECT_RESULT(test, OTP_UNIQUE, 0x92);
	run(test, OTP_LOCK, 0xc0, 0xfffd & ones(test));
	run(test, OTP_USER, 0xc0, 0x00);
	EXPECT_RESULT(test, OTP_USER, 0x92);

	stnor_sim_power_cycle(test->priv);
	finish(test);
	EXPECT_SIGNATURE(test, OTP_LOCK, 0xfffc & ones(test));
	EXPECT_READ(test, OTP_USER, ones(test));
	EXPECT_READ(test, OTP_USER + unit(test), 0x12);
	EXPECT_ARRAY(test, OTP_USER + unit(test), ones(test));
}

static void there_is_one_protection_register(struct kunit *test)
{
	EXPECT_VIOLATION(test, read_after(test, 0x90, UPPER + OTP_USER));
	EXPECT_VIOLATION(test, run(test, UPPER + OTP_USER, 0xc0, 0x00));
	EXPECT_VIOLATION(test, run(test, 2 * 0x89, 0xc0, 0x00));
	EXPECT_RESULT(test, 0, 0x90);
	run(test, 0, 0xc0, ones(test));
	EXPECT_RESULT(test, 0, 0x90);
}

static void sts_shows_either_die_busy(struct kunit *test)
{
	start_erase(test, UPPER);
	wr2(test, BLOCK, 0x40, 0x00);
	EXPECT_TAKES(test, BLOCK, 16);
	KUNIT_EXPECT_FALSE(test, stnor_sim_ready(test->priv));
	suspend(test, UPPER);
	KUNIT_EXPECT_TRUE(test, stnor_sim_ready(test->priv));
}

static void sts_pulses_as_configured(struct kunit *test)
{
	u8 code;

	for (code = 1; code <= 3; code++) {
		wr2(test, 0, 0xb8, code);
		wr2(test, UPPER, 0xb8, code);

		stnor_sim_clear_counts(test->priv);
		start_erase(test, BLOCK);
		KUNIT_EXPECT_TRUE(test, stnor_sim_ready(test->priv));
		finish(test);
		EXPECT_COUNT(test, INTERRUPTS, code != 2);

		stnor_sim_clear_counts(test->priv);
		program(test, UPPER, 0x00);
		EXPECT_COUNT(test, INTERRUPTS, code != 1);
	}

	wr2(test, 0, 0xb8, 0x04);
	EXPECT_RESULT(test, 0, 0xb0);
	wr2(test, 0, 0xb8, 0x00);
	EXPECT_VIOLATION(test, program(test, BLOCK, 0x00));
}

static void commands_may_need_their_block(struct kunit *test)
{
	stnor_sim_set_options(test->priv, SIM_OPT_COMMANDS_IN_BLOCK);
	start_erase(test, BLOCK);
	wr(test, OTHER, 0xb0);
	stnor_sim_skip(test->priv, NSEC_PER_MSEC);
	EXPECT_READ(test, BLOCK, 0x7f);
	suspend(test, BLOCK);
	run(test, OTHER, 0xff, 0xd0);
	EXPECT_STATUS(test, BLOCK, 0xc0);
	run(test, BLOCK, 0xff, 0xd0);
	EXPECT_READ(test, BLOCK, 0x80);

	wr2(test, OTHER, 0x20, 0xff);
	EXPECT_RESULT(test, 0, 0xb0);
	EXPECT_RESULT(test, OTHER, 0xb0);
	EXPECT_READ(test, OTHER, 0x80);
}

static void unprotect_may_end_in_read_mode(struct kunit *test)
{
	stnor_sim_set_options(test->priv, SIM_OPT_LOCK_ENDS_STATUS);
	wr2(test, 0, 0x60, 0xd0);
	EXPECT_READ(test, 0, 0x7f);
	finish(test);
	EXPECT_READ(test, 0, ones(test));

	wr2(test, 0, 0x60, 0xd0);
	wr(test, 0, 0x70);
	finish(test);
	EXPECT_READ(test, 0, 0x80);
}

#define WIDTH_CASE(name) KUNIT_CASE_PARAM(name, width_gen_params)

static struct kunit_case m30_cases[] = {
	WIDTH_CASE(signature_and_query),
	WIDTH_CASE(dies_are_independent),
	WIDTH_CASE(buffer_programs_a_page),
	WIDTH_CASE(buffer_slips_are_sequence_errors),
	WIDTH_CASE(protection_is_non_volatile),
	WIDTH_CASE(unprotect_clears_one_die),
	WIDTH_CASE(protection_errors),
	WIDTH_CASE(errors_in_erase_suspend),
	WIDTH_CASE(rules_of_suspend),
	WIDTH_CASE(protection_register),
	WIDTH_CASE(there_is_one_protection_register),
	WIDTH_CASE(sts_shows_either_die_busy),
	WIDTH_CASE(sts_pulses_as_configured),
	WIDTH_CASE(commands_may_need_their_block),
	WIDTH_CASE(unprotect_may_end_in_read_mode),
	{}
};

static struct kunit_suite m30_suite = {
	.name = "stnor-sim-intel-m30lw128d",
	.init = m30_init,
	.test_cases = m30_cases,
};

kunit_test_suite(m30_suite);
