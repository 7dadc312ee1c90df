// SPDX-License-Identifier: GPL-2.0
/*
 * Buffer program: E8h, a count, the data and D0h. Any wrong cycle gives a command
 * sequence error and leaves the array unchanged. That is not a violation.
 */
#include <linux/align.h>

#include "intel.h"

static void buffer_abort(struct intel_ctl *ctl)
{
	intel_fail(ctl, SR_SEQUENCE_ERROR);
	ctl->next = ctl->family->command;
	sim_count(ctl->chip, SIM_COUNT_BUFFER_ABORTS);
}

/* Fills unloaded entries from the array, so that they never count as a 1 programmed over a 0. */
static noinline void buffer_fill_gaps(struct intel_ctl *ctl)
{
	struct intel_buffer *buffer = &ctl->buffer;
	unsigned int i, entries = buffer->range.len >> ctl->unit_shift;

	for (i = buffer->filled; i < entries; i++)
		buffer->data[i] = sim_array_read(ctl->chip,
						 buffer->range.start + (i << ctl->unit_shift));
	buffer->filled = entries;
}

static void buffer_confirm(struct intel_ctl *ctl, u32 addr, u16 value)
{
	struct intel_buffer *buffer = &ctl->buffer;

	intel_set_mode(ctl, addr, MODE_STATUS);

	if ((u8)value != CMD_CONFIRM || buffer->bad_address ||
	    (ctl->family->aligned_buffer && !intel_same_block(ctl, ctl->setup, addr)) ||
	    sim_chip_should_fail(ctl->chip, SIM_FAULT_BUFFER_ABORT)) {
		buffer_abort(ctl);
		return;
	}

	ctl->next = ctl->family->command;
	buffer_fill_gaps(ctl);
	if (!sim_intel_program(ctl, JOB_BUFFER, buffer->range, buffer->data))
		return;

	sim_count(ctl->chip, SIM_COUNT_BUFFER_PROGRAMS);
	if (ctl->family->slow_unaligned &&
	    !IS_ALIGNED(buffer->range.start, ctl->family->buffer_size))
		sim_count(ctl->chip, SIM_COUNT_UNALIGNED_BUFFERS);
}

/* A wrong address fails only after the remaining data cycles (M58LR128G, Table 46). */
static void buffer_data(struct intel_ctl *ctl, u32 addr, u16 value)
{
	struct intel_buffer *buffer = &ctl->buffer;
	u32 offset = addr - buffer->range.start;
	u32 index = offset >> ctl->unit_shift;

	if (likely(offset < buffer->range.len)) {
		if (likely(index == buffer->filled))
			buffer->filled++;
		else
			buffer_fill_gaps(ctl);
		buffer->data[index] = value;
	} else {
		buffer->bad_address = true;
	}

	if (!--buffer->left)
		ctl->next = buffer_confirm;
}

static void buffer_first_data(struct intel_ctl *ctl, u32 addr, u16 value)
{
	struct intel_range block = ctl->family->block(ctl->chip, ctl->setup);
	struct intel_buffer *buffer = &ctl->buffer;
	struct intel_range *range = &buffer->range;

	if (ctl->family->aligned_buffer) {
		range->len = ctl->family->buffer_size;
		range->start = ALIGN_DOWN(addr, range->len);
	} else {
		range->len = buffer->left << ctl->unit_shift;
		range->start = addr;
	}

	buffer->filled = 0;
	buffer->bad_address = !intel_in_range(block, range->start) ||
			      !intel_in_range(block, range->start + range->len - 1);
	ctl->next = buffer_data;
	buffer_data(ctl, addr, value);
}

/* The model assumes that a wrong count fails at once. */
void sim_intel_buffer_count(struct intel_ctl *ctl, u32 addr, u16 value)
{
	unsigned int entries = ctl->family->buffer_size >> ctl->unit_shift;

	if (ctl->chip->options & SIM_OPT_COUNT_WRAPS)
		value %= entries;

	if (value >= entries || !intel_same_block(ctl, ctl->setup, addr)) {
		buffer_abort(ctl);
		return;
	}

	ctl->buffer.left = value + 1;
	ctl->next = buffer_first_data;
}

/* No buffer load starts until an earlier command sequence error has been cleared. */
void sim_intel_buffer_setup(struct intel_ctl *ctl, u32 addr)
{
	bool blocked = (*intel_errors(ctl, addr) & SR_SEQUENCE_ERROR) == SR_SEQUENCE_ERROR;

	sim_intel_setup(ctl, addr, CMD_BUFFER_PROGRAM,
			blocked ? ctl->family->command : sim_intel_buffer_count);
}
