// SPDX-License-Identifier: GPL-2.0
/*
 * Storage for a board's array.
 *
 * The bytes are stored in the order in which the bus reads them, so a bulk read is a
 * memcpy() and a dump is a plain image. A chunk is initialized only when it is first
 * written. A small board allocates all of its memory at once, and that allocation is kept
 * for the next board, which makes creating boards cheap. A large board allocates each
 * chunk when it is written.
 */
#include <linux/export.h>
#include <linux/kmemleak.h>
#include <linux/slab.h>
#include <linux/string.h>
#include <linux/vmalloc.h>

#include "board.h"

static DEFINE_MUTEX(sim_spare_lock);
static struct sim_array sim_spare;

static void sim_array_swap_spare(struct sim_array *array)
{
	swap(array->cells, sim_spare.cells);
	swap(array->capacity, sim_spare.capacity);
}

static int sim_array_reserve(struct sim_array *array, u32 size)
{
	mutex_lock(&sim_spare_lock);
	if (sim_spare.capacity >= size)
		sim_array_swap_spare(array);
	mutex_unlock(&sim_spare_lock);

	if (array->cells)
		return 0;

	array->cells = vmalloc(size);
	if (!array->cells)
		return -ENOMEM;

	kmemleak_no_scan(array->cells);
	array->capacity = size;

	return 0;
}

int sim_array_init(struct stnor_sim *sim)
{
	struct sim_array *array = &sim->array;

	array->chunks = kvcalloc(sim->size / SIM_CHUNK, sizeof(*array->chunks), GFP_KERNEL);
	if (!array->chunks)
		return -ENOMEM;

	if (sim->size <= SIM_SMALL_ARRAY)
		return sim_array_reserve(array, sim->size);

	array->discard = kmalloc(SIM_CHUNK, GFP_KERNEL);

	return array->discard ? 0 : -ENOMEM;
}

static void *sim_array_take_unused(struct sim_array *array)
{
	void **chunk = array->unused;

	if (chunk)
		array->unused = *chunk;

	return chunk;
}

void sim_array_free(struct stnor_sim *sim)
{
	struct sim_array *array = &sim->array;
	u32 i;

	for (i = 0; array->discard && i < sim->size / SIM_CHUNK; i++)
		kfree(array->chunks[i]);
	while (array->unused) {
		void *chunk = sim_array_take_unused(array);

		kfree(chunk);
	}
	kfree(array->discard);
	kvfree(array->chunks);

	mutex_lock(&sim_spare_lock);
	if (array->capacity > sim_spare.capacity)
		sim_array_swap_spare(array);
	mutex_unlock(&sim_spare_lock);

	vfree(array->cells);
}

void sim_array_exit(void)
{
	vfree(sim_spare.cells);
}

/* Returns NULL if the chunk that holds @offset is blank. */
static u8 *sim_array_chunk(const struct stnor_sim *sim, u32 offset)
{
	return sim->array.chunks[offset / SIM_CHUNK];
}

static noinline u8 *sim_array_add_chunk(struct stnor_sim *sim, u32 offset)
{
	struct sim_array *array = &sim->array;
	u8 *chunk;

	if (array->cells)
		chunk = array->cells + round_down(offset, SIM_CHUNK);
	else
		chunk = sim_array_take_unused(array);

	if (!chunk) {
		bool traced = sim_trace_irqs_off();

		chunk = kmalloc(SIM_CHUNK, GFP_ATOMIC | __GFP_NOWARN);
		sim_trace_irqs_restore(traced);
	}

	array->chunks[offset / SIM_CHUNK] = chunk;
	if (!chunk)
		sim_board_violation(sim, "no memory for the cells at %#x: they stay blank", offset);

	return memset(chunk ?: array->discard, 0xff, SIM_CHUNK);
}

static void sim_array_drop_chunk(struct stnor_sim *sim, u32 offset)
{
	struct sim_array *array = &sim->array;
	void **chunk = (void **)sim_array_chunk(sim, offset);

	/* A pointer can read a blank chunk too, so its memory must hold ones. */
	if (sim->view.chunks) {
		memset(chunk, 0xff, SIM_CHUNK);
		return;
	}

	array->chunks[offset / SIM_CHUNK] = NULL;
	if (!array->cells) {
		*chunk = array->unused;
		array->unused = chunk;
	}
}

/* The range must lie within one chunk. */
void sim_array_copy(struct stnor_sim *sim, u32 offset, void *to, u32 len)
{
	const u8 *chunk = sim_array_chunk(sim, offset);

	if (chunk)
		memcpy(to, chunk + offset % SIM_CHUNK, len);
	else
		memset(to, 0xff, len);
}

