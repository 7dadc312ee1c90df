// SPDX-License-Identifier: GPL-2.0
/*
 * Tests the M58LR128GT and M58LR128GB models.
 */
#include "../../helpers/sim/intel-cycles.h"

/* Two blocks of one main bank, and another main bank. */
#define BLOCK		0x300000
#define OTHER		0x320000
#define FAR		0x500000

#define WORD(n)		(2 * (n))

static const struct variant {
	const char *part;
	u16 device;
	u32 parameter;		/* the lowest parameter block */
	u32 beside;		/* a main block of the parameter bank */
	u8 from_2dh[8];
	u8 from_12dh[37];
} variants[] = {
	{ "m58lr128gt", 0x88c4, 0xfe0000, 0xf00000, { 0x7e, 0, 0, 2, 3, 0, 0x80, 0 },
	  { 2, 15, 0, 0x11, 0, 0, 1, 7, 0, 0, 2, 0x64, 0, 2, 3, 1, 0, 0x11, 0, 0, 2,
	    6, 0, 0, 2, 0x64, 0, 2, 3, 3, 0, 0x80, 0, 0x64, 0, 2, 3 } },
	{ "m58lr128gb", 0x88c5, 0x000000, 0x0e0000, { 3, 0, 0x80, 0, 0x7e, 0, 0, 2 },
	  { 2, 1, 0, 0x11, 0, 0, 2, 3, 0, 0x80, 0, 0x64, 0, 2, 3, 6, 0, 0, 2, 0x64, 0, 2, 3,
	    15, 0, 0x11, 0, 0, 1, 7, 0, 0, 2, 0x64, 0, 2, 3 } },
};

KUNIT_ARRAY_PARAM_DESC(variant, variants, part);

static void unlock(struct kunit *test, u32 addr)
{
	wr2(test, addr, 0x60, 0xd0);
	wr(test, addr, 0xff);
}

static int m58_init(struct kunit *test)
{
	const struct variant *variant = test->param_value;
	struct stnor_sim_config config = { .part = variant->part, .unique = 0x8877665544332211 };

	open_board(test, &config);
	unlock(test, BLOCK);
	return 0;
}

static void expect_query(struct kunit *test, u32 word, const u8 *table, size_t len)
{
	for (; len--; word++, table++)
		KUNIT_EXPECT_EQ_MSG(test, rd(test, FAR + WORD(word)), *table, "%Xh", word);
}

static void signature_and_query(struct kunit *test)
{
	static const u8 from_10h[] = {
		0x51, 0x52, 0x59, 1, 0, 0x0a, 1, 0, 0, 0, 0, 0x17, 0x20, 0x85, 0x95, 8, 9, 10, 0,
		1, 1, 2, 0, 0x18, 1, 0, 6, 0, 2,
	};
	static const u8 from_10ah[] = {
		0x50, 0x52, 0x49, 0x31, 0x33, 0xe6, 3, 0, 0, 1, 3, 0, 0x18, 0x90, 2, 0x80, 0, 3, 3,
		0x89, 0, 0, 0, 0, 0, 0, 0x10, 0, 4, 4, 4, 1, 2, 3, 7,
	};
	const struct variant *variant = test->param_value;

	EXPECT_SIGNATURE(test, FAR, 0x0020);
	EXPECT_READ(test, FAR + WORD(1), variant->device);
	EXPECT_READ(test, FAR + WORD(5), 0xbfcf);
	EXPECT_READ(test, FAR - 2, 0xffff);
	EXPECT_READ(test, FAR + SZ_1M, 0xffff);

	wr(test, FAR, 0x98);
	EXPECT_READ(test, FAR + WORD(1), variant->device);
	EXPECT_READ(test, FAR + WORD(0x81), 0x2211);
	expect_query(test, 0x10, from_10h, sizeof(from_10h));
	expect_query(test, 0x2d, variant->from_2dh, sizeof(variant->from_2dh));
	expect_query(test, 0x10a, from_10ah, sizeof(from_10ah));
	expect_query(test, 0x12d, variant->from_12dh, sizeof(variant->from_12dh));
}

