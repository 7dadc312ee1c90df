/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The private parts of &struct stnor. Each names the file that owns it.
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
 * struct stnor_geometry - the chips as the bus shows them (probe/geometry.c)
 * @regions: the blocks of all chips
 * @blocks: how many there are
 * @chip_size: bytes from one chip to the next, end to end
 * @bank_size: see stnor_bank_size()
 * @dies: how many there are in all
 * @die_shift: log2 of a die's size
 * @split: an address in the array is not simply an offset in the first window
 * @partial: the windows show only the start of each chip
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
 * struct stnor_identity - what the first chip has said of itself (probe/identify.c)
 * @id: the manufacturer's code, and then the device codes
 * @ids: how many device codes there are
 * @cfi_end: the offset after its CFI table; 0 if it has none
 * @unique: the unique number of each chip side by side
 * @has_unique: whether they have one
 */
struct stnor_identity {
	u16 id[1 + STNOR_MAX_IDS];
	unsigned int ids;
	unsigned int cfi_end;
	u64 unique[STNOR_MAX_CHIPS];
	bool has_unique;
};

/**
 * struct stnor_paging - upper address lines on GPIOs (paging.c)
 * @gpios: the lines, or NULL
 * @shift: log2 of the window's size
 * @lock: protects @page, and is held for each access under it
 * @page: the value on the lines
 * @reads_back: the lines can be read while they are driven
 * @write_posted: the bus may still hold a write
 * @posted_addr: the address of that write
 */
struct stnor_paging {
	struct gpio_descs *gpios;
	unsigned int shift;
	struct mutex lock;	/* see above */
	unsigned long page;
	bool reads_back;
	bool write_posted;
	u32 posted_addr;
};

/**
 * struct stnor_pin - a protection input that a GPIO drives
 * @gpio: NULL if the board does not describe it
 * @asserted: whether it protects now
 */
struct stnor_pin {
	struct gpio_desc *gpio;
	bool asserted;
};

/**
 * struct stnor_pins - the pins that only the core moves (pins.c)
 * @reset: RP, or NULL
 * @tbl: the Top Block Lock pin
 */
struct stnor_pins {
	struct gpio_desc *reset;
	struct stnor_pin tbl;
};

/**
 * struct stnor_supplies - the switched supplies (supplies.c)
 * @vpp: VPP or VPEN, or NULL
 * @vpph: what raises that pin to VPPH, or NULL
 * @vpph_banned: @vpph has the wrong voltage, or feeds another flash too
 * @fall_us: how long a rail takes to fall
 * @node: in the list of devices that have @vpph
 */
struct stnor_supplies {
	struct regulator *vpp;
	struct regulator *vpph;
	bool vpph_banned;
	u32 fall_us;
	struct list_head node;
};

/**
 * struct stnor_block_record - the locks of one block, as STNOR_LOCK_* bits
 * @locks: as the chip last showed them, or was last told to have them
 * @found: at probe
 * @answer: in a query that is under way
 * @relock: it needs its non-volatile lock back after a clear of them all
 * @powerup: it still has the lock that it powered up with
 */
struct stnor_block_record {
	u8 locks;
	u8 found;
	u8 answer;
	bool relock;
	bool powerup;
};

/**
 * struct stnor_record - the record of locks (record.c)
 * @blocks: an entry for each block
 * @frozen: the non-volatile locks are closed to changes
 * @registrar: the task that is registering the MTD, or NULL
 */
struct stnor_record {
	struct stnor_block_record *blocks;
	bool frozen;
	struct task_struct *registrar;
};

/**
 * struct stnor_life - what the device holds, and how far it has come (life.c, pm.c)
 * @kref: counts the binding and each user of the MTD
 * @free_work: runs when the last of them has left
 * @memory: all that stnor_zalloc() has given out
 * @modules: those that stnor_hold_module() has pinned
 * @mapped: the windows that ioremap() has mapped
 * @parking: the first die's claim, while the system sleeps or stops
 * @rebooter: the task that has shut the device down, or NULL
 * @announced: the MTD core has seen the MTD
 * @parked: @parking is held
 * @gone: the driver is unbound
 */
struct stnor_life {
	struct kref kref;
	struct work_struct free_work;
	struct list_head memory;
	struct list_head modules;
	struct stnor_window *mapped;
	struct stnor_claim parking;
	struct task_struct *rebooter;
	bool announced;
	bool parked;
	bool gone;
};

/**
 * struct stnor_atomic - callers that cannot sleep (atomic.c)
 * @task: the one that has the device, or NULL
 * @patience_us: how much longer it may wait
 * @panic_notifier: hears of a panic
 * @restart_hook: hears of the restart that follows
 * @panicked: @panic_notifier has been called
 */
struct stnor_atomic {
	struct task_struct *task;
	u64 patience_us;
	struct notifier_block panic_notifier;
	struct kmsg_dumper restart_hook;
	bool panicked;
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
	STNOR_COUNTERS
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
 * @counters: since probe
 * @origins: where each parameter came from
 * @times: how long commands have taken
 */
struct stnor_debug {
	atomic_long_t counters[STNOR_COUNTERS];
	struct stnor_origins *origins;
	struct stnor_times times;
};

#endif /* STNOR_PRIVATE_H */
