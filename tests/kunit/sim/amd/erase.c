// SPDX-License-Identifier: GPL-2.0
/*
 * Tests the AMD-style models' block erase, chip erase and erase suspend.
 */
#include "../../helpers/sim/amd-cycles.h"

static struct amd_rig *rig_of_zeros(struct kunit *test)
{
	struct amd_rig *r = amd_rig(test, 0);

	stnor_sim_fill(r->sim, BLOCK_A - 2, 0, BLOCK_C + SZ_256K - BLOCK_A);
	return r;
}

static void expect_block(struct amd_rig *r, u32 offset, u8 value)
{
	struct kunit *test = r->test;

	EXPECT_HOLDS(r, offset, r->block_size, value);
}

static void amd_block_erase(struct kunit *test)
{
	struct amd_rig *r = rig_of_zeros(test);

	rig_start_erase(r, BLOCK_A + 0x1234);
	EXPECT_STATUS(r, BLOCK_A, "0T00T-0");
	EXPECT_STATUS(r, BLOCK_B, "0T00N-0");
	rig_skip(r, US(49));
	EXPECT_STATUS(r, BLOCK_A, "0T00T-0");
	rig_skip(r, US(1));
	EXPECT_STATUS(r, BLOCK_A, "0T01T-0");
	EXPECT_STATUS(r, BLOCK_B, "0T01N-0");
	rig_write(r, 0, 0xf0);
	rig_write(r, BLOCK_B, 0x30);
	EXPECT_BUSY_FOR(r, r->erase_ns - US(1));

	expect_block(r, BLOCK_A, 0xff);
	EXPECT_READ(r, BLOCK_A - r->width, 0);
	EXPECT_READ(r, BLOCK_A + r->block_size, 0);
	EXPECT_READ(r, BLOCK_B, 0);

	stnor_sim_set_timing(r->sim, SIM_TIMING_MAXIMUM);
	rig_start_erase(r, BLOCK_B);
	rig_skip(r, MS(1));
	rig_write(r, 0, 0xb0);
	EXPECT_BUSY_FOR(r, US(r->m29w128g ? 45 : 25));
	rig_write(r, 0, 0x30);
	rig_skip(r, MS(r->m29w128g ? 4096 : 6000) - MS(2));
	KUNIT_EXPECT_FALSE(test, stnor_sim_ready(r->sim));
	rig_skip(r, MS(2));
	EXPECT_READ_MODE(r);
}

static void m29w320d_boot_blocks(struct kunit *test)
{
	static const u32 sizes[] = { SZ_16K, SZ_8K, SZ_8K, SZ_32K, SZ_64K };
	struct amd_rig *r = amd_rig(test, 0);
	u32 window = r->top ? SZ_4M - SZ_256K : 0;
	u32 from_end = 0;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(sizes); from_end += sizes[i++]) {
		u32 start = r->top ? SZ_4M - from_end - sizes[i] : from_end;

		stnor_sim_fill(r->sim, window, 0, SZ_256K);
		rig_start_erase(r, start + sizes[i] - r->width);
		EXPECT_BUSY_FOR(r, US(50) + MS(800));
		EXPECT_HOLDS(r, start, sizes[i], 0xff);
		stnor_sim_fill(r->sim, start, 0, sizes[i]);
		EXPECT_HOLDS(r, window, SZ_256K, 0);
	}
}

static void amd_block_list(struct kunit *test)
{
	struct amd_rig *r = rig_of_zeros(test);

	rig_protect(r, BLOCK_B);
	rig_start_erase(r, BLOCK_C);
	rig_skip(r, US(45));
	rig_write(r, BLOCK_B, 0x30);
	rig_skip(r, US(45));
	rig_write(r, BLOCK_A, 0x30);
	EXPECT_STATUS(r, BLOCK_B, "0T00N-0");
	EXPECT_STATUS(r, BLOCK_C, "0T00T-0");
	EXPECT_BUSY_FOR(r, US(50) + 2 * r->erase_ns);

	expect_block(r, BLOCK_A, 0xff);
	expect_block(r, BLOCK_B, 0);
	expect_block(r, BLOCK_C, 0xff);
	EXPECT_COUNT(r, BLOCK_ERASES, 2);

	rig_start_erase(r, BLOCK_B);
	EXPECT_STATUS(r, BLOCK_B, "0T00N-0");
	EXPECT_BUSY_FOR(r, US(100));
	EXPECT_READ(r, BLOCK_B, 0);
	EXPECT_COUNT(r, REFUSALS, 2);
}

