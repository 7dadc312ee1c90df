// SPDX-License-Identifier: GPL-2.0
/*
 * Tests the M29W128G model's Write to Buffer Program and Enhanced Buffered Program.
 */
#include "../../helpers/sim/amd-cycles.h"

/* Never all ones, and with DQ7 clear in the last word of either page. */
static u32 pattern(u32 offset)
{
	return 0x1200 | (offset & 0x7f);
}

static void load(struct amd_rig *r, u32 offset, u32 len)
{
	for (; len; offset += r->width, len -= r->width)
		rig_write(r, offset, pattern(offset));
}

static void expect_pattern(struct amd_rig *r, u32 offset, u32 len)
{
	struct kunit *test = r->test;

	EXPECT_READ(r, offset - r->width, 0xffff);
	for (; len; offset += r->width, len -= r->width)
		EXPECT_READ(r, offset, pattern(offset));
	EXPECT_READ(r, offset, 0xffff);
}

/* The unlock cycles of these are strays, and harmless, in unlock bypass. */
static void set_up(struct amd_rig *r, u32 offset, u32 cycles)
{
	rig_unlock(r);
	rig_write(r, offset, 0x25);
	rig_write(r, offset, cycles - 1);
}

static void set_up_enhanced(struct amd_rig *r, u32 offset)
{
	rig_unlock(r);
	rig_write(r, offset, 0x33);
}

static void write_buffer(struct amd_rig *r, u32 offset, u32 len)
{
	set_up(r, offset, len / r->width);
	load(r, offset, len);
	rig_write(r, offset, 0x29);
}

static void write_enhanced(struct amd_rig *r, u32 offset)
{
	set_up_enhanced(r, offset);
	load(r, offset, 512);
	rig_write(r, offset, 0x29);
}

static void expect_abort(struct amd_rig *r)
{
	struct kunit *test = r->test;

	EXPECT_STATUS(r, BLOCK_C, "-T0--10");
	rig_write(r, 0xaaa, 0xf0);
	rig_unlock(r);
	rig_write(r, 0, 0xf0);
	EXPECT_STATUS(r, BLOCK_C, "-T0--10");
	rig_command(r, 0xf0);
	EXPECT_READ(r, BLOCK_A, 0xffff);
	EXPECT_HOLDS(r, BLOCK_A, SZ_1K, 0xff);
}

static void m29w128g_buffer(struct kunit *test)
{
	struct amd_rig *r = amd_rig(test, 0);

	write_buffer(r, BLOCK_A, 64);
	EXPECT_STATUS(r, BLOCK_B, "1T0--00");
	EXPECT_BUSY_FOR(r, US(78));
	expect_pattern(r, BLOCK_A, 64);

	write_buffer(r, BLOCK_B + 4, 20);
	EXPECT_BUSY_FOR(r, US(2 * 78));
	expect_pattern(r, BLOCK_B + 4, 20);
	EXPECT_COUNT(r, BUFFER_PROGRAMS, 2);
	EXPECT_COUNT(r, UNALIGNED_BUFFERS, 1);

	stnor_sim_set_timing(r->sim, SIM_TIMING_MAXIMUM);
	write_buffer(r, BLOCK_C, 64);
	EXPECT_BUSY_FOR(r, US(763));
	stnor_sim_set_pin(r->sim, SIM_PIN_VPPH, 1);
	write_buffer(r, BLOCK_C, 64);
	EXPECT_BUSY_FOR(r, US(191));
	stnor_sim_set_timing(r->sim, SIM_TIMING_TYPICAL);
	write_buffer(r, BLOCK_C, 64);
	EXPECT_BUSY_FOR(r, US(51));
}

static void m29w128g_buffer_in_any_order(struct kunit *test)
{
	struct amd_rig *r = amd_rig(test, 0);

	rig_program(r, BLOCK_A + r->width, 0x0101);
	set_up(r, BLOCK_A + 0x1000, 4);
	rig_write(r, BLOCK_A, 0x1111);
	rig_write(r, BLOCK_A + 3 * r->width, 0x2222);
	rig_write(r, BLOCK_A + 2 * r->width, 0x3333);
	rig_write(r, BLOCK_A, 0x8484);
	rig_write(r, BLOCK_A + 0x2000, 0x29);
	EXPECT_STATUS(r, BLOCK_A, "0T0--00");
	rig_skip(r, US(78));

	EXPECT_READ(r, BLOCK_A, 0x8484);
	EXPECT_READ(r, BLOCK_A + r->width, 0x0101);
	EXPECT_READ(r, BLOCK_A + 2 * r->width, 0x3333);
	EXPECT_READ(r, BLOCK_A + 3 * r->width, 0x2222);
}

