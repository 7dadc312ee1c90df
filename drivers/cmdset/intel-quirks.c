// SPDX-License-Identifier: GPL-2.0
/*
 * What the kernel's cfi_cmdset_0001.c does for particular chips. Each is kept, or
 * the chip is left to that driver.
 *
 * The kernel's probe itself takes the write buffer away from the M28W320CT.
 */
#include <linux/mtd/cfi.h>

#include "intel-internal.h"

/* Of the maker Intel */
#define INTEL_28F640L18T	0x880b
#define INTEL_28F256L18T	0x880d
#define INTEL_PF38F4476		0x881c
#define INTEL_28F00AP30		0x8963

/* Of the maker Sharp */
#define INTEL_LH28F640BF_FIRST	0x00b0
#define INTEL_LH28F640BF_LAST	0x00b3

/* Of the maker ST */
#define INTEL_M28W320CB		0x00bb

static bool intel_id_is_in(const struct stnor *nor, u16 manufacturer, u16 first, u16 last)
{
	const u16 *id = nor->identity.id;

	return id[0] == manufacturer && id[1] >= first && id[1] <= last;
}

const char *stnor_intel_declines(struct stnor *nor)
{
	if (nor->identity.id[0] == CFI_MFR_ATMEL)
		return "Atmel has its own table format and locks";
	if (intel_id_is_in(nor, CFI_MFR_SHARP, INTEL_LH28F640BF_FIRST, INTEL_LH28F640BF_LAST))
		return "its banks are set by a register";

	return NULL;
}

/* One chip claims version 1.3 and lacks the list of banks. */
u8 stnor_intel_minor_version(struct stnor_cfi *cfi)
{
	u8 minor = stnor_pri(cfi, STNOR_CFI_MINOR);

	return minor == '3' && stnor_id_is(cfi->nor, CFI_MFR_INTEL, INTEL_PF38F4476) ? '1' : minor;
}

/* How many regions the table must have for the kernel to mend it, or 0 if it does not. */
unsigned int stnor_intel_mended_regions(const struct stnor *nor)
{
	return stnor_id_is(nor, CFI_MFR_ST, INTEL_M28W320CB) ? 2 : 0;
}

bool stnor_intel_otp_is_in_top_bank(const struct stnor *nor)
{
	return intel_id_is_in(nor, CFI_MFR_INTEL, INTEL_28F640L18T, INTEL_28F256L18T);
}

static int intel_fixup_small_blocks(struct stnor *nor)
{
	if (stnor_id_is(nor, CFI_MFR_INTEL, INTEL_28F00AP30))
		nor->flags |= STNOR_NO_SMALL_SUSPEND;

	return 0;
}

static int intel_fixup_powerup_locks(struct stnor *nor)
{
	u16 manufacturer = nor->identity.id[0];

	if ((manufacturer == CFI_MFR_INTEL || manufacturer == CFI_MFR_SHARP) && nor->locks &&
	    (nor->locks->kinds & STNOR_LOCK_VOLATILE))
		nor->flags |= STNOR_POWERS_UP_LOCKED;

	return 0;
}

/* A window that is smaller than the chip does not show the top bank. */
static int intel_fixup_otp_out_of_reach(struct stnor *nor)
{
	if (stnor_intel_otp_is_in_top_bank(nor) && nor->geometry.partial) {
		nor->factory_otp = NULL;
		nor->user_otp = NULL;
	}

	return 0;
}

const struct stnor_fixup stnor_intel_fixups[] = {
	{ "stock-no-small-suspend", STNOR_AFTER_CFI, intel_fixup_small_blocks },
	{ "stock-powerup-locks", STNOR_AFTER_CFI, intel_fixup_powerup_locks },
	{ "stock-top-bank-otp", STNOR_AFTER_RECOVERY, intel_fixup_otp_out_of_reach },
	{ }
};
