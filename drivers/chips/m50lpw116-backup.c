// SPDX-License-Identifier: GPL-2.0
/*
 * Sanity checks for an M50LPW116 that is probed with read_only=1, to make a backup.
 *
 * No command may be sent, so the chip cannot be asked for its signature. A range that the
 * chipset does not forward reads without an error. These checks can therefore only look
 * at the contents.
 */
#include <linux/sched.h>

#include "m50lpw116.h"

/* Chipsets forward the BIOS range from the top down, commonly in steps of this size. */
#define M50LPW116_DECODE_STEP	SZ_512K

/* Whether every byte below @end is @value. Scans downwards, since a BIOS sits at the top. */
static bool m50lpw116_is_filled_with(struct stnor *nor, u32 end, u8 value)
{
	while (end--) {
		if (stnor_bus_read(nor, end) != value)
			return false;
		if (!(end % nor->params.read_size))
			cond_resched();
	}

	return true;
}

int m50lpw116_fixup_backup_check(struct stnor *nor)
{
	u8 first;

	if (!stnor_is_read_only(nor))
		return 0;

	first = stnor_bus_read(nor, 0);
	if (m50lpw116_is_filled_with(nor, M50LPW116_SIZE, first))
		return dev_err_probe(nor->dev, -ENODEV,
				     "expected data to back up, found only %02x: check that the chipset forwards the array\n",
				     first);

	if (!nor->params.locks)
		dev_warn(nor->dev, "cannot identify the chip without its registers or a write\n");
	if (m50lpw116_is_filled_with(nor, M50LPW116_DECODE_STEP, 0xff))
		dev_warn(nor->dev, "the first %u KiB are blank, or the chipset does not forward them\n",
			 M50LPW116_DECODE_STEP / SZ_1K);

	return 0;
}
