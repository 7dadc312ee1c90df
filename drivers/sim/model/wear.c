// SPDX-License-Identifier: GPL-2.0
/*
 * Wear: a block's erases slow down, then fail now and then, and at last always fail.
 *
 * The curve is made up. It has the shape that is expected of NOR flash, but its numbers come
 * from no datasheet and no measurement.
 *
 * Each block of each chip has a life of 1 to 1.5 times the board's endurance. Its age is its
 * erase cycles divided by that life. An erase takes 1 + 4 * age^2 times as long as on a new
 * block, but no longer than the datasheet's maximum. The odds that it fails are 0 up to an age
 * of 1, and then rise in a straight line to certainty at an age of 2.
 */
#include <linux/jhash.h>
#include <linux/math64.h>
#include <linux/slab.h>

#include "../board/board.h"

/* Ages, odds and factors are fixed-point numbers. */
#define SIM_WEAR_SHIFT		16
#define SIM_WEAR_ONE		BIT(SIM_WEAR_SHIFT)

#define SIM_WEAR_SLOWDOWN	4

int sim_wear_init(struct stnor_sim *sim)
{
	struct sim_wear *wear = &sim->wear;

	if (!sim->config.endurance)
		return 0;

	wear->seed = sim->config.seed;
	wear->unit = sim->part->smallest_block ?: SZ_4K;
	wear->cycles = kvcalloc(sim->size / wear->unit + 1, sizeof(*wear->cycles), GFP_KERNEL);

	return wear->cycles ? 0 : -ENOMEM;
}

void sim_wear_free(struct stnor_sim *sim)
{
	kvfree(sim->wear.cycles);
}

/*
 * A random fraction for one cycle of one block. It does not come from the board's generator,
 * so that a block wears in the same way whatever else a driver does.
 */
static u32 sim_wear_draw(const struct stnor_sim *sim, u32 block, u32 cycle)
{
	return jhash_2words(block, cycle, sim->wear.seed) % SIM_WEAR_ONE;
}

static u32 sim_wear_age(const struct stnor_sim *sim, u32 block, u32 cycle)
{
	u64 life = sim->config.endurance;

	life += life * sim_wear_draw(sim, block, 0) >> (SIM_WEAR_SHIFT + 1);

	return div64_u64(min_t(u64, cycle, 2 * life) << SIM_WEAR_SHIFT, life);
}

static u64 sim_wear_duration(const struct sim_op *op, u32 age)
{
	u32 factor = SIM_WEAR_ONE + ((u64)SIM_WEAR_SLOWDOWN * age * age >> SIM_WEAR_SHIFT);
	u64 limit = max(op->duration, op->request.time.maximum);

	return min(mul_u64_u32_shr(op->duration, factor, SIM_WEAR_SHIFT), limit);
}

/* Counts @op, which has just started to erase a block of the array, and applies its wear. */
void sim_wear_erase(struct sim_chip *chip, struct sim_op *op)
{
	struct stnor_sim *sim = chip->sim;
	u32 block = (chip->index * chip->part->size + op->request.offset) / sim->wear.unit;
	u32 cycle = ++sim->wear.cycles[block];
	u32 age = sim_wear_age(sim, block, cycle);

	if (!sim_is_instant(sim)) {
		op->duration = sim_wear_duration(op, age);
		op->ends = sim->now + op->duration;
	}

	if (age > SIM_WEAR_ONE + sim_wear_draw(sim, block, cycle)) {
		op->result = SIM_OP_FAILED;
		op->damaged = true;
		op->worn_out = true;
	}
}
