// SPDX-License-Identifier: GPL-2.0
/*
 * Block protection.
 *
 * The chip has the last word on every lock. &stnor.block_locks is a record of
 * what it last said, or was last told: that spares a query before each write,
 * and says what to put back after a reset.
 */
#include <linux/sched.h>

#include "internal.h"

#define STNOR_LOCK_QUERIES	3

bool stnor_reaches_locks(struct stnor *nor, const struct stnor_block *block)
{
	return nor->locks && !(nor->locks->out_of_reach && nor->locks->out_of_reach(nor, block));
}

/* The first block of a range whose locks are out of reach, or @end. */
static u32 stnor_find_unreachable(struct stnor *nor, u32 start, u32 end)
{
	struct stnor_block block;

	stnor_for_each_block(nor, block, start, end)
		if (!stnor_reaches_locks(nor, &block))
			return block.start;

	return end;
}

/*
 * A chip that is reset inside a query answers with array data, and a lock would
 * then be lost or made up. So an answer that is news has to be given twice.
 */
static u8 stnor_ask_locks(struct stnor *nor, const struct stnor_block *block)
{
	u8 kinds = nor->block_locks[block->index], last;
	unsigned int tries = STNOR_LOCK_QUERIES;

	do {
		last = kinds;
		kinds = nor->locks->get(nor, block).any;
	} while (kinds != last && --tries);

	return kinds;
}

/* The record is overwritten only with what a chip that still answers has said. */
int stnor_refresh_locks(struct stnor_claim *claim)
{
	struct stnor *nor = claim->nor;
	struct stnor_die *die = claim->die;
	const struct stnor_security_ops *security = nor->family->security;
	u8 *found = die->readback;
	struct stnor_block block;
	bool frozen;

	if (!nor->locks)
		return stnor_check_present(claim);

	stnor_for_each_block(nor, block, die->start, die->end)
		found[block.index] = stnor_ask_locks(nor, &block);
	frozen = security && security->is_frozen(nor);
	if (frozen != nor->frozen)
		frozen = security->is_frozen(nor);
	if (stnor_check_present(claim))
		return -EIO;

	stnor_for_each_block(nor, block, die->start, die->end)
		nor->block_locks[block.index] = found[block.index];
	nor->frozen = frozen;

	return 0;
}

/* Bring the whole record up to date, for showing it. */
int stnor_query_locks(struct stnor *nor)
{
	struct stnor_claim claim;
	struct stnor_die *die;
	int err;

	for (die = nor->dies; die < nor->dies + nor->family->dies; die++) {
		err = stnor_begin_command(&claim, nor, die->start, "lock query");
		if (err)
			return err;

		err = stnor_end(&claim, die->start, stnor_refresh_locks(&claim));
		if (err)
			return err;
	}

	return 0;
}

static bool stnor_lock_is(struct stnor *nor, const struct stnor_block *block, u8 kind, bool on)
{
	struct stnor_lock_state state = nor->locks->get(nor, block);

	return on ? state.all & kind : !(state.any & kind);
}

/*
 * Make one kind of lock on the chip follow the record, from @start to @end.
 * Only volatile locks and read-locks are ever cleared here. A block that resists
 * does not keep the others from changing.
 */
static int stnor_apply_locks(struct stnor_claim *claim, u32 start, u32 end, u8 kind)
{
	struct stnor *nor = claim->nor;
	struct stnor_block block;
	int err, first_err = 0;

	if (!(nor->locks->kinds & kind))
		return 0;

	stnor_for_each_block(nor, block, start, end) {
		bool on = nor->block_locks[block.index] & kind;

		if (!on && (kind & (STNOR_LOCK_NONVOLATILE | STNOR_LOCK_DOWN)))
			continue;
		if (stnor_lock_is(nor, &block, kind, on))
			continue;

		err = kind == STNOR_LOCK_NONVOLATILE ? stnor_vpp_on(claim) : 0;
		if (!err)
			err = nor->locks->set(claim, &block, kind, on);
		if (err == -ETIMEDOUT || claim->die->lost)
			return err ?: -EIO;
		first_err = first_err ?: err;
	}

	return first_err;
}

