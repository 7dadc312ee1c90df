// SPDX-License-Identifier: GPL-2.0
/*
 * Telling whether VPPH has reached an AMD-style chip, which it holds in unlock bypass.
 * Only a device of one chip is given VPPH.
 */
#include "amd-internal.h"

/* A word, a confirm that is none, and some more for a chip that aborts late. */
#define AMD_BAD_LOAD_CYCLES	6

/* A load of one word, which is never confirmed and so aborts. */
static u32 amd_try_bypass_load(struct stnor *nor, u32 addr)
{
	unsigned int cycle;
	u32 aborted;

	stnor_command(nor, addr, AMD_BUFFER_PROGRAM);
	stnor_command(nor, addr, 0);
	for (cycle = 0; cycle < AMD_BAD_LOAD_CYCLES; cycle++)
		stnor_command(nor, addr, AMD_RESET);

	aborted = stnor_amd_toggling(nor, addr, AMD_DQ_TOGGLE);
	if (aborted)
		stnor_amd_reset(nor);

	return aborted;
}

/* A program of all ones, which changes no cell. */
static u32 amd_try_bypass_program(struct stnor_claim *claim, u32 addr)
{
	struct stnor *nor = claim->nor;
	u32 array = stnor_bus_read(nor, addr);
	u32 busy;

	stnor_command(nor, addr, AMD_PROGRAM);
	stnor_bus_write(nor, addr, nor->ones);

	/* On a slow bus only the first read is in time. It has DQ7 low, unlike a blank word. */
	busy = stnor_lanes(nor, array & ~stnor_bus_read(nor, addr), AMD_DQ_DATA);
	busy |= stnor_amd_toggling(nor, addr, AMD_DQ_TOGGLE);
	if (stnor_amd_wait(claim, STNOR_STEP_WORD, addr) == -ETIMEDOUT)
		stnor_lose(claim, "the chip stays busy");

	return busy;
}

/*
 * VPPH may only arrive in read mode, so the trial is a bypass command whose cycles
 * mean nothing there. FFh would not do for an M29W128G, which it can make deaf. The
 * end of the block is the likeliest place to be blank, where ones do not fail.
 */
bool stnor_amd_at_vpph(struct stnor_claim *claim)
{
	struct stnor *nor = claim->nor;
	u32 addr = claim->end - nor->width;
	u32 lanes = nor->params.buffer_size ? amd_try_bypass_load(nor, addr) :
					       amd_try_bypass_program(claim, addr);

	return lanes == nor->lanes && !claim->die->lost;
}

/* Bypass has no Auto Select, and shows the array. An array that holds the code proves nothing. */
bool stnor_amd_left_vpph(struct stnor_claim *claim)
{
	struct stnor *nor = claim->nor;
	u32 addr, code;

	for (addr = 0; addr <= nor->stride; addr += nor->stride) {
		code = stnor_to_bus(nor, nor->identity.id[!!addr]);
		if (stnor_bus_read(nor, addr) != code)
			return stnor_amd_auto_select(nor, addr) == code;
	}

	return false;
}
