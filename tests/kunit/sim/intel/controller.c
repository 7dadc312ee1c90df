// SPDX-License-Identifier: GPL-2.0
/*
 * Tests program, erase, suspend and the status register on every Intel-style model.
 */
#include "../../helpers/sim/intel-cycles.h"

/* Two main blocks of one bank or die, on every part. */
#define BLOCK		0x20000
#define OTHER		0x40000

/* Times are in microseconds, typical then maximum. */
struct family {
	u32 block_size;
	u32 word[2];
	u32 erase[2];
	u32 program_latency[2];
	u32 erase_latency[2];
	u8 busy;
	u8 program_refused;
	u8 erase_refused;
	void (*unlock)(struct kunit *test, u32 addr);
};

static void m58_unlock(struct kunit *test, u32 addr)
{
	wr2(test, addr, 0x60, 0xd0);
	wr(test, addr, 0xff);
}

static void m50_unlock(struct kunit *test, u32 addr)
{
	stnor_sim_write_lpc(test->priv, 0xffa00002 + addr, 0x00);
}

static const struct family m30 = {
	SZ_128K, { 16, 48 }, { 1200000, 4800000 }, { 1, 20 }, { 1, 25 }, 0x7f, 0x10, 0x20,
};

static const struct family m58 = {
	SZ_128K, { 90, 180 }, { 1200000, 4000000 }, { 20, 25 }, { 20, 25 }, .unlock = m58_unlock,
};

static const struct family m50 = {
	SZ_64K, { 10, 200 }, { 1000000, 10000000 }, { 5, 5 }, { 30, 30 }, .unlock = m50_unlock,
};

static const struct variant {
	const char *name;
	struct stnor_sim_config config;
	const struct family *family;
} variants[] = {
	{ "m30lw128d x16", { .part = "m30lw128d" }, &m30 },
	{ "m30lw128d x8", { .part = "m30lw128d", .x8 = true }, &m30 },
	{ "m58lr128gt", { .part = "m58lr128gt" }, &m58 },
	{ "m58lr128gb", { .part = "m58lr128gb" }, &m58 },
	{ "m50lpw116", { .part = "m50lpw116" }, &m50 },
};

KUNIT_ARRAY_PARAM_DESC(variant, variants, name);

static const struct family *family_of(struct kunit *test)
{
	const struct variant *variant = test->param_value;

	return variant->family;
}

static int controller_init(struct kunit *test)
{
	const struct variant *variant = test->param_value;

	open_board(test, &variant->config);
	if (variant->family->unlock) {
		variant->family->unlock(test, BLOCK);
		variant->family->unlock(test, OTHER);
	}
	return 0;
}

static void suspend_an_erase(struct kunit *test)
{
	program(test, BLOCK, 0x12);
	start_erase(test, BLOCK);
	suspend(test, BLOCK);
	EXPECT_READ(test, BLOCK, 0xc0);
}

/* Resume the erase, and see it end with @status and a blank block. */
static void resume_the_erase(struct kunit *test, u8 status)
{
	wr2(test, BLOCK, 0xff, 0xd0);
	finish(test);
	EXPECT_STATUS(test, BLOCK, status);
	EXPECT_ARRAY(test, BLOCK, ones(test));
}

static void program_only_clears_bits(struct kunit *test)
{
	program(test, BLOCK, 0x5a);
	EXPECT_READ(test, BLOCK, 0x80);
	wr2(test, BLOCK, 0x10, 0x0f);
	EXPECT_READ(test, BLOCK, family_of(test)->busy);
	finish(test);
	EXPECT_READ(test, BLOCK, 0x80);
	EXPECT_ARRAY(test, BLOCK, 0x0a);
	EXPECT_READ(test, BLOCK + unit(test), ones(test));
	EXPECT_COUNT(test, WORD_PROGRAMS, 2);
}

static void erase_changes_one_block(struct kunit *test)
{
	u32 end = BLOCK + family_of(test)->block_size;

	stnor_sim_fill(test->priv, 0, 0x00, SZ_512K);
	start_erase(test, end - unit(test));
	finish(test);
	EXPECT_READ(test, BLOCK, 0x80);
	EXPECT_ARRAY(test, BLOCK - unit(test), 0x00);
	EXPECT_READ(test, BLOCK, ones(test));
	EXPECT_READ(test, end - unit(test), ones(test));
	EXPECT_READ(test, end, 0x00);
	EXPECT_COUNT(test, BLOCK_ERASES, 1);
}

