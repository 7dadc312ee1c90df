// SPDX-License-Identifier: GPL-2.0
/*
 * Injects each fault into each operation. The call must return the right error in bounded
 * time, report correctly how far it got, and change nothing outside its range. The device must
 * work again once the fault is gone.
 */
#include <linux/delay.h>
#include <linux/ratelimit.h>

#include "../helpers/kernel-log.h"
#include "../helpers/operations.h"

/* The quick run has one board of each family. */
MIXED_SET(sampled_layouts, p->fast && (p->typical || board_scale > 1), param_is_sampled(p));
BOARD_SET(one_m29w320d, p->typical && p->fast && param_is(p, M29W320D));
MIXED_SET(with_buffer, sampled_layouts_wanted(p) && param_is(p, M30LW128D | M58LR128G | M29W128G),
	  param_is_sampled(p) && param_is(p, BUFFERED_PARTS));
MIXED_SET(with_vpp, sampled_layouts_wanted(p) && param_is(p, INTEL_STYLE),
	  param_is_sampled(p) && param_is(p, INTEL_STYLE));
BOARD_SET(with_irq, p->typical && p->fast && param_is(p, M30LW128D | AMD_STYLE));
MIXED_SET(interleaved, p->fast && p->config.interleave == 2 && !p->config.x8,
	  p->fast && p->config.interleave == 2);

/* The same request, with no more preparation than a user would give it. */
static void expect_retry_works(struct trial *t)
{
	stnor_sim_clear_faults(t->b->sim);
	if (t->op == &op_otp_lock && t->op->done(t))
		return;
	trial_expect_success(t);
}

/* Operations that give the fault no occasion must simply work. */
static void strike_all(struct board *b, enum sim_fault fault, int error)
{
	unsigned int struck = 0;
	struct trial *t = NULL;
	int ret;

	while ((t = trial_next(b, t))) {
		stnor_sim_clear_counts(b->sim);
		stnor_sim_inject(b->sim, fault, 0, SIM_ALWAYS);
		ret = trial_run(t);
		stnor_sim_clear_faults(b->sim);
		trial_judge(t, ret);

		/* The bit that a clear of all locks misses may be unused, or wanted again. */
		if (!ret && fault == SIM_FAULT_SILENT_ERASE && t->op == &op_unlock)
			continue;

		/* An erase may begin with a program, which need not be perfect. */
		if (t->op == &op_erase &&
		    (fault == SIM_FAULT_PROGRAM || fault == SIM_FAULT_SILENT_PROGRAM)) {
			KUNIT_EXPECT_EQ(b->test, ret, 0);
			continue;
		}

		KUNIT_EXPECT_EQ_MSG(b->test, ret, board_count(b, SIM_COUNT_FAULTS) ? error : 0,
				    "%s", t->op->name);
		struck += board_count(b, SIM_COUNT_FAULTS);
		if (ret)
			expect_retry_works(t);
	}
	KUNIT_EXPECT_GT(b->test, struck, 0);
}

#define FAULT_CASE(name, fault, error)						\
static void name(struct kunit *test)						\
{										\
	strike_all(trial_board(test, 0, SIM_TIMING_INSTANT), fault, error);	\
}

FAULT_CASE(program_fails, SIM_FAULT_PROGRAM, -EIO)
FAULT_CASE(erase_fails, SIM_FAULT_ERASE, -EIO)
FAULT_CASE(program_ends_with_a_cell_unchanged, SIM_FAULT_SILENT_PROGRAM, -EIO)
FAULT_CASE(erase_ends_with_a_cell_unchanged, SIM_FAULT_SILENT_ERASE, -EIO)
FAULT_CASE(buffer_load_aborts, SIM_FAULT_BUFFER_ABORT, 0)
FAULT_CASE(vpp_fails_midway, SIM_FAULT_VPP_LOSS, -EROFS)
FAULT_CASE(chip_stays_busy, SIM_FAULT_HANG, -ETIMEDOUT)

