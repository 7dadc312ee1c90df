// SPDX-License-Identifier: GPL-2.0
/*
 * ST M29W128GH and M29W128GL: uniform blocks, and Enhanced Buffered Program.
 *
 * Table, figure and section numbers in this driver refer to ST's datasheet "M29W128GH
 * M29W128GL: 128 Mbit (16 Mb x 8 or 8 Mb x 16, page, uniform block) 3 V supply Flash
 * memory", revision 3, 28 January 2008.
 */
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/mtd/cfi.h>
#include <linux/property.h>
#include <linux/sizes.h>

#include "m29w128g.h"

#define M29W128G_ENHANCED_PROGRAM	0x33
#define M29W128G_ENHANCED_SIZE		512

/* The 256 words of the enhanced buffer, the confirm cycle, and a few spare cycles. */
#define M29W128G_TRIAL_CYCLES		260

/* This part accepts the command anywhere in the block, but related chips need offset 555h. */
static void m29w128g_enhanced_command(struct stnor *nor, u32 addr)
{
	stnor_command(nor, round_down(addr, nor->mtd.erasesize) + AMD_COMMAND_WORD * nor->stride,
		      M29W128G_ENHANCED_PROGRAM);
}

/* The enhanced buffer must be loaded completely, in address order (section 6.2.2). */
static int m29w128g_start_enhanced(struct stnor_op *op, const u8 *data, u32 len)
{
	struct stnor *nor = op->claim->nor;

	if (!stnor_amd_in_bypass(op->claim))
		stnor_amd_unlock_at(nor, op->addr);
	m29w128g_enhanced_command(nor, op->addr);
	stnor_amd_load(op, data, len, op->addr);

	return 0;
}

/*
 * Test for Enhanced Buffered Program without programming anything. Chips made before week
 * 8 of 2008 lack the command, but have the same IDs.
 *
 * The test loads the buffer out of order, with F0h as the data. A chip that has the
 * command aborts, at the latest when it expects the confirm cycle. A chip that lacks it
 * takes each cycle for Read/Reset.
 */
static bool m29w128g_aborts_enhanced(struct stnor *nor, u32 addr)
{
	unsigned int cycle;
	u32 lanes;

	stnor_amd_unlock_at(nor, addr);
	m29w128g_enhanced_command(nor, addr);
	for (cycle = 0; cycle < M29W128G_TRIAL_CYCLES; cycle++)
		stnor_command(nor, addr + (2 - cycle % 2) * nor->stride, AMD_RESET);

	lanes = stnor_amd_toggling(nor, addr, AMD_DQ_TOGGLE) &
		stnor_lanes(nor, stnor_bus_read(nor, addr), AMD_DQ_ABORTED);
	stnor_amd_command_at(nor, addr, AMD_RESET);

	return lanes == nor->lanes;
}

/*
 * Choose a block for the test. A protected block might ignore the command, so avoid
 * locked blocks, and the first and last blocks, one of which WP protects.
 */
static u32 m29w128g_trial_block(struct stnor *nor, const struct stnor_die *die)
{
	u32 size = nor->mtd.erasesize;
	struct stnor_block block;

	stnor_for_each_block(nor, block, die->start + size, die->end - size)
		if (!stnor_amd_is_locked(nor, &block))
			return block.start;

	return die->start + size;
}

/*
 * After a power cut, UBIFS under the stock driver or a boot loader allows for one torn buffer of
 * 64 bytes, and takes more for corruption. Every block that UBI uses starts with its magic.
 */
static bool m29w128g_is_outside_ubi(struct stnor_claim *claim, const struct stnor_block *block)
{
	static const u8 magic[] = { 'U', 'B', 'I', '#' };

	return stnor_compare(claim, block->start, magic, sizeof(magic)) < sizeof(magic);
}

static int m29w128g_fixup_enhanced_buffered_program(struct stnor *nor)
{
	if (stnor_is_x8(nor))
		return 0;

	nor->params.multiword_size = M29W128G_ENHANCED_SIZE;
	nor->params.writebuf_size = M29W128G_ENHANCED_SIZE;
	if (!device_property_read_bool(nor->dev, "st,enhanced-program-in-ubi"))
		nor->params.may_use_multiword = m29w128g_is_outside_ubi;

	return 0;
}

static int m29w128g_fixup_enhanced_trial(struct stnor *nor)
{
	struct stnor_die *die;

	if (!nor->params.multiword_size)
		return 0;

	stnor_for_each_die(nor, die) {
		u32 addr = m29w128g_trial_block(nor, die);

		/* One wrong read would hide the abort. */
		if (!m29w128g_aborts_enhanced(nor, addr) && !m29w128g_aborts_enhanced(nor, addr)) {
			dev_info(nor->dev, "this chip has no Enhanced Buffered Program\n");
			return 0;
		}
	}
	nor->params.start_multiword = m29w128g_start_enhanced;

	return 0;
}

#define M29W128G_EXTENDED_BLOCK { &m29w128g_extended_ops, .words = 128, .regions = 1 }

static const struct stnor_otp_area m29w128g_factory_otp[] = {
	STNOR_AMD_UNIQUE_NUMBER,
	{ }
};

