// SPDX-License-Identifier: GPL-2.0
/*
 * Tests writes and erases on chips and buses that are not perfect. A quirk is there all the time,
 * so the driver must get by without retries wherever it can.
 */
#include <linux/delay.h>
#include <linux/irqflags.h>

#include "../helpers/generic-board.h"
#include "../helpers/operations.h"

#define LEN		64
#define AMD_SUSPEND	0xb0

static struct board *quirky_board(struct kunit *test, u64 quirks, unsigned int timing)
{
	struct board *b = board_new(test);

	b->config.options = quirks;
	b->config.timing = timing;
	board_bind(b);

	return b;
}

static void expect_no_retry(struct board *b)
{
	KUNIT_EXPECT_EQ(b->test, board_driver_count(b, "program_retries"), 0);
	KUNIT_EXPECT_EQ(b->test, board_driver_count(b, "erase_retries"), 0);
}

/* The second write of each pair finds its last word right before the chip has begun. */
static void work(struct board *b)
{
	static const struct operation *const ops[] = {
		&op_write_short, &op_write_long, &op_write_zeros
	};
	u32 offset = trial_block(b, 4);
	struct job *erase;
	unsigned int i;
	u8 *data;

	for (i = 0; i < ARRAY_SIZE(ops); i++) {
		struct trial *t = trial_new(b, ops[i]);

		trial_expect_success(t);
		t->data[0] = 0;
		trial_expect_success(t);
	}

	stnor_sim_set_timing(b->sim, 10);
	trial_expect_success(trial_new(b, &op_erase));

	board_preload(b, offset, LEN);
	erase = job_start_erase(b, offset, board_block_size(b, offset));
	data = board_program(b, trial_block(b, 5), LEN);
	EXPECT_READ(b, trial_block(b, 5), data, LEN);
	KUNIT_EXPECT_EQ(b->test, job_wait(erase), 0);
	EXPECT_BLANK(b, offset, LEN);
}

#define QUIRK_CASE(name, quirk)							\
static void name(struct kunit *test)						\
{										\
	struct board *b = quirky_board(test, quirk, SIM_TIMING_TYPICAL);	\
										\
	work(b);								\
	expect_no_retry(b);							\
}

QUIRK_CASE(old_data_comes_before_the_status, SIM_OPT_LATE_STATUS)
QUIRK_CASE(status_starts_without_toggling, SIM_OPT_STILL_STATUS)
QUIRK_CASE(status_outlasts_the_command, SIM_OPT_LATE_DATA)
QUIRK_CASE(bus_reads_twice, SIM_OPT_DOUBLE_READ)
QUIRK_CASE(chip_is_deaf_after_a_query, SIM_OPT_DEAF_AFTER_QUERY)
QUIRK_CASE(buffer_status_has_reserved_ones, SIM_OPT_RESERVED_XSR)

static bool drop_suspend(struct tap *tap, u32 value)
{
	tap->events += (u8)value == AMD_SUSPEND;

	return (u8)value != AMD_SUSPEND;
}

/* The erase goes on, and on this bus its status looks like steady data. */
static void suspend_is_lost_on_a_bus_that_reads_twice(struct kunit *test)
{
	struct board *b = quirky_board(test, SIM_OPT_DOUBLE_READ, SIM_TIMING_TYPICAL);
	u8 *data = board_preload(b, board_main_block(b, 1), LEN);
	struct tap *tap = tap_insert(b);
	struct job *erase;

	KUNIT_ASSERT_EQ(test, board_probe(b), 0);
	tap->hears = drop_suspend;
	erase = job_start_erase(b, b->base, b->block);
	EXPECT_READ(b, board_main_block(b, 1), data, LEN);
	KUNIT_EXPECT_EQ(test, job_wait(erase), 0);
	KUNIT_EXPECT_EQ(test, tap->events, 1);
}

static void first_reads_are_untrue(struct kunit *test)
{
	const struct any_chip chip = { "", {
		.cfi = AMD_TABLE UNIFORM("17", "7f 00" OF_64K),
		.ids = { 0x0001, 0x227e, 0x220c, 0x2201 },
		.options = SIM_OPT_UNTRUE_READS, .timing = SIM_TIMING_TYPICAL,
	} };
	struct board *b = any_chip_board(test, &chip);

	board_bind(b);
	board_program(b, SZ_1M + 1, 2);
	board_program(b, SZ_1M + SZ_1K, SZ_1K);
	any_chip_expect_works(b);
	expect_no_retry(b);
}

