/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Reads and writes through a board's windows, as a driver does.
 */
#ifndef STNOR_TEST_SIM_WINDOW_ACCESS_H
#define STNOR_TEST_SIM_WINDOW_ACCESS_H

#include "board.h"

static inline u32 bus_read(struct stnor_sim *sim, unsigned int window, u32 offset,
			   unsigned int width)
{
	const struct stnor_bus *bus = stnor_sim_bus(sim);

	return bus->read(bus->context, stnor_sim_window(sim, window) + offset, width);
}

static inline void bus_write(struct stnor_sim *sim, u32 offset, unsigned int width, u32 value)
{
	const struct stnor_bus *bus = stnor_sim_bus(sim);

	bus->write(bus->context, stnor_sim_window(sim, 0) + offset, width, value);
}

static inline void bus_copy(struct stnor_sim *sim, void *to, u32 offset, size_t len)
{
	const struct stnor_bus *bus = stnor_sim_bus(sim);

	bus->copy_from(bus->context, to, stnor_sim_window(sim, 0) + offset, len);
}

#endif /* STNOR_TEST_SIM_WINDOW_ACCESS_H */
