// SPDX-License-Identifier: GPL-2.0
/*
 * Tests supplies that rise or fall slowly, belong to another device or are shared with one, or
 * have the wrong voltage.
 */
#include <kunit/device.h>
#include <linux/delay.h>
#include <linux/regulator/consumer.h>
#include <linux/regulator/driver.h>
#include <linux/regulator/machine.h>

#include "../helpers/bus-hooks.h"
#include "../helpers/kernel-log.h"

#define BULK	SZ_8K

static struct board *rail_board(struct kunit *test, unsigned int wires, u32 rise_us, u32 fall_us)
{
	struct board *b = board_new(test);

	b->config.wires = wires;
	b->config.supply.rise_us = rise_us;
	b->config.supply.fall_us = fall_us;

	return b;
}

/* After data that ends in FFh the driver asks for the chip's ID, which bypass does not give. */
static void write_padded_image(struct board *b)
{
	u8 *image = board_data(b, SZ_64K);

	memset(image + SZ_1K, 0xff, SZ_64K - SZ_1K);
	KUNIT_EXPECT_EQ(b->test, board_write(b, b->base, image, SZ_64K), 0);
	EXPECT_ARRAY(b, b->base, image, SZ_64K);
	KUNIT_EXPECT_EQ(b->test, stnor_sim_get_pin(b->sim, SIM_PIN_VPPH), 0);
	KUNIT_EXPECT_EQ(b->test, board_erase(b, b->base, b->block), 0);
	KUNIT_EXPECT_EQ(b->test, board_driver_count(b, "errors"), 0);
}

static void vpph_falls_slowly(struct kunit *test)
{
	static const u32 falls_us[] = { 20, 1000, 30000 };
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(falls_us); i++) {
		struct board *b = rail_board(test, SIM_WIRE_VPPH, 0, falls_us[i]);

		board_bind(b);
		write_padded_image(b);
		KUNIT_EXPECT_GT(test, board_count(b, SIM_COUNT_VPPH_OPERATIONS), 0);
		board_put(b);
	}
}

static void array_that_holds_the_ids_is_no_answer(struct kunit *test)
{
	struct board *b = rail_board(test, SIM_WIRE_VPPH, 0, 5000);
	unsigned int word;

	board_create(b);
	for (word = 0; word < 2; word++) {
		u16 id = raw_signature(b, 0, word);

		stnor_sim_poke(b->sim, 2 * word, &id, sizeof(id));
	}
	board_bind(b);
	write_padded_image(b);
}

/* Only a chip in read mode may meet the rail, so its arrival is moved across a whole poll. */
static void vpph_rises_late(struct kunit *test)
{
	u32 us;

	for (us = 190; us < 220; us++) {
		struct board *b = rail_board(test, SIM_WIRE_VPPH, us, 0);

		b->config.timing = us % 2 ? SIM_TIMING_TYPICAL : SIM_TIMING_INSTANT;
		board_bind(b);
		board_program(b, b->base, BULK);
		EXPECT_BLANK(b, b->base + b->block - b->width, b->width);
		KUNIT_EXPECT_GT(test, board_count(b, SIM_COUNT_VPPH_OPERATIONS), 0);
		EXPECT_COUNT(b, VPPH_OPERATIONS, board_programs(b));
		board_put(b);
	}
}

/* The rail arrives just after each of the driver's cycles in turn. */
static void raise_vpph_at_cycle(struct tap *tap)
{
	if (regulator_is_enabled(tap->data) && !tap->events--)
		stnor_sim_set_pin(tap->b->sim, SIM_PIN_VPPH, 1);
}

