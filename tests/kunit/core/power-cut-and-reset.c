// SPDX-License-Identifier: GPL-2.0
/*
 * Tests a power cut or a reset of the chip alone, at each bus cycle of an operation in turn.
 * The call may fail. If it succeeds, the chip must hold what was asked for, and in either
 * case nothing outside the request may change.
 */
#include "../helpers/operations.h"
#include "../helpers/sweep.h"

/*
 * After its last look at a volatile lock, a request reads little more than the chip's IDs. These
 * are the most cycles that follow that look, on an M29W128G.
 */
#define CLOSING_CYCLES	64

/* The last cycles of an OTP write, which include its program command. */
#define BLIND_CYCLES	160

/* Of the two M29W128G variants, each has one kind of lock behind MEMLOCK. */
MIXED_SET(with_locks, p->fast && (p->typical || (p->plain && param_is(p, M29W128G))),
	  param_is_sampled(p) && param_can_lock(p));
BOARD_SET(with_lock_down, fast_families_wanted(p) && param_is(p, M58LR128G | M50LPW116));
BOARD_SET(with_read_lock, fast_families_wanted(p) && param_is(p, M50LPW116));
BOARD_SET(with_freeze, fast_families_wanted(p) && param_is(p, M29W128G));
MIXED_SET(with_otp, fast_families_wanted(p) && param_is(p, OTP_PARTS),
	  param_is_sampled(p) && param_is(p, OTP_PARTS));

/* Two small blocks are erased before the later cut. */
MIXED_SET(with_big_blocks,
	  fast_families_wanted(p), param_is_sampled(p) && p->part->block >= SZ_64K);

/**
 * struct span - the bus cycles of a request that meets no fault
 * @cycles: how many there are
 * @survey: how many of them a lock change spends at its start, reading all the locks
 */
struct span {
	u32 cycles;
	u32 survey;
};

static u32 cycles_taken(struct trial *t)
{
	stnor_sim_clear_counts(t->b->sim);
	KUNIT_ASSERT_EQ(t->b->test, trial_run(t), 0);

	return sweep_cycles(t->b);
}

/* A lock change that is repeated has nothing to change, and just reads the locks twice. */
static struct span measure(struct trial *t)
{
	struct span span = { .cycles = cycles_taken(t) };

	if (t->op->locks && t->op != &op_freeze)
		span.survey = cycles_taken(t) / 2;

	return span;
}

/*
 * The driver cannot tell a fault in the closing cycles from one after the request, and restores
 * the locks at its next look. At any other cycle it must restore them at once.
 */
static void judge_locks(struct trial *t, u32 cycle, struct span span, int ret)
{
	bool cleared = ret && !t->op->lock_file && trial_locks_persist(t->b) && t->op == &op_unlock;
	struct kunit *test = t->b->test;
	u8 byte;

	/* Any request makes the driver recover a die that it has lost. */
	KUNIT_EXPECT_EQ(test, board_read(t->b, 0, &byte, 1), 0);
	if (!ret && (cycle + CLOSING_CYCLES >= span.cycles || t->op == &op_freeze))
		board_debugfs(t->b, "protection");

	trial_judge(t, ret);
	if (ret)
		KUNIT_EXPECT_EQ(test, trial_wrong_lock(t, cleared), -1);

	/* The same call again puts the other blocks of the die right. */
	if (cleared && trial_wrong_lock(t, false) >= 0)
		trial_expect_success(t);
}

/*
 * A lock change reads every block's locks, which is slow on an emulated CPU. There a quick
 * run tries only its first cycles, and every fourth cycle of the command itself.
 */
static u32 next_cycle(struct trial *t, u32 cycle, struct span span)
{
	if (!t->op->locks || IS_ENABLED(CONFIG_UML) || board_scale > 1)
		return sweep_next(t->b, cycle, span.cycles, span.survey);
	if (cycle < 2)
		return cycle + 1;
	if (cycle < span.survey)
		return span.survey;

	return cycle < span.survey + 24 ? cycle + 4 : span.cycles;
}

static struct trial *fresh_trial(struct kunit *test, const struct operation *op,
				 unsigned int timing)
{
	return trial_new(trial_board(test, op->locks && !param_is_cfi_flash(test->param_value) ?
					   SIM_WIRE_VID : 0, timing), op);
}

