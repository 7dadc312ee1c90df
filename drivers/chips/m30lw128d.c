// SPDX-License-Identifier: GPL-2.0
/*
 * ST M30LW128D: two 64 Mbit dies, selected by A23, which CFI describes as one chip.
 *
 * Each die has its own mode, status register and program/erase controller, so the core
 * gives each its own arbiter and splits requests that cross from one to the other.
 *
 * Table numbers refer to ST's datasheet "M30LW128D: 128 Mbit (two 64Mbit, x8/x16, Uniform
 * Block, Flash Memories) 3V Supply, Multiple Memory Product", revision 2.0, 11 February
 * 2003.
 */
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/mtd/cfi.h>

#include "../cmdset/intel.h"

#define M30LW128D_STS_READY_BUSY	0x00
#define M30LW128D_STS_PULSE		0x03	/* at the end of a program or an erase */

/**
 * struct m30lw128d - features that depend on the package
 * @has_sts: the STS pin and Configure STS exist. The x16-only LFBGA88 lacks them.
 */
struct m30lw128d {
	bool has_sts;
};

static void m30lw128d_set_sts(struct stnor_claim *claim, u8 mode)
{
	struct stnor *nor = claim->nor;
	struct m30lw128d *m30 = nor->priv;
	u32 addr = claim->die->start;

	if (!m30->has_sts)
		return;

	stnor_command(nor, addr, INTEL_CONFIGURE_STS);
	stnor_command(nor, addr, mode);
	stnor_command(nor, addr, INTEL_READ_ARRAY);
}

/*
 * The dies share the STS pin, so both must have the same mode even if no interrupt is
 * wired. An interrupt needs pulse mode: in Ready/Busy mode, a busy die would hold the pin
 * low and hide that the other die has finished.
 */
static int m30lw128d_configure(struct stnor_claim *claim)
{
	m30lw128d_set_sts(claim, claim->nor->irq ? M30LW128D_STS_PULSE :
						   M30LW128D_STS_READY_BUSY);
	return 0;
}

static void m30lw128d_release(struct stnor_claim *claim, bool bound)
{
	m30lw128d_set_sts(claim, M30LW128D_STS_READY_BUSY);
}

/*
 * When accessed by bytes, a chip in x16 mode answers the probe just as one in x8 mode
 * does, but would then be programmed wrongly. Only in x8 mode does the status also appear
 * at odd addresses.
 */
static bool m30lw128d_answers_in_x8(struct stnor *nor)
{
	u32 status;

	stnor_command(nor, 0, INTEL_READ_STATUS);
	status = stnor_read_stable(nor, nor->width, BIT(INTEL_SR_READY) * nor->lanes);
	stnor_command(nor, 0, INTEL_READ_ARRAY);

	return stnor_lanes(nor, status, INTEL_SR_READY) == nor->lanes;
}

/*
 * CFI describes a single 16 MiB chip. The upper die has no IDs and no reliable CFI
 * table, so its presence is checked through its status register.
 */
static int m30lw128d_fixup_dual_die_a23(struct stnor *nor)
{
	nor->params.dies = 2;
	nor->params.answers = stnor_intel_answers;

	return 0;
}

static int m30lw128d_fixup_package(struct stnor *nor)
{
	struct m30lw128d *m30 = nor->priv;
	u32 interface;

	if (stnor_is_x8(nor) && !m30lw128d_answers_in_x8(nor))
		return stnor_refuse(nor, -ENODEV, "bank-width", "expected %s in x8 mode, found x16",
				    nor->part->name);

	stnor_command(nor, 0, INTEL_READ_QUERY);
	interface = stnor_read_stable(nor, STNOR_CFI_INTERFACE * nor->stride, nor->ones);
	stnor_command(nor, 0, INTEL_READ_ARRAY);
	m30->has_sts = stnor_from_bus(nor, interface, 0) != CFI_INTERFACE_X16_ASYNC;

	return 0;
}

static const struct stnor_fixup m30lw128d_fixups[] = {
	{ "dual-die-a23", STNOR_AFTER_CFI, m30lw128d_fixup_dual_die_a23 },
	{ "package", STNOR_AFTER_RECOVERY, m30lw128d_fixup_package },
	{ }
};

static const struct stnor_cfi_byte m30lw128d_cfi[] = {
	/* In x8 mode, only the size distinguishes this part from a single die of its kind. */
	{ STNOR_CFI_CHIP_SIZE, 24 },
	/* Existing data depends on the buffer size, features and protection register layout. */
	{ STNOR_CFI_EXTENDED, 0x31 }, { STNOR_CFI_EXTENDED + 1, 0 },
	{ STNOR_CFI_BUFFER_SIZE, 5 }, { 0x35, '1' }, { 0x36, 0xce },
	{ 0x3f, 1 }, { 0x40, 0x80 }, { 0x41, 0 }, { 0x42, 3 }, { 0x43, 3 },
	{ }
};

static const struct stnor_family m30lw128d_family = {
	.cmdset = &stnor_intel_cmdset,
	.manufacturer = CFI_MFR_ST,
	.flags = STNOR_HAS_X8 | STNOR_HAS_X16 | STNOR_HAS_VPP | STNOR_READY_IRQ |
		 STNOR_ID_IN_SUSPEND | STNOR_PAD_BUFFER | STNOR_STEADY_READY | STNOR_NO_FULL_ERASE,
	.fixups = m30lw128d_fixups,
	.cfi = m30lw128d_cfi,
	.times = {	/* Table 10. CFI rounds them, or leaves them out. */
		[STNOR_OP_WORD] = { 16, 48 },
		[STNOR_OP_BUFFER] = { 192, 576 },
		[STNOR_OP_ERASE] = { 1200000, 4800000 },
		[STNOR_OP_SUSPEND] = { 1, 25 },
		[STNOR_OP_LOCK] = { 18, 30 },
		[STNOR_OP_UNLOCK] = { 750000, 1200000 },
	},
	.vpp_uv = { 2700000, 3600000 },	/* Table 15 */
	.priv_size = sizeof(struct m30lw128d),
	.configure = m30lw128d_configure,
	.release = m30lw128d_release,
};

static const struct stnor_part m30lw128d_parts[] = {
	{ .name = "M30LW128D", .family = &m30lw128d_family, .id = { 0x8817 } },
	{ }
};

static const struct of_device_id m30lw128d_of_match[] = {
	{ .compatible = "st,m30lw128d", .data = &m30lw128d_parts[0] },
	{ }
};
MODULE_DEVICE_TABLE(of, m30lw128d_of_match);

static const struct platform_device_id m30lw128d_ids[] = {
	{ "m30lw128d", (kernel_ulong_t)&m30lw128d_parts[0] },
	{ }
};
MODULE_DEVICE_TABLE(platform, m30lw128d_ids);

static struct platform_driver m30lw128d_driver = {
	.driver = {
		.name = "m30lw128d",
		.of_match_table = m30lw128d_of_match,
	},
	.id_table = m30lw128d_ids,
	.probe = stnor_probe,
	.remove = stnor_remove,
	.shutdown = stnor_shutdown,
};
module_stnor_driver(m30lw128d_driver, m30lw128d_parts);

STNOR_ALIAS(0001, 0020, 17);
MODULE_SOFTDEP("pre: cfi_probe cfi_cmdset_0001");
MODULE_DESCRIPTION("ST M30LW128D NOR flash driver");
MODULE_LICENSE("GPL");
MODULE_VERSION(STNOR_VERSION);
