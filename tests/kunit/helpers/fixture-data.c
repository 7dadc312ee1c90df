// SPDX-License-Identifier: GPL-2.0
/*
 * Generates test data, moves it in and out of a board, and compares it.
 */
#include <linux/mm.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "fixture.h"

#define PEEK_SIZE	512

KUNIT_DEFINE_ACTION_WRAPPER(free_buffer, kvfree, const void *);

u32 board_random(struct board *b, u32 below)
{
	return reciprocal_scale(prandom_u32_state(&b->random), below);
}

u8 *board_buffer(struct board *b, size_t len, u8 value)
{
	u8 *buffer = kvmalloc(len, GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(b->test, buffer);
	KUNIT_ASSERT_EQ(b->test, kunit_add_action_or_reset(b->test, free_buffer, buffer), 0);

	return memset(buffer, value, len);
}

/* The drivers skip FFh, and may program a word with one of the other codes by itself. */
static bool changes_commands(u8 byte)
{
	static const u8 codes[] = { 0xff, 0x10, 0x20, 0x30, 0x40, 0x60, 0x80, 0xa0, 0xb8, 0xc0 };

	return (byte == 0xff || !(byte & 7)) && memchr(codes, byte, sizeof(codes));
}

u8 *board_data(struct board *b, size_t len)
{
	u8 *data = board_buffer(b, len, 0);
	size_t i;

	prandom_bytes_state(&b->random, data, len);
	for (i = 0; i < len; i++)
		if (changes_commands(data[i]))
			data[i] = 0x5a;

	return data;
}

u8 *board_preload(struct board *b, u32 offset, size_t len)
{
	u8 *data = board_data(b, len);

	stnor_sim_poke(b->sim, offset, data, len);

	return data;
}

int board_read(struct board *b, u32 offset, void *to, size_t len)
{
	size_t retlen;
	int ret = mtd_read(b->mtd, offset, len, &retlen, to);

	if (!ret)
		KUNIT_EXPECT_EQ(b->test, retlen, len);

	return ret;
}

int board_write(struct board *b, u32 offset, const void *from, size_t len)
{
	size_t retlen;
	int ret = mtd_write(b->mtd, offset, len, &retlen, from);

	if (!ret)
		KUNIT_EXPECT_EQ(b->test, retlen, len);

	return ret;
}

int board_erase(struct board *b, u32 offset, u32 len)
{
	struct erase_info erase = { .addr = offset, .len = len };

	return mtd_erase(b->mtd, &erase);
}

u8 *board_program(struct board *b, u32 offset, size_t len)
{
	u8 *data = board_data(b, len);

	KUNIT_EXPECT_EQ_MSG(b->test, board_write(b, offset, data, len), 0, "%zu bytes at %#x", len,
			    offset);
	EXPECT_ARRAY(b, offset, data, len);

	return data;
}

/* The block starts blank and the write ends so, which fools a check of one word. */
void board_expect_refusal(struct board *b, u32 offset, int error)
{
	u32 size = board_block_size(b, offset);
	u8 *data = board_buffer(b, SZ_1K, 0xff);
	u8 *kept;

	stnor_sim_fill(b->sim, offset, 0xff, SZ_1K);
	kept = board_preload(b, offset + size - 16, 16);
	memset(data + 8, 0, 8);

	KUNIT_EXPECT_EQ_MSG(b->test, board_write(b, offset, data, SZ_1K), error, "at %#x", offset);
	KUNIT_EXPECT_EQ_MSG(b->test, board_erase(b, offset, size), error, "at %#x", offset);
	EXPECT_BLANK(b, offset, SZ_1K);
	EXPECT_ARRAY(b, offset + size - 16, kept, 16);
}

/* With no @expected, @found should be blank. */
static long diff(u32 offset, const u8 *found, const u8 *expected, size_t len)
{
	size_t i = 0;

	if (expected ? !memcmp(found, expected, len) : !memchr_inv(found, 0xff, len))
		return -1;

	while (found[i] == (expected ? expected[i] : 0xff))
		i++;

	return offset + i;
}

long board_diff_array(struct board *b, u32 offset, const void *data, size_t len)
{
	u8 found[PEEK_SIZE] __aligned(8);
	size_t done, n;
	long at = -1;

	for (done = 0; done < len && at < 0; done += n) {
		n = min(len - done, sizeof(found));
		stnor_sim_peek(b->sim, offset + done, found, n);
		at = diff(offset + done, found, data ? data + done : NULL, n);
	}

	return at;
}

long board_diff_blank(struct board *b, u32 offset, size_t len)
{
	return board_diff_array(b, offset, NULL, len);
}

long board_diff_read(struct board *b, u32 offset, const void *data, size_t len)
{
	u8 *found __free(kvfree) = kvzalloc(len, GFP_KERNEL);
	int ret = found ? board_read(b, offset, found, len) : -ENOMEM;

	KUNIT_EXPECT_EQ_MSG(b->test, ret, 0, "reading %zu bytes at %#x", len, offset);

	return ret ? offset : diff(offset, found, data, len);
}
