// SPDX-License-Identifier: GPL-2.0
/*
 * Tests the AMD-style models' word program, unlock bypass, VPPH and program suspend.
 */
#include "../../helpers/sim/amd-cycles.h"

static void amd_program_status(struct kunit *test)
{
	struct amd_rig *r = amd_rig(test, 0);

	rig_start_program(r, BLOCK_A, 0x1234);
	EXPECT_STATUS(r, BLOCK_B, r->m29w128g ? "1T0--00" : "1T0---0");
	rig_write(r, 0, 0xf0);
	EXPECT_BUSY_FOR(r, r->word_ns);
	EXPECT_READ(r, BLOCK_A, 0x1234);
	EXPECT_READ(r, BLOCK_A + r->width, 0xffff);

	stnor_sim_set_timing(r->sim, SIM_TIMING_MAXIMUM);
	rig_start_program(r, BLOCK_B, 0x0080);
	EXPECT_STATUS(r, BLOCK_B, "0T0---0");
	EXPECT_BUSY_FOR(r, US(200));
	EXPECT_COUNT(r, WORD_PROGRAMS, 2);
	EXPECT_READ_MODE(r);
}

static void amd_one_over_zero(struct kunit *test)
{
	struct amd_rig *r = amd_rig(test, 0);

	rig_program(r, BLOCK_A, 0x3c3c);
	rig_program(r, BLOCK_A, 0x1c1c);
	EXPECT_READ(r, BLOCK_A, 0x1c1c);

	rig_program(r, BLOCK_A, 0x0f0f);
	rig_program(r, BLOCK_B, 0);
	EXPECT_STATUS(r, BLOCK_B, r->m29w128g ? "1T1---1" : "1T1---0");
	rig_write(r, 0, 0xf0);
	EXPECT_READ(r, BLOCK_A, 0x0c0c);
	EXPECT_READ(r, BLOCK_B, 0xffff);
}

static void amd_program_faults(struct kunit *test)
{
	struct amd_rig *r = amd_rig(test, 0);

	stnor_sim_inject(r->sim, SIM_FAULT_PROGRAM, 0, 1);
	rig_program(r, BLOCK_A, 0);
	EXPECT_STATUS(r, BLOCK_A, "1T1----");
	rig_command(r, 0xf0);

	stnor_sim_inject(r->sim, SIM_FAULT_SILENT_PROGRAM, 0, 1);
	KUNIT_EXPECT_FALSE(test, rig_writable(r, BLOCK_A));
	EXPECT_READ_MODE(r);

	stnor_sim_inject(r->sim, SIM_FAULT_HANG, 0, 1);
	rig_start_program(r, BLOCK_B, 0);
	rig_skip(r, MS(1000));
	EXPECT_STATUS(r, BLOCK_B, "1T0---0");
	stnor_sim_reset(r->sim);
	KUNIT_EXPECT_TRUE(test, rig_writable(r, BLOCK_B));
}

static void amd_unlock_bypass(struct kunit *test)
{
	struct amd_rig *r = amd_rig(test, 0);

	rig_command(r, 0x20);
	rig_pair(r, 0xa0, BLOCK_A, 0x1234);
	EXPECT_BUSY_FOR(r, r->word_ns);
	EXPECT_READ(r, BLOCK_A, 0x1234);

	rig_pair(r, 0xa0, BLOCK_A, 0xffff);
	rig_skip(r, r->word_ns);
	EXPECT_STATUS(r, BLOCK_A, "0T1----");
	rig_write(r, 0, 0xf0);
	rig_write(r, 0, 0xf0);
	rig_write(r, 0x55 * 2, 0x98);
	rig_pair(r, 0x90, 0, 0x01);
	rig_pair(r, 0xa0, BLOCK_B, 0x5678);
	rig_skip(r, r->word_ns);
	EXPECT_READ(r, BLOCK_B, 0x5678);
	EXPECT_COUNT(r, BYPASS_PROGRAMS, 3);

	rig_exit(r);
	rig_pair(r, 0xa0, BLOCK_C, 0);
	EXPECT_READ(r, BLOCK_C, 0xffff);
	EXPECT_READ_MODE(r);
}

static void amd_vpph(struct kunit *test)
{
	struct amd_rig *r = amd_rig(test, 0);

	stnor_sim_set_pin(r->sim, SIM_PIN_VPPH, 1);
	rig_pair(r, 0xa0, BLOCK_A, 0x1234);
	EXPECT_BUSY_FOR(r, US(r->m29w128g ? 16 : 8));
	EXPECT_READ(r, BLOCK_A, 0x1234);

	rig_exit(r);
	stnor_sim_set_timing(r->sim, SIM_TIMING_MAXIMUM);
	rig_pair(r, 0xa0, BLOCK_B, 0);
	EXPECT_BUSY_FOR(r, US(r->m29w128g ? 200 : 150));

	stnor_sim_set_timing(r->sim, SIM_TIMING_TYPICAL);
	stnor_sim_inject(r->sim, SIM_FAULT_VPP_LOSS, 0, 1);
	rig_pair(r, 0xa0, BLOCK_C, 0);
	rig_skip(r, r->word_ns);
	EXPECT_STATUS(r, BLOCK_C, "1T1----");
	rig_write(r, 0, 0xf0);
	stnor_sim_set_pin(r->sim, SIM_PIN_VPPH, 0);
	EXPECT_READ_MODE(r);
}

