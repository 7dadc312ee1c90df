// SPDX-License-Identifier: GPL-2.0
/*
 * Tests the M30LW128D's two dies, which share one CFI table, with each wiring of A23.
 */
#include <linux/delay.h>

#include "../helpers/fixture.h"

#define LEN	96

static u32 upper_die(struct board *b)
{
	return b->size / 2;
}

/* Each die has its own mode, so neither may be left showing its status. */
static void operations_cross_a23(struct kunit *test)
{
	struct board *b = board_get(test);
	u32 offset = upper_die(b) - LEN / 2 - 1;
	u8 *data = board_program(b, offset, LEN);

	KUNIT_EXPECT_TRUE(test, stnor_sim_in_read_mode(b->sim));
	EXPECT_READ(b, offset, data, LEN);
	EXPECT_BLANK(b, 0, LEN);
	EXPECT_BLANK(b, b->size - LEN, LEN);

	KUNIT_EXPECT_EQ(test, board_erase(b, upper_die(b), b->block), 0);
	memset(data + LEN / 2 + 1, 0xff, LEN / 2 - 1);
	EXPECT_READ(b, offset, data, LEN);
}

static void idle_die_works_while_the_other_erases(struct kunit *test)
{
	struct board *b = board_get_timed(test, SIM_TIMING_TYPICAL);
	u32 busy = board_random(b, 2) ? upper_die(b) : 0;
	u32 idle = upper_die(b) - busy;
	struct job *erase = job_start_erase(b, busy, b->block);
	u8 *data = board_program(b, idle, LEN);

	EXPECT_READ(b, idle, data, LEN);
	KUNIT_EXPECT_EQ(test, mtd_lock(b->mtd, idle, b->block), 0);
	KUNIT_EXPECT_EQ(test, mtd_is_locked(b->mtd, idle, b->block), 1);

	KUNIT_EXPECT_FALSE(test, job_ended(erase));
	KUNIT_EXPECT_EQ(test, job_wait(erase), 0);
	EXPECT_COUNT(b, ERASE_SUSPENDS, 0);
}

/* The lower die is held in its program until the upper one has finished. */
static void each_die_has_its_own_writer(struct kunit *test)
{
	struct board *b = board_get_timed(test, SIM_TIMING_TYPICAL);
	struct job *lower;
	u8 *data;

	stnor_sim_inject(b->sim, SIM_FAULT_HANG, 0, 1);
	lower = job_start_write(b, b->base, LEN);
	data = board_program(b, upper_die(b) + b->base, LEN);
	KUNIT_EXPECT_FALSE(test, job_ended(lower));

	stnor_sim_clear_faults(b->sim);
	KUNIT_EXPECT_EQ(test, job_wait(lower), 0);
	EXPECT_READ(b, b->base, lower->data, LEN);
	EXPECT_READ(b, upper_die(b) + b->base, data, LEN);
	EXPECT_COUNT(b, PROGRAM_SUSPENDS, 0);
}

static void erase_across_a23_runs_both_dies(struct kunit *test)
{
	struct board *b = board_get_timed(test, SIM_TIMING_TYPICAL);
	u8 *data = board_preload(b, upper_die(b) - LEN, 2 * LEN);
	struct job *erase = job_start_erase(b, upper_die(b) - b->block, 2 * b->block);

	msleep(100);
	EXPECT_COUNT(b, BLOCK_ERASES, (b->param->fast ? 2 : 1) * b->chips);
	EXPECT_ARRAY(b, upper_die(b) - LEN, data, LEN);

	KUNIT_EXPECT_EQ(test, job_wait(erase), 0);
	EXPECT_BLANK(b, upper_die(b) - LEN, 2 * LEN);
}

static void erase_across_a23_reports_the_lowest_failure(struct kunit *test)
{
	struct board *b = board_get(test);
	struct erase_info erase = { .addr = upper_die(b) - 2 * b->block, .len = 4 * b->block };
	u8 *data;

	KUNIT_ASSERT_EQ(test, mtd_lock(b->mtd, upper_die(b) + b->block, b->block), 0);
	board_preload(b, upper_die(b) - LEN, 2 * LEN);
	KUNIT_EXPECT_EQ(test, mtd_erase(b->mtd, &erase), -EROFS);
	KUNIT_EXPECT_EQ(test, erase.fail_addr, upper_die(b) + b->block);
	EXPECT_BLANK(b, upper_die(b) - LEN, 2 * LEN);

	KUNIT_ASSERT_EQ(test, mtd_lock(b->mtd, upper_die(b) - b->block, b->block), 0);
	data = board_preload(b, upper_die(b), LEN);
	KUNIT_EXPECT_EQ(test, mtd_erase(b->mtd, &erase), -EROFS);
	KUNIT_EXPECT_EQ(test, erase.fail_addr, upper_die(b) - b->block);
	EXPECT_ARRAY(b, upper_die(b), data, LEN);
}

