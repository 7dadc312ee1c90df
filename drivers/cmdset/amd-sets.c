// SPDX-License-Identifier: GPL-2.0
/*
 * Advanced Sector Protection: the lock bits and the extended block.
 *
 * Each kind of bit has its own mode, which the datasheets call a command set and this
 * file calls a set. One command enters a set and another leaves it. In every set, a bit
 * that reads 0 means protected.
 */
#include <linux/export.h>

#include "amd-internal.h"

/* The word address and data line at which Auto Select shows a factory lock */
#define AMD_INDICATOR_WORD	3
#define AMD_FACTORY_LOCKED	7

/* A non-volatile bit is valid only this long after the toggling has stopped. */
#define AMD_BIT_SETTLE_US	500

void stnor_amd_leave_set(struct stnor *nor, u8 set, u32 addr)
{
	addr = stnor_die_start(nor, addr);
	if (set != AMD_SET_EXTENDED) {
		stnor_amd_exit_at(nor, addr);
		return;
	}

	/*
	 * If the chip is not in the extended block, it takes this exit sequence for Auto
	 * Select. The final Read/Reset undoes that.
	 */
	stnor_amd_command_at(nor, addr, AMD_EXIT);
	stnor_command(nor, addr, AMD_EXIT_CONFIRM);
	stnor_command(nor, addr, AMD_RESET);
}

u32 stnor_amd_read_set(struct stnor *nor, u8 set, u32 addr)
{
	u32 word;

	stnor_amd_enter(nor, addr, set);
	word = stnor_bus_read(nor, addr);
	stnor_amd_leave_set(nor, set, addr);

	return word;
}
EXPORT_SYMBOL_GPL(stnor_amd_read_set);

/* Returns the lanes in which the bit of @set at @addr is 0, that is, protected. */
u32 stnor_amd_protecting(struct stnor *nor, u8 set, u32 addr)
{
	return stnor_lanes(nor, ~stnor_amd_read_set(nor, set, addr), 0);
}
EXPORT_SYMBOL_GPL(stnor_amd_protecting);

/*
 * Wait for the command that was sent to the chips in @lanes, and leave @set.
 *
 * Some chips stop toggling when they fail. Their status then looks like data with DQ5
 * set, except that Read/Reset clears it. So if DQ5 is set, send Read/Reset and compare
 * with a second read. Read/Reset may also leave the set, so that read enters it again.
 */
int stnor_amd_finish_set(struct stnor_claim *claim, u8 set, enum stnor_step step, u32 addr,
			 u32 lanes)
{
	struct stnor *nor = claim->nor;
	int err = stnor_amd_wait_toggle(claim, step, addr);
	u32 word;

	if (set == AMD_SET_NONVOLATILE)
		stnor_delay(nor, AMD_BIT_SETTLE_US);

	word = stnor_bus_read(nor, addr);
	lanes &= err ? 0 : stnor_lanes(nor, word, AMD_DQ_FAILED);
	if (lanes)
		stnor_command(nor, claim->die->start, AMD_RESET);
	stnor_amd_leave_set(nor, set, addr);

	if (lanes && ((word ^ stnor_amd_read_set(nor, set, addr)) & stnor_amd_low_bytes(lanes)))
		return stnor_amd_report_failure(claim);

	return err;
}
EXPORT_SYMBOL_GPL(stnor_amd_finish_set);

static int amd_run_in_set(struct stnor_claim *claim, u8 set, enum stnor_step step, u8 command,
			  u32 addr, u32 word)
{
	struct stnor *nor = claim->nor;

	stnor_amd_enter(nor, addr, set);
	stnor_command(nor, claim->die->start, command);
	stnor_bus_write(nor, addr, word);

	return stnor_amd_finish_set(claim, set, step, addr, nor->lanes);
}

int stnor_amd_program_set(struct stnor_claim *claim, u8 set, u32 addr, u32 word)
{
	return amd_run_in_set(claim, set, STNOR_STEP_LOCK, AMD_PROGRAM, addr, word);
}
EXPORT_SYMBOL_GPL(stnor_amd_program_set);

