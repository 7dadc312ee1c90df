// SPDX-License-Identifier: GPL-2.0
/*
 * The ways in which the system stops: sleep, shutdown and unbind. Each leaves
 * the chip in read mode, since the board may have to boot from it.
 */
#include <linux/export.h>

#include "internal.h"

/* Wait for the block or buffer in progress, and keep everybody else out. */
static void stnor_park(struct stnor *nor)
{
	unsigned int i;

	if (nor->parked)
		return;

	stnor_take_all(nor->parking, nor);
	nor->parked = true;

	for (i = 0; i < nor->family->dies; i++)
		if (nor->dies[i].lost)
			stnor_revive(nor, nor->parking, &nor->dies[i]);
}

static void stnor_unpark(struct stnor *nor)
{
	nor->parked = false;
	stnor_drop_all(nor->parking, nor);
}

/* Make a die what probe found: what a boot loader, or another driver, expects. */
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
	unsigned int i;

	stnor_park(nor);
	for (i = 0; i < nor->family->dies; i++)
		stnor_give_back(&nor->parking[i], restart);
	stnor_release_pins(nor);
	stnor_select_first_page(nor);
}

int stnor_suspend(struct mtd_info *mtd)
{
	struct stnor *nor = mtd_to_stnor(mtd);
	unsigned int i;

	if (nor->gone)
		return 0;

	stnor_park(nor);
	for (i = 0; i < nor->family->dies; i++)
		if (!nor->dies[i].lost)
			stnor_refresh_locks(&nor->parking[i]);
	if (nor->unprotected)
		stnor_vid_off(nor->parking);
	stnor_select_first_page(nor);

	return 0;
}

/* Power may have gone meanwhile. If a die does not come back, its next user hears of it. */
void stnor_resume(struct mtd_info *mtd)
{
	struct stnor *nor = mtd_to_stnor(mtd);

	if (nor->gone)
		return;

	if (nor->unprotected && stnor_vid_on(nor->parking))
		nor->unprotected = false;
	if (!nor->read_only) {
		stnor_lose_all(nor);
		stnor_revive(nor, nor->parking, nor->dies);
	}
	stnor_unpark(nor);
}

/* Later requests get -ESHUTDOWN. */
void stnor_shutdown(struct platform_device *pdev)
{
	struct stnor *nor = platform_get_drvdata(pdev);

	stnor_hand_over(nor, true);
	nor->rebooter = current;
	stnor_unpark(nor);
}
EXPORT_SYMBOL_GPL(stnor_shutdown);

/* After this no bus cycle is made, and whoever still has the MTD gets -ENODEV. */
void stnor_retire(struct stnor *nor)
{
	stnor_hand_over(nor, false);
	nor->gone = true;
	stnor_unpark(nor);
}
