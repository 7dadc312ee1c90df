// SPDX-License-Identifier: GPL-2.0
/*
 * The two kinds of block lock. Instant locks are volatile and change at once. Legacy
 * locks are non-volatile bits, which the controller sets one at a time and clears all
 * together.
 */
#include "intel.h"

static bool held_down(const struct sim_chip *chip, u8 bits)
{
	return bits & INTEL_LOCKED_DOWN && !chip->pins[SIM_PIN_WP];
}

/*
 * While WP is low, a locked-down block reads as locked. Its own lock bit is preserved,
 * and applies again when WP goes high (M58LR128G, Table 16, note 3).
 */
u8 sim_intel_lock_status(const struct sim_chip *chip, u8 bits)
{
	return held_down(chip, bits) ? bits | INTEL_LOCKED : bits;
}

/* Applies the cycle after 60h to a block's @bits. Returns false if it is not a lock command. */
bool sim_intel_instant_lock(struct sim_chip *chip, u8 *bits, u8 command)
{
	u8 new;

	if (command == CMD_LOCK_CONFIRM)
		new = *bits | INTEL_LOCKED;
	else if (command == CMD_CONFIRM)
		new = *bits & ~INTEL_LOCKED;
	else if (command == CMD_LOCK_DOWN_CONFIRM)
		new = INTEL_LOCKED | INTEL_LOCKED_DOWN;
	else
		return false;

	if (!held_down(chip, *bits))
		*bits = new;
	return true;
}

void sim_intel_legacy_lock(struct intel_ctl *ctl, u32 addr, u8 *cell)
{
	u16 bits = sim_ones(ctl->chip) & ~INTEL_LEGACY_UNLOCKED;
	struct sim_request request = {
		.kind = SIM_OP_PROGRAM,
		.cells = cell,
		.len = 1 << ctl->unit_shift,
		.data = &bits,
	};

	if (sim_intel_refuses(ctl, false, SR_PROGRAM_ERROR))
		return;

	sim_count(ctl->chip, SIM_COUNT_PROTECTS);
	sim_intel_start(ctl, JOB_PROTECTION, ctl->family->block(ctl->chip, addr), &request);
}

void sim_intel_legacy_unlock(struct intel_ctl *ctl, struct intel_range die, u8 *cells,
			     unsigned int blocks)
{
	struct sim_request request = {
		.kind = SIM_OP_ERASE,
		.cells = cells,
		.len = blocks * INTEL_LEGACY_CELL,
	};

	if (sim_intel_refuses(ctl, false, SR_ERASE_ERROR))
		return;

	sim_count(ctl->chip, SIM_COUNT_UNPROTECTS);
	sim_intel_start(ctl, JOB_PROTECTION, die, &request);
}
