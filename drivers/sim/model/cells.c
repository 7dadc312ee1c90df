// SPDX-License-Identifier: GPL-2.0
/*
 * The effect of an operation on the cells. A program only clears bits and an erase only
 * sets them. An interrupted operation leaves its cells partly changed.
 */
#include <linux/string.h>

#include "../../compat.h"
#include "../board/board.h"

#define SIM_NEARBY	32

/**
 * struct sim_span - the part of an operation's cells that is contiguous in memory
 * @first: the first word, or in x8 mode the first byte
 * @count: the number of words or bytes
 * @stride: the distance in bytes from one to the next
 * @low: the index of the byte that holds DQ0 within a word
 * @x8: the chip is in x8 mode
 */
struct sim_span {
	u8 *first;
	u32 count;
	u32 stride;
	u32 low;
	bool x8;
};

/* The length of an operation in words, or in x8 mode in bytes. */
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
	span.first = sim_array_writable(sim, sim_array_offset(chip, offset));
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

/* Restores all stuck bits. Returns false if one had changed and its fault is not silent. */
bool sim_cells_hold_stuck(struct stnor_sim *sim)
{
	const struct sim_stuck *stuck;
	bool good = true;

	for (stuck = sim->stuck; stuck < sim->stuck + sim->nr_stuck; stuck++) {
		u8 *cell = sim_array_writable(sim, stuck->offset);
		u8 moved = (*cell ^ stuck->value) & stuck->mask;

		*cell ^= moved;
		if (moved && !stuck->silent)
			good = false;
	}

	return good;
}

/*
 * Leaves the AND of the old and new data in the cells, and records in @cleared the bits
 * that changed. Returns the bits in which @data has a 1 over a 0.
 */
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
 * A program is applied when it starts, and partly undone if it later fails. The emulator
 * thus does its work while the chip is busy anyway, and does not lengthen the program.
 * Returns whether the chip's internal verify would pass.
 */
bool sim_cells_program(struct sim_chip *chip, struct sim_op *op)
{
	u32 done = 0, units = sim_units_of(chip, op);
	const u16 *data = op->request.data;
	u16 raised = 0;

	while (done < units) {
		const struct sim_span span = sim_span_at(chip, op, done);
		const struct sim_span usual = { span.first, span.count, span.stride };

		/*
		 * This time is charged to the driver. In @usual, x8 and low are constant,
		 * so the compiler gives the common layout a loop without branches.
		 */
		if (span.x8 || span.low)
			raised |= sim_span_program(&span, data + done, op->cleared + done);
		else
			raised |= sim_span_program(&usual, data + done, op->cleared + done);
		done += span.count;
	}

	return sim_cells_hold_stuck(chip->sim) && !(raised && op->request.strict);
}

u16 sim_op_cleared(const struct sim_chip *chip, const struct sim_op *op, u32 addr)
{
	u32 offset = addr - op->request.offset;

	return offset < op->request.len ? op->cleared[offset >> chip->sim->chip_shift] : 0;
}

/*
 * If @op programs one word of all ones over all ones, clears a bit in another word of the
 * same %SIM_NEARBY bytes. That is the other word of its pair, unless that has no 1 left.
 */
void sim_cells_disturb(struct sim_chip *chip, const struct sim_op *op)
{
	const struct sim_request *request = &op->request;
	u32 distance;

	if (request->cells || request->buffered || sim_units_of(chip, op) != 1 ||
	    request->data[0] != sim_ones(chip) ||
	    sim_array_read(chip, request->offset) != sim_ones(chip))
		return;

	for (distance = request->len; distance < SIM_NEARBY; distance += request->len) {
		u32 offset = request->offset ^ distance;
		u8 *cell = sim_array_writable(chip->sim, sim_array_offset(chip, offset));

		if (!*cell)
			cell += request->len - 1;
		if (*cell) {
			*cell &= *cell - 1;
			return;
		}
	}
}

/* An erase is applied when it ends. Returns whether the chip's internal verify would pass. */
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
 * Leaves the cells as an interrupted operation would. A program has cleared a random
 * subset of its bits. An erase first programs the whole block to 0 and then erases it, so
 * it has cleared random bits, or set them if it was stopped in its second half (@late).
 * In that case a blank block still looks blank.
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

/* Leaves one bit wrong: a 0 after an erase, or a 1 among the bits that a program cleared. */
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
