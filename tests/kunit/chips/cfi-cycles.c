// SPDX-License-Identifier: GPL-2.0
/*
 * Tests the addresses and values of stnor-cfi's bus cycles, in cases where an emulated chip
 * would accept a wrong one and a real chip might not.
 */
#include "../helpers/generic-board.h"

#define INTEL_READ_SIGNATURE	0x90
#define INTEL_BLOCK_ERASE	0x20
#define INTEL_LOCK_SETUP	0x60
#define INTEL_CONFIRM		0xd0
#define INTEL_READ_ARRAY	0xff

struct range {
	u32 start;
	u32 end;
};

static bool is_in_range(const struct tap *tap)
{
	const struct range *range = tap->data;

	return tap->offset >= range->start && tap->offset < range->end;
}

static void count_accesses_in_range(struct tap *tap)
{
	tap->events += is_in_range(tap);
}

static bool count_writes_in_range(struct tap *tap, u32 value)
{
	count_accesses_in_range(tap);

	return true;
}

/* The range is freed before the driver is unbound, which makes cycles too. */
static void stop_watching(void *context)
{
	struct tap *tap = context;

	tap->after = NULL;
	tap->hears = NULL;
}

static void watch(struct tap *tap, u32 start, u32 end)
{
	struct range *range = (void *)board_buffer(tap->b, sizeof(*range), 0);
	struct kunit *test = tap->b->test;

	*range = (struct range){ start, end };
	tap->data = range;
	tap->events = 0;
	KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, stop_watching, tap), 0);
}

static struct tap *tapped_chip(struct kunit *test, const struct stnor_sim_config *config)
{
	struct tap *tap = any_chip_tap(any_chip_board(test, &(struct any_chip){ "", *config }));

	KUNIT_ASSERT_EQ(test, any_chip_probe(tap), 0);

	return tap;
}

/* The first chip is not claimed, and so may be in the midst of a command. */
static void otp_lock_of_one_chip_spares_the_other(struct kunit *test)
{
	const struct stnor_sim_config config = { .part = "m29w128gl", .stacked = 2 };
	struct tap *tap = tapped_chip(test, &config);
	struct board *b = tap->b;

	watch(tap, 0, SZ_16M);
	tap->after = count_accesses_in_range;
	KUNIT_EXPECT_EQ(test, mtd_lock_user_prot_reg(b->mtd, 256, 256), 0);
	KUNIT_EXPECT_EQ(test, tap->events, 0);
	KUNIT_EXPECT_STREQ(test, any_chip_otp(b, b->mtd), "0+256 256+256L ");
}

/* A chip with ECC loses it in a word that is programmed twice. */
static void load_starts_at_the_writes_own_address(struct kunit *test)
{
	static const char * const parts[] = { "s29gl128s", "28f128p30b" };
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(parts); i++) {
		struct tap *tap = tapped_chip(test, &(struct stnor_sim_config){ .part = parts[i] });

		/* The block's first address may get commands. */
		watch(tap, SZ_1M + 1, SZ_1M + 36);
		tap->hears = count_writes_in_range;
		board_program(tap->b, SZ_1M + 36, 16);
		EXPECT_COUNT(tap->b, BUFFER_PROGRAMS, 1);
		KUNIT_EXPECT_EQ_MSG(test, tap->events, 0, "%s", parts[i]);
	}
}

/* QEMU 10's Intel-style flash fails a load of one word, and its table has equal times. */
static void one_word_is_not_loaded_into_the_buffer(struct kunit *test)
{
	static const char * const tables[] = {
		AMD_TABLE TYPICAL_TIMES("06 06 08 00"), AMD_TABLE TYPICAL_TIMES("08 06 08 00"),
		INTEL_TABLE TYPICAL_TIMES("06 06 08 00"), INTEL_TABLE TYPICAL_TIMES("08 06 08 00"),
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(tables); i++) {
		const struct stnor_sim_config config = { .cfi = tables[i] };
		struct board *b = tapped_chip(test, &config)->b;

		board_program(b, SZ_1M, 2);
		board_program(b, SZ_1M + 5, 1);
		/* One word on each side of a buffer's boundary. */
		board_program(b, SZ_1M + 30, 4);
		EXPECT_COUNT(b, BUFFER_PROGRAMS, 0);
		board_program(b, SZ_1M + 9, 2);
		EXPECT_COUNT(b, BUFFER_PROGRAMS, 1);
	}
}

static bool count_signature_commands(struct tap *tap, u32 value)
{
	tap->events += value == INTEL_READ_SIGNATURE;

	return true;
}

