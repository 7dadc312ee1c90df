// SPDX-License-Identifier: GPL-2.0
/*
 * ST M29W320DT and M29W320DB: boot blocks, and block protection that is changed by timed
 * pulses while RP is at VID (12 V).
 *
 * The part has no write buffer, so the command set programs it in unlock bypass.
 *
 * Table and appendix numbers refer to ST's datasheet "M29W320DT M29W320DB: 32 Mbit (4Mb
 * x8 or 2Mb x16, Boot Block) 3V Supply Flash Memory", revision 7.2, 26 May 2003.
 */
#include <linux/delay.h>
#include <linux/irqflags.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/mtd/cfi.h>
#include <linux/preempt.h>
#include <linux/sizes.h>

#include "m29w320d.h"

/*
 * The in-system protection technique of Appendix C. Its flowcharts were not available, so
 * the sequences follow the documents of related chips. Addresses are in words, from the
 * start of a block.
 */
#define M29W320D_PULSE			0x60
#define M29W320D_VERIFY			0x40
#define M29W320D_PROTECT_WORD		0x02
#define M29W320D_UNPROTECT_WORD		0x42
#define M29W320D_PROTECT_TRIES		25
#define M29W320D_UNPROTECT_TRIES	1000

/* A lower pulse limit for the boot block, which may never verify if WP is strapped low. */
#define M29W320D_BOOT_BLOCK_TRIES	10

/* If VID is late, retry after delays that double between these limits: about 200 ms in all. */
#define M29W320D_VID_FIRST_US		100
#define M29W320D_VID_LAST_US		102400

/* Nominally 100 us, 10 ms and 4 us, with a margin for a delay loop that runs fast */
#define M29W320D_PROTECT_US		102
#define M29W320D_UNPROTECT_US		10100
#define M29W320D_VERIFY_US		5

/* A refused program shows its status for about 1 us, and a real one for at least 8 us. */
#define M29W320D_REFUSAL_US		3
#define M29W320D_PROGRAM_US		8
#define M29W320D_WP_TESTS		3

/**
 * struct m29w320d - the driver's private data
 * @boot_lock_seen: the boot block read as unlocked until the driver protected it
 */
struct m29w320d {
	bool boot_lock_seen;
};

static struct stnor_block m29w320d_boot_block(const struct stnor *nor)
{
	return stnor_block_at(nor, nor->params.wp.start * nor->chips);
}

/*
 * Apply one protect or unprotect pulse. The caller has already sent %M29W320D_PULSE once,
 * as the setup cycle.
 *
 * The pulse lasts until the verify command, so disable preemption if the bus allows it.
 * For the short protect pulse, disable interrupts too.
 */
static void m29w320d_pulse(struct stnor *nor, u32 addr, u32 verify_addr, unsigned int us)
{
	bool no_preempt = stnor_bus_is_atomic(nor);
	bool mask = no_preempt && us < USEC_PER_MSEC;
	unsigned long flags = 0;

	if (no_preempt)
		preempt_disable();
	if (mask)
		local_irq_save(flags);

	stnor_command(nor, addr, M29W320D_PULSE);
	stnor_spin_us(us);
	stnor_command(nor, verify_addr, M29W320D_VERIFY);

	if (mask)
		local_irq_restore(flags);
	if (no_preempt)
		preempt_enable();
}

/* Read the result of a verify command: 01h from each chip that protects the block, else 00h. */
static u32 m29w320d_read_verify(struct stnor *nor, u32 addr)
{
	udelay(M29W320D_VERIFY_US);

	return stnor_read_stable(nor, addr, stnor_amd_low_bytes(nor->lanes));
}

/* Whether any chip has the same low byte in both bus words. */
static bool m29w320d_any_chip_matches(struct stnor *nor, u32 first, u32 second)
{
	unsigned int chip;

	for (chip = 0; chip < nor->chips; chip++)
		if (!(u8)stnor_from_bus(nor, first ^ second, chip))
			return true;

	return false;
}

/*
 * Protect one block. Until RP reaches VID the chip ignores these commands, and the verify
 * read returns array data. If the result equals the array data, a success is therefore
 * confirmed with Auto Select, and a failure returns -EAGAIN.
 */
