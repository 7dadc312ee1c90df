// SPDX-License-Identifier: GPL-2.0
/*
 * The commands and reads that a chip with banks allows while its single controller is
 * busy (M58LR128G, Tables 13, 14 and 46 to 49).
 */
#include "intel.h"

static void ignored_cycle(struct intel_ctl *ctl, u32 addr, u16 value)
{
	ctl->next = ctl->family->command;
}

/*
 * Handles the first cycle of a command while the controller is busy. Returns false if the
 * command is to be handled as on an idle chip.
 */
bool sim_intel_busy_command(struct intel_ctl *ctl, u32 addr, u8 command)
{
	const struct intel_task *task = intel_busy(ctl);

	switch (command) {
	case CMD_PROGRAM:
	case CMD_PROGRAM_ALT:
	case CMD_BLOCK_ERASE:
	case CMD_FACTORY_PROGRAM:
	case CMD_LOCK_SETUP:
	case CMD_OTP_PROGRAM:
		if (!intel_same_bank(ctl, addr, task->range.start))
			sim_violation(ctl->chip, "command %02Xh at %#x while another bank is busy",
				      command, addr);
		ctl->next = ignored_cycle;
		break;
	case CMD_BUFFER_PROGRAM:
		/* A driver may repeat E8h until SR7 shows that the buffer is free. */
		break;
	case CMD_READ_SIGNATURE:
	case CMD_READ_QUERY:
		if (task->job != JOB_OTP)
			return false;
		if (command == CMD_READ_SIGNATURE)
			sim_violation(ctl->chip, "command 90h during an OTP program");
		break;
	default:
		return false;
	}

	intel_set_mode(ctl, addr, MODE_STATUS);
	return true;
}

/* Returns the reason why the bank at @addr cannot be read in @mode now, or NULL if it can. */
const char *sim_intel_bank_conflict(const struct intel_ctl *ctl, u32 addr, enum intel_mode mode)
{
	const struct intel_task *task = intel_busy(ctl);

	if (!task)
		return NULL;
	if (task->job == JOB_OTP)
		return "during an OTP program";
	if (mode == MODE_ARRAY && intel_same_bank(ctl, addr, task->range.start))
		return "in the busy bank";
	return NULL;
}
