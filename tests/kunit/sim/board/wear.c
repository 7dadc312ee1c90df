// SPDX-License-Identifier: GPL-2.0
/*
 * Tests the wear of blocks: slower erases, then some failures, then only failures.
 */
#include <linux/string.h>

#include "../../helpers/sim/generic-amd.h"

#define ENDURANCE	16
#define DEAD_BY		(3 * ENDURANCE)
#define BLOCK		SZ_256K
#define POLL_MS		10

/* Sixteen blocks of 512 bytes, so that a case can afford many failed erases. */
#define TINY_BLOCK	512
#define TINY_BLOCKS	16
#define TINY_CHIP	UNIFORM("0d", "0f 00 02 00")

static const struct wearing_part {
	const char *part;
	bool amd;
	bool aa_mux;
	bool locked;
	unsigned int typical_ms;
	unsigned int maximum_ms;
} wearing_parts[] = {
	{ "m29w128gh", .amd = true, .typical_ms = 500, .maximum_ms = 4096 },
	{ "m29w320db", .amd = true, .typical_ms = 800, .maximum_ms = 6000 },
	{ "m30lw128d", .typical_ms = 1200, .maximum_ms = 4800 },
	{ "m58lr128gb", .locked = true, .typical_ms = 1200, .maximum_ms = 4000 },
	{ "m50lpw116", .aa_mux = true, .typical_ms = 1000, .maximum_ms = 10000 },
};

static void describe_part(const struct wearing_part *part, char *desc)
{
	strscpy(desc, part->part, KUNIT_PARAM_DESC_SIZE);
}

KUNIT_ARRAY_PARAM(wearing, wearing_parts, describe_part);

static void open_part(struct kunit *test, u32 endurance)
{
	const struct wearing_part *part = test->param_value;
	const struct stnor_sim_config config = {
		.part = part->part,
		.aa_mux = part->aa_mux,
		.endurance = endurance,
	};

	open_board(test, &config);
}

static void open_tiny(struct kunit *test, const char *table, u32 seed, unsigned int interleave)
{
	const struct stnor_sim_config config = {
		.part = "cfi",
		.cfi = table,
		.ids = { PLAIN_MAKER, PLAIN_DEVICE },
		.interleave = interleave,
		.endurance = ENDURANCE,
		.seed = seed,
	};

	open_board(test, &config);
}

/* Whether an AMD-style erase has ended with DQ5. The chip is then put back in read mode. */
static bool amd_failed(struct kunit *test, u32 addr)
{
	bool failed = toggles(test, addr) && rd(test, addr) & 0x20;

	if (failed)
		wr(test, addr, 0xf0);
	return failed;
}

/* Erases a block of the case's part. Returns the time, to within a poll, and sets @failed. */
static unsigned int erase_ms(struct kunit *test, u32 addr, bool *failed)
{
	const struct wearing_part *part = test->param_value;
	unsigned int ms;

	if (part->locked)
		wr2(test, addr, 0x60, 0xd0);
	if (part->amd)
		erase(test, addr);
	else
		start_erase(test, addr);

	for (ms = 0; ms < LONGEST_NS / NSEC_PER_MSEC; ms += POLL_MS) {
		if (part->amd ? !toggles(test, addr) || rd(test, addr) & 0x20 :
				rd(test, addr) & 0x80)
			break;
		stnor_sim_skip(test->priv, POLL_MS * NSEC_PER_MSEC);
	}
	*failed = part->amd ? amd_failed(test, addr) : take_status(test, addr) == 0xa0;

	return ms;
}

static unsigned int failures_in(struct kunit *test, u32 addr, unsigned int erases)
{
	unsigned int failures = 0;
	bool failed;

	while (erases--) {
		erase_ms(test, addr, &failed);
		failures += failed;
	}
	return failures;
}

