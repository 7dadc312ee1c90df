// SPDX-License-Identifier: GPL-2.0
/*
 * Keeps the lock record, the driver's copy of each block's locks, and synchronises it with the
 * chip in either direction.
 *
 * The chip is authoritative. The record holds the locks that were last read from it, or last
 * requested. That saves a query before each write, and tells recovery which locks to restore
 * after a reset.
 */
#include <linux/export.h>
#include <linux/sched.h>

#include "internal.h"

#define STNOR_LOCK_QUERIES	3

bool stnor_reaches_locks(struct stnor *nor, const struct stnor_block *block)
{
	return nor->locks && !(nor->locks->out_of_reach && nor->locks->out_of_reach(nor, block));
}

/* Returns the address of the first block in a range whose locks are inaccessible, or @end. */
u32 stnor_find_out_of_reach(struct stnor *nor, u32 start, u32 end)
{
	struct stnor_block block;

	stnor_for_each_block(nor, block, start, end)
		if (!stnor_reaches_locks(nor, &block))
			return block.start;

	return end;
}

/* Read a block's locks from the chip, or from the record if its bank has a pointer. */
struct stnor_lock_state stnor_get_locks(struct stnor_claim *claim, const struct stnor_block *block)
{
	struct stnor *nor = claim->nor;
	u8 kinds = nor->record.blocks[block->index].locks;

	if (stnor_bank_has_pointer(claim, block->start))
		return (struct stnor_lock_state) { .any = kinds, .all = kinds };

	return nor->locks->get(nor, block);
}

/*
 * A chip that is reset during a query returns array data, which could add a lock to the record
 * or drop one. So a result that differs from the record is read again, until two reads agree or
 * %STNOR_LOCK_QUERIES have been made.
 */
static u8 stnor_get_stable_locks(struct stnor_claim *claim, const struct stnor_block *block)
{
	u8 kinds = claim->nor->record.blocks[block->index].locks, last;
	unsigned int tries = STNOR_LOCK_QUERIES;

	do {
		last = kinds;
		kinds = stnor_get_locks(claim, block).any;
	} while (kinds != last && --tries);

	return kinds;
}

/*
 * Read the claimed die's locks into the record. The record is changed only if the chip still
 * responds after the last read.
 */
int stnor_refresh_locks(struct stnor_claim *claim)
{
	struct stnor *nor = claim->nor;
	struct stnor_die *die = claim->die;
	const struct stnor_security_ops *security = nor->params.security;
	struct stnor_block_record *blocks = nor->record.blocks;
	struct stnor_block block;
	bool frozen;

	if (!nor->locks)
		return stnor_check_present(claim);

	stnor_for_each_block(nor, block, die->start, die->end) {
		blocks[block.index].queried = stnor_get_stable_locks(claim, &block);
		stnor_cond_resched(nor);
	}
	frozen = security && security->is_frozen(nor);
	if (frozen != nor->record.frozen)
		frozen = security->is_frozen(nor);
	if (stnor_check_present(claim))
		return -EIO;

	stnor_for_each_block(nor, block, die->start, die->end)
		blocks[block.index].locks = blocks[block.index].queried;
	nor->record.frozen = frozen;

	return 0;
}
EXPORT_SYMBOL_GPL(stnor_refresh_locks);

/*
 * Whether the chip has a volatile lock on the block that the record lacks, as after a reset, so
 * that recovery would clear it. The chip must be in read mode, and not at VPPH. In a suspend it
 * does not tell one kind of lock from another.
 */
bool stnor_lock_is_stray(struct stnor_claim *claim, const struct stnor_block *block)
{
	struct stnor *nor = claim->nor;
	struct stnor_vote vote = { };
	u8 kinds;

	if (!nor->locks || !(nor->locks->kinds & STNOR_LOCK_VOLATILE) ||
	    (nor->record.blocks[block->index].locks & STNOR_LOCK_WRITE))
		return false;

	do {
		if (claim->in_suspend)
			kinds = nor->locks->is_locked(nor, block) ? STNOR_LOCK_VOLATILE : 0;
		else
			kinds = nor->locks->get(nor, block).any;
	} while (stnor_vote(&vote, kinds));

	return (kinds & (STNOR_LOCK_VOLATILE | STNOR_LOCK_DOWN)) == STNOR_LOCK_VOLATILE;
}

static bool stnor_lock_is(struct stnor *nor, const struct stnor_block *block, u8 kind, bool on)
{
	struct stnor_lock_state state = nor->locks->get(nor, block);

	return on ? state.all & kind : !(state.any & kind);
}

/*
 * Make one kind of lock on the chip match the record, from @start to @end. Only volatile locks
 * and read-locks are ever cleared here. After a failure in one block the others are still
 * changed, unless the command timed out or the die is lost.
 */
static int stnor_apply_kind(struct stnor_claim *claim, u32 start, u32 end, u8 kind)
{
	struct stnor *nor = claim->nor;
	struct stnor_block block;
	int err, first_err = 0;

	if (!(nor->locks->kinds & kind))
		return 0;

	stnor_for_each_block(nor, block, start, end) {
		bool on = nor->record.blocks[block.index].locks & kind;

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
		stnor_cond_resched(nor);
	}

	return first_err;
}

