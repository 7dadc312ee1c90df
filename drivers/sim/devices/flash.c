// SPDX-License-Identifier: GPL-2.0
/*
 * Attaches a driver to a board. For stnor's drivers this registers a platform device for
 * the flash, as board code would. stock.c handles the stock drivers.
 */
#include <linux/export.h>
#include <linux/mtd/mtd.h>
#include <linux/of.h>
#include <linux/platform_device.h>
#include <linux/slab.h>
#include <linux/string.h>
#include <linux/string_helpers.h>

#include "devices.h"

/* linux,mtd-name, bank-width, compatible, the byte order, and the terminating entry. */
#define SIM_OWN_PROPERTIES	5

static bool sim_has_driver(const char *type)
{
	const struct sim_part *part = sim_find_part(type);

	return part && !part->generic;
}

/* Chooses the flash device's name and compatibles, which select the driver that binds. */
int sim_flash_name(struct stnor_sim *sim)
{
	struct stnor_sim_config *config = &sim->config;
	const char *type = config->claim.part ?: config->aa_mux ? SIM_AAMUX_TYPE : config->part;
	char *compatible = devm_kasprintf(sim->parent, GFP_KERNEL, SIM_VENDOR "%s", type);

	if (!compatible)
		return -ENOMEM;

	string_lower(compatible, compatible);
	sim->flash_type = compatible + strlen(SIM_VENDOR);

	if (config->compatible == SIM_COMPATIBLE_PART && sim->part->generic && !config->claim.part)
		config->compatible = SIM_COMPATIBLE_CFI;
	if (config->compatible == SIM_COMPATIBLE_BOTH)
		sim->compatibles[sim->nr_compatibles++] = compatible;
	if (config->compatible != SIM_COMPATIBLE_PART)
		sim->compatibles[sim->nr_compatibles++] = SIM_CFI_FLASH;
	if (config->compatible == SIM_COMPATIBLE_CFI ||
	    (config->compatible == SIM_COMPATIBLE_BOTH && !sim_has_driver(sim->flash_type)))
		sim->flash_type = SIM_CFI_DRIVER;

	sim->flash_name = devm_kasprintf(sim->parent, GFP_KERNEL, "%s.%d", sim->flash_type,
					 sim->id);

	return sim->flash_name ? 0 : -ENOMEM;
}

/* A lookup finds the first property of a name, so the user's come before the defaults. */
static struct property_entry *sim_flash_properties(struct stnor_sim *sim)
{
	const struct stnor_sim_config *config = &sim->config;
	struct property_entry *properties;
	unsigned int n = 0;

	while (config->properties && config->properties[n].name)
		n++;

	properties = kcalloc(n + SIM_OWN_PROPERTIES, sizeof(*properties), GFP_KERNEL);
	if (!properties)
		return NULL;

	if (n)
		memcpy(properties, config->properties, n * sizeof(*properties));

	/* A device tree node gets no default properties. */
	if (config->of_node)
		return properties;

	properties[n++] = PROPERTY_ENTRY_STRING("linux,mtd-name", sim->name);
	properties[n++] = PROPERTY_ENTRY_U32("bank-width",
					     config->claim.bank_width ?: sim->bank_width);
	if (sim->nr_compatibles)
		properties[n++] = PROPERTY_ENTRY_STRING_ARRAY_LEN("compatible", sim->compatibles,
								  sim->nr_compatibles);
	if (config->endian == SIM_BIG_ENDIAN)
		properties[n] = PROPERTY_ENTRY_BOOL("big-endian");
	else if (config->endian == SIM_LITTLE_ENDIAN)
		properties[n] = PROPERTY_ENTRY_BOOL("little-endian");

	return properties;
}

static unsigned int sim_flash_resources(struct stnor_sim *sim, struct resource *resources)
{
	static const char * const lpc_names[] = { "array", "registers" };
	unsigned int n;

	for (n = 0; n < SIM_WINDOWS && sim->windows[n].size && !sim->config.aa_mux; n++) {
		struct resource window = DEFINE_RES_MEM(sim->windows[n].start,
							sim->windows[n].size);

		window.name = sim->part->lpc ? lpc_names[n] : NULL;
		window.parent = &sim->address_space;
		resources[n] = window;
	}
	if (sim->irq) {
		struct resource irq = DEFINE_RES_IRQ(sim->irq);

		resources[n++] = irq;
	}

	return n;
}

/*
 * Physmap would match a cfi-flash node, and would map the emulator's addresses as
 * physical memory. Marking the node as reused prevents that: the device is then matched
 * only by its name, and its driver still gets the node.
 */
static int sim_flash_register(struct stnor_sim *sim, const struct property_entry *properties,
			      struct resource *resources)
{
	struct platform_device_info info = {
		.parent = sim->parent,
		.fwnode = of_fwnode_handle(sim->config.of_node),
		.of_node_reused = sim_is_cfi_flash(sim->config.of_node),
		.name = sim->flash_type,
		.id = sim->id,
		.res = resources,
		.num_res = sim_flash_resources(sim, resources),
	};
	struct platform_device *flash;

	if (properties[0].name)
		info.properties = properties;
	if (!sim->config.aa_mux) {
		info.data = &sim->bus;
		info.size_data = sizeof(sim->bus);
	}

