// SPDX-License-Identifier: GPL-2.0
/*
 * Tests that the locks come back after a reset of the chip alone between two requests, and after
 * an unlock that failed.
 */
#include "../helpers/bus-hooks.h"
#include "../helpers/operations.h"

#define LOCK_SETUP	0x60
#define READ_SIGNATURE	0x90

/* The second main block is locked, and the chip has then been reset. */
static struct board *reset_board(struct kunit *test)
{
	struct board *b = board_get(test);

	KUNIT_ASSERT_EQ(test, mtd_lock(b->mtd, board_main_block(b, 1), b->block), 0);
	stnor_sim_reset(b->sim);

	return b;
}

/* A letter for each of the first three main blocks, with no request to the driver. */
static const char *raw_letters(struct board *b)
{
	char *letters = (char *)board_buffer(b, 4, 0);
	unsigned int i;

	for (i = 0; i < 3; i++)
		letters[i] = raw_lock_status(b, board_main_block(b, i)) & 1 ? 'L' : '.';

	return letters;
}

static void locked_block_is_still_refused(struct kunit *test)
{
	struct board *b = reset_board(test);
	u32 locked = board_main_block(b, 1);
	u8 *data = board_preload(b, locked, 16);

	KUNIT_EXPECT_EQ(test, board_erase(b, locked, b->block), -EROFS);
	KUNIT_EXPECT_EQ(test, raw_lock_status(b, locked), 1);
	stnor_sim_reset(b->sim);
	KUNIT_EXPECT_EQ(test, board_write(b, locked + 16, "x", 1), -EROFS);
	KUNIT_EXPECT_EQ(test, raw_lock_status(b, locked), 1);
	EXPECT_ARRAY(b, locked, data, 16);
	EXPECT_BLANK(b, locked + 16, 1);
}

static void chip_erase_spares_the_locked_block(struct kunit *test)
{
	struct board *b = reset_board(test);
	u8 *data = board_preload(b, board_main_block(b, 1), 16);

	KUNIT_EXPECT_EQ(test, board_erase(b, 0, b->size), -EROFS);
	EXPECT_ARRAY(b, board_main_block(b, 1), data, 16);
}

static void query_restores_the_locks(struct kunit *test)
{
	struct board *b = reset_board(test);

	KUNIT_EXPECT_EQ(test, mtd_is_locked(b->mtd, b->base, b->block), 0);
	KUNIT_EXPECT_EQ(test, mtd_is_locked(b->mtd, board_main_block(b, 1), b->block), 1);
	KUNIT_EXPECT_STREQ(test, raw_letters(b), ".L.");

	stnor_sim_reset(b->sim);
	board_debugfs(b, "protection");
	KUNIT_EXPECT_STREQ(test, raw_letters(b), ".L.");
	KUNIT_EXPECT_EQ(test, board_driver_count(b, "errors"), 0);
}

static void change_restores_the_other_locks(struct kunit *test)
{
	struct board *b = reset_board(test);

	KUNIT_EXPECT_EQ(test, mtd_lock(b->mtd, board_main_block(b, 2), b->block), 0);
	KUNIT_EXPECT_STREQ(test, raw_letters(b), ".LL");
	KUNIT_EXPECT_EQ(test, board_driver_count(b, "lock_retries"), 1);
	KUNIT_EXPECT_EQ(test, board_driver_count(b, "retried_lost"), 1);
	KUNIT_EXPECT_EQ(test, board_driver_count(b, "errors"), 0);
}

static bool reset_before_a_lock_command(struct tap *tap, u32 value)
{
	if ((u8)value == LOCK_SETUP && !tap->events++)
		stnor_sim_reset(tap->b->sim);

	return true;
}

/* All blocks but one are then locked, as if by the firmware. */
static void unlock_does_not_hide_a_reset(struct kunit *test)
{
	struct board *b = board_get(test);
	struct tap *tap = tap_insert(b);

	KUNIT_ASSERT_EQ(test, board_probe(b), 0);
	KUNIT_ASSERT_EQ(test, mtd_lock(b->mtd, b->base, 2 * b->block), 0);
	tap->hears = reset_before_a_lock_command;
	KUNIT_EXPECT_EQ(test, mtd_unlock(b->mtd, b->base, b->block), 0);
	KUNIT_EXPECT_STREQ(test, raw_letters(b), ".L.");
	EXPECT_COUNT(b, RESETS, 1);
}

