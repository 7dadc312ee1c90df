/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What the core offers to the command sets and the chip drivers.
 */
#ifndef STNOR_CORE_H
#define STNOR_CORE_H

#include <linux/mtd/map.h>
#include <linux/mtd/mtd.h>
#include <linux/platform_device.h>

#include "../bus/bus.h"
#include "../compat.h"
#include "arbiter.h"
#include "part.h"
#include "private.h"

/* What a die's scratch buffers hold at least. They also hold a whole page or write buffer. */
#define STNOR_SCRATCH_SIZE	1024

/**
 * struct stnor_window - a range of addresses on the bus
 * @bus: its accessors; all NULL for plain memory
 * @base: its first address
 * @map: its width and, for plain memory, its mapping
 * @next: the device's other windows that are mapped
 */
struct stnor_window {
	struct stnor_bus bus;
	resource_size_t base;
	struct map_info map;
	struct stnor_window *next;
};

/**
 * struct stnor_die - one program/erase controller and the array behind it
 * @arbiter: who may touch it. The rest belongs to the holder of a claim.
 * @start: its first address
 * @end: the address after its last
 * @window: where it is on the bus
 * @offset: of its first address in @window
 * @held: its claim while somebody has taken all dies
 * @spare: room for that claim
 * @error: why its last recovery failed, or 0
 * @lost: it did what a working chip does not, so its mode is unknown
 * @unreachable: its address lines could not be set, so it gets no cycle until recovery
 * @erasing_chip: a chip erase is under way
 * @vpph: VPPH is on for it, or has yet to fall
 * @paused_addr: the address of the operation that was last suspended
 * @relock_due: a clear of its non-volatile locks has not been seen through
 * @unlocking: the range that this clear was for
 * @hung_stream: the end of the last buffer of a stream that timed out, or 0
 * @stale_status: error bits from inside an erase suspend, as a bus word
 * @nap_ns: for each step, how long to sleep before the end is near
 * @erase_us: how long the last erase of a main block ran, or 0
 * @padded: data on its way to the chip
 * @readback: data on its way back
 */
struct stnor_die {
	struct stnor_arbiter arbiter;
	u32 start;
	u32 end;
	struct stnor_window *window;
	u32 offset;
	struct stnor_claim *held;
	struct stnor_claim spare;
	int error;
	bool lost;
	bool unreachable;
	bool erasing_chip;
	bool vpph;
	u32 paused_addr;
	bool relock_due;
	struct stnor_range unlocking;
	u32 hung_stream;
	u32 stale_status;
	u32 nap_ns[STNOR_STEPS];
	u32 erase_us;
	u8 *padded;
	u8 *readback;
};

/**
 * struct stnor - one MTD: a chip, or like chips side by side and end to end
 * @dev: its platform device
 * @part: the row; an empty one for a chip that has none
 * @family: the same as @part->family
 * @cmdset: its command set
 * @priv: the chip driver's own
 * @params: the parameters in force
 * @flags: those of the table and of @family, as far as they hold on this board
 * @fast: fast paths are allowed
 * @bound: probe has succeeded
 * @read_only: no write cycle may be made, in any window
 * @width: of the bus, in bytes
 * @chips: how many are side by side
 * @stride: bus bytes from one of the datasheet's word addresses to the next
 * @lanes: the bus word with DQ0 of each chip set. Multiply a command or a mask
 *	of status bits by it.
 * @ones: the bus word with every bit set
 * @irq: Ready/Busy or STS, or 0
 * @wp: the WP pin
 * @vid: the supply that raises RP to VID, or NULL
 * @unprotected: the user holds RP at VID, which overrides the locks
 * @locks: NULL if this board cannot reach them
 * @lock_kind: the kind that MEMLOCK sets; 0 if locks can only be queried
 * @factory_otp: as in &struct stnor_family, for this chip
 * @user_otp: likewise
 * @map: the whole array, for the kernel's CFI helpers
 * @mtd: what users see
 * @windows: those of the array
 * @dies: of all chips, from the lowest address
 */
struct stnor {
	struct device *dev;
	const struct stnor_part *part;
	const struct stnor_family *family;
	const struct stnor_cmdset *cmdset;
	void *priv;
	struct stnor_params params;
	unsigned int flags;
	bool fast;
	bool bound;
	bool read_only;
	unsigned int width;
	unsigned int chips;
	unsigned int stride;
	u32 lanes;
	u32 ones;
	int irq;
	struct stnor_pin wp;
	struct regulator *vid;
	bool unprotected;
	const struct stnor_lock_ops *locks;
	u8 lock_kind;
	const struct stnor_otp_area *factory_otp;
	const struct stnor_otp_area *user_otp;
	struct map_info map;
	struct mtd_info mtd;
	struct stnor_window *windows;
	struct stnor_die *dies;

	/* private: see private.h */
	struct stnor_geometry geometry;
	struct stnor_identity identity;
	struct stnor_paging paging;
	struct stnor_pins pins;
	struct stnor_supplies supplies;
	struct stnor_record record;
	struct stnor_life life;
	struct stnor_atomic atomic;
	struct stnor_debug debug;
};

