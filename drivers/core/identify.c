// SPDX-License-Identifier: GPL-2.0
/*
 * Finding how the chips fill the bus, and checking that they are the part described.
 */
#include <linux/mtd/cfi.h>
#include <linux/property.h>
#include <linux/sizes.h>

#include "internal.h"

int stnor_read_bank_width(struct stnor *nor)
{
	bool x8_only = !(nor->flags & STNOR_HAS_X16);
	u32 width = x8_only;

	device_property_read_u32(nor->dev, "bank-width", &width);
	if (x8_only ? width != 1 : !is_power_of_2(width) || width > sizeof(u32))
		return dev_err_probe(nor->dev, -EINVAL,
				     "expected a bus of %s, found %u: check bank-width\n",
				     x8_only ? "1 byte" : "1, 2 or 4 bytes", width);
	if (!map_bankwidth_supported(width))
		return dev_err_probe(nor->dev, -EINVAL,
				     "this bank-width needs CONFIG_MTD_MAP_BANK_WIDTH_%u\n", width);

	nor->width = width;
	return 0;
}

/* Whether each chip could drive this many bytes of the bus, going by the description. */
static int stnor_check_layout(struct stnor *nor, u32 chip_width, bool complain)
{
	u32 chips = nor->width / chip_width, described = chip_width;
	u32 size = nor->family->size * chips;

	device_property_read_u32(nor->dev, "device-width", &described);
	if (!chips || described != chip_width || !cfi_interleave_supported(chips) ||
	    !(nor->flags & (chip_width == 1 ? STNOR_HAS_X8 : STNOR_HAS_X16)))
		return -EINVAL;

	/* With a window for each die, a larger one would leave a gap between them. */
	if (nor->split && !nor->addr_gpios && stnor_reach(nor) > size)
		nor->window_shift = ilog2(size / nor->family->dies);
	if (stnor_reach(nor) >= size)
		return 0;

	if (complain)
		dev_err(nor->dev,
			"expected %u KiB of windows for %u x %s, found %llu KiB: check reg, bank-width and device-width\n",
			size / SZ_1K, chips, nor->part->name, stnor_reach(nor) / SZ_1K);
	return -ENXIO;
}

/* A warm reset may have left a die anywhere, even about to take our next cycle as data. */
static int stnor_settle_dies(struct stnor *nor)
{
	struct stnor_claim claim;
	struct stnor_die *die;
	int err = 0;

	for (die = nor->dies; die < nor->dies + nor->family->dies; die++) {
		stnor_take_die(&claim, nor, die);
		err = stnor_settle(&claim, true) ?: err;
		die->lost = die->unreachable;
		stnor_drop(&claim);
		if (err == -ETIMEDOUT)
			break;
	}
	stnor_select_first_page(nor);

	return err;
}

/* Returns 0 if a chip answers in the present layout, and -ENXIO if nothing does. */
static int stnor_knock(struct stnor *nor)
{
	int err;

	if (!nor->family->cfi_extended)
		return nor->family->identify(nor) ? 0 : -ENXIO;

	err = stnor_enter_query(nor) ? stnor_check_cmdset(nor) : -ENXIO;
	stnor_leave_query(nor);

	return err;
}

/* Try x16 chips, and then x8. @stuck is set if a chip seemed to stay busy. */
static int stnor_find_layout(struct stnor *nor, bool *stuck)
{
	unsigned int shift = nor->window_shift;
	bool busy, tried = false, too_small = false;
	u32 chip_width;
	int err;

	for (chip_width = 2; chip_width; chip_width--) {
		nor->window_shift = shift;
		err = stnor_check_layout(nor, chip_width, !tried && !too_small);
		too_small |= err == -ENXIO;
		if (err)
			continue;

		tried = true;
		stnor_set_layout(nor, nor->width / chip_width);
		busy = stnor_settle_dies(nor) == -ETIMEDOUT;
		err = stnor_knock(nor);
		if (err != -ENXIO) {
			*stuck = busy;
			return err;
		}
		*stuck |= busy;
	}

	nor->window_shift = shift;
	if (tried)
		return -ENXIO;
	if (!too_small)
		dev_err(nor->dev, "%s cannot fill a bus of %u bytes that way: check bank-width and device-width\n",
			nor->part->name, nor->width);
	return -EINVAL;
}

static int stnor_check_id(struct stnor *nor)
{
	unsigned int count = nor->family->ids, i, chip;
	u16 mask = stnor_is_x8(nor) ? 0xff : 0xffff;
	const u16 *device = nor->part->id;
	u32 words[1 + STNOR_MAX_IDS];

	nor->cmdset->read_id(nor, 0, words, count);

	for (chip = 0; chip < nor->chips; chip++) {
		bool right = true;

		for (i = 0; i <= count; i++) {
			nor->id[i] = stnor_from_bus(nor, words[i], chip);
			right &= nor->id[i] == (i ? device[i - 1] & mask : CFI_MFR_ST);
		}
		if (right)
			continue;

		if (count == 1)
			return dev_err_probe(nor->dev, -ENODEV,
					     "expected %s (%04x %04x), found %04x %04x: check compatible and bank-width\n",
					     nor->part->name, CFI_MFR_ST, device[0], nor->id[0],
					     nor->id[1]);
		return dev_err_probe(nor->dev, -ENODEV,
				     "expected %s (%04x %04x %04x %04x), found %04x %04x %04x %04x: check compatible and bank-width\n",
				     nor->part->name, CFI_MFR_ST, device[0], device[1], device[2],
				     nor->id[0], nor->id[1], nor->id[2], nor->id[3]);
	}

	return 0;
}

/* With no write cycle there is no asking, so the description has to be believed. */
static int stnor_assume_layout(struct stnor *nor)
{
	u32 chip_width = nor->flags & STNOR_HAS_X16 && nor->width > 1 ? 2 : 1;
	int err = stnor_check_layout(nor, chip_width, true);

	if (err)
		return -EINVAL;

	stnor_set_layout(nor, nor->width / chip_width);
	nor->locks = NULL;
	nor->factory_otp = NULL;
	nor->user_otp = NULL;

	return 0;
}

int stnor_identify(struct stnor *nor)
{
	bool stuck = false;
	int err;

	if (nor->read_only)
		return stnor_assume_layout(nor);

	err = stnor_find_layout(nor, &stuck);
	if (stuck && nor->reset && (!err || err == -ENXIO)) {
		stnor_pulse_reset(nor);
		stuck = false;
		err = stnor_find_layout(nor, &stuck);
	}
	if (err == -ENXIO)
		return dev_err_probe(nor->dev, -ENODEV,
				     "expected %s, found no chip that answers: %s\n",
				     nor->part->name, nor->family->absent_hint ?:
				     "check reg, bank-width, device-width and endianness");
	if (err)
		return err;
	if (stuck)
		return dev_err_probe(nor->dev, -ETIMEDOUT, "the chip stays busy\n");

	err = stnor_check_id(nor);
	if (err || !nor->family->cfi_extended)
		return err;

	return stnor_probe_cfi(nor);
}
