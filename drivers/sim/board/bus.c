// SPDX-License-Identifier: GPL-2.0
/*
 * The memory controller, which turns the CPU's accesses into bus cycles.
 *
 * In a guest whose clock counts instructions, every instruction here is charged to the
 * driver. The path of an ordinary cycle is therefore kept short, and everything else is
 * out of line.
 */
#include <linux/export.h>
#include <linux/string.h>

#include "cycle.h"

#define SIM_CALIBRATE_CYCLES	128
#define SIM_CALIBRATE_ROUNDS	4

#define SIM_MAX_PADDING		64

/*
 * A cycle waits for an event that is due within this many untimed cycles, which is about
 * the cost of one more poll and of processing the event. See sim_advance_to_event().
 */
#define SIM_LEAD_CYCLES		8
#define SIM_MAX_LEAD_NS		1000

/* Reads whole bus words, one cycle each, and copies out the requested bytes. */
static void sim_copy_by_cycles(struct stnor_sim *sim, u8 *to, u32 location, u32 len, bool single)
{
	unsigned long flags;
	union sim_word word;
	u32 skip, step;

	for (; len; len -= step, to += step, location += step) {
		skip = location & (sim->bank_width - 1);
		step = min(len, sim->bank_width - skip);

		flags = sim_maybe_hold(sim, sim_lock(sim));
		sim->copying = !single;
		sim_word_store(&word, sim->bank_width,
			       sim_swap(sim, sim_read_cycle(sim, location - skip)));
		sim->copying = false;
		sim_unlock(sim, flags);
		memcpy(to, word.bytes + skip, step);
	}
}

void sim_copy(struct stnor_sim *sim, void *to, u32 location, size_t len)
{
	u32 step;

	for (; len; len -= step, to += step, location += step) {
		step = min_t(size_t, len, sim_chunk_room(location));
		if (!sim_copy_array(sim, to, location, step))
			sim_copy_by_cycles(sim, to, location, step, false);
	}
}

static __always_inline bool sim_in_window(const struct sim_window *window,
					  resource_size_t addr, size_t len)
{
	resource_size_t offset = addr - window->start;

	return offset < window->size && len <= window->size - (u32)offset;
}

static __always_inline u32 sim_locate_fast(const struct stnor_sim *sim, resource_size_t addr)
{
	return sim->fast.base + ((u32)(addr - sim->fast.start) & sim->fast.mask);
}

/* The common case: one whole cycle in the first window. */
static __always_inline bool sim_is_fast(const struct stnor_sim *sim, resource_size_t addr,
					unsigned int width)
{
	return width == sim->bank_width && !(addr & (width - 1)) &&
	       sim_in_window(&sim->fast, addr, width);
}

/*
 * Returns the window that holds the range, or NULL if no device responds there. Sets
 * @idle to the byte that the bus reads in that case, or in a hole within the window.
 */
const struct sim_window *sim_decode(struct stnor_sim *sim, resource_size_t addr, size_t len,
				    u8 *idle)
{
	enum sim_registers registers = sim->config.registers;
	const struct sim_window *window;
	unsigned long flags;

	if (registers && sim_in_window(&sim->windows[1], addr, len)) {
		bool dropped = registers == SIM_REGS_UPPER &&
			       addr - sim->windows[1].start < sim->size / 2;

		*idle = dropped ? 0xff : 0;
		return dropped || registers == SIM_REGS_ZERO ? NULL : &sim->windows[1];
	}

	*idle = sim->config.gaps == SIM_GAPS_ZEROS ? 0 : 0xff;
	for (window = sim->windows; window < sim->windows + SIM_WINDOWS; window++)
		if (sim_in_window(window, addr, len))
			return window;

	flags = sim_lock(sim);
	sim_board_violation(sim, "access of %zu bytes at %pa is outside the windows", len, &addr);
	sim_unlock(sim, flags);
	*idle = 0xff;

	return NULL;
}

static void sim_read_bytes(struct stnor_sim *sim, void *to, resource_size_t addr, size_t len,
			   bool single)
{
	const struct sim_window *window;
	u32 location, step;
	u8 idle;

	window = sim_decode(sim, addr, len, &idle);
	if (!window) {
		memset(to, idle, len);
		return;
	}

	for (; len; len -= step, to += step, addr += step) {
		bool hole = !sim_locate(sim, window, addr, &location);

		step = min_t(size_t, len, sim_chunk_room(location));
		if (hole)
			memset(to, idle, step);
		else if (single)
			sim_copy_by_cycles(sim, to, location, step, true);
		else
			sim_copy(sim, to, location, step);
	}
}

static void sim_bus_copy_from(void *context, void *to, resource_size_t addr, size_t len)
{
	if (len)
		sim_read_bytes(context, to, addr, len, false);
}

static noinline u32 sim_read_any(struct stnor_sim *sim, resource_size_t addr, unsigned int width)
{
	union sim_word access;

	sim_read_bytes(sim, access.bytes, addr, min_t(size_t, width, sizeof(access)), true);

	return sim_word_load(&access, width);
}