static void block_slows_down_and_then_fails(struct kunit *test)
{
	const struct wearing_part *part = test->param_value;
	unsigned int cycle, ms, last = part->typical_ms;
	bool failed;

	open_part(test, ENDURANCE);
	for (cycle = 1; cycle <= DEAD_BY; cycle++, last = ms) {
		ms = erase_ms(test, BLOCK, &failed);
		KUNIT_ASSERT_GE(test, ms, last);
		KUNIT_ASSERT_FALSE(test, failed && cycle <= ENDURANCE);
		if (cycle == ENDURANCE)
			KUNIT_EXPECT_GT(test, ms, 5 * part->typical_ms / 2);
	}
	KUNIT_EXPECT_EQ(test, rounddown(ms, 100), rounddown(part->maximum_ms + POLL_MS, 100));

	stnor_sim_clear_faults(test->priv);
	KUNIT_ASSERT_EQ(test, stnor_sim_reboot(test->priv), 0);
	finish(test);
	KUNIT_EXPECT_EQ(test, failures_in(test, BLOCK, 3), 3);

	ms = erase_ms(test, 2 * BLOCK, &failed);
	KUNIT_EXPECT_LT(test, ms, 11 * part->typical_ms / 10);
	KUNIT_EXPECT_FALSE(test, failed);
}

static void nothing_wears_without_an_endurance(struct kunit *test)
{
	unsigned int first, last;
	bool failed;

	open_part(test, 0);
	first = erase_ms(test, BLOCK, &failed);
	KUNIT_EXPECT_EQ(test, failures_in(test, BLOCK, DEAD_BY), 0);
	last = erase_ms(test, BLOCK, &failed);
	KUNIT_EXPECT_EQ(test, first, last);
}

static void wear_follows_the_timing(struct kunit *test)
{
	const struct wearing_part *part = test->param_value;
	unsigned int ms;
	bool failed;

	open_part(test, 1);
	KUNIT_EXPECT_EQ(test, failures_in(test, BLOCK, 2), 1);

	stnor_sim_set_timing(test->priv, SIM_TIMING_INSTANT);
	ms = erase_ms(test, BLOCK, &failed);
	KUNIT_EXPECT_TRUE(test, failed);
	KUNIT_EXPECT_LE(test, ms, POLL_MS);

	/* A dead block takes 17 times as long as a new one, unless that exceeds the maximum. */
	stnor_sim_set_timing(test->priv, 10);
	ms = erase_ms(test, BLOCK, &failed);
	KUNIT_EXPECT_TRUE(test, failed);
	KUNIT_EXPECT_LE(test, ms - 17 * part->typical_ms / 10 + POLL_MS, 2 * POLL_MS);

	stnor_sim_set_timing(test->priv, SIM_TIMING_MAXIMUM);
	ms = erase_ms(test, BLOCK, &failed);
	KUNIT_EXPECT_TRUE(test, failed);
	KUNIT_EXPECT_LE(test, ms - part->maximum_ms, POLL_MS);
}

/* A bit for each erase of an Intel-style block, set if the chip on @lane reported a failure. */
static u64 history(struct kunit *test, u32 addr, unsigned int lane)
{
	unsigned int cycle;
	u64 failures = 0;

	for (cycle = 0; cycle < DEAD_BY; cycle++) {
		wr2(test, addr, 0x200020, 0xd000d0);
		finish(test);
		if (rd(test, addr) >> (16 * lane) & 0x20)
			failures |= BIT_ULL(cycle);
		wr(test, addr, 0x500050);
	}
	return failures;
}

static void odds_of_failure_rise_gradually(struct kunit *test)
{
	unsigned int block, quarter, failures[4] = { }, recovered = 0;
	const unsigned int span = ENDURANCE / 2;

	open_tiny(test, INTEL_TABLE TINY_CHIP, 1, 1);
	for (block = 0; block < TINY_BLOCKS; block++) {
		u64 old_age = history(test, block * TINY_BLOCK, 0) >> ENDURANCE;

		for (quarter = 0; quarter < ARRAY_SIZE(failures); quarter++)
			failures[quarter] += hweight64(old_age >> quarter * span & (BIT(span) - 1));
		recovered += hweight64(old_age) < DEAD_BY - ENDURANCE - __ffs64(old_age);
	}

	KUNIT_EXPECT_LT(test, failures[0], TINY_BLOCKS * span / 4);
	for (quarter = 1; quarter < ARRAY_SIZE(failures); quarter++)
		KUNIT_EXPECT_GT(test, failures[quarter], failures[quarter - 1]);
	KUNIT_EXPECT_GT(test, recovered, TINY_BLOCKS / 2);
}

