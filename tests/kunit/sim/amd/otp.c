// SPDX-License-Identifier: GPL-2.0
/*
 * Tests the M29W128G model's extended block, lock register and password.
 */
#include "../../helpers/sim/amd-cycles.h"

#define PASSWORD	0x0123456789abcdefULL

static void exit_extended(struct amd_rig *r)
{
	rig_command(r, 0x90);
	rig_write(r, BLOCK_C, 0x00);
}

static void program_lock_register(struct amd_rig *r, u16 value)
{
	rig_command(r, 0x40);
	rig_pair(r, 0xa0, 0, value);
	rig_skip(r, r->word_ns);
	rig_exit(r);
}

static u32 read_in_set(struct amd_rig *r, u8 set)
{
	u32 value;

	rig_command(r, set);
	value = rig_read(r, 0);
	rig_exit(r);
	return value & 0xff;
}

static void m29w128g_extended_block(struct kunit *test)
{
	struct amd_rig *r = amd_rig(test, 0);

	rig_program(r, 0xfe, 0x1111);
	rig_program(r, BLOCK_A, 0x2222);
	rig_command(r, 0x88);
	EXPECT_READ(r, 0xfe, 0xffff);
	rig_program(r, 0xfe, 0x1234);
	rig_command(r, 0x90);
	rig_write(r, 0, 0xf0);
	EXPECT_READ(r, 0xfe, 0x1234);
	EXPECT_READ(r, BLOCK_A, 0x2222);

	/* A buffer that loads its first address twice, and leaves a gap over FEh. */
	rig_command(r, 0x25);
	rig_write(r, 0, 1);
	rig_write(r, 0xfe - r->width, 0);
	rig_write(r, 0xfe - r->width, 0x5678);
	rig_write(r, 0, 0x29);
	rig_skip(r, US(2 * 78));
	EXPECT_READ(r, 0xfe - r->width, 0x5678);
	exit_extended(r);
	EXPECT_READ(r, 0xfe, 0x1111);

	rig_start_erase(r, 0);
	rig_skip(r, MS(501));
	stnor_sim_power_cycle(r->sim);
	rig_command(r, 0x88);
	EXPECT_READ(r, 0xfe, 0x1234);
	EXPECT_COUNT(r, OTP_PROGRAMS, 2);
}

static void m29w128g_forbidden_in_extended_block(struct kunit *test)
{
	struct amd_rig *r = amd_rig(test, 0);

	rig_command(r, 0x88);
	EXPECT_VIOLATION(r, rig_read(r, 0x100));
	rig_program(r, 0x100, 0xffff);
	EXPECT_VIOLATION(r, rig_program(r, 0x100, 0));
	EXPECT_VIOLATION(r, rig_start_erase(r, BLOCK_A));
	EXPECT_VIOLATION(r, rig_start_chip_erase(r));
	EXPECT_VIOLATION(r, rig_command(r, 0x20));
	EXPECT_VIOLATION(r, rig_command(r, 0x40));
	EXPECT_VIOLATION(r, stnor_sim_set_pin(r->sim, SIM_PIN_VPPH, 1));
	stnor_sim_set_pin(r->sim, SIM_PIN_VPPH, 0);
	exit_extended(r);

	rig_suspended_erase(r, 0);
	rig_command(r, 0x88);
	EXPECT_READ(r, 0, 0xffff);
	EXPECT_VIOLATION(r, rig_write(r, 0, 0x30));
	exit_extended(r);
	rig_write(r, 0, 0x30);
	EXPECT_BUSY_FOR(r, r->erase_ns - MS(1));
}

static void expect_extended_locked(struct amd_rig *r, u8 indicator)
{
	struct kunit *test = r->test;
	u32 before;

	rig_command(r, 0x90);
	EXPECT_READ(r, 0x03 * 2, indicator | (r->top ? 0x10 : 0));
	rig_write(r, 0, 0xf0);

	rig_command(r, 0x88);
	before = rig_read(r, 0);
	KUNIT_EXPECT_NE(test, before, 0);
	rig_start_program(r, 0, 0);
	EXPECT_READ(r, 0, before);
	exit_extended(r);
}

static void m29w128g_factory_locked(struct kunit *test)
{
	expect_extended_locked(amd_rig(test, SIM_OPT_FACTORY_LOCKED), 0x89);
}

static void m29w128g_lock_register(struct kunit *test)
{
	struct amd_rig *r = amd_rig(test, 0);

	program_lock_register(r, 0xffff);
	rig_command(r, 0x40);
	rig_pair(r, 0xa0, 0, 0xfff9);
	EXPECT_READ_MODE(r);
	KUNIT_EXPECT_EQ(test, read_in_set(r, 0x40), 0xff);

	rig_command(r, 0x40);
	rig_pair(r, 0xa0, BLOCK_A, 0x0004);
	EXPECT_STATUS(r, 0, "1T0---0");
	EXPECT_BUSY_FOR(r, US(16));
	EXPECT_READ(r, BLOCK_B, 0xfffc);
	rig_pair(r, 0xa0, 0, 0xfffb);
	EXPECT_READ_MODE(r);

	stnor_sim_power_cycle(r->sim);
	KUNIT_EXPECT_EQ(test, read_in_set(r, 0x40), 0xfc);
	KUNIT_EXPECT_EQ(test, read_in_set(r, 0x50), 1);
	expect_extended_locked(r, 0x09);
}

