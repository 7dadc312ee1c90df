// SPDX-License-Identifier: GPL-2.0
/*
 * Tests the M50LPW116 model, on both of its interfaces.
 */
#include "../../helpers/sim/intel-cycles.h"

#define BLOCK		0x020000
#define TOP		0x1fc000

/* Of the boot memory. */
#define REGISTERS	0xffa00000

static void open_lpc(struct kunit *test)
{
	open_board(test, &(struct stnor_sim_config){ .part = "m50lpw116" });
}

static void open_mux(struct kunit *test)
{
	open_board(test, &(struct stnor_sim_config){ .part = "m50lpw116", .aa_mux = true });
}

static u8 lpc(struct kunit *test, u32 address)
{
	return stnor_sim_read_lpc(test->priv, address);
}

static void set_register(struct kunit *test, u32 offset, u8 value)
{
	stnor_sim_write_lpc(test->priv, REGISTERS + offset, value);
}

#define EXPECT_REGISTER(test, offset, value) EXPECT_CALL(test, value, lpc, REGISTERS + (offset))

/* Table 3: where the array of each memory starts. */
static const u32 arrays[] = {
	0xffe00000, 0xffc00000, 0xff600000, 0xff400000, 0xfee00000, 0xfec00000, 0xfe600000,
	0xfe400000, 0xfde00000, 0xfdc00000, 0xfd600000, 0xfd400000, 0xfce00000, 0xfcc00000,
	0xfc600000, 0xfc400000,
};

static void describe_array(const u32 *array, char *description)
{
	snprintf(description, KUNIT_PARAM_DESC_SIZE, "%08Xh", *array);
}

KUNIT_ARRAY_PARAM(strap, arrays, describe_array);

static void straps_select_the_addresses(struct kunit *test)
{
	const u32 *array = test->param_value;
	struct stnor_sim_config config = { .part = "m50lpw116", .lpc_id = array - arrays };
	unsigned int i;

	open_board(test, &config);
	stnor_sim_fill(test->priv, 0, 0x12, 1);

	for (i = 0; i < ARRAY_SIZE(arrays); i++) {
		bool mine = arrays[i] == *array;

		KUNIT_EXPECT_EQ(test, lpc(test, arrays[i]), mine ? 0x12 : 0xff);
		KUNIT_EXPECT_EQ(test, lpc(test, arrays[i] - SZ_4M + 2), mine ? 0x01 : 0xff);
		if (!mine)
			stnor_sim_write_lpc(test->priv, arrays[i], 0x70);
	}
	KUNIT_EXPECT_EQ(test, lpc(test, *array & ~BIT(26)), 0xff);
	EXPECT_READ(test, 0, 0x12);
}

static void identity_and_inputs(struct kunit *test)
{
	open_lpc(test);
	EXPECT_SIGNATURE(test, 0, 0x20);
	EXPECT_READ(test, 1, 0x30);
	EXPECT_ARRAY(test, 1, 0xff);
	KUNIT_EXPECT_EQ(test, read_after(test, 0x98, 1), 0x30);

	pin(test, SIM_PIN_GPI, 0x15);
	set_register(test, 0x1c0100, 0x00);
	set_register(test, 0x1c0000, 0x00);
	EXPECT_REGISTER(test, 0x1c0000, 0x20);
	EXPECT_REGISTER(test, 0x1c0001, 0x30);
	EXPECT_REGISTER(test, 0x1c0100, 0x15);
}

static void fifty_blocks_and_their_locks(struct kunit *test)
{
	static const struct {
		u32 count, size;
	} regions[] = { { 16, SZ_4K }, { 30, SZ_64K }, { 1, SZ_32K }, { 2, SZ_8K }, { 1, SZ_16K } };
	u32 i, n, addr = 0;

	open_lpc(test);
	stnor_sim_fill(test->priv, 0, 0x00, SZ_2M);

	for (i = 0; i < ARRAY_SIZE(regions); i++) {
		for (n = 0; n < regions[i].count; n++, addr += regions[i].size) {
			u32 last = addr + regions[i].size - 1;

			if (i || !n) {
				start_erase(test, last);
				EXPECT_RESULT(test, addr, 0x82);
				EXPECT_REGISTER(test, addr + 2, 0x01);
				set_register(test, addr + 2, 0x00);
			}
			EXPECT_ARRAY(test, addr, 0x00);
			start_erase(test, addr);
			finish(test);
			EXPECT_ARRAY(test, last, 0xff);
		}
	}
	KUNIT_EXPECT_EQ(test, addr, SZ_2M);
}

static void read_lock_and_lock_down(struct kunit *test)
{
	open_lpc(test);
	set_register(test, 2, 0x04);
	program(test, 0xf000, 0x12);
	EXPECT_READ(test, 0xf000, 0x80);
	EXPECT_ARRAY(test, 0xf000, 0x00);
	EXPECT_READ(test, 0x10000, 0xff);

	set_register(test, 2, 0x03);
	set_register(test, 2, 0x04);
	EXPECT_REGISTER(test, 2, 0x03);
	program(test, 0xf000, 0x00);
	EXPECT_RESULT(test, 0xf000, 0x82);
	EXPECT_ARRAY(test, 0xf000, 0x12);

	stnor_sim_reset(test->priv);
	finish(test);
	EXPECT_REGISTER(test, 2, 0x01);
}

