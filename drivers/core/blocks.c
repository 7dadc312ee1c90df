// SPDX-License-Identifier: GPL-2.0
/*
 * Geometry: where the blocks, banks and dies are on the bus.
 */
#include <linux/export.h>

#include "internal.h"

/* Follows from the part and from how many chips share the bus. */
void stnor_init_geometry(struct stnor *nor)
{
	const struct stnor_family *family = nor->family;
	u32 die_size = family->size / family->dies * nor->chips;
	struct mtd_info *mtd = &nor->mtd;
	unsigned int i, regions = 0;
	u32 offset = 0;

	mtd->erasesize = 0;
	for (i = 0; i < STNOR_MAX_REGIONS && nor->part->regions[i].blocks; i++) {
		struct mtd_erase_region_info *region = &nor->regions[regions++];

		region->offset = offset;
		region->erasesize = nor->part->regions[i].block_size * nor->chips;
		region->numblocks = nor->part->regions[i].blocks;
		offset += region->erasesize * region->numblocks;
		mtd->erasesize = max(mtd->erasesize, region->erasesize);
	}
	mtd->size = offset;

	/* UBI refuses a device that has any region at all. */
	if (regions > 1) {
		mtd->numeraseregions = regions;
		mtd->eraseregions = nor->regions;
	}

	for (i = 0; i < family->dies; i++) {
		struct stnor_die *die = &nor->dies[i];

		die->start = i * die_size;
		die->end = die->start + die_size;
		stnor_arbiter_init(&die->arbiter, stnor_bank_size(nor));
	}
}

/* The block that holds @addr. Past the end: an empty block at the end. */
struct stnor_block stnor_block_at(const struct stnor *nor, u32 addr)
{
	struct stnor_block block = { .start = nor->mtd.size };
	const struct mtd_erase_region_info *region;

	if (addr >= nor->mtd.size)
		return block;

	for (region = nor->regions; ; region++) {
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

bool stnor_on_blocks(const struct stnor *nor, u32 start, u32 end)
{
	return stnor_block_at(nor, start).start == start && stnor_block_at(nor, end).start == end;
}
