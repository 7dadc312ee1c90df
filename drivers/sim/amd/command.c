// SPDX-License-Identifier: GPL-2.0
/*
 * The command interface of the AMD-style parts. Each cycle of a command has a handler,
 * which sets &amd_state.next to the handler for the following cycle.
 */
#include "amd.h"

/*
 * Command addresses, as byte addresses. Only the second unlock cycle differs between x8
 * and x16 mode. An x8-only chip uses the x16 addresses divided by two.
 */
#define AMD_ADDR_QUERY		0x0aa
#define AMD_ADDR_UNLOCK1	0xaaa
#define AMD_ADDR_UNLOCK2_X16	0x554
#define AMD_ADDR_UNLOCK2_X8	0x555

#define AMD_SLOW_RESUME_US	10

static bool amd_at(const struct sim_chip *chip, u32 addr, u32 expected)
{
	const struct amd_state *s = chip->state;

	return (addr << s->family->x8_only & s->family->command_mask) == expected;
}

static bool amd_is_command(const struct sim_chip *chip, u32 addr, u16 value, u8 code)
{
	return amd_code(value) == code && amd_at(chip, addr, AMD_ADDR_UNLOCK1);
}

static bool amd_is_unlock2(const struct sim_chip *chip, u32 addr, u16 value)
{
	bool byte_mode = chip->x8 && chip->part->x16;

	return amd_code(value) == AMD_UNLOCK2 &&
	       amd_at(chip, addr, byte_mode ? AMD_ADDR_UNLOCK2_X8 : AMD_ADDR_UNLOCK2_X16);
}

bool sim_amd_is_query(const struct sim_chip *chip, u32 addr, u16 value)
{
	bool moved = chip->part->generic && chip->options & SIM_OPT_QUERY_AT_555;

	return amd_code(value) == AMD_QUERY &&
	       amd_at(chip, addr, moved ? AMD_ADDR_UNLOCK1 : AMD_ADDR_QUERY);
}

/* A cycle that fits no command aborts the current sequence. It is not a violation. */
void sim_amd_stray(struct sim_chip *chip, u16 value)
{
	struct amd_state *s = chip->state;

	if (amd_code(value) == AMD_ALL_ONES && s->family->ff_may_stall &&
	    chip->options & SIM_OPT_FF_STALLS)
		s->stalled = true;
}

/*
 * Handles a command that the chip does not support. The modelled parts ignore it, as
 * their datasheets specify. A query table gives no such guarantee, so on a generic chip
 * it is a violation.
 */
void sim_amd_unsupported(struct sim_chip *chip, const char *command)
{
	if (amd_variant(chip)->family->generic)
		sim_unsupported(chip, command);
}

/*
 * Reports a violation and returns true if an operation is suspended. This is for the
 * commands that sections 6.1.6 and 6.1.8 do not list as allowed during a suspend.
 */
bool sim_amd_forbidden_in_suspend(struct sim_chip *chip, const char *command)
{
	if (!amd_suspended(chip, AMD_OP_ERASE) && !amd_suspended(chip, AMD_OP_PROGRAM))
		return false;

	sim_violation(chip, "%s during a suspend", command);
	return true;
}

static void amd_erase_confirm(struct sim_chip *chip, u32 addr, u16 value)
{
	struct amd_state *s = chip->state;

	if (amd_code(value) == AMD_BLOCK_ERASE)
		sim_amd_erase_blocks(chip, addr);
	else if (amd_code(value) == AMD_CHIP_ERASE &&
		 (s->bypass || amd_at(chip, addr, AMD_ADDR_UNLOCK1)))
		sim_amd_erase_chip(chip);
	else
		sim_amd_stray(chip, value);
}

static void amd_continue(struct sim_chip *chip, u16 value, bool valid, amd_cycle_fn *next)
{
	struct amd_state *s = chip->state;

	if (valid)
		s->next = next;
	else
		sim_amd_stray(chip, value);
}

static void amd_erase_unlock2(struct sim_chip *chip, u32 addr, u16 value)
{
	amd_continue(chip, value, amd_is_unlock2(chip, addr, value), amd_erase_confirm);
}

static void amd_erase_unlock1(struct sim_chip *chip, u32 addr, u16 value)
{
	amd_continue(chip, value, amd_is_command(chip, addr, value, AMD_UNLOCK1),
		     amd_erase_unlock2);
}

/* Exit Extended Block is Auto Select with a fourth cycle. */
static void amd_extended_exit(struct sim_chip *chip, u32 addr, u16 value)
{
	struct amd_state *s = chip->state;

	if (amd_code(value) == AMD_EXIT_CONFIRM) {
		s->extended = false;
		s->mode = NULL;
	} else {
		s->mode->write(chip, addr, value);
	}
}

