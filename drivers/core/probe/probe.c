// SPDX-License-Identifier: GPL-2.0
/*
 * The probe and remove entry points for chip drivers. Runs the steps of probe in order, and
 * undoes them on failure or at unbind.
 */
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/pm_runtime.h>

#include "probe.h"

static bool fast_paths = true;
module_param(fast_paths, bool, 0644);
MODULE_PARM_DESC(fast_paths, "Use each part's fastest commands (default: on; read at probe)");

static bool erase_suspend = true;
module_param(erase_suspend, bool, 0644);
MODULE_PARM_DESC(erase_suspend, "Suspend an erase for other requests (default: on; read at probe)");

static bool write_buffer = true;
module_param(write_buffer, bool, 0644);
MODULE_PARM_DESC(write_buffer, "Program through the write buffer (default: on; read at probe)");

static bool stnor_is_compatible(struct device *dev, const char *compatible)
{
	return device_property_match_string(dev, "compatible", compatible) >= 0;
}

/*
 * Whether probe may request the module of the chip that it finds. If that module's driver also
 * matched the node, its registration and this probe would wait for each other. That is assumed
 * to be possible if two of the node's compatible strings have the same vendor.
 */
static bool stnor_may_load_modules(struct device *dev)
{
	const char *names[8];
	int count = device_property_read_string_array(dev, "compatible", names, ARRAY_SIZE(names));
	int i, j;

	for (i = 0; i < count; i++)
		for (j = 0; j < i; j++)
			if (!strncmp(names[i], names[j], strcspn(names[i], ",") + 1))
				return false;

	return true;
}

/* Match by "compatible", which a software node can have too. */
static const struct of_device_id *stnor_match_compatible(struct device *dev)
{
	const struct of_device_id *match = dev->driver->of_match_table;

	for (; match->compatible[0]; match++)
		if (stnor_is_compatible(dev, match->compatible))
			return match;

	return NULL;
}

static const struct stnor_part *stnor_match(struct platform_device *pdev)
{
	const struct of_device_id *match = stnor_match_compatible(&pdev->dev);
	const struct platform_device_id *id = platform_get_device_id(pdev);

	if (match)
		return match->data;

	return id ? (const struct stnor_part *)id->driver_data : NULL;
}

/*
 * Platform data has no type, and driver_override can bind any device. The data is a &struct
 * stnor_bus only if the device was made for this driver.
 */
static int stnor_check_platform_data(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	bool ours = platform_get_device_id(pdev) || !strcmp(pdev->name, dev->driver->name) ||
		    (stnor_match_compatible(dev) && !strstarts(pdev->name, "physmap"));

	if (ours || !dev_get_platdata(dev))
		return 0;

	return dev_err_probe(dev, -ENODEV, "leaving another driver's platform data to physmap\n");
}

/*
 * On some boards a suspend or a buffer corrupts data. &stnor_params.writebuf_size stays, since
 * UBIFS images depend on it.
 */
static void stnor_apply_module_params(struct stnor *nor)
{
	if (!nor->fast || !erase_suspend) {
		nor->params.flags |= STNOR_NO_ERASE_SUSPEND;
		nor->params.flags &= ~STNOR_PROGRAM_SUSPEND;
	}
	if (!nor->fast || !write_buffer) {
		nor->params.buffer_size = 0;
		nor->params.multiword_size = 0;
		nor->params.start_multiword = NULL;
		nor->params.factory_program = NULL;
	}
	stnor_note_source(nor, "module");
}

/* Read the initial locks into the record, and apply the family's settings to each die. */
static int stnor_configure(struct stnor *nor)
{
	struct stnor_claim *claim;
	struct stnor_die *die;
	int err;

	stnor_for_each_die(nor, die) {
		claim = stnor_claim_die(nor, die);
		err = stnor_refresh_locks(claim, false);
		if (!err && nor->part->family->configure && !stnor_is_read_only(nor))
			err = nor->part->family->configure(claim);
		stnor_claim_put(claim);
		if (err)
			return dev_err_probe(nor->dev, err, "setup at 0x%08x failed: %s\n",
					     die->start, claim->cause);
	}

	return 0;
}

static bool stnor_has_tuning(const struct stnor_family *family)
{
	const struct stnor_fixup *fixup;

	for (fixup = family->fixups; fixup && fixup->name; fixup++)
		if (fixup->stage == STNOR_AFTER_UNLOCK)
			return true;

	return false;
}

/*
 * Run the fixups that test fast commands. Such a test can leave the chip in any mode, so each
 * die is checked afterwards, and recovered if it does not respond.
 */
static void stnor_tune(struct stnor *nor)
{
	struct stnor_die *die;
	bool lost = false;

	if (!nor->fast || stnor_is_read_only(nor) || !stnor_has_tuning(nor->part->family))
		return;

	stnor_claim_all(nor);
	stnor_for_each_die(nor, die)
		lost |= die->lost;
	if (!lost) {
		stnor_run_fixups(nor, STNOR_AFTER_UNLOCK);
		stnor_for_each_die(nor, die)
			stnor_check_present(&die->claim);
	}
	stnor_put_all(nor);

	stnor_for_each_die(nor, die)
		stnor_recover(nor, die);
}

/* Physmap has extra code for these controllers, without which writes fail or go astray. */
static int stnor_check_controller(struct device *dev)
{
	static const char * const controllers[] = {
		"arm,versatile-flash", "baikal,bt1-int-rom", "cortina,gemini-flash",
		"intel,ixp4xx-flash",
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(controllers); i++)
		if (stnor_is_compatible(dev, controllers[i]))
			return dev_err_probe(dev, -ENODEV, "leaving %s to physmap\n",
					     controllers[i]);

	return 0;
}

