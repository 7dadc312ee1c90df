// SPDX-License-Identifier: GPL-2.0
/*
 * Tests that a write leaves the cells beside it alone, even if the bus misreads them.
 */
#include "../helpers/bus-hooks.h"

#define OLD	0x85

/**
 * struct misread - a byte that the bus misreads
 * @offset: of the byte
 * @times: how many more of its reads lose bit 0
 */
struct misread {
	u32 offset;
	unsigned int times;
};

static void misread_bytes(struct tap *tap, u8 *bytes, size_t len)
{
	struct misread *misread = tap->data;
	u32 index = misread->offset - tap->offset;

	if (index < len && bytes[index] == OLD && misread->times) {
		bytes[index] &= ~1;
		misread->times--;
	}
}

static u32 misread_word(struct tap *tap, resource_size_t addr, u32 value)
{
	union { u8 x8; u16 x16; u32 x32; u8 bytes[4]; } word;
	unsigned int width = tap->b->width;

	if (width == 1)
		word.x8 = value;
	else if (width == 2)
		word.x16 = value;
	else
		word.x32 = value;
	misread_bytes(tap, word.bytes, width);

	return width == 1 ? word.x8 : width == 2 ? word.x16 : word.x32;
}

/* Store @before bytes at @offset, and append @len while one of the former is misread. */
static void append(struct tap *tap, u32 offset, u32 before, u32 len, struct misread misread)
{
	struct board *b = tap->b;
	u8 *old = board_buffer(b, before, OLD);

	KUNIT_ASSERT_EQ(b->test, board_write(b, offset, old, before), 0);
	tap->data = &misread;
	tap->answer = misread_word;
	tap->copied = misread_bytes;
	board_program(b, offset + before, len);
	tap->answer = NULL;
	tap->copied = NULL;
	EXPECT_ARRAY(b, offset, old, before);
}

static struct tap *tapped_board(struct kunit *test)
{
	struct tap *tap = tap_insert(board_get(test));

	KUNIT_ASSERT_EQ(test, board_probe(tap->b), 0);

	return tap;
}

/* A word that the write does not touch is never programmed, however often it is misread. */
static void older_word_is_misread(struct kunit *test)
{
	struct tap *tap = tapped_board(test);
	u32 offset = tap->b->base;

	append(tap, offset, 32, 32, (struct misread){ offset, 1 });
	offset += SZ_4K;
	append(tap, offset, 8, SZ_2K, (struct misread){ offset, UINT_MAX });
}

static void older_byte_of_the_same_word_is_misread(struct kunit *test)
{
	struct tap *tap = tapped_board(test);
	u32 offset = tap->b->base;
	unsigned int times;

	for (times = 1; times <= 3; times++, offset += SZ_4K) {
		append(tap, offset, 1, 1, (struct misread){ offset, times });
		append(tap, offset + SZ_2K, 1, SZ_1K, (struct misread){ offset + SZ_2K, times });
	}
}

MIXED_SET(wide_boards, fast_families_and_cfi_wanted(p) && !p->config.x8,
	  fast_families_and_cfi_wanted(p) && !p->config.x8);

static struct kunit_case neighbour_cases[] = {
	BOARD_CASE(older_word_is_misread, wide_boards),
	BOARD_CASE(older_byte_of_the_same_word_is_misread, wide_boards),
	{ }
};

static struct kunit_suite neighbour_suite = {
	.name = "stnor-neighbours",
	.test_cases = neighbour_cases,
};

kunit_test_suite(neighbour_suite);
