// SPDX-License-Identifier: GPL-2.0
/*
 * The CFI table, and the kernel's probe of it.
 *
 * That probe sizes allocations and addresses by what the table says, so every
 * byte that it trusts is checked first. Of what it builds only the geometry is
 * wanted: the stock operations would bypass the arbiter.
 */
#include <linux/log2.h>
#include <linux/mtd/cfi.h>
#include <linux/slab.h>

#include "internal.h"

/* Offsets in the table */
#define STNOR_CFI_CMDSET	0x13
#define STNOR_CFI_EXTENDED	0x15
#define STNOR_CFI_OTHER_CMDSET	0x17
#define STNOR_CFI_TYPICAL_TIMES	0x1f	/* word, buffer and block erase */
#define STNOR_CFI_MAX_TIMES	0x23
#define STNOR_CFI_SIZE		0x27
#define STNOR_CFI_BUFFER_SIZE	0x2a
#define STNOR_CFI_REGION_COUNT	0x2c
#define STNOR_CFI_REGIONS	0x2d

#define STNOR_CFI_TIMES		3

/* The kernel takes 1000 << (typical + maximum) as an int. */
#define STNOR_CFI_MAX_TIME_LOG2	21

/* The kernel's helpers send the F0h that this part needs after FFh only if they know it. */
#define STNOR_CFI_NEEDS_F0_ID	0x227e

static void stnor_describe_layout(const struct stnor *nor, struct cfi_private *cfi)
{
	*cfi = (struct cfi_private) {
		.interleave = nor->chips,
		.device_type = nor->stride / nor->chips,
		.mfr = CFI_MFR_ST,
		.id = STNOR_CFI_NEEDS_F0_ID,
	};
}

/* Take it that the bus holds this many chips side by side. */
void stnor_set_layout(struct stnor *nor, unsigned int chips)
{
	nor->chips = chips;
	nor->stride = nor->flags & STNOR_HAS_X16 ? 2 * chips : chips;
	nor->ones = GENMASK(BITS_PER_BYTE * nor->width - 1, 0);
	nor->lanes = stnor_is_x8(nor) ? nor->ones / 0xff : stnor_to_bus(nor, 1);
	stnor_init_geometry(nor);
	nor->map.size = nor->mtd.size;
}

bool stnor_enter_query(struct stnor *nor)
{
	struct cfi_private cfi;

	stnor_describe_layout(nor, &cfi);
	return cfi_qry_mode_on(0, &nor->map, &cfi);
}

void stnor_leave_query(struct stnor *nor)
{
	struct cfi_private cfi;

	stnor_describe_layout(nor, &cfi);
	cfi_qry_mode_off(0, &nor->map, &cfi);
}

u8 stnor_query(struct stnor *nor, unsigned int offset)
{
	return cfi_read_query(&nor->map, offset * nor->stride);
}

static u16 stnor_query16(struct stnor *nor, unsigned int offset)
{
	return stnor_query(nor, offset) | stnor_query(nor, offset + 1) << 8;
}

/* In query mode. Comes first, as the other family's commands would find no ID. */
int stnor_check_cmdset(struct stnor *nor)
{
	u16 found = stnor_query16(nor, STNOR_CFI_CMDSET);

	if (found != nor->cmdset->cfi_id)
		return dev_err_probe(nor->dev, -ENODEV,
				     "expected %s with command set %04x, found command set %04x: check compatible\n",
				     nor->part->name, nor->cmdset->cfi_id, found);

	return 0;
}

static int stnor_bad_cfi(struct stnor *nor, unsigned int offset, const char *relation, u8 expected)
{
	return dev_err_probe(nor->dev, -ENODEV,
			     "expected %s%02x in CFI byte %02x of %s, found %02x: check compatible and the data lines\n",
			     relation, expected, offset, nor->part->name, stnor_query(nor, offset));
}

static int stnor_expect(struct stnor *nor, unsigned int offset, u8 value)
{
	return stnor_query(nor, offset) == value ? 0 : stnor_bad_cfi(nor, offset, "", value);
}

static int stnor_expect16(struct stnor *nor, unsigned int offset, u16 value)
{
	return stnor_expect(nor, offset, value & 0xff) ?: stnor_expect(nor, offset + 1, value >> 8);
}

static int stnor_check_times(struct stnor *nor)
{
	unsigned int i;

	for (i = 0; i < STNOR_CFI_TIMES; i++) {
		unsigned int typical = STNOR_CFI_TYPICAL_TIMES + i, max = STNOR_CFI_MAX_TIMES + i;
		unsigned int limit = STNOR_CFI_MAX_TIME_LOG2;

		if (stnor_query(nor, typical) > limit)
			return stnor_bad_cfi(nor, typical, "at most ", limit);
		limit -= stnor_query(nor, typical);
		if (stnor_query(nor, max) > limit)
			return stnor_bad_cfi(nor, max, "at most ", limit);
	}

	return 0;
}

