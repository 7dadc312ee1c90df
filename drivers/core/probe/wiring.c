// SPDX-License-Identifier: GPL-2.0
/*
 * Taking the protection pins and the supplies that a part has and the board describes.
 */
#include <linux/delay.h>
#include <linux/property.h>
#include <linux/regulator/consumer.h>

#include "probe.h"

/* Enough for 1 kOhm to empty the 0.1 uF on the pin. */
#define STNOR_FALL_US		250

/* The devices that have a VPPH supply, to find those that share one. */
static LIST_HEAD(stnor_vpph_users);
static DEFINE_MUTEX(stnor_vpph_lock);

/* One that was taken before the part was known is kept, or forgotten if it is not @wanted. */
static int stnor_get_supply(struct stnor *nor, struct regulator **supply, const char *name,
			    bool wanted)
{
	struct regulator *found;

	if (!wanted)
		*supply = NULL;
	if (!wanted || *supply)
		return 0;

	found = devm_regulator_get_optional(nor->dev, name);
	if (!IS_ERR(found))
		*supply = found;
	else if (PTR_ERR(found) != -ENODEV)
		return dev_err_probe(nor->dev, PTR_ERR(found), "cannot get %s-supply\n", name);

	return 0;
}

static int stnor_supply_uv(struct regulator *supply)
{
	return supply ? regulator_get_voltage(supply) : 0;
}

static bool stnor_voltage_is_in(int uv, const struct stnor_voltage *range)
{
	return uv >= range->min && uv <= range->max;
}

/* A supply that states no voltage is trusted. */
static bool stnor_voltage_is_wrong(struct stnor *nor, int uv, const char *name,
				   const struct stnor_voltage *range)
{
	if (uv <= 0 || !range->max || stnor_voltage_is_in(uv, range))
		return false;

	dev_err(nor->dev, "expected %d to %d mV from %s-supply, found %d mV: it stays off\n",
		range->min / 1000, range->max / 1000, name, uv / 1000);
	return true;
}

static void stnor_check_voltages(struct stnor *nor)
{
	struct stnor_supplies *supplies = &nor->supplies;
	const struct stnor_family *family = nor->family;
	int vpp = stnor_supply_uv(supplies->vpp);

	/* VPP and VPPH are one pin, so the first may as well be supplied with the second. */
	if (!stnor_voltage_is_in(vpp, &family->vpph_uv) &&
	    stnor_voltage_is_wrong(nor, vpp, "vpp", &family->vpp_uv))
		supplies->vpp = NULL;
	if (stnor_voltage_is_wrong(nor, stnor_supply_uv(nor->vid), "vid", &family->vid_uv))
		nor->vid = NULL;
	supplies->vpph_banned = stnor_voltage_is_wrong(nor, stnor_supply_uv(supplies->vpph),
						       "vpph", &family->vpph_uv);
}

/* Returns once @nor has switched VPPH off for the last time. */
static void stnor_ban_vpph(struct stnor *nor)
{
	struct stnor_claim first;

	/* A device that is still in its probe will see the ban before it has any user. */
	smp_store_mb(nor->supplies.vpph_banned, true);
	if (!READ_ONCE(nor->life.announced))
		return;

	stnor_take_all(&first, nor);
	stnor_drop_all(nor);
}

static void stnor_unlist_vpph(void *data)
{
	struct stnor *nor = data;

	mutex_lock(&stnor_vpph_lock);
	list_del(&nor->supplies.node);
	mutex_unlock(&stnor_vpph_lock);
}

/* One flash would raise VPPH in the middle of the other's work, so neither uses a shared one. */
static int stnor_list_vpph(struct stnor *nor)
{
	struct stnor *other;

	mutex_lock(&stnor_vpph_lock);
	list_for_each_entry(other, &stnor_vpph_users, supplies.node) {
		if (!regulator_is_equal(other->supplies.vpph, nor->supplies.vpph))
			continue;

		dev_warn(nor->dev, "vpph-supply is shared with %s: both work without it\n",
			 dev_name(other->dev));
		nor->supplies.vpph_banned = true;
		stnor_ban_vpph(other);
	}
	list_add(&nor->supplies.node, &stnor_vpph_users);
	mutex_unlock(&stnor_vpph_lock);

	return devm_add_action_or_reset(nor->dev, stnor_unlist_vpph, nor);
}

/* A boot loader or a warm reset may have left it on, with no user to turn it off. */
static bool stnor_turn_off_unused(struct regulator *supply)
{
	if (!regulator_enable(supply))
		regulator_disable(supply);
	if (regulator_is_enabled(supply) > 0)
		return false;

	fsleep(STNOR_MAX_FALL_US);
	return true;
}

/* For when the part is not known yet. At VPPH some chips do not say what they are. */
int stnor_lower_vpph(struct stnor *nor)
{
	int err = stnor_get_supply(nor, &nor->supplies.vpph, "vpph", true);

	if (nor->supplies.vpph && regulator_is_enabled(nor->supplies.vpph) > 0)
		stnor_turn_off_unused(nor->supplies.vpph);

	return err;
}

static int stnor_init_supplies(struct stnor *nor, unsigned int has)
{
	const unsigned int vpph = STNOR_VPPH_PROGRAM | STNOR_VPPH_ERASE;
	struct stnor_supplies *supplies = &nor->supplies;
	int err;

	err = stnor_get_supply(nor, &supplies->vpp, "vpp", has & STNOR_HAS_VPP) ?:
	      stnor_get_supply(nor, &supplies->vpph, "vpph", has & vpph) ?:
	      stnor_get_supply(nor, &nor->vid, "vid", has & STNOR_HAS_VID);
	if (err)
		return err;

	supplies->fall_us = STNOR_FALL_US;
	device_property_read_u32(nor->dev, "st,supply-fall-us", &supplies->fall_us);
	stnor_check_voltages(nor);
	if (!supplies->vpph) {
		nor->flags &= ~vpph;
		return 0;
	}

	err = stnor_list_vpph(nor);
	if (err || !stnor_vpph_is_held(nor) || stnor_turn_off_unused(supplies->vpph))
		return err;

	return dev_err_probe(nor->dev, -EBUSY,
			     "expected vpph-supply off, found it held on: check its other users\n");
}

/*
 * Any device but @one_known_chip gets only VPP. A high voltage is for a part whose
 * limits are known, and no pin may move for one chip while the next is at work.
 */
int stnor_init_wiring(struct stnor *nor, bool one_known_chip)
{
	unsigned int has = nor->flags & (one_known_chip ? ~0U : STNOR_HAS_VPP);
	int err = 0;

	if (has & STNOR_HAS_WP)
		err = stnor_get_pin(nor, &nor->wp, "wp");
	if (!err && one_known_chip && nor->part->tbl.len)
		err = stnor_get_pin(nor, &nor->pins.tbl, "tbl");

	return err ?: stnor_init_supplies(nor, has);
}
