// SPDX-License-Identifier: GPL-2.0
/*
 * Allocates, registers and frees a device and its MTD. Also holds the module's init and exit.
 *
 * The driver can be unbound while the MTD is still open, so &struct stnor is reference-counted.
 */
#include <linux/module.h>
#include <linux/mtd/partitions.h>
#include <linux/of.h>
#include <linux/property.h>
#include <linux/slab.h>

#include "internal.h"

static void stnor_unregister(void *data)
{
	struct stnor *nor = data;

	mtd_device_unregister(&nor->mtd);
	stnor_forget_otp_nvmem(&nor->mtd);
}

/*
 * MTDs can still be registered here, after unbind. Older kernels do not remove one that is in
 * use, a failed registration can leave partitions, and a user who has the master open can add
 * more.
 */
static void stnor_free(struct work_struct *work)
{
	struct stnor *nor = container_of(work, struct stnor, state.free_work);

	if (stnor_phase(nor) != STNOR_PROBING &&
	    (device_is_registered(&nor->mtd.dev) || !list_empty(&nor->mtd.partitions)))
		stnor_unregister(nor);
	stnor_unmap_windows(nor);
	stnor_free_resources(nor);
	put_device(nor->dev);
	kfree(nor->mtd.name);
	kfree(nor);
}

/*
 * The last user drops its reference from inside the MTD core, with mtd_table_mutex held, so
 * freeing is deferred to a worker. If probe failed before registration there are no users. The
 * device is then freed at once, since physmap may need the address space of its mappings.
 */
static void stnor_release(struct kref *kref)
{
	struct stnor *nor = container_of(kref, struct stnor, state.kref);

	stnor_release_modules(nor);
	if (stnor_phase(nor) != STNOR_PROBING)
		queue_work(stnor_workqueue, &nor->state.free_work);
	else
		stnor_free(&nor->state.free_work);
}

static void stnor_put(void *data)
{
	struct stnor *nor = data;

	kref_put(&nor->state.kref, stnor_release);
}

/* Most kernels pass the partition that is being opened; recent ones pass its master. */
static int stnor_get_device(struct mtd_info *mtd)
{
	struct stnor *nor = mtd_to_stnor(mtd_get_master(mtd));

	return stnor_phase(nor) != STNOR_UNBOUND && kref_get_unless_zero(&nor->state.kref) ?
	       0 : -ENODEV;
}

static void stnor_put_device(struct mtd_info *mtd)
{
	stnor_put(mtd_to_stnor(mtd));
}

/* Devres drops the driver's reference at unbind, after undoing everything that is set up later. */
struct stnor *stnor_alloc(struct device *dev)
{
	struct stnor *nor = kzalloc(sizeof(*nor), GFP_KERNEL);

	if (!nor)
		return NULL;

	kref_init(&nor->state.kref);
	INIT_WORK(&nor->state.free_work, stnor_free);
	INIT_LIST_HEAD(&nor->state.resources);
	nor->dev = get_device(dev);

	return devm_add_action_or_reset(dev, stnor_put, nor) ? NULL : nor;
}

/* Whether physmap would join several windows with mtdconcat. */
static bool stnor_is_concatenated(struct stnor *nor)
{
	return stnor_is_cfi_flash(nor) &&
	       platform_get_resource(to_platform_device(nor->dev), IORESOURCE_MEM, 1);
}

/*
 * Boards use this name in mtdparts=, so a node that names no part gets the name that physmap
 * would give it. Physmap ignores "label", and also "linux,mtd-name" if the node has several
 * windows.
 */
static const char *stnor_mtd_name(struct stnor *nor)
{
	bool like_stock = nor->binding == STNOR_BIND_ANY;
	const char *name = dev_name(nor->dev);

	if (like_stock && stnor_is_concatenated(nor))
		return name;
	if (device_property_read_string(nor->dev, "linux,mtd-name", &name) && !like_stock)
		device_property_read_string(nor->dev, "label", &name);

	return name;
}

