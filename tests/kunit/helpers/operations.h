/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Each operation that changes a chip, in a form that lets a suite inject a fault into it and
 * check the result.
 */
#ifndef STNOR_TEST_OPERATIONS_H
#define STNOR_TEST_OPERATIONS_H

#include "fixture.h"

#define TRIAL_GUARDS	3
#define GUARD_SIZE	64
#define PAGE_OF_CHIP	512	/* an M29W128G's, which is half the largest buffer */
#define OTP_REGIONS	34

struct trial;

/**
 * struct operation - one kind of request
 * @name: for messages
 * @families: the parts that have it
 * @locks: it changes a lock
 * @locks_on: it sets that lock, rather than clears it
 * @lock_file: the sysfs file that it writes, or NULL for MEMLOCK and MEMUNLOCK
 * @lock_kind: the kind of lock behind that file, as raw_read_locks() reports it
 * @once: it can succeed only once in a chip's life
 * @prepare: chooses the range, and brings it into a state that @run will change
 * @run: makes the call
 * @done: whether the chip is as a successful call leaves it
 * @honest: optional: whether a failed call has said how far it got
 * @maximum_ms: the datasheet's longest time for one of its commands
 */
struct operation {
	const char *name;
	unsigned int families;
	bool locks;
	bool locks_on;
	const char *lock_file;
	u8 lock_kind;
	bool once;
	void (*prepare)(struct trial *t);
	int (*run)(struct trial *t);
	bool (*done)(struct trial *t);
	bool (*honest)(struct trial *t);
	unsigned int (*maximum_ms)(const struct board *b);
};

/**
 * struct trial - an operation on a board
 * @b: the board
 * @op: the operation
 * @offset: of the request
 * @len: of the request
 * @data: what a write is to leave
 * @reached: the last call's retlen, or its fail_addr less @offset
 * @ms: how long that call took
 * @locks: room for the locks of all blocks
 * @guards: where data lies that no request may touch
 */
struct trial {
	struct board *b;
	const struct operation *op;
	u32 offset;
	u32 len;
	u8 *data;
	u64 reached;
	unsigned int ms;
	u16 *locks;
	struct {
		u32 offset;
		u32 len;
	} guards[TRIAL_GUARDS];
};

extern const struct operation op_write_short, op_write_long, op_write_zeros, op_erase;
extern const struct operation op_lock, op_unlock, op_otp_write, op_otp_lock;
extern const struct operation op_lock_down, op_read_lock, op_read_unlock, op_freeze;

/* Those of the MTD interface, with the ones that can be done only once last, and then NULL. */
extern const struct operation *const operations[];

/*
 * A chip that is reset inside a command takes the rest of the data for commands. No
 * command's code ends in 6 or 7, so this data has no effect then.
 */
static inline u8 inert_byte(u32 offset)
{
	return (offset * 37 & 0xf1) | 0x06;
}

/* SIM_WIRE_VID, for locks on the M29W320D, is ignored on the other parts. */
struct board *trial_board(struct kunit *test, unsigned int wires, unsigned int timing);
bool trial_locks_persist(const struct board *b);
u32 trial_block(const struct board *b, unsigned int n);

/* Fills in up to %OTP_REGIONS user regions, and returns how many there are. */
unsigned int trial_otp_regions(struct board *b, struct otp_info *info);

/*
 * trial_new() gives NULL if the board lacks the operation. trial_next() goes
 * through all that it has, from NULL to NULL.
 */
struct trial *trial_new(struct board *b, const struct operation *op);
struct trial *trial_next(struct board *b, const struct trial *last);
void trial_guard(struct trial *t, unsigned int i, u32 offset);
void trial_prepare(struct trial *t);
int trial_run(struct trial *t);
unsigned int trial_patience_ms(const struct trial *t);
void trial_judge_array(struct trial *t);
void trial_judge(struct trial *t, int ret);
void trial_expect_success(struct trial *t);
void trial_expect_usable(struct board *b);

/* If a clear was @cut short, other blocks of the request's die may have gained such a lock. */
long trial_wrong_lock(struct trial *t, bool cut);

#endif /* STNOR_TEST_OPERATIONS_H */
