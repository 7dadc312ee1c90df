/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The members of &struct stnor that are private to the core. The comment on each structure
 * names the file that owns it.
 */
#ifndef STNOR_PRIVATE_H
#define STNOR_PRIVATE_H

#include <linux/atomic.h>
#include <linux/kmsg_dump.h>
#include <linux/kref.h>
#include <linux/mutex.h>
#include <linux/notifier.h>
#include <linux/spinlock.h>
#include <linux/workqueue.h>

#include "arbiter.h"
#include "part.h"

#define STNOR_MAX_CHIPS		4	/* side by side, on a bus of 32 bits */
#define STNOR_MAX_BUFFER	4096	/* bytes in one chip's write buffer */

/* The layout of all chips, in bus addresses (probe/geometry.c). */
struct stnor_geometry {
	struct mtd_erase_region_info *regions;	/* the erase regions of all chips */
	unsigned int blocks;		/* the total number of erase blocks */
	u32 chip_size;			/* bytes from one chip to the next, end to end */
	u32 bank_size;			/* see stnor_bank_size() */
	unsigned int dies;		/* the total number of dies */
	unsigned int die_shift;		/* log2 of a die's size */
	bool split;			/* addresses are not just offsets in the first window */
	bool partial;			/* the windows reach only the first part of each chip */
	bool guessed;			/* probe has not read the real geometry yet */
};

/* Upper address lines on GPIOs (segment.c). */
struct stnor_segments {
	struct gpio_descs *gpios;	/* the lines, or NULL */
	unsigned int shift;		/* log2 of the window's size */
	struct mutex lock;		/* protects what follows, and is held for each access */
	unsigned long selected;		/* the segment that the lines select */
	bool reads_back;		/* the controller can read back the lines that it drives */
	bool write_posted;		/* the last cycle was a write, perhaps still on its way */
	u32 posted_addr;		/* the address of that write */
};

/* A protection input that a GPIO drives. */
struct stnor_pin {
	struct gpio_desc *gpio;	/* NULL if the board does not describe it */
	bool asserted;		/* the pin is at the level that protects */
};

/* The switched supplies (supplies.c). */
struct stnor_supplies {
	struct regulator *vpp;	/* VPP or VPEN, or NULL */
	struct regulator *vpph;	/* the supply that raises the VPP pin to VPPH, or NULL */
	bool vpph_banned;	/* @vpph has the wrong voltage, or another flash shares it */
	u32 fall_us;		/* how long a rail takes to fall */
	struct list_head node;	/* entry in the list of devices that have @vpph */
};

/* A device passes through these in order, and may skip some. */
enum stnor_phase {
	STNOR_PROBING,		/* it has no users, and keeps this phase if probe fails here */
	STNOR_REGISTERING,
	STNOR_REGISTERED,	/* whatever the result was */
	STNOR_BOUND,
	STNOR_SHUT_DOWN,
	STNOR_UNBOUND,
};

/* The device's life (resources.c, device.c and pm.c). */
struct stnor_state {
	enum stnor_phase phase;
	struct task_struct *task;	/* is registering the MTD, or has shut the device down */
	bool quiesced;			/* every die is held for system sleep, shutdown or unbind */
	struct kref kref;		/* for the driver's binding, and each user of the MTD */
	struct work_struct free_work;
	struct list_head resources;
	struct stnor_window *mapped;	/* the windows that ioremap() has mapped */
};

/* State for callers that cannot sleep (atomic.c). */
struct stnor_atomic {
	struct task_struct *task;	/* the caller that has taken over the device, or NULL */
	u64 budget_us;			/* how much longer it may wait for the chip, in all */
	struct notifier_block panic_notifier;
	struct kmsg_dumper restart_hook;	/* called just before the restart after a panic */
	bool panicked;
};

/* The ways to program, from the fastest, and the ways to erase. */
enum stnor_way {
	STNOR_BY_STREAM,
	STNOR_BY_PAGE,
	STNOR_BY_BUFFER,
	STNOR_BY_WORDS,
	STNOR_BY_SUSPENDED_ERASE,
	STNOR_BY_ERASE,
	STNOR_WAYS
};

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
	STNOR_ERASES,
	STNOR_SUSPENDS,
	STNOR_INTERRUPTS,
	STNOR_ERRORS,
	STNOR_TIMEOUTS,
	STNOR_RESETS,
	STNOR_MISREADS,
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

/* What only debugfs needs. */
struct stnor_debug {
	atomic_long_t counters[STNOR_COUNTERS];
	struct stnor_sources *sources;	/* where each parameter came from */
	bool timing;			/* commands are being measured */
	spinlock_t lock;		/* protects @samples, since dies work at the same time */
	struct stnor_samples samples[STNOR_STEPS];
};

#endif /* STNOR_PRIVATE_H */
