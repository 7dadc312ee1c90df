// SPDX-License-Identifier: GPL-2.0
/*
 * Runs the kernel's CFI probe, to correct the geometry and to find further chips end to end.
 *
 * The kernel's probe corrects the tables of some chips, and it tells a further chip from an
 * alias of the first in the way that physmap users expect. The MTD that it builds is destroyed,
 * since its operations would bypass the arbiter.
 */
#include <linux/mtd/cfi.h>

#include "probe.h"

/* Limits how many addresses in a window are woken. A small chip can have thousands of aliases. */
#define STNOR_MAX_WAKES		(2 * STNOR_MAX_STACKED)

#ifdef CONFIG_MTD_COMPLEX_MAPPINGS
/* The word at which the kernel looks for "Q" when it tries an x8/x16 chip as an x8-only one. */
#define STNOR_X8_QRY_WORD	(STNOR_CFI_START / 2)

/*
 * The kernel's probe reads the number of regions twice, and overruns its array if the chip
 * stops answering in between. So its reads of the table are served from our checked copy. Only
 * "QRY" still depends on the chip, since the kernel finds aliases by watching it appear and
 * disappear. Array data that could be taken for "QRY" in another bus mode is hidden.
 */
static map_word stnor_checked_read(struct map_info *map, unsigned long addr)
{
	struct stnor_probe *p = container_of(map, struct stnor_probe, map);
	struct stnor *nor = p->nor;
	unsigned long offset = addr / nor->stride;
	u32 word;

	if (addr >= nor->mtd.size || offset == STNOR_X8_QRY_WORD)
		return (map_word){ };
	if (offset < STNOR_CFI_START || offset >= p->cfi.end)
		return stnor_map_read(&nor->map, addr);

	word = stnor_to_bus(nor, p->cfi.bytes[offset]);
	if (offset < STNOR_CFI_CMDSET && stnor_read_stable(nor, addr, nor->ones) != word)
		word = 0;

	return (map_word){ { word } };
}

/* The kernel sends a command to every bank, so drop writes to banks beyond the window. */
static void stnor_checked_write(struct map_info *map, const map_word word, unsigned long addr)
{
	struct stnor *nor = container_of(map, struct stnor_probe, map)->nor;

	if (addr < nor->mtd.size)
		stnor_map_write(&nor->map, word, addr);
}
#endif

static int stnor_init_checked_map(struct stnor_probe *p)
{
	struct stnor *nor = p->nor;

	/* Hide any alternate command set. The kernel could fall back on its unchecked table. */
	put_unaligned_le16(P_ID_NONE, p->cfi.bytes + STNOR_CFI_OTHER_CMDSET);

	p->map = nor->map;
	if (!stnor_is_cfi_flash(p->nor))
		p->map.size = stnor_chip_size(nor);

#ifdef CONFIG_MTD_COMPLEX_MAPPINGS
	p->map.read = stnor_checked_read;
	p->map.write = stnor_checked_write;
#else
	if (nor->params.bank_size && nor->mtd.size < stnor_chip_size(nor))
		return stnor_decline(nor, "hidden banks need CONFIG_MTD_COMPLEX_MAPPINGS");
#endif
	return 0;
}

static int stnor_add_place(struct stnor_probe *p, struct stnor_window *window, u32 offset)
{
	if (p->count == STNOR_MAX_STACKED)
		return stnor_decline(p->nor, "more than 16 chips end to end");

	p->places[p->count++] = (struct stnor_place) { window, offset };
	return 0;
}

/*
 * Copy what the kernel's probe may have corrected. Its regions are otherwise not used: it
 * misreads the IDs of x8 chips side by side, and may then have them upside down.
 */
static int stnor_copy_geometry(struct stnor_probe *p, const struct cfi_private *cfi)
{
	const struct cfi_ident *table = cfi->cfiq;
	struct stnor *nor = p->nor;
	struct stnor_params *params = &nor->params;
	unsigned int i;

	if (cfi->interleave != nor->chips || cfi->device_type * nor->chips != nor->stride ||
	    table->NumEraseRegions > STNOR_MAX_REGIONS || table->DevSize > ilog2(params->size))
		return stnor_decline(nor, "the kernel's probe finds another layout");

	params->size = BIT(table->DevSize);
	if (!table->BufWriteTimeoutTyp)
		params->buffer_size = 0;
	if (!p->cfi.kernel_fixed_regions)
		return 0;

	memset(params->regions, 0, sizeof(params->regions));
	for (i = 0; i < table->NumEraseRegions; i++)
		stnor_set_region(&params->regions[i], table->EraseRegionInfo[i]);

	return 0;
}

/* Record where the chips are. The kernel lists each bank as a chip, so skip the further banks. */
static int stnor_copy_places(struct stnor_probe *p, struct stnor_window *window,
			     const struct cfi_private *cfi)
{
	int i, err = 0;

	for (i = 0; i < cfi->numchips && !err; i++)
		if (IS_ALIGNED(cfi->chips[i].start, stnor_chip_size(p->nor)))
			err = stnor_add_place(p, window, cfi->chips[i].start);

	return err;
}

