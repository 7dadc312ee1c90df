// SPDX-License-Identifier: GPL-2.0
/*
 * Tests each state and counter of a flash's health, and the table of blocks.
 */
#include "../../helpers/health.h"
#include "../../helpers/kernel-log.h"
#include "../../helpers/operations.h"

#define LEN	64

/* The log since @mark has one change of state: to @state, because of the block at @offset. */
static void expect_announcement(struct board *b, u64 mark, const char *state, u32 offset)
{
	const char *text = log_warnings(b, mark), *change = strstr(text, "the flash is ");
	char line[64];

	snprintf(line, sizeof(line), "the flash is %s: the block at 0x%08x ", state, offset);
	EXPECT_MENTION(b, text, line);
	KUNIT_EXPECT_NULL(b->test, change ? strstr(change + 1, "the flash is ") : NULL);
}

static void table_has_every_block(struct kunit *test)
{
	struct board *b = board_get(test);
	unsigned int i, blocks = board_blocks(b);
	char byte;

	health_expect_good(b, "at first");
	for (i = 0; i < blocks; i += i < 8 || i + 9 >= blocks ? 1 : min(29U, blocks - 9 - i)) {
		u32 offset = board_block_start(b, i);
		const struct health_row *row = health_row(b, offset);

		KUNIT_EXPECT_EQ(test, row->offset, offset);
		KUNIT_EXPECT_EQ(test, row->size, board_block_size(b, offset));
		KUNIT_EXPECT_STREQ(test, (const char *)row->state, "good");
		KUNIT_EXPECT_EQ(test, row->erases | row->erase_us, 0);
		KUNIT_EXPECT_EQ(test, row->retries | row->failures, 0);
		KUNIT_EXPECT_STREQ(test, (const char *)row->mtd, dev_name(&b->mtd->dev));
	}
	KUNIT_EXPECT_EQ(test, board_show_part(b, "health/blocks",
					      (blocks + 1) * health_line_size(b), &byte, 1), 0);
}

static void table_reads_the_same_in_any_pieces(struct kunit *test)
{
	static const size_t pieces[] = { 1, 7, 81, 82, 83, 500 };
	struct board *b = board_get(test);
	size_t i, done, len = 20 * health_line_size(b);
	char *whole = (char *)board_buffer(b, len, 0);
	ssize_t ret;

	KUNIT_ASSERT_EQ(test, board_show_part(b, "health/blocks", 0, whole, len), len);
	for (i = 0; i < ARRAY_SIZE(pieces); i++) {
		char *text = (char *)board_buffer(b, len + pieces[i], 0);

		for (done = 0; done < len; done += ret) {
			ret = board_show_part(b, "health/blocks", done, text + done, pieces[i]);
			KUNIT_ASSERT_GT(test, ret, 0);
			KUNIT_ASSERT_LE(test, ret, pieces[i]);
		}
		KUNIT_EXPECT_EQ(test, memcmp(text, whole, len), 0);
	}
}

static void erases_are_counted_and_timed(struct kunit *test)
{
	struct board *b = board_get_timed(test, SIM_TIMING_TYPICAL);
	u32 typical = health_number(b, "typical_erase_us");
	const struct health_row *row;

	KUNIT_EXPECT_EQ(test, board_erase(b, b->base, b->block), 0);
	KUNIT_EXPECT_EQ(test, board_erase(b, b->base, 2 * b->block), 0);
	EXPECT_HEALTH(b, "erases", 3);
	KUNIT_EXPECT_EQ(test, health_row(b, board_main_block(b, 1))->erases, 1);
	KUNIT_EXPECT_EQ(test, health_row(b, board_main_block(b, 2))->erases, 0);

	row = health_row(b, b->base);
	KUNIT_EXPECT_EQ(test, row->erases, 2);
	KUNIT_EXPECT_GE(test, row->erase_us, typical / 100 * 95);
	KUNIT_EXPECT_LE(test, row->erase_us, typical / 100 * 101);
	health_expect_good(b, "after typical erases");
}

static void erase_at(struct board *b, u32 offset, unsigned int percent)
{
	stnor_sim_set_timing(b->sim, percent);
	KUNIT_EXPECT_EQ(b->test, board_erase(b, offset, b->block), 0);
}

static void expect_slow_erase_is_wear(struct board *b)
{
	u32 typical = health_number(b, "typical_erase_us") / 100, second = board_main_block(b, 1);
	u64 mark = log_mark();

	erase_at(b, b->base, 390);
	health_expect_good(b, "at 3.9 times");
	KUNIT_EXPECT_GE(b->test, health_row(b, b->base)->erase_us, typical * 375);
	KUNIT_EXPECT_LE(b->test, health_row(b, b->base)->erase_us, typical * 391);

	erase_at(b, second, 425);
	erase_at(b, b->base, 425);
	erase_at(b, second, SIM_TIMING_INSTANT);
	health_expect(b, "worn", second);
	expect_announcement(b, mark, "worn", second);
	KUNIT_EXPECT_LE(b->test, health_row(b, second)->erase_us, typical);
	KUNIT_EXPECT_STREQ(b->test, (const char *)health_row(b, b->base)->state, "worn");
}

