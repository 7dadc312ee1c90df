// SPDX-License-Identifier: GPL-2.0
/*
 * The M50LPW116's five general purpose inputs, as a gpiochip.
 *
 * A gpiochip normally shares its parent's firmware node, but the driver core miscounts
 * references to a shared software node. On most kernels, removing any device that uses a
 * managed software node also drops the reference of the node's owner. On older kernels
 * the same happens on removing a device whose sysfs link to the node could not be
 * allocated.
 *
 * To avoid this, the flash's software node is attached only as the secondary of the
 * gpiochip's node, where GPIO consumers can still find it. It is detached while the
 * gpiochip is added and removed, which is when the driver core would look at it.
 */
#include <linux/gpio/driver.h>
#include <linux/module.h>
#include <linux/property.h>

#include "m50lpw116.h"

#define M50LPW116_GPI_REGISTER	0x1c0100
#define M50LPW116_GPI_LINES	5

/**
 * struct m50lpw116_gpi - the general purpose inputs
 * @chip: the gpiochip
 * @empty_node: stands in as the node of @chip if there is no device tree or ACPI node
 * @names: the line names, if they come from a software node
 */
struct m50lpw116_gpi {
	struct gpio_chip chip;
	struct fwnode_handle empty_node;
	const char *names[M50LPW116_GPI_LINES];
};

static int m50lpw116_gpi_get(struct gpio_chip *chip, unsigned int line)
{
	struct m50lpw116 *m50 = gpiochip_get_data(chip);

	return !!(stnor_window_read(&m50->registers, M50LPW116_GPI_REGISTER) & BIT(line));
}

static int m50lpw116_gpi_direction(struct gpio_chip *chip, unsigned int line)
{
	return GPIO_LINE_DIRECTION_IN;
}

static int m50lpw116_gpi_input(struct gpio_chip *chip, unsigned int line)
{
	return 0;
}

static void m50lpw116_gpi_set_node(struct m50lpw116_gpi *gpi, struct fwnode_handle *node)
{
	if (!node || is_software_node(node)) {
		fwnode_init(&gpi->empty_node, NULL);
		gpi->empty_node.secondary = node;
		node = &gpi->empty_node;
	}
	gpi->chip.fwnode = node;

	/* gpiolib would look for the names while the software node is detached. */
	if (fwnode_property_read_string_array(node->secondary, "gpio-line-names", gpi->names,
					      ARRAY_SIZE(gpi->names)) > 0)
		gpi->chip.names = gpi->names;
}

static int m50lpw116_gpi_register(struct gpio_chip *chip, struct m50lpw116 *m50)
{
	struct fwnode_handle *software_node = xchg(&chip->fwnode->secondary, NULL);
	int err = gpiochip_add_data(chip, m50);

	chip->fwnode->secondary = software_node;
	return err;
}

static void m50lpw116_gpi_unregister(void *data)
{
	struct gpio_chip *chip = data;
	struct fwnode_handle *software_node = xchg(&chip->fwnode->secondary, NULL);

	gpiochip_remove(chip);
	chip->fwnode->secondary = software_node;
}

int m50lpw116_add_gpi(struct stnor *nor)
{
	struct m50lpw116_gpi *gpi;
	struct gpio_chip *chip;
	int err;

	gpi = devm_kzalloc(nor->dev, sizeof(*gpi), GFP_KERNEL);
	if (!gpi)
		return -ENOMEM;

	chip = &gpi->chip;
	chip->label = dev_name(nor->dev);
	chip->parent = nor->dev;
	chip->owner = THIS_MODULE;
	chip->base = -1;
	chip->ngpio = M50LPW116_GPI_LINES;
	chip->can_sleep = nor->windows[0].bus.can_sleep;
	chip->get = m50lpw116_gpi_get;
	chip->get_direction = m50lpw116_gpi_direction;
	chip->direction_input = m50lpw116_gpi_input;
	m50lpw116_gpi_set_node(gpi, dev_fwnode(nor->dev));

	err = m50lpw116_gpi_register(chip, nor->priv);
	if (err)
		return dev_err_probe(nor->dev, err, "cannot add the GPI lines\n");

	return devm_add_action_or_reset(nor->dev, m50lpw116_gpi_unregister, chip);
}