static void seed_decides_how_each_block_of_each_chip_wears(struct kunit *test)
{
	u64 first, other;

	open_tiny(test, INTEL_TABLE TINY_CHIP, 1, 2);
	first = history(test, 0, 0);
	other = history(test, 2 * TINY_BLOCK, 0);
	KUNIT_EXPECT_NE(test, first, other);

	/* The order of the erases makes no difference. */
	open_tiny(test, INTEL_TABLE TINY_CHIP, 1, 2);
	EXPECT_CALL(test, other, history, 2 * TINY_BLOCK, 0);
	EXPECT_CALL(test, first, history, 0, 0);

	open_tiny(test, INTEL_TABLE TINY_CHIP, 1, 2);
	other = history(test, 0, 1);
	KUNIT_EXPECT_NE(test, first, other);
	KUNIT_EXPECT_EQ(test, (first | other) & (BIT(ENDURANCE) - 1), 0);
	KUNIT_EXPECT_EQ(test, (first & other) >> (DEAD_BY - 1), 1);

	open_tiny(test, INTEL_TABLE TINY_CHIP, 2, 2);
	other = history(test, 0, 0);
	KUNIT_EXPECT_NE(test, first, other);
}

/* Whether a tiny block that held zeros now has both ones and zeros. */
static bool partly_erased(struct kunit *test, u32 addr)
{
	u8 cells[TINY_BLOCK];

	stnor_sim_peek(test->priv, addr, cells, sizeof(cells));
	return memchr_inv(cells, 0xff, sizeof(cells)) && memchr_inv(cells, 0, sizeof(cells));
}

/* Fills the tiny chip with zeros, and erases its first @blocks, or all of it if that is 0. */
static bool erase_of_many_fails(struct kunit *test, unsigned int blocks)
{
	unsigned int block;

	stnor_sim_fill(test->priv, 0, 0, TINY_BLOCKS * TINY_BLOCK);
	command(test, 0x80);
	if (blocks)
		unlock(test);
	else
		command(test, 0x10);
	for (block = 0; block < blocks; block++)
		wr(test, block * TINY_BLOCK, 0x30);
	finish(test);

	return amd_failed(test, 0);
}

static void erase_of_many_blocks_wears_each_once(struct kunit *test)
{
	const u32 last = (TINY_BLOCKS - 1) * TINY_BLOCK;
	unsigned int cycle;

	open_tiny(test, AMD_TABLE TINY_CHIP TYPICAL_TIMES("04 06 08 0c"), 1, 1);
	for (cycle = 1; cycle <= DEAD_BY; cycle++)
		KUNIT_ASSERT_FALSE(test, erase_of_many_fails(test, 2) && cycle <= ENDURANCE);

	for (cycle = 1; cycle <= ENDURANCE; cycle++) {
		KUNIT_ASSERT_TRUE(test, erase_of_many_fails(test, 0));
		KUNIT_ASSERT_TRUE(test, partly_erased(test, 0));
		KUNIT_ASSERT_TRUE(test, partly_erased(test, TINY_BLOCK));
		EXPECT_CELL(test, 2 * TINY_BLOCK, 0xffff);
		EXPECT_CELL(test, last, 0xffff);
	}

	for (; cycle <= DEAD_BY; cycle++)
		erase_of_many_fails(test, 0);
	KUNIT_EXPECT_TRUE(test, partly_erased(test, last));
}

static struct kunit_case wear_cases[] = {
	KUNIT_CASE_PARAM(block_slows_down_and_then_fails, wearing_gen_params),
	KUNIT_CASE_PARAM(nothing_wears_without_an_endurance, wearing_gen_params),
	KUNIT_CASE_PARAM(wear_follows_the_timing, wearing_gen_params),
	KUNIT_CASE(odds_of_failure_rise_gradually),
	KUNIT_CASE(seed_decides_how_each_block_of_each_chip_wears),
	KUNIT_CASE(erase_of_many_blocks_wears_each_once),
	{ }
};

static struct kunit_suite wear_suite = {
	.name = "stnor-sim-board-wear",
	.test_cases = wear_cases,
};

kunit_test_suite(wear_suite);
