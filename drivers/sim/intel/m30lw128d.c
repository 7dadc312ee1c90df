// SPDX-License-Identifier: GPL-2.0
/*
 * M30LW128D: two 64 Mbit dies in a package. A23 selects one, and they share
 * nothing but the bus, VPEN and the open-drain STS pin.
 */
#include <linux/align.h>
#include <linux/kernel.h>
#include <linux/sizes.h>

#include "intel.h"

#define M30_DEVICE		0x8817
#define M30_DIES		2
#define M30_DIE_SHIFT		23
#define M30_DIE_SIZE		BIT(M30_DIE_SHIFT)
#define M30_BLOCK_SIZE		SZ_128K
#define M30_BLOCKS		128
#define M30_OTP_LOCK		0xfffe

/* While SR7 is low the other bits float (Table 11). Assume that the bus pulls them up. */
#define M30_STATUS_BUSY		0x7f

/* STS configuration codes (Table 6). With neither bit set, STS acts as Ready/Busy. */
#define M30_STS_ERASE_PULSE	BIT(0)
#define M30_STS_PROGRAM_PULSE	BIT(1)

#define M30_QUERY_SIZE		0x27
#define M30_QUERY_BLOCKS	0x2d

struct m30_state {
	struct intel_ctl dies[M30_DIES];
	u8 sts[M30_DIES];
};

struct m30_nv {
	u8 otp[OTP_FIRST_SIZE];
	u8 protection[M30_BLOCKS][INTEL_LEGACY_CELL];
};

/* Tables 26 to 31. */
static const u8 m30_query[] = {
	[0x00] = ST_MANUFACTURER, M30_DEVICE & 0xff,
	[0x10] = 'Q', 'R', 'Y', 0x01, 0x00, 0x31, 0x00, 0x00, 0x00, 0x00, 0x00,
	[0x1b] = 0x27, 0x36, 0x00, 0x00, 0x04, 0x08, 0x0a, 0x00, 0x04, 0x04, 0x04, 0x00,
	[0x27] = 0x18, 0x02, 0x00, 0x05, 0x00, 0x01, 0x7f, 0x00, 0x00, 0x02,
	[0x31] = 'P', 'R', 'I', '1', '1', 0xce, 0x06, 0x00, 0x00, 0x01, 0x01, 0x00, 0x33, 0x00,
	[0x3f] = 0x01, 0x80, 0x00, 0x03, 0x03, 0x03, 0x00,
};

static struct intel_ctl *m30_die(struct sim_chip *chip, u32 addr)
{
	struct m30_state *m30 = chip->state;

	return &m30->dies[addr >> M30_DIE_SHIFT];
}

static struct intel_range m30_block(struct sim_chip *chip, u32 addr)
{
	return (struct intel_range){ ALIGN_DOWN(addr, M30_BLOCK_SIZE), M30_BLOCK_SIZE };
}

static bool m30_protects(struct sim_chip *chip, u32 addr)
{
	struct m30_nv *nv = chip->nv;

	return !(nv->protection[addr / M30_BLOCK_SIZE][0] & INTEL_LEGACY_UNLOCKED);
}

/* The times are from Table 10. A partial buffer takes as long as a full one. */
static struct sim_time m30_time(struct sim_chip *chip, enum intel_job job,
				struct intel_range range)
{
	switch (job) {
	case JOB_BUFFER:
		return (struct sim_time){ SIM_US(192), SIM_US(576) };
	case JOB_BLOCK_ERASE:
		return (struct sim_time){ SIM_MS(1200), SIM_MS(4800) };
	case JOB_PROTECTION:
		if (range.len == M30_DIE_SIZE)
			return (struct sim_time){ SIM_MS(750), SIM_MS(1200) };
		return (struct sim_time){ SIM_US(18), SIM_US(30) };
	default:
		return (struct sim_time){ SIM_US(16), SIM_US(48) };
	}
}