static void amd_enter_bypass(struct sim_chip *chip, u32 addr)
{
	struct amd_state *s = chip->state;

	s->outside_bypass = ~amd_bank(chip, addr);
	if (!s->family->bypass)
		sim_amd_unsupported(chip, "Unlock Bypass");
	else if (s->extended)
		sim_violation(chip, "Unlock Bypass in the extended block");
	else if (amd_suspended(chip, AMD_OP_PROGRAM))
		sim_violation(chip, "Unlock Bypass during a program suspend");
	else
		s->bypass = true;
}

static void amd_third_cycle(struct sim_chip *chip, u32 addr, u16 value)
{
	struct amd_state *s = chip->state;

	if (sim_amd_buffer_command(chip, addr, value))
		return;
	if (amd_code(value) == AMD_RESET)
		s->erase.needs_reset = false;
	if (!amd_at(chip, addr, AMD_ADDR_UNLOCK1)) {
		sim_amd_stray(chip, value);
		return;
	}

	if (amd_suspend_ignores(chip, SIM_OPT_NO_QUERY_IN_SUSPEND) &&
	    amd_code(value) != AMD_PROGRAM && amd_code(value) != AMD_AUTO_SELECT)
		return;

	switch (amd_code(value)) {
	case AMD_PROGRAM:
		s->next = sim_amd_program_word;
		break;
	case AMD_ERASE_SETUP:
		s->next = amd_erase_unlock1;
		break;
	case AMD_BYPASS:
		amd_enter_bypass(chip, addr);
		break;
	case AMD_AUTO_SELECT:
		if (s->extended)
			s->next = amd_extended_exit;
		else if (amd_suspend_ignores(chip, SIM_OPT_NO_ID_IN_SUSPEND))
			break;
		s->mode = &sim_amd_auto_select_mode;
		s->id_bank = amd_bank(chip, addr);
		break;
	default:
		if (!sim_amd_enter_set(chip, value))
			sim_amd_stray(chip, value);
	}
}

static void amd_second_cycle(struct sim_chip *chip, u32 addr, u16 value)
{
	amd_continue(chip, value, amd_is_unlock2(chip, addr, value), amd_third_cycle);
}

void sim_amd_resume(struct sim_chip *chip)
{
	if (amd_suspended(chip, AMD_OP_PROGRAM))
		sim_amd_program_resume(chip);
	else if (amd_suspended(chip, AMD_OP_ERASE))
		sim_amd_erase_resume(chip);
}

/* The banks of the operation that Resume would continue. */
static u32 amd_suspended_banks(const struct sim_chip *chip)
{
	const struct amd_state *s = chip->state;

	if (amd_suspended(chip, AMD_OP_PROGRAM))
		return amd_bank(chip, chip->ops[AMD_OP_PROGRAM].request.offset);
	return amd_suspended(chip, AMD_OP_ERASE) ? s->erase.banks : 0;
}

static noinline void amd_resume(struct sim_chip *chip, u32 addr)
{
	struct sim_request delay = {
		.kind = SIM_OP_DELAY,
		.time.typical = SIM_US(AMD_SLOW_RESUME_US),
	};

	if (!(amd_suspended_banks(chip) & amd_bank(chip, addr)))
		return;

	if (chip->options & SIM_OPT_SLOW_RESUME)
		sim_op_start(chip, &chip->ops[AMD_OP_RESUME], &delay);
	else
		sim_amd_resume(chip);
}

/*
 * Called for Read/Reset when the controller is idle or has failed. By default, that
 * command leaves neither a protection command set nor the extended block.
 */
static void amd_leave_sets(struct sim_chip *chip)
{
	struct amd_state *s = chip->state;

	if (!(chip->options & SIM_OPT_RESET_LEAVES_SETS))
		return;

	s->extended = false;
	if (sim_amd_in_set(chip))
		s->mode = NULL;
}

static void amd_clear_failure(struct sim_chip *chip)
{
	struct amd_state *s = chip->state;

	if (s->activity == AMD_PROGRAM_FAILED && chip->options & SIM_OPT_RESET_LEAVES_BYPASS)
		s->bypass = sim_at_vpph(chip);
	s->activity = AMD_IDLE;
	s->erase.needs_reset = false;
	amd_leave_sets(chip);
}

