// SPDX-License-Identifier: GPL-2.0
/*
 * Tests the emulator's memory controller: byte lanes, access widths, windows and cycle times.
 */
#include <linux/ktime.h>
#include <linux/sizes.h>

#include "../../helpers/sim/window-access.h"

#define READ_STATUS	0x70
#define STATUS_READY	0x80
#define PROGRAM		0x40
#define READ_ARRAY	0xff

/* One status register on each chip's DQ0 to DQ7, and where the CPU finds them. */
static const struct lanes {
	const char *name;
	bool x8;
	unsigned int interleave;
	enum sim_endian endian;
	u32 each_chip;
	u8 status[4];
} lanes[] = {
	{ "x8", true, 1, SIM_BIG_ENDIAN, 0x01, { 0x80 } },
	{ "x16 little", false, 1, SIM_LITTLE_ENDIAN, 0x01, { 0x80, 0 } },
	{ "x16 big", false, 1, SIM_BIG_ENDIAN, 0x01, { 0, 0x80 } },
	{ "2 x8 big", true, 2, SIM_BIG_ENDIAN, 0x0101, { 0x80, 0x80 } },
	{ "4 x8 little", true, 4, SIM_LITTLE_ENDIAN, 0x01010101, { 0x80, 0x80, 0x80, 0x80 } },
	{ "2 x16 little", false, 2, SIM_LITTLE_ENDIAN, 0x010001, { 0x80, 0, 0x80, 0 } },
	{ "2 x16 big", false, 2, SIM_BIG_ENDIAN, 0x010001, { 0, 0x80, 0, 0x80 } },
};

KUNIT_ARRAY_PARAM_DESC(lanes, lanes, name);

static const u8 pattern[] = { 0x10, 0x21, 0x32, 0x43, 0x54, 0x65, 0x76, 0x87, 0x98, 0xa9 };

static struct stnor_sim *lanes_board(struct kunit *test)
{
	const struct lanes *param = test->param_value;

	return sim_test_board(test, &(struct stnor_sim_config) {
		.part = "m30lw128d",
		.x8 = param->x8,
		.interleave = param->interleave,
		.endian = param->endian,
	});
}

/* What the CPU would load from these bytes. */
static u32 in_memory(const u8 *bytes, unsigned int width)
{
	u32 whole;
	u16 half;

	memcpy(&half, bytes, min(width, 2U));
	memcpy(&whole, bytes, width);

	return width == 1 ? *bytes : width == 2 ? half : whole;
}

static void array_reads_in_address_order(struct kunit *test)
{
	struct stnor_sim *sim = lanes_board(test);
	u8 copy[sizeof(pattern)];
	unsigned int width, i;
	u32 at = SZ_4K - 5;

	stnor_sim_poke(sim, at, pattern, sizeof(pattern));
	bus_copy(sim, copy, at, sizeof(copy));
	KUNIT_EXPECT_MEMEQ(test, copy, pattern, sizeof(pattern));

	for (width = 1; width <= 4; width *= 2)
		for (i = 0; i + width <= sizeof(pattern); i++)
			KUNIT_EXPECT_EQ(test, bus_read(sim, 0, at + i, width),
					in_memory(pattern + i, width));
}

static void status_follows_the_lanes(struct kunit *test)
{
	const struct lanes *param = test->param_value;
	struct stnor_sim *sim = lanes_board(test);
	unsigned int width = stnor_sim_bank_width(sim);
	u8 copy[4];

	stnor_sim_write(sim, 0, READ_STATUS * param->each_chip);
	KUNIT_EXPECT_EQ(test, stnor_sim_read(sim, 0), STATUS_READY * param->each_chip);
	KUNIT_EXPECT_EQ(test, bus_read(sim, 0, 0, width), in_memory(param->status, width));
	bus_copy(sim, copy, 0, width);
	KUNIT_EXPECT_MEMEQ(test, copy, param->status, width);
}

