// SPDX-License-Identifier: GPL-2.0
/*
 * Tests the drivers against the habits of Intel-style chips: behaviour that the datasheets
 * leave open. Each case sets up the situation in which a habit would break a driver that
 * ignored it.
 */
#include "../helpers/bus-hooks.h"
#include "../helpers/operations.h"

#define LEN		64
#define BULK		SZ_8K
#define FACTORY_WORDS	32

#define RESUME			0xd0
#define SR_PROGRAM_FAILED	0x10
#define SR_ERASE_FAILED		0x20
#define SR_READY		0x80

/* Longer than any program, and than any suspend takes to begin. */
#define PAUSE_NS	NSEC_PER_MSEC

BOARD_SET(intel_style, p->fast && param_is(p, INTEL_STYLE) &&
	  (p->typical || (p->config.interleave == 2 && !p->config.x8)));
BOARD_SET(cfi_parts, intel_style_wanted(p) && param_is(p, CFI_PARTS));
BOARD_SET(dual_die, intel_style_wanted(p) && param_is(p, M30LW128D));
BOARD_SET(banked, intel_style_wanted(p) && param_is(p, M58LR128G));
BOARD_SET(aa_mux, p->fast && p->config.aa_mux);

static struct board *board_with_habits(struct kunit *test, u64 options, unsigned int wires)
{
	struct board *b = board_new(test);

	b->config.options = options;
	b->config.wires = wires;
	if (wires & SIM_WIRE_VPPH && board_is(b, M58LR128G))
		b->config.properties = factory_program;
	board_bind(b);

	return b;
}

/* On the M58LR128G these two are in banks 5 and 7. Neither starts a bank or a die. */
static u32 erased_block(struct board *b)
{
	return b->size / 16 * 5 + b->block;
}

static u32 written_block(struct board *b)
{
	return b->size / 16 * 7 + b->block;
}

static void fail_a_write_in_a_suspend(struct kunit *test, u64 options)
{
	struct board *b = board_with_habits(test, options, 0);
	u32 offset = written_block(b);
	struct job *erase;

	board_preload(b, erased_block(b), LEN);
	stnor_sim_set_timing(b->sim, SIM_TIMING_TYPICAL);
	erase = job_start_erase(b, erased_block(b), b->block);
	stnor_sim_inject(b->sim, SIM_FAULT_PROGRAM, 0, 1);
	board_program(b, offset, LEN);
	EXPECT_COUNT(b, FAULTS, 1);
	KUNIT_EXPECT_GT(test, board_count(b, SIM_COUNT_ERASE_SUSPENDS), 0);
	board_program(b, offset + SZ_1K, LEN);

	KUNIT_EXPECT_EQ(test, job_wait(erase), 0);
	EXPECT_BLANK(b, erased_block(b), b->block);
}

static void resume_needs_clear_status(struct kunit *test)
{
	fail_a_write_in_a_suspend(test, SIM_OPT_RESUME_NEEDS_CLEAR);
}

static void clear_status_selects_read_mode(struct kunit *test)
{
	fail_a_write_in_a_suspend(test, SIM_OPT_RESUME_NEEDS_CLEAR | SIM_OPT_CLEAR_ENDS_STATUS);
}

static void write_fails_where_the_suspend_does_not_show(struct kunit *test)
{
	fail_a_write_in_a_suspend(test, SIM_OPT_SUSPEND_IN_BANK);
}

static void write_leaves_errors_in_its_own_bank(struct kunit *test)
{
	fail_a_write_in_a_suspend(test, SIM_OPT_ERRORS_IN_BANK);
}

static u32 garble_first_failure(struct tap *tap, resource_size_t addr, u32 value)
{
	bool failed = (value & SR_READY) && (value & SR_PROGRAM_FAILED);

	return failed && tap->events++ < 3 ? value | SR_ERASE_FAILED : value;
}