static struct stnor_lock_state amd_get_locks(struct stnor *nor, const struct stnor_block *block)
{
	struct stnor_lock_state state = { };

	stnor_note_lock(nor, &state, STNOR_LOCK_VOLATILE,
			stnor_amd_protecting(nor, AMD_SET_VOLATILE, block->start));
	stnor_note_lock(nor, &state, STNOR_LOCK_NONVOLATILE,
			stnor_amd_protecting(nor, AMD_SET_NONVOLATILE, block->start));

	return state;
}

static int amd_set_lock(struct stnor_claim *claim, const struct stnor_block *block, u8 kind,
			bool on)
{
	u8 set = kind == STNOR_LOCK_VOLATILE ? AMD_SET_VOLATILE : AMD_SET_NONVOLATILE;

	return stnor_amd_program_set(claim, set, block->start,
				     (on ? AMD_PROTECT : AMD_UNPROTECT) * claim->nor->lanes);
}

static int amd_clear_nonvolatile(struct stnor_claim *claim, const struct stnor_block *block)
{
	return amd_run_in_set(claim, AMD_SET_NONVOLATILE, STNOR_STEP_UNLOCK, AMD_ERASE_SETUP,
			      claim->die->start, AMD_BLOCK_ERASE * claim->nor->lanes);
}

const struct stnor_lock_ops stnor_amd_advanced_locks = {
	.kinds = STNOR_LOCK_VOLATILE | STNOR_LOCK_NONVOLATILE,
	.is_locked = stnor_amd_is_locked,
	.get = amd_get_locks,
	.set = amd_set_lock,
	.clear_nonvolatile = amd_clear_nonvolatile,
};

/* Whether the extended block was locked at the factory, in the chip that starts at @chip. */
bool stnor_amd_factory_locked(struct stnor *nor, u32 chip)
{
	return stnor_lanes(nor, stnor_amd_auto_select(nor, chip + AMD_INDICATOR_WORD * nor->stride),
			   AMD_FACTORY_LOCKED);
}
EXPORT_SYMBOL_GPL(stnor_amd_factory_locked);

u32 stnor_amd_read_extended(struct stnor *nor, u32 addr)
{
	return stnor_amd_read_set(nor, AMD_SET_EXTENDED, addr);
}
EXPORT_SYMBOL_GPL(stnor_amd_read_extended);

int stnor_amd_program_extended(struct stnor_claim *claim, u32 addr, u32 word)
{
	struct stnor *nor = claim->nor;

	stnor_amd_command_at(nor, addr, AMD_SET_EXTENDED);
	stnor_amd_command_at(nor, addr, AMD_PROGRAM);
	stnor_bus_write(nor, addr, word);

	return stnor_amd_finish_set(claim, AMD_SET_EXTENDED, STNOR_STEP_WORD, addr, nor->lanes);
}
EXPORT_SYMBOL_GPL(stnor_amd_program_extended);

unsigned int stnor_amd_extended_locked(struct stnor *nor, const struct stnor_otp_area *area,
				       unsigned int index)
{
	return hweight32(stnor_amd_protecting(nor, AMD_SET_LOCK_REGISTER, area->base));
}
EXPORT_SYMBOL_GPL(stnor_amd_extended_locked);

/*
 * The lock register's other bits are written back as they were read. A reset during a
 * read could return false zeros, which would select a protection mode permanently. So
 * read twice, and keep only the zeros that both reads return.
 */
static int amd_lock_extended(struct stnor_claim *claim, const struct stnor_otp_area *area,
			     unsigned int index)
{
	struct stnor *nor = claim->nor;
	u32 word = stnor_amd_read_set(nor, AMD_SET_LOCK_REGISTER, area->base);

	word |= stnor_amd_read_set(nor, AMD_SET_LOCK_REGISTER, area->base);

	return stnor_amd_program_set(claim, AMD_SET_LOCK_REGISTER, area->base, word & ~nor->lanes);
}

const struct stnor_otp_ops stnor_amd_extended_ops = {
	.read = stnor_amd_read_extended,
	.program = stnor_amd_program_extended,
	.locked_chips = stnor_amd_extended_locked,
	.lock = amd_lock_extended,
};
