// SPDX-License-Identifier: GPL-2.0
/*
 * M58LR128G: Buffer Enhanced Factory Program (Table 6). In this mode the chip accepts no
 * commands. A write within the block is data, and a write outside it ends the mode.
 *
 * The model assumes that writes are ignored while SR0 is set, and that a partly loaded
 * buffer is discarded on exit.
 */
#include <linux/align.h>

#include "m58lr128g.h"

/* SR0 in this mode (Table 9). */
#define M58_SR_FACTORY_BUSY	BIT(0)

/* The delays of the SIM_OPT_FACTORY_SLOW_* options. The datasheet gives no such times. */
#define M58_FACTORY_STAGE_NS	SIM_US(5)
#define M58_FACTORY_WORD_NS	SIM_US(1)

/* The index in &sim_chip.ops for those delays, after the controller's program and erase. */
#define M58_FACTORY_PAUSE	2

/*
 * If @option is set, makes the chip ignore writes for @ns and returns true. With instant
 * timing the delay lasts for at most four read cycles.
 */
static bool m58_factory_pause(struct sim_chip *chip, u64 option, u64 ns)
{
	struct sim_request request = { .kind = SIM_OP_DELAY, .time = { ns }, .visible = true };

	if (!(chip->options & option))
		return false;

	sim_op_start(chip, &chip->ops[M58_FACTORY_PAUSE], &request);
	return true;
}

static bool m58_factory_busy(struct intel_ctl *ctl)
{
	return intel_busy(ctl) || sim_op_busy(&ctl->chip->ops[M58_FACTORY_PAUSE]);
}

static void m58_factory_end(struct m58_state *m58)
{
	m58->factory = M58_FACTORY_OFF;
	m58->ctl.next = m58->ctl.family->command;
}

/* With SIM_OPT_FACTORY_ABORTS, ends the mode if a buffer has failed. */
static void m58_factory_check_abort(struct m58_state *m58)
{
	if (m58->ctl.chip->options & SIM_OPT_FACTORY_ABORTS &&
	    *intel_errors(&m58->ctl, m58->factory_start))
		m58_factory_end(m58);
}

u8 sim_m58_factory_status(struct sim_chip *chip, u32 addr)
{
	struct m58_state *m58 = chip->state;
	u8 errors = *intel_errors(&m58->ctl, addr);

	if (m58->factory == M58_FACTORY_STARTING)
		return errors | SR_READY;
	if (m58->factory == M58_FACTORY_ON && m58_factory_busy(&m58->ctl))
		return errors | M58_SR_FACTORY_BUSY;
	return errors;
}

void sim_m58_factory_op_ended(struct sim_chip *chip, struct sim_op *op)
{
	struct m58_state *m58 = chip->state;

	if (m58->factory == M58_FACTORY_STARTING)
		m58->factory = M58_FACTORY_ON;
	else if (m58->factory == M58_FACTORY_ENDING)
		m58_factory_end(m58);
	else if (op->request.kind == SIM_OP_PROGRAM)
		m58_factory_check_abort(m58);
}

static bool m58_factory_refuses(struct intel_ctl *ctl, u32 addr)
{
	if (sim_intel_refuses(ctl, ctl->family->protects(ctl->chip, addr), SR_PROGRAM_ERROR))
		return true;
	if (sim_at_vpph(ctl->chip))
		return false;

	intel_fail(ctl, SR_PROGRAM_ERROR | SR_VPP_ERROR);
	sim_count(ctl->chip, SIM_COUNT_REFUSALS);
	return true;
}

/* Programs a full buffer. A failure sets SR4, but by default later buffers are still accepted. */
static void m58_factory_flush(struct intel_ctl *ctl)
{
	struct intel_buffer *buffer = &ctl->buffer;

	if (!m58_factory_refuses(ctl, buffer->range.start) &&
	    sim_intel_program(ctl, JOB_FACTORY, buffer->range, buffer->data))
		sim_count(ctl->chip, SIM_COUNT_FACTORY_PROGRAMS);
	else
		m58_factory_check_abort(ctl->chip->state);

	buffer->range.start += M58_BUFFER_SIZE;
	buffer->left = M58_BUFFER_WORDS;
}

static void m58_factory_violation(struct intel_ctl *ctl, u32 addr, u16 value, const char *what)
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

	if (m58_factory_busy(ctl)) {
		m58_factory_violation(ctl, addr, value, m58->factory == M58_FACTORY_ON ?
				      "while SR0 is set" : "before SR7 has changed");
		return;
	}

	/* Table 6 allows any data in the exit cycle, but Table 48 allows only FFFFh. */
	if (!intel_in_range(block, addr)) {
		m58_factory_violation(ctl, addr, value, "for an exit");
		if (m58_factory_pause(ctl->chip, SIM_OPT_FACTORY_SLOW_EXIT, M58_FACTORY_STAGE_NS))
			m58->factory = M58_FACTORY_ENDING;
		else
			m58_factory_end(m58);
		return;
	}

	if (!intel_in_range(block, buffer->range.start)) {
		m58_factory_violation(ctl, addr, value, "after the end of the block");
		return;
	}

	if (addr != m58->factory_start)
		m58_factory_violation(ctl, addr, value, "and not at the start address");

	buffer->data[M58_BUFFER_WORDS - buffer->left] = value;
	if (--buffer->left)
		m58_factory_pause(ctl->chip, SIM_OPT_FACTORY_SLOW_WORDS, M58_FACTORY_WORD_NS);
	else
		m58_factory_flush(ctl);
}

void sim_m58_factory_confirm(struct intel_ctl *ctl, u32 addr, u16 value)
{
	struct m58_state *m58 = ctl->chip->state;

	if (!sim_intel_confirmed(ctl, addr, value, CMD_CONFIRM) || m58_factory_refuses(ctl, addr))
		return;

	if (!IS_ALIGNED(addr, M58_BUFFER_SIZE)) {
		sim_violation(ctl->chip, "factory program from %#x, off a buffer boundary", addr);
		intel_fail(ctl, SR_PROGRAM_ERROR);
		return;
	}

	if (m58_factory_pause(ctl->chip, SIM_OPT_FACTORY_SLOW_START, M58_FACTORY_STAGE_NS))
		m58->factory = M58_FACTORY_STARTING;
	else
		m58->factory = M58_FACTORY_ON;
	m58->factory_start = addr;
	ctl->buffer.range = (struct intel_range){ addr, M58_BUFFER_SIZE };
	ctl->buffer.left = M58_BUFFER_WORDS;
	ctl->next = m58_factory_data;
}
