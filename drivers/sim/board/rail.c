// SPDX-License-Identifier: GPL-2.0
/*
 * The rise and fall times of the switched supplies.
 *
 * The defaults assume the 0.1 uF that the datasheets require on the pin. A switch that
 * passes 60 mA charges it by 0.6 V per microsecond. A 1 kOhm resistor discharges it in
 * about two time constants, or 200 us.
 */
#include "board.h"

#define SIM_RISE_UV_PER_US	600000
#define SIM_FALL_US		200

/* The voltage for a pin whose range the part does not specify. */
#define SIM_DEFAULT_UV		3300000

void sim_rails_init(struct stnor_sim *sim)
{
	enum sim_pin pin;

	for (pin = 0; pin < SIM_PINS; pin++)
		sim->rails[pin].due = SIM_NEVER;
}

/* The voltage of this board's own regulator for @pin. */
u32 sim_rail_voltage(const struct stnor_sim *sim, enum sim_pin pin)
{
	const struct sim_voltage *range = &sim->part->supplies[pin];

	return sim->config.supply.uv[pin] ?: (range->min + range->max) / 2 ?: SIM_DEFAULT_UV;
}

/*
 * Switches a supply on at @uv, or off if @uv is 0. The pin changes in one step after the
 * rise or fall time, and does not change if the supply is switched back before then.
 */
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

/* VPP and VPPH are the same pin, so the VPP supply may also be within the VPPH range. */
static void sim_rail_check(struct stnor_sim *sim, enum sim_pin pin, u32 uv)
{
	const struct sim_voltage *range = &sim->part->supplies[pin];

	if (range->max && !sim_rail_suits(sim, pin, uv) &&
	    !(pin == SIM_PIN_VPP && sim_rail_suits(sim, SIM_PIN_VPPH, uv)))
		sim_board_violation(sim, "a supply of %u mV on a pin that takes %u to %u mV",
				    uv / 1000, range->min / 1000, range->max / 1000);
}

/* Changes the first supply pin that is due. Returns whether there was one. */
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
