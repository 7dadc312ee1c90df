// SPDX-License-Identifier: GPL-2.0
/*
 * Tests the AMD-style models' block protection: pins, and volatile and non-volatile bits.
 */
#include "../../helpers/sim/amd-cycles.h"

#define PROTECT		(0x02 * 2)
#define UNPROTECT	(0x42 * 2)

static void amd_protected_program(struct kunit *test)
{
	struct amd_rig *r = amd_rig(test, 0);

	rig_protect(r, BLOCK_A);
	stnor_sim_power_cycle(r->sim);
	KUNIT_EXPECT_EQ(test, rig_lock_status(r, BLOCK_A + r->block_size - 0x100), 1);
	KUNIT_EXPECT_EQ(test, rig_lock_status(r, BLOCK_A + r->block_size), 0);

	rig_start_program(r, BLOCK_A, 0);
	if (!r->m29w128g) {
		EXPECT_STATUS(r, BLOCK_A, "1T0---0");
		rig_skip(r, US(1));
	}
	EXPECT_READ(r, BLOCK_A, 0xffff);
	EXPECT_COUNT(r, REFUSALS, 1);

	stnor_sim_set_pin(r->sim, SIM_PIN_VPPH, 1);
	KUNIT_EXPECT_FALSE(test, rig_writable(r, BLOCK_A));
}

static void amd_wp_pin(struct kunit *test)
{
	struct amd_rig *r = amd_rig(test, 0);
	u32 size = r->m29w128g ? SZ_128K : SZ_16K;
	u32 edge = r->top ? stnor_sim_size(r->sim) - size : size;

	stnor_sim_set_pin(r->sim, SIM_PIN_WP, 0);
	KUNIT_EXPECT_EQ(test, rig_writable(r, edge - r->width), r->top);
	KUNIT_EXPECT_EQ(test, rig_writable(r, edge), !r->top);
	KUNIT_EXPECT_EQ(test, rig_lock_status(r, rig_wp_offset(r)), 0);

	stnor_sim_set_pin(r->sim, SIM_PIN_VPPH, 1);
	KUNIT_EXPECT_TRUE(test, rig_writable(r, rig_wp_offset(r)));
	stnor_sim_set_pin(r->sim, SIM_PIN_VPPH, 0);
	KUNIT_EXPECT_FALSE(test, rig_writable(r, rig_wp_offset(r)));
	stnor_sim_set_pin(r->sim, SIM_PIN_WP, 1);
	KUNIT_EXPECT_TRUE(test, rig_writable(r, rig_wp_offset(r)));
}

static void set_vpb(struct amd_rig *r, u32 offset, u8 bit)
{
	struct kunit *test = r->test;

	rig_command(r, 0xe0);
	rig_pair(r, 0xa0, offset, bit);
	rig_write(r, 0, 0xf0);
	EXPECT_READ(r, offset, bit);
	rig_exit(r);
}

static void m29w128g_table_19(struct kunit *test)
{
	struct amd_rig *r = amd_rig(test, 0);
	unsigned int row;

	rig_protect(r, BLOCK_A);
	for (row = 0; row < 8; row++) {
		u32 block = row & 2 ? BLOCK_B : BLOCK_A;
		bool protected = (row & 3) != 3;

		if (row == 4) {
			rig_command(r, 0x50);
			rig_pair(r, 0xa0, 0, 0x00);
			rig_exit(r);
		}
		set_vpb(r, block, row & 1);
		KUNIT_EXPECT_EQ_MSG(test, rig_lock_status(r, block), protected, "row %u", row);
		KUNIT_EXPECT_NE_MSG(test, rig_writable(r, block), protected, "row %u", row);
	}
}

static void m29w128g_volatile_defaults(struct kunit *test)
{
	struct amd_rig *r = amd_rig(test, SIM_OPT_LOCKED_AT_POWER_UP);

	rig_start_chip_erase(r);
	EXPECT_BUSY_FOR(r, US(100));
	set_vpb(r, BLOCK_A, 1);
	KUNIT_EXPECT_TRUE(test, rig_writable(r, BLOCK_A));
	KUNIT_EXPECT_FALSE(test, rig_writable(r, BLOCK_B));
	stnor_sim_reset(r->sim);
	KUNIT_EXPECT_FALSE(test, rig_writable(r, BLOCK_A));

	stnor_sim_set_options(r->sim, 0);
	stnor_sim_reset(r->sim);
	KUNIT_EXPECT_TRUE(test, rig_writable(r, BLOCK_A));
}

