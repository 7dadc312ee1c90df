// SPDX-License-Identifier: GPL-2.0
/*
 * Sets and clears block locks, and verifies the result. A change is first made in the lock
 * record (see record.c), and the chip is then made to match the record.
 */
#include <linux/export.h>

#include "internal.h"

/* Refresh the lock record of every die from the chip, for sysfs and debugfs. */
int stnor_query_locks(struct stnor *nor)
{
	struct stnor_claim claim;
	struct stnor_die *die;
	int err;

	stnor_for_each_die(nor, die) {
		err = stnor_begin_in_banks(&claim, nor, die->start, die->start, "lock query");
		if (err)
			return err;

		err = stnor_end(&claim, die->start, stnor_refresh_locks(&claim));
		if (err)
			return err;
	}

	return 0;
}
EXPORT_SYMBOL_GPL(stnor_query_locks);

/* Enter a change in the record. Returns the kinds of lock that it clears in at least one block. */
static u8 stnor_record_locks(struct stnor *nor, u32 start, u32 end, u8 kinds, bool on)
{
	struct stnor_block block;
	u8 cleared = 0;

	stnor_for_each_block(nor, block, start, end) {
		u8 *locks = &nor->record.blocks[block.index].locks;

		if (!stnor_reaches_locks(nor, &block))
			continue;
		if (on) {
			*locks |= kinds;
		} else {
			cleared |= *locks & kinds;
			*locks &= ~kinds;
		}
		if (kinds & STNOR_LOCK_VOLATILE)
			nor->record.blocks[block.index].powerup = false;
	}

	return cleared;
}

/*
 * The chip can only clear all of a die's non-volatile locks at once, so those that are to stay
 * are set again afterwards.
 */
static int stnor_clear_nonvolatile(struct stnor_claim *claim, u32 start, u32 end)
{
	struct stnor_die *die = claim->die;
	struct stnor *nor = claim->nor;
	struct stnor_block_record *blocks = nor->record.blocks;
	struct stnor_block block;
	const char *cause;
	int err, relock;

	stnor_for_each_block(nor, block, die->start, die->end)
		blocks[block.index].relock = blocks[block.index].locks & STNOR_LOCK_NONVOLATILE;
	die->relock_due = true;
	die->unlocking = (struct stnor_range) { start, end - start };

	err = stnor_vpp_on(claim) ?: nor->locks->clear_nonvolatile(claim);
	if (err == -ETIMEDOUT || die->lost)
		return err;

	/* Set the locks again even if the clear failed, since it may have cleared some. */
	cause = claim->cause;
	relock = stnor_apply_locks(claim, die->start, die->end, STNOR_LOCK_NONVOLATILE);
	if (relock && relock != -ETIMEDOUT && !die->lost)
		relock = stnor_apply_locks(claim, die->start, die->end, STNOR_LOCK_NONVOLATILE);

	return relock ?: stnor_fail(claim, err, cause);
}

/*
 * An earlier unlock failed while clearing the die's non-volatile locks or while setting them
 * again, so blocks outside its range may be in either state. Put their intended state back in
 * the record, so that this change repairs them. Blocks inside the range are left as they are,
 * since that request was reported as failed.
 *
 * Returns the kinds of lock that this clears in at least one block.
 */
static u8 stnor_record_relocks(struct stnor_claim *claim)
{
	struct stnor_die *die = claim->die;
	struct stnor *nor = claim->nor;
	struct stnor_block block;
	u8 cleared = 0;

	stnor_for_each_block(nor, block, die->start, die->end) {
		if (block.start - die->unlocking.start < die->unlocking.len)
			continue;
		cleared |= stnor_record_locks(nor, block.start, block.start + block.size,
					      STNOR_LOCK_NONVOLATILE,
					      nor->record.blocks[block.index].relock);
	}

	return cleared;
}

/*
 * Compare the locks of the whole die with the record, after a change from *@addr to @end. On
 * failure, *@addr is set to the block at fault.
 */
static int stnor_verify_locks(struct stnor_claim *claim, u32 *addr, u32 end, u8 kinds, bool on)
{
	struct stnor *nor = claim->nor;
	struct stnor_block block;
	u32 start = *addr;

	stnor_for_each_block(nor, block, claim->die->start, claim->die->end) {
		struct stnor_lock_state state = stnor_get_locks(claim, &block);
		u8 wanted = nor->record.blocks[block.index].locks;
		bool inside = block.start >= start && block.start < end;

		stnor_cond_resched(nor);
		if (!stnor_reaches_locks(nor, &block))
			continue;
		if (state.any == wanted && (!inside || !on || (state.all & kinds) == kinds))
			continue;

		*addr = block.start;
		if (inside && (state.any & STNOR_LOCK_DOWN))
			return stnor_fail(claim, -EROFS, "the block is locked down");
		return stnor_lose(claim, "a lock did not take effect");
	}

	start = stnor_find_out_of_reach(nor, start, end);
	if (start == end)
		return 0;

	*addr = start;
	return stnor_fail(claim, -EOPNOTSUPP, "the block's lock is out of reach");
}

