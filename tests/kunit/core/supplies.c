// SPDX-License-Identifier: GPL-2.0
/*
 * Tests that VPP is switched on only while it is needed, and VPPH only for large requests.
 */
#include "../helpers/fixture.h"

#define BULK	SZ_8K

#define EXPECT_PIN(b, pin, level)	BOARD_EXPECT(b, pin_level, level, SIM_PIN_##pin)

static unsigned int pin_level(struct board *b, enum sim_pin pin)
{
	/* Nothing has to wait for VPP to fall. */
	if (pin == SIM_PIN_VPP)
		stnor_sim_skip(b->sim, NSEC_PER_MSEC);

	return stnor_sim_get_pin(b->sim, pin);
}

static void vpp_is_on_only_while_needed(struct kunit *test)
{
	struct board *b = board_get_wired(test, SIM_WIRE_VPP);
	u32 other = board_main_block(b, 1);
	struct job *erase;
	size_t retlen;

	EXPECT_PIN(b, VPP, 0);
	board_program(b, b->base, 100);
	EXPECT_PIN(b, VPP, 0);

	KUNIT_EXPECT_EQ(test, mtd_lock(b->mtd, other, b->block), 0);
	board_expect_refusal(b, other, -EROFS);
	EXPECT_PIN(b, VPP, 0);
	KUNIT_EXPECT_EQ(test, mtd_unlock(b->mtd, other, b->block), 0);
	if (board_is(b, CFI_PARTS)) {
		KUNIT_EXPECT_EQ(test, mtd_write_user_prot_reg(b->mtd, 0, 1, &retlen, "x"), 0);
		KUNIT_EXPECT_EQ(test, mtd_lock_user_prot_reg(b->mtd, 0, 8), 0);
	}
	EXPECT_PIN(b, VPP, 0);

	/* Without the fast paths no erase is suspended, so a write would wait for its end. */
	if (!b->param->fast)
		return;

	/* Writers who come and go, on either die, leave it on for the erase. */
	stnor_sim_set_timing(b->sim, SIM_TIMING_TYPICAL);
	erase = job_start_erase(b, b->base, b->block);
	board_program(b, other, 8);
	board_program(b, b->size - 8, 8);
	EXPECT_PIN(b, VPP, 1);
	KUNIT_EXPECT_EQ(test, job_wait(erase), 0);
	EXPECT_PIN(b, VPP, 0);
}

static void low_vpp_is_write_protection(struct kunit *test)
{
	struct board *b = board_get(test);

	stnor_sim_set_pin(b->sim, SIM_PIN_VPP, 0);
	board_expect_refusal(b, b->base, -EROFS);
	KUNIT_EXPECT_EQ(test, mtd_lock(b->mtd, 0, b->block), board_is(b, M30LW128D) ? -EROFS : 0);

	stnor_sim_set_pin(b->sim, SIM_PIN_VPP, 1);
	board_program(b, b->base, 16);
}

static void vpph_is_for_bulk_writes(struct kunit *test)
{
	struct board *b = board_get_wired(test, SIM_WIRE_VPPH);
	bool helps = b->param->fast && board_is(b, CFI_PARTS);

	board_program(b, board_main_block(b, 2), BULK - 1);
	EXPECT_COUNT(b, VPPH_RAISES, 0);

	stnor_sim_clear_counts(b->sim);
	board_program(b, b->base + b->block - BULK / 2 - 3, BULK);
	EXPECT_COUNT(b, VPPH_OPERATIONS, helps ? board_programs(b) : 0);
	EXPECT_COUNT(b, FACTORY_PROGRAMS, 0);
	EXPECT_PIN(b, VPPH, 0);
}

static void vpph_is_for_bulk_erases(struct kunit *test)
{
	struct board *b = board_get_wired(test, SIM_WIRE_VPPH);
	bool helps = b->param->fast && board_is(b, INTEL_STYLE);

	KUNIT_EXPECT_EQ(test, board_erase(b, b->base, b->block), 0);
	EXPECT_COUNT(b, VPPH_RAISES, 0);

	KUNIT_EXPECT_EQ(test, board_erase(b, b->base, 2 * b->block), 0);
	EXPECT_COUNT(b, VPPH_OPERATIONS, helps ? 2 : 0);
	EXPECT_PIN(b, VPPH, 0);
}

