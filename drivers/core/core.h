/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The device structure, and the functions that the core offers to command sets and chip
 * drivers.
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

/*
 * The minimum size of a die's scratch buffers. &stnor_die.padded is larger if a write buffer or
 * an aligned multi-word program needs more.
 */
#define STNOR_SCRATCH_SIZE	1024

/**
 * struct stnor_window - a range of addresses on the bus
 * @bus: its accessors; all NULL for plain memory
 * @base: its first address
 * @map: its width and, for plain memory, its mapping
 * @next: the next in the list of the device's windows that ioremap() has mapped
 */
struct stnor_window {
	struct stnor_bus bus;
	resource_size_t base;
	struct map_info map;
	struct stnor_window *next;
};

/**
 * struct stnor_die - one program/erase controller and the array behind it
 * @start: its first address
 * @end: the address after its last
 * @lost: its state is unknown, so it must be recovered before use
 * @erase_step: 0, or the step of an erase that may be running, so that recovery waits for it
 *
 * What changes after probe is protected by holding a claim.
 */
struct stnor_die {
	u32 start;
	u32 end;
	bool lost;
	enum stnor_step erase_step;
	/* private: */
	struct stnor_arbiter arbiter;
	struct stnor_claim claim;	/* of whoever has quiesced it */
	struct stnor_window *window;
	u32 offset;			/* of its first address in @window */
	int error;			/* why its last recovery failed, or 0 */
	bool unreachable;		/* the address GPIOs failed, so its cycles are dropped */
	bool vpph;			/* VPPH is on, or has not fallen yet */
	bool clearing;			/* its non-volatile locks may be clear, against the record */
	u32 paused_addr;		/* of the command that was last suspended */
	u32 sleep_ns[STNOR_STEPS];	/* how long to sleep before polling starts */
	u32 erase_us;			/* what the last erase of a largest block took, or 0 */
	u8 *padded;			/* scratch buffer for data to program */
	u8 *readback;			/* scratch buffer for data to verify */
	struct stnor_range tail;	/* the last bytes written, within one writebufsize */
	u8 *tail_data;			/* those, each at its address modulo that size */
};

/**
 * enum stnor_binding - which chips a device accepts, and how they are driven
 * @STNOR_BIND_NAMED: the part that the driver's match tables give for the node
 * @STNOR_BIND_READ_ONLY: that part, with no write cycle in any window. The core then cannot
 *	identify it, so it must be one without CFI. A fixup may identify it by reads alone.
 * @STNOR_BIND_NAMED_OR_ANY: the core's choice for a named part whose node is also a cfi-flash
 * @STNOR_BIND_ANY: whichever chip is found, driven as physmap would
 */
enum stnor_binding {
	STNOR_BIND_NAMED,
	STNOR_BIND_READ_ONLY,
	STNOR_BIND_NAMED_OR_ANY,
	STNOR_BIND_ANY,
};

/**
 * struct stnor - one MTD: a chip, or identical chips side by side and end to end
 * @dev: its platform device
 * @part: the row; a placeholder if the chip has none
 * @cmdset: its command set
 * @priv: the chip driver's private data
 * @params: the parameters in force
 * @id: the first chip's manufacturer code, and then its device codes
 * @ids: the number of device codes, or 0 until they have been read
 * @geometry: the layout of all chips
 * @fast: the fast_paths module parameter, as it was at probe
 * @binding: what the driver and the node say about the chip
 * @width: the width of the bus, in bytes
 * @chips: the number of chips side by side (the interleave)
 * @stride: bus bytes from one of the datasheet's word addresses to the next
 * @lanes: the bus word with DQ0 of each chip set. Multiply a command or a mask
 *	of status bits by it.
 * @ones: the bus word with every bit set
 * @irq: the interrupt from the Ready/Busy or STS pin, or 0
 * @wp: the WP pin
 * @vid: the supply that raises RP to VID, or NULL
 * @unprotected: temporary unprotect is on: RP is held at VID, which overrides the locks
 * @map: the whole array, for the kernel's CFI helpers
 * @mtd: the MTD that is registered
 * @windows: the windows through which the array is accessed
 * @dies: the dies of all chips, from the lowest address
 */
