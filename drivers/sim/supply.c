// SPDX-License-Identifier: GPL-2.0
/*
 * Regulators that switch the chips' VPP, VPPH and VID.
 */
#include <linux/module.h>
#include <linux/regulator/driver.h>
#include <linux/regulator/machine.h>

#include "host.h"

/**
 * struct sim_supply - one regulator
 * @sim: the board
 * @on: it was enabled. The pin may have been raised by hand, and the regulator
 *	core must not then find an unused supply to switch off.
 * @desc: its description, whose id is the &enum sim_pin
 * @init: its constraints, where no device tree gives them
 * @consumer: the flash's device, likewise
 */
struct sim_supply {
	struct stnor_sim *sim;
	bool on;
	struct regulator_desc desc;
	struct regulator_init_data init;
	struct regulator_consumer_supply consumer;
};

static int sim_supply_switch(struct regulator_dev *rdev, bool on)
{
	struct sim_supply *supply = rdev_get_drvdata(rdev);

	supply->on = on;
	stnor_sim_set_pin(supply->sim, supply->desc.id, on);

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

static const struct regulator_ops sim_supply_ops = {
	.enable = sim_supply_enable,
	.disable = sim_supply_disable,
	.is_enabled = sim_supply_is_enabled,
};

static int sim_supply_add(struct stnor_sim *sim, enum sim_pin pin)
{
	struct regulator_config config = { .dev = sim->host };
	const char *name = sim_pin_names[pin];
	struct sim_supply *supply;

	supply = devm_kzalloc(sim->host, sizeof(*supply), GFP_KERNEL);
	if (!supply)
		return -ENOMEM;

	supply->desc.name = devm_kasprintf(sim->host, GFP_KERNEL, "%s-%s", sim->name, name);
	if (!supply->desc.name)
		return -ENOMEM;

	config.driver_data = supply;
	supply->sim = sim;
	supply->desc.id = pin;
	supply->desc.ops = &sim_supply_ops;
	supply->desc.type = REGULATOR_VOLTAGE;
	supply->desc.owner = THIS_MODULE;

	if (sim->host->of_node) {
		supply->desc.regulators_node = "regulators";
		supply->desc.of_match = name;
	} else {
		supply->consumer.dev_name = sim->flash_name;
		supply->consumer.supply = name;
		supply->init.consumer_supplies = &supply->consumer;
		supply->init.num_consumer_supplies = 1;
		supply->init.constraints.valid_ops_mask = REGULATOR_CHANGE_STATUS;
		config.init_data = &supply->init;
	}

	return PTR_ERR_OR_ZERO(devm_regulator_register(sim->host, &supply->desc, &config));
}

int sim_supply_init(struct stnor_sim *sim)
{
	enum sim_pin pin;
	int ret = 0;

	for (pin = SIM_PIN_VPP; pin <= SIM_PIN_VID && !ret; pin++)
		if (sim->config.wires & BIT(pin))
			ret = sim_supply_add(sim, pin);

	return ret;
}
