// SPDX-License-Identifier: GPL-2.0
/*
 * Maps and accesses a window: a range of bus addresses, which is either memory-mapped or reached
 * through the accessors of a &struct stnor_bus. If the upper address lines are wired to GPIOs
 * ("addr-gpios"), the window shows one segment of the array at a time, and they select which.
 */
#include <linux/gpio/consumer.h>
#include <linux/io.h>

#include "../internal.h"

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

#define STNOR_NO_SEGMENT		ULONG_MAX
#define STNOR_LOCK_STATUS_WORD	2

static int stnor_drive_lines(struct stnor *nor, unsigned long segment)
{
	struct gpio_descs *gpios = nor->segments.gpios;

	if (stnor_device_is_atomic(nor))
		return gpiod_set_array_value(gpios->ndescs, gpios->desc, gpios->info, &segment);

	return gpiod_set_array_value_cansleep(gpios->ndescs, gpios->desc, gpios->info, &segment);
}

static bool stnor_lines_match(struct stnor *nor, unsigned long segment)
{
	struct gpio_descs *gpios = nor->segments.gpios;
	unsigned long found = 0;
	int err;

	if (stnor_device_is_atomic(nor))
		err = gpiod_get_array_value(gpios->ndescs, gpios->desc, gpios->info, &found);
	else
		err = gpiod_get_array_value_cansleep(gpios->ndescs, gpios->desc, gpios->info,
						     &found);

	return !err && found == segment;
}

/*
 * Flush a posted write with a read, or it could land in the next segment to be selected. The
 * chip may be in any mode. The only address that can be read in every mode is a block's lock
 * status word, and only if that block's operation is not suspended.
 */
static void stnor_flush_write(struct stnor *nor)
{
	struct stnor_die *die = stnor_die_at(nor, nor->segments.posted_addr);
	u32 block = nor->mtd.erasesize;
	u32 addr = round_down(nor->segments.posted_addr, block);

	addr += STNOR_LOCK_STATUS_WORD * nor->stride;
	if ((addr ^ READ_ONCE(die->paused_addr)) < block)
		addr ^= block;
	stnor_window_read(nor->windows,
			  (addr - die->start + die->offset) & (BIT(nor->segments.shift) - 1));
	nor->segments.write_posted = false;
}

/* On older kernels a GPIO driver cannot report a failure to set a line, so read the lines back. */
static bool stnor_select_segment(struct stnor *nor, unsigned long segment)
{
	if (!stnor_has_segments(nor) || segment == nor->segments.selected)
		return true;

	if (nor->segments.write_posted)
		stnor_flush_write(nor);
	/* Complete all cycles in the window before the address lines change. */
	mb();

	nor->segments.selected = STNOR_NO_SEGMENT;
	if (stnor_drive_lines(nor, segment) ||
	    (nor->segments.reads_back && !stnor_lines_match(nor, segment)))
		return false;

	nor->segments.selected = segment;
	return true;
}

static void stnor_lock_window(struct stnor *nor)
{
	if (!stnor_device_is_atomic(nor))
		mutex_lock(&nor->segments.lock);
}

static void stnor_unlock_window(struct stnor *nor)
{
	if (!stnor_device_is_atomic(nor))
		mutex_unlock(&nor->segments.lock);
}

/*
 * Select the segment that holds @offset until stnor_unlock_segment(), and reduce @offset to an
 * offset in the window. Returns false, with nothing locked, on failure.
 *
 * If one cycle of a command is dropped, the chip could take the rest for another command. So
 * after a failure all cycles to the die are dropped until it is recovered.
 */
bool stnor_lock_segment(struct stnor *nor, struct stnor_die *die, u32 *offset)
{
	unsigned long segment = *offset >> nor->segments.shift;

	*offset &= BIT(nor->segments.shift) - 1;
	stnor_lock_window(nor);
	if (!die->unreachable && stnor_select_segment(nor, segment))
		return true;

	WRITE_ONCE(die->unreachable, true);
	stnor_mark_lost(die);
	stnor_unlock_window(nor);

	return false;
}

/* @addr is the array address of the last cycle, and @wrote tells whether that was a write. */
void stnor_unlock_segment(struct stnor *nor, u32 addr, bool wrote)
{
	if (!stnor_has_segments(nor))
		return;

	nor->segments.write_posted = wrote;
	nor->segments.posted_addr = addr;
	stnor_unlock_window(nor);
}

/* A CPU that boots from the chip expects the address lines to be low. */
void stnor_select_first_segment(struct stnor *nor)
{
	if (!stnor_has_segments(nor))
		return;

	stnor_lock_window(nor);
	if (!stnor_select_segment(nor, 0))
		dev_err_ratelimited(nor->dev, "cannot set addr-gpios low\n");
	stnor_unlock_window(nor);
}

/* Some GPIO controllers cannot read back an output, so test whether this one can. */
void stnor_init_segments(struct stnor *nor, struct gpio_descs *gpios)
{
	unsigned long last = BIT(gpios->ndescs) - 1;

	mutex_init(&nor->segments.lock);
	nor->segments.gpios = gpios;
	nor->segments.shift = ilog2(nor->windows[0].map.size);
	nor->segments.reads_back = stnor_lines_match(nor, 0) && stnor_select_segment(nor, last) &&
				   stnor_lines_match(nor, last);
	stnor_select_first_segment(nor);
}
