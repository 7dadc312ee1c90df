// SPDX-License-Identifier: GPL-2.0
/*
 * Keeps a copy of some blocks of a board, and compares the emulator's cells with it.
 */
#include <linux/slab.h>

#include "shadow.h"

#define END_MARK	16

void shadow_init(struct shadow *s, struct board *b)
{
	s->b = b;
	s->nr_blocks = 0;
	s->page = board_buffer(b, SZ_4K, 0);
}

u8 *shadow_at(struct shadow *s, u32 offset)
{
	struct shadow_block *w;

	for (w = s->blocks; w < s->blocks + s->nr_blocks; w++)
		if (offset - w->start < w->size)
			return w->cells + (offset - w->start);

	return NULL;
}

void shadow_accept(struct shadow *s, u32 start, u32 len)
{
	struct shadow_block *w;

	for (w = s->blocks; w < s->blocks + s->nr_blocks; w++) {
		u32 from = max(start, w->start), to = min(start + len, w->start + w->size);

		if (from < to)
			stnor_sim_peek(s->b->sim, from, w->cells + (from - w->start), to - from);
	}
}

void shadow_set(struct shadow *s, u32 start, const u8 *data, u32 len)
{
	stnor_sim_poke(s->b->sim, start, data, len);
	shadow_accept(s, start, len);
}

void shadow_set_noise(struct shadow *s, u32 start, u32 len)
{
	prandom_bytes_state(&s->b->random, s->page, len);
	shadow_set(s, start, s->page, len);
}

KUNIT_DEFINE_ACTION_WRAPPER(free_cells, kvfree, const void *);

/* The block gets data at both ends, so that an erase shows. */
static void cover_block(struct shadow *s, u32 offset)
{
	struct board *b = s->b;
	struct shadow_block *w;

	if (offset >= b->size || shadow_at(s, offset))
		return;

	KUNIT_ASSERT_LT(b->test, s->nr_blocks, SHADOW_BLOCKS);
	w = &s->blocks[s->nr_blocks++];
	w->start = board_block_start(b, board_block_index(b, offset));
	w->size = board_block_size(b, offset);
	w->cells = kvmalloc(w->size, GFP_KERNEL);
	KUNIT_ASSERT_NOT_NULL(b->test, w->cells);
	KUNIT_ASSERT_EQ(b->test, kunit_add_action_or_reset(b->test, free_cells, w->cells), 0);

	shadow_accept(s, w->start, w->size);
	shadow_set_noise(s, w->start, END_MARK);
	shadow_set_noise(s, w->start + w->size - END_MARK, END_MARK);
}

/* Commands also go to the start of a bank, a die or a chip, which is a multiple of 1 MiB. */
void shadow_cover(struct shadow *s, u32 start, u32 len)
{
	struct board *b = s->b;
	u32 size, offset;

	if (!len)
		return;

	offset = board_block_start(b, board_block_index(b, start));
	cover_block(s, offset - 1);
	for (; offset < start + len; offset += board_block_size(b, offset))
		cover_block(s, offset);
	cover_block(s, offset);

	cover_block(s, 0);
	for (size = SZ_1M; size < b->size; size *= 2)
		cover_block(s, round_down(start, size));
}

/* The kernel's memcmp() goes byte by byte on some of the guests. Return: @len if equal. */
static u32 first_difference(const u8 *a, const u8 *b, u32 len)
{
	u32 i = 0;

	while (i < len && *(const unsigned long *)(a + i) == *(const unsigned long *)(b + i))
		i += sizeof(long);
	while (i < len && a[i] == b[i])
		i++;

	return i;
}

long shadow_diff(struct shadow *s, bool everywhere)
{
	const struct shadow_block *w;
	u32 offset, i;

	for (w = s->blocks; w < s->blocks + s->nr_blocks; w++) {
		for (offset = 0; offset < w->size; offset += SZ_4K) {
			stnor_sim_peek(s->b->sim, w->start + offset, s->page, SZ_4K);
			i = first_difference(s->page, w->cells + offset, SZ_4K);
			if (i < SZ_4K)
				return w->start + offset + i;
		}
	}

	for (offset = 0; everywhere && offset < s->b->size; offset += SZ_4K) {
		const u8 *wrong;

		if (shadow_at(s, offset))
			continue;
		stnor_sim_peek(s->b->sim, offset, s->page, SZ_4K);
		wrong = memchr_inv(s->page, 0xff, SZ_4K);
		if (wrong)
			return offset + (wrong - s->page);
	}

	return -1;
}