static int m29w320d_try_protect(struct stnor *nor, const struct stnor_block *block)
{
	u32 addr = block->start + M29W320D_PROTECT_WORD * nor->stride;
	u32 array = stnor_read_stable(nor, addr, nor->ones);
	unsigned int tries = M29W320D_PROTECT_TRIES;
	u32 status;

	stnor_command(nor, addr, M29W320D_PULSE);
	do {
		m29w320d_pulse(nor, addr, addr, M29W320D_PROTECT_US);
		status = m29w320d_read_verify(nor, addr);
		cond_resched();
	} while (status != nor->lanes && !(status & ~nor->lanes) && --tries);
	stnor_command(nor, 0, AMD_RESET);

	if (!m29w320d_any_chip_matches(nor, status, array))
		return status == nor->lanes ? 0 : -EIO;

	return status == nor->lanes && stnor_amd_shown_locked(nor, block) == status ? 0 : -EAGAIN;
}

static int m29w320d_protect(struct stnor_claim *claim, const struct stnor_block *block)
{
	struct stnor *nor = claim->nor;
	int err = m29w320d_try_protect(nor, block);
	unsigned int us;

	for (us = M29W320D_VID_FIRST_US; err == -EAGAIN && us <= M29W320D_VID_LAST_US; us *= 2) {
		stnor_delay(nor, us);
		err = m29w320d_try_protect(nor, block);
	}

	claim->final = err == -EAGAIN;

	return err ? stnor_fail(claim, -EIO, "the block does not take protection") : 0;
}

/*
 * Send unprotect pulses until the block verifies as unprotected. @pulses counts them for
 * the whole chip. Returns false if the count reaches @limit first.
 */
static bool m29w320d_unprotect_block(struct stnor *nor, const struct stnor_block *block,
				     unsigned int *pulses, unsigned int limit)
{
	u32 offset = M29W320D_UNPROTECT_WORD * nor->stride;
	u32 status, addr = block->start + offset;

	stnor_command(nor, addr, M29W320D_VERIFY);
	while ((status = m29w320d_read_verify(nor, addr))) {
		/* Any value but 00h or 01h means that the chip was reset or has no power. */
		if (*pulses >= limit || (status & ~nor->lanes))
			return false;
		cond_resched();
		m29w320d_pulse(nor, offset, addr, M29W320D_UNPROTECT_US);
		++*pulses;
	}

	return true;
}

/* The limit on pulses holds for the whole request, which is repeated only if it stopped @early. */
static int m29w320d_stays_protected(struct stnor_claim *claim, bool early)
{
	claim->final = !early;

	return stnor_fail(claim, -EIO, "the chip stays protected");
}

static int m29w320d_clear_locks(struct stnor_claim *claim, const struct stnor_block *locked)
{
	struct stnor *nor = claim->nor;
	struct stnor_block boot = m29w320d_boot_block(nor);
	struct m29w320d *m29 = nor->priv;
	u32 offset = M29W320D_UNPROTECT_WORD * nor->stride;
	unsigned int pulses = 1, limit = M29W320D_UNPROTECT_TRIES;
	struct stnor_block block;
	int err;

	m29->boot_lock_seen = false;

	/*
	 * Protect every block first. An unprotect pulse erases all protection cells
	 * together, and would over-erase any that are already clear.
	 */
	stnor_for_each_block(nor, block, 0, nor->mtd.size) {
		err = m29w320d_protect(claim, &block);
		if (err)
			return err;
	}

	stnor_command(nor, offset, M29W320D_PULSE);
	m29w320d_pulse(nor, offset, offset, M29W320D_UNPROTECT_US);
	stnor_for_each_block(nor, block, 0, nor->mtd.size)
		if (block.index != boot.index &&
		    !m29w320d_unprotect_block(nor, &block, &pulses, limit))
			return m29w320d_stays_protected(claim, pulses < limit);

	if (!nor->wp.gpio)
		limit = min(limit, pulses + M29W320D_BOOT_BLOCK_TRIES - 1);

	/* Without a GPIO, WP may be strapped low and hide that this lock was cleared. */
	if (!m29w320d_unprotect_block(nor, &boot, &pulses, limit) && nor->wp.gpio)
		return m29w320d_stays_protected(claim, pulses < limit);

	stnor_command(nor, 0, AMD_RESET);
	return 0;
}

/* Raise WP along with VID: while WP is low, the boot block may always verify as protected. */
static int m29w320d_enter_vid(struct stnor_claim *claim)
{
	int err;

	if (stnor_device_is_atomic(claim->nor))
		return stnor_fail(claim, -EBUSY, "a supply does not come on");

	err = stnor_vid_on(claim);
	if (!err)
		stnor_amd_lift_wp(claim->nor, true);

	return err;
}

