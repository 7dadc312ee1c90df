// SPDX-License-Identifier: GPL-2.0
/*
 * Tests the operations and injected faults that all models share. The cases use an M30LW128D,
 * whose status register shows how each operation ended.
 */
#include <linux/sizes.h>
#include <linux/string.h>

#include "../../helpers/sim/board.h"

#define PROGRAM		0x40
#define ERASE		0x20
#define CONFIRM		0xd0
#define SUSPEND		0xb0
#define QUERY		0x98
#define READ_STATUS	0x70
#define CLEAR_STATUS	0x50

#define READY		0x80
#define ERASE_SUSPENDED	0x40
#define ERASE_ERROR	0x20
#define PROGRAM_ERROR	0x10
#define VPP_ERROR	0x08

#define BLOCK		SZ_128K
#define WORD_TYPICAL	(16ULL * NSEC_PER_USEC)
#define WORD_MAXIMUM	(48ULL * NSEC_PER_USEC)
#define ERASE_TYPICAL	(1200ULL * NSEC_PER_MSEC)
#define SUSPEND_MAXIMUM	(25ULL * NSEC_PER_USEC)
#define AGES		(100ULL * NSEC_PER_SEC)

static struct stnor_sim *seeded_board(struct kunit *test, u32 seed)
{
	return sim_test_board(test, &(struct stnor_sim_config) {
		.part = "m30lw128d",
		.endian = SIM_LITTLE_ENDIAN,
		.timing = SIM_TIMING_TYPICAL,
		.manual_clock = true,
		.seed = seed,
	});
}

static int fault_init(struct kunit *test)
{
	test->priv = seeded_board(test, 0);

	return 0;
}

static void start_program(struct stnor_sim *sim, u32 offset, u16 value)
{
	stnor_sim_write(sim, offset, PROGRAM);
	stnor_sim_write(sim, offset, value);
}

static void start_erase(struct stnor_sim *sim)
{
	stnor_sim_write(sim, 0, ERASE);
	stnor_sim_write(sim, 0, CONFIRM);
}

static u8 status_after(struct stnor_sim *sim, u64 ns)
{
	stnor_sim_skip(sim, ns);
	stnor_sim_write(sim, 0, READ_STATUS);

	return stnor_sim_read(sim, 0);
}

static u8 outcome(struct stnor_sim *sim)
{
	u8 status = status_after(sim, AGES);

	stnor_sim_write(sim, 0, CLEAR_STATUS);

	return status;
}

static u16 cell(struct stnor_sim *sim, u32 offset)
{
	__le16 word;

	stnor_sim_peek(sim, offset, &word, sizeof(word));

	return le16_to_cpu(word);
}

static unsigned int zeros_in_block(struct stnor_sim *sim)
{
	unsigned int zeros = 0;
	u32 words[64];
	u32 at, i;

	for (at = 0; at < BLOCK; at += sizeof(words)) {
		stnor_sim_peek(sim, at, words, sizeof(words));
		for (i = 0; i < ARRAY_SIZE(words); i++)
			zeros += hweight32(~words[i]);
	}

	return zeros;
}

static void expect_lasts(struct kunit *test, struct stnor_sim *sim, u64 ns)
{
	stnor_sim_skip(sim, ns - 1);
	KUNIT_EXPECT_FALSE(test, stnor_sim_ready(sim));
	stnor_sim_skip(sim, 1);
	KUNIT_EXPECT_TRUE(test, stnor_sim_ready(sim));
}

static void timing_sets_the_duration(struct kunit *test)
{
	static const u64 durations[][2] = {
		{ SIM_TIMING_TYPICAL, WORD_TYPICAL }, { SIM_TIMING_MAXIMUM, WORD_MAXIMUM },
		{ 50, WORD_TYPICAL / 2 }, { 200, WORD_TYPICAL * 2 },
	};
	struct stnor_sim *sim = test->priv;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(durations); i++) {
		stnor_sim_set_timing(sim, durations[i][0]);
		start_program(sim, 2 * i, 0);
		expect_lasts(test, sim, durations[i][1]);
	}
}

