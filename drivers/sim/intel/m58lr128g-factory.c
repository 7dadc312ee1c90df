// SPDX-License-Identifier: GPL-2.0
/*
 * M58LR128G: Buffer Enhanced Factory Program (Table 6). Once it has begun there
 * are no commands: a write in the block is data, and one elsewhere ends it.
 */
#include <linux/align.h>

#include "m58lr128g.h"

static bool m58_factory_refuses(struct intel_ctl *ctl, u32 addr)
{
	if (sim_intel_refuses(ctl, ctl->family->protects(ctl->chip, addr), SR_PROGRAM_ERROR))
		return true;
	if (sim_at_vpph(ctl->chip))
		return false;

	ctl->errors |= SR_PROGRAM_ERROR | SR_VPP_ERROR;
	sim_count(ctl->chip, SIM_COUNT_REFUSALS);
	return true;
}

/* A failure stays in the status register, and the next buffer is still taken. */
static void m58_factory_flush(struct intel_ctl *ctl)
{
	struct intel_buffer *buffer = &ctl->buffer;

	if (!m58_factory_refuses(ctl, buffer->range.start) &&
	    sim_intel_program(ctl, JOB_FACTORY, buffer->range, buffer->data))
		sim_count(ctl->chip, SIM_COUNT_FACTORY_PROGRAMS);

	buffer->range.start += M58_BUFFER_SIZE;
	buffer->left = M58_BUFFER_WORDS;
}

static void m58_factory_fault(struct intel_ctl *ctl, u32 addr, u16 value, const char *what)
{
	if (!intel_all_ones(ctl, value))
		sim_violation(ctl->chip, "factory program: write of %04Xh at %#x %s", value, addr,
			      what);
}

static void m58_factory_data(struct intel_ctl *ctl, u32 addr, u16 value)
{
	struct m58_state *m58 = ctl->chip->state;
	struct intel_range block = ctl->family->block(ctl->chip, m58->factory_start);
	struct intel_buffer *buffer = &ctl->buffer;

	if (intel_busy(ctl)) {
		m58_factory_fault(ctl, addr, value, "while SR0 is set");
		return;
	}

	/* Table 6 takes any data for the exit, but Table 48 only FFFFh. */
	if (!intel_in_range(block, addr)) {
		m58_factory_fault(ctl, addr, value, "for an exit");
		m58->factory = false;
		ctl->next = ctl->family->command;
		return;
	}

	if (!intel_in_range(block, buffer->range.start)) {
		m58_factory_fault(ctl, addr, value, "after the end of the block");
		return;
	}

	if (addr != m58->factory_start)
		m58_factory_fault(ctl, addr, value, "and not at the start address");

	buffer->data[M58_BUFFER_WORDS - buffer->left] = value;
	if (!--buffer->left)
		m58_factory_flush(ctl);
}

void sim_m58_factory_confirm(struct intel_ctl *ctl, u32 addr, u16 value)
{
	struct m58_state *m58 = ctl->chip->state;

	if (!sim_intel_confirmed(ctl, addr, value, CMD_CONFIRM) || m58_factory_refuses(ctl, addr))
		return;

	if (!IS_ALIGNED(addr, M58_BUFFER_SIZE)) {
		sim_violation(ctl->chip, "factory program from %#x, off a buffer boundary", addr);
		ctl->errors |= SR_PROGRAM_ERROR;
		return;
	}

	m58->factory = true;
	m58->factory_start = addr;
	ctl->buffer.range = (struct intel_range){ addr, M58_BUFFER_SIZE };
	ctl->buffer.left = M58_BUFFER_WORDS;
	ctl->next = m58_factory_data;
}