static void tbl_and_wp_protect(struct kunit *test)
{
	unsigned int tbl;

	open_lpc(test);
	set_register(test, TOP + 2, 0x00);
	set_register(test, 0x1fa002, 0x00);

	for (tbl = 0; tbl < 2; tbl++) {
		pin(test, SIM_PIN_TBL, tbl);
		pin(test, SIM_PIN_WP, !tbl);
		program(test, TOP, 0x00);
		EXPECT_RESULT(test, TOP, tbl ? 0x80 : 0x82);
		program(test, TOP - 1, 0x00);
		EXPECT_RESULT(test, TOP, tbl ? 0x82 : 0x80);
	}

	start_erase(test, TOP);
	EXPECT_VIOLATION(test, pin(test, SIM_PIN_WP, 1));
	suspend(test, TOP);
	EXPECT_VIOLATION(test, pin(test, SIM_PIN_TBL, 0));
}

static void lpc_forbids(struct kunit *test)
{
	static const u8 commands[] = { 0x00, 0x01, 0x2f, 0x60, 0xc0, 0x30, 0x80 };
	unsigned int i;

	open_lpc(test);
	for (i = 0; i < ARRAY_SIZE(commands); i++)
		EXPECT_VIOLATION(test, wr(test, 0, commands[i]));
	KUNIT_EXPECT_TRUE(test, stnor_sim_in_read_mode(test->priv));

	EXPECT_VIOLATION(test, lpc(test, REGISTERS + 0x1002));
	EXPECT_VIOLATION(test, set_register(test, 0x1002, 0x00));
	EXPECT_REGISTER(test, 2, 0x01);
	EXPECT_VIOLATION(test, set_register(test, 2, 0x08));
}

static void the_mux_has_no_protection(struct kunit *test)
{
	open_mux(test);
	pin(test, SIM_PIN_WP, 0);
	pin(test, SIM_PIN_TBL, 0);
	pin(test, SIM_PIN_VPPH, 1);
	program(test, TOP, 0x12);
	EXPECT_ARRAY(test, TOP, 0x12);

	start_erase(test, BLOCK);
	EXPECT_TAKES(test, BLOCK, 750000);
	start_erase(test, BLOCK);
	KUNIT_EXPECT_FALSE(test, stnor_sim_ready(test->priv));
	EXPECT_VIOLATION(test, pin(test, SIM_PIN_VPPH, 0));
}

static void quadruple(struct kunit *test, u32 addr)
{
	unsigned int i;

	wr(test, 0, 0x30);
	for (i = 0; i < 4; i++)
		wr(test, addr + i, i + 1);
}

static void quadruple_byte_program(struct kunit *test)
{
	unsigned int i;

	open_mux(test);
	EXPECT_VIOLATION(test, quadruple(test, BLOCK));
	EXPECT_RESULT(test, BLOCK, 0x88);
	pin(test, SIM_PIN_VPPH, 1);
	EXPECT_VIOLATION(test, quadruple(test, BLOCK + 1));
	EXPECT_RESULT(test, BLOCK, 0xb0);
	EXPECT_ARRAY(test, BLOCK + 1, 0xff);

	quadruple(test, BLOCK);
	EXPECT_TAKES(test, BLOCK, 10);
	for (i = 0; i < 4; i++)
		EXPECT_ARRAY(test, BLOCK + i, i + 1);
	EXPECT_COUNT(test, MULTI_PROGRAMS, 1);

	start_erase(test, TOP);
	suspend(test, TOP);
	EXPECT_VIOLATION(test, wr(test, 0, 0x30));
}

static void chip_erase(struct kunit *test)
{
	u32 addr;

	open_mux(test);
	stnor_sim_fill(test->priv, 0, 0x00, SZ_2M);
	pin(test, SIM_PIN_VPPH, 1);
	wr2(test, 0, 0x80, 0xd0);
	EXPECT_RESULT(test, 0, 0xb0);

	wr2(test, BLOCK, 0x80, 0x10);
	EXPECT_TAKES(test, 0, 18000000);
	for (addr = 0; addr < SZ_2M; addr += SZ_4K)
		EXPECT_ARRAY(test, addr, 0xff);

	stnor_sim_inject(test->priv, SIM_FAULT_ERASE, 20, 1);
	wr2(test, 0, 0x80, 0x10);
	suspend(test, 0);
	EXPECT_RESULT(test, 0, 0xa0);
	EXPECT_COUNT(test, CHIP_ERASES, 2);

	pin(test, SIM_PIN_VPPH, 0);
	EXPECT_VIOLATION(test, wr2(test, 0, 0x80, 0x10));
}

static struct kunit_case m50_cases[] = {
	KUNIT_CASE_PARAM(straps_select_the_addresses, strap_gen_params),
	KUNIT_CASE(identity_and_inputs),
	KUNIT_CASE(fifty_blocks_and_their_locks),
	KUNIT_CASE(read_lock_and_lock_down),
	KUNIT_CASE(tbl_and_wp_protect),
	KUNIT_CASE(lpc_forbids),
	KUNIT_CASE(the_mux_has_no_protection),
	KUNIT_CASE(quadruple_byte_program),
	KUNIT_CASE(chip_erase),
	{}
};

static struct kunit_suite m50_suite = {
	.name = "stnor-sim-intel-m50lpw116",
	.test_cases = m50_cases,
};

kunit_test_suite(m50_suite);
