// SPDX-License-Identifier: GPL-2.0
/*
 * From a platform device to a chip that is known to be the one described.
 */
#include <linux/delay.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/mtd/cfi.h>
#include <linux/pm_runtime.h>
#include <linux/property.h>
#include <linux/sizes.h>

#include "internal.h"

static bool fast_paths = true;
module_param(fast_paths, bool, 0644);
MODULE_PARM_DESC(fast_paths, "Use each part's fastest commands (default: on; read at probe)");

/* A software node names the variant as a device tree does. Failing that, the device does. */
static const struct stnor_part *stnor_match(struct platform_device *pdev)
{
	const struct platform_device_id *id = platform_get_device_id(pdev);
	const struct of_device_id *match = pdev->dev.driver->of_match_table;

	for (; match->compatible[0]; match++)
		if (device_property_match_string(&pdev->dev, "compatible", match->compatible) >= 0)
			return match->data;

	return id ? (const struct stnor_part *)id->driver_data : NULL;
}

static int stnor_read_bank_width(struct stnor *nor)
{
	bool x8_only = !(nor->flags & STNOR_HAS_X16);
	u32 width = x8_only;

	device_property_read_u32(nor->dev, "bank-width", &width);
	if (x8_only ? width != 1 : !is_power_of_2(width) || width > sizeof(u32))
		return dev_err_probe(nor->dev, -EINVAL,
				     "expected a bus of %s, found %u: check bank-width\n",
				     x8_only ? "1 byte" : "1, 2 or 4 bytes", width);
	if (!map_bankwidth_supported(width))
		return dev_err_probe(nor->dev, -EINVAL,
				     "this bank-width needs CONFIG_MTD_MAP_BANK_WIDTH_%u\n", width);

	nor->width = width;
	return 0;
}

/* Whether each chip could drive this many bytes of the bus, going by the description. */
static int stnor_check_layout(struct stnor *nor, u32 chip_width, bool complain)
{
	u32 chips = nor->width / chip_width, described = chip_width;
	u32 size = nor->family->size * chips;

	device_property_read_u32(nor->dev, "device-width", &described);
	if (!chips || described != chip_width || !cfi_interleave_supported(chips) ||
	    !(nor->flags & (chip_width == 1 ? STNOR_HAS_X8 : STNOR_HAS_X16)))
		return -EINVAL;

	/* With a window for each die, a larger one would leave a gap between them. */
	if (nor->split && !nor->addr_gpios && stnor_reach(nor) > size)
		nor->window_shift = ilog2(size / nor->family->dies);
	if (stnor_reach(nor) >= size)
		return 0;

	if (complain)
		dev_err(nor->dev,
			"expected %u KiB of windows for %u x %s, found %llu KiB: check reg, bank-width and device-width\n",
			size / SZ_1K, chips, nor->part->name, stnor_reach(nor) / SZ_1K);
	return -ENXIO;
}

/* A warm reset may have left a die anywhere, even about to take our next cycle as data. */
static int stnor_settle_dies(struct stnor *nor)
{
	struct stnor_claim claim;
	struct stnor_die *die;
	int err = 0;

	for (die = nor->dies; die < nor->dies + nor->family->dies; die++) {
		stnor_take_die(&claim, nor, die);
		err = stnor_settle(&claim, true) ?: err;
		die->lost = die->unreachable;
		stnor_drop(&claim);
		if (err == -ETIMEDOUT)
			break;
	}
	stnor_select_first_page(nor);

	return err;
}

/* Returns 0 if a chip answers in the present layout, and -ENXIO if nothing does. */
static int stnor_knock(struct stnor *nor)
{
	int err;

	if (!nor->family->cfi_extended)
		return nor->family->identify(nor) ? 0 : -ENXIO;

	err = stnor_enter_query(nor) ? stnor_check_cmdset(nor) : -ENXIO;
	stnor_leave_query(nor);

	return err;
}