/* The writer gives up on a status that it cannot trust, and clears nothing. */
static void resume_follows_a_lost_write(struct kunit *test)
{
	struct board *b = board_with_habits(test, SIM_OPT_RESUME_NEEDS_CLEAR, 0);
	struct tap *tap = tap_insert(b);
	struct job *erase;

	KUNIT_ASSERT_EQ(test, board_probe(b), 0);
	stnor_sim_set_timing(b->sim, SIM_TIMING_TYPICAL);
	erase = job_start_erase(b, erased_block(b), b->block);
	stnor_sim_inject(b->sim, SIM_FAULT_PROGRAM, 0, b->chips);
	tap->answer = garble_first_failure;
	KUNIT_EXPECT_EQ(test, board_write(b, written_block(b), "x", 1), 0);
	KUNIT_EXPECT_GT(test, tap->events, 0);
	KUNIT_EXPECT_EQ(test, job_wait(erase), 0);
}

/* An aborted buffer sets the erase's error bit too, which must not hide a failure of the erase. */
static void erase_fails_after_clear_status(struct kunit *test)
{
	struct board *b = board_with_habits(test, SIM_OPT_RESUME_NEEDS_CLEAR, 0);
	struct job *erase;

	stnor_sim_set_timing(b->sim, 10);
	stnor_sim_inject(b->sim, SIM_FAULT_ERASE, 0, SIM_ALWAYS);
	erase = job_start_erase(b, erased_block(b), b->block);
	stnor_sim_inject(b->sim, SIM_FAULT_BUFFER_ABORT, 0, b->chips);
	board_program(b, written_block(b), LEN);
	KUNIT_EXPECT_EQ(test, job_wait(erase), -EIO);
}

static void two_cycles(struct board *b, u32 offset, u16 first, u16 second)
{
	board_command(b, offset, first);
	board_command(b, offset, second);
}

static void suspend(struct board *b, u32 offset)
{
	board_command(b, offset, 0xb0);
	stnor_sim_skip(b->sim, PAUSE_NS);
}

/* What follows is the last kernel's work, cut short by a warm reset. */
static void abandon_suspended_erase(struct board *b)
{
	board_remove(b);
	raw_unlock(b, erased_block(b));
	raw_unlock(b, written_block(b));
	board_preload(b, erased_block(b), LEN);
	stnor_sim_set_timing(b->sim, SIM_TIMING_TYPICAL);
	two_cycles(b, erased_block(b), 0x20, 0xd0);
	suspend(b, erased_block(b));
}

/* It is to fail, and is slowed so that it outlasts any delay between two cycles. */
static void abandon_suspended_program(struct board *b)
{
	stnor_sim_inject(b->sim, SIM_FAULT_PROGRAM, 0, b->chips);
	stnor_sim_set_timing(b->sim, 100 * SIM_TIMING_TYPICAL);
	two_cycles(b, written_block(b), 0x40, 0x00);
	stnor_sim_set_timing(b->sim, SIM_TIMING_TYPICAL);
	suspend(b, written_block(b));
}

static void abandon_failed_program(struct board *b)
{
	stnor_sim_inject(b->sim, SIM_FAULT_PROGRAM, 0, b->chips);
	two_cycles(b, written_block(b), 0x40, 0x00);
	stnor_sim_skip(b->sim, PAUSE_NS);
}

static void expect_probe_finishes_the_erase(struct board *b)
{
	stnor_sim_set_timing(b->sim, SIM_TIMING_INSTANT);
	KUNIT_ASSERT_EQ(b->test, board_probe(b), 0);
	KUNIT_EXPECT_TRUE(b->test, stnor_sim_in_read_mode(b->sim));
	EXPECT_READ(b, erased_block(b), board_buffer(b, LEN, 0xff), LEN);
	board_program(b, written_block(b) + SZ_1K, LEN);
	KUNIT_EXPECT_EQ(b->test, board_driver_count(b, "errors"), 0);
}

static void probe_clears_status_before_resume(struct kunit *test)
{
	struct board *b = board_with_habits(test, SIM_OPT_RESUME_NEEDS_CLEAR, 0);

	abandon_suspended_erase(b);
	abandon_failed_program(b);
	expect_probe_finishes_the_erase(b);
}

/* The program fails only once probe has resumed it. */
static void probe_clears_status_between_two_resumes(struct kunit *test)
{
	struct board *b = board_with_habits(test, SIM_OPT_RESUME_NEEDS_CLEAR, 0);

	abandon_suspended_erase(b);
	abandon_suspended_program(b);
	expect_probe_finishes_the_erase(b);
}

