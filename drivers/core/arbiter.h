/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The arbiter decides which task may use a die, and when. It makes no bus cycle itself.
 *
 * A task reserves a die with a claim, which gives the kind of access and an address range. A
 * claim waits in the die's queue until it is granted, and is then a holder.
 *
 * The owner of a program or erase can pause its claim: it suspends the chip, lets other claims
 * be served, and resumes. An erase also pauses while it checks that its block is blank.
 *
 * A "pointer" is a direct mapping that mtd_point() has handed out. It is read without a claim,
 * so its bank must stay in read mode until mtd_unpoint().
 */
#ifndef STNOR_ARBITER_H
#define STNOR_ARBITER_H

#include <linux/list.h>
#include <linux/rtmutex.h>
#include <linux/spinlock.h>

#include "part.h"

#define STNOR_NEVER	U64_MAX

/**
 * enum stnor_access - the kind of access that a claim is for
 * @STNOR_READ: read the array; shared with other readers
 * @STNOR_POINT: take a pointer into the array; allowed during an erase suspend
 * @STNOR_MAP: take a pointer that is likely to be held for long; not allowed during a suspend
 * @STNOR_QUERY: leave read mode briefly, in banks that have no pointer; allowed during an erase
 *	suspend
 * @STNOR_PROGRAM: program in one block; allowed during an erase suspend
 * @STNOR_ERASE: erase one block
 * @STNOR_EXCLUSIVE: give any command. Waits until the die is idle and there is no pointer into
 *	the banks of the claim's range. The range may be empty.
 * @STNOR_QUIESCE: give any command. Waits until the die is idle, but not for pointers.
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
 * enum stnor_move - what a waiting claim's task must do next
 * @STNOR_GO: become a holder
 * @STNOR_DRAIN: take the priority-inheritance (PI) mutex, so as to be served next, and sleep
 *	until the readers that hold the die have finished
 * @STNOR_SLEEP: sleep until other claims have finished
 * @STNOR_BOOST: block on the PI mutex, so that its owner inherits this task's priority
 * @STNOR_STALL: sleep until a pointer is released
 */
enum stnor_move {
	STNOR_GO,
	STNOR_DRAIN,
	STNOR_SLEEP,
	STNOR_BOOST,
	STNOR_STALL,
};

/**
 * struct stnor_share - how a program or erase shares its die; times are in ns
 * @resumed: when the claim was last granted
 * @reads_from: the claim does not pause for readers before this time, unless they are real-time
 * @allowance: how much longer an erase may yield to writers, as of @resumed
 * @takes_writes: programs may be served during the current pause
 */
struct stnor_share {
	u64 resumed;
	u64 reads_from;
	u64 allowance;
	bool takes_writes;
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
 * @ran_ns: how long the erase took, not counting the time for which it was suspended
 * @suspended: the command has been suspended
 * @accepted: a cell has changed, or the chip has been at work for longer than a refusal takes
 * @reported: the chip has reported a failure
 * @no_long_wait: fail with -ERESTART instead of waiting indefinitely for a pointer
 * @in_suspend: the claim is being served while another claim's operation is suspended
 * @repeated: an earlier try of this lock or OTP request has failed
 * @final: its failure is one that another try cannot cure
 * @vpp: VPP is on for this claim
 * @vpph: VPPH is on for this claim
 * @bypass: the chip is in unlock bypass mode, and takes commands without unlock cycles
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
	u64 ran_ns;
	bool suspended;
	bool accepted;
	bool reported;
	bool no_long_wait;
	bool in_suspend;
	bool repeated;
	bool final;
	bool vpp;
	bool vpph;
	bool bypass;
	/* private: used only by the arbiter */
	bool stalled;		/* in a long wait for a pointer; the task may be frozen */
	bool wake_to_pause;	/* asleep during an operation; wake it if a pause is due */
	bool signalled;		/* an interrupt has arrived since the last sleep */
	enum stnor_move move;	/* what the task last decided to do while waiting */
	int prio;		/* lower is more urgent; equal for all non-real-time tasks */
	struct list_head node;
	struct task_struct *task;
	u64 queued_at;		/* when a program claim joined the queue */
	u64 wake_at;		/* when the sleep in stnor_arbiter_sleep() ends, or 0 */
	struct stnor_share share;
};

