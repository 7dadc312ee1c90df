// SPDX-License-Identifier: GPL-2.0
/*
 * Model of the M58LR128GT and M58LR128GB. They have sixteen banks, each with its own read
 * mode, which share one command interface and one controller.
 */
#include <linux/align.h>
#include <linux/string.h>

#include "m58lr128g.h"

#define M58_OTP_LOCK		0x0002

static struct intel_range m58_block(struct sim_chip *chip, u32 addr)
{
	const struct m58_variant *variant = chip->part->data;
	u32 size = addr - variant->parameters < M58_MAIN_SIZE ? M58_PARAMETER_SIZE : M58_MAIN_SIZE;

	return (struct intel_range){ ALIGN_DOWN(addr, size), size };
}

static bool m58_protects(struct sim_chip *chip, u32 addr)
{
	return sim_m58_lock_status(chip, addr) & INTEL_LOCKED;
}

/* A main block that holds only zeros erases faster (Table 17). */
static bool m58_preprogrammed(struct sim_chip *chip, struct intel_range block)
{
	u32 addr;

	for (addr = block.start; intel_in_range(block, addr); addr += 2)
		if (sim_array_read(chip, addr))
			return false;
	return true;
}

/*
 * The times are from Table 17. It gives times for one word and for a full buffer, and a
 * partial buffer's time is interpolated linearly between them. Each maximum program time
 * is twice the typical one. The datasheet has no maximum for factory program, so the same
 * ratio is assumed.
 */
static struct sim_time m58_time(struct sim_chip *chip, enum intel_job job,
				struct intel_range range)
{
	bool fast = sim_at_vpph(chip);
	u32 word_us = fast ? 85 : 90;
	u32 full_us = fast ? 340 : 440;
	u32 us = word_us;

	switch (job) {
	case JOB_BLOCK_ERASE:
		if (range.len == M58_PARAMETER_SIZE)
			return (struct sim_time){ SIM_MS(400), SIM_MS(2500) };
		if (fast || m58_preprogrammed(chip, range))
			return (struct sim_time){ SIM_MS(1000), SIM_MS(4000) };
		return (struct sim_time){ SIM_MS(1200), SIM_MS(4000) };
	case JOB_FACTORY:
		us = 320;
		break;
	case JOB_BUFFER:
		us += (full_us - word_us) * (range.len / 2 - 1) / (M58_BUFFER_WORDS - 1);
		if (!IS_ALIGNED(range.start, M58_BUFFER_SIZE))
			us *= 2;
		break;
	default:
		break;
	}

	return (struct sim_time){ SIM_US(us), SIM_US(2 * us) };
}

static void m58_otp_data(struct intel_ctl *ctl, u32 addr, u16 value)
{
	struct m58_nv *nv = ctl->chip->nv;

	sim_intel_otp_program(ctl, nv->otp, addr, value);
}

static void m58_command(struct intel_ctl *ctl, u32 addr, u16 value)
{
	u8 command = value;

	if (intel_busy(ctl) && sim_intel_busy_command(ctl, addr, command))
		return;

	switch (command) {
	case CMD_BUFFER_PROGRAM:
		sim_intel_buffer_setup(ctl, addr);
		break;
	case CMD_FACTORY_PROGRAM:
		sim_intel_setup(ctl, addr, command, sim_m58_factory_confirm);
		break;
	case CMD_OTP_PROGRAM:
		sim_intel_setup(ctl, addr, command, m58_otp_data);
		break;
	case CMD_LOCK_SETUP:
		if (sim_intel_accepts(ctl, addr, command, true))
			ctl->next = sim_m58_lock_confirm;
		break;
	default:
		sim_intel_command(ctl, addr, command);
	}
}

static const struct intel_family m58_family = {
	.bank_shift = M58_BANK_SHIFT,
	.buffer_size = M58_BUFFER_SIZE,
	.slow_unaligned = true,
	.strict_at_vpph = true,
	.resume_keeps_mode = true,
	.banked_status = true,
	.program_latency = { SIM_US(20), SIM_US(25) },
	.erase_latency = { SIM_US(20), SIM_US(25) },
	.otp = sim_intel_st_otp,
	.otp_fields = 2,
	.command = m58_command,
	.block = m58_block,
	.protects = m58_protects,
	.time = m58_time,
};

static u16 m58_status(struct m58_state *m58, u32 addr)
{
	if (m58->factory)
		return sim_m58_factory_status(m58->ctl.chip, addr);
	return intel_banked_status(&m58->ctl, addr);
}

/*
 * Returns the reason why the bank at @addr cannot be read in @mode now, or NULL if it
 * can. Table 15 allows reading the signature while a main block in the parameter bank is
 * busy, but the datasheet's text does not, and the model follows the text.
 */