static void program_stores_in_address_order(struct kunit *test)
{
	const struct lanes *param = test->param_value;
	struct stnor_sim *sim = lanes_board(test);
	unsigned int width = stnor_sim_bank_width(sim);
	u8 cells[5];

	stnor_sim_write(sim, 8, PROGRAM * param->each_chip);
	bus_write(sim, 8, width, in_memory(pattern, width));
	stnor_sim_peek(sim, 8, cells, width + 1);
	KUNIT_EXPECT_MEMEQ(test, cells, pattern, width);
	KUNIT_EXPECT_EQ(test, cells[width], 0xff);
}

static void erase_keeps_to_one_chip(struct kunit *test)
{
	struct stnor_sim *sim = sim_test_board(test, &(struct stnor_sim_config) {
		.part = "m30lw128d", .interleave = 2, .endian = SIM_BIG_ENDIAN,
	});
	static const u8 last_and_next[] = { 0, 0, 0xff, 0xff, 0, 0, 0, 0 };
	u8 cells[sizeof(last_and_next)];

	stnor_sim_fill(sim, 0, 0, SZ_512K);
	stnor_sim_write(sim, 0, 0x00ff0020);
	stnor_sim_write(sim, 0, 0x00ff00d0);
	stnor_sim_skip(sim, 10ULL * NSEC_PER_SEC);
	stnor_sim_peek(sim, SZ_256K - 4, cells, sizeof(cells));
	KUNIT_EXPECT_MEMEQ(test, cells, last_and_next, sizeof(cells));
}

static void other_widths_make_whole_cycles(struct kunit *test)
{
	struct stnor_sim *sim = sim_test_board(test, &(struct stnor_sim_config) {
		.part = "m30lw128d", .endian = SIM_LITTLE_ENDIAN,
	});
	static const u8 command_and_data[] = { PROGRAM, 0, 0x34, 0x12 };
	static const u8 expected[] = { 0xff, 0xff, 0x34, 0x12, 0xff, 0x56 };
	u8 cells[sizeof(expected)];

	bus_write(sim, 0, 4, in_memory(command_and_data, 4));
	KUNIT_EXPECT_EQ(test, stnor_sim_count(sim, SIM_COUNT_WRITES), 2);
	stnor_sim_skip(sim, NSEC_PER_MSEC);
	bus_write(sim, 4, 1, PROGRAM);
	bus_write(sim, 5, 1, 0x56);
	stnor_sim_peek(sim, 0, cells, sizeof(cells));
	KUNIT_EXPECT_MEMEQ(test, cells, expected, sizeof(expected));
}

static void access_outside_a_window_is_counted(struct kunit *test)
{
	struct stnor_sim *sim = sim_test_board(test, &(struct stnor_sim_config) {
		.part = "m29w320db", .claim.window_size = SZ_1M,
	});
	u8 copy[4];

	stnor_sim_fill(sim, SZ_1M - 2, 0, 4);
	KUNIT_EXPECT_EQ(test, bus_read(sim, 0, SZ_1M - 2, 2), 0);
	SIM_EXPECT_VIOLATIONS(test, sim, 3,
			      KUNIT_EXPECT_EQ(test, bus_read(sim, 0, SZ_1M, 2), 0xffff);
			      bus_write(sim, SZ_1M - 1, 2, 0);
			      bus_copy(sim, copy, SZ_1M - 2, sizeof(copy)));
}

static void large_window_repeats_the_chip(struct kunit *test)
{
	struct stnor_sim *sim = sim_test_board(test, &(struct stnor_sim_config) {
		.part = "m29w320db", .claim.window_size = SZ_8M,
	});
	u8 copy[4];

	stnor_sim_poke(sim, SZ_4M - 2, pattern, 2);
	stnor_sim_poke(sim, 0, pattern + 2, 2);
	bus_copy(sim, copy, SZ_4M - 2, sizeof(copy));
	KUNIT_EXPECT_MEMEQ(test, copy, pattern, sizeof(copy));
}