static bool drop_resume(struct tap *tap, u32 value)
{
	return (u8)value != RESUME || board_count(tap->b, SIM_COUNT_RESETS);
}

static void recovery_fails_while_suspended(struct kunit *test)
{
	struct tap *tap = tap_insert(board_get(test));
	struct board *b = tap->b;

	abandon_suspended_erase(b);
	tap->hears = drop_resume;
	KUNIT_ASSERT_EQ(test, board_probe(b), -ETIMEDOUT);

	tap->hears = NULL;
	expect_probe_finishes_the_erase(b);
}

static void reset_frees_a_chip_that_stays_suspended(struct kunit *test)
{
	struct tap *tap = tap_insert(board_get_wired(test, SIM_WIRE_RESET));
	struct board *b = tap->b;

	abandon_suspended_erase(b);
	stnor_sim_set_timing(b->sim, SIM_TIMING_INSTANT);
	tap->hears = drop_resume;
	KUNIT_ASSERT_EQ(test, board_probe(b), 0);
	EXPECT_COUNT(b, RESETS, 1);
	trial_expect_usable(b);
}

static void probe_looks_in_every_bank(struct kunit *test)
{
	struct board *b = board_with_habits(test, SIM_OPT_SUSPEND_IN_BANK, 0);

	abandon_suspended_erase(b);
	expect_probe_finishes_the_erase(b);
}

/* The erase comes first in the chip, and has to be resumed last. */
static void probe_looks_in_every_block(struct kunit *test)
{
	struct board *b = board_with_habits(test, SIM_OPT_SUSPEND_IN_BLOCK, 0);

	abandon_suspended_erase(b);
	abandon_suspended_program(b);
	expect_probe_finishes_the_erase(b);
}

static void probe_clears_every_bank(struct kunit *test)
{
	struct board *b = board_with_habits(test, SIM_OPT_ERRORS_IN_BANK, 0);

	abandon_suspended_erase(b);
	abandon_failed_program(b);
	expect_probe_finishes_the_erase(b);
}

static void probe_sends_commands_to_every_block(struct kunit *test)
{
	struct board *b = board_with_habits(test, SIM_OPT_COMMANDS_IN_BLOCK, 0);

	abandon_suspended_erase(b);
	abandon_suspended_program(b);
	expect_probe_finishes_the_erase(b);
}

/* At its slowest an erase outlasts probe's patience, unless it answers Suspend. */
static void probe_suspends_an_erase_in_any_block(struct kunit *test)
{
	struct board *b = board_with_habits(test, SIM_OPT_COMMANDS_IN_BLOCK, 0);

	board_remove(b);
	board_preload(b, erased_block(b), LEN);
	stnor_sim_set_timing(b->sim, SIM_TIMING_MAXIMUM);
	two_cycles(b, erased_block(b), 0x20, 0xd0);
	expect_probe_finishes_the_erase(b);
}

/* Taken for status, these would mean busy, suspended, failed and no chip. */
static void lock_commands_end_in_read_mode(struct kunit *test)
{
	static const u8 fillings[] = { 0x00, 0xc0, 0xb0, 0xff };
	struct board *b = board_with_habits(test, SIM_OPT_LOCK_ENDS_STATUS, 0);
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(fillings); i++) {
		stnor_sim_fill(b->sim, 0, fillings[i], LEN);
		stnor_sim_fill(b->sim, b->base, fillings[i], LEN);
		KUNIT_EXPECT_EQ(test, mtd_lock(b->mtd, b->base, b->block), 0);
		EXPECT_LOCKS(b, b->base, "L.");
		KUNIT_EXPECT_EQ(test, mtd_unlock(b->mtd, b->base, b->block), 0);
		EXPECT_LOCKS(b, b->base, "..");
	}
}

