// SPDX-License-Identifier: GPL-2.0
/*
 * The chip-specific and node-specific quirks of the kernel's cfi_cmdset_0002.c. Each one
 * is either implemented here, or the chip is declined so that the stock driver can bind.
 *
 * Some quirks need no code here. amd-cfi.c finds the order of the boot blocks. The M29EW
 * needs Read/Reset before Resume and 500 us between suspends, and stnor does both for
 * every chip.
 */
#include <linux/mtd/cfi.h>
#include <linux/property.h>

#include "amd-internal.h"

/* Devices with AMD's manufacturer code, as amd_stock_id() returns them */
#define AMD_S29GL064N_MN12	0x0c01
#define AMD_S29GL064N		0x1301
#define AMD_S29GL032N_BOTTOM	0x1a00
#define AMD_S29GL032N_TOP	0x1a01
#define AMD_S29GL256		0x2201
#define AMD_S29NS512P		0x3f00
#define AMD_S70GL02GS		0x4801

#define AMD_M29EW		0x227e	/* with Intel's manufacturer code */
#define AMD_M29EW_EXTENDED_SIZE	256

/* The device ID as the kernel's quirk tables have it, or 0 if the manufacturer is not AMD. */
static u16 amd_stock_id(const struct stnor *nor)
{
	const u16 *id = nor->id;

	if (id[0] != CFI_MFR_AMD)
		return 0;

	return (u8)id[1] == AMD_LONG_ID ? (u8)id[2] << 8 | (u8)id[3] : id[1];
}

const char *stnor_amd_declines(struct stnor *nor)
{
	if (nor->id[0] == CFI_MFR_ATMEL)
		return "Atmel has its own table format and locks";
	if (nor->id[0] == CFI_MFR_SST)
		return "SST has its own erase commands";

	return NULL;
}

/* Some Samsung chips report table version 0.0 instead of 1.0, or 3.3 instead of 1.3. */
bool stnor_amd_has_version_quirk(struct stnor_cfi *cfi)
{
	u8 major = stnor_pri(cfi, STNOR_CFI_MAJOR);

	return cfi->nor->id[0] == CFI_MFR_SAMSUNG && (major == '0' || major == '3') &&
	       major == stnor_pri(cfi, STNOR_CFI_MINOR);
}

/*
 * The kernel's probe corrects the erase regions of some chips. Returns the number of
 * regions that its correction assumes, or 0 for any other chip.
 */
unsigned int stnor_amd_kernel_fixed_regions(const struct stnor *nor)
{
	switch (amd_stock_id(nor)) {
	case AMD_S29GL064N_MN12:
	case AMD_S29GL064N:
	case AMD_S29NS512P:
	case AMD_S70GL02GS:
		return 1;
	case AMD_S29GL032N_BOTTOM:
	case AMD_S29GL032N_TOP:
		return 2;
	}

	return 0;
}

static int amd_fixup_no_buffer(struct stnor *nor)
{
	if (amd_stock_id(nor) == AMD_S29GL256)
		nor->params.buffer_size = 0;

	return 0;
}

/* The stock driver offers the M29EW's extended block as OTP. */
static int amd_fixup_m29ew_otp(struct stnor *nor)
{
	struct stnor_otp_area *area;

	if (!stnor_id_is(nor, CFI_MFR_INTEL, stnor_is_x8(nor) ? AMD_LONG_ID : AMD_M29EW))
		return 0;

	area = stnor_zalloc(nor, 2, sizeof(*area));
	if (!area)
		return -ENOMEM;

	area->ops = &stnor_amd_extended_ops;
	area->words = AMD_M29EW_EXTENDED_SIZE * nor->chips / nor->stride;
	area->regions = 1;
	if (stnor_amd_factory_locked(nor, 0))
		nor->params.factory_otp = area;
	else
		nor->params.user_otp = area;

	return 0;
}

static unsigned int amd_always_locked(struct stnor *nor, const struct stnor_otp_area *area,
				      unsigned int index)
{
	return nor->chips;
}

static int amd_stay_locked(struct stnor_claim *claim, const struct stnor_otp_area *area,
			   unsigned int index)
{
	return 0;
}

/*
 * The stock driver offers the first eight bytes of an Am29DL32x's secured sector, for reading
 * only, as both kinds of OTP. They are two regions here, since they need not be a unique number.
 */
static int amd_fixup_secured_sector(struct stnor *nor)
{
	static const u8 ids[] = { 0x50, 0x53, 0x55, 0x56, 0x5c, 0x5f };
	static const struct stnor_otp_ops ops = {
		.read = stnor_amd_read_extended,
		.locked_chips = amd_always_locked,
		.lock = amd_stay_locked,
	};
	u16 id = amd_stock_id(nor);
	struct stnor_otp_area *area;

	if (id > U8_MAX || !memchr(ids, id, sizeof(ids)))
		return 0;

	area = stnor_zalloc(nor, 2, sizeof(*area));
	if (!area)
		return -ENOMEM;

	area->ops = &ops;
	area->words = sizeof(u32) * nor->chips / nor->stride;
	area->regions = 2;
	nor->params.factory_otp = area;
	nor->params.user_otp = area;

	return 0;
}

/*
 * Under the stock driver MEMLOCK changes nothing unless the node has this property.
 * libubootenv's fw_setenv locks a block after each write and relies on that, so keep the
 * behaviour for a plain cfi-flash node and wherever the row does not ask for more.
 */
static int amd_fixup_memlock(struct stnor *nor)
{
	if (device_property_read_bool(nor->dev, "use-advanced-sector-protection")) {
		if (nor->params.lock_kind)
			nor->params.lock_kind = STNOR_LOCK_NONVOLATILE;
	} else if (nor->binding == STNOR_BIND_ANY || !(nor->params.flags & STNOR_NAMED_MEMLOCK)) {
		nor->params.flags |= STNOR_NO_MEMLOCK;
	}

	return 0;
}

const struct stnor_fixup stnor_amd_fixups[] = {
	{ "stock-no-buffer", STNOR_AFTER_CFI, amd_fixup_no_buffer },
	{ "stock-memlock", STNOR_AFTER_CFI, amd_fixup_memlock },
	{ "stock-secured-sector", STNOR_AFTER_CFI, amd_fixup_secured_sector },
	{ "stock-m29ew-otp", STNOR_AFTER_RECOVERY, amd_fixup_m29ew_otp },
	{ }
};
