// SPDX-License-Identifier: GPL-2.0
/*
 * The commands that all Intel-style parts have, and the rules for when a command is
 * accepted.
 */
#include "intel.h"

/*
 * For parts without banks: a busy controller accepts only Suspend and Read Status, and
 * ignores other commands with no violation. Returns whether it is busy, in which case the
 * cycle has been handled.
 */
bool sim_intel_ignores(struct intel_ctl *ctl, u32 addr, u8 command)
{
	if (!intel_busy(ctl))
		return false;

	if (command == CMD_SUSPEND)
		sim_intel_suspend(ctl, addr);
	else if (command == CMD_READ_STATUS)
		intel_set_mode(ctl, addr, MODE_STATUS);
	return true;
}

/*
 * Returns whether a multi-cycle command may begin. One that is not allowed during a
 * suspend is a violation, because its later cycles would be taken as commands, and its
 * confirm code D0h is also Resume.
 */
bool sim_intel_accepts(struct intel_ctl *ctl, u32 addr, u8 command, bool in_erase_suspend)
{
	bool program = intel_suspended(&ctl->program);

	intel_set_mode(ctl, addr, MODE_STATUS);

	if (program || (intel_suspended(&ctl->erase) && !in_erase_suspend)) {
		sim_violation(ctl->chip, "command %02Xh at %#x while %s is suspended", command,
			      addr, program ? "a program" : "an erase");
		return false;
	}

	ctl->setup = addr;
	return true;
}

/* Handles the first cycle of a command that will start the controller. */
void sim_intel_setup(struct intel_ctl *ctl, u32 addr, u8 command, intel_cycle_fn *next)
{
	bool program = command == CMD_PROGRAM || command == CMD_PROGRAM_ALT ||
		       command == CMD_BUFFER_PROGRAM;

	if (!sim_intel_accepts(ctl, addr, command, program && !ctl->family->read_only_suspend))
		return;

	if (*intel_errors(ctl, addr))
		sim_violation(ctl->chip, "command %02Xh at %#x with status %02Xh not cleared",
			      command, addr, intel_status(ctl, addr));
	ctl->next = next;
}

void sim_intel_last_cycle(struct intel_ctl *ctl, u32 addr, u16 value)
{
	if (!intel_same_bank(ctl, addr, ctl->setup) && !intel_all_ones(ctl, value))
		sim_violation(ctl->chip, "command begun at %#x ends in another bank, at %#x",
			      ctl->setup, addr);

	intel_set_mode(ctl, addr, MODE_STATUS);
	ctl->next = ctl->family->command;
}

/* Handles the last cycle of a command that began with 60h. */
void sim_intel_lock_cycle(struct intel_ctl *ctl, u32 addr, u16 value)
{
	sim_intel_last_cycle(ctl, addr, value);
	if (ctl->chip->options & SIM_OPT_LOCK_ENDS_STATUS)
		intel_set_mode(ctl, addr, MODE_ARRAY);
}

/* Handles a confirm cycle. Sets a sequence error and returns false unless it is @code. */
bool sim_intel_confirmed(struct intel_ctl *ctl, u32 addr, u16 value, u8 code)
{
	sim_intel_last_cycle(ctl, addr, value);
	if ((u8)value == code)
		return true;

	intel_fail(ctl, SR_SEQUENCE_ERROR);
	return false;
}

static void program_data(struct intel_ctl *ctl, u32 addr, u16 value)
{
	struct intel_range word = { addr, 1 << ctl->unit_shift };

	sim_intel_last_cycle(ctl, addr, value);
	if (sim_intel_program(ctl, JOB_WORD, word, &value))
		sim_count(ctl->chip, SIM_COUNT_WORD_PROGRAMS);
}

static void erase_confirm(struct intel_ctl *ctl, u32 addr, u16 value)
{
	if (sim_intel_confirmed(ctl, addr, value, CMD_CONFIRM))
		sim_intel_erase(ctl, JOB_BLOCK_ERASE, addr);
}

/*
 * No datasheet says that Clear Status works during a suspend (see M58LR128G Table 46,
 * note 5), so by default it does nothing then. The error bits of a program during an
 * erase suspend are therefore still set when the erase ends.
 */
static void clear_status(struct intel_ctl *ctl, u32 addr)
{
	bool suspended = intel_suspended(&ctl->program) || intel_suspended(&ctl->erase);
	u64 options = ctl->chip->options;

	if (intel_busy(ctl) || (suspended && !(options & SIM_OPT_RESUME_NEEDS_CLEAR)))
		return;

	if (intel_reaches(ctl, addr, ctl->setup) || intel_in_range(ctl->erase.range, addr))
		*intel_errors(ctl, addr) = 0;
	if (options & SIM_OPT_CLEAR_ENDS_STATUS)
		intel_set_mode(ctl, addr, MODE_ARRAY);
}

/* An unknown code, such as a CFI probe's F0h, is ignored and is not a violation. */
void sim_intel_command(struct intel_ctl *ctl, u32 addr, u8 command)
{
	switch (command) {
	case CMD_READ_ARRAY:
		intel_set_mode(ctl, addr, MODE_ARRAY);
		ctl->programmed = false;
		break;
	case CMD_READ_STATUS:
		intel_set_mode(ctl, addr, MODE_STATUS);
		break;
	case CMD_READ_SIGNATURE:
		intel_set_mode(ctl, addr, MODE_SIGNATURE);
		break;
	case CMD_READ_QUERY:
		intel_set_mode(ctl, addr, MODE_QUERY);
		break;
	case CMD_CLEAR_STATUS:
		clear_status(ctl, addr);
		break;
	case CMD_PROGRAM:
	case CMD_PROGRAM_ALT:
		sim_intel_setup(ctl, addr, command, program_data);
		break;
	case CMD_BLOCK_ERASE:
		sim_intel_setup(ctl, addr, command, erase_confirm);
		break;
	case CMD_SUSPEND:
		sim_intel_suspend(ctl, addr);
		break;
	case CMD_RESUME:
		sim_intel_resume(ctl, addr);
		break;
	}
}