/* Try x16 chips, and then x8. @stuck is set if a chip seemed to stay busy. */
static int stnor_find_layout(struct stnor *nor, bool *stuck)
{
	unsigned int shift = nor->window_shift;
	bool busy, tried = false, too_small = false;
	u32 chip_width;
	int err;

	for (chip_width = 2; chip_width; chip_width--) {
		nor->window_shift = shift;
		err = stnor_check_layout(nor, chip_width, !tried && !too_small);
		too_small |= err == -ENXIO;
		if (err)
			continue;

		tried = true;
		stnor_set_layout(nor, nor->width / chip_width);
		busy = stnor_settle_dies(nor) == -ETIMEDOUT;
		err = stnor_knock(nor);
		if (err != -ENXIO) {
			*stuck = busy;
			return err;
		}
		*stuck |= busy;
	}

	nor->window_shift = shift;
	if (tried)
		return -ENXIO;
	if (!too_small)
		dev_err(nor->dev, "%s cannot fill a bus of %u bytes that way: check bank-width and device-width\n",
			nor->part->name, nor->width);
	return -EINVAL;
}

static int stnor_check_id(struct stnor *nor)
{
	unsigned int count = nor->family->ids, i, chip;
	u16 mask = stnor_is_x8(nor) ? 0xff : 0xffff;
	const u16 *device = nor->part->id;
	u32 words[1 + STNOR_MAX_IDS];

	nor->cmdset->read_id(nor, 0, words, count);

	for (chip = 0; chip < nor->chips; chip++) {
		bool right = true;

		for (i = 0; i <= count; i++) {
			nor->id[i] = stnor_from_bus(nor, words[i], chip);
			right &= nor->id[i] == (i ? device[i - 1] & mask : CFI_MFR_ST);
		}
		if (right)
			continue;

		if (count == 1)
			return dev_err_probe(nor->dev, -ENODEV,
					     "expected %s (%04x %04x), found %04x %04x: check compatible and bank-width\n",
					     nor->part->name, CFI_MFR_ST, device[0], nor->id[0],
					     nor->id[1]);
		return dev_err_probe(nor->dev, -ENODEV,
				     "expected %s (%04x %04x %04x %04x), found %04x %04x %04x %04x: check compatible and bank-width\n",
				     nor->part->name, CFI_MFR_ST, device[0], device[1], device[2],
				     nor->id[0], nor->id[1], nor->id[2], nor->id[3]);
	}

	return 0;
}

/* With no write cycle there is no asking, so the description has to be believed. */
static int stnor_assume_layout(struct stnor *nor)
{
	u32 chip_width = nor->flags & STNOR_HAS_X16 && nor->width > 1 ? 2 : 1;
	int err = stnor_check_layout(nor, chip_width, true);

	if (err)
		return -EINVAL;

	stnor_set_layout(nor, nor->width / chip_width);
	nor->locks = NULL;
	nor->factory_otp = NULL;
	nor->user_otp = NULL;

	return 0;
}

static int stnor_identify(struct stnor *nor)
{
	bool stuck = false;
	int err;

	if (nor->read_only)
		return stnor_assume_layout(nor);

	err = stnor_find_layout(nor, &stuck);
	if (stuck && nor->reset && (!err || err == -ENXIO)) {
		stnor_pulse_reset(nor);
		stuck = false;
		err = stnor_find_layout(nor, &stuck);
	}
	if (err == -ENXIO)
		return dev_err_probe(nor->dev, -ENODEV,
				     "expected %s, found no chip that answers: %s\n",
				     nor->part->name, nor->family->absent_hint ?:
				     "check reg, bank-width, device-width and endianness");
	if (err)
		return err;
	if (stuck)
		return dev_err_probe(nor->dev, -ETIMEDOUT, "the chip stays busy\n");

	err = stnor_check_id(nor);
	if (err || !nor->family->cfi_extended)
		return err;

	return stnor_probe_cfi(nor);
}

/* Learn the locks, and make the settings that the description asks for. */
static int stnor_configure(struct stnor *nor)
{
	struct stnor_claim claim;
	struct stnor_die *die;
	int err;

	for (die = nor->dies; die < nor->dies + nor->family->dies; die++) {
		stnor_take_die(&claim, nor, die);
		err = stnor_refresh_locks(&claim);
		if (!err && nor->family->configure && !nor->read_only)
			err = nor->family->configure(&claim);
		stnor_drop(&claim);
		if (err)
			return dev_err_probe(nor->dev, err, "setup at 0x%08x failed: %s\n",
					     die->start, claim.cause);
	}
	memcpy(nor->found_locks, nor->block_locks, sizeof(nor->found_locks));

	return 0;
}

