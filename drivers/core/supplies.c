// SPDX-License-Identifier: GPL-2.0
/*
 * The switched supplies: VPP, VPPH and VID.
 *
 * A rail takes time to move. The regulator waits for as long as the board says
 * that it needs to rise, and knows nothing of its fall. So each switch is followed
 * by a wait: for the chip to show the change where it can, and a fixed one if not.
 */
#include <linux/delay.h>
#include <linux/export.h>
#include <linux/property.h>
#include <linux/regulator/consumer.h>

#include "internal.h"

/* Enough for the 0.1 uF on the pin, with a switch of 60 mA and 1 kOhm to empty it. */
#define STNOR_VPP_RISE_US	8
#define STNOR_RISE_US		25
#define STNOR_FALL_US		250

/* How long a chip that shows its rail is given. */
#define STNOR_MAX_RISE_US	(20 * USEC_PER_MSEC)
#define STNOR_MAX_FALL_US	(200 * USEC_PER_MSEC)
#define STNOR_RAIL_STEP_US	20

/* The devices that have a VPPH supply, to find those that share one. */
static LIST_HEAD(stnor_vpph_users);
static DEFINE_MUTEX(stnor_vpph_lock);

static int stnor_get_supply(struct stnor *nor, struct regulator **supply, const char *name,
			    unsigned int flags)
{
	struct regulator *found;

	if (!(nor->flags & flags))
		return 0;

	found = devm_regulator_get_optional(nor->dev, name);
	if (!IS_ERR(found))
		*supply = found;
	else if (PTR_ERR(found) != -ENODEV)
		return dev_err_probe(nor->dev, PTR_ERR(found), "cannot get %s-supply\n", name);

	return 0;
}

static bool stnor_supply_is_in(struct regulator *supply, const struct stnor_voltage *range)
{
	int uv = regulator_get_voltage(supply);

	return uv >= range->min && uv <= range->max;
}

/* A supply that states no voltage is trusted. */
static bool stnor_supply_is_wrong(struct stnor *nor, struct regulator *supply, const char *name,
				  const struct stnor_voltage *range)
{
	int uv = supply ? regulator_get_voltage(supply) : 0;

	if (uv <= 0 || !range->max || stnor_supply_is_in(supply, range))
		return false;

	dev_err(nor->dev, "expected %d to %d mV from %s-supply, found %d mV: it stays off\n",
		range->min / 1000, range->max / 1000, name, uv / 1000);
	return true;
}

static void stnor_check_voltages(struct stnor *nor)
{
	const struct stnor_family *family = nor->family;

	/* VPP and VPPH are one pin, so the first may as well be supplied with the second. */
	if (nor->vpp && !stnor_supply_is_in(nor->vpp, &family->vpph_uv) &&
	    stnor_supply_is_wrong(nor, nor->vpp, "vpp", &family->vpp_uv))
		nor->vpp = NULL;
	if (stnor_supply_is_wrong(nor, nor->vid, "vid", &family->vid_uv))
		nor->vid = NULL;
	nor->vpph_banned = stnor_supply_is_wrong(nor, nor->vpph, "vpph", &family->vpph_uv);
}

/* Returns once @nor has switched VPPH off for the last time. */
static void stnor_ban_vpph(struct stnor *nor)
{
	struct stnor_claim claims[STNOR_MAX_DIES];

	/* A device that is still in its probe will see the ban before it has any user. */
	smp_store_mb(nor->vpph_banned, true);
	if (!READ_ONCE(nor->announced))
		return;

	stnor_take_all(claims, nor);
	stnor_drop_all(claims, nor);
}

static void stnor_unlist_vpph(void *data)
{
	struct stnor *nor = data;

	mutex_lock(&stnor_vpph_lock);
	list_del(&nor->vpph_node);
	mutex_unlock(&stnor_vpph_lock);
}

/* One flash would raise VPPH in the middle of the other's work, so neither uses a shared one. */
static int stnor_list_vpph(struct stnor *nor)
{
	struct stnor *other;

	mutex_lock(&stnor_vpph_lock);
	list_for_each_entry(other, &stnor_vpph_users, vpph_node) {
		if (!regulator_is_equal(other->vpph, nor->vpph))
			continue;

		dev_warn(nor->dev, "vpph-supply is shared with %s: both work without it\n",
			 dev_name(other->dev));
		nor->vpph_banned = true;
		stnor_ban_vpph(other);
	}
	list_add(&nor->vpph_node, &stnor_vpph_users);
	mutex_unlock(&stnor_vpph_lock);

	return devm_add_action_or_reset(nor->dev, stnor_unlist_vpph, nor);
}

/* VPPH on this pin holds the chip in unlock bypass, where it takes few commands. */
static bool stnor_vpph_is_held(struct stnor *nor)
{
	return nor->vpph && (nor->flags & STNOR_VPPH_ON_WP) && regulator_is_enabled(nor->vpph) > 0;
}

int stnor_init_supplies(struct stnor *nor)
{
	int err;

	err = stnor_get_supply(nor, &nor->vpp, "vpp", STNOR_HAS_VPP) ?:
	      stnor_get_supply(nor, &nor->vpph, "vpph", STNOR_VPPH_PROGRAM | STNOR_VPPH_ERASE) ?:
	      stnor_get_supply(nor, &nor->vid, "vid", STNOR_HAS_VID);
	if (err)
		return err;

	nor->fall_us = STNOR_FALL_US;
	device_property_read_u32(nor->dev, "st,supply-fall-us", &nor->fall_us);
	stnor_check_voltages(nor);
	if (!nor->vpph) {
		nor->flags &= ~(STNOR_VPPH_PROGRAM | STNOR_VPPH_ERASE);
		return 0;
	}

	err = stnor_list_vpph(nor);
	if (err || !stnor_vpph_is_held(nor))
		return err;

	/* A boot loader or a warm reset may have left it on, with no user to turn it off. */
	if (!regulator_enable(nor->vpph))
		regulator_disable(nor->vpph);
	if (stnor_vpph_is_held(nor))
		return dev_err_probe(nor->dev, -EBUSY,
				     "expected vpph-supply off, found it held on: check its other users\n");

	fsleep(STNOR_MAX_FALL_US);
	return 0;
}

