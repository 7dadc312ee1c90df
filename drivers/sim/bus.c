// SPDX-License-Identifier: GPL-2.0
/*
 * The memory controller: from the CPU's accesses to cycles on each chip's pins.
 *
 * Under virtual time every instruction here is charged to the driver, so the
 * path of an ordinary cycle is short and everything else is out of line.
 */
#include <linux/export.h>
#include <linux/string.h>

#include "board.h"

#define SIM_NO_LOCATION		U32_MAX

/* A bus word, or an access, as the CPU would store it. */
union sim_word {
	u8 bytes[sizeof(u32)];
	u16 half;
	u32 whole;
};

static u32 sim_word_load(const union sim_word *word, unsigned int width)
{
	return width == 1 ? word->bytes[0] : width == 2 ? word->half : word->whole;
}

static void sim_word_store(union sim_word *word, unsigned int width, u32 value)
{
	if (width == 1)
		word->bytes[0] = value;
	else if (width == 2)
		word->half = value;
	else
		word->whole = value;
}

static u32 sim_ones(unsigned int width)
{
	return U32_MAX >> (32 - BITS_PER_BYTE * width);
}

static bool sim_chips_answer(const struct stnor_sim *sim)
{
	return sim->socket == SIM_SOCKET_CHIP && sim_is_awake(sim) && !sim->reset_over;
}

/* To be called when anything that it looks at has changed. */
void sim_bus_review(struct stnor_sim *sim)
{
	sim->irregular = !sim_chips_answer(sim) || sim->lingering ||
			 sim->triggers[SIM_FAULT_RESET].times ||
			 sim->triggers[SIM_FAULT_POWER_CUT].times;
}

/*
 * A cycle starts no sooner than its predecessor's time allows. That takes one
 * look at the clock, and lets the emulator's own work count towards the time.
 */
static __always_inline void sim_pace(struct stnor_sim *sim, u32 ns)
{
	u64 now;

	if (unlikely(sim->manual_clock)) {
		sim->skew += ns;
		now = sim->skew;
	} else {
		now = sim_clock(sim);
		if (unlikely(now < sim->bus_free))
			now = sim_wait_until(sim, sim->bus_free);
		sim->bus_free = now + ns;
	}

	sim->now = now;
	if (unlikely(now >= sim->next_event))
		sim_run_events(sim);
}

static noinline u32 sim_read_interleaved(struct stnor_sim *sim, u32 location)
{
	unsigned int width = 1 << sim->chip_shift;
	struct sim_chip *chip;
	u32 value = 0;

	sim_for_each_chip(sim, chip)
		value |= (sim->part->read(chip, location >> sim->interleave_shift) &
			  sim_ones(width)) << (chip->index * width * BITS_PER_BYTE);

	return value;
}

static noinline void sim_write_interleaved(struct stnor_sim *sim, u32 location, u32 value)
{
	unsigned int width = 1 << sim->chip_shift;
	struct sim_chip *chip;

	sim_for_each_chip(sim, chip) {
		sim->part->write(chip, location >> sim->interleave_shift, value & sim_ones(width));
		value >>= width * BITS_PER_BYTE;
	}
}

static __always_inline u32 sim_read_chips(struct stnor_sim *sim, u32 location)
{
	if (sim->interleave > 1)
		return sim_read_interleaved(sim, location);

	return sim->part->read(sim->chips, location) & sim_ones(sim->bank_width);
}

static __always_inline void sim_write_chips(struct stnor_sim *sim, u32 location, u32 value)
{
	if (sim->interleave > 1)
		sim_write_interleaved(sim, location, value);
	else
		sim->part->write(sim->chips, location, value & sim_ones(sim->bank_width));
}

