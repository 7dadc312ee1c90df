// SPDX-License-Identifier: GPL-2.0
/*
 * Model of the M50LPW116. On the LPC bus it decodes 32 address bits, to select either the
 * array or the registers. On the A/A Mux interface it has no registers and no protection,
 * and has two more commands: Quadruple Byte Program and Chip Erase.
 */
#include <linux/align.h>
#include <linux/bitfield.h>
#include <linux/sizes.h>
#include <linux/string.h>

#include "intel.h"

#define M50_DEVICE		0x30
#define M50_SHIFT		21
#define M50_SIZE		BIT(M50_SHIFT)
#define M50_TOP_BLOCK		0x1fc000
#define M50_QUADRUPLE		4
#define M50_NO_ANSWER		0xff

#define M50_CMD_RESERVED	0x00

/* Fields of an LPC address. An address bit must be the inverse of its ID strap (Table 3). */
#define M50_LPC_ID0		BIT(21)
#define M50_LPC_ARRAY		BIT(22)
#define M50_LPC_ID3_1		GENMASK(25, 23)
#define M50_LPC_CHIP		(GENMASK(31, 23) | M50_LPC_ID0)

/* Tables 12 to 14. A lock register is at its block's address plus two. */
#define M50_REG_LOCK		0x000002
#define M50_REG_MANUFACTURER	0x1c0000
#define M50_REG_DEVICE		0x1c0001
#define M50_REG_GPI		0x1c0100

#define M50_WRITE_LOCK		BIT(0)
#define M50_LOCK_DOWN		BIT(1)
#define M50_READ_LOCK		BIT(2)
#define M50_LOCK_BITS		(M50_WRITE_LOCK | M50_LOCK_DOWN | M50_READ_LOCK)
#define M50_GPI_BITS		GENMASK(4, 0)

struct m50_state {
	struct intel_ctl ctl;
	u32 lpc_base;
	u8 locks[M50_SIZE / SZ_8K];	/* indexed by register address / 8 KiB */
};

/* Table 4. */
static struct intel_range m50_block(struct sim_chip *chip, u32 addr)
{
	u32 size;

	if (addr < 0x010000)
		size = SZ_4K;
	else if (addr < 0x1f0000)
		size = SZ_64K;
	else if (addr < 0x1f8000)
		size = SZ_32K;
	else if (addr < M50_TOP_BLOCK)
		size = SZ_8K;
	else
		size = SZ_16K;

	return (struct intel_range){ ALIGN_DOWN(addr, size), size };
}

/* The address of the lock register for the block at @addr. Blocks 0 to 15 share one. */
static u32 m50_lock_address(struct sim_chip *chip, u32 addr)
{
	return (addr < SZ_64K ? 0 : m50_block(chip, addr).start) + M50_REG_LOCK;
}

static u8 *m50_lock(struct sim_chip *chip, u32 addr)
{
	struct m50_state *m50 = chip->state;

	return &m50->locks[m50_lock_address(chip, addr) / SZ_8K];
}

static bool m50_protects(struct sim_chip *chip, u32 addr)
{
	enum sim_pin pin = addr >= M50_TOP_BLOCK ? SIM_PIN_TBL : SIM_PIN_WP;

	return !chip->aa_mux && (!chip->pins[pin] || *m50_lock(chip, addr) & M50_WRITE_LOCK);
}

/*
 * The times are from Table 15, which has one erase time for all block sizes. It has no
 * maximum for Chip Erase, so ten times the typical time is assumed.
 */
static struct sim_time m50_time(struct sim_chip *chip, enum intel_job job,
				struct intel_range range)
{
	switch (job) {
	case JOB_CHIP_ERASE:
		return (struct sim_time){ SIM_MS(18000) * range.len >> M50_SHIFT,
					  SIM_MS(180000) * range.len >> M50_SHIFT };
	case JOB_BLOCK_ERASE:
		if (sim_at_vpph(chip))
			return (struct sim_time){ SIM_MS(750), SIM_MS(8000) };
		return (struct sim_time){ SIM_MS(1000), SIM_MS(10000) };
	default:
		return (struct sim_time){ SIM_US(10), SIM_US(200) };
	}
}

static void m50_quadruple_start(struct intel_ctl *ctl, bool all_ones)
{
	struct intel_buffer *buffer = &ctl->buffer;
	struct sim_chip *chip = ctl->chip;
	const char *error;

	if (buffer->loaded != GENMASK(M50_QUADRUPLE - 1, 0)) {
		error = "of bytes that are not adjacent";
		intel_fail(ctl, SR_SEQUENCE_ERROR);
	} else if (sim_vpp_valid(chip) && !sim_at_vpph(chip)) {
		error = "without VPPH";
		intel_fail(ctl, SR_VPP_ERROR);
	} else {
		if (sim_intel_program(ctl, JOB_BUFFER, buffer->range, buffer->data))
			sim_count(chip, SIM_COUNT_MULTI_PROGRAMS);
		return;
	}

	if (!all_ones)
		sim_violation(chip, "quadruple program at %#x %s", buffer->range.start, error);
}