/* Blocks Unprotect clears a whole die, and wears its cells. */
static void unlock_clears_a_die_only_if_it_must(struct kunit *test)
{
	struct board *b = board_get(test);
	u32 first = upper_die(b) - 3 * b->block;

	KUNIT_ASSERT_EQ(test, mtd_lock(b->mtd, first + b->block, 4 * b->block), 0);
	KUNIT_EXPECT_EQ(test, mtd_lock(b->mtd, first + b->block, b->block), 0);
	KUNIT_EXPECT_EQ(test, mtd_unlock(b->mtd, 0, first + b->block), 0);
	EXPECT_LOCKS(b, first, ".LLLL.");
	EXPECT_COUNT(b, PROTECTS, 4 * b->chips);
	EXPECT_COUNT(b, UNPROTECTS, 0);

	KUNIT_EXPECT_EQ(test, mtd_unlock(b->mtd, upper_die(b), b->block), 0);
	EXPECT_LOCKS(b, first, ".LL.L.");
	EXPECT_COUNT(b, UNPROTECTS, b->chips);

	KUNIT_EXPECT_EQ(test, mtd_unlock(b->mtd, upper_die(b) - b->block, 3 * b->block), 0);
	EXPECT_LOCKS(b, first, ".L....");
	EXPECT_COUNT(b, UNPROTECTS, 3 * b->chips);
}

static void refused_unlock_is_not_carried_out_later(struct kunit *test)
{
	struct board *b = board_get(test);

	KUNIT_EXPECT_EQ(test, mtd_lock(b->mtd, b->base, b->block), 0);
	stnor_sim_set_pin(b->sim, SIM_PIN_VPP, 0);
	KUNIT_EXPECT_EQ(test, mtd_unlock(b->mtd, b->base, b->block), -EROFS);
	stnor_sim_set_pin(b->sim, SIM_PIN_VPP, 1);

	KUNIT_EXPECT_EQ(test, mtd_lock(b->mtd, board_main_block(b, 2), b->block), 0);
	EXPECT_LOCKS(b, b->base, "L.L");
}

/* Both dies are left silent on a program, and would pulse if they had been configured. */
static void package_without_sts_is_not_configured(struct kunit *test)
{
	struct board *b = board_new(test);
	u32 die;

	b->config.timing = SIM_TIMING_TYPICAL;
	b->config.wires = SIM_WIRE_IRQ;
	board_create(b);
	KUNIT_ASSERT_EQ(test, stnor_sim_set_cfi(b->sim, 0x28, 0x01), 0);
	for (die = 0; die < b->size; die += upper_die(b)) {
		board_command(b, die, 0xb8);
		board_command(b, die, 0x01);
	}
	board_bind(b);

	board_program(b, b->base, LEN);
	KUNIT_EXPECT_EQ(test, board_driver_count(b, "interrupts"), 0);
	KUNIT_EXPECT_EQ(test, board_erase(b, b->base, b->block), 0);
	KUNIT_EXPECT_EQ(test, board_driver_count(b, "interrupts"), 1);
}

BOARD_SET(m30_layouts, param_is(p, M30LW128D) && (p->fast || p->plain));
BOARD_SET(m30_plain, param_is(p, M30LW128D) && p->plain);

static struct kunit_case m30lw128d_cases[] = {
	BOARD_CASE(operations_cross_a23, m30_layouts),
	BOARD_CASE(idle_die_works_while_the_other_erases, m30_layouts),
	BOARD_CASE(each_die_has_its_own_writer, m30_layouts),
	BOARD_CASE(erase_across_a23_runs_both_dies, m30_layouts),
	BOARD_CASE(erase_across_a23_reports_the_lowest_failure, m30_plain),
	BOARD_CASE(unlock_clears_a_die_only_if_it_must, m30_layouts),
	BOARD_CASE(refused_unlock_is_not_carried_out_later, m30_plain),
	BOARD_CASE(package_without_sts_is_not_configured, m30_plain),
	{}
};

static struct kunit_suite m30lw128d_suite = {
	.name = "stnor-m30lw128d",
	.test_cases = m30lw128d_cases,
};

kunit_test_suite(m30lw128d_suite);