/* Zeros read back from a dead bus too, so the driver asks whether the chip is there. */
static void no_ids_are_asked_for_in_an_erase_suspend(struct kunit *test)
{
	const struct stnor_sim_config config = { .part = "28f640j3", .timing = SIM_TIMING_TYPICAL };
	struct tap *tap = tapped_chip(test, &config);
	struct board *b = tap->b;
	struct job *erase = job_start_erase(b, 0, SZ_128K);

	tap->hears = count_signature_commands;
	KUNIT_EXPECT_EQ(test, board_write(b, SZ_1M, "\0\0\0\0", 4), 0);
	KUNIT_EXPECT_EQ(test, tap->events, 0);
	KUNIT_EXPECT_GT(test, board_count(b, SIM_COUNT_ERASE_SUSPENDS), 0);
	KUNIT_EXPECT_EQ(test, job_wait(erase), 0);
}

/* Some take a code that is no command, such as F0h, for a reason to leave read mode. */
static void declined_intel_style_chip_gets_ffh_last(struct kunit *test)
{
	static const struct any_chip chips[] = {
		{ "by its IDs", { .cfi = INTEL_TABLE, .ids = { 0x00b0, 0x00b0 } } },
		{ "by its table", { .cfi = INTEL_TABLE BUFFER_SIZE("0d") } },
		{ "by its command set", { .cfi = INTEL_TABLE }, COMMAND_SET("00 02") },
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(chips); i++) {
		struct tap *tap = any_chip_tap(any_chip_board(test, &chips[i]));

		KUNIT_EXPECT_EQ(test, any_chip_probe(tap), -ENODEV);
		KUNIT_EXPECT_EQ_MSG(test, (u8)tap->written, INTEL_READ_ARRAY, "%s", chips[i].name);
	}
}

static bool count_unlocks_in_range(struct tap *tap, u32 value)
{
	tap->events += tap->written == INTEL_LOCK_SETUP && value == INTEL_CONFIRM &&
		       is_in_range(tap);

	return true;
}

/* The package may hold several dies, each of which clears only its own locks. */
static void legacy_unlock_goes_to_a_block_of_the_request(struct kunit *test)
{
	struct tap *tap = tapped_chip(test, &(struct stnor_sim_config){ .part = "28f640j3" });
	struct board *b = tap->b;

	KUNIT_ASSERT_EQ(test, mtd_lock(b->mtd, SZ_4M, SZ_128K), 0);
	watch(tap, SZ_4M, SZ_4M + SZ_128K);
	tap->hears = count_unlocks_in_range;
	KUNIT_EXPECT_EQ(test, mtd_unlock(b->mtd, SZ_4M, SZ_128K), 0);
	KUNIT_EXPECT_EQ(test, tap->events, 1);
	EXPECT_COUNT(b, UNPROTECTS, 1);
}

/* Another device may lie there. */
static void search_for_a_busy_part_stays_within_its_size(struct kunit *test)
{
	struct board *b = board_new(test);
	struct tap *tap;

	b->config.claim.window_size = 2 * b->size;
	b->config.timing = SIM_TIMING_TYPICAL;
	board_bind(b);
	tap = tap_insert(b);
	raw_unlock(b, 0);
	board_command(b, 0, INTEL_BLOCK_ERASE);
	board_command(b, 0, INTEL_CONFIRM);
	EXPECT_COUNT(b, BLOCK_ERASES, 1);

	watch(tap, b->size, 2 * b->size);
	tap->after = count_accesses_in_range;
	KUNIT_EXPECT_EQ(test, board_probe(b), 0);
	KUNIT_EXPECT_EQ(test, tap->events, 0);
}

BOARD_SET(intel_style, fast_families_wanted(p) && param_is(p, M30LW128D | M58LR128G));

static struct kunit_case cycles_cases[] = {
	KUNIT_CASE(otp_lock_of_one_chip_spares_the_other),
	KUNIT_CASE(load_starts_at_the_writes_own_address),
	KUNIT_CASE(one_word_is_not_loaded_into_the_buffer),
	KUNIT_CASE(no_ids_are_asked_for_in_an_erase_suspend),
	KUNIT_CASE(declined_intel_style_chip_gets_ffh_last),
	KUNIT_CASE(legacy_unlock_goes_to_a_block_of_the_request),
	BOARD_CASE(search_for_a_busy_part_stays_within_its_size, intel_style),
	{ }
};

static struct kunit_suite cycles_suite = {
	.name = "stnor-cfi-cycles",
	.test_cases = cycles_cases,
};

kunit_test_suite(cycles_suite);