/* Bytes that share a word or a buffer with older data must not trip over its zeros. */
static void one_over_a_zero_fails(struct kunit *test)
{
	struct board *b = board_with_habits(test, SIM_OPT_STRICT_PROGRAM, 0);
	u8 *data = board_program(b, b->base, 5);

	board_program(b, b->base + 5, 2);
	board_program(b, b->base + 7, 2 * LEN);
	EXPECT_ARRAY(b, b->base, data, 5);

	stnor_sim_fill(b->sim, written_block(b), 0x00, 1);
	KUNIT_EXPECT_EQ(test, board_write(b, written_block(b), "\x01", 1), -EIO);
	trial_expect_usable(b);
}

static void factory_program_with(struct kunit *test, u64 options)
{
	struct board *b = board_with_habits(test, options, SIM_WIRE_VPPH);

	board_program(b, b->base, BULK);
	stnor_sim_set_timing(b->sim, SIM_TIMING_TYPICAL);
	board_program(b, b->base + BULK, BULK);
	EXPECT_COUNT(b, FACTORY_PROGRAMS, 2 * BULK / (2 * FACTORY_WORDS));
}

static void factory_program_starts_slowly(struct kunit *test)
{
	factory_program_with(test, SIM_OPT_FACTORY_SLOW_START);
}

static void factory_program_takes_words_slowly(struct kunit *test)
{
	factory_program_with(test, SIM_OPT_FACTORY_SLOW_WORDS);
}

/* Of two chips, one has then left the mode and the other takes commands for data. */
static void factory_program_aborts(struct kunit *test)
{
	struct board *b = board_with_habits(test, SIM_OPT_FACTORY_ABORTS |
					    SIM_OPT_FACTORY_SLOW_EXIT, SIM_WIRE_VPPH);
	u32 buffer = FACTORY_WORDS * b->width;
	u8 *data = board_data(b, BULK);
	size_t retlen;

	stnor_sim_inject(b->sim, SIM_FAULT_PROGRAM, 3 * b->chips, 1);
	board_program(b, board_main_block(b, 1), BULK);
	EXPECT_COUNT(b, FAULTS, 1);

	data[3 * buffer + 1] &= ~1;
	KUNIT_ASSERT_EQ(test, stnor_sim_stick(b->sim, b->base + 3 * buffer + 1, 1, 1, false), 0);
	KUNIT_EXPECT_EQ(test, mtd_write(b->mtd, b->base, BULK, &retlen, data), -EIO);
	KUNIT_EXPECT_EQ(test, retlen, 3 * buffer + 1);
	EXPECT_ARRAY(b, b->base, data, retlen);
	EXPECT_BLANK(b, b->base + 4 * buffer, BULK);
	board_program(b, written_block(b), BULK);
}

/* Probe's first cycle may fill the buffer, and the chip is then deaf for a while. */
static void probe_inside_a_factory_buffer(struct kunit *test)
{
	struct board *b = board_with_habits(test, SIM_OPT_FACTORY_SLOW_EXIT, 0);
	u32 buffer = FACTORY_WORDS * b->width;
	unsigned int word;
	u32 offset;

	for (offset = b->block; offset <= 3 * b->block; offset += b->block) {
		board_remove(b);
		stnor_sim_set_pin(b->sim, SIM_PIN_VPPH, 1);
		stnor_sim_set_timing(b->sim, SIM_TIMING_TYPICAL);
		raw_unlock(b, offset);
		two_cycles(b, offset, 0x80, 0xd0);
		for (word = 1; word < FACTORY_WORDS; word++) {
			stnor_sim_skip(b->sim, PAUSE_NS);
			board_command(b, offset, 0x1234);
		}

		KUNIT_EXPECT_EQ(test, board_probe(b), 0);
		stnor_sim_set_pin(b->sim, SIM_PIN_VPPH, 0);
		EXPECT_BLANK(b, offset + buffer - b->width, BULK);
	}
}

/* How long VPPH takes to rise, on a board that declares no start-up delay. */
#define LATE_US		2000
#define NEVER_US	(100 * USEC_PER_SEC)

static struct board *late_vpph_board(struct kunit *test, u32 rise_us)
{
	struct board *b = board_new(test);

	b->config.wires = SIM_WIRE_VPPH;
	b->config.supply.rise_us = rise_us;
	if (board_is(b, M58LR128G))
		b->config.properties = factory_program;
	board_bind(b);

