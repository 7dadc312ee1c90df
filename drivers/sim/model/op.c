// SPDX-License-Identifier: GPL-2.0
/*
 * Program and erase operations: their timing, suspend and resume, and injected faults.
 */
#include <linux/math64.h>

#include "../board/board.h"

/* Enough reads for a driver to see a toggle bit change in two successive pairs. */
#define SIM_VISIBLE_READS	4

/* An erase that runs for less than this between a resume and a suspend may be damaged. */
#define SIM_MIN_ERASE_RUN	SIM_US(500)

#define SIM_MAX_SUSPENDS	6000
#define SIM_SLOW_ERASE		SIM_MS(12000)

static u64 sim_duration(const struct stnor_sim *sim, struct sim_time time)
{
	if (sim_is_instant(sim))
		return 0;
	if (!time.maximum)
		return time.typical;
	if (sim->config.timing == SIM_TIMING_MAXIMUM)
		return time.maximum;

	return mul_u64_u32_shr(time.typical, sim->scale, SIM_SCALE_SHIFT);
}

static bool sim_request_fits(const struct sim_chip *chip, const struct sim_request *request)
{
	if (request->kind == SIM_OP_DELAY || !request->len)
		return true;
	if (request->kind == SIM_OP_PROGRAM &&
	    request->len > SIM_MAX_PROGRAM << chip->sim->chip_shift)
		return false;
	if (request->cells)
		return true;
	if (request->kind == SIM_OP_ERASE &&
	    !IS_ALIGNED(request->offset | request->len, sizeof(u32)))
		return false;

	return (u64)request->offset + request->len <= chip->part->size;
}

/* Cuts the power now, but leaves the cells as if a random part of the time had passed. */
static void sim_op_cut_power(struct sim_chip *chip, struct sim_op *op)
{
	struct stnor_sim *sim = chip->sim;
	bool traced = sim_trace_irqs_off();

	pr_info("stnor-sim %s: power lost in %s of %u bytes\n", sim->name,
		op->request.kind == SIM_OP_PROGRAM ? "a program" : "an erase", op->request.len);
	sim_trace_irqs_restore(traced);

	op->ends = sim->now + mul_u64_u32_shr(op->duration, sim_random(chip), 32);
	op->hung = true;
	sim->power_cut_due = sim->now;
}

/* Applies what can slow down the erase of a block of the array. */
static void sim_op_start_erase(struct sim_chip *chip, struct sim_op *op)
{
	struct stnor_sim *sim = chip->sim;

	if (unlikely(sim->wear.cycles))
		sim_wear_erase(chip, op);
	if (sim_should_fail(sim, SIM_FAULT_SLOW_ERASE)) {
		op->duration = SIM_SLOW_ERASE;
		op->ends = sim->now + op->duration;
		op->reads_left = 0;
	}
}

/* Applies a program's data, and decides the operation's result from the injected faults. */
static void sim_op_decide_result(struct sim_chip *chip, struct sim_op *op)
{
	bool program = op->request.kind == SIM_OP_PROGRAM;
	struct stnor_sim *sim = chip->sim;

	if (sim_at_vpph(chip))
		sim->counts[SIM_COUNT_VPPH_OPERATIONS]++;

	if (program) {
		if (unlikely(chip->options & SIM_OPT_ONES_DISTURB))
			sim_cells_disturb(chip, op);
		if (!sim_cells_program(chip, op))
			op->result = SIM_OP_FAILED;
		op->damaged = chip->options & SIM_OPT_BAD_BUFFER && op->request.buffered;
	} else if (op->request.len && !op->request.cells) {
		sim_op_start_erase(chip, op);
	}

	if (sim_should_fail(sim, program ? SIM_FAULT_PROGRAM : SIM_FAULT_ERASE)) {
		op->result = SIM_OP_FAILED;
		op->damaged = true;
	}
	if (sim_should_fail(sim, program ? SIM_FAULT_SILENT_PROGRAM : SIM_FAULT_SILENT_ERASE))
		op->damaged = true;
	if (op->request.needs_vpp && sim_should_fail(sim, SIM_FAULT_VPP_LOSS)) {
		op->result = SIM_OP_VPP_LOST;
		op->damaged = true;
		op->ends -= op->duration / 2;
	}
	op->hung = sim_should_fail(sim, SIM_FAULT_HANG);
	if (sim_should_fail(sim, program ? SIM_FAULT_PROGRAM_CUT : SIM_FAULT_ERASE_CUT))
		sim_op_cut_power(chip, op);
}

