// SPDX-License-Identifier: GPL-2.0
/*
 * Chips whose pins lag behind their state: status that comes late or stays too long, data
 * that is not true at first, and writes that are missed just after a query.
 */
#include "amd.h"

#define AMD_LATE_STATUS		SIM_US(4)
#define AMD_QUIET_CLEAR		SIM_US(50)
#define AMD_DEAF_NS		500

/* One pair of reads: enough to make DQ6 look still. */
#define AMD_LAG_CYCLES		2

static struct amd_moment amd_moment(struct sim_chip *chip, u64 ns)
{
	return (struct amd_moment){ sim_now(chip) + ns, AMD_LAG_CYCLES };
}

/* Whether the current cycle falls within @moment. */
static bool amd_within(struct sim_chip *chip, struct amd_moment *moment)
{
	if (!moment->cycles || sim_now(chip) >= moment->ends)
		moment->cycles = 0;
	else if (sim_instant(chip))
		return moment->cycles--;

	return moment->cycles;
}

/* A program of the array has started. With both options, it shows either at random. */
void sim_amd_lag_program(struct sim_chip *chip)
{
	struct amd_state *s = chip->state;
	bool late = chip->options & SIM_OPT_LATE_STATUS;

	if (late && chip->options & SIM_OPT_STILL_STATUS)
		late = sim_random(chip) & 1;
	s->lag = late ? AMD_LAG_OLD_DATA : AMD_LAG_STILL;
	s->starting = amd_moment(chip, AMD_LATE_STATUS);
}

/* A clear of the non-volatile protection bits has started. */
void sim_amd_lag_clear(struct sim_chip *chip)
{
	struct amd_state *s = chip->state;

	if (!(chip->options & SIM_OPT_QUIET_CLEAR))
		return;

	s->lag = AMD_LAG_STILL;
	s->starting = amd_moment(chip, AMD_QUIET_CLEAR);
}

/* Leaves the busy state after @op has ended with no error. The next write ends any lag. */
void sim_amd_succeed(struct sim_chip *chip, const struct sim_op *op)
{
	struct amd_state *s = chip->state;

	s->activity = AMD_IDLE;
	s->lag = 0;
	if (likely(!(chip->options & (SIM_OPT_LATE_DATA | SIM_OPT_UNTRUE_READS))))
		return;

	if (chip->options & SIM_OPT_LATE_DATA)
		s->lag = AMD_LAG_STATUS;
	if (chip->options & SIM_OPT_UNTRUE_READS && op->request.kind == SIM_OP_PROGRAM &&
	    op->request.len && !op->request.cells) {
		s->lag |= AMD_LAG_ONES;
		s->untrue_reads = AMD_LAG_CYCLES;
	}
}

static u16 amd_read_at_start(struct sim_chip *chip, u32 addr)
{
	struct amd_state *s = chip->state;

	if (s->activity == AMD_IDLE || !amd_within(chip, &s->starting)) {
		s->lag = 0;
		return sim_amd_prompt_read(chip, addr);
	}
	if (s->lag == AMD_LAG_STILL)
		return s->status | s->toggles;

	return sim_amd_idle_read(chip, addr) |
	       sim_op_cleared(chip, &chip->ops[AMD_OP_PROGRAM], addr);
}

/*
 * An S29GL064N has been seen to read as all ones where it was polled, once DQ6 had stopped.
 * The kernel's cfi_cmdset_0002 takes two equal reads as the end on that chip, and reads
 * nothing more before it returns. So the model gives two such reads.
 */
static u16 amd_read_at_end(struct sim_chip *chip, u32 addr)
{
	const struct sim_request *program = &chip->ops[AMD_OP_PROGRAM].request;
	u16 data = sim_amd_idle_read(chip, addr);
	struct amd_state *s = chip->state;

	if (s->lag & AMD_LAG_STATUS) {
		s->lag &= ~AMD_LAG_STATUS;
		s->toggles ^= s->toggling;
		return ((s->status | s->toggles) & ~AMD_DQ7_POLL) | (data & AMD_DQ7_POLL);
	}
	if (addr - program->offset >= program->len)
		return data;

	if (!--s->untrue_reads)
		s->lag = 0;
	return sim_ones(chip);
}

u16 sim_amd_lagging_read(struct sim_chip *chip, u32 addr)
{
	const struct amd_state *s = chip->state;

	if (s->lag & AMD_LAG_AT_END)
		return amd_read_at_end(chip, addr);
	return amd_read_at_start(chip, addr);
}

/* Read/Reset has ended query mode or Auto Select. */
void sim_amd_left_query(struct sim_chip *chip)
{
	struct amd_state *s = chip->state;

	if (chip->options & SIM_OPT_DEAF_AFTER_QUERY)
		s->deaf = amd_moment(chip, AMD_DEAF_NS);
}

/* Whether the chip misses the current write cycle. */
bool sim_amd_deaf(struct sim_chip *chip)
{
	struct amd_state *s = chip->state;

	return amd_within(chip, &s->deaf);
}
