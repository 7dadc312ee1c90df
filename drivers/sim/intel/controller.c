// SPDX-License-Identifier: GPL-2.0
/*
 * The program/erase controller of the Intel-style parts. It starts and suspends
 * operations, and records their results in the status register.
 */
#include <linux/string.h>

#include "intel.h"

void sim_intel_init(struct intel_ctl *ctl, struct sim_chip *chip,
		    const struct intel_family *family, unsigned int die)
{
	ctl->next = family->command;
	ctl->chip = chip;
	ctl->family = family;
	ctl->unit_shift = !chip->x8;
	ctl->program.op = &chip->ops[2 * die];
	ctl->erase.op = &chip->ops[2 * die + 1];
}

/*
 * Returns whether an operation is refused for protection or low VPP. If so, sets SR1 or
 * SR3, and the bits in @failure. A refusal is not a violation.
 */
bool sim_intel_refuses(struct intel_ctl *ctl, bool protected, u8 failure)
{
	u8 cause = (protected ? SR_PROTECTED : 0) | (sim_vpp_valid(ctl->chip) ? 0 : SR_VPP_ERROR);

	if (!cause)
		return false;

	intel_fail(ctl, cause | failure);
	sim_count(ctl->chip, SIM_COUNT_REFUSALS);
	return true;
}

/* Starts an operation. The caller has set the kind of @request and the cells that it changes. */
void sim_intel_start(struct intel_ctl *ctl, enum intel_job job, struct intel_range range,
		     struct sim_request *request)
{
	struct intel_task *task = request->kind == SIM_OP_ERASE ? &ctl->erase : &ctl->program;
	struct sim_chip *chip = ctl->chip;

	task->job = job;
	task->range = ctl->family->program_covers_block ? ctl->family->block(chip, range.start) :
							  range;
	task->at_vpph = sim_at_vpph(chip);

	request->time = ctl->family->time(chip, job, range);
	request->needs_vpp = true;
	request->buffered = job == JOB_BUFFER || job == JOB_FACTORY;
	if (job != JOB_PROTECTION && chip->options & SIM_OPT_STRICT_PROGRAM)
		request->strict = true;
	sim_op_start(chip, task->op, request);
}

static bool array_refuses(struct intel_ctl *ctl, u32 addr, u8 failure)
{
	return sim_intel_refuses(ctl, ctl->family->protects(ctl->chip, addr),
				 ctl->family->refusal_fails ? failure : 0);
}

/* Returns whether the program has started. */
bool sim_intel_program(struct intel_ctl *ctl, enum intel_job job, struct intel_range range,
		       const u16 *data)
{
	struct sim_request request = {
		.kind = SIM_OP_PROGRAM,
		.offset = range.start,
		.len = range.len,
		.data = data,
		.strict = ctl->family->strict_at_vpph && sim_at_vpph(ctl->chip),
	};

	ctl->programmed = true;

	if (intel_suspended(&ctl->erase) && intel_in_range(ctl->erase.range, range.start)) {
		if (job == JOB_WORD && intel_all_ones(ctl, data[0]))
			return false;
		sim_violation(ctl->chip, "program at %#x, in the block whose erase is suspended",
			      range.start);
		intel_fail(ctl, SR_PROGRAM_ERROR);
		return false;
	}

	if (array_refuses(ctl, range.start, SR_PROGRAM_ERROR))
		return false;

	sim_intel_start(ctl, job, range, &request);
	return true;
}

void sim_intel_erase(struct intel_ctl *ctl, enum intel_job job, u32 addr)
{
	struct intel_range block = ctl->family->block(ctl->chip, addr);
	struct sim_request request = {
		.kind = SIM_OP_ERASE,
		.offset = block.start,
		.len = block.len,
	};

	if (array_refuses(ctl, addr, SR_ERASE_ERROR))
		return;

	if (job == JOB_BLOCK_ERASE)
		sim_count(ctl->chip, SIM_COUNT_BLOCK_ERASES);
	ctl->programmed = false;
	sim_intel_start(ctl, job, block, &request);
}

