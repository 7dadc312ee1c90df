/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A chip's blocks, or its banks, as a list of regions in address order.
 */
#ifndef STNOR_SIM_REGIONS_H
#define STNOR_SIM_REGIONS_H

#include <linux/bitops.h>
#include <linux/types.h>

/**
 * struct sim_region - a run of equal blocks or banks
 * @count: the number of blocks or banks
 * @size: the size of each, in bytes
 */
struct sim_region {
	u32 count;
	u32 size;
};

/* The index of the block that holds @addr. It avoids division, which is slow on some CPUs. */
static inline unsigned int sim_region_index(const struct sim_region *region, u32 addr)
{
	unsigned int first = 0;

	for (; addr >= region->count * region->size; region++) {
		addr -= region->count * region->size;
		first += region->count;
	}
	if (unlikely(region->size & (region->size - 1)))
		return first + addr / region->size;
	return first + (addr >> (fls(region->size) - 1));
}

/* The address of block @index. An @index one past the last block gives the chip's size. */
static inline u32 sim_region_start(const struct sim_region *region, unsigned int index)
{
	u32 start = 0;

	for (; index > region->count; region++) {
		start += region->count * region->size;
		index -= region->count;
	}
	return start + index * region->size;
}

#endif /* STNOR_SIM_REGIONS_H */