static void sweep(struct kunit *test, const struct operation *op, enum sim_fault fault,
		  unsigned int timing)
{
	struct trial *t = fresh_trial(test, op, timing);
	unsigned int swept = 0, struck = 0;
	struct span span = measure(t);
	u32 cycle;
	int ret;

	for (cycle = 0; cycle < span.cycles; cycle = next_cycle(t, cycle, span)) {
		if (op->once && op->done(t)) {
			board_put(t->b);
			t = fresh_trial(test, op, timing);
		}

		trial_prepare(t);
		stnor_sim_clear_counts(t->b->sim);
		sweep_arm(t->b, fault, cycle);
		ret = trial_run(t);
		struck += board_count(t->b, SIM_COUNT_FAULTS);
		sweep_disarm(t->b, fault);
		if (fault == SIM_FAULT_RESET)
			KUNIT_EXPECT_EQ(test, ret, 0);
		if (op->locks)
			judge_locks(t, cycle, span, ret);
		else
			trial_judge(t, ret);
		if (test->status == KUNIT_FAILURE)
			KUNIT_FAIL_AND_ABORT(test, "%d at cycle %u of %u", ret, cycle, span.cycles);
		swept++;
	}

	kunit_info(test, "count: swept-%s-cycles %u\n", op->locks ? "lock" : "request", swept);
	KUNIT_EXPECT_GT(test, struck, 0);
	trial_expect_usable(t->b);
}

