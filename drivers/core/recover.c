// SPDX-License-Identifier: GPL-2.0
/*
 * Recovers lost dies: returns them to read mode, and restores their settings and locks.
 */
#include <linux/delay.h>

#include "internal.h"

/* Longer than JFFS2 holds a pointer to read a node. */
#define STNOR_BRIEF_POINTER_MS	100

/* Bring a die to read mode from any state. */
int stnor_settle(struct stnor_claim *claim, bool patient)
{
	int err;

	WRITE_ONCE(claim->die->unreachable, false);
	err = claim->nor->cmdset->settle(claim, patient);

	return claim->die->unreachable ? stnor_lose(claim, "the address lines cannot be set") : err;
}

static void stnor_note_result(struct stnor_die *die, int err)
{
	die->error = err;
	die->lost = err;
}

/* Bring each lost die to read mode. Returns whether any timed out. */
static bool stnor_settle_lost(struct stnor *nor)
{
	struct stnor_die *die;
	bool stuck = false;
	int err;

	stnor_for_each_die(nor, die) {
		err = 0;
		if (die->lost)
			err = stnor_settle(&die->claim, die->erase_step) ?:
			      stnor_check_present(&die->claim);
		die->erase_step = 0;
		stnor_note_result(die, err);
		stuck |= err == -ETIMEDOUT;
	}

	return stuck;
}

static void stnor_restore(struct stnor *nor, int (*restore)(struct stnor_claim *claim))
{
	struct stnor_die *die;
	int err;

	stnor_for_each_die(nor, die) {
		err = die->error ?: restore(&die->claim);
		stnor_note_result(die, die->unreachable ? -EIO : err);
	}
}

/* Mark every die lost, because the chip has been reset or may have been. */
void stnor_mark_all_lost(struct stnor *nor)
{
	struct stnor_die *die;

	stnor_for_each_die(nor, die)
		die->lost = true;
}

/*
 * Bring lost dies to read mode, and restore the settings and locks that a reset clears. Sets
 * each &stnor_die.error. The caller has claimed all dies, since they share power and reset.
 */
void stnor_recover_claimed(struct stnor *nor)
{
	/* A reset clears the boot loader's lock-downs, so use it only on a chip that stays busy. */
	if (stnor_settle_lost(nor) && nor->pins.reset) {
		stnor_pulse_reset(nor);
		stnor_mark_all_lost(nor);
		stnor_settle_lost(nor);
	}
	if (nor->part->family->configure)
		stnor_restore(nor, nor->part->family->configure);
	stnor_restore(nor, stnor_restore_locks);
}

/* Recovery takes every bank out of read mode for a moment, which a pointer's user would see. */
bool stnor_recovery_would_disturb(struct stnor *nor)
{
	return !stnor_is_atomic(nor) && stnor_has_pointer(nor, 0, nor->mtd.size);
}

/* No new pointer is given out while the dies are claimed. */
static void stnor_await_brief_pointers(struct stnor *nor)
{
	unsigned int ms;

	for (ms = 0; ms < STNOR_BRIEF_POINTER_MS && stnor_recovery_would_disturb(nor); ms++)
		fsleep(USEC_PER_MSEC);
}

/*
 * Recover @die if it is still lost. The caller holds no claim. All dies are claimed first, so
 * that a reset cannot interrupt a program or erase on a healthy die.
 */
int stnor_recover(struct stnor *nor, struct stnor_die *die)
{
	int err = 0;

	if (stnor_in_atomic(nor))
		return -EIO;

	stnor_take_all(nor);
	if (stnor_phase(nor) < STNOR_SHUT_DOWN && die->lost) {
		stnor_await_brief_pointers(nor);
		stnor_recover_claimed(nor);
		/* The bus may have failed the recovery itself. */
		if (die->error == -EIO)
			stnor_recover_claimed(nor);
		err = die->error;
	}
	stnor_drop_all(nor);

	return err;
}
