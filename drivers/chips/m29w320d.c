// SPDX-License-Identifier: GPL-2.0
/*
 * ST M29W320DT and M29W320DB: boot blocks, and protection by pulses at VID.
 *
 * With no write buffer, the command set programs them in unlock bypass.
 */
#include <linux/delay.h>
#include <linux/irqflags.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/preempt.h>
#include <linux/sizes.h>

#include "../cmdset/amd.h"

/* The in-system technique of Appendix C. Addresses are in words, from a block's start. */
#define M29W320D_PULSE			0x60
#define M29W320D_VERIFY			0x40
#define M29W320D_PROTECT_WORD		0x02
#define M29W320D_UNPROTECT_WORD		0x42
#define M29W320D_PROTECT_TRIES		25
#define M29W320D_UNPROTECT_TRIES	1000

/* 100 us, 10 ms and 4 us, with room for a delay loop that runs a little fast */
#define M29W320D_PROTECT_US		102
#define M29W320D_UNPROTECT_US		10100
#define M29W320D_VERIFY_US		5

/* The pulse lasts until the verify command, so nothing may come between them for long. */
static void m29w320d_pulse(struct stnor *nor, u32 addr, u32 verify_addr, unsigned int us)
{
	bool pin = stnor_bus_is_atomic(nor);
	bool mask = pin && us < USEC_PER_MSEC;
	unsigned long flags = 0;

	if (pin)
		preempt_disable();
	if (mask)
		local_irq_save(flags);

	stnor_command(nor, addr, M29W320D_PULSE);
	stnor_command(nor, addr, M29W320D_PULSE);
	mdelay(us / USEC_PER_MSEC);
	udelay(us % USEC_PER_MSEC);
	stnor_command(nor, verify_addr, M29W320D_VERIFY);

	if (mask)
		local_irq_restore(flags);
	if (pin)
		preempt_enable();
}

/* After the verify command: the chips in which the block is protected. */
static u32 m29w320d_verified(struct stnor *nor, u32 addr)
{
	udelay(M29W320D_VERIFY_US);

	return stnor_lanes(nor, stnor_bus_read(nor, addr), 0);
}

static int m29w320d_protect(struct stnor_claim *claim, const struct stnor_block *block)
{
	struct stnor *nor = claim->nor;
	u32 addr = block->start + M29W320D_PROTECT_WORD * nor->stride;
	unsigned int tries;

	for (tries = 0; tries < M29W320D_PROTECT_TRIES; tries++) {
		m29w320d_pulse(nor, addr, addr, M29W320D_PROTECT_US);
		if (m29w320d_verified(nor, addr) == nor->lanes)
			return 0;
		cond_resched();
	}

	return stnor_fail(claim, -EIO, "the block does not take protection");
}

static int m29w320d_unprotect(struct stnor_claim *claim)
{
	struct stnor *nor = claim->nor;
	u32 offset = M29W320D_UNPROTECT_WORD * nor->stride;
	struct stnor_block block;
	unsigned int tries = 1;
	int err;

	/* All cells are erased together, and would be over-erased if they did not start alike. */
	stnor_for_each_block(nor, block, 0, nor->mtd.size) {
		err = m29w320d_protect(claim, &block);
		if (err)
			return err;
	}

	m29w320d_pulse(nor, offset, offset, M29W320D_UNPROTECT_US);
	stnor_for_each_block(nor, block, 0, nor->mtd.size) {
		u32 addr = block.start + offset;

		if (block.index)
			stnor_command(nor, addr, M29W320D_VERIFY);
		while (m29w320d_verified(nor, addr)) {
			if (tries++ == M29W320D_UNPROTECT_TRIES)
				return stnor_fail(claim, -EIO, "the chip stays protected");
			cond_resched();
			m29w320d_pulse(nor, offset, addr, M29W320D_UNPROTECT_US);
		}
	}

	return 0;
}

static int m29w320d_leave_vid(struct stnor_claim *claim, int err)
{
	stnor_vid_off(claim);
	stnor_command(claim->nor, 0, AMD_RESET);

	return err;
}

static int m29w320d_set_lock(struct stnor_claim *claim, const struct stnor_block *block, u8 kind,
			     bool on)
{
	return stnor_vid_on(claim) ?: m29w320d_leave_vid(claim, m29w320d_protect(claim, block));
}

