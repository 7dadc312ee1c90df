// SPDX-License-Identifier: GPL-2.0
/*
 * Tests the one-time programmable areas, including the unique device number.
 */
#include "../helpers/fixture.h"

#define MAX_REGIONS	34

typedef int (*otp_info_fn)(struct mtd_info *mtd, size_t len, size_t *retlen, struct otp_info *buf);
typedef int (*otp_read_fn)(struct mtd_info *mtd, loff_t from, size_t len, size_t *retlen, u8 *buf);

static u32 user_size(struct board *b)
{
	return b->stacked * b->chips *
	       (board_is(b, ONE_REGISTER) ? 8 : board_is(b, MANY_REGISTERS) ? 264 : 256);
}

static u32 first_region(struct board *b)
{
	return b->chips * (board_is(b, EXTENDED_BLOCK) ? 256 : 8);
}

/* Return: "start+length" for each region of one chip, with an L if it is locked. */
static const char *regions(struct board *b, otp_info_fn get)
{
	char *text = (char *)board_buffer(b, SZ_512, 0);
	struct otp_info info[MAX_REGIONS];
	size_t i, retlen, used = 0;

	KUNIT_ASSERT_EQ(b->test, get(b->mtd, sizeof(info), &retlen, info), 0);
	for (i = 0; i < retlen / sizeof(*info); i++) {
		KUNIT_EXPECT_EQ(b->test, (info[i].start | info[i].length) % b->chips, 0);
		used += scnprintf(text + used, SZ_512 - used, "%s%u+%u%s", i ? " " : "",
				  info[i].start / b->chips, info[i].length / b->chips,
				  info[i].locked ? "L" : "");
	}

	return text;
}

static u8 *otp_read(struct board *b, otp_read_fn read, u32 offset, size_t len)
{
	u8 *found = board_buffer(b, len, 0);
	size_t retlen;

	KUNIT_EXPECT_EQ(b->test, read(b->mtd, offset, len, &retlen, found), 0);
	KUNIT_EXPECT_EQ(b->test, retlen, len);

	return found;
}

static void expect_user_area(struct board *b, const u8 *data)
{
	KUNIT_EXPECT_MEMEQ(b->test, otp_read(b, mtd_read_user_prot_reg, 0, user_size(b)), data,
			   user_size(b));
}

static int otp_write(struct board *b, u32 offset, const u8 *data, size_t len)
{
	size_t retlen;
	int ret = mtd_write_user_prot_reg(b->mtd, offset, len, &retlen, data);

	if (!ret)
		KUNIT_EXPECT_EQ(b->test, retlen, len);

	return ret;
}

/* Return: the same for an M58LR128G, given the locks of its sixteen larger regions. */
static const char *m58_regions(struct board *b, u16 locks)
{
	char *text = (char *)board_buffer(b, SZ_256, 0);
	int i, used = scnprintf(text, SZ_256, "0+8");

	for (i = 0; i < 16; i++)
		used += scnprintf(text + used, SZ_256 - used, " %d+16%s", 8 + 16 * i,
				  locks & BIT(i) ? "L" : "");

	return text;
}

static void regions_are_the_datasheets(struct kunit *test)
{
	struct board *b = board_get(test);
	struct otp_info info;
	size_t retlen;

	if (board_is(b, CFI_PARTS))
		KUNIT_EXPECT_STREQ(test, regions(b, mtd_get_fact_prot_info), "0+8L");
	else
		KUNIT_EXPECT_EQ(test, mtd_get_fact_prot_info(b->mtd, sizeof(info), &retlen, &info),
				-EOPNOTSUPP);

	if (board_is(b, M29W320D | M50LPW116)) {
		KUNIT_EXPECT_EQ(test, mtd_get_user_prot_info(b->mtd, sizeof(info), &retlen, &info),
				-EOPNOTSUPP);
		KUNIT_EXPECT_EQ(test, otp_write(b, 0, "x", 1), -EOPNOTSUPP);
		return;
	}

	KUNIT_EXPECT_STREQ(test, regions(b, mtd_get_user_prot_info),
			   board_is(b, M58LR128G) ? m58_regions(b, 0) :
			   board_is(b, M30LW128D) ? "0+8" : "0+256");
	KUNIT_EXPECT_EQ(test, mtd_get_user_prot_info(b->mtd, sizeof(info) - 1, &retlen, &info),
			-ENOSPC);
}

/* The first chip's number ends in 88h, the next one's in 89h. DQ0 is in the first byte. */
static const char *little_endian_number(struct board *b)
{
	if (b->chips == 1)
		return "\x88\x77\x66\x55\x44\x33\x22\x11";
	if (!b->config.x8)
		return "\x88\x77\x89\x77\x66\x55\x66\x55\x44\x33\x44\x33\x22\x11\x22\x11";
	if (b->chips == 2)
		return "\x88\x89\x77\x77\x66\x66\x55\x55\x44\x44\x33\x33\x22\x22\x11\x11";

	return "\x88\x89\x8a\x8b\x77\x77\x77\x77\x66\x66\x66\x66\x55\x55\x55\x55"
	       "\x44\x44\x44\x44\x33\x33\x33\x33\x22\x22\x22\x22\x11\x11\x11\x11";
}

