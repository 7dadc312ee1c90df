/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Single bus cycles, shared by the memory controller in bus.c and the timed cycles in
 * cycle.c. The caller must hold the board's lock, except for sim_copy_array(), which
 * takes it.
 */
#ifndef STNOR_SIM_CYCLE_H
#define STNOR_SIM_CYCLE_H

#include "board.h"

/* A bus word or a CPU access of 1, 2 or 4 bytes, in the CPU's byte order. */
union sim_word {
	u8 bytes[sizeof(u32)];
	u16 half;
	u32 whole;
};

static inline u32 sim_word_load(const union sim_word *word, unsigned int width)
{
	return width == 1 ? word->bytes[0] : width == 2 ? word->half : word->whole;
}

static inline void sim_word_store(union sim_word *word, unsigned int width, u32 value)
{
	if (width == 1)
		word->bytes[0] = value;
	else if (width == 2)
		word->half = value;
	else
		word->whole = value;
}

u32 sim_read_bank(struct stnor_sim *sim, u32 location);
void sim_write_bank(struct stnor_sim *sim, u32 location, u32 value);

static __always_inline u32 sim_read_chips(struct stnor_sim *sim, u32 location)
{
	if (unlikely(sim->multi_chip))
		return sim_read_bank(sim, location);

	return sim->part->read(sim->chips, location) & sim->chip_mask;
}

static __always_inline void sim_write_chips(struct stnor_sim *sim, u32 location, u32 value)
{
	if (unlikely(sim->multi_chip))
		sim_write_bank(sim, location, value);
	else
		sim->part->write(sim->chips, location, value & sim->chip_mask);
}

/* glitch.c; @flags is what sim_lock() returned */
bool sim_suspend_corrupts(const struct stnor_sim *sim);
u32 sim_read_with_glitches(struct stnor_sim *sim, u32 location);
bool sim_preemptible(unsigned long flags);
unsigned long sim_hold_task(struct stnor_sim *sim, unsigned long flags);

/* Call this before a cycle. It may drop the lock for a time, and returns the new @flags. */
static __always_inline unsigned long sim_maybe_hold(struct stnor_sim *sim, unsigned long flags)
{
	return unlikely(sim->armed & BIT(SIM_FAULT_HOLD)) ? sim_hold_task(sim, flags) : flags;
}

/* Copies the range in bulk if it all reads as array data. Otherwise returns false. */
bool sim_copy_array(struct stnor_sim *sim, void *to, u32 location, u32 len);

#endif /* STNOR_SIM_CYCLE_H */
