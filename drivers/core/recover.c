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

/* Whether a chip answers at all: a dead bus passes for erased, or for zeros. */
int stnor_check_present(struct stnor_claim *claim)
{
	struct stnor *nor = claim->nor;
	u32 mask = 0xff * nor->lanes;
	u32 id[2];

	nor->cmdset->read_id(nor, claim->start, id, 1);
	if ((id[0] & mask) != CFI_MFR_ST * nor->lanes ||
	    (id[1] & mask) != (u8)nor->part->id[0] * nor->lanes)
		return stnor_lose(claim, "the chip does not answer");

	return 0;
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

/* Settle the claimed die, and give back what a reset may have taken from it. */
int stnor_revive(struct stnor_claim *claim, bool patient)
{
	struct stnor *nor = claim->nor;
	int err;

	claim->die->lost = false;
	err = nor->cmdset->settle(claim, patient) ?: stnor_check_present(claim);
	if (!err && nor->family->configure)
		err = nor->family->configure(claim);
	if (!err)
		err = stnor_restore_locks(claim);
	WRITE_ONCE(claim->die->lost, err != 0);

	return err;
}

/*
 * The reset line is common to all dies. Taking them all first lets a healthy
 * one finish its block or buffer, so that nothing of its work is lost.
 */
static int stnor_reset(struct stnor *nor, struct stnor_die *stuck)
{
	struct stnor_claim claims[STNOR_MAX_DIES];
	unsigned int i, dies = nor->family->dies;
	int err = 0;

	for (i = 0; i < dies; i++)
		stnor_take_die(&claims[i], nor, &nor->dies[i]);

	if (!nor->gone && stuck->lost) {
		stnor_pulse_reset(nor);
		for (i = 0; i < dies; i++) {
			int result = stnor_revive(&claims[i], false);

			if (claims[i].die == stuck)
				err = result;
		}
	}

	for (i = 0; i < dies; i++)
		stnor_drop(&claims[i]);

	return err;
}

/* Called with nothing claimed. */
int stnor_recover(struct stnor *nor, struct stnor_die *die)
{
	struct stnor_claim claim;
	int err = 0;

	if (nor->atomic)
		return -EIO;

	stnor_take_die(&claim, nor, die);
	if (!nor->gone && die->lost)
		err = stnor_revive(&claim, false);
	stnor_drop(&claim);

	/* A reset drops the boot loader's lock-downs: only for a chip that is stuck. */
	if (err == -ETIMEDOUT && nor->reset)
		err = stnor_reset(nor, die);

	return err;
}