void sim_op_start(struct sim_chip *chip, struct sim_op *op, const struct sim_request *request)
{
	struct stnor_sim *sim = chip->sim;
	u64 now = sim_current_time(sim);

	op->request = *request;
	if (WARN_ON_ONCE(!sim_request_fits(chip, request)) || request->kind == SIM_OP_DELAY)
		op->request.len = 0;

	op->state = SIM_OP_RUNNING;
	op->result = SIM_OP_DONE;
	op->missed_suspend = false;
	op->hung = false;
	op->resumed = false;
	op->worn_out = false;
	op->damaged = false;
	op->suspends = 0;
	op->reads_left = 0;
	op->duration = sim_duration(sim, request->time);
	if (request->visible && sim_is_instant(sim)) {
		op->duration = request->time.typical;
		op->reads_left = SIM_VISIBLE_READS;
		sim->awaits_reads = true;
		sim_bus_update_flags(sim);
	}
	op->ends = now + op->duration;

	if (request->kind != SIM_OP_DELAY)
		sim_op_decide_result(chip, op);
	sim_reschedule(sim);
}

/* Damages an erase. The chip reports that in half of the cases. */
static void sim_op_spoil(struct sim_chip *chip, struct sim_op *op)
{
	if (!op->damaged && sim_random(chip) & 1)
		op->result = SIM_OP_FAILED;
	op->damaged = true;
}

/* Counts an erase that is suspended too soon after a resume. */
static void sim_op_check_early_suspend(struct sim_chip *chip, struct sim_op *op)
{
	struct stnor_sim *sim = chip->sim;

	if (!op->resumed || sim_is_instant(sim) || sim->now >= op->resumed_at + SIM_MIN_ERASE_RUN)
		return;

	sim->counts[SIM_COUNT_SHORT_SLICES]++;
	if (chip->options & SIM_OPT_FRAGILE_ERASE)
		sim_op_spoil(chip, op);
}

void sim_op_suspend(struct sim_chip *chip, struct sim_op *op, struct sim_time latency)
{
	struct stnor_sim *sim = chip->sim;
	u64 delay = sim_duration(sim, latency);

	if (op->state != SIM_OP_RUNNING)
		return;

	op->state = SIM_OP_SUSPENDING;
	op->pauses = sim_current_time(sim) + delay;
	if (op->request.kind == SIM_OP_ERASE)
		sim_op_check_early_suspend(chip, op);
	if (op->request.kind != SIM_OP_DELAY && sim_should_fail(sim, SIM_FAULT_LATE_SUSPEND))
		op->ends = sim->now + delay / 2;
	sim_reschedule(sim);
}

void sim_op_hasten_suspend(struct sim_chip *chip, struct sim_op *op)
{
	if (op->state != SIM_OP_SUSPENDING)
		return;

	op->pauses = min(op->pauses, sim_current_time(chip->sim));
	sim_reschedule(chip->sim);
}

void sim_op_resume(struct sim_chip *chip, struct sim_op *op)
{
	struct stnor_sim *sim = chip->sim;

	if (op->state != SIM_OP_SUSPENDED)
		return;

	op->state = SIM_OP_RUNNING;
	op->resumed = true;
	op->resumed_at = sim_current_time(sim);
	op->ends = op->resumed_at + op->left;
	sim_reschedule(sim);
}

/* Interrupts an operation, without calling the model's op_ended(). */
static void sim_op_stop(struct sim_chip *chip, struct sim_op *op, enum sim_op_result result)
{
	u64 now = sim_current_time(chip->sim);

	if (op->state != SIM_OP_SUSPENDED)
		op->left = op->ends > now ? op->ends - now : 0;

	sim_cells_leave_partial(chip, op, op->left < op->duration / 2);
	op->state = SIM_OP_IDLE;
	op->result = result;
	sim_reschedule(chip->sim);
}

void sim_op_cancel(struct sim_chip *chip, struct sim_op *op)
{
	if (op->state != SIM_OP_IDLE)
		sim_op_stop(chip, op, SIM_OP_CUT);
}

static void sim_op_finish(struct sim_chip *chip, struct sim_op *op)
{
	bool partial = op->damaged && op->result != SIM_OP_DONE;

	if (partial)
		sim_cells_leave_partial(chip, op, op->worn_out);
	else if (op->request.kind == SIM_OP_ERASE && !sim_cells_erase(chip, op))
		op->result = SIM_OP_FAILED;
	if (op->damaged)
		sim_cells_miss_a_bit(chip, op);

	op->missed_suspend = op->state == SIM_OP_SUSPENDING;
	op->state = SIM_OP_IDLE;
	chip->part->op_ended(chip, op);
}

