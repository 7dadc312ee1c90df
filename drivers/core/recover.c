// SPDX-License-Identifier: GPL-2.0
/*
 * Getting a die back from an unknown state.
 */
#include <linux/device.h>
#include <linux/export.h>
#include <linux/mtd/cfi.h>

#include "internal.h"

/* A count, the 32 words of a buffer and a confirm, with some to spare. */
#define STNOR_FLUSH_CYCLES	36

static bool stnor_answers_with_id(struct stnor *nor, u32 addr)
{
	u32 mask = 0xff * nor->lanes;
	u32 id[2];

	nor->cmdset->read_id(nor, addr, id, 1);

	return (id[0] & mask) == CFI_MFR_ST * nor->lanes &&
	       (id[1] & mask) == (u8)nor->part->id[0] * nor->lanes;
}

/* Whether a chip answers at all: a dead bus passes for erased, or for zeros. */
int stnor_check_present(struct stnor_claim *claim)
{
	struct stnor *nor = claim->nor;
	bool present;

	/* Asking takes a write. A panic cannot lower VPPH, under which some chips give no ID. */
	if (nor->read_only || (nor->atomic && claim->die->vpph && (nor->flags & STNOR_VPPH_ON_WP)))
		return 0;

	if (claim->die == nor->dies)
		present = stnor_answers_with_id(nor, claim->start);
	else
		present = nor->cmdset->answers(nor, claim->die->start);

	return present ? 0 : stnor_lose(claim, "the chip does not answer");
}
EXPORT_SYMBOL_GPL(stnor_check_present);

/*
 * End a command that is waiting for data. All ones change no cell if they are
 * taken as data, and confirm nothing. They go to two blocks in turn, because
 * some loads end only on an address outside their block.
 */
void stnor_flush_command(struct stnor_claim *claim)
{
	struct stnor *nor = claim->nor;
	unsigned int i;

	for (i = 0; i < STNOR_FLUSH_CYCLES; i++)
		stnor_bus_write(nor, claim->die->start + (1 + i % 2) * nor->mtd.erasesize,
				nor->ones);
}
EXPORT_SYMBOL_GPL(stnor_flush_command);

/* Bring a die to read mode from any state. */
int stnor_settle(struct stnor_claim *claim, bool patient)
{
	int err;

	WRITE_ONCE(claim->die->unreachable, false);
	err = claim->nor->cmdset->settle(claim, patient);

	return claim->die->unreachable ? stnor_lose(claim, "the address lines cannot be set") : err;
}

static bool stnor_settle_lost(struct stnor *nor, struct stnor_claim *claims, int *results)
{
	bool stuck = false;
	unsigned int i;

	for (i = 0; i < nor->family->dies; i++) {
		if (!nor->dies[i].lost)
			continue;

		results[i] = stnor_settle(&claims[i], false) ?: stnor_check_present(&claims[i]);
		nor->dies[i].lost = results[i];
		stuck |= results[i] == -ETIMEDOUT;
	}

	return stuck;
}

static void stnor_restore(struct stnor *nor, struct stnor_claim *claims, int *results,
			  int (*restore)(struct stnor_claim *claim))
{
	unsigned int i;

	for (i = 0; restore && i < nor->family->dies; i++) {
		if (!results[i])
			results[i] = restore(&claims[i]);
		if (nor->dies[i].unreachable)
			results[i] = -EIO;
		nor->dies[i].lost = results[i];
	}
}

/* For when the chip has been reset, or may have been. */
void stnor_lose_all(struct stnor *nor)
{
	unsigned int i;

	for (i = 0; i < nor->family->dies; i++)
		nor->dies[i].lost = true;
}

/**
 * stnor_revive() - bring lost dies to read mode, and restore what a reset takes
 * @nor: the device
 * @claims: one on each die, since power and reset are common to them all
 * @die: whose result is wanted
 *
 * Return: 0 if @die is in order, or why it is still lost.
 */
int stnor_revive(struct stnor *nor, struct stnor_claim *claims, struct stnor_die *die)
{
	int results[STNOR_MAX_DIES] = { };

	/* A reset drops the boot loader's lock-downs: only for a chip that is stuck. */
	if (stnor_settle_lost(nor, claims, results) && nor->reset) {
		stnor_pulse_reset(nor);
		stnor_lose_all(nor);
		stnor_settle_lost(nor, claims, results);
	}
	stnor_restore(nor, claims, results, nor->family->configure);
	stnor_restore(nor, claims, results, stnor_restore_locks);

	return results[die - nor->dies];
}

/*
 * Called with nothing claimed. A healthy die first finishes its block or buffer,
 * so that a reset costs it nothing.
 */
int stnor_recover(struct stnor *nor, struct stnor_die *die)
{
	struct stnor_claim claims[STNOR_MAX_DIES];
	int err = 0;

	if (stnor_in_atomic(nor))
		return -EIO;

	stnor_take_all(claims, nor);
	if (!nor->gone && !nor->rebooter && die->lost)
		err = stnor_revive(nor, claims, die);
	stnor_drop_all(claims, nor);

	return err;
}
