// SPDX-License-Identifier: GPL-2.0
/*
 * Tests that the number of bus cycles grows no faster than the number of blocks: a chip of
 * 2,048 blocks takes at most sixteen times as many as a chip of 128.
 */
#include <linux/ktime.h>

#include "../helpers/generic-board.h"

#define FEW_BLOCKS	UNIFORM("15", "7f 00" OF_16K)
#define MANY_BLOCKS	UNIFORM("19", "ff 07" OF_16K)
#define GROWTH		16

enum step { PROBE, QUERY, LOCK_ALL, UNLOCK_ONE, UNLOCK_ALL, STEPS };

static const char * const step_names[STEPS] = {
	"probe", "lock query", "lock of all", "unlock of one", "unlock of all",
};

static const struct pair {
	const char *name;
	const char *few, *many;
} pairs[] = {
	{ "protection sets", AMD_TABLE FEW_BLOCKS, AMD_TABLE MANY_BLOCKS },
	{ "legacy locks", INTEL_TABLE FEW_BLOCKS, INTEL_TABLE MANY_BLOCKS },
	{ "instant locks", INTEL_TABLE INTEL_INSTANT_LOCKS FEW_BLOCKS,
	  INTEL_TABLE INTEL_INSTANT_LOCKS MANY_BLOCKS },
};

KUNIT_ARRAY_PARAM_DESC(pairs, pairs, name);

static int take_step(struct board *b, enum step step)
{
	switch (step) {
	case PROBE:
		return board_probe(b);
	case QUERY:
		return mtd_is_locked(b->mtd, 0, b->size);
	case LOCK_ALL:
		return mtd_lock(b->mtd, 0, b->size);
	case UNLOCK_ONE:
		return mtd_unlock(b->mtd, 0, b->mtd->erasesize);
	default:
		return mtd_unlock(b->mtd, 0, b->size);
	}
}

/* Intel's maker code has probe unlock every block. The times are only reported. */
static void count_cycles(struct kunit *test, const char *table, u64 *cycles)
{
	const struct any_chip chip = {
		.config = { .cfi = table, .ids = { 0x89, 0x11 }, .properties = nonvolatile_locks },
	};
	struct board *b = any_chip_board(test, &chip);
	enum step step;

	board_bind(b);
	board_remove(b);
	stnor_sim_power_cycle(b->sim);

	for (step = PROBE; step < STEPS; step++) {
		ktime_t start = ktime_get();

		stnor_sim_clear_counts(b->sim);
		KUNIT_ASSERT_EQ_MSG(test, take_step(b, step), 0, "%s", step_names[step]);
		cycles[step] = board_count(b, SIM_COUNT_READS) + board_count(b, SIM_COUNT_WRITES);
		kunit_info(test, "%u blocks: %s: %llu cycles, %lld us\n", b->size / SZ_16K,
			   step_names[step], cycles[step], ktime_us_delta(ktime_get(), start));
	}
}

static void cycles_grow_no_faster_than_blocks(struct kunit *test)
{
	const struct pair *pair = test->param_value;
	u64 few[STEPS], many[STEPS];
	enum step step;

	count_cycles(test, pair->few, few);
	count_cycles(test, pair->many, many);

	/* These two steps change one block fewer than there are, and so grow a little more. */
	few[UNLOCK_ALL] += few[UNLOCK_ALL] / 64;
	few[UNLOCK_ONE] += few[UNLOCK_ONE] / 64;
	for (step = PROBE; step < STEPS; step++)
		KUNIT_EXPECT_LE_MSG(test, many[step], GROWTH * few[step], "%s", step_names[step]);
}

static struct kunit_case growth_cases[] = {
	KUNIT_CASE_PARAM(cycles_grow_no_faster_than_blocks, pairs_gen_params),
	{ }
};

static struct kunit_suite growth_suite = {
	.name = "stnor-cfi-scaling",
	.test_cases = growth_cases,
};

kunit_test_suite(growth_suite);
