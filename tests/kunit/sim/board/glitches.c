// SPDX-License-Identifier: GPL-2.0
/*
 * Tests wrong reads, lost writes, dead address lines, held tasks and faults that occur at random.
 */
#include <linux/rcupdate.h>

#include "../../helpers/sim/generic-amd.h"
#include "../../helpers/sim/window-access.h"

#define WORDS		(SZ_8K / sizeof(u16))

static void open_amd(struct kunit *test)
{
	open_chip(test, AMD_TABLE);
}

static u16 *copy_words(struct kunit *test)
{
	u16 *words = kunit_kmalloc_array(test, WORDS, sizeof(*words), GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, words);
	bus_copy(test->priv, words, 0, WORDS * sizeof(*words));
	return words;
}

static unsigned int words_not_blank(const u16 *words)
{
	unsigned int i, count = 0;

	for (i = 0; i < WORDS; i++)
		count += words[i] != 0xffff;
	return count;
}

static void misread_changes_one_bit_of_array_data(struct kunit *test)
{
	u32 value;

	open_amd(test);
	stnor_sim_fill(test->priv, 0, 0x85, 2);
	stnor_sim_fill(test->priv, 2, 0, 2);
	stnor_sim_inject(test->priv, SIM_FAULT_MISREAD, 0, 2);
	wr(test, 0xaa, 0x98);
	EXPECT_READ(test, 0x20, 'Q');
	wr(test, 0, 0xf0);

	value = rd(test, 0);
	KUNIT_EXPECT_EQ(test, value & ~0x8585, 0);
	KUNIT_EXPECT_EQ(test, hweight32(value), 5);
	value = rd(test, 2);
	KUNIT_EXPECT_EQ(test, hweight32(value), 1);
	EXPECT_READ(test, 0, 0x8585);
	EXPECT_COUNT(test, FAULTS, 2);
}

static void each_word_of_a_copy_is_an_event(struct kunit *test)
{
	u16 *words;

	open_amd(test);
	stnor_sim_inject(test->priv, SIM_FAULT_MISREAD, 3000, 1);
	words = copy_words(test);
	KUNIT_EXPECT_EQ(test, hweight16(words[3000]), 15);
	KUNIT_EXPECT_EQ(test, words_not_blank(words), 1);
}

static void bad_read_changes_one_bit_of_anything(struct kunit *test)
{
	u32 wrong;

	open_amd(test);
	wr(test, 0xaa, 0x98);
	stnor_sim_inject(test->priv, SIM_FAULT_BAD_READ, 0, 1);
	wrong = rd(test, 0x20) ^ 'Q';
	KUNIT_EXPECT_EQ(test, hweight32(wrong), 1);
	EXPECT_READ(test, 0x20, 'Q');
}

static void only_a_back_to_back_read_repeats(struct kunit *test)
{
	open_amd(test);
	stnor_sim_fill(test->priv, SZ_16K, 0, 2);
	stnor_sim_inject(test->priv, SIM_FAULT_REPEAT_READ, 0, 1);
	EXPECT_READ(test, SZ_16K, 0);
	wr(test, 0, 0xf0);
	EXPECT_READ(test, 0, 0xffff);
	stnor_sim_skip(test->priv, NSEC_PER_USEC);
	EXPECT_READ(test, SZ_16K, 0);
	KUNIT_EXPECT_EQ(test, words_not_blank(copy_words(test)), 0);
	EXPECT_COUNT(test, FAULTS, 0);

	EXPECT_READ(test, SZ_16K, 0);
	EXPECT_READ(test, 0, 0);
	EXPECT_READ(test, 0, 0xffff);
}

static void chip_sees_a_repeated_read(struct kunit *test)
{
	u32 first;

	open_amd(test);
	start_word(test, 0, 0);
	stnor_sim_inject(test->priv, SIM_FAULT_REPEAT_READ, 0, 1);
	first = rd(test, 0);
	EXPECT_READ(test, 0, first);
	EXPECT_READ(test, 0, first);
	EXPECT_READ(test, 0, first ^ 0x40);
}

