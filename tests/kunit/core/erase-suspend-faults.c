// SPDX-License-Identifier: GPL-2.0
/*
 * Tests the faults that real chips are known to show around an erase suspend.
 */
#include <linux/delay.h>

#include "../helpers/operations.h"

#define READ_SIZE	64

/* An erase then takes 50 to 120 ms, which leaves room for all that is done in it. */
#define TIMING		10

MIXED_SET(suspending, p->fast && (p->typical || (p->config.interleave == 2 && !p->config.x8)),
	  param_is_sampled(p) && param_suspends(p));
MIXED_SET(suspending_families, fast_families_wanted(p), suspending_wanted(p));
MIXED_SET(suspending_lockable, fast_families_wanted(p) && param_can_lock(p),
	  suspending_wanted(p) && param_can_lock(p));

/**
 * struct erasing - a board with an erase under way
 * @b: the board
 * @job: the erase
 * @write: a write to another block of the same bank, not yet made
 * @data: what a third block there holds
 */
struct erasing {
	struct board *b;
	struct job *job;
	struct trial *write;
	u8 *data;
};

static struct erasing erasing_board(struct kunit *test, unsigned int options, unsigned int timing)
{
	struct erasing e = { .b = board_new(test) };

	e.b->config.options = options;
	e.b->config.timing = timing;
	board_bind(e.b);
	e.write = trial_new(e.b, &op_write_long);
	e.data = board_preload(e.b, trial_block(e.b, 3), READ_SIZE);

	return e;
}

static void start_erase(struct erasing *e)
{
	struct board *b = e->b;
	u32 offset = trial_block(b, 4);

	board_preload(b, offset + READ_SIZE, READ_SIZE);
	stnor_sim_clear_counts(b->sim);
	e->job = job_start_erase(b, offset, board_block_size(b, offset));
}

static void read_beside(struct erasing *e)
{
	EXPECT_READ(e->b, trial_block(e->b, 3), e->data, READ_SIZE);
}

static void expect_erases(struct erasing *e, unsigned int erases)
{
	KUNIT_EXPECT_EQ(e->b->test, job_wait(e->job), 0);
	EXPECT_BLANK(e->b, e->job->offset, e->job->len);
	EXPECT_COUNT(e->b, BLOCK_ERASES, erases * e->b->chips);
}

static void expect_erased(struct erasing *e)
{
	expect_erases(e, 1);
}

static void erase_spoilt_by_short_slices(struct kunit *test)
{
	struct erasing e = erasing_board(test, SIM_OPT_FRAGILE_ERASE, 1);

	start_erase(&e);
	while (!job_ended(e.job) && test->status != KUNIT_FAILURE) {
		read_beside(&e);
		usleep_range(10, 20);
	}
	expect_erased(&e);
	KUNIT_EXPECT_GT(test, board_count(e.b, SIM_COUNT_ERASE_SUSPENDS), 2);
	EXPECT_COUNT(e.b, SHORT_SLICES, 0);
}

static void resume_heard_only_in_read_mode(struct kunit *test)
{
	struct erasing e = erasing_board(test, SIM_OPT_RESUME_IN_READ_MODE, TIMING);
	struct board *b = e.b;

	start_erase(&e);
	trial_expect_success(e.write);
	usleep_range(2000, 3000);
	KUNIT_EXPECT_EQ(test, mtd_is_locked(b->mtd, b->base, b->block), 0);
	usleep_range(2000, 3000);
	read_beside(&e);
	KUNIT_EXPECT_FALSE(test, job_ended(e.job));
	expect_erased(&e);
}

static void erase_ends_under_suspend(struct kunit *test)
{
	struct erasing e = erasing_board(test, 0, TIMING);
	struct stnor_sim *sim = e.b->sim;
	unsigned int round;

	for (round = 0; round < 4; round++) {
		bool fails = round & 1, drops_to_read_mode = round & 2;

		stnor_sim_set_options(sim, e.b->habits |
				      (drops_to_read_mode ? SIM_OPT_IDLE_SUSPEND_READS : 0));
		stnor_sim_inject(sim, SIM_FAULT_ERASE, 0, fails);
		/* With two chips, one ends and the other is suspended. */
		stnor_sim_inject(sim, SIM_FAULT_LATE_SUSPEND, 0, 1);
		start_erase(&e);
		read_beside(&e);
		expect_erases(&e, 1 + fails);
		EXPECT_COUNT(e.b, FAULTS, 1 + fails);
	}
}

