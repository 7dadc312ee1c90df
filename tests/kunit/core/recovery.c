// SPDX-License-Identifier: GPL-2.0
/*
 * Tests the recovery of a chip that has hung or lost power, with and without a reset line.
 */
#include <linux/delay.h>

#include "../helpers/operations.h"
#include "../helpers/volatile-settings.h"

/* Enough for work to overlap. A time-out takes as long whatever the timing. */
#define TIMING	10

MIXED_SET(one_of_each_style, fast_families_wanted(p) && param_is(p, M58LR128G | M29W128G),
	  param_is_sampled(p));
MIXED_SET(dual_die, p->fast && param_is(p, M30LW128D) && (p->typical || p->config.a23),
	  p->fast && p->config.stacked);
MIXED_SET(suspending, fast_families_wanted(p),
	  param_suspends(p) && (param_is_sampled(p) || (p->fast && p->config.interleave > 1)));
BOARD_SET(with_vpph, p->fast && p->typical && !param_is(p, M30LW128D));

/* With a reset line the command is repeated, and so @error is 0. */
static void hang(struct trial *t, int error)
{
	stnor_sim_inject(t->b->sim, SIM_FAULT_HANG, 0, 1);
	KUNIT_EXPECT_EQ_MSG(t->b->test, trial_run(t), error, "%s", t->op->name);
	KUNIT_EXPECT_GE(t->b->test, t->ms, t->op->maximum_ms(t->b));
	trial_judge(t, error);
}

/* The fault is never disarmed here: only the reset can end it. */
static void reset_frees_a_hung_chip(struct kunit *test)
{
	static const struct operation *const ops[] = { &op_write_long, &op_erase, &op_otp_write };
	struct board *b = settings_board(test, SIM_WIRE_RESET, TIMING);
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(ops); i++) {
		struct trial *t = trial_new(b, ops[i]);

		if (!t)
			continue;

		/* With no blank word to program first, the erase itself hangs. */
		if (t->op == &op_erase)
			stnor_sim_fill(b->sim, t->offset, 0, b->width);
		hang(t, t->op == &op_otp_write ? -ETIMEDOUT : 0);
		if (t->op != &op_otp_write)
			KUNIT_EXPECT_GE(test, t->ms, trial_patience_ms(t));
		EXPECT_COUNT(b, RESETS, i + 1);
		KUNIT_EXPECT_EQ(test, board_driver_count(b, "resets"), i + 1);
		KUNIT_EXPECT_EQ(test, board_driver_count(b, "timeouts"), i + 1);
		settings_expect_kept(b);
		trial_expect_success(t);
	}
}

/* A reset would drop the lock-downs of a boot loader. */
static void failure_needs_no_reset(struct kunit *test)
{
	struct board *b = board_get_wired(test, SIM_WIRE_RESET);

	stnor_sim_inject(b->sim, SIM_FAULT_PROGRAM, 0, SIM_ALWAYS);
	KUNIT_EXPECT_EQ(test, trial_run(trial_new(b, &op_write_long)), -EIO);
	stnor_sim_inject(b->sim, SIM_FAULT_SILENT_ERASE, 0, SIM_ALWAYS);
	KUNIT_EXPECT_EQ(test, trial_run(trial_new(b, &op_erase)), -EIO);
	stnor_sim_clear_faults(b->sim);
	trial_expect_usable(b);
	EXPECT_COUNT(b, RESETS, 0);
}

