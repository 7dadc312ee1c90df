// SPDX-License-Identifier: GPL-2.0
/*
 * The operations that change a lock. Their results are read from the chips by raw bus
 * cycles, and never from the driver.
 */
#include "operations.h"

#define LOCK_BLOCK	5

/* The stock drivers wait twice this, whatever a chip's table says. */
#define STOCK_LEGACY_LOCK_MS	750

/* If an M29W320D ignores its pulses, the driver waits this long for VID to arrive. */
#define LATE_VID_MS		200

/* A change also reads the locks of all blocks, which takes time on a chip with thousands. */
static unsigned int lock_ms(const struct board *b)
{
	if (!board_is(b, SISTERS))
		return board_is(b, M29W320D) ? LATE_VID_MS : 2;

	return board_blocks(b) / 32 + (board_is(b, WITH_LEGACY_LOCKS) ? STOCK_LEGACY_LOCK_MS : 5);
}

/* The M29W320D gets up to 1,000 pulses of 10 ms, and the M29W128G 5 s. */
static unsigned int unlock_ms(const struct board *b)
{
	return board_is(b, M29W320D) ? 10000 : board_is(b, PROTECTION_SETS) ? 5000 : 1200;
}

static u8 memlock_kind(const struct board *b)
{
	return trial_locks_persist(b) ? RAW_NONVOLATILE : RAW_VOLATILE;
}

static u8 changed_kind(const struct trial *t)
{
	return t->op->lock_kind ?: memlock_kind(t->b);
}

/*
 * The block below the request's is locked. A chip's last block is in the state that a
 * reset does not give it, so that the driver can see a reset until it has read that block.
 */
static bool is_locked_bystander(const struct trial *t, u32 offset)
{
	const struct board *b = t->b;

	return offset == t->offset - b->block ||
	       (offset == b->size / b->stacked - b->block && board_is(b, PROTECTION_SETS) &&
		!trial_locks_persist(b));
}

/* Return: the offset of the first block outside the request with wrong locks, or -1. */
long trial_wrong_lock(struct trial *t, bool cut)
{
	struct board *b = t->b;
	u32 die = b->size / b->stacked / (board_is(b, M30LW128D) ? 2 : 1);
	unsigned int i;

	raw_read_locks(b, t->locks);
	for (i = 0; i < board_blocks(b); i++) {
		u32 offset = board_block_start(b, i);
		u8 before = is_locked_bystander(t, offset) ? memlock_kind(b) : 0;
		u16 found = t->locks[i];

		if (offset == t->offset || found == raw_in_all_chips(b, before))
			continue;
		if (cut && offset < die && !before &&
		    !(found & ~raw_in_all_chips(b, RAW_NONVOLATILE)))
			continue;

		return offset;
	}

	return -1;
}

/* Whether every chip has the request's kind of lock on its block, or no chip has. */
static bool lock_is(struct trial *t, bool on)
{
	u16 kind = raw_in_all_chips(t->b, changed_kind(t));

	raw_read_locks(t->b, t->locks);

	return (t->locks[board_block_index(t->b, t->offset)] & kind) == (on ? kind : 0);
}

static int change_lock(struct trial *t, bool on)
{
	if (t->op->lock_file)
		return board_store_range(t->b, t->op->lock_file, on ? "set" : "clear", t->offset,
					 t->len);

	return (on ? mtd_lock : mtd_unlock)(t->b->mtd, t->offset, t->len);
}

static void prepare_bystanders(struct trial *t)
{
	struct board *b = t->b;
	u32 offset;

	t->offset = board_main_block(b, LOCK_BLOCK);
	t->len = b->block;
	t->locks = t->locks ?: raw_new_locks(b);
	trial_guard(t, 1, t->offset);
	if (trial_wrong_lock(t, false) < 0)
		return;

	KUNIT_ASSERT_EQ(b->test, mtd_unlock(b->mtd, 0, b->size), 0);
	for (offset = 0; offset < b->size; offset += b->block)
		if (is_locked_bystander(t, offset))
			KUNIT_ASSERT_EQ(b->test, mtd_lock(b->mtd, offset, b->block), 0);
}

static void prepare_lock(struct trial *t)
{
	prepare_bystanders(t);
	if (!lock_is(t, !t->op->locks_on))
		KUNIT_ASSERT_EQ(t->b->test, change_lock(t, !t->op->locks_on), 0);
}

static int run_lock(struct trial *t)
{
	return change_lock(t, t->op->locks_on);
}

static bool lock_done(struct trial *t)
{
	return lock_is(t, t->op->locks_on);
}

static int run_freeze(struct trial *t)
{
	return board_store(t->b, "freeze", "1");
}

static bool freeze_done(struct trial *t)
{
	return raw_is_frozen(t->b);
}

#define LOCK_OPERATION(title, parts, on, ms, ...) {				\
	.name = title, .families = parts, .locks = true, .locks_on = on,	\
	.prepare = prepare_lock, .run = run_lock, .done = lock_done,		\
	.maximum_ms = ms, __VA_ARGS__						\
}

const struct operation op_lock = LOCK_OPERATION("lock", ALL_PARTS, true, lock_ms);
const struct operation op_unlock = LOCK_OPERATION("unlock", ALL_PARTS, false, unlock_ms);

const struct operation op_lock_down =
	LOCK_OPERATION("lock-down", INSTANT_LOCKS | M50LPW116, true, lock_ms, .once = true,
		       .lock_file = "lock_down", .lock_kind = RAW_LOCKED_DOWN);
const struct operation op_read_lock =
	LOCK_OPERATION("read-lock", M50LPW116, true, lock_ms,
		       .lock_file = "read_lock", .lock_kind = RAW_READ_LOCKED);
const struct operation op_read_unlock =
	LOCK_OPERATION("read-unlock", M50LPW116, false, unlock_ms,
		       .lock_file = "read_lock", .lock_kind = RAW_READ_LOCKED);

const struct operation op_freeze = {
	.name = "freeze", .families = M29W128G, .locks = true, .once = true,
	.prepare = prepare_bystanders, .run = run_freeze, .done = freeze_done,
	.maximum_ms = lock_ms, .lock_file = "freeze",
};