static void double_read_hides_the_toggle(struct kunit *test)
{
	open_amd(test);
	start_word(test, 0, 0);
	KUNIT_EXPECT_TRUE(test, toggles(test, 0));
	stnor_sim_set_options(test->priv, SIM_OPT_DOUBLE_READ);
	KUNIT_EXPECT_FALSE(test, toggles(test, 0));
	KUNIT_EXPECT_EQ(test, rd(test, 0) & 0x80, 0x80);
	finish(test);
	EXPECT_READ(test, 0, 0);
}

static void lost_write_never_arrives(struct kunit *test)
{
	open_amd(test);
	stnor_sim_inject(test->priv, SIM_FAULT_LOST_WRITE, 3, 1);
	start_word(test, 0, 0x1234);
	wr(test, 0, 0x5678);
	finish(test);
	EXPECT_READ(test, 0, 0x5678);
}

static void dead_address_line_moves_every_kind_of_cycle(struct kunit *test)
{
	struct stnor_sim *sim;
	u16 cells[2];

	open_amd(test);
	sim = test->priv;
	KUNIT_ASSERT_EQ(test, stnor_sim_stick_address(sim, 17, 0), 0);
	start_word(test, SZ_128K + 2, 0x1212);
	finish(test);
	stnor_sim_peek(sim, 2, &cells[0], 2);
	stnor_sim_peek(sim, SZ_128K + 2, &cells[1], 2);
	KUNIT_EXPECT_EQ(test, cells[0], 0x1212);
	KUNIT_EXPECT_EQ(test, cells[1], 0xffff);
	KUNIT_EXPECT_EQ(test, bus_read(sim, 0, SZ_128K + 2, 2), 0x1212);

	KUNIT_ASSERT_EQ(test, stnor_sim_stick_address(sim, 1, 1), 0);
	bus_copy(sim, cells, SZ_128K, sizeof(cells));
	KUNIT_EXPECT_EQ(test, cells[0], 0x1212);
	KUNIT_EXPECT_EQ(test, cells[1], 0x1212);
	KUNIT_ASSERT_EQ(test, stnor_sim_stick_address(sim, 1, 0), 0);
	EXPECT_READ(test, 2, 0xffff);

	stnor_sim_clear_faults(sim);
	EXPECT_READ(test, 2, 0x1212);
	EXPECT_READ(test, SZ_128K + 2, 0xffff);
}

static void only_a_line_of_the_bus_can_be_dead(struct kunit *test)
{
	const struct stnor_sim_config three = { .part = "m29w320db", .stacked = 3 };
	const struct stnor_sim_config pointers = { .part = "m50lpw116", .pointers = true };
	struct stnor_sim *sim = sim_test_board(test, &three);

	KUNIT_EXPECT_EQ(test, stnor_sim_stick_address(sim, 0, 1), -EINVAL);
	KUNIT_EXPECT_EQ(test, stnor_sim_stick_address(sim, 21, 1), 0);
	KUNIT_EXPECT_EQ(test, stnor_sim_stick_address(sim, 22, 1), -EINVAL);
	sim = sim_test_board(test, &pointers);
	KUNIT_EXPECT_EQ(test, stnor_sim_stick_address(sim, 8, 1), -EOPNOTSUPP);
}

static void hold_precedes_any_kind_of_cycle(struct kunit *test)
{
	u64 start;
	u16 word;

	if (!IS_ENABLED(CONFIG_PREEMPT_COUNT))
		kunit_skip(test, "needs CONFIG_PREEMPT_COUNT");

	open_amd(test);
	stnor_sim_set_timing(test->priv, SIM_TIMING_INSTANT);
	stnor_sim_inject(test->priv, SIM_FAULT_HOLD, 0, SIM_ALWAYS);
	start = stnor_sim_now(test->priv);
	rd(test, 0);
	wr(test, 0, 0xf0);
	bus_read(test->priv, 0, 0, 2);
	bus_read(test->priv, 0, 0, 1);
	bus_write(test->priv, 0, 2, 0xf0);
	bus_write(test->priv, 0, 1, 0xf0);
	bus_copy(test->priv, &word, 0, sizeof(word));
	KUNIT_EXPECT_EQ(test, stnor_sim_now(test->priv) - start, 7 * 50 * NSEC_PER_MSEC);
}

