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

	return stnor_change_locks(nor, ofs, ofs + len, nor->params.lock_kind, true);
}

int stnor_unlock(struct mtd_info *mtd, loff_t ofs, u64 len)
{
	struct stnor *nor = mtd_to_stnor(mtd);
	u8 kinds = nor->params.lock_kind | (nor->params.locks->kinds & STNOR_LOCK_VOLATILE);
	struct stnor_block block;
	int err;

	/* The MTD core's unlock at registration would open protected partitions: see powerup.c. */
	if (stnor_is_registering(nor, ofs, len))
		return 0;

	err = stnor_change_locks(nor, ofs, ofs + len, kinds, false);
	if (err)
		return err;

	stnor_for_each_block(nor, block, ofs, ofs + len) {
		if (stnor_recorded_locks(nor, &block) & STNOR_LOCK_WRITE & ~kinds) {
			stnor_count(nor, STNOR_ERRORS);
			dev_err_ratelimited(nor->dev,
					    "unlock at 0x%08x failed: the block has a non-volatile lock (%d)\n",
					    block.start, -EROFS);
			return -EROFS;
		}
	}

	return 0;
}

/* The state of MEMISLOCKED. */
struct stnor_lock_query {
	struct stnor_sequence seq;	/* the commands for the die that holds its address */
	u32 end;			/* the address after the range in that die */
	bool locked;			/* some block is locked */
	bool stale;			/* some block differs from the record */
};

static int stnor_query_blocks(struct stnor_sequence *seq)
{
	struct stnor_lock_query *query = container_of(seq, struct stnor_lock_query, seq);
	struct stnor *nor = seq->nor;
	struct stnor_block block;

	stnor_for_each_block(nor, block, seq->addr, query->end) {
		bool recorded = stnor_recorded_locks(nor, &block) & STNOR_LOCK_WRITE;

		query->locked = stnor_block_is_locked(&seq->claim, &block);
		query->stale |= query->locked != recorded;
		if (query->locked)
			break;
	}

	return 0;
}

/* A range counts as locked if any block in it is. */
int stnor_is_locked(struct mtd_info *mtd, loff_t ofs, u64 len)
{
	struct stnor *nor = mtd_to_stnor(mtd);
	struct stnor_lock_query query = {
		.seq.nor = nor,
		.seq.what = "lock query",
		.seq.run = stnor_query_blocks,
		.seq.query = true,
	};
	u32 addr, end = ofs + len;
	int err;

	for (addr = ofs; addr < end && !query.locked; addr = query.end) {
		query.seq.addr = addr;
		query.end = min(end, stnor_die_at(nor, addr)->end);
		query.stale = false;
		err = stnor_run_sequence(&query.seq, addr, query.end);

		/* If a reset is the cause, the survey has the locks restored. */
		if (!err && query.stale)
			err = stnor_query_locks(nor) ?:
			      stnor_run_sequence(&query.seq, addr, query.end);
		if (err)
			return err;
	}

	if (!query.locked && stnor_find_out_of_reach(nor, ofs, end) != end)
		return -EOPNOTSUPP;

	return query.locked;
}

/*
 * A pin must not change during an operation. Only the first die is claimed: a device gets
 * these pins only if it is one chip, and no part that has them has a second die.
 */
int stnor_set_pin(struct stnor *nor, struct stnor_pin *pin, bool asserted)
{
	struct stnor_claim claim;
	int err;

	/* WP decides whether lock-down is enforced, so first restore any that a reset cleared. */
	err = stnor_query_locks(nor);
	if (err)
		return err;

	err = stnor_begin(&claim, nor, STNOR_EXCLUSIVE, 0, 0, "pin change");
	if (err)
		return err;

	stnor_drive_pin(pin, asserted);
	stnor_end(&claim, 0, 0);

	return stnor_query_locks(nor);
}

static int stnor_start_unprotect(struct stnor_sequence *seq)
{
	int err = seq->nor->unprotected ? 0 : stnor_vid_on(&seq->claim);

	seq->nor->unprotected = !err;
	return err;
}

static int stnor_stop_unprotect(struct stnor_sequence *seq)
{
	stnor_end_unprotect(seq->nor);
	return 0;
}

int stnor_set_unprotected(struct stnor *nor, bool on)
{
	struct stnor_sequence seq = {
		.nor = nor,
		.what = "temporary unprotect",
		.run = on ? stnor_start_unprotect : stnor_stop_unprotect,
	};

	return stnor_run_sequence(&seq, 0, nor->mtd.size);
}
