// SPDX-License-Identifier: GPL-2.0
/*
 * Programs on the AMD-style parts: start, refusal, suspend and end.
 */
#include "amd.h"

void sim_amd_show_program(struct sim_chip *chip, enum amd_activity activity, u16 data)
{
	struct amd_state *s = chip->state;
	u16 zeros = AMD_DQ7_POLL | AMD_DQ5_ERROR;
	u16 ones = ~data & AMD_DQ7_POLL;

	if (s->family->buffer_size)
		zeros |= AMD_DQ1_ABORT;
	if (activity == AMD_BUFFER_ABORTED)
		ones |= AMD_DQ1_ABORT;
	sim_amd_show_status(chip, activity, ones, zeros);
}

static void amd_show_programming(struct sim_chip *chip, const struct sim_request *request)
{
	struct amd_state *s = chip->state;

	sim_amd_show_program(chip, AMD_PROGRAMMING, s->program_data);
	if (!request->cells)
		s->idle_banks = ~amd_bank(chip, request->offset);
}

/* Starts @request without checking protection. @last is the data that DQ7 polling reflects. */
void sim_amd_start_program(struct sim_chip *chip, struct sim_request *request, u16 last)
{
	struct amd_state *s = chip->state;

	s->program_data = last;
	s->erase.needs_reset = s->family->resume_needs_reset && amd_suspended(chip, AMD_OP_ERASE);
	request->needs_vpp = sim_at_vpph(chip);
	request->visible = true;
	amd_show_programming(chip, request);
	sim_op_start(chip, &chip->ops[AMD_OP_PROGRAM], request);
	if (unlikely(chip->options & (SIM_OPT_LATE_STATUS | SIM_OPT_STILL_STATUS)) &&
	    !request->cells)
		sim_amd_lag_program(chip);
}

/* A refused program sets no error bit and is not a violation. DQ6 may toggle briefly. */
static void amd_ignore_program(struct sim_chip *chip, u32 addr, u16 last)
{
	const struct amd_state *s = chip->state;
	struct sim_request delay = {
		.kind = SIM_OP_DELAY,
		.time = s->family->refusal,
		.offset = addr,
	};

	if (chip->options & SIM_OPT_TOGGLING_REFUSAL)
		delay.time.typical = SIM_US(1);
	if (delay.time.typical)
		sim_amd_start_program(chip, &delay, last);
}

/* Programs the array or the extended block. Returns whether the program has started. */
bool sim_amd_program(struct sim_chip *chip, struct sim_request *request, u16 last)
{
	unsigned int block = sim_amd_block(chip, request->offset);
	const struct amd_state *s = chip->state;
	bool extended = s->extended && !block;

	if (amd_bypass_elsewhere(chip, request->offset))
		return false;
	if (amd_suspended(chip, AMD_OP_PROGRAM)) {
		sim_violation(chip, "program during a program suspend");
		return false;
	}
	if (amd_suspended(chip, AMD_OP_ERASE) && s->family->read_only_suspend) {
		sim_amd_unsupported(chip, "a program during an erase suspend");
		return false;
	}
	if (extended && request->offset + request->len > AMD_EXTENDED_SIZE) {
		if (request->len > 1 << amd_shift(chip) || last != sim_ones(chip))
			sim_violation(chip, "program at %#x runs past the extended block",
				      request->offset);
		return false;
	}
	if (extended ? sim_amd_extended_locked(chip) : sim_amd_protected(chip, block)) {
		sim_count(chip, SIM_COUNT_REFUSALS);
		amd_ignore_program(chip, request->offset, last);
		return false;
	}

	if (extended) {
		request->cells = amd_otp(chip)->extended;
		sim_count(chip, SIM_COUNT_OTP_PROGRAMS);
	} else if (amd_suspended(chip, AMD_OP_ERASE) && test_bit(block, s->erase.selected)) {
		amd_ignore_program(chip, request->offset, last);
		return false;
	}
	sim_amd_start_program(chip, request, last);
	return true;
}

void sim_amd_program_word(struct sim_chip *chip, u32 addr, u16 value)
{
	const struct amd_state *s = chip->state;
	struct sim_request request = {
		.kind = SIM_OP_PROGRAM,
		.time = s->family->word[sim_at_vpph(chip)],
		.offset = addr,
		.len = 1 << amd_shift(chip),
		.data = &value,
		.strict = amd_strict(chip),
	};

	/* Read the clock now, or the time of the following checks would lengthen the program. */
	sim_now(chip);
	if (unlikely(chip->options & SIM_OPT_NO_BYTE_PROGRAM) && chip->x8 &&
	    s->family->buffer_size && !s->extended)
		return;
	if (sim_amd_program(chip, &request, value))
		sim_count(chip, s->bypass ? SIM_COUNT_BYPASS_PROGRAMS : SIM_COUNT_WORD_PROGRAMS);
}

void sim_amd_program_suspend(struct sim_chip *chip)
{
	struct sim_op *op = &chip->ops[AMD_OP_PROGRAM];
	const struct amd_state *s = chip->state;

	/* The protection command sets have no Suspend. */
	if (s->mode)
		return;

	if (!s->family->program_suspend.typical)
		sim_amd_unsupported(chip, "Program Suspend");
	else if (chip->options & SIM_OPT_NO_PAGE_SUSPEND && s->buffer.enhanced &&
		 op->request.len == AMD_ENHANCED_SIZE)
		sim_violation(chip, "Program Suspend during Enhanced Buffered Program");
	else
		sim_op_suspend(chip, op, s->family->program_suspend);
}

void sim_amd_program_resume(struct sim_chip *chip)
{
	struct sim_op *op = &chip->ops[AMD_OP_PROGRAM];
	const struct amd_state *s = chip->state;

	if (s->extended && !op->request.cells && !sim_amd_block(chip, op->request.offset)) {
		sim_violation(chip, "Program Resume while the extended block hides its cells");
		return;
	}

	amd_show_programming(chip, &op->request);
	sim_op_resume(chip, op);
}

void sim_amd_program_ended(struct sim_chip *chip, struct sim_op *op)
{
	if (op->result == SIM_OP_DONE)
		sim_amd_succeed(chip, op);
	else
		sim_amd_show_failure(chip, AMD_PROGRAM_FAILED);
}