static void m29w320d_leave_vid(struct stnor_claim *claim)
{
	stnor_amd_lift_wp(claim->nor, false);
	stnor_vid_off(claim);
	stnor_command(claim->nor, 0, AMD_RESET);
}

static int m29w320d_set_lock(struct stnor_claim *claim, const struct stnor_block *block, u8 kind,
			     bool on)
{
	struct stnor *nor = claim->nor;
	struct m29w320d *m29 = nor->priv;

	if (!nor->wp.gpio && block->index == m29w320d_boot_block(nor).index)
		m29->boot_lock_seen |= !stnor_amd_shown_locked(nor, block);

	return m29w320d_protect(claim, block);
}

/*
 * Whether the chip is seen to take a program of all ones, which changes no cell. It then shows
 * its status for longer than a refusal does, and over a 0 until Read/Reset. The data is sent
 * twice, so that a chip that misses it programs nothing else.
 */
static bool m29w320d_takes_program(struct stnor *nor, u32 addr)
{
	u32 array = stnor_read_stable(nor, addr, nor->ones);
	unsigned int us, seen = 0;

	stnor_amd_command_at(nor, addr, AMD_PROGRAM);
	stnor_bus_write(nor, addr, nor->ones);
	stnor_bus_write(nor, addr, nor->ones);
	udelay(M29W320D_REFUSAL_US);
	for (us = M29W320D_REFUSAL_US; us < M29W320D_PROGRAM_US; us++) {
		seen += stnor_bus_read(nor, addr) != array;
		udelay(1);
	}
	stnor_delay(nor, 2 * nor->params.times[STNOR_OP_WORD].max_us);
	stnor_command(nor, addr, AMD_RESET);

	/* A refusal's last status and a misread could make two. */
	return seen > 2;
}

/*
 * Some chips report the boot block as protected whenever WP is low, so that its lock cannot be
 * verified. At VID only WP refuses a program, so try one, over data if the block has any.
 */
static int m29w320d_check_pin(struct stnor_claim *claim, u32 start, u32 end)
{
	struct stnor *nor = claim->nor;
	struct stnor_block boot = m29w320d_boot_block(nor);
	struct m29w320d *m29 = nor->priv;
	unsigned int tests = M29W320D_WP_TESTS;
	u32 addr = boot.start;
	int err;

	if (nor->wp.gpio || m29->boot_lock_seen || boot.start < start || boot.start >= end ||
	    !(stnor_shown_locks(nor, &boot).any & STNOR_LOCK_NONVOLATILE))
		return 0;

	while (addr + nor->width < boot.start + boot.size && stnor_bus_read(nor, addr) == nor->ones)
		addr += nor->width;

	err = m29w320d_enter_vid(claim);
	if (err)
		return err;

	/* This also waits for VID to arrive. */
	err = m29w320d_protect(claim, &boot);
	while (!err && !m29w320d_takes_program(nor, addr))
		if (!--tests)
			err = stnor_fail(claim, -EROFS, "WP hides the boot block's lock");
	m29w320d_leave_vid(claim);

	return err;
}

static const struct stnor_lock_ops m29w320d_locks = {
	.kinds = STNOR_LOCK_NONVOLATILE,
	.is_locked = stnor_amd_is_locked,
	.get = stnor_amd_get_shown_locks,
	.set = m29w320d_set_lock,
	.clear_nonvolatile = m29w320d_clear_locks,
	.begin = m29w320d_enter_vid,
	.end = m29w320d_leave_vid,
	.check_pin = m29w320d_check_pin,
};

/*
 * Without VID the locks can only be read. The core provides &stnor.vid only if the device
 * is one whole chip, or one set of chips side by side.
 */
static int m29w320d_fixup_locks_at_vid(struct stnor *nor)
{
	if (nor->vid) {
		nor->params.locks = &m29w320d_locks;
		nor->params.lock_kind = STNOR_LOCK_NONVOLATILE;
		nor->params.files = &m29w320d_files;
	}

	return 0;
}

static int m29w320d_fixup_unique_number(struct stnor *nor)
{
	static const struct stnor_otp_area areas[] = { STNOR_AMD_UNIQUE_NUMBER, { } };

	nor->params.factory_otp = areas;

	return 0;
}

