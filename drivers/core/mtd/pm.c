// SPDX-License-Identifier: GPL-2.0
/*
 * Handles system sleep, shutdown and unbind. Each leaves the chip in read mode, since the board
 * may have to boot from it.
 */
#include "../internal.h"

/* Wait for the commands in progress, and hold every die. */
static void stnor_quiesce(struct stnor *nor)
{
	if (!nor->state.quiesced)
		stnor_claim_all(nor);
	nor->state.quiesced = true;
}

/*
 * Recover any die that is lost. System @sleep does not wait for a chip erase whose task has left:
 * no block has data to keep, and the next request recovers the chip.
 */
static void stnor_recover_lost(struct stnor *nor, bool sleep)
{
	struct stnor_die *die;
	bool lost = false;

	stnor_for_each_die(nor, die) {
		if (sleep && die->erase_type == STNOR_OP_CHIP_ERASE)
			return;
		lost |= die->lost;
	}
	if (lost)
		stnor_recover_claimed(nor);
}

static void stnor_unquiesce(struct stnor *nor)
{
	nor->state.quiesced = false;
	stnor_put_all(nor);
}

/* Restore the locks and settings that probe found, for a boot loader or another driver. */
void stnor_hand_over_die(struct stnor_claim *claim, bool restart)
{
	struct stnor *nor = claim->nor;

	if (stnor_is_read_only(nor) || claim->die->lost)
		return;

	stnor_revert_locks(claim, restart);
	if (nor->part->family->release && !claim->die->lost)
		nor->part->family->release(claim, stnor_phase(nor) >= STNOR_BOUND);
	if (!claim->die->lost)
		stnor_bus_flush(nor, claim->die->start);
}

/* Leave the chip to its next user, and enter @phase. */
static void stnor_hand_over(struct stnor *nor, enum stnor_phase phase)
{
	struct stnor_die *die;

	stnor_quiesce(nor);
	stnor_recover_lost(nor, false);
	stnor_for_each_die(nor, die)
		stnor_hand_over_die(&die->claim, phase == STNOR_SHUT_DOWN);
	stnor_release_pins(nor);
	stnor_select_first_segment(nor);

	nor->state.task = current;
	if (stnor_phase(nor) != STNOR_PROBING)
		WRITE_ONCE(nor->state.phase, phase);
	stnor_unquiesce(nor);
}

int stnor_suspend(struct mtd_info *mtd)
{
	struct stnor *nor = mtd_to_stnor(mtd);
	struct stnor_die *die;

	if (stnor_phase(nor) == STNOR_UNBOUND)
		return 0;

	stnor_quiesce(nor);
	stnor_recover_lost(nor, true);
	stnor_for_each_die(nor, die)
		if (!die->lost)
			stnor_refresh_locks(&die->claim, false);
	if (nor->unprotected)
		stnor_vid_off(&nor->dies->claim);
	stnor_select_first_segment(nor);

	return 0;
}

/*
 * The chip may have lost power, so every die is recovered. If that fails, the die's next
 * request retries the recovery and reports the error.
 */
void stnor_resume(struct mtd_info *mtd)
{
	struct stnor *nor = mtd_to_stnor(mtd);

	if (stnor_phase(nor) == STNOR_UNBOUND)
		return;

	if (nor->unprotected && stnor_vid_on(&nor->dies->claim))
		nor->unprotected = false;
	if (!stnor_is_read_only(nor)) {
		stnor_mark_all_lost(nor);
		stnor_recover_lost(nor, true);
	}
	stnor_unquiesce(nor);
}

/* Later requests get -ESHUTDOWN. */
void stnor_shutdown(struct platform_device *pdev)
{
	stnor_hand_over(platform_get_drvdata(pdev), STNOR_SHUT_DOWN);
}
EXPORT_SYMBOL_GPL(stnor_shutdown);

/* Called at unbind. No bus cycle is made afterwards, and remaining users get -ENODEV. */
void stnor_detach(void *data)
{
	struct stnor *nor = data;

	stnor_hand_over(nor, STNOR_UNBOUND);

	/* Wait for stnor_bus_note_pointer(), which calls the bus without a claim. */
	if (nor->windows[0].bus.hold)
		synchronize_rcu();
}
