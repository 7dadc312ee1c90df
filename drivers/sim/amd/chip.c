// SPDX-License-Identifier: GPL-2.0
/*
 * The block map, reset, pins and operation callbacks of the AMD-style models.
 */
#include "amd.h"

unsigned int sim_amd_block(const struct sim_chip *chip, u32 addr)
{
	return sim_region_index(amd_variant(chip)->regions, addr);
}

u32 sim_amd_block_start(const struct sim_chip *chip, unsigned int block)
{
	return sim_region_start(amd_variant(chip)->regions, block);
}

/* Appendix C.1: a factory-locked extended block holds an identification number. */
void sim_amd_manufacture(struct sim_chip *chip)
{
	unsigned int i;

	if (!(chip->options & SIM_OPT_FACTORY_LOCKED))
		return;
	for (i = 0; i < AMD_EXTENDED_SIZE; i++)
		amd_otp(chip)->extended[i] = sim_random(chip);
}

void sim_amd_reset(struct sim_chip *chip)
{
	const struct amd_family *family = amd_variant(chip)->family;
	unsigned int longs = BITS_TO_LONGS(family->blocks);
	struct amd_state *s = chip->state;

	s->family = family;
	s->volatile_locks = s->bitmaps;
	s->erase.selected = s->bitmaps + longs;
	s->erase.refused = s->bitmaps + 2 * longs;
	s->erase.faulty = s->bitmaps + 3 * longs;
	s->bypass = family->bypass && sim_at_vpph(chip);
	if (!family->software_protection)
		return;

	/* Assume that password mode freezes the bits only from the next reset on. */
	s->frozen = sim_amd_password_mode(chip);
	if (chip->options & SIM_OPT_LOCKED_AT_POWER_UP)
		bitmap_fill(s->volatile_locks, family->blocks);
}

bool sim_amd_in_read_mode(struct sim_chip *chip)
{
	const struct amd_state *s = chip->state;

	return s->activity == AMD_IDLE && !s->next && !s->mode &&
	       !s->bypass && !s->extended && !s->stalled &&
	       !amd_suspended(chip, AMD_OP_ERASE) && !amd_suspended(chip, AMD_OP_PROGRAM);
}

bool sim_amd_ready(struct sim_chip *chip)
{
	const struct amd_state *s = chip->state;

	if (s->activity == AMD_PROGRAM_FAILED || s->activity == AMD_ERASE_FAILED)
		return s->family->ready_on_error;
	return s->activity == AMD_IDLE;
}

/* A hung operation does not count, since the driver cannot leave VPPH on indefinitely. */
static bool amd_uses_vpph(const struct sim_op *op)
{
	return sim_op_busy(op) && !op->hung;
}

/*
 * Section 2.8: VPPH puts the chip in unlock bypass, and may only be raised in read mode.
 * A suspend and unlock bypass do not count as read mode.
 */
static void amd_vpph_changed(struct sim_chip *chip)
{
	struct amd_state *s = chip->state;

	if (sim_at_vpph(chip)) {
		if (!sim_amd_in_read_mode(chip))
			sim_violation(chip, "VPPH raised outside read mode");
	} else if (amd_uses_vpph(&chip->ops[AMD_OP_PROGRAM]) ||
		   amd_uses_vpph(&chip->ops[AMD_OP_ERASE])) {
		sim_violation(chip, "VPPH removed from an operation that draws on it");
	}
	s->bypass = sim_at_vpph(chip);
}

void sim_amd_pin_changed(struct sim_chip *chip, enum sim_pin pin)
{
	if (pin == SIM_PIN_VPPH)
		amd_vpph_changed(chip);
	else if (pin == SIM_PIN_VID && !chip->pins[SIM_PIN_VID])
		sim_amd_vid_removed(chip);
}

void sim_amd_op_ended(struct sim_chip *chip, struct sim_op *op)
{
	if (op == &chip->ops[AMD_OP_PROGRAM])
		sim_amd_program_ended(chip, op);
	else if (op == &chip->ops[AMD_OP_ERASE])
		sim_amd_erase_ended(chip, op);
	else if (op == &chip->ops[AMD_OP_PROTECTION])
		sim_amd_protection_ended(chip, op);
	else if (op->result == SIM_OP_DONE)
		sim_amd_resume(chip);
}

void sim_amd_op_suspended(struct sim_chip *chip, struct sim_op *op)
{
	struct amd_state *s = chip->state;

	s->activity = AMD_IDLE;
}
