// SPDX-License-Identifier: GPL-2.0
/*
 * The wire from a supply's switch to the chips, which takes time to move.
 *
 * The datasheets ask for 0.1 uF on the pin. A switch that passes 60 mA charges
 * that by 0.6 V a microsecond, and 1 kOhm empties it in about two time constants.
 */
#include "board.h"

#define SIM_RISE_UV_PER_US	600000
#define SIM_FALL_US		200

/* For a part that gives no range. */
#define SIM_DEFAULT_UV		3300000

void sim_rails_init(struct stnor_sim *sim)
{
	enum sim_pin pin;

	for (pin = 0; pin < SIM_PINS; pin++)
		sim->rails[pin].due = SIM_NEVER;
}

/* What this board's own switch delivers. */
u32 sim_rail_voltage(const struct stnor_sim *sim, enum sim_pin pin)
{
	const struct sim_voltage *range = &sim->part->supplies[pin];

	return sim->config.supply.uv[pin] ?: (range->min + range->max) / 2 ?: SIM_DEFAULT_UV;
}

/* Switch @uv on, or with 0 off. A rail that turns round half way never arrives. */
void sim_rail_switch(struct stnor_sim *sim, enum sim_pin pin, u32 uv)
{
	struct sim_rail *rail = &sim->rails[pin];
	u32 us;

	if (uv)
		us = sim->config.supply.rise_us ?: DIV_ROUND_UP(uv, SIM_RISE_UV_PER_US);
	else
		us = sim->config.supply.fall_us ?: SIM_FALL_US;

	rail->uv = uv;
	rail->due = sim->pins[pin] == !!uv ? SIM_NEVER : sim->now + SIM_US(us);
	sim_reschedule(sim);
}

u64 sim_rails_due(const struct stnor_sim *sim)
{
	return min3(sim->rails[SIM_PIN_VPP].due, sim->rails[SIM_PIN_VPPH].due,
		    sim->rails[SIM_PIN_VID].due);
}

static bool sim_rail_suits(const struct stnor_sim *sim, enum sim_pin pin, u32 uv)
{
	const struct sim_voltage *range = &sim->part->supplies[pin];

	return uv >= range->min && uv <= range->max;
}

/* VPP and VPPH are one pin, so a supply of the first may as well deliver the second. */
static void sim_rail_check(struct stnor_sim *sim, enum sim_pin pin, u32 uv)
{
	const struct sim_voltage *range = &sim->part->supplies[pin];

	if (range->max && !sim_rail_suits(sim, pin, uv) &&
	    !(pin == SIM_PIN_VPP && sim_rail_suits(sim, SIM_PIN_VPPH, uv)))
		sim_board_violation(sim, "a supply of %u mV on a pin that takes %u to %u mV",
				    uv / 1000, range->min / 1000, range->max / 1000);
}

/* Returns whether a rail was due. */
bool sim_rails_event(struct stnor_sim *sim)
{
	enum sim_pin pin;

	for (pin = SIM_PIN_VPP; pin <= SIM_PIN_VID; pin++) {
		struct sim_rail *rail = &sim->rails[pin];

		if (rail->due > sim->now)
			continue;

		rail->due = SIM_NEVER;
		if (rail->uv)
			sim_rail_check(sim, pin, rail->uv);
		sim_set_pin(sim, pin, rail->uv);
		return true;
	}

	return false;
}
