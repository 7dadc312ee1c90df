/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The state of an emulated board. This is private to the emulator's common code: chip
 * models include only model.h.
 *
 * A "location" is a CPU address after window decoding. It is an offset into the board's
 * array, except on the LPC bus, where it is the full 32-bit address.
 */
#ifndef STNOR_SIM_BOARD_H
#define STNOR_SIM_BOARD_H

#include <linux/hrtimer.h>
#include <linux/ioport.h>
#include <linux/irqflags.h>
#include <linux/kernel.h>
#include <linux/mutex.h>
#include <linux/prandom.h>
#include <linux/ratelimit.h>
#include <linux/sizes.h>
#include <linux/spinlock.h>
#include <linux/string.h>
#include <linux/timekeeping.h>
#include <linux/workqueue.h>

#include "../model/model.h"

#define SIM_NEVER		U64_MAX
#define SIM_TIME_UNKNOWN	0
#define SIM_NAME_SIZE		32
#define SIM_WINDOWS		SIM_MAX_STACKED
#define SIM_MAX_INTERLEAVE	4
#define SIM_MAX_STUCK		16
#define SIM_CFI_SIZE		0x200
#define SIM_MAX_PERCENT		10000
#define SIM_SCALE_SHIFT		16
#define SIM_GPI_MASK		GENMASK(4, 0)

/* The array is stored and copied in chunks of this size. */
#define SIM_CHUNK		SZ_4K

/* An array of up to this size is allocated in one piece. A larger one is allocated by chunk. */
#define SIM_SMALL_ARRAY		SZ_64M

/* The faults whose events are bus cycles. */
#define SIM_ARRAY_READ_FAULTS	(BIT(SIM_FAULT_RESET) | BIT(SIM_FAULT_POWER_CUT) | \
				 BIT(SIM_FAULT_MISREAD) | BIT(SIM_FAULT_BAD_READ))
#define SIM_CYCLE_FAULTS	(SIM_ARRAY_READ_FAULTS | BIT(SIM_FAULT_REPEAT_READ) | \
				 BIT(SIM_FAULT_LOST_WRITE) | BIT(SIM_FAULT_HOLD))

#define SIM_LPC_IDS		16
#define SIM_LPC_ARRAY		BIT(22)

/**
 * struct sim_window - a range of the CPU's addresses
 * @start: its first address
 * @size: its size, 0 if there is no such window
 * @mask: the address lines that reach the chips
 * @base: the location that corresponds to @start
 */
struct sim_window {
	resource_size_t start;
	u32 size;
	u32 mask;
	u32 base;
};

/**
 * struct sim_trigger - when an injected fault occurs
 * @after: the number of events still to skip
 * @times: the number of events at which the fault then occurs, or %SIM_ALWAYS
 * @one_in: the odds of a random fault, or 0. @after and @times then hold the outcome of the
 *	events that have been drawn in advance.
 * @random: the generator for those draws, so that they depend on no other fault or cycle
 */
struct sim_trigger {
	u32 after;
	u32 times;
	u32 one_in;
	struct rnd_state random;
};

/**
 * struct sim_stuck - bits of one byte that never change
 * @offset: the byte's offset in the array
 * @mask: the stuck bits
 * @value: their levels
 * @silent: the chip reports no error when it fails to change them
 */
struct sim_stuck {
	u32 offset;
	u8 mask;
	u8 value;
	bool silent;
};

/**
 * struct sim_rail - a pending change of a supply pin
 * @due: when the pin changes, or %SIM_NEVER
 * @uv: the voltage that the pin will then have; 0 if the supply was switched off
 */
struct sim_rail {
	u64 due;
	u32 uv;
};

/**
 * struct sim_array - the cells of a board, in the order in which the bus reads them
 * @chunks: the memory of each %SIM_CHUNK, or NULL while it is blank
 * @cells: on a small board, the single allocation that holds all chunks
 * @capacity: the size of @cells, which may be reused from a larger board
 * @unused: on a large board, a linked list of erased chunks for reuse
 * @discard: on a large board, a dummy chunk that takes writes when an allocation fails
 */
struct sim_array {
	u8 **chunks;
	u8 *cells;
	u32 capacity;
	void *unused;
	u8 *discard;
};

/**
 * struct sim_view - what a reader sees through a pointer into &sim_array.cells
 * @chunks: the state of each %SIM_CHUNK; NULL if the board offers no pointers
 * @stash: holds the real contents of chunks that currently do not read as array data
 * @held: the total length in bytes of the pointers that are held
 * @first: a lower bound for the indices of held chunks
 * @end: an exclusive upper bound for them
 */