static void slow_erase_is_wear(struct kunit *test)
{
	expect_slow_erase_is_wear(board_get(test));
}

static void slow_erase_is_wear_with_an_interrupt(struct kunit *test)
{
	expect_slow_erase_is_wear(board_get_wired(test, SIM_WIRE_IRQ));
}

static void cured_program_is_wear(struct kunit *test)
{
	struct board *b = board_get(test);
	u32 second = board_main_block(b, 1);
	u64 mark = log_mark();

	/* The write starts in the block before. */
	stnor_sim_inject(b->sim, SIM_FAULT_PROGRAM, 1, 2);
	board_program(b, second - 1, LEN);
	health_expect(b, "worn", second);
	expect_announcement(b, mark, "worn", second);
	EXPECT_HEALTH(b, "program_retries", 2);
	EXPECT_HEALTH(b, "program_failures", 0);
	EXPECT_HEALTH(b, "erase_retries", 0);
	KUNIT_EXPECT_EQ(test, health_row(b, second)->retries, 2);
	KUNIT_EXPECT_EQ(test, health_row(b, b->base)->retries, 0);
}

static void expect_steady_failure_is_wear(struct kunit *test, unsigned int timing, u64 options)
{
	struct board *b = board_get_timed(test, timing);

	stnor_sim_set_options(b->sim, b->config.options | SIM_OPT_STEADY_FAILURE | options);
	stnor_sim_inject(b->sim, SIM_FAULT_PROGRAM, 0, 1);
	KUNIT_EXPECT_EQ(test, board_write(b, b->base, board_buffer(b, LEN, 0x85), LEN), 0);
	health_expect(b, "worn", b->base);
	stnor_sim_inject(b->sim, SIM_FAULT_PROGRAM, 0, SIM_ALWAYS);
	KUNIT_EXPECT_EQ(test, board_write(b, b->base + LEN, "\x85", 1), -EIO);
	health_expect(b, "failing", b->base);
}

static void failure_that_never_toggles_is_wear(struct kunit *test)
{
	expect_steady_failure_is_wear(test, SIM_TIMING_TYPICAL, SIM_OPT_DOUBLE_READ);
}

static void failure_before_the_first_poll_is_wear(struct kunit *test)
{
	expect_steady_failure_is_wear(test, 1, 0);
}

static void cured_erase_is_wear(struct kunit *test)
{
	struct board *b = board_get(test);
	u32 second = board_main_block(b, 1);

	stnor_sim_inject(b->sim, SIM_FAULT_ERASE, 1, 1);
	KUNIT_EXPECT_EQ(test, board_erase(b, b->base, 3 * b->block), 0);
	health_expect(b, "worn", second);
	EXPECT_HEALTH(b, "erases", 4);
	EXPECT_HEALTH(b, "erase_retries", 1);
	EXPECT_HEALTH(b, "erase_failures", 0);
	EXPECT_HEALTH(b, "program_retries", 0);
	KUNIT_EXPECT_EQ(test, health_row(b, second)->erases, 2);
	KUNIT_EXPECT_EQ(test, health_row(b, second)->retries, 1);
}

static void failure_in_a_suspend_is_wear(struct kunit *test)
{
	struct board *b = board_get_timed(test, SIM_TIMING_TYPICAL);
	struct job *erase = job_start_erase(b, b->base, b->block);

	stnor_sim_inject(b->sim, SIM_FAULT_PROGRAM, 0, 1);
	board_program(b, board_main_block(b, 1), LEN);
	KUNIT_EXPECT_EQ(test, job_wait(erase), 0);
	health_expect(b, "worn", board_main_block(b, 1));
	KUNIT_EXPECT_STREQ(test, (const char *)health_row(b, b->base)->state, "good");
}

static void expect_failed_write(struct kunit *test, bool silent)
{
	struct board *b = board_get(test);
	u64 mark = log_mark();

	KUNIT_ASSERT_EQ(test, stnor_sim_stick(b->sim, b->base + 9, 0x02, 0xff, silent), 0);
	KUNIT_EXPECT_EQ(test, board_write(b, b->base, board_buffer(b, LEN, 0x85), LEN), -EIO);
	health_expect(b, "failing", b->base);
	expect_announcement(b, mark, "failing", b->base);
	EXPECT_HEALTH(b, "program_failures", 1);
	EXPECT_HEALTH(b, "erase_failures", 0);
	KUNIT_EXPECT_EQ(test, health_row(b, b->base)->failures, 1);
}