static void typical_and_maximum_times(struct kunit *test)
{
	const struct family *family = family_of(test);
	int max;

	for (max = 0; max < 2; max++) {
		stnor_sim_set_timing(test->priv, max ? SIM_TIMING_MAXIMUM : SIM_TIMING_TYPICAL);
		wr2(test, BLOCK, 0x40, 0x00);
		EXPECT_TAKES(test, BLOCK, family->word[max]);
		start_erase(test, BLOCK);
		EXPECT_TAKES(test, BLOCK, family->erase[max]);

		start_erase(test, BLOCK);
		wr(test, BLOCK, 0xb0);
		EXPECT_TAKES(test, BLOCK, family->erase_latency[max]);
		wr2(test, OTHER, 0x40, 0x00);
		wr(test, OTHER, 0xb0);
		EXPECT_TAKES(test, OTHER, family->program_latency[max]);
		EXPECT_READ(test, OTHER, 0xc4);

		wr(test, OTHER, 0xd0);
		finish(test);
		EXPECT_READ(test, OTHER, 0xc0);
		resume_the_erase(test, 0x80);
	}
}

static void a_wrong_confirm_is_a_sequence_error(struct kunit *test)
{
	program(test, BLOCK, 0x12);
	wr2(test, BLOCK, 0x20, 0xff);
	EXPECT_READ(test, BLOCK, 0xb0);
	EXPECT_ARRAY(test, BLOCK, 0x12);

	wr(test, BLOCK, 0x50);
	EXPECT_READ(test, BLOCK, 0x12);
	EXPECT_STATUS(test, BLOCK, 0x80);
}

static void errors_stick(struct kunit *test)
{
	stnor_sim_inject(test->priv, SIM_FAULT_PROGRAM, 0, 1);
	program(test, BLOCK, 0x00);
	EXPECT_READ(test, BLOCK, 0x90);
	EXPECT_VIOLATION(test, program(test, OTHER, 0x34));
	EXPECT_RESULT(test, OTHER, 0x90);
	EXPECT_ARRAY(test, OTHER, 0x34);

	stnor_sim_inject(test->priv, SIM_FAULT_ERASE, 0, 1);
	start_erase(test, BLOCK);
	finish(test);
	EXPECT_READ(test, BLOCK, 0xa0);
	stnor_sim_reset(test->priv);
	finish(test);
	EXPECT_READ(test, OTHER, 0x34);
	EXPECT_STATUS(test, BLOCK, 0x80);
}

static void low_vpp_refuses(struct kunit *test)
{
	const struct family *family = family_of(test);

	program(test, BLOCK, 0x12);
	pin(test, SIM_PIN_VPP, 0);
	wr2(test, BLOCK, 0x40, 0x00);
	EXPECT_RESULT(test, BLOCK, 0x88 | family->program_refused);
	start_erase(test, BLOCK);
	EXPECT_RESULT(test, BLOCK, 0x88 | family->erase_refused);
	EXPECT_ARRAY(test, BLOCK, 0x12);
	EXPECT_COUNT(test, REFUSALS, 2);
}

static void vpp_loss_fails(struct kunit *test)
{
	stnor_sim_inject(test->priv, SIM_FAULT_VPP_LOSS, 0, 2);
	program(test, BLOCK, 0x00);
	EXPECT_RESULT(test, BLOCK, 0x98);
	start_erase(test, BLOCK);
	finish(test);
	EXPECT_RESULT(test, BLOCK, 0xa8);
}

static void a_busy_chip_ignores_commands(struct kunit *test)
{
	start_erase(test, BLOCK);
	wr2(test, OTHER, 0x40, 0x12);
	wr2(test, OTHER, 0x20, 0xd0);
	EXPECT_READ(test, BLOCK, family_of(test)->busy);
	finish(test);
	EXPECT_READ(test, BLOCK, 0x80);
	EXPECT_ARRAY(test, OTHER, ones(test));
	EXPECT_COUNT(test, BLOCK_ERASES, 1);
}

