// SPDX-License-Identifier: GPL-2.0
/*
 * Keeps the lock record, which holds the locks that each block should have, and makes the chip
 * match it.
 *
 * A reset changes the volatile locks and the freeze bit, at any time and without a sign. So
 * where the chip differs from the record in a way that a reset explains, the die is lost, and
 * recovery restores the record's locks. Any other difference is the work of a pin or of the
 * firmware, and is copied to the record.
 */
#include "../internal.h"

/* The kinds of lock that a reset changes. */
#define STNOR_LOCK_TRANSIENT	(STNOR_LOCK_VOLATILE | STNOR_LOCK_DOWN | STNOR_LOCK_READ)

/* For stnor_survey(): the freeze bit, beside the kinds of lock. */
#define STNOR_LOCK_FROZEN	BIT(7)

/* The locks of one block. */
struct stnor_block_record {
	u8 locks;			/* those that it should have */
	u8 at_probe;
	struct stnor_lock_state shown;	/* those that the last survey of the die found */
	struct stnor_lock_state queried; /* the same, until the chip is known to have answered */
};

int stnor_init_record(struct stnor *nor)
{
	nor->record = stnor_zalloc(nor, nor->geometry.blocks, sizeof(*nor->record));

	return nor->record ? 0 : -ENOMEM;
}

/* The locks that a block should have. */
u8 stnor_recorded_locks(struct stnor *nor, const struct stnor_block *block)
{
	return READ_ONCE(nor->record[block->index].locks);
}

void stnor_record_locks(struct stnor *nor, const struct stnor_block *block, u8 kinds, bool on)
{
	u8 *locks = &nor->record[block->index].locks;

	WRITE_ONCE(*locks, on ? *locks | kinds : *locks & ~kinds);
}

/* The locks that the last survey found. */
struct stnor_lock_state stnor_shown_locks(struct stnor *nor, const struct stnor_block *block)
{
	return nor->record[block->index].shown;
}
EXPORT_SYMBOL_GPL(stnor_shown_locks);

