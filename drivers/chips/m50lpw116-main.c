// SPDX-License-Identifier: GPL-2.0
/*
 * ST M50LPW116: a BIOS flash on the Low Pin Count (LPC) bus, or on its Address/Address
 * Multiplexed (A/A Mux) programming interface.
 *
 * The part has no CFI table: Read Query (98h) returns the signature instead.
 * Commands 00h, 01h, 2Fh, 60h and C0h are reserved, so the Intel-style lock and
 * protection register commands must never be sent.
 *
 * Table numbers in this driver refer to ST's datasheet "M50LPW116: 16 Mbit (2M x8, Boot
 * Block) 3V Supply Low Pin Count Flash Memory", revision 6.0, 14 April 2005.
 */
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/mtd/cfi.h>
#include <linux/property.h>

#include "../bus/aamux.h"
#include "m50lpw116.h"

#define M50LPW116_QUAD_PROGRAM		0x30

#define M50LPW116_QUAD_SIZE		4

#define M50LPW116_SR_RESERVED		BIT(0)

/* If the window turns out to be RAM, commands written here do not alter bytes 0 and 1. */
#define M50LPW116_COMMAND_ADDR		2

static bool read_only;
module_param(read_only, bool, 0644);
MODULE_PARM_DESC(read_only, "Make no write cycle at all, as for a BIOS backup (read at probe)");

/*
 * Check that a flash chip is answering, since a ROM, a RAM or array data could start with
 * the same bytes as the IDs. Only a flash returns the same status at addresses 0 and 1,
 * and then two different ID codes.
 */
static bool m50lpw116_identify(struct stnor *nor)
{
	bool status, signature;

	stnor_command(nor, M50LPW116_COMMAND_ADDR, INTEL_READ_STATUS);
	status = stnor_read_stable(nor, 0, ~M50LPW116_SR_RESERVED & U8_MAX) ==
		 stnor_read_stable(nor, 1, ~M50LPW116_SR_RESERVED & U8_MAX);
	stnor_command(nor, M50LPW116_COMMAND_ADDR, INTEL_READ_SIGNATURE);
	signature = stnor_read_stable(nor, 0, U8_MAX) != stnor_read_stable(nor, 1, U8_MAX);
	stnor_command(nor, M50LPW116_COMMAND_ADDR, INTEL_READ_ARRAY);

	return status && signature;
}

static int m50lpw116_start_quad(struct stnor_op *op, const u8 *data, u32 len)
{
	stnor_command(op->claim->nor, op->addr, M50LPW116_QUAD_PROGRAM);
	stnor_bus_load(op->claim->nor, op->addr, data, len);
	op->poll = stnor_intel_poll;

	return 0;
}

static bool m50lpw116_has_vpph(struct stnor_claim *claim, const struct stnor_block *block)
{
	return claim->vpph;
}

/*
 * Without VPPH a chip erase would still start, with an undefined result. Quadruple Byte Program
 * fails with SR3 instead, so use it as the test, with all ones so that no cell changes.
 */
static bool m50lpw116_at_vpph(struct stnor_claim *claim)
{
	static const u8 ones[M50LPW116_QUAD_SIZE] = { 0xff, 0xff, 0xff, 0xff };
	struct stnor_op op = { .claim = claim, .type = STNOR_OP_MULTIWORD };
	int err;

	if (claim->end - claim->start < M50LPW116_SIZE)
		return true;

	err = m50lpw116_start_quad(&op, ones, sizeof(ones)) ?: stnor_wait(&op);
	stnor_intel_cmdset.read_array(claim->nor, op.addr);

	return err != -EROFS;
}

static int m50lpw116_start_chip_erase(struct stnor_op *op)
{
	stnor_vpph_on(op->claim, STNOR_VPPH_ERASE);
	if (!op->claim->vpph)
		return -EAGAIN;

	stnor_command(op->claim->nor, op->addr, INTEL_CHIP_ERASE);
	stnor_command(op->claim->nor, op->addr, INTEL_CHIP_ERASE_CONFIRM);
	op->poll = stnor_intel_poll;

	return 0;
}

/* The A/A Mux interface adds Quadruple Byte Program and Chip Erase. Both need VPPH. */
static int m50lpw116_fixup_aa_mux(struct stnor *nor)
{
	if (!nor->windows[0].bus.aa_mux)
		return 0;

	nor->params.multiword_size = M50LPW116_QUAD_SIZE;
	nor->params.writebuf_size = M50LPW116_QUAD_SIZE;
	if (!(nor->params.flags & STNOR_VPPH_ERASE))
		return 0;

	nor->params.flags |= STNOR_VPPH_PROGRAM;
	nor->params.start_multiword = m50lpw116_start_quad;
	nor->params.may_use_multiword = m50lpw116_has_vpph;
	nor->params.start_chip_erase = m50lpw116_start_chip_erase;
	nor->params.at_vpph = m50lpw116_at_vpph;

	return 0;
}

/* Each byte takes a bus cycle of over 500 ns. */
static int m50lpw116_fixup_slow_reads(struct stnor *nor)
{
	nor->params.read_size = SZ_1K;

	return 0;
}