static void suspend_keeps_progress(struct kunit *test)
{
	struct stnor_sim *sim = test->priv;
	u64 start, run;

	stnor_sim_set_timing(sim, SIM_TIMING_MAXIMUM);
	start_erase(sim);
	start = stnor_sim_now(sim);
	stnor_sim_skip(sim, ERASE_TYPICAL);
	stnor_sim_write(sim, 0, SUSPEND);
	run = stnor_sim_now(sim) + SUSPEND_MAXIMUM - start;
	KUNIT_EXPECT_EQ(test, status_after(sim, AGES), READY | ERASE_SUSPENDED);
	KUNIT_EXPECT_EQ(test, stnor_sim_count(sim, SIM_COUNT_ERASE_SUSPENDS), 1);

	stnor_sim_write(sim, 0, CONFIRM);
	expect_lasts(test, sim, 4 * ERASE_TYPICAL - run);
}

static void program_fault_strikes_when_told(struct kunit *test)
{
	struct stnor_sim *sim = test->priv;
	unsigned int i;

	stnor_sim_inject(sim, SIM_FAULT_PROGRAM, 1, 2);
	for (i = 0; i < 4; i++) {
		bool struck = i == 1 || i == 2;

		start_program(sim, 2 * i, 0x00f0);
		KUNIT_EXPECT_EQ(test, outcome(sim), READY | (struck ? PROGRAM_ERROR : 0));
		KUNIT_EXPECT_EQ(test, cell(sim, 2 * i) != 0x00f0, struck);
		KUNIT_EXPECT_EQ(test, cell(sim, 2 * i) & 0x00f0, 0x00f0);
	}
	KUNIT_EXPECT_EQ(test, stnor_sim_count(sim, SIM_COUNT_FAULTS), 2);
}

static void erase_fault_spoils_only_its_block(struct kunit *test)
{
	struct stnor_sim *sim = test->priv;

	stnor_sim_inject(sim, SIM_FAULT_ERASE, 0, SIM_ALWAYS);
	start_erase(sim);
	KUNIT_EXPECT_EQ(test, outcome(sim), READY | ERASE_ERROR);
	KUNIT_EXPECT_GT(test, zeros_in_block(sim), 0);
	KUNIT_EXPECT_EQ(test, cell(sim, BLOCK), 0xffff);

	stnor_sim_clear_faults(sim);
	start_erase(sim);
	KUNIT_EXPECT_EQ(test, outcome(sim), READY);
	KUNIT_EXPECT_EQ(test, zeros_in_block(sim), 0);
}

static void silent_faults_miss_one_bit(struct kunit *test)
{
	struct stnor_sim *sim = test->priv;

	stnor_sim_inject(sim, SIM_FAULT_SILENT_PROGRAM, 0, 1);
	start_program(sim, 0, 0);
	KUNIT_EXPECT_EQ(test, outcome(sim), READY);
	KUNIT_EXPECT_EQ(test, zeros_in_block(sim), 15);

	stnor_sim_inject(sim, SIM_FAULT_SILENT_ERASE, 0, 1);
	start_erase(sim);
	KUNIT_EXPECT_EQ(test, outcome(sim), READY);
	KUNIT_EXPECT_EQ(test, zeros_in_block(sim), 1);
}