static void m29w128g_buffer_outside_its_count(struct kunit *test)
{
	struct amd_rig *r = amd_rig(test, 0);

	set_up(r, BLOCK_A, 4);
	rig_write(r, BLOCK_A + 8, 0);
	rig_write(r, BLOCK_A, 0xffff);
	EXPECT_VIOLATION(r, rig_write(r, BLOCK_A, 0));
	EXPECT_VIOLATION(r, rig_write(r, BLOCK_A + 8 + 4 * r->width, 0));
}

static void m29w128g_buffer_aborts(struct kunit *test)
{
	struct amd_rig *r = amd_rig(test, 0);

	set_up(r, BLOCK_A, 64 / r->width + 1);
	expect_abort(r);

	rig_unlock(r);
	rig_write(r, BLOCK_A, 0x25);
	rig_write(r, BLOCK_B, 0);
	expect_abort(r);

	set_up(r, BLOCK_B, 1);
	rig_write(r, BLOCK_A, 0);
	expect_abort(r);

	set_up(r, BLOCK_A, 8 / r->width);
	load(r, BLOCK_A + 60, 4 + r->width);
	EXPECT_STATUS(r, BLOCK_A, "1T0--10");
	expect_abort(r);

	set_up(r, BLOCK_A, 1);
	rig_write(r, BLOCK_A, 0x80);
	rig_write(r, BLOCK_A, 0x30);
	EXPECT_STATUS(r, BLOCK_A, "0T0--10");
	expect_abort(r);

	set_up(r, BLOCK_A, 1);
	rig_write(r, BLOCK_A, 0);
	rig_write(r, BLOCK_B, 0x29);
	expect_abort(r);
	EXPECT_READ_MODE(r);

	rig_command(r, 0x20);
	stnor_sim_inject(r->sim, SIM_FAULT_BUFFER_ABORT, 0, 1);
	write_buffer(r, BLOCK_A, 64);
	expect_abort(r);
	EXPECT_COUNT(r, BUFFER_ABORTS, 7);

	rig_write(r, BLOCK_A, 0x25);
	rig_write(r, BLOCK_A, 64 / r->width - 1);
	load(r, BLOCK_A, 64);
	rig_write(r, BLOCK_A, 0x29);
	rig_skip(r, US(78));
	expect_pattern(r, BLOCK_A, 64);
}

static void m29w128g_buffer_failures(struct kunit *test)
{
	struct amd_rig *r = amd_rig(test, 0);

	rig_program(r, BLOCK_A + 8, 0);
	write_buffer(r, BLOCK_A, 64);
	rig_skip(r, US(78));
	EXPECT_STATUS(r, BLOCK_A, "1T1---1");
	rig_write(r, 0, 0xf0);
	EXPECT_READ(r, BLOCK_A + 8, 0);

	rig_protect(r, BLOCK_B);
	write_buffer(r, BLOCK_B, 64);
	EXPECT_READ_MODE(r);
	EXPECT_HOLDS(r, BLOCK_B, 64, 0xff);
}

static void m29w128g_buffer_and_suspend(struct kunit *test)
{
	struct amd_rig *r = amd_rig(test, 0);

	rig_suspended_erase(r, BLOCK_A);
	write_buffer(r, BLOCK_B, 64);
	rig_write(r, 0, 0xb0);
	EXPECT_BUSY_FOR(r, US(5));
	EXPECT_VIOLATION(r, rig_read(r, BLOCK_B + 62));
	rig_write(r, 0, 0x30);
	EXPECT_BUSY_FOR(r, US(78 - 5));
	expect_pattern(r, BLOCK_B, 64);

	EXPECT_VIOLATION(r, set_up_enhanced(r, BLOCK_C));
}