static void vpph_arrives_at_any_cycle(struct kunit *test)
{
	struct board *b = rail_board(test, SIM_WIRE_VPPH, 100 * USEC_PER_SEC, 0);
	u8 *data = board_buffer(b, BULK, 0xff);
	unsigned int cycle;
	struct tap *tap;

	b->config.options = SIM_OPT_FF_STALLS;
	board_bind(b);
	tap = tap_insert(b);
	KUNIT_ASSERT_EQ(test, board_probe(b), 0);
	tap->data = devm_regulator_get_optional(stnor_sim_device(b->sim), "vpph");
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, tap->data);
	tap->after = raise_vpph_at_cycle;

	memset(data, 0x55, 4);
	for (cycle = 0; cycle < 24; cycle++) {
		tap->events = cycle;
		KUNIT_EXPECT_EQ(test, board_write(b, b->base + cycle * 64, data, BULK), 0);
		EXPECT_ARRAY(b, b->base + cycle * 64, data, 64);
		EXPECT_COUNT(b, VPPH_RAISES, cycle + 1);
	}
	tap->after = NULL;
}

/* A word program is over by the third cycle after it. */
static void vpph_is_seen_over_a_slow_bus(struct kunit *test)
{
	struct board *b = board_get_with(test, SIM_WIRE_VPPH, TAP_SLOW_TIMING);
	struct tap *tap = tap_insert(b);

	KUNIT_ASSERT_EQ(test, board_probe(b), 0);
	tap->after = tap_slow_down;
	board_program(b, b->base, BULK);
	EXPECT_COUNT(b, VPPH_OPERATIONS, board_programs(b));
}

static void write_does_without_a_vpph_that_never_comes(struct kunit *test)
{
	struct board *b = rail_board(test, SIM_WIRE_VPPH, 100 * USEC_PER_SEC, 0);

	board_bind(b);
	board_program(b, b->base, BULK);
	EXPECT_COUNT(b, VPPH_RAISES, 0);
}

/* An Intel-style chip does not show its rail, which must not move under a program. */
static void next_write_waits_for_the_stated_fall(struct kunit *test)
{
	static const struct property_entry slow[] = {
		PROPERTY_ENTRY_U32("st,supply-fall-us", 50000), { }
	};
	unsigned int stated;

	for (stated = 0; stated < 2; stated++) {
		struct board *b = rail_board(test, SIM_WIRE_VPPH, 0, stated ? 50000 : 0);

		b->config.properties = stated ? slow : NULL;
		board_bind(b);
		KUNIT_EXPECT_EQ(test, board_erase(b, b->base, 2 * b->block), 0);
		board_program(b, b->base, 16);
		EXPECT_COUNT(b, VPPH_OPERATIONS, 2);
		board_put(b);
	}
}

static void late_vpp_needs_its_delay_declared(struct kunit *test)
{
	struct board *b = rail_board(test, SIM_WIRE_VPP, 100 * USEC_PER_MSEC, 0);

	board_bind(b);
	board_expect_refusal(b, b->base, -EROFS);
	board_put(b);

	b = rail_board(test, SIM_WIRE_VPP, 100 * USEC_PER_MSEC, 0);
	b->config.supply.startup_us = b->config.supply.rise_us;
	board_bind(b);
	board_program(b, b->base, 16);
}

static struct board *share_vpph(struct board *first)
{
	struct board *b = rail_board(first->test, SIM_WIRE_VPPH, 0, 0);

	b->config.supply.from = first->part->name;
	board_bind(b);

	return b;
}

/* The second is probed while the first has the rail up, and erases during its next write. */
static void two_flashes_share_vpph(struct kunit *test)
{
	struct board *first = board_get_with(test, SIM_WIRE_VPPH, SIM_TIMING_TYPICAL);
	struct job *write = job_start_write(first, first->base, SZ_32K);
	struct board *second;
	u8 *data;

	KUNIT_EXPECT_EQ(test, stnor_sim_get_pin(first->sim, SIM_PIN_VPPH), 1);
	second = share_vpph(first);
	KUNIT_EXPECT_EQ(test, job_wait(write), 0);

	write = job_start_write(first, board_main_block(first, 1), BULK);
	data = board_preload(second, second->base + second->block, 16);
	board_preload(second, second->base, 16);
	KUNIT_EXPECT_EQ(test, board_erase(second, second->base, second->block), 0);
	EXPECT_BLANK(second, second->base, 16);
	EXPECT_READ(second, second->base + second->block, data, 16);
	board_program(second, second->base, BULK);
	KUNIT_EXPECT_EQ(test, job_wait(write), 0);
	EXPECT_COUNT(second, VPPH_RAISES, 0);
}