static void expect_vpph_forbidden(struct amd_rig *r)
{
	struct kunit *test = r->test;

	EXPECT_VIOLATION(r, stnor_sim_set_pin(r->sim, SIM_PIN_VPPH, 1));
	stnor_sim_reset(r->sim);
	stnor_sim_set_pin(r->sim, SIM_PIN_VPPH, 0);
}

static void amd_vpph_out_of_turn(struct kunit *test)
{
	struct amd_rig *r = amd_rig(test, 0);

	rig_command(r, 0x90);
	expect_vpph_forbidden(r);
	rig_command(r, 0x20);
	expect_vpph_forbidden(r);
	rig_start_program(r, BLOCK_A, 0);
	expect_vpph_forbidden(r);
	rig_suspended_erase(r, BLOCK_A);
	expect_vpph_forbidden(r);

	stnor_sim_set_pin(r->sim, SIM_PIN_VPPH, 1);
	rig_pair(r, 0xa0, BLOCK_B, 0);
	EXPECT_VIOLATION(r, stnor_sim_set_pin(r->sim, SIM_PIN_VPPH, 0));
}

static void m29w320d_has_no_program_suspend(struct kunit *test)
{
	struct amd_rig *r = amd_rig(test, 0);

	rig_start_program(r, BLOCK_A, 0);
	rig_write(r, 0, 0xb0);
	EXPECT_BUSY_FOR(r, US(10));
	EXPECT_READ_MODE(r);
}

static void suspend_a_program(struct amd_rig *r, u32 offset)
{
	struct kunit *test = r->test;

	rig_start_program(r, offset, 0x1234);
	rig_write(r, 0, 0xb0);
	EXPECT_BUSY_FOR(r, US(5));
}

static void m29w128g_program_suspend(struct kunit *test)
{
	struct amd_rig *r = amd_rig(test, 0);

	suspend_a_program(r, BLOCK_A);
	EXPECT_READ(r, BLOCK_A + r->width, 0xffff);
	rig_command(r, 0x90);
	rig_write(r, 0, 0x30);
	EXPECT_READ(r, 0, 0x0020);
	rig_write(r, 0, 0xf0);

	rig_write(r, 0, 0x30);
	EXPECT_STATUS(r, BLOCK_A, "1T0--00");
	rig_write(r, 0, 0x30);
	EXPECT_BUSY_FOR(r, US(16 - 5));
	EXPECT_READ(r, BLOCK_A, 0x1234);

	stnor_sim_set_timing(r->sim, SIM_TIMING_MAXIMUM);
	rig_start_program(r, BLOCK_B, 0);
	rig_write(r, 0, 0xb0);
	EXPECT_BUSY_FOR(r, US(15));
	EXPECT_COUNT(r, PROGRAM_SUSPENDS, 2);
}

static void m29w128g_forbidden_in_program_suspend(struct kunit *test)
{
	struct amd_rig *r = amd_rig(test, 0);

	suspend_a_program(r, 0x10);
	EXPECT_VIOLATION(r, rig_read(r, 0x10));
	EXPECT_VIOLATION(r, rig_start_program(r, BLOCK_B, 0));
	EXPECT_VIOLATION(r, rig_start_erase(r, BLOCK_B));
	EXPECT_VIOLATION(r, rig_command(r, 0x20));
	EXPECT_VIOLATION(r, rig_command(r, 0xe0));

	rig_command(r, 0x88);
	EXPECT_READ(r, 0x10, 0xffff);
	EXPECT_VIOLATION(r, rig_write(r, 0, 0x30));
}

static void m29w128g_both_suspended(struct kunit *test)
{
	struct amd_rig *r = amd_rig(test, 0);

	rig_suspended_erase(r, BLOCK_A);
	suspend_a_program(r, BLOCK_B);
	EXPECT_STATUS(r, BLOCK_A, "1N0-T-1");
	EXPECT_READ(r, BLOCK_C, 0xffff);

	rig_write(r, 0, 0x30);
	EXPECT_BUSY_FOR(r, US(16 - 5));
	EXPECT_READ(r, BLOCK_B, 0x1234);
	rig_write(r, 0, 0x30);
	EXPECT_BUSY_FOR(r, r->erase_ns - MS(1));
	EXPECT_READ_MODE(r);
}

static struct kunit_case amd_program_cases[] = {
	KUNIT_CASE_PARAM(amd_program_status, amd_all_gen_params),
	KUNIT_CASE_PARAM(amd_one_over_zero, amd_all_gen_params),
	KUNIT_CASE_PARAM(amd_program_faults, amd_all_gen_params),
	KUNIT_CASE_PARAM(amd_unlock_bypass, amd_all_gen_params),
	KUNIT_CASE_PARAM(amd_vpph, amd_all_gen_params),
	KUNIT_CASE_PARAM(amd_vpph_out_of_turn, amd_all_gen_params),
	KUNIT_CASE_PARAM(m29w320d_has_no_program_suspend, m29w320d_gen_params),
	KUNIT_CASE_PARAM(m29w128g_program_suspend, m29w128g_gen_params),
	KUNIT_CASE_PARAM(m29w128g_forbidden_in_program_suspend, m29w128g_gen_params),
	KUNIT_CASE_PARAM(m29w128g_both_suspended, m29w128g_gen_params),
	{}
};

static struct kunit_suite amd_program_suite = {
	.name = "stnor-sim-amd-program",
	.test_cases = amd_program_cases,
};

kunit_test_suite(amd_program_suite);
