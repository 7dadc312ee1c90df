// SPDX-License-Identifier: GPL-2.0
/*
 * Finds the erase block that holds an address.
 */
#include <linux/export.h>

#include "internal.h"

/* For an address beyond the device, returns a block of size 0 that starts at the device's end. */
struct stnor_block stnor_block_at(const struct stnor *nor, u32 addr)
{
	struct stnor_block block = { .start = nor->mtd.size };
	const struct mtd_erase_region_info *region;

	if (addr >= nor->mtd.size)
		return block;

	for (region = nor->geometry.regions; ; region++) {
		u32 index = (addr - (u32)region->offset) >> __ffs(region->erasesize);

		if (index < region->numblocks) {
			block.index += index;
			block.start = region->offset + index * region->erasesize;
			block.size = region->erasesize;
			return block;
		}
		block.index += region->numblocks;
	}
}
EXPORT_SYMBOL_GPL(stnor_block_at);

/* Whether both ends of a range are on block boundaries. */
bool stnor_on_blocks(const struct stnor *nor, u32 start, u32 end)
{
	return stnor_block_at(nor, start).start == start && stnor_block_at(nor, end).start == end;
}
