// SPDX-License-Identifier: GPL-2.0
/*
 * The ways in which the system stops: sleep, shutdown, unbind and panic. Each
 * leaves the chip in read mode, since the board may have to boot from it.
 */
#include <linux/export.h>
#include <linux/gpio/consumer.h>
#include <linux/panic_notifier.h>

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

/* Later requests wait for the reboot: errors could bring the system down first. */
void stnor_shutdown(struct platform_device *pdev)
{
	stnor_hand_over(platform_get_drvdata(pdev));
}
EXPORT_SYMBOL_GPL(stnor_shutdown);

/* After this no bus cycle is made, and whoever still has the MTD gets -ENODEV. */
void stnor_retire(struct stnor *nor)
{
	stnor_hand_over(nor, false);
	nor->gone = true;
	stnor_unpark(nor);
}

bool stnor_may_go_atomic(struct stnor *nor)
{
	unsigned int i;

	for (i = 0; nor->addr_gpios && i < nor->addr_gpios->ndescs; i++)
		if (gpiod_cansleep(nor->addr_gpios->desc[i]))
			return false;

	return !nor->windows[0].bus.can_sleep;
}

/* From here on nothing sleeps or locks. What a stopped CPU had begun is finished first. */
void stnor_enter_atomic(struct stnor *nor)
{
	struct stnor_claim claim;
	struct stnor_die *die;

	nor->atomic = true;
	if (nor->gone)
		return;

	for (die = nor->dies; die < nor->dies + nor->family->dies; die++) {
		if (list_empty(&die->arbiter.holders) && !die->lost)
			continue;
		stnor_take_die(&claim, nor, die);
		die->lost = nor->cmdset->settle(&claim, !die->lost);
	}
}

void stnor_leave_atomic(struct stnor *nor)
{
	if (!nor->gone)
		stnor_select_first_page(nor);
	nor->atomic = false;
}

/* A restart after a panic shuts no device down. */
static int stnor_panic(struct notifier_block *notifier, unsigned long event, void *data)
{
	struct stnor *nor = container_of(notifier, struct stnor, panic_notifier);

	stnor_enter_atomic(nor);
	stnor_leave_atomic(nor);

	return NOTIFY_DONE;
}

static void stnor_remove_panic_notifier(void *notifier)
{
	atomic_notifier_chain_unregister(&panic_notifier_list, notifier);
}

int stnor_add_panic_notifier(struct stnor *nor)
{
	if (!stnor_may_go_atomic(nor))
		return 0;

	nor->panic_notifier.notifier_call = stnor_panic;
	atomic_notifier_chain_register(&panic_notifier_list, &nor->panic_notifier);

	return devm_add_action_or_reset(nor->dev, stnor_remove_panic_notifier,
					&nor->panic_notifier);
}