static void failed_write_is_failing(struct kunit *test)
{
	expect_failed_write(test, false);
}

static void silently_failed_write_is_failing(struct kunit *test)
{
	expect_failed_write(test, true);
}

static void silently_failed_erase_is_failing(struct kunit *test)
{
	struct board *b = board_get(test);

	KUNIT_ASSERT_EQ(test, stnor_sim_stick(b->sim, b->base + 9, 0x02, 0, true), 0);
	KUNIT_EXPECT_EQ(test, board_erase(b, b->base, b->block), -EIO);
	health_expect(b, "failing", b->base);
	EXPECT_HEALTH(b, "erase_failures", 1);
	EXPECT_HEALTH(b, "program_failures", 0);
}

static void state_only_gets_worse_until_probe(struct kunit *test)
{
	struct board *b = board_get(test);
	u32 second = board_main_block(b, 1);
	u64 mark;

	stnor_sim_inject(b->sim, SIM_FAULT_ERASE, 0, 1);
	KUNIT_EXPECT_EQ(test, board_erase(b, b->base, b->block), 0);
	mark = log_mark();
	stnor_sim_inject(b->sim, SIM_FAULT_ERASE, 0, SIM_ALWAYS);
	KUNIT_EXPECT_EQ(test, board_erase(b, second, b->block), -EIO);
	stnor_sim_inject(b->sim, SIM_FAULT_ERASE, 0, 1);
	KUNIT_EXPECT_EQ(test, board_erase(b, second, b->block), 0);
	health_expect(b, "failing", second);
	expect_announcement(b, mark, "failing", second);
	EXPECT_HEALTH(b, "erase_failures", 1);
	KUNIT_EXPECT_STREQ(test, (const char *)health_row(b, b->base)->state, "worn");

	board_power_cycle(b);
	health_expect_good(b, "after probe");
	EXPECT_HEALTH(b, "erases", 0);
}

static void hang_is_failing(struct kunit *test)
{
	struct board *b = board_get(test);

	stnor_sim_inject(b->sim, SIM_FAULT_HANG, 0, 1);
	KUNIT_EXPECT_EQ(test, board_write(b, b->base, "x", 1), -ETIMEDOUT);
	stnor_sim_clear_faults(b->sim);
	health_expect(b, "failing", b->base);
	EXPECT_HEALTH(b, "timeouts", 1);
	EXPECT_HEALTH(b, "program_failures", 1);
	EXPECT_HEALTH(b, "resets", 0);
	trial_expect_usable(b);
}

static void hung_erase_that_a_reset_cures_is_wear(struct kunit *test)
{
	struct board *b = board_get_wired(test, SIM_WIRE_RESET);

	board_preload(b, b->base, LEN);
	stnor_sim_inject(b->sim, SIM_FAULT_HANG, 0, 1);
	KUNIT_EXPECT_EQ(test, board_erase(b, b->base, b->block), 0);
	health_expect(b, "worn", b->base);
	EXPECT_HEALTH(b, "timeouts", 1);
	EXPECT_HEALTH(b, "resets", 1);
	EXPECT_HEALTH(b, "erase_retries", 1);
}

static void chip_erase_counts_in_all_blocks(struct kunit *test)
{
	struct board *b = board_get(test);

	KUNIT_EXPECT_EQ(test, board_erase(b, 0, b->size), 0);
	EXPECT_COUNT(b, CHIP_ERASES, 1);
	EXPECT_HEALTH(b, "erases", board_blocks(b) + board_count(b, SIM_COUNT_BLOCK_ERASES));
	KUNIT_EXPECT_EQ(test, health_row(b, b->base)->erases, 1);
	health_expect_good(b, "after a chip erase");
}

static void failed_chip_erase_names_its_block(struct kunit *test)
{
	struct board *b = board_get(test);

	stnor_sim_inject(b->sim, SIM_FAULT_ERASE, board_block_index(b, b->base), 1);
	KUNIT_EXPECT_EQ(test, board_erase(b, 0, b->size), 0);
	health_expect(b, "worn", b->base);
	EXPECT_HEALTH(b, "erase_retries", 1);
}

/* The first block, which is usually the boot loader's, must not get the blame. */
static void failed_chip_erase_may_name_no_block(struct kunit *test)
{
	struct board *b = board_get(test);

	stnor_sim_inject(b->sim, SIM_FAULT_ERASE, board_blocks(b) - 1, 1);
	KUNIT_EXPECT_EQ(test, board_erase(b, 0, b->size), 0);
	KUNIT_EXPECT_STREQ(test, board_show(b, "health/state"), "worn\n");
	KUNIT_EXPECT_STREQ(test, board_show(b, "health/worst_block"), "");
}

