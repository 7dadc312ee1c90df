// SPDX-License-Identifier: GPL-2.0
/*
 * Binding to a platform device: the steps of probe, in their order, and their undoing.
 */
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/pm_runtime.h>
#include <linux/property.h>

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