/* Returns whether the chips take part in the cycle. */
static bool sim_begin_irregular(struct stnor_sim *sim)
{
	if (sim_strikes(sim, SIM_FAULT_RESET))
		sim_reset_chips(sim);
	if (sim_strikes(sim, SIM_FAULT_POWER_CUT))
		sim_set_power(sim, false);

	if (sim->reset_over && sim_is_awake(sim)) {
		if (sim->now < sim->reset_over && !sim_is_instant(sim))
			sim_board_violation(sim, "bus cycle %llu ns before the end of a reset",
					    sim->reset_over - sim->now);
		sim->reset_over = 0;
	}
	sim_bus_review(sim);

	return sim_chips_answer(sim);
}

/* The bus word of a plain memory in the chip's place, if it has one there. */
static union sim_word *sim_plain_memory(struct stnor_sim *sim, u32 location)
{
	u32 offset = location - sim->origin;

	if (offset >= sim->size)
		return NULL;

	return (union sim_word *)sim_array_open(sim, offset, sim->bank_width);
}

static noinline u32 sim_read_irregular(struct stnor_sim *sim, u32 location)
{
	u32 value = sim_ones(sim->bank_width);
	union sim_word *word;

	if (sim_begin_irregular(sim)) {
		value = sim_read_chips(sim, location);
		if (sim->lingering)
			sim_ops_seen(sim);
	} else if (sim->socket == SIM_SOCKET_ZEROS) {
		value = 0;
	} else if (sim->socket == SIM_SOCKET_ROM || sim->socket == SIM_SOCKET_RAM) {
		word = sim_plain_memory(sim, location);
		if (word)
			value = sim_swap(sim, sim_word_load(word, sim->bank_width));
	} else if (sim->socket == SIM_SOCKET_CHIP && sim->powered) {
		sim_board_violation(sim, "read at %#x while RP is low", location);
	}

	if (sim->irq)
		sim_irq_update(sim);

	return value;
}

static noinline void sim_write_irregular(struct stnor_sim *sim, u32 location, u32 value)
{
	union sim_word *word;

	if (sim_begin_irregular(sim)) {
		sim_write_chips(sim, location, value);
	} else if (sim->socket == SIM_SOCKET_RAM) {
		word = sim_plain_memory(sim, location);
		if (word)
			sim_word_store(word, sim->bank_width, sim_swap(sim, value));
	}
}

static __always_inline u32 __sim_read_cycle(struct stnor_sim *sim, u32 location)
{
	bool in_page = location == sim->next_in_page && location & sim->page_mask;

	sim->next_in_page = location + sim->bank_width;
	sim->counts[SIM_COUNT_READS]++;
	sim_pace(sim, in_page ? sim->page_ns : sim->read_ns);

	if (unlikely(sim->irregular))
		return sim_read_irregular(sim, location);

	return sim_read_chips(sim, location);
}

static __always_inline void __sim_write_cycle(struct stnor_sim *sim, u32 location, u32 value)
{
	sim->next_in_page = SIM_NO_LOCATION;
	sim->counts[SIM_COUNT_WRITES]++;
	sim_pace(sim, sim->write_ns);

	if (unlikely(sim->irregular))
		sim_write_irregular(sim, location, value);
	else
		sim_write_chips(sim, location, value);

	if (sim->irq)
		sim_irq_update(sim);
}

u32 sim_read_cycle(struct stnor_sim *sim, u32 location)
{
	return __sim_read_cycle(sim, location);
}

void sim_write_cycle(struct stnor_sim *sim, u32 location, u32 value)
{
	__sim_write_cycle(sim, location, value);
}

/* Whether @cycles reads from @location on would all return array data. */
static bool sim_can_copy(struct stnor_sim *sim, u32 location, u32 cycles)
{
	const struct sim_trigger *reset = &sim->triggers[SIM_FAULT_RESET];
	const struct sim_trigger *cut = &sim->triggers[SIM_FAULT_POWER_CUT];
	struct sim_chip *chip;

	if (!sim_chips_answer(sim) || location - sim->origin >= sim->size)
		return false;
	if ((reset->times && reset->after < cycles) || (cut->times && cut->after < cycles))
		return false;

	sim_for_each_chip(sim, chip)
		if (!sim->part->reads_array(chip, location >> sim->interleave_shift,
					    cycles << sim->chip_shift))
			return false;

	return true;
}