/* Returns a pointer for changing the cells from @offset to the end of their chunk. */
u8 *sim_array_writable(struct stnor_sim *sim, u32 offset)
{
	u8 *chunk = sim_array_chunk(sim, offset) ?: sim_array_add_chunk(sim, offset);

	return chunk + offset % SIM_CHUNK;
}

/* Converts a chip's @offset to the offset of that word, or byte, in the board's array. */
u32 sim_array_offset(const struct sim_chip *chip, u32 offset)
{
	const struct stnor_sim *sim = chip->sim;
	u32 unit = (offset & (chip->part->size - 1)) >> sim->chip_shift;

	return sim->chip_offsets[chip->index] + unit * sim->bank_width;
}

u16 sim_array_read(struct sim_chip *chip, u32 offset)
{
	const struct stnor_sim *sim = chip->sim;
	u32 at = sim_array_offset(chip, offset);
	const void *cell = sim_array_chunk(sim, at);

	if (!cell)
		return sim_ones(chip);

	cell += at % SIM_CHUNK;
	if (chip->x8)
		return *(const u8 *)cell;

	return sim->big_endian ? be16_to_cpup(cell) : le16_to_cpup(cell);
}

/* ORs @lanes into each 32-bit word of a range, which must lie within one chunk. */
static void sim_array_set_bits(struct stnor_sim *sim, u32 offset, u32 len, u32 lanes)
{
	u8 *chunk = sim_array_chunk(sim, offset);
	u32 *cells, i;

	if (!chunk)
		return;

	if (len < SIM_CHUNK || lanes != U32_MAX) {
		cells = (u32 *)(chunk + offset % SIM_CHUNK);
		for (i = 0; i < len / sizeof(*cells); i++)
			cells[i] |= lanes;

		/* Only a large board gains from dropping a chunk that has become blank. */
		if (sim->array.cells || memchr_inv(chunk, 0xff, SIM_CHUNK))
			return;
	}

	sim_array_drop_chunk(sim, offset);
}

void sim_array_erase(struct sim_chip *chip, u32 offset, u32 len)
{
	struct stnor_sim *sim = chip->sim;
	u32 first = sim_array_offset(chip, offset);
	u32 at = round_down(first, sim->bank_width);
	u32 end = at + (len << sim->interleave_shift);
	u32 lanes = 0;
	u32 i, step;

	for (i = first - at; i < sizeof(lanes); i += sim->bank_width)
		memset((u8 *)&lanes + i, 0xff, 1 << sim->chip_shift);

	for (; at < end; at += step) {
		step = min(end - at, sim_chunk_room(at));
		sim_array_set_bits(sim, at, step, lanes);
	}
}

/*
 * Reads into @to if it is set, or else writes @from if that is set, or else fills with
 * @value. Writing all ones to a blank chunk allocates no memory.
 */
static void sim_array_access(struct stnor_sim *sim, u32 offset, size_t len,
			     u8 *to, const u8 *from, u8 value)
{
	unsigned long flags;
	u32 done, step;
	bool written;

	if (WARN_ON(offset > sim->size || len > sim->size - offset))
		return;

	for (done = 0; done < len; done += step, offset += step) {
		step = min_t(u32, len - done, sim_chunk_room(offset));

		flags = sim_enter(sim);
		written = sim_array_chunk(sim, offset);
		if (to)
			sim_array_copy(sim, offset, to + done, step);
		else if (from && (written || memchr_inv(from + done, 0xff, step)))
			memcpy(sim_array_writable(sim, offset), from + done, step);
		else if (!from && (written || value != 0xff))
			memset(sim_array_writable(sim, offset), value, step);
		sim_cells_hold_stuck(sim);
		sim_leave(sim, flags);
	}
}

void stnor_sim_peek(struct stnor_sim *sim, u32 offset, void *to, size_t len)
{
	sim_array_access(sim, offset, len, to, NULL, 0);
}
EXPORT_SYMBOL_GPL(stnor_sim_peek);

void stnor_sim_poke(struct stnor_sim *sim, u32 offset, const void *from, size_t len)
{
	sim_array_access(sim, offset, len, NULL, from, 0);
}
EXPORT_SYMBOL_GPL(stnor_sim_poke);

void stnor_sim_fill(struct stnor_sim *sim, u32 offset, u8 value, size_t len)
{
	sim_array_access(sim, offset, len, NULL, NULL, value);
}
EXPORT_SYMBOL_GPL(stnor_sim_fill);
