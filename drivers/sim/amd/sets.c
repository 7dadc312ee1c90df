// SPDX-License-Identifier: GPL-2.0
/*
 * The protection command sets (section 6.3, Tables 15 and 16): the lock register, the
 * password, the non-volatile protection bits (NVPB), the NVPB Lock bit that freezes them,
 * and the volatile protection bits (VPB).
 */
#include <linux/kernel.h>

#include "amd.h"

/* The lock register (Table 18). Each bit is active when programmed to 0. */
#define AMD_LOCK_EXTENDED	BIT(0)
#define AMD_LOCK_NV_MODE	BIT(1)
#define AMD_LOCK_PASSWORD_MODE	BIT(2)
#define AMD_LOCK_MODES		(AMD_LOCK_NV_MODE | AMD_LOCK_PASSWORD_MODE)
#define AMD_LOCK_BITS		(AMD_LOCK_EXTENDED | AMD_LOCK_MODES)

#define AMD_PASSWORD_US		1

static const struct sim_time amd_busy_password_time = { SIM_US(4), SIM_US(100) };

bool sim_amd_password_mode(const struct sim_chip *chip)
{
	return !(amd_otp(chip)->lock_register[0] & AMD_LOCK_PASSWORD_MODE);
}

bool sim_amd_extended_locked(const struct sim_chip *chip)
{
	return chip->options & SIM_OPT_FACTORY_LOCKED ||
	       !(amd_otp(chip)->lock_register[0] & AMD_LOCK_EXTENDED);
}

static void amd_set_exit(struct sim_chip *chip, u32 addr, u16 value)
{
	struct amd_state *s = chip->state;

	if (amd_code(value) == AMD_EXIT_CONFIRM)
		s->mode = NULL;
	else
		sim_amd_stray(chip, value);
}

/* Handles the two commands that every set has: Program and Exit. */
static void amd_set_write(struct sim_chip *chip, u16 value, amd_cycle_fn *program)
{
	struct amd_state *s = chip->state;

	if (amd_code(value) == AMD_PROGRAM)
		s->next = program;
	else if (amd_code(value) == AMD_EXIT)
		s->next = amd_set_exit;
	else
		sim_amd_stray(chip, value);
}

static bool amd_is_at_zero(const struct sim_chip *chip, u32 addr, u16 value, u8 code)
{
	const struct amd_state *s = chip->state;

	return amd_code(value) == code && !(addr & s->family->command_mask);
}

static void amd_program_otp(struct sim_chip *chip, u8 *cells, u32 offset, u16 value)
{
	const struct amd_state *s = chip->state;
	struct sim_request request = {
		.kind = SIM_OP_PROGRAM,
		.time = s->family->word[0],
		.cells = cells,
		.offset = offset,
		.len = 1 << amd_shift(chip),
		.data = &value,
		.strict = amd_strict(chip),
	};

	sim_count(chip, SIM_COUNT_OTP_PROGRAMS);
	sim_amd_start_program(chip, &request, value);
}

static u16 amd_lock_register_read(struct sim_chip *chip, u32 addr)
{
	return sim_nv_read(chip, amd_otp(chip)->lock_register, 0);
}

static void amd_lock_register_program(struct sim_chip *chip, u32 addr, u16 value)
{
	struct amd_state *s = chip->state;
	u8 old = amd_otp(chip)->lock_register[0];

	if (!(~value & AMD_LOCK_BITS))
		return;

	if (!(old & value & AMD_LOCK_MODES)) {
		/* Sections 7.1.1 and 7.1.2: the two modes exclude each other. */
		s->mode = NULL;
	} else if (~old & AMD_LOCK_BITS) {
		sim_violation(chip, "second program of the lock register");
	} else {
		amd_program_otp(chip, amd_otp(chip)->lock_register, 0,
				(value | ~AMD_LOCK_BITS) & sim_ones(chip));
		sim_amd_show_program(chip, AMD_PROGRAMMING, value);
	}
}

static void amd_lock_register_write(struct sim_chip *chip, u32 addr, u16 value)
{
	amd_set_write(chip, value, amd_lock_register_program);
}

/* The password replaces only block 0 (Table 16, note 4). */
static u16 amd_password_read(struct sim_chip *chip, u32 addr)
{
	if (sim_amd_block(chip, addr))
		return sim_array_read(chip, addr);
	if (sim_amd_password_mode(chip))
		return sim_ones(chip);
	return sim_nv_read(chip, amd_otp(chip)->password, addr % AMD_PASSWORD_SIZE);
}