static void stray_cycles_change_nothing(struct kunit *test)
{
	static const u8 strays[] = { 0xf0, 0xaa, 0x55, 0xb0, 0xd0, 0x50 };
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(strays); i++) {
		wr(test, 0, strays[i]);
		KUNIT_EXPECT_TRUE(test, stnor_sim_in_read_mode(test->priv));
	}
	EXPECT_STATUS(test, 0, 0x80);
	KUNIT_EXPECT_FALSE(test, stnor_sim_in_read_mode(test->priv));
}

static void erase_suspend_allows_other_blocks(struct kunit *test)
{
	suspend_an_erase(test);
	program(test, OTHER, 0x34);
	EXPECT_READ(test, OTHER, 0xc0);
	EXPECT_SIGNATURE(test, 0, 0x20);
	EXPECT_ARRAY(test, OTHER, 0x34);
	KUNIT_EXPECT_FALSE(test, stnor_sim_in_read_mode(test->priv));
	resume_the_erase(test, 0x80);
	EXPECT_COUNT(test, ERASE_SUSPENDS, 1);
}

static void erase_suspend_forbids(struct kunit *test)
{
	const struct stnor_bus *bus = stnor_sim_bus(test->priv);
	resource_size_t edge = stnor_sim_window(test->priv, 0) + BLOCK - unit(test);
	u8 bytes[4];

	suspend_an_erase(test);
	EXPECT_VIOLATION(test, wr(test, OTHER, 0x20));
	EXPECT_VIOLATION(test, read_after(test, 0xff, BLOCK + SZ_4K));
	EXPECT_VIOLATION(test, bus->copy_from(bus->context, bytes, edge, 2 * unit(test)));
	program(test, BLOCK, ones(test));
	EXPECT_READ(test, BLOCK, 0xc0);
	EXPECT_VIOLATION(test, program(test, BLOCK, 0x00));
	resume_the_erase(test, 0x90);
}

static void errors_outlast_an_erase_suspend(struct kunit *test)
{
	suspend_an_erase(test);
	stnor_sim_inject(test->priv, SIM_FAULT_PROGRAM, 0, 1);
	program(test, OTHER, 0x00);
	EXPECT_RESULT(test, OTHER, 0xd0);
	EXPECT_READ(test, OTHER, 0xd0);
	resume_the_erase(test, 0x90);
}

static void program_suspend_allows_only_reads(struct kunit *test)
{
	wr2(test, BLOCK, 0x40, 0x12);
	suspend(test, BLOCK);
	EXPECT_READ(test, BLOCK, 0x84);
	EXPECT_ARRAY(test, OTHER, ones(test));
	EXPECT_VIOLATION(test, rd(test, BLOCK));
	EXPECT_VIOLATION(test, wr(test, OTHER, 0x40));

	wr(test, BLOCK, 0xd0);
	finish(test);
	EXPECT_STATUS(test, BLOCK, 0x80);
	EXPECT_ARRAY(test, BLOCK, 0x12);
	EXPECT_COUNT(test, PROGRAM_SUSPENDS, 1);
}

static void short_slices_spoil_an_erase(struct kunit *test)
{
	u32 size = family_of(test)->block_size;
	u8 *block = kunit_kmalloc(test, size, GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, block);
	stnor_sim_set_options(test->priv, SIM_OPT_FRAGILE_ERASE);
	suspend_an_erase(test);
	wr(test, BLOCK, 0xd0);
	suspend(test, BLOCK);
	wr(test, BLOCK, 0xd0);
	finish(test);
	KUNIT_EXPECT_TRUE(test, rd(test, BLOCK) & 0x80);
	stnor_sim_peek(test->priv, BLOCK, block, size);
	KUNIT_EXPECT_NOT_NULL(test, memchr_inv(block, 0xff, size));
}

static void resume_may_need_read_mode(struct kunit *test)
{
	stnor_sim_set_options(test->priv, SIM_OPT_RESUME_IN_READ_MODE);
	suspend_an_erase(test);
	wr(test, BLOCK, 0xd0);
	finish(test);
	EXPECT_READ(test, BLOCK, 0xc0);
	resume_the_erase(test, 0x80);
}

static void resume_may_need_clear_status(struct kunit *test)
{
	stnor_sim_set_options(test->priv, SIM_OPT_RESUME_NEEDS_CLEAR);
	suspend_an_erase(test);
	stnor_sim_inject(test->priv, SIM_FAULT_PROGRAM, 0, 1);
	program(test, OTHER, 0x00);
	wr2(test, BLOCK, 0xff, 0xd0);
	finish(test);
	EXPECT_STATUS(test, BLOCK, 0xd0);
	wr(test, OTHER, 0x50);
	EXPECT_READ(test, BLOCK, 0xc0);
	resume_the_erase(test, 0x80);
}

