// SPDX-License-Identifier: GPL-2.0
/*
 * Model of a generic Intel-style chip. With banks it behaves like an M58LR128G, and
 * without them like one die of an M30LW128D.
 */
#include <linux/minmax.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "generic.h"

#define READ_ASYNCHRONOUS	BIT(15)

/**
 * struct generic_state - volatile state; &sim_chip.state points to this
 * @config: the read configuration register
 * @ctl: the chip's single controller
 * @locks: the instant lock bits of each block
 */
struct generic_state {
	u16 config;
	struct intel_ctl ctl;
	u8 locks[];
};

static const struct intel_generic *intel_of(const struct sim_chip *chip)
{
	return chip->part->data;
}

static struct intel_ctl *ctl_of(const struct sim_chip *chip)
{
	struct generic_state *state = chip->state;

	return &state->ctl;
}

static unsigned int block_index(const struct sim_chip *chip, u32 addr)
{
	return sim_region_index(sim_generic_of(chip)->regions, addr);
}

static struct intel_range generic_block(struct sim_chip *chip, u32 addr)
{
	const struct sim_region *regions = sim_generic_of(chip)->regions;
	unsigned int index = block_index(chip, addr);
	u32 start = sim_region_start(regions, index);

	return (struct intel_range){ start, sim_region_start(regions, index + 1) - start };
}

static u8 *legacy_cell(const struct sim_chip *chip, u32 addr)
{
	return chip->nv + intel_of(chip)->otp_size + block_index(chip, addr) * INTEL_LEGACY_CELL;
}

static u8 *instant_bits(const struct sim_chip *chip, u32 addr)
{
	struct generic_state *state = chip->state;

	return &state->locks[block_index(chip, addr)];
}

static u8 block_status(const struct sim_chip *chip, u32 addr)
{
	switch (intel_of(chip)->locks) {
	case LOCKS_INSTANT:
		return sim_intel_lock_status(chip, *instant_bits(chip, addr));
	case LOCKS_LEGACY:
		return *legacy_cell(chip, addr) & INTEL_LEGACY_UNLOCKED ? 0 : INTEL_LOCKED;
	default:
		return 0;
	}
}

static bool generic_protects(struct sim_chip *chip, u32 addr)
{
	return block_status(chip, addr) & INTEL_LOCKED;
}

/*
 * A query table has no times for legacy locks. These are within the timeouts of the
 * kernel's cfi_cmdset_0001. A partial buffer is assumed to take as long as a full one.
 */
static struct sim_time generic_time(struct sim_chip *chip, enum intel_job job,
				    struct intel_range range)
{
	const struct sim_generic *generic = sim_generic_of(chip);

	switch (job) {
	case JOB_BUFFER:
		return generic->buffer;
	case JOB_BLOCK_ERASE:
		return generic->block_erase;
	case JOB_PROTECTION:
		if (range.len == chip->part->size)
			return (struct sim_time){ SIM_MS(500), SIM_MS(1400) };
		return (struct sim_time){ SIM_US(64), SIM_US(75) };
	default:
		return generic->word;
	}
}

static void configure(struct intel_ctl *ctl, u32 addr)
{
	struct generic_state *state = ctl->chip->state;

	state->config = addr >> ctl->chip->part->x16;
	intel_set_mode(ctl, addr, MODE_ARRAY);
}

static void lock_confirm(struct intel_ctl *ctl, u32 addr, u16 value)
{
	struct sim_chip *chip = ctl->chip;
	const struct intel_generic *intel = intel_of(chip);
	u8 command = value;

	sim_intel_lock_cycle(ctl, addr, value);

	if (command == CMD_CONFIG_CONFIRM) {
		if (intel->configurable)
			configure(ctl, addr);
		else
			sim_unsupported(chip, "Set Configuration Register");
	} else if (command != CMD_LOCK_CONFIRM && command != CMD_CONFIRM &&
		   command != CMD_LOCK_DOWN_CONFIRM) {
		intel_fail(ctl, SR_SEQUENCE_ERROR);
	} else if (command == CMD_LOCK_DOWN_CONFIRM && !intel->lock_down) {
		sim_unsupported(chip, "Lock-Down");
	} else if (intel->locks == LOCKS_NONE) {
		sim_unsupported(chip, "a lock command");
	} else if (intel->locks == LOCKS_INSTANT) {
		sim_intel_instant_lock(chip, instant_bits(chip, addr), command);
	} else if (command == CMD_LOCK_CONFIRM) {
		sim_intel_legacy_lock(ctl, addr, legacy_cell(chip, addr));
	} else {
		sim_intel_legacy_unlock(ctl, (struct intel_range){ 0, chip->part->size },
					legacy_cell(chip, 0), sim_generic_of(chip)->blocks);
	}
}