static void release_supply(void *supply)
{
	regulator_disable(supply);
	regulator_put(supply);
	fsleep(USEC_PER_MSEC);
}

static void stranger_holds_vpph_on(struct kunit *test)
{
	struct board *b = board_get_wired(test, SIM_WIRE_VPPH);
	struct regulator *supply = regulator_get_optional(stnor_sim_device(b->sim), "vpph");
	u8 *data = board_preload(b, b->base, 16);
	u64 mark;

	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, supply);
	KUNIT_ASSERT_EQ(test, regulator_enable(supply), 0);
	KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, release_supply, supply), 0);
	fsleep(USEC_PER_MSEC);

	KUNIT_EXPECT_EQ(test, board_erase(b, b->base, b->block), -EBUSY);
	EXPECT_READ(b, b->base, data, 16);

	board_remove(b);
	mark = log_mark();
	KUNIT_EXPECT_EQ(test, board_probe(b), -EBUSY);
	expect_one_line(b, log_errors(b, mark));

	kunit_release_action(test, release_supply, supply);
	KUNIT_ASSERT_EQ(test, board_probe(b), 0);
	KUNIT_EXPECT_EQ(test, board_erase(b, b->base, b->block), 0);
}

static int namesake_enable(struct regulator_dev *rdev)
{
	++*(unsigned int *)rdev_get_drvdata(rdev);
	return 0;
}

static int namesake_is_off(struct regulator_dev *rdev)
{
	return 0;
}

/* Registers a regulator with each supply's name. Returns the count of times that one came on. */
static unsigned int *add_namesakes(struct kunit *test)
{
	static const struct regulator_ops ops = {
		.enable = namesake_enable,
		.disable = namesake_is_off,
		.is_enabled = namesake_is_off,
	};
	static const struct regulator_desc descs[] = {
		{ .name = "vpp", .ops = &ops },
		{ .name = "vpph", .ops = &ops },
		{ .name = "vid", .ops = &ops },
	};
	static const struct regulator_init_data switchable = {
		.constraints.valid_ops_mask = REGULATOR_CHANGE_STATUS,
	};
	struct regulator_config config = { .init_data = &switchable };
	struct regulator_dev *rdev;
	unsigned int i;

	config.driver_data = kunit_kzalloc(test, sizeof(unsigned int), GFP_KERNEL);
	KUNIT_ASSERT_NOT_NULL(test, config.driver_data);
	config.dev = kunit_device_register(test, "namesakes");
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, config.dev);
	for (i = 0; i < ARRAY_SIZE(descs); i++) {
		rdev = devm_regulator_register(config.dev, &descs[i], &config);
		KUNIT_ASSERT_NOT_ERR_OR_NULL(test, rdev);
	}

	return config.driver_data;
}

static void regulator_that_only_has_the_name_stays_off(struct kunit *test)
{
	unsigned int *enables = add_namesakes(test);
	struct board *b = board_get(test);

	board_program(b, b->base, BULK);
	KUNIT_EXPECT_EQ(test, board_erase(b, b->base, 2 * b->block), 0);
	if (board_is(b, M29W320D))
		KUNIT_EXPECT_EQ(test, mtd_lock(b->mtd, b->base, b->block), -EOPNOTSUPP);
	KUNIT_EXPECT_EQ(test, *enables, 0);
}

static void own_supply_is_used_beside_a_namesake(struct kunit *test)
{
	unsigned int *enables = add_namesakes(test);
	struct board *b = board_get_wired(test, SIM_WIRE_VPPH);

	board_program(b, b->base, BULK);
	KUNIT_EXPECT_GT(test, board_count(b, SIM_COUNT_VPPH_OPERATIONS), 0);
	KUNIT_EXPECT_EQ(test, *enables, 0);
}