bool stnor_reaches_locks(struct stnor *nor, const struct stnor_block *block)
{
	const struct stnor_lock_ops *ops = nor->params.locks;

	return ops && !(ops->out_of_reach && ops->out_of_reach(nor, block));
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

/*
 * Read a block's locks from the chip, unless its bank has a pointer. After probe, what the last
 * survey found counts as the first of the two reads that must agree.
 */
static struct stnor_lock_state stnor_read_locks(struct stnor_claim *claim,
						const struct stnor_block *block)
{
	struct stnor *nor = claim->nor;
	struct stnor_lock_state state = nor->record[block->index].shown;
	bool surveyed = stnor_phase(nor) != STNOR_PROBING;
	struct stnor_vote vote = { state.any | state.all << BITS_PER_BYTE, surveyed };

	if (stnor_bank_has_pointer(claim, block->start))
		return state;

	do {
		state = nor->params.locks->get(nor, block);
	} while (stnor_vote(&vote, state.any | state.all << BITS_PER_BYTE));

	return state;
}

/*
 * Returns the locks that a block should have, given that the chip shows the kinds in @shown.
 * A reset sets no read-lock and leaves no lock-down, under which WP can change the volatile lock.
 */
static u8 stnor_due_locks(struct stnor_claim *claim, const struct stnor_block *block, u8 shown)
{
	struct stnor *nor = claim->nor;
	u8 trusted = shown & STNOR_LOCK_READ;

	if (stnor_phase(nor) == STNOR_PROBING || (shown & STNOR_LOCK_DOWN))
		trusted = STNOR_LOCK_TRANSIENT;
	if (!claim->die->clearing)
		trusted |= STNOR_LOCK_NONVOLATILE;

	return (shown & trusted) | (nor->record[block->index].locks & ~trusted);
}

/*
 * A reset that locks one block locks them all. So if a block is still unlocked after a survey
 * has read them all, any new volatile lock is the firmware's.
 */
static bool stnor_has_open_block(struct stnor_claim *claim)
{
	struct stnor *nor = claim->nor;
	struct stnor_block block;

	stnor_for_each_block(nor, block, claim->die->start, claim->die->end)
		if (!(nor->record[block.index].queried.any & STNOR_LOCK_VOLATILE) &&
		    stnor_reaches_locks(nor, &block) && !stnor_bank_has_pointer(claim, block.start))
			return !(stnor_read_locks(claim, &block).any & STNOR_LOCK_VOLATILE);

	return false;
}

/*
 * Read all the locks of the claimed die. Returns the kinds that must be restored, or -EIO. The
 * record is changed only if the chip still responds after the last read. If the driver may have
 * @changed the locks since a reset, an open block proves nothing.
 */
static int stnor_survey(struct stnor_claim *claim, bool changed)
{
	struct stnor *nor = claim->nor;
	struct stnor_die *die = claim->die;
	u8 added = 0, missing = 0, wrong = 0;
	struct stnor_block_record *record;
	struct stnor_block block;
	bool frozen;

	if (!nor->params.locks)
		return stnor_check_present(claim);

	stnor_for_each_block(nor, block, die->start, die->end) {
		record = &nor->record[block.index];
		record->queried = stnor_read_locks(claim, &block);
		added |= record->queried.any & ~record->locks & STNOR_LOCK_VOLATILE;
		stnor_cond_resched(nor);
	}
	if (added && (changed || !stnor_has_open_block(claim)))
		added = 0;
	frozen = nor->params.is_frozen && nor->params.is_frozen(nor);
	if (stnor_check_present(claim))
		return -EIO;

	stnor_for_each_block(nor, block, die->start, die->end) {
		record = &nor->record[block.index];
		record->shown = record->queried;
		record->locks |= record->shown.any & added;
		record->locks = stnor_due_locks(claim, &block, record->shown.any);
		if (stnor_phase(nor) == STNOR_PROBING)
			record->at_probe = record->locks;
		wrong |= record->locks ^ record->shown.any;
		missing |= record->locks & ~record->shown.all;
	}
	nor->frozen |= frozen;
	if (!((wrong | missing) & STNOR_LOCK_NONVOLATILE))
		die->clearing = false;

	return (wrong & STNOR_LOCK_TRANSIENT) |
	       (die->clearing ? missing & STNOR_LOCK_NONVOLATILE : 0) |
	       (nor->frozen != frozen ? STNOR_LOCK_FROZEN : 0);
}

static int stnor_note_reset(struct stnor_claim *claim)
{
	return stnor_fail_lost(claim, "the chip was reset or does not answer");
}

/*
 * Bring the record of the claimed die up to date, after the driver has @changed its locks or
 * before. Fails with -EIO if the chip has been reset.
 */
int stnor_refresh_locks(struct stnor_claim *claim, bool changed)
{
	int wrong = stnor_survey(claim, changed);

	if (wrong < 0)
		return wrong;

	return wrong & ~STNOR_LOCK_NONVOLATILE ? stnor_note_reset(claim) : 0;
}

/*
 * Whether the block is write-locked. A chip may ignore the query in an erase suspend, so the
 * record answers then, as it does for a bank that has a pointer.
 */
bool stnor_block_is_locked(struct stnor_claim *claim, const struct stnor_block *block)
{
	struct stnor *nor = claim->nor;
	bool locked = nor->record[block->index].locks & STNOR_LOCK_WRITE;
	struct stnor_vote vote = { locked, 1 };

	if (claim->in_suspend || stnor_bank_has_pointer(claim, block->start))
		return locked;

	while (stnor_vote(&vote, nor->params.locks->is_locked(nor, block)))
		;

	return vote.value;
}

/*
 * Whether the chip has a volatile lock on the block that the record lacks, as after a reset, so
 * that recovery would clear it. The chip must have such locks, and be in read mode and not at
 * VPPH. In a suspend it does not tell one kind of lock from another.
 */
bool stnor_lock_is_stray(struct stnor_claim *claim, const struct stnor_block *block)
{
	struct stnor *nor = claim->nor;
	u8 shown;

	if (nor->record[block->index].locks & STNOR_LOCK_WRITE)
		return false;
	if (claim->in_suspend)
		return nor->params.locks->is_locked(nor, block);

	shown = stnor_read_locks(claim, block).any;
	return shown & ~stnor_due_locks(claim, block, shown) & STNOR_LOCK_VOLATILE;
}

/* Make one kind of volatile lock on a block match the record. */
static int stnor_apply_to_block(struct stnor_claim *claim, const struct stnor_block *block, u8 kind)
{
	struct stnor *nor = claim->nor;
	bool on = nor->record[block->index].locks & kind;
	struct stnor_lock_state state;
	unsigned int tries;
	int err;

	if ((!on && kind == STNOR_LOCK_DOWN) || !stnor_reaches_locks(nor, block))
		return 0;

	for (tries = 0;; tries++) {
		state = stnor_read_locks(claim, block);
		if (on ? state.all & kind : !(state.any & kind))
			return 0;
		if (tries == STNOR_LOCK_TRIES)
			break;

		if (tries) {
			stnor_count(nor, STNOR_LOCK_RETRIES);
			stnor_count(nor, STNOR_RETRIES_BY_CAUSE + STNOR_CAUSE_MISMATCH);
		}
		err = nor->params.locks->set(claim, block, kind, on);
		if (err)
			return err;
	}

	if (state.any & STNOR_LOCK_DOWN)
		return stnor_fail(claim, -EROFS, "the block is locked down");

	return stnor_fail(claim, -EIO, "a lock did not take effect");
}

/*
 * Lock-down comes late, because on some parts it prevents any further change. On others it also
 * sets the volatile lock, so that kind is applied once more afterwards.
 */
static const u8 stnor_restore_order[] = {
	STNOR_LOCK_READ, STNOR_LOCK_VOLATILE, STNOR_LOCK_DOWN, STNOR_LOCK_VOLATILE,
};

/*
 * Make the given @kinds of volatile lock on the chip match the record, up to the first kind that
 * fails. The other blocks still get that kind, unless the command timed out or the die is lost.
 */
int stnor_apply_locks(struct stnor_claim *claim, u32 start, u32 end, u8 kinds)
{
	struct stnor *nor = claim->nor;
	struct stnor_block block;
	int err, first_err = 0;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(stnor_restore_order) && !first_err; i++) {
		u8 kind = kinds & nor->params.locks->kinds & stnor_restore_order[i];

		if (!kind)
			continue;

		stnor_for_each_block(nor, block, start, end) {
			err = stnor_apply_to_block(claim, &block, kind);
			if (err == -ETIMEDOUT || claim->die->lost)
				return err ?: -EIO;
			first_err = first_err ?: err;
			stnor_cond_resched(nor);
		}
	}

	return first_err;
}