static void amd_reset_in_the_timeout(struct kunit *test)
{
	struct amd_rig *r = rig_of_zeros(test);

	rig_start_erase(r, BLOCK_A);
	rig_write(r, 0, 0xf0);
	if (r->m29w128g)
		EXPECT_VIOLATION(r, rig_read(r, BLOCK_B));
	EXPECT_BUSY_FOR(r, r->m29w128g ? US(10) : US(50) + r->erase_ns);
	expect_block(r, BLOCK_A, r->m29w128g ? 0 : 0xff);
	EXPECT_READ_MODE(r);
}

static void amd_chip_erase(struct kunit *test)
{
	struct amd_rig *r = rig_of_zeros(test);
	u32 last = stnor_sim_size(r->sim) - r->width;

	rig_program(r, 0, 0);
	rig_program(r, last, 0);
	rig_start_chip_erase(r);
	EXPECT_STATUS(r, last, "0T01T-0");
	rig_write(r, 0, 0xb0);
	rig_write(r, 0, 0xf0);
	EXPECT_BUSY_FOR(r, MS(40000));
	EXPECT_READ(r, 0, 0xffff);
	EXPECT_READ(r, last, 0xffff);
	expect_block(r, BLOCK_B, 0xff);
	EXPECT_COUNT(r, CHIP_ERASES, 1);

	stnor_sim_set_timing(r->sim, SIM_TIMING_MAXIMUM);
	rig_start_chip_erase(r);
	EXPECT_BUSY_FOR(r, MS(r->m29w128g ? 400000 : 200000));
}

static void amd_chip_erase_skips_protected(struct kunit *test)
{
	struct amd_rig *r = rig_of_zeros(test);

	rig_program(r, rig_wp_offset(r), 0);
	rig_protect(r, BLOCK_B);
	stnor_sim_set_pin(r->sim, SIM_PIN_WP, 0);
	rig_start_chip_erase(r);
	EXPECT_STATUS(r, BLOCK_B, "0T01N-0");
	rig_skip(r, MS(40000));

	EXPECT_READ(r, rig_wp_offset(r), 0);
	expect_block(r, BLOCK_B, 0);
	expect_block(r, BLOCK_C, 0xff);
}

static void amd_erase_in_bypass(struct kunit *test)
{
	struct amd_rig *r = rig_of_zeros(test);

	rig_command(r, 0x20);
	rig_pair(r, 0x80, BLOCK_A, 0x30);
	if (!r->m29w128g) {
		EXPECT_READ(r, BLOCK_A, 0);
		return;
	}
	rig_write(r, BLOCK_B, 0x30);
	rig_write(r, 0, 0xb0);
	EXPECT_READ(r, BLOCK_C, 0);
	rig_write(r, 0, 0x30);
	EXPECT_BUSY_FOR(r, 2 * r->erase_ns);
	expect_block(r, BLOCK_A, 0xff);
	expect_block(r, BLOCK_B, 0xff);

	rig_pair(r, 0x80, BLOCK_A, 0x10);
	EXPECT_BUSY_FOR(r, MS(40000));
	expect_block(r, BLOCK_C, 0xff);
}

static void amd_erase_error(struct kunit *test)
{
	struct amd_rig *r = rig_of_zeros(test);

	stnor_sim_inject(r->sim, SIM_FAULT_ERASE, 0, 1);
	rig_start_erase(r, BLOCK_A);
	rig_write(r, BLOCK_B, 0x30);
	rig_skip(r, US(50) + 2 * r->erase_ns);
	EXPECT_STATUS(r, BLOCK_A, r->m29w128g ? "0T11T-1" : "0T11T-0");
	EXPECT_STATUS(r, BLOCK_B, r->m29w128g ? "0T11N-1" : "0T11N-0");
	rig_write(r, 0, 0xf0);
	EXPECT_READ_MODE(r);
	KUNIT_EXPECT_FALSE(test, rig_holds(r, BLOCK_A, r->block_size, 0xff));
	expect_block(r, BLOCK_B, 0xff);
}

static void amd_erase_is_cut(struct kunit *test)
{
	struct amd_rig *r = rig_of_zeros(test);

	rig_start_erase(r, BLOCK_A);
	rig_write(r, BLOCK_B, 0x30);
	rig_skip(r, r->erase_ns * 3 / 4);
	stnor_sim_power_cycle(r->sim);
	rig_skip(r, 2 * r->erase_ns);
	EXPECT_READ_MODE(r);
	KUNIT_EXPECT_FALSE(test, rig_holds(r, BLOCK_A, r->block_size, 0xff));
	KUNIT_EXPECT_FALSE(test, rig_holds(r, BLOCK_A, r->block_size, 0));
	expect_block(r, BLOCK_B, 0);
}