/**
 * struct stnor_writes - the latest burst of writes to a die; times are in ns
 * @task: the task that made all the writes, or NULL if there were several. Never dereferenced.
 * @end: when the last write ended
 * @credit: for how long after @end another write is expected
 */
struct stnor_writes {
	const struct task_struct *task;
	u64 end;
	u64 credit;
};

/**
 * struct stnor_arbiter - the queue for one die
 * @lock: protects this structure, and the private members of each claim
 * @holders: the claims that have been granted
 * @waiters: the queue, oldest first
 * @paused: the claim whose operation is suspended, or NULL. It is not in @holders meanwhile.
 * @orphan: replaces the claim of a suspended erase whose task has given up waiting for a
 *	pointer
 * @pi_owner: the claim that is giving commands, or will be next, or NULL
 * @pi_mutex: held by the task of @pi_owner. It protects no data, and exists only so that real-time
 *	readers can lend that task their priority.
 * @boosters: how many real-time readers are blocked on @pi_mutex, or are about to be
 * @writes: recent writes, from which an erase judges whether to yield
 * @bank_shift: log2 of stnor_bank_size()
 * @bank_mask: one less than the number of banks
 * @pointers: for each bank, how many mtd_point() calls are outstanding
 * @reads_only: the chip cannot program during an erase suspend
 * @contended: some waiter is held up only by other claims, not by a pointer or a suspend
 */
struct stnor_arbiter {
	spinlock_t lock;	/* also taken by the interrupt handler */
	struct list_head holders;
	struct list_head waiters;
	struct stnor_claim *paused;
	struct stnor_claim orphan;
	struct stnor_claim *pi_owner;
	struct rt_mutex pi_mutex;
	unsigned int boosters;
	struct stnor_writes writes;
	unsigned int bank_shift;
	unsigned int bank_mask;
	unsigned int *pointers;
	bool reads_only;
	bool contended;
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

/* arbiter/queue.c */
void stnor_arbiter_init(struct stnor_arbiter *arb, u32 bank_size, unsigned int banks,
			unsigned int *pointers, bool reads_only);
int stnor_arbiter_get(struct stnor_arbiter *arb, struct stnor_claim *claim);
bool stnor_arbiter_try(struct stnor_arbiter *arb, struct stnor_claim *claim);
void stnor_arbiter_put(struct stnor_arbiter *arb, struct stnor_claim *claim);
int stnor_arbiter_pause(struct stnor_arbiter *arb, struct stnor_claim *claim);
int stnor_arbiter_point(struct stnor_arbiter *arb, u32 start, u32 end, int change);
bool stnor_arbiter_has_pointer(struct stnor_arbiter *arb, u32 start, u32 end);

/* arbiter/sleep.c */
bool stnor_arbiter_pause_is_due(struct stnor_arbiter *arb, struct stnor_claim *claim);
void stnor_arbiter_sleep(struct stnor_arbiter *arb, struct stnor_claim *claim, u64 until,
			 u64 pause_from);
bool stnor_arbiter_signal(struct stnor_arbiter *arb);

/* Whether a holder that can stop at any point should release the die for a waiter. */
static inline bool stnor_arbiter_contended(struct stnor_arbiter *arb)
{
	return READ_ONCE(arb->contended);
}

/* Whether any claim is granted or paused. Only a panic may call this without the lock. */
static inline bool stnor_arbiter_busy(struct stnor_arbiter *arb)
{
	return !list_empty(&arb->holders) || arb->paused;
}

#endif /* STNOR_ARBITER_H */