static void m50_quadruple_data(struct intel_ctl *ctl, u32 addr, u16 value)
{
	struct intel_buffer *buffer = &ctl->buffer;

	if (buffer->left == M50_QUADRUPLE) {
		buffer->range.start = ALIGN_DOWN(addr, M50_QUADRUPLE);
		buffer->range.len = M50_QUADRUPLE;
		buffer->loaded = 0;
	}

	if (intel_in_range(buffer->range, addr)) {
		buffer->data[addr % M50_QUADRUPLE] = value;
		buffer->loaded |= BIT(addr % M50_QUADRUPLE);
	}

	if (--buffer->left)
		return;

	sim_intel_last_cycle(ctl, addr, value);
	m50_quadruple_start(ctl, intel_all_ones(ctl, value));
}

static void m50_chip_erase_confirm(struct intel_ctl *ctl, u32 addr, u16 value)
{
	if (!sim_intel_confirmed(ctl, addr, value, CMD_CHIP_ERASE_CONFIRM) ||
	    sim_intel_refuses(ctl, false, 0))
		return;

	if (!sim_at_vpph(ctl->chip))
		sim_violation(ctl->chip, "chip erase without VPPH");

	sim_count(ctl->chip, SIM_COUNT_CHIP_ERASES);
	sim_intel_erase(ctl, JOB_CHIP_ERASE, 0);
}

static void m50_mux_setup(struct intel_ctl *ctl, u32 addr, u8 command, intel_cycle_fn *next)
{
	if (ctl->chip->aa_mux)
		sim_intel_setup(ctl, addr, command, next);
	else
		sim_violation(ctl->chip, "command %02Xh on the LPC interface", command);
}

/* Table 10. */
static void m50_command(struct intel_ctl *ctl, u32 addr, u16 value)
{
	u8 command = value;

	if (sim_intel_ignores(ctl, addr, command))
		return;

	switch (command) {
	case CMD_READ_QUERY:
		intel_set_mode(ctl, addr, MODE_SIGNATURE);
		break;
	case CMD_QUADRUPLE_PROGRAM:
		ctl->buffer.left = M50_QUADRUPLE;
		m50_mux_setup(ctl, addr, command, m50_quadruple_data);
		break;
	case CMD_CHIP_ERASE:
		m50_mux_setup(ctl, addr, command, m50_chip_erase_confirm);
		break;
	case M50_CMD_RESERVED:
	case CMD_LOCK_CONFIRM:
	case CMD_LOCK_DOWN_CONFIRM:
	case CMD_LOCK_SETUP:
	case CMD_OTP_PROGRAM:
		sim_violation(ctl->chip, "reserved command %02Xh at %#x", command, addr);
		break;
	default:
		sim_intel_command(ctl, addr, command);
	}
}

/* The datasheet gives only maximum suspend latencies, so they are used as fixed times. */
static const struct intel_family m50_family = {
	.bank_shift = M50_SHIFT,
	.program_latency = { SIM_US(5) },
	.erase_latency = { SIM_US(30) },
	.command = m50_command,
	.block = m50_block,
	.protects = m50_protects,
	.time = m50_time,
};

static u8 m50_read_id(struct sim_chip *chip, bool device)
{
	return device ? sim_id(chip, SIM_ID_DEVICE, M50_DEVICE) :
			sim_id(chip, SIM_ID_MANUFACTURER, ST_MANUFACTURER);
}

static u8 m50_read_register(struct sim_chip *chip, u32 reg)
{
	if (reg == m50_lock_address(chip, reg))
		return *m50_lock(chip, reg);
	if (reg == M50_REG_MANUFACTURER || reg == M50_REG_DEVICE)
		return m50_read_id(chip, reg == M50_REG_DEVICE);
	if (reg == M50_REG_GPI)
		return chip->pins[SIM_PIN_GPI] & M50_GPI_BITS;

	return sim_undefined_read(chip, reg, "of a register that does not exist");
}

static void m50_write_register(struct sim_chip *chip, u32 reg, u8 value)
{
	u8 *lock = m50_lock(chip, reg);

	if (reg == M50_REG_MANUFACTURER || reg == M50_REG_DEVICE || reg == M50_REG_GPI)
		return;

	if (reg != m50_lock_address(chip, reg)) {
		sim_violation(chip, "write at %#x to a register that does not exist", reg);
		return;
	}

	if (value & ~M50_LOCK_BITS)
		sim_violation(chip, "reserved bits in %02Xh for the lock register at %#x", value,
			      reg);
	if (!(*lock & M50_LOCK_DOWN))
		*lock = value & M50_LOCK_BITS;
}

static bool m50_selects_array(struct sim_chip *chip, u32 addr)
{
	struct m50_state *m50 = chip->state;

	return chip->aa_mux || ALIGN_DOWN(addr, M50_SIZE) == (m50->lpc_base | M50_LPC_ARRAY);
}

static bool m50_selects_registers(struct sim_chip *chip, u32 addr)
{
	struct m50_state *m50 = chip->state;

	return ALIGN_DOWN(addr, M50_SIZE) == m50->lpc_base;
}

