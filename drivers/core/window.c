// SPDX-License-Identifier: GPL-2.0
/*
 * The bus: from an address in the array to a cycle in a window.
 *
 * A bus word is what a raw read returns, so that array data keeps its byte
 * order. Only commands and query data care how the chip is wired.
 */
#include <linux/export.h>
#include <linux/gpio/consumer.h>
#include <linux/io.h>
#include <linux/log2.h>
#include <linux/mtd/cfi.h>
#include <linux/property.h>

#include "internal.h"

u32 stnor_window_read(struct stnor_window *window, u32 offset)
{
	const struct stnor_bus *bus = &window->bus;

	if (bus->read)
		return bus->read(bus->context, window->base + offset, window->map.bankwidth);

	return map_read(&window->map, offset).x[0];
}
EXPORT_SYMBOL_GPL(stnor_window_read);

void stnor_window_write(struct stnor_window *window, u32 offset, u32 word)
{
	const struct stnor_bus *bus = &window->bus;
	map_word datum = { { word } };

	if (bus->write)
		bus->write(bus->context, window->base + offset, window->map.bankwidth, word);
	else
		map_write(&window->map, datum, offset);
}
EXPORT_SYMBOL_GPL(stnor_window_write);

static void stnor_window_copy(struct stnor_window *window, void *to, u32 offset, u32 len)
{
	const struct stnor_bus *bus = &window->bus;

	if (bus->copy_from)
		bus->copy_from(bus->context, to, window->base + offset, len);
	else
		map_copy_from(&window->map, to, offset, len);
}

/* Find the window that shows @addr, and keep it there until stnor_unselect(). May fail. */
static struct stnor_window *stnor_select(struct stnor *nor, u32 *addr)
{
	u32 whole = *addr;

	*addr &= BIT(nor->window_shift) - 1;
	if (!nor->addr_gpios)
		return &nor->windows[whole >> nor->window_shift];

	return stnor_lock_page(nor, whole) ? &nor->windows[0] : NULL;
}

/* The last cycle was at @offset. */
static void stnor_unselect(struct stnor *nor, u32 offset, bool wrote)
{
	if (!nor->addr_gpios)
		return;

	nor->write_posted = wrote;
	nor->posted_offset = offset;
	stnor_unlock_page(nor);
}

static noinline u32 stnor_split_read(struct stnor *nor, u32 addr)
{
	struct stnor_window *window = stnor_select(nor, &addr);
	u32 word;

	if (!window)
		return nor->ones;

	word = stnor_window_read(window, addr);
	stnor_unselect(nor, addr, false);

	return word;
}

static noinline void stnor_split_write(struct stnor *nor, u32 addr, u32 word)
{
	struct stnor_window *window = stnor_select(nor, &addr);

	if (!window)
		return;

	stnor_window_write(window, addr, word);
	stnor_unselect(nor, addr, true);
}

u32 stnor_bus_read(struct stnor *nor, u32 addr)
{
	if (nor->split)
		return stnor_split_read(nor, addr);

	return stnor_window_read(&nor->windows[0], addr);
}
EXPORT_SYMBOL_GPL(stnor_bus_read);

void stnor_bus_write(struct stnor *nor, u32 addr, u32 word)
{
	if (nor->split)
		stnor_split_write(nor, addr, word);
	else
		stnor_window_write(&nor->windows[0], addr, word);
}
EXPORT_SYMBOL_GPL(stnor_bus_write);

/* A bus may hold writes back until a read. For a chip in read mode. */
void stnor_bus_flush(struct stnor *nor, u32 addr)
{
	stnor_bus_read(nor, addr);
	/* The read is over before whatever moves a pin or resets the CPU. */
	mb();
}

