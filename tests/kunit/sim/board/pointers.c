// SPDX-License-Identifier: GPL-2.0
/*
 * Tests boards that can be read as memory.
 */
#include <linux/device.h>
#include <linux/mtd/mtd.h>
#include <linux/pm_runtime.h>
#include <linux/string.h>

#include "../../helpers/sim/intel-cycles.h"
#include "../../helpers/sim/window-access.h"

/* A block boundary on every board here, and a length that ends inside a page of memory. */
#define AT	SZ_1M
#define LEN	5000
#define DATA	0x3c

static const struct pointer_board {
	const char *name;
	struct stnor_sim_config config;
} pointer_boards[] = {
	{ "m30lw128d", { .part = "m30lw128d" } },
	{ "m30lw128d 4 x8", { .part = "m30lw128d", .x8 = true, .interleave = 4 } },
	{ "m58lr128gt big-endian", { .part = "m58lr128gt", .endian = SIM_BIG_ENDIAN } },
	{ "m58lr128gb 2 x16 little-endian",
	  { .part = "m58lr128gb", .interleave = 2, .endian = SIM_LITTLE_ENDIAN } },
	{ "m50lpw116", { .part = "m50lpw116" } },
};

KUNIT_ARRAY_PARAM_DESC(pointer_boards, pointer_boards, name);

static void open_with_pointers(struct kunit *test, struct stnor_sim_config config)
{
	config.pointers = true;
	open_board(test, &config);
}

static const u8 *point(struct kunit *test, unsigned int window, u32 offset)
{
	const struct stnor_bus *bus = stnor_sim_bus(test->priv);

	return bus->point(bus->context, stnor_sim_window(test->priv, window) + offset);
}

static const u8 *hold(struct kunit *test, u32 offset, size_t len)
{
	const struct stnor_bus *bus = stnor_sim_bus(test->priv);
	const u8 *memory = point(test, 0, offset);

	KUNIT_ASSERT_NOT_NULL(test, memory);
	bus->hold(bus->context, stnor_sim_window(test->priv, 0) + offset, len);

	return memory;
}

static void release(struct kunit *test, u32 offset, size_t len)
{
	const struct stnor_bus *bus = stnor_sim_bus(test->priv);

	bus->release(bus->context, stnor_sim_window(test->priv, 0) + offset, len);
}

static const u8 *hold_data(struct kunit *test, u32 offset)
{
	stnor_sim_fill(test->priv, offset, DATA, LEN);

	return hold(test, offset, LEN);
}

static bool all_are(const u8 *memory, u8 value)
{
	return !memchr_inv(memory, value, LEN);
}

static bool hidden(const u8 *memory)
{
	return !memchr(memory, DATA, LEN);
}

static bool same_as_a_read(struct kunit *test, const u8 *memory, u32 offset)
{
	u8 *copy = kunit_kmalloc(test, LEN, GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, copy);
	bus_copy(test->priv, copy, offset, LEN);

	return !memcmp(memory, copy, LEN);
}

/* To every chip of the bank. */
static void command(struct kunit *test, u32 offset, u8 code)
{
	wr(test, offset, code * 0x01010101U);
}

/* The case's board, with the block at AT unlocked. */
static void open_param(struct kunit *test)
{
	const struct pointer_board *board = test->param_value;

	open_with_pointers(test, board->config);
	if (str_has_prefix(board->name, "m50")) {
		stnor_sim_write_lpc(test->priv, stnor_sim_window(test->priv, 1) + AT + 2, 0);
	} else if (str_has_prefix(board->name, "m58")) {
		command(test, AT, 0x60);
		command(test, AT, 0xd0);
		command(test, AT, 0xff);
	}
}

static void erase_block(struct kunit *test)
{
	command(test, AT, 0x20);
	command(test, AT, 0xd0);
}