	flash = platform_device_register_full(&info);
	if (IS_ERR(flash))
		return PTR_ERR(flash);

	sim->flash = flash;

	return 0;
}

static int sim_flash_add(struct stnor_sim *sim)
{
	struct resource *resources = kcalloc(SIM_WINDOWS + 1, sizeof(*resources), GFP_KERNEL);
	struct property_entry *properties = sim_flash_properties(sim);
	int ret = -ENOMEM;

	if (resources && properties)
		ret = sim_flash_register(sim, properties, resources);
	kfree(properties);
	kfree(resources);

	return ret;
}

static int sim_detach(struct stnor_sim *sim, bool wait)
{
	if (sim->stock) {
		int ret = sim_stock_detach(sim, wait);

		if (ret)
			return ret;
	}

	platform_device_unregister(sim->flash);
	sim->flash = NULL;
	WRITE_ONCE(sim->driver, SIM_DRIVER_NONE);

	return 0;
}

static int sim_attach(struct stnor_sim *sim, enum sim_driver driver)
{
	int ret = 0;

	WRITE_ONCE(sim->driver, driver);
	if (driver == SIM_DRIVER_STNOR)
		ret = sim_flash_add(sim);
	else if (driver == SIM_DRIVER_STOCK)
		ret = sim_stock_attach(sim);
	if (ret)
		WRITE_ONCE(sim->driver, SIM_DRIVER_NONE);

	return ret;
}

/**
 * stnor_sim_attach() - detach the board's current driver and attach another
 * @sim: the board
 * @driver: the driver to attach
 *
 * The chips are not reset. The platform device stays registered even if no driver binds
 * to it, so use stnor_sim_get_mtd() to find out whether probe succeeded.
 *
 * Return: 0, -EBUSY if the stock drivers' MTD is open, -ENODEV if they find no chip, or
 * another error.
 */
int stnor_sim_attach(struct stnor_sim *sim, enum sim_driver driver)
{
	int ret;

	mutex_lock(&sim->driver_lock);
	ret = sim_detach(sim, false) ?: sim_attach(sim, driver);
	mutex_unlock(&sim->driver_lock);

	return ret;
}
EXPORT_SYMBOL_GPL(stnor_sim_attach);

/**
 * stnor_sim_reboot() - detach the driver, cycle the power and attach it again
 * @sim: the board, whose power may have been cut already
 *
 * Return: as stnor_sim_attach().
 */
int stnor_sim_reboot(struct stnor_sim *sim)
{
	enum sim_driver driver;
	int ret;

	mutex_lock(&sim->driver_lock);
	driver = sim->driver;
	ret = sim_detach(sim, false);
	if (!ret) {
		stnor_sim_power_cycle(sim);
		ret = sim_attach(sim, driver);
	}
	mutex_unlock(&sim->driver_lock);

	return ret;
}
EXPORT_SYMBOL_GPL(stnor_sim_reboot);

/**
 * stnor_sim_device() - the flash's platform device
 * @sim: the board
 *
 * Return: the device, which is valid until the next attach, or NULL if the driver is not
 * %SIM_DRIVER_STNOR.
 */
struct device *stnor_sim_device(struct stnor_sim *sim)
{
	return sim->flash ? &sim->flash->dev : NULL;
}
EXPORT_SYMBOL_GPL(stnor_sim_device);

static int sim_find_mtd(struct device *dev, void *index)
{
	if (dev->class && !strcmp(dev->class->name, "mtd"))
		return sscanf(dev_name(dev), "mtd%d", (int *)index) == 1;

	return device_for_each_child(dev, index, sim_find_mtd);
}

/**
 * stnor_sim_get_mtd() - open the board's first MTD
 * @sim: the board
 *
 * Return: the MTD, to be released with put_mtd_device(), or an error pointer. If the
 * whole chip is not registered, this is its first partition.
 */
struct mtd_info *stnor_sim_get_mtd(struct stnor_sim *sim)
{
	struct mtd_info *mtd = ERR_PTR(-ENODEV);
	int index;

	/* Block detach and unbind, which free the MTD's device even while it is referenced. */
	mutex_lock(&sim->driver_lock);
	if (sim->flash)
		device_lock(&sim->flash->dev);
	if (sim_find_mtd(sim->parent, &index))
		mtd = get_mtd_device(NULL, index);
	if (sim->flash)
		device_unlock(&sim->flash->dev);
	mutex_unlock(&sim->driver_lock);

	return mtd;
}
EXPORT_SYMBOL_GPL(stnor_sim_get_mtd);

static void sim_flash_release(void *data)
{
	struct stnor_sim *sim = data;

	mutex_lock(&sim->driver_lock);
	sim_detach(sim, true);
	mutex_unlock(&sim->driver_lock);
}

int sim_flash_init(struct stnor_sim *sim)
{
	/* A separate resource tree keeps the windows from reserving physical addresses. */
	sim->address_space = (struct resource) {
		.name = sim->name,
		.end = ~(resource_size_t)0,
		.flags = IORESOURCE_MEM,
	};

	return devm_add_action_or_reset(sim->parent, sim_flash_release, sim);
}
