// SPDX-License-Identifier: GPL-2.0
/*
 * ST M30LW128D: two 64 Mbit dies, selected by A23, behind one CFI table.
 *
 * Each die has its own mode, status register and controller, so the core gives
 * each its own arbiter and splits whatever crosses A23.
 */
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/mtd/cfi.h>
#include <linux/sizes.h>

#include "../cmdset/intel.h"

#define M30LW128D_CONFIGURE_STS		0xb8
#define M30LW128D_STS_READY_BUSY	0x00
#define M30LW128D_STS_PULSE		0x03	/* at the end of a program or an erase */

#define M30LW128D_CFI_INTERFACE		0x28

/**
 * struct m30lw128d - what depends on the package
 * @has_sts: the pin and its command, which the x16-only LFBGA88 lacks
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

	stnor_command(nor, addr, M30LW128D_CONFIGURE_STS);
	stnor_command(nor, addr, mode);
	stnor_command(nor, addr, INTEL_READ_ARRAY);
}

/*
 * The dies share the pin, so they have to agree even if nobody listens to it. As
 * Ready/Busy, a busy one would hide the other's end.
 */
static int m30lw128d_configure(struct stnor_claim *claim)
{
	m30lw128d_set_sts(claim, claim->nor->irq ? M30LW128D_STS_PULSE :
						   M30LW128D_STS_READY_BUSY);
	return 0;
}

static void m30lw128d_release(struct stnor_claim *claim)
{
	m30lw128d_set_sts(claim, M30LW128D_STS_READY_BUSY);
}

/*
 * Byte by byte, an x16 chip answers a probe just as an x8 one does, but would then
 * be programmed wrongly. Only an x8 one shows its status at odd addresses too.
 */
static bool m30lw128d_answers_in_x8(struct stnor *nor)
{
	u32 status;

	stnor_command(nor, 0, INTEL_READ_STATUS);
	status = stnor_bus_read(nor, nor->width);
	stnor_command(nor, 0, INTEL_READ_ARRAY);

	return stnor_lanes(nor, status, INTEL_SR_READY) == nor->lanes;
}

static int m30lw128d_init(struct stnor *nor)
{
	struct m30lw128d *m30 = nor->priv;
	u32 interface;

	if (stnor_is_x8(nor) && !m30lw128d_answers_in_x8(nor))
		return dev_err_probe(nor->dev, -ENODEV,
				     "expected %s in x8 mode, found x16: check bank-width\n",
				     nor->part->name);

	stnor_command(nor, 0, INTEL_READ_QUERY);
	interface = stnor_bus_read(nor, M30LW128D_CFI_INTERFACE * nor->stride);
	stnor_command(nor, 0, INTEL_READ_ARRAY);
	m30->has_sts = stnor_from_bus(nor, interface, 0) != CFI_INTERFACE_X16_ASYNC;

	return 0;
}

static int m30lw128d_unprotect_die(struct stnor_claim *claim)
{
	return stnor_intel_run(claim, STNOR_STEP_UNLOCK, claim->die->start, INTEL_LOCK_SETUP,
			       INTEL_CONFIRM * claim->nor->lanes);
}

static const struct stnor_lock_ops m30lw128d_locks = {
	.kinds = STNOR_LOCK_NONVOLATILE,
	.is_locked = stnor_intel_is_locked,
	.get = stnor_intel_get_locks,
	.set = stnor_intel_set_lock,
	.clear_nonvolatile = m30lw128d_unprotect_die,
};

/* The upper die's protection register is reserved. */
static const struct stnor_otp_area m30lw128d_user_otp[] = {
	STNOR_INTEL_FIRST_USER_OTP,
	{ }
};

static const struct stnor_family m30lw128d_family = {
	.cmdset = &stnor_intel_cmdset,
	.flags = STNOR_HAS_X8 | STNOR_HAS_X16 | STNOR_HAS_VPP | STNOR_PROGRAM_SUSPEND,
	.size = SZ_16M,
	.dies = 2,
	.buffer_size = 32,
	.read_size = SZ_8K,
	.ids = 1,
	.cfi_extended = 0x31,
	.cfi_end = 0x46,
	.times = {	/* Table 10 */
		[STNOR_STEP_WORD] = { 16, 48 },
		[STNOR_STEP_BUFFER] = { 192, 576 },
		[STNOR_STEP_ERASE] = { 1200000, 4800000 },
		[STNOR_STEP_SUSPEND] = { 1, 25 },
		[STNOR_STEP_LOCK] = { 18, 30 },
		[STNOR_STEP_UNLOCK] = { 750000, 1200000 },
	},
	.vpp_uv = { 2700000, 3600000 },	/* Table 15 */
	.locks = &m30lw128d_locks,
	.factory_otp = stnor_intel_factory_otp,
	.user_otp = m30lw128d_user_otp,
	.priv_size = sizeof(struct m30lw128d),
	.init = m30lw128d_init,
	.configure = m30lw128d_configure,
	.release = m30lw128d_release,
};

static const struct stnor_cfi_byte m30lw128d_cfi[] = {
	{ 0x35, '1' },	/* minor version: from 1.3 on, a list of banks would follow */
	{ 0x3f, 1 },	/* protection register fields */
	{ }
};

static const struct stnor_part m30lw128d = {
	.name = "M30LW128D",
	.family = &m30lw128d_family,
	.id = { 0x8817 },
	.regions = { { 128, SZ_128K } },
	.cfi = m30lw128d_cfi,
};

static const struct of_device_id m30lw128d_of_match[] = {
	{ .compatible = "st,m30lw128d", .data = &m30lw128d },
	{ }
};
MODULE_DEVICE_TABLE(of, m30lw128d_of_match);

static const struct platform_device_id m30lw128d_ids[] = {
	{ "m30lw128d", (kernel_ulong_t)&m30lw128d },
	{ }
};
MODULE_DEVICE_TABLE(platform, m30lw128d_ids);

static struct platform_driver m30lw128d_driver = {
	.driver = {
		.name = "m30lw128d",
		.of_match_table = m30lw128d_of_match,
		.dev_groups = stnor_groups,
	},
	.id_table = m30lw128d_ids,
	.probe = stnor_probe,
	.remove = stnor_remove,
	.shutdown = stnor_shutdown,
};
module_platform_driver(m30lw128d_driver);

MODULE_SOFTDEP("pre: cfi_probe cfi_cmdset_0001");
MODULE_DESCRIPTION("ST M30LW128D NOR flash driver");
MODULE_LICENSE("GPL");
