/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The device structures, and the functions that the core offers to command sets and chip drivers.
 * Those may read the members of a structure that come before "private:".
 */
#ifndef STNOR_CORE_H
#define STNOR_CORE_H

#include <linux/kmsg_dump.h>
#include <linux/kref.h>
#include <linux/mtd/map.h>
#include <linux/mtd/mtd.h>
#include <linux/mutex.h>
#include <linux/notifier.h>
#include <linux/wait.h>
#include <linux/workqueue.h>

#include "../bus/bus.h"
#include "../compat.h"
#include "../version.h"
#include "health.h"
#include "part.h"

/*
 * What a claim is for. A "pointer" is a direct mapping that mtd_point() has handed out. It is read
 * without a claim, so its bank must stay in read mode until mtd_unpoint().
 */
enum stnor_access {
	STNOR_READ,
	STNOR_POINT,		/* take a pointer */
	STNOR_MAP,		/* take one that may be held for long, so not in a suspend */
	STNOR_QUERY,		/* query banks that have no pointer; beside an erase, nothing */
	STNOR_PROGRAM,		/* in one block */
	STNOR_ERASE,		/* one block, or the whole chip */
	STNOR_EXCLUSIVE,	/* any command, once the die is idle and the range has no pointer */
	STNOR_QUIESCE,		/* the same despite pointers; holds no mutex, so it may last */
};

/* A task's reservation of a die. */
struct stnor_claim {
	struct stnor *nor;
	struct stnor_die *die;
	enum stnor_access access;
	u32 start;			/* the first address of the range */
	u32 end;			/* the address after the range */
	const char *what;		/* the name of the request, for the log */
	const char *cause;		/* why the request failed, for the log */
	u64 erase_ns;			/* how long the erase is expected to take */
	bool suspended;			/* the command has been suspended */
	bool accepted;			/* a cell changed, or it was busy for too long to refuse */
	bool reported;			/* the chip has reported a failure */
	bool excused;			/* the bus or a supply would explain that */
	bool wrong_cells;		/* the cells are not as the command should leave them */
	bool mistake;			/* the request has failed through its own fault */
	bool in_suspend;		/* served beside an erase, which may be suspended */
	bool repeated;			/* an earlier try of this sequence has failed */
	bool final;			/* another try cannot cure its failure */
	bool vpp;			/* VPP is on for this claim */
	bool vpph;			/* VPPH is on for this claim */
	/* private: used only by the arbiter */
	bool stalled;		/* waits for a pointer or a chip erase, perhaps for long */
	bool pinned;		/* waits for nothing but the pointers into its own banks */
	struct task_struct *task; /* made the request, though a worker may carry it out */
	u64 queued_at;
	struct list_head node;
};

/* One command that keeps a controller busy. */
struct stnor_op {
	struct stnor_claim *claim;
	enum stnor_op_type type;	/* selects its typical and maximum time */
	u32 addr;			/* that it works on, and at which its status is read */
	int (*poll)(struct stnor_op *op);	/* -EBUSY while it runs, and then its result */
	bool suspendable;		/* it may be suspended to serve other claims */
	bool overdue;			/* the time-out has expired, so this poll is the last */
	u64 elapsed_ns;			/* it has been running for at least this long */
	bool seen;			/* the chip has been seen to react to it */
	/* For the command set's use */
	bool ran;			/* a poll has found the chip busy */
	u8 toggles;			/* in how many polls in a row the status has toggled */
	u32 data;			/* the bus word that @addr should end up holding */
	u32 old;			/* the one that it held before, if known */
	u32 paused;			/* what showed that the chips are suspended */
	/* private: protected by the die's lock */
	u64 start;		/* when it began, advanced by the time spent suspended */
	u64 timeout_ns;
	u64 busy_ns;		/* @elapsed_ns when it was last seen to be running */
	u8 lacks;		/* how far a buffer is from full, in 256ths */
	int result;		/* -EBUSY until some task has seen its end */
	bool is_suspended;
};