static void vpph_goes_off_after_a_failure(struct kunit *test)
{
	struct board *b = board_get_wired(test, SIM_WIRE_VPPH);

	stnor_sim_inject(b->sim, SIM_FAULT_PROGRAM, 2, SIM_ALWAYS);
	KUNIT_EXPECT_EQ(test, board_write(b, b->base, board_data(b, BULK), BULK), -EIO);
	EXPECT_COUNT(b, VPPH_RAISES, 1);
	EXPECT_PIN(b, VPPH, 0);
}

static void vpph_is_not_raised_in_an_erase_suspend(struct kunit *test)
{
	struct board *b = board_get_wired(test, SIM_WIRE_VPPH);
	u8 *data = board_buffer(b, BULK, 0xff);
	struct job *erase;

	memset(data, 0x55, 64);
	stnor_sim_set_timing(b->sim, SIM_TIMING_TYPICAL);
	erase = job_start_erase(b, b->base, b->block);

	KUNIT_EXPECT_EQ(test, board_write(b, board_main_block(b, 1), data, BULK), 0);
	KUNIT_EXPECT_FALSE(test, job_ended(erase));
	EXPECT_COUNT(b, VPPH_RAISES, 0);
	KUNIT_EXPECT_EQ(test, job_wait(erase), 0);
}

static void others_get_in_while_vpph_is_on(struct kunit *test)
{
	struct board *b = board_get_wired(test, SIM_WIRE_VPPH);
	u32 other = board_main_block(b, 2);
	struct job *job;

	stnor_sim_set_timing(b->sim, SIM_TIMING_TYPICAL);
	job = board_is(b, AMD_STYLE) ? job_start_write(b, b->base, BULK) :
				       job_start_erase(b, b->base, 2 * b->block);
	EXPECT_PIN(b, VPPH, 1);

	EXPECT_READ(b, other, board_program(b, other, 8), 8);
	KUNIT_EXPECT_EQ(test, mtd_is_locked(b->mtd, other, b->block), 0);
	KUNIT_EXPECT_FALSE(test, job_ended(job));
	stnor_sim_set_timing(b->sim, SIM_TIMING_INSTANT);
	KUNIT_EXPECT_EQ(test, job_wait(job), 0);
	EXPECT_PIN(b, VPPH, 0);
}

/* VPP and WP are one pin, so VPPH would lift the protection. */
static void vpph_respects_an_asserted_wp(struct kunit *test)
{
	struct board *b = board_get_wired(test, SIM_WIRE_VPPH | SIM_WIRE_WP);

	board_program(b, b->base, BULK);
	KUNIT_EXPECT_EQ(test, board_write(b, board_wp_block(b), board_data(b, BULK), BULK), -EROFS);
	EXPECT_COUNT(b, VPPH_RAISES, 0);

	KUNIT_ASSERT_EQ(test, board_store(b, "wp", "0"), 0);
	board_program(b, board_wp_block(b), BULK);
	EXPECT_COUNT(b, VPPH_RAISES, 1);
}

static void vpph_respects_a_strapped_wp_and_the_locks(struct kunit *test)
{
	unsigned int vid = param_is(test->param_value, M29W320D) ? SIM_WIRE_VID : 0;
	struct board *b = board_get_wired(test, SIM_WIRE_VPPH | vid);
	u8 *data = board_data(b, BULK);

	stnor_sim_set_pin(b->sim, SIM_PIN_WP, 0);
	KUNIT_EXPECT_EQ(test, board_write(b, board_wp_block(b), data, BULK), -EROFS);
	EXPECT_BLANK(b, board_wp_block(b), BULK);

	KUNIT_ASSERT_EQ(test, mtd_lock(b->mtd, b->base, b->block), 0);
	KUNIT_EXPECT_EQ(test, board_write(b, b->base, data, BULK), -EROFS);
	EXPECT_BLANK(b, b->base, BULK);
}

