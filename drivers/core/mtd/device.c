// SPDX-License-Identifier: GPL-2.0
/*
 * Allocates, registers and frees a device and its MTD, working around bugs in the MTD core's
 * handling of the nvmem devices for OTP. Also holds the module's init and exit.
 *
 * The driver can be unbound while the MTD is still open, so &struct stnor is reference-counted.
 */
#include <linux/debugfs.h>
#include <linux/module.h>
#include <linux/mtd/partitions.h>
#include <linux/nvmem-consumer.h>
#include <linux/of.h>

#include "../internal.h"

/* A notifier for the removal of an MTD's nvmem devices. */
struct stnor_nvmem_watch {
	struct notifier_block notifier;	/* registered while @mtd is being registered */
	struct mtd_info *mtd;
};

/* The MTD core frees these devices without clearing the pointers, and would free them again. */
static void stnor_forget_otp_nvmem(struct mtd_info *mtd)
{
	mtd->otp_user_nvmem = NULL;
	mtd->otp_factory_nvmem = NULL;
}

/*
 * If the factory area's device cannot be added, Linux 6.1 and 6.12 free the user area's device
 * twice within one call. Clearing the pointer at the first removal prevents that.
 */
static int stnor_nvmem_notify(struct notifier_block *notifier, unsigned long event, void *nvmem)
{
	struct mtd_info *mtd = container_of(notifier, struct stnor_nvmem_watch, notifier)->mtd;

	if (event == NVMEM_REMOVE && nvmem == mtd->otp_user_nvmem)
		mtd->otp_user_nvmem = NULL;

	return NOTIFY_DONE;
}

/*
 * Whether an OTP area can safely have an nvmem device. If the area has no node of its own, its
 * device gets the flash's node. Any nvmem cells of that node would then be read from OTP
 * instead of from the array, and partitions directly below it would be taken for cells.
 */
static bool stnor_may_be_nvmem(struct device_node *flash, const char *compatible)
{
	struct device_node *layout = of_get_child_by_name(flash, "nvmem-layout");
	struct device_node *own = of_get_compatible_child(flash, compatible);
	bool has_cells = layout || of_device_is_compatible(flash, "nvmem-cells");
	struct device_node *child;

	for_each_child_of_node(flash, child)
		has_cells |= !!of_get_property(child, "reg", NULL);

	of_node_put(layout);
	of_node_put(own);

	return own || !(has_cells || STNOR_OTP_NVMEM_IS_UNSAFE);
}

/*
 * An OTP area that must not have an nvmem device is hidden from the MTD core during
 * registration. Its ioctls work afterwards as usual.
 */
static int stnor_register_with_nvmem(struct mtd_info *mtd, const char * const *parsers)
{
	struct stnor_nvmem_watch watch = { { .notifier_call = stnor_nvmem_notify }, mtd };
	typeof(mtd->_get_fact_prot_info) factory_info = mtd->_get_fact_prot_info;
	typeof(mtd->_get_user_prot_info) user_info = mtd->_get_user_prot_info;
	int err;

	if (!stnor_may_be_nvmem(mtd_get_of_node(mtd), "factory-otp"))
		mtd->_get_fact_prot_info = NULL;
	if (!stnor_may_be_nvmem(mtd_get_of_node(mtd), "user-otp"))
		mtd->_get_user_prot_info = NULL;

	nvmem_register_notifier(&watch.notifier);
	err = mtd_device_parse_register(mtd, parsers, NULL, NULL, 0);
	nvmem_unregister_notifier(&watch.notifier);
	if (err)
		stnor_forget_otp_nvmem(mtd);

	mtd->_get_fact_prot_info = factory_info;
	mtd->_get_user_prot_info = user_info;

	return err;
}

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

	if (stnor_phase(nor) != STNOR_PROBING) {
		if (device_is_registered(&nor->mtd.dev) || !list_empty(&nor->mtd.partitions))
			stnor_unregister(nor);
		cancel_work_sync(&nor->health.work);
	}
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
	if (nor->params.lock_kind && !stnor_is_read_only(nor) &&
	    !(nor->params.flags & STNOR_NO_MEMLOCK)) {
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

	stnor_debugfs_root = debugfs_create_dir("stnor", NULL);
	return 0;
}
subsys_initcall(stnor_init);

static void __exit stnor_exit(void)
{
	destroy_workqueue(stnor_workqueue);
	debugfs_remove(stnor_debugfs_root);
}
module_exit(stnor_exit);

MODULE_DESCRIPTION("Core of the ST NOR flash drivers");
MODULE_LICENSE("GPL");
MODULE_VERSION(STNOR_VERSION);