/* The model assumes that the registers can be read and written while the controller is busy. */
static u16 m50_read(struct sim_chip *chip, u32 addr)
{
	struct m50_state *m50 = chip->state;
	struct intel_ctl *ctl = &m50->ctl;
	u32 offset = addr % M50_SIZE;

	if (!m50_selects_array(chip, addr))
		return m50_selects_registers(chip, addr) ? m50_read_register(chip, offset) :
							   M50_NO_ANSWER;

	switch (ctl->modes[0]) {
	case MODE_STATUS:
		return intel_status(ctl, offset);
	case MODE_SIGNATURE:
		if (offset > SIG_DEVICE)
			return sim_undefined_read(chip, offset, "of a reserved signature address");
		return m50_read_id(chip, offset == SIG_DEVICE);
	default:
		if (*m50_lock(chip, offset) & M50_READ_LOCK)
			return 0;
		return sim_intel_read_array(ctl, offset);
	}
}

static void m50_write(struct sim_chip *chip, u32 addr, u16 value)
{
	struct m50_state *m50 = chip->state;

	if (m50_selects_array(chip, addr))
		m50->ctl.next(&m50->ctl, addr % M50_SIZE, value);
	else if (m50_selects_registers(chip, addr))
		m50_write_register(chip, addr % M50_SIZE, value);
}

static bool m50_reads_array(struct sim_chip *chip, u32 addr, u32 len)
{
	struct m50_state *m50 = chip->state;
	u32 offset = addr % M50_SIZE;

	return m50_selects_array(chip, addr) && m50->ctl.modes[0] == MODE_ARRAY &&
	       !(*m50_lock(chip, offset) & M50_READ_LOCK) &&
	       sim_intel_readable(&m50->ctl, offset, len);
}

static bool m50_in_read_mode(struct sim_chip *chip)
{
	struct m50_state *m50 = chip->state;

	return sim_intel_in_read_mode(&m50->ctl);
}

/* Only the A/A Mux interface has the Ready/Busy pin. */
static bool m50_ready(struct sim_chip *chip)
{
	struct m50_state *m50 = chip->state;

	return !chip->aa_mux || !intel_busy(&m50->ctl);
}

/* The model assumes that Chip Erase works block by block, and stops at the first failure. */
static void m50_op_ended(struct sim_chip *chip, struct sim_op *op)
{
	struct m50_state *m50 = chip->state;
	struct intel_task *erase = &m50->ctl.erase;
	u32 next = erase->range.start + erase->range.len;

	sim_intel_op_ended(&m50->ctl, op);

	if (op == erase->op && erase->job == JOB_CHIP_ERASE && op->result == SIM_OP_DONE &&
	    next < M50_SIZE)
		sim_intel_erase(&m50->ctl, JOB_CHIP_ERASE, next);
}

static void m50_pin_changed(struct sim_chip *chip, enum sim_pin pin)
{
	struct m50_state *m50 = chip->state;

	if (pin == SIM_PIN_VPPH)
		sim_intel_vpph_changed(&m50->ctl);
	else if ((pin == SIM_PIN_WP || pin == SIM_PIN_TBL) && !chip->aa_mux &&
		 sim_intel_working(&m50->ctl))
		sim_violation(chip, "%s changed during a program or erase",
			      pin == SIM_PIN_WP ? "WP" : "TBL");
}

static void m50_reset(struct sim_chip *chip)
{
	struct m50_state *m50 = chip->state;
	u32 straps = FIELD_PREP(M50_LPC_ID3_1, chip->lpc_id >> 1) |
		     FIELD_PREP(M50_LPC_ID0, chip->lpc_id & 1);

	sim_intel_init(&m50->ctl, chip, &m50_family, 0);
	m50->lpc_base = M50_LPC_CHIP & ~straps;
	memset(m50->locks, M50_WRITE_LOCK, sizeof(m50->locks));
}

/*
 * An LPC read takes 19 clocks of 30 ns, and a write takes 17 (Tables 5 and 6). The reset
 * times are from Table 24. The A/A Mux cycle times are in board/clock.c.
 */
const struct sim_part sim_m50lpw116 = {
	.name = "m50lpw116",
	.size = M50_SIZE,
	.x8 = true,
	.lpc = true,
	.wires = SIM_WIRE_RESET | SIM_WIRE_WP | SIM_WIRE_TBL | SIM_WIRE_VPP | SIM_WIRE_VPPH,
	.supplies[SIM_PIN_VPP] = { 3000000, 3600000 },	/* Table 21 */
	.supplies[SIM_PIN_VPPH] = { 11400000, 12600000 },
	.read_ns = 570,
	.write_ns = 510,
	.reset_pulse_ns = 100,
	.reset_recovery_ns = 30000,
	.reset_busy_ns = 30000,
	.state_size = sizeof(struct m50_state),
	.reset = m50_reset,
	.read = m50_read,
	.write = m50_write,
	.reads_array = m50_reads_array,
	.in_read_mode = m50_in_read_mode,
	.op_ended = m50_op_ended,
	.pin_changed = m50_pin_changed,
	.ready = m50_ready,
};
