// SPDX-License-Identifier: GPL-2.0
/*
 * Tests behaviour that a datasheet allows and the emulator does not model. Hooks on the bus
 * supply that behaviour, and the drivers must work with it.
 */
#include "../helpers/bus-hooks.h"
#include "../helpers/operations.h"

#define AMD_ERASE_OR_RESUME	0x30
#define AMD_UNLOCK2		0x55
#define AMD_RESET		0xf0
#define INTEL_READ_STATUS	0x70
#define INTEL_READ_SIGNATURE	0x90
#define INTEL_BUFFER_PROGRAM	0xe8

static struct tap *tapped(struct board *b)
{
	struct tap *tap = tap_insert(b);

	KUNIT_ASSERT_EQ(b->test, board_probe(b), 0);

	return tap;
}

static u32 waver(struct tap *tap, resource_size_t addr, u32 value)
{
	return tap->written == INTEL_READ_STATUS ? value ^ (tap->reads & 1) : value;
}

static void reserved_status_bit_wavers(struct kunit *test)
{
	struct board *b = board_get(test);

	tap_insert(b)->answer = waver;
	KUNIT_ASSERT_EQ(test, board_probe(b), 0);
	trial_expect_usable(b);
}

static u32 hide_upper_codes(struct tap *tap, resource_size_t addr, u32 value)
{
	struct board *b = tap->b;
	resource_size_t offset = addr - stnor_sim_window(b->sim, 0) - b->size / 2;

	return tap->written == INTEL_READ_SIGNATURE && offset < 2 * b->width ? 0xffff : value;
}

static void upper_die_has_no_codes(struct kunit *test)
{
	struct board *b = board_get(test);

	tap_insert(b)->answer = hide_upper_codes;
	KUNIT_ASSERT_EQ(test, board_probe(b), 0);
	KUNIT_EXPECT_EQ(test, board_write(b, b->size / 2, "", 1), 0);
	KUNIT_EXPECT_EQ(test, board_erase(b, b->size / 2, b->block), 0);
	EXPECT_BLANK(b, b->size / 2, 1);
}

static bool grant_each_third_buffer(struct tap *tap, u32 value)
{
	return value != INTEL_BUFFER_PROGRAM || !(++tap->events % 3);
}

static u32 deny_buffer(struct tap *tap, resource_size_t addr, u32 value)
{
	return tap->written == INTEL_BUFFER_PROGRAM && tap->events % 3 ? 0 : value;
}

static void buffer_is_not_free_at_once(struct kunit *test)
{
	struct tap *tap = tapped(board_get(test));

	tap->hears = grant_each_third_buffer;
	tap->answer = deny_buffer;
	trial_expect_usable(tap->b);
	KUNIT_EXPECT_GT(test, tap->events, 0);
}

static bool resume_only_after_reset(struct tap *tap, u32 value)
{
	return value != AMD_ERASE_OR_RESUME || tap->written == AMD_RESET ||
	       tap->written == AMD_UNLOCK2;
}

static void resume_needs_read_reset(struct kunit *test)
{
	struct tap *tap = tapped(board_get_timed(test, 10));
	struct board *b = tap->b;
	struct trial *write = trial_new(b, &op_write_long);
	struct job *erase;

	tap->hears = resume_only_after_reset;
	board_preload(b, trial_block(b, 4), 16);
	erase = job_start_erase(b, trial_block(b, 4), b->block);
	trial_expect_success(write);

	KUNIT_EXPECT_EQ(test, job_wait(erase), 0);
	KUNIT_EXPECT_GT(test, board_count(b, SIM_COUNT_ERASE_SUSPENDS), 0);
	EXPECT_BLANK(b, erase->offset, 16);
}

/* The mode ends with the write to the next block. */
static bool note_command_after_exit(struct tap *tap, u32 value)
{
	bool *exited = tap->data;

	tap->events += *exited && !tap->reads;
	*exited = tap->offset == tap->b->base + tap->b->block;

	return true;
}

/* Until its status says ready, the chip may take a command for data. */
static void factory_program_is_slow_to_end(struct kunit *test)
{
	struct board *b = board_new(test);
	struct tap *tap;

	b->config.properties = factory_program;
	b->config.wires = SIM_WIRE_VPPH;
	board_bind(b);
	tap = tapped(b);
	tap->data = board_buffer(b, sizeof(bool), 0);
	tap->hears = note_command_after_exit;

	board_program(b, b->base, SZ_8K);
	tap->hears = NULL;
	KUNIT_EXPECT_GT(test, board_count(b, SIM_COUNT_FACTORY_PROGRAMS), 0);
	KUNIT_EXPECT_EQ(test, tap->events, 0);
}

/* The reads behind the driver's back set the toggle bits' phase. */
static void end_erase_early(struct tap *tap)
{
	struct board *b = tap->b;
	unsigned int i;

	if (tap->written != AMD_ERASE_OR_RESUME)
		return;

	for (i = 0; !tap->reads && i < tap->events; i++)
		stnor_sim_read(b->sim, b->base);
	if (tap->reads == 2)
		stnor_sim_skip(b->sim, NSEC_PER_SEC);
}

static void erase_ends_after_two_reads(struct kunit *test)
{
	struct tap *tap = tapped(board_get_timed(test, 10));
	struct board *b = tap->b;

	/* An erase that shows nothing in those two reads is rightly repeated. */
	stnor_sim_set_options(b->sim, b->habits & ~SIM_OPT_QUIET_TIMEOUT);
	tap->after = end_erase_early;
	for (tap->events = 0; tap->events < 4; tap->events++) {
		KUNIT_EXPECT_EQ(test, board_erase(b, b->base, b->block), 0);
		EXPECT_COUNT(b, BLOCK_ERASES, tap->events + 1);
	}
}

BOARD_SET(lpc, fast_families_wanted(p) && param_is(p, M50LPW116));
BOARD_SET(dual_die, fast_families_wanted(p) && param_is(p, M30LW128D));
BOARD_SET(banked, fast_families_wanted(p) && param_is(p, M58LR128G));
BOARD_SET(intel_buffered, dual_die_wanted(p) || banked_wanted(p));
BOARD_SET(amd_style, fast_families_wanted(p) && param_is(p, AMD_STYLE));

static struct kunit_case leeway_cases[] = {
	BOARD_CASE(reserved_status_bit_wavers, lpc),
	BOARD_CASE(upper_die_has_no_codes, dual_die),
	BOARD_CASE(buffer_is_not_free_at_once, intel_buffered),
	BOARD_CASE(resume_needs_read_reset, amd_style),
	BOARD_CASE(factory_program_is_slow_to_end, banked),
	BOARD_CASE(erase_ends_after_two_reads, amd_style),
	{ }
};

static struct kunit_suite leeway_suite = {
	.name = "stnor-datasheet-choices",
	.test_cases = leeway_cases,
};

kunit_test_suite(leeway_suite);
