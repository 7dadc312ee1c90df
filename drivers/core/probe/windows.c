// SPDX-License-Identifier: GPL-2.0
/*
 * Reads the bus width and byte order from the node, and maps the array's windows.
 */
#include <linux/gpio/consumer.h>
#include <linux/log2.h>
#include <linux/mtd/cfi.h>
#include <linux/property.h>

#include "probe.h"

static int stnor_read_bank_width(struct stnor *nor)
{
	bool x8_only = (nor->params.flags & (STNOR_HAS_X8 | STNOR_HAS_X16)) == STNOR_HAS_X8;
	u32 width = x8_only;

	device_property_read_u32(nor->dev, "bank-width", &width);
	if (x8_only ? width != 1 : !is_power_of_2(width) || width > sizeof(u32))
		return stnor_refuse(nor, -EINVAL, "bank-width", "expected a bus of %s, found %u",
				    x8_only ? "1 byte" : "1, 2 or 4 bytes", width);
	if (!map_bankwidth_supported(width))
		return stnor_refuse(nor, -EINVAL, "the kernel's options",
				    "this bank-width needs CONFIG_MTD_MAP_BANK_WIDTH_%u", width);

	nor->width = width;
	return 0;
}

/* The kernel's CFI helpers see the array through this map. */
static int stnor_init_map(struct stnor *nor)
{
	struct map_info *map = &nor->map;

	map->name = dev_name(nor->dev);
	map->bankwidth = nor->width;
	map->phys = NO_XIP;
	if (device_property_read_bool(nor->dev, "big-endian"))
		map->swap = CFI_BIG_ENDIAN;
	else if (device_property_read_bool(nor->dev, "little-endian"))
		map->swap = CFI_LITTLE_ENDIAN;

#ifdef CONFIG_MTD_COMPLEX_MAPPINGS
	map->read = stnor_map_read;
	map->write = stnor_map_write;
#else
	if (nor->segments.gpios || !nor->windows[0].map.virt)
		return stnor_refuse(nor, -EINVAL, "the kernel's options",
				    "addr-gpios and accessors need CONFIG_MTD_COMPLEX_MAPPINGS");
#endif
	return 0;
}

/* As in physmap, a window's size is rounded down to a power of two. */
static u64 stnor_full_window_size(const struct stnor *nor, const struct stnor_window *window)
{
	u64 size = rounddown_pow_of_two(clamp(window->map.size, 1UL, 2UL * STNOR_MAX_SIZE));

	return nor->segments.gpios ? size << nor->segments.gpios->ndescs : size;
}

/* How many bytes of the array can be reached through a window, with any address GPIOs. */
u32 stnor_window_size(const struct stnor *nor, const struct stnor_window *window)
{
	return min_t(u64, stnor_full_window_size(nor, window), STNOR_MAX_SIZE);
}

/*
 * Check that the windows together can reach @size bytes, or for a cfi-flash that each one can.
 * Otherwise return -EINVAL, and log it if @complain.
 */
int stnor_check_windows(struct stnor_probe *p, u64 size, bool complain)
{
	struct stnor *nor = p->nor;
	u64 reach = STNOR_MAX_SIZE;
	unsigned int i;

	for (i = 0; i < p->windows; i++)
		reach = min_t(u64, reach, stnor_window_size(nor, &nor->windows[i]));
	if (!stnor_is_cfi_flash(p->nor))
		reach *= p->windows;
	if (reach >= size)
		return 0;

	if (complain)
		stnor_refuse(nor, -EINVAL, "reg, bank-width and device-width",
			     "expected %llu KiB of windows for %u x %s, found %llu KiB",
			     size / SZ_1K, nor->chips, nor->part->name, reach / SZ_1K);
	return -EINVAL;
}

/* Whether each die of one chip has a window of its own. */
bool stnor_windows_are_dies(const struct stnor_probe *p)
{
	const struct stnor *nor = p->nor;

	return p->windows > 1 && p->windows == nor->params.dies &&
	       (!stnor_is_cfi_flash(p->nor) || stnor_window_size(nor, nor->windows) < stnor_chip_size(nor));
}

/*
 * Returns the resource of an array window, or NULL after the last. A node that also has other
 * windows names the array's "array" in reg-names.
 */
static struct resource *stnor_array_resource(struct stnor *nor, unsigned int index)
{
	struct platform_device *pdev = to_platform_device(nor->dev);
	struct resource *array = platform_get_resource_byname(pdev, IORESOURCE_MEM, "array");

	if (array)
		return index ? NULL : array;

	return platform_get_resource(pdev, IORESOURCE_MEM, index);
}

static int stnor_map_array(struct stnor_probe *p, const struct stnor_bus *bus)
{
	struct stnor *nor = p->nor;
	bool has_table = stnor_has_table(nor->part->family);
	unsigned int most = has_table ? STNOR_MAX_STACKED : 1;
	struct resource whole = { .end = stnor_expected_size(nor->part) - 1 };
	unsigned int i, described = 0;
	int err = 0;

	while (stnor_array_resource(nor, described))
		described++;

	/* With accessors and no memory resource, the chip is alone on its bus, at address 0. */
	p->windows = described ?: bus && !has_table;
	if (!p->windows || p->windows > most)
		return stnor_refuse(nor, -EINVAL, "reg and reg-names",
				    "expected 1 to %u array windows, found %s", most,
				    described ? "more" : "none");

	nor->windows = stnor_zalloc(nor, p->windows, sizeof(*nor->windows));
	if (!nor->windows)
		return -ENOMEM;
	if (bus)
		nor->windows[0].bus = *bus;

	for (i = 0; i < p->windows && !err; i++)
		err = stnor_map_window(nor, &nor->windows[i],
				       stnor_array_resource(nor, i) ?: &whole);

	return err;
}

static int stnor_get_addr_gpios(struct stnor *nor, unsigned int windows)
{
	struct gpio_descs *gpios = devm_gpiod_get_array_optional(nor->dev, "addr", GPIOD_OUT_LOW);

	if (IS_ERR(gpios))
		return dev_err_probe(nor->dev, PTR_ERR(gpios), "cannot get addr-gpios\n");
	if (!gpios)
		return 0;
	if (windows > 1 || gpios->ndescs > BITS_PER_BYTE || nor->windows[0].map.size < PAGE_SIZE)
		return stnor_refuse(nor, -EINVAL, "reg and addr-gpios",
				    "expected one window and at most 8 lines");

	stnor_init_segments(nor, gpios);
	return 0;
}

int stnor_init_windows(struct stnor_probe *p, const struct stnor_bus *bus)
{
	struct stnor *nor = p->nor;
	unsigned int i;
	int err;

	err = stnor_read_bank_width(nor) ?: stnor_map_array(p, bus) ?:
	      stnor_get_addr_gpios(nor, p->windows) ?: stnor_init_map(nor);

	/* Only %STNOR_MAX_SIZE bytes are searched, so chips beyond that would be missed. */
	for (i = 0; i < p->windows && stnor_is_cfi_flash(p->nor) && !err; i++)
		if (stnor_full_window_size(nor, &nor->windows[i]) > STNOR_MAX_SIZE)
			err = dev_err_probe(nor->dev, -ENODEV,
					    "leaving a window of more than 1 GiB to physmap\n");

	return err;
}