/* Physmap has code for these boards' controllers, without which writes fail or go astray. */
static int stnor_check_controller(struct device *dev)
{
	static const char * const controllers[] = {
		"arm,versatile-flash", "baikal,bt1-int-rom", "cortina,gemini-flash",
		"intel,ixp4xx-flash",
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(controllers); i++)
		if (device_property_match_string(dev, "compatible", controllers[i]) >= 0)
			return dev_err_probe(dev, -ENODEV, "leaving %s to physmap\n",
					     controllers[i]);

	return 0;
}

static void stnor_let_bus_sleep(void *dev)
{
	pm_runtime_put_sync(dev);
}

/* A parent bus or a power domain stays on for an active device. Reads by pointer need it too. */
static int stnor_keep_bus_awake(struct device *dev)
{
	int err = devm_pm_runtime_enable(dev) ?: pm_runtime_resume_and_get(dev);

	if (err)
		return dev_err_probe(dev, err, "cannot wake the bus\n");

	return devm_add_action_or_reset(dev, stnor_let_bus_sleep, dev);
}

static void stnor_retire_action(void *nor)
{
	stnor_retire(nor);
}

static int stnor_set_up(struct platform_device *pdev, const struct stnor_bus *bus, bool read_only)
{
	const struct stnor_part *part = stnor_match(pdev);
	struct stnor *nor;
	int err;

	if (!part)
		return dev_err_probe(&pdev->dev, -EINVAL,
				     "expected a variant of the family, found none: check compatible\n");

	nor = stnor_alloc(&pdev->dev, part);
	if (!nor)
		return -ENOMEM;
	nor->fast = fast_paths;
	nor->read_only = read_only;
	platform_set_drvdata(pdev, nor);

	err = stnor_check_controller(nor->dev) ?: stnor_keep_bus_awake(nor->dev) ?:
	      stnor_read_bank_width(nor) ?: stnor_init_windows(nor, bus) ?: stnor_init_pins(nor) ?:
	      stnor_identify(nor) ?: stnor_init_irq(nor);
	if (!err && nor->family->init)
		err = nor->family->init(nor);

	/* From here on the chip is changed, and a failure has to undo that too. */
	err = err ?: devm_add_action_or_reset(nor->dev, stnor_retire_action, nor) ?:
	      stnor_configure(nor) ?: stnor_register(nor);
	nor->bound = !err;

	return err;
}

/*
 * Many kernels switch the device's power domain off before they release what is
 * managed. All of ours is therefore in a group, which is released ahead of that.
 */
static int stnor_bind(struct platform_device *pdev, const struct stnor_bus *bus, bool read_only)
{
	int err;

	if (!devres_open_group(&pdev->dev, pdev, GFP_KERNEL))
		return -ENOMEM;

	err = stnor_set_up(pdev, bus, read_only);
	if (err)
		devres_release_group(&pdev->dev, pdev);

	return err;
}

/* For a driver's remove method. Without it, the chip is put at rest a little later. */
STNOR_REMOVE_TYPE stnor_remove(struct platform_device *pdev)
{
	devres_release_group(&pdev->dev, pdev);

	return (STNOR_REMOVE_TYPE)0;
}
EXPORT_SYMBOL_GPL(stnor_remove);

/**
 * stnor_probe_bus() - probe for a chip that the driver itself provides a bus for
 * @pdev: its device
 * @bus: its accessors, or NULL for plain memory
 *
 * The driver's match tables point to a &struct stnor_part. All that is set up
 * here is undone at unbind.
 *
 * Return: 0, with the &struct stnor as driver data, or a negative error.
 */
int stnor_probe_bus(struct platform_device *pdev, const struct stnor_bus *bus)
{
	return stnor_bind(pdev, bus, false);
}
EXPORT_SYMBOL_GPL(stnor_probe_bus);

/**
 * stnor_probe_read_only() - like stnor_probe_bus(), but never make a write cycle
 * @pdev: its device
 * @bus: its accessors, or NULL for plain memory
 *
 * The chip is not identified. The family's init hook may do that by reading, and
 * may set &stnor.locks if they too can be queried by reads alone.
 *
 * Return: as stnor_probe_bus().
 */
int stnor_probe_read_only(struct platform_device *pdev, const struct stnor_bus *bus)
{
	return stnor_bind(pdev, bus, true);
}
EXPORT_SYMBOL_GPL(stnor_probe_read_only);

int stnor_probe(struct platform_device *pdev)
{
	return stnor_probe_bus(pdev, dev_get_platdata(&pdev->dev));
}
EXPORT_SYMBOL_GPL(stnor_probe);