static void m29w128g_without_enhanced(struct kunit *test)
{
	struct amd_rig *r = amd_rig(test, 0);

	if (r->x8)
		EXPECT_VIOLATION(r, set_up_enhanced(r, BLOCK_A));

	stnor_sim_set_options(r->sim, SIM_OPT_NO_ENHANCED);
	set_up_enhanced(r, BLOCK_A);
	rig_write(r, BLOCK_A + 2, 0xffff);
	EXPECT_READ_MODE(r);
}

static void m29w320d_has_no_buffer(struct kunit *test)
{
	struct amd_rig *r = amd_rig(test, 0);

	write_buffer(r, BLOCK_A, 64);
	write_enhanced(r, BLOCK_A);
	EXPECT_READ_MODE(r);
	EXPECT_HOLDS(r, BLOCK_A, 512, 0xff);
}

static void enhanced_program(struct kunit *test)
{
	struct amd_rig *r = amd_rig(test, 0);

	set_up_enhanced(r, BLOCK_A + 0x555 * 2);
	load(r, BLOCK_A + 512, 512);
	rig_write(r, BLOCK_A + 512, 0x29);
	EXPECT_STATUS(r, BLOCK_B, "1T0--00");
	EXPECT_BUSY_FOR(r, US(244));
	expect_pattern(r, BLOCK_A + 512, 512);

	stnor_sim_set_timing(r->sim, SIM_TIMING_MAXIMUM);
	write_enhanced(r, BLOCK_B);
	EXPECT_BUSY_FOR(r, US(1221));
	stnor_sim_set_pin(r->sim, SIM_PIN_VPPH, 1);
	write_enhanced(r, BLOCK_B);
	EXPECT_BUSY_FOR(r, US(763));

	stnor_sim_set_timing(r->sim, SIM_TIMING_TYPICAL);
	rig_write(r, BLOCK_C, 0x33);
	load(r, BLOCK_C, 512);
	rig_write(r, BLOCK_C, 0x29);
	EXPECT_BUSY_FOR(r, US(153));
	expect_pattern(r, BLOCK_C, 512);
	EXPECT_COUNT(r, ENHANCED_PROGRAMS, 4);
}

static void enhanced_aborts(struct kunit *test)
{
	struct amd_rig *r = amd_rig(test, 0);

	set_up_enhanced(r, BLOCK_A);
	rig_write(r, BLOCK_A + 2, 0);
	expect_abort(r);

	set_up_enhanced(r, BLOCK_B);
	rig_write(r, BLOCK_A, 0);
	expect_abort(r);

	set_up_enhanced(r, BLOCK_A);
	load(r, BLOCK_A, 100);
	rig_write(r, BLOCK_A + 102, 0);
	expect_abort(r);

	set_up_enhanced(r, BLOCK_A);
	load(r, BLOCK_A, 510);
	rig_write(r, BLOCK_A, 0x29);
	expect_abort(r);

	set_up_enhanced(r, BLOCK_A);
	load(r, BLOCK_A, 512);
	rig_write(r, BLOCK_A + 2, 0x29);
	expect_abort(r);
	EXPECT_READ_MODE(r);
}

static struct kunit_case amd_buffer_cases[] = {
	KUNIT_CASE_PARAM(m29w128g_buffer, m29w128g_gen_params),
	KUNIT_CASE_PARAM(m29w128g_buffer_in_any_order, m29w128g_gen_params),
	KUNIT_CASE_PARAM(m29w128g_buffer_outside_its_count, m29w128g_gen_params),
	KUNIT_CASE_PARAM(m29w128g_buffer_aborts, m29w128g_gen_params),
	KUNIT_CASE_PARAM(m29w128g_buffer_failures, m29w128g_gen_params),
	KUNIT_CASE_PARAM(m29w128g_buffer_and_suspend, m29w128g_gen_params),
	KUNIT_CASE_PARAM(m29w128g_without_enhanced, m29w128g_gen_params),
	KUNIT_CASE_PARAM(m29w320d_has_no_buffer, m29w320d_gen_params),
	KUNIT_CASE_PARAM(enhanced_program, m29w128g_x16_gen_params),
	KUNIT_CASE_PARAM(enhanced_aborts, m29w128g_x16_gen_params),
	{}
};

static struct kunit_suite amd_buffer_suite = {
	.name = "stnor-sim-amd-buffer",
	.test_cases = amd_buffer_cases,
};

kunit_test_suite(amd_buffer_suite);
