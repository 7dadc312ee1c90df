// SPDX-License-Identifier: GPL-2.0
/*
 * The extended CFI table of the AMD-style parts.
 */
#include <linux/mtd/cfi.h>

#include "amd-internal.h"

/* Offsets from the start of the extended table */
#define AMD_CFI_ERASE_SUSPEND		0x06
#define AMD_CFI_PROTECTION		0x07
#define AMD_CFI_TEMPORARY_UNPROTECT	0x08
#define AMD_CFI_PROTECTION_SCHEME	0x09
#define AMD_CFI_BANKS			0x0a
#define AMD_CFI_BOOT_BLOCKS		0x0f
#define AMD_CFI_PROGRAM_SUSPEND		0x10	/* from version 1.3 */
#define AMD_CFI_POLLING			0x13	/* from version 1.5 */

#define AMD_SUSPEND_READ		BIT(0)
#define AMD_SUSPEND_READ_WRITE		BIT(1)

#define AMD_SCHEME_ADVANCED		8

#define AMD_BOOT_BOTTOM			2
#define AMD_BOOT_TOP			3
#define AMD_UNIFORM_WP_BOTTOM		4
#define AMD_UNIFORM_WP_TOP		5

#define AMD_POLL_STATUS_REGISTER	BIT(0)
#define AMD_POLL_DATA_LINES		BIT(1)

static void amd_describe_suspend(struct stnor_cfi *cfi)
{
	u8 suspend = stnor_pri(cfi, AMD_CFI_ERASE_SUSPEND);
	struct stnor *nor = cfi->nor;

	if (!(suspend & (AMD_SUSPEND_READ | AMD_SUSPEND_READ_WRITE)))
		nor->params.flags |= STNOR_NO_ERASE_SUSPEND;
	else if (!(suspend & AMD_SUSPEND_READ_WRITE))
		nor->params.flags |= STNOR_SUSPEND_READS_ONLY;

	/*
	 * Program suspend is polled in a neighbouring block, which shows the status only
	 * if it is in the same bank. So it is not used on chips with banks.
	 */
	if (stnor_pri(cfi, STNOR_CFI_MINOR) >= '3' &&
	    stnor_pri(cfi, AMD_CFI_PROGRAM_SUSPEND) == 1 && !stnor_pri(cfi, AMD_CFI_BANKS))
		nor->params.flags |= STNOR_PROGRAM_SUSPEND;
}

/*
 * A version 1.0 table need not say at which end the boot blocks are, and lists them first in
 * either case. Then only the device code tells. Returns 0 if that is not known either.
 */
static u8 amd_boot_flag(struct stnor_cfi *cfi)
{
	/* AMD's 29LV400 to 29LV320, whose codes other makers share, and ST's M29W400 and 800 */
	static const u8 tops[] = { 0xb9, 0xda, 0xc4, 0xf6, 0xee, 0xd7 };
	static const u8 bottoms[] = { 0xba, 0x5b, 0x49, 0xf9, 0xef };
	u8 flag = stnor_pri(cfi, AMD_CFI_BOOT_BLOCKS), code = cfi->nor->id[1];
	u16 maker = cfi->nor->id[0];

	if (stnor_pri(cfi, STNOR_CFI_MINOR) > '0')
		return flag ?: AMD_BOOT_BOTTOM;

	/* These makers set bit 7 for top boot, but also in the Am29SL160CB and MX29LV400CB. */
	if ((maker == CFI_MFR_AMD && code == 0xe7) || (maker == CFI_MFR_MACRONIX && code == 0xba))
		return AMD_BOOT_BOTTOM;
	if (maker == CFI_MFR_AMD || maker == CFI_MFR_AMIC || maker == CFI_MFR_MACRONIX)
		return code & BIT(7) ? AMD_BOOT_TOP : AMD_BOOT_BOTTOM;

	if (flag >= AMD_BOOT_BOTTOM && flag <= AMD_UNIFORM_WP_TOP)
		return flag;
	if (memchr(tops, code, sizeof(tops)))
		return AMD_BOOT_TOP;

	return memchr(bottoms, code, sizeof(bottoms)) ? AMD_BOOT_BOTTOM : 0;
}

static int amd_describe_order(struct stnor_cfi *cfi)
{
	const struct stnor_region *first = cfi->nor->params.regions;
	const struct stnor_region *last = first + cfi->bytes[STNOR_CFI_REGION_COUNT] - 1;
	u8 boot = amd_boot_flag(cfi);

	if (!boot && first->block_size < last->block_size)
		return stnor_decline(cfi->nor, "its boot blocks may be at either end");

	cfi->regions_reversed = boot == AMD_BOOT_TOP;
	return 0;
}

static void amd_describe_protection(struct stnor_cfi *cfi)
{
	u8 boot = stnor_pri(cfi, AMD_CFI_BOOT_BLOCKS);
	struct stnor *nor = cfi->nor;
	struct stnor_params *params = &nor->params;
	u32 block = params->regions[0].block_size;

	if (stnor_pri(cfi, AMD_CFI_PROTECTION_SCHEME) == AMD_SCHEME_ADVANCED)
		nor->params.locks = &stnor_amd_advanced_locks;
	else if (stnor_pri(cfi, AMD_CFI_PROTECTION))
		nor->params.locks = &stnor_amd_query_only_locks;
	if (stnor_pri(cfi, AMD_CFI_TEMPORARY_UNPROTECT))
		nor->params.flags |= STNOR_HAS_VID;

	if (boot == AMD_UNIFORM_WP_BOTTOM)
		params->wp = (struct stnor_range) { 0, block };
	else if (boot == AMD_UNIFORM_WP_TOP)
		params->wp = (struct stnor_range) { params->size - block, block };
}

static bool amd_needs_status_register(struct stnor_cfi *cfi)
{
	const u8 ways = AMD_POLL_STATUS_REGISTER | AMD_POLL_DATA_LINES;

	return stnor_pri(cfi, STNOR_CFI_MINOR) >= '5' &&
	       (stnor_pri(cfi, AMD_CFI_POLLING) & ways) == AMD_POLL_STATUS_REGISTER;
}

int stnor_amd_describe(struct stnor_cfi *cfi)
{
	struct stnor *nor = cfi->nor;
	int err;

	err = stnor_cfi_check_version(cfi, !stnor_amd_has_version_quirk(cfi));
	if (err)
		return err;
	if (amd_needs_status_register(cfi))
		return stnor_decline(nor, "it shows its progress only in a status register");

	if (IS_ENABLED(CONFIG_REGULATOR)) {
		nor->params.at_vpph = stnor_amd_at_vpph;
		nor->params.left_vpph = stnor_amd_left_vpph;
	}
	amd_describe_suspend(cfi);
	amd_describe_protection(cfi);
	cfi->kernel_fixed_regions = stnor_amd_kernel_fixed_regions(cfi->nor);

	return amd_describe_order(cfi);
}
