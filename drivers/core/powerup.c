// SPDX-License-Identifier: GPL-2.0
/*
 * Clears the volatile locks that a chip powers up with.
 *
 * Left to itself, the MTD core would act on MTD_POWERUP_LOCK by unlocking the whole master, if
 * that is registered, including partitions marked "read-only" or "lock". So its unlock is
 * ignored, and this file unlocks the other blocks.
 *
 * The partitions are known only as they are registered, and a user such as UBI may write to one
 * at once. A block is therefore unlocked when it is first written or erased, or else when
 * registration is complete.
 */
#include <linux/delay.h>
#include <linux/sched.h>

#include "internal.h"

#define STNOR_PARTITIONS_WAIT_MS	100

/* Values of &stnor.powerup, which is 0 once a block's volatile lock has been changed. */
enum {
	STNOR_STILL_LOCKED = 1,
	STNOR_UNLOCK_ASKED,	/* by the MTD core, as it registered an MTD */
};

int stnor_find_powerup_locks(struct stnor *nor)
{
	struct stnor_block block;

	if (stnor_is_read_only(nor) || !nor->params.locks || !(nor->params.locks->kinds & STNOR_LOCK_VOLATILE))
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
bool stnor_is_registering(struct stnor *nor, u64 start, u64 len)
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
	if (stnor_phase(nor) == STNOR_REGISTERING && nor->powerup && !stnor_is_atomic(nor))
		stnor_unlock_runs(nor, start, end, false);
}

/* The same for the whole device, by probe, which holds none of the MTD core's locks. */
void stnor_lift_all_powerup_locks(struct stnor *nor)
{
	if (nor->powerup)
		stnor_unlock_runs(nor, 0, nor->mtd.size, true);
}