/* The erase that a die has begun, and its share of the die's time (arbiter/share.c). */
struct stnor_erase {
	struct stnor_claim *claim;	/* NULL if there is no erase */
	struct stnor_op *op;		/* NULL before its command, and once it is checked */
	u64 changed;			/* when it was last started, suspended or resumed */
	u64 allowance[2];		/* how long readers, and writers, may keep it suspended */
	u64 limit;			/* of the present suspend */
	u64 used;			/* when the last claim in a suspend ended */
	u64 reads_from;			/* ordinary readers do not suspend it before this */
	bool overdrawn;			/* a claim has ended after @limit */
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
	bool writer_is_next;		/* a claim that is no read holds @writer, and waits */
	atomic_t *pointers;		/* how many each bank has */
	struct stnor_event changed;	/* an erase, a quiesce or a pointer has ended */
	struct stnor_event command;	/* the chip has interrupted, or has been suspended */
	struct hrtimer notice;		/* signals @command a moment after a suspend */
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

/* Upper address lines on GPIOs (hw/window.c). */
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

/* The switched supplies (hw/pins.c). */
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

/* The device's life (mtd/device.c and mtd/pm.c). */
struct stnor_state {
	enum stnor_phase phase;
	struct task_struct *task;	/* is registering the MTD, or has shut the device down */
	bool quiesced;			/* every die is held for system sleep, shutdown or unbind */
	struct kref kref;		/* for the driver's binding, and each user of the MTD */
	struct work_struct free_work;
	struct list_head resources;
	struct stnor_window *mapped;	/* the windows that ioremap() has mapped */
};

/* State for callers that cannot sleep (mtd/atomic.c). */
struct stnor_atomic {
	struct task_struct *task;	/* the caller that has taken over the device, or NULL */
	u64 budget_us;			/* how much longer it may wait for the chip, in all */
	struct notifier_block panic_notifier;
	struct kmsg_dumper restart_hook;	/* called just before the restart after a panic */
	bool panicked;
};

/* The ways to program, from the fastest, and the ways to erase. */
enum stnor_way {
	STNOR_BY_FACTORY,
	STNOR_BY_MULTIWORD,
	STNOR_BY_BUFFER,
	STNOR_BY_WORDS,
	STNOR_BY_SUSPENDED_ERASE,
	STNOR_BY_ERASE,
	STNOR_WAYS
};

/*
 * The minimum size of a die's scratch buffers. &stnor_die.padded is larger if a write buffer or
 * an aligned multi-word program needs more.
 */
#define STNOR_SCRATCH_SIZE	1024

/* A range of addresses on the bus. */
struct stnor_window {
	struct stnor_bus bus;		/* its accessors; all NULL for plain memory */
	resource_size_t base;		/* its first address */
	struct map_info map;		/* its width and, for plain memory, its mapping */
	struct stnor_window *next;	/* in the list of those that ioremap() has mapped */
};

/* One program/erase controller and its array. A claim protects what can change. */
struct stnor_die {
	u32 start;			/* its first address */
	u32 end;			/* the address after its last */
	bool lost;			/* its state is unknown, so it must be recovered */
	enum stnor_op_type erase_type;	/* 0, or that of an erase that may be running */
	/* private: */
	struct stnor_arbiter arbiter;
	struct stnor_claim claim;	/* of whoever has quiesced it */
	struct stnor_window *window;
	u32 offset;			/* of its first address in @window */
	int error;			/* why its last recovery failed, or 0 */
	bool unreachable;		/* the address GPIOs failed, so its cycles are dropped */
	bool vpph;			/* VPPH is on, or has not fallen yet */
	bool clearing;			/* its non-volatile locks may differ from the record */
	u32 paused_addr;		/* of the command that was last suspended */
	u32 sleep_ns[STNOR_OP_TYPES];	/* how long to sleep before polling starts */
	u32 erase_us;			/* what the last erase of a largest block took, or 0 */
	u8 *padded;			/* scratch buffer for data to program */
	u8 *readback;			/* scratch buffer for data to verify */
	struct stnor_range tail;	/* the last bytes written, within one writebufsize */
	u8 *tail_data;			/* those, each at its address modulo that size */
};

/* Which chips a device accepts, and how they are driven. */
enum stnor_binding {
	STNOR_BIND_NAMED,	/* the part that the driver's match tables give for the node */
	STNOR_BIND_READ_ONLY,	/* a named part without CFI, with no write cycle in any window */
	STNOR_BIND_NAMED_OR_ANY, /* the core's choice for a named part that is also a cfi-flash */
	STNOR_BIND_ANY,		/* whichever chip is found, driven as physmap would */
};

/* One MTD: a chip, or identical chips side by side and end to end. */
struct stnor {
	struct device *dev;
	const struct stnor_part *part;	/* the row; a placeholder if the chip has none */
	const struct stnor_cmdset *cmdset;
	void *priv;			/* the chip driver's private data */
	struct stnor_params params;
	u16 id[1 + STNOR_MAX_IDS];	/* the manufacturer code, and then the device codes */
	unsigned int ids;		/* how many device codes have been read */
	struct stnor_geometry geometry;
	bool fast;			/* the fast_paths parameter, as it was at probe */
	enum stnor_binding binding;
	unsigned int width;		/* the width of the bus, in bytes */
	unsigned int chips;		/* side by side (the interleave) */
	unsigned int stride;		/* bus bytes from one datasheet word to the next */
	u32 lanes;			/* DQ0 of each chip: multiply a command or mask by it */
	u32 ones;			/* the bus word with every bit set */
	int irq;			/* from the Ready/Busy or STS pin, or 0 */
	struct stnor_pin wp;
	struct regulator *vid;		/* the supply that raises RP to VID, or NULL */
	bool unprotected;		/* RP is held at VID, which overrides the locks */
	struct map_info map;		/* the whole array, for the kernel's CFI helpers */
	struct mtd_info mtd;
	struct stnor_window *windows;	/* through which the array is accessed */
	struct stnor_die *dies;		/* of all chips, from the lowest address */
	/* private: */
	struct stnor_state state;
	unsigned int cfi_end;		/* the offset after the CFI table; 0 if there is none */
	u64 unique[STNOR_MAX_CHIPS];	/* the unique number of each chip side by side */
	bool has_unique;
	struct stnor_segments segments;
	struct gpio_desc *reset;
	struct stnor_pin tbl;		/* Top Block Lock */
	struct stnor_supplies supplies;
	struct stnor_block_record *record;	/* for each block */
	bool frozen;			/* the non-volatile locks should be */
	u8 *powerup;			/* for each block: what is left of its power-up lock */
	u8 strikes[STNOR_WAYS];		/* how often in a row another way had to do the work */
	unsigned long given_up;		/* a bit for each way that is no longer used */
	struct stnor_atomic atomic;
	struct stnor_health health;
	struct kobject *sysfs_dir;	/* "stnor", while the driver is bound */
	struct stnor_sources *sources;	/* where each parameter came from, for debugfs */
};

struct stnor_sequence;

/* hw/ */
void *stnor_zalloc(struct stnor *nor, size_t count, size_t size);
int stnor_map_window(struct stnor *nor, struct stnor_window *window, struct resource *res);
u32 stnor_bus_read(struct stnor *nor, u32 addr);
void stnor_bus_write(struct stnor *nor, u32 addr, u32 word);
void stnor_bus_load(struct stnor *nor, u32 addr, const u8 *data, u32 len);
u16 stnor_from_bus(struct stnor *nor, u32 word, unsigned int chip);
u32 stnor_to_bus(struct stnor *nor, u16 value);
u32 stnor_blank_lanes(const struct stnor *nor, u32 word);
void stnor_unpack(const struct stnor *nor, u32 word, u8 *data);
struct stnor_block stnor_block_at(const struct stnor *nor, u32 addr);
u32 stnor_compare(struct stnor_claim *claim, u32 addr, const u8 *data, u32 len);
u32 stnor_read_stable(struct stnor *nor, u32 addr, u32 mask);
bool stnor_answers_with_id(struct stnor *nor, u32 addr);
int stnor_check_present(struct stnor_claim *claim);
void stnor_abort_pending(struct stnor_claim *claim);
int stnor_wait(struct stnor_op *op);
void stnor_delay(struct stnor *nor, unsigned int us);
void stnor_spin_us(unsigned int us);
void stnor_vpph_on(struct stnor_claim *claim, unsigned int use);
int stnor_vid_on(struct stnor_claim *claim);
void stnor_vid_off(struct stnor_claim *claim);

/* die/ */
struct stnor_lock_state stnor_shown_locks(struct stnor *nor, const struct stnor_block *block);
int stnor_run_sequence(struct stnor_sequence *seq, u32 start, u32 end);
int stnor_query_locks(struct stnor *nor);

/* mtd/ */
void stnor_shutdown(struct platform_device *pdev);
ssize_t stnor_attr_show(struct kobject *dir, struct kobj_attribute *base, char *buf);
ssize_t stnor_attr_store(struct kobject *dir, struct kobj_attribute *base, const char *buf,
			 size_t count);
bool stnor_parse_word(const char **text, const char *word);
bool stnor_parse_number(const char **text, u64 *number);
bool stnor_at_end(const char *text, const char *end);
int stnor_parse_flag(const char *text, const char *end);

/* probe/ */
STNOR_REMOVE_TYPE stnor_remove(struct platform_device *pdev);
int stnor_probe(struct platform_device *pdev);
int stnor_probe_as(struct platform_device *pdev, const struct stnor_bus *bus,
		   enum stnor_binding binding);

/* These two are inline, since a call for each word would slow down loading a write buffer. */
static inline u32 stnor_window_read(struct stnor_window *window, u32 offset)
{
	const struct stnor_bus *bus = &window->bus;

	if (bus->read)
		return bus->read(bus->context, window->base + offset, window->map.bankwidth);

	return map_read(&window->map, offset).x[0];
}

static inline void stnor_window_write(struct stnor_window *window, u32 offset, u32 word)
{
	const struct stnor_bus *bus = &window->bus;
	map_word datum = { { word } };

	if (bus->write)
		bus->write(bus->context, window->base + offset, window->map.bankwidth, word);
	else
		map_write(&window->map, datum, offset);
}

/* Send the same byte to every chip. */
static inline void stnor_command(struct stnor *nor, u32 addr, u8 command)
{
	stnor_bus_write(nor, addr, command * nor->lanes);
}

/* The chips that have DQ@line set in @word, as in &stnor.lanes. */
static inline u32 stnor_lanes(const struct stnor *nor, u32 word, unsigned int line)
{
	return word >> line & nor->lanes;
}

/* Whether a caller that cannot sleep, such as a panic, has taken over the device. */
static inline bool stnor_device_is_atomic(const struct stnor *nor)
{
	return READ_ONCE(nor->atomic.task);
}

static inline bool stnor_is_read_only(const struct stnor *nor)
{
	return nor->binding == STNOR_BIND_READ_ONLY;
}

/* Whether to use fast paths. A panic does not, since a failure there cannot be investigated. */
static inline bool stnor_fast(const struct stnor *nor)
{
	return nor->fast && !stnor_device_is_atomic(nor);
}

static inline bool stnor_is_x8(const struct stnor *nor)
{
	return nor->width == nor->chips;
}

/* The combined size of the write buffers of the chips side by side, or 0. */
static inline u32 stnor_buffer_size(const struct stnor *nor)
{
	return nor->params.buffer_size * nor->chips;
}

/* The bus bytes that a program or erase makes unreadable: a bank, or a die that has no banks. */
static inline u32 stnor_bank_size(const struct stnor *nor)
{
	return nor->geometry.bank_size;
}

/* The first address of the die that holds @addr. */
static inline u32 stnor_die_start(const struct stnor *nor, u32 addr)
{
	return round_down(addr, 1U << nor->geometry.die_shift);
}

/*
 * Returns an address in one of two different blocks of a die, for an @index of 0 or 1. Neither
 * is the die's first block, unless the die has only two.
 */
static inline u32 stnor_spare_block(const struct stnor *nor, const struct stnor_die *die,
				    unsigned int index)
{
	return die->start + (1 + index) * nor->mtd.erasesize % (die->end - die->start);
}

static inline u32 stnor_chips_end_to_end(const struct stnor *nor)
{
	return (u32)nor->mtd.size / nor->geometry.chip_size;
}

/* Whether the MTD is one whole chip, or one set of whole chips side by side. */
static inline bool stnor_is_one_chip(const struct stnor *nor)
{
	return nor->mtd.size == nor->geometry.chip_size && !nor->geometry.partial;
}

struct stnor_die_walk {
	const struct stnor *nor;
	unsigned int index;
};

static inline struct stnor_die *stnor_next_die(struct stnor_die_walk *walk)
{
	return walk->index < walk->nor->geometry.dies ? &walk->nor->dies[walk->index++] : NULL;
}

#define stnor_for_each_die(nor, die) \
	for (struct stnor_die_walk die_walk = { nor }; ((die) = stnor_next_die(&die_walk));)

/* The bus word that stores the bytes at @data. */
static inline u32 stnor_pack(const struct stnor *nor, const u8 *data)
{
	if (nor->width == 1)
		return *data;
	if (nor->width == 2)
		return get_unaligned((const u16 *)data);
	return get_unaligned((const u32 *)data);
}

/* Add to @state that the chips in @lanes have a lock of this @kind. */
static inline void stnor_note_lock(const struct stnor *nor, struct stnor_lock_state *state,
				   u8 kind, u32 lanes)
{
	if (lanes)
		state->any |= kind;
	if (lanes == nor->lanes)
		state->all |= kind;
}

/* The most reads of one value. Two faults in a row still leave enough for two that agree. */
#define STNOR_MAX_VOTES		6

/* Successive reads of a value that should not change. */
struct stnor_vote {
	u32 value;		/* the last one */
	unsigned int reads;	/* how many there have been */
};

/*
 * Count a read, and return whether another is needed: until two in a row agree. One read can be
 * wrong because of the bus, or because the chip missed the command before it or was reset.
 */
static inline bool stnor_vote(struct stnor_vote *vote, u32 value)
{
	bool agreed = vote->reads && value == vote->value;

	vote->value = value;
	return !agreed && ++vote->reads < STNOR_MAX_VOTES;
}

struct stnor_walk {
	const struct stnor *nor;
	u32 addr;
	u32 end;
};

static inline bool stnor_next_block(struct stnor_walk *walk, struct stnor_block *block)
{
	*block = stnor_block_at(walk->nor, walk->addr);
	walk->addr = block->start + block->size;

	return block->start < walk->end;
}

/* Iterate over the blocks that the range touches. Afterwards @block is the one that follows. */
#define stnor_for_each_block(nor, block, from, to) \
	for (struct stnor_walk walk = { nor, from, to }; stnor_next_block(&walk, &(block));)

/* Whether the upper address lines are wired to GPIOs. */
static inline bool stnor_has_segments(const struct stnor *nor)
{
	return IS_ENABLED(CONFIG_GPIOLIB) && nor->segments.gpios;
}

/* Whether bus cycles can be made with interrupts off. */
static inline bool stnor_bus_is_atomic(const struct stnor *nor)
{
	return !nor->windows[0].bus.can_sleep && !stnor_has_segments(nor);
}

/* Whether the bus address @addr is in @range, which is in bytes of one chip, such as params.wp. */
static inline bool stnor_in_range(const struct stnor *nor, const struct stnor_range *range,
				  u32 addr)
{
	addr %= nor->geometry.chip_size;

	return addr - range->start * nor->chips < range->len * nor->chips;
}

/* Have a die recovered before its next use. Only recover.c takes this back. */
static inline void stnor_mark_lost(struct stnor_die *die)
{
	WRITE_ONCE(die->lost, true);
}

/* Set the cause to log for a failure that leaves the chip in read mode. Returns @err. */
static inline int stnor_fail(struct stnor_claim *claim, int err, const char *cause)
{
	claim->cause = cause;
	return err;
}

/* Set the cause to log for a failure, and mark the die lost. Returns -EIO. */
static inline int stnor_fail_lost(struct stnor_claim *claim, const char *cause)
{
	stnor_mark_lost(claim->die);
	return stnor_fail(claim, -EIO, cause);
}

/*
 * Note that the chip itself has reported a failure. It is a sign of wear only if the chip puts it
 * down to its @cells, and not to a wrong command, and if VPPH cannot have failed. Returns -EIO.
 */
static inline int stnor_chip_failed(struct stnor_claim *claim, bool cells)
{
	claim->reported = true;
	claim->excused |= !cells || claim->vpph;
	return stnor_fail(claim, -EIO, "the chip reports a failure");
}

/* Note that the cells have been read back, and are not programmed or @erased. Returns -EIO. */
static inline int stnor_cells_failed(struct stnor_claim *claim, bool erased)
{
	claim->wrong_cells = true;
	return stnor_fail(claim, -EIO,
			  erased ? "the block is not blank afterwards" : "the data did not stick");
}

/* Set the cause to log for a failure that is not worth another try. Returns -EIO. */
static inline int stnor_give_up(struct stnor_claim *claim, const char *cause)
{
	claim->final = true;
	return stnor_fail(claim, -EIO, cause);
}

/* Whether the non-volatile locks should be frozen. After a reset, the core freezes them again. */
static inline bool stnor_is_frozen(const struct stnor *nor)
{
	return nor->frozen;
}

static inline void stnor_set_frozen(struct stnor_claim *claim, bool frozen)
{
	claim->nor->frozen = frozen;
}

/*
 * One file in the sysfs directory "stnor". @store parses the text up to @end, and acts only if all
 * of it is valid. The optional @applies tells whether this chip on this board has the file.
 */
struct stnor_attribute {
	struct kobj_attribute attr;
	int (*show)(struct stnor *nor, const struct stnor_attribute *attr, char *buf);
	int (*store)(struct stnor *nor, const struct stnor_attribute *attr, const char *text,
		     const char *end);
	bool (*applies)(struct stnor *nor, const struct stnor_attribute *attr);
	u8 kind;			/* which kind of lock, or which counter, it shows */
};

#define STNOR_ATTR(_name, _mode, ...)						\
	struct stnor_attribute stnor_attr_##_name = {				\
		.attr = __ATTR(_name, _mode, stnor_attr_show, stnor_attr_store),	\
		__VA_ARGS__							\
	}

/* How often a lock or OTP command is tried. */
#define STNOR_LOCK_TRIES	3

/* The commands of a lock or OTP request, for one die. */
struct stnor_sequence {
	struct stnor_claim claim;	/* the claim under which @run is called */
	struct stnor *nor;
	const char *what;		/* the name of the request, for the log */
	int (*run)(struct stnor_sequence *seq);	/* may be called again after a failure */
	u32 addr;			/* the address to log with a failure */
	bool query;			/* a %STNOR_QUERY claim is enough */
};

#endif /* STNOR_CORE_H */
