// SPDX-License-Identifier: GPL-2.0
/*
 * Bus cycles: their timing, and their routing to the chips or to whatever replaces them.
 */
#include "cycle.h"

#define SIM_NO_LOCATION		U32_MAX

static bool sim_chips_answer(const struct stnor_sim *sim)
{
	return (sim->socket == SIM_SOCKET_CHIP || sim->socket == SIM_SOCKET_NO_WRITES) &&
	       sim_is_running(sim) && !sim->reset_over;
}

/* Recomputes the flags that select the fast path. Call it when any of their inputs changes. */
void sim_bus_update_flags(struct stnor_sim *sim)
{
	sim->slow_path = !sim_chips_answer(sim) || sim->awaits_reads || sim->view.held ||
			 sim->socket != SIM_SOCKET_CHIP || sim->dead_lines ||
			 sim->armed & SIM_CYCLE_FAULTS ||
			 sim->config.options & (SIM_OPT_DOUBLE_READ | SIM_OPT_BAD_SUSPEND);
	sim->needs_clock = sim->slow_path || sim->manual_clock ||
			   sim->own_ns < max(sim->read_ns, sim->write_ns);
	sim_set_next_event(sim, sim->next_event);
}

/*
 * Processes due events. A cycle that starts just before an event is delayed until the
 * event's time. The event is processed during that delay, so the emulator's own work does
 * not add to the operation's time.
 */
static noinline void sim_advance_to_event(struct stnor_sim *sim)
{
	u64 due = sim->next_event;
	bool early = sim->now < due;

	if (early) {
		sim->bus_free += due - sim->now;
		sim->now = due;
	}
	sim_run_events(sim);
	if (early)
		sim_wait_until(sim, due);
}

/*
 * Waits until the previous cycle's time has passed, and reserves the bus for @ns. Waiting
 * at the start of a cycle needs only one clock read, and lets the emulator's own work
 * count towards the cycle time.
 */
static __always_inline void sim_pace(struct stnor_sim *sim, u32 ns)
{
	u64 now;

	if (unlikely(sim->manual_clock)) {
		sim->skew += ns;
		now = sim->skew;
	} else {
		now = sim_clock(sim);
		if (unlikely(now < sim->bus_free)) {
			now = sim_wait_until(sim, sim->bus_free);
			sim->bus_free = min(now, sim->bus_free) + ns;
		} else {
			sim->bus_free = now + ns;
		}
	}

	sim->now = now;
	if (unlikely(now + sim->lead_ns >= sim->next_event))
		sim_advance_to_event(sim);
}

/* Returns the first chip of the bank at @location, and sets @addr to the address in the chip. */
static __always_inline struct sim_chip *sim_select(struct stnor_sim *sim, u32 location, u32 *addr)
{
	*addr = location;
	if (!sim->multi_chip)
		return sim->chips;

	*addr = (location & (sim_bank_size(sim) - 1)) >> sim->interleave_shift;

	return sim->chips + (location >> sim->bank_shift << sim->interleave_shift);
}

u32 sim_read_bank(struct stnor_sim *sim, u32 location)
{
	unsigned int lane, bits = BITS_PER_BYTE << sim->chip_shift;
	u32 addr, value = 0;
	struct sim_chip *bank = sim_select(sim, location, &addr);

	for (lane = 0; lane < sim->interleave; lane++)
		value |= (sim->part->read(bank + lane, addr) & sim->chip_mask) << (lane * bits);

	return value;
}

void sim_write_bank(struct stnor_sim *sim, u32 location, u32 value)
{
	unsigned int lane, bits = BITS_PER_BYTE << sim->chip_shift;
	u32 addr;
	struct sim_chip *bank = sim_select(sim, location, &addr);

	for (lane = 0; lane < sim->interleave; lane++)
		sim->part->write(bank + lane, addr, value >> (lane * bits) & sim->chip_mask);
}

/* Injects per-cycle faults and checks reset timing. Returns whether the chips see the cycle. */
static bool sim_begin_slow(struct stnor_sim *sim)
{
	if (sim_should_fail(sim, SIM_FAULT_RESET))
		sim_reset_chips(sim);
	if (sim_should_fail(sim, SIM_FAULT_POWER_CUT))
		sim_set_power(sim, false);

	if (sim->reset_over && sim_is_running(sim)) {
		if (sim->now < sim->reset_over && !sim_is_instant(sim))
			sim_board_violation(sim, "bus cycle %llu ns before the end of a reset",
					    sim->reset_over - sim->now);
		sim->reset_over = 0;
	}
	sim_bus_update_flags(sim);

	return sim_chips_answer(sim);
}

/* The location that the chips see, which differs if an address line is dead. */
static u32 sim_seen_location(const struct stnor_sim *sim, u32 location)
{
	return (location & ~sim->dead_lines) | sim->dead_levels;
}

/* The word at @location in the ROM or RAM that replaces the chips, or NULL if out of range. */
static union sim_word *sim_rom_or_ram(struct stnor_sim *sim, u32 location)
{
	u32 offset = location - sim->array_base;

	if (offset >= sim->size)
		return NULL;

	return (union sim_word *)sim_array_writable(sim, offset);
}

