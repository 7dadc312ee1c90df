// SPDX-License-Identifier: GPL-2.0
/*
 * The bracket around all work on a die. Inside it the die is in a known state,
 * and the device's GPIO lines and supplies exist. On the way out, supplies go
 * off and a failure gets its one line in the log.
 */
#include <linux/delay.h>
#include <linux/device.h>

#include "internal.h"

#define STNOR_REBOOT_WAIT_S	5

static void stnor_take(struct stnor_claim *claim, struct stnor *nor, enum stnor_access access,
		       u32 start, u32 end)
{
	*claim = (struct stnor_claim) {
		.nor = nor,
		.die = stnor_die_at(nor, start),
		.access = access,
		.start = start,
		.end = end,
	};

	/* A caller that cannot sleep has the whole device already. */
	if (!stnor_in_atomic(nor))
		stnor_arbiter_get(&claim->die->arbiter, claim);
}

/* Take a whole die in whatever state it is. */
void stnor_take_die(struct stnor_claim *claim, struct stnor *nor, struct stnor_die *die)
{
	stnor_take(claim, nor, STNOR_QUIESCE, die->start, die->end);
}

void stnor_drop(struct stnor_claim *claim)
{
	stnor_supplies_off(claim);
	if (!stnor_in_atomic(claim->nor))
		stnor_arbiter_put(&claim->die->arbiter, claim);
}

void stnor_take_all(struct stnor_claim *claims, struct stnor *nor)
{
	unsigned int i;

	for (i = 0; i < nor->family->dies; i++)
		stnor_take_die(&claims[i], nor, &nor->dies[i]);
}

void stnor_drop_all(struct stnor_claim *claims, struct stnor *nor)
{
	unsigned int i;

	for (i = 0; i < nor->family->dies; i++)
		stnor_drop(&claims[i]);
}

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
	if (nor->rebooter != current)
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
		if (nor->gone) {
			stnor_drop(claim);
			return -ENODEV;
		}
		if (nor->rebooter && !nor->atomic) {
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

/*
 * The same bracket for work on registers, with the die that holds @addr idle.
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

int stnor_end_command(struct stnor_claim *claim, u32 addr, int err)
{
	if (err != -ETIMEDOUT && !claim->die->lost)
		err = stnor_check_present(claim) ?: err;

	return stnor_end(claim, addr, err);
}