/* Write whole bus words to consecutive addresses within one block. */
void stnor_bus_load(struct stnor *nor, u32 addr, const u8 *data, u32 len)
{
	struct stnor_window *window = stnor_select(nor, &addr);
	u32 i;

	if (!window)
		return;

	for (i = 0; i < len; i += nor->width)
		stnor_window_write(window, addr + i, stnor_pack(nor, data + i));
	stnor_unselect(nor, addr, true);
}
EXPORT_SYMBOL_GPL(stnor_bus_load);

/* Read any range of the array, in page or burst mode where the bus has one. */
void stnor_bus_copy(struct stnor *nor, void *to, u32 addr, u32 len)
{
	while (len) {
		u32 offset = addr;
		struct stnor_window *window = stnor_select(nor, &offset);
		u32 count = min_t(u32, len, BIT(nor->window_shift) - offset);

		if (window) {
			stnor_window_copy(window, to, offset, count);
			stnor_unselect(nor, offset, false);
		} else {
			memset(to, 0xff, count);
		}
		to += count;
		addr += count;
		len -= count;
	}
}

/* Where @addr can be read as memory, or NULL. */
void *stnor_bus_pointer(struct stnor *nor, u32 addr, resource_size_t *phys)
{
	struct stnor_window *window;

	if (nor->addr_gpios)
		return NULL;

	window = stnor_select(nor, &addr);
	if (phys)
		*phys = window->base + addr;
	if (window->bus.point)
		return window->bus.point(window->bus.context, window->base + addr);

	return window->bus.read ? NULL : (void __force *)window->map.virt + addr;
}

/* The converse of stnor_pack(). */
void stnor_unpack(const struct stnor *nor, u32 word, u8 *data)
{
	if (nor->width == 1)
		*data = word;
	else if (nor->width == 2)
		put_unaligned(word, (u16 *)data);
	else
		put_unaligned(word, (u32 *)data);
}

static u16 stnor_swap(struct stnor *nor, u16 value)
{
	if (cfi_host(nor->map.swap))
		return value;
	if (cfi_be(nor->map.swap))
		return (__force u16)cpu_to_be16(value);

	return (__force u16)cpu_to_le16(value);
}

/* What one chip, counted from the lowest address, drives on its data lines. */
u16 stnor_from_bus(struct stnor *nor, u32 word, unsigned int chip)
{
	u8 data[sizeof(word)];

	stnor_unpack(nor, word, data);
	if (stnor_is_x8(nor))
		return data[chip];

	return stnor_swap(nor, get_unaligned((u16 *)data + chip));
}
EXPORT_SYMBOL_GPL(stnor_from_bus);

/* The bus word that puts @value, or in x8 mode its low byte, on every chip. */
u32 stnor_to_bus(struct stnor *nor, u16 value)
{
	if (stnor_is_x8(nor))
		return (u8)value * nor->lanes;

	return stnor_swap(nor, value) * (nor->chips == 1 ? 1U : 0x00010001U);
}
EXPORT_SYMBOL_GPL(stnor_to_bus);

/* Set up a further window on the bus that the array is on. */
int stnor_map_window(struct stnor *nor, struct stnor_window *window, struct resource *res)
{
	window->bus = nor->windows[0].bus;
	window->base = res->start;
	window->map.bankwidth = nor->width;
	window->map.size = resource_size(res);
	if (window->bus.read)
		return 0;

	/* A busy resource was claimed when the device was added. */
	if (!(res->flags & IORESOURCE_BUSY) &&
	    !devm_request_mem_region(nor->dev, res->start, resource_size(res), dev_name(nor->dev)))
		return dev_err_probe(nor->dev, -EBUSY, "can't request region %pR\n", res);

	/* Not managed: whoever has a pointer from mtd_point() may outlast the binding. */
	if (res->flags & IORESOURCE_MEM_NONPOSTED)
		window->map.virt = ioremap_np(res->start, resource_size(res));
	else
		window->map.virt = ioremap(res->start, resource_size(res));
	if (!window->map.virt)
		return -ENOMEM;

	window->next = nor->mapped;
	nor->mapped = window;
	simple_map_init(&window->map);
	return 0;
}
EXPORT_SYMBOL_GPL(stnor_map_window);