/* The odds are far worse than on any working board, so that a short run meets many faults. */
static void work_on_a_noisy_bus(struct kunit *test, enum sim_fault fault, u32 one_in)
{
	struct board *b = board_get_timed(test, SIM_TIMING_TYPICAL);
	u32 offset = trial_block(b, 1), len = board_block_size(b, offset);

	stnor_sim_inject_randomly(b->sim, fault, one_in);
	board_program(b, offset, SZ_2K);
	stnor_sim_set_timing(b->sim, 10);
	KUNIT_EXPECT_EQ(test, board_erase(b, offset, len), 0);
	stnor_sim_clear_faults(b->sim);

	EXPECT_BLANK(b, offset, len);
	KUNIT_EXPECT_GT(test, board_count(b, SIM_COUNT_FAULTS), 0);
	expect_no_retry(b);
	if (fault == SIM_FAULT_MISREAD)
		KUNIT_EXPECT_GT(test, board_driver_count(b, "misreads"), 0);
}

static void bus_repeats_reads(struct kunit *test)
{
	work_on_a_noisy_bus(test, SIM_FAULT_REPEAT_READ, 20);
}

static void bus_misreads_the_array(struct kunit *test)
{
	work_on_a_noisy_bus(test, SIM_FAULT_MISREAD, 500);
}

/* Zeros would read back from a dead bus too, so outside a suspend the driver asks for the IDs. */
static void suspended_chip_has_no_ids(struct kunit *test)
{
	struct board *b = quirky_board(test, SIM_OPT_NO_ID_IN_SUSPEND, 10);
	u32 offset = board_main_block(b, 1);
	struct job *erase = job_start_erase(b, b->base, b->block);
	u8 *zeros = board_buffer(b, LEN, 0);

	KUNIT_EXPECT_EQ(test, board_write(b, offset, zeros, LEN), 0);
	KUNIT_EXPECT_EQ(test, mtd_is_locked(b->mtd, offset, b->block), 0);
	KUNIT_EXPECT_EQ(test, job_wait(erase), 0);
	KUNIT_EXPECT_GT(test, board_count(b, SIM_COUNT_ERASE_SUSPENDS), 0);
	EXPECT_ARRAY(b, offset, zeros, LEN);
	expect_no_retry(b);
}

static void chip_ignores_single_bytes(struct kunit *test)
{
	struct board *b = quirky_board(test, SIM_OPT_NO_BYTE_PROGRAM, SIM_TIMING_INSTANT);
	u32 wp = board_wp_block(b);
	u64 retries;

	board_program(b, b->base + b->mtd->writebufsize - b->width, 3 * b->width);
	board_program(b, wp, 1);
	KUNIT_EXPECT_EQ(test, board_erase(b, wp + SZ_128K * b->chips * (wp ? -1 : 1), b->block), 0);

	/* By now it has given up word programs. */
	retries = board_driver_count(b, "program_retries");
	board_program(b, b->base + SZ_1K, 1);
	KUNIT_EXPECT_EQ(test, board_driver_count(b, "program_retries"), retries);
}

static void refused_erase_toggles_for_long(struct kunit *test)
{
	struct board *b = quirky_board(test, SIM_OPT_LONG_REFUSAL, SIM_TIMING_TYPICAL);
	u32 offset = board_wp_block(b), len;

	if (board_is(b, M29W128G))
		raw_lock(b, offset = b->base);
	else
		stnor_sim_set_pin(b->sim, SIM_PIN_WP, 0);

	len = board_block_size(b, offset);
	KUNIT_EXPECT_EQ(test, board_erase(b, offset, len), -EROFS);
	board_preload(b, offset, LEN);
	KUNIT_EXPECT_EQ(test, board_erase(b, offset, len), -EROFS);
}

/* Neither write can use a fast path. */
static void ones_are_never_programmed(struct kunit *test)
{
	struct board *b = quirky_board(test, SIM_OPT_ONES_DISTURB, SIM_TIMING_INSTANT);
	u8 *ones = board_buffer(b, LEN, 0xff);
	unsigned long flags;
	size_t retlen;
	int ret;

	local_irq_save(flags);
	ret = mtd_panic_write(b->mtd, b->base + SZ_1K, LEN, &retlen, ones);
	local_irq_restore(flags);
	KUNIT_EXPECT_EQ(test, ret, 0);
	KUNIT_EXPECT_EQ(test, board_write(b, b->base + SZ_1K, ones, LEN), 0);
	KUNIT_EXPECT_EQ(test, board_programs(b), 0);
	EXPECT_BLANK(b, b->base, SZ_2K);
}