static void amd_password_program(struct sim_chip *chip, u32 addr, u16 value)
{
	if (sim_amd_block(chip, addr)) {
		if (value != sim_ones(chip))
			sim_violation(chip, "Password Program at %#x, outside block 0", addr);
	} else if (sim_amd_password_mode(chip)) {
		sim_count(chip, SIM_COUNT_REFUSALS);
	} else {
		amd_program_otp(chip, amd_otp(chip)->password, addr % AMD_PASSWORD_SIZE, value);
	}
}

static unsigned int amd_password_portions(const struct sim_chip *chip)
{
	return AMD_PASSWORD_SIZE >> amd_shift(chip);
}

static void amd_password_confirm(struct sim_chip *chip, u32 addr, u16 value)
{
	const struct amd_state *s = chip->state;
	bool right = s->password.matched == BIT(amd_password_portions(chip)) - 1;
	struct sim_request request = {
		.kind = SIM_OP_DELAY,
		.time.typical = SIM_US(AMD_PASSWORD_US),
		.tag = right && sim_amd_password_mode(chip) ? AMD_RIGHT_PASSWORD :
							      AMD_WRONG_PASSWORD,
	};

	if (!amd_is_at_zero(chip, addr, value, AMD_CONFIRM)) {
		sim_amd_stray(chip, value);
		return;
	}
	if (s->password.too_soon)
		return;

	if (chip->options & SIM_OPT_BUSY_PASSWORD) {
		request.time = amd_busy_password_time;
		request.visible = true;
		sim_amd_show_program(chip, AMD_CHECKING_PASSWORD, value);
	}
	sim_op_start(chip, &chip->ops[AMD_OP_PROTECTION], &request);
}

/* The password's words may be written in any order (Table 16, note 7). */
static void amd_password_portion(struct sim_chip *chip, u32 addr, u16 value)
{
	u32 offset = addr % AMD_PASSWORD_SIZE;
	struct amd_state *s = chip->state;

	if (value == sim_nv_read(chip, amd_otp(chip)->password, offset))
		s->password.matched |= BIT(offset >> amd_shift(chip));
	s->next = --s->password.left ? amd_password_portion : amd_password_confirm;
}

static void amd_password_count(struct sim_chip *chip, u32 addr, u16 value)
{
	struct amd_state *s = chip->state;

	if (amd_is_at_zero(chip, addr, value, AMD_PASSWORD_COUNT))
		s->next = amd_password_portion;
	else
		sim_amd_stray(chip, value);
}

static void amd_password_write(struct sim_chip *chip, u32 addr, u16 value)
{
	struct amd_state *s = chip->state;

	if (!amd_is_at_zero(chip, addr, value, AMD_PASSWORD_UNLOCK)) {
		amd_set_write(chip, value, amd_password_program);
		return;
	}
	s->password = (struct amd_password){
		.too_soon = sim_op_busy(&chip->ops[AMD_OP_PROTECTION]),
		.left = amd_password_portions(chip),
	};
	s->next = amd_password_count;
}

/* Tables 15 and 16 define only DQ0 of a bit's status. */
static u16 amd_bit_status(const struct sim_chip *chip, bool bit)
{
	if (chip->options & SIM_OPT_RANDOM_OPEN_BITS)
		return (sim_ones(chip) & ~1) | bit;
	return bit;
}

static u16 amd_nvpb_read(struct sim_chip *chip, u32 addr)
{
	return amd_bit_status(chip, amd_unprotected(chip)[sim_amd_block(chip, addr)]);
}

/* Assume that frozen bits ignore a program or clear with no error, as protected blocks do. */
static bool amd_nvpb_may_change(struct sim_chip *chip)
{
	const struct amd_state *s = chip->state;

	if (s->frozen) {
		sim_count(chip, SIM_COUNT_REFUSALS);
		return false;
	}
	/* Only the delay after a wrong password can still be running, and it has no effect. */
	sim_op_cancel(chip, &chip->ops[AMD_OP_PROTECTION]);
	return true;
}

/*
 * The datasheet gives no times for these bits. Setting one takes as long as a word
 * program here, and clearing them as long as a block erase.
 */
