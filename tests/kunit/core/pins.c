// SPDX-License-Identifier: GPL-2.0
/*
 * Tests the optional pins: write protection, reset and the interrupt.
 */
#include <linux/delay.h>
#include <linux/interrupt.h>
#include <linux/irq.h>
#include <linux/irqdesc.h>
#include <linux/platform_device.h>

#include "../helpers/fixture.h"

static u32 top_block(struct board *b)
{
	return board_block_start(b, board_blocks(b) - 1);
}

static void expect_pin_guards(struct board *b, const char *file, enum sim_pin pin, u32 guarded,
			      u32 open)
{
	struct kunit *test = b->test;

	KUNIT_EXPECT_STREQ(test, board_show(b, file), "1\n");
	board_expect_refusal(b, guarded, -EROFS);
	KUNIT_EXPECT_EQ(test, board_write(b, guarded, "\xff", 1), -EROFS);
	if (b->config.registers == SIM_REGS_PRESENT)
		EXPECT_LOCKS(b, guarded, ".");
	board_program(b, open, 16);
	KUNIT_EXPECT_EQ(test, stnor_sim_get_pin(b->sim, pin), 0);

	KUNIT_EXPECT_EQ(test, board_store(b, file, "0\n"), 0);
	KUNIT_EXPECT_STREQ(test, board_show(b, file), "0\n");
	KUNIT_EXPECT_EQ(test, stnor_sim_get_pin(b->sim, pin), 1);
	board_program(b, guarded, 16);

	KUNIT_EXPECT_EQ(test, board_store(b, file, "1\n"), 0);
	KUNIT_EXPECT_EQ(test, stnor_sim_get_pin(b->sim, pin), 0);
	board_expect_refusal(b, guarded, -EROFS);
}

static void wp_starts_asserted(struct kunit *test)
{
	struct board *b = board_get_wired(test, SIM_WIRE_WP);
	u32 guarded = board_is(b, M50LPW116) ? top_block(b) - SZ_8K : board_wp_block(b);

	expect_pin_guards(b, "wp", SIM_PIN_WP, guarded,
			  guarded && board_is(b, AMD_STYLE) ? guarded - 16 :
			  guarded + board_block_size(b, guarded));
}

static void tbl_starts_asserted(struct kunit *test)
{
	struct board *b = board_get_wired(test, SIM_WIRE_TBL);

	expect_pin_guards(b, "tbl", SIM_PIN_TBL, top_block(b), top_block(b) - 16);
}

/* The driver has no line to look at, and an AMD-style chip says nothing. */
static void strapped_wp_is_found_out(struct kunit *test)
{
	struct board *b = board_get_timed(test, SIM_TIMING_TYPICAL);
	u32 guarded = board_is(b, M50LPW116) ? b->base : board_wp_block(b);

	stnor_sim_set_pin(b->sim, SIM_PIN_WP, 0);
	board_expect_refusal(b, guarded, -EROFS);
	stnor_sim_fill(b->sim, guarded, 0xff, board_block_size(b, guarded));
	KUNIT_EXPECT_EQ(test, board_erase(b, guarded, board_block_size(b, guarded)), -EROFS);

	stnor_sim_set_pin(b->sim, SIM_PIN_WP, 1);
	board_program(b, guarded, 16);
}

static void wp_does_not_change_under_an_erase(struct kunit *test)
{
	struct board *b = board_get_with(test, SIM_WIRE_WP, SIM_TIMING_TYPICAL);
	struct job *erase;

	KUNIT_ASSERT_EQ(test, board_store(b, "wp", "0"), 0);
	board_preload(b, b->base, 16);

	erase = job_start_erase(b, b->base, b->block);
	KUNIT_EXPECT_EQ(test, board_store(b, "wp", "1"), 0);
	EXPECT_BLANK(b, b->base, 16);
	KUNIT_EXPECT_EQ(test, job_wait(erase), 0);
}

static void reset_is_released_at_probe(struct kunit *test)
{
	struct board *b = board_new(test);

	b->config.wires = SIM_WIRE_RESET;
	b->config.timing = SIM_TIMING_TYPICAL;
	board_create(b);
	stnor_sim_set_pin(b->sim, SIM_PIN_RP, 0);
	fsleep(100);
	board_bind(b);

	KUNIT_EXPECT_EQ(test, stnor_sim_get_pin(b->sim, SIM_PIN_RP), 1);
	board_program(b, b->base, 16);
}

/* A reset would drop a boot loader's lock-downs. */
static void healthy_chip_is_never_reset(struct kunit *test)
{
	struct board *b = board_get_wired(test, SIM_WIRE_RESET);

	board_program(b, b->base, 16);
	stnor_sim_fill(b->sim, b->base, 0, 1);
	KUNIT_EXPECT_EQ(test, board_write(b, b->base, "x", 1), -EIO);
	KUNIT_EXPECT_EQ(test, board_erase(b, b->base, b->block), 0);
	board_unbind(b);
	KUNIT_EXPECT_EQ(test, stnor_sim_attach(b->sim, SIM_DRIVER_STNOR), 0);

	KUNIT_EXPECT_EQ(test, board_driver_count(b, "resets"), 0);
	EXPECT_COUNT(b, RESETS, 0);
}

