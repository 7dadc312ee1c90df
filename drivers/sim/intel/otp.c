// SPDX-License-Identifier: GPL-2.0
/*
 * Protection registers. The M30LW128D has the first of them, and the M58LR128G
 * has sixteen more behind a second lock word (its Table 8).
 */
#include "intel.h"

/* Offsets in bytes from the first lock word. */
#define OTP_UNIQUE		2
#define OTP_USER		10
#define OTP_SECOND_LOCK		OTP_FIRST_SIZE
#define OTP_REGISTERS		(OTP_SECOND_LOCK + 2)
#define OTP_REGISTER_SIZE	16

#define OTP_UNIQUE_OPEN		BIT(0)
#define OTP_USER_OPEN		BIT(1)

static u16 otp_word(const u8 *cells, u32 offset)
{
	return cells[offset] | cells[offset + 1] << 8;
}

void sim_intel_otp_manufacture(struct sim_chip *chip, u8 *cells, u16 lock)
{
	unsigned int i;

	cells[0] = lock;
	cells[1] = lock >> 8;
	for (i = 0; i < sizeof(chip->unique); i++)
		cells[OTP_UNIQUE + i] = chip->unique >> (8 * i);
}

static bool otp_locked(const u8 *cells, u32 offset)
{
	if (offset >= OTP_REGISTERS)
		return !(otp_word(cells, OTP_SECOND_LOCK) &
			 BIT((offset - OTP_REGISTERS) / OTP_REGISTER_SIZE));
	if (offset < OTP_UNIQUE || offset >= OTP_SECOND_LOCK)
		return false;
	return !(cells[0] & (offset < OTP_USER ? OTP_UNIQUE_OPEN : OTP_USER_OPEN));
}

/* The second cycle of C0h, in a bank that shows @size bytes of @cells. */
void sim_intel_otp_program(struct intel_ctl *ctl, u8 *cells, u32 size, u32 addr, u16 value)
{
	struct sim_request request = {
		.kind = SIM_OP_PROGRAM,
		.cells = cells,
		.offset = (addr & (BIT(ctl->family->bank_shift) - 1)) - 2 * SIG_OTP,
		.len = 1 << ctl->unit_shift,
		.data = &value,
	};

	sim_intel_last_cycle(ctl, addr, value);

	if (request.offset >= size) {
		if (!intel_all_ones(ctl, value))
			sim_violation(ctl->chip, "program at %#x, outside the protection registers",
				      addr);
		intel_fail(ctl, SR_PROGRAM_ERROR);
		return;
	}

	if (sim_intel_refuses(ctl, otp_locked(cells, request.offset), SR_PROGRAM_ERROR))
		return;

	sim_count(ctl->chip, SIM_COUNT_OTP_PROGRAMS);
	sim_intel_start(ctl, JOB_OTP, (struct intel_range){ addr, request.len }, &request);
}
