// SPDX-License-Identifier: GPL-2.0
/*
 * Regulators that switch the chips' VPP, VPPH and VID.
 */
#include <linux/module.h>
#include <linux/of.h>
#include <linux/platform_device.h>
#include <linux/regulator/consumer.h>
#include <linux/regulator/driver.h>
#include <linux/regulator/machine.h>

#include "devices.h"

/**
 * struct sim_supply - one regulator
 * @sim: the board
 * @on: the regulator is enabled. This is not read from the pin, because a user may have
 *	forced the pin high, and the regulator core would then switch it off as unused.
 * @uv: its voltage
 * @desc: its description, whose id is the &enum sim_pin
 * @init: its constraints, for a board without a device tree node
 * @consumers: for such a board, the flash device and the parent. Boards that share the
 *	supply alias it through the parent.
 */
struct sim_supply {
	struct stnor_sim *sim;
	bool on;
	u32 uv;
	struct regulator_desc desc;
	struct regulator_init_data init;
	struct regulator_consumer_supply consumers[2];
};

static int sim_supply_switch(struct regulator_dev *rdev, bool on)
{
	struct sim_supply *supply = rdev_get_drvdata(rdev);

	supply->on = on;
	sim_switch_rails(supply->sim, supply->desc.id, on ? supply->uv : 0);

	return 0;
}

static int sim_supply_enable(struct regulator_dev *rdev)
{
	return sim_supply_switch(rdev, true);
}

static int sim_supply_disable(struct regulator_dev *rdev)
{
	return sim_supply_switch(rdev, false);
}

static int sim_supply_is_enabled(struct regulator_dev *rdev)
{
	struct sim_supply *supply = rdev_get_drvdata(rdev);

	return supply->on;
}

static int sim_supply_get_voltage(struct regulator_dev *rdev)
{
	struct sim_supply *supply = rdev_get_drvdata(rdev);

	return supply->uv;
}

/* If the node has regulator-min-microvolt, the supply delivers exactly that voltage. */
static int sim_supply_parse(struct device_node *node, const struct regulator_desc *desc,
			    struct regulator_config *config)
{
	struct sim_supply *supply = config->driver_data;

	of_property_read_u32(node, "regulator-min-microvolt", &supply->uv);

	return 0;
}

static const struct regulator_ops sim_supply_ops = {
	.enable = sim_supply_enable,
	.disable = sim_supply_disable,
	.is_enabled = sim_supply_is_enabled,
	.get_voltage = sim_supply_get_voltage,
};

static int sim_supply_add(struct stnor_sim *sim, enum sim_pin pin)
{
	struct regulator_config config = { .dev = sim->parent };
	const char *name = sim_pin_names[pin];
	struct sim_supply *supply;

	supply = devm_kzalloc(sim->parent, sizeof(*supply), GFP_KERNEL);
	if (!supply)
		return -ENOMEM;

	supply->desc.name = devm_kasprintf(sim->parent, GFP_KERNEL, "%s-%s", sim->name, name);
	if (!supply->desc.name)
		return -ENOMEM;

	config.driver_data = supply;
	supply->sim = sim;
	supply->uv = sim_rail_voltage(sim, pin);
	supply->desc.id = pin;
	supply->desc.enable_time = sim->config.supply.startup_us;
	supply->desc.ops = &sim_supply_ops;
	supply->desc.type = REGULATOR_VOLTAGE;
	supply->desc.owner = THIS_MODULE;

	if (sim->parent->of_node) {
		supply->desc.regulators_node = "regulators";
		supply->desc.of_match = name;
		supply->desc.of_parse_cb = sim_supply_parse;
	} else {
		supply->consumers[0].dev_name = sim->flash_name;
		supply->consumers[0].supply = name;
		supply->consumers[1].dev_name = dev_name(sim->parent);
		supply->consumers[1].supply = name;
		supply->init.consumer_supplies = supply->consumers;
		supply->init.num_consumer_supplies = ARRAY_SIZE(supply->consumers);
		supply->init.constraints.valid_ops_mask = REGULATOR_CHANGE_STATUS;
		config.init_data = &supply->init;
	}

	return PTR_ERR_OR_ZERO(devm_regulator_register(sim->parent, &supply->desc, &config));
}

/**
 * struct sim_shared_supply - a board that uses another board's regulators
 * @notifier: adds supply aliases to the flash device before a driver binds to it
 * @sim: the board
 */
struct sim_shared_supply {
	struct notifier_block notifier;
	struct stnor_sim *sim;
};

static int sim_shared_notify(struct notifier_block *notifier, unsigned long event, void *data)
{
	struct stnor_sim *sim = container_of(notifier, struct sim_shared_supply, notifier)->sim;
	struct device *dev = data;
	enum sim_pin pin;

	for (pin = SIM_PIN_VPP; dev->parent == sim->parent && pin <= SIM_PIN_VID; pin++) {
		const char *name = sim_pin_names[pin];

		if (!(sim->config.wires & BIT(pin)))
			continue;
		if (event == BUS_NOTIFY_ADD_DEVICE)
			regulator_register_supply_alias(dev, name, sim->supplier->parent, name);
		else if (event == BUS_NOTIFY_REMOVED_DEVICE)
			regulator_unregister_supply_alias(dev, name);
	}

	return NOTIFY_DONE;
}

static void sim_shared_release(void *notifier)
{
	bus_unregister_notifier(&platform_bus_type, notifier);
}

static int sim_supply_share(struct stnor_sim *sim)
{
	struct sim_shared_supply *shared;

	/* In a device tree, the flash node refers to the other board's regulators directly. */
	if (sim->parent->of_node)
		return 0;

	shared = devm_kzalloc(sim->parent, sizeof(*shared), GFP_KERNEL);
	if (!shared)
		return -ENOMEM;

	shared->sim = sim;
	shared->notifier.notifier_call = sim_shared_notify;

	return bus_register_notifier(&platform_bus_type, &shared->notifier) ?:
	       devm_add_action_or_reset(sim->parent, sim_shared_release, &shared->notifier);
}

int sim_supply_init(struct stnor_sim *sim)
{
	enum sim_pin pin;
	int ret = 0;

	if (sim->supplier != sim)
		return sim_supply_share(sim);

	for (pin = SIM_PIN_VPP; pin <= SIM_PIN_VID && !ret; pin++)
		if (sim->config.wires & BIT(pin))
			ret = sim_supply_add(sim, pin);

	return ret;
}