static void m29w128g_non_volatile_bits(struct kunit *test)
{
	struct amd_rig *r = amd_rig(test, 0);

	rig_command(r, 0xc0);
	rig_pair(r, 0xa0, BLOCK_B, 0xffff);
	rig_pair(r, 0xa0, BLOCK_A + 0x100, 0x00);
	EXPECT_STATUS(r, BLOCK_A, "1T0---0");
	EXPECT_BUSY_FOR(r, US(16));
	EXPECT_READ(r, BLOCK_A, 0);
	EXPECT_READ(r, BLOCK_B, 1);

	stnor_sim_inject(r->sim, SIM_FAULT_PROGRAM, 0, 1);
	rig_pair(r, 0xa0, BLOCK_B, 0x00);
	rig_skip(r, US(16));
	EXPECT_STATUS(r, BLOCK_B, "1T1----");
	rig_write(r, 0, 0xf0);
	EXPECT_READ(r, BLOCK_B, 1);

	rig_pair(r, 0x80, 2, 0x30);
	EXPECT_READ(r, BLOCK_A, 0);
	rig_pair(r, 0x80, 0, 0x30);
	rig_write(r, 0, 0xb0);
	EXPECT_STATUS(r, BLOCK_A, "0T0---0");
	EXPECT_BUSY_FOR(r, MS(500));
	EXPECT_READ(r, BLOCK_A, 1);
	rig_exit(r);
	EXPECT_READ_MODE(r);
}

static void m29w128g_freeze(struct kunit *test)
{
	struct amd_rig *r = amd_rig(test, 0);

	rig_protect(r, BLOCK_A);
	rig_command(r, 0x50);
	EXPECT_READ(r, BLOCK_C, 1);
	rig_pair(r, 0xa0, 0, 0x00);
	rig_pair(r, 0xa0, 0, 0x01);
	EXPECT_READ(r, BLOCK_C, 0);
	rig_exit(r);

	rig_protect(r, BLOCK_B);
	rig_command(r, 0xc0);
	rig_pair(r, 0x80, 0, 0x30);
	EXPECT_READ(r, BLOCK_A, 0);
	EXPECT_READ(r, BLOCK_B, 1);

	stnor_sim_reset(r->sim);
	rig_protect(r, BLOCK_B);
	KUNIT_EXPECT_EQ(test, rig_lock_status(r, BLOCK_B), 1);
}

static void pulse(struct amd_rig *r, u32 offset, u64 ns)
{
	rig_write(r, offset, 0x60);
	rig_write(r, offset, 0x60);
	rig_skip(r, ns);
}

static u32 verify(struct amd_rig *r, u32 offset)
{
	rig_write(r, offset, 0x40);
	rig_skip(r, US(4));
	return rig_read(r, offset);
}

static void m29w320d_protect(struct kunit *test)
{
	struct amd_rig *r = amd_rig(test, 0);

	pulse(r, BLOCK_A + PROTECT, US(100));
	KUNIT_EXPECT_EQ(test, verify(r, BLOCK_A + PROTECT), r->ones);
	KUNIT_EXPECT_EQ(test, rig_lock_status(r, BLOCK_A), 0);

	stnor_sim_set_pin(r->sim, SIM_PIN_VID, 1);
	stnor_sim_inject(r->sim, SIM_FAULT_PROGRAM, 0, 1);
	pulse(r, BLOCK_A + PROTECT, US(100));
	KUNIT_EXPECT_EQ(test, verify(r, BLOCK_A + PROTECT), 0);
	pulse(r, BLOCK_A + PROTECT, US(100));
	KUNIT_EXPECT_EQ(test, verify(r, BLOCK_A + PROTECT), 1);
	stnor_sim_set_pin(r->sim, SIM_PIN_VID, 0);
	rig_write(r, 0, 0xf0);
	EXPECT_READ_MODE(r);
	KUNIT_EXPECT_FALSE(test, rig_writable(r, BLOCK_A));
}