/* Flash has no byte enables, so the data lines that a narrow write does not drive are high. */
static noinline void sim_write_any(struct stnor_sim *sim, resource_size_t addr,
				   unsigned int width, u32 value)
{
	u32 len = min_t(u32, width, sizeof(value));
	const struct sim_window *window;
	union sim_word access, word;
	unsigned long flags;
	u32 location, done, step;
	u8 idle;

	window = sim_decode(sim, addr, len, &idle);
	if (!window)
		return;

	/* Most CPUs fault on an unaligned write to device memory. Others make two cycles. */
	if (!IS_ALIGNED(addr, len)) {
		flags = sim_lock(sim);
		sim_board_violation(sim, "write of %u bytes at %pa is not aligned", len, &addr);
		sim_unlock(sim, flags);
	}

	sim_word_store(&access, width, value);
	for (done = 0; done < len; done += step) {
		bool hole = !sim_locate(sim, window, addr + done, &location);
		u32 skip = location & (sim->bank_width - 1);

		step = min(len - done, sim->bank_width - skip);
		if (hole)
			continue;

		word.whole = U32_MAX;
		memcpy(word.bytes + skip, access.bytes + done, step);

		flags = sim_maybe_hold(sim, sim_lock(sim));
		sim_write_cycle(sim, location - skip,
				sim_swap(sim, sim_word_load(&word, sim->bank_width)));
		sim_unlock(sim, flags);
	}
}

/* Replaces sim_pace() while nothing depends on the time, to avoid reading the clock. */
static __always_inline void sim_pace_untimed(struct stnor_sim *sim)
{
	unsigned int turns;

	sim->now = SIM_TIME_UNKNOWN;
	for (turns = sim->padding; turns; turns--)
		barrier();
}

static u32 sim_bus_read(void *context, resource_size_t addr, unsigned int width)
{
	struct stnor_sim *sim = context;
	u32 location, value;
	unsigned long flags;

	if (unlikely(!sim_is_fast(sim, addr, width)))
		return sim_read_any(sim, addr, width);

	flags = sim_lock(sim);
	location = sim_locate_fast(sim, addr);
	if (likely(sim->untimed)) {
		sim_pace_untimed(sim);
		sim->counts[SIM_COUNT_READS]++;
		value = sim_read_chips(sim, location);
	} else {
		flags = sim_maybe_hold(sim, flags);
		value = sim_read_cycle(sim, location);
	}
	sim_unlock(sim, flags);

	return sim_swap(sim, value);
}

static void sim_bus_write(void *context, resource_size_t addr, unsigned int width, u32 value)
{
	struct stnor_sim *sim = context;
	unsigned long flags;
	u32 location;

	if (unlikely(!sim_is_fast(sim, addr, width))) {
		sim_write_any(sim, addr, width, value);
		return;
	}

	value = sim_swap(sim, value);
	flags = sim_lock(sim);
	location = sim_locate_fast(sim, addr);
	if (likely(sim->untimed)) {
		sim_pace_untimed(sim);
		sim->counts[SIM_COUNT_WRITES]++;
		sim_write_chips(sim, location, value);
		if (unlikely(sim->irq))
			sim_irq_update(sim);
	} else {
		flags = sim_maybe_hold(sim, flags);
		sim_write_cycle(sim, location, value);
	}
	sim_unlock(sim, flags);
}

static u16 sim_read_nothing(struct sim_chip *chip, u32 addr)
{
	return 0;
}

/*
 * Measures the emulator's minimum cost for a cycle, using chips that do nothing. If that
 * is at least the datasheet's cycle time, an idle board need not read the clock, which is
 * the most expensive part of a cycle.
 */
static u32 sim_own_cycle_time(struct stnor_sim *sim)
{
	static const struct sim_part nothing = { .read = sim_read_nothing };
	const struct sim_part *part = sim->part;
	unsigned int round, i;
	u64 best = U32_MAX;

	sim->part = &nothing;
	sim->untimed = true;
	for (round = 0; round < SIM_CALIBRATE_ROUNDS; round++) {
		u64 start = ktime_get_ns();

		for (i = 0; i < SIM_CALIBRATE_CYCLES; i++)
			sim->bus.read(sim, sim->windows[0].start, sim->bank_width);
		best = min(best, ktime_get_ns() - start);
	}
	sim->untimed = false;
	sim->part = part;
	sim->counts[SIM_COUNT_READS] = 0;

	return (u32)best / SIM_CALIBRATE_CYCLES;
}

void sim_bus_init(struct stnor_sim *sim)
{
	u32 cycle_ns = max(sim->part->read_ns, sim->part->write_ns);

	sim->bus = (struct stnor_bus) {
		.read = sim_bus_read,
		.write = sim_bus_write,
		.copy_from = sim_bus_copy_from,
		.context = sim,
		.aa_mux = sim->config.aa_mux,
	};

	if (sim->manual_clock || !sim_is_fast(sim, sim->windows[0].start, sim->bank_width))
		return;

	sim->own_ns = sim_own_cycle_time(sim);
	sim->lead_ns = min_t(u32, sim->own_ns * SIM_LEAD_CYCLES, SIM_MAX_LEAD_NS);

	/* If the emulator is only a little too fast, a delay loop is cheaper than the clock. */
	while (sim->own_ns < cycle_ns && sim->own_ns >= cycle_ns / 3 &&
	       sim->padding < SIM_MAX_PADDING) {
		sim->padding++;
		sim->own_ns = sim_own_cycle_time(sim);
	}
}

const struct stnor_bus *stnor_sim_bus(struct stnor_sim *sim)
{
	return &sim->bus;
}
EXPORT_SYMBOL_GPL(stnor_sim_bus);