/* The M29W320D's locks have no controller to fail: the driver repeats its pulse. */
static void protection_pulses_fail(struct kunit *test)
{
	struct board *b = trial_board(test, SIM_WIRE_VID, SIM_TIMING_INSTANT);
	struct trial *t = trial_new(b, &op_lock);

	stnor_sim_inject(b->sim, SIM_FAULT_PROGRAM, 0, SIM_ALWAYS);
	KUNIT_EXPECT_EQ(test, trial_run(t), -EIO);
	trial_judge(t, -EIO);
	stnor_sim_inject(b->sim, SIM_FAULT_PROGRAM, 0, 3);
	trial_expect_success(t);

	/* Half way through protecting every block, which an unprotect begins with */
	t = trial_new(b, &op_unlock);
	stnor_sim_inject(b->sim, SIM_FAULT_PROGRAM, 30, SIM_ALWAYS);
	KUNIT_EXPECT_EQ(test, trial_run(t), -EIO);
	stnor_sim_clear_faults(b->sim);
	stnor_sim_inject(b->sim, SIM_FAULT_ERASE, 0, 1);
	trial_expect_success(t);
	KUNIT_EXPECT_EQ(test, stnor_sim_get_pin(b->sim, SIM_PIN_VID), 0);
}

static void program_fails_in_its_own_time(struct kunit *test)
{
	strike_all(trial_board(test, 0, 10), SIM_FAULT_PROGRAM, -EIO);
}

static void empty_socket(struct kunit *test, enum sim_socket socket)
{
	struct board *b = trial_board(test, 0, SIM_TIMING_INSTANT);
	struct trial *t = NULL;
	int ret;

	while ((t = trial_next(b, t))) {
		stnor_sim_set_socket(b->sim, socket);
		ret = trial_run(t);
		stnor_sim_clear_faults(b->sim);
		trial_judge(t, ret);
		KUNIT_EXPECT_TRUE_MSG(test, ret == -EIO || ret == -ETIMEDOUT, "%s gave %d",
				      t->op->name, ret);
		expect_retry_works(t);
	}
}

static void bus_reads_ones(struct kunit *test)
{
	empty_socket(test, SIM_SOCKET_ONES);
}

static void bus_reads_zeros(struct kunit *test)
{
	empty_socket(test, SIM_SOCKET_ZEROS);
}

/* There is nothing to program, and the bus reads back just what was asked for. */
static void ones_written_to_a_missing_chip(struct kunit *test)
{
	struct board *b = board_get(test);
	u32 offset = trial_block(b, 1);

	stnor_sim_fill(b->sim, offset, 0, 64);
	stnor_sim_set_socket(b->sim, SIM_SOCKET_ONES);
	KUNIT_EXPECT_LT(test, board_write(b, offset, board_buffer(b, 64, 0xff), 64), 0);
	stnor_sim_clear_faults(b->sim);
	trial_expect_usable(b);
}

/* The bad cell is near the end, so all that comes before it must be accounted for. */
static void stuck_bit(struct board *b, const struct operation *op, bool silent)
{
	struct trial *t = trial_new(b, op);
	u32 at = t->len - 1 - board_random(b, 4);
	u32 unit = op == &op_erase ? t->len / 2 : b->mtd->writebufsize;
	u8 level = op == &op_erase ? 0 : 0xff;
	int ret;

	KUNIT_ASSERT_EQ(b->test, stnor_sim_stick(b->sim, t->offset + at, BIT(3), level, silent), 0);
	ret = trial_run(t);
	KUNIT_EXPECT_EQ_MSG(b->test, ret, -EIO, "%s", op->name);
	trial_judge(t, ret);
	KUNIT_EXPECT_GT_MSG(b->test, t->reached + unit, at, "%s", op->name);
	expect_retry_works(t);
}

static void stuck_bits(struct kunit *test)
{
	struct board *b = board_get(test);
	int silent;

	for (silent = 0; silent < 2; silent++) {
		stuck_bit(b, &op_write_long, silent);
		stuck_bit(b, &op_erase, silent);
	}
}