static const struct stnor_fixup m29w320d_fixups[] = {
	{ "chip-erase", STNOR_AFTER_CFI, stnor_amd_fixup_chip_erase },
	{ "unique-number", STNOR_AFTER_CFI, m29w320d_fixup_unique_number },
	{ "locks-at-vid", STNOR_AFTER_RECOVERY, m29w320d_fixup_locks_at_vid },
	{ }
};

/* Required CFI bytes: no write buffer, one block per protection group, protection scheme 4. */
static const struct stnor_cfi_byte m29w320d_cfi[] = {
	{ STNOR_CFI_EXTENDED, 0x40 }, { STNOR_CFI_EXTENDED + 1, 0 },
	{ STNOR_CFI_BUFFER_SIZE, 0 }, { 0x47, 1 }, { 0x49, 4 }, { }
};

static const struct stnor_family m29w320d_family = {
	.cmdset = &stnor_amd_cmdset,
	.manufacturer = CFI_MFR_ST,
	.flags = STNOR_HAS_X8 | STNOR_HAS_X16 | STNOR_HAS_WP | STNOR_HAS_VID | STNOR_VPPH_PROGRAM |
		 STNOR_VPPH_ON_WP | STNOR_READY_IRQ | STNOR_ID_IN_SUSPEND | STNOR_NAMED_MEMLOCK |
		 STNOR_UNLOCK_BYPASS | STNOR_SINGLE_BANK,
	.fixups = m29w320d_fixups,
	.cfi = m29w320d_cfi,
	.times = {	/* Table 6. CFI rounds them up, or leaves them out. */
		[STNOR_OP_WORD] = { 10, 200 },
		[STNOR_OP_ERASE] = { 800000, 6000000 },
		[STNOR_OP_CHIP_ERASE] = { 40000000, 200000000 },
		[STNOR_OP_SUSPEND] = { 15, 25 },
	},
	.vpph_uv = { 11500000, 12500000 },	/* Table 11 */
	.vid_uv = { 11500000, 12500000 },
	.priv_size = sizeof(struct m29w320d),
};

/*
 * Both variants list their erase regions bottom first. Only CFI byte 4Fh tells where the
 * boot blocks are, and makes probe reverse the list for the M29W320DT.
 */
static const struct stnor_part m29w320d_parts[] = {
	{
		.name = "M29W320DT",
		.family = &m29w320d_family,
		.id = { 0x22ca },
		.wp = { SZ_4M - SZ_16K, SZ_16K },
		.cfi = (const struct stnor_cfi_byte[]) {
			{ STNOR_CFI_CHIP_SIZE, 22 }, { 0x4f, 3 }, { }
		},
	}, {
		.name = "M29W320DB",
		.family = &m29w320d_family,
		.id = { 0x22cb },
		.wp = { 0, SZ_16K },
		.cfi = (const struct stnor_cfi_byte[]) {
			{ STNOR_CFI_CHIP_SIZE, 22 }, { 0x4f, 2 }, { }
		},
	},
	{ }
};

static const struct of_device_id m29w320d_of_match[] = {
	{ .compatible = "st,m29w320dt", .data = &m29w320d_parts[0] },
	{ .compatible = "st,m29w320db", .data = &m29w320d_parts[1] },
	{ }
};
MODULE_DEVICE_TABLE(of, m29w320d_of_match);

static const struct platform_device_id m29w320d_ids[] = {
	{ "m29w320d" },
	{ "m29w320dt", (kernel_ulong_t)&m29w320d_parts[0] },
	{ "m29w320db", (kernel_ulong_t)&m29w320d_parts[1] },
	{ }
};
MODULE_DEVICE_TABLE(platform, m29w320d_ids);

static struct platform_driver m29w320d_driver = {
	.driver = {
		.name = "m29w320d",
		.of_match_table = m29w320d_of_match,
	},
	.id_table = m29w320d_ids,
	.probe = stnor_probe,
	.remove = stnor_remove,
	.shutdown = stnor_shutdown,
};
module_stnor_driver(m29w320d_driver, m29w320d_parts);

STNOR_ALIAS(0002, 0020, ca);
STNOR_ALIAS(0002, 0020, cb);
MODULE_SOFTDEP("pre: cfi_probe cfi_cmdset_0002");
MODULE_DESCRIPTION("ST M29W320D NOR flash driver");
MODULE_LICENSE("GPL");
MODULE_VERSION(STNOR_VERSION);
