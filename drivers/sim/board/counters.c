// SPDX-License-Identifier: GPL-2.0
/*
 * A board's counters, and the logging and counting of violations.
 */
#include <linux/export.h>
#include <linux/printk.h>
#include <linux/string.h>

#include "board.h"

/* Violations by the stock drivers are logged as tolerated, since stnor cannot fix them. */
static void sim_log_violation(struct stnor_sim *sim, const char *where, struct va_format *what)
{
	bool traced = sim_trace_irqs_off();

	sim->violations++;
	if (sim->violations_expected || READ_ONCE(sim->driver) == SIM_DRIVER_STOCK) {
		if (__ratelimit(&sim->tolerated_limit))
			pr_info("stnor-sim %s: tolerated: %s%pV\n", sim->name, where, what);
	} else if (__ratelimit(&sim->violation_limit)) {
		pr_err("stnor-sim %s: violation: %s%pV\n", sim->name, where, what);
	}
	sim_trace_irqs_restore(traced);
}

void sim_board_violation(struct stnor_sim *sim, const char *fmt, ...)
{
	va_list args;

	va_start(args, fmt);
	sim_log_violation(sim, "", &(struct va_format) { fmt, &args });
	va_end(args);
}

void sim_violation(struct sim_chip *chip, const char *fmt, ...)
{
	char where[sizeof("chip 999: ")] = "";
	va_list args;

	if (chip->sim->multi_chip)
		scnprintf(where, sizeof(where), "chip %u: ", chip->index);

	va_start(args, fmt);
	sim_log_violation(chip->sim, where, &(struct va_format) { fmt, &args });
	va_end(args);
}

u16 sim_undefined_read(struct sim_chip *chip, u32 addr, const char *what)
{
	sim_violation(chip, "read at %#x %s", addr, what);

	return sim_random(chip) & sim_ones(chip);
}

void sim_count(struct sim_chip *chip, enum sim_counter counter)
{
	chip->sim->counts[counter]++;
}

u64 stnor_sim_count(struct stnor_sim *sim, enum sim_counter counter)
{
	unsigned long flags = sim_enter(sim);
	u64 count = sim->counts[counter];

	sim_leave(sim, flags);

	return count;
}
EXPORT_SYMBOL_GPL(stnor_sim_count);

void stnor_sim_clear_counts(struct stnor_sim *sim)
{
	unsigned long flags = sim_enter(sim);

	memset(sim->counts, 0, sizeof(sim->counts));
	sim_leave(sim, flags);
}
EXPORT_SYMBOL_GPL(stnor_sim_clear_counts);

static unsigned int sim_read_violations(struct stnor_sim *sim, bool clear)
{
	unsigned long flags = sim_enter(sim);
	unsigned int violations = sim->violations;

	if (clear)
		sim->violations = 0;
	sim_leave(sim, flags);

	return violations;
}

unsigned int stnor_sim_violations(struct stnor_sim *sim)
{
	return sim_read_violations(sim, false);
}
EXPORT_SYMBOL_GPL(stnor_sim_violations);

unsigned int stnor_sim_take_violations(struct stnor_sim *sim)
{
	return sim_read_violations(sim, true);
}
EXPORT_SYMBOL_GPL(stnor_sim_take_violations);

void stnor_sim_expect_violations(struct stnor_sim *sim, bool expect)
{
	unsigned long flags = sim_enter(sim);

	sim->violations_expected = expect;
	sim_leave(sim, flags);
}
EXPORT_SYMBOL_GPL(stnor_sim_expect_violations);
