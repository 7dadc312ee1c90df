// SPDX-License-Identifier: GPL-2.0
/*
 * Requests what the node describes, and checks that it is safe to use: the bus and its windows, the
 * protection pins and the supplies.
 */
#include <linux/gpio/consumer.h>
#include <linux/log2.h>
#include <linux/mtd/cfi.h>
#include <linux/regulator/consumer.h>

#include "probe.h"

static int stnor_read_bank_width(struct stnor *nor)
{
	bool x8_only = (nor->params.flags & (STNOR_HAS_X8 | STNOR_HAS_X16)) == STNOR_HAS_X8;
	u32 width = x8_only;

	device_property_read_u32(nor->dev, "bank-width", &width);
	if (x8_only ? width != 1 : !is_power_of_2(width) || width > sizeof(u32))
		return stnor_refuse(nor, -EINVAL, "bank-width", "expected a bus of %s, found %u",
				    x8_only ? "1 byte" : "1, 2 or 4 bytes", width);
	if (!map_bankwidth_supported(width))
		return stnor_refuse(nor, -EINVAL, "the kernel's options",
				    "this bank-width needs CONFIG_MTD_MAP_BANK_WIDTH_%u", width);

	nor->width = width;
	return 0;
}

/* The kernel's CFI helpers see the array through this map. */
static int stnor_init_map(struct stnor *nor)
{
	struct map_info *map = &nor->map;

	map->name = dev_name(nor->dev);
	map->bankwidth = nor->width;
	map->phys = NO_XIP;
	if (device_property_read_bool(nor->dev, "big-endian"))
		map->swap = CFI_BIG_ENDIAN;
	else if (device_property_read_bool(nor->dev, "little-endian"))
		map->swap = CFI_LITTLE_ENDIAN;

#ifdef CONFIG_MTD_COMPLEX_MAPPINGS
	map->read = stnor_map_read;
	map->write = stnor_map_write;
#else
	if (stnor_has_segments(nor) || !nor->windows[0].map.virt)
		return stnor_refuse(nor, -EINVAL, "the kernel's options",
				    "addr-gpios and accessors need CONFIG_MTD_COMPLEX_MAPPINGS");
#endif
	return 0;
}

/* As in physmap, a window's size is rounded down to a power of two. */
static u64 stnor_full_window_size(const struct stnor *nor, const struct stnor_window *window)
{
	u64 size = rounddown_pow_of_two(clamp(window->map.size, 1UL, 2UL * STNOR_MAX_SIZE));

	return stnor_has_segments(nor) ? size << nor->segments.gpios->ndescs : size;
}

/* How many bytes of the array can be reached through a window, with any address GPIOs. */
u32 stnor_window_size(const struct stnor *nor, const struct stnor_window *window)
{
	return min_t(u64, stnor_full_window_size(nor, window), STNOR_MAX_SIZE);
}

/*
 * Check that the windows together can reach @size bytes, or for a cfi-flash that each one can.
 * Otherwise return -EINVAL, and log it if @complain.
 */
int stnor_check_windows(struct stnor_probe *p, u64 size, bool complain)
{
	struct stnor *nor = p->nor;
	u64 reach = STNOR_MAX_SIZE;
	unsigned int i;

	for (i = 0; i < p->windows; i++)
		reach = min_t(u64, reach, stnor_window_size(nor, &nor->windows[i]));
	if (!stnor_is_cfi_flash(p->nor))
		reach *= p->windows;
	if (reach >= size)
		return 0;

	if (complain)
		stnor_refuse(nor, -EINVAL, "reg, bank-width and device-width",
			     "expected %llu KiB of windows for %u x %s, found %llu KiB",
			     size / SZ_1K, nor->chips, nor->part->name, reach / SZ_1K);
	return -EINVAL;
}

/* Whether each die of one chip has a window of its own. */
bool stnor_windows_are_dies(const struct stnor_probe *p)
{
	const struct stnor *nor = p->nor;

	return p->windows > 1 && p->windows == nor->params.dies &&
	       (!stnor_is_cfi_flash(nor) ||
		stnor_window_size(nor, nor->windows) < stnor_chip_size(nor));
}

/*
 * Returns the resource of an array window, or NULL after the last. A node that also has other
 * windows names the array's "array" in reg-names.
 */
static struct resource *stnor_array_resource(struct stnor *nor, unsigned int index)
{
	struct platform_device *pdev = to_platform_device(nor->dev);
	struct resource *array = platform_get_resource_byname(pdev, IORESOURCE_MEM, "array");

	if (array)
		return index ? NULL : array;

	return platform_get_resource(pdev, IORESOURCE_MEM, index);
}