static void sleep_keeps_the_locks(struct kunit *test)
{
	struct board *b = reset_board(test);

	KUNIT_ASSERT_EQ(test, mtd_suspend(b->mtd), 0);
	mtd_resume(b->mtd);
	KUNIT_EXPECT_STREQ(test, raw_letters(b), ".L.");
}

static void firmwares_lock_is_not_taken_for_a_reset(struct kunit *test)
{
	struct board *b = board_get(test);

	raw_lock(b, board_main_block(b, 1));
	KUNIT_EXPECT_EQ(test, mtd_lock(b->mtd, board_main_block(b, 2), b->block), 0);
	EXPECT_LOCKS(b, b->base, ".LL");
}

static void lock_down_comes_back(struct kunit *test)
{
	struct board *b = board_get(test);

	stnor_sim_set_pin(b->sim, SIM_PIN_WP, !board_is(b, INSTANT_LOCKS));
	KUNIT_ASSERT_EQ(test, board_store_range(b, "lock_down", "set", b->base, b->block), 0);
	stnor_sim_reset(b->sim);
	KUNIT_EXPECT_EQ(test, mtd_unlock(b->mtd, b->base, b->block), -EROFS);
	KUNIT_EXPECT_EQ(test, raw_lock_status(b, b->base), 3);
}

/* The pin locks a locked-down block again, and lets it go. */
static void wp_is_not_taken_for_a_reset(struct kunit *test)
{
	struct board *b = board_get(test);

	KUNIT_ASSERT_EQ(test, board_store_range(b, "lock_down", "set", b->base, b->block), 0);
	KUNIT_ASSERT_EQ(test, mtd_unlock(b->mtd, b->base, b->block), 0);
	stnor_sim_set_pin(b->sim, SIM_PIN_WP, 0);
	EXPECT_LOCKS(b, b->base, "L.");
	stnor_sim_set_pin(b->sim, SIM_PIN_WP, 1);
	board_program(b, b->base, 16);
	EXPECT_LOCKS(b, b->base, "..");
}

static void read_lock_comes_back(struct kunit *test)
{
	struct board *b = board_get(test);
	u8 byte;

	KUNIT_ASSERT_EQ(test, board_store_range(b, "read_lock", "set", b->base, b->block), 0);
	stnor_sim_reset(b->sim);
	KUNIT_EXPECT_EQ(test, board_read(b, b->base, &byte, 1), -EACCES);
	KUNIT_EXPECT_EQ(test, raw_lock_status(b, b->base), 4);
}

static void freeze_comes_back(struct kunit *test)
{
	struct board *b = board_get(test);

	KUNIT_ASSERT_EQ(test, board_store(b, "freeze", "1"), 0);
	stnor_sim_reset(b->sim);
	KUNIT_EXPECT_EQ(test, board_store_range(b, "nonvolatile_lock", "set", 0, b->block), -EROFS);
	KUNIT_EXPECT_TRUE(test, raw_is_frozen(b));
}

static bool count_queries(struct tap *tap, u32 value)
{
	tap->events += (u8)value == READ_SIGNATURE && !job_ended(tap->data) &&
		       ((struct job *)tap->data)->task != current;

	return true;
}

static void record_answers_in_an_erase_suspend(struct kunit *test)
{
	struct board *b = board_get_timed(test, SIM_TIMING_TYPICAL);
	struct tap *tap = tap_insert(b);
	u32 locked = board_main_block(b, 1);

	KUNIT_ASSERT_EQ(test, board_probe(b), 0);
	KUNIT_ASSERT_EQ(test, mtd_lock(b->mtd, locked, b->block), 0);
	tap->data = job_start_erase(b, b->base, b->block);
	tap->hears = count_queries;

	KUNIT_EXPECT_EQ(test, mtd_is_locked(b->mtd, locked, b->block), 1);
	KUNIT_EXPECT_EQ(test, mtd_is_locked(b->mtd, locked + b->block, b->block), 0);
	KUNIT_EXPECT_EQ(test, board_write(b, locked, "x", 1), -EROFS);
	KUNIT_EXPECT_GT(test, board_count(b, SIM_COUNT_ERASE_SUSPENDS), 0);
	KUNIT_EXPECT_EQ(test, job_wait(tap->data), 0);
	tap->hears = NULL;
	KUNIT_EXPECT_EQ(test, tap->events, 0);
}

/* Three blocks have non-volatile locks. An unlock of the second then fails to set any again. */
static struct board *exposed_board(struct kunit *test)
{
	struct board *b = trial_board(test, SIM_WIRE_VID, SIM_TIMING_INSTANT);

