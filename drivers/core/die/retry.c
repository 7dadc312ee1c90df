// SPDX-License-Identifier: GPL-2.0
/*
 * Decides what follows a failed command, on either command set.
 *
 * A refusal is final. Any other failure climbs a ladder, after verify.c has ruled out a misread:
 *
 *  1. Repeat the command. Unless the chip has calmly reported its first failure, recover the die
 *     before that, since it may have been reset or be in any mode.
 *  2. After two failures, do the work in another way: see &enum stnor_way.
 *  3. Fail.
 *
 * The commands of a lock or OTP request have only one way, and are repeated as a sequence.
 */
#include <linux/bitops.h>
#include <linux/device.h>

#include "../internal.h"
#include "../trace.h"

/* The stock drivers make four tries. An erase gets more only while that takes little time. */
#define STNOR_MIN_TRIES		4
#define STNOR_MAX_TRIES		8
#define STNOR_EXTRA_TRIES_NS	NSEC_PER_SEC

/* A way is given up once another has had to do its work this many times in a row. */
#define STNOR_STRIKES		3

static const char * const stnor_way_names[STNOR_WAYS] = {
	[STNOR_BY_FACTORY] = "factory program",
	[STNOR_BY_MULTIWORD] = "multi-word program",
	[STNOR_BY_BUFFER] = "the write buffer",
	[STNOR_BY_WORDS] = "word program",
	[STNOR_BY_SUSPENDED_ERASE] = "erase suspend",
};

/* The last command has worked, and its cells are right. */
void stnor_way_worked(struct stnor *nor, struct stnor_ladder *ladder)
{
	unsigned int way;

	WRITE_ONCE(nor->strikes[ladder->way], 0);
	if (likely(!ladder->failed))
		return;

	for_each_set_bit(way, &ladder->failed, STNOR_WAYS) {
		u8 strikes = READ_ONCE(nor->strikes[way]) + 1;

		if (way == ladder->way || !stnor_way_names[way])
			continue;

		WRITE_ONCE(nor->strikes[way], strikes);
		if (strikes >= STNOR_STRIKES && !test_and_set_bit(way, &nor->given_up))
			dev_warn(nor->dev, "giving up %s, which keeps failing where another way works\n",
				 stnor_way_names[way]);
	}
	ladder->failed = 0;
}

static bool stnor_reads_as_locked(struct stnor *nor, const struct stnor_block *block)
{
	struct stnor_vote vote = { };

	while (stnor_vote(&vote, nor->params.locks->is_locked(nor, block)))
		;

	return vote.value;
}

/* Whether a WP pin that is strapped low would protect @block, and show in no register. */
bool stnor_wp_is_hidden(struct stnor *nor, const struct stnor_block *block)
{
	return nor->cmdset->polls_data && !nor->wp.gpio &&
	       stnor_in_range(nor, &nor->params.wp, block->start);
}

/*
 * Whether protection made the chip ignore the command. A hidden WP pin is blamed once the chip
 * has ignored both ways to give the command.
 */
static bool stnor_was_refused(const struct stnor_ladder *ladder, struct stnor *nor,
			      const struct stnor_block *block)
{
	if (nor->params.locks && !nor->unprotected && stnor_reads_as_locked(nor, block))
		return true;

	return stnor_in_second_way(ladder) && stnor_wp_is_hidden(nor, block);
}

/*
 * A reset locks every block, though data that the chip then takes for commands may unlock @block.
 * A lock on only some is the firmware's, and is respected.
 */
static bool stnor_reset_locked(struct stnor_claim *claim, const struct stnor_block *block)
{
	struct stnor *nor = claim->nor;
	u32 bank = round_down(block->start, stnor_bank_size(nor));
	struct stnor_block other;
	bool stray = false;

	if (!stnor_has_volatile_locks(nor))
		return false;

	stnor_for_each_block(nor, other, bank, bank + stnor_bank_size(nor)) {
		if (!stnor_reaches_locks(nor, &other))
			continue;
		if (other.start != block->start && !stnor_reads_as_locked(nor, &other))
			return false;
		stray = stray || stnor_lock_is_stray(claim, &other);
	}

	return stray;
}

/*
 * End the commands of one try in @block, whose result is @err. Returns -EROFS only for a real
 * refusal. After -EIO, the die is either lost or in read mode.
 */
