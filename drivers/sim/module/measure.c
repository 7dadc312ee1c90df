// SPDX-License-Identifier: GPL-2.0
/*
 * Measures the real cost of a bus cycle on the running CPU. That is the datasheet's cycle
 * time, or the emulator's own time if that is longer. The benchmark uses it to compute
 * the highest possible rates.
 */
#include <linux/err.h>
#include <linux/math64.h>
#include <linux/sched.h>
#include <linux/seq_file.h>
#include <linux/slab.h>

#include "../devices/devices.h"

#define SIM_MEASURE_CYCLES	1000
#define SIM_MEASURE_BYTES	SZ_16K
#define SIM_MEASURE_ROUNDS	5

static void sim_measure_reads(struct stnor_sim *sim, void *buffer)
{
	unsigned int i;

	for (i = 0; i < SIM_MEASURE_CYCLES; i++)
		sim->bus.read(sim, sim->windows[0].start, sim->bank_width);
}

/* Writing all ones starts no operation on any part. */
static void sim_measure_writes(struct stnor_sim *sim, void *buffer)
{
	unsigned int i;

	for (i = 0; i < SIM_MEASURE_CYCLES; i++)
		sim->bus.write(sim, sim->windows[0].start, sim->bank_width, U32_MAX);
}

static void sim_measure_copy(struct stnor_sim *sim, void *buffer)
{
	sim->bus.copy_from(sim, buffer, sim->windows[0].start, SIM_MEASURE_BYTES);
}

/* Takes the fastest round, which is the one least disturbed by interrupts. */
static u64 sim_measure_one(struct stnor_sim *sim, void *buffer, unsigned int units,
			   void (*run)(struct stnor_sim *sim, void *buffer))
{
	u64 best = U64_MAX;
	unsigned int round;

	for (round = 0; round < SIM_MEASURE_ROUNDS; round++) {
		u64 start = ktime_get_ns();

		run(sim, buffer);
		best = min(best, ktime_get_ns() - start);
		cond_resched();
	}

	return DIV_ROUND_CLOSEST_ULL(best, units);
}

/* Measures a temporary copy of the board, so that the cycles do not disturb its driver. */
int sim_measure(const struct stnor_sim *sim, struct seq_file *out)
{
	struct stnor_sim_config config = sim->config;
	struct stnor_sim *copy;
	void *buffer;

	config.claim.window_size = 0;
	config.options = 0;
	config.pointers = false;
	copy = sim_board_new(&config, sim->name);
	if (IS_ERR(copy))
		return PTR_ERR(copy);

	/* Checking Ready/Busy is part of the cost. The copy is never busy, so it raises no IRQ. */
	copy->irq = sim->irq;
	copy->was_ready = true;
	copy->timer_due = SIM_NEVER;

	buffer = kmalloc(SIM_MEASURE_BYTES, GFP_KERNEL);
	if (buffer) {
		stnor_sim_fill(copy, 0, 0, SIM_MEASURE_BYTES);
		seq_printf(out, "read_ns %llu\n",
			   sim_measure_one(copy, buffer, SIM_MEASURE_CYCLES, sim_measure_reads));
		seq_printf(out, "copy_ns_per_kib %llu\n",
			   sim_measure_one(copy, buffer, SIM_MEASURE_BYTES / SZ_1K,
					   sim_measure_copy));
		seq_printf(out, "write_ns %llu\n",
			   sim_measure_one(copy, buffer, SIM_MEASURE_CYCLES, sim_measure_writes));
	}
	kfree(buffer);
	sim_board_free(copy);

	return buffer ? 0 : -ENOMEM;
}
