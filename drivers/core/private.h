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

/**
 * struct stnor_geometry - the layout of all chips, in bus addresses (probe/geometry.c)
 * @regions: the erase regions of all chips
 * @blocks: the total number of erase blocks
 * @chip_size: bytes from one chip to the next, end to end
 * @bank_size: see stnor_bank_size()
 * @dies: the total number of dies
 * @die_shift: log2 of a die's size
 * @split: array addresses need translation, and are not just offsets in the first window
 * @partial: the windows reach only the first part of each chip
 * @guessed: probe has not read the real geometry yet
 */
struct stnor_geometry {
	struct mtd_erase_region_info *regions;
	unsigned int blocks;
	u32 chip_size;
	u32 bank_size;
	unsigned int dies;
	unsigned int die_shift;
	bool split;
	bool partial;
	bool guessed;
};

/**
 * struct stnor_identity - what else was read from the first chip
 * @cfi_end: the offset after its CFI table; 0 if it has none
 * @unique: the unique number of each chip side by side
 * @has_unique: @unique is valid
 */
struct stnor_identity {
	unsigned int cfi_end;
	u64 unique[STNOR_MAX_CHIPS];
	bool has_unique;
};

/**
 * struct stnor_segments - upper address lines on GPIOs (segment.c)
 * @gpios: the lines, or NULL
 * @shift: log2 of the window's size
 * @lock: protects the members below. It is held for every access to the window.
 * @selected: the segment that the lines select
 * @reads_back: the GPIO controller can read the lines back while it drives them
 * @write_posted: the last cycle was a write, which may not have reached the chip yet
 * @posted_addr: the address of that write
 */
struct stnor_segments {
	struct gpio_descs *gpios;
	unsigned int shift;
	struct mutex lock;	/* see above */
	unsigned long selected;
	bool reads_back;
	bool write_posted;
	u32 posted_addr;
};

/**
 * struct stnor_pin - a protection input that a GPIO drives
 * @gpio: NULL if the board does not describe it
 * @asserted: the pin is at the level that protects
 */
struct stnor_pin {
	struct gpio_desc *gpio;
	bool asserted;
};

/**
 * struct stnor_supplies - the switched supplies (supplies.c)
 * @vpp: VPP or VPEN, or NULL
 * @vpph: the supply that raises the VPP pin to VPPH, or NULL
 * @vpph_banned: @vpph must not be used: it has the wrong voltage, or another flash shares it
 * @fall_us: how long a rail takes to fall
 * @node: entry in the list of devices that have @vpph
 */
struct stnor_supplies {
	struct regulator *vpp;
	struct regulator *vpph;
	bool vpph_banned;
	u32 fall_us;
	struct list_head node;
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

/**
 * struct stnor_state - resources and binding state (resources.c, device.c, pm.c)
 * @kref: one reference for the driver's binding, and one for each user of the MTD
 * @free_work: frees the device after the last reference is dropped
 * @memory: the allocations made with stnor_zalloc()
 * @modules: the module references taken by stnor_hold_module()
 * @mapped: the windows that ioremap() has mapped
 * @phase: how far the device has got
 * @task: the task that is registering the MTD, or that has called stnor_shutdown()
 * @quiesced: every die is held for system sleep, shutdown or unbind
 */
struct stnor_state {
	struct kref kref;
	struct work_struct free_work;
	struct list_head memory;
	struct list_head modules;
	struct stnor_window *mapped;
	enum stnor_phase phase;
	struct task_struct *task;
	bool quiesced;
};

/**
 * struct stnor_atomic - state for callers that cannot sleep (atomic.c)
 * @task: the caller that has taken over the device, or NULL
 * @budget_us: how much longer that caller may wait for the chip, in total
 * @panic_notifier: called on a panic
 * @restart_hook: called just before the restart that follows a panic
 * @panicked: @panic_notifier has been called
 */
struct stnor_atomic {
	struct task_struct *task;
	u64 budget_us;
	struct notifier_block panic_notifier;
	struct kmsg_dumper restart_hook;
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

/**
 * struct stnor_ways - which ways work on this chip and bus (retry.c)
 * @strikes: for each way, how many times in a row another has had to do its work
 * @given_up: a bit for each way that is no longer used
 */
struct stnor_ways {
	u8 strikes[STNOR_WAYS];
	unsigned long given_up;
};

/**
 * enum stnor_cause - why a command is repeated
 * @STNOR_CAUSE_REPORTED: the chip reported a failure
 * @STNOR_CAUSE_MISMATCH: it reported none, but the cells are wrong
 * @STNOR_CAUSE_LOST: it was reset, did not answer, or was in the wrong mode
 * @STNOR_CAUSE_TIMEOUT: it stayed busy
 * @STNOR_CAUSES: how many there are
 */
enum stnor_cause {
	STNOR_CAUSE_REPORTED,
	STNOR_CAUSE_MISMATCH,
	STNOR_CAUSE_LOST,
	STNOR_CAUSE_TIMEOUT,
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

/**
 * struct stnor_samples - the measured times of one kind of command
 * @count: how many commands were measured
 * @total_ns: the sum of their times
 * @shortest_ns: the least time
 * @longest_ns: the greatest time
 */
struct stnor_samples {
	u64 count;
	u64 total_ns;
	u64 shortest_ns;
	u64 longest_ns;
};

/**
 * struct stnor_times - measured command times (times.c)
 * @on: commands are being measured
 * @lock: protects @samples, since dies work at the same time
 * @samples: for each step
 */
struct stnor_times {
	bool on;
	spinlock_t lock;	/* see above */
	struct stnor_samples samples[STNOR_STEPS];
};

/**
 * struct stnor_debug - what only debugfs needs (debugfs.c)
 * @counters: event counts since probe
 * @sources: where each parameter came from
 * @times: how long commands have taken
 */
struct stnor_debug {
	atomic_long_t counters[STNOR_COUNTERS];
	struct stnor_sources *sources;
	struct stnor_times times;
};

#endif /* STNOR_PRIVATE_H */