static void erase_times_and_parameter_blocks(struct kunit *test)
{
	const struct variant *variant = test->param_value;
	u32 second = variant->parameter + SZ_32K;

	stnor_sim_fill(test->priv, variant->parameter, 0x00, SZ_128K);
	unlock(test, second);
	EXPECT_SIGNATURE(test, second + SZ_32K + WORD(2), 1);
	start_erase(test, second);
	EXPECT_TAKES(test, second, 400000);
	EXPECT_ARRAY(test, second - 2, 0x0000);
	EXPECT_READ(test, second + SZ_32K - 2, 0xffff);
	EXPECT_READ(test, second + SZ_32K, 0x0000);

	stnor_sim_fill(test->priv, BLOCK, 0x00, SZ_128K);
	start_erase(test, BLOCK);
	EXPECT_TAKES(test, BLOCK, 1000000);
	pin(test, SIM_PIN_VPPH, 1);
	start_erase(test, BLOCK);
	EXPECT_TAKES(test, BLOCK, 1000000);
}

static void buffer_times(struct kunit *test)
{
	static const struct {
		u32 offset, words, vpph, timing, us;
	} rows[] = {
		{ 0x000, 32, 0, SIM_TIMING_TYPICAL, 440 },
		{ 0x100, 32, 0, SIM_TIMING_MAXIMUM, 880 },
		{ 0x202, 32, 0, SIM_TIMING_TYPICAL, 880 },
		{ 0x300, 1, 0, SIM_TIMING_TYPICAL, 90 },
		{ 0x400, 32, 1, SIM_TIMING_TYPICAL, 340 },
		{ 0x500, 32, 1, SIM_TIMING_MAXIMUM, 680 },
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(rows); i++) {
		u32 addr = BLOCK + rows[i].offset;

		pin(test, SIM_PIN_VPPH, rows[i].vpph);
		stnor_sim_set_timing(test->priv, rows[i].timing);
		load_buffer(test, addr, rows[i].words);
		wr(test, OTHER, 0xd0);
		EXPECT_TAKES(test, addr, rows[i].us);
		EXPECT_ARRAY(test, addr, 1);
		EXPECT_READ(test, addr + WORD(rows[i].words - 1), rows[i].words);
		EXPECT_READ(test, addr + WORD(rows[i].words), 0xffff);
	}
	EXPECT_COUNT(test, UNALIGNED_BUFFERS, 1);
}

static void buffer_slips_are_sequence_errors(struct kunit *test)
{
	wr2(test, BLOCK, 0xe8, 32);
	EXPECT_RESULT(test, BLOCK, 0xb0);

	load_buffer(test, OTHER - 2, 2);
	wr(test, BLOCK, 0xd0);
	EXPECT_RESULT(test, BLOCK, 0xb0);

	wr2(test, BLOCK, 0xe8, 1);
	wr(test, BLOCK, 0x0000);
	wr(test, BLOCK + WORD(2), 0x0000);
	wr(test, BLOCK, 0xd0);
	EXPECT_READ(test, BLOCK, 0xb0);

	EXPECT_VIOLATION(test, wr(test, BLOCK, 0xe8));
	EXPECT_ARRAY(test, BLOCK, 0xffff);
	EXPECT_READ(test, OTHER - 2, 0xffff);
}

static void rules_of_vpph(struct kunit *test)
{
	program(test, BLOCK, 0x00ff);
	pin(test, SIM_PIN_VPPH, 1);
	wr2(test, BLOCK, 0x40, 0x000f);
	EXPECT_TAKES(test, BLOCK, 85);
	EXPECT_RESULT(test, BLOCK, 0x80);
	program(test, BLOCK, 0x00ff);
	EXPECT_RESULT(test, BLOCK, 0x90);

	start_erase(test, BLOCK);
	EXPECT_VIOLATION(test, pin(test, SIM_PIN_VPPH, 0));
	EXPECT_VIOLATION(test, pin(test, SIM_PIN_VPPH, 1));
}

static void other_banks_read_meanwhile(struct kunit *test)
{
	unlock(test, FAR);
	wr(test, BLOCK, 0x20);
	EXPECT_READ(test, FAR, 0xffff);
	wr(test, BLOCK, 0xd0);

	EXPECT_READ(test, FAR, 0xffff);
	EXPECT_READ(test, OTHER, 0x00);
	EXPECT_STATUS(test, FAR, 0x01);
	EXPECT_SIGNATURE(test, FAR, 0x0020);
	EXPECT_SIGNATURE(test, BLOCK, 0x0020);
	KUNIT_EXPECT_EQ(test, read_after(test, 0xe8, FAR), 0x01);

	EXPECT_VIOLATION(test, read_after(test, 0xff, OTHER));
	EXPECT_VIOLATION(test, wr2(test, FAR, 0x40, 0x00ff));
	EXPECT_VIOLATION(test, wr2(test, FAR, 0x60, 0x01));
	EXPECT_READ(test, FAR, 0x01);

	suspend(test, FAR);
	EXPECT_READ(test, OTHER, 0xffff);
	EXPECT_READ(test, FAR, 0xc0);
	wr(test, BLOCK, 0xd0);
	finish(test);
	EXPECT_READ(test, OTHER, 0xffff);
	EXPECT_SIGNATURE(test, FAR + WORD(2), 0);
	EXPECT_ARRAY(test, FAR, 0xffff);
}