/* The cells of the protection registers, or NULL if the bank at @addr has none. */
static u8 *otp_cells(const struct intel_ctl *ctl, u32 addr)
{
	const struct intel_generic *intel = intel_of(ctl->chip);

	if (intel->otp_in_top_bank && intel_bank(ctl, addr) != intel->nr_banks - 1)
		return NULL;
	return ctl->chip->nv;
}

static void otp_data(struct intel_ctl *ctl, u32 addr, u16 value)
{
	sim_intel_otp_program(ctl, otp_cells(ctl, addr), addr, value);
}

static void generic_command(struct intel_ctl *ctl, u32 addr, u16 value)
{
	const struct intel_generic *intel = intel_of(ctl->chip);
	u8 command = value;

	if (intel->nr_banks == 1 ? sim_intel_ignores(ctl, addr, command) :
	    intel_busy(ctl) && sim_intel_busy_command(ctl, addr, command))
		return;

	switch (command) {
	case CMD_BUFFER_PROGRAM:
		if (intel->family.buffer_size)
			sim_intel_buffer_setup(ctl, addr);
		else
			sim_unsupported(ctl->chip, "a buffer program");
		break;
	case CMD_OTP_PROGRAM:
		if (intel->family.otp_fields)
			sim_intel_setup(ctl, addr, command, otp_data);
		else
			sim_unsupported(ctl->chip, "a protection register program");
		break;
	case CMD_LOCK_SETUP:
		if (intel->locks == LOCKS_LEGACY)
			sim_intel_setup(ctl, addr, command, lock_confirm);
		else if (sim_intel_accepts(ctl, addr, command, true))
			ctl->next = lock_confirm;
		break;
	case CMD_FACTORY_PROGRAM:
		sim_unsupported(ctl->chip, "factory program or chip erase");
		break;
	case CMD_CONFIGURE_STS:
		sim_unsupported(ctl->chip, "Configure STS");
		break;
	default:
		sim_intel_command(ctl, addr, command);
	}
}

static bool is_block_status(struct sim_chip *chip, u32 addr)
{
	return (addr - generic_block(chip, addr).start) >> chip->part->x16 == SIG_BLOCK_STATUS;
}

static u16 read_signature(struct sim_chip *chip, u32 addr)
{
	const struct generic_state *state = chip->state;
	u32 word = intel_bank_offset(&state->ctl, addr) >> chip->part->x16;
	int otp = otp_cells(&state->ctl, addr) ? sim_intel_otp_offset(&state->ctl, addr) : -1;

	if (word == SIG_MANUFACTURER)
		return sim_generic_id(chip, SIM_ID_MANUFACTURER);
	if (word == SIG_DEVICE)
		return sim_generic_id(chip, SIM_ID_DEVICE);
	if (is_block_status(chip, addr))
		return block_status(chip, addr);
	if (word == SIG_CONFIG && intel_of(chip)->configurable)
		return state->config & sim_ones(chip);
	if (otp >= 0)
		return sim_nv_read(chip, chip->nv, otp);

	return sim_undefined_read(chip, addr, "of a reserved signature address");
}

static u16 read_query(struct sim_chip *chip, u32 addr)
{
	u32 word = intel_bank_offset(ctl_of(chip), addr) >> chip->part->x16;

	if (addr & chip->part->x16)
		return 0;
	if (word <= SIG_BLOCK_STATUS ||
	    (word >= chip->part->cfi_size && is_block_status(chip, addr)))
		return read_signature(chip, addr);

	return sim_query(chip, word, 0);
}