	return b;
}

static void factory_program_waits_for_vpph(struct kunit *test)
{
	struct board *b = late_vpph_board(test, LATE_US);

	board_program(b, b->base, BULK);
	EXPECT_COUNT(b, FACTORY_PROGRAMS, BULK / (2 * FACTORY_WORDS));
}

static void factory_program_is_given_up_without_vpph(struct kunit *test)
{
	struct board *b = late_vpph_board(test, NEVER_US);

	board_program(b, b->base, BULK);
	EXPECT_COUNT(b, FACTORY_PROGRAMS, 0);
	KUNIT_EXPECT_EQ(test, board_driver_count(b, "program_retries"), 3);
}

/* The datasheet advises against the attempt, but says how the chip refuses it. */
static void quadruple_program_is_given_up_without_vpph(struct kunit *test)
{
	struct board *b = late_vpph_board(test, NEVER_US);

	stnor_sim_expect_violations(b->sim, true);
	board_program(b, b->base, BULK);
	KUNIT_EXPECT_EQ(test, stnor_sim_take_violations(b->sim), 3);
	stnor_sim_expect_violations(b->sim, false);
}

static struct board *erase_with_late_vpph(struct kunit *test, u32 rise_us)
{
	struct board *b;

	need_native_speed(test);
	b = late_vpph_board(test, rise_us);
	board_preload(b, 0, LEN);
	KUNIT_EXPECT_EQ(test, board_erase(b, 0, b->size), 0);
	EXPECT_BLANK(b, 0, b->size);

	return b;
}

static void chip_erase_waits_for_vpph(struct kunit *test)
{
	EXPECT_COUNT(erase_with_late_vpph(test, LATE_US), CHIP_ERASES, 1);
}

static void blocks_are_erased_without_vpph(struct kunit *test)
{
	EXPECT_COUNT(erase_with_late_vpph(test, NEVER_US), CHIP_ERASES, 0);
}

static struct kunit_case habits_cases[] = {
	BOARD_CASE(resume_needs_clear_status, intel_style),
	BOARD_CASE(clear_status_selects_read_mode, intel_style),
	BOARD_CASE(write_fails_where_the_suspend_does_not_show, banked),
	BOARD_CASE(write_leaves_errors_in_its_own_bank, banked),
	BOARD_CASE(resume_follows_a_lost_write, intel_style),
	BOARD_CASE(erase_fails_after_clear_status, cfi_parts),
	BOARD_CASE(probe_clears_status_before_resume, intel_style),
	BOARD_CASE(probe_clears_status_between_two_resumes, intel_style),
	BOARD_CASE(recovery_fails_while_suspended, intel_style),
	BOARD_CASE(reset_frees_a_chip_that_stays_suspended, intel_style),
	BOARD_CASE(probe_looks_in_every_bank, banked),
	BOARD_CASE(probe_looks_in_every_block, banked),
	BOARD_CASE(probe_clears_every_bank, banked),
	BOARD_CASE(probe_sends_commands_to_every_block, dual_die),
	BOARD_CASE(probe_suspends_an_erase_in_any_block, dual_die),
	BOARD_CASE(lock_commands_end_in_read_mode, cfi_parts),
	BOARD_CASE(one_over_a_zero_fails, intel_style),
	BOARD_CASE(factory_program_starts_slowly, banked),
	BOARD_CASE(factory_program_takes_words_slowly, banked),
	BOARD_CASE(factory_program_aborts, banked),
	BOARD_CASE(probe_inside_a_factory_buffer, banked),
	BOARD_CASE(factory_program_waits_for_vpph, banked),
	BOARD_CASE(factory_program_is_given_up_without_vpph, banked),
	BOARD_CASE(quadruple_program_is_given_up_without_vpph, aa_mux),
	BOARD_CASE(chip_erase_waits_for_vpph, aa_mux),
	BOARD_CASE(blocks_are_erased_without_vpph, aa_mux),
	{ }
};

static struct kunit_suite habits_suite = {
	.name = "stnor-intel-habits",
	.test_cases = habits_cases,
};

kunit_test_suite(habits_suite);