static void m29w128g_lock_register_takes_one_write(struct kunit *test)
{
	struct amd_rig *r = amd_rig(test, 0);

	program_lock_register(r, 0xfffe);
	EXPECT_VIOLATION(r, program_lock_register(r, 0xfffa));
	KUNIT_EXPECT_EQ(test, read_in_set(r, 0x40), 0xfe);
}

static void program_password(struct amd_rig *r)
{
	struct kunit *test = r->test;
	unsigned int i;

	rig_command(r, 0x60);
	for (i = 0; i < 8; i += r->width) {
		EXPECT_READ(r, i, 0xffff);
		rig_pair(r, 0xa0, i, PASSWORD >> 8 * i);
		EXPECT_BUSY_FOR(r, US(16));
	}
	for (i = 0; i < 8; i += r->width)
		EXPECT_READ(r, i, PASSWORD >> 8 * i);
	EXPECT_READ(r, BLOCK_A, 0xffff);
	EXPECT_VIOLATION(r, rig_pair(r, 0xa0, BLOCK_A, 0));
	rig_exit(r);
}

/* Highest portion first, since any order will do. */
static void send_password(struct amd_rig *r, u64 password)
{
	int i;

	rig_write(r, 0, 0x25);
	rig_write(r, 0, 0x03);
	for (i = 8 - r->width; i >= 0; i -= r->width)
		rig_write(r, i, password >> 8 * i);
	rig_write(r, 0, 0x29);
}

static bool unlocks(struct amd_rig *r, u64 password)
{
	rig_command(r, 0x60);
	send_password(r, password);
	rig_skip(r, US(1));
	rig_exit(r);
	return read_in_set(r, 0x50);
}

static void m29w128g_password_mode(struct kunit *test)
{
	struct amd_rig *r = amd_rig(test, 0);

	program_password(r);
	program_lock_register(r, 0xfffb);
	stnor_sim_reset(r->sim);
	KUNIT_EXPECT_EQ(test, read_in_set(r, 0x50), 0);
	KUNIT_EXPECT_EQ(test, read_in_set(r, 0x60), 0xff);

	rig_command(r, 0x60);
	rig_pair(r, 0xa0, 0, 0);
	rig_exit(r);
	KUNIT_EXPECT_FALSE(test, unlocks(r, PASSWORD ^ BIT_ULL(63)));
	KUNIT_EXPECT_FALSE(test, unlocks(r, PASSWORD ^ BIT_ULL(0)));
	KUNIT_EXPECT_TRUE(test, unlocks(r, PASSWORD));
	rig_protect(r, BLOCK_A);
	KUNIT_EXPECT_EQ(test, rig_lock_status(r, BLOCK_A), 1);
}

static void m29w128g_password_takes_a_microsecond(struct kunit *test)
{
	struct amd_rig *r = amd_rig(test, 0);

	program_password(r);
	program_lock_register(r, 0xfffb);
	stnor_sim_reset(r->sim);

	rig_command(r, 0x60);
	send_password(r, 0);
	send_password(r, PASSWORD);
	rig_skip(r, US(2));
	rig_exit(r);
	KUNIT_EXPECT_EQ(test, read_in_set(r, 0x50), 0);

	rig_command(r, 0x60);
	send_password(r, PASSWORD);
	rig_exit(r);
	KUNIT_EXPECT_EQ(test, read_in_set(r, 0x50), 0);
	rig_skip(r, US(1));
	KUNIT_EXPECT_EQ(test, read_in_set(r, 0x50), 1);
}

static void m29w128g_password_needs_its_mode(struct kunit *test)
{
	struct amd_rig *r = amd_rig(test, 0);

	program_password(r);
	rig_command(r, 0x50);
	rig_pair(r, 0xa0, 0, 0x00);
	rig_exit(r);
	KUNIT_EXPECT_FALSE(test, unlocks(r, PASSWORD));
}

static struct kunit_case amd_otp_cases[] = {
	KUNIT_CASE_PARAM(m29w128g_extended_block, m29w128g_gen_params),
	KUNIT_CASE_PARAM(m29w128g_forbidden_in_extended_block, m29w128g_gen_params),
	KUNIT_CASE_PARAM(m29w128g_factory_locked, m29w128g_gen_params),
	KUNIT_CASE_PARAM(m29w128g_lock_register, m29w128g_gen_params),
	KUNIT_CASE_PARAM(m29w128g_lock_register_takes_one_write, m29w128g_gen_params),
	KUNIT_CASE_PARAM(m29w128g_password_mode, m29w128g_gen_params),
	KUNIT_CASE_PARAM(m29w128g_password_takes_a_microsecond, m29w128g_gen_params),
	KUNIT_CASE_PARAM(m29w128g_password_needs_its_mode, m29w128g_gen_params),
	{}
};

static struct kunit_suite amd_otp_suite = {
	.name = "stnor-sim-amd-otp",
	.test_cases = amd_otp_cases,
};

kunit_test_suite(amd_otp_suite);