/* A busy chip without banks returns its status in every read mode. */
static u16 generic_read(struct sim_chip *chip, u32 addr)
{
	struct intel_ctl *ctl = ctl_of(chip);
	enum intel_mode mode = ctl->modes[intel_bank(ctl, addr)];
	const char *conflict;

	if (mode == MODE_STATUS || (intel_of(chip)->nr_banks == 1 && intel_busy(ctl)))
		return intel_banked_status(ctl, addr);

	conflict = sim_intel_bank_conflict(ctl, addr, mode);
	if (conflict)
		return sim_undefined_read(chip, addr, conflict);

	if (mode == MODE_SIGNATURE)
		return read_signature(chip, addr);
	if (mode == MODE_QUERY)
		return read_query(chip, addr);
	return sim_intel_read_array(ctl, addr);
}

static void generic_write(struct sim_chip *chip, u32 addr, u16 value)
{
	struct intel_ctl *ctl = ctl_of(chip);

	ctl->next(ctl, addr, value);
}

static bool generic_reads_array(struct sim_chip *chip, u32 addr, u32 len)
{
	struct intel_ctl *ctl = ctl_of(chip);

	return ctl->modes[intel_bank(ctl, addr)] == MODE_ARRAY &&
	       intel_same_bank(ctl, addr, addr + len - 1) &&
	       !sim_intel_bank_conflict(ctl, addr, MODE_ARRAY) &&
	       sim_intel_readable(ctl, addr, len);
}

static bool generic_in_read_mode(struct sim_chip *chip)
{
	const struct generic_state *state = chip->state;

	return sim_intel_in_read_mode(&state->ctl) && state->config & READ_ASYNCHRONOUS;
}

static void generic_op_ended(struct sim_chip *chip, struct sim_op *op)
{
	sim_intel_op_ended(ctl_of(chip), op);
}

/* Instant locks are assumed to be set at power-up and after a reset. */
static void generic_reset(struct sim_chip *chip)
{
	struct generic_state *state = chip->state;

	sim_intel_init(&state->ctl, chip, &intel_of(chip)->family, 0);
	state->config = READ_ASYNCHRONOUS;
	memset(state->locks, INTEL_LOCKED, sim_generic_of(chip)->blocks);
}

/* Locks the factory's registers, and fills them with repeats of the unique device number. */
static void generic_manufacture(struct sim_chip *chip)
{
	const struct intel_family *family = &intel_of(chip)->family;
	unsigned int i, lock_size = 1 << chip->part->x16;
	const struct intel_otp_field *field;
	u8 *cells = chip->nv;

	for (field = family->otp; field < family->otp + family->otp_fields; field++) {
		for (i = 0; i < min(field->factory.count, lock_size * BITS_PER_BYTE); i++)
			cells[i / BITS_PER_BYTE] &= ~BIT(i % BITS_PER_BYTE);
		for (i = 0; i < field->factory.count * field->factory.size; i++)
			cells[lock_size + i] = chip->unique >> 8 * (i % sizeof(chip->unique));
		cells += sim_intel_otp_field_size(chip->part, field);
	}
}

int sim_intel_describe(struct sim_generic *generic)
{
	struct intel_generic *intel = kzalloc(sizeof(*intel), GFP_KERNEL);
	struct sim_part *part = &generic->part;
	struct intel_family *family;
	int ret;

	if (!intel)
		return -ENOMEM;

	generic->model = intel;
	ret = sim_intel_read_table(generic, intel);
	if (ret)
		return ret;

	family = &intel->family;
	family->refusal_fails = intel->nr_banks == 1;
	family->resume_keeps_mode = intel->nr_banks > 1;
	family->banked_status = intel->nr_banks > 1;
	family->command = generic_command;
	family->block = generic_block;
	family->protects = generic_protects;
	family->time = generic_time;

	part->wires = SIM_WIRE_RESET | SIM_WIRE_VPP | (intel->lock_down ? SIM_WIRE_WP : 0);
	part->supplies[SIM_PIN_VPP] = (struct sim_voltage){ 1650000, 3600000 };
	part->state_size = sizeof(struct generic_state) + generic->blocks;
	part->nv_size = intel->otp_size;
	if (intel->locks == LOCKS_LEGACY)
		part->nv_size += generic->blocks * INTEL_LEGACY_CELL;
	part->data = intel;
	part->manufacture = generic_manufacture;
	part->reset = generic_reset;
	part->read = generic_read;
	part->write = generic_write;
	part->reads_array = generic_reads_array;
	part->in_read_mode = generic_in_read_mode;
	part->op_ended = generic_op_ended;

	return 0;
}
