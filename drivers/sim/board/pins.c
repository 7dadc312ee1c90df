// SPDX-License-Identifier: GPL-2.0
/*
 * The pins that are not part of the bus: power, reset, protection and supplies.
 */
#include <linux/export.h>
#include <linux/string.h>

#include "board.h"

/* Interrupts all operations and resets the models. Returns whether a chip was busy. */
static bool sim_restart_chips(struct stnor_sim *sim)
{
	struct sim_chip *chip;
	bool busy = false;

	for (chip = sim->chips; chip < sim->chips_end; chip++) {
		busy |= sim_ops_cut(chip);
		memset(chip->state, 0, sim->part->state_size);
		sim->part->reset(chip);
	}
	sim_view_update(sim);

	return busy;
}

/* A complete, correctly timed reset pulse that does not come from the driver. */
void sim_reset_chips(struct stnor_sim *sim)
{
	sim->counts[SIM_COUNT_RESETS]++;
	sim_restart_chips(sim);
}

void sim_set_power(struct stnor_sim *sim, bool on)
{
	if (sim->powered == on)
		return;

	if (!on)
		sim->counts[SIM_COUNT_POWER_CUTS]++;
	sim->powered = on;
	sim->reset_over = 0;
	sim_restart_chips(sim);
	sim_bus_update_flags(sim);
}

static void sim_reset_edge(struct stnor_sim *sim, bool rising)
{
	const struct sim_part *part = sim->part;
	bool busy = sim_restart_chips(sim);

	if (!rising) {
		sim->counts[SIM_COUNT_RESETS]++;
		sim->reset_fell = sim->now;
		sim->reset_over = busy ? sim->now + part->reset_busy_ns : 0;
	} else if (sim->powered) {
		if (sim->now < sim->reset_fell + part->reset_pulse_ns && !sim_is_instant(sim))
			sim_board_violation(sim, "RP was low for %llu ns, not the least %u ns",
					    sim->now - sim->reset_fell, part->reset_pulse_ns);
		sim->reset_rose = sim->now;
		sim->reset_over = max(sim->reset_over, sim->now + part->reset_recovery_ns);
	}
	sim_bus_update_flags(sim);
}

static void sim_notify_chips(struct stnor_sim *sim, enum sim_pin pin)
{
	struct sim_chip *chip;

	for (chip = sim->chips; chip < sim->chips_end; chip++) {
		if ((pin == SIM_PIN_VPP || pin == SIM_PIN_VPPH) && !sim_vpp_valid(chip))
			sim_ops_lose_vpp(chip);
		if (sim->part->pin_changed)
			sim->part->pin_changed(chip, pin);
	}
}

void sim_set_pin(struct stnor_sim *sim, enum sim_pin pin, unsigned int level)
{
	level = pin == SIM_PIN_GPI ? level & SIM_GPI_MASK : !!level;
	if (sim->pins[pin] == level)
		return;

	sim->pins[pin] = level;
	if (pin == SIM_PIN_VPPH && level)
		sim->counts[SIM_COUNT_VPPH_RAISES]++;

	if (pin == SIM_PIN_RP) {
		sim_reset_edge(sim, level);
	} else if (pin == SIM_PIN_A23) {
		if (sim->config.a23 == SIM_A23_GPIO)
			sim_select_die(sim, level);
	} else if (sim_is_running(sim)) {
		sim_notify_chips(sim, pin);
	}
}

/* The chips' Ready/Busy outputs are open drain and wired together, so any busy chip wins. */
bool sim_is_ready(struct stnor_sim *sim)
{
	struct sim_chip *chip;

	if (!sim->part->ready || !sim_is_running(sim))
		return true;

	for (chip = sim->chips; chip < sim->chips_end; chip++)
		if (!sim->part->ready(chip))
			return false;

	return true;
}

void sim_ready_pulse(struct sim_chip *chip)
{
	if (chip->sim->irq)
		sim_irq_edge(chip->sim);
}

void stnor_sim_set_pin(struct stnor_sim *sim, enum sim_pin pin, unsigned int level)
{
	unsigned long flags = sim_enter(sim);

	sim->rails[pin].due = SIM_NEVER;
	sim_reschedule(sim);
	sim_set_pin(sim, pin, level);
	sim_leave(sim, flags);
}
EXPORT_SYMBOL_GPL(stnor_sim_set_pin);

unsigned int stnor_sim_get_pin(struct stnor_sim *sim, enum sim_pin pin)
{
	unsigned long flags = sim_enter(sim);
	unsigned int level = sim->pins[pin];

	sim_leave(sim, flags);

	return level;
}
EXPORT_SYMBOL_GPL(stnor_sim_get_pin);

bool stnor_sim_ready(struct stnor_sim *sim)
{
	unsigned long flags = sim_enter(sim);
	bool ready = sim_is_ready(sim);

	sim_leave(sim, flags);

	return ready;
}
EXPORT_SYMBOL_GPL(stnor_sim_ready);

bool stnor_sim_in_read_mode(struct stnor_sim *sim)
{
	unsigned long flags = sim_enter(sim);
	bool readable = sim_is_running(sim);
	struct sim_chip *chip;

	for (chip = sim->chips; chip < sim->chips_end; chip++)
		readable = readable && sim->part->in_read_mode(chip);
	sim_leave(sim, flags);

	return readable;
}
EXPORT_SYMBOL_GPL(stnor_sim_in_read_mode);

void stnor_sim_set_power(struct stnor_sim *sim, bool on)
{
	unsigned long flags = sim_enter(sim);

	sim_set_power(sim, on);
	sim_leave(sim, flags);
}
EXPORT_SYMBOL_GPL(stnor_sim_set_power);

bool stnor_sim_powered(struct stnor_sim *sim)
{
	unsigned long flags = sim_enter(sim);
	bool powered = sim->powered;

	sim_leave(sim, flags);

	return powered;
}
EXPORT_SYMBOL_GPL(stnor_sim_powered);

void stnor_sim_power_cycle(struct stnor_sim *sim)
{
	unsigned long flags = sim_enter(sim);

	sim_set_power(sim, false);
	sim_set_power(sim, true);
	sim_leave(sim, flags);
}
EXPORT_SYMBOL_GPL(stnor_sim_power_cycle);

void stnor_sim_reset(struct stnor_sim *sim)
{
	unsigned long flags = sim_enter(sim);

	sim_reset_chips(sim);
	sim_leave(sim, flags);
}
EXPORT_SYMBOL_GPL(stnor_sim_reset);