static void unique_number_is_in_bus_order(struct kunit *test)
{
	struct board *b = board_new(test);
	size_t i, retlen, len = 8 * b->chips;
	u8 expected[32], found[33];

	b->config.unique = 0x1122334455667788;
	board_bind(b);
	for (i = 0; i < len; i++)
		expected[i] = little_endian_number(b)[board_lane(b, i)];

	KUNIT_EXPECT_MEMEQ(test, otp_read(b, mtd_read_fact_prot_reg, 0, len), expected, len);
	KUNIT_EXPECT_MEMEQ(test, otp_read(b, mtd_read_fact_prot_reg, 3, 3), expected + 3, 3);

	KUNIT_EXPECT_EQ(test, mtd_read_fact_prot_reg(b->mtd, 1, sizeof(found), &retlen, found), 0);
	KUNIT_EXPECT_EQ(test, retlen, len - 1);
	KUNIT_EXPECT_EQ(test, mtd_read_fact_prot_reg(b->mtd, len, 1, &retlen, found), 0);
	KUNIT_EXPECT_EQ(test, retlen, 0);
}

/* Look at the first bus word of the protection register or the extended block. */
static void expect_first_word(struct board *b, const u8 *data)
{
	u32 i, value;

	if (board_is(b, INTEL_STYLE)) {
		board_command(b, 0, 0x90);
		value = stnor_sim_read(b->sim, 2 * 0x85 * b->chips);
		board_command(b, 0, 0xff);
	} else {
		raw_amd_command(b, 0x88);
		value = stnor_sim_read(b->sim, 0);
		raw_amd_command(b, 0x90);
		board_command(b, 0, 0x00);
	}

	for (i = 0; i < b->width; i++)
		KUNIT_EXPECT_EQ(b->test, (u8)(value >> BITS_PER_BYTE * board_lane(b, i)), data[i]);
}

static void user_area_is_in_bus_order(struct kunit *test)
{
	struct board *b = board_get(test);

	KUNIT_EXPECT_EQ(test, otp_write(b, 0, "\x01\x02\x03\x04", 4), 0);
	expect_first_word(b, "\x01\x02\x03\x04");
}

static void user_area_takes_any_range(struct kunit *test)
{
	struct board *b = board_get(test);
	u32 size = user_size(b);
	u8 *array = board_preload(b, 0, SZ_2K);
	u8 *data = board_data(b, size + 8);
	u8 *expected = board_buffer(b, size, 0xff);
	size_t retlen;

	expect_user_area(b, expected);
	KUNIT_EXPECT_EQ(test, otp_write(b, 3, data + 3, size - 4), 0);
	memcpy(expected + 3, data + 3, size - 4);
	expect_user_area(b, expected);

	KUNIT_EXPECT_EQ(test, otp_write(b, 0, data, 3), 0);
	KUNIT_EXPECT_EQ(test, mtd_write_user_prot_reg(b->mtd, size - 1, 9, &retlen,
						      data + size - 1), 0);
	KUNIT_EXPECT_EQ(test, retlen, 1);
	KUNIT_EXPECT_EQ(test, otp_write(b, size, data, 1), -ENOSPC);
	EXPECT_READ(b, 0, array, SZ_2K);

	board_power_cycle(b);
	expect_user_area(b, data);
}

/* There is no second try, so a write that cannot succeed is not begun. */
static void one_over_zero_changes_nothing(struct kunit *test)
{
	struct board *b = board_get(test);
	u8 *expected = board_buffer(b, user_size(b), 0xff);

	expected[7] = 0x0f;
	KUNIT_EXPECT_EQ(test, otp_write(b, 7, expected + 7, 1), 0);
	KUNIT_EXPECT_EQ(test, otp_write(b, 0, "\0\0\0\0\0\0\0\x1e", 8), -EIO);
	expect_user_area(b, expected);

	expected[7] = 0x05;
	KUNIT_EXPECT_EQ(test, otp_write(b, 7, expected + 7, 1), 0);
	expect_user_area(b, expected);
}

static void locked_region_is_read_only_for_good(struct kunit *test)
{
	struct board *b = board_get(test);
	u32 size = first_region(b);
	u8 *expected = board_buffer(b, user_size(b), 0xff);

	KUNIT_EXPECT_EQ(test, mtd_lock_user_prot_reg(b->mtd, 0, size - 1), -EINVAL);
	KUNIT_EXPECT_EQ(test, mtd_lock_user_prot_reg(b->mtd, 1, size - 1), -EINVAL);
	KUNIT_EXPECT_EQ(test, mtd_lock_user_prot_reg(b->mtd, 0, user_size(b) + 16), -EINVAL);
	EXPECT_COUNT(b, OTP_PROGRAMS, 0);

	expected[0] = 0x42;
	KUNIT_EXPECT_EQ(test, otp_write(b, 0, expected, 1), 0);
	KUNIT_EXPECT_EQ(test, mtd_lock_user_prot_reg(b->mtd, 0, size), 0);

	board_power_cycle(b);
	KUNIT_EXPECT_EQ(test, mtd_lock_user_prot_reg(b->mtd, 0, size), 0);
	KUNIT_EXPECT_NOT_NULL(test, strchr(regions(b, mtd_get_user_prot_info), 'L'));
	KUNIT_EXPECT_EQ(test, otp_write(b, size - 1, "x", 1), -EROFS);
	expect_user_area(b, expected);
	board_program(b, 0, 16);
}