#define SWEEP_CASE(name, op, fault, timing)					\
static void name(struct kunit *test)						\
{										\
	sweep(test, op, SIM_FAULT_##fault, SIM_TIMING_##timing);		\
}

SWEEP_CASE(cut_in_write, &op_write_short, POWER_CUT, INSTANT)
SWEEP_CASE(reset_in_write, &op_write_short, RESET, INSTANT)
SWEEP_CASE(reset_in_timed_write, &op_write_short, RESET, TYPICAL)
SWEEP_CASE(cut_in_long_write, &op_write_long, POWER_CUT, INSTANT)
SWEEP_CASE(reset_in_long_write, &op_write_long, RESET, INSTANT)
SWEEP_CASE(cut_in_write_of_zeros, &op_write_zeros, POWER_CUT, INSTANT)
SWEEP_CASE(reset_in_write_of_zeros, &op_write_zeros, RESET, INSTANT)
SWEEP_CASE(cut_in_erase, &op_erase, POWER_CUT, INSTANT)
SWEEP_CASE(reset_in_erase, &op_erase, RESET, INSTANT)
SWEEP_CASE(cut_in_lock, &op_lock, POWER_CUT, INSTANT)
SWEEP_CASE(reset_in_lock, &op_lock, RESET, INSTANT)
SWEEP_CASE(cut_in_unlock, &op_unlock, POWER_CUT, INSTANT)
SWEEP_CASE(reset_in_unlock, &op_unlock, RESET, INSTANT)
SWEEP_CASE(cut_in_lock_down, &op_lock_down, POWER_CUT, INSTANT)
SWEEP_CASE(reset_in_lock_down, &op_lock_down, RESET, INSTANT)
SWEEP_CASE(cut_in_read_lock, &op_read_lock, POWER_CUT, INSTANT)
SWEEP_CASE(reset_in_read_lock, &op_read_lock, RESET, INSTANT)
SWEEP_CASE(cut_in_read_unlock, &op_read_unlock, POWER_CUT, INSTANT)
SWEEP_CASE(reset_in_read_unlock, &op_read_unlock, RESET, INSTANT)
SWEEP_CASE(cut_in_freeze, &op_freeze, POWER_CUT, INSTANT)
SWEEP_CASE(reset_in_freeze, &op_freeze, RESET, INSTANT)
SWEEP_CASE(cut_in_otp_write, &op_otp_write, POWER_CUT, INSTANT)
SWEEP_CASE(reset_in_otp_write, &op_otp_write, RESET, INSTANT)
SWEEP_CASE(cut_in_otp_lock, &op_otp_lock, POWER_CUT, INSTANT)
SWEEP_CASE(reset_in_otp_lock, &op_otp_lock, RESET, INSTANT)

/* Nothing shows that a reset has ended the mode, so the data can go astray. That must be said. */
static void reset_in_otp_write_beside_a_blank_block(struct kunit *test)
{
	unsigned int astray = 0;
	u32 cycle, cycles = 0;
	size_t retlen;
	int ret;

	need_native_speed(test);
	for (cycle = 0; cycle < BLIND_CYCLES; cycle++) {
		struct board *b = board_get(test);

		sweep_arm(b, SIM_FAULT_RESET, cycles - cycle);
		if (!cycle)
			stnor_sim_clear_faults(b->sim);
		ret = mtd_write_user_prot_reg(b->mtd, 0, 1, &retlen, "\x26");
		sweep_disarm(b, SIM_FAULT_RESET);
		cycles = cycles ?: sweep_cycles(b);

		KUNIT_EXPECT_EQ(test, ret, board_diff_blank(b, 0, SZ_256) < 0 ? 0 : -EIO);
		astray += !!ret;
		board_put(b);
	}
	KUNIT_EXPECT_GT(test, astray, 0);
	KUNIT_EXPECT_LE(test, astray, 3);
}

/* While the driver sleeps, with the cells half way. */
static void cut_while_erasing(struct kunit *test)
{
	struct board *b = trial_board(test, 0, SIM_TIMING_TYPICAL);
	struct trial *t = trial_new(b, &op_erase);
	unsigned int ms;
	int ret;

	for (ms = 100; ms < 500; ms += 350) {
		trial_prepare(t);
		stnor_sim_cut_power_in(b->sim, (u64)ms * NSEC_PER_MSEC);
		ret = trial_run(t);
		stnor_sim_set_power(b->sim, true);
		KUNIT_EXPECT_LT(test, ret, 0);
		trial_judge(t, ret);
	}
	trial_expect_usable(b);
}

static void reset_in_read(struct kunit *test)
{
	struct board *b = board_get(test);
	u32 cycle, len = 8 * b->width;
	u8 *data = board_preload(b, b->base + 1, len);

	for (cycle = 0; cycle < 8; cycle++) {
		stnor_sim_inject(b->sim, SIM_FAULT_RESET, cycle, 1);
		EXPECT_READ(b, b->base + 1, data, len);
	}
	EXPECT_COUNT(b, RESETS, 8);
}

static struct kunit_case cut_cases[] = {
	BOARD_CASE(cut_in_write, fast_families_and_cfi),
	BOARD_CASE(reset_in_write, fast_families_and_cfi),
	BOARD_CASE(reset_in_timed_write, fast_families_and_cfi),
	BOARD_CASE(cut_in_long_write, fast_families_and_cfi),
	BOARD_CASE(reset_in_long_write, fast_families_and_cfi),
	BOARD_CASE(cut_in_write_of_zeros, fast_families_and_cfi),
	BOARD_CASE(reset_in_write_of_zeros, fast_families_and_cfi),
	BOARD_CASE(cut_in_erase, fast_families_and_cfi),
	BOARD_CASE(reset_in_erase, fast_families_and_cfi),
	BOARD_CASE(cut_in_lock, with_locks),
	BOARD_CASE(reset_in_lock, with_locks),
	BOARD_CASE(cut_in_unlock, with_locks),
	BOARD_CASE(reset_in_unlock, with_locks),
	BOARD_CASE(cut_in_lock_down, with_lock_down),
	BOARD_CASE(reset_in_lock_down, with_lock_down),
	BOARD_CASE(cut_in_read_lock, with_read_lock),
	BOARD_CASE(reset_in_read_lock, with_read_lock),
	BOARD_CASE(cut_in_read_unlock, with_read_lock),
	BOARD_CASE(reset_in_read_unlock, with_read_lock),
	BOARD_CASE(cut_in_freeze, with_freeze),
	BOARD_CASE(reset_in_freeze, with_freeze),
	BOARD_CASE(cut_in_otp_write, with_otp),
	BOARD_CASE(reset_in_otp_write, with_otp),
	BOARD_CASE(reset_in_otp_write_beside_a_blank_block, with_freeze),
	BOARD_CASE(cut_in_otp_lock, with_otp),
	BOARD_CASE(reset_in_otp_lock, with_otp),
	BOARD_CASE(cut_while_erasing, with_big_blocks),
	BOARD_CASE(reset_in_read, fast_families_and_cfi),
	{ }
};

static struct kunit_suite cut_suite = {
	.name = "stnor-power-cut-and-reset",
	.test_cases = cut_cases,
};

kunit_test_suite(cut_suite);