static void suspend_came_late(struct intel_ctl *ctl, u32 addr)
{
	if (ctl->chip->options & SIM_OPT_IDLE_SUSPEND_READS)
		intel_set_mode(ctl, addr, MODE_ARRAY);
}

static void suspend_task(struct intel_ctl *ctl, const struct intel_task *task,
			 struct sim_time latency, const char *command)
{
	if (latency.typical)
		sim_op_suspend(ctl->chip, task->op, latency);
	else
		sim_unsupported(ctl->chip, command);
}

void sim_intel_suspend(struct intel_ctl *ctl, u32 addr)
{
	const struct intel_task *task = intel_busy(ctl);

	if (!task)
		suspend_came_late(ctl, addr);
	else if (!intel_reaches(ctl, addr, task->range.start))
		return;
	else if (task->job == JOB_BLOCK_ERASE)
		suspend_task(ctl, task, ctl->family->erase_latency, "Erase Suspend");
	else if (task->job == JOB_WORD || task->job == JOB_BUFFER)
		suspend_task(ctl, task, ctl->family->program_latency, "Program Suspend");
}

void sim_intel_resume(struct intel_ctl *ctl, u32 addr)
{
	struct intel_task *task = intel_suspended(&ctl->program) ? &ctl->program : &ctl->erase;

	if (intel_busy(ctl) || !intel_suspended(task) ||
	    !intel_reaches(ctl, addr, task->range.start))
		return;

	if (ctl->chip->options & SIM_OPT_RESUME_NEEDS_CLEAR &&
	    memchr_inv(ctl->errors, 0, sizeof(ctl->errors)))
		return;

	if (task == &ctl->erase && ctl->programmed && ctl->family->resume_needs_read_array) {
		sim_violation(ctl->chip, "Resume after a program, with no Read Array between");
		return;
	}

	if (ctl->chip->options & SIM_OPT_RESUME_IN_READ_MODE &&
	    ctl->modes[intel_bank(ctl, addr)] != MODE_ARRAY)
		return;

	if (!ctl->family->resume_keeps_mode)
		intel_set_mode(ctl, addr, MODE_STATUS);
	sim_op_resume(ctl->chip, task->op);
}

void sim_intel_op_ended(struct intel_ctl *ctl, struct sim_op *op)
{
	struct intel_task *task = op == ctl->erase.op ? &ctl->erase : &ctl->program;
	u8 *errors = intel_errors(ctl, task->range.start);

	/*
	 * Set this again when a program ends. A Read Array while the program was
	 * suspended does not count as the one that must precede the erase's Resume.
	 */
	ctl->programmed = task == &ctl->program;

	if (op->result != SIM_OP_DONE)
		*errors |= task == &ctl->erase ? SR_ERASE_ERROR : SR_PROGRAM_ERROR;
	if (op->result == SIM_OP_VPP_LOST)
		*errors |= SR_VPP_ERROR;
	if (op->missed_suspend)
		suspend_came_late(ctl, task->range.start);
}

/* A hung operation does not count, since a driver that has timed out must release the pins. */
static bool task_unfinished(const struct intel_task *task)
{
	return task->op->state != SIM_OP_IDLE && !task->op->hung;
}

/* Whether an operation is running or suspended, so that WP and TBL must not change. */
bool sim_intel_working(const struct intel_ctl *ctl)
{
	return task_unfinished(&ctl->program) || task_unfinished(&ctl->erase);
}

/* VPPH must not rise while an operation runs, nor fall before one that began at VPPH ends. */
static bool vpph_change_disturbs(const struct intel_task *task, bool level)
{
	return task_unfinished(task) && (level ? sim_op_busy(task->op) : task->at_vpph);
}

void sim_intel_vpph_changed(struct intel_ctl *ctl)
{
	bool level = sim_at_vpph(ctl->chip);

	if (vpph_change_disturbs(&ctl->program, level) || vpph_change_disturbs(&ctl->erase, level))
		sim_violation(ctl->chip, "VPP %s VPPH during a program or erase",
			      level ? "rose to" : "fell from");
}