static void amd_erase_suspend(struct kunit *test)
{
	struct amd_rig *r = amd_rig(test, 0);

	rig_start_erase(r, BLOCK_A);
	rig_skip(r, US(50) + MS(1));
	rig_write(r, BLOCK_C, 0xb0);
	EXPECT_STATUS(r, BLOCK_A, "0T01T-0");
	EXPECT_BUSY_FOR(r, r->suspend_ns);
	EXPECT_STATUS(r, BLOCK_A, "1N0-T-1");
	EXPECT_READ(r, BLOCK_B, 0xffff);

	rig_start_program(r, BLOCK_B, 0x1234);
	EXPECT_STATUS(r, BLOCK_A, "1T0---0");
	EXPECT_BUSY_FOR(r, r->word_ns);
	EXPECT_READ(r, BLOCK_B, 0x1234);

	/* A failed program, and the Read/Reset that follows, leave the erase alone. */
	rig_program(r, BLOCK_B, 0xffff);
	EXPECT_STATUS(r, BLOCK_B, "0T1----");
	rig_write(r, 0, 0xf0);
	rig_start_program(r, BLOCK_A, 0);
	rig_skip(r, US(1));
	EXPECT_STATUS(r, BLOCK_A, "1N0-T-1");
	EXPECT_COUNT(r, WORD_PROGRAMS, 2);

	rig_skip(r, MS(5000));
	rig_write(r, BLOCK_C, 0x30);
	EXPECT_STATUS(r, BLOCK_A, "0T01T-0");
	EXPECT_BUSY_FOR(r, r->erase_ns - MS(1) - r->suspend_ns);
	EXPECT_READ_MODE(r);
}

static void amd_suspend_in_the_timeout(struct kunit *test)
{
	struct amd_rig *r = rig_of_zeros(test);

	rig_start_erase(r, BLOCK_A);
	rig_write(r, 0, 0xb0);
	EXPECT_STATUS(r, BLOCK_A, "1N0-T-1");
	rig_write(r, 0, 0x30);
	rig_write(r, BLOCK_B, 0x30);
	EXPECT_STATUS(r, BLOCK_B, "0T01N-0");
	EXPECT_BUSY_FOR(r, r->erase_ns);
	expect_block(r, BLOCK_A, 0xff);
}

static void amd_resume_needs_read_mode(struct kunit *test)
{
	struct amd_rig *r = amd_rig(test, 0);

	rig_suspended_erase(r, BLOCK_A);
	rig_command(r, 0x90);
	rig_write(r, 0, 0x30);
	EXPECT_READ(r, BLOCK_A, 0x0020);
	rig_write(r, 0, 0xf0);

	rig_write(r, 0x55 * 2, 0x98);
	rig_write(r, 0, 0x30);
	EXPECT_READ(r, 0x10 * 2, 'Q');
	rig_write(r, 0, 0xf0);

	rig_command(r, 0x20);
	rig_write(r, 0, 0x30);
	rig_pair(r, 0xa0, BLOCK_B, 0);
	EXPECT_BUSY_FOR(r, r->word_ns);
	rig_exit(r);

	rig_write(r, 0, 0x30);
	EXPECT_BUSY_FOR(r, r->erase_ns - MS(1));
	expect_block(r, BLOCK_A, 0xff);
}

static void amd_forbidden_in_erase_suspend(struct kunit *test)
{
	struct amd_rig *r = amd_rig(test, 0);

	rig_suspended_erase(r, BLOCK_A);
	EXPECT_VIOLATION(r, rig_start_erase(r, BLOCK_B));
	EXPECT_VIOLATION(r, rig_start_chip_erase(r));
	EXPECT_VIOLATION(r, rig_protect(r, BLOCK_B));
	EXPECT_STATUS(r, BLOCK_A, "1N0-T-1");
}

static void amd_erase_ends_before_it_suspends(struct kunit *test)
{
	struct amd_rig *r = rig_of_zeros(test);

	rig_start_erase(r, BLOCK_A);
	rig_write(r, BLOCK_B, 0x30);
	rig_skip(r, US(50) + r->erase_ns - US(5));
	rig_write(r, 0, 0xb0);
	rig_skip(r, r->suspend_ns);
	EXPECT_STATUS(r, BLOCK_B, "1N0-T-1");

	rig_write(r, 0, 0x30);
	rig_skip(r, MS(1));
	stnor_sim_inject(r->sim, SIM_FAULT_LATE_SUSPEND, 0, 1);
	rig_write(r, 0, 0xb0);
	rig_skip(r, r->suspend_ns);
	EXPECT_READ_MODE(r);
	rig_write(r, 0, 0x30);
	EXPECT_READ(r, BLOCK_B, 0xffff);
}

