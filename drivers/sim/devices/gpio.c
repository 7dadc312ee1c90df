// SPDX-License-Identifier: GPL-2.0
/*
 * A GPIO controller whose lines are wired to the chips' pins.
 */
#include <linux/gpio/driver.h>
#include <linux/gpio/machine.h>
#include <linux/module.h>
#include <linux/overflow.h>

#include "../../compat.h"
#include "devices.h"

#define SIM_PIN_LINES	GENMASK(SIM_LINE_A23, SIM_LINE_RP)

/**
 * struct sim_gpio - the controller
 * @chip: the gpiolib chip
 * @sim: the board
 * @mux: the levels of the A/A Mux lines, and the direction of every line
 */
struct sim_gpio {
	struct gpio_chip chip;
	struct stnor_sim *sim;
	struct sim_aamux mux;
};

/* Sets the lines in @mask to @bits. Makes those in @drive outputs, and @release inputs. */
static int sim_gpio_change(struct gpio_chip *chip, unsigned long mask, unsigned long bits,
			   unsigned long drive, unsigned long release)
{
	struct sim_gpio *gpio = container_of(chip, struct sim_gpio, chip);
	unsigned long pins = mask & SIM_PIN_LINES;
	struct sim_aamux *mux = &gpio->mux;
	struct stnor_sim *sim = gpio->sim;
	unsigned long flags = sim_enter(sim);
	unsigned long outputs = (mux->outputs | drive) & ~release;
	unsigned int line;

	if (pins & BIT(SIM_LINE_A23) && sim_should_fail(sim, SIM_FAULT_GPIO)) {
		sim_leave(sim, flags);
		return -EIO;
	}

	for_each_set_bit(line, &pins, SIM_LINE_RC)
		sim_set_pin(sim, line, bits & BIT(line));

	if (sim->config.aa_mux)
		sim_aamux_drive(sim, mux, (mux->levels & ~mask) | (bits & mask), outputs);
	else
		mux->outputs = outputs;
	sim_leave(sim, flags);

	return 0;
}

static int sim_gpio_get_multiple(struct gpio_chip *chip, unsigned long *mask, unsigned long *bits)
{
	struct sim_gpio *gpio = container_of(chip, struct sim_gpio, chip);
	unsigned long inputs, levels, flags;
	struct stnor_sim *sim = gpio->sim;
	unsigned int line;

	flags = sim_enter(sim);
	levels = gpio->mux.levels & ~SIM_PIN_LINES;
	for (line = SIM_LINE_RP; line <= SIM_LINE_A23; line++)
		levels |= sim->pins[line] << line;

	inputs = *mask & SIM_MUX_DATA & ~gpio->mux.outputs;
	if (inputs)
		levels = (levels & ~inputs) |
			 (sim_aamux_sample(sim, &gpio->mux) << SIM_LINE_DQ0 & inputs);
	sim_leave(sim, flags);

	*bits = (*bits & ~*mask) | (levels & *mask);

	return 0;
}

static int sim_gpio_get(struct gpio_chip *chip, unsigned int line)
{
	unsigned long mask = BIT(line);
	unsigned long bits = 0;

	sim_gpio_get_multiple(chip, &mask, &bits);

	return !!bits;
}

static STNOR_GPIO_SET_TYPE sim_gpio_set_multiple(struct gpio_chip *chip, unsigned long *mask,
						 unsigned long *bits)
{
	return (STNOR_GPIO_SET_TYPE)sim_gpio_change(chip, *mask, *bits, 0, 0);
}

static STNOR_GPIO_SET_TYPE sim_gpio_set(struct gpio_chip *chip, unsigned int line, int value)
{
	return (STNOR_GPIO_SET_TYPE)sim_gpio_change(chip, BIT(line), value ? BIT(line) : 0, 0, 0);
}

static int sim_gpio_direction_output(struct gpio_chip *chip, unsigned int line, int value)
{
	return sim_gpio_change(chip, BIT(line), value ? BIT(line) : 0, BIT(line), 0);
}

static int sim_gpio_direction_input(struct gpio_chip *chip, unsigned int line)
{
	return sim_gpio_change(chip, 0, 0, 0, BIT(line));
}