static void property_claims_a_regulator_of_that_name(struct kunit *test)
{
	static const struct property_entry claim[] = { PROPERTY_ENTRY_BOOL("vpp-supply"), { } };
	unsigned int *enables = add_namesakes(test);
	struct board *b = board_new(test);

	b->config.properties = claim;
	board_bind(b);
	board_program(b, b->base, 16);
	KUNIT_EXPECT_GT(test, *enables, 0);
}

static struct board *miswired_board(struct kunit *test, enum sim_pin pin, u32 uv, const char *found)
{
	struct board *b = rail_board(test, BIT(pin), 0, 0);
	u64 mark = log_mark();
	const char *log;

	b->config.supply.uv[pin] = uv;
	board_bind(b);
	log = log_errors(b, mark);
	expect_one_line(b, log);
	EXPECT_MENTION(b, log, found);

	return b;
}

static void wrong_vpph_stays_off(struct kunit *test)
{
	bool nine_volts = param_is(test->param_value, M58LR128G);
	struct board *b = miswired_board(test, SIM_PIN_VPPH, nine_volts ? 12000000 : 9000000,
					 nine_volts ? "found 12000 mV" : "found 9000 mV");

	board_program(b, b->base, BULK);
	KUNIT_EXPECT_EQ(test, board_erase(b, b->base, 2 * b->block), 0);
	EXPECT_COUNT(b, VPPH_RAISES, 0);
}

static void wrong_vpp_stays_off(struct kunit *test)
{
	struct board *b = miswired_board(test, SIM_PIN_VPP, 5000000, "found 5000 mV");

	board_expect_refusal(b, b->base, -EROFS);
}

static void wrong_vid_stays_off(struct kunit *test)
{
	struct board *b = miswired_board(test, SIM_PIN_VID, 15000000, "found 15000 mV");

	KUNIT_EXPECT_EQ(test, mtd_lock(b->mtd, b->base, b->block), -EOPNOTSUPP);
}

static bool stands_for(const struct board_param *p, unsigned int families)
{
	return fast_families_wanted(p) && param_is(p, families);
}

BOARD_SET(amd_layouts, p->fast && param_is(p, AMD_STYLE));
BOARD_SET(amd_families, stands_for(p, AMD_STYLE));
BOARD_SET(erase_at_vpph, stands_for(p, M58LR128G | M50LPW116));
BOARD_SET(program_at_vpph, stands_for(p, AMD_STYLE | M58LR128G));
BOARD_SET(with_vpph, stands_for(p, ALL_PARTS & ~M30LW128D));
BOARD_SET(with_vpp, stands_for(p, INTEL_STYLE));
BOARD_SET(with_vid, stands_for(p, M29W320D));

static struct kunit_case rails_cases[] = {
	BOARD_CASE(vpph_falls_slowly, amd_layouts),
	BOARD_CASE(array_that_holds_the_ids_is_no_answer, amd_families),
	BOARD_CASE(vpph_rises_late, amd_families),
	BOARD_CASE(vpph_arrives_at_any_cycle, amd_families),
	BOARD_CASE(vpph_is_seen_over_a_slow_bus, amd_families),
	BOARD_CASE(write_does_without_a_vpph_that_never_comes, program_at_vpph),
	BOARD_CASE(next_write_waits_for_the_stated_fall, erase_at_vpph),
	BOARD_CASE(late_vpp_needs_its_delay_declared, with_vpp),
	BOARD_CASE(two_flashes_share_vpph, program_at_vpph),
	BOARD_CASE(stranger_holds_vpph_on, amd_families),
	BOARD_CASE(regulator_that_only_has_the_name_stays_off, fast_families_and_cfi),
	BOARD_CASE(own_supply_is_used_beside_a_namesake, program_at_vpph),
	BOARD_CASE(property_claims_a_regulator_of_that_name, with_vpp),
	BOARD_CASE(wrong_vpph_stays_off, with_vpph),
	BOARD_CASE(wrong_vpp_stays_off, with_vpp),
	BOARD_CASE(wrong_vid_stays_off, with_vid),
	{ }
};

static struct kunit_suite rails_suite = {
	.name = "stnor-supply-faults",
	.test_cases = rails_cases,
};

kunit_test_suite(rails_suite);