static void sim_op_erase_paused(struct sim_chip *chip, struct sim_op *op)
{
	sim_count(chip, SIM_COUNT_ERASE_SUSPENDS);
	if (++op->suspends >= SIM_MAX_SUSPENDS && chip->options & SIM_OPT_SUSPEND_LIMIT)
		sim_op_spoil(chip, op);
	if (chip->options & SIM_OPT_BAD_SUSPEND)
		op->damaged = true;
}

static void sim_op_pause(struct sim_chip *chip, struct sim_op *op)
{
	op->state = SIM_OP_SUSPENDED;
	op->left = op->ends - op->pauses;
	if (op->request.kind == SIM_OP_ERASE)
		sim_op_erase_paused(chip, op);
	else if (op->request.kind == SIM_OP_PROGRAM)
		sim_count(chip, SIM_COUNT_PROGRAM_SUSPENDS);

	if (chip->part->op_suspended)
		chip->part->op_suspended(chip, op);
}

/* When the operation next pauses or ends, or SIM_NEVER. */
u64 sim_op_due(const struct sim_op *op)
{
	if (!sim_op_busy(op) || op->hung)
		return SIM_NEVER;

	return op->state == SIM_OP_SUSPENDING ? min(op->ends, op->pauses) : op->ends;
}

/* Called at the time that sim_op_due() returned. */
void sim_op_event(struct sim_chip *chip, struct sim_op *op)
{
	if (op->state == SIM_OP_SUSPENDING && op->pauses < op->ends)
		sim_op_pause(chip, op);
	else
		sim_op_finish(chip, op);
}

/* Interrupts all operations, for a reset or a power cut. Returns whether there were any. */
bool sim_ops_cut(struct sim_chip *chip)
{
	struct sim_op *op;
	bool any = false;

	for (op = chip->ops; op < chip->ops + SIM_MAX_OPS; op++) {
		if (op->state == SIM_OP_IDLE)
			continue;

		sim_op_stop(chip, op, SIM_OP_CUT);
		chip->part->op_ended(chip, op);
		any = true;
	}

	return any;
}

/* Fails every operation that needs VPP. A suspended one fails when it is resumed. */
void sim_ops_lose_vpp(struct sim_chip *chip)
{
	struct sim_op *op;

	for (op = chip->ops; op < chip->ops + SIM_MAX_OPS; op++) {
		if (op->state == SIM_OP_IDLE || !op->request.needs_vpp)
			continue;

		op->result = SIM_OP_VPP_LOST;
		op->damaged = true;
		op->ends = chip->sim->now;
		op->left = 0;
	}
	sim_reschedule(chip->sim);
}

/* Counts a read cycle against each operation that waits for reads; see &sim_request.visible. */
void sim_ops_count_read(struct stnor_sim *sim)
{
	struct sim_chip *chip;
	struct sim_op *op;

	sim->awaits_reads = false;
	for (chip = sim->chips; chip < sim->chips_end; chip++) {
		for (op = chip->ops; op < chip->ops + SIM_MAX_OPS; op++) {
			if (op->state == SIM_OP_IDLE || !op->reads_left)
				continue;

			if (op->state == SIM_OP_RUNNING && !--op->reads_left)
				op->ends = sim->now;
			else
				sim->awaits_reads = true;
		}
	}
	sim_bus_update_flags(sim);
	sim_reschedule(sim);
}

bool sim_erase_suspended(const struct stnor_sim *sim)
{
	const struct sim_chip *chip;
	const struct sim_op *op;

	for (chip = sim->chips; chip < sim->chips_end; chip++)
		for (op = chip->ops; op < chip->ops + SIM_MAX_OPS; op++)
			if (op->state == SIM_OP_SUSPENDED && op->request.kind == SIM_OP_ERASE)
				return true;

	return false;
}

/* Makes hung operations finish now. */
void sim_ops_end_hang(struct stnor_sim *sim)
{
	struct sim_chip *chip;
	struct sim_op *op;

	for (chip = sim->chips; chip < sim->chips_end; chip++) {
		for (op = chip->ops; op < chip->ops + SIM_MAX_OPS; op++) {
			if (!op->hung)
				continue;

			op->hung = false;
			op->ends = sim->now;
			op->pauses = sim->now;
		}
	}
	sim_reschedule(sim);
}
