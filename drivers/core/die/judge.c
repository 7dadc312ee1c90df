// SPDX-License-Identifier: GPL-2.0
/*
 * Decides what the tries of a request say about the chip's health.
 *
 * A false alarm has a good board replaced, so only the chip's own doing counts as wear: a slow
 * erase, a failure of its cells, or a hang. A reset, a loss of power or a garbled command is
 * counted, but changes no state. A user's mistake is not even counted. Nothing is recorded until
 * the request has ended, because only a later try may show that it was a mistake.
 */
#include <linux/math64.h>

#include "../internal.h"

/* A block is worn if its erase takes more than this many times the typical time. */
#define STNOR_SLOW_FACTOR	4

/*
 * A chip without a status register silently ignores a command that a pin forbids. Its table may not
 * say which blocks that can be, and the VID that should lift its locks may not have come. Then only
 * a sign that the chip took the command rules that out.
 */
static bool stnor_may_have_ignored(const struct stnor_ladder *ladder, const struct stnor *nor)
{
	if (!nor->cmdset->polls_data || ladder->accepted)
		return false;

	return nor->unprotected || (!nor->params.wp.len && !ladder->took_data);
}

/*
 * A try has failed with @err, which is a fault. Wrong cells mean nothing in a die that is lost,
 * unless it was recovered after the last try and has them again.
 */
void stnor_judge_try(struct stnor_ladder *ladder, struct stnor_claim *claim, int err)
{
	bool trusted = !claim->die->lost || claim->repeated;
	bool wrong = claim->wrong_cells && !claim->reported && trusted;
	bool weak = claim->reported && !claim->excused;

	ladder->weak |= weak;
	ladder->blamed = weak || wrong || err == -ETIMEDOUT;
	claim->mistake |= wrong && stnor_may_have_ignored(ladder, claim->nor);
	ladder->mistake = claim->mistake;
}

/*
 * A block erase and its check have ended with @err. After other errors than a time-out its time
 * means nothing, since the cells of a chip that was reset can look like a busy status.
 */
void stnor_judge_erase(struct stnor_ladder *ladder, const struct stnor_op *op, int err)
{
	u64 typical_us = op->claim->nor->params.times[STNOR_OP_ERASE].typical_us;

	if (err && err != -ETIMEDOUT)
		return;

	ladder->erase_us = div_u64(stnor_erase_ns(op), NSEC_PER_USEC) ?: 1;
	ladder->slow |= op->busy_ns > STNOR_SLOW_FACTOR * NSEC_PER_USEC * typical_us;
}

/* Add the condition that @ladder shows to @wear, and record that. */
static void stnor_conclude(struct stnor *nor, const struct stnor_ladder *ladder,
			   const struct stnor_block *block, struct stnor_wear *wear, int err)
{
	const char *reason = NULL;

	if (err < 0 && ladder->blamed) {
		wear->condition = STNOR_FAILING;
		reason = "has failed a request";
	} else if (ladder->slow || ladder->weak) {
		wear->condition = STNOR_WORN;
		reason = ladder->slow ? "erases slowly" : "has reported a failure";
	}
	stnor_add_wear(nor, block, wear, reason);
}

static bool stnor_was_refusal(const struct stnor_ladder *ladder, int err)
{
	return err < 0 && (!stnor_is_fault(err) || ladder->mistake);
}

/* The tries of a lock or OTP request have ended with @err. */
void stnor_judge_sequence(struct stnor *nor, const struct stnor_ladder *ladder, int err)
{
	struct stnor_wear wear = { };

	if (!stnor_was_refusal(ladder, err))
		stnor_conclude(nor, ladder, NULL, &wear, err);
}

/*
 * The work that @ladder was for, a program or erase at @addr, has ended with @err. Count and
 * record what it took, and reset the ladder. @addr may be %STNOR_NO_BLOCK.
 */
void stnor_leave_ladder(struct stnor *nor, struct stnor_ladder *ladder, enum stnor_access access,
			u32 addr, int err)
{
	struct stnor_wear wear = {
		.erases = ladder->erases,
		.erase_us = ladder->erase_us,
		.failures = err < 0,
	};
	struct stnor_block block = stnor_block_at(nor, addr);
	bool tried = block.size && (err >= 0 || ladder->failures);
	bool erase = access == STNOR_ERASE;
	unsigned int cause;

	if (!stnor_was_refusal(ladder, err)) {
		for (cause = 0; cause < STNOR_CAUSES; cause++) {
			stnor_count_many(nor, STNOR_RETRIES_BY_CAUSE + cause,
					 ladder->retries[cause]);
			wear.retries += ladder->retries[cause];
		}
		stnor_count_many(nor, STNOR_ERASES, wear.erases);
		stnor_count_many(nor, erase ? STNOR_ERASE_RETRIES : STNOR_PROGRAM_RETRIES,
				 wear.retries);
		stnor_count_many(nor, erase ? STNOR_ERASE_FAILURES : STNOR_PROGRAM_FAILURES,
				 wear.failures);
		stnor_conclude(nor, ladder, tried ? &block : NULL, &wear, err);
	}
	*ladder = (struct stnor_ladder) { };
}
