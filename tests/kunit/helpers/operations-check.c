// SPDX-License-Identifier: GPL-2.0
/*
 * Runs an operation from operations.c, and checks the state in which it leaves the chip.
 */
#include <linux/ktime.h>
#include <linux/property.h>

#include "operations.h"

/* Beyond twice the maximum: the time to repeat a command, and to recover. */
#define MARGIN_MS	200

/* What the stock drivers add to that for a chip that stays busy, and so these must too. */
#define STOCK_PROGRAM_MS	100
#define STOCK_LOCK_MS		2000
#define STOCK_ERASE_MS		80000

struct board *trial_board(struct kunit *test, unsigned int wires, unsigned int timing)
{
	struct board *b = board_new(test);

	b->config.wires = wires & (board_is(b, M29W320D) ? ~0 : ~SIM_WIRE_VID);
	b->config.timing = timing;
	if (board_is(b, M29W128G) && trial_locks_persist(b))
		b->config.properties = nonvolatile_locks;
	board_bind(b);

	return b;
}

/* Of the two M29W128G variants, each stands for one kind of lock. */
bool trial_locks_persist(const struct board *b)
{
	return board_locks_persist(b) || !strcmp(b->part->name, "m29w128gh");
}

/* One of eight adjacent blocks: small ones on the LPC bus, which is slow to read. */
u32 trial_block(const struct board *b, unsigned int n)
{
	return board_is(b, M50LPW116) ? board_block_start(b, 4 + n) : board_main_block(b, n);
}

void trial_guard(struct trial *t, unsigned int i, u32 offset)
{
	u8 data[GUARD_SIZE];
	unsigned int n;

	for (n = 0; n < GUARD_SIZE; n++)
		data[n] = inert_byte(offset + n);
	stnor_sim_poke(t->b->sim, offset, data, GUARD_SIZE);
	t->guards[i].offset = offset;
	t->guards[i].len = GUARD_SIZE;
}

static bool guards_intact(struct trial *t)
{
	u8 data[GUARD_SIZE];
	unsigned int i, n;

	for (i = 0; i < TRIAL_GUARDS; i++) {
		stnor_sim_peek(t->b->sim, t->guards[i].offset, data, t->guards[i].len);
		for (n = 0; n < t->guards[i].len; n++)
			if (data[n] != inert_byte(t->guards[i].offset + n))
				return false;
	}

	return true;
}

struct trial *trial_new(struct board *b, const struct operation *op)
{
	struct trial *t;

	if (!board_is(b, op->families) ||
	    (op->locks && !param_can_lock(b->param) && !(b->config.wires & SIM_WIRE_VID)))
		return NULL;

	t = kunit_kzalloc(b->test, sizeof(*t), GFP_KERNEL);
	KUNIT_ASSERT_NOT_NULL(b->test, t);
	t->b = b;
	t->op = op;
	t->data = board_buffer(b, 4 * PAGE_OF_CHIP * b->chips, 0);
	trial_prepare(t);

	return t;
}

struct trial *trial_next(struct board *b, const struct trial *last)
{
	const struct operation *const *op = operations;
	struct trial *t = NULL;

	while (last && *op++ != last->op)
		;
	while (*op && !t)
		t = trial_new(b, *op++);

	return t;
}

/* Commands that belong to no block go to the start of the chip. */
void trial_prepare(struct trial *t)
{
	trial_guard(t, 0, 0);
	t->op->prepare(t);
}

int trial_run(struct trial *t)
{
	ktime_t start = ktime_get();
	int ret = t->op->run(t);

	t->ms = ktime_ms_delta(ktime_get(), start);

	return ret;
}

void trial_judge_array(struct trial *t)
{
	KUNIT_EXPECT_TRUE_MSG(t->b->test, guards_intact(t), "%s changed data outside its range",
			      t->op->name);
}

unsigned int trial_patience_ms(const struct trial *t)
{
	if (t->op == &op_erase)
		return STOCK_ERASE_MS;

	return t->op->locks || t->op == &op_otp_lock ? STOCK_LOCK_MS : STOCK_PROGRAM_MS;
}

/* A command that times out is repeated once at most. The last poll may come a little late. */
static unsigned int failure_limit_ms(const struct trial *t, int ret)
{
	unsigned int ms = 2 * t->op->maximum_ms(t->b) + MARGIN_MS;

	return ret == -ETIMEDOUT ? 2 * (ms + trial_patience_ms(t)) * 65 / 64 : ms;
}

/* What holds whatever the call met. The fault must have been taken away. */
void trial_judge(struct trial *t, int ret)
{
	const struct operation *op = t->op;
	struct kunit *test = t->b->test;

	trial_judge_array(t);
	if (!ret) {
		KUNIT_EXPECT_TRUE_MSG(test, op->done(t), "%s: false success", op->name);
		if (op->locks)
			KUNIT_EXPECT_EQ_MSG(test, trial_wrong_lock(t, false), -1, "%s", op->name);
		return;
	}

	KUNIT_EXPECT_LE_MSG(test, t->ms, failure_limit_ms(t, ret), "%s", op->name);
	if (op->honest)
		KUNIT_EXPECT_TRUE_MSG(test, op->honest(t), "%s claims %llu bytes of %u", op->name,
				      t->reached, t->len);
}

void trial_expect_success(struct trial *t)
{
	int ret = trial_run(t);

	KUNIT_EXPECT_EQ_MSG(t->b->test, ret, 0, "%s", t->op->name);
	trial_judge(t, ret);
}

void trial_expect_usable(struct board *b)
{
	struct trial *t = trial_new(b, &op_write_long);

	trial_expect_success(t);
	EXPECT_READ(b, t->offset, t->data, t->len);
	trial_expect_success(trial_new(b, &op_erase));
}
