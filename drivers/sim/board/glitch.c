// SPDX-License-Identifier: GPL-2.0
/*
 * What can go wrong between a task and the chips: reads that return a wrong value, and a
 * task that loses the CPU between two cycles.
 */
#include <linux/bitops.h>
#include <linux/delay.h>
#include <linux/math64.h>
#include <linux/preempt.h>
#include <linux/rcupdate.h>

#include "cycle.h"

#define SIM_BACK_TO_BACK	SIM_US(1)

static u32 sim_random_below(struct stnor_sim *sim, u32 limit)
{
	return reciprocal_scale(prandom_u32_state(&sim->random), limit);
}

static u32 sim_any_data_line(struct stnor_sim *sim)
{
	return BIT(sim_random_below(sim, BITS_PER_BYTE * sim->bank_width));
}

static u32 sim_misread(struct stnor_sim *sim, u32 value)
{
	u32 ones = value, skip;

	if (!value)
		return sim_any_data_line(sim);

	for (skip = sim_random_below(sim, hweight32(value)); skip; skip--)
		ones &= ones - 1;

	return value & ~BIT(__ffs(ones));
}

/* The time counts from the end of a read, so that the emulator's own work is left out. */
static u32 sim_maybe_repeat(struct stnor_sim *sim, u32 value)
{
	if (sim->copying) {
		sim->repeat_until = 0;
		return value;
	}

	if (sim->now >= sim->repeat_until || !sim_should_fail(sim, SIM_FAULT_REPEAT_READ))
		sim->last_read = value;
	sim->repeat_until = sim_clock(sim) + SIM_BACK_TO_BACK;

	return sim->last_read;
}

/* Whether %SIM_OPT_BAD_SUSPEND makes array data read wrongly now. */
bool sim_suspend_corrupts(const struct stnor_sim *sim)
{
	return sim->config.options & SIM_OPT_BAD_SUSPEND && sim_erase_suspended(sim);
}

u32 sim_read_with_glitches(struct stnor_sim *sim, u32 location)
{
	bool corrupt = sim_suspend_corrupts(sim);
	bool array;
	u32 value;

	if (sim->config.options & SIM_OPT_DOUBLE_READ)
		sim_read_chips(sim, location);

	array = (corrupt || sim->armed & BIT(SIM_FAULT_MISREAD)) &&
		location - sim->array_base < sim->size && sim_reads_array(sim, location, 1);
	value = sim_read_chips(sim, location);

	if (array && corrupt)
		value ^= 1;
	if (array && sim_should_fail(sim, SIM_FAULT_MISREAD))
		value = sim_misread(sim, value);
	if (sim_should_fail(sim, SIM_FAULT_BAD_READ))
		value ^= sim_any_data_line(sim);

	return sim->armed & BIT(SIM_FAULT_REPEAT_READ) ? sim_maybe_repeat(sim, value) : value;
}

/*
 * Whether the caller could sleep before it took the board's lock. A kernel that does not
 * count its spinlocks cannot tell, but it never preempts a task either.
 */
bool sim_preemptible(unsigned long flags)
{
	return IS_ENABLED(CONFIG_PREEMPT_COUNT) && !preempt_count() && !rcu_preempt_depth() &&
	       !raw_irqs_disabled_flags(flags) && !oops_in_progress;
}

unsigned long sim_hold_task(struct stnor_sim *sim, unsigned long flags)
{
	unsigned long us;

	if (!sim_preemptible(flags) || !sim_should_fail(sim, SIM_FAULT_HOLD))
		return flags;

	if (sim->manual_clock) {
		sim->skew += sim->hold_ns;
		return flags;
	}

	us = min_t(u64, DIV_ROUND_UP_ULL(sim->hold_ns, NSEC_PER_USEC), INT_MAX);
	sim_unlock(sim, flags);
	usleep_range(us, us + 1);

	return sim_lock(sim);
}