static void m29w320d_unprotect(struct kunit *test)
{
	struct amd_rig *r = amd_rig(test, 0);
	u32 offset;

	for (offset = 0; offset < SZ_4M; offset += SZ_8K)
		rig_protect(r, offset);

	stnor_sim_set_pin(r->sim, SIM_PIN_VID, 1);
	stnor_sim_inject(r->sim, SIM_FAULT_ERASE, 0, 1);
	pulse(r, UNPROTECT, MS(10));
	verify(r, UNPROTECT);
	pulse(r, UNPROTECT, MS(10));
	for (offset = 0; offset < SZ_4M; offset += SZ_8K)
		KUNIT_EXPECT_EQ(test, verify(r, offset + UNPROTECT), 0);
	stnor_sim_set_pin(r->sim, SIM_PIN_VID, 0);
	rig_write(r, 0, 0xf0);
	KUNIT_EXPECT_TRUE(test, rig_writable(r, BLOCK_A));

	stnor_sim_set_pin(r->sim, SIM_PIN_VID, 1);
	EXPECT_VIOLATION(r, pulse(r, UNPROTECT, MS(9)));
	EXPECT_VIOLATION(r, verify(r, UNPROTECT));
}

static void m29w320d_pulse_mistakes(struct kunit *test)
{
	struct amd_rig *r = amd_rig(test, 0);

	stnor_sim_set_pin(r->sim, SIM_PIN_VID, 1);
	pulse(r, BLOCK_A + PROTECT, US(98));
	EXPECT_VIOLATION(r, rig_read(r, BLOCK_A + PROTECT));
	EXPECT_VIOLATION(r, rig_write(r, BLOCK_A + PROTECT, 0x40));
	EXPECT_VIOLATION(r, rig_read(r, BLOCK_A + PROTECT));
	rig_skip(r, US(4));
	EXPECT_VIOLATION(r, rig_read(r, BLOCK_A));

	pulse(r, BLOCK_A + PROTECT, US(50));
	EXPECT_VIOLATION(r, rig_write(r, 0, 0xf0));
	pulse(r, BLOCK_A + PROTECT, US(50));
	EXPECT_VIOLATION(r, stnor_sim_set_pin(r->sim, SIM_PIN_VID, 0));
	rig_write(r, 0, 0xf0);
	rig_skip(r, US(100));
	KUNIT_EXPECT_EQ(test, rig_lock_status(r, BLOCK_A), 0);
}

static void m29w320d_temporary_unprotect(struct kunit *test)
{
	struct amd_rig *r = amd_rig(test, 0);

	rig_protect(r, BLOCK_A);
	stnor_sim_set_pin(r->sim, SIM_PIN_WP, 0);
	stnor_sim_set_pin(r->sim, SIM_PIN_VID, 1);
	KUNIT_EXPECT_TRUE(test, rig_writable(r, BLOCK_A));
	KUNIT_EXPECT_FALSE(test, rig_writable(r, rig_wp_offset(r)));
	rig_start_erase(r, BLOCK_A);
	EXPECT_BUSY_FOR(r, US(50) + r->erase_ns);
	EXPECT_READ(r, BLOCK_A, 0xffff);

	stnor_sim_set_pin(r->sim, SIM_PIN_VID, 0);
	KUNIT_EXPECT_FALSE(test, rig_writable(r, BLOCK_A));
}

static struct kunit_case amd_protection_cases[] = {
	KUNIT_CASE_PARAM(amd_protected_program, amd_all_gen_params),
	KUNIT_CASE_PARAM(amd_wp_pin, amd_all_gen_params),
	KUNIT_CASE_PARAM(m29w128g_table_19, m29w128g_gen_params),
	KUNIT_CASE_PARAM(m29w128g_volatile_defaults, m29w128g_gen_params),
	KUNIT_CASE_PARAM(m29w128g_non_volatile_bits, m29w128g_gen_params),
	KUNIT_CASE_PARAM(m29w128g_freeze, m29w128g_gen_params),
	KUNIT_CASE_PARAM(m29w320d_protect, m29w320d_gen_params),
	KUNIT_CASE_PARAM(m29w320d_unprotect, m29w320d_gen_params),
	KUNIT_CASE_PARAM(m29w320d_pulse_mistakes, m29w320d_gen_params),
	KUNIT_CASE_PARAM(m29w320d_temporary_unprotect, m29w320d_gen_params),
	{}
};

static struct kunit_suite amd_protection_suite = {
	.name = "stnor-sim-amd-protection",
	.test_cases = amd_protection_cases,
};

kunit_test_suite(amd_protection_suite);