static void clear_status_may_select_read_mode(struct kunit *test)
{
	stnor_sim_set_options(test->priv, SIM_OPT_CLEAR_ENDS_STATUS);
	program(test, BLOCK, 0x12);
	EXPECT_RESULT(test, BLOCK, 0x80);
	EXPECT_READ(test, BLOCK, 0x12);
}

static void a_one_over_a_zero_may_fail(struct kunit *test)
{
	stnor_sim_set_options(test->priv, SIM_OPT_STRICT_PROGRAM);
	program(test, BLOCK, 0x5a);
	program(test, BLOCK, 0x1a);
	EXPECT_READ(test, BLOCK, 0x80);
	program(test, BLOCK, 0x0f);
	EXPECT_RESULT(test, BLOCK, 0x90);
	EXPECT_ARRAY(test, BLOCK, 0x0a);
}

static void an_erase_may_end_under_suspend(struct kunit *test)
{
	stnor_sim_inject(test->priv, SIM_FAULT_LATE_SUSPEND, 0, 2);
	start_erase(test, BLOCK);
	suspend(test, BLOCK);
	EXPECT_READ(test, BLOCK, 0x80);

	stnor_sim_set_options(test->priv, SIM_OPT_IDLE_SUSPEND_READS);
	start_erase(test, BLOCK);
	suspend(test, BLOCK);
	EXPECT_READ(test, BLOCK, ones(test));
	EXPECT_STATUS(test, BLOCK, 0x80);
	wr(test, BLOCK, 0xb0);
	EXPECT_READ(test, BLOCK, ones(test));
}

/* Whatever first cycle a warm reset has left behind, and wherever. */
static void all_ones_end_any_command(struct kunit *test)
{
	static const u8 setups[] = { 0x40, 0x10, 0x20, 0xe8, 0xb8, 0x70, 0x90, 0x98 };
	unsigned int i;

	program(test, BLOCK, 0x12);
	for (i = 0; i < ARRAY_SIZE(setups); i++) {
		wr2(test, BLOCK, setups[i], ones(test));
		finish(test);
		wr(test, BLOCK, 0x50);
		EXPECT_ARRAY(test, BLOCK, 0x12);
		KUNIT_EXPECT_TRUE(test, stnor_sim_in_read_mode(test->priv));
	}
}

static void a_reserved_signature_is_undefined(struct kunit *test)
{
	EXPECT_VIOLATION(test, read_after(test, 0x90, 0x20));
}

#define VARIANT_CASE(name) KUNIT_CASE_PARAM(name, variant_gen_params)

static struct kunit_case controller_cases[] = {
	VARIANT_CASE(program_only_clears_bits),
	VARIANT_CASE(erase_changes_one_block),
	VARIANT_CASE(typical_and_maximum_times),
	VARIANT_CASE(a_wrong_confirm_is_a_sequence_error),
	VARIANT_CASE(errors_stick),
	VARIANT_CASE(low_vpp_refuses),
	VARIANT_CASE(vpp_loss_fails),
	VARIANT_CASE(a_busy_chip_ignores_commands),
	VARIANT_CASE(stray_cycles_change_nothing),
	VARIANT_CASE(erase_suspend_allows_other_blocks),
	VARIANT_CASE(erase_suspend_forbids),
	VARIANT_CASE(errors_outlast_an_erase_suspend),
	VARIANT_CASE(program_suspend_allows_only_reads),
	VARIANT_CASE(short_slices_spoil_an_erase),
	VARIANT_CASE(resume_may_need_read_mode),
	VARIANT_CASE(resume_may_need_clear_status),
	VARIANT_CASE(clear_status_may_select_read_mode),
	VARIANT_CASE(a_one_over_a_zero_may_fail),
	VARIANT_CASE(an_erase_may_end_under_suspend),
	VARIANT_CASE(all_ones_end_any_command),
	VARIANT_CASE(a_reserved_signature_is_undefined),
	{}
};

static struct kunit_suite controller_suite = {
	.name = "stnor-sim-intel-controller",
	.init = controller_init,
	.test_cases = controller_cases,
};

kunit_test_suite(controller_suite);
