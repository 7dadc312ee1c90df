// SPDX-License-Identifier: GPL-2.0
/*
 * Block Erase and Chip Erase on the AMD-style parts (sections 6.1.4 to 6.1.7).
 *
 * The model assumes that the selected blocks are erased one at a time, lowest first, and
 * that the erase continues after a block fails. A block's protection is checked when the
 * block is selected.
 */
#include <linux/math64.h>

#include "amd.h"

#define AMD_TIMEOUT_US		50
#define AMD_ABORT_US		10
#define AMD_ALL_PROTECTED_US	100	/* busy time if all blocks are protected */
#define AMD_LONG_REFUSAL_US	400

static void amd_show_erase(struct sim_chip *chip, enum amd_activity activity)
{
	u16 ones = activity == AMD_ERASE_TIMEOUT ? 0 : AMD_DQ3_TIMER;
	struct amd_state *s = chip->state;

	sim_amd_show_status(chip, activity, ones,
			    AMD_DQ7_POLL | AMD_DQ5_ERROR | AMD_DQ3_TIMER | AMD_DQ2_TOGGLE);
	s->idle_banks = ~s->erase.banks;
}

static void amd_erase_delay(struct sim_chip *chip, unsigned int us, bool visible)
{
	struct sim_request request = {
		.kind = SIM_OP_DELAY,
		.time.typical = SIM_US(us),
		.visible = visible,
	};

	sim_op_cancel(chip, &chip->ops[AMD_OP_ERASE]);
	sim_op_start(chip, &chip->ops[AMD_OP_ERASE], &request);
}

/* Starts erasing the lowest selected block from @from on. Returns false if there is none. */
static bool amd_erase_next(struct sim_chip *chip, unsigned int from)
{
	struct amd_state *s = chip->state;
	const struct amd_family *family = s->family;
	unsigned int block = find_next_bit(s->erase.selected, family->blocks, from);
	struct sim_request request = {
		.kind = SIM_OP_ERASE,
		.time = family->block_erase,
		.needs_vpp = sim_at_vpph(chip),
		.visible = !from,
	};

	if (block >= family->blocks)
		return false;

	s->erase.block = block;
	request.offset = sim_amd_block_start(chip, block);
	request.len = sim_amd_block_start(chip, block + 1) - request.offset;
	if (s->activity == AMD_ERASING_CHIP) {
		const struct sim_time *all = &family->chip_erase;
		u32 size = chip->part->size;

		request.time.typical = mul_u64_u32_div(all->typical, request.len, size);
		request.time.maximum = mul_u64_u32_div(all->maximum, request.len, size);
	} else {
		sim_count(chip, SIM_COUNT_BLOCK_ERASES);
	}
	sim_op_start(chip, &chip->ops[AMD_OP_ERASE], &request);
	return true;
}

static void amd_erase_run(struct sim_chip *chip, enum amd_activity activity)
{
	/* The busy time for protected blocks includes the erase timeout. */
	unsigned int spent = activity == AMD_ERASING_BLOCKS ? AMD_TIMEOUT_US : 0;
	unsigned int refusal = chip->options & SIM_OPT_LONG_REFUSAL ? AMD_LONG_REFUSAL_US :
								      AMD_ALL_PROTECTED_US;

	amd_show_erase(chip, activity);
	if (!amd_erase_next(chip, 0))
		amd_erase_delay(chip, refusal - spent, true);
}

static bool amd_erase_begin(struct sim_chip *chip)
{
	struct amd_state *s = chip->state;

	if (sim_amd_forbidden_in_suspend(chip, "erase"))
		return false;
	if (s->extended) {
		sim_violation(chip, "erase in the extended block");
		return false;
	}
	bitmap_zero(s->erase.selected, s->family->blocks);
	bitmap_zero(s->erase.refused, s->family->blocks);
	bitmap_zero(s->erase.faulty, s->family->blocks);
	s->erase.banks = 0;
	s->erase.in_bypass = s->bypass;
	s->erase.needs_reset = false;
	return true;
}

static void amd_erase_select(struct sim_chip *chip, unsigned int block)
{
	struct amd_state *s = chip->state;

	s->erase.banks |= amd_bank(chip, sim_amd_block_start(chip, block));
	if (sim_amd_protected(chip, block)) {
		sim_count(chip, SIM_COUNT_REFUSALS);
		__set_bit(block, s->erase.refused);
	} else {
		__set_bit(block, s->erase.selected);
	}
}

/*
 * Selects a block and restarts the erase timeout. With instant timing the timeout is
 * zero, so no second block can be added.
 */