/* Accounts for read cycles that were not made one by one. Returns their time. */
static u32 sim_charge_reads(struct stnor_sim *sim, u32 location, u32 cycles)
{
	u32 last = location + (cycles - 1) * sim->bank_width;
	u32 shift = fls(sim->page_mask);
	u32 pages = shift ? (last >> shift) - (location >> shift) + 1 : cycles;

	if (sim->triggers[SIM_FAULT_RESET].times)
		sim->triggers[SIM_FAULT_RESET].after -= cycles;
	if (sim->triggers[SIM_FAULT_POWER_CUT].times)
		sim->triggers[SIM_FAULT_POWER_CUT].after -= cycles;
	sim->counts[SIM_COUNT_READS] += cycles;
	sim->next_in_page = SIM_NO_LOCATION;

	return pages * sim->read_ns + (cycles - pages) * sim->page_ns;
}

/* The range lies within one chunk. Returns false if it is not all array data. */
static bool sim_copy_array(struct stnor_sim *sim, void *to, u32 location, u32 len)
{
	u32 first = round_down(location, sim->bank_width);
	u32 cycles = ((location - first + len - 1) >> __ffs(sim->bank_width)) + 1;
	unsigned long flags = sim_lock(sim);
	u64 done = 0;
	bool copied;
	u32 ns;

	sim_pace(sim, 0);
	copied = sim_can_copy(sim, first, cycles);
	if (copied) {
		sim_array_copy(sim, location - sim->origin, to, len);
		ns = sim_charge_reads(sim, first, cycles);
		if (sim->manual_clock)
			sim->skew += ns;
		else if (ns)
			done = sim->now + ns;
	}
	sim_unlock(sim, flags);

	/* On the LPC bus this is milliseconds, so interrupts are on for it. */
	if (done)
		sim_wait_until(sim, done);

	return copied;
}

/* As many whole cycles as it takes, of which the CPU gets the bytes it asked for. */
static void sim_copy_by_cycles(struct stnor_sim *sim, u8 *to, u32 location, u32 len)
{
	unsigned long flags;
	union sim_word word;
	u32 skip, step;

	for (; len; len -= step, to += step, location += step) {
		skip = location & (sim->bank_width - 1);
		step = min(len, sim->bank_width - skip);

		flags = sim_lock(sim);
		sim_word_store(&word, sim->bank_width,
			       sim_swap(sim, sim_read_cycle(sim, location - skip)));
		sim_unlock(sim, flags);
		memcpy(to, word.bytes + skip, step);
	}
}

void sim_copy(struct stnor_sim *sim, void *to, u32 location, size_t len)
{
	u32 step;

	for (; len; len -= step, to += step, location += step) {
		step = min_t(size_t, len, SIM_CHUNK - location % SIM_CHUNK);
		if (!sim_copy_array(sim, to, location, step))
			sim_copy_by_cycles(sim, to, location, step);
	}
}

static __always_inline bool sim_in_window(const struct sim_window *window,
					  resource_size_t addr, size_t len)
{
	resource_size_t offset = addr - window->start;

	return offset < window->size && len <= window->size - (u32)offset;
}

static __always_inline u32 sim_locate(const struct sim_window *window, resource_size_t addr)
{
	return window->base + ((u32)(addr - window->start) & window->mask);
}

/* The common case: one whole cycle in the first window. */
static __always_inline bool sim_is_plain(const struct stnor_sim *sim, resource_size_t addr,
					 unsigned int width)
{
	return width == sim->bank_width && !(addr & (width - 1)) &&
	       sim_in_window(&sim->windows[0], addr, width);
}

