// SPDX-License-Identifier: GPL-2.0
/*
 * Lifting the locks that a chip powers up with.
 *
 * MTD_POWERUP_LOCK alone would also open the partitions that are marked
 * "read-only" or "lock" whenever their master is registered too. Which those are
 * is known only as they appear, and their first users appear with them. So a
 * block is unlocked when it is first written, or else at the end of probe.
 */
#include <linux/delay.h>
#include <linux/sched.h>

#include "internal.h"

#define STNOR_PARTITIONS_WAIT_MS	100

void stnor_find_powerup_locks(struct stnor *nor)
{
	struct stnor_block block;

	if (nor->read_only || !nor->locks || !(nor->locks->kinds & STNOR_LOCK_VOLATILE))
		return;

	/* A chip that we do not know is left to the MTD core, as the stock driver leaves it. */
	if (nor->flags & STNOR_NO_ROW) {
		if (nor->flags & STNOR_POWERS_UP_LOCKED)
			nor->mtd.flags |= MTD_POWERUP_LOCK;
		return;
	}

	/* On other parts, locks on only some blocks are a boot loader's choice. */
	if (!(nor->flags & STNOR_POWERS_UP_LOCKED))
		stnor_for_each_block(nor, block, 0, nor->mtd.size)
			if (!(nor->record.blocks[block.index].locks & STNOR_LOCK_VOLATILE))
				return;

	nor->mtd.flags |= MTD_POWERUP_LOCK;
	stnor_for_each_block(nor, block, 0, nor->mtd.size)
		nor->record.blocks[block.index].powerup =
			stnor_reaches_locks(nor, &block) &&
			!(nor->record.blocks[block.index].locks & STNOR_LOCK_DOWN);
}

/*
 * Our hooks can be called under the lock of the MTD core's table, which is elsewhere
 * taken under this one. Waiting without end could therefore deadlock.
 */
static bool stnor_try_partitions(struct stnor *nor)
{
	unsigned int ms;

	for (ms = 0; ms < STNOR_PARTITIONS_WAIT_MS; ms++) {
		if (mutex_trylock(&nor->mtd.master.partitions_lock))
			return true;
		fsleep(USEC_PER_MSEC);
	}

	return false;
}

/* Whether an unlock is the MTD core's own, for a new MTD, and is to be ignored. */
bool stnor_is_registering(struct stnor *nor, u64 start, u64 len)
{
	struct mtd_info *part;
	bool found = false;

	if (nor->flags & STNOR_NO_ROW)
		return false;
	if (READ_ONCE(nor->record.registrar) == current)
		return true;
	if (!(nor->mtd.flags & MTD_POWERUP_LOCK) || !stnor_try_partitions(nor))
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

static bool stnor_should_unlock(struct stnor *nor, const struct stnor_block *block)
{
	bool stay;

	if (!READ_ONCE(nor->record.blocks[block->index].powerup) || !stnor_try_partitions(nor))
		return false;

	stay = stnor_must_stay_locked(&nor->mtd, block);
	mutex_unlock(&nor->mtd.master.partitions_lock);

	return !stay;
}

/* Does nothing once probe is over. A failure is logged, and the blocks stay locked. */
void stnor_lift_powerup_locks(struct stnor *nor, u32 start, u32 end)
{
	struct stnor_block block;
	u32 run;

	if (!READ_ONCE(nor->record.registrar) || stnor_is_atomic(nor))
		return;

	run = stnor_block_at(nor, start).start;
	stnor_for_each_block(nor, block, start, end) {
		if (!stnor_should_unlock(nor, &block)) {
			stnor_change_locks(nor, run, block.start, STNOR_LOCK_VOLATILE, false);
			run = block.start + block.size;
		}
	}
	stnor_change_locks(nor, run, block.start, STNOR_LOCK_VOLATILE, false);
}
