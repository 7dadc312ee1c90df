// SPDX-License-Identifier: GPL-2.0
/*
 * Each board's parent platform device: creation, removal, system suspend and shutdown.
 * Being the parent, it is suspended and shut down after the flash device.
 */
#include <linux/idr.h>
#include <linux/list.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/pm.h>
#include <linux/pm_runtime.h>
#include <linux/string.h>

#include "devices.h"

/* Lower device IDs are reserved for LPC chips whose driver numbers them by their ID straps. */
#define SIM_FIRST_ID	SIM_LPC_IDS

static DEFINE_MUTEX(sim_boards_lock);
static LIST_HEAD(sim_boards);
static DEFINE_IDA(sim_ids);

static struct stnor_sim *sim_find_locked(const char *name)
{
	struct stnor_sim *sim;

	list_for_each_entry(sim, &sim_boards, node)
		if (!strcmp(sim->name, name))
			return sim;

	return NULL;
}

/* A board that is named after its part is found in either letter case, like the part. */
static struct stnor_sim *sim_look_up_locked(const char *name)
{
	struct stnor_sim *sim = sim_find_locked(name);

	if (sim)
		return sim;

	list_for_each_entry(sim, &sim_boards, node)
		if (!sim->config.name && !strcasecmp(sim->name, name))
			return sim;

	return NULL;
}

/**
 * stnor_sim_find() - look up a board, such as one from the device tree
 * @name: its name
 *
 * Return: the board or NULL. No reference is taken, so the caller must ensure that the
 * board is not removed.
 */
struct stnor_sim *stnor_sim_find(const char *name)
{
	struct stnor_sim *sim;

	mutex_lock(&sim_boards_lock);
	sim = sim_look_up_locked(name);
	mutex_unlock(&sim_boards_lock);

	return sim;
}
EXPORT_SYMBOL_GPL(stnor_sim_find);

/* Switches one of @owner's supplies, on every board that it feeds. */
void sim_switch_rails(struct stnor_sim *owner, enum sim_pin pin, u32 uv)
{
	struct stnor_sim *sim;
	unsigned long flags;

	mutex_lock(&sim_boards_lock);
	list_for_each_entry(sim, &sim_boards, node) {
		if (sim->supplier != owner || !(sim->config.wires & BIT(pin)))
			continue;
		flags = sim_enter(sim);
		sim_rail_switch(sim, pin, uv);
		sim_leave(sim, flags);
	}
	mutex_unlock(&sim_boards_lock);
}

bool sim_feeds_others(struct stnor_sim *owner)
{
	struct stnor_sim *sim;
	bool feeds = false;

	mutex_lock(&sim_boards_lock);
	list_for_each_entry(sim, &sim_boards, node)
		feeds |= sim != owner && sim->supplier == owner;
	mutex_unlock(&sim_boards_lock);

	return feeds;
}

/* The name must be usable as a debugfs directory and in mtdparts=. */
static bool sim_name_is_valid(const char *name)
{
	return name[0] && name[0] != '.' && strlen(name) < SIM_NAME_SIZE &&
	       !strpbrk(name, "/:;, \t\n") && strcmp(name, "add") && strcmp(name, "remove");
}

static int sim_add_to_list(struct stnor_sim *sim, bool named)
{
	const char *from = sim->config.supply.from;
	unsigned int suffix = 0;
	int ret = 0;

	mutex_lock(&sim_boards_lock);
	if (!named)
		strscpy(sim->name, sim->part->name, sizeof(sim->name));
	while (!named && sim_find_locked(sim->name))
		snprintf(sim->name, sizeof(sim->name), "%s.%u", sim->part->name, ++suffix);

	sim->supplier = from ? sim_look_up_locked(from) : sim;
	if (sim_find_locked(sim->name)) {
		pr_err("stnor-sim %s: the name is taken\n", sim->name);
		ret = -EEXIST;
	} else if (!sim->supplier || (from && sim->supplier->config.supply.from)) {
		pr_err("stnor-sim %s: no board \"%s\" has supplies to share\n", sim->name, from);
		ret = -ENOENT;
	} else {
		sim->id = ida_alloc_min(&sim_ids, SIM_FIRST_ID, GFP_KERNEL);
		if (sim->id < 0)
			ret = sim->id;
		else
			list_add_tail(&sim->node, &sim_boards);
	}
	mutex_unlock(&sim_boards_lock);

	return ret;
}

