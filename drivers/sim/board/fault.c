// SPDX-License-Identifier: GPL-2.0
/*
 * Arms faults, and sets the other ways in which a chip can differ from a good one. Each
 * fault is carried out by the code for the operation or cycle that it affects.
 */
#include <linux/bitmap.h>
#include <linux/export.h>
#include <linux/string.h>

#include "board.h"

static_assert(BITS_PER_TYPE(typeof_member(struct stnor_sim, armed)) >= SIM_FAULTS);

/* Whether an armed fault occurs within the next @events. */
static bool sim_trigger_due(struct sim_trigger *trigger, u32 events)
{
	while (!trigger->times && trigger->after < events) {
		if (reciprocal_scale(prandom_u32_state(&trigger->random), trigger->one_in))
			trigger->after++;
		else
			trigger->times = 1;
	}

	return trigger->after < events;
}

static noinline bool sim_trigger_event(struct stnor_sim *sim, enum sim_fault fault)
{
	struct sim_trigger *trigger = &sim->triggers[fault];

	if (!sim_trigger_due(trigger, 1)) {
		trigger->after--;
		return false;
	}

	if (trigger->times != SIM_ALWAYS)
		trigger->times--;
	if (!trigger->times && !trigger->one_in)
		sim->armed &= ~BIT(fault);
	sim->counts[SIM_COUNT_FAULTS]++;

	return true;
}

/* Counts one event at which @fault could occur, and returns whether it does. */
bool sim_should_fail(struct stnor_sim *sim, enum sim_fault fault)
{
	return unlikely(sim->armed & BIT(fault)) && sim_trigger_event(sim, fault);
}

/* Counts @events for each of the armed @faults. If one would occur, counts none and fails. */
bool sim_skip_events(struct stnor_sim *sim, unsigned long faults, u32 events)
{
	unsigned int fault;

	for_each_set_bit(fault, &faults, SIM_FAULTS)
		if (sim_trigger_due(&sim->triggers[fault], events))
			return false;

	for_each_set_bit(fault, &faults, SIM_FAULTS)
		sim->triggers[fault].after -= events;

	return true;
}

bool sim_chip_should_fail(struct sim_chip *chip, enum sim_fault fault)
{
	return sim_should_fail(chip->sim, fault);
}

u32 sim_random(struct sim_chip *chip)
{
	return prandom_u32_state(&chip->sim->random);
}

u16 sim_id(const struct sim_chip *chip, enum sim_id index, u16 value)
{
	const struct stnor_sim_config *config = &chip->sim->config;

	if (chip->index / config->interleave == config->odd.bank && config->odd.ids[index])
		return config->odd.ids[index];

	return config->ids[index] ?: value;
}

u16 sim_cfi(const struct sim_chip *chip, unsigned int offset, u16 value)
{
	const struct stnor_sim *sim = chip->sim;

	if (offset < SIM_CFI_SIZE && test_bit(offset, sim->cfi_overridden))
		return sim->cfi[offset];

	return value;
}

static void sim_arm(struct stnor_sim *sim, enum sim_fault fault, struct sim_trigger trigger)
{
	unsigned long flags = sim_enter(sim);

	if (trigger.one_in)
		prandom_seed_state(&trigger.random, prandom_u32_state(&sim->random));
	sim->triggers[fault] = trigger;
	sim->armed &= ~BIT(fault);
	if (trigger.times || trigger.one_in)
		sim->armed |= BIT(fault);
	else if (fault == SIM_FAULT_HANG)
		sim_ops_end_hang(sim);
	sim->repeat_until = 0;
	sim_bus_update_flags(sim);
	sim_leave(sim, flags);
}

void stnor_sim_inject(struct stnor_sim *sim, enum sim_fault fault, u32 after, u32 times)
{
	sim_arm(sim, fault, (struct sim_trigger) { .after = after, .times = times });
}
EXPORT_SYMBOL_GPL(stnor_sim_inject);

void stnor_sim_inject_randomly(struct stnor_sim *sim, enum sim_fault fault, u32 one_in)
{
	sim_arm(sim, fault, (struct sim_trigger) { .one_in = one_in });
}
EXPORT_SYMBOL_GPL(stnor_sim_inject_randomly);

void stnor_sim_set_hold(struct stnor_sim *sim, u64 ns)
{
	unsigned long flags = sim_enter(sim);

	sim->hold_ns = ns;
	sim_leave(sim, flags);
}
EXPORT_SYMBOL_GPL(stnor_sim_set_hold);