static const struct stnor_otp_area m29w128g_user_otp[] = {
	M29W128G_EXTENDED_BLOCK,
	{ }
};

static const struct stnor_otp_area m29w128g_factory_locked_otp[] = {
	STNOR_AMD_UNIQUE_NUMBER,
	M29W128G_EXTENDED_BLOCK,
	{ }
};

static int m29w128g_fixup_otp(struct stnor *nor)
{
	bool locked = stnor_amd_factory_locked(nor, 0);

	nor->params.factory_otp = locked ? m29w128g_factory_locked_otp : m29w128g_factory_otp;
	nor->params.user_otp = locked ? NULL : m29w128g_user_otp;

	return 0;
}

static const struct stnor_fixup m29w128g_fixups[] = {
	{ "enhanced-buffered-program", STNOR_AFTER_CFI, m29w128g_fixup_enhanced_buffered_program },
	{ "chip-erase", STNOR_AFTER_CFI, stnor_amd_fixup_chip_erase },
	{ "otp", STNOR_AFTER_RECOVERY, m29w128g_fixup_otp },
	{ "password", STNOR_AFTER_RECOVERY, m29w128g_fixup_password },
	{ "enhanced-program-trial", STNOR_AFTER_UNLOCK, m29w128g_fixup_enhanced_trial },
	{ }
};

/* Require a 64-byte write buffer, because existing UBIFS images depend on its size. */
static const struct stnor_cfi_byte m29w128g_cfi[] = {
	{ STNOR_CFI_EXTENDED, 0x40 }, { STNOR_CFI_EXTENDED + 1, 0 },
	{ STNOR_CFI_BUFFER_SIZE, 6 }, { }
};

static const struct stnor_family m29w128g_family = {
	.cmdset = &stnor_amd_cmdset,
	.manufacturer = CFI_MFR_ST,
	.flags = STNOR_HAS_X8 | STNOR_HAS_X16 | STNOR_HAS_WP | STNOR_VPPH_PROGRAM |
		 STNOR_VPPH_ON_WP | STNOR_READY_IRQ | STNOR_ID_IN_SUSPEND | STNOR_PAD_BUFFER |
		 STNOR_SELECTIVE_UNLOCK | STNOR_NAMED_MEMLOCK | STNOR_UNLOCK_BYPASS |
		 STNOR_SINGLE_BANK,
	.fixups = m29w128g_fixups,
	.cfi = m29w128g_cfi,
	/*
	 * From Table 17. The buffer maxima are derived from its times for programming
	 * the whole chip, because the maximum in CFI is below the typical time. The
	 * suspend maximum is from Micron's 2018 edition: Table 17 gives 35 us.
	 */
	.times = {
		[STNOR_OP_BUFFER] = { 78, 763 },
		[STNOR_OP_MULTIWORD] = { 244, 1221 },
		[STNOR_OP_CHIP_ERASE] = { 40000000, 400000000 },
		[STNOR_OP_SUSPEND] = { 25, 45 },
	},
	.vpph_uv = { 11400000, 12600000 },	/* Table 25 */
};

static const struct stnor_cfi_byte m29w128g_size[] = { { STNOR_CFI_CHIP_SIZE, 24 }, { } };

/* The CFI table in the datasheet does not tell which block WP protects, so the rows do. */
static const struct stnor_part m29w128g_parts[] = {
	{
		.name = "M29W128GH",
		.family = &m29w128g_family,
		.id = { 0x227e, 0x2221, 0x2201 },
		.wp = { SZ_16M - SZ_128K, SZ_128K },
		.cfi = m29w128g_size,
	}, {
		.name = "M29W128GL",
		.family = &m29w128g_family,
		.id = { 0x227e, 0x2221, 0x2200 },
		.wp = { 0, SZ_128K },
		.cfi = m29w128g_size,
	},
	{ }
};

static const struct of_device_id m29w128g_of_match[] = {
	{ .compatible = "st,m29w128gh", .data = &m29w128g_parts[0] },
	{ .compatible = "st,m29w128gl", .data = &m29w128g_parts[1] },
	{ }
};
MODULE_DEVICE_TABLE(of, m29w128g_of_match);

static const struct platform_device_id m29w128g_ids[] = {
	{ "m29w128g" },
	{ "m29w128gh", (kernel_ulong_t)&m29w128g_parts[0] },
	{ "m29w128gl", (kernel_ulong_t)&m29w128g_parts[1] },
	{ }
};
MODULE_DEVICE_TABLE(platform, m29w128g_ids);

static struct platform_driver m29w128g_driver = {
	.driver = {
		.name = "m29w128g",
		.of_match_table = m29w128g_of_match,
	},
	.id_table = m29w128g_ids,
	.probe = stnor_probe,
	.remove = stnor_remove,
	.shutdown = stnor_shutdown,
};
module_stnor_driver(m29w128g_driver, m29w128g_parts);

STNOR_ALIAS(0002, 0020, 7e);
MODULE_SOFTDEP("pre: cfi_probe cfi_cmdset_0002");
MODULE_DESCRIPTION("ST M29W128G NOR flash driver");
MODULE_LICENSE("GPL");
MODULE_VERSION(STNOR_VERSION);
