// SPDX-License-Identifier: GPL-2.0
/*
 * Handles users' protection requests: MEMLOCK, MEMUNLOCK and MEMISLOCKED, changes of the WP and
 * TBL pins, and temporary unprotect.
 */
#include <linux/device.h>

#include "internal.h"

int stnor_lock(struct mtd_info *mtd, loff_t ofs, u64 len)
{
	struct stnor *nor = mtd_to_stnor(mtd);

	return stnor_change_locks(nor, ofs, ofs + len, nor->lock_kind, true);
}

int stnor_unlock(struct mtd_info *mtd, loff_t ofs, u64 len)
{
	struct stnor *nor = mtd_to_stnor(mtd);
	u8 kinds = nor->lock_kind | (nor->locks->kinds & STNOR_LOCK_VOLATILE);
	struct stnor_block block;
	int err;

	/* The MTD core's unlock at registration would open protected partitions: see powerup.c. */
	if (stnor_is_registering(nor, ofs, len))
		return 0;

	err = stnor_change_locks(nor, ofs, ofs + len, kinds, false);
	if (err)
		return err;

	stnor_for_each_block(nor, block, ofs, ofs + len) {
		if (READ_ONCE(nor->record.blocks[block.index].locks) & STNOR_LOCK_WRITE & ~kinds) {
			stnor_count(nor, STNOR_ERRORS);
			dev_err_ratelimited(nor->dev,
					    "unlock at 0x%08x failed: the block has a non-volatile lock (%d)\n",
					    block.start, -EROFS);
			return -EROFS;
		}
	}

	return 0;
}

static bool stnor_block_is_locked(struct stnor_claim *claim, const struct stnor_block *block)
{
	struct stnor *nor = claim->nor;

	if (stnor_bank_has_pointer(claim, block->start))
		return nor->record.blocks[block->index].locks & STNOR_LOCK_WRITE;

	return nor->locks->is_locked(nor, block);
}

/* A range counts as locked if any block in it is. */
int stnor_is_locked(struct mtd_info *mtd, loff_t ofs, u64 len)
{
	struct stnor *nor = mtd_to_stnor(mtd);
	u32 addr = ofs, end = ofs + len;
	struct stnor_block block;
	struct stnor_claim claim;
	bool locked = false;
	int err;

	while (addr < end && !locked) {
		u32 limit = min(end, stnor_die_at(nor, addr)->end);

		err = stnor_begin(&claim, nor, STNOR_QUERY, addr, limit, "lock query");
		if (err)
			return err;

		stnor_for_each_block(nor, block, addr, limit)
			locked = locked || stnor_block_is_locked(&claim, &block);

		err = stnor_end_command(&claim, addr, 0);
		if (err)
			return err;
		addr = limit;
	}

	if (!locked && stnor_find_out_of_reach(nor, ofs, end) != end)
		return -EOPNOTSUPP;

	return locked;
}

/*
 * A pin must not change during an operation. Only the first die is claimed: a device gets
 * these pins only if it is one chip, and no part that has them has a second die.
 */
int stnor_set_pin(struct stnor *nor, struct stnor_pin *pin, bool asserted)
{
	struct stnor_claim claim;
	int err;

	err = stnor_begin_in_banks(&claim, nor, 0, 0, "pin change");
	if (err)
		return err;

	stnor_drive_pin(pin, asserted);

	/* WP decides whether lock-down is enforced, so the locks may have changed. */
	return stnor_end(&claim, 0, stnor_refresh_locks(&claim));
}

int stnor_set_unprotected(struct stnor *nor, bool on)
{
	struct stnor_claim claim;
	int err;

	err = stnor_begin_command(&claim, nor, 0, "temporary unprotect");
	if (err)
		return err;

	if (!on) {
		stnor_end_unprotect(nor);
	} else if (!nor->unprotected) {
		err = stnor_vid_on(&claim);
		nor->unprotected = !err;
	}

	return stnor_end_command(&claim, 0, err);
}