static int m29w320d_clear_locks(struct stnor_claim *claim)
{
	return stnor_vid_on(claim) ?: m29w320d_leave_vid(claim, m29w320d_unprotect(claim));
}

static struct stnor_lock_state m29w320d_get_locks(struct stnor *nor,
						  const struct stnor_block *block)
{
	struct stnor_lock_state state = { };

	stnor_note_lock(nor, &state, STNOR_LOCK_NONVOLATILE, stnor_amd_locked_lanes(nor, block));

	return state;
}

static const struct stnor_lock_ops m29w320d_locks = {
	.kinds = STNOR_LOCK_NONVOLATILE,
	.is_locked = stnor_amd_is_locked,
	.get = m29w320d_get_locks,
	.set = m29w320d_set_lock,
	.clear_nonvolatile = m29w320d_clear_locks,
};

static int m29w320d_init(struct stnor *nor)
{
	if (!nor->vid)
		nor->lock_kind = 0;

	return 0;
}

static const struct stnor_otp_area m29w320d_factory_otp[] = {
	STNOR_AMD_UNIQUE_NUMBER,
	{ }
};

static const struct stnor_family m29w320d_family = {
	.cmdset = &stnor_amd_cmdset,
	.flags = STNOR_HAS_X8 | STNOR_HAS_X16 | STNOR_HAS_WP | STNOR_HAS_VID | STNOR_VPPH_PROGRAM |
		 STNOR_VPPH_ON_WP | STNOR_CHIP_ERASE,
	.size = SZ_4M,
	.dies = 1,
	.read_size = SZ_8K,
	.ids = 1,
	.cfi_extended = 0x40,
	.cfi_end = 0x50,
	.times = {	/* Table 6 */
		[STNOR_STEP_WORD] = { 10, 200 },
		[STNOR_STEP_ERASE] = { 800000, 6000000 },
		[STNOR_STEP_CHIP_ERASE] = { 40000000, 200000000 },
		[STNOR_STEP_SUSPEND] = { 15, 25 },
	},
	.locks = &m29w320d_locks,
	.factory_otp = m29w320d_factory_otp,
	.init = m29w320d_init,
	.start_chip_erase = stnor_amd_start_chip_erase,
};

static const struct stnor_part m29w320dt = {
	.name = "M29W320DT",
	.family = &m29w320d_family,
	.id = { 0x22ca },
	.regions = { { 63, SZ_64K }, { 1, SZ_32K }, { 2, SZ_8K }, { 1, SZ_16K } },
	.wp = { SZ_4M - SZ_16K, SZ_16K },
};

static const struct stnor_part m29w320db = {
	.name = "M29W320DB",
	.family = &m29w320d_family,
	.id = { 0x22cb },
	.regions = { { 1, SZ_16K }, { 2, SZ_8K }, { 1, SZ_32K }, { 63, SZ_64K } },
	.wp = { 0, SZ_16K },
};

static const struct of_device_id m29w320d_of_match[] = {
	{ .compatible = "st,m29w320dt", .data = &m29w320dt },
	{ .compatible = "st,m29w320db", .data = &m29w320db },
	{ }
};
MODULE_DEVICE_TABLE(of, m29w320d_of_match);

static const struct platform_device_id m29w320d_ids[] = {
	{ "m29w320d" },
	{ "m29w320dt", (kernel_ulong_t)&m29w320dt },
	{ "m29w320db", (kernel_ulong_t)&m29w320db },
	{ }
};
MODULE_DEVICE_TABLE(platform, m29w320d_ids);

static struct platform_driver m29w320d_driver = {
	.driver = {
		.name = "m29w320d",
		.of_match_table = m29w320d_of_match,
		.dev_groups = stnor_groups,
	},
	.id_table = m29w320d_ids,
	.probe = stnor_probe,
	.shutdown = stnor_shutdown,
};
module_platform_driver(m29w320d_driver);

MODULE_SOFTDEP("pre: cfi_probe cfi_cmdset_0002");
MODULE_DESCRIPTION("ST M29W320D NOR flash driver");
MODULE_LICENSE("GPL");