/*
 * Lock-down comes late, because on some parts it prevents any further change. On others it also
 * sets the volatile lock, so that kind is applied once more afterwards.
 */
static const u8 stnor_restore_order[] = {
	STNOR_LOCK_NONVOLATILE, STNOR_LOCK_READ, STNOR_LOCK_VOLATILE, STNOR_LOCK_DOWN,
	STNOR_LOCK_VOLATILE,
};

/*
 * Make the given @kinds of lock on the chip match the record. Stops at the first kind that
 * fails.
 */
int stnor_apply_locks(struct stnor_claim *claim, u32 start, u32 end, u8 kinds)
{
	unsigned int i;
	int err = 0;

	for (i = 0; i < ARRAY_SIZE(stnor_restore_order) && !err; i++)
		if (kinds & stnor_restore_order[i])
			err = stnor_apply_kind(claim, start, end, stnor_restore_order[i]);

	return err;
}

/*
 * Restore the locks and the freeze bit after a reset. A lock that cannot be restored is only
 * logged, since that is no reason to refuse reads. Fails on a time-out, if the die is lost
 * again, or if the freeze fails.
 */
int stnor_restore_locks(struct stnor_claim *claim)
{
	struct stnor *nor = claim->nor;
	struct stnor_die *die = claim->die;
	unsigned int i;
	int err;

	if (!nor->lock_kind)
		return 0;

	for (i = 0; i < ARRAY_SIZE(stnor_restore_order); i++) {
		err = stnor_apply_kind(claim, die->start, die->end, stnor_restore_order[i]);
		if (err == -ETIMEDOUT || die->lost)
			return err;
		if (err)
			dev_err_ratelimited(nor->dev, "cannot restore the locks: %s (%d)\n",
					    claim->cause, err);
	}

	return nor->record.frozen ? nor->params.security->freeze(claim) : 0;
}

/*
 * Set again the volatile locks and read-locks that probe found. For a @restart, also clear
 * those that were set since, which the boot loader would not expect. At unbind they stay.
 */
void stnor_revert_locks(struct stnor_claim *claim, bool restart)
{
	const u8 kinds = STNOR_LOCK_VOLATILE | STNOR_LOCK_READ;
	struct stnor_die *die = claim->die;
	struct stnor *nor = claim->nor;
	struct stnor_block block;
	bool changed = false;

	stnor_for_each_block(nor, block, die->start, die->end) {
		u8 *locks = &nor->record.blocks[block.index].locks;
		u8 kept = restart && !(*locks & STNOR_LOCK_DOWN) ? *locks & ~kinds : *locks;
		u8 wanted = kept | (nor->record.blocks[block.index].at_probe & kinds);

		changed |= wanted != *locks;
		*locks = wanted;
	}

	if (changed && (stnor_apply_kind(claim, die->start, die->end, STNOR_LOCK_READ) ?:
			stnor_apply_kind(claim, die->start, die->end, STNOR_LOCK_VOLATILE)))
		dev_err(nor->dev, "cannot restore the locks: %s\n", claim->cause);
}

/* Advance @addr to the first read-locked byte and return -EACCES, or to @end and return 0. */
int stnor_check_readable(struct stnor_claim *claim, u32 *addr, u32 end)
{
	struct stnor *nor = claim->nor;
	struct stnor_block block;

	if (nor->params.read_locked) {
		stnor_for_each_block(nor, block, *addr, end) {
			if (nor->params.read_locked(nor, &block)) {
				*addr = max(*addr, block.start);
				return stnor_fail(claim, -EACCES, "the block is read-locked");
			}
		}
	}

	*addr = end;
	return 0;
}

/*
 * Whether RP may be at VID, which overrides the locks. If the node has no vid-supply a jumper
 * may hold it there, and the only way to find out is to try the command.
 */
static bool stnor_may_be_at_vid(const struct stnor *nor)
{
	return nor->unprotected || ((nor->flags & STNOR_HAS_VID) && !nor->vid);
}

/*
 * Fail if the block is protected. This cannot be left to the chip, because a write of all ones
 * may send it no command.
 */
int stnor_check_writable(struct stnor_claim *claim, const struct stnor_block *block)
{
	struct stnor *nor = claim->nor;
	u32 addr = block->start;
	int err;

	if (stnor_pin_protects(nor, addr))
		return stnor_fail(claim, -EROFS, "a pin protects the block");

	if ((nor->record.blocks[block->index].locks & STNOR_LOCK_WRITE) &&
	    !stnor_may_be_at_vid(nor) && nor->locks->is_locked(nor, block))
		return stnor_check_present(claim) ?:
		       stnor_fail(claim, -EROFS, "the block is locked");

	/* A read-locked block cannot be verified, so it is not written or erased. */
	err = stnor_check_readable(claim, &addr, addr + block->size);

	return err ? stnor_check_present(claim) ?: err : 0;
}
