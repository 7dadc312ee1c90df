// SPDX-License-Identifier: GPL-2.0
/*
 * Tracks the memory and the module references that a device holds until it is freed. Devres
 * cannot do this, because the MTD can stay open after the driver is unbound.
 */
#include <linux/module.h>

#include "../internal.h"

/* Erases a further die beside the first, and frees devices. */
struct workqueue_struct *stnor_workqueue;

struct dentry *stnor_debugfs_root;

struct stnor_resource {
	struct list_head node;
	void *memory;
	struct module *module;
};

/* Takes no lock, so use it only in probe. */
static struct stnor_resource *stnor_add_resource(struct stnor *nor)
{
	struct stnor_resource *res = kzalloc(sizeof(*res), GFP_KERNEL);

	if (res)
		list_add(&res->node, &nor->state.resources);

	return res;
}

/* Like kvcalloc(), for probe. The memory is freed with @nor. */
void *stnor_zalloc(struct stnor *nor, size_t count, size_t size)
{
	struct stnor_resource *res = stnor_add_resource(nor);

	return res ? (res->memory = kvcalloc(count, size, GFP_KERNEL)) : NULL;
}
EXPORT_SYMBOL_GPL(stnor_zalloc);

/*
 * Take a reference to a module whose tables @nor uses. The bound driver's own module is
 * skipped, since it could otherwise never be unloaded.
 */
int stnor_hold_module(struct stnor *nor, struct module *module)
{
	struct stnor_resource *res;

	if (module == nor->dev->driver->owner)
		return 0;

	res = stnor_add_resource(nor);
	if (!res)
		return -ENOMEM;
	if (!try_module_get(module))
		return -ENOENT;

	res->module = module;
	return 0;
}

void stnor_release_modules(struct stnor *nor)
{
	struct stnor_resource *res;

	list_for_each_entry(res, &nor->state.resources, node)
		module_put(res->module);
}

void stnor_free_resources(struct stnor *nor)
{
	struct stnor_resource *res, *next;

	list_for_each_entry_safe(res, next, &nor->state.resources, node) {
		kvfree(res->memory);
		kfree(res);
	}
}