static void a_command_keeps_to_its_bank(struct kunit *test)
{
	wr(test, FAR, 0x40);
	EXPECT_VIOLATION(test, wr(test, BLOCK, 0x1234));
	finish(test);
	wr(test, FAR, 0x20);
	wr(test, BLOCK, 0xffff);
	EXPECT_READ(test, BLOCK, 0xb0);
}

static void the_parameter_bank_hides_the_signature(struct kunit *test)
{
	const struct variant *variant = test->param_value;
	u32 blocks[] = { variant->parameter, variant->beside };
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(blocks); i++) {
		unlock(test, blocks[i]);
		start_erase(test, blocks[i]);
		EXPECT_ARRAY(test, FAR, 0xffff);
		EXPECT_VIOLATION(test, read_after(test, 0x90, FAR));
		EXPECT_VIOLATION(test, read_after(test, 0x98, FAR));
		suspend(test, FAR);
		EXPECT_SIGNATURE(test, FAR, 0x0020);
		wr(test, FAR, 0xd0);
		finish(test);
	}
}

/* States are written as in Table 16: WP, DQ1, DQ0, one hex digit each. */
static void enter_lock_state(struct kunit *test, u32 state)
{
	stnor_sim_reset(test->priv);
	finish(test);
	pin(test, SIM_PIN_WP, 1);
	if (state & 0x010)
		wr2(test, OTHER, 0x60, 0x2f);
	if (!(state & 0x001))
		unlock(test, OTHER);
	pin(test, SIM_PIN_WP, state >> 8);
}

static u32 lock_state(struct kunit *test)
{
	u32 bits = read_after(test, 0x90, OTHER + WORD(2));

	return stnor_sim_get_pin(test->priv, SIM_PIN_WP) << 8 | (bits & 2) << 3 | (bits & 1);
}

static void every_lock_state(struct kunit *test)
{
	static const u8 confirms[] = { 0x01, 0xd0, 0x2f };
	static const struct {
		u32 state, status, after[3], after_wp;
	} rows[] = {
		{ 0x100, 0x80, { 0x101, 0x100, 0x111 }, 0x000 },
		{ 0x101, 0x82, { 0x101, 0x100, 0x111 }, 0x001 },
		{ 0x110, 0x80, { 0x111, 0x110, 0x111 }, 0x011 },
		{ 0x111, 0x82, { 0x111, 0x110, 0x111 }, 0x011 },
		{ 0x000, 0x80, { 0x001, 0x000, 0x011 }, 0x100 },
		{ 0x001, 0x82, { 0x001, 0x000, 0x011 }, 0x101 },
		{ 0x011, 0x82, { 0x011, 0x011, 0x011 }, 0x111 },
		/* Note 3: unlocked when WP fell, so it reads as 0,1,1 until WP rises. */
		{ 0x010, 0x82, { 0x011, 0x011, 0x011 }, 0x110 },
	};
	unsigned int i, j;

	for (i = 0; i < ARRAY_SIZE(rows); i++) {
		for (j = 0; j < ARRAY_SIZE(confirms); j++) {
			enter_lock_state(test, rows[i].state);
			wr2(test, OTHER, 0x60, confirms[j]);
			EXPECT_READ(test, OTHER, 0x80);
			KUNIT_EXPECT_EQ(test, lock_state(test), rows[i].after[j]);
		}

		enter_lock_state(test, rows[i].state);
		program(test, OTHER, 0x0000);
		EXPECT_RESULT(test, OTHER, rows[i].status);
		start_erase(test, OTHER);
		finish(test);
		EXPECT_RESULT(test, OTHER, rows[i].status);
		pin(test, SIM_PIN_WP, !(rows[i].state >> 8));
		KUNIT_EXPECT_EQ(test, lock_state(test), rows[i].after_wp);
	}

	wr2(test, OTHER, 0x60, 0xff);
	EXPECT_READ(test, OTHER, 0xb0);
}

