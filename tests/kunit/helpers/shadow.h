/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A shadow is a copy of the blocks that some requests could affect. The rest of the board is blank.
 */
#ifndef STNOR_TEST_SHADOW_H
#define STNOR_TEST_SHADOW_H

#include "fixture.h"

#define SHADOW_BLOCKS	48

struct shadow_block {
	u32 start;
	u32 size;
	u8 *cells;
};

struct shadow {
	struct board *b;
	struct shadow_block blocks[SHADOW_BLOCKS];
	unsigned int nr_blocks;
	u8 *page;
};

void shadow_init(struct shadow *s, struct board *b);

/* Adds the blocks of a range, their neighbours, and those that commands are sent to. */
void shadow_cover(struct shadow *s, u32 start, u32 len);

/* Return: the copy of the byte at @offset, or NULL. */
u8 *shadow_at(struct shadow *s, u32 offset);

/* Takes what the cells hold now to be what they should hold. */
void shadow_accept(struct shadow *s, u32 start, u32 len);

/* These change both the cells and the copy. Noise is at most 4 KiB long. */
void shadow_set(struct shadow *s, u32 start, const u8 *data, u32 len);
void shadow_set_noise(struct shadow *s, u32 start, u32 len);

/* Return: the offset of a cell that differs, or -1. Other blocks are checked if @everywhere. */
long shadow_diff(struct shadow *s, bool everywhere);

#endif /* STNOR_TEST_SHADOW_H */
