// SPDX-License-Identifier: GPL-2.0
/*
 * The M50LPW116's register window (Table 12), which holds the block locks.
 *
 * Blocks 0 to 15 share one lock register. To unlock one of them, the driver clears the
 * register's write lock and keeps the other blocks locked in software.
 */
#include <linux/mtd/cfi.h>

#include "m50lpw116.h"

#define M50LPW116_LOCK_REGISTER		2	/* from the start of the block */
#define M50LPW116_MANUFACTURER_REGISTER	0x1c0000
#define M50LPW116_DEVICE_REGISTER	0x1c0001

#define M50LPW116_WRITE_LOCK		BIT(0)
#define M50LPW116_LOCK_DOWN		BIT(1)
#define M50LPW116_READ_LOCK		BIT(2)
#define M50LPW116_LOCK_BITS		GENMASK(2, 0)

#define M50LPW116_SHARED_SIZE		SZ_64K

static bool m50lpw116_shares_lock(const struct stnor_block *block)
{
	return block->start < M50LPW116_SHARED_SIZE;
}

/* The small blocks at the top each have a register, so not all are on a 64 KiB grid. */
static u32 m50lpw116_lock_register(const struct stnor_block *block)
{
	return (m50lpw116_shares_lock(block) ? 0 : block->start) + M50LPW116_LOCK_REGISTER;
}

static bool m50lpw116_out_of_reach(struct stnor *nor, const struct stnor_block *block)
{
	struct m50lpw116 *m50 = nor->priv;

	return m50->unreachable & BIT_ULL(block->index);
}

/*
 * A block whose register is unreachable is reported as unlocked. If it is locked after
 * all, the chip itself refuses the write.
 */
static u8 m50lpw116_read_lock(struct stnor *nor, const struct stnor_block *block)
{
	struct m50lpw116 *m50 = nor->priv;

	if (m50lpw116_out_of_reach(nor, block))
		return 0;

	return stnor_window_read(&m50->registers, m50lpw116_lock_register(block)) &
	       M50LPW116_LOCK_BITS;
}

static struct stnor_lock_state m50lpw116_get_locks(struct stnor *nor,
						   const struct stnor_block *block)
{
	struct m50lpw116 *m50 = nor->priv;
	u8 bits = m50lpw116_read_lock(nor, block);
	u8 kinds = 0;

	if ((bits & M50LPW116_WRITE_LOCK) ||
	    (m50lpw116_shares_lock(block) && (m50->soft_locks & BIT(block->index))))
		kinds |= STNOR_LOCK_VOLATILE;
	if (bits & M50LPW116_LOCK_DOWN)
		kinds |= STNOR_LOCK_DOWN;
	if (bits & M50LPW116_READ_LOCK)
		kinds |= STNOR_LOCK_READ;

	return (struct stnor_lock_state) { .any = kinds, .all = kinds };
}

static bool m50lpw116_is_locked(struct stnor *nor, const struct stnor_block *block)
{
	return m50lpw116_get_locks(nor, block).any & STNOR_LOCK_VOLATILE;
}

static u8 m50lpw116_read_surely(struct m50lpw116 *m50, u32 offset)
{
	struct stnor_vote vote = { };

	while (stnor_vote(&vote, stnor_window_read(&m50->registers, offset)))
		;

	return vote.value;
}

/* The other bits of a register are written back, so one read is not enough. */
static u8 m50lpw116_read_lock_surely(struct stnor *nor, const struct stnor_block *block)
{
	return m50lpw116_read_surely(nor->priv, m50lpw116_lock_register(block)) &
	       M50LPW116_LOCK_BITS;
}

static int m50lpw116_set_lock(struct stnor_claim *claim, const struct stnor_block *block, u8 kind,
			      bool on)
{
	struct stnor *nor = claim->nor;
	struct m50lpw116 *m50 = nor->priv;
	u8 bits = m50lpw116_read_lock_surely(nor, block);
	u8 bit = M50LPW116_WRITE_LOCK;
	u16 soft_locks = m50->soft_locks;

	/* A locked-down register cannot change. The core reports that when it reads it back. */
	if (bits & M50LPW116_LOCK_DOWN)
		return 0;

	if (kind == STNOR_LOCK_DOWN) {
		bit = M50LPW116_LOCK_DOWN;
	} else if (kind == STNOR_LOCK_READ) {
		bit = M50LPW116_READ_LOCK;
	} else if (m50lpw116_shares_lock(block)) {
		/* The shared write lock is set only when all sixteen blocks are locked. */
		if (bits & M50LPW116_WRITE_LOCK)
			soft_locks = U16_MAX;
		soft_locks = on ? soft_locks | BIT(block->index) : soft_locks & ~BIT(block->index);
		on = soft_locks == U16_MAX;
	}

	bits = on ? bits | bit : bits & ~bit;
	stnor_window_write(&m50->registers, m50lpw116_lock_register(block), bits);

	/* A software lock must not hide from the core that the chip has missed the write. */
	if (m50lpw116_read_lock_surely(nor, block) == bits)
		m50->soft_locks = soft_locks;

	return 0;
}