/* Set the record's non-volatile locks in a range: all of them, or those that the chip lacks. */
static int stnor_set_nonvolatile(struct stnor_claim *claim, u32 start, u32 end, bool all)
{
	struct stnor *nor = claim->nor;
	struct stnor_block block;
	int err, first_err = 0;

	stnor_for_each_block(nor, block, start, end) {
		const struct stnor_block_record *record = &nor->record[block.index];

		if (!(record->locks & (all ? U8_MAX : ~record->shown.all) & STNOR_LOCK_NONVOLATILE))
			continue;

		err = nor->params.locks->set(claim, &block, STNOR_LOCK_NONVOLATILE, true);
		if (err == -ETIMEDOUT || claim->die->lost)
			return err ?: -EIO;
		first_err = first_err ?: err;
		stnor_cond_resched(nor);
	}

	return first_err;
}

/*
 * Make the non-volatile locks match the record, which a survey must then confirm. The chip can
 * only clear all of a die's at once: @clear is NULL, or a block that needs that. A power cut
 * then exposes every block until it is locked again, so nothing is read in between, and the
 * lowest blocks, where boot loaders are, come first.
 */
int stnor_apply_nonvolatile(struct stnor_claim *claim, u32 start, u32 end,
			    const struct stnor_block *clear)
{
	const struct stnor_lock_ops *ops = claim->nor->params.locks;
	struct stnor_die *die = claim->die;
	int err;

	err = stnor_vpp_on(claim);
	if (!err && ops->begin)
		err = ops->begin(claim);
	if (err)
		return err;

	if (clear) {
		die->clearing = true;
		err = ops->clear_nonvolatile(claim, clear);
	}
	if (!err && die->clearing)
		err = stnor_set_nonvolatile(claim, die->start, die->end, clear);
	else if (!err)
		err = stnor_set_nonvolatile(claim, start, end, claim->repeated);
	if (ops->end)
		ops->end(claim);

	return err;
}