static void amd_read_mode_write(struct sim_chip *chip, u32 addr, u16 value)
{
	struct amd_state *s = chip->state;

	if (amd_is_command(chip, addr, value, AMD_UNLOCK1))
		s->next = amd_second_cycle;
	else if (amd_code(value) == AMD_RESUME)
		amd_resume(chip, addr);
	else if (sim_amd_is_query(chip, addr, value))
		sim_amd_enter_query(chip);
	else if (amd_code(value) == AMD_RESET)
		s->erase.needs_reset = false;
	else if (!sim_amd_vid_command(chip, addr, value))
		sim_amd_stray(chip, value);
}

static void amd_bypass_exit(struct sim_chip *chip, u32 addr, u16 value)
{
	struct amd_state *s = chip->state;

	/* The chip stays in unlock bypass for as long as VPP/WP is at VPPH. */
	if (amd_code(value) == AMD_EXIT_CONFIRM)
		s->bypass = sim_at_vpph(chip);
	else
		sim_amd_stray(chip, value);
}

static void amd_bypass_write(struct sim_chip *chip, u32 addr, u16 value)
{
	struct amd_state *s = chip->state;
	u8 code = amd_code(value);

	if (code == AMD_PROGRAM)
		s->next = sim_amd_program_word;
	else if (code == AMD_EXIT && !amd_bypass_elsewhere(chip, addr))
		s->next = amd_bypass_exit;
	else if (code == AMD_RESUME)
		amd_resume(chip, addr);
	else if (code == AMD_ERASE_SETUP && s->family->buffer_size)
		s->next = amd_erase_confirm;
	else if (code == AMD_RESET)
		s->erase.needs_reset = false;
	else if (!sim_amd_buffer_command(chip, addr, value))
		sim_amd_stray(chip, value);
}

/* Section 6.2.3: Abort and Reset needs all three of its cycles, even in unlock bypass. */
static void amd_abort_reset(struct sim_chip *chip, u32 addr, u16 value)
{
	struct amd_state *s = chip->state;

	if (amd_is_command(chip, addr, value, AMD_RESET))
		s->activity = AMD_IDLE;
}

static void amd_abort_unlock2(struct sim_chip *chip, u32 addr, u16 value)
{
	struct amd_state *s = chip->state;

	if (amd_is_unlock2(chip, addr, value))
		s->next = amd_abort_reset;
}

/* A write while the chip shows its status. Any other than these is ignored, with no violation. */
static void amd_busy_write(struct sim_chip *chip, u32 addr, u16 value)
{
	struct amd_state *s = chip->state;

	switch (s->activity) {
	case AMD_PROGRAMMING:
		if (amd_code(value) == AMD_SUSPEND && !amd_in_idle_bank(chip, addr))
			sim_amd_program_suspend(chip);
		break;
	case AMD_ERASING_BLOCKS:
		if (amd_code(value) == AMD_SUSPEND && !amd_in_idle_bank(chip, addr))
			sim_amd_erase_suspend(chip);
		break;
	case AMD_ERASE_TIMEOUT:
		sim_amd_erase_timeout_write(chip, addr, value);
		break;
	case AMD_PROGRAM_FAILED:
	case AMD_ERASE_FAILED:
		if (amd_code(value) == AMD_RESET)
			amd_clear_failure(chip);
		break;
	case AMD_BUFFER_ABORTED:
		if (amd_is_command(chip, addr, value, AMD_UNLOCK1))
			s->next = amd_abort_unlock2;
		break;
	default:
		break;
	}
}

static noinline void amd_first_cycle(struct sim_chip *chip, u32 addr, u16 value)
{
	struct amd_state *s = chip->state;

	if (s->stalled && amd_code(value) != AMD_RESET)
		return;
	s->stalled = false;
	s->lag &= ~AMD_LAG_AT_END;
	if (unlikely(chip->options & (SIM_AMD_HABITS | SIM_OPT_DEAF_AFTER_QUERY))) {
		if (sim_op_busy(&chip->ops[AMD_OP_RESUME]) || sim_amd_deaf(chip))
			return;
		if (s->activity == AMD_IDLE && amd_code(value) == AMD_RESET)
			amd_leave_sets(chip);
	}

	if (s->activity != AMD_IDLE)
		amd_busy_write(chip, addr, value);
	else if (s->mode)
		s->mode->write(chip, addr, value);
	else if (s->bypass)
		amd_bypass_write(chip, addr, value);
	else
		amd_read_mode_write(chip, addr, value);
}

void sim_amd_write(struct sim_chip *chip, u32 addr, u16 value)
{
	struct amd_state *s = chip->state;
	amd_cycle_fn *cycle = s->next ?: amd_first_cycle;

	s->next = NULL;
	cycle(chip, addr, value);
}
