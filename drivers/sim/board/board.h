/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The state of an emulated board, shared by the files of the framework.
 * Models see only model.h.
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

/* The array is kept, and copied, in pieces of this size. */
#define SIM_CHUNK		SZ_4K

/* An array of up to this size is one piece of memory. */
#define SIM_SMALL_ARRAY		SZ_64M

#define SIM_LPC_IDS		16
#define SIM_LPC_ARRAY		BIT(22)

/**
 * struct sim_window - a range of the CPU's addresses
 * @start: its first address
 * @size: its size, 0 if there is no such window
 * @mask: the address lines that reach the chips
 * @base: the location that @start selects
 *
 * A location is an offset into the array, or on the LPC bus a whole address.
 */
struct sim_window {
	resource_size_t start;
	u32 size;
	u32 mask;
	u32 base;
};

/**
 * struct sim_trigger - when a fault strikes
 * @after: occasions still to pass
 * @times: occasions to strike at after those
 */
struct sim_trigger {
	u32 after;
	u32 times;
};

/**
 * struct sim_stuck - bits of one byte that never change
 * @offset: in the array
 * @mask: the bits
 * @value: their levels
 * @silent: the chip does not notice
 */
struct sim_stuck {
	u32 offset;
	u8 mask;
	u8 value;
	bool silent;
};

/**
 * struct sim_rail - a switched supply on its way to a pin
 * @due: when the pin changes, or %SIM_NEVER
 * @uv: the voltage that it is heading for; 0 on the way down
 */
struct sim_rail {
	u64 due;
	u32 uv;
};

/**
 * struct sim_array - the cells of a board, in the order in which the bus reads them
 * @chunks: the memory of each %SIM_CHUNK, or NULL while it is blank
 * @cells: a small board's memory for all its chunks
 * @capacity: size of @cells, which may have served a larger board
 * @unused: a large board's erased chunks, each pointing to the next
 * @discard: a large board's stand-in for a chunk that cannot be allocated
 */
struct sim_array {
	u8 **chunks;
	u8 *cells;
	u32 capacity;
	void *unused;
	u8 *discard;
};

/**
 * struct sim_view - the state of &sim_array.cells as memory that pointers lead to
 * @chunks: that of each %SIM_CHUNK; NULL if the board offers no pointers
 * @stash: room for the cells of the chunks that show something else
 * @held: bytes, summed over the pointers that are held
 * @first: no chunk before this one is held
 * @end: nor is any from this one on
 */
struct sim_view {
	struct sim_view_chunk *chunks;
	u8 *stash;
	u64 held;
	u32 first;
	u32 end;
};

/* What a bus cycle touches comes first. @lock covers all but the last group. */
struct stnor_sim {
	arch_spinlock_t lock;
	const struct sim_part *part;
	struct sim_window plain;	/* the start of the first window, as far as it is simple */
	u8 bank_width;
	u8 interleave;
	u8 interleave_shift;
	u8 chip_shift;		/* of a chip's width in bytes */
	u8 bank_shift;		/* of a bank's size */
	bool several;		/* there is more than one chip */
	bool big_endian;	/* DQ0 is in the last byte of a bus word */
	bool swapped;		/* which is not the CPU's order */
	bool irregular;		/* a cycle needs more than the chips' answer */
	bool needs_clock;	/* even when no event is pending */
	bool untimed;		/* the next cycle can do without the clock */
	bool manual_clock;
	bool one_cpu;
	u32 chip_mask;		/* a chip's data lines */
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
	u32 padding;		/* idle turns in an untimed cycle */
	u32 own_ns;		/* the least that the emulator takes over a cycle */
	u32 lead_ns;		/* how far ahead a cycle meets an event */
	u32 page_mask;
	u32 next_in_page;	/* the location after the one last read */
	u32 scale;		/* of typical times, by 2^SIM_SCALE_SHIFT */
	u64 counts[SIM_COUNTERS];

	u32 size;
	u32 origin;		/* the location of the array's first byte */
	struct sim_array array;
	u32 chip_origins[SIM_MAX_STACKED * SIM_MAX_INTERLEAVE];	/* offsets of their first cells */
	struct sim_window windows[SIM_WINDOWS];
	struct sim_view view;

	u8 pins[SIM_PINS];
	struct sim_rail rails[SIM_PINS];
	bool clock_stopped;	/* that of a gated bus */
	bool powered;
	bool lingering;		/* an operation waits to be seen */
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
	u64 power_cut_due;
	struct sim_stuck stuck[SIM_MAX_STUCK];
	unsigned int nr_stuck;
	u8 cfi[SIM_CFI_SIZE];
	DECLARE_BITMAP(cfi_overridden, SIM_CFI_SIZE);
	struct rnd_state random;