static void locks_change_in_erase_suspend_only(struct kunit *test)
{
	program(test, BLOCK, 0x0000);
	start_erase(test, BLOCK);
	suspend(test, BLOCK);
	wr2(test, BLOCK, 0x60, 0x01);
	unlock(test, OTHER);
	EXPECT_VIOLATION(test, wr(test, WORD(0x85), 0xc0));
	EXPECT_VIOLATION(test, wr(test, OTHER, 0x80));

	load_buffer(test, OTHER, 2);
	wr(test, OTHER, 0xd0);
	suspend(test, OTHER);
	EXPECT_ARRAY(test, OTHER + WORD(2), 0xffff);
	EXPECT_VIOLATION(test, wr(test, OTHER, 0x60));

	wr(test, OTHER, 0xd0);
	EXPECT_READ(test, OTHER, 0x40);
	wr(test, OTHER, 0xd0);
	finish(test);
	EXPECT_READ(test, OTHER, 0xc0);
	wr(test, OTHER, 0xd0);
	finish(test);
	EXPECT_SIGNATURE(test, BLOCK + WORD(2), 1);
	EXPECT_ARRAY(test, BLOCK, 0xffff);
}

static void configuration_register(struct kunit *test)
{
	static const u16 reserved[] = { 0xffcf, 0xbfdf, 0x8fcf, 0xbf4f, 0xbfc8, 0xbfcc, 0x97cf };
	unsigned int i;

	wr2(test, FAR + WORD(0x15c2), 0x60, 0x03);
	EXPECT_READ(test, FAR, 0xffff);
	KUNIT_EXPECT_FALSE(test, stnor_sim_in_read_mode(test->priv));
	EXPECT_SIGNATURE(test, WORD(5), 0x15c2);

	for (i = 0; i < ARRAY_SIZE(reserved); i++)
		EXPECT_VIOLATION(test, wr2(test, WORD(reserved[i]), 0x60, 0x03));
	wr(test, 0, 0x60);
	EXPECT_VIOLATION(test, wr(test, WORD(0x15c2), 0x03));

	stnor_sim_reset(test->priv);
	finish(test);
	EXPECT_SIGNATURE(test, WORD(5), 0xbfcf);
}

static u32 program_otp(struct kunit *test, u32 word, u16 value)
{
	wr2(test, WORD(word), 0xc0, value);
	finish(test);
	return take_status(test, 0);
}

static void protection_registers(struct kunit *test)
{
	u32 n;

	EXPECT_SIGNATURE(test, WORD(0x80), 0x0002);
	EXPECT_READ(test, WORD(0x84), 0x8877);
	KUNIT_EXPECT_EQ(test, program_otp(test, 0x84, 0x0000), 0x92);
	KUNIT_EXPECT_EQ(test, program_otp(test, 0x88, 0x1234), 0x80);
	KUNIT_EXPECT_EQ(test, program_otp(test, 0x80, 0xfffd), 0x80);
	KUNIT_EXPECT_EQ(test, program_otp(test, 0x85, 0x0000), 0x92);

	for (n = 0; n < 16; n++) {
		KUNIT_EXPECT_EQ(test, program_otp(test, 0x8a + 8 * n, n), 0x80);
		KUNIT_EXPECT_EQ(test, program_otp(test, 0x89, 0xffff ^ BIT(n)), 0x80);
		KUNIT_EXPECT_EQ(test, program_otp(test, 0x91 + 8 * n, 0x0000), 0x92);
	}
	EXPECT_VIOLATION(test, program_otp(test, 0x10a, 0x0000));

	stnor_sim_power_cycle(test->priv);
	finish(test);
	EXPECT_SIGNATURE(test, FAR + WORD(0x80), 0x0000);
	EXPECT_READ(test, FAR + WORD(0x88), 0x1234);
	EXPECT_READ(test, FAR + WORD(0x102), 15);
	EXPECT_READ(test, FAR + WORD(0x109), 0xffff);
}

static void otp_program_forbids_reads(struct kunit *test)
{
	wr2(test, WORD(0x85), 0xc0, 0x1234);
	EXPECT_VIOLATION(test, rd(test, FAR));
	EXPECT_VIOLATION(test, wr(test, FAR, 0x90));
	EXPECT_READ(test, FAR, 0x01);
	suspend(test, 0);
	EXPECT_READ(test, 0, 0x80);
}

