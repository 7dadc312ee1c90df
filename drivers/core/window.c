// SPDX-License-Identifier: GPL-2.0
/*
 * Maps and accesses a window: a range of bus addresses, which is either memory-mapped or
 * reached through the accessors of a &struct stnor_bus.
 */
#include <linux/export.h>
#include <linux/io.h>

#include "internal.h"

u32 stnor_window_read(struct stnor_window *window, u32 offset)
{
	return stnor_read_cycle(window, offset);
}
EXPORT_SYMBOL_GPL(stnor_window_read);

void stnor_window_write(struct stnor_window *window, u32 offset, u32 word)
{
	stnor_write_cycle(window, offset, word);
}
EXPORT_SYMBOL_GPL(stnor_window_write);

void stnor_window_copy(struct stnor_window *window, void *to, u32 offset, u32 len)
{
	const struct stnor_bus *bus = &window->bus;

	if (bus->copy_from)
		bus->copy_from(bus->context, to, window->base + offset, len);
	else
		map_copy_from(&window->map, to, offset, len);
}

/* Set up a window for @res, with the same accessors and width as the array's first window. */
int stnor_map_window(struct stnor *nor, struct stnor_window *window, struct resource *res)
{
	window->bus = nor->windows[0].bus;
	window->base = res->start;
	window->map.bankwidth = nor->width;
	window->map.size = resource_size(res);
	if (window->bus.read)
		return 0;

	/* A resource that is marked busy was already requested when the device was added. */
	if (!(res->flags & IORESOURCE_BUSY) &&
	    !devm_request_mem_region(nor->dev, res->start, resource_size(res), dev_name(nor->dev)))
		return dev_err_probe(nor->dev, -EBUSY, "can't request region %pR\n", res);

	/* Not devm_ioremap(): a pointer from mtd_point() may still be in use after unbind. */
	if (res->flags & IORESOURCE_MEM_NONPOSTED)
		window->map.virt = ioremap_np(res->start, resource_size(res));
	else
		window->map.virt = ioremap(res->start, resource_size(res));
	if (!window->map.virt)
		return -ENOMEM;

	window->next = nor->state.mapped;
	nor->state.mapped = window;
	simple_map_init(&window->map);
	return 0;
}
EXPORT_SYMBOL_GPL(stnor_map_window);

void stnor_unmap_windows(struct stnor *nor)
{
	struct stnor_window *window;

	for (window = nor->state.mapped; window; window = window->next)
		iounmap(window->map.virt);
}