static const struct stnor_lock_ops m50lpw116_locks = {
	.kinds = STNOR_LOCK_VOLATILE | STNOR_LOCK_DOWN | STNOR_LOCK_READ,
	.shared_size = M50LPW116_SHARED_SIZE,
	.is_locked = m50lpw116_is_locked,
	.get = m50lpw116_get_locks,
	.set = m50lpw116_set_lock,
	.out_of_reach = m50lpw116_out_of_reach,
};

/* Software locks end with the driver, so if any is set, lock all sixteen blocks in hardware. */
void m50lpw116_release(struct stnor_claim *claim, bool bound)
{
	struct stnor_block first = stnor_block_at(claim->nor, 0);
	struct m50lpw116 *m50 = claim->nor->priv;

	if (m50->soft_locks) {
		m50->soft_locks = U16_MAX;
		m50lpw116_set_lock(claim, &first, STNOR_LOCK_VOLATILE, true);
	}
}

/*
 * Returns a mask of the blocks whose lock register the chipset does not forward. Such an
 * address reads FFh, whereas the reserved bits of a real register read 0.
 */
static u64 m50lpw116_find_unreachable(struct stnor *nor)
{
	struct m50lpw116 *m50 = nor->priv;
	struct stnor_block block;
	u64 blocks = 0;

	stnor_for_each_block(nor, block, 0, M50LPW116_SIZE)
		if (m50lpw116_read_surely(m50, m50lpw116_lock_register(&block)) &
		    ~M50LPW116_LOCK_BITS)
			blocks |= BIT_ULL(block.index);

	return blocks;
}

/* Map the LPC register window, for the locks and the GPI lines. A/A Mux has no such window. */
int m50lpw116_fixup_lpc_window_mapping(struct stnor *nor)
{
	struct m50lpw116 *m50 = nor->priv;
	u8 manufacturer, device;
	struct resource *res;
	int err;

	res = platform_get_resource_byname(to_platform_device(nor->dev), IORESOURCE_MEM,
					   "registers");
	if (!res || nor->windows[0].bus.aa_mux)
		return 0;
	if (resource_size(res) < M50LPW116_SIZE)
		return dev_err_probe(nor->dev, -EINVAL,
				     "expected 2048 KiB of registers, found %pR: check reg\n", res);

	err = stnor_map_window(nor, &m50->registers, res);
	if (err)
		return err;

	m50->unreachable = m50lpw116_find_unreachable(nor);

	/* Check the ID registers: many chipsets forward this window only if firmware enables it. */
	manufacturer = m50lpw116_read_surely(m50, M50LPW116_MANUFACTURER_REGISTER);
	device = m50lpw116_read_surely(m50, M50LPW116_DEVICE_REGISTER);
	if (manufacturer != CFI_MFR_ST || device != M50LPW116_DEVICE_ID) {
		/*
		 * A read-only probe cannot read the signature, so this is the only check
		 * for a different chip. Two equal bytes are taken for an empty bus.
		 */
		if (stnor_is_read_only(nor) && manufacturer != device)
			return dev_err_probe(nor->dev, -ENODEV,
					     "expected %s (%02x %02x), found %02x %02x in the register window: check which chip is fitted\n",
					     nor->part->name, CFI_MFR_ST, M50LPW116_DEVICE_ID,
					     manufacturer, device);

		dev_warn(nor->dev,
			 "expected %02x %02x in the register window, found %02x %02x: going on without locks\n",
			 CFI_MFR_ST, M50LPW116_DEVICE_ID, manufacturer, device);
		return 0;
	}

	/* A chip in reset also reads FFh, so keep only blocks that fail both scans. */
	m50->unreachable &= m50lpw116_find_unreachable(nor);
	if (m50->unreachable)
		dev_warn(nor->dev,
			 "expected a lock register for each block, found none for %u between blocks %u and %u: check what the chipset forwards\n",
			 (unsigned int)hweight64(m50->unreachable),
			 (unsigned int)__ffs64(m50->unreachable), fls64(m50->unreachable) - 1);

	nor->params.locks = &m50lpw116_locks;
	nor->params.lock_kind = STNOR_LOCK_VOLATILE;

	return m50lpw116_add_gpi(nor);
}
