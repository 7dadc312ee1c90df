/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Who may touch a die, and when.
 */
#ifndef STNOR_ARBITER_H
#define STNOR_ARBITER_H

#include <linux/list.h>
#include <linux/spinlock.h>

#include "part.h"

/**
 * enum stnor_access - what a claim is for
 * @STNOR_READ: read the array; shared with other readers
 * @STNOR_POINT: the same, but never during a suspend, as it may last for ever
 * @STNOR_QUERY: leave read mode briefly; possible in an erase suspend
 * @STNOR_PROGRAM: program in one block; possible in an erase suspend
 * @STNOR_ERASE: erase one block
 * @STNOR_EXCLUSIVE: anything, with the die idle
 * @STNOR_QUIESCE: the same, without waiting for pointers to be given back
 */
enum stnor_access {
	STNOR_READ,
	STNOR_POINT,
	STNOR_QUERY,
	STNOR_PROGRAM,
	STNOR_ERASE,
	STNOR_EXCLUSIVE,
	STNOR_QUIESCE,
};

/**
 * struct stnor_arbiter - the queue for one program/erase controller
 * @lock: protects all of this, and the arbiter's part of each claim
 * @holders: granted claims, oldest first
 * @waiters: the others, oldest first
 * @tickets: the next claim's number
 * @bank_shift: log2 of the size of what a busy controller makes unreadable
 * @bank_mask: one less than the number of banks
 * @pointers: for each bank, how many mtd_point() calls are outstanding
 * @reads_only: the chip takes no program in an erase suspend
 * @hold_writes: no more programs until the suspended erase has ended
 */
struct stnor_arbiter {
	spinlock_t lock;	/* also taken by the interrupt handler */
	struct list_head holders;
	struct list_head waiters;
	u64 tickets;
	unsigned int bank_shift;
	unsigned int bank_mask;
	unsigned int *pointers;
	bool reads_only;
	bool hold_writes;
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
 * @guest: granted while another claim's operation is paused
 * @vpp: VPP is on for this claim
 * @vpph: VPPH is on for this claim
 * @bypass: the chip takes commands without unlock cycles
 * @slice_end: until this time the claim's operation runs undisturbed
 * @wanted: somebody waits who could work if the operation paused
 */
struct stnor_claim {
	struct stnor *nor;
	struct stnor_die *die;
	enum stnor_access access;
	u32 start;
	u32 end;
	const char *what;
	const char *cause;
	bool guest;
	bool vpp;
	bool vpph;
	bool bypass;
	u64 slice_end;
	bool wanted;
	/* private: the arbiter's */
	struct list_head node;
	struct task_struct *task;
	u64 ticket;
	u64 admits_before;
	bool granted;
	bool dozing;
	bool listening;
	bool signalled;
};

void stnor_arbiter_init(struct stnor_arbiter *arb, u32 bank_size, unsigned int banks,
			unsigned int *pointers);
void stnor_arbiter_get(struct stnor_arbiter *arb, struct stnor_claim *claim);
bool stnor_arbiter_try(struct stnor_arbiter *arb, struct stnor_claim *claim);
void stnor_arbiter_put(struct stnor_arbiter *arb, struct stnor_claim *claim);
void stnor_arbiter_admit(struct stnor_arbiter *arb, struct stnor_claim *host);
void stnor_arbiter_doze(struct stnor_arbiter *arb, struct stnor_claim *claim, u64 until,
			bool listen);
bool stnor_arbiter_signal(struct stnor_arbiter *arb);
int stnor_arbiter_point(struct stnor_arbiter *arb, u32 start, u32 end, int change);

/* Whether a holder that can stop at any time should let others have a turn. */
static inline bool stnor_arbiter_contended(struct stnor_arbiter *arb)
{
	return !list_empty(&arb->waiters);
}

#endif /* STNOR_ARBITER_H */