static noinline u32 sim_read_slow(struct stnor_sim *sim, u32 location)
{
	u32 value = U32_MAX >> (32 - BITS_PER_BYTE * sim->bank_width);
	union sim_word *word;

	location = sim_seen_location(sim, location);
	if (sim_begin_slow(sim)) {
		value = sim_read_with_glitches(sim, location);
		if (sim->awaits_reads)
			sim_ops_count_read(sim);
	} else if (sim->socket == SIM_SOCKET_ZEROS) {
		value = 0;
	} else if (sim->socket == SIM_SOCKET_ROM || sim->socket == SIM_SOCKET_RAM) {
		word = sim_rom_or_ram(sim, location);
		if (word)
			value = sim_swap(sim, sim_word_load(word, sim->bank_width));
	} else if (sim->socket == SIM_SOCKET_CHIP && sim->powered) {
		sim_board_violation(sim, "read at %#x while RP is low", location);
	}

	if (sim->irq)
		sim_irq_update(sim);

	return value;
}

static noinline void sim_write_slow(struct stnor_sim *sim, u32 location, u32 value)
{
	union sim_word *word;

	location = sim_seen_location(sim, location);
	sim->repeat_until = 0;
	if (sim_begin_slow(sim) && sim->socket == SIM_SOCKET_CHIP) {
		if (!sim_should_fail(sim, SIM_FAULT_LOST_WRITE))
			sim_write_chips(sim, location, value);
	} else if (sim->socket == SIM_SOCKET_RAM) {
		word = sim_rom_or_ram(sim, location);
		if (word)
			sim_word_store(word, sim->bank_width, sim_swap(sim, value));
	}
	sim_view_update(sim);
}

u32 sim_read_cycle(struct stnor_sim *sim, u32 location)
{
	bool in_page = location == sim->next_in_page && location & sim->page_mask;

	sim->next_in_page = location + sim->bank_width;
	sim->counts[SIM_COUNT_READS]++;
	sim_pace(sim, in_page ? sim->page_ns : sim->read_ns);

	if (unlikely(sim->slow_path))
		return sim_read_slow(sim, location);

	return sim_read_chips(sim, location);
}

void sim_write_cycle(struct stnor_sim *sim, u32 location, u32 value)
{
	sim->next_in_page = SIM_NO_LOCATION;
	sim->counts[SIM_COUNT_WRITES]++;
	sim_pace(sim, sim->write_ns);

	if (unlikely(sim->slow_path))
		sim_write_slow(sim, location, value);
	else
		sim_write_chips(sim, location, value);

	if (sim->irq)
		sim_irq_update(sim);
}

/* Whether the chips would return array data for @cycles reads, all within one chunk. */
bool sim_reads_array(struct stnor_sim *sim, u32 location, u32 cycles)
{
	u32 addr;
	struct sim_chip *chip, *bank = sim_select(sim, location, &addr);

	for (chip = bank; chip < bank + sim->interleave; chip++)
		if (!sim->part->reads_array(chip, addr, cycles << sim->chip_shift))
			return false;

	return true;
}

/*
 * Whether @cycles reads from @location would all return array data and trigger no fault. If
 * so, they have been counted as events. @flags is what sim_lock() returned.
 */
static bool sim_begin_copy(struct stnor_sim *sim, u32 location, u32 cycles, unsigned long flags)
{
	u32 faults = sim->armed & SIM_ARRAY_READ_FAULTS;

	if (!sim_chips_answer(sim) || location - sim->array_base >= sim->size ||
	    !sim_reads_array(sim, location, cycles))
		return false;
	if (likely(!sim->slow_path))
		return true;
	if (sim->dead_lines)
		return false;

	sim->repeat_until = 0;
	if (sim_preemptible(flags))
		faults |= sim->armed & BIT(SIM_FAULT_HOLD);

	return !sim_suspend_corrupts(sim) && sim_skip_events(sim, faults, cycles);
}

/* Updates the counters for a bulk read. Returns its bus time in nanoseconds. */
static u32 sim_charge_reads(struct stnor_sim *sim, u32 location, u32 cycles)
{
	u32 last = location + (cycles - 1) * sim->bank_width;
	u32 shift = fls(sim->page_mask);
	u32 pages = shift ? (last >> shift) - (location >> shift) + 1 : cycles;

	sim->counts[SIM_COUNT_READS] += cycles;
	sim->next_in_page = SIM_NO_LOCATION;

	return pages * sim->read_ns + (cycles - pages) * sim->page_ns;
}

/* The range must lie within one chunk. */
bool sim_copy_array(struct stnor_sim *sim, void *to, u32 location, u32 len)
{
	u32 first = round_down(location, sim->bank_width);
	u32 cycles = ((location - first + len - 1) >> __ffs(sim->bank_width)) + 1;
	unsigned long flags = sim_lock(sim);
	u64 done = 0;
	bool copied;
	u32 ns;

	sim_pace(sim, 0);
	copied = sim_begin_copy(sim, first, cycles, flags);
	if (copied) {
		sim_array_copy(sim, location - sim->array_base, to, len);
		ns = sim_charge_reads(sim, first, cycles);
		if (sim->manual_clock)
			sim->skew += ns;
		else if (ns)
			done = sim->now + ns;
	}
	sim_unlock(sim, flags);

	/* On the LPC bus this wait takes milliseconds, so do it after releasing the lock. */
	if (done)
		sim_wait_until(sim, done);

	return copied;
}