static void offered_only_on_request(struct kunit *test)
{
	static const struct stnor_sim_config none[] = {
		{ .part = "m30lw128d" },
		{ .part = "m30lw128d", .a23 = SIM_A23_GPIO, .pointers = true },
		{ .part = "m50lpw116", .aa_mux = true, .pointers = true },
	};
	struct stnor_sim_config large = { .part = "m30lw128d", .stacked = 5, .pointers = true };
	unsigned int i;

	for (i = 0; i < (IS_ENABLED(CONFIG_GPIOLIB) ? ARRAY_SIZE(none) : 1); i++)
		KUNIT_EXPECT_TRUE(test, !stnor_sim_bus(sim_test_board(test, &none[i]))->point);
	KUNIT_EXPECT_EQ(test, PTR_ERR(stnor_sim_create(&large)), -EINVAL);
}

static void memory_follows_the_cells(struct kunit *test)
{
	const u8 *memory;

	open_param(test);
	memory = point(test, 0, AT);
	EXPECT_COUNT(test, POINTERS, 1);
	KUNIT_EXPECT_TRUE(test, all_are(memory, 0xff));

	command(test, AT + 8, 0x40);
	wr(test, AT + 8, 0x12345678);
	finish(test);
	command(test, AT, 0xff);
	KUNIT_EXPECT_NOT_NULL(test, memchr(memory + 8, 0x78, unit(test)));
	KUNIT_EXPECT_TRUE(test, same_as_a_read(test, memory, AT));

	stnor_sim_fill(test->priv, AT, DATA, LEN);
	KUNIT_EXPECT_TRUE(test, all_are(memory, DATA));

	erase_block(test);
	stnor_sim_power_cycle(test->priv);
	KUNIT_EXPECT_FALSE(test, all_are(memory, DATA));
	KUNIT_EXPECT_TRUE(test, same_as_a_read(test, memory, AT));
}

static void other_modes_hide_the_array(struct kunit *test)
{
	static const u8 codes[] = { 0x70, 0x90, 0x98 };
	const u8 *memory;
	unsigned int i;

	open_param(test);
	memory = hold_data(test, AT + 1);
	for (i = 0; i < ARRAY_SIZE(codes); i++) {
		command(test, AT, codes[i]);
		KUNIT_EXPECT_TRUE_MSG(test, hidden(memory), "after %02Xh", codes[i]);
		command(test, AT, 0xff);
		KUNIT_EXPECT_TRUE(test, all_are(memory, DATA));
	}
}

static void erase_shows_only_in_read_mode(struct kunit *test)
{
	const u8 *memory;

	open_param(test);
	memory = hold_data(test, AT);
	erase_block(test);
	KUNIT_EXPECT_TRUE(test, hidden(memory));
	finish(test);
	KUNIT_EXPECT_NULL(test, memchr(memory, 0xff, LEN));
	command(test, AT, 0xff);
	KUNIT_EXPECT_TRUE(test, all_are(memory, 0xff));
}

static void suspended_block_stays_hidden(struct kunit *test)
{
	const u8 *inside, *beside;

	open_param(test);
	erase_block(test);
	inside = hold_data(test, AT);
	beside = hold_data(test, AT + SZ_512K);
	KUNIT_EXPECT_TRUE(test, hidden(beside));

	command(test, AT, 0xb0);
	finish(test);
	command(test, AT, 0xff);
	KUNIT_EXPECT_TRUE(test, hidden(inside));
	KUNIT_EXPECT_TRUE(test, all_are(beside, DATA));

	command(test, AT, 0xd0);
	KUNIT_EXPECT_TRUE(test, hidden(beside));
}

static void other_banks_and_dies_stay_readable(struct kunit *test)
{
	static const char * const parts[] = { "m58lr128gt", "m30lw128d" };
	const u8 *below, *above;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(parts); i++) {
		open_with_pointers(test, (struct stnor_sim_config) { .part = parts[i] });
		below = hold_data(test, SZ_8M - LEN);
		above = hold_data(test, SZ_8M);
		bus_write(test->priv, SZ_8M, 2, 0x7070);
		KUNIT_EXPECT_TRUE(test, all_are(below, DATA));
		KUNIT_EXPECT_TRUE(test, hidden(above));
	}
}

