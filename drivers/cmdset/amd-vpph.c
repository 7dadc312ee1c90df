// SPDX-License-Identifier: GPL-2.0
/*
 * Detecting whether VPPH is present at an AMD-style chip.
 *
 * VPPH holds the chip in unlock bypass, so these functions test for that mode. The core
 * uses VPPH only on devices without further chips end to end, so the chip is at address
 * 0.
 */
#include "amd-internal.h"

/* One data word, an invalid confirm cycle, and spare cycles for chips that abort late. */
#define AMD_BAD_LOAD_CYCLES	6

/*
 * Start a one-word buffer load without unlock cycles, and never confirm it. A chip in
 * unlock bypass aborts the load. Returns the lanes that did.
 */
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
		stnor_amd_command_at(nor, addr, AMD_RESET);

	return aborted;
}

/*
 * Program all ones, which changes no cell, without unlock cycles. Only a chip in unlock
 * bypass becomes busy. Returns the lanes that did.
 */
static u32 amd_try_bypass_program(struct stnor_claim *claim, u32 addr)
{
	struct stnor *nor = claim->nor;
	u32 array = stnor_bus_read(nor, addr);
	u32 busy;

	stnor_command(nor, addr, AMD_PROGRAM);
	stnor_bus_write(nor, addr, nor->ones);

	/*
	 * On a slow bus the program may end before toggling can be seen. The first read
	 * still shows DQ7 low, where a blank word has it high.
	 */
	busy = stnor_lanes(nor, array & ~stnor_bus_read(nor, addr), AMD_DQ_DATA);
	busy |= stnor_amd_toggling(nor, addr, AMD_DQ_TOGGLE);
	if (stnor_amd_wait(claim, STNOR_OP_WORD, addr) == -ETIMEDOUT)
		stnor_fail_lost(claim, "the chip stays busy");

	return busy;
}

/*
 * The chip must be in read mode when VPPH arrives, so the test uses a bypass command
 * whose cycles are ignored in read mode. Chips with a buffer get the buffer test, because
 * FFh can make an M29W128G ignore later commands. The test uses the last word of the
 * block, which is the most likely to be blank: programming ones over zeros fails.
 */
bool stnor_amd_at_vpph(struct stnor_claim *claim)
{
	struct stnor *nor = claim->nor;
	u32 addr = claim->end - nor->width;
	u32 lanes = nor->params.writebuf_size > 1 ? amd_try_bypass_load(nor, addr) :
						     amd_try_bypass_program(claim, addr);

	return lanes == nor->lanes && !claim->die->lost;
}

/*
 * In unlock bypass the chip ignores Auto Select and returns array data, so reading an ID
 * code shows that it has left that mode. Use the manufacturer's code or the device code,
 * whichever differs from the array data at its address.
 */
bool stnor_amd_left_vpph(struct stnor_claim *claim)
{
	struct stnor *nor = claim->nor;
	u32 addr, code;

	for (addr = 0; addr <= nor->stride; addr += nor->stride) {
		code = stnor_to_bus(nor, nor->id[!!addr]);
		if (stnor_bus_read(nor, addr) != code)
			return stnor_amd_auto_select(nor, addr) == code;
	}

	return false;
}
