// SPDX-License-Identifier: GPL-2.0
/*
 * Storage for a bank's array.
 *
 * It is kept as the bus reads it, so that a copy is a memcpy() and a dump is a
 * plain image. A chunk is filled only when first written, and the memory of
 * one bank is kept for the next, so that a new board costs next to nothing.
 */
#include <linux/bitmap.h>
#include <linux/export.h>
#include <linux/kmemleak.h>
#include <linux/string.h>
#include <linux/vmalloc.h>

#include "board.h"

static DEFINE_MUTEX(sim_spare_lock);
static struct sim_array sim_spare;

static void sim_array_trade(struct sim_array *array)
{
	swap(array->cells, sim_spare.cells);
	swap(array->capacity, sim_spare.capacity);
}

int sim_array_init(struct stnor_sim *sim)
{
	struct sim_array *array = &sim->array;

	mutex_lock(&sim_spare_lock);
	if (sim_spare.capacity >= sim->size)
		sim_array_trade(array);
	mutex_unlock(&sim_spare_lock);

	if (!array->cells) {
		array->cells = vmalloc(sim->size);
		if (!array->cells)
			return -ENOMEM;
		kmemleak_no_scan(array->cells);
		array->capacity = sim->size;
	}

	array->written = bitmap_zalloc(sim->size / SIM_CHUNK, GFP_KERNEL);

	return array->written ? 0 : -ENOMEM;
}

void sim_array_free(struct stnor_sim *sim)
{
	struct sim_array *array = &sim->array;

	mutex_lock(&sim_spare_lock);
	if (array->capacity > sim_spare.capacity)
		sim_array_trade(array);
	mutex_unlock(&sim_spare_lock);

	vfree(array->cells);
	bitmap_free(array->written);
}

void sim_array_exit(void)
{
	vfree(sim_spare.cells);
}

static bool sim_array_written(const struct stnor_sim *sim, u32 offset)
{
	return test_bit(offset / SIM_CHUNK, sim->array.written);
}

/* The range lies within one chunk. */
void sim_array_copy(struct stnor_sim *sim, u32 offset, void *to, u32 len)
{
	if (sim_array_written(sim, offset))
		memcpy(to, sim->array.cells + offset, len);
	else
		memset(to, 0xff, len);
}

/* Returns the cells of a range, ready to be changed. */
u8 *sim_array_open(struct stnor_sim *sim, u32 offset, u32 len)
{
	u32 chunk;

	for (chunk = offset / SIM_CHUNK; chunk * SIM_CHUNK < offset + len; chunk++)
		if (!__test_and_set_bit(chunk, sim->array.written))
			memset(sim->array.cells + chunk * SIM_CHUNK, 0xff, SIM_CHUNK);

	return sim->array.cells + offset;
}

/* Where the bank has the word, or in x8 mode the byte, at a chip's @offset. */
u32 sim_array_offset(const struct sim_chip *chip, u32 offset)
{
	const struct stnor_sim *sim = chip->sim;
	u32 lane = sim->big_endian ? sim->interleave - 1 - chip->index : chip->index;
	u32 unit = (offset & (chip->part->size - 1)) >> sim->chip_shift;

	return ((unit << sim->interleave_shift) + lane) << sim->chip_shift;
}

u16 sim_array_read(struct sim_chip *chip, u32 offset)
{
	const struct stnor_sim *sim = chip->sim;
	u32 at = sim_array_offset(chip, offset);
	const void *cell = sim->array.cells + at;

	if (!sim_array_written(sim, at))
		return sim_ones(chip);
	if (chip->x8)
		return *(const u8 *)cell;

	return sim->big_endian ? be16_to_cpup(cell) : le16_to_cpup(cell);
}

/* The range is one of whole blocks, and so of whole chunks. */
void sim_array_erase(struct sim_chip *chip, u32 offset, u32 len)
{
	struct stnor_sim *sim = chip->sim;
	u32 at = offset << sim->interleave_shift;
	u32 end = at + (len << sim->interleave_shift);
	u32 lanes = 0;
	u32 i;

	if (sim->interleave == 1) {
		bitmap_clear(sim->array.written, at / SIM_CHUNK, len / SIM_CHUNK);
		return;
	}

	for (i = sim_array_offset(chip, 0); i < sizeof(lanes); i += sim->bank_width)
		memset((u8 *)&lanes + i, 0xff, 1 << sim->chip_shift);

	for (; at < end; at += SIM_CHUNK) {
		u32 *cells = (u32 *)(sim->array.cells + at);

		if (sim_array_written(sim, at))
			for (i = 0; i < SIM_CHUNK / sizeof(*cells); i++)
				cells[i] |= lanes;
	}
}

/* Reads into @to, or else writes @from, or else fills with @value. */
static void sim_array_access(struct stnor_sim *sim, u32 offset, size_t len,
			     u8 *to, const u8 *from, u8 value)
{
	unsigned long flags;
	u32 done, step;

	if (WARN_ON(offset > sim->size || len > sim->size - offset))
		return;

	for (done = 0; done < len; done += step, offset += step) {
		step = min_t(u32, len - done, SIM_CHUNK - offset % SIM_CHUNK);

		flags = sim_enter(sim);
		if (to)
			sim_array_copy(sim, offset, to + done, step);
		else if (from)
			memcpy(sim_array_open(sim, offset, step), from + done, step);
		else
			memset(sim_array_open(sim, offset, step), value, step);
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
