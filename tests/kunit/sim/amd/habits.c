// SPDX-License-Identifier: GPL-2.0
/*
 * Tests the options that select an AMD-style model's behaviour where the datasheet leaves it
 * open.
 */
#include "../../helpers/sim/amd-cycles.h"

/* Return: how many loads out of order it takes to abort an enhanced buffer. */
static unsigned int cycles_to_abort(struct amd_rig *r)
{
	unsigned int cycles;

	rig_unlock(r);
	rig_write(r, BLOCK_A, 0x33);
	for (cycles = 0; cycles < 300 && stnor_sim_ready(r->sim); cycles++)
		rig_write(r, BLOCK_A + 4, 0);
	rig_command(r, 0xf0);
	return cycles;
}

static void m29w128g_late_aborts(struct kunit *test)
{
	struct amd_rig *r = amd_rig(test, 0);

	KUNIT_EXPECT_EQ(test, cycles_to_abort(r), 1);
	stnor_sim_set_options(r->sim, SIM_OPT_LATE_ABORT);
	KUNIT_EXPECT_EQ(test, cycles_to_abort(r), 3);
	stnor_sim_set_options(r->sim, SIM_OPT_ABORT_AT_CONFIRM);
	KUNIT_EXPECT_EQ(test, cycles_to_abort(r), 257);
	EXPECT_READ_MODE(r);
	EXPECT_HOLDS(r, BLOCK_A, 512, 0xff);
}

static void amd_quiet_timeout(struct kunit *test)
{
	struct amd_rig *r = amd_rig(test, SIM_OPT_QUIET_TIMEOUT);

	rig_start_erase(r, BLOCK_A);
	EXPECT_STATUS(r, BLOCK_A, "0N00N-0");
	rig_skip(r, US(50));
	EXPECT_STATUS(r, BLOCK_A, "0T01T-0");
}

static void amd_fragile_timeout(struct kunit *test)
{
	struct amd_rig *r = amd_rig(test, SIM_OPT_FRAGILE_TIMEOUT);

	rig_program(r, BLOCK_A, 0);
	rig_start_erase(r, BLOCK_A);
	rig_unlock(r);
	EXPECT_BUSY_FOR(r, US(10));
	EXPECT_READ(r, BLOCK_A, 0);
	EXPECT_COUNT(r, BLOCK_ERASES, 0);
}

static void amd_dq2_when_protected(struct kunit *test)
{
	struct amd_rig *r = amd_rig(test, SIM_OPT_DQ2_WHEN_PROTECTED);

	rig_protect(r, BLOCK_A);
	rig_start_erase(r, BLOCK_A);
	EXPECT_STATUS(r, BLOCK_A, "0T00T-0");
	EXPECT_STATUS(r, BLOCK_B, "0T00N-0");
	EXPECT_BUSY_FOR(r, US(100));
	EXPECT_COUNT(r, BLOCK_ERASES, 0);
}

static void amd_steady_failure(struct kunit *test)
{
	struct amd_rig *r = amd_rig(test, SIM_OPT_STEADY_FAILURE);

	rig_program(r, BLOCK_A, 0);
	rig_program(r, BLOCK_A, 1);
	EXPECT_STATUS(r, BLOCK_A, "1N1----");
	rig_write(r, 0, 0xf0);

	stnor_sim_inject(r->sim, SIM_FAULT_ERASE, 0, 1);
	rig_start_erase(r, BLOCK_A);
	EXPECT_STATUS(r, BLOCK_A, "0T00T-0");
	rig_skip(r, US(50) + r->erase_ns);
	EXPECT_STATUS(r, BLOCK_A, "0N11T--");
}

static void amd_silent_overwrite(struct kunit *test)
{
	struct amd_rig *r = amd_rig(test, SIM_OPT_SILENT_OVERWRITE);

	rig_program(r, BLOCK_A, 0x0f);
	rig_program(r, BLOCK_A, 0x3c);
	EXPECT_READ_MODE(r);
	EXPECT_READ(r, BLOCK_A, 0x0c);
}

