// SPDX-License-Identifier: GPL-2.0
/*
 * Finding out what protects a block of an AMD-style part.
 *
 * These parts ignore a write to a protected block and report no error. On some chips the
 * lock query also reports a low WP pin as a lock, and on others it does not.
 */
#include <linux/delay.h>
#include <linux/export.h>
#include <linux/gpio/consumer.h>
#include <linux/irqflags.h>

#include "amd-internal.h"

#define AMD_BLOCK_STATUS	2	/* word address within a block */
#define AMD_WP_SETUP_US		1

/* An ignored program toggles for about 1 us, and a real one for at least 8 us. */
#define AMD_IGNORED_PROGRAM_US	3

void stnor_amd_lift_wp(struct stnor *nor, bool lift)
{
	if (!nor->wp.asserted || stnor_is_atomic(nor))
		return;

	gpiod_set_value_cansleep(nor->wp.gpio, !lift);
	udelay(AMD_WP_SETUP_US);
}
EXPORT_SYMBOL_GPL(stnor_amd_lift_wp);

u32 stnor_amd_shown_locked(struct stnor *nor, const struct stnor_block *block)
{
	return stnor_lanes(nor, stnor_amd_auto_select(nor, block->start +
						      AMD_BLOCK_STATUS * nor->stride), 0);
}
EXPORT_SYMBOL_GPL(stnor_amd_shown_locked);

u32 stnor_amd_locked_lanes(struct stnor *nor, const struct stnor_block *block)
{
	u32 lanes = stnor_amd_shown_locked(nor, block);

	if (!lanes || !nor->wp.asserted || !stnor_in_range(nor, &nor->params.wp, block->start))
		return lanes;

	/*
	 * The chip may be reporting WP rather than a lock, so query again with the pin
	 * high. The caller's claim keeps writers out meanwhile.
	 */
	stnor_amd_lift_wp(nor, true);
	lanes = stnor_amd_shown_locked(nor, block);
	stnor_amd_lift_wp(nor, false);

	return lanes;
}
EXPORT_SYMBOL_GPL(stnor_amd_locked_lanes);

bool stnor_amd_is_locked(struct stnor *nor, const struct stnor_block *block)
{
	return stnor_amd_locked_lanes(nor, block);
}
EXPORT_SYMBOL_GPL(stnor_amd_is_locked);

struct stnor_lock_state stnor_amd_get_shown_locks(struct stnor *nor,
						  const struct stnor_block *block)
{
	struct stnor_lock_state state = { };

	stnor_note_lock(nor, &state, STNOR_LOCK_NONVOLATILE, stnor_amd_locked_lanes(nor, block));

	return state;
}
EXPORT_SYMBOL_GPL(stnor_amd_get_shown_locks);

/* For a chip whose locks can be read, but changed only with a high voltage. */
const struct stnor_lock_ops stnor_amd_query_only_locks = {
	.kinds = STNOR_LOCK_NONVOLATILE,
	.is_locked = stnor_amd_is_locked,
	.get = stnor_amd_get_shown_locks,
};

bool stnor_amd_may_be_protected(struct stnor *nor, u32 addr)
{
	struct stnor_block block = stnor_block_at(nor, addr);

	return stnor_in_range(nor, &nor->params.wp, addr) ||
	       (nor->locks && stnor_amd_shown_locked(nor, &block));
}

/*
 * Detect a WP pin that is strapped low. No register reliably shows it, so program a word
 * of all ones. That changes no cell, and keeps the chip busy only if the block is not
 * protected.
 */
static bool amd_wp_is_low(struct stnor_claim *claim, u32 addr)
{
	struct stnor *nor = claim->nor;
	bool may_mask = stnor_bus_is_atomic(nor);
	unsigned long flags = 0;
	bool busy;

	stnor_amd_command_at(nor, addr, AMD_PROGRAM);
	if (may_mask)
		local_irq_save(flags);
	stnor_bus_write(nor, addr, nor->ones);
	udelay(AMD_IGNORED_PROGRAM_US);
	busy = stnor_amd_toggling(nor, addr, AMD_DQ_TOGGLE);
	if (may_mask)
		local_irq_restore(flags);

	/* The program fails if the word holds zeros. Only a time-out matters here. */
	if (stnor_amd_wait(claim, STNOR_STEP_WORD, addr) == -ETIMEDOUT)
		stnor_lose(claim, "the chip stays busy");
	stnor_command(nor, addr, AMD_RESET);

	return !busy;
}

bool stnor_amd_write_ignored(struct stnor_claim *claim, u32 addr)
{
	struct stnor *nor = claim->nor;
	struct stnor_block block = stnor_block_at(nor, addr);
	const char *cause = claim->cause;
	bool ignored;

	if (nor->locks && !nor->unprotected && stnor_amd_is_locked(nor, &block))
		return true;

	/* With a WP GPIO the core knows the pin's state, and has checked it before the write. */
	ignored = !nor->wp.gpio && stnor_in_range(nor, &nor->params.wp, addr) &&
		  amd_wp_is_low(claim, round_down(addr, nor->width));
	claim->cause = cause;

	return ignored;
}
