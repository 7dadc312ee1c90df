// SPDX-License-Identifier: GPL-2.0
/*
 * Array reads on the Intel-style parts, and the cases in which their result is undefined.
 */
#include <linux/string.h>

#include "intel.h"

static bool task_overlaps(const struct intel_task *task, u32 addr, u32 len)
{
	return task->op->state != SIM_OP_IDLE && addr < task->range.start + task->range.len &&
	       task->range.start < addr + len;
}

bool sim_intel_readable(const struct intel_ctl *ctl, u32 addr, u32 len)
{
	return !task_overlaps(&ctl->erase, addr, len) && !task_overlaps(&ctl->program, addr, len);
}

u16 sim_intel_read_array(struct intel_ctl *ctl, u32 addr)
{
	if (!sim_intel_readable(ctl, addr, 1))
		return sim_undefined_read(ctl->chip, addr, "where a program or erase is suspended");

	return sim_array_read(ctl->chip, addr);
}

bool sim_intel_in_read_mode(const struct intel_ctl *ctl)
{
	return ctl->next == ctl->family->command && ctl->program.op->state == SIM_OP_IDLE &&
	       ctl->erase.op->state == SIM_OP_IDLE &&
	       !memchr_inv(ctl->modes, MODE_ARRAY, sizeof(ctl->modes));
}