/* Lock-down also locks on some parts, and ends all change on others. */
static const u8 stnor_restore_order[] = {
	STNOR_LOCK_NONVOLATILE, STNOR_LOCK_READ, STNOR_LOCK_VOLATILE, STNOR_LOCK_DOWN,
	STNOR_LOCK_VOLATILE,
};

/* Fails only if the die is lost again: a lock that resists is no reason to stop reads. */
int stnor_restore_locks(struct stnor_claim *claim)
{
	struct stnor *nor = claim->nor;
	struct stnor_die *die = claim->die;
	unsigned int i;
	int err;

	if (!nor->lock_kind)
		return 0;

	for (i = 0; i < ARRAY_SIZE(stnor_restore_order); i++) {
		err = stnor_apply_locks(claim, die->start, die->end, stnor_restore_order[i]);
		if (err == -ETIMEDOUT || die->lost)
			return err;
		if (err)
			dev_err_ratelimited(nor->dev, "cannot restore the locks: %s (%d)\n",
					    claim->cause, err);
	}

	return nor->frozen ? nor->family->security->freeze(claim) : 0;
}

/*
 * Put the volatile locks back as probe found them. Another driver only gets back those
 * that were lifted. A boot loader after a @restart must not meet new ones either.
 */
void stnor_return_locks(struct stnor_claim *claim, bool restart)
{
	const u8 kinds = STNOR_LOCK_VOLATILE | STNOR_LOCK_READ;
	struct stnor_die *die = claim->die;
	struct stnor *nor = claim->nor;
	struct stnor_block block;
	bool changed = false;

	stnor_for_each_block(nor, block, die->start, die->end) {
		u8 *locks = &nor->block_locks[block.index];
		u8 kept = restart && !(*locks & STNOR_LOCK_DOWN) ? *locks & ~kinds : *locks;
		u8 wanted = kept | (nor->found_locks[block.index] & kinds);

		changed |= wanted != *locks;
		*locks = wanted;
	}

	if (changed && (stnor_apply_locks(claim, die->start, die->end, STNOR_LOCK_READ) ?:
			stnor_apply_locks(claim, die->start, die->end, STNOR_LOCK_VOLATILE)))
		dev_err(nor->dev, "cannot restore the locks: %s\n", claim->cause);
}

/* A jumper can hold RP at VID, which lifts the locks and shows only in what the chip does. */
static bool stnor_locks_may_be_lifted(const struct stnor *nor)
{
	return nor->unprotected || ((nor->flags & STNOR_HAS_VID) && !nor->vid);
}

/* Refuse what the chip would refuse, also where it would be sent no command at all. */
int stnor_check_writable(struct stnor_claim *claim, const struct stnor_block *block)
{
	struct stnor *nor = claim->nor;
	u32 addr = block->start;
	int err;

	if (stnor_pin_protects(nor, addr))
		return stnor_fail(claim, -EROFS, "a pin protects the block");

	if ((nor->block_locks[block->index] & STNOR_LOCK_WRITE) &&
	    !stnor_locks_may_be_lifted(nor) && nor->locks->is_locked(nor, block))
		return stnor_check_present(claim) ?:
		       stnor_fail(claim, -EROFS, "the block is locked");

	/* What cannot be read back cannot be vouched for. */
	err = stnor_check_readable(claim, &addr, addr + block->size);

	return err ? stnor_check_present(claim) ?: err : 0;
}