static void stnor_select_chip(struct stnor *nor, struct stnor_window *window, u32 offset)
{
	stnor_guess_geometry(nor, window, offset,
			     min_t(u64, stnor_chip_size(nor), stnor_window_size(nor, window)));
}

/*
 * Wake every further chip that the window could hold, so that none takes the kernel's first
 * write as data to program. An address with no chip can look busy, so after one time-out the
 * remaining waits are short.
 */
static void stnor_wake_window(struct stnor *nor, struct stnor_window *window)
{
	u64 size = stnor_chip_size(nor);
	bool patient = true;
	unsigned int i;

	for (i = 1; i < STNOR_MAX_WAKES && i * size < stnor_window_size(nor, window); i++) {
		stnor_select_chip(nor, window, i * size);
		if (stnor_make_queryable(nor, patient) == -ETIMEDOUT)
			patient = false;
	}
}

static int stnor_run_kernel_probe(struct stnor_probe *p, struct stnor_window *window)
{
	struct stnor *nor = p->nor;
	struct mtd_info *probed;
	int err;

	if (stnor_is_cfi_flash(p->nor))
		stnor_wake_window(nor, window);
	stnor_guess_geometry(nor, window, 0, stnor_window_size(nor, window));
	err = stnor_init_checked_map(p);
	if (err)
		return err;

	/* A failed probe may leave the chip in query mode. */
	probed = do_map_probe("cfi_probe", &p->map);
	stnor_leave_query(nor);
	if (!probed)
		return stnor_refuse(nor, -ENODEV, "that they can be loaded",
				    "the kernel's CFI probe failed, which needs cfi_probe and cfi_cmdset_%04x",
				    nor->cmdset->cfi_id);

	if (window == nor->windows)
		err = stnor_copy_geometry(p, p->map.fldrv_priv);
	err = err ?: stnor_copy_places(p, window, p->map.fldrv_priv);
	map_destroy(probed);

	return err;
}

/*
 * The kernel's probe first tries x8-only chips, with a query address that some parts ignore. If
 * the array holds "QRY" where it then looks, and that cannot be hidden from it, the kernel
 * parses user data as a CFI table.
 */
static bool stnor_array_mimics_table(struct stnor *nor)
{
	struct cfi_private cfi = { .interleave = nor->chips, .device_type = CFI_DEVICETYPE_X8 };

	return stnor_is_x8(nor) && cfi_qry_present(&nor->map, 0, &cfi);
}

static void stnor_reverse_regions(struct stnor_probe *p)
{
	struct stnor_region *low = p->nor->params.regions;
	struct stnor_region *high = low + p->cfi.bytes[STNOR_CFI_REGION_COUNT] - 1;

	for (; low < high; low++, high--)
		swap(*low, *high);
}

/* Set the final size and regions, and find the chips in the first window. */
int stnor_probe_first_window(struct stnor_probe *p)
{
	struct stnor *nor = p->nor;

	if (!nor->cfi_end)
		return stnor_add_place(p, nor->windows, 0);

	if (p->cfi.regions_reversed)
		stnor_reverse_regions(p);
	if (stnor_is_cfi_flash(p->nor) || !stnor_array_mimics_table(nor))
		return stnor_run_kernel_probe(p, nor->windows) ?: stnor_check_regions(&p->cfi);

	return stnor_add_place(p, nor->windows, 0);
}

/* Decline the node unless the chip at @offset has the same IDs and geometry as the first. */
static int stnor_check_alike(struct stnor_probe *p, struct stnor_window *window, u32 offset)
{
	unsigned int regions = p->cfi.bytes[STNOR_CFI_REGION_COUNT];
	unsigned int i, end = STNOR_CFI_REGIONS + regions * sizeof(u32);
	struct stnor *nor = p->nor;
	u16 id[1 + STNOR_MAX_IDS];
	bool alike;

	stnor_select_chip(nor, window, offset);
	alike = nor->cfi_end && stnor_enter_query(nor);
	for (i = STNOR_CFI_CMDSET; alike && i < end; i++)
		if (i < STNOR_CFI_EXTENDED || i >= STNOR_CFI_CHIP_SIZE)
			alike = stnor_query(nor, i) == p->cfi.bytes[i];
	stnor_leave_query(nor);

	if (alike && stnor_read_ids(nor, id, nor->ids) &&
	    !memcmp(id, nor->id, (1 + nor->ids) * sizeof(*id)))
		return 0;

	return stnor_decline(nor, "the chips of the node are not all alike");
}

/* For a cfi-flash: find the chips in the other windows, and check all against the first. */
int stnor_probe_other_windows(struct stnor_probe *p)
{
	struct stnor *nor = p->nor;
	unsigned int i;
	int err = 0;

	if (!stnor_is_cfi_flash(p->nor) || stnor_windows_are_dies(p))
		return 0;

	for (i = 1; i < p->windows && !err; i++) {
		stnor_select_chip(nor, &nor->windows[i], 0);
		stnor_make_queryable(nor, true);
		err = stnor_check_alike(p, &nor->windows[i], 0) ?:
		      stnor_run_kernel_probe(p, &nor->windows[i]);
	}
	for (i = 1; i < p->count && !err; i++)
		if (p->places[i].offset)
			err = stnor_check_alike(p, p->places[i].window, p->places[i].offset);

	return err;
}