static void amd_random_open_bits(struct kunit *test)
{
	struct amd_rig *r = amd_rig(test, SIM_OPT_RANDOM_OPEN_BITS);
	u32 ones = 0, zeros = 0;
	unsigned int i;

	for (i = 0; i < 32; i++) {
		rig_start_program(r, BLOCK_A, 0);
		EXPECT_STATUS(r, BLOCK_A, "1T0---0");
		ones |= rig_read(r, BLOCK_A);
		zeros |= ~rig_read(r, BLOCK_A);
		rig_skip(r, r->word_ns);
	}
	KUNIT_EXPECT_EQ(test, ones & zeros & 0x19, 0x19);

	if (r->m29w128g) {
		rig_protect(r, BLOCK_A);
		rig_command(r, 0xc0);
		EXPECT_READ(r, BLOCK_A, 0xfffe);
	}
}

static void amd_reset_leaves_bypass(struct kunit *test)
{
	struct amd_rig *r = amd_rig(test, SIM_OPT_RESET_LEAVES_BYPASS);

	rig_program(r, BLOCK_A, 0);
	rig_command(r, 0x20);
	rig_write(r, 0, 0xf0);
	KUNIT_EXPECT_FALSE(test, stnor_sim_in_read_mode(r->sim));

	rig_pair(r, 0xa0, BLOCK_A, 1);
	rig_skip(r, r->word_ns);
	rig_write(r, 0, 0xf0);
	EXPECT_READ_MODE(r);
}

static void m29w128g_reset_leaves_sets(struct kunit *test)
{
	static const u8 sets[] = { 0x40, 0x50, 0x60, 0x88, 0xc0, 0xe0 };
	struct amd_rig *r = amd_rig(test, SIM_OPT_RESET_LEAVES_SETS);
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(sets); i++) {
		rig_command(r, sets[i]);
		KUNIT_EXPECT_FALSE(test, stnor_sim_in_read_mode(r->sim));
		rig_write(r, 0, 0xf0);
		EXPECT_READ_MODE(r);
	}
}

static void amd_slow_resume(struct kunit *test)
{
	struct amd_rig *r = amd_rig(test, SIM_OPT_SLOW_RESUME);

	rig_suspended_erase(r, BLOCK_A);
	rig_write(r, 0, 0x30);
	rig_start_program(r, BLOCK_B, 0);
	rig_skip(r, US(9));
	EXPECT_STATUS(r, BLOCK_A, "1N0-T-1");
	rig_skip(r, US(1));
	EXPECT_STATUS(r, BLOCK_A, "0T01T-0");
	EXPECT_HOLDS(r, BLOCK_B, r->width, 0xff);
}

static void m29w128g_no_page_suspend(struct kunit *test)
{
	struct amd_rig *r = amd_rig(test, SIM_OPT_NO_PAGE_SUSPEND);
	u32 offset;

	rig_unlock(r);
	rig_write(r, BLOCK_A, 0x33);
	for (offset = 0; offset < 512; offset += 2)
		rig_write(r, BLOCK_A + offset, 0);
	rig_write(r, BLOCK_A, 0x29);
	EXPECT_VIOLATION(r, rig_write(r, 0, 0xb0));
	EXPECT_BUSY_FOR(r, US(244));

	rig_start_program(r, BLOCK_B, 0);
	rig_write(r, 0, 0xb0);
	rig_skip(r, US(5));
	EXPECT_COUNT(r, PROGRAM_SUSPENDS, 1);
}

static void m29w128g_busy_password(struct kunit *test)
{
	struct amd_rig *r = amd_rig(test, SIM_OPT_BUSY_PASSWORD);
	u32 offset;

	rig_command(r, 0x60);
	rig_write(r, 0, 0x25);
	rig_write(r, 0, 0x03);
	for (offset = 0; offset < 8; offset += r->width)
		rig_write(r, offset, 0);
	rig_write(r, 0, 0x29);
	EXPECT_STATUS(r, 0, "-T0---0");
	rig_exit(r);
	EXPECT_BUSY_FOR(r, US(4));

	KUNIT_EXPECT_FALSE(test, stnor_sim_in_read_mode(r->sim));
	rig_exit(r);
	EXPECT_READ_MODE(r);
}

static void end_pulse(struct amd_rig *r, u32 offset)
{
	rig_skip(r, US(100));
	rig_write(r, offset, 0x40);
}

