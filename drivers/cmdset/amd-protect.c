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

#include "amd-internal.h"

#define AMD_BLOCK_STATUS	2	/* word address within a block */
#define AMD_WP_SETUP_US		1

void stnor_amd_lift_wp(struct stnor *nor, bool lift)
{
	if (!nor->wp.asserted || stnor_device_is_atomic(nor))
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