void stnor_unmap_windows(struct stnor *nor)
{
	struct stnor_window *window;

	for (window = nor->mapped; window; window = window->next)
		iounmap(window->map.virt);
}

#ifdef CONFIG_MTD_COMPLEX_MAPPINGS
static map_word stnor_map_read(struct map_info *map, unsigned long addr)
{
	struct stnor *nor = container_of(map, struct stnor, map);
	unsigned long offset = addr / nor->stride;

	if (nor->cfi_copy && offset >= STNOR_CFI_START && offset < nor->family->cfi_end)
		return (map_word){ { nor->cfi_copy[offset] } };

	return (map_word){ { stnor_bus_read(nor, addr) } };
}

static void stnor_map_write(struct map_info *map, const map_word word, unsigned long addr)
{
	stnor_bus_write(container_of(map, struct stnor, map), addr, word.x[0]);
}
#endif

/* The kernel's CFI code sees the array through this map. */
static int stnor_init_map(struct stnor *nor)
{
	struct map_info *map = &nor->map;

	map->name = dev_name(nor->dev);
	map->bankwidth = nor->width;
	map->phys = NO_XIP;
	map->virt = nor->windows[0].map.virt;
	if (device_property_read_bool(nor->dev, "big-endian"))
		map->swap = CFI_BIG_ENDIAN;
	else if (device_property_read_bool(nor->dev, "little-endian"))
		map->swap = CFI_LITTLE_ENDIAN;

#ifdef CONFIG_MTD_COMPLEX_MAPPINGS
	map->read = stnor_map_read;
	map->write = stnor_map_write;
#else
	if (nor->addr_gpios || !map->virt)
		return dev_err_probe(nor->dev, -EINVAL,
				     "addr-gpios and accessors need CONFIG_MTD_COMPLEX_MAPPINGS\n");
#endif
	return 0;
}

/* How many bytes of array the windows and address lines can show. */
u64 stnor_reach(const struct stnor *nor)
{
	u64 size = BIT(nor->window_shift);

	if (nor->addr_gpios)
		return size << nor->addr_gpios->ndescs;

	return nor->split ? size * nor->family->dies : size;
}

static int stnor_map_array(struct stnor *nor)
{
	struct platform_device *pdev = to_platform_device(nor->dev);
	unsigned int dies = nor->family->dies;
	struct resource *res;
	unsigned int i;
	int err;

	/* A chip on a programmer's interface has the bus to itself. */
	if (nor->windows[0].bus.aa_mux && !platform_get_resource(pdev, IORESOURCE_MEM, 0))
		return stnor_map_window(nor, &nor->windows[0],
					&(struct resource){ .end = nor->family->size - 1 });

	res = platform_get_resource_byname(pdev, IORESOURCE_MEM, "array");
	if (res)
		return stnor_map_window(nor, &nor->windows[0], res);

	for (i = 0; (res = platform_get_resource(pdev, IORESOURCE_MEM, i)); i++) {
		if (i == dies)
			break;
		err = stnor_map_window(nor, &nor->windows[i], res);
		if (err)
			return err;
	}
	if (!i || res)
		return dev_err_probe(nor->dev, -EINVAL,
				     "expected 1 to %u array windows, found %s: check reg and reg-names\n",
				     dies, i ? "more" : "none");

	nor->split = i > 1;
	return 0;
}

int stnor_init_windows(struct stnor *nor, const struct stnor_bus *bus)
{
	unsigned long size;
	int err;

	if (bus)
		nor->windows[0].bus = *bus;

	err = stnor_map_array(nor);
	if (err)
		return err;

	size = nor->windows[0].map.size;
	if (nor->split)
		size = min(size, nor->windows[1].map.size);
	nor->window_shift = ilog2(clamp(size, 1UL, 1UL << 30));

	return stnor_init_paging(nor) ?: stnor_init_map(nor);
}