/* Write down the wish. Returns the kinds that it takes away from some block. */
static u8 stnor_record_locks(struct stnor *nor, u32 start, u32 end, u8 kinds, bool on)
{
	struct stnor_block block;
	u8 cleared = 0;

	stnor_for_each_block(nor, block, start, end) {
		u8 *locks = &nor->block_locks[block.index];

		if (!stnor_reaches_locks(nor, &block))
			continue;
		if (on) {
			*locks |= kinds;
		} else {
			cleared |= *locks & kinds;
			*locks &= ~kinds;
		}
		if (kinds & STNOR_LOCK_VOLATILE)
			nor->powerup_locked[block.index] = false;
	}

	return cleared;
}

/* Non-volatile locks go all at once, so those that are to stay are set again. */
static int stnor_clear_nonvolatile(struct stnor_claim *claim, u32 start, u32 end)
{
	struct stnor_die *die = claim->die;
	struct stnor *nor = claim->nor;
	struct stnor_block block;
	const char *cause;
	int err, relock;

	stnor_for_each_block(nor, block, die->start, die->end)
		nor->relock[block.index] = nor->block_locks[block.index] & STNOR_LOCK_NONVOLATILE;
	die->relock_due = true;
	die->unlocking = (struct stnor_range) { start, end - start };

	err = stnor_vpp_on(claim) ?: nor->locks->clear_nonvolatile(claim);
	if (err == -ETIMEDOUT || die->lost)
		return err;

	/* Even a clear that failed may have cleared some. */
	cause = claim->cause;
	relock = stnor_apply_locks(claim, die->start, die->end, STNOR_LOCK_NONVOLATILE);
	if (relock && relock != -ETIMEDOUT && !die->lost)
		relock = stnor_apply_locks(claim, die->start, die->end, STNOR_LOCK_NONVOLATILE);

	return relock ?: stnor_fail(claim, err, cause);
}

/*
 * A clear that failed, or was not followed by all its locks, leaves blocks outside
 * its range either way. The next change starts from what they should be, and not
 * from what they are. Its own range is left as it is: that request has failed.
 * Returns the kinds that this takes away from some block.
 */
static u8 stnor_recall_locks(struct stnor_claim *claim)
{
	struct stnor_die *die = claim->die;
	struct stnor *nor = claim->nor;
	struct stnor_block block;
	u8 cleared = 0;

	stnor_for_each_block(nor, block, die->start, die->end) {
		if (block.start - die->unlocking.start < die->unlocking.len)
			continue;
		cleared |= stnor_record_locks(nor, block.start, block.start + block.size,
					      STNOR_LOCK_NONVOLATILE, nor->relock[block.index]);
	}

	return cleared;
}

/* Hold the whole die against the record, and say where they first differ. */
static int stnor_verify_locks(struct stnor_claim *claim, u32 *addr, u32 end, u8 kinds, bool on)
{
	struct stnor *nor = claim->nor;
	struct stnor_block block;
	u32 start = *addr;

	stnor_for_each_block(nor, block, claim->die->start, claim->die->end) {
		struct stnor_lock_state state = nor->locks->get(nor, &block);
		u8 wish = nor->block_locks[block.index];
		bool inside = block.start >= start && block.start < end;

		if (!stnor_reaches_locks(nor, &block))
			continue;
		if (state.any == wish && (!inside || !on || (state.all & kinds) == kinds))
			continue;

		*addr = block.start;
		if (inside && (state.any & STNOR_LOCK_DOWN))
			return stnor_fail(claim, -EROFS, "the block is locked down");
		return stnor_lose(claim, "a lock did not take effect");
	}

	start = stnor_find_unreachable(nor, start, end);
	if (start == end)
		return 0;

	*addr = start;
	return stnor_fail(claim, -EOPNOTSUPP, "the block's lock is out of reach");
}

static bool stnor_changes_nonvolatile(struct stnor *nor, u32 start, u32 end, bool on)
{
	struct stnor_block block;

	stnor_for_each_block(nor, block, start, end)
		if (!!(nor->block_locks[block.index] & STNOR_LOCK_NONVOLATILE) != on)
			return true;

	return false;
}

