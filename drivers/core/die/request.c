// SPDX-License-Identifier: GPL-2.0
/*
 * Starts and ends a request: waits for the die, recovers it if it is lost, switches supplies,
 * and logs a failure.
 */
#include <linux/device.h>

#include "../internal.h"

#define STNOR_REBOOT_WAIT_S	5

/* Count and log the failure of a request at @addr. Returns @err. */
int stnor_report(struct stnor_claim *claim, u32 addr, int err)
{
	struct stnor *nor = claim->nor;

	if (stnor_is_fault(err) && !claim->mistake)
		stnor_count(nor, STNOR_ERRORS);
	if (err == -ETIMEDOUT)
		stnor_count(nor, STNOR_TIMEOUTS);
	dev_err_ratelimited(nor->dev, "%s at 0x%08x failed: %s (%d)\n", claim->what, addr,
			    claim->cause, err);

	return err;
}

/*
 * After shutdown the chip must stay in read mode, so requests fail. An I/O error could bring
 * the system down before the reboot does, so other tasks first sleep to let the reboot happen.
 * The sleep is limited, because the reboot may be waiting for them.
 */
static int stnor_refuse_after_shutdown(struct stnor *nor)
{
	if (nor->state.task != current)
		ssleep(STNOR_REBOOT_WAIT_S);

	return -ESHUTDOWN;
}

/* Start a request. Returns 0, to be followed by stnor_end(), or an error with nothing claimed. */
int stnor_begin_claim(struct stnor_claim *claim)
{
	static const struct stnor_wear hung = { .condition = STNOR_FAILING };
	struct stnor *nor = claim->nor;
	u32 start = claim->start;
	int err;

	for (;;) {
		err = stnor_claim_get(claim);
		if (err)
			return stnor_report(claim, start, stnor_fail(claim, err, STNOR_KILLED));
		if (stnor_phase(nor) == STNOR_UNBOUND) {
			stnor_claim_put(claim);
			return -ENODEV;
		}
		if (stnor_phase(nor) == STNOR_SHUT_DOWN && !stnor_device_is_atomic(nor)) {
			stnor_claim_put(claim);
			return stnor_refuse_after_shutdown(nor);
		}
		if (!READ_ONCE(claim->die->lost))
			break;

		stnor_claim_put(claim);
		err = stnor_recover(nor, claim->die);
		if (err) {
			if (err == -ETIMEDOUT)
				stnor_add_wear(nor, NULL, &hung, "stays busy");
			claim->cause = "the chip has not recovered";
			return stnor_report(claim, start, err);
		}
	}

	if (stnor_is_reader(claim))
		return 0;

	/* Reads send no command, so only they work while VPPH holds the chip in unlock bypass. */
	if (!stnor_device_is_atomic(nor) && stnor_vpph_is_held(nor))
		err = stnor_fail(claim, -EBUSY, "another device holds VPPH on");
	else if (stnor_alters_array(claim))
		err = stnor_vpp_on(claim);

	return err ? stnor_end(claim, start, err) : 0;
}

int stnor_begin(struct stnor_claim *claim, struct stnor *nor, enum stnor_access access,
		u32 start, u32 end, const char *what)
{
	stnor_init_claim(claim, nor, access, start, end, what);

	return stnor_begin_claim(claim);
}

/* Returns @err, or -EIO if the address GPIOs failed. That or a time-out loses the die. */
int stnor_note_failure(struct stnor_claim *claim, int err)
{
	struct stnor_die *die = claim->die;

	if (READ_ONCE(die->unreachable))
		return stnor_fail_lost(claim, "the address lines cannot be set");
	if (err == -ETIMEDOUT)
		stnor_mark_lost(die);

	return err;
}

/* End a request, and log any @err as a failure at @addr. Returns as stnor_note_failure(). */
int stnor_end(struct stnor_claim *claim, u32 addr, int err)
{
	struct stnor_die *die = claim->die;

	err = stnor_note_failure(claim, err);
	stnor_claim_put(claim);
	if (!err)
		return 0;

	stnor_report(claim, addr, err);

	/* Recover now: there may be no further request, and the board may boot from this chip. */
	if (READ_ONCE(die->lost))
		stnor_recover(claim->nor, die);

	return err;
}