static void start_factory(struct kunit *test, u32 addr)
{
	pin(test, SIM_PIN_VPPH, 1);
	wr2(test, addr, 0x80, 0xd0);
	EXPECT_READ(test, addr, 0x00);
}

static void fill_factory_buffer(struct kunit *test, u32 addr, u16 first)
{
	unsigned int i;

	for (i = 0; i < 32; i++)
		wr(test, addr, first + i);
}

static void factory_program(struct kunit *test)
{
	u32 word, start = BLOCK + WORD(32);

	start_factory(test, start);
	for (word = 0; word < 64; word += 32) {
		fill_factory_buffer(test, start, 0x70 + word);
		stnor_sim_skip(test->priv, 320 * NSEC_PER_USEC - MARGIN_NS);
		EXPECT_READ(test, start, 0x01);
		stnor_sim_skip(test->priv, MARGIN_NS);
		EXPECT_READ(test, start, 0x00);
	}
	wr(test, start, 0x0000);
	wr(test, OTHER, 0xffff);
	EXPECT_READ(test, start, 0x80);

	for (word = 0; word < 64; word++)
		EXPECT_ARRAY(test, start + WORD(word), 0x70 + word);
	EXPECT_READ(test, start + WORD(64), 0xffff);
	EXPECT_COUNT(test, FACTORY_PROGRAMS, 2);
}

static void factory_program_is_refused(struct kunit *test)
{
	wr2(test, BLOCK, 0x80, 0xd0);
	EXPECT_RESULT(test, BLOCK, 0x98);
	pin(test, SIM_PIN_VPPH, 1);
	wr2(test, OTHER, 0x80, 0xd0);
	EXPECT_RESULT(test, OTHER, 0x92);
	wr2(test, BLOCK, 0x80, 0xff);
	EXPECT_RESULT(test, BLOCK, 0xb0);
	EXPECT_VIOLATION(test, wr2(test, BLOCK + 2, 0x80, 0xd0));
	EXPECT_RESULT(test, BLOCK, 0x90);
}

static void factory_program_forbids(struct kunit *test)
{
	u32 last = OTHER - WORD(32);

	start_factory(test, BLOCK);
	EXPECT_VIOLATION(test, rd(test, FAR));
	EXPECT_VIOLATION(test, wr(test, BLOCK + 2, 0x1234));
	EXPECT_VIOLATION(test, wr(test, FAR, 0x00ff));

	stnor_sim_inject(test->priv, SIM_FAULT_PROGRAM, 0, 1);
	start_factory(test, last);
	fill_factory_buffer(test, last, 0);
	EXPECT_VIOLATION(test, wr(test, last, 0xb0));
	wr(test, FAR, 0xffff);
	finish(test);
	EXPECT_READ(test, last, 0x10);
	EXPECT_VIOLATION(test, wr(test, last, 0x0000));
	wr(test, FAR, 0xffff);
	EXPECT_READ(test, last, 0x90);
}

static void factory_program_may_be_slow(struct kunit *test)
{
	stnor_sim_set_options(test->priv, SIM_OPT_FACTORY_SLOW_START | SIM_OPT_FACTORY_SLOW_WORDS |
					  SIM_OPT_FACTORY_SLOW_EXIT);
	pin(test, SIM_PIN_VPPH, 1);
	wr2(test, BLOCK, 0x80, 0xd0);
	stnor_sim_skip(test->priv, 5 * NSEC_PER_USEC - MARGIN_NS);
	EXPECT_READ(test, BLOCK, 0x80);
	EXPECT_VIOLATION(test, wr(test, BLOCK, 0x1234));
	stnor_sim_skip(test->priv, MARGIN_NS);
	EXPECT_READ(test, BLOCK, 0x00);

	wr(test, BLOCK, 0x1234);
	EXPECT_READ(test, BLOCK, 0x01);
	EXPECT_VIOLATION(test, wr(test, BLOCK, 0x1234));
	stnor_sim_skip(test->priv, NSEC_PER_USEC);
	EXPECT_READ(test, BLOCK, 0x00);

	wr(test, OTHER, 0xffff);
	EXPECT_VIOLATION(test, wr(test, BLOCK, 0x70));
	EXPECT_TAKES(test, BLOCK, 5);
	EXPECT_ARRAY(test, BLOCK, 0xffff);
}