struct sim_view {
	struct sim_view_chunk *chunks;
	u8 *stash;
	u64 held;
	u32 first;
	u32 end;
};

/**
 * struct sim_wear - how often each block of each chip has been erased
 * @cycles: the counts, or NULL if the board does not wear. With the chips laid end to end, a
 *	block's index is its offset divided by @unit.
 * @unit: a size in bytes that no block is smaller than
 * @seed: the board's seed when it was made
 */
struct sim_wear {
	u32 *cycles;
	u32 unit;
	u32 seed;
};

/*
 * The members that each bus cycle uses come first, to share cache lines. @lock protects
 * all members except the last group.
 */
struct stnor_sim {
	arch_spinlock_t lock;
	const struct sim_part *part;
	struct sim_window fast;	/* the part of window 0 that the fast path serves */
	u8 bank_width;
	u8 interleave;
	u8 interleave_shift;
	u8 chip_shift;		/* log2 of a chip's width in bytes */
	u8 bank_shift;		/* log2 of a bank's size */
	bool multi_chip;	/* there is more than one chip */
	bool big_endian;	/* DQ0 is in the last byte of a bus word */
	bool swapped;		/* the bus and the CPU differ in byte order */
	bool slow_path;		/* cycles must check for faults, resets or pointers */
	bool needs_clock;	/* cycles must read the clock even with no event pending */
	bool untimed;		/* the next cycle need not read the clock */
	bool manual_clock;
	bool one_cpu;
	u32 chip_mask;		/* a chip's data lines */
	u32 armed;		/* a bit for each fault that may still occur */
	unsigned int irq;
	struct sim_chip *chips;
	struct sim_chip *chips_end;

	/* Time, in nanoseconds. The clock is the monotonic one plus @skew. */
	u64 now;		/* or SIM_TIME_UNKNOWN, in an untimed cycle */
	u64 skew;
	u64 bus_free;
	u64 next_event;
	u32 read_ns;
	u32 write_ns;
	u32 page_ns;
	u32 padding;		/* delay loop iterations in an untimed cycle */
	u32 own_ns;		/* the measured minimum cost of an untimed cycle */
	u32 lead_ns;		/* a cycle waits for an event that is this close */
	u32 page_mask;
	u32 next_in_page;	/* the location after the one last read */
	u32 scale;		/* multiplies typical times; 1.0 is 2^SIM_SCALE_SHIFT */
	u64 counts[SIM_COUNTERS];

	u32 size;
	u32 array_base;		/* the location of the array's first byte */
	struct sim_array array;
	u32 chip_offsets[SIM_MAX_STACKED * SIM_MAX_INTERLEAVE];	/* each chip's first cell */
	struct sim_window windows[SIM_WINDOWS];
	struct sim_view view;

	u8 pins[SIM_PINS];
	struct sim_rail rails[SIM_PINS];
	bool clock_stopped;	/* the gated bus has no clock */
	bool powered;
	bool awaits_reads;	/* an operation ends after more reads: sim_request.visible */
	u64 reset_fell;
	u64 reset_rose;
	u64 reset_over;

	bool was_ready;
	bool irq_pending;
	u64 timer_due;
	struct hrtimer timer;
	struct work_struct expander;

	enum sim_socket socket;
	struct sim_trigger triggers[SIM_FAULTS];
	u64 hold_ns;
	u64 repeat_until;	/* a read before this time may return @last_read again */
	u32 last_read;
	bool copying;		/* the current read cycle is part of a copy */
	u64 power_cut_due;
	struct sim_stuck stuck[SIM_MAX_STUCK];
	unsigned int nr_stuck;
	u32 dead_lines;		/* the bits of a location that do not reach the chips */
	u32 dead_levels;	/* what the chips see in those bits */
	u8 cfi[SIM_CFI_SIZE];
	DECLARE_BITMAP(cfi_overridden, SIM_CFI_SIZE);
	struct rnd_state random;
	struct sim_wear wear;

	unsigned int violations;
	bool violations_expected;
	struct ratelimit_state violation_limit;
	struct ratelimit_state tolerated_limit;

	/* A copy with the defaults filled in. Its timing, options and seed track later changes. */
	struct stnor_sim_config config;
	char name[SIM_NAME_SIZE];
	struct stnor_bus bus;
	struct stnor_bus ungated;