static void m30_protection_confirm(struct intel_ctl *ctl, u32 addr, u16 value)
{
	struct intel_range die = { ALIGN_DOWN(addr, M30_DIE_SIZE), M30_DIE_SIZE };
	struct m30_nv *nv = ctl->chip->nv;

	sim_intel_lock_cycle(ctl, addr, value);

	if ((u8)value == CMD_LOCK_CONFIRM)
		sim_intel_legacy_lock(ctl, addr, nv->protection[addr / M30_BLOCK_SIZE]);
	else if ((u8)value == CMD_CONFIRM)
		sim_intel_legacy_unlock(ctl, die, nv->protection[die.start / M30_BLOCK_SIZE],
					M30_BLOCKS / M30_DIES);
	else
		intel_fail(ctl, SR_SEQUENCE_ERROR);
}

/* The upper die's protection register is reserved. */
static void m30_otp_data(struct intel_ctl *ctl, u32 addr, u16 value)
{
	struct m30_nv *nv = ctl->chip->nv;

	sim_intel_otp_program(ctl, addr < M30_DIE_SIZE ? nv->otp : NULL, addr, value);
}

static void m30_sts_code(struct intel_ctl *ctl, u32 addr, u16 value)
{
	struct m30_state *m30 = ctl->chip->state;

	sim_intel_last_cycle(ctl, addr, value);

	if ((u8)value & ~(M30_STS_ERASE_PULSE | M30_STS_PROGRAM_PULSE))
		intel_fail(ctl, SR_SEQUENCE_ERROR);
	else
		m30->sts[addr >> M30_DIE_SHIFT] = value;
}

static void m30_command(struct intel_ctl *ctl, u32 addr, u16 value)
{
	u8 command = value;

	if (sim_intel_ignores(ctl, addr, command))
		return;

	switch (command) {
	case CMD_BUFFER_PROGRAM:
		sim_intel_buffer_setup(ctl, addr);
		break;
	case CMD_LOCK_SETUP:
		sim_intel_setup(ctl, addr, command, m30_protection_confirm);
		break;
	case CMD_OTP_PROGRAM:
		sim_intel_setup(ctl, addr, command, m30_otp_data);
		break;
	case CMD_CONFIGURE_STS:
		if (sim_intel_accepts(ctl, addr, command, false))
			ctl->next = m30_sts_code;
		break;
	default:
		sim_intel_command(ctl, addr, command);
	}
}

static const struct intel_family m30_family = {
	.bank_shift = M30_DIE_SHIFT,
	.buffer_size = 32,
	.aligned_buffer = true,
	.refusal_fails = true,
	.program_covers_block = true,
	.resume_needs_read_array = true,
	.addressed_commands = true,
	.program_latency = { SIM_US(1), SIM_US(20) },
	.erase_latency = { SIM_US(1), SIM_US(25) },
	.otp = sim_intel_st_otp,
	.otp_fields = 1,
	.command = m30_command,
	.block = m30_block,
	.protects = m30_protects,
	.time = m30_time,
};

static bool m30_is_block_status(u32 addr)
{
	return addr % M30_BLOCK_SIZE / 2 == SIG_BLOCK_STATUS;
}

/* Tables 7 to 9. Only the protection register decodes A0. */
static u16 m30_read_signature(struct sim_chip *chip, u32 addr)
{
	struct m30_nv *nv = chip->nv;
	u32 word = addr % M30_DIE_SIZE / 2;

	if (word == SIG_MANUFACTURER)
		return sim_id(chip, SIM_ID_MANUFACTURER, ST_MANUFACTURER) & sim_ones(chip);
	if (word == SIG_DEVICE)
		return sim_id(chip, SIM_ID_DEVICE, M30_DEVICE) & sim_ones(chip);
	if (m30_is_block_status(addr))
		return m30_protects(chip, addr);
	if (addr - 2 * SIG_OTP < sizeof(nv->otp))
		return sim_nv_read(chip, nv->otp, addr - 2 * SIG_OTP);

	return sim_undefined_read(chip, addr, "of a reserved signature address");
}

/*
 * The datasheet gives the query table only for the lower die. Here the upper die's table
 * describes a single 8 MiB die, to expose a driver that takes it for the whole package.
 */
static u16 m30_read_query(struct sim_chip *chip, u32 addr)
{
	u32 word = addr % M30_DIE_SIZE / 2;

	if (addr & 1)
		return 0;
	if (m30_is_block_status(addr))
		return m30_protects(chip, addr);
	if (addr >= M30_DIE_SIZE && word == M30_QUERY_SIZE)
		return M30_DIE_SHIFT;
	if (addr >= M30_DIE_SIZE && word == M30_QUERY_BLOCKS)
		return M30_BLOCKS / M30_DIES - 1;

	return sim_query(chip, word, word < ARRAY_SIZE(m30_query) ? m30_query[word] : 0);
}

