// SPDX-License-Identifier: GPL-2.0
/*
 * The chip-specific quirks of the kernel's cfi_cmdset_0001.c. Each one is either
 * implemented here, or the chip is declined so that the stock driver can bind.
 *
 * The M28W320CT needs no code here: the kernel's probe, which stnor calls, disables its
 * write buffer.
 */
#include <linux/mtd/cfi.h>
#include <linux/sizes.h>

#include "intel-internal.h"

/* Intel device codes */
#define INTEL_28F640L18T	0x880b
#define INTEL_28F256L18T	0x880d
#define INTEL_PF38F4476		0x881c
#define INTEL_28F00AP30		0x8963

/* Sharp device codes */
#define INTEL_LH28F640BF_FIRST	0x00b0
#define INTEL_LH28F640BF_LAST	0x00b3

/* ST device codes */
#define INTEL_M28W320CB		0x00bb
#define INTEL_M30LW128D		0x8817

static bool intel_id_is_in(const struct stnor *nor, u16 manufacturer, u16 first, u16 last)
{
	const u16 *id = nor->id;

	return id[0] == manufacturer && id[1] >= first && id[1] <= last;
}

const char *stnor_intel_declines(struct stnor *nor)
{
	if (nor->id[0] == CFI_MFR_ATMEL)
		return "Atmel has its own table format and locks";
	if (intel_id_is_in(nor, CFI_MFR_SHARP, INTEL_LH28F640BF_FIRST, INTEL_LH28F640BF_LAST))
		return "its banks are set by a register";

	return NULL;
}

/* The PF38F4476 reports table version 1.3 but has no list of banks, so treat it as 1.1. */
u8 stnor_intel_minor_version(struct stnor_cfi *cfi)
{
	u8 minor = stnor_pri(cfi, STNOR_CFI_MINOR);

	return minor == '3' && stnor_id_is(cfi->nor, CFI_MFR_INTEL, INTEL_PF38F4476) ? '1' : minor;
}

/*
 * The kernel's probe corrects the erase regions of the M28W320CB. Returns the number of
 * regions that its correction assumes, or 0 for any other chip.
 */
unsigned int stnor_intel_kernel_fixed_regions(const struct stnor *nor)
{
	return stnor_id_is(nor, CFI_MFR_ST, INTEL_M28W320CB) ? 2 : 0;
}

bool stnor_intel_otp_is_in_top_bank(const struct stnor *nor)
{
	return intel_id_is_in(nor, CFI_MFR_INTEL, INTEL_28F640L18T, INTEL_28F256L18T);
}

/* The stock driver never suspends the erase of a small block on the 28F00AP30. */
static int intel_fixup_small_blocks(struct stnor *nor)
{
	if (stnor_id_is(nor, CFI_MFR_INTEL, INTEL_28F00AP30))
		nor->params.flags |= STNOR_NO_SMALL_SUSPEND;

	return 0;
}

static int intel_fixup_powerup_locks(struct stnor *nor)
{
	u16 manufacturer = nor->id[0];

	if ((manufacturer == CFI_MFR_INTEL || manufacturer == CFI_MFR_SHARP) && nor->params.locks &&
	    (nor->params.locks->kinds & STNOR_LOCK_VOLATILE))
		nor->params.flags |= STNOR_POWERS_UP_LOCKED;

	return 0;
}

/*
 * The stock driver needs no quirk for the two dies of an M30LW128D, since it sends each command
 * to the block concerned. We send some to the start of a die, also without the part's module.
 */
static int intel_fixup_two_dies(struct stnor *nor)
{
	u16 device = stnor_is_x8(nor) ? INTEL_M30LW128D & U8_MAX : INTEL_M30LW128D;

	if (stnor_id_is(nor, CFI_MFR_ST, device) && nor->params.size == SZ_16M) {
		nor->params.dies = 2;
		nor->params.answers = stnor_intel_answers;
	}

	return 0;
}

/* OTP in the top bank cannot be reached if the window maps only the start of the chip. */
static int intel_fixup_otp_out_of_reach(struct stnor *nor)
{
	if (stnor_intel_otp_is_in_top_bank(nor) && nor->geometry.partial) {
		nor->params.factory_otp = NULL;
		nor->params.user_otp = NULL;
	}

	return 0;
}

const struct stnor_fixup stnor_intel_fixups[] = {
	{ "stock-no-small-suspend", STNOR_AFTER_CFI, intel_fixup_small_blocks },
	{ "stock-powerup-locks", STNOR_AFTER_CFI, intel_fixup_powerup_locks },
	{ "dual-die-a23", STNOR_AFTER_CFI, intel_fixup_two_dies },
	{ "stock-top-bank-otp", STNOR_AFTER_RECOVERY, intel_fixup_otp_out_of_reach },
	{ }
};