static void lock_is_finished_on_the_chip_that_failed(struct kunit *test)
{
	unsigned int chip;

	for (chip = 0; chip < 2; chip++) {
		struct board *b = board_get(test);
		u32 size = first_region(b);

		stnor_sim_inject(b->sim, SIM_FAULT_SILENT_PROGRAM, chip, 1);
		KUNIT_EXPECT_EQ(test, mtd_lock_user_prot_reg(b->mtd, 0, size), 0);
		EXPECT_COUNT(b, FAULTS, 1);
		KUNIT_EXPECT_NOT_NULL(test, strchr(regions(b, mtd_get_user_prot_info), 'L'));
		if (board_is(b, EXTENDED_BLOCK))
			EXPECT_COUNT(b, OTP_PROGRAMS, b->chips + 1);
		board_put(b);
	}
}

static void m58_regions_lock_one_by_one(struct kunit *test)
{
	struct board *b = board_get(test);
	unsigned int n = b->chips;

	KUNIT_EXPECT_EQ(test, mtd_lock_user_prot_reg(b->mtd, 8 * n, 16 * n), 0);
	KUNIT_EXPECT_EQ(test, mtd_lock_user_prot_reg(b->mtd, 120 * n, 32 * n), 0);
	KUNIT_EXPECT_EQ(test, mtd_lock_user_prot_reg(b->mtd, 248 * n, 16 * n), 0);
	KUNIT_EXPECT_EQ(test, mtd_lock_user_prot_reg(b->mtd, 24 * n, 24 * n), -EINVAL);
	KUNIT_EXPECT_STREQ(test, regions(b, mtd_get_user_prot_info), m58_regions(b, 0x8181));

	KUNIT_EXPECT_EQ(test, otp_write(b, 8 * n - 1, "x", 1), 0);
	KUNIT_EXPECT_EQ(test, otp_write(b, 8 * n, "x", 1), -EROFS);
	KUNIT_EXPECT_EQ(test, otp_write(b, 152 * n - 1, "x", 1), -EROFS);
	KUNIT_EXPECT_EQ(test, otp_write(b, 152 * n, "x", 1), 0);
}

static void factory_locked_extended_block_follows_the_number(struct kunit *test)
{
	struct board *b = board_new(test);
	u8 *found;

	b->config.options = SIM_OPT_FACTORY_LOCKED;
	board_bind(b);
	KUNIT_EXPECT_STREQ(test, regions(b, mtd_get_fact_prot_info), "0+8L 8+256L");
	KUNIT_EXPECT_EQ(test, otp_write(b, 0, "", 1), -EOPNOTSUPP);

	found = otp_read(b, mtd_read_fact_prot_reg, 0, 264 * b->chips);
	expect_first_word(b, found + 8 * b->chips);
}

MIXED_SET(cfi_layouts, p->fast && param_is(p, CFI_PARTS),
	  p->fast && param_is(p, INTEL_STYLE) && !p->config.stacked);
MIXED_SET(with_user_otp, (p->fast || p->typical) && param_is(p, OTP_PARTS),
	  p->fast && param_is(p, OTP_PARTS));
MIXED_SET(side_by_side, p->fast && param_is(p, OTP_PARTS) && p->config.interleave,
	  p->fast && param_is(p, OTP_PARTS) && p->config.interleave);
MIXED_SET(m58_layouts, p->fast && param_is(p, M58LR128G),
	  p->fast && param_is(p, MANY_REGISTERS) && !p->config.stacked);
BOARD_SET(m29w128g_layouts, p->fast && param_is(p, M29W128G));

static struct kunit_case otp_cases[] = {
	BOARD_CASE(regions_are_the_datasheets, fast_layouts),
	BOARD_CASE(unique_number_is_in_bus_order, cfi_layouts),
	BOARD_CASE(user_area_is_in_bus_order, with_user_otp),
	BOARD_CASE(user_area_takes_any_range, with_user_otp),
	BOARD_CASE(one_over_zero_changes_nothing, with_user_otp),
	BOARD_CASE(locked_region_is_read_only_for_good, with_user_otp),
	BOARD_CASE(lock_is_finished_on_the_chip_that_failed, side_by_side),
	BOARD_CASE(m58_regions_lock_one_by_one, m58_layouts),
	BOARD_CASE(factory_locked_extended_block_follows_the_number, m29w128g_layouts),
	{}
};

static struct kunit_suite otp_suite = {
	.name = "stnor-otp",
	.test_cases = otp_cases,
};

kunit_test_suite(otp_suite);
