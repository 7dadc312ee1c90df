// SPDX-License-Identifier: GPL-2.0
/*
 * Tests reading and writing at any offset and length.
 */
#include <linux/irqflags.h>
#include <linux/uio.h>

#include "../helpers/fixture.h"

#define GUARD	8

static void expect_read_into_odd_buffer(struct board *b, u32 offset, const u8 *data, size_t len)
{
	u8 *buffer = board_buffer(b, len + 2, 0xff);

	KUNIT_EXPECT_EQ(b->test, board_read(b, offset, buffer + 1, len), 0);
	KUNIT_EXPECT_MEMEQ(b->test, buffer + 1, data, len);
	KUNIT_EXPECT_EQ(b->test, buffer[0], 0xff);
	KUNIT_EXPECT_EQ(b->test, buffer[len + 1], 0xff);
}

static void read_any_range(struct kunit *test)
{
	struct board *b = board_get(test);
	u32 start = b->size / 2 - SZ_1K;
	u8 *data = board_preload(b, start, SZ_2K);
	unsigned int skip, len;

	for (skip = SZ_1K - 4; skip <= SZ_1K; skip++)
		for (len = 1; len <= 9; len++)
			expect_read_into_odd_buffer(b, start + skip, data + skip, len);

	EXPECT_READ(b, start + 1, data + 1, SZ_2K - 2);
	EXPECT_READ(b, 0, board_preload(b, 0, 7), 7);
	EXPECT_READ(b, b->size - 7, board_preload(b, b->size - 7, 7), 7);
}

/* The neighbours hold data, so padding with FFh would be a 1 over a 0. */
static void write_between_neighbours(struct board *b, u32 offset, size_t len)
{
	u8 *before = board_preload(b, offset - GUARD, GUARD);
	u8 *after = board_preload(b, offset + len, GUARD);
	u8 *data = board_data(b, len + 1) + 1;

	KUNIT_EXPECT_EQ_MSG(b->test, board_write(b, offset, data, len), 0, "%zu bytes at %#x", len,
			    offset);
	EXPECT_ARRAY(b, offset - GUARD, before, GUARD);
	EXPECT_ARRAY(b, offset, data, len);
	EXPECT_ARRAY(b, offset + len, after, GUARD);
}

static void write_any_range(struct kunit *test)
{
	struct board *b = board_get(test);
	u32 buffer = b->mtd->writebufsize;
	u32 offset = b->base + SZ_4K;
	unsigned int skip, len;

	for (skip = 0; skip < b->width; skip++)
		for (len = 1; len <= b->width + 2; len++, offset += 32)
			write_between_neighbours(b, offset + skip, len);

	write_between_neighbours(b, b->base + SZ_8K - 1, 2);
	write_between_neighbours(b, b->base + SZ_16K, buffer);
	write_between_neighbours(b, b->base + SZ_16K + SZ_4K + 1, buffer);
	write_between_neighbours(b, b->base + SZ_32K - 37, 2 * buffer + 111);
	write_between_neighbours(b, b->base + max_t(u32, b->block, SZ_64K) - 67, 135);
	write_between_neighbours(b, b->size / 2 - 3, 7);
	board_program(b, 0, 5);
	board_program(b, b->size - 5, 5);
}

/* JFFS2 marks a node obsolete by clearing a bit in place. */
static void write_clears_more_bits(struct kunit *test)
{
	struct board *b = board_get(test);
	size_t i, len = b->mtd->writebufsize + 9;
	u8 *data = board_program(b, b->base, len);

	KUNIT_EXPECT_EQ(test, board_write(b, b->base, data, len), 0);

	for (i = 0; i < len; i += 3)
		data[i] &= board_random(b, 256);
	KUNIT_EXPECT_EQ(test, board_write(b, b->base, data, len), 0);
	EXPECT_READ(b, b->base, data, len);
}

static void write_of_one_over_zero_fails(struct kunit *test)
{
	static const u8 wanted[] = { 0x01, 0xff };
	struct board *b = board_get(test);
	u32 buffer = max(b->mtd->writebufsize, 16U);
	u32 bad = buffer + buffer / 2 + 1;
	size_t retlen;
	int i;

	for (i = 0; i < ARRAY_SIZE(wanted); i++) {
		u32 offset = board_main_block(b, i);
		u8 *data = board_data(b, 3 * buffer);

		/* The second time, that whole buffer is FFh and so may be skipped. */
		if (wanted[i] == 0xff)
			memset(data + buffer, 0xff, buffer);
		data[bad] = wanted[i];
		stnor_sim_fill(b->sim, offset + bad, 0, 1);

		KUNIT_EXPECT_EQ(test, mtd_write(b->mtd, offset, 3 * buffer, &retlen, data), -EIO);
		KUNIT_EXPECT_LE(test, retlen, bad);
		KUNIT_EXPECT_GE(test, retlen, buffer);
		EXPECT_ARRAY(b, offset, data, retlen);
		EXPECT_READ(b, offset + bad, "", 1);
		board_program(b, offset + 4 * buffer, 9);
	}
}