int stnor_diagnose(struct stnor_ladder *ladder, struct stnor_claim *claim,
		   const struct stnor_block *block, int err)
{
	struct stnor *nor = claim->nor;

	/* The rail may have failed, and the next try does without it. */
	if (err == -EROFS && claim->vpph)
		err = stnor_chip_failed(claim, false);
	stnor_vpph_off(claim);

	if (err == -EIO && !claim->die->lost && !stnor_check_present(claim)) {
		ladder->accepted |= claim->accepted || claim->reported;
		if (nor->cmdset->polls_data && !ladder->accepted && !claim->in_suspend &&
		    stnor_was_refused(ladder, nor, block))
			err = stnor_fail(claim, -EROFS, "the block is protected");
	}

	if (err == -EROFS && stnor_reset_locked(claim, block))
		return stnor_fail_lost(claim, "the chip was reset");

	return err;
}

static enum stnor_cause stnor_cause_of(const struct stnor_claim *claim, int err)
{
	if (err == -ETIMEDOUT)
		return STNOR_CAUSE_TIMEOUT;
	if (claim->reported)
		return STNOR_CAUSE_REPORTED;

	return claim->die->lost ? STNOR_CAUSE_LOST : STNOR_CAUSE_MISMATCH;
}

/* Count a failure, and return whether the ladder has another rung. */
static bool stnor_climb(struct stnor_ladder *ladder, enum stnor_cause cause)
{
	bool erase = ladder->way == STNOR_BY_ERASE || ladder->way == STNOR_BY_SUSPENDED_ERASE;

	if (!ladder->failures++)
		ladder->start = stnor_now();
	ladder->failed |= BIT(ladder->way);
	if (ladder->failures % STNOR_TRIES_PER_WAY == 0)
		ladder->shunned = BIT(ladder->way);

	if (cause == STNOR_CAUSE_TIMEOUT && ladder->retries[cause])
		return false;

	if (erase && stnor_now() - ladder->start >= STNOR_EXTRA_TRIES_NS)
		return ladder->failures < STNOR_MIN_TRIES + ladder->unsent;

	return ladder->failures < STNOR_MAX_TRIES;
}

/*
 * Like stnor_end(), for one try at a program or erase. Returns %STNOR_AGAIN, and logs nothing,
 * if the die is ready for another.
 */
int stnor_end_try(struct stnor_ladder *ladder, struct stnor_claim *claim, u32 addr, int err)
{
	struct stnor_die *die = claim->die;
	struct stnor *nor = claim->nor;
	enum stnor_cause cause;

	err = stnor_note_failure(claim, err);
	if (!stnor_is_fault(err))
		return stnor_end(claim, addr, err);

	stnor_judge_try(ladder, claim, err);
	if (claim->final)
		return stnor_end(claim, addr, err);

	cause = stnor_cause_of(claim, err);

	/* If the die is not lost already, it has just answered, and recovery is a precaution. */
	if ((cause != STNOR_CAUSE_REPORTED || ladder->failures) &&
	    !stnor_recovery_would_disturb(nor))
		stnor_mark_lost(die);
	if (!stnor_climb(ladder, cause))
		return stnor_end(claim, addr, err);

	/* A caller that cannot sleep has no recovery, but can still reach read mode. */
	if (stnor_task_is_atomic(nor) && die->lost)
		stnor_enter_read_mode(claim, false);
	stnor_claim_put(claim);
	if (READ_ONCE(die->lost) && stnor_recover(nor, die))
		return stnor_report(claim, addr, err);

	trace_stnor_retry(nor, claim->cause, addr, 0, err);
	ladder->retries[cause]++;
	if (cause == STNOR_CAUSE_TIMEOUT)
		stnor_count(nor, STNOR_TIMEOUTS);

	return STNOR_AGAIN;
}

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

/*
 * Claim the die that holds a range, run a sequence, and log its failure. After -EIO the die is
 * recovered and the sequence is run again, unless it has given up. It waits only for pointers into
 * the banks of the range, and must test stnor_bank_has_pointer() before it uses any other bank.
 */
int stnor_run_sequence(struct stnor_sequence *seq, u32 start, u32 end)
{
	struct stnor_claim *claim = &seq->claim;
	struct stnor_ladder ladder = { };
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
			break;

		claim->repeated = tries > 1;
		err = stnor_try_sequence(seq);
		if (stnor_is_fault(err))
			stnor_judge_try(&ladder, claim, err);
		if (err != -EIO || claim->final || tries == STNOR_LOCK_TRIES) {
			err = stnor_end(claim, seq->addr, err);
			break;
		}

		trace_stnor_retry(nor, claim->cause, seq->addr, 0, err);
		stnor_count(nor, STNOR_LOCK_RETRIES);
		stnor_count(nor, STNOR_RETRIES_BY_CAUSE + stnor_cause_of(claim, err));
		stnor_mark_lost(claim->die);
		stnor_claim_put(claim);
	}
	stnor_judge_sequence(nor, &ladder, err);

	return err;
}
EXPORT_SYMBOL_GPL(stnor_run_sequence);