static void reported_failure_outlasts_a_power_cut(struct kunit *test)
{
	struct board *b = board_get(test);

	stnor_sim_inject(b->sim, SIM_FAULT_PROGRAM, 0, 1);
	stnor_sim_inject(b->sim, SIM_FAULT_PROGRAM_CUT, 1, 1);
	KUNIT_EXPECT_EQ(test, board_write(b, b->base, "x", 1), -EIO);
	stnor_sim_power_cycle(b->sim);
	trial_expect_usable(b);
	health_expect(b, "worn", b->base);
}

static void silently_failed_otp_write_is_failing(struct kunit *test)
{
	struct board *b = board_get_timed(test, SIM_TIMING_TYPICAL);
	size_t len;

	stnor_sim_inject(b->sim, SIM_FAULT_SILENT_PROGRAM, 0, SIM_ALWAYS);
	KUNIT_EXPECT_EQ(test, mtd_write_user_prot_reg(b->mtd, 0, 2, &len, "ab"), -EIO);
	KUNIT_EXPECT_STREQ(test, board_show(b, "health/state"), "failing\n");
}

static void failed_otp_write_has_no_block(struct kunit *test)
{
	struct board *b = board_get(test);
	size_t len;

	stnor_sim_inject(b->sim, SIM_FAULT_PROGRAM, 0, 2);
	KUNIT_EXPECT_EQ(test, mtd_write_user_prot_reg(b->mtd, 0, 2, &len, "ab"), 0);
	KUNIT_EXPECT_STREQ(test, board_show(b, "health/state"), "worn\n");

	stnor_sim_inject(b->sim, SIM_FAULT_PROGRAM, 0, SIM_ALWAYS);
	KUNIT_EXPECT_EQ(test, mtd_write_user_prot_reg(b->mtd, 2, 2, &len, "cd"), -EIO);
	KUNIT_EXPECT_STREQ(test, board_show(b, "health/state"), "failing\n");
	KUNIT_EXPECT_STREQ(test, board_show(b, "health/worst_block"), "");
}

/* The announcement is made by a worker, which may run during or after the unbind. */
static void unbind_follows_a_change(struct kunit *test)
{
	struct board *b = board_get(test);

	stnor_sim_inject(b->sim, SIM_FAULT_PROGRAM, 0, 1);
	board_program(b, b->base, LEN);
	board_remove(b);
	KUNIT_EXPECT_EQ(test, board_sysfs_mode(b, "health/state"), -ENOENT);
	KUNIT_ASSERT_EQ(test, board_probe(b), 0);
	health_expect_good(b, "after probe");
}

BOARD_SET(with_interrupt, fast_families_wanted(p) && param_is(p, M30LW128D | AMD_STYLE));
BOARD_SET(with_chip_erase, fast_families_wanted(p) && param_is(p, AMD_STYLE));

static struct kunit_case wear_signs_cases[] = {
	BOARD_CASE(table_has_every_block, fast_layouts_and_cfi),
	BOARD_CASE(table_reads_the_same_in_any_pieces, with_chip_erase),
	BOARD_CASE(erases_are_counted_and_timed, health_boards),
	BOARD_CASE(slow_erase_is_wear, health_boards),
	BOARD_CASE(slow_erase_is_wear_with_an_interrupt, with_interrupt),
	BOARD_CASE(cured_program_is_wear, health_boards),
	BOARD_CASE(failure_that_never_toggles_is_wear, health_boards),
	BOARD_CASE(failure_before_the_first_poll_is_wear, health_boards),
	BOARD_CASE(cured_erase_is_wear, health_boards),
	BOARD_CASE(failure_in_a_suspend_is_wear, health_boards),
	BOARD_CASE(failed_write_is_failing, health_boards),
	BOARD_CASE(silently_failed_write_is_failing, health_boards),
	BOARD_CASE(silently_failed_erase_is_failing, health_boards),
	BOARD_CASE(state_only_gets_worse_until_probe, health_boards),
	BOARD_CASE(hang_is_failing, health_boards),
	BOARD_CASE(hung_erase_that_a_reset_cures_is_wear, health_boards),
	BOARD_CASE(chip_erase_counts_in_all_blocks, with_chip_erase),
	BOARD_CASE(failed_chip_erase_names_its_block, with_chip_erase),
	BOARD_CASE(failed_chip_erase_may_name_no_block, with_chip_erase),
	BOARD_CASE(reported_failure_outlasts_a_power_cut, health_boards),
	BOARD_CASE(silently_failed_otp_write_is_failing, health_otp_boards),
	BOARD_CASE(failed_otp_write_has_no_block, health_otp_boards),
	BOARD_CASE(unbind_follows_a_change, health_boards),
	{ }
};

static struct kunit_suite wear_signs_suite = {
	.name = "stnor-wear-signs",
	.test_cases = wear_signs_cases,
};

kunit_test_suite(wear_signs_suite);
