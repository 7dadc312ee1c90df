// SPDX-License-Identifier: GPL-2.0
/*
 * Telling whether VPPH has reached an AMD-style chip, which it holds in unlock bypass.
 */
#include <linux/mtd/cfi.h>

#include "amd.h"

/*
 * VPPH may only arrive in read mode. The two cycles of a bypass program are no
 * command there, and with all ones for data they change no cell in bypass either.
 * The end of the block is the likeliest place to be blank, where they do not fail.
 */
bool stnor_amd_at_vpph(struct stnor_claim *claim)
{
	struct stnor *nor = claim->nor;
	u32 addr = claim->end - nor->width;
	u32 array = stnor_bus_read(nor, addr);
	u32 busy;

	stnor_command(nor, addr, AMD_PROGRAM);
	stnor_bus_write(nor, addr, nor->ones);
	/* A busy chip ignores this, and an idle M29W128G needs it after FFh. */
	stnor_command(nor, addr, AMD_RESET);

	/* On a slow bus only the first read is in time. It has DQ7 low, unlike a blank word. */
	busy = stnor_lanes(nor, array & ~stnor_bus_read(nor, addr), AMD_DQ_DATA);
	busy |= stnor_amd_toggling(nor, addr, AMD_DQ_TOGGLE);
	if (stnor_amd_wait(claim, STNOR_STEP_WORD, addr) == -ETIMEDOUT)
		stnor_lose(claim, "the chip stays busy");

	return busy == nor->lanes && !claim->die->lost;
}

/* Bypass has no Auto Select, and shows the array. An array that holds the code proves nothing. */
bool stnor_amd_left_vpph(struct stnor_claim *claim)
{
	struct stnor *nor = claim->nor;
	u32 addr, code;

	for (addr = 0; addr <= nor->stride; addr += nor->stride) {
		code = stnor_to_bus(nor, addr ? nor->part->id[0] : CFI_MFR_ST);
		if (stnor_bus_read(nor, addr) != code)
			return stnor_amd_auto_select(nor, addr) == code;
	}

	return false;
}
