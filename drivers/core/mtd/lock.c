// SPDX-License-Identifier: GPL-2.0
/*
 * Handles MEMLOCK, MEMUNLOCK and MEMISLOCKED, changes of the protection pins, and the volatile
 * locks that a chip powers up with.
 *
 * Left to itself, the MTD core would act on MTD_POWERUP_LOCK by unlocking the whole master, if
 * that is registered, including partitions marked "read-only" or "lock". So its unlock is
 * ignored, and this file unlocks the other blocks.
 *
 * The partitions are known only as they are registered, and a user such as UBI may write to one
 * at once. A block is therefore unlocked when it is first written or erased, or else when
 * registration is complete.
 */
#include <linux/device.h>

#include "../internal.h"

#define STNOR_PARTITIONS_WAIT_MS	100

/* Values of &stnor.powerup, which is 0 once a block's volatile lock has been changed. */
enum {
	STNOR_STILL_LOCKED = 1,
	STNOR_UNLOCK_ASKED,	/* by the MTD core, as it registered an MTD */
};

int stnor_find_powerup_locks(struct stnor *nor)
{
	struct stnor_block block;

	if (stnor_is_read_only(nor) || !stnor_has_volatile_locks(nor))
		return 0;

	/* By default, let the MTD core unlock, as the stock driver does. */
	if (!(nor->params.flags & STNOR_SELECTIVE_UNLOCK)) {
		if (nor->params.flags & STNOR_POWERS_UP_LOCKED)
			nor->mtd.flags |= MTD_POWERUP_LOCK;
		return 0;
	}

	/*
	 * If the part is not known to power up locked, and only some blocks are locked, a boot
	 * loader locked them on purpose.
	 */
	if (!(nor->params.flags & STNOR_POWERS_UP_LOCKED))
		stnor_for_each_block(nor, block, 0, nor->mtd.size)
			if (!(stnor_recorded_locks(nor, &block) & STNOR_LOCK_VOLATILE))
				return 0;

	nor->powerup = stnor_zalloc(nor, nor->geometry.blocks, sizeof(*nor->powerup));
	if (!nor->powerup)
		return -ENOMEM;

	nor->mtd.flags |= MTD_POWERUP_LOCK;
	stnor_for_each_block(nor, block, 0, nor->mtd.size)
		if (stnor_reaches_locks(nor, &block) &&
		    !(stnor_recorded_locks(nor, &block) & STNOR_LOCK_DOWN))
			nor->powerup[block.index] = STNOR_STILL_LOCKED;

	return 0;
}

/*
 * Take the partitions lock, with a time limit. The MTD operations can be called with
 * mtd_table_mutex held, and elsewhere the MTD core takes that mutex under the partitions lock.
 * An unlimited wait could therefore deadlock.
 */
static bool stnor_trylock_partitions(struct stnor *nor)
{
	unsigned int ms;

	for (ms = 0; ms < STNOR_PARTITIONS_WAIT_MS; ms++) {
		if (mutex_trylock(&nor->mtd.master.partitions_lock))
			return true;
		fsleep(USEC_PER_MSEC);
	}

	return false;
}

/* Whether an unlock comes from the MTD core as it registers an MTD, and must be ignored. */
static bool stnor_is_registering(struct stnor *nor, u64 start, u64 len)
{
	struct stnor_block block;
	struct mtd_info *part;
	bool found = false;

	if (!nor->powerup)
		return false;
	if (stnor_phase(nor) == STNOR_REGISTERING && nor->state.task == current) {
		stnor_for_each_block(nor, block, start, start + len)
			if (nor->powerup[block.index])
				nor->powerup[block.index] = STNOR_UNLOCK_ASKED;
		return true;
	}
	if (!stnor_trylock_partitions(nor))
		return false;

	list_for_each_entry(part, &nor->mtd.partitions, part.node)
		found |= part->part.offset == start && part->size == len &&
			 !device_is_registered(&part->dev);
	mutex_unlock(&nor->mtd.master.partitions_lock);

	return found;
}

static bool stnor_must_stay_locked(struct mtd_info *parent, const struct stnor_block *block)
{
	const u32 open = MTD_WRITEABLE | MTD_POWERUP_LOCK;
	struct mtd_info *part;

	list_for_each_entry(part, &parent->partitions, part.node) {
		u64 start = mtd_get_master_ofs(part, 0);

		if (start >= block->start + block->size || start + part->size <= block->start)
			continue;
		if ((part->part.flags & open) != open || stnor_must_stay_locked(part, block))
			return true;
	}

	return false;
}

/* If the partitions cannot be read, go by what the MTD core has asked for, as stock does. */
static bool stnor_should_unlock(struct stnor *nor, const struct stnor_block *block, bool may_wait)
{
	u8 state = READ_ONCE(nor->powerup[block->index]);
	bool stay;

	if (!state)
		return false;
	if (may_wait)
		mutex_lock(&nor->mtd.master.partitions_lock);
	else if (!stnor_trylock_partitions(nor))
		return state == STNOR_UNLOCK_ASKED;

	stay = stnor_must_stay_locked(&nor->mtd, block);
	mutex_unlock(&nor->mtd.master.partitions_lock);

	return !stay;
}

/* A failure is logged, and the blocks stay locked. */
static void stnor_unlock_runs(struct stnor *nor, u32 start, u32 end, bool may_wait)
{
	u32 run = stnor_block_at(nor, start).start;
	struct stnor_block block;

	stnor_for_each_block(nor, block, start, end) {
		if (!stnor_should_unlock(nor, &block, may_wait)) {
			stnor_change_locks(nor, run, block.start, STNOR_LOCK_VOLATILE, false);
			run = block.start + block.size;
		}
	}
	stnor_change_locks(nor, run, block.start, STNOR_LOCK_VOLATILE, false);
}

/*
 * Clear the power-up locks in a range, except where a partition must stay locked. Does nothing
 * once the MTD is registered.
 */
void stnor_lift_powerup_locks(struct stnor *nor, u32 start, u32 end)
{
	if (stnor_phase(nor) == STNOR_REGISTERING && nor->powerup && !stnor_device_is_atomic(nor))
		stnor_unlock_runs(nor, start, end, false);
}

/* The same for the whole device, by probe, which holds none of the MTD core's locks. */
void stnor_lift_all_powerup_locks(struct stnor *nor)
{
	if (nor->powerup)
		stnor_unlock_runs(nor, 0, nor->mtd.size, true);
}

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

	/* The MTD core's unlock at registration would open protected partitions. */
	if (stnor_is_registering(nor, ofs, len))
		return 0;

	err = stnor_change_locks(nor, ofs, ofs + len, kinds, false);
	if (err)
		return err;

	stnor_for_each_block(nor, block, ofs, ofs + len) {
		if (stnor_recorded_locks(nor, &block) & STNOR_LOCK_WRITE & ~kinds) {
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