static void write_fails_once(struct erasing *e, enum sim_fault fault)
{
	struct board *b = e->b;

	trial_prepare(e->write);
	start_erase(e);
	stnor_sim_inject(b->sim, fault, 0, b->chips);
	trial_expect_success(e->write);
	KUNIT_EXPECT_GE(b->test, board_count(b, SIM_COUNT_FAULTS), b->chips);
	KUNIT_EXPECT_GT(b->test, board_count(b, SIM_COUNT_ERASE_SUSPENDS), 0);
	read_beside(e);
}

/*
 * The erase is repeated if the chip needs recovery. An Intel-style chip always does, since it may
 * keep the error bits until the erase has ended.
 */
static void write_fails_in_a_suspend(struct kunit *test)
{
	struct erasing e = erasing_board(test, 0, TIMING);
	unsigned int erases = board_is(e.b, INTEL_STYLE) ? 2 : 1;

	write_fails_once(&e, SIM_FAULT_PROGRAM);
	expect_erases(&e, erases);
	write_fails_once(&e, SIM_FAULT_SILENT_PROGRAM);
	expect_erases(&e, 2);
	if (board_is(e.b, BUFFERED_PARTS)) {
		write_fails_once(&e, SIM_FAULT_BUFFER_ABORT);
		expect_erases(&e, erases);
	}
}

static void erase_fails_for_good_beside_a_write_that_fails(struct kunit *test)
{
	struct erasing e = erasing_board(test, 0, TIMING);

	stnor_sim_inject(e.b->sim, SIM_FAULT_ERASE, 0, SIM_ALWAYS);
	write_fails_once(&e, SIM_FAULT_PROGRAM);
	KUNIT_EXPECT_EQ(test, job_wait(e.job), -EIO);
}

static void write_is_refused_in_a_suspend(struct kunit *test)
{
	struct erasing e = erasing_board(test, 0, TIMING);
	struct board *b = e.b;
	u32 locked = board_main_block(b, 7);

	KUNIT_ASSERT_EQ(test, mtd_lock(b->mtd, locked, b->block), 0);
	start_erase(&e);
	KUNIT_EXPECT_EQ(test, board_write(b, locked, e.data, READ_SIZE), -EROFS);
	trial_expect_success(e.write);
	expect_erased(&e);
}

/* The chip then looks like one whose erase has ended. */
static void reset_in_a_suspend(struct kunit *test)
{
	struct erasing e = erasing_board(test, 0, TIMING);
	struct board *b = e.b;

	start_erase(&e);
	stnor_sim_expect_violations(b->sim, true);
	stnor_sim_inject(b->sim, SIM_FAULT_RESET, 8 + board_random(b, 32), 1);
	trial_expect_success(e.write);
	expect_erases(&e, 2);
	EXPECT_COUNT(b, RESETS, 1);
	stnor_sim_expect_violations(b->sim, false);
	stnor_sim_take_violations(b->sim);
	trial_expect_usable(b);
}

static struct kunit_case suspend_cases[] = {
	BOARD_CASE(erase_spoilt_by_short_slices, suspending),
	BOARD_CASE(resume_heard_only_in_read_mode, suspending),
	BOARD_CASE(erase_ends_under_suspend, suspending),
	BOARD_CASE(write_fails_in_a_suspend, suspending),
	BOARD_CASE(erase_fails_for_good_beside_a_write_that_fails, suspending_families),
	BOARD_CASE(write_is_refused_in_a_suspend, suspending_lockable),
	BOARD_CASE(reset_in_a_suspend, suspending_families),
	{ }
};

static struct kunit_suite suspend_suite = {
	.name = "stnor-erase-suspend-faults",
	.test_cases = suspend_cases,
};

kunit_test_suite(suspend_suite);