static void stuck_bits_hold(struct kunit *test)
{
	struct stnor_sim *sim = test->priv;

	KUNIT_ASSERT_EQ(test, stnor_sim_stick(sim, 1, 0x03, 0x01, false), 0);
	KUNIT_ASSERT_EQ(test, stnor_sim_stick(sim, 2, 0x80, 0x80, true), 0);
	KUNIT_EXPECT_EQ(test, stnor_sim_stick(sim, SZ_16M, 1, 1, false), -EINVAL);

	start_program(sim, 0, 0);
	KUNIT_EXPECT_EQ(test, outcome(sim), READY | PROGRAM_ERROR);
	KUNIT_EXPECT_EQ(test, cell(sim, 0), 0x0100);
	start_program(sim, 2, 0);
	KUNIT_EXPECT_EQ(test, outcome(sim), READY);
	KUNIT_EXPECT_EQ(test, cell(sim, 2), 0x0080);
	start_erase(sim);
	KUNIT_EXPECT_EQ(test, outcome(sim), READY | ERASE_ERROR);
	KUNIT_EXPECT_EQ(test, cell(sim, 0), 0xfdff);
}

static void hang_lasts_until_release_or_reset(struct kunit *test)
{
	struct stnor_sim *sim = test->priv;

	stnor_sim_inject(sim, SIM_FAULT_HANG, 0, 1);
	start_program(sim, 0, 0x1234);
	KUNIT_EXPECT_FALSE(test, status_after(sim, AGES) & READY);
	stnor_sim_inject(sim, SIM_FAULT_HANG, 0, 0);
	KUNIT_EXPECT_EQ(test, status_after(sim, 0), READY);
	KUNIT_EXPECT_EQ(test, cell(sim, 0), 0x1234);

	stnor_sim_inject(sim, SIM_FAULT_HANG, 0, 1);
	start_erase(sim);
	stnor_sim_write(sim, 0, SUSPEND);
	KUNIT_EXPECT_FALSE(test, status_after(sim, AGES) & READY);
	stnor_sim_reset(sim);
	KUNIT_EXPECT_TRUE(test, stnor_sim_in_read_mode(sim));
}

static void vpp_loss_is_reported(struct kunit *test)
{
	struct stnor_sim *sim = test->priv;

	stnor_sim_inject(sim, SIM_FAULT_VPP_LOSS, 0, 1);
	start_program(sim, 0, 0);
	KUNIT_EXPECT_EQ(test, outcome(sim), READY | PROGRAM_ERROR | VPP_ERROR);
	KUNIT_EXPECT_NE(test, cell(sim, 0), 0);

	/* Whether the model also calls this a violation is its own tests' matter. */
	start_erase(sim);
	stnor_sim_expect_violations(sim, true);
	stnor_sim_set_pin(sim, SIM_PIN_VPP, 0);
	stnor_sim_take_violations(sim);
	KUNIT_EXPECT_EQ(test, status_after(sim, 0), READY | ERASE_ERROR | VPP_ERROR);
	KUNIT_EXPECT_GT(test, zeros_in_block(sim), 0);
}

static void late_suspend_finds_the_erase_done(struct kunit *test)
{
	struct stnor_sim *sim = test->priv;

	stnor_sim_fill(sim, 0, 0, BLOCK);
	stnor_sim_inject(sim, SIM_FAULT_LATE_SUSPEND, 0, 1);
	start_erase(sim);
	stnor_sim_write(sim, 0, SUSPEND);
	KUNIT_EXPECT_EQ(test, status_after(sim, SUSPEND_MAXIMUM), READY);
	KUNIT_EXPECT_EQ(test, zeros_in_block(sim), 0);
}

static void erase_in_slices(struct stnor_sim *sim, u64 slice)
{
	unsigned int i;

	start_erase(sim);
	for (i = 0; i < 2; i++) {
		stnor_sim_skip(sim, slice);
		stnor_sim_write(sim, 0, SUSPEND);
		stnor_sim_skip(sim, SUSPEND_MAXIMUM);
		stnor_sim_write(sim, 0, CONFIRM);
	}
	outcome(sim);
}