static void m29w320d_strict_pulses(struct kunit *test)
{
	struct amd_rig *r = amd_rig(test, SIM_OPT_STRICT_PULSES);

	stnor_sim_set_pin(r->sim, SIM_PIN_VID, 1);
	rig_write(r, BLOCK_A + 4, 0x60);
	rig_write(r, BLOCK_A + 4, 0x60);
	end_pulse(r, BLOCK_A + 4);
	rig_write(r, BLOCK_A + 4, 0x60);
	EXPECT_VIOLATION(r, rig_write(r, BLOCK_A + 4, 0x60));
	end_pulse(r, BLOCK_A + 4);
	EXPECT_VIOLATION(r, rig_write(r, BLOCK_B + 4, 0x60));
	end_pulse(r, BLOCK_B + 4);

	rig_write(r, 0, 0xf0);
	rig_protect(r, BLOCK_C);
	KUNIT_EXPECT_EQ(test, rig_lock_status(r, BLOCK_C), 1);
}

static void amd_status_shows_wp(struct kunit *test)
{
	struct amd_rig *r = amd_rig(test, SIM_OPT_STATUS_SHOWS_WP);

	KUNIT_EXPECT_EQ(test, rig_lock_status(r, rig_wp_offset(r)), 0);
	stnor_sim_set_pin(r->sim, SIM_PIN_WP, 0);
	KUNIT_EXPECT_EQ(test, rig_lock_status(r, rig_wp_offset(r)), 1);
	KUNIT_EXPECT_EQ(test, rig_lock_status(r, BLOCK_A), 0);
}

static void m29w128g_early_refusal(struct kunit *test)
{
	struct amd_rig *r = amd_rig(test, SIM_OPT_EARLY_REFUSAL);

	rig_protect(r, BLOCK_A);
	rig_unlock(r);
	rig_write(r, BLOCK_A, 0x25);
	EXPECT_READ_MODE(r);
	rig_unlock(r);
	rig_write(r, BLOCK_B, 0x25);
	KUNIT_EXPECT_FALSE(test, stnor_sim_in_read_mode(r->sim));
}

static void m29w128g_toggling_refusal(struct kunit *test)
{
	struct amd_rig *r = amd_rig(test, SIM_OPT_TOGGLING_REFUSAL);

	rig_protect(r, BLOCK_A);
	rig_start_program(r, BLOCK_A, 0);
	EXPECT_STATUS(r, BLOCK_A, "1T0---0");
	rig_skip(r, US(1));
	EXPECT_READ(r, BLOCK_A, 0xffff);
}

static struct kunit_case amd_habits_cases[] = {
	KUNIT_CASE_PARAM(m29w128g_late_aborts, m29w128g_x16_gen_params),
	KUNIT_CASE_PARAM(amd_quiet_timeout, amd_all_gen_params),
	KUNIT_CASE_PARAM(amd_fragile_timeout, amd_all_gen_params),
	KUNIT_CASE_PARAM(amd_dq2_when_protected, amd_all_gen_params),
	KUNIT_CASE_PARAM(amd_steady_failure, amd_all_gen_params),
	KUNIT_CASE_PARAM(amd_silent_overwrite, amd_all_gen_params),
	KUNIT_CASE_PARAM(amd_random_open_bits, amd_all_gen_params),
	KUNIT_CASE_PARAM(amd_reset_leaves_bypass, amd_all_gen_params),
	KUNIT_CASE_PARAM(m29w128g_reset_leaves_sets, m29w128g_gen_params),
	KUNIT_CASE_PARAM(amd_slow_resume, amd_all_gen_params),
	KUNIT_CASE_PARAM(m29w128g_no_page_suspend, m29w128g_x16_gen_params),
	KUNIT_CASE_PARAM(m29w128g_busy_password, m29w128g_gen_params),
	KUNIT_CASE_PARAM(m29w320d_strict_pulses, m29w320d_gen_params),
	KUNIT_CASE_PARAM(amd_status_shows_wp, amd_all_gen_params),
	KUNIT_CASE_PARAM(m29w128g_early_refusal, m29w128g_gen_params),
	KUNIT_CASE_PARAM(m29w128g_toggling_refusal, m29w128g_gen_params),
	{}
};

static struct kunit_suite amd_habits_suite = {
	.name = "stnor-sim-amd-habits",
	.test_cases = amd_habits_cases,
};

kunit_test_suite(amd_habits_suite);