static void hold_sleeps_only_where_it_may(struct kunit *test)
{
	const struct stnor_sim_config config = { .part = "m29w320db" };
	struct stnor_sim *sim = sim_test_board(test, &config);
	unsigned long flags;
	u64 start;
	u16 word;

	if (!IS_ENABLED(CONFIG_PREEMPT_COUNT))
		kunit_skip(test, "needs CONFIG_PREEMPT_COUNT");

	stnor_sim_set_hold(sim, 20 * NSEC_PER_MSEC);
	stnor_sim_inject(sim, SIM_FAULT_HOLD, 0, 1);
	preempt_disable();
	bus_copy(sim, &word, 0, sizeof(word));
	preempt_enable();
	local_irq_save(flags);
	bus_read(sim, 0, 0, 2);
	local_irq_restore(flags);
	rcu_read_lock();
	bus_write(sim, 0, 2, 0xf0);
	rcu_read_unlock();
	KUNIT_EXPECT_EQ(test, stnor_sim_count(sim, SIM_COUNT_FAULTS), 0);

	start = stnor_sim_now(sim);
	bus_read(sim, 0, 0, 2);
	KUNIT_EXPECT_GE(test, stnor_sim_now(sim) - start, 20 * NSEC_PER_MSEC);
}

static u16 *copy_at_odds(struct kunit *test, u32 one_in)
{
	stnor_sim_seed(test->priv, 7);
	stnor_sim_inject_randomly(test->priv, SIM_FAULT_MISREAD, one_in);
	return copy_words(test);
}

static void random_faults_follow_the_odds_and_the_seed(struct kunit *test)
{
	unsigned int i, wrong;
	u16 *words;

	open_amd(test);
	words = copy_at_odds(test, 16);
	wrong = words_not_blank(words);
	KUNIT_EXPECT_GT(test, wrong, WORDS / 20);
	KUNIT_EXPECT_LT(test, wrong, WORDS / 13);
	EXPECT_COUNT(test, FAULTS, wrong);

	/* Single reads meet the same faults as a copy. */
	stnor_sim_seed(test->priv, 7);
	stnor_sim_inject_randomly(test->priv, SIM_FAULT_MISREAD, 16);
	for (i = 0; i < WORDS; i++)
		KUNIT_ASSERT_EQ(test, rd(test, 2 * i), words[i]);

	KUNIT_EXPECT_EQ(test, words_not_blank(copy_at_odds(test, 0)), 0);
	KUNIT_EXPECT_EQ(test, words_not_blank(copy_at_odds(test, 1)), WORDS);
	stnor_sim_clear_faults(test->priv);
	KUNIT_EXPECT_EQ(test, words_not_blank(copy_words(test)), 0);
}

static struct kunit_case glitches_cases[] = {
	KUNIT_CASE(misread_changes_one_bit_of_array_data),
	KUNIT_CASE(each_word_of_a_copy_is_an_event),
	KUNIT_CASE(bad_read_changes_one_bit_of_anything),
	KUNIT_CASE(only_a_back_to_back_read_repeats),
	KUNIT_CASE(chip_sees_a_repeated_read),
	KUNIT_CASE(double_read_hides_the_toggle),
	KUNIT_CASE(lost_write_never_arrives),
	KUNIT_CASE(dead_address_line_moves_every_kind_of_cycle),
	KUNIT_CASE(only_a_line_of_the_bus_can_be_dead),
	KUNIT_CASE(hold_precedes_any_kind_of_cycle),
	KUNIT_CASE(hold_sleeps_only_where_it_may),
	KUNIT_CASE(random_faults_follow_the_odds_and_the_seed),
	{ }
};

static struct kunit_suite glitches_suite = {
	.name = "stnor-sim-board-glitches",
	.test_cases = glitches_cases,
};

kunit_test_suite(glitches_suite);