static int stnor_supply_on(struct stnor_claim *claim, struct regulator *supply, unsigned int us)
{
	int err = regulator_enable(supply);

	if (err)
		return stnor_fail(claim, err, "a supply does not come on");

	fsleep(us);
	return 0;
}

static void stnor_supply_off(struct stnor *nor, struct regulator *supply)
{
	regulator_disable(supply);
	usleep_range(nor->fall_us, nor->fall_us + STNOR_RAIL_STEP_US);
}

int stnor_vid_on(struct stnor_claim *claim)
{
	return stnor_supply_on(claim, claim->nor->vid, STNOR_RISE_US);
}
EXPORT_SYMBOL_GPL(stnor_vid_on);

void stnor_vid_off(struct stnor_claim *claim)
{
	stnor_supply_off(claim->nor, claim->nor->vid);
}
EXPORT_SYMBOL_GPL(stnor_vid_off);

void stnor_end_unprotect(struct stnor *nor)
{
	if (nor->unprotected)
		stnor_supply_off(nor, nor->vid);
	nor->unprotected = false;
}

int stnor_set_unprotected(struct stnor *nor, bool on)
{
	struct stnor_claim claim;
	int err;

	err = stnor_begin_command(&claim, nor, 0, "temporary unprotect");
	if (err)
		return err;

	if (!on) {
		stnor_end_unprotect(nor);
	} else if (!nor->unprotected) {
		err = stnor_vid_on(&claim);
		nor->unprotected = !err;
	}

	return stnor_end_command(&claim, 0, err);
}

/* On until the claim ends. A panic cannot switch a regulator, and goes ahead without. */
int stnor_vpp_on(struct stnor_claim *claim)
{
	struct stnor *nor = claim->nor;
	int err;

	if (!nor->vpp || claim->vpp || nor->atomic)
		return 0;

	err = stnor_supply_on(claim, nor->vpp, STNOR_VPP_RISE_US);
	claim->vpp = !err;
	return err;
}

/* Before any command. Reads go on regardless, since the chip is left alone. */
int stnor_check_vpph_is_off(struct stnor_claim *claim)
{
	if (!claim->nor->atomic && stnor_vpph_is_held(claim->nor))
		return stnor_fail(claim, -EBUSY, "another device holds VPPH on");

	return 0;
}

bool stnor_may_use_vpph(const struct stnor *nor, unsigned int use, u32 addr)
{
	if (!(nor->flags & use) || !stnor_fast(nor) || READ_ONCE(nor->vpph_banned))
		return false;
	if (!(nor->flags & STNOR_VPPH_ON_WP))
		return true;

	/* Raising the pin lifts its protection. With no GPIO, it may be strapped low. */
	if (nor->wp.gpio)
		return !READ_ONCE(nor->wp.asserted);

	return !stnor_in_range(nor, &nor->part->wp, addr);
}

/* Ask the chip until it says yes, at intervals of an eighth of the time spent so far. */
static bool stnor_await_rail(struct stnor_claim *claim, bool (*shown)(struct stnor_claim *claim),
			     u32 limit_us)
{
	u32 us, step;

	for (us = 0; !shown(claim); us += step) {
		if (us >= limit_us || claim->die->lost)
			return false;
		step = max_t(u32, us / 8, STNOR_RAIL_STEP_US);
		usleep_range(step, step + 1);
	}

	return true;
}

/* Only in read mode, which a guest is not in. The work can always do without. */
void stnor_vpph_on(struct stnor_claim *claim, unsigned int use)
{
	struct stnor *nor = claim->nor;

	if (claim->guest || !stnor_may_use_vpph(nor, use, claim->start))
		return;

	/* A writer makes way after one batch, which gains less than the rail takes to move. */
	if (claim->access == STNOR_PROGRAM && stnor_arbiter_contended(&claim->die->arbiter))
		return;

	stnor_bus_flush(nor, claim->start);
	claim->die->vpph = true;
	claim->vpph = !stnor_supply_on(claim, nor->vpph, STNOR_RISE_US);
	claim->die->vpph = claim->vpph;
	if (!claim->vpph || !nor->cmdset->at_vpph ||
	    stnor_await_rail(claim, nor->cmdset->at_vpph, STNOR_MAX_RISE_US))
		return;

	dev_warn_ratelimited(nor->dev, "the chip does not see VPPH: check vpph-supply and its startup-delay-us\n");
	stnor_vpph_off(claim);
}

void stnor_vpph_off(struct stnor_claim *claim)
{
	struct stnor *nor = claim->nor;

	if (!claim->vpph)
		return;

	claim->vpph = false;
	if (!nor->cmdset->left_vpph || claim->die->lost) {
		stnor_supply_off(nor, nor->vpph);
	} else {
		regulator_disable(nor->vpph);
		if (!stnor_await_rail(claim, nor->cmdset->left_vpph, STNOR_MAX_FALL_US))
			dev_warn_ratelimited(nor->dev, "the chip does not show that VPPH has gone: check vpph-supply\n");
	}
	claim->die->vpph = false;
}

void stnor_supplies_off(struct stnor_claim *claim)
{
	stnor_vpph_off(claim);
	if (claim->vpp)
		regulator_disable(claim->nor->vpp);
	claim->vpp = false;
}