static void a23_selects_the_die(struct kunit *test)
{
	struct stnor_sim_config config = { .part = "m30lw128d", .a23 = SIM_A23_WINDOWS };
	struct stnor_sim *sim = sim_test_board(test, &config);

	stnor_sim_fill(sim, SZ_8M, 0x5a, 2);
	KUNIT_EXPECT_EQ(test, bus_read(sim, 0, 0, 2), 0xffff);
	KUNIT_EXPECT_EQ(test, bus_read(sim, 1, 0, 2), 0x5a5a);

	config.a23 = SIM_A23_GPIO;
	sim = sim_test_board(test, &config);
	stnor_sim_fill(sim, SZ_8M, 0x5a, 2);
	KUNIT_EXPECT_EQ(test, bus_read(sim, 0, 0, 2), 0xffff);
	stnor_sim_set_pin(sim, SIM_PIN_A23, 1);
	KUNIT_EXPECT_EQ(test, bus_read(sim, 0, 0, 2), 0x5a5a);
	SIM_EXPECT_VIOLATIONS(test, sim, 1, bus_read(sim, 0, SZ_8M, 2));
}

/* Memories 1, 2, 3 and 16 of the M50LPW116's Table 3. */
static void lpc_windows_follow_the_straps(struct kunit *test)
{
	static const u32 arrays[][2] = {
		{ 0, 0xffe00000 }, { 1, 0xffc00000 }, { 2, 0xff600000 }, { 15, 0xfc400000 },
	};
	struct stnor_sim_config config = { .part = "m50lpw116" };
	struct stnor_sim *sim;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(arrays); i++) {
		config.lpc_id = arrays[i][0];
		sim = sim_test_board(test, &config);
		stnor_sim_fill(sim, SZ_2M - 1, 0x5a, 1);
		KUNIT_EXPECT_EQ(test, stnor_sim_window(sim, 0), arrays[i][1]);
		KUNIT_EXPECT_EQ(test, bus_read(sim, 0, SZ_2M - 1, 1), 0x5a);
		KUNIT_EXPECT_EQ_MSG(test, bus_read(sim, 1, 2, 1), 1, "write lock of block 0");
	}

	config.registers = SIM_REGS_ZERO;
	KUNIT_EXPECT_EQ(test, bus_read(sim_test_board(test, &config), 1, 2, 1), 0);
}

static void cycles_take_their_time(struct kunit *test)
{
	struct stnor_sim *sim = sim_test_board(test, &(struct stnor_sim_config) {
		.part = "m29w128gh", .timing = SIM_TIMING_TYPICAL, .manual_clock = true,
	});
	const u64 page = 70 + 7 * 25;
	u8 copy[32];
	u32 i;

	bus_write(sim, 0, 2, 0xf0);
	KUNIT_EXPECT_EQ(test, stnor_sim_now(sim), 70);
	for (i = 0; i < sizeof(copy); i += 2)
		bus_read(sim, 0, i, 2);
	KUNIT_EXPECT_EQ(test, stnor_sim_now(sim), 70 + 2 * page);
	bus_copy(sim, copy, 0, sizeof(copy));
	KUNIT_EXPECT_EQ(test, stnor_sim_now(sim), 70 + 4 * page);
	KUNIT_EXPECT_EQ(test, stnor_sim_count(sim, SIM_COUNT_READS), sizeof(copy));

	stnor_sim_set_timing(sim, SIM_TIMING_INSTANT);
	bus_read(sim, 0, 0, 2);
	bus_copy(sim, copy, 0, sizeof(copy));
	KUNIT_EXPECT_EQ(test, stnor_sim_now(sim), 70 + 4 * page);
}

static void expect_no_faster(struct kunit *test, const char *part, u32 read_ns, u32 write_ns)
{
	struct stnor_sim *sim = sim_test_board(test, &(struct stnor_sim_config) {
		.part = part, .x8 = true, .timing = SIM_TIMING_TYPICAL,
	});
	u8 *copy = kunit_kmalloc(test, SZ_1K, GFP_KERNEL);
	u64 start = ktime_get_ns();
	unsigned int i;

	KUNIT_ASSERT_NOT_NULL(test, copy);
	for (i = 0; i <= SZ_1K; i++)
		bus_read(sim, 0, 0, 1);
	KUNIT_EXPECT_GE(test, ktime_get_ns() - start, SZ_1K * read_ns);

	start = ktime_get_ns();
	for (i = 0; i <= SZ_1K; i++)
		bus_write(sim, 0, 1, READ_ARRAY);
	KUNIT_EXPECT_GE(test, ktime_get_ns() - start, SZ_1K * write_ns);

	start = ktime_get_ns();
	bus_copy(sim, copy, 0, SZ_1K);
	KUNIT_EXPECT_GE(test, ktime_get_ns() - start, SZ_1K * read_ns);
}

