/* SPDX-License-Identifier: GPL-2.0 */
/*
 * All that is counted and measured about a device, for sysfs and debugfs (hw/health.c).
 */
#ifndef STNOR_HEALTH_H
#define STNOR_HEALTH_H

#include <linux/atomic.h>
#include <linux/spinlock.h>
#include <linux/workqueue.h>

#include "part.h"

/* Why a command is repeated. */
enum stnor_cause {
	STNOR_CAUSE_REPORTED,	/* the chip reported a failure */
	STNOR_CAUSE_MISMATCH,	/* it reported none, but the cells are wrong */
	STNOR_CAUSE_LOST,	/* it was reset, did not answer, or was in the wrong mode */
	STNOR_CAUSE_TIMEOUT,	/* it stayed busy */
	STNOR_CAUSES
};

enum stnor_counter {
	STNOR_READS,
	STNOR_PROGRAMS,
	STNOR_ERASE_COMMANDS,
	STNOR_ERASES,
	STNOR_SUSPENDS,
	STNOR_INTERRUPTS,
	STNOR_ERRORS,
	STNOR_TIMEOUTS,
	STNOR_RESETS,
	STNOR_MISREADS,
	STNOR_PROGRAM_FAILURES,
	STNOR_ERASE_FAILURES,
	STNOR_PROGRAM_RETRIES,
	STNOR_ERASE_RETRIES,
	STNOR_LOCK_RETRIES,
	STNOR_RETRIES_BY_CAUSE,
	STNOR_COUNTERS = STNOR_RETRIES_BY_CAUSE + STNOR_CAUSES
};

/* The measured times of one kind of command. */
struct stnor_samples {
	u64 count;
	u64 total_ns;
	u64 shortest_ns;
	u64 longest_ns;
};

/* The state of a block or of a whole flash. It never improves. */
enum stnor_condition {
	STNOR_GOOD,
	STNOR_WORN,
	STNOR_FAILING,
	STNOR_CONDITIONS
};

/* What a block has been through since probe, or in one request. */
struct stnor_wear {
	u32 erases;
	u32 erase_us;		/* the time of the last one, or 0 */
	u32 retries;
	u16 failures;		/* stops at its maximum */
	u8 condition;
};

static_assert(sizeof(struct stnor_wear) <= 16);

#define STNOR_NO_BLOCK	U32_MAX

struct stnor_health {
	atomic_long_t counters[STNOR_COUNTERS];
	struct work_struct work;	/* tells user space about each bit of @news */
	unsigned long news;		/* a bit for each condition that has just been reached */
	spinlock_t lock;		/* protects what follows */
	enum stnor_condition condition;
	u32 first[STNOR_CONDITIONS];	/* the first block to reach each, or %STNOR_NO_BLOCK */
	struct stnor_wear *blocks;
	bool timing;			/* every command is being measured, for @samples */
	struct stnor_samples samples[STNOR_OP_TYPES];
};

#endif /* STNOR_HEALTH_H */