static void amd_erase_add(struct sim_chip *chip, u32 addr)
{
	struct amd_state *s = chip->state;

	amd_erase_select(chip, sim_amd_block(chip, addr));
	amd_show_erase(chip, AMD_ERASE_TIMEOUT);
	if (chip->options & SIM_OPT_QUIET_TIMEOUT)
		s->toggling = 0;
	amd_erase_delay(chip, AMD_TIMEOUT_US, false);
}

void sim_amd_erase_blocks(struct sim_chip *chip, u32 addr)
{
	if (!amd_bypass_elsewhere(chip, addr) && amd_erase_begin(chip))
		amd_erase_add(chip, addr);
}

void sim_amd_erase_chip(struct sim_chip *chip)
{
	const struct amd_state *s = chip->state;
	unsigned int block;

	if (!s->family->chip_erase.typical) {
		sim_amd_unsupported(chip, "Chip Erase");
		return;
	}
	if (!amd_erase_begin(chip))
		return;

	for (block = 0; block < s->family->blocks; block++)
		amd_erase_select(chip, block);
	sim_count(chip, SIM_COUNT_CHIP_ERASES);
	amd_erase_run(chip, AMD_ERASING_CHIP);
}

static bool amd_erase_can_suspend(struct sim_chip *chip)
{
	if (amd_variant(chip)->family->erase_suspend.typical)
		return true;

	sim_amd_unsupported(chip, "Erase Suspend");
	return false;
}

static void amd_erase_suspend_now(struct sim_chip *chip)
{
	sim_op_suspend(chip, &chip->ops[AMD_OP_ERASE], (struct sim_time){});
}

void sim_amd_erase_timeout_write(struct sim_chip *chip, u32 addr, u16 value)
{
	const struct amd_state *s = chip->state;

	if (chip->options & SIM_OPT_FRAGILE_TIMEOUT ||
	    (amd_code(value) == AMD_RESET && s->family->reset_aborts_timeout)) {
		amd_show_erase(chip, AMD_ERASE_ABORTING);
		amd_erase_delay(chip, AMD_ABORT_US, false);
	} else if (amd_code(value) == AMD_BLOCK_ERASE) {
		amd_erase_add(chip, addr);
	} else if (amd_code(value) == AMD_SUSPEND && !amd_in_idle_bank(chip, addr) &&
		   amd_erase_can_suspend(chip)) {
		sim_op_cancel(chip, &chip->ops[AMD_OP_ERASE]);
		amd_erase_run(chip, AMD_ERASING_BLOCKS);
		amd_erase_suspend_now(chip);
	}
}

void sim_amd_erase_suspend(struct sim_chip *chip)
{
	const struct amd_state *s = chip->state;

	if (amd_erase_can_suspend(chip))
		sim_op_suspend(chip, &chip->ops[AMD_OP_ERASE], s->family->erase_suspend);
}

void sim_amd_erase_resume(struct sim_chip *chip)
{
	const struct amd_state *s = chip->state;

	if (s->extended) {
		sim_violation(chip, "Erase Resume in the extended block");
		return;
	}
	if (s->erase.needs_reset) {
		sim_violation(chip, "Erase Resume after a program, with no Read/Reset between");
		return;
	}
	/*
	 * Resume needs read mode, so it is ignored in unlock bypass. The model makes an
	 * exception for an erase that began in unlock bypass, because a chip at VPPH
	 * cannot leave that mode.
	 */
	if (s->bypass && !s->erase.in_bypass)
		return;

	amd_show_erase(chip, AMD_ERASING_BLOCKS);
	sim_op_resume(chip, &chip->ops[AMD_OP_ERASE]);
}

void sim_amd_erase_ended(struct sim_chip *chip, struct sim_op *op)
{
	struct amd_state *s = chip->state;
	struct amd_erase *erase = &s->erase;
	bool suspend = op->missed_suspend;

	if (op->result == SIM_OP_CUT)
		return;
	if (s->activity == AMD_ERASE_TIMEOUT) {
		amd_erase_run(chip, AMD_ERASING_BLOCKS);
		return;
	}

	if (op->request.kind == SIM_OP_ERASE) {
		if (op->result != SIM_OP_DONE)
			__set_bit(erase->block, erase->faulty);
		if (amd_erase_next(chip, erase->block + 1)) {
			if (suspend)
				amd_erase_suspend_now(chip);
			return;
		}
	}

	bitmap_copy(erase->selected, erase->faulty, s->family->blocks);
	if (bitmap_empty(erase->faulty, s->family->blocks))
		sim_amd_succeed(chip, op);
	else
		sim_amd_show_failure(chip, AMD_ERASE_FAILED);
}
