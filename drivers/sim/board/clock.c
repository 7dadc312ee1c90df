// SPDX-License-Identifier: GPL-2.0
/*
 * Emulated time. Nothing runs in the background, except for the timer in devices/irq.c.
 * Each access to a board first processes the events that have become due, in order, with
 * the board's time set to the time of each event.
 */
#include <linux/delay.h>
#include <linux/export.h>

#include "board.h"

#define SIM_PANIC_TIMEOUT_US	100000

/* Tables 25 and 26 of the M50LPW116: tAVAV, and tWLWH plus tWHWL. */
#define SIM_AAMUX_READ_NS	250
#define SIM_AAMUX_WRITE_NS	200

/*
 * Takes the lock during an oops or panic. A panic stops the other CPUs, and one of them
 * may hold the lock, so take it by force after a timeout.
 */
void sim_break_lock(struct stnor_sim *sim)
{
	unsigned int us;

	for (us = 0; us < SIM_PANIC_TIMEOUT_US; us++) {
		if (arch_spin_trylock(&sim->lock))
			return;
		udelay(1);
	}

	sim->lock = (arch_spinlock_t)__ARCH_SPIN_LOCK_UNLOCKED;
	arch_spin_lock(&sim->lock);
}

/* Takes the lock, reads the clock and processes the events that are due. */
unsigned long sim_enter(struct stnor_sim *sim)
{
	unsigned long flags = sim_lock(sim);

	sim->now = sim_clock(sim);
	if (sim->now >= sim->next_event)
		sim_run_events(sim);

	return flags;
}

void sim_leave(struct stnor_sim *sim, unsigned long flags)
{
	sim_view_update(sim);
	if (sim->irq)
		sim_irq_update(sim);
	sim_unlock(sim, flags);
}

/*
 * Spins until @time and returns the current time. Most waits are too short even for
 * ndelay().
 *
 * Each iteration takes at least a nanosecond. If the iterations run out, the clock must
 * be standing still while interrupts are off, as it can in User Mode Linux, and udelay()
 * does the rest.
 */
u64 sim_wait_until(struct stnor_sim *sim, u64 time)
{
	u64 now = sim_clock(sim);
	u32 turns = time - now;

	while (now < time && turns--)
		now = sim_clock(sim);
	if (now >= time)
		return now;

	udelay(DIV_ROUND_UP((u32)(time - now), (u32)NSEC_PER_USEC));

	return sim_clock(sim);
}

void sim_reschedule(struct stnor_sim *sim)
{
	u64 next = min(sim->power_cut_due, sim_rails_due(sim));
	struct sim_chip *chip;
	struct sim_op *op;

	for (chip = sim->chips; chip < sim->chips_end; chip++)
		for (op = chip->ops; op < chip->ops + SIM_MAX_OPS; op++)
			if (sim_op_busy(op))
				next = min(next, sim_op_due(op));

	sim_set_next_event(sim, next);
}

static void sim_run_next_event(struct stnor_sim *sim)
{
	struct sim_chip *chip;
	struct sim_op *op;

	for (chip = sim->chips; chip < sim->chips_end; chip++) {
		for (op = chip->ops; op < chip->ops + SIM_MAX_OPS; op++) {
			if (sim_op_due(op) <= sim->now) {
				sim_op_event(chip, op);
				return;
			}
		}
	}

	if (sim_rails_event(sim))
		return;

	sim->power_cut_due = SIM_NEVER;
	sim->counts[SIM_COUNT_FAULTS]++;
	sim_set_power(sim, false);
}

void sim_run_events(struct stnor_sim *sim)
{
	u64 present = sim->now;

	while (sim->next_event <= present) {
		sim->now = sim->next_event;
		sim_run_next_event(sim);
		sim_reschedule(sim);
	}
	sim->now = present;

	sim_view_update(sim);
	if (sim->irq)
		sim_irq_update(sim);
}

u64 sim_now(const struct sim_chip *chip)
{
	return sim_current_time(chip->sim);
}

bool sim_instant(const struct sim_chip *chip)
{
	return sim_is_instant(chip->sim);
}

void stnor_sim_set_timing(struct stnor_sim *sim, unsigned int timing)
{
	const struct sim_part *part = sim->part;
	unsigned long flags = sim_enter(sim);

	sim->config.timing = timing;
	sim->scale = (min_t(u32, timing, SIM_MAX_PERCENT) << SIM_SCALE_SHIFT) / SIM_TIMING_TYPICAL;
	if (timing == SIM_TIMING_INSTANT) {
		sim->read_ns = 0;
		sim->write_ns = 0;
		sim->page_ns = 0;
	} else {
		sim->read_ns = sim->config.aa_mux ? SIM_AAMUX_READ_NS : part->read_ns;
		sim->write_ns = sim->config.aa_mux ? SIM_AAMUX_WRITE_NS : part->write_ns;
		sim->page_ns = part->page_ns;
	}
	sim_bus_update_flags(sim);
	sim_leave(sim, flags);
}
EXPORT_SYMBOL_GPL(stnor_sim_set_timing);

u64 stnor_sim_now(struct stnor_sim *sim)
{
	unsigned long flags = sim_enter(sim);
	u64 now = sim->now;

	sim_leave(sim, flags);

	return now;
}
EXPORT_SYMBOL_GPL(stnor_sim_now);

void stnor_sim_skip(struct stnor_sim *sim, u64 ns)
{
	unsigned long flags = sim_enter(sim);

	sim->skew += ns;
	sim->now += ns;
	sim_run_events(sim);
	sim_leave(sim, flags);
}
EXPORT_SYMBOL_GPL(stnor_sim_skip);