static int sim_gpio_get_direction(struct gpio_chip *chip, unsigned int line)
{
	struct sim_gpio *gpio = container_of(chip, struct sim_gpio, chip);

	return READ_ONCE(gpio->mux.outputs) & BIT(line) ? GPIO_LINE_DIRECTION_OUT :
							  GPIO_LINE_DIRECTION_IN;
}

static void sim_gpio_remove_lookups(void *table)
{
	gpiod_remove_lookup_table(table);
}

/* A flash device without a device tree node finds its lines through a lookup table. */
static int sim_gpio_add_lookups(struct stnor_sim *sim)
{
	const struct stnor_sim_config *config = &sim->config;
	const struct {
		bool wired;
		const char *name;
		unsigned int line;
		unsigned int count;
		unsigned long flags;
	} *group, groups[] = {
		{ config->wires & SIM_WIRE_RESET, "reset", SIM_LINE_RP, 1, GPIO_ACTIVE_LOW },
		{ config->wires & SIM_WIRE_WP, "wp", SIM_LINE_WP, 1, GPIO_ACTIVE_LOW },
		{ config->wires & SIM_WIRE_TBL, "tbl", SIM_LINE_TBL, 1, GPIO_ACTIVE_LOW },
		{ config->a23 == SIM_A23_GPIO, "addr", SIM_LINE_A23, 1, GPIO_ACTIVE_HIGH },
		{ config->aa_mux, "rc", SIM_LINE_RC, 1, GPIO_ACTIVE_HIGH },
		{ config->aa_mux, "oe", SIM_LINE_G, 1, GPIO_ACTIVE_LOW },
		{ config->aa_mux, "we", SIM_LINE_W, 1, GPIO_ACTIVE_LOW },
		{ config->aa_mux, "address", SIM_LINE_A0, SIM_AAMUX_ADDRESS_LINES,
		  GPIO_ACTIVE_HIGH },
		{ config->aa_mux, "data", SIM_LINE_DQ0, SIM_AAMUX_DATA_LINES, GPIO_ACTIVE_HIGH },
	};
	struct gpiod_lookup_table *table;
	struct gpiod_lookup *lookup;
	unsigned int i;

	table = devm_kzalloc(sim->parent, struct_size(table, table, SIM_LINES + 1), GFP_KERNEL);
	if (!table)
		return -ENOMEM;

	table->dev_id = sim->flash_name;
	lookup = table->table;
	for (group = groups; group < groups + ARRAY_SIZE(groups); group++)
		for (i = 0; group->wired && i < group->count; i++)
			*lookup++ = (struct gpiod_lookup) {
				.key = dev_name(sim->parent),
				.chip_hwnum = group->line + i,
				.con_id = group->name,
				.idx = i,
				.flags = group->flags,
			};
	gpiod_add_lookup_table(table);

	return devm_add_action_or_reset(sim->parent, sim_gpio_remove_lookups, table);
}

int sim_gpio_init(struct stnor_sim *sim)
{
	struct sim_gpio *gpio = devm_kzalloc(sim->parent, sizeof(*gpio), GFP_KERNEL);
	struct gpio_chip *chip;

	if (!gpio)
		return -ENOMEM;

	gpio->sim = sim;
	sim_aamux_init(&gpio->mux);

	chip = &gpio->chip;
	chip->label = dev_name(sim->parent);
	chip->parent = sim->parent;
	chip->owner = THIS_MODULE;
	chip->base = -1;
	chip->ngpio = sim->config.aa_mux ? SIM_LINES : SIM_LINE_RC;
	chip->get = sim_gpio_get;
	chip->get_multiple = sim_gpio_get_multiple;
	chip->set = sim_gpio_set;
	chip->set_multiple = sim_gpio_set_multiple;
	chip->get_direction = sim_gpio_get_direction;
	chip->direction_input = sim_gpio_direction_input;
	chip->direction_output = sim_gpio_direction_output;

	return devm_gpiochip_add_data(sim->parent, chip, gpio) ?: sim_gpio_add_lookups(sim);
}
