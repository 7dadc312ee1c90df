// SPDX-License-Identifier: GPL-2.0
/*
 * Tests the options and faults that harm an operation, on a chip of each command set.
 */
#include "../../helpers/sim/generic-amd.h"
#include "../../helpers/sim/window-access.h"

#define BLOCK		SZ_1M
#define OTHER		SZ_2M

static void start_intel_word(struct kunit *test, u32 addr, u16 value)
{
	wr2(test, addr, 0x40, value);
}

static const struct command_set {
	const char *name;
	const char *table;
	void (*word)(struct kunit *test, u32 addr, u16 value);
	void (*load)(struct kunit *test, u32 addr, u32 entries);
	void (*erase)(struct kunit *test, u32 addr);
	u8 confirm, resume, read;
} sets[] = {
	{ "AMD-style", AMD_TABLE, start_word, load, erase, 0x29, 0x30, 0xf0 },
	{ "Intel-style", INTEL_TABLE, start_intel_word, load_buffer, start_erase,
	  0xd0, 0xd0, 0xff },
};

KUNIT_ARRAY_PARAM_DESC(sets, sets, name);

static const struct command_set *open_set(struct kunit *test, u64 options)
{
	const struct command_set *set = test->param_value;

	open_chip(test, set->table);
	stnor_sim_set_options(test->priv, options);
	return set;
}

/* The number of bits at 0 in the block. */
static u32 zeros(struct kunit *test, u32 start)
{
	u32 addr, words[32], count = 0;
	unsigned int i;

	for (addr = start; addr < start + SZ_64K; addr += sizeof(words)) {
		stnor_sim_peek(test->priv, addr, words, sizeof(words));
		for (i = 0; i < ARRAY_SIZE(words); i++)
			count += hweight32(~words[i]);
	}
	return count;
}

static u32 zeros_after_suspends(struct kunit *test, u32 addr, unsigned int suspends)
{
	const struct command_set *set = test->param_value;

	set->erase(test, addr);
	while (suspends--) {
		suspend(test, addr);
		wr(test, addr, set->resume);
	}
	finish(test);
	return zeros(test, addr);
}

static void too_many_suspends_spoil_an_erase(struct kunit *test)
{
	open_set(test, SIM_OPT_SUSPEND_LIMIT);
	KUNIT_EXPECT_EQ(test, zeros_after_suspends(test, BLOCK, 5999), 0);
	KUNIT_EXPECT_EQ(test, zeros_after_suspends(test, BLOCK, 1), 0);
	KUNIT_EXPECT_GT(test, zeros_after_suspends(test, BLOCK, 6000), 0);
}

static void bad_suspend_corrupts_reads_and_the_erase(struct kunit *test)
{
	const struct command_set *set = open_set(test, SIM_OPT_BAD_SUSPEND);
	u16 copy;

	KUNIT_EXPECT_EQ(test, zeros_after_suspends(test, BLOCK, 0), 0);
	set->erase(test, BLOCK);
	suspend(test, BLOCK);
	wr(test, OTHER, set->read);
	EXPECT_READ(test, OTHER, 0xfffe);
	bus_copy(test->priv, &copy, OTHER, sizeof(copy));
	KUNIT_EXPECT_EQ(test, copy, 0xfffe);

	wr(test, BLOCK, set->resume);
	finish(test);
	wr(test, OTHER, set->read);
	EXPECT_READ(test, OTHER, 0xffff);
	KUNIT_EXPECT_EQ(test, zeros(test, BLOCK), 1);
}

static void bad_buffer_misses_a_bit(struct kunit *test)
{
	const struct command_set *set = open_set(test, SIM_OPT_BAD_BUFFER);

	/* The entries are 1 and 2, so they have 30 zeros. */
	set->load(test, BLOCK, 2);
	wr(test, BLOCK, set->confirm);
	finish(test);
	KUNIT_EXPECT_EQ(test, zeros(test, BLOCK), 29);

	/* A chip that had reported an error would not take this. */
	set->word(test, OTHER, 0);
	finish(test);
	EXPECT_CELL(test, OTHER, 0);
}

static void ones_over_ones_disturb_a_neighbour(struct kunit *test)
{
	const struct command_set *set = open_set(test, SIM_OPT_ONES_DISTURB);

	set->word(test, BLOCK, 0xfffe);
	finish(test);
	KUNIT_EXPECT_EQ(test, zeros(test, BLOCK), 1);

	set->word(test, OTHER, 0xffff);
	finish(test);
	KUNIT_EXPECT_EQ(test, zeros(test, OTHER), 1);
	EXPECT_CELL(test, OTHER, 0xffff);
}

static void slow_erase_takes_12_s_even_if_instant(struct kunit *test)
{
	const struct command_set *set = open_set(test, 0);
	unsigned int i;

	stnor_sim_set_timing(test->priv, SIM_TIMING_INSTANT);
	stnor_sim_inject(test->priv, SIM_FAULT_SLOW_ERASE, 0, 1);
	stnor_sim_fill(test->priv, BLOCK, 0, 2);
	set->erase(test, BLOCK);
	stnor_sim_skip(test->priv, 11999ULL * NSEC_PER_MSEC);
	for (i = 0; i < 8; i++)
		KUNIT_EXPECT_EQ(test, rd(test, BLOCK) & 0x80, 0);
	stnor_sim_skip(test->priv, NSEC_PER_MSEC);
	KUNIT_EXPECT_EQ(test, rd(test, BLOCK) & 0x80, 0x80);
	EXPECT_CELL(test, BLOCK, 0xffff);
}

static struct kunit_case damage_cases[] = {
	KUNIT_CASE_PARAM(too_many_suspends_spoil_an_erase, sets_gen_params),
	KUNIT_CASE_PARAM(bad_suspend_corrupts_reads_and_the_erase, sets_gen_params),
	KUNIT_CASE_PARAM(bad_buffer_misses_a_bit, sets_gen_params),
	KUNIT_CASE_PARAM(ones_over_ones_disturb_a_neighbour, sets_gen_params),
	KUNIT_CASE_PARAM(slow_erase_takes_12_s_even_if_instant, sets_gen_params),
	{ }
};

static struct kunit_suite damage_suite = {
	.name = "stnor-sim-board-damage",
	.test_cases = damage_cases,
};

kunit_test_suite(damage_suite);