	unsigned int violations;
	bool violations_expected;
	struct ratelimit_state violation_limit;
	struct ratelimit_state tolerated_limit;

	/* Defaults are filled in, and timing, options and seed are kept up to date. */
	struct stnor_sim_config config;
	char name[SIM_NAME_SIZE];
	struct stnor_bus bus;
	struct stnor_bus ungated;

	/* The board among the kernel's devices. */
	struct device *host;
	struct list_head node;
	struct stnor_sim *supplier;	/* who owns the switches; itself if not shared */
	int id;
	const char *compatibles[2];	/* none if the device's name says all */
	unsigned int nr_compatibles;
	const char *flash_type;
	const char *flash_name;
	struct resource address_space;
	struct mutex driver_lock;	/* for the three fields below */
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

/* array.c; all but the first three need the lock */
int sim_array_init(struct stnor_sim *sim);
void sim_array_free(struct stnor_sim *sim);
void sim_array_exit(void);
void sim_array_copy(struct stnor_sim *sim, u32 offset, void *to, u32 len);
u8 *sim_array_open(struct stnor_sim *sim, u32 offset);
u32 sim_array_offset(const struct sim_chip *chip, u32 offset);
void sim_array_erase(struct sim_chip *chip, u32 offset, u32 len);

/* view.c; the last needs the lock */
int sim_view_init(struct stnor_sim *sim);
void sim_view_free(struct stnor_sim *sim);
void sim_view_refresh(struct stnor_sim *sim);

/* cells.c, with the lock held */
bool sim_cells_program(struct sim_chip *chip, struct sim_op *op);
bool sim_cells_erase(struct sim_chip *chip, struct sim_op *op);
void sim_cells_leave_partial(struct sim_chip *chip, struct sim_op *op, bool late);
void sim_cells_miss_a_bit(struct sim_chip *chip, struct sim_op *op);
bool sim_cells_hold_stuck(struct stnor_sim *sim);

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
void sim_ops_seen(struct stnor_sim *sim);
void sim_ops_release(struct stnor_sim *sim);

/* gate.c */
void sim_gate_bus(struct stnor_sim *sim);

/* bus.c */
void sim_bus_init(struct stnor_sim *sim);
const struct sim_window *sim_decode(struct stnor_sim *sim, resource_size_t addr, size_t len,
				    u8 *idle);
void sim_copy(struct stnor_sim *sim, void *to, u32 location, size_t len);

/* cycle.c, with the lock held; a value has DQ0 in bit 0 */
void sim_bus_review(struct stnor_sim *sim);
bool sim_reads_array(struct stnor_sim *sim, u32 location, u32 cycles);
u32 sim_read_cycle(struct stnor_sim *sim, u32 location);
void sim_write_cycle(struct stnor_sim *sim, u32 location, u32 value);

/* pins.c, with the lock held */
void sim_set_pin(struct stnor_sim *sim, enum sim_pin pin, unsigned int level);
void sim_set_power(struct stnor_sim *sim, bool on);
void sim_reset_chips(struct stnor_sim *sim);
bool sim_is_ready(struct stnor_sim *sim);

/* rail.c; all but the first two need the lock */
void sim_rails_init(struct stnor_sim *sim);
u32 sim_rail_voltage(const struct stnor_sim *sim, enum sim_pin pin);
void sim_rail_switch(struct stnor_sim *sim, enum sim_pin pin, u32 uv);
u64 sim_rails_due(const struct stnor_sim *sim);
bool sim_rails_event(struct stnor_sim *sim);

/* fault.c, with the lock held */
bool sim_strikes(struct stnor_sim *sim, enum sim_fault fault);

/* report.c, with the lock held */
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
 * The lock is taken for every bus cycle, of which a test makes millions. It
 * is a bare one, and interrupts go off untraced, because lockdep's work would
 * be many times the cycle's own.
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

/* Around the rare call that takes another lock under ours, lockdep must know. */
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

/* The time of the current cycle or event, for code that a model may call. */
static inline u64 sim_present(struct stnor_sim *sim)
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

/* To be called, with the lock held, when a read might now return something else. */
static inline void sim_view_review(struct stnor_sim *sim)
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

/* Whether @part is the name of a generic chip that the board has the table of. */
static inline bool sim_is_by_table(const char *part)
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

/* The chips have power and are out of reset. */
static inline bool sim_is_awake(const struct stnor_sim *sim)
{
	return sim->powered && sim->pins[SIM_PIN_RP];
}

/* Between a bus word in the CPU's order and one with DQ0 in bit 0. */
static __always_inline u32 sim_swap(const struct stnor_sim *sim, u32 value)
{
	if (likely(!sim->swapped))
		return value;

	return sim->bank_width == 2 ? swab16(value) : swab32(value);
}

#endif /* STNOR_SIM_BOARD_H */
