// SPDX-License-Identifier: GPL-2.0
/*
 * The start and the end of a request: waiting for the die, recovering it if need
 * be, switching supplies, and logging a failure.
 */
#include <linux/delay.h>
#include <linux/device.h>
#include <linux/export.h>

#include "internal.h"

#define STNOR_REBOOT_WAIT_S	5

static int stnor_report(struct stnor_claim *claim, u32 addr, int err)
{
	struct stnor *nor = claim->nor;

	stnor_count(nor, STNOR_ERRORS);
	if (err == -ETIMEDOUT)
		stnor_count(nor, STNOR_TIMEOUTS);
	dev_err_ratelimited(nor->dev, "%s at 0x%08x failed: %s (%d)\n", claim->what, addr,
			    claim->cause, err);

	return err;
}

/*
 * After shutdown the chip stays as it is. An error could bring the system down ahead
 * of the reboot, so other tasks first wait for that. Not for ever: it may wait for them.
 */
static int stnor_refuse_after_shutdown(struct stnor *nor)
{
	if (nor->life.rebooter != current)
		ssleep(STNOR_REBOOT_WAIT_S);

	return -ESHUTDOWN;
}

/**
 * stnor_begin() - claim a range within one die
 * @claim: filled in
 * @nor: the device
 * @access: what for
 * @start: the first address
 * @end: the address after the last
 * @what: the request, for the log
 *
 * Return: 0, to be followed by stnor_end(), or an error with nothing claimed.
 */
int stnor_begin(struct stnor_claim *claim, struct stnor *nor, enum stnor_access access,
		u32 start, u32 end, const char *what)
{
	int err;

	for (;;) {
		stnor_take(claim, nor, access, start, end);
		claim->what = what;
		if (nor->life.gone) {
			stnor_drop(claim);
			return -ENODEV;
		}
		if (nor->life.rebooter && !stnor_is_atomic(nor)) {
			stnor_drop(claim);
			return stnor_refuse_after_shutdown(nor);
		}
		if (!READ_ONCE(claim->die->lost))
			break;

		stnor_drop(claim);
		err = stnor_recover(nor, claim->die);
		if (err) {
			claim->cause = "the chip has not recovered";
			return stnor_report(claim, start, err);
		}
	}

	if (access == STNOR_READ || access == STNOR_POINT)
		return 0;

	err = stnor_check_vpph_is_off(claim);
	if (!err && (access == STNOR_PROGRAM || access == STNOR_ERASE))
		err = stnor_vpp_on(claim);

	return err ? stnor_end(claim, start, err) : 0;
}

/* Give up a claim whose work ended with @err, at @addr. Returns @err. */
int stnor_end(struct stnor_claim *claim, u32 addr, int err)
{
	struct stnor_die *die = claim->die;

	if (READ_ONCE(die->unreachable))
		err = stnor_lose(claim, "the address lines cannot be set");
	if (err == -ETIMEDOUT)
		WRITE_ONCE(die->lost, true);
	stnor_drop(claim);
	if (!err)
		return 0;

	stnor_report(claim, addr, err);

	/* Nobody may come after us, and the board may have to boot from this chip. */
	if (READ_ONCE(die->lost))
		stnor_recover(claim->nor, die);

	return err;
}
EXPORT_SYMBOL_GPL(stnor_end);

/*
 * The same pair for work on registers, with the die that holds @addr idle.
 * A bus with no chip on it would read as every lock set, or as none, so the chip
 * has to answer both before and after.
 */
int stnor_begin_command(struct stnor_claim *claim, struct stnor *nor, u32 addr, const char *what)
{
	struct stnor_die *die = stnor_die_at(nor, addr);
	int err;

	err = stnor_begin(claim, nor, STNOR_EXCLUSIVE, die->start, die->end, what);
	if (err)
		return err;

	err = stnor_check_present(claim);
	return err ? stnor_end(claim, addr, err) : 0;
}
EXPORT_SYMBOL_GPL(stnor_begin_command);

int stnor_end_command(struct stnor_claim *claim, u32 addr, int err)
{
	if (err != -ETIMEDOUT && !claim->die->lost)
		err = stnor_check_present(claim) ?: err;

	return stnor_end(claim, addr, err);
}
EXPORT_SYMBOL_GPL(stnor_end_command);