static void write_skips_blank_spans(struct kunit *test)
{
	struct board *b = board_get(test);
	u32 span = max(b->mtd->writebufsize, 16U);
	u8 *data = board_data(b, 4 * span);
	u64 full;

	KUNIT_EXPECT_EQ(test, board_write(b, b->base, data, 4 * span), 0);
	full = board_programs(b);
	KUNIT_EXPECT_GT(test, full, 0);

	stnor_sim_clear_counts(b->sim);
	memset(data + span, 0xff, 2 * span);
	KUNIT_EXPECT_EQ(test, board_write(b, b->base + 4 * span, data, 4 * span), 0);
	EXPECT_ARRAY(b, b->base + 4 * span, data, 4 * span);
	KUNIT_EXPECT_EQ(test, board_programs(b), full / 2);
}

/* Data that looks like commands or like a status is still only data. */
static void write_of_command_codes(struct kunit *test)
{
	static const u8 codes[] = {
		0x00, 0x20, 0x29, 0x30, 0x55, 0x70, 0x80, 0x90, 0x98, 0xaa, 0xb0, 0xd0, 0xe8, 0xf0,
	};
	struct board *b = board_get(test);
	u32 offset = raw_word(b, b->base, 0x555);
	int i;

	for (i = 0; i < ARRAY_SIZE(codes); i++, offset += b->width) {
		u8 *data = board_buffer(b, b->width, codes[i]);

		KUNIT_EXPECT_EQ(test, board_write(b, offset, data, b->width), 0);
		EXPECT_READ(b, offset, data, b->width);
	}
}

static void writev_takes_the_commands_of_one_write(struct kunit *test)
{
	struct board *b = board_get(test);
	u8 *data = board_data(b, 32);
	const struct kvec pieces[] = { { data, 17 }, { data + 17, 15 } };
	size_t retlen;
	u64 commands;

	KUNIT_ASSERT_EQ(test, board_write(b, b->base, data, 32), 0);
	commands = board_programs(b);
	KUNIT_EXPECT_EQ(test, mtd_writev(b->mtd, pieces, 2, b->base + SZ_4K, &retlen), 0);
	KUNIT_EXPECT_EQ(test, board_programs(b), 2 * commands);
	KUNIT_EXPECT_EQ(test, mtd_writev(b->mtd, pieces, 2, b->size - 16, &retlen), -EINVAL);
}

static void writev_joins_its_pieces(struct kunit *test)
{
	struct board *b = board_get(test);
	u8 *data = board_data(b, 700);
	const struct kvec pieces[] = {
		{ data, 3 }, { data + 3, 0 }, { data + 3, 600 }, { data + 603, 97 },
	};
	size_t retlen;

	KUNIT_EXPECT_EQ(test, mtd_writev(b->mtd, pieces, ARRAY_SIZE(pieces), b->base + 1, &retlen),
			0);
	KUNIT_EXPECT_EQ(test, retlen, 700);
	mtd_sync(b->mtd);
	EXPECT_ARRAY(b, b->base + 1, data, 700);
	EXPECT_BLANK(b, b->base, 1);
	EXPECT_BLANK(b, b->base + 701, GUARD);
}

/* Interrupts are off, so a sleep on the way raises a warning. */
static void panic_write_does_not_sleep(struct kunit *test)
{
	struct board *b = board_get_timed(test, SIM_TIMING_TYPICAL);
	size_t retlen, len = b->mtd->writebufsize + 11;
	u8 *data = board_data(b, len);
	unsigned long flags;
	int ret;

	local_irq_save(flags);
	ret = mtd_panic_write(b->mtd, b->size / 2 - 5, len, &retlen, data);
	local_irq_restore(flags);

	KUNIT_EXPECT_EQ(test, ret, 0);
	KUNIT_EXPECT_EQ(test, retlen, len);
	EXPECT_ARRAY(b, b->size / 2 - 5, data, len);
}

static void slowest_chip_does_not_time_out(struct kunit *test)
{
	struct board *b = board_get_timed(test, SIM_TIMING_MAXIMUM);

	board_program(b, b->base - 7, b->mtd->writebufsize + 15);
	KUNIT_EXPECT_EQ(test, board_erase(b, b->base, b->block), 0);
	EXPECT_BLANK(b, b->base, SZ_1K);
}

MIXED_SET(variants_and_cfi, p->plain, p->plain && p->fast);
MIXED_SET(fast_variants_and_cfi, fast_variants_wanted(p), p->fast);
MIXED_SET(families_and_plain_cfi, fast_families_wanted(p), p->fast && p->plain);

static struct kunit_case io_cases[] = {
	BOARD_CASE(read_any_range, fast_layouts_and_cfi),
	BOARD_CASE(write_any_range, all_layouts_and_cfi),
	BOARD_CASE(write_clears_more_bits, layouts_and_cfi),
	BOARD_CASE(write_of_one_over_zero_fails, layouts_and_cfi),
	BOARD_CASE(write_skips_blank_spans, variants_and_cfi),
	BOARD_CASE(write_of_command_codes, fast_variants_and_cfi),
	BOARD_CASE(writev_joins_its_pieces, families_and_plain_cfi),
	BOARD_CASE(writev_takes_the_commands_of_one_write, families_and_plain_cfi),
	BOARD_CASE(panic_write_does_not_sleep, all_families_and_cfi),
	BOARD_CASE(slowest_chip_does_not_time_out, families_and_plain_cfi),
	{}
};

static struct kunit_suite io_suite = {
	.name = "stnor-read-write",
	.test_cases = io_cases,
};

kunit_test_suite(io_suite);
