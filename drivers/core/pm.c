// SPDX-License-Identifier: GPL-2.0
/*
 * Handles system sleep, shutdown and unbind. Each leaves the chip in read mode, since the board
 * may have to boot from it.
 */
#include <linux/export.h>

#include "internal.h"

/* Wait for the commands in progress, hold every die, and recover any die that is lost. */
static void stnor_park(struct stnor *nor)
{
	struct stnor_die *die;

	if (nor->life.parked)
		return;

	stnor_take_all(&nor->life.parking, nor);
	nor->life.parked = true;

	stnor_for_each_die(nor, die)
		if (die->lost)
			stnor_revive(nor);
}

static void stnor_unpark(struct stnor *nor)
{
	nor->life.parked = false;
	stnor_drop_all(nor);
}

/*
 * Restore the locks and settings that probe found, which a boot loader or another driver
 * expects.
 */
void stnor_give_back(struct stnor_claim *claim, bool restart)
{
	struct stnor *nor = claim->nor;

	if (nor->read_only || claim->die->lost)
		return;

	stnor_return_locks(claim, restart);
	if (nor->family->release && !claim->die->lost)
		nor->family->release(claim);
	if (!claim->die->lost)
		stnor_bus_flush(nor, claim->die->start);
}

static void stnor_hand_over(struct stnor *nor, bool restart)
{
	struct stnor_die *die;

	stnor_park(nor);
	stnor_for_each_die(nor, die)
		stnor_give_back(die->held, restart);
	stnor_release_pins(nor);
	stnor_select_first_page(nor);
}

int stnor_suspend(struct mtd_info *mtd)
{
	struct stnor *nor = mtd_to_stnor(mtd);
	struct stnor_die *die;

	if (nor->life.gone)
		return 0;

	stnor_park(nor);
	stnor_for_each_die(nor, die)
		if (!die->lost)
			stnor_refresh_locks(die->held);
	if (nor->unprotected)
		stnor_vid_off(&nor->life.parking);
	stnor_select_first_page(nor);

	return 0;
}

/*
 * The chip may have lost power, so every die is recovered. If that fails, the die's next
 * request retries the recovery and reports the error.
 */
void stnor_resume(struct mtd_info *mtd)
{
	struct stnor *nor = mtd_to_stnor(mtd);

	if (nor->life.gone)
		return;

	if (nor->unprotected && stnor_vid_on(&nor->life.parking))
		nor->unprotected = false;
	if (!nor->read_only) {
		stnor_lose_all(nor);
		stnor_revive(nor);
	}
	stnor_unpark(nor);
}

/* Later requests get -ESHUTDOWN. */
void stnor_shutdown(struct platform_device *pdev)
{
	struct stnor *nor = platform_get_drvdata(pdev);

	stnor_hand_over(nor, true);
	nor->life.rebooter = current;
	stnor_unpark(nor);
}
EXPORT_SYMBOL_GPL(stnor_shutdown);

/* Called at unbind. No bus cycle is made afterwards, and remaining users get -ENODEV. */
void stnor_retire(struct stnor *nor)
{
	stnor_hand_over(nor, false);
	WRITE_ONCE(nor->life.gone, true);
	stnor_unpark(nor);

	/* Wait for stnor_bus_note_pointer(), which calls the bus without a claim. */
	if (nor->windows[0].bus.hold)
		synchronize_rcu();
}
