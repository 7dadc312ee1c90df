/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Who may touch a die, and when. The arbiter makes no bus cycle itself.
 */
#ifndef STNOR_ARBITER_H
#define STNOR_ARBITER_H

#include <linux/list.h>
#include <linux/rtmutex.h>
#include <linux/spinlock.h>

#include "part.h"

#define STNOR_NEVER	U64_MAX

/**
 * enum stnor_access - what a claim is for
 * @STNOR_READ: read the array; shared with other readers
 * @STNOR_POINT: take a pointer into it; possible in an erase suspend
 * @STNOR_MAP: take a pointer that is likely to be kept, so not in a suspend
 * @STNOR_QUERY: leave read mode briefly, in banks that have no pointer; possible
 *	in an erase suspend
 * @STNOR_PROGRAM: program in one block; possible in an erase suspend
 * @STNOR_ERASE: erase one block
 * @STNOR_EXCLUSIVE: anything, with the die idle and no pointer into the banks of
 *	the claim's range, which may be empty
 * @STNOR_QUIESCE: anything, with the die idle, whatever pointers there are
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
 * enum stnor_move - what a claim in the queue is to do next
 * @STNOR_GO: start its work
 * @STNOR_DRAIN: take the turn, to be next once the real-time readers have left
 * @STNOR_SLEEP: wait for other claims
 * @STNOR_BOOST: wait for the claim that has the turn, and lend it its priority
 * @STNOR_STALL: wait for a pointer to be given back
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
 * @reads_from: before this time it does not pause for ordinary readers
 * @allowance: for how much longer it may make way for writers, as of @resumed
 * @takes_writes: writers may work in the present pause
 */
struct stnor_share {
	u64 resumed;
	u64 reads_from;
	u64 allowance;
	bool takes_writes;
};

/**
 * struct stnor_claim - the right to use a die
 * @nor: the device
 * @die: the die
 * @access: what for
 * @start: the first address concerned
 * @end: the address after the last
 * @what: the request, for the log
 * @cause: why it failed, for the log
 * @erase_ns: how long the erase is expected to take
 * @ran_ns: how long it did take, without its pauses
 * @impatient: give up with -ERESTART, rather than wait long for a pointer
 * @guest: granted while another claim's operation is paused
 * @vpp: VPP is on for this claim
 * @vpph: VPPH is on for this claim
 * @bypass: the chip takes commands without unlock cycles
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
	bool impatient;
	bool guest;
	bool vpp;
	bool vpph;
	bool bypass;
	/* private: the arbiter's */
	bool stalled;		/* it has waited long for a pointer, and may be frozen */
	bool listening;		/* it sleeps through an operation that can be paused */
	bool signalled;		/* an interrupt has come */
	enum stnor_move move;	/* what it is doing in the queue */
	int prio;		/* lower is more urgent; the same for all ordinary tasks */
	struct list_head node;
	struct task_struct *task;
	u64 asked;		/* when a writer joined the queue */
	u64 wakes;		/* when its sleep through an operation ends, or 0 */
	struct stnor_share share;
};

/**
 * struct stnor_writes - the latest run of writes to a die, in ns
 * @task: who made them all, or NULL if several tasks did. Only compared.
 * @end: when the last one ended
 * @credit: for how long after that another is expected
 */
struct stnor_writes {
	const struct task_struct *task;
	u64 end;
	u64 credit;
};

/**
 * struct stnor_arbiter - the queue for one program/erase controller
 * @lock: protects all of this, and the arbiter's part of each claim
 * @holders: claims that are at work
 * @waiters: the queue, oldest first
 * @paused: the claim whose operation is suspended, or NULL. It is no holder meanwhile.
 * @orphan: stands in for a paused erase whose task has stopped waiting for a pointer
 * @turn: the claim that is giving commands, or is next to, or NULL
 * @turn_lock: held by the task of @turn, only so that it can inherit a priority
 * @boosters: how many real-time readers are after @turn_lock
 * @writes: what an erase makes way for
 * @bank_shift: log2 of the size of what a busy controller makes unreadable
 * @bank_mask: one less than the number of banks
 * @pointers: for each bank, how many mtd_point() calls are outstanding
 * @reads_only: the chip takes no program in an erase suspend
 * @hold_writes: no more programs until the suspended erase has ended
 * @contended: somebody in the queue is waiting only for the holders
 */
struct stnor_arbiter {
	spinlock_t lock;	/* also taken by the interrupt handler */
	struct list_head holders;
	struct list_head waiters;
	struct stnor_claim *paused;
	struct stnor_claim orphan;
	struct stnor_claim *turn;
	struct rt_mutex turn_lock;
	unsigned int boosters;
	struct stnor_writes writes;
	unsigned int bank_shift;
	unsigned int bank_mask;
	unsigned int *pointers;
	bool reads_only;
	bool hold_writes;
	bool contended;
};

static inline bool stnor_is_reader(const struct stnor_claim *claim)
{
	return claim->access == STNOR_READ || claim->access == STNOR_POINT ||
	       claim->access == STNOR_MAP;
}

static inline bool stnor_is_worker(const struct stnor_claim *claim)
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
void stnor_arbiter_hold_writes(struct stnor_arbiter *arb);
int stnor_arbiter_point(struct stnor_arbiter *arb, u32 start, u32 end, int change);
bool stnor_arbiter_has_pointer(struct stnor_arbiter *arb, u32 start, u32 end);

/* arbiter/sleep.c */
bool stnor_arbiter_pause_is_due(struct stnor_arbiter *arb, struct stnor_claim *claim);
void stnor_arbiter_sleep(struct stnor_arbiter *arb, struct stnor_claim *claim, u64 until,
			 u64 pause_from);
bool stnor_arbiter_signal(struct stnor_arbiter *arb);

/* Whether a holder that can stop at any time should let others have a turn. */
static inline bool stnor_arbiter_contended(struct stnor_arbiter *arb)
{
	return READ_ONCE(arb->contended);
}

/* Whether work has begun and not ended. Without the lock, this is only for a panic. */
static inline bool stnor_arbiter_busy(struct stnor_arbiter *arb)
{
	return !list_empty(&arb->holders) || arb->paused;
}

#endif /* STNOR_ARBITER_H */
