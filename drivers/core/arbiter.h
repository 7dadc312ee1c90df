/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Claims, by which tasks reserve a die, and the state from which the arbiter grants them.
 */
#ifndef STNOR_ARBITER_H
#define STNOR_ARBITER_H

#include <linux/list.h>
#include <linux/wait.h>

#include "../compat.h"
#include "part.h"

/**
 * enum stnor_access - the kind of access that a claim is for
 * @STNOR_READ: read the array
 * @STNOR_POINT: take a pointer into the array; allowed during an erase suspend
 * @STNOR_MAP: take a pointer that is likely to be held for long; not allowed during a suspend
 * @STNOR_QUERY: leave read mode briefly, in banks that have no pointer. Beside an erase it is
 *	granted at once, and must send no command.
 * @STNOR_PROGRAM: program in one block; allowed during an erase suspend
 * @STNOR_ERASE: erase one block, or the whole chip
 * @STNOR_EXCLUSIVE: give any command. Waits until the die is idle and there is no pointer into
 *	the banks of the claim's range. The range may be empty.
 * @STNOR_QUIESCE: give any command. Waits until the die is idle, but not for pointers. It
 *	holds no mutex, so it can last for minutes, or through system sleep.
 *
 * A "pointer" is a direct mapping that mtd_point() has handed out. It is read without a claim,
 * so its bank must stay in read mode until mtd_unpoint().
 */
enum stnor_access {
	STNOR_READ,
	STNOR_POINT,
	STNOR_MAP,
	STNOR_QUERY,
	STNOR_PROGRAM,
	STNOR_ERASE,
	STNOR_EXCLUSIVE,
	STNOR_QUIESCE,
};

/**
 * struct stnor_claim - a task's reservation of a die
 * @nor: the device
 * @die: the die
 * @access: the kind of access
 * @start: the first address of the range
 * @end: the address after the range
 * @what: the name of the request, for the log
 * @cause: why the request failed, for the log
 * @erase_ns: how long the erase is expected to take
 * @suspended: the command has been suspended
 * @accepted: a cell has changed, or the chip has been at work for longer than a refusal takes
 * @reported: the chip has reported a failure
 * @in_suspend: the claim is served beside an erase, which may be suspended
 * @repeated: an earlier try of this lock or OTP request has failed
 * @final: its failure is one that another try cannot cure
 * @vpp: VPP is on for this claim
 * @vpph: VPPH is on for this claim
 */
struct stnor_claim {
	struct stnor *nor;
	struct stnor_die *die;
	enum stnor_access access;
	u32 start;
	u32 end;
	const char *what;
	const char *cause;
	u64 erase_ns;
	bool suspended;
	bool accepted;
	bool reported;
	bool in_suspend;
	bool repeated;
	bool final;
	bool vpp;
	bool vpph;
	/* private: used only by the arbiter */
	bool stalled;		/* waits for a pointer or a chip erase, perhaps for long */
	struct task_struct *task; /* made the request, though a worker may carry it out */
	u64 queued_at;
	struct list_head node;
};

/**
 * struct stnor_op - one command that keeps a controller busy
 * @claim: the claim under which the command runs
 * @step: the kind of command, which selects its typical and maximum time
 * @addr: the address that the command works on, and at which its status is read
 * @poll: returns -EBUSY while the command runs, and then its result
 * @suspendable: the command may be suspended to serve other claims
 * @overdue: the time-out has expired, so this poll is the last
 * @elapsed_ns: the command has been running for at least this long
 * @seen: the chip has been seen to react to the command
 * @toggles: for the command set's use: in how many polls in a row the status has toggled
 * @data: for the command set's use: the bus word that @addr should end up holding
 * @old: for the command set's use: the bus word that it held before, if known
 * @paused: for the command set's use: what showed that the chips are suspended
 */
struct stnor_op {
	struct stnor_claim *claim;
	enum stnor_step step;
	u32 addr;
	int (*poll)(struct stnor_op *op);
	bool suspendable;
	bool overdue;
	u64 elapsed_ns;
	bool seen;
	u8 toggles;
	u32 data;
	u32 old;
	u32 paused;
	/* private: protected by the die's lock */
	u64 start;		/* when it began, advanced by the time spent suspended */
	u64 timeout_ns;
	int result;		/* -EBUSY until some task has seen its end */
	bool is_suspended;
};

/* The erase that a die has begun, and its share of the die's time (arbiter/share.c). */
struct stnor_erase {
	struct stnor_claim *claim;	/* NULL if there is no erase */
	struct stnor_op *op;		/* NULL before its command, and once it is checked */
	u64 changed;			/* when it was last started, suspended or resumed */
	u64 allowance[2];		/* how long readers, and writers, may keep it suspended */
	u64 limit;			/* the present suspend takes no later claim */
	u64 used;			/* when the last claim in a suspend ended */
	u64 reads_from;			/* ordinary readers do not suspend it before this */
	bool written;			/* the present suspend has served a writer */
	struct stnor_claim left;	/* @claim, if its task has left before the end */
	struct stnor_op left_op;
};

/* A sleeper that has read @count misses no later signal. */
struct stnor_event {
	wait_queue_head_t wait;
	atomic_t count;
};

/* Who may use a die now. arbiter/lock.c describes the locks. */
struct stnor_arbiter {
	struct rt_mutex lock;
	struct rt_mutex writer;
	atomic_t users;			/* claims, granted or not, plus %STNOR_QUIESCED */
	atomic_t contenders;		/* tasks that wait for either mutex */
	atomic_t *pointers;		/* how many each bank has */
	struct stnor_event changed;	/* an erase, a quiesce or a pointer has ended */
	struct stnor_event command;	/* the chip has interrupted, or has been suspended */
	struct list_head waiters;	/* claims that wait for more than the mutexes */
	struct stnor_erase erase;
	struct stnor_op *program;	/* the program whose task is asleep, or NULL */
	u64 program_wake;		/* when that task wakes */
	const struct task_struct *last_writer;	/* of a burst, or NULL if there were several */
	u64 last_write;			/* when it ended */
	u64 write_credit;		/* for how long after that another is expected */
};

static inline bool stnor_is_reader(const struct stnor_claim *claim)
{
	return claim->access == STNOR_READ || claim->access == STNOR_POINT ||
	       claim->access == STNOR_MAP;
}

static inline bool stnor_alters_array(const struct stnor_claim *claim)
{
	return claim->access == STNOR_PROGRAM || claim->access == STNOR_ERASE;
}

#endif /* STNOR_ARBITER_H */