/* A busy chip answers every read with its status. */
static void hung_chip_fails_every_call(struct kunit *test)
{
	struct board *b = settings_board(test, 0, SIM_TIMING_INSTANT);
	struct trial *t = trial_new(b, &op_write_short);
	u8 *data = board_preload(b, trial_block(b, 3), 16);
	bool tells_locks = param_can_lock(b->param) || board_reports_locks(b);
	u8 found[16];
	size_t retlen;

	hang(t, -ETIMEDOUT);
	KUNIT_EXPECT_EQ(test, mtd_read(b->mtd, trial_block(b, 3), 16, &retlen, found), -ETIMEDOUT);
	KUNIT_EXPECT_EQ(test, retlen, 0);
	KUNIT_EXPECT_EQ(test, trial_run(t), -ETIMEDOUT);
	KUNIT_EXPECT_EQ(test, board_erase(b, b->base, b->block), -ETIMEDOUT);
	KUNIT_EXPECT_EQ(test, mtd_is_locked(b->mtd, b->base, b->block),
			tells_locks ? -ETIMEDOUT : -EOPNOTSUPP);
	KUNIT_EXPECT_EQ(test, mtd_read_fact_prot_reg(b->mtd, 0, 8, &retlen, found),
			board_is(b, CFI_PARTS & ~AMD_SISTER) ? -ETIMEDOUT : -EOPNOTSUPP);

	stnor_sim_clear_faults(b->sim);
	EXPECT_READ(b, trial_block(b, 3), data, 16);
	settings_expect_kept(b);
	trial_expect_success(t);
}

static void settings_return_with_the_power(struct kunit *test)
{
	struct board *b = settings_board(test, 0, SIM_TIMING_INSTANT);
	struct trial *t = trial_new(b, &op_write_long);
	u8 byte;

	stnor_sim_set_power(b->sim, false);
	KUNIT_EXPECT_LT(test, trial_run(t), 0);
	KUNIT_EXPECT_LT(test, board_read(b, b->base, &byte, 1), 0);
	stnor_sim_set_power(b->sim, true);

	trial_expect_success(t);
	settings_expect_kept(b);
}

/* The hung erase ignores Suspend, so the reader waits for the reset. */
static void reader_outlasts_a_hung_erase(struct kunit *test)
{
	struct board *b = settings_board(test, SIM_WIRE_RESET, TIMING);
	u32 offset = trial_block(b, 1);
	u8 *data = board_preload(b, trial_block(b, 3), 64);
	struct job *erase;

	board_preload(b, offset, 64);
	stnor_sim_inject(b->sim, SIM_FAULT_HANG, 0, 1);
	erase = job_start(b, job_erase, offset, NULL, board_block_size(b, offset));
	board_await(b, SIM_COUNT_FAULTS, 1);
	EXPECT_READ(b, trial_block(b, 3), data, 64);
	KUNIT_EXPECT_EQ(test, job_wait(erase), 0);
	EXPECT_BLANK(b, offset, 64);
	EXPECT_COUNT(b, RESETS, 1);
	settings_expect_kept(b);
}

static void write_hangs_in_an_erase_suspend(struct kunit *test)
{
	struct board *b = settings_board(test, SIM_WIRE_RESET, TIMING);
	struct trial *t = trial_new(b, &op_write_short);
	u32 offset = trial_block(b, 4), len = board_block_size(b, offset);
	struct job *erase;

	board_preload(b, offset, 64);
	erase = job_start_erase(b, offset, len);
	hang(t, 0);

	/* The reset has cut the erase short, so it is done again. */
	KUNIT_EXPECT_EQ(test, job_wait(erase), 0);
	EXPECT_BLANK(b, offset, len);
	EXPECT_COUNT(b, BLOCK_ERASES, 2 * b->chips);
	EXPECT_COUNT(b, RESETS, 1);
	settings_expect_kept(b);
	trial_expect_usable(b);
}

/* Both dies share the reset line. The other's work is intact. */
static void other_die_is_at_work(struct kunit *test, bool erasing)
{
	struct board *b = settings_board(test, SIM_WIRE_RESET,
					 erasing ? TIMING : SIM_TIMING_TYPICAL);
	u32 offset = b->size / 2 + b->block, len = erasing ? b->block : SZ_8K * b->chips;
	u8 *data = erasing ? board_preload(b, offset, 64) : board_data(b, len);
	struct trial *t = trial_new(b, &op_write_short);
	struct job *other, *hung;

	stnor_sim_inject(b->sim, SIM_FAULT_HANG, 0, 1);
	hung = job_start(b, job_write, t->offset, t->data, t->len);
	board_await(b, SIM_COUNT_FAULTS, 1);
	other = job_start(b, erasing ? job_erase : job_write, offset, data, len);

	KUNIT_EXPECT_EQ(test, job_wait(hung), 0);
	EXPECT_ARRAY(b, t->offset, t->data, t->len);
	KUNIT_EXPECT_EQ(test, job_wait(other), 0);
	EXPECT_ARRAY(b, offset, erasing ? NULL : data, len);

	trial_expect_usable(b);
	EXPECT_COUNT(b, RESETS, 1);
	settings_expect_kept(b);
}