static bool stnor_changes_nonvolatile(struct stnor *nor, u32 start, u32 end, bool on)
{
	struct stnor_block block;

	stnor_for_each_block(nor, block, start, end)
		if (!!(nor->record.blocks[block.index].locks & STNOR_LOCK_NONVOLATILE) != on)
			return true;

	return false;
}

/* Whether a volatile lock outside a range differs from the record, as after a reset. */
static bool stnor_other_locks_changed(struct stnor_claim *claim, u32 start, u32 end)
{
	struct stnor *nor = claim->nor;
	struct stnor_block block;

	stnor_for_each_block(nor, block, claim->die->start, claim->die->end) {
		u8 recorded = nor->record.blocks[block.index].locks;

		stnor_cond_resched(nor);
		if (block.start - start < end - start || !stnor_reaches_locks(nor, &block))
			continue;
		if ((stnor_get_locks(claim, &block).any ^ recorded) & ~STNOR_LOCK_NONVOLATILE)
			return true;
	}

	return false;
}

static int stnor_change_die_locks(struct stnor_claim *claim, u32 *addr, u32 end, u8 kinds,
				  bool on)
{
	struct stnor_die *die = claim->die;
	struct stnor *nor = claim->nor;
	u32 start = *addr;
	u8 cleared = 0;
	bool repair;
	int err;

	err = stnor_refresh_locks(claim);
	if (err)
		return err;
	if ((kinds & STNOR_LOCK_NONVOLATILE) && nor->record.frozen &&
	    stnor_changes_nonvolatile(nor, *addr, end, on))
		return stnor_fail(claim, -EROFS, "the non-volatile locks are frozen");

	repair = die->relock_due && (kinds & STNOR_LOCK_NONVOLATILE) && !nor->record.frozen;
	if (repair)
		cleared = stnor_record_relocks(claim);
	cleared |= stnor_record_locks(nor, *addr, end, kinds, on);
	if (cleared & STNOR_LOCK_NONVOLATILE)
		err = stnor_clear_nonvolatile(claim, *addr, end);
	else if (repair)
		err = stnor_apply_locks(claim, die->start, die->end, STNOR_LOCK_NONVOLATILE);
	err = err ?: stnor_apply_locks(claim, *addr, end, kinds) ?:
	      stnor_verify_locks(claim, addr, end, kinds, on);
	if (!err && (repair || (cleared & STNOR_LOCK_NONVOLATILE)))
		die->relock_due = false;

	if (!err || err == -ETIMEDOUT || die->lost)
		return err;

	/*
	 * If the chip was reset, recovery will apply the requested locks and restore the others.
	 * If it refused, record what it has.
	 */
	if (stnor_other_locks_changed(claim, start, end))
		stnor_lose(claim, claim->cause);
	else
		stnor_refresh_locks(claim);

	return err;
}

static bool stnor_splits_shared_lock(const struct stnor *nor, u32 addr, u8 kinds)
{
	return (kinds & (STNOR_LOCK_DOWN | STNOR_LOCK_READ)) && addr &&
	       addr < nor->locks->shared_size * nor->chips;
}

/* Changing non-volatile locks can send commands to every block, so it claims the whole die. */
static int stnor_begin_lock_change(struct stnor_claim *claim, struct stnor *nor, u32 start, u32 end,
				   u8 kinds, const char *what)
{
	if (kinds & STNOR_LOCK_NONVOLATILE)
		return stnor_begin_command(claim, nor, start, what);

	return stnor_begin_in_banks(claim, nor, start, end, what);
}

/* Set or clear the given @kinds of lock in a range, which must consist of whole blocks. */
int stnor_change_locks(struct stnor *nor, u32 start, u32 end, u8 kinds, bool on)
{
	struct stnor_claim claim;
	int err = 0;

	if (!stnor_on_blocks(nor, start, end) || stnor_splits_shared_lock(nor, start, kinds) ||
	    stnor_splits_shared_lock(nor, end, kinds))
		return -EINVAL;
	if (nor->read_only)
		return -EROFS;

	/* A locked-down block in one die does not stop volatile locks changing in later dies. */
	while (start < end && (!err || (err == -EROFS && kinds == STNOR_LOCK_VOLATILE))) {
		u32 limit = min(end, stnor_die_at(nor, start)->end);
		int ret;

		ret = stnor_begin_lock_change(&claim, nor, start, limit, kinds,
					      on ? "lock" : "unlock");
		if (ret)
			return ret;

		ret = stnor_change_die_locks(&claim, &start, limit, kinds, on);
		err = stnor_end_command(&claim, start, ret) ?: err;
		start = limit;
	}

	return err;
}