static int stnor_init_mtd(struct stnor *nor)
{
	struct mtd_info *mtd = &nor->mtd;

	mtd->name = kstrdup(stnor_mtd_name(nor), GFP_KERNEL);
	if (!mtd->name)
		return -ENOMEM;

	mtd->dev.parent = nor->dev;
	mtd_set_of_node(mtd, dev_of_node(nor->dev));
	mtd->type = MTD_NORFLASH;
	mtd->flags = MTD_CAP_NORFLASH;
	if (stnor_is_read_only(nor))
		mtd->flags &= ~MTD_WRITEABLE;
	mtd->writesize = 1;
	mtd->writebufsize = max(nor->params.writebuf_size * nor->chips, nor->width);

	stnor_init_io(nor);
	mtd->_writev = stnor_writev;
	mtd->_suspend = stnor_suspend;
	mtd->_resume = stnor_resume;
	mtd->_get_device = stnor_get_device;
	mtd->_put_device = stnor_put_device;
	if (nor->cmdset->point && !stnor_is_concatenated(nor) && stnor_bus_pointer(nor, 0, NULL) &&
	    !device_property_read_bool(nor->dev, "no-unaligned-direct-access")) {
		mtd->_point = stnor_point;
		mtd->_unpoint = stnor_unpoint;
	}
	if (nor->params.locks)
		mtd->_is_locked = stnor_is_locked;
	if (nor->params.lock_kind && !stnor_is_read_only(nor) && !(nor->params.flags & STNOR_NO_MEMLOCK)) {
		mtd->_lock = stnor_lock;
		mtd->_unlock = stnor_unlock;
	} else if (nor->params.locks && !nor->params.locks->kinds) {
		mtd->_unlock = stnor_unlock;
	}
	stnor_init_otp(nor);

	return 0;
}

/* The partition parsers that physmap would use. */
static const char * const *stnor_parsers(struct device *dev)
{
	static const char * const defaults[] = STNOR_PARSERS;
	int count = device_property_string_array_count(dev, "linux,part-probe");
	const char **names;

	if (count <= 0)
		return dev_of_node(dev) ? defaults : NULL;

	names = devm_kcalloc(dev, count + 1, sizeof(*names), GFP_KERNEL);
	if (!names)
		return ERR_PTR(-ENOMEM);

	device_property_read_string_array(dev, "linux,part-probe", names, count);
	return names;
}

int stnor_register(struct stnor *nor)
{
	const char * const *parsers = stnor_parsers(nor->dev);
	int err;

	err = PTR_ERR_OR_ZERO(parsers) ?: stnor_init_mtd(nor) ?: stnor_find_powerup_locks(nor);
	if (err)
		return err;

	nor->state.task = current;
	WRITE_ONCE(nor->state.phase, STNOR_REGISTERING);
	err = stnor_register_with_nvmem(&nor->mtd, parsers);
	if (!err)
		stnor_lift_all_powerup_locks(nor);
	WRITE_ONCE(nor->state.phase, STNOR_REGISTERED);
	if (err)
		return dev_err_probe(nor->dev, err, "cannot register the MTD\n");

	/* MTD notifiers may still write during the removal, so stnor_detach() runs after it. */
	return devm_add_action_or_reset(nor->dev, stnor_unregister, nor);
}

static int __init stnor_init(void)
{
	stnor_workqueue = alloc_workqueue("stnor", WQ_UNBOUND, 0);
	if (!stnor_workqueue)
		return -ENOMEM;

	stnor_init_debugfs();
	return 0;
}
subsys_initcall(stnor_init);

static void __exit stnor_exit(void)
{
	destroy_workqueue(stnor_workqueue);
	stnor_exit_debugfs();
}
module_exit(stnor_exit);

MODULE_DESCRIPTION("Core of the ST NOR flash drivers");
MODULE_LICENSE("GPL");