/* An AMD-style chip needs no command for it. */
static void polling_finds_the_array_again(struct kunit *test)
{
	const u8 *memory;

	open_with_pointers(test, (struct stnor_sim_config) { .part = "m29w320db" });
	memory = hold_data(test, AT);
	wr(test, 0xaaa, 0xaa);
	wr(test, 0x554, 0x55);
	wr(test, 0xaaa, 0xa0);
	wr(test, 0, 0x1234);
	KUNIT_EXPECT_TRUE(test, hidden(memory));
	for (int polls = 0; rd(test, 0) != 0x1234; polls++)
		KUNIT_ASSERT_LT(test, polls, 10000);
	KUNIT_EXPECT_TRUE(test, all_are(memory, DATA));
}

/* Such a board's cycles otherwise take the shortest path. */
static void untimed_cycles_hide_the_array(struct kunit *test)
{
	struct stnor_sim_config config = { .part = "m30lw128d", .pointers = true };
	const u8 *memory;

	test->priv = sim_test_board(test, &config);
	memory = hold_data(test, AT);
	bus_write(test->priv, 0, 2, 0x7070);
	KUNIT_EXPECT_TRUE(test, hidden(memory));
}

static void memory_follows_power_and_socket(struct kunit *test)
{
	const u8 *memory;

	open_with_pointers(test, (struct stnor_sim_config) { .part = "m50lpw116" });
	memory = hold_data(test, AT);
	stnor_sim_inject(test->priv, SIM_FAULT_POWER_CUT, 0, 1);
	rd(test, 0);
	KUNIT_EXPECT_TRUE(test, all_are(memory, 0xff));
	stnor_sim_set_socket(test->priv, SIM_SOCKET_ZEROS);
	KUNIT_EXPECT_TRUE(test, all_are(memory, 0));
	stnor_sim_set_socket(test->priv, SIM_SOCKET_ROM);
	KUNIT_EXPECT_TRUE(test, all_are(memory, DATA));
	stnor_sim_set_socket(test->priv, SIM_SOCKET_CHIP);
	KUNIT_EXPECT_TRUE(test, all_are(memory, 0xff));
	stnor_sim_set_power(test->priv, true);
	KUNIT_EXPECT_TRUE(test, all_are(memory, DATA));
}

static void gated_bus_needs_its_clock(struct kunit *test)
{
	struct stnor_sim_config config = { .part = "m30lw128d", .wires = SIM_WIRE_GATED_BUS };
	struct device *host;
	const u8 *memory;

	if (!IS_ENABLED(CONFIG_PM))
		kunit_skip(test, "needs CONFIG_PM");

	/* No driver binds to this name, so nothing else wakes the bus. */
	config.claim.part = "nobody";
	open_with_pointers(test, config);
	KUNIT_ASSERT_EQ(test, stnor_sim_attach(test->priv, SIM_DRIVER_STNOR), 0);
	host = stnor_sim_device(test->priv)->parent;

	KUNIT_ASSERT_EQ(test, pm_runtime_resume_and_get(host), 0);
	memory = hold_data(test, AT);
	KUNIT_EXPECT_TRUE(test, all_are(memory, DATA));
	pm_runtime_put_sync(host);
	KUNIT_EXPECT_TRUE(test, all_are(memory, 0));
}

static void holds_are_counted(struct kunit *test)
{
	const u8 *memory;

	open_with_pointers(test, (struct stnor_sim_config) { .part = "m50lpw116" });
	memory = hold_data(test, AT);
	hold(test, AT, LEN);
	release(test, AT, 100);
	release(test, AT + 100, LEN - 100);
	wr(test, AT, 0x70);
	KUNIT_EXPECT_TRUE(test, hidden(memory));

	release(test, AT, LEN);
	wr(test, AT, 0xff);
	KUNIT_EXPECT_TRUE(test, same_as_a_read(test, memory, AT));
	KUNIT_EXPECT_TRUE(test, all_are(memory, DATA));
	EXPECT_VIOLATION(test, release(test, AT, 1));
}