struct stnor {
	struct device *dev;
	const struct stnor_part *part;
	const struct stnor_cmdset *cmdset;
	void *priv;
	struct stnor_params params;
	u16 id[1 + STNOR_MAX_IDS];
	unsigned int ids;
	struct stnor_geometry geometry;
	bool fast;
	enum stnor_binding binding;
	unsigned int width;
	unsigned int chips;
	unsigned int stride;
	u32 lanes;
	u32 ones;
	int irq;
	struct stnor_pin wp;
	struct regulator *vid;
	bool unprotected;
	struct map_info map;
	struct mtd_info mtd;
	struct stnor_window *windows;
	struct stnor_die *dies;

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
	struct stnor_debug debug;
};

/* probe/bind.c, pm.c and sysfs.c: for a chip driver's struct platform_driver */
int stnor_probe(struct platform_device *pdev);
int stnor_probe_as(struct platform_device *pdev, const struct stnor_bus *bus,
		   enum stnor_binding binding);
STNOR_REMOVE_TYPE stnor_remove(struct platform_device *pdev);
void stnor_shutdown(struct platform_device *pdev);

/* resources.c */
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
u32 stnor_blank_lanes(const struct stnor *nor, u32 word);
void stnor_unpack(const struct stnor *nor, u32 word, u8 *data);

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
static inline bool stnor_is_atomic(const struct stnor *nor)
{
	return READ_ONCE(nor->atomic.task);
}

static inline bool stnor_is_read_only(const struct stnor *nor)
{
	return nor->binding == STNOR_BIND_READ_ONLY;
}

/* Whether probe has succeeded. */
static inline bool stnor_was_bound(const struct stnor *nor)
{
	return nor->state.phase >= STNOR_BOUND;
}

/* Whether to use fast paths. A panic does not, since a failure there cannot be investigated. */
static inline bool stnor_fast(const struct stnor *nor)
{
	return nor->fast && !stnor_is_atomic(nor);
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

/**
 * struct stnor_vote - successive reads of a value that should not change
 * @value: the last one
 * @reads: how many there have been
 */
struct stnor_vote {
	u32 value;
	unsigned int reads;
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

/* Iterate over the blocks that the range touches. Afterwards @block is the one that follows. */
#define stnor_for_each_block(nor, block, from, to) \
	for (struct stnor_walk walk = { nor, from, to }; stnor_next_block(&walk, &(block));)

/* Whether bus cycles can be made with interrupts off. */
static inline bool stnor_bus_is_atomic(const struct stnor *nor)
{
	return !nor->windows[0].bus.can_sleep && !nor->segments.gpios;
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
static inline int stnor_lose(struct stnor_claim *claim, const char *cause)
{
	stnor_mark_lost(claim->die);
	return stnor_fail(claim, -EIO, cause);
}

/* Note that the chip itself has reported a failure. Returns -EIO. */
static inline int stnor_chip_failed(struct stnor_claim *claim)
{
	claim->reported = true;
	return stnor_fail(claim, -EIO, "the chip reports a failure");
}

/* verify.c */
u32 stnor_compare(struct stnor_claim *claim, u32 addr, const u8 *data, u32 len);
u32 stnor_read_stable(struct stnor *nor, u32 addr, u32 mask);

/* Set the cause to log for a failure that is not worth another try. Returns -EIO. */
static inline int stnor_give_up(struct stnor_claim *claim, const char *cause)
{
	claim->final = true;
	return stnor_fail(claim, -EIO, cause);
}

/* presence.c */
bool stnor_answers_with_id(struct stnor *nor, u32 addr);
int stnor_check_present(struct stnor_claim *claim);
void stnor_flush_command(struct stnor_claim *claim);

/* wait.c */
int stnor_wait(struct stnor_op *op);
void stnor_delay(struct stnor *nor, unsigned int us);
void stnor_spin_us(unsigned int us);

/* supplies.c */
void stnor_vpph_on(struct stnor_claim *claim, unsigned int use);
int stnor_vid_on(struct stnor_claim *claim);
void stnor_vid_off(struct stnor_claim *claim);

/* Whether the non-volatile locks should be frozen. After a reset, the core freezes them again. */
static inline bool stnor_is_frozen(const struct stnor *nor)
{
	return nor->frozen;
}

static inline void stnor_set_frozen(struct stnor_claim *claim, bool frozen)
{
	claim->nor->frozen = frozen;
}

/* record.c */
struct stnor_lock_state stnor_shown_locks(struct stnor *nor, const struct stnor_block *block);

#endif /* STNOR_CORE_H */
