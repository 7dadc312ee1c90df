// SPDX-License-Identifier: GPL-2.0
/*
 * Sets and clears block locks, and verifies the result. A change is first made in the lock
 * record (see record.c), and the chip is then made to match the record.
 */
#include "../internal.h"

/* The part of a request that falls in one die. */
struct stnor_lock_change {
	struct stnor_sequence seq;	/* its commands */
	u32 start;			/* its first address */
	u32 end;			/* the address after its last */
	u8 kinds;			/* the STNOR_LOCK_* kinds that it changes */
	bool on;			/* it sets them, rather than clears them */
};

static int stnor_query_die(struct stnor_sequence *seq)
{
	return stnor_refresh_locks(&seq->claim, false);
}

/* Bring the record of every die up to date, and restore the locks if the chip has been reset. */
int stnor_query_locks(struct stnor *nor)
{
	struct stnor_sequence seq = { .nor = nor, .what = "lock query", .run = stnor_query_die };
	struct stnor_die *die;
	int err;

	stnor_for_each_die(nor, die) {
		seq.addr = die->start;
		err = stnor_run_sequence(&seq, die->start, die->start);
		if (err)
			return err;
	}

	return 0;
}
EXPORT_SYMBOL_GPL(stnor_query_locks);

static void stnor_record_change(const struct stnor_lock_change *change)
{
	struct stnor *nor = change->seq.nor;
	struct stnor_block block;

	stnor_for_each_block(nor, block, change->start, change->end) {
		if (stnor_reaches_locks(nor, &block))
			stnor_record_locks(nor, &block, change->kinds, change->on);
		if (nor->powerup && (change->kinds & STNOR_LOCK_VOLATILE))
			WRITE_ONCE(nor->powerup[block.index], 0);
	}
}

/* Find the first block of the range that the last survey did not find as requested in @kinds. */
static bool stnor_find_unchanged(const struct stnor_lock_change *change, u8 kinds,
				 struct stnor_block *block)
{
	struct stnor *nor = change->seq.nor;

	stnor_for_each_block(nor, *block, change->start, change->end) {
		struct stnor_lock_state shown = stnor_shown_locks(nor, block);

		if (stnor_reaches_locks(nor, block) &&
		    (change->on ? ~shown.all : shown.any) & change->kinds & kinds)
			return true;
	}

	return false;
}

/* Find the first block of the die with a non-volatile lock that the record lacks. */
static bool stnor_find_excess(struct stnor_claim *claim, struct stnor_block *block)
{
	struct stnor *nor = claim->nor;

	stnor_for_each_block(nor, *block, claim->die->start, claim->die->end)
		if (stnor_shown_locks(nor, block).any & ~stnor_recorded_locks(nor, block) &
		    STNOR_LOCK_NONVOLATILE)
			return true;

	return false;
}

static int stnor_verify_change(struct stnor_lock_change *change)
{
	struct stnor_claim *claim = &change->seq.claim;
	struct stnor *nor = claim->nor;
	struct stnor_block block;
	u32 addr;
	int err;

	err = stnor_refresh_locks(claim, true);
	if (err)
		return err;

	/* A block that reads as locked whatever its lock is shows neither a success nor a fault. */
	if (nor->params.locks->check_pin) {
		err = nor->params.locks->check_pin(claim, change->start, change->end);
		if (err)
			return err;
	}

	if (stnor_find_unchanged(change, change->kinds, &block)) {
		change->seq.addr = block.start;
		return stnor_fail_lost(claim, "a lock did not take effect");
	}
	if (claim->die->clearing && (change->kinds & STNOR_LOCK_NONVOLATILE))
		return stnor_fail_lost(claim, "a lock did not take effect");

	addr = stnor_find_out_of_reach(nor, change->start, change->end);
	if (addr == change->end)
		return 0;

	change->seq.addr = addr;
	return stnor_fail(claim, -EOPNOTSUPP, "the block's lock is out of reach");
}