static void short_slice_spoils_a_fragile_erase(struct kunit *test)
{
	struct stnor_sim *sim = test->priv;

	erase_in_slices(sim, 499 * NSEC_PER_USEC);
	KUNIT_EXPECT_EQ(test, zeros_in_block(sim), 0);
	KUNIT_EXPECT_EQ(test, stnor_sim_count(sim, SIM_COUNT_SHORT_SLICES), 1);

	stnor_sim_set_options(sim, SIM_OPT_FRAGILE_ERASE);
	erase_in_slices(sim, 500 * NSEC_PER_USEC);
	KUNIT_EXPECT_EQ(test, zeros_in_block(sim), 0);
	erase_in_slices(sim, 499 * NSEC_PER_USEC);
	KUNIT_EXPECT_GT(test, zeros_in_block(sim), 0);
}

static void power_cut_at_a_cycle(struct kunit *test)
{
	struct stnor_sim *sim = test->priv;
	const struct stnor_bus *bus = stnor_sim_bus(sim);
	u16 copy[8];

	stnor_sim_fill(sim, 0, 0, 64);
	stnor_sim_inject(sim, SIM_FAULT_POWER_CUT, ARRAY_SIZE(copy) + 3, 1);
	bus->copy_from(bus->context, copy, stnor_sim_window(sim, 0), sizeof(copy));
	KUNIT_EXPECT_NULL(test, memchr_inv(copy, 0, sizeof(copy)));
	bus->copy_from(bus->context, copy, stnor_sim_window(sim, 0), sizeof(copy));
	KUNIT_EXPECT_EQ(test, copy[2], 0);
	KUNIT_EXPECT_EQ(test, copy[3], 0xffff);
	KUNIT_EXPECT_FALSE(test, stnor_sim_powered(sim));

	start_program(sim, 64, 0);
	stnor_sim_set_power(sim, true);
	KUNIT_EXPECT_EQ(test, stnor_sim_read(sim, 0), 0);
	KUNIT_EXPECT_EQ(test, stnor_sim_read(sim, 64), 0xffff);
}

static unsigned int cut_an_erase(struct stnor_sim *sim, u64 after)
{
	stnor_sim_fill(sim, 0, 0x0f, BLOCK);
	start_erase(sim);
	stnor_sim_cut_power_in(sim, after);
	stnor_sim_skip(sim, AGES);
	stnor_sim_set_power(sim, true);

	return zeros_in_block(sim);
}

static void power_cut_at_a_moment(struct kunit *test)
{
	const unsigned int before = 4 * BLOCK;
	struct stnor_sim *sim = test->priv;
	unsigned int late;

	KUNIT_EXPECT_GT(test, cut_an_erase(sim, ERASE_TYPICAL / 4), before);
	late = cut_an_erase(sim, ERASE_TYPICAL - 1);
	KUNIT_EXPECT_GT(test, late, 0);
	KUNIT_EXPECT_LT(test, late, before);
	KUNIT_EXPECT_EQ(test, cut_an_erase(sim, ERASE_TYPICAL + 1), 0);
	KUNIT_EXPECT_EQ(test, stnor_sim_count(sim, SIM_COUNT_POWER_CUTS), 3);
}

static void seed_repeats_the_damage(struct kunit *test)
{
	unsigned int first = cut_an_erase(seeded_board(test, 7), 1);

	KUNIT_EXPECT_EQ(test, cut_an_erase(seeded_board(test, 7), 1), first);
	KUNIT_EXPECT_NE(test, cut_an_erase(seeded_board(test, 8), 1), first);
}

static void reset_at_a_cycle(struct kunit *test)
{
	struct stnor_sim *sim = test->priv;

	stnor_sim_inject(sim, SIM_FAULT_RESET, 2, 1);
	start_program(sim, 0, 0);
	KUNIT_EXPECT_EQ(test, stnor_sim_read(sim, 2), 0xffff);
	KUNIT_EXPECT_NE(test, cell(sim, 0), 0);
	KUNIT_EXPECT_NE(test, cell(sim, 0), 0xffff);
}