static u16 m30_read(struct sim_chip *chip, u32 addr)
{
	struct intel_ctl *ctl = m30_die(chip, addr);

	if (intel_busy(ctl))
		return M30_STATUS_BUSY;

	switch (ctl->modes[addr >> M30_DIE_SHIFT]) {
	case MODE_STATUS:
		return intel_status(ctl, addr);
	case MODE_SIGNATURE:
		return m30_read_signature(chip, addr);
	case MODE_QUERY:
		return m30_read_query(chip, addr);
	default:
		return sim_intel_read_array(ctl, addr);
	}
}

static void m30_write(struct sim_chip *chip, u32 addr, u16 value)
{
	struct intel_ctl *ctl = m30_die(chip, addr);

	ctl->next(ctl, addr, value);
}

static bool m30_reads_array(struct sim_chip *chip, u32 addr, u32 len)
{
	struct intel_ctl *ctl = m30_die(chip, addr);

	return ctl->modes[addr >> M30_DIE_SHIFT] == MODE_ARRAY && !intel_busy(ctl) &&
	       sim_intel_readable(ctl, addr, len);
}

static bool m30_in_read_mode(struct sim_chip *chip)
{
	struct m30_state *m30 = chip->state;

	return sim_intel_in_read_mode(&m30->dies[0]) && sim_intel_in_read_mode(&m30->dies[1]);
}

static bool m30_ready(struct sim_chip *chip)
{
	struct m30_state *m30 = chip->state;

	return (m30->sts[0] || !intel_busy(&m30->dies[0])) &&
	       (m30->sts[1] || !intel_busy(&m30->dies[1]));
}

static void m30_op_ended(struct sim_chip *chip, struct sim_op *op)
{
	struct m30_state *m30 = chip->state;
	unsigned int die = (op - chip->ops) / 2;
	struct intel_ctl *ctl = &m30->dies[die];
	bool erase = op == ctl->erase.op;

	sim_intel_op_ended(ctl, op);
	if (op->result == SIM_OP_CUT)
		return;

	if (m30->sts[0] != m30->sts[1])
		sim_violation(chip, "operation with STS code %u on one die, %u on the other",
			      m30->sts[0], m30->sts[1]);

	/* Table 6 specifies no pulse for a change of protection, so the model gives none. */
	if ((erase ? ctl->erase.job : ctl->program.job) != JOB_PROTECTION &&
	    m30->sts[die] & (erase ? M30_STS_ERASE_PULSE : M30_STS_PROGRAM_PULSE) &&
	    m30_ready(chip))
		sim_ready_pulse(chip);
}

static void m30_reset(struct sim_chip *chip)
{
	struct m30_state *m30 = chip->state;
	unsigned int die;

	for (die = 0; die < M30_DIES; die++)
		sim_intel_init(&m30->dies[die], chip, &m30_family, die);
}

static void m30_manufacture(struct sim_chip *chip)
{
	struct m30_nv *nv = chip->nv;

	sim_intel_otp_manufacture(chip, nv->otp, M30_OTP_LOCK);
}

/* Tables 15 to 18 and 20. */
const struct sim_part sim_m30lw128d = {
	.name = "m30lw128d",
	.size = SZ_16M,
	.x8 = true,
	.x16 = true,
	.two_dies = true,
	.wires = SIM_WIRE_RESET | SIM_WIRE_VPP | SIM_WIRE_IRQ,
	.supplies[SIM_PIN_VPP] = { 2700000, 3600000 },
	.read_ns = 110,
	.write_ns = 100,
	.page_ns = 25,
	.page_size = 8,
	.reset_pulse_ns = 100,
	.reset_recovery_ns = 1000,
	.reset_busy_ns = 30000,
	.state_size = sizeof(struct m30_state),
	.nv_size = sizeof(struct m30_nv),
	.manufacture = m30_manufacture,
	.reset = m30_reset,
	.read = m30_read,
	.write = m30_write,
	.reads_array = m30_reads_array,
	.in_read_mode = m30_in_read_mode,
	.op_ended = m30_op_ended,
	.ready = m30_ready,
};