static void stnor_runtime_put(void *dev)
{
	pm_runtime_put_sync(dev);
}

/*
 * Keep the device runtime-active while it is bound, so that its parent bus and power domain
 * stay on. Reads through mtd_point() need them too, and can happen at any time.
 */
static int stnor_runtime_get(struct device *dev)
{
	int err = devm_pm_runtime_enable(dev) ?: pm_runtime_resume_and_get(dev);

	if (err)
		return dev_err_probe(dev, err, "cannot wake the bus\n");

	return devm_add_action_or_reset(dev, stnor_runtime_put, dev);
}

static int stnor_find_chips(struct stnor_probe *p, const struct stnor_bus *bus)
{
	struct stnor *nor = p->nor;
	bool any = stnor_is_cfi_flash(nor);
	int err;

	p->named = stnor_match(to_platform_device(nor->dev));
	if (!p->named && nor->binding != STNOR_BIND_ANY)
		return dev_err_probe(nor->dev, -EINVAL,
				     "expected a variant of the family, found none: check compatible\n");

	/* An XIP kernel runs from the flash, and only the stock drivers keep it readable. */
	if (any && IS_ENABLED(CONFIG_MTD_XIP))
		return dev_err_probe(nor->dev, -ENODEV, "leaving XIP flash to physmap\n");

	p->may_load = !p->named || stnor_may_load_modules(nor->dev);
	err = stnor_adopt_row(nor, any ? NULL : p->named) ?: stnor_init_windows(p, bus);
	if (!err && any)
		err = stnor_get_cmdsets(p);

	/* The other pins and supplies depend on the part, but these two can keep it silent. */
	err = err ?: stnor_lower_vpph(nor) ?: stnor_get_reset(nor) ?: stnor_identify(p);
	if (err)
		return any && err == -EINVAL ? -ENODEV : err;

	return stnor_init_wiring(nor) ?: stnor_init_irq(nor);
}

static int stnor_set_up(struct platform_device *pdev, const struct stnor_bus *bus,
			enum stnor_binding binding)
{
	struct stnor *nor = stnor_alloc(&pdev->dev);
	struct stnor_probe *p;
	int err;

	if (!nor)
		return -ENOMEM;
	nor->fast = fast_paths;
	nor->binding = binding;
	if (binding == STNOR_BIND_NAMED && stnor_is_compatible(nor->dev, "cfi-flash"))
		nor->binding = STNOR_BIND_NAMED_OR_ANY;
	platform_set_drvdata(pdev, nor);

	err = stnor_check_platform_data(pdev) ?: stnor_check_controller(nor->dev) ?:
	      stnor_runtime_get(nor->dev) ?: stnor_init_sources(nor);
	if (err)
		return err;

	p = kzalloc(sizeof(*p), GFP_KERNEL);
	if (!p)
		return -ENOMEM;
	p->nor = nor;
	err = stnor_find_chips(p, bus) ?: stnor_run_fixups(nor, STNOR_AFTER_RECOVERY);
	kfree(p);
	if (err)
		return err;

	stnor_apply_module_params(nor);

	/* The next steps change the chip's settings and locks, which a failure must undo. */
	err = devm_add_action_or_reset(nor->dev, stnor_detach, nor) ?:
	      stnor_init_health(nor) ?: stnor_configure(nor) ?: stnor_register(nor);
	if (err)
		return err;

	stnor_tune(nor);
	stnor_select_first_segment(nor);
	dev_info(nor->dev, "%u x %s in x%u mode, %llu KiB\n",
		 nor->chips * stnor_chips_end_to_end(nor), nor->part->name,
		 BITS_PER_BYTE * nor->width / nor->chips, nor->mtd.size >> 10);

	err = stnor_add_panic_hooks(nor) ?: stnor_add_debugfs(nor) ?: stnor_add_sysfs(nor) ?:
	      stnor_add_health_files(nor);
	if (!err)
		WRITE_ONCE(nor->state.phase, STNOR_BOUND);

	return err;
}

/*
 * Probe with the accessors @bus, or NULL for plain memory. The driver's match data is a &struct
 * stnor_part, unless @binding is %STNOR_BIND_ANY. Afterwards its driver data is the &struct stnor.
 *
 * Many kernels switch a device's power domain off before they release its managed resources,
 * and releasing ours accesses the chip. So they are all in a devres group, which is released
 * before probe returns an error, or from stnor_remove().
 */
int stnor_probe_as(struct platform_device *pdev, const struct stnor_bus *bus,
		   enum stnor_binding binding)
{
	int err;

	if (!devres_open_group(&pdev->dev, pdev, GFP_KERNEL))
		return -ENOMEM;

	err = stnor_set_up(pdev, bus, binding);
	if (err)
		devres_release_group(&pdev->dev, pdev);

	return err;
}
EXPORT_SYMBOL_GPL(stnor_probe_as);

/*
 * A chip driver's remove method. A driver that lacks it gets the same cleanup from devres, but
 * possibly after the power domain is off.
 */
STNOR_REMOVE_TYPE stnor_remove(struct platform_device *pdev)
{
	devres_release_group(&pdev->dev, pdev);

	return (STNOR_REMOVE_TYPE)0;
}
EXPORT_SYMBOL_GPL(stnor_remove);

int stnor_probe(struct platform_device *pdev)
{
	return stnor_probe_as(pdev, dev_get_platdata(&pdev->dev), STNOR_BIND_NAMED);
}
EXPORT_SYMBOL_GPL(stnor_probe);