	/* The devices that represent the board in the kernel. */
	struct device *parent;
	struct list_head node;
	struct stnor_sim *supplier;	/* the board that owns the regulators; often this one */
	int id;
	const char *compatibles[2];	/* empty if the device is matched by name */
	unsigned int nr_compatibles;
	const char *flash_type;
	const char *flash_name;
	struct resource address_space;
	struct mutex driver_lock;	/* protects the three members below */
	enum sim_driver driver;
	struct platform_device *flash;
	struct sim_stock *stock;
};

/* parts.c */
const struct sim_part *sim_find_part(const char *name);

/* board.c */
struct stnor_sim *sim_board_new(const struct stnor_sim_config *config, const char *name);
void sim_board_free(struct stnor_sim *sim);

/* window.c */
bool sim_place_windows(struct stnor_sim *sim);
void sim_select_die(struct stnor_sim *sim, unsigned int die);
bool sim_locate(const struct stnor_sim *sim, const struct sim_window *window,
		resource_size_t addr, u32 *location);
void sim_place_window(struct stnor_sim *sim, unsigned int index, resource_size_t start, u32 size);
unsigned int sim_lpc_id(u32 address);

/* array.c; all except the first three need the lock */
int sim_array_init(struct stnor_sim *sim);
void sim_array_free(struct stnor_sim *sim);
void sim_array_exit(void);
void sim_array_copy(struct stnor_sim *sim, u32 offset, void *to, u32 len);
u8 *sim_array_writable(struct stnor_sim *sim, u32 offset);
u32 sim_array_offset(const struct sim_chip *chip, u32 offset);
void sim_array_erase(struct sim_chip *chip, u32 offset, u32 len);

/* view.c; sim_view_refresh() needs the lock */
int sim_view_init(struct stnor_sim *sim);
void sim_view_free(struct stnor_sim *sim);
void sim_view_refresh(struct stnor_sim *sim);

/* cells.c, with the lock held */
bool sim_cells_program(struct sim_chip *chip, struct sim_op *op);
bool sim_cells_erase(struct sim_chip *chip, struct sim_op *op);
void sim_cells_leave_partial(struct sim_chip *chip, struct sim_op *op, bool late);
void sim_cells_miss_a_bit(struct sim_chip *chip, struct sim_op *op);
void sim_cells_disturb(struct sim_chip *chip, const struct sim_op *op);
bool sim_cells_hold_stuck(struct stnor_sim *sim);

/* wear.c; sim_wear_erase() needs the lock */
int sim_wear_init(struct stnor_sim *sim);
void sim_wear_free(struct stnor_sim *sim);
void sim_wear_erase(struct sim_chip *chip, struct sim_op *op);

/* clock.c */
void sim_break_lock(struct stnor_sim *sim);
unsigned long sim_enter(struct stnor_sim *sim);
void sim_leave(struct stnor_sim *sim, unsigned long flags);
u64 sim_wait_until(struct stnor_sim *sim, u64 time);
void sim_reschedule(struct stnor_sim *sim);
void sim_run_events(struct stnor_sim *sim);

/* op.c, with the lock held */
u64 sim_op_due(const struct sim_op *op);
void sim_op_event(struct sim_chip *chip, struct sim_op *op);
bool sim_ops_cut(struct sim_chip *chip);
void sim_ops_lose_vpp(struct sim_chip *chip);
void sim_ops_count_read(struct stnor_sim *sim);
void sim_ops_end_hang(struct stnor_sim *sim);
bool sim_erase_suspended(const struct stnor_sim *sim);

/* gate.c */
void sim_gate_bus(struct stnor_sim *sim);

/* bus.c */
void sim_bus_init(struct stnor_sim *sim);
const struct sim_window *sim_decode(struct stnor_sim *sim, resource_size_t addr, size_t len,
				    u8 *idle);
void sim_copy(struct stnor_sim *sim, void *to, u32 location, size_t len);

/* cycle.c, with the lock held; a value has DQ0 in bit 0 */
void sim_bus_update_flags(struct stnor_sim *sim);
bool sim_reads_array(struct stnor_sim *sim, u32 location, u32 cycles);
u32 sim_read_cycle(struct stnor_sim *sim, u32 location);
void sim_write_cycle(struct stnor_sim *sim, u32 location, u32 value);

/* pins.c, with the lock held */
void sim_set_pin(struct stnor_sim *sim, enum sim_pin pin, unsigned int level);
void sim_set_power(struct stnor_sim *sim, bool on);
void sim_reset_chips(struct stnor_sim *sim);
bool sim_is_ready(struct stnor_sim *sim);