/* Returns NULL where nothing answers, and then in @idle what the bus reads. */
static const struct sim_window *sim_decode(struct stnor_sim *sim, resource_size_t addr,
					   size_t len, u8 *idle)
{
	unsigned long flags;

	if (sim_in_window(&sim->windows[0], addr, len))
		return &sim->windows[0];

	if (sim_in_window(&sim->windows[1], addr, len)) {
		*idle = 0;
		return sim->config.registers == SIM_REGS_ZERO ? NULL : &sim->windows[1];
	}

	flags = sim_lock(sim);
	sim_board_violation(sim, "access of %zu bytes at %pa is outside the windows", len, &addr);
	sim_unlock(sim, flags);
	*idle = 0xff;

	return NULL;
}

/* Reads through a window, which repeats the chips if it is larger than they are. */
static void sim_read_bytes(struct stnor_sim *sim, void *to, resource_size_t addr, size_t len,
			   bool single)
{
	const struct sim_window *window;
	u32 step;
	u8 idle;

	window = sim_decode(sim, addr, len, &idle);
	if (!window) {
		memset(to, idle, len);
		return;
	}

	for (; len; len -= step, to += step, addr += step) {
		u32 location = sim_locate(window, addr);

		step = min_t(size_t, len, SIM_CHUNK - location % SIM_CHUNK);
		if (single)
			sim_copy_by_cycles(sim, to, location, step);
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

/* Flash has no byte enables: lanes that a narrow write leaves alone are pulled high. */
static noinline void sim_write_any(struct stnor_sim *sim, resource_size_t addr,
				   unsigned int width, u32 value)
{
	u32 len = min_t(u32, width, sizeof(value));
	const struct sim_window *window;
	union sim_word access, word;
	unsigned long flags;
	u32 done, step;
	u8 idle;

	window = sim_decode(sim, addr, len, &idle);
	if (!window)
		return;

	sim_word_store(&access, width, value);
	for (done = 0; done < len; done += step) {
		u32 location = sim_locate(window, addr + done);
		u32 skip = location & (sim->bank_width - 1);

		step = min(len - done, sim->bank_width - skip);
		word.whole = U32_MAX;
		memcpy(word.bytes + skip, access.bytes + done, step);

		flags = sim_lock(sim);
		sim_write_cycle(sim, location - skip,
				sim_swap(sim, sim_word_load(&word, sim->bank_width)));
		sim_unlock(sim, flags);
	}
}

static u32 sim_bus_read(void *context, resource_size_t addr, unsigned int width)
{
	struct stnor_sim *sim = context;
	unsigned long flags;
	u32 value;

	if (unlikely(!sim_is_plain(sim, addr, width)))
		return sim_read_any(sim, addr, width);

	flags = sim_lock(sim);
	value = __sim_read_cycle(sim, sim_locate(&sim->windows[0], addr));
	sim_unlock(sim, flags);

	return sim_swap(sim, value);
}

static void sim_bus_write(void *context, resource_size_t addr, unsigned int width, u32 value)
{
	struct stnor_sim *sim = context;
	unsigned long flags;

	if (unlikely(!sim_is_plain(sim, addr, width))) {
		sim_write_any(sim, addr, width, value);
		return;
	}

	flags = sim_lock(sim);
	__sim_write_cycle(sim, sim_locate(&sim->windows[0], addr), sim_swap(sim, value));
	sim_unlock(sim, flags);
}

void sim_bus_init(struct stnor_sim *sim)
{
	sim->next_in_page = SIM_NO_LOCATION;
	sim->bus = (struct stnor_bus) {
		.read = sim_bus_read,
		.write = sim_bus_write,
		.copy_from = sim_bus_copy_from,
		.context = sim,
		.aa_mux = sim->config.aa_mux,
	};
}

const struct stnor_bus *stnor_sim_bus(struct stnor_sim *sim)
{
	return &sim->bus;
}
EXPORT_SYMBOL_GPL(stnor_sim_bus);