static void sim_release(void *data)
{
	struct stnor_sim *sim = data;

	mutex_lock(&sim_boards_lock);
	list_del(&sim->node);
	mutex_unlock(&sim_boards_lock);

	ida_free(&sim_ids, sim->id);
	sim_board_free(sim);
}

static int sim_missing(struct stnor_sim *sim, const char *option)
{
	pr_err("stnor-sim %s: this wiring needs a kernel with %s\n", sim->name, option);

	return -EOPNOTSUPP;
}

/* Like a simple-pm-bus, the parent starts runtime-suspended and resumes for an active child. */
static int sim_start_gating(struct stnor_sim *sim)
{
	sim->clock_stopped = true;

	return devm_pm_runtime_enable(sim->parent);
}

static int sim_wire(struct stnor_sim *sim)
{
	const struct stnor_sim_config *config = &sim->config;
	int ret = 0;

	if (config->wires & (SIM_WIRE_RESET | SIM_WIRE_WP | SIM_WIRE_TBL) || config->aa_mux ||
	    config->a23 == SIM_A23_GPIO || device_property_present(sim->parent, "gpio-controller"))
		ret = IS_ENABLED(CONFIG_GPIOLIB) ? sim_gpio_init(sim) : sim_missing(sim, "GPIOLIB");

	if (!ret && config->wires & (SIM_WIRE_VPP | SIM_WIRE_VPPH | SIM_WIRE_VID))
		ret = IS_ENABLED(CONFIG_REGULATOR) ? sim_supply_init(sim) :
						     sim_missing(sim, "REGULATOR");

	if (!ret && config->wires & SIM_WIRE_IRQ)
		ret = IS_ENABLED(CONFIG_IRQ_DOMAIN) ? sim_irq_init(sim) :
						      sim_missing(sim, "IRQ_DOMAIN");

	if (!ret && config->wires & SIM_WIRE_GATED_BUS)
		ret = IS_ENABLED(CONFIG_PM) ? sim_start_gating(sim) : sim_missing(sim, "PM");

	return ret;
}

/*
 * Creates a board under @parent. The board is freed when @parent is unbound. After an error,
 * the caller must unbind @parent to release what was set up.
 */
struct stnor_sim *sim_register_board(struct device *parent, const struct stnor_sim_config *config)
{
	const char *name = config->name ?: config->part ?: "";
	struct stnor_sim *sim;
	int ret;

	if (config->name && !sim_name_is_valid(name)) {
		pr_err("stnor-sim: \"%s\" will not do as a name\n", name);
		return ERR_PTR(-EINVAL);
	}

	sim = sim_board_new(config, name);
	if (IS_ERR(sim))
		return sim;

	sim->parent = parent;
	mutex_init(&sim->driver_lock);
	ret = sim_add_to_list(sim, config->name);
	if (ret) {
		sim_board_free(sim);
		return ERR_PTR(ret);
	}

	ret = devm_add_action_or_reset(parent, sim_release, sim);
	if (!ret && config->image)
		ret = sim_load_image(sim, config->image);
	if (!ret)
		ret = sim_flash_name(sim);
	if (!ret)
		ret = sim_wire(sim);
	if (!ret)
		ret = sim_flash_init(sim);
	if (!ret && IS_ENABLED(CONFIG_DEBUG_FS))
		ret = sim_debugfs_add(sim);
	if (ret)
		return ERR_PTR(ret);

	dev_set_drvdata(parent, sim);

	return sim;
}

/**
 * stnor_sim_create() - create a board
 * @config: its description
 *
 * Return: the board, or an error pointer. The reason for refusing a description is
 * logged.
 */
