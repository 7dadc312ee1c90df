// SPDX-License-Identifier: GPL-2.0
/*
 * A bus whose clock can be gated. Its accessors wrap the ordinary ones, so that boards
 * without a gated clock do not pay for the check.
 */
#include <linux/string.h>

#include "board.h"

static bool sim_gate_is_open(struct stnor_sim *sim)
{
	unsigned long flags;

	if (!READ_ONCE(sim->clock_stopped))
		return true;

	flags = sim_lock(sim);
	sim_board_violation(sim, "access while the bus has no clock");
	sim_unlock(sim, flags);

	return false;
}

static u32 sim_gate_read(void *context, resource_size_t addr, unsigned int width)
{
	struct stnor_sim *sim = context;

	return sim_gate_is_open(sim) ? sim->ungated.read(sim, addr, width) : 0;
}

static void sim_gate_write(void *context, resource_size_t addr, unsigned int width, u32 value)
{
	struct stnor_sim *sim = context;

	if (sim_gate_is_open(sim))
		sim->ungated.write(sim, addr, width, value);
}

static void sim_gate_copy_from(void *context, void *to, resource_size_t addr, size_t len)
{
	struct stnor_sim *sim = context;

	if (sim_gate_is_open(sim))
		sim->ungated.copy_from(sim, to, addr, len);
	else
		memset(to, 0, len);
}

void sim_gate_bus(struct stnor_sim *sim)
{
	sim->ungated = sim->bus;
	sim->bus.read = sim_gate_read;
	sim->bus.write = sim_gate_write;
	sim->bus.copy_from = sim_gate_copy_from;
}
