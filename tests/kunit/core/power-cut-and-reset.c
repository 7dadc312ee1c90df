// SPDX-License-Identifier: GPL-2.0
/*
 * A power cut or a reset that only the chip suffers, at each bus cycle of an
 * operation in turn. The call may fail, but must never claim what is not so.
 */
#include "../helpers/operations.h"

/* A long operation spends the cycles between these in loops, which are only sampled. */
#define FIRST_CYCLES	24
#define LAST_CYCLES	16
#define SAMPLES		(12 * min(board_scale, 5U))

MIXED_SET(swept_locks, fast_families_wanted(p) && param_is(p, M30LW128D | M29W128G),
	  param_is_sampled(p) && param_can_lock(p) && !param_is(p, INSTANT_LOCKS));
MIXED_SET(swept_otp, fast_families_wanted(p) && param_is(p, OTP_PARTS),
	  param_is_sampled(p) && param_is(p, OTP_PARTS));

/* Two small blocks are erased before the later cut. */
MIXED_SET(slow_erasers, fast_families_wanted(p), param_is_sampled(p) && p->part->block >= SZ_64K);

static u32 cycles_taken(struct trial *t)
{
	struct board *b = t->b;
	u32 cycles;
	int ret;

	stnor_sim_clear_counts(b->sim);
	ret = trial_run(t);
	cycles = board_count(b, SIM_COUNT_READS) + board_count(b, SIM_COUNT_WRITES);
	KUNIT_ASSERT_EQ(b->test, ret, 0);

	return cycles;
}

static u32 next_cycle(struct board *b, u32 cycle, u32 cycles)
{
	if (cycle < FIRST_CYCLES || cycles < 2 * (FIRST_CYCLES + LAST_CYCLES) ||
	    cycle + LAST_CYCLES >= cycles)
		return cycle + 1;

	return min(cycle + 1 + board_random(b, 2 * cycles / SAMPLES), cycles - LAST_CYCLES);
}

/* After a reset inside a command, its remaining cycles mean nothing to the chip. */
static int strike(struct trial *t, enum sim_fault fault, u32 cycle)
{
	struct stnor_sim *sim = t->b->sim;
	int ret;

	KUNIT_ASSERT_EQ(t->b->test, stnor_sim_violations(sim), 0);
	stnor_sim_expect_violations(sim, fault == SIM_FAULT_RESET);
	stnor_sim_inject(sim, fault, cycle, 1);
	ret = trial_run(t);
	stnor_sim_clear_faults(sim);
	stnor_sim_set_power(sim, true);
	stnor_sim_expect_violations(sim, false);
	if (fault == SIM_FAULT_RESET)
		stnor_sim_take_violations(sim);

	trial_judge(t, ret);

	return ret;
}

static void sweep(struct kunit *test, const struct operation *op, enum sim_fault fault,
		  unsigned int timing)
{
	struct board *b = trial_board(test, 0, timing);
	struct trial *t = trial_new(b, op);
	u32 cycle, cycles = cycles_taken(t);
	unsigned int failures = 0;

	for (cycle = 0; cycle < cycles; cycle = next_cycle(b, cycle, cycles)) {
		if (op->once && op->done(t)) {
			board_put(b);
			b = trial_board(test, 0, timing);
			t = trial_new(b, op);
		}

		trial_prepare(t);
		/*
		 * The extended block is programmed by the ordinary command at block
		 * 0's addresses, so a reset just before it redirects it to the array.
		 */
		if (op == &op_otp_write && fault == SIM_FAULT_RESET && board_is(b, EXTENDED_BLOCK))
			t->guards[0].len = 0;
		failures += strike(t, fault, cycle) != 0;
		if (test->status == KUNIT_FAILURE)
			KUNIT_FAIL_AND_ABORT(test, "at cycle %u of %u", cycle, cycles);
	}

	KUNIT_EXPECT_GT(test, failures, 0);
	trial_expect_usable(b);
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
SWEEP_CASE(cut_in_otp_write, &op_otp_write, POWER_CUT, INSTANT)
SWEEP_CASE(reset_in_otp_write, &op_otp_write, RESET, INSTANT)
SWEEP_CASE(cut_in_otp_lock, &op_otp_lock, POWER_CUT, INSTANT)
SWEEP_CASE(reset_in_otp_lock, &op_otp_lock, RESET, INSTANT)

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
	BOARD_CASE(cut_in_write, fast_kinds),
	BOARD_CASE(reset_in_write, fast_kinds),
	BOARD_CASE(reset_in_timed_write, fast_kinds),
	BOARD_CASE(cut_in_long_write, fast_kinds),
	BOARD_CASE(reset_in_long_write, fast_kinds),
	BOARD_CASE(cut_in_write_of_zeros, fast_kinds),
	BOARD_CASE(reset_in_write_of_zeros, fast_kinds),
	BOARD_CASE(cut_in_erase, fast_kinds),
	BOARD_CASE(reset_in_erase, fast_kinds),
	BOARD_CASE(cut_in_lock, swept_locks),
	BOARD_CASE(reset_in_lock, swept_locks),
	BOARD_CASE(cut_in_unlock, swept_locks),
	BOARD_CASE(reset_in_unlock, swept_locks),
	BOARD_CASE(cut_in_otp_write, swept_otp),
	BOARD_CASE(reset_in_otp_write, swept_otp),
	BOARD_CASE(cut_in_otp_lock, swept_otp),
	BOARD_CASE(reset_in_otp_lock, swept_otp),
	BOARD_CASE(cut_while_erasing, slow_erasers),
	BOARD_CASE(reset_in_read, fast_kinds),
	{ }
};

static struct kunit_suite cut_suite = {
	.name = "stnor-fault-cut",
	.test_cases = cut_cases,
};

kunit_test_suite(cut_suite);