static void chip_beside_the_data_gets_no_ones(struct kunit *test)
{
	struct board *b = quirky_board(test, SIM_OPT_ONES_DISTURB, SIM_TIMING_INSTANT);

	board_program(b, b->base + SZ_1K, 1);
	KUNIT_EXPECT_EQ(test, board_programs(b), 1);
	EXPECT_BLANK(b, b->base, SZ_1K);
	EXPECT_BLANK(b, b->base + SZ_1K + 1, SZ_1K);
}

static void lost_cycle_brings_no_word_of_ones(struct kunit *test)
{
	struct board *b = quirky_board(test, SIM_OPT_ONES_DISTURB, SIM_TIMING_INSTANT);
	u32 cycle, offset = b->base;

	for (cycle = 0; cycle < 6; cycle++, offset += SZ_1K) {
		stnor_sim_inject(b->sim, SIM_FAULT_LOST_WRITE, cycle, 1);
		board_program(b, offset, b->width);
		EXPECT_BLANK(b, offset + b->width, SZ_512);
	}
}

static void erase_gets_four_tries_after_a_program_that_fails(struct kunit *test)
{
	struct board *b = quirky_board(test, SIM_OPT_NO_BYTE_PROGRAM, SIM_TIMING_TYPICAL);

	stnor_sim_inject(b->sim, SIM_FAULT_ERASE, 0, 3 * b->chips);
	KUNIT_EXPECT_EQ(test, board_erase(b, b->base, b->block), 0);
	EXPECT_COUNT(b, BLOCK_ERASES, 4 * b->chips);
}

/* Without fast paths the driver has no way to program this chip, but can still erase it. */
static void blank_block_takes_no_program(struct kunit *test)
{
	struct board *b = quirky_board(test, SIM_OPT_NO_BYTE_PROGRAM, 10);

	KUNIT_EXPECT_EQ(test, board_erase(b, b->base, b->block), 0);
	EXPECT_COUNT(b, BLOCK_ERASES, b->chips);
}

MIXED_SET(amd_style, p->fast && param_is(p, AMD_STYLE) && (p->typical || p->config.interleave == 2),
	  param_is_sampled(p) && param_is(p, AMD_STYLE));
MIXED_SET(intel_buffers, fast_families_wanted(p) && param_is(p, M30LW128D | M58LR128G),
	  param_is_sampled(p) && param_is(p, INTEL_STYLE) && param_is(p, BUFFERED_PARTS));
MIXED_SET(amd_sisters, false, p->fast && p->plain && param_is(p, AMD_SISTER) && param_suspends(p));
BOARD_SET(amd_families, fast_families_wanted(p) && param_is(p, AMD_STYLE));
BOARD_SET(byte_buffers, p->fast && p->config.x8 && param_is(p, M29W128G));
BOARD_SET(slow_byte_buffers, !p->fast && p->config.x8 && param_is(p, M29W128G));
BOARD_SET(side_by_side, p->fast && param_is(p, AMD_STYLE) && p->config.interleave > 1);
BOARD_SET(slow_families, !p->fast && p->typical);

static struct kunit_case quirk_cases[] = {
	BOARD_CASE(old_data_comes_before_the_status, amd_style),
	BOARD_CASE(status_starts_without_toggling, amd_style),
	BOARD_CASE(status_outlasts_the_command, amd_families),
	BOARD_CASE(bus_reads_twice, fast_families_and_cfi),
	BOARD_CASE(chip_is_deaf_after_a_query, amd_style),
	BOARD_CASE(buffer_status_has_reserved_ones, intel_buffers),
	BOARD_CASE(suspend_is_lost_on_a_bus_that_reads_twice, amd_families),
	KUNIT_CASE(first_reads_are_untrue),
	BOARD_CASE(bus_repeats_reads, fast_families),
	BOARD_CASE(bus_misreads_the_array, fast_families),
	BOARD_CASE(suspended_chip_has_no_ids, amd_sisters),
	BOARD_CASE(chip_ignores_single_bytes, byte_buffers),
	BOARD_CASE(refused_erase_toggles_for_long, amd_families),
	BOARD_CASE(ones_are_never_programmed, slow_families),
	BOARD_CASE(chip_beside_the_data_gets_no_ones, side_by_side),
	BOARD_CASE(blank_block_takes_no_program, slow_byte_buffers),
	BOARD_CASE(lost_cycle_brings_no_word_of_ones, amd_families),
	BOARD_CASE(erase_gets_four_tries_after_a_program_that_fails, byte_buffers),
	{ }
};

static struct kunit_suite quirk_suite = {
	.name = "stnor-quirks",
	.test_cases = quirk_cases,
};

kunit_test_suite(quirk_suite);