int stnor_sim_stick(struct stnor_sim *sim, u32 offset, u8 mask, u8 value, bool silent)
{
	unsigned long flags;
	int ret = 0;

	if (offset >= sim->size)
		return -EINVAL;

	flags = sim_enter(sim);
	if (sim->nr_stuck < SIM_MAX_STUCK) {
		struct sim_stuck *stuck;

		/* A new entry for a bit overrides earlier ones. */
		for (stuck = sim->stuck; stuck < sim->stuck + sim->nr_stuck; stuck++)
			if (stuck->offset == offset)
				stuck->mask &= ~mask;

		*stuck = (struct sim_stuck) { offset, mask, value, silent };
		sim->nr_stuck++;
		sim_cells_hold_stuck(sim);
	} else {
		ret = -ENOSPC;
	}
	sim_leave(sim, flags);

	return ret;
}
EXPORT_SYMBOL_GPL(stnor_sim_stick);

int stnor_sim_stick_address(struct stnor_sim *sim, unsigned int bit, bool level)
{
	unsigned long flags;

	/* At either level of the line, every offset must still be a bus word of the array. */
	if (bit < __ffs(sim->bank_width) || bit >= __ffs(sim->size))
		return -EINVAL;
	if (sim->view.chunks)
		return -EOPNOTSUPP;

	flags = sim_enter(sim);
	sim->dead_lines |= BIT(bit);
	sim->dead_levels = (sim->dead_levels & ~BIT(bit)) | (u32)level << bit;
	sim_bus_update_flags(sim);
	sim_leave(sim, flags);

	return 0;
}
EXPORT_SYMBOL_GPL(stnor_sim_stick_address);

void stnor_sim_cut_power_in(struct stnor_sim *sim, u64 ns)
{
	unsigned long flags = sim_enter(sim);

	sim->power_cut_due = sim->now + min(ns, SIM_NEVER - sim->now);
	sim_reschedule(sim);
	sim_leave(sim, flags);
}
EXPORT_SYMBOL_GPL(stnor_sim_cut_power_in);

void stnor_sim_set_socket(struct stnor_sim *sim, enum sim_socket socket)
{
	unsigned long flags = sim_enter(sim);

	sim->socket = socket;
	sim_bus_update_flags(sim);
	sim_leave(sim, flags);
}
EXPORT_SYMBOL_GPL(stnor_sim_set_socket);

int stnor_sim_set_cfi(struct stnor_sim *sim, unsigned int offset, u8 value)
{
	unsigned long flags;

	if (offset >= SIM_CFI_SIZE)
		return -EINVAL;

	flags = sim_enter(sim);
	sim->cfi[offset] = value;
	__set_bit(offset, sim->cfi_overridden);
	sim_leave(sim, flags);

	return 0;
}
EXPORT_SYMBOL_GPL(stnor_sim_set_cfi);

void stnor_sim_set_options(struct stnor_sim *sim, u64 options)
{
	unsigned long flags = sim_enter(sim);
	struct sim_chip *chip;

	sim->config.options = options;
	for (chip = sim->chips; chip < sim->chips_end; chip++)
		chip->options = options;
	sim_bus_update_flags(sim);
	sim_leave(sim, flags);
}
EXPORT_SYMBOL_GPL(stnor_sim_set_options);

void stnor_sim_seed(struct stnor_sim *sim, u32 seed)
{
	unsigned long flags = sim_enter(sim);

	sim->config.seed = seed;
	prandom_seed_state(&sim->random, seed);
	sim_leave(sim, flags);
}
EXPORT_SYMBOL_GPL(stnor_sim_seed);

/* This neither restores power after a cut nor repairs the cells. */
void stnor_sim_clear_faults(struct stnor_sim *sim)
{
	unsigned long flags = sim_enter(sim);

	memset(sim->triggers, 0, sizeof(sim->triggers));
	sim->armed = 0;
	bitmap_zero(sim->cfi_overridden, SIM_CFI_SIZE);
	sim->nr_stuck = 0;
	sim->dead_lines = 0;
	sim->dead_levels = 0;
	sim->socket = SIM_SOCKET_CHIP;
	sim->power_cut_due = SIM_NEVER;
	sim_ops_end_hang(sim);
	sim_bus_update_flags(sim);
	sim_leave(sim, flags);
}
EXPORT_SYMBOL_GPL(stnor_sim_clear_faults);
