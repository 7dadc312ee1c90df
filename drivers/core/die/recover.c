// SPDX-License-Identifier: GPL-2.0
/*
 * Recovers lost dies: returns them to read mode, and restores their settings and locks.
 */
#include "../internal.h"
#include "../trace.h"

/* Longer than JFFS2 holds a pointer to read a node. */
#define STNOR_BRIEF_POINTER_MS	100

static int stnor_note_result(struct stnor_die *die, int err)
{
	die->error = err;
	die->lost = err;

	return err;
}

/* Bring a die to read mode from any state. It is lost afterwards only if that fails. */
int stnor_enter_read_mode(struct stnor_claim *claim, bool wait_for_erase)
{
	struct stnor_die *die = claim->die;
	struct stnor_erase *erase = &die->arbiter.erase;
	int err;

	WRITE_ONCE(die->unreachable, false);
	err = claim->nor->cmdset->enter_read_mode(claim, wait_for_erase);
	die->erase_type = 0;
	if (erase->claim == &erase->left)
		*erase = (struct stnor_erase) { };
	if (die->unreachable)
		err = stnor_fail(claim, -EIO, "the address lines cannot be set");

	return stnor_note_result(die, err);
}

/* Bring each lost die to read mode. Returns whether any timed out. */
static bool stnor_restore_read_mode(struct stnor *nor)
{
	struct stnor_die *die;
	bool stuck = false;
	int err;

	stnor_for_each_die(nor, die) {
		err = 0;
		if (die->lost)
			err = stnor_enter_read_mode(&die->claim, die->erase_type) ?:
			      stnor_check_present(&die->claim);
		stuck |= stnor_note_result(die, err) == -ETIMEDOUT;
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
		stnor_mark_lost(die);
}

/* A reset clears the boot loader's lock-downs, so use it only on a chip that stays busy. */
static bool stnor_read_mode_or_reset(struct stnor *nor)
{
	bool stuck = stnor_restore_read_mode(nor);

	if (!stuck || !IS_ENABLED(CONFIG_GPIOLIB) || !nor->reset)
		return stuck;

	stnor_pulse_reset(nor);
	stnor_mark_all_lost(nor);

	return stnor_restore_read_mode(nor);
}

/*
 * Finish whatever a warm reset has left in the dies, even a chip erase. Any fault but a time-out
 * is reported later, when probe reads the locks.
 */
int stnor_recover_at_probe(struct stnor *nor)
{
	struct stnor_die *die;
	bool stuck;

	stnor_claim_all(nor);
	stnor_mark_all_lost(nor);
	stnor_for_each_die(nor, die)
		die->erase_type = STNOR_OP_CHIP_ERASE;
	stuck = stnor_read_mode_or_reset(nor);
	stnor_put_all(nor);

	return stuck ? dev_err_probe(nor->dev, -ETIMEDOUT, "the chip stays busy\n") : 0;
}

/*
 * Bring lost dies to read mode, and restore the settings and locks that a reset clears. Sets
 * each &stnor_die.error. The caller has claimed all dies, since they share power and reset.
 */
void stnor_recover_claimed(struct stnor *nor)
{
	u64 start = stnor_now();
	struct stnor_die *die;

	stnor_read_mode_or_reset(nor);
	if (nor->part->family->configure)
		stnor_restore(nor, nor->part->family->configure);
	stnor_restore(nor, stnor_restore_locks);

	stnor_for_each_die(nor, die)
		trace_stnor_recover(nor, "die", die->start, stnor_now() - start, die->error);
}

/* Recovery takes every bank out of read mode for a moment, which a pointer's user would see. */
bool stnor_recovery_would_disturb(struct stnor *nor)
{
	return !stnor_device_is_atomic(nor) && stnor_has_pointer(nor, 0, nor->mtd.size);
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

	if (stnor_task_is_atomic(nor))
		return -EIO;

	stnor_claim_all(nor);
	if (stnor_phase(nor) < STNOR_SHUT_DOWN && die->lost) {
		stnor_await_brief_pointers(nor);
		stnor_recover_claimed(nor);
		/* The bus may have failed the recovery itself. */
		if (die->error == -EIO)
			stnor_recover_claimed(nor);
		err = die->error;
	}
	stnor_put_all(nor);

	return err;
}
