// SPDX-License-Identifier: GPL-2.0
/*
 * Runs the commands of a lock or OTP request, and repeats them after a fault.
 */
#include <linux/export.h>

#include "internal.h"

/* A dead bus would read as all locks set or none, so the chip must answer before and after. */
static int stnor_try_sequence(struct stnor_sequence *seq)
{
	struct stnor_claim *claim = &seq->claim;
	int err;

	if (claim->in_suspend)
		return seq->run(seq);

	err = stnor_check_present(claim);
	if (err)
		return err;

	err = seq->run(seq);
	if (err == -ETIMEDOUT || claim->die->lost)
		return err;

	return stnor_check_present(claim) ?: err;
}

/**
 * stnor_run_sequence() - claim a die, run a sequence, and log its failure
 * @seq: the sequence
 * @start: the first address of a range in the die
 * @end: the address after the range
 *
 * The sequence waits only for pointers into the banks of the range, and must test
 * stnor_bank_has_pointer() before it sends a command to any other bank.
 *
 * After -EIO the die is recovered and the sequence is run again, unless it has given up.
 *
 * Return: the result of the last run.
 */
int stnor_run_sequence(struct stnor_sequence *seq, u32 start, u32 end)
{
	struct stnor_claim *claim = &seq->claim;
	struct stnor *nor = seq->nor;
	u32 bank = stnor_bank_size(nor);
	unsigned int tries;
	int err;

	if (!seq->query) {
		end = min(roundup(end, bank), stnor_die_at(nor, start)->end);
		start = rounddown(start, bank);
	}

	for (tries = 1;; tries++) {
		err = stnor_begin(claim, nor, seq->query ? STNOR_QUERY : STNOR_EXCLUSIVE, start,
				  end, seq->what);
		if (err)
			return err;

		claim->repeated = tries > 1;
		err = stnor_try_sequence(seq);
		if (err != -EIO || claim->final || tries == STNOR_LOCK_TRIES)
			return stnor_end(claim, seq->addr, err);

		stnor_count(nor, STNOR_LOCK_RETRIES);
		stnor_count(nor, STNOR_RETRIES_BY_CAUSE + stnor_cause_of(claim, err));
		stnor_mark_lost(claim->die);
		stnor_drop(claim);
	}
}
EXPORT_SYMBOL_GPL(stnor_run_sequence);