static int stnor_restore_kinds(struct stnor_claim *claim, u8 kinds)
{
	struct stnor_die *die = claim->die;
	int err = 0;

	claim->cause = "a lock did not take effect";
	if (kinds & STNOR_LOCK_TRANSIENT)
		err = stnor_apply_locks(claim, die->start, die->end, STNOR_LOCK_TRANSIENT);
	if (err == -ETIMEDOUT || die->lost)
		return err;

	if (kinds & STNOR_LOCK_NONVOLATILE)
		return stnor_apply_nonvolatile(claim, die->start, die->end, NULL);

	return kinds & STNOR_LOCK_FROZEN ? claim->nor->params.freeze(claim) : err;
}

/*
 * Restore the locks and the freeze bit after a reset, or after an unlock that failed. A lock
 * that cannot be restored is only logged, since that is no reason to refuse reads. Fails on a
 * time-out, or if the die is lost again.
 */
int stnor_restore_locks(struct stnor_claim *claim)
{
	struct stnor *nor = claim->nor;
	struct stnor_die *die = claim->die;
	struct stnor_block block;
	unsigned int tries;
	int wrong, err;

	if (!nor->params.lock_kind)
		return 0;

	for (tries = 0;; tries++) {
		wrong = stnor_survey(claim, true);
		if (wrong <= 0)
			return wrong;
		if (tries == STNOR_LOCK_TRIES)
			break;

		err = stnor_restore_kinds(claim, wrong);
		if (err == -ETIMEDOUT || die->lost)
			return err;
	}

	/* Stop taking the difference for a reset. Non-volatile locks are tried again later. */
	dev_err_ratelimited(nor->dev, "cannot restore the locks: %s\n", claim->cause);
	stnor_for_each_block(nor, block, die->start, die->end) {
		struct stnor_block_record *record = &nor->record[block.index];

		record->locks ^= (record->locks ^ record->shown.any) & STNOR_LOCK_TRANSIENT;
	}
	if (wrong & STNOR_LOCK_FROZEN)
		nor->frozen = false;

	return 0;
}

/*
 * Set again the volatile locks and read-locks that probe found, and any non-volatile ones that
 * an unlock has left cleared. For a @restart, also clear the volatile ones that were set since
 * probe, which the boot loader would not expect. At unbind they stay.
 */