static void amd_nvpb_program(struct sim_chip *chip, u32 addr, u16 value)
{
	const struct amd_state *s = chip->state;

	if (amd_code(value) != AMD_BIT_PROTECT) {
		sim_amd_stray(chip, value);
	} else if (amd_nvpb_may_change(chip)) {
		sim_amd_show_program(chip, AMD_CHANGING_BITS, value);
		sim_amd_start_protect(chip, sim_amd_block(chip, addr), s->family->word[0]);
	}
}

static void amd_nvpb_clear(struct sim_chip *chip, u32 addr, u16 value)
{
	const struct amd_state *s = chip->state;

	if (!amd_is_at_zero(chip, addr, value, AMD_BLOCK_ERASE)) {
		sim_amd_stray(chip, value);
	} else if (amd_nvpb_may_change(chip)) {
		sim_amd_show_program(chip, AMD_CHANGING_BITS, sim_ones(chip));
		sim_amd_start_unprotect(chip, s->family->block_erase);
		sim_amd_lag_clear(chip);
	}
}

static void amd_nvpb_write(struct sim_chip *chip, u32 addr, u16 value)
{
	struct amd_state *s = chip->state;

	if (amd_code(value) == AMD_ERASE_SETUP)
		s->next = amd_nvpb_clear;
	else
		amd_set_write(chip, value, amd_nvpb_program);
}

static u16 amd_freeze_read(struct sim_chip *chip, u32 addr)
{
	const struct amd_state *s = chip->state;

	return amd_bit_status(chip, !s->frozen);
}

static void amd_freeze_program(struct sim_chip *chip, u32 addr, u16 value)
{
	struct amd_state *s = chip->state;

	if (amd_code(value) == AMD_BIT_PROTECT)
		s->frozen = true;
	else
		sim_amd_stray(chip, value);
}

static void amd_freeze_write(struct sim_chip *chip, u32 addr, u16 value)
{
	amd_set_write(chip, value, amd_freeze_program);
}

static u16 amd_vpb_read(struct sim_chip *chip, u32 addr)
{
	const struct amd_state *s = chip->state;

	return amd_bit_status(chip, !test_bit(sim_amd_block(chip, addr), s->volatile_locks));
}

static void amd_vpb_program(struct sim_chip *chip, u32 addr, u16 value)
{
	struct amd_state *s = chip->state;

	if (amd_code(value) == AMD_BIT_PROTECT)
		__set_bit(sim_amd_block(chip, addr), s->volatile_locks);
	else if (amd_code(value) == AMD_BIT_UNPROTECT)
		__clear_bit(sim_amd_block(chip, addr), s->volatile_locks);
	else
		sim_amd_stray(chip, value);
}

static void amd_vpb_write(struct sim_chip *chip, u32 addr, u16 value)
{
	amd_set_write(chip, value, amd_vpb_program);
}

static const struct amd_set {
	u8 code;
	struct amd_mode mode;
} amd_sets[] = {
	{ AMD_ENTER_LOCK_REGISTER, { amd_lock_register_read, amd_lock_register_write } },
	{ AMD_ENTER_PASSWORD, { amd_password_read, amd_password_write } },
	{ AMD_ENTER_NVPB, { amd_nvpb_read, amd_nvpb_write } },
	{ AMD_ENTER_FREEZE, { amd_freeze_read, amd_freeze_write } },
	{ AMD_ENTER_VPB, { amd_vpb_read, amd_vpb_write } },
};

bool sim_amd_in_set(const struct sim_chip *chip)
{
	const struct amd_state *s = chip->state;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(amd_sets); i++)
		if (s->mode == &amd_sets[i].mode)
			return true;
	return false;
}

/* Handles the third cycle of an Enter command. Returns false if @value is not one. */
bool sim_amd_enter_set(struct sim_chip *chip, u16 value)
{
	struct amd_state *s = chip->state;
	const struct amd_set *set;

	if (amd_code(value) == AMD_ENTER_EXTENDED) {
		s->extended = s->family->extended_block;
		if (!s->extended)
			sim_amd_unsupported(chip, "Enter Extended Block");
		return true;
	}

	for (set = amd_sets; set < amd_sets + ARRAY_SIZE(amd_sets); set++) {
		if (set->code != amd_code(value))
			continue;
		if (!s->family->software_protection &&
		    !(s->family->extended_block && set->code == AMD_ENTER_LOCK_REGISTER))
			sim_amd_unsupported(chip, "a protection command set");
		else if (s->extended)
			sim_violation(chip, "protection command set in the extended block");
		else if (!sim_amd_forbidden_in_suspend(chip, "protection command set"))
			s->mode = &set->mode;
		return true;
	}
	return false;
}