static void pointers_go_through_the_windows(struct kunit *test)
{
	open_with_pointers(test, (struct stnor_sim_config) {
		.part = "m29w320db", .stacked = 3, .windows = 2, .pitch = SZ_8M,
		.gaps = SIM_GAPS_ONES,
	});
	stnor_sim_fill(test->priv, SZ_4M + AT, 1, LEN);
	stnor_sim_fill(test->priv, SZ_8M + AT, 2, LEN);
	KUNIT_EXPECT_TRUE(test, all_are(point(test, 0, SZ_8M + AT), 1));
	KUNIT_EXPECT_TRUE(test, all_are(point(test, 1, AT), 2));

	EXPECT_VIOLATION(test, KUNIT_EXPECT_NULL(test, point(test, 0, SZ_4M)));
	EXPECT_VIOLATION(test, KUNIT_EXPECT_NULL(test, point(test, 0, SZ_16M)));
	EXPECT_VIOLATION(test, hold(test, SZ_4M - 1, 2));

	open_with_pointers(test, (struct stnor_sim_config) { .part = "m50lpw116" });
	EXPECT_VIOLATION(test, KUNIT_EXPECT_NULL(test, point(test, 1, 0)));
}

static void stock_gets_pointers(struct kunit *test)
{
	struct stnor_sim_config config = { .part = "m30lw128d", .pointers = true };
	struct mtd_info *mtd;
	void *memory = NULL;
	size_t len = 0;

	test->priv = sim_test_board(test, &config);
	stnor_sim_fill(test->priv, AT, DATA, LEN);
	KUNIT_ASSERT_EQ(test, stnor_sim_attach(test->priv, SIM_DRIVER_STOCK), 0);
	mtd = stnor_sim_get_mtd(test->priv);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, mtd);

	KUNIT_EXPECT_EQ(test, mtd_point(mtd, AT, LEN, &len, &memory, NULL), 0);
	KUNIT_EXPECT_EQ(test, len, LEN);
	if (memory) {
		KUNIT_EXPECT_TRUE(test, all_are(memory, DATA));
		wr(test, AT, 0x70);
		KUNIT_EXPECT_TRUE(test, hidden(memory));
		wr(test, AT, 0xff);
		KUNIT_EXPECT_EQ(test, mtd_unpoint(mtd, AT, len), 0);
	}
	EXPECT_COUNT(test, POINTERS, 1);
	put_mtd_device(mtd);
}

static struct kunit_case pointer_cases[] = {
	KUNIT_CASE(offered_only_on_request),
	KUNIT_CASE_PARAM(memory_follows_the_cells, pointer_boards_gen_params),
	KUNIT_CASE_PARAM(other_modes_hide_the_array, pointer_boards_gen_params),
	KUNIT_CASE_PARAM(erase_shows_only_in_read_mode, pointer_boards_gen_params),
	KUNIT_CASE_PARAM(suspended_block_stays_hidden, pointer_boards_gen_params),
	KUNIT_CASE(other_banks_and_dies_stay_readable),
	KUNIT_CASE(polling_finds_the_array_again),
	KUNIT_CASE(untimed_cycles_hide_the_array),
	KUNIT_CASE(memory_follows_power_and_socket),
	KUNIT_CASE(gated_bus_needs_its_clock),
	KUNIT_CASE(holds_are_counted),
	KUNIT_CASE(pointers_go_through_the_windows),
	KUNIT_CASE(stock_gets_pointers),
	{ }
};

static struct kunit_suite pointer_suite = {
	.name = "stnor-sim-board-pointers",
	.test_cases = pointer_cases,
};

kunit_test_suite(pointer_suite);