static int stnor_map_array(struct stnor_probe *p, const struct stnor_bus *bus)
{
	struct stnor *nor = p->nor;
	bool has_table = stnor_has_table(nor->part->family);
	unsigned int most = has_table ? STNOR_MAX_STACKED : 1;
	struct resource whole = { .end = stnor_expected_size(nor->part) - 1 };
	unsigned int i, described = 0;
	int err = 0;

	while (stnor_array_resource(nor, described))
		described++;

	/* With accessors and no memory resource, the chip is alone on its bus, at address 0. */
	p->windows = described ?: bus && !has_table;
	if (!p->windows || p->windows > most)
		return stnor_refuse(nor, -EINVAL, "reg and reg-names",
				    "expected 1 to %u array windows, found %s", most,
				    described ? "more" : "none");

	nor->windows = stnor_zalloc(nor, p->windows, sizeof(*nor->windows));
	if (!nor->windows)
		return -ENOMEM;
	if (bus)
		nor->windows[0].bus = *bus;

	for (i = 0; i < p->windows && !err; i++)
		err = stnor_map_window(nor, &nor->windows[i],
				       stnor_array_resource(nor, i) ?: &whole);

	return err;
}

static int stnor_get_addr_gpios(struct stnor *nor, unsigned int windows)
{
	struct gpio_descs *gpios = devm_gpiod_get_array_optional(nor->dev, "addr", GPIOD_OUT_LOW);

	if (IS_ERR(gpios))
		return dev_err_probe(nor->dev, PTR_ERR(gpios), "cannot get addr-gpios\n");
	if (!gpios)
		return 0;
	if (windows > 1 || gpios->ndescs > BITS_PER_BYTE || nor->windows[0].map.size < PAGE_SIZE)
		return stnor_refuse(nor, -EINVAL, "reg and addr-gpios",
				    "expected one window and at most 8 lines");

	stnor_init_segments(nor, gpios);
	return 0;
}

int stnor_init_windows(struct stnor_probe *p, const struct stnor_bus *bus)
{
	struct stnor *nor = p->nor;
	unsigned int i;
	int err;

	err = stnor_read_bank_width(nor) ?: stnor_map_array(p, bus) ?:
	      stnor_get_addr_gpios(nor, p->windows) ?: stnor_init_map(nor);

	/* Only %STNOR_MAX_SIZE bytes are searched, so chips beyond that would be missed. */
	for (i = 0; i < p->windows && stnor_is_cfi_flash(p->nor) && !err; i++)
		if (stnor_full_window_size(nor, &nor->windows[i]) > STNOR_MAX_SIZE)
			err = dev_err_probe(nor->dev, -ENODEV,
					    "leaving a window of more than 1 GiB to physmap\n");

	return err;
}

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

/* A supply that reports no voltage is assumed to be right. So is one in the range @also. */
static bool stnor_voltage_is_wrong(struct stnor *nor, struct regulator *supply, const char *name,
				   struct stnor_voltage range, struct stnor_voltage also)
{
	int uv = supply ? regulator_get_voltage(supply) : 0;

	if (uv <= 0 || !range.max || (uv >= range.min && uv <= range.max) ||
	    (uv >= also.min && uv <= also.max))
		return false;

	dev_err(nor->dev, "expected %d to %d mV from %s-supply, found %d mV: it stays off\n",
		range.min / 1000, range.max / 1000, name, uv / 1000);
	return true;
}

static void stnor_check_voltages(struct stnor *nor)
{
	struct stnor_supplies *supplies = &nor->supplies;
	const struct stnor_family *family = nor->part->family;

	/* VPP and VPPH are levels of one pin, so vpp-supply may also have the VPPH voltage. */
	if (stnor_voltage_is_wrong(nor, supplies->vpp, "vpp", family->vpp_uv, family->vpph_uv))
		supplies->vpp = NULL;
	if (stnor_voltage_is_wrong(nor, nor->vid, "vid", family->vid_uv, family->vid_uv))
		nor->vid = NULL;
	if (stnor_voltage_is_wrong(nor, supplies->vpph, "vpph", family->vpph_uv, family->vpph_uv))
		WRITE_ONCE(supplies->vpph_banned, true);
}

/* Stop @nor from using VPPH, and wait until any current use has ended. */
static void stnor_ban_vpph(struct stnor *nor)
{
	/* A device that has not registered its MTD yet has no users, and will see the flag. */
	smp_store_mb(nor->supplies.vpph_banned, true);
	if (stnor_phase(nor) == STNOR_PROBING)
		return;

	stnor_claim_all(nor);
	stnor_put_all(nor);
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

	if (!IS_ENABLED(CONFIG_REGULATOR) || !vpph)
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