void stnor_revert_locks(struct stnor_claim *claim, bool restart)
{
	const u8 kinds = STNOR_LOCK_VOLATILE | STNOR_LOCK_READ;
	struct stnor_die *die = claim->die;
	struct stnor *nor = claim->nor;
	struct stnor_block block;
	bool changed = false;

	/* A panic can leave the chip in unlock bypass, where a lock command programs the array. */
	if (die->vpph && (nor->params.flags & STNOR_VPPH_ON_WP))
		return;
	if (die->clearing && stnor_restore_locks(claim)) {
		dev_err(nor->dev, "cannot restore the locks: %s\n", claim->cause);
		return;
	}

	stnor_for_each_block(nor, block, die->start, die->end) {
		struct stnor_block_record *record = &nor->record[block.index];
		u8 before = record->locks;

		if (restart && !(before & STNOR_LOCK_DOWN))
			record->locks &= ~kinds;
		record->locks |= record->at_probe & kinds;
		changed |= record->locks != before;
	}

	if (changed && stnor_apply_locks(claim, die->start, die->end, kinds))
		dev_err(nor->dev, "cannot restore the locks: %s\n", claim->cause);
}

/* Called for every read: firmware may set the bit at any time, and the block then reads as 0. */
static bool stnor_is_read_locked(struct stnor_claim *claim, const struct stnor_block *block)
{
	struct stnor *nor = claim->nor;
	bool recorded = nor->record[block->index].locks & STNOR_LOCK_READ;
	struct stnor_vote vote = { recorded, 1 };

	while (stnor_vote(&vote, !!(nor->params.locks->get(nor, block).any & STNOR_LOCK_READ)))
		;
	if (recorded && !vote.value)
		stnor_note_reset(claim);

	return recorded || vote.value;
}

/* Advance @addr to the first read-locked byte and return -EACCES, or to @end and return 0. */
int stnor_check_readable(struct stnor_claim *claim, u32 *addr, u32 end)
{
	struct stnor *nor = claim->nor;
	struct stnor_block block;

	if (nor->params.locks && (nor->params.locks->kinds & STNOR_LOCK_READ)) {
		stnor_for_each_block(nor, block, *addr, end) {
			if (stnor_is_read_locked(claim, &block)) {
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
	return nor->unprotected || ((nor->params.flags & STNOR_HAS_VID) && !nor->vid);
}

/* Whether a lock in the record still holds. If a reset has cleared it, the die is lost. */
static bool stnor_lock_holds(struct stnor_claim *claim, const struct stnor_block *block)
{
	struct stnor *nor = claim->nor;
	u8 shown, due;

	/* Even at VID, a volatile lock that has gone must be restored. */
	if (stnor_may_be_at_vid(nor) &&
	    !(nor->record[block->index].locks & STNOR_LOCK_VOLATILE))
		return false;
	if (stnor_block_is_locked(claim, block))
		return !stnor_may_be_at_vid(nor);

	shown = stnor_read_locks(claim, block).any;
	due = stnor_due_locks(claim, block, shown);
	if (!(due & ~shown & STNOR_LOCK_WRITE))
		return false;

	stnor_note_reset(claim);
	return true;
}

/* A dead bus can read as any lock, so a refusal counts only if the chip responds. */
static int stnor_refusal(struct stnor_claim *claim, int err)
{
	return claim->in_suspend ? err : stnor_check_present(claim) ?: err;
}

/*
 * Fail if the block is protected. This cannot be left to the chip, because a write of all ones
 * may send it no command, and a reset may have cleared its lock.
 */
int stnor_check_writable(struct stnor_claim *claim, const struct stnor_block *block)
{
	struct stnor *nor = claim->nor;
	u32 addr = block->start;
	int err;

	if (stnor_pin_protects(nor, addr))
		return stnor_fail(claim, -EROFS, "a pin protects the block");

	if ((nor->record[block->index].locks & STNOR_LOCK_WRITE) &&
	    stnor_lock_holds(claim, block))
		return stnor_refusal(claim, stnor_fail(claim, -EROFS, "the block is locked"));

	/* A read-locked block cannot be verified, so it is not written or erased. */
	err = stnor_check_readable(claim, &addr, addr + block->size);

	return err ? stnor_refusal(claim, err) : 0;
}