struct stnor_sim *stnor_sim_create(const struct stnor_sim_config *config)
{
	struct platform_device *parent;
	struct stnor_sim *sim;

	parent = platform_device_register_simple(SIM_PARENT_NAME, PLATFORM_DEVID_AUTO, NULL, 0);
	if (IS_ERR(parent))
		return ERR_CAST(parent);

	/* The device is left unbound if probing is blocked for system suspend or shutdown. */
	sim = parent->dev.driver ? sim_register_board(&parent->dev, config) : ERR_PTR(-EAGAIN);
	if (IS_ERR(sim))
		platform_device_unregister(parent);

	return sim;
}
EXPORT_SYMBOL_GPL(stnor_sim_create);

/**
 * stnor_sim_destroy() - detach a board's driver and free the board
 * @sim: a board from stnor_sim_create()
 *
 * The stock drivers do not support removing a chip that is in use, so this waits until
 * their MTD is closed.
 */
void stnor_sim_destroy(struct stnor_sim *sim)
{
	platform_device_unregister(to_platform_device(sim->parent));
}
EXPORT_SYMBOL_GPL(stnor_sim_destroy);

static int sim_parent_probe(struct platform_device *pdev)
{
	if (IS_ENABLED(CONFIG_OF) && pdev->dev.of_node)
		return sim_of_probe(&pdev->dev);

	return 0;
}

static void sim_parent_shutdown(struct platform_device *pdev)
{
	struct stnor_sim *sim = platform_get_drvdata(pdev);
	unsigned long flags;

	if (!sim || sim->socket != SIM_SOCKET_CHIP || !stnor_sim_powered(sim))
		return;

	if (stnor_sim_in_read_mode(sim)) {
		pr_info("stnor-sim %s: in read mode at shutdown\n", sim->name);
		return;
	}

	flags = sim_enter(sim);
	sim_board_violation(sim, "not in read mode at shutdown, so nothing could boot from it");
	sim_leave(sim, flags);
}

static int sim_parent_set_power(struct device *parent, bool on)
{
	struct stnor_sim *sim = dev_get_drvdata(parent);

	if (sim && sim->config.options & SIM_OPT_SUSPEND_POWER_LOSS)
		stnor_sim_set_power(sim, on);

	return 0;
}

static int sim_parent_suspend(struct device *parent)
{
	return sim_parent_set_power(parent, false);
}

static int sim_parent_resume(struct device *parent)
{
	return sim_parent_set_power(parent, true);
}

static int sim_parent_set_clock(struct device *parent, bool on)
{
	struct stnor_sim *sim = dev_get_drvdata(parent);
	unsigned long flags;

	if (!sim)
		return 0;

	flags = sim_lock(sim);
	WRITE_ONCE(sim->clock_stopped, !on);
	sim_view_update(sim);
	sim_unlock(sim, flags);

	return 0;
}

static int sim_parent_runtime_suspend(struct device *parent)
{
	return sim_parent_set_clock(parent, false);
}

static int sim_parent_runtime_resume(struct device *parent)
{
	return sim_parent_set_clock(parent, true);
}

static const struct dev_pm_ops sim_parent_pm = {
	SYSTEM_SLEEP_PM_OPS(sim_parent_suspend, sim_parent_resume)
	RUNTIME_PM_OPS(sim_parent_runtime_suspend, sim_parent_runtime_resume, NULL)
};

static const struct of_device_id sim_parent_of_match[] = {
	{ .compatible = "linux,stnor-sim" },
	{ }
};
MODULE_DEVICE_TABLE(of, sim_parent_of_match);

struct platform_driver sim_parent_driver = {
	.probe = sim_parent_probe,
	.shutdown = sim_parent_shutdown,
	.driver = {
		.name = SIM_PARENT_NAME,
		.of_match_table = sim_parent_of_match,
		.pm = pm_ptr(&sim_parent_pm),
		.probe_type = PROBE_FORCE_SYNCHRONOUS,
		.suppress_bind_attrs = true,
	},
};