static void erase_is_waited_for_by_interrupt(struct kunit *test)
{
	struct board *b = board_get_with(test, SIM_WIRE_IRQ, SIM_TIMING_TYPICAL);
	u32 offset;

	/* These are the two dies of an M30LW128D, each of which has to configure STS. */
	for (offset = b->base; offset < b->size; offset += b->size / 2) {
		u64 reads, before = board_driver_count(b, "interrupts");
		struct job *erase;

		board_preload(b, offset, 16);
		erase = job_start_erase(b, offset, b->block);
		msleep(20);
		reads = board_count(b, SIM_COUNT_READS);
		msleep(400);
		KUNIT_EXPECT_LT(test, board_count(b, SIM_COUNT_READS) - reads, 20);

		KUNIT_EXPECT_EQ(test, job_wait(erase), 0);
		KUNIT_EXPECT_GT(test, board_driver_count(b, "interrupts"), before);
		EXPECT_BLANK(b, offset, 16);
		board_program(b, offset, 600);
	}
}

static void lost_interrupt_costs_only_time(struct kunit *test)
{
	struct board *b = board_get_with(test, SIM_WIRE_IRQ, SIM_TIMING_TYPICAL);
	u64 before;

	/* An edge from the probe may still be on its way. */
	msleep(20);
	before = board_driver_count(b, "interrupts");
	stnor_sim_inject(b->sim, SIM_FAULT_LOST_IRQ, 0, SIM_ALWAYS);
	board_program(b, b->base, 600);
	KUNIT_EXPECT_EQ(test, board_erase(b, b->base, b->block), 0);
	EXPECT_BLANK(b, b->base, 600);

	KUNIT_EXPECT_GT(test, board_count(b, SIM_COUNT_FAULTS), 0);
	KUNIT_EXPECT_EQ(test, board_driver_count(b, "interrupts"), before);
	KUNIT_EXPECT_EQ(test, board_driver_count(b, "errors"), 0);
}

static irqreturn_t other_device(int irq, void *calls)
{
	++*(unsigned int *)calls;

	return IRQ_HANDLED;
}

static void other_devices_interrupt_ends_nothing(struct kunit *test)
{
	struct board *b = board_get_with(test, SIM_WIRE_IRQ, SIM_TIMING_TYPICAL);
	int i, irq = platform_get_irq(to_platform_device(stnor_sim_device(b->sim)), 0);
	unsigned int calls = 0;
	struct job *erase;

	board_preload(b, b->base, 16);
	erase = job_start_erase(b, b->base, b->block);
	KUNIT_ASSERT_EQ(test, request_irq(irq, other_device, IRQF_SHARED, "other", &calls), 0);

	for (i = 0; i < 10; i++) {
		generic_handle_irq_safe(irq);
		msleep(20);
	}
	KUNIT_EXPECT_FALSE(test, job_ended(erase));
	KUNIT_EXPECT_EQ(test, job_wait(erase), 0);
	EXPECT_BLANK(b, b->base, 16);
	KUNIT_EXPECT_GT(test, calls, 10);

	free_irq(irq, &calls);
}

static bool wp_guards_blocks(const struct board_param *p)
{
	return param_is(p, AMD_STYLE) || (param_is(p, M50LPW116) && !p->config.aa_mux);
}

BOARD_SET(guarded_layouts, wp_guards_blocks(p) && (p->fast || p->typical));
BOARD_SET(lpc_layouts, wp_guards_blocks(p) && param_is(p, M50LPW116) && p->fast);
BOARD_SET(families_with_wp, p->fast && p->typical && !param_is(p, M30LW128D));
BOARD_SET(with_interrupt, param_is(p, M30LW128D | AMD_STYLE) &&
	  (p->typical || (p->fast && p->config.interleave == 2)));

static struct kunit_case pins_cases[] = {
	BOARD_CASE(wp_starts_asserted, guarded_layouts),
	BOARD_CASE(tbl_starts_asserted, lpc_layouts),
	BOARD_CASE(strapped_wp_is_found_out, guarded_layouts),
	BOARD_CASE(wp_does_not_change_under_an_erase, families_with_wp),
	BOARD_CASE(reset_is_released_at_probe, fast_families),
	BOARD_CASE(healthy_chip_is_never_reset, fast_families),
	BOARD_CASE(erase_is_waited_for_by_interrupt, with_interrupt),
	BOARD_CASE(lost_interrupt_costs_only_time, with_interrupt),
	BOARD_CASE(other_devices_interrupt_ends_nothing, with_interrupt),
	{}
};

static struct kunit_suite pins_suite = {
	.name = "stnor-pins",
	.test_cases = pins_cases,
};

kunit_test_suite(pins_suite);