/* rail.c; all except the first two need the lock */
void sim_rails_init(struct stnor_sim *sim);
u32 sim_rail_voltage(const struct stnor_sim *sim, enum sim_pin pin);
void sim_rail_switch(struct stnor_sim *sim, enum sim_pin pin, u32 uv);
u64 sim_rails_due(const struct stnor_sim *sim);
bool sim_rails_event(struct stnor_sim *sim);

/* fault.c, with the lock held */
bool sim_should_fail(struct stnor_sim *sim, enum sim_fault fault);
bool sim_skip_events(struct stnor_sim *sim, unsigned long faults, u32 events);

/* counters.c, with the lock held */
__printf(2, 3) void sim_board_violation(struct stnor_sim *sim, const char *fmt, ...);

/* irq.c, with the lock held, on a board whose interrupt is wired */
#ifdef CONFIG_IRQ_DOMAIN
void sim_irq_update(struct stnor_sim *sim);
void sim_irq_edge(struct stnor_sim *sim);
#else
static inline void sim_irq_update(struct stnor_sim *sim) { }
static inline void sim_irq_edge(struct stnor_sim *sim) { }
#endif

/*
 * The lock is taken for every bus cycle, and a test makes millions of cycles. It is an
 * arch spinlock, and interrupts are disabled without tracing, because lockdep would cost
 * many times more than the cycle itself.
 */
static __always_inline unsigned long sim_lock(struct stnor_sim *sim)
{
	unsigned long flags;

	raw_local_irq_save(flags);
	if (sim->one_cpu)
		return flags;

	if (unlikely(oops_in_progress))
		sim_break_lock(sim);
	else
		arch_spin_lock(&sim->lock);

	return flags;
}

static __always_inline void sim_unlock(struct stnor_sim *sim, unsigned long flags)
{
	if (!sim->one_cpu)
		arch_spin_unlock(&sim->lock);
	raw_local_irq_restore(flags);
}

/*
 * sim_lock() disables interrupts without telling lockdep. Put these two around any call
 * that takes another lock while the board's lock is held.
 */
static inline bool sim_trace_irqs_off(void)
{
	bool were_on = lockdep_hardirqs_enabled();

	if (were_on)
		trace_hardirqs_off();

	return were_on;
}

static inline void sim_trace_irqs_restore(bool were_on)
{
	if (were_on)
		trace_hardirqs_on();
}

static __always_inline u64 sim_clock(const struct stnor_sim *sim)
{
	return (unlikely(sim->manual_clock) ? 0 : ktime_get_mono_fast_ns()) + sim->skew;
}

/* The time of the current cycle or event. In an untimed cycle, the first call reads the clock. */
static inline u64 sim_current_time(struct stnor_sim *sim)
{
	if (sim->now == SIM_TIME_UNKNOWN)
		sim->now = sim_clock(sim);

	return sim->now;
}

static inline void sim_set_next_event(struct stnor_sim *sim, u64 time)
{
	sim->next_event = time;
	sim->untimed = time == SIM_NEVER && !sim->needs_clock;
}

/* Call this, with the lock held, after any change that may affect what a read returns. */
static inline void sim_view_update(struct stnor_sim *sim)
{
	if (unlikely(sim->view.held))
		sim_view_refresh(sim);
}

static inline bool sim_is_instant(const struct stnor_sim *sim)
{
	return sim->config.timing == SIM_TIMING_INSTANT;
}

static inline bool sim_on_lpc(const struct stnor_sim *sim)
{
	return sim->part->lpc && !sim->config.aa_mux;
}

/* Whether @part names the generic chip that a user's query table defines. */
static inline bool sim_is_cfi_part(const char *part)
{
	return part && !strcasecmp(part, SIM_PART_CFI);
}

static inline u32 sim_bank_size(const struct stnor_sim *sim)
{
	return BIT(sim->bank_shift);
}

/* The bytes from @offset to the end of its chunk. */
static inline u32 sim_chunk_room(u32 offset)
{
	return SIM_CHUNK - offset % SIM_CHUNK;
}

/* Whether the chips have power and are out of reset. */
static inline bool sim_is_running(const struct stnor_sim *sim)
{
	return sim->powered && sim->pins[SIM_PIN_RP];
}

/* Converts between a bus word in the CPU's byte order and a value with DQ0 in bit 0. */
static __always_inline u32 sim_swap(const struct stnor_sim *sim, u32 value)
{
	if (likely(!sim->swapped))
		return value;

	return sim->bank_width == 2 ? swab16(value) : swab32(value);
}

#endif /* STNOR_SIM_BOARD_H */