static void real_cycles_are_no_faster(struct kunit *test)
{
	expect_no_faster(test, "m29w320db", 70, 70);
	expect_no_faster(test, "m50lpw116", 570, 510);
}

static void new_board_is_blank(struct kunit *test)
{
	const struct stnor_sim_config config = { .part = "m29w320db" };
	struct stnor_sim *sim = stnor_sim_create(&config);

	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, sim);
	stnor_sim_fill(sim, 0, 0, SZ_8K);
	stnor_sim_destroy(sim);

	sim = sim_test_board(test, &config);
	stnor_sim_fill(sim, 0, 0, 2);
	KUNIT_EXPECT_EQ(test, bus_read(sim, 0, 2, 2), 0xffff);
	KUNIT_EXPECT_EQ(test, bus_read(sim, 0, SZ_4K, 2), 0xffff);
}

static void impossible_boards_are_refused(struct kunit *test)
{
	static const struct stnor_sim_config configs[] = {
		{ },
		{ .part = "m29w640g" },
		{ .part = "m58lr128gt", .x8 = true },
		{ .part = "m29w320db", .interleave = 4 },
		{ .part = "m29w320db", .x8 = true, .interleave = 3 },
		{ .part = "m29w320db", .a23 = SIM_A23_GPIO },
		{ .part = "m29w320db", .aa_mux = true },
		{ .part = "m29w320db", .wires = SIM_WIRE_TBL },
		{ .part = "m29w320db", .name = "a/b" },
		{ .part = "m50lpw116", .interleave = 2 },
		{ .part = "m50lpw116", .lpc_id = 16 },
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(configs); i++)
		KUNIT_EXPECT_EQ_MSG(test, PTR_ERR(stnor_sim_create(&configs[i])), -EINVAL, "%u", i);
}

static void names_are_unique(struct kunit *test)
{
	struct stnor_sim_config config = { .part = "m29w320dt" };
	struct stnor_sim *first = sim_test_board(test, &config);
	struct stnor_sim *second = sim_test_board(test, &config);

	KUNIT_EXPECT_PTR_EQ(test, stnor_sim_find("m29w320dt"), first);
	KUNIT_EXPECT_PTR_EQ(test, stnor_sim_find("m29w320dt.1"), second);
	config.name = "m29w320dt";
	KUNIT_EXPECT_EQ(test, PTR_ERR(stnor_sim_create(&config)), -EEXIST);
}

static struct kunit_case bus_cases[] = {
	KUNIT_CASE_PARAM(array_reads_in_address_order, lanes_gen_params),
	KUNIT_CASE_PARAM(status_follows_the_lanes, lanes_gen_params),
	KUNIT_CASE_PARAM(program_stores_in_address_order, lanes_gen_params),
	KUNIT_CASE(erase_keeps_to_one_chip),
	KUNIT_CASE(other_widths_make_whole_cycles),
	KUNIT_CASE(access_outside_a_window_is_counted),
	KUNIT_CASE(large_window_repeats_the_chip),
	KUNIT_CASE(a23_selects_the_die),
	KUNIT_CASE(lpc_windows_follow_the_straps),
	KUNIT_CASE(cycles_take_their_time),
	KUNIT_CASE(real_cycles_are_no_faster),
	KUNIT_CASE(new_board_is_blank),
	KUNIT_CASE(impossible_boards_are_refused),
	KUNIT_CASE(names_are_unique),
	{ }
};

static struct kunit_suite bus_suite = {
	.name = "stnor-sim-board-bus",
	.test_cases = bus_cases,
};

kunit_test_suite(bus_suite);