static struct board *factory_board(struct kunit *test, unsigned int wires)
{
	struct board *b = board_new(test);

	b->config.properties = factory_program;
	b->config.wires = wires;

	return b;
}

static void factory_program_takes_whole_buffers(struct kunit *test)
{
	struct board *b = factory_board(test, SIM_WIRE_VPPH);
	u32 offset = b->base + b->block - BULK / 2;
	u8 *data = board_data(b, BULK);

	board_bind(b);
	board_program(b, offset, BULK + 5);
	EXPECT_COUNT(b, FACTORY_PROGRAMS, b->param->fast ? BULK / 64 : 0);
	EXPECT_PIN(b, VPPH, 0);

	/* It is left through another block, and the top one has none above. */
	board_program(b, b->size - BULK - 7, BULK + 7);

	memset(data + SZ_1K, 0xff, SZ_2K);
	KUNIT_EXPECT_EQ(test, board_write(b, 0, data, BULK), 0);
	EXPECT_READ(b, 0, data, BULK);
}

static void factory_program_reports_failure(struct kunit *test)
{
	struct board *b = factory_board(test, SIM_WIRE_VPPH);
	u8 *data = board_data(b, BULK);
	size_t retlen;

	board_bind(b);
	stnor_sim_inject(b->sim, SIM_FAULT_PROGRAM, 3 * b->chips, SIM_ALWAYS);
	KUNIT_EXPECT_EQ(test, mtd_write(b->mtd, b->base, BULK, &retlen, data), -EIO);
	stnor_sim_clear_faults(b->sim);
	KUNIT_EXPECT_LT(test, retlen, 4 * 64 * b->chips);
	EXPECT_ARRAY(b, b->base, data, retlen);
	EXPECT_PIN(b, VPPH, 0);

	raw_lock(b, board_main_block(b, 1));
	KUNIT_EXPECT_EQ(test, board_write(b, board_main_block(b, 1), data, BULK), -EROFS);
	board_program(b, board_main_block(b, 2), BULK);
}

static void factory_program_needs_vpph(struct kunit *test)
{
	KUNIT_EXPECT_EQ(test, board_try_bind(factory_board(test, 0)), -ENODEV);
}

BOARD_SET(with_vpp, p->typical && param_is(p, INTEL_STYLE));
BOARD_SET(with_vpph, p->typical && !param_is(p, M30LW128D));
BOARD_SET(uses_vpph, p->typical && p->fast && !param_is(p, M30LW128D));
BOARD_SET(programs_at_vpph, p->typical && p->fast && param_is(p, M58LR128G | AMD_STYLE));
BOARD_SET(vpph_on_wp, p->plain && p->fast && param_is(p, AMD_STYLE));
BOARD_SET(m58_layouts, param_is(p, M58LR128G) && (p->fast || p->typical));

static struct kunit_case supplies_cases[] = {
	BOARD_CASE(vpp_is_on_only_while_needed, with_vpp),
	BOARD_CASE(low_vpp_is_write_protection, with_vpp),
	BOARD_CASE(vpph_is_for_bulk_writes, with_vpph),
	BOARD_CASE(vpph_is_for_bulk_erases, with_vpph),
	BOARD_CASE(vpph_goes_off_after_a_failure, programs_at_vpph),
	BOARD_CASE(vpph_is_not_raised_in_an_erase_suspend, programs_at_vpph),
	BOARD_CASE(others_get_in_while_vpph_is_on, uses_vpph),
	BOARD_CASE(vpph_respects_an_asserted_wp, vpph_on_wp),
	BOARD_CASE(vpph_respects_a_strapped_wp_and_the_locks, vpph_on_wp),
	BOARD_CASE(factory_program_takes_whole_buffers, m58_layouts),
	BOARD_CASE(factory_program_reports_failure, m58_layouts),
	BOARD_CASE(factory_program_needs_vpph, m58_layouts),
	{}
};

static struct kunit_suite supplies_suite = {
	.name = "stnor-supplies",
	.test_cases = supplies_cases,
};

kunit_test_suite(supplies_suite);