static void reset_while_other_die_erases(struct kunit *test)
{
	other_die_is_at_work(test, true);
}

static void reset_while_other_die_writes(struct kunit *test)
{
	other_die_is_at_work(test, false);
}

static void both_dies_hang(struct kunit *test)
{
	struct board *b = settings_board(test, SIM_WIRE_RESET, TIMING);
	u8 *data = board_data(b, 8);
	struct job *lower, *upper;

	stnor_sim_inject(b->sim, SIM_FAULT_HANG, 0, 2 * b->chips);
	lower = job_start(b, job_write, b->base, data, 8);
	upper = job_start(b, job_write, b->size / 2, data, 8);
	KUNIT_EXPECT_EQ(test, job_wait(lower), 0);
	KUNIT_EXPECT_EQ(test, job_wait(upper), 0);
	EXPECT_ARRAY(b, b->base, data, 8);
	EXPECT_ARRAY(b, b->size / 2, data, 8);
	trial_expect_usable(b);
	settings_expect_kept(b);
}

/* VPPH wears the part, and on the M29W parts it keeps the chip in unlock bypass. */
static void faults_at_vpph(struct kunit *test)
{
	static const enum sim_fault faults[] = {
		SIM_FAULT_PROGRAM, SIM_FAULT_SILENT_PROGRAM, SIM_FAULT_HANG
	};
	struct board *b = board_new(test);
	u8 *data = board_data(b, SZ_8K);
	unsigned int i;

	b->config.wires = SIM_WIRE_RESET | SIM_WIRE_VPPH;
	b->config.aa_mux = board_is(b, M50LPW116);
	if (board_is(b, M58LR128G))
		b->config.properties = factory_program;
	board_bind(b);

	for (i = 0; i < ARRAY_SIZE(faults); i++) {
		u32 offset = board_main_block(b, i);

		stnor_sim_inject(b->sim, faults[i], 2, 1);
		KUNIT_EXPECT_EQ_MSG(test, board_write(b, offset, data, SZ_8K), 0, "row %u", i);
		EXPECT_ARRAY(b, offset, data, SZ_8K);

		/* The batch that failed is repeated without VPPH, and the rest has it again. */
		EXPECT_COUNT(b, VPPH_RAISES, 2 * (i + 1));
		KUNIT_EXPECT_EQ(test, stnor_sim_get_pin(b->sim, SIM_PIN_VPPH), 0);
		KUNIT_EXPECT_TRUE(test, stnor_sim_in_read_mode(b->sim));
	}
	KUNIT_EXPECT_EQ(test, board_write(b, board_main_block(b, i), data, 64), 0);
}

static struct kunit_case recovery_cases[] = {
	BOARD_CASE(reset_frees_a_hung_chip, fast_families_and_cfi),
	BOARD_CASE(failure_needs_no_reset, fast_families_and_cfi),
	BOARD_CASE(hung_chip_fails_every_call, fast_families_and_cfi),
	BOARD_CASE(settings_return_with_the_power, fast_families_and_cfi),
	BOARD_CASE(reader_outlasts_a_hung_erase, one_of_each_style),
	BOARD_CASE(write_hangs_in_an_erase_suspend, suspending),
	BOARD_CASE(reset_while_other_die_erases, dual_die),
	BOARD_CASE(reset_while_other_die_writes, dual_die),
	BOARD_CASE(both_dies_hang, dual_die),
	BOARD_CASE(faults_at_vpph, with_vpph),
	{ }
};

static struct kunit_suite recovery_suite = {
	.name = "stnor-recovery",
	.test_cases = recovery_cases,
};

kunit_test_suite(recovery_suite);
