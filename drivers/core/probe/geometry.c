// SPDX-License-Identifier: GPL-2.0
/*
 * Lays out the MTD's erase blocks, banks and dies, from the parameters and from where the chips
 * were found. Also provides the guessed geometry that probe uses until then.
 */
#include <linux/log2.h>

#include "probe.h"

/*
 * The guessed block size. It is small enough that a walk over the guessed blocks visits every
 * real block that could be erasing, except boot blocks.
 */
#define STNOR_GUESSED_BLOCK	SZ_32K

/*
 * The guessed erase size. It is large enough that the two addresses from stnor_spare_block()
 * lie in different real blocks.
 */
#define STNOR_GUESSED_ERASESIZE	SZ_128K

static int stnor_alloc_dies(struct stnor *nor, unsigned int dies, u32 die_size, u32 bank_size)
{
	unsigned int banks = DIV_ROUND_UP(die_size, bank_size);
	atomic_t *pointers = stnor_zalloc(nor, dies * banks, sizeof(*pointers));
	struct stnor_die *die = stnor_zalloc(nor, dies, sizeof(*die));

	if (!pointers || !die)
		return -ENOMEM;

	nor->dies = die;
	nor->geometry.dies = dies;
	stnor_for_each_die(nor, die) {
		unsigned int index = die - nor->dies;

		die->start = index * die_size;
		die->end = die->start + die_size;
		stnor_arbiter_init(&die->arbiter, pointers + index * banks);
	}

	return 0;
}

static int stnor_alloc_scratch(struct stnor *nor)
{
	u32 most = max(nor->params.writebuf_size, nor->params.multiword_size) * nor->chips;
	struct stnor_die *die;

	most = max_t(u32, most, STNOR_SCRATCH_SIZE);
	stnor_for_each_die(nor, die) {
		die->padded = stnor_zalloc(nor, 1, most);
		die->tail_data = stnor_zalloc(nor, 1, most);
		die->readback = stnor_zalloc(nor, 1, STNOR_SCRATCH_SIZE);
		if (!die->padded || !die->tail_data || !die->readback)
			return -ENOMEM;
	}

	return 0;
}

/* Allocate the single die and the single region that stnor_guess_geometry() fills in. */
int stnor_init_guess(struct stnor *nor)
{
	nor->geometry.regions = stnor_zalloc(nor, 1, sizeof(*nor->geometry.regions));
	if (!nor->geometry.regions)
		return -ENOMEM;

	return stnor_alloc_dies(nor, 1, STNOR_MAX_SIZE, STNOR_MAX_SIZE);
}

/* Update &stnor_geometry.split and the map, after the dies' windows or offsets have changed. */
static void stnor_set_addressing(struct stnor *nor)
{
	const struct stnor_die *first = nor->dies, *die;

	nor->geometry.split = stnor_has_segments(nor);
	stnor_for_each_die(nor, die)
		nor->geometry.split |= die->window != nor->windows || die->offset != die->start;

	nor->map.size = nor->mtd.size;
	if (first->window->map.virt)
		nor->map.virt = first->window->map.virt + first->offset;
}

/*
 * Treat @size bytes at @offset in a window as the whole array, with guessed block sizes. That
 * is enough for a command set to wake a chip there and identify it.
 */
void stnor_guess_geometry(struct stnor *nor, struct stnor_window *window, u32 offset, u32 size)
{
	struct stnor_geometry *geometry = &nor->geometry;
	struct stnor_die *die = nor->dies;

	geometry->guessed = true;
	geometry->chip_size = size;
	geometry->bank_size = size;
	geometry->die_shift = order_base_2(size);
	geometry->regions->erasesize = min(STNOR_GUESSED_BLOCK * nor->chips, size / 2);
	geometry->regions->numblocks = size / geometry->regions->erasesize;
	nor->mtd.size = size;
	nor->mtd.erasesize = min(STNOR_GUESSED_ERASESIZE * nor->chips, size / 2);

	die->window = window;
	die->offset = offset;
	die->end = size;
	die->lost = false;
	die->unreachable = false;
	stnor_set_addressing(nor);
}

/*
 * Append blocks to the @count regions so far, extending the last region if its blocks have the
 * same size. Returns the new number of regions.
 */
static unsigned int stnor_add_blocks(struct stnor *nor, unsigned int count, u32 blocks, u32 size)
{
	struct mtd_erase_region_info *regions = nor->geometry.regions;

	if (!count || regions[count - 1].erasesize != size)
		regions[count++] = (struct mtd_erase_region_info) { nor->mtd.size, size };

	regions[count - 1].numblocks += blocks;
	nor->geometry.blocks += blocks;
	nor->mtd.size += blocks * size;

	return count;
}

