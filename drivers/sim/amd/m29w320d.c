// SPDX-License-Identifier: GPL-2.0
/*
 * Model of the M29W320DT and M29W320DB, 70 ns grade. Table numbers in this file refer to
 * the M29W320D's datasheet.
 */
#include "amd.h"

#define M29W320D_BLOCKS		67

/* Tables 22 to 25. Both variants list their regions from the boot block on. */
static const u8 m29w320d_cfi[] = {
	[0x10] = 'Q', 'R', 'Y', 0x02, 0x00, 0x40, 0x00, 0x00, 0x00, 0x00, 0x00,
	[0x1b] = 0x27, 0x36, 0xb5, 0xc5, 0x04, 0x00, 0x0a, 0x00, 0x05, 0x00, 0x04, 0x00,
	[0x27] = 0x16, 0x02, 0x00, 0x00, 0x00, 0x04,
	[0x2d] = 0x00, 0x00, 0x40, 0x00,
	[0x31] = 0x01, 0x00, 0x20, 0x00,
	[0x35] = 0x00, 0x00, 0x80, 0x00,
	[0x39] = 0x3e, 0x00, 0x00, 0x01,
	[0x40] = 'P', 'R', 'I', '1', '0', 0x00, 0x02, 0x01, 0x01, 0x04, 0x00, 0x00, 0x00,
	[0x4d] = 0xb5, 0xc5,
};

/* Only A1 and A0 are decoded. */
static int m29w320d_auto_select(struct sim_chip *chip, u32 word)
{
	switch (word & 0x03) {
	case 0x00:
		return sim_id(chip, SIM_ID_MANUFACTURER, 0x0020);
	case 0x01:
		return sim_id(chip, SIM_ID_DEVICE, amd_variant(chip)->device);
	case 0x02:
		return sim_amd_shown_locked(chip, sim_amd_block(chip, word << 1));
	default:
		return -1;
	}
}

/* The times are from Table 6. It has one block erase time, used here for every block size. */
static const struct amd_family m29w320d_family = {
	.blocks = M29W320D_BLOCKS,
	.command_mask = GENMASK(11, 0),
	.cfi = m29w320d_cfi,
	.cfi_size = sizeof(m29w320d_cfi),
	.auto_select = m29w320d_auto_select,
	.bypass = true,
	.vid_protection = true,
	.word = { { SIM_US(10), SIM_US(200) }, { SIM_US(8), SIM_US(150) } },
	.refusal = { SIM_US(1) },
	.block_erase = { SIM_MS(800), SIM_MS(6000) },
	.chip_erase = { SIM_MS(40000), SIM_MS(200000) },
	.erase_suspend = { SIM_US(15), SIM_US(25) },
};

/* Table 19. */
static const struct sim_region m29w320dt_regions[] = {
	{ 63, SZ_64K }, { 1, SZ_32K }, { 2, SZ_8K }, { 1, SZ_16K },
};

static const struct amd_variant m29w320dt_variant = {
	.family = &m29w320d_family,
	.regions = m29w320dt_regions,
	.wp_block = M29W320D_BLOCKS - 1,
	.device = 0x22ca,
	.boot_flag = 0x03,
};

/* Table 20. */
static const struct sim_region m29w320db_regions[] = {
	{ 1, SZ_16K }, { 2, SZ_8K }, { 1, SZ_32K }, { 63, SZ_64K },
};

static const struct amd_variant m29w320db_variant = {
	.family = &m29w320d_family,
	.regions = m29w320db_regions,
	.wp_block = 0,
	.device = 0x22cb,
	.boot_flag = 0x02,
};

/* Tables 11, 12 and 15. */
#define M29W320D_PART								\
	AMD_PART_COMMON(M29W320D_BLOCKS),					\
	.size = SZ_4M,								\
	.wires = SIM_WIRE_RESET | SIM_WIRE_WP | SIM_WIRE_VPPH | SIM_WIRE_VID |	\
		 SIM_WIRE_IRQ,							\
	.supplies[SIM_PIN_VPPH] = { 11500000, 12500000 },			\
	.supplies[SIM_PIN_VID] = { 11500000, 12500000 },			\
	.read_ns = 70,								\
	.write_ns = 70,								\
	.reset_pulse_ns = 500,							\
	.reset_recovery_ns = 50,						\
	.reset_busy_ns = 10000,							\
	.nv_size = M29W320D_BLOCKS

const struct sim_part sim_m29w320dt = {
	M29W320D_PART,
	.name = "m29w320dt",
	.data = &m29w320dt_variant,
};

const struct sim_part sim_m29w320db = {
	M29W320D_PART,
	.name = "m29w320db",
	.data = &m29w320db_variant,
};
