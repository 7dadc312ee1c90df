// SPDX-License-Identifier: GPL-2.0
/*
 * Protection registers: one-time programmable words in the signature space.
 */
#include "intel.h"

/* The M30LW128D has the first field, and the M58LR128G both (its Table 8). */
const struct intel_otp_field sim_intel_st_otp[2] = {
	{ .addr = 2 * SIG_OTP, .factory = { 1, 8 }, .user = { 1, 8 } },
	{ .addr = 2 * SIG_OTP + OTP_FIRST_SIZE, .user = { 16, 16 } },
};

/* The lock word of an x8-only chip is a byte. */
static u32 otp_lock_size(const struct sim_part *part)
{
	return 1 << part->x16;
}

u32 sim_intel_otp_field_size(const struct sim_part *part, const struct intel_otp_field *field)
{
	return otp_lock_size(part) + field->factory.count * field->factory.size +
	       field->user.count * field->user.size;
}

/*
 * Returns the field that contains @addr, or NULL. Sets @first to the offset of the field
 * in the cells, and @offset to the offset of @addr in the field.
 */
static const struct intel_otp_field *otp_find(const struct intel_ctl *ctl, u32 addr, u32 *first,
					      u32 *offset)
{
	const struct intel_otp_field *field = ctl->family->otp;

	for (*first = 0; field < ctl->family->otp + ctl->family->otp_fields; field++) {
		u32 size = sim_intel_otp_field_size(ctl->chip->part, field);

		*offset = intel_bank_offset(ctl, addr) - field->addr;
		if (*offset < size)
			return field;
		*first += size;
	}

	return NULL;
}

/* The offset in the cells of the byte at @addr, or -1 if it is outside the registers. */
int sim_intel_otp_offset(const struct intel_ctl *ctl, u32 addr)
{
	u32 first, offset;

	return otp_find(ctl, addr, &first, &offset) ? first + offset : -1;
}

void sim_intel_otp_manufacture(struct sim_chip *chip, u8 *cells, u16 lock)
{
	unsigned int i;

	cells[0] = lock;
	cells[1] = lock >> 8;
	for (i = 0; i < sizeof(chip->unique); i++)
		cells[sizeof(lock) + i] = chip->unique >> (8 * i);
}

/* Each register has a bit in the lock word. Registers beyond its last bit cannot be locked. */
static bool otp_locked(const struct intel_ctl *ctl, const u8 *cells, u32 addr)
{
	u32 first, offset, bit, lock_size = otp_lock_size(ctl->chip->part);
	const struct intel_otp_field *field = otp_find(ctl, addr, &first, &offset);
	const struct sim_region registers[] = { field->factory, field->user };

	if (offset < lock_size)
		return false;

	bit = sim_region_index(registers, offset - lock_size);
	return bit < lock_size * BITS_PER_BYTE &&
	       !(cells[first + bit / BITS_PER_BYTE] & BIT(bit % BITS_PER_BYTE));
}

/* The second cycle of C0h. @cells is NULL in a bank that has no registers. */
void sim_intel_otp_program(struct intel_ctl *ctl, u8 *cells, u32 addr, u16 value)
{
	int offset = cells ? sim_intel_otp_offset(ctl, addr) : -1;
	struct sim_request request = {
		.kind = SIM_OP_PROGRAM,
		.cells = cells,
		.offset = offset,
		.len = 1 << ctl->unit_shift,
		.data = &value,
	};

	sim_intel_last_cycle(ctl, addr, value);

	if (offset < 0) {
		if (!intel_all_ones(ctl, value))
			sim_violation(ctl->chip, "program at %#x, outside the protection registers",
				      addr);
		intel_fail(ctl, SR_PROGRAM_ERROR);
		return;
	}

	if (sim_intel_refuses(ctl, otp_locked(ctl, cells, addr), SR_PROGRAM_ERROR))
		return;

	sim_count(ctl->chip, SIM_COUNT_OTP_PROGRAMS);
	sim_intel_start(ctl, JOB_OTP, (struct intel_range){ addr, request.len }, &request);
}