/* An unlock that has failed is not carried out later. Recovery restores the other blocks' locks. */
static void stnor_withdraw_change(struct stnor_lock_change *change)
{
	struct stnor *nor = change->seq.nor;
	struct stnor_block block;

	if (!change->seq.claim.die->clearing)
		return;

	stnor_for_each_block(nor, block, change->start, change->end)
		if (stnor_shown_locks(nor, &block).any & STNOR_LOCK_NONVOLATILE)
			stnor_record_locks(nor, &block, STNOR_LOCK_NONVOLATILE, true);
	stnor_mark_lost(change->seq.claim.die);
}

static int stnor_change_die_locks(struct stnor_sequence *seq)
{
	struct stnor_lock_change *change = container_of(seq, struct stnor_lock_change, seq);
	struct stnor_claim *claim = &seq->claim;
	struct stnor_block block;
	bool nonvolatile;
	int err;

	seq->addr = change->start;
	err = stnor_refresh_locks(claim, false);
	if (err)
		return err;

	nonvolatile = (change->kinds & STNOR_LOCK_NONVOLATILE) &&
		      (claim->die->clearing ||
		       stnor_find_unchanged(change, STNOR_LOCK_NONVOLATILE, &block));
	if (nonvolatile && seq->nor->frozen)
		return stnor_fail(claim, -EROFS, "the non-volatile locks are frozen");

	/* A lock that failed may read as set, so a repeated request sets it again. */
	if ((change->kinds & STNOR_LOCK_NONVOLATILE) && claim->repeated && change->on)
		nonvolatile = !seq->nor->frozen;

	stnor_record_change(change);
	if (nonvolatile)
		err = stnor_apply_nonvolatile(claim, change->start, change->end,
					      stnor_find_excess(claim, &block) ? &block : NULL);
	if (!err)
		err = stnor_apply_locks(claim, change->start, change->end, change->kinds);
	if (!err)
		err = stnor_verify_change(change);
	else if (err != -ETIMEDOUT && err != -EIO && !claim->die->lost)
		err = stnor_refresh_locks(claim, true) ?: err;
	if (err)
		stnor_withdraw_change(change);

	return err;
}

static bool stnor_splits_shared_lock(const struct stnor *nor, u32 addr, u8 kinds)
{
	return (kinds & (STNOR_LOCK_DOWN | STNOR_LOCK_READ)) && addr &&
	       addr < nor->params.locks->shared_size * nor->chips;
}

/* Set or clear the given @kinds of lock in a range, which must consist of whole blocks. */
int stnor_change_locks(struct stnor *nor, u32 start, u32 end, u8 kinds, bool on)
{
	struct stnor_lock_change change = {
		.seq.nor = nor,
		.seq.what = on ? "lock" : "unlock",
		.seq.run = stnor_change_die_locks,
		.start = start,
		.kinds = kinds,
		.on = on,
	};
	int err = 0;

	if (!stnor_on_blocks(nor, start, end) || stnor_splits_shared_lock(nor, start, kinds) ||
	    stnor_splits_shared_lock(nor, end, kinds))
		return -EINVAL;
	if (stnor_is_read_only(nor))
		return -EROFS;

	/* A locked-down block in one die does not stop volatile locks changing in later dies. */
	while (change.start < end && (!err || (err == -EROFS && kinds == STNOR_LOCK_VOLATILE))) {
		struct stnor_die *die = stnor_die_at(nor, change.start);

		change.end = min(end, die->end);
		change.seq.addr = change.start;

		/* Changing non-volatile locks can send commands to every block of the die. */
		if (kinds & STNOR_LOCK_NONVOLATILE)
			err = stnor_run_sequence(&change.seq, die->start, die->end) ?: err;
		else
			err = stnor_run_sequence(&change.seq, change.start, change.end) ?: err;
		change.start = change.end;
	}

	return err;
}