static const char *m58_dual_conflict(struct sim_chip *chip, u32 addr, enum intel_mode mode)
{
	const struct m58_variant *variant = chip->part->data;
	struct m58_state *m58 = chip->state;
	const struct intel_task *task = intel_busy(&m58->ctl);

	if (m58->factory)
		return "during factory program";
	if (!task)
		return NULL;
	if (mode != MODE_ARRAY && task->job != JOB_OTP &&
	    intel_same_bank(&m58->ctl, variant->parameters, task->range.start))
		return "of the signature or query while the parameter bank is busy";
	return sim_intel_bank_conflict(&m58->ctl, addr, mode);
}

static u16 m58_read(struct sim_chip *chip, u32 addr)
{
	struct m58_state *m58 = chip->state;
	enum intel_mode mode = m58->ctl.modes[addr >> M58_BANK_SHIFT];
	const char *conflict;

	if (mode == MODE_STATUS)
		return m58_status(m58, addr);

	conflict = m58_dual_conflict(chip, addr, mode);
	if (conflict)
		return sim_undefined_read(chip, addr, conflict);

	if (mode == MODE_SIGNATURE)
		return sim_m58_read_signature(chip, addr);
	if (mode == MODE_QUERY)
		return sim_m58_read_query(chip, addr);
	return sim_intel_read_array(&m58->ctl, addr);
}

static void m58_write(struct sim_chip *chip, u32 addr, u16 value)
{
	struct m58_state *m58 = chip->state;

	m58->ctl.next(&m58->ctl, addr, value);
}

static bool m58_reads_array(struct sim_chip *chip, u32 addr, u32 len)
{
	struct m58_state *m58 = chip->state;

	return m58->ctl.modes[addr >> M58_BANK_SHIFT] == MODE_ARRAY &&
	       !m58_dual_conflict(chip, addr, MODE_ARRAY) &&
	       sim_intel_readable(&m58->ctl, addr, len);
}

static bool m58_in_read_mode(struct sim_chip *chip)
{
	struct m58_state *m58 = chip->state;

	return sim_intel_in_read_mode(&m58->ctl) && m58->config & M58_CR_ASYNCHRONOUS;
}

static void m58_op_ended(struct sim_chip *chip, struct sim_op *op)
{
	struct m58_state *m58 = chip->state;

	if (op->request.kind != SIM_OP_DELAY)
		sim_intel_op_ended(&m58->ctl, op);
	if (m58->factory)
		sim_m58_factory_op_ended(chip, op);
}

static void m58_pin_changed(struct sim_chip *chip, enum sim_pin pin)
{
	struct m58_state *m58 = chip->state;

	if (pin == SIM_PIN_VPPH)
		sim_intel_vpph_changed(&m58->ctl);
}

static void m58_reset(struct sim_chip *chip)
{
	struct m58_state *m58 = chip->state;

	sim_intel_init(&m58->ctl, chip, &m58_family, 0);
	m58->config = M58_CR_DEFAULT;
	memset(m58->locks, INTEL_LOCKED, sizeof(m58->locks));
}

static void m58_manufacture(struct sim_chip *chip)
{
	struct m58_nv *nv = chip->nv;

	sim_intel_otp_manufacture(chip, nv->otp, M58_OTP_LOCK);
}

/* Tables 22, 23, 25 and 27. */
#define M58_PART(part_name, variant) {						\
	.name = part_name,							\
	.size = SZ_16M,								\
	.x16 = true,								\
	.wires = SIM_WIRE_RESET | SIM_WIRE_WP | SIM_WIRE_VPP | SIM_WIRE_VPPH,	\
	.supplies[SIM_PIN_VPP] = { 1300000, 3300000 },				\
	.supplies[SIM_PIN_VPPH] = { 8500000, 9500000 },				\
	.read_ns = 85,								\
	.write_ns = 85,								\
	.page_ns = 25,								\
	.page_size = 16,							\
	.reset_pulse_ns = 50,							\
	.reset_recovery_ns = 30,						\
	.reset_busy_ns = 25000,							\
	.state_size = sizeof(struct m58_state),					\
	.nv_size = sizeof(struct m58_nv),					\
	.data = variant,							\
	.manufacture = m58_manufacture,						\
	.reset = m58_reset,							\
	.read = m58_read,							\
	.write = m58_write,							\
	.reads_array = m58_reads_array,						\
	.in_read_mode = m58_in_read_mode,					\
	.op_ended = m58_op_ended,						\
	.pin_changed = m58_pin_changed,						\
}

const struct sim_part sim_m58lr128gt = M58_PART("m58lr128gt", &sim_m58_top);
const struct sim_part sim_m58lr128gb = M58_PART("m58lr128gb", &sim_m58_bottom);
