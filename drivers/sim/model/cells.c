// SPDX-License-Identifier: GPL-2.0
/*
 * NOR physics: a program only clears bits, an erase only sets them, and either
 * leaves its cells in between if it does not get to the end.
 */
#include <linux/string.h>

#include "../../compat.h"
#include "../board/board.h"

/**
 * struct sim_span - words, or in x8 mode bytes, that an operation changes within one chunk
 * @first: the first one
 * @count: how many there are
 * @stride: bytes from one to the next
 * @low: which byte of a word has DQ0
 * @x8: they are bytes
 */
struct sim_span {
	u8 *first;
	u32 count;
	u32 stride;
	u32 low;
	bool x8;
};

static u32 sim_units_of(const struct sim_chip *chip, const struct sim_op *op)
{
	return op->request.len >> chip->sim->chip_shift;
}

/* The span that starts at word or byte @index of an operation. */
static __always_inline struct sim_span sim_span_at(struct sim_chip *chip, const struct sim_op *op,
						   u32 index)
{
	struct stnor_sim *sim = chip->sim;
	struct sim_span span = { .count = sim_units_of(chip, op) - index, .x8 = chip->x8 };
	u32 offset = op->request.offset + (index << sim->chip_shift);
	u32 room;

	if (op->request.cells) {
		span.first = op->request.cells + offset;
		span.stride = 1 << sim->chip_shift;
		return span;
	}

	room = sim_chunk_room(offset << sim->interleave_shift);
	span.count = min(span.count, room >> sim->interleave_shift >> sim->chip_shift);
	span.first = sim_array_open(sim, sim_array_offset(chip, offset));
	span.stride = sim->bank_width;
	span.low = sim->big_endian;

	return span;
}

static __always_inline u16 sim_span_get(const struct sim_span *span, u32 i)
{
	const u8 *cell = span->first + i * span->stride;

	if (span->x8)
		return *cell;

	return span->low ? get_unaligned_be16(cell) : get_unaligned_le16(cell);
}

static __always_inline void sim_span_set(const struct sim_span *span, u32 i, u16 value)
{
	u8 *cell = span->first + i * span->stride;

	if (span->x8)
		*cell = value;
	else if (span->low)
		put_unaligned_be16(value, cell);
	else
		put_unaligned_le16(value, cell);
}

/* Puts stuck bits back. Returns false if one had moved and the chip can tell. */
bool sim_cells_hold_stuck(struct stnor_sim *sim)
{
	const struct sim_stuck *stuck;
	bool good = true;

	for (stuck = sim->stuck; stuck < sim->stuck + sim->nr_stuck; stuck++) {
		u8 *cell = sim_array_open(sim, stuck->offset);
		u8 moved = (*cell ^ stuck->value) & stuck->mask;

		*cell ^= moved;
		if (moved && !stuck->silent)
			good = false;
	}

	return good;
}

/* Returns the bits that were asked to go from 0 to 1. */
static __always_inline u16 sim_span_program(const struct sim_span *span, const u16 *data,
					    u16 *cleared)
{
	u16 raised = 0;
	u32 i;

	for (i = 0; i < span->count; i++) {
		u16 old = sim_span_get(span, i);
		u16 new = data[i];

		raised |= new & ~old;
		cleared[i] = old & ~new;
		sim_span_set(span, i, old & new);
	}

	return span->x8 ? raised & 0xff : raised;
}

/*
 * A program is applied as it starts, and taken back in part if it goes wrong.
 * The work is then done while the chip is busy anyway, and adds to no timing.
 * Returns whether the chip's own verify would pass.
 */
bool sim_cells_program(struct sim_chip *chip, struct sim_op *op)
{
	u32 done = 0, units = sim_units_of(chip, op);
	const u16 *data = op->request.data;
	u16 raised = 0;

	while (done < units) {
		const struct sim_span span = sim_span_at(chip, op, done);
		const struct sim_span usual = { span.first, span.count, span.stride };

		/* This is the driver's CPU time, so the usual layout gets a loop with no branch. */
		if (span.x8 || span.low)
			raised |= sim_span_program(&span, data + done, op->cleared + done);
		else
			raised |= sim_span_program(&usual, data + done, op->cleared + done);
		done += span.count;
	}

	return sim_cells_hold_stuck(chip->sim) && !(raised && op->request.strict);
}

/* An erase is applied as it ends. */
bool sim_cells_erase(struct sim_chip *chip, struct sim_op *op)
{
	const struct sim_request *request = &op->request;

	if (request->cells)
		memset(request->cells + request->offset, 0xff, request->len);
	else
		sim_array_erase(chip, request->offset, request->len);

	return sim_cells_hold_stuck(chip->sim);
}

/*
 * An erase first programs its whole block and then raises it, so one that is
 * stopped @late leaves a blank block looking blank.
 */
void sim_cells_leave_partial(struct sim_chip *chip, struct sim_op *op, bool late)
{
	u32 i, done = 0;

	while (done < sim_units_of(chip, op)) {
		const struct sim_span span = sim_span_at(chip, op, done);

		for (i = 0; i < span.count; i++, done++) {
			u16 cell = sim_span_get(&span, i);
			u16 noise = sim_random(chip);

			if (op->request.kind == SIM_OP_PROGRAM)
				cell |= op->cleared[done] & noise;
			else
				cell = late ? cell | noise : cell & noise;
			sim_span_set(&span, i, cell);
		}
	}
	sim_cells_hold_stuck(chip->sim);
}

/* Leaves one bit short of what the operation was to make it, if it changed any. */
void sim_cells_miss_a_bit(struct sim_chip *chip, struct sim_op *op)
{
	u32 units = sim_units_of(chip, op);
	u32 start = sim_random(chip) >> 1;
	u32 n;

	for (n = 0; n < units; n++) {
		u32 i = (start + n) % units;
		const struct sim_span span = sim_span_at(chip, op, i);
		u16 cell = sim_span_get(&span, 0);

		if (op->request.kind == SIM_OP_ERASE) {
			sim_span_set(&span, 0, cell & (cell - 1));
			break;
		}
		if (op->cleared[i]) {
			sim_span_set(&span, 0, cell | BIT(__ffs(op->cleared[i])));
			break;
		}
	}
	sim_cells_hold_stuck(chip->sim);
}