static void reset_pin_is_timed(struct kunit *test)
{
	struct stnor_sim *sim = test->priv;

	stnor_sim_set_pin(sim, SIM_PIN_RP, 0);
	SIM_EXPECT_VIOLATIONS(test, sim, 1, stnor_sim_set_pin(sim, SIM_PIN_RP, 1));
	SIM_EXPECT_VIOLATIONS(test, sim, 1, stnor_sim_read(sim, 0));

	stnor_sim_write(sim, 0, READ_STATUS);
	stnor_sim_set_pin(sim, SIM_PIN_RP, 0);
	SIM_EXPECT_VIOLATIONS(test, sim, 1, stnor_sim_read(sim, 0));
	stnor_sim_set_pin(sim, SIM_PIN_RP, 1);
	stnor_sim_skip(sim, NSEC_PER_USEC);
	KUNIT_EXPECT_EQ(test, stnor_sim_read(sim, 0), 0xffff);
}

static void socket_may_hold_something_else(struct kunit *test)
{
	static const u16 reads[] = {
		[SIM_SOCKET_CHIP] = READY, [SIM_SOCKET_ONES] = 0xffff, [SIM_SOCKET_ZEROS] = 0,
		[SIM_SOCKET_ROM] = 0x5a5a, [SIM_SOCKET_RAM] = READ_STATUS,
	};
	struct stnor_sim *sim = test->priv;
	enum sim_socket socket;

	stnor_sim_fill(sim, 0, 0x5a, 2);
	for (socket = 0; socket < ARRAY_SIZE(reads); socket++) {
		stnor_sim_set_socket(sim, socket);
		stnor_sim_write(sim, 0, READ_STATUS);
		KUNIT_EXPECT_EQ(test, stnor_sim_read(sim, 0), reads[socket]);
	}
}

static void query_data_can_be_corrupted(struct kunit *test)
{
	const unsigned int log2_size = 0x27;
	struct stnor_sim *sim = test->priv;

	stnor_sim_write(sim, 0, QUERY);
	KUNIT_EXPECT_EQ(test, stnor_sim_set_cfi(sim, log2_size, 0x40), 0);
	KUNIT_EXPECT_EQ(test, stnor_sim_read(sim, 2 * log2_size), 0x40);
	stnor_sim_clear_faults(sim);
	KUNIT_EXPECT_EQ(test, stnor_sim_read(sim, 2 * log2_size), 24);
	KUNIT_EXPECT_EQ(test, stnor_sim_set_cfi(sim, SZ_1K, 0), -EINVAL);
}

static struct kunit_case fault_cases[] = {
	KUNIT_CASE(timing_sets_the_duration),
	KUNIT_CASE(suspend_keeps_progress),
	KUNIT_CASE(program_fault_strikes_when_told),
	KUNIT_CASE(erase_fault_spoils_only_its_block),
	KUNIT_CASE(silent_faults_miss_one_bit),
	KUNIT_CASE(stuck_bits_hold),
	KUNIT_CASE(hang_lasts_until_release_or_reset),
	KUNIT_CASE(vpp_loss_is_reported),
	KUNIT_CASE(late_suspend_finds_the_erase_done),
	KUNIT_CASE(short_slice_spoils_a_fragile_erase),
	KUNIT_CASE(power_cut_at_a_cycle),
	KUNIT_CASE(power_cut_at_a_moment),
	KUNIT_CASE(seed_repeats_the_damage),
	KUNIT_CASE(reset_at_a_cycle),
	KUNIT_CASE(reset_pin_is_timed),
	KUNIT_CASE(socket_may_hold_something_else),
	KUNIT_CASE(query_data_can_be_corrupted),
	{ }
};

static struct kunit_suite fault_suite = {
	.name = "stnor-sim-board-faults",
	.init = fault_init,
	.test_cases = fault_cases,
};

kunit_test_suite(fault_suite);