static void one_chip_of_a_bank_fails(struct kunit *test)
{
	static const struct {
		const struct operation *op;
		enum sim_fault fault;
		int error;
	} rows[] = {
		{ &op_write_long, SIM_FAULT_PROGRAM, 0 },
		{ &op_write_long, SIM_FAULT_HANG, -ETIMEDOUT },
		{ &op_erase, SIM_FAULT_ERASE, 0 },
	};
	struct board *b = board_get_timed(test, 1);
	unsigned int i, chip;

	for (i = 0; i < ARRAY_SIZE(rows); i++) {
		for (chip = 0; chip < b->chips; chip += b->chips - 1) {
			struct trial *t = trial_new(b, rows[i].op);
			int ret;

			stnor_sim_clear_counts(b->sim);
			stnor_sim_inject(b->sim, rows[i].fault, chip, 1);
			ret = trial_run(t);
			KUNIT_EXPECT_EQ_MSG(test, ret, rows[i].error, "row %u, chip %u", i, chip);
			EXPECT_COUNT(b, FAULTS, 1);
			trial_judge(t, ret);
			expect_retry_works(t);
		}
	}
	KUNIT_EXPECT_EQ(test, board_driver_count(b, "retried_failures"), 4);
}

static void vpp_below_lockout(struct kunit *test)
{
	struct board *b = trial_board(test, 0, SIM_TIMING_INSTANT);
	struct trial *t = NULL;
	int ret;

	while ((t = trial_next(b, t))) {
		stnor_sim_set_pin(b->sim, SIM_PIN_VPP, 0);
		ret = trial_run(t);
		stnor_sim_set_pin(b->sim, SIM_PIN_VPP, 1);
		trial_judge(t, ret);
		KUNIT_EXPECT_EQ_MSG(test, ret, t->op->locks && !trial_locks_persist(b) ? 0 : -EROFS,
				    "%s", t->op->name);
		if (ret)
			expect_retry_works(t);
	}
}

static void interrupts_are_lost(struct kunit *test)
{
	struct board *b = trial_board(test, SIM_WIRE_IRQ, SIM_TIMING_TYPICAL);

	stnor_sim_inject(b->sim, SIM_FAULT_LOST_IRQ, 0, SIM_ALWAYS);
	trial_expect_usable(b);
	KUNIT_EXPECT_GT(test, board_count(b, SIM_COUNT_FAULTS), 0);
}

/* /dev/mtd passes on neither retlen nor fail_addr, so the log is all that a user has. */
static void failure_is_logged(struct kunit *test)
{
	struct board *b = board_get(test);
	struct trial *t = trial_new(b, &op_erase);
	char address[16];
	const char *text;
	u64 mark;

	msleep(2 * jiffies_to_msecs(DEFAULT_RATELIMIT_INTERVAL));
	mark = log_mark();
	stnor_sim_inject(b->sim, SIM_FAULT_ERASE, b->chips, SIM_ALWAYS);
	KUNIT_EXPECT_EQ(test, trial_run(t), -EIO);

	text = log_errors(b, mark);
	snprintf(address, sizeof(address), "%x", trial_block(b, 2));
	expect_one_line(b, text);
	EXPECT_MENTION(b, text, address);
	EXPECT_MENTION(b, text, "erase");
}

static struct kunit_case fault_cases[] = {
	BOARD_CASE(program_fails, sampled_layouts),
	BOARD_CASE(erase_fails, sampled_layouts),
	BOARD_CASE(program_ends_with_a_cell_unchanged, sampled_layouts),
	BOARD_CASE(erase_ends_with_a_cell_unchanged, sampled_layouts),
	BOARD_CASE(buffer_load_aborts, with_buffer),
	BOARD_CASE(vpp_fails_midway, with_vpp),
	BOARD_CASE(vpp_below_lockout, with_vpp),
	BOARD_CASE(chip_stays_busy, fast_families_and_cfi),
	BOARD_CASE(protection_pulses_fail, one_m29w320d),
	BOARD_CASE(program_fails_in_its_own_time, fast_families_and_cfi),
	BOARD_CASE(bus_reads_ones, sampled_layouts),
	BOARD_CASE(bus_reads_zeros, fast_families_and_cfi),
	BOARD_CASE(ones_written_to_a_missing_chip, fast_families_and_cfi),
	BOARD_CASE(stuck_bits, fast_families_and_cfi),
	BOARD_CASE(one_chip_of_a_bank_fails, interleaved),
	BOARD_CASE(interrupts_are_lost, with_irq),
	BOARD_CASE(failure_is_logged, fast_families_and_cfi),
	{ }
};

static struct kunit_suite fault_suite = {
	.name = "stnor-chip-faults",
	.test_cases = fault_cases,
};

kunit_test_suite(fault_suite);
