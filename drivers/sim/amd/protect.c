// SPDX-License-Identifier: GPL-2.0
/*
 * Block protection on the AMD-style parts, and changes to the non-volatile bits.
 */
#include "amd.h"

static bool amd_locked(const struct sim_chip *chip, unsigned int block)
{
	const struct amd_state *s = chip->state;

	return !amd_unprotected(chip)[block] || test_bit(block, s->volatile_locks);
}

/* VPP and WP are one pin, which cannot be both low and at VPPH. */
static bool amd_wp_protects(const struct sim_chip *chip, unsigned int block)
{
	return block == amd_variant(chip)->wp_block && !chip->pins[SIM_PIN_WP] &&
	       !sim_at_vpph(chip);
}

/*
 * The protection status that the chip reports for a block. Table 19 does not say whether
 * the pins affect it. The model never shows temporary unprotect, and shows WP only with
 * SIM_OPT_STATUS_SHOWS_WP.
 */
bool sim_amd_shown_locked(const struct sim_chip *chip, unsigned int block)
{
	return amd_locked(chip, block) ||
	       (chip->options & SIM_OPT_STATUS_SHOWS_WP && amd_wp_protects(chip, block));
}

bool sim_amd_protected(const struct sim_chip *chip, unsigned int block)
{
	const struct amd_state *s = chip->state;

	if (amd_wp_protects(chip, block))
		return true;
	if (s->family->vid_protection && chip->pins[SIM_PIN_VID])
		return false;
	return amd_locked(chip, block);
}

void sim_amd_start_protect(struct sim_chip *chip, unsigned int block, struct sim_time time)
{
	struct sim_request request = { .kind = SIM_OP_PROGRAM, .time = time, .tag = AMD_PROTECT };
	struct amd_state *s = chip->state;

	s->protecting = block;
	sim_op_start(chip, &chip->ops[AMD_OP_PROTECTION], &request);
}

void sim_amd_start_unprotect(struct sim_chip *chip, struct sim_time time)
{
	struct sim_request request = { .kind = SIM_OP_ERASE, .time = time, .tag = AMD_UNPROTECT };

	sim_op_start(chip, &chip->ops[AMD_OP_PROTECTION], &request);
}

/* Clearing first programs every bit, so a failed or interrupted clear leaves random bits. */
static void amd_unprotect_ended(struct sim_chip *chip, bool done)
{
	const struct amd_state *s = chip->state;
	unsigned int block;

	sim_count(chip, SIM_COUNT_UNPROTECTS);
	for (block = 0; block < s->family->blocks; block++)
		amd_unprotected(chip)[block] = done || sim_random(chip) & 1 ? 0xff : 0;
}

void sim_amd_protection_ended(struct sim_chip *chip, struct sim_op *op)
{
	bool done = op->result == SIM_OP_DONE && !op->damaged;
	struct amd_state *s = chip->state;

	switch (op->request.tag) {
	case AMD_PROTECT:
		sim_count(chip, SIM_COUNT_PROTECTS);
		if (done || (op->result == SIM_OP_CUT && sim_random(chip) & 1))
			amd_unprotected(chip)[s->protecting] = 0;
		break;
	case AMD_UNPROTECT:
		amd_unprotect_ended(chip, done);
		break;
	case AMD_RIGHT_PASSWORD:
		s->frozen = false;
		break;
	default:
		break;
	}

	if (s->activity == AMD_CHANGING_BITS || s->activity == AMD_CHECKING_PASSWORD)
		sim_amd_program_ended(chip, op);
}