	KUNIT_ASSERT_EQ(test, mtd_lock(b->mtd, b->base, 3 * b->block), 0);

	/* An M29W320D protects every block before it clears them. */
	stnor_sim_inject(b->sim, SIM_FAULT_SILENT_PROGRAM,
			 board_is(b, M29W320D) ? board_blocks(b) : 0, SIM_ALWAYS);
	KUNIT_ASSERT_EQ(test, mtd_unlock(b->mtd, board_main_block(b, 1), b->block), -EIO);
	stnor_sim_clear_faults(b->sim);
	KUNIT_ASSERT_EQ(test, raw_lock_status(b, b->base), 0);

	return b;
}

static void failed_unlock_exposes_no_other_block(struct kunit *test)
{
	struct board *b = exposed_board(test);

	KUNIT_EXPECT_EQ(test, board_write(b, b->base, "x", 1), -EROFS);
	KUNIT_EXPECT_EQ(test, raw_lock_status(b, b->base), 1);
}

static void reboot_restores_what_an_unlock_cleared(struct kunit *test)
{
	struct board *b = exposed_board(test);

	board_power_cycle(b);
	EXPECT_LOCKS(b, b->base, "L");
	EXPECT_LOCKS(b, board_main_block(b, 2), "L.");
}

static void unlock_that_fails_once_is_repeated(struct kunit *test)
{
	static const enum sim_fault faults[] = { SIM_FAULT_ERASE, SIM_FAULT_PROGRAM };
	struct board *b = trial_board(test, SIM_WIRE_VID, SIM_TIMING_INSTANT);
	struct trial *t = trial_new(b, &op_unlock);
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(faults); i++) {
		trial_prepare(t);
		stnor_sim_inject(b->sim, faults[i], 0, 1);
		trial_expect_success(t);
	}
	EXPECT_COUNT(b, FAULTS, ARRAY_SIZE(faults));
}

static bool has_volatile_locks(const struct board_param *p)
{
	return param_is(p, INSTANT_LOCKS | M29W128G | M50LPW116) && param_can_lock(p) &&
	       p->config.properties != nonvolatile_locks;
}

MIXED_SET(volatile_locks, p->fast && p->plain && has_volatile_locks(p),
	  param_is_sampled(p) && has_volatile_locks(p));
BOARD_SET(with_lock_down, fast_families_wanted(p) && param_is(p, M58LR128G | M50LPW116));
BOARD_SET(m58lr128g, fast_families_wanted(p) && param_is(p, M58LR128G));
BOARD_SET(m50lpw116, fast_families_wanted(p) && param_is(p, M50LPW116));
BOARD_SET(m29w128g, fast_families_wanted(p) && param_is(p, M29W128G));
MIXED_SET(suspending, false, param_is_sampled(p) && param_can_lock(p) && param_suspends(p) &&
	  param_is(p, SISTERS) && !param_is(p, WITH_BANKS) && !p->config.stacked);
BOARD_SET(nonvolatile, p->fast && p->plain &&
	  (param_is(p, M30LW128D | M29W320D) || !strcmp(p->part->name, "m29w128gh")));

static struct kunit_case reset_cases[] = {
	BOARD_CASE(locked_block_is_still_refused, volatile_locks),
	BOARD_CASE(chip_erase_spares_the_locked_block, m29w128g),
	BOARD_CASE(query_restores_the_locks, volatile_locks),
	BOARD_CASE(change_restores_the_other_locks, volatile_locks),
	BOARD_CASE(unlock_does_not_hide_a_reset, m58lr128g),
	BOARD_CASE(sleep_keeps_the_locks, volatile_locks),
	BOARD_CASE(firmwares_lock_is_not_taken_for_a_reset, volatile_locks),
	BOARD_CASE(lock_down_comes_back, with_lock_down),
	BOARD_CASE(wp_is_not_taken_for_a_reset, m58lr128g),
	BOARD_CASE(read_lock_comes_back, m50lpw116),
	BOARD_CASE(freeze_comes_back, m29w128g),
	BOARD_CASE(record_answers_in_an_erase_suspend, suspending),
	BOARD_CASE(failed_unlock_exposes_no_other_block, nonvolatile),
	BOARD_CASE(reboot_restores_what_an_unlock_cleared, nonvolatile),
	BOARD_CASE(unlock_that_fails_once_is_repeated, nonvolatile),
	{ }
};

static struct kunit_suite reset_suite = {
	.name = "stnor-locks-after-reset",
	.test_cases = reset_cases,
};

kunit_test_suite(reset_suite);