/**
 * struct stnor_op - one command that keeps a controller busy
 * @claim: under which it runs
 * @step: which of the times applies
 * @addr: where it works, and where its status is read
 * @poll: returns -EBUSY while it runs, and then its result
 * @suspendable: it may be paused for waiters
 * @overdue: this poll is the last
 * @data: the command set's: the bus word that @addr should end up holding
 * @paused: the command set's: which chips are suspended, as in &stnor.lanes
 * @err: the command set's: the failure of a chip that ended before the others
 */
struct stnor_op {
	struct stnor_claim *claim;
	enum stnor_step step;
	u32 addr;
	int (*poll)(struct stnor_op *op);
	bool suspendable;
	bool overdue;
	u32 data;
	u32 paused;
	int err;
};

/* probe/bind.c, pm.c and sysfs.c: what a platform driver is made of */
int stnor_probe(struct platform_device *pdev);
int stnor_probe_bus(struct platform_device *pdev, const struct stnor_bus *bus);
int stnor_probe_read_only(struct platform_device *pdev, const struct stnor_bus *bus);
int stnor_probe_any(struct platform_device *pdev);
STNOR_REMOVE_TYPE stnor_remove(struct platform_device *pdev);
void stnor_shutdown(struct platform_device *pdev);
extern const struct attribute_group *stnor_groups[];

/* life.c */
void *stnor_zalloc(struct stnor *nor, size_t count, size_t size);

/* window.c */
int stnor_map_window(struct stnor *nor, struct stnor_window *window, struct resource *res);
u32 stnor_window_read(struct stnor_window *window, u32 offset);
void stnor_window_write(struct stnor_window *window, u32 offset, u32 word);

/* bus.c */
u32 stnor_bus_read(struct stnor *nor, u32 addr);
void stnor_bus_write(struct stnor *nor, u32 addr, u32 word);
void stnor_bus_load(struct stnor *nor, u32 addr, const u8 *data, u32 len);
u16 stnor_from_bus(struct stnor *nor, u32 word, unsigned int chip);
u32 stnor_to_bus(struct stnor *nor, u16 value);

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

/* Whether the device has been taken by a caller that cannot sleep. */
static inline bool stnor_is_atomic(const struct stnor *nor)
{
	return READ_ONCE(nor->atomic.task);
}

/* A panic takes the plain paths, too: nobody can look into a failure there. */
static inline bool stnor_fast(const struct stnor *nor)
{
	return nor->fast && !stnor_is_atomic(nor);
}

static inline bool stnor_is_x8(const struct stnor *nor)
{
	return nor->width == nor->chips;
}

/* The write buffers of all the chips together, or 0. */
static inline u32 stnor_buffer_size(const struct stnor *nor)
{
	return nor->params.buffer_size * nor->chips;
}

/* What a busy controller makes unreadable: a bank or, with no banks, a die. */
static inline u32 stnor_bank_size(const struct stnor *nor)
{
	return nor->geometry.bank_size;
}

/* The first address of the die that holds @addr. */
static inline u32 stnor_die_start(const struct stnor *nor, u32 addr)
{
	return round_down(addr, 1U << nor->geometry.die_shift);
}

/* One of two different blocks of a die, by an @index of 0 or 1. The first block is avoided. */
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

/* Note that the chips in @lanes have a lock of this @kind. */
static inline void stnor_note_lock(const struct stnor *nor, struct stnor_lock_state *state,
				   u8 kind, u32 lanes)
{
	if (lanes)
		state->any |= kind;
	if (lanes == nor->lanes)
		state->all |= kind;
}

/* blocks.c */
struct stnor_block stnor_block_at(const struct stnor *nor, u32 addr);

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

/* Every block that the range touches. Afterwards @block is the one that follows. */
#define stnor_for_each_block(nor, block, from, to) \
	for (struct stnor_walk walk = { nor, from, to }; stnor_next_block(&walk, &(block));)

/* Whether bus cycles can be made with interrupts off. */
static inline bool stnor_bus_is_atomic(const struct stnor *nor)
{
	return !nor->windows[0].bus.can_sleep && !nor->paging.gpios;
}

/* Whether the block holding @addr lies in one of the part's pin ranges. */
static inline bool stnor_in_range(const struct stnor *nor, const struct stnor_range *range,
				  u32 addr)
{
	addr %= nor->geometry.chip_size;

	return addr - range->start * nor->chips < range->len * nor->chips;
}

/* Give up on a request for a reason that leaves the chip in read mode. */
static inline int stnor_fail(struct stnor_claim *claim, int err, const char *cause)
{
	claim->cause = cause;
	return err;
}

/* Give up on a request, and on knowing what state the die is in. */
static inline int stnor_lose(struct stnor_claim *claim, const char *cause)
{
	WRITE_ONCE(claim->die->lost, true);
	return stnor_fail(claim, -EIO, cause);
}

/* presence.c */
int stnor_check_present(struct stnor_claim *claim);
void stnor_flush_command(struct stnor_claim *claim);

/* wait.c */
int stnor_wait(struct stnor_op *op);
void stnor_delay(struct stnor *nor, unsigned int us);
void stnor_spin_us(unsigned int us);

/* supplies.c */
int stnor_vid_on(struct stnor_claim *claim);
void stnor_vid_off(struct stnor_claim *claim);

#endif /* STNOR_CORE_H */
