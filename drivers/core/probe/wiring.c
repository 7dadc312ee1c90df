// SPDX-License-Identifier: GPL-2.0
/*
 * Requests the protection pins and the supplies that the part has and the node describes, and
 * checks that the supplies are safe to use.
 */
#include <linux/delay.h>
#include <linux/property.h>
#include <linux/regulator/consumer.h>

#include "probe.h"

/* The default fall time: long enough for 1 kOhm to discharge the 0.1 uF on the pin. */
#define STNOR_FALL_US		250

/* All devices that have a VPPH supply, listed to detect a shared one. */
static LIST_HEAD(stnor_vpph_users);
static DEFINE_MUTEX(stnor_vpph_lock);

/*
 * If the board gives a device no such supply, the regulator core falls back on any regulator of
 * that name. It gives that one to a consumer without a device too, which a board's map does not.
 */
static bool stnor_is_namesake(struct stnor *nor, struct regulator *found, const char *name)
{
	char property[sizeof("vpph-supply")];
	struct regulator *anyones;
	bool same;

	snprintf(property, sizeof(property), "%s-supply", name);
	if (device_property_present(nor->dev, property))
		return false;

	anyones = regulator_get_optional(NULL, name);
	if (IS_ERR(anyones))
		return anyones == found;

	same = !IS_ERR(found) && regulator_is_equal(anyones, found);
	regulator_put(anyones);

	return same;
}

/* Request an optional supply, if it is @wanted. */
static int stnor_get_supply(struct stnor *nor, struct regulator **supply, const char *name,
			    bool wanted)
{
	struct regulator *found;

	if (!wanted)
		return 0;

	found = devm_regulator_get_optional(nor->dev, name);
	if (found == ERR_PTR(-ENODEV))
		return 0;

	if (stnor_is_namesake(nor, found, name)) {
		dev_info(nor->dev, "no %s-supply: leaving the regulator of that name alone\n",
			 name);
		if (!IS_ERR(found))
			devm_regulator_put(found);
		return 0;
	}
	if (IS_ERR(found))
		return dev_err_probe(nor->dev, PTR_ERR(found), "cannot get %s-supply\n", name);

	*supply = found;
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

/* A supply that reports no voltage is assumed to be right. */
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
	const struct stnor_family *family = nor->part->family;
	int vpp = stnor_supply_uv(supplies->vpp);

	/* VPP and VPPH are levels of one pin, so vpp-supply may also have the VPPH voltage. */
	if (!stnor_voltage_is_in(vpp, &family->vpph_uv) &&
	    stnor_voltage_is_wrong(nor, vpp, "vpp", &family->vpp_uv))
		supplies->vpp = NULL;
	if (stnor_voltage_is_wrong(nor, stnor_supply_uv(nor->vid), "vid", &family->vid_uv))
		nor->vid = NULL;
	if (stnor_voltage_is_wrong(nor, stnor_supply_uv(supplies->vpph), "vpph", &family->vpph_uv))
		WRITE_ONCE(supplies->vpph_banned, true);
}

/* Stop @nor from using VPPH, and wait until any current use has ended. */
static void stnor_ban_vpph(struct stnor *nor)
{
	/* A device that has not registered its MTD yet has no users, and will see the flag. */
	smp_store_mb(nor->supplies.vpph_banned, true);
	if (stnor_phase(nor) == STNOR_PROBING)
		return;

	stnor_take_all(nor);
	stnor_drop_all(nor);
}

static void stnor_unlist_vpph(void *data)
{
	struct stnor *nor = data;

	mutex_lock(&stnor_vpph_lock);
	list_del(&nor->supplies.node);
	mutex_unlock(&stnor_vpph_lock);
}

/*
 * Add @nor to the list. If two devices share a VPPH supply, neither uses it, since one could
 * raise it in the middle of the other's command.
 */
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

/*
 * Switch off VPPH that a boot loader or a warm reset left on, since some chips return no IDs at
 * VPPH. It has no consumer, so it must be enabled before it can be disabled.
 */
int stnor_lower_vpph(struct stnor *nor)
{
	int err = stnor_get_supply(nor, &nor->supplies.vpph, "vpph", true);
	struct regulator *vpph = nor->supplies.vpph;

	if (!vpph)
		return err;

	err = stnor_list_vpph(nor);
	if (err || regulator_is_enabled(vpph) <= 0)
		return err;

	if (!regulator_enable(vpph))
		regulator_disable(vpph);
	if (stnor_vpph_is_held(nor))
		return dev_err_probe(nor->dev, -EBUSY,
				     "expected vpph-supply off, found it held on: check its other users\n");

	fsleep(STNOR_MAX_FALL_US);
	return 0;
}

/*
 * A pin must not change for one chip while another is busy, so chips end to end get only VPP. A
 * high voltage is safe only for a part whose limits are known.
 */
int stnor_init_wiring(struct stnor *nor)
{
	struct stnor_supplies *supplies = &nor->supplies;
	bool one = stnor_is_one_chip(nor);
	int err = 0;

	if (one && (nor->params.flags & STNOR_HAS_WP))
		err = stnor_get_pin(nor, &nor->wp, "wp");
	if (!err && one && nor->part->tbl.len)
		err = stnor_get_pin(nor, &nor->tbl, "tbl");
	if (err)
		return err;

	err = stnor_get_supply(nor, &supplies->vpp, "vpp", nor->params.flags & STNOR_HAS_VPP) ?:
	      stnor_get_supply(nor, &nor->vid, "vid", one && nor->part->family->vid_uv.max);
	if (err)
		return err;

	supplies->fall_us = STNOR_FALL_US;
	device_property_read_u32(nor->dev, "st,supply-fall-us", &supplies->fall_us);
	stnor_check_voltages(nor);
	if (!supplies->vpph || !one)
		nor->params.flags &= ~(STNOR_VPPH_PROGRAM | STNOR_VPPH_ERASE);
	stnor_note_source(nor, "board");

	return 0;
}
