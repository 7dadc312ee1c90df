// SPDX-License-Identifier: GPL-2.0
/*
 * Tests the module parameters that turn off erase suspend and the write buffer, on chips where
 * those corrupt data.
 */
#include "../../helpers/fixture.h"

#define BULK	SZ_8K

/* A board without fast paths must not need the @parameter as well. */
static void bind_without(struct board *b, const char *parameter)
{
	int ret;

	board_create(b);
	set_module_flag(b->test, "stnor_core", parameter, !b->param->fast);
	ret = board_try_bind(b);
	set_module_flag(b->test, "stnor_core", parameter, true);
	KUNIT_ASSERT_EQ(b->test, ret, 0);
}

static void erase_is_not_suspended(struct kunit *test)
{
	struct board *b = board_new(test);
	u32 other = board_main_block(b, 1);
	struct job *erase;
	u8 *data;

	b->config.options = SIM_OPT_BAD_SUSPEND;
	b->config.timing = SIM_TIMING_TYPICAL;
	bind_without(b, "erase_suspend");
	data = board_preload(b, other, 16);

	erase = job_start_erase(b, b->base, b->block);
	EXPECT_READ(b, other, data, 16);
	KUNIT_EXPECT_EQ(test, job_wait(erase), 0);

	erase = job_start_erase(b, b->base, b->block);
	board_program(b, other + 16, 16);
	KUNIT_EXPECT_EQ(test, job_wait(erase), 0);
	EXPECT_COUNT(b, ERASE_SUSPENDS, 0);
}

static void write_buffer_is_not_used(struct kunit *test)
{
	struct board *b = board_get(test);
	u32 writebufsize = b->mtd->writebufsize;

	board_put(b);
	b = board_new(test);
	b->config.options = SIM_OPT_BAD_BUFFER | SIM_OPT_FF_STALLS;
	if (!param_is_cfi_flash(b->param) && board_is(b, M29W128G | M58LR128G))
		b->config.wires = SIM_WIRE_VPPH;
	if (!param_is_cfi_flash(b->param) && board_is(b, M58LR128G))
		b->config.properties = factory_program;
	b->config.supply.rise_us = 200;
	bind_without(b, "write_buffer");

	KUNIT_EXPECT_EQ(test, b->mtd->writebufsize, writebufsize);
	board_program(b, b->base, BULK);
	board_program(b, b->base + BULK + 1, 100);
	EXPECT_COUNT(b, BUFFER_PROGRAMS, 0);
	EXPECT_COUNT(b, ENHANCED_PROGRAMS, 0);
	EXPECT_COUNT(b, FACTORY_PROGRAMS, 0);
	if (b->config.wires && b->param->fast)
		KUNIT_EXPECT_GT(test, board_count(b, SIM_COUNT_VPPH_OPERATIONS), 0);
}

/* An M29W128G then programs in unlock bypass, which it otherwise never does in a suspend. */
static void words_are_written_in_an_erase_suspend(struct kunit *test)
{
	struct board *b = board_new(test);
	struct job *erase;

	b->config.timing = SIM_TIMING_TYPICAL;
	bind_without(b, "write_buffer");
	erase = job_start_erase(b, b->base, b->block);
	board_program(b, board_main_block(b, 1), 100);
	KUNIT_EXPECT_EQ(test, job_wait(erase), 0);
	KUNIT_EXPECT_GT(test, board_count(b, SIM_COUNT_ERASE_SUSPENDS), 0);
}

MIXED_SET(buffered, p->typical && param_is(p, BUFFERED_PARTS),
	  param_is_sampled(p) && param_is(p, BUFFERED_PARTS));
BOARD_SET(fast_buffered, p->fast && buffered_wanted(p));

static struct kunit_case parameters_cases[] = {
	BOARD_CASE(erase_is_not_suspended, all_families_and_cfi),
	BOARD_CASE(write_buffer_is_not_used, buffered),
	BOARD_CASE(words_are_written_in_an_erase_suspend, fast_buffered),
	{ }
};

static struct kunit_suite parameters_suite = {
	.name = "stnor-parameters",
	.test_cases = parameters_cases,
};

kunit_test_suite(parameters_suite);
