// SPDX-License-Identifier: GPL-2.0
/*
 * Tracks the memory and the module references that a device holds until it is freed. Devres
 * cannot do this, because the MTD can stay open after the driver is unbound.
 */
#include <linux/module.h>
#include <linux/slab.h>

#include "internal.h"

/*
 * Runs the erases of further dies in parallel with the first, and the deferred freeing of
 * devices.
 */
struct workqueue_struct *stnor_workqueue;

struct stnor_memory {
	struct list_head node;
	void *data;
};

struct stnor_held_module {
	struct list_head node;
	struct module *module;
};

/* Like kvcalloc(), but the memory is freed with @nor. Takes no lock, so use it only in probe. */
void *stnor_zalloc(struct stnor *nor, size_t count, size_t size)
{
	struct stnor_memory *memory = kmalloc(sizeof(*memory), GFP_KERNEL);

	if (!memory)
		return NULL;

	memory->data = kvcalloc(count, size, GFP_KERNEL);
	list_add(&memory->node, &nor->state.memory);

	return memory->data;
}
EXPORT_SYMBOL_GPL(stnor_zalloc);

void stnor_free_memory(struct stnor *nor)
{
	struct stnor_memory *memory, *next;

	list_for_each_entry_safe(memory, next, &nor->state.memory, node) {
		kvfree(memory->data);
		kfree(memory);
	}
}

/*
 * Take a reference to a module whose tables @nor uses. The bound driver's own module is
 * skipped, since it could otherwise never be unloaded.
 */
int stnor_hold_module(struct stnor *nor, struct module *module)
{
	struct stnor_held_module *held;

	if (module == nor->dev->driver->owner)
		return 0;

	held = stnor_zalloc(nor, 1, sizeof(*held));
	if (!held)
		return -ENOMEM;
	if (!try_module_get(module))
		return -ENOENT;

	held->module = module;
	list_add(&held->node, &nor->state.modules);
	return 0;
}

void stnor_release_modules(struct stnor *nor)
{
	struct stnor_held_module *held;

	list_for_each_entry(held, &nor->state.modules, node)
		module_put(held->module);
}
