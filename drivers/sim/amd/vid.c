// SPDX-License-Identifier: GPL-2.0
/*
 * The M29W320D's in-system block protect and chip unprotect (its Appendix C).
 *
 * The datasheet's flowcharts were not available, so the model follows those of related
 * chips. With RP at VID, writing 60h twice to word 02h of a block starts a pulse that
 * protects the block. Writing it twice to word 42h starts a pulse that unprotects the
 * chip. The driver times the pulse and ends it with 40h, after which a read returns the
 * block's protection status.
 */
#include <linux/string.h>

#include "amd.h"

/* Address pins A0, A1 and A6, as bits of a byte address. */
#define AMD_VID_A0		BIT(1)
#define AMD_VID_A1		BIT(2)
#define AMD_VID_A6_UNPROTECT	BIT(7)

#define AMD_PROTECT_PULSE_NS	SIM_US(100)
#define AMD_UNPROTECT_PULSE_NS	SIM_MS(10)
#define AMD_VERIFY_NS		SIM_US(4)

static const struct amd_mode amd_pulse_mode, amd_verify_mode;

static bool amd_vid_address(u32 addr)
{
	return (addr & (AMD_VID_A1 | AMD_VID_A0)) == AMD_VID_A1;
}

static bool amd_is_vid_cycle(const struct sim_chip *chip, u32 addr, u16 value, u8 code)
{
	return chip->pins[SIM_PIN_VID] && amd_code(value) == code && amd_vid_address(addr);
}

static bool amd_vid_waited(const struct sim_chip *chip)
{
	const struct amd_state *s = chip->state;

	return sim_instant(chip) || sim_now(chip) >= s->wait_ends;
}

static void amd_vid_enter(struct sim_chip *chip, const struct amd_mode *mode, u64 wait)
{
	struct amd_state *s = chip->state;

	/* A pulse that is cut short has no effect. */
	sim_op_cancel(chip, &chip->ops[AMD_OP_PROTECTION]);
	s->mode = mode;
	s->wait_ends = sim_now(chip) + wait;
	if (!mode) {
		s->pulsed = false;
		s->unprotecting = false;
	}
}

/*
 * With SIM_OPT_STRICT_PULSES, 60h is not allowed during a pulse, and only a repeat of the
 * previous pulse may follow without a Read/Reset in between.
 */
static void amd_vid_check_sequence(struct sim_chip *chip, u32 addr)
{
	const struct amd_state *s = chip->state;
	bool repeat = addr & AMD_VID_A6_UNPROTECT ? s->unprotecting :
		      !s->unprotecting && s->protecting == sim_amd_block(chip, addr);

	if (s->mode == &amd_pulse_mode)
		sim_violation(chip, "60h during a protection pulse");
	else if (s->pulsed && !repeat)
		sim_violation(chip, "no Read/Reset between two protection procedures");
}

static void amd_vid_pulse(struct sim_chip *chip, u32 addr)
{
	struct sim_time time = { .typical = AMD_PROTECT_PULSE_NS };
	struct amd_state *s = chip->state;

	if (chip->options & SIM_OPT_STRICT_PULSES)
		amd_vid_check_sequence(chip, addr);
	s->pulsed = true;

	if (!(addr & AMD_VID_A6_UNPROTECT)) {
		amd_vid_enter(chip, &amd_pulse_mode, time.typical);
		sim_amd_start_protect(chip, sim_amd_block(chip, addr), time);
		return;
	}

	if (!s->unprotecting && memchr_inv(amd_unprotected(chip), 0, s->family->blocks))
		sim_violation(chip, "chip unprotect before every block is protected");
	s->unprotecting = true;
	time.typical = AMD_UNPROTECT_PULSE_NS;
	amd_vid_enter(chip, &amd_pulse_mode, time.typical);
	sim_amd_start_unprotect(chip, time);
}

static u16 amd_pulse_read(struct sim_chip *chip, u32 addr)
{
	return sim_undefined_read(chip, addr, "during a protection pulse");
}

static void amd_pulse_write(struct sim_chip *chip, u32 addr, u16 value)
{
	if (amd_is_vid_cycle(chip, addr, value, AMD_VID_PULSE)) {
		amd_vid_pulse(chip, addr);
	} else if (amd_is_vid_cycle(chip, addr, value, AMD_VID_VERIFY)) {
		if (!amd_vid_waited(chip))
			sim_violation(chip, "protection pulse is too short");
		amd_vid_enter(chip, &amd_verify_mode, AMD_VERIFY_NS);
	} else if (value != sim_ones(chip)) {
		sim_violation(chip, "protection pulse broken off by %#x at %#x", value, addr);
		amd_vid_enter(chip, NULL, 0);
	}
}

static u16 amd_verify_read(struct sim_chip *chip, u32 addr)
{
	if (!amd_vid_address(addr))
		return sim_undefined_read(chip, addr,
					  "in protection verify, which has no code there");
	if (!amd_vid_waited(chip))
		return sim_undefined_read(chip, addr, "within 4 us of protection verify");
	return sim_amd_shown_locked(chip, sim_amd_block(chip, addr));
}

static void amd_verify_write(struct sim_chip *chip, u32 addr, u16 value)
{
	if (amd_is_vid_cycle(chip, addr, value, AMD_VID_PULSE))
		amd_vid_pulse(chip, addr);
	else if (amd_is_vid_cycle(chip, addr, value, AMD_VID_VERIFY))
		amd_vid_enter(chip, &amd_verify_mode, AMD_VERIFY_NS);
	else if (amd_code(value) == AMD_RESET)
		amd_vid_enter(chip, NULL, 0);
}

static const struct amd_mode amd_pulse_mode = { amd_pulse_read, amd_pulse_write };
static const struct amd_mode amd_verify_mode = { amd_verify_read, amd_verify_write };

static void amd_vid_second_cycle(struct sim_chip *chip, u32 addr, u16 value)
{
	if (amd_is_vid_cycle(chip, addr, value, AMD_VID_PULSE) &&
	    !sim_amd_forbidden_in_suspend(chip, "protection pulse"))
		amd_vid_pulse(chip, addr);
}

/* Handles the first cycle of a pulse or a verify. Returns false if this is neither. */
bool sim_amd_vid_command(struct sim_chip *chip, u32 addr, u16 value)
{
	struct amd_state *s = chip->state;

	if (!s->family->vid_protection)
		return false;

	if (amd_is_vid_cycle(chip, addr, value, AMD_VID_PULSE))
		s->next = amd_vid_second_cycle;
	else if (amd_is_vid_cycle(chip, addr, value, AMD_VID_VERIFY))
		amd_vid_enter(chip, &amd_verify_mode, AMD_VERIFY_NS);
	else
		return false;
	return true;
}

void sim_amd_vid_removed(struct sim_chip *chip)
{
	const struct amd_state *s = chip->state;

	if (s->mode == &amd_pulse_mode) {
		sim_violation(chip, "VID removed during a protection pulse");
		amd_vid_enter(chip, &amd_verify_mode, 0);
	}
}