static void factory_program_may_abort(struct kunit *test)
{
	stnor_sim_set_options(test->priv, SIM_OPT_FACTORY_ABORTS);
	stnor_sim_inject(test->priv, SIM_FAULT_PROGRAM, 0, 1);
	start_factory(test, BLOCK);
	fill_factory_buffer(test, BLOCK, 0);
	finish(test);
	EXPECT_RESULT(test, BLOCK, 0x90);
	EXPECT_READ(test, BLOCK, 0x80);
}

static void a_suspend_may_show_only_nearby(struct kunit *test)
{
	start_erase(test, BLOCK);
	suspend(test, BLOCK);
	unlock(test, FAR);
	wr2(test, FAR, 0x40, 0x0000);
	suspend(test, FAR);
	EXPECT_READ(test, FAR, 0xc4);

	stnor_sim_set_options(test->priv, SIM_OPT_SUSPEND_IN_BANK);
	EXPECT_STATUS(test, 0, 0x80);
	EXPECT_READ(test, OTHER, 0xc0);
	EXPECT_READ(test, FAR + SZ_128K, 0x84);

	stnor_sim_set_options(test->priv, SIM_OPT_SUSPEND_IN_BLOCK);
	EXPECT_READ(test, OTHER, 0x80);
	EXPECT_READ(test, BLOCK, 0xc0);
	EXPECT_READ(test, FAR + SZ_128K, 0x80);
	EXPECT_READ(test, FAR, 0x84);
}

static void errors_may_keep_to_their_bank(struct kunit *test)
{
	stnor_sim_set_options(test->priv, SIM_OPT_ERRORS_IN_BANK);
	program(test, OTHER, 0x0000);
	EXPECT_STATUS(test, FAR, 0x80);
	wr(test, FAR, 0x50);
	EXPECT_RESULT(test, BLOCK, 0x82);
	EXPECT_READ(test, OTHER, 0x80);
}

static void an_unlock_may_leave_read_mode(struct kunit *test)
{
	stnor_sim_set_options(test->priv, SIM_OPT_LOCK_ENDS_STATUS);
	wr2(test, OTHER, 0x60, 0xd0);
	EXPECT_READ(test, OTHER, 0xffff);
	EXPECT_STATUS(test, OTHER, 0x80);
	EXPECT_SIGNATURE(test, OTHER + WORD(2), 0);
}

static void a_buffer_count_may_wrap(struct kunit *test)
{
	stnor_sim_set_options(test->priv, SIM_OPT_COUNT_WRAPS);
	wr2(test, BLOCK, 0xe8, 32);
	wr2(test, BLOCK, 0x1234, 0xd0);
	finish(test);
	EXPECT_READ(test, BLOCK, 0x80);
	EXPECT_ARRAY(test, BLOCK, 0x1234);
}

#define VARIANT_CASE(name) KUNIT_CASE_PARAM(name, variant_gen_params)

static struct kunit_case m58_cases[] = {
	VARIANT_CASE(signature_and_query),
	VARIANT_CASE(erase_times_and_parameter_blocks),
	VARIANT_CASE(buffer_times),
	VARIANT_CASE(buffer_slips_are_sequence_errors),
	VARIANT_CASE(rules_of_vpph),
	VARIANT_CASE(other_banks_read_meanwhile),
	VARIANT_CASE(a_command_keeps_to_its_bank),
	VARIANT_CASE(the_parameter_bank_hides_the_signature),
	VARIANT_CASE(every_lock_state),
	VARIANT_CASE(locks_change_in_erase_suspend_only),
	VARIANT_CASE(configuration_register),
	VARIANT_CASE(protection_registers),
	VARIANT_CASE(otp_program_forbids_reads),
	VARIANT_CASE(factory_program),
	VARIANT_CASE(factory_program_is_refused),
	VARIANT_CASE(factory_program_forbids),
	VARIANT_CASE(factory_program_may_be_slow),
	VARIANT_CASE(factory_program_may_abort),
	VARIANT_CASE(a_suspend_may_show_only_nearby),
	VARIANT_CASE(errors_may_keep_to_their_bank),
	VARIANT_CASE(an_unlock_may_leave_read_mode),
	VARIANT_CASE(a_buffer_count_may_wrap),
	{}
};

static struct kunit_suite m58_suite = {
	.name = "stnor-sim-intel-m58lr128g",
	.init = m58_init,
	.test_cases = m58_cases,
};

kunit_test_suite(m58_suite);