static int stnor_change_die_locks(struct stnor_claim *claim, u32 *addr, u32 end, u8 kinds,
				  bool on)
{
	struct stnor_die *die = claim->die;
	struct stnor *nor = claim->nor;
	u8 cleared = 0;
	unsigned int i;
	bool mend;
	int err;

	err = stnor_refresh_locks(claim);
	if (err)
		return err;
	if ((kinds & STNOR_LOCK_NONVOLATILE) && nor->frozen &&
	    stnor_changes_nonvolatile(nor, *addr, end, on))
		return stnor_fail(claim, -EROFS, "the non-volatile locks are frozen");

	mend = die->relock_due && (kinds & STNOR_LOCK_NONVOLATILE) && !nor->frozen;
	if (mend)
		cleared = stnor_recall_locks(claim);
	cleared |= stnor_record_locks(nor, *addr, end, kinds, on);
	if (cleared & STNOR_LOCK_NONVOLATILE)
		err = stnor_clear_nonvolatile(claim, *addr, end);
	else if (mend)
		err = stnor_apply_locks(claim, die->start, die->end, STNOR_LOCK_NONVOLATILE);
	for (i = 0; i < ARRAY_SIZE(stnor_restore_order) && !err; i++)
		if (kinds & stnor_restore_order[i])
			err = stnor_apply_locks(claim, *addr, end, stnor_restore_order[i]);
	if (!err)
		err = stnor_verify_locks(claim, addr, end, kinds, on);
	if (!err && (mend || (cleared & STNOR_LOCK_NONVOLATILE)))
		die->relock_due = false;

	/* A lost die gets the wish from its recovery; one that refused keeps its word. */
	if (err && err != -ETIMEDOUT && !die->lost)
		stnor_refresh_locks(claim);

	return err;
}

static bool stnor_splits_shared_lock(const struct stnor *nor, u32 addr, u8 kinds)
{
	return (kinds & (STNOR_LOCK_DOWN | STNOR_LOCK_READ)) && addr &&
	       addr < nor->locks->shared_size * nor->chips;
}

/* Set or clear some kinds of lock on whole blocks, and on no others. */
int stnor_change_locks(struct stnor *nor, u32 start, u32 end, u8 kinds, bool on)
{
	struct stnor_claim claim;
	int err = 0;

	if (!stnor_on_blocks(nor, start, end) || stnor_splits_shared_lock(nor, start, kinds) ||
	    stnor_splits_shared_lock(nor, end, kinds))
		return -EINVAL;
	if (nor->read_only)
		return -EROFS;

	while (start < end && !err) {
		u32 limit = min(end, stnor_die_at(nor, start)->end);

		err = stnor_begin_command(&claim, nor, start, on ? "lock" : "unlock");
		if (err)
			break;

		err = stnor_change_die_locks(&claim, &start, limit, kinds, on);
		err = stnor_end_command(&claim, start, err);
		start = limit;
	}

	return err;
}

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

	/* The MTD core's own unlock at registration knows nothing of what must stay locked. */
	if (stnor_is_registering(nor, ofs, len))
		return 0;

	err = stnor_change_locks(nor, ofs, ofs + len, kinds, false);
	if (err)
		return err;

	stnor_for_each_block(nor, block, ofs, ofs + len) {
		if (READ_ONCE(nor->block_locks[block.index]) & STNOR_LOCK_WRITE & ~kinds) {
			stnor_count(nor, STNOR_ERRORS);
			dev_err_ratelimited(nor->dev,
					    "unlock at 0x%08x failed: the block has a non-volatile lock (%d)\n",
					    block.start, -EROFS);
			return -EROFS;
		}
	}

	return 0;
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
			locked = locked || nor->locks->is_locked(nor, &block);

		err = stnor_end_command(&claim, addr, 0);
		if (err)
			return err;
		addr = limit;
	}

	if (!locked && stnor_find_unreachable(nor, ofs, end) != end)
		return -EOPNOTSUPP;

	return locked;
}