static void amd_short_slice_spoils_a_fragile_erase(struct kunit *test)
{
	struct amd_rig *r = amd_rig(test, SIM_OPT_FRAGILE_ERASE);

	rig_suspended_erase(r, BLOCK_A);
	rig_write(r, 0, 0x30);
	rig_skip(r, US(400));
	rig_write(r, 0, 0xb0);
	rig_skip(r, r->suspend_ns);
	rig_write(r, 0, 0x30);
	rig_skip(r, r->erase_ns);
	EXPECT_COUNT(r, SHORT_SLICES, 1);
	KUNIT_EXPECT_FALSE(test, rig_holds(r, BLOCK_A, r->block_size, 0xff));
}

static void amd_copy_shows_status(struct kunit *test)
{
	struct amd_rig *r = amd_rig(test, 0);
	const struct stnor_bus *bus = stnor_sim_bus(r->sim);
	u8 bytes[8];

	stnor_sim_fill(r->sim, BLOCK_A - 4, 0x5a, 4);
	rig_suspended_erase(r, BLOCK_A);
	bus->copy_from(bus->context, bytes, stnor_sim_window(r->sim, 0) + BLOCK_A - 4, 8);
	KUNIT_EXPECT_MEMEQ(test, bytes, "\x5a\x5a\x5a\x5a", 4);
	/* DQ2 alone differs between two cycles, whichever byte lane it is on. */
	KUNIT_EXPECT_EQ(test, (bytes[4] ^ bytes[4 + r->width]) | (bytes[5] ^ bytes[5 + r->width]),
			BIT(2));
}

static void amd_instant_erase_is_seen(struct kunit *test)
{
	struct amd_rig *r = rig_of_zeros(test);

	stnor_sim_set_timing(r->sim, SIM_TIMING_INSTANT);
	rig_start_erase(r, BLOCK_A);
	EXPECT_STATUS(r, BLOCK_A, "0T01T-0");
	EXPECT_STATUS(r, BLOCK_B, "0T01N--");
	EXPECT_READ(r, BLOCK_A, 0xffff);

	rig_start_chip_erase(r);
	EXPECT_STATUS(r, BLOCK_C, "0T01T-0");
	EXPECT_STATUS(r, BLOCK_C, "0T01T--");
	EXPECT_READ(r, BLOCK_C, 0xffff);
}

static struct kunit_case amd_erase_cases[] = {
	KUNIT_CASE_PARAM(amd_block_erase, amd_all_gen_params),
	KUNIT_CASE_PARAM(m29w320d_boot_blocks, m29w320d_gen_params),
	KUNIT_CASE_PARAM(amd_block_list, amd_all_gen_params),
	KUNIT_CASE_PARAM(amd_reset_in_the_timeout, amd_all_gen_params),
	KUNIT_CASE_PARAM(amd_chip_erase, amd_all_gen_params),
	KUNIT_CASE_PARAM(amd_chip_erase_skips_protected, amd_all_gen_params),
	KUNIT_CASE_PARAM(amd_erase_in_bypass, amd_all_gen_params),
	KUNIT_CASE_PARAM(amd_erase_error, amd_all_gen_params),
	KUNIT_CASE_PARAM(amd_erase_is_cut, amd_all_gen_params),
	KUNIT_CASE_PARAM(amd_erase_suspend, amd_all_gen_params),
	KUNIT_CASE_PARAM(amd_suspend_in_the_timeout, amd_all_gen_params),
	KUNIT_CASE_PARAM(amd_resume_needs_read_mode, amd_all_gen_params),
	KUNIT_CASE_PARAM(amd_forbidden_in_erase_suspend, amd_all_gen_params),
	KUNIT_CASE_PARAM(amd_erase_ends_before_it_suspends, amd_all_gen_params),
	KUNIT_CASE_PARAM(amd_short_slice_spoils_a_fragile_erase, amd_all_gen_params),
	KUNIT_CASE_PARAM(amd_copy_shows_status, amd_all_gen_params),
	KUNIT_CASE_PARAM(amd_instant_erase_is_seen, amd_all_gen_params),
	{}
};

static struct kunit_suite amd_erase_suite = {
	.name = "stnor-sim-amd-erase",
	.test_cases = amd_erase_cases,
};

kunit_test_suite(amd_erase_suite);
