/* SPDX-License-Identifier: GPL-2.0 */
/*
 * One cycle on the chips' pins, shared by the memory controller in bus.c and
 * the timed cycles of cycle.c. A cycle needs the board's lock; a copy takes it.
 */
#ifndef STNOR_SIM_CYCLE_H
#define STNOR_SIM_CYCLE_H

#include "board.h"

/* A bus word, or an access, as the CPU would store it. */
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
	if (unlikely(sim->several))
		return sim_read_bank(sim, location);

	return sim->part->read(sim->chips, location) & sim->chip_mask;
}

static __always_inline void sim_write_chips(struct stnor_sim *sim, u32 location, u32 value)
{
	if (unlikely(sim->several))
		sim_write_bank(sim, location, value);
	else
		sim->part->write(sim->chips, location, value & sim->chip_mask);
}

/* Returns false, having done nothing, unless the range is all array data. */
bool sim_copy_array(struct stnor_sim *sim, void *to, u32 location, u32 len);

#endif /* STNOR_SIM_CYCLE_H */