/* Some top-boot parts list their regions bottom first. The kernel's probe knows which. */
static int stnor_check_regions(struct stnor *nor)
{
	const struct stnor_region *regions = nor->part->regions;
	unsigned int i, count = nor->mtd.numeraseregions ?: 1;
	unsigned int offset = STNOR_CFI_REGIONS;
	bool reversed = stnor_query16(nor, offset) != regions[0].blocks - 1;
	int err = stnor_expect(nor, STNOR_CFI_REGION_COUNT, count);

	for (i = 0; i < count && !err; i++, offset += sizeof(u32)) {
		const struct stnor_region *region = &regions[reversed ? count - 1 - i : i];

		err = stnor_expect16(nor, offset, region->blocks - 1) ?:
		      stnor_expect16(nor, offset + 2, region->block_size >> 8);
	}

	return err;
}

static int stnor_check_table(struct stnor *nor)
{
	const struct stnor_family *family = nor->family;
	const struct stnor_cfi_byte *byte;
	unsigned int i;
	int err;

	err = stnor_check_cmdset(nor) ?:
	      stnor_expect16(nor, STNOR_CFI_EXTENDED, family->cfi_extended) ?:
	      stnor_expect16(nor, STNOR_CFI_OTHER_CMDSET, P_ID_NONE) ?:
	      stnor_expect(nor, STNOR_CFI_SIZE, ilog2(family->size)) ?:
	      stnor_expect16(nor, STNOR_CFI_BUFFER_SIZE, ilog2(family->buffer_size ?: 1)) ?:
	      stnor_check_times(nor) ?:
	      stnor_check_regions(nor);

	for (i = 0; i < strlen("PRI1") && !err; i++)
		err = stnor_expect(nor, family->cfi_extended + i, "PRI1"[i]);
	for (byte = nor->part->cfi; byte && byte->offset && !err; byte++)
		err = stnor_expect(nor, byte->offset, byte->value);

	return err;
}

static bool stnor_same_geometry(const struct stnor *nor, const struct mtd_info *probed)
{
	int i;

	if (probed->size != nor->mtd.size ||
	    probed->numeraseregions != (nor->mtd.numeraseregions ?: 1))
		return false;

	for (i = 0; i < probed->numeraseregions; i++)
		if (probed->eraseregions[i].offset != nor->regions[i].offset ||
		    probed->eraseregions[i].erasesize != nor->regions[i].erasesize)
			return false;

	return true;
}

/*
 * The kernel's probe first tries x8 chips at addresses that an AMD-style part
 * ignores. If the array says "QRY" there, it would parse a user's data.
 */
static bool stnor_array_mimics_table(struct stnor *nor)
{
	struct cfi_private cfi;

	stnor_describe_layout(nor, &cfi);
	cfi.device_type = CFI_DEVICETYPE_X8;

	return stnor_is_x8(nor) && cfi_qry_present(&nor->map, 0, &cfi);
}

static int stnor_run_cfi_probe(struct stnor *nor)
{
	struct mtd_info *probed;
	bool same;

	/* If it fails, it may leave the chip in query mode. */
	probed = do_map_probe("cfi_probe", &nor->map);
	stnor_leave_query(nor);
	if (!probed)
		return dev_err_probe(nor->dev, -ENODEV,
				     "the kernel's CFI probe failed: check that cfi_probe and cfi_cmdset_%04x can be loaded\n",
				     nor->cmdset->cfi_id);

	same = stnor_same_geometry(nor, probed);
	map_destroy(probed);
	nor->map.fldrv_priv = NULL;
	if (!same)
		return dev_err_probe(nor->dev, -ENODEV,
				     "expected the blocks of %s, found others: check compatible\n",
				     nor->part->name);

	return 0;
}

/*
 * The kernel's probe reads the count of regions twice, and overruns its array if
 * the chip has dropped out in between. So it is shown the copy that was checked.
 */
int stnor_probe_cfi(struct stnor *nor)
{
	unsigned int offset, end = nor->family->cfi_end;
	u32 *copy = kcalloc(end, sizeof(*copy), GFP_KERNEL);
	int err;

	if (!copy)
		return -ENOMEM;

	stnor_enter_query(nor);
	for (offset = STNOR_CFI_START; offset < end; offset++)
		copy[offset] = stnor_bus_read(nor, offset * nor->stride);
	nor->cfi_copy = copy;
	err = stnor_check_table(nor);
	stnor_leave_query(nor);

	if (!err && !stnor_array_mimics_table(nor))
		err = stnor_run_cfi_probe(nor);
	nor->cfi_copy = NULL;
	kfree(copy);

	return err;
}