static int stnor_lay_out_blocks(struct stnor *nor, unsigned int chips)
{
	const struct stnor_region *regions = nor->params.regions;
	struct stnor_geometry *geometry = &nor->geometry;
	struct mtd_info *mtd = &nor->mtd;
	unsigned int i, count = 0;

	geometry->regions = stnor_zalloc(nor, chips * STNOR_MAX_REGIONS,
					 sizeof(*geometry->regions));
	if (!geometry->regions)
		return -ENOMEM;

	for (mtd->size = 0; chips--;) {
		u32 left = geometry->chip_size;

		for (i = 0; i < STNOR_MAX_REGIONS && regions[i].blocks && left; i++) {
			u32 size = regions[i].block_size * nor->chips;
			u32 blocks = min(regions[i].blocks, left / size);

			count = stnor_add_blocks(nor, count, blocks, size);
			left -= blocks * size;
		}
	}

	/* List no regions for uniform blocks, since UBI refuses a device that has any. */
	if (count > 1 || geometry->regions->erasesize != mtd->erasesize) {
		mtd->numeraseregions = count;
		mtd->eraseregions = geometry->regions;
	}

	return stnor_init_record(nor);
}

/* How many of the @whole bytes of a chip or die each window shows, or 0 if the windows differ. */
static u32 stnor_visible_size(const struct stnor_probe *p, u64 whole)
{
	const struct stnor *nor = p->nor;
	u32 size = min_t(u64, whole, stnor_window_size(nor, nor->windows));
	unsigned int i;

	for (i = 1; i < p->windows; i++)
		if (min_t(u64, whole, stnor_window_size(nor, &nor->windows[i])) != size)
			return 0;

	return size;
}

/* As with physmap, the erase size is that of the largest block even if no window shows one. */
static u32 stnor_largest_block(const struct stnor *nor)
{
	unsigned int i;
	u32 size = 0;

	for (i = 0; i < STNOR_MAX_REGIONS && nor->params.regions[i].blocks; i++)
		size = max(size, nor->params.regions[i].block_size);

	return size * nor->chips;
}

static void stnor_place_dies(struct stnor_probe *p)
{
	struct stnor *nor = p->nor;
	u32 chip_size = nor->geometry.chip_size;
	struct stnor_die *die;

	stnor_for_each_die(nor, die) {
		const struct stnor_place *place = &p->places[die->start / chip_size];

		if (stnor_windows_are_dies(p)) {
			die->window = &nor->windows[die - nor->dies];
		} else {
			die->window = place->window;
			die->offset = place->offset + die->start % chip_size;
		}
	}
	stnor_set_addressing(nor);
}

/* Replace the guess with the real geometry. */
int stnor_set_geometry(struct stnor_probe *p)
{
	struct stnor *nor = p->nor;
	const struct stnor_params *params = &nor->params;
	struct stnor_geometry *geometry = &nor->geometry;
	u64 whole = stnor_chip_size(nor);
	u64 whole_die = (u64)(params->size / params->dies) * nor->chips;
	u32 die_size = stnor_visible_size(p, whole_die);
	u64 chip_size = stnor_visible_size(p, whole);
	int err;

	if (stnor_windows_are_dies(p))
		chip_size = die_size == whole_die ? whole : 0;
	else if (!stnor_is_cfi_flash(p->nor) && p->windows > 1)
		return dev_err_probe(nor->dev, -EINVAL,
				     "expected 1 to %u array windows, found more: check reg and reg-names\n",
				     params->dies);

	nor->mtd.erasesize = stnor_largest_block(nor);
	if (!chip_size)
		return stnor_decline(nor, "windows that show unequal parts");
	if (chip_size * p->count > STNOR_MAX_SIZE)
		return stnor_decline(nor, "more than 1 GiB");
	if (die_size / 2 < nor->mtd.erasesize)
		return stnor_decline(nor, "fewer than two erase blocks");

	geometry->guessed = false;
	geometry->partial = chip_size < whole;
	geometry->chip_size = chip_size;
	geometry->bank_size = min_not_zero(params->bank_size * nor->chips, die_size);
	geometry->die_shift = order_base_2(die_size);
	err = stnor_lay_out_blocks(nor, p->count) ?:
	      stnor_alloc_dies(nor, geometry->chip_size / die_size * p->count, die_size,
			       geometry->bank_size);
	if (err)
		return err;

	stnor_place_dies(p);
	return stnor_alloc_scratch(nor);
}
