// SPDX-License-Identifier: GPL-2.0
/*
 * Model of the M29W128GH and M29W128GL, 70 ns grade.
 */
#include "amd.h"

#define M29W128G_BLOCKS			128

/* Tables 36 to 39. */
static const u8 m29w128g_cfi[] = {
	[0x10] = 'Q', 'R', 'Y', 0x02, 0x00, 0x40, 0x00, 0x00, 0x00, 0x00, 0x00,
	[0x1b] = 0x27, 0x36, 0xb5, 0xc5, 0x04, 0x04, 0x09, 0x10, 0x04, 0x02, 0x03, 0x04,
	[0x27] = 0x18, 0x02, 0x00, 0x06, 0x00, 0x01,
	[0x2d] = 0x7f, 0x00, 0x00, 0x02,
	[0x40] = 'P', 'R', 'I', '1', '3', 0x10, 0x02, 0x01, 0x00, 0x08, 0x00, 0x00, 0x02,
	[0x4d] = 0xb5, 0xc5,
	[0x50] = 0x01,
};

/* Tables 6 to 9, which decode A6 and A3 to A0. */
static int m29w128g_auto_select(struct sim_chip *chip, u32 word)
{
	const struct amd_variant *variant = amd_variant(chip);

	switch (word & 0x4f) {
	case 0x00:
		return sim_id(chip, SIM_ID_MANUFACTURER, 0x0020);
	case 0x01:
		return sim_id(chip, SIM_ID_DEVICE, 0x227e);
	case 0x02:
		return sim_amd_shown_locked(chip, sim_amd_block(chip, word << 1));
	case 0x03:
		return sim_amd_indicator(chip);
	case 0x0e:
		return sim_id(chip, SIM_ID_DEVICE2, 0x2221);
	case 0x0f:
		return sim_id(chip, SIM_ID_DEVICE3, variant->device);
	default:
		return -1;
	}
}

/*
 * The times are from Table 17. Where it gives a time only for the whole chip, that is
 * divided by the 262,144 buffers or 32,768 enhanced buffers. The maximum block erase time
 * is from the query table. The maximum erase suspend latency is from Micron's 2018
 * edition of the datasheet, since ST's gives only 35 us.
 */
static const struct amd_family m29w128g_family = {
	.blocks = M29W128G_BLOCKS,
	.command_mask = GENMASK(16, 0),
	.cfi = m29w128g_cfi,
	.cfi_size = sizeof(m29w128g_cfi),
	.auto_select = m29w128g_auto_select,
	.buffer_size = 64,
	.bypass = true,
	.slow_unaligned = true,
	.ff_may_stall = true,
	.software_protection = true,
	.extended_block = true,
	.reset_aborts_timeout = true,
	.ready_on_error = true,
	.word = { { SIM_US(16), SIM_US(200) }, { SIM_US(16), SIM_US(200) } },
	.buffer = { { SIM_US(78), SIM_US(763) }, { SIM_US(51), SIM_US(191) } },
	.enhanced = { { SIM_US(244), SIM_US(1221) }, { SIM_US(153), SIM_US(763) } },
	.block_erase = { SIM_MS(500), SIM_MS(4096) },
	.chip_erase = { SIM_MS(40000), SIM_MS(400000) },
	.erase_suspend = { SIM_US(25), SIM_US(45) },
	.program_suspend = { SIM_US(5), SIM_US(15) },
};

static const struct sim_region m29w128g_regions[] = { { M29W128G_BLOCKS, SZ_128K } };

static const struct amd_variant m29w128gh_variant = {
	.family = &m29w128g_family,
	.regions = m29w128g_regions,
	.wp_block = M29W128G_BLOCKS - 1,
	.device = 0x2201,
	.boot_flag = 0x05,
	.extended_indicator = 0x19,
};

static const struct amd_variant m29w128gl_variant = {
	.family = &m29w128g_family,
	.regions = m29w128g_regions,
	.wp_block = 0,
	.device = 0x2200,
	.boot_flag = 0x04,
	.extended_indicator = 0x09,
};

/* Tables 25, 26, 27 and 29. */
#define M29W128G_PART								\
	AMD_PART_COMMON(M29W128G_BLOCKS),					\
	.size = SZ_16M,								\
	.wires = SIM_WIRE_RESET | SIM_WIRE_WP | SIM_WIRE_VPPH | SIM_WIRE_IRQ,	\
	.supplies[SIM_PIN_VPPH] = { 11400000, 12600000 },			\
	.read_ns = 70,								\
	.write_ns = 70,								\
	.page_ns = 25,								\
	.page_size = 16,							\
	.reset_pulse_ns = 10000,						\
	.reset_recovery_ns = 50,						\
	.reset_busy_ns = 50000,							\
	.nv_size = M29W128G_BLOCKS + sizeof(struct amd_otp),			\
	.manufacture = sim_amd_manufacture

const struct sim_part sim_m29w128gh = {
	M29W128G_PART,
	.name = "m29w128gh",
	.data = &m29w128gh_variant,
};

const struct sim_part sim_m29w128gl = {
	M29W128G_PART,
	.name = "m29w128gl",
	.data = &m29w128gl_variant,
};