static const struct stnor_fixup m50lpw116_fixups[] = {
	{ "slow-reads", STNOR_AFTER_CFI, m50lpw116_fixup_slow_reads },
	{ "aa-mux", STNOR_AFTER_RECOVERY, m50lpw116_fixup_aa_mux },
	{ "lpc-window-mapping", STNOR_AFTER_RECOVERY, m50lpw116_fixup_lpc_window_mapping },
	{ "backup-check", STNOR_AFTER_RECOVERY, m50lpw116_fixup_backup_check },
	{ }
};

static const struct stnor_family m50lpw116_family = {
	.cmdset = &stnor_intel_cmdset,
	.manufacturer = CFI_MFR_ST,
	.flags = STNOR_HAS_X8 | STNOR_HAS_WP | STNOR_HAS_VPP | STNOR_VPPH_ERASE |
		 STNOR_READY_IRQ | STNOR_ID_IN_SUSPEND | STNOR_POWERS_UP_LOCKED |
		 STNOR_SELECTIVE_UNLOCK | STNOR_STEADY_READY | STNOR_NO_FULL_ERASE,
	.fixups = m50lpw116_fixups,
	.times = {	/* Table 15. Chip erase has no stated maximum: allow 10 times typical. */
		[STNOR_OP_WORD] = { 10, 200 },
		[STNOR_OP_MULTIWORD] = { 10, 200 },
		[STNOR_OP_ERASE] = { 1000000, 10000000 },
		[STNOR_OP_CHIP_ERASE] = { 18000000, 180000000 },
		[STNOR_OP_SUSPEND] = { 30, 30 },
	},
	.vpp_uv = { 3000000, 3600000 },		/* Table 21 */
	.vpph_uv = { 11400000, 12600000 },
	.absent_hint = "the chipset's write enable (or use read_only=1), then ids or reg",
	.priv_size = sizeof(struct m50lpw116),
	.identify = m50lpw116_identify,
	.release = m50lpw116_release,
};

static const struct stnor_part m50lpw116_parts[] = {
	{
		.name = "M50LPW116",
		.family = &m50lpw116_family,
		.id = { M50LPW116_DEVICE_ID },
		.regions = { { 16, SZ_4K }, { 30, SZ_64K }, { 1, SZ_32K }, { 2, SZ_8K },
			     { 1, SZ_16K } },
		.wp = { 0, M50LPW116_SIZE - SZ_16K },
		.tbl = { M50LPW116_SIZE - SZ_16K, SZ_16K },
	},
	{ }
};

static const struct of_device_id m50lpw116_of_match[] = {
	{ .compatible = "st,m50lpw116", .data = &m50lpw116_parts[0] },
	{ .compatible = "st,m50lpw116-aamux", .data = &m50lpw116_parts[0] },
	{ }
};
MODULE_DEVICE_TABLE(of, m50lpw116_of_match);

static const struct platform_device_id m50lpw116_ids[] = {
	{ "m50lpw116", (kernel_ulong_t)&m50lpw116_parts[0] },
	{ "m50lpw116-aamux", (kernel_ulong_t)&m50lpw116_parts[0] },
	{ }
};
MODULE_DEVICE_TABLE(platform, m50lpw116_ids);

static int m50lpw116_probe(struct platform_device *pdev)
{
	const struct stnor_bus *bus = dev_get_platdata(&pdev->dev);

	if (!strcmp(pdev->name, "m50lpw116-aamux") ||
	    device_property_match_string(&pdev->dev, "compatible", "st,m50lpw116-aamux") >= 0)
		bus = devm_stnor_aamux_get(&pdev->dev);
	if (IS_ERR(bus))
		return PTR_ERR(bus);

	return stnor_probe_as(pdev, bus, read_only ? STNOR_BIND_READ_ONLY : STNOR_BIND_NAMED);
}

static struct platform_driver m50lpw116_driver = {
	.driver = {
		.name = "m50lpw116",
		.of_match_table = m50lpw116_of_match,
	},
	.id_table = m50lpw116_ids,
	.probe = m50lpw116_probe,
	.remove = stnor_remove,
	.shutdown = stnor_shutdown,
};

static struct stnor_catalog m50lpw116_catalog = STNOR_CATALOG(m50lpw116_parts);

static int __init m50lpw116_module_init(void)
{
	int err;

	err = stnor_add_driver(&m50lpw116_driver, &m50lpw116_catalog);
	if (err)
		return err;

	err = m50lpw116_add_named_chips();
	if (err)
		stnor_remove_driver(&m50lpw116_driver, &m50lpw116_catalog);

	return err;
}
module_init(m50lpw116_module_init);

static void __exit m50lpw116_module_exit(void)
{
	m50lpw116_remove_named_chips();
	stnor_remove_driver(&m50lpw116_driver, &m50lpw116_catalog);
}
module_exit(m50lpw116_module_exit);

STNOR_ALIAS(0001, 0020, 30);
MODULE_DESCRIPTION("ST M50LPW116 LPC flash driver");
MODULE_LICENSE("GPL");
MODULE_VERSION(STNOR_VERSION);
