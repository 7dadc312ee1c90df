// SPDX-License-Identifier: GPL-2.0
/*
 * Single bus cycles that bypass the windows, for tests and for debugfs.
 */
#include <linux/export.h>

#include "cycle.h"

static u32 sim_raw_read(struct stnor_sim *sim, u32 location)
{
	unsigned long flags = sim_maybe_hold(sim, sim_lock(sim));
	u32 value = sim_read_cycle(sim, location);

	sim_unlock(sim, flags);

	return value;
}

static void sim_raw_write(struct stnor_sim *sim, u32 location, u32 value)
{
	unsigned long flags = sim_maybe_hold(sim, sim_lock(sim));

	sim_write_cycle(sim, location, value);
	sim_unlock(sim, flags);
}

/* Offsets wrap around at the end of the array. */
static u32 sim_raw_location(const struct stnor_sim *sim, u32 offset)
{
	if (offset >= sim->size)
		offset %= sim->size;

	return sim->array_base + round_down(offset, sim->bank_width);
}

u32 stnor_sim_read(struct stnor_sim *sim, u32 offset)
{
	return sim_raw_read(sim, sim_raw_location(sim, offset));
}
EXPORT_SYMBOL_GPL(stnor_sim_read);

void stnor_sim_write(struct stnor_sim *sim, u32 offset, u32 value)
{
	sim_raw_write(sim, sim_raw_location(sim, offset), value);
}
EXPORT_SYMBOL_GPL(stnor_sim_write);

u8 stnor_sim_read_lpc(struct stnor_sim *sim, u32 address)
{
	return sim_on_lpc(sim) ? sim_raw_read(sim, address) : 0xff;
}
EXPORT_SYMBOL_GPL(stnor_sim_read_lpc);

void stnor_sim_write_lpc(struct stnor_sim *sim, u32 address, u8 value)
{
	if (sim_on_lpc(sim))
		sim_raw_write(sim, address, value);
}
EXPORT_SYMBOL_GPL(stnor_sim_write_lpc);
