// SPDX-License-Identifier: GPL-2.0
/*
 * Attaches the kernel's stock CFI and JEDEC drivers to a board, as physmap would. Each
 * window gets a map, whose size is rounded down to a power of two, and the maps' MTDs are
 * concatenated.
 */
#include <linux/log2.h>
#include <linux/module.h>
#include <linux/mtd/cfi_endian.h>
#include <linux/mtd/map.h>
#include <linux/mtd/mtd.h>
#include <linux/pm_runtime.h>
#include <linux/slab.h>
#include <linux/wait.h>

/* Needs mtd.h first. */
#include <linux/mtd/concat.h>

#include "devices.h"

#define SIM_STOCK_GONE	(-1)

/**
 * struct sim_stock_map - the map for one window
 * @map: its accessors and size
 * @sim: the board
 * @start: the address of its window
 * @point: the stock driver's own mtd_point(), if it has one
 * @unpoint: the stock driver's own mtd_unpoint()
 */
struct sim_stock_map {
	struct map_info map;
	struct stnor_sim *sim;
	resource_size_t start;
	int (*point)(struct mtd_info *mtd, loff_t from, size_t len, size_t *retlen, void **virt,
		     resource_size_t *phys);
	int (*unpoint)(struct mtd_info *mtd, loff_t from, size_t len);
};

/**
 * struct sim_stock - a board under the stock drivers
 * @mtd: the registered MTD
 * @users: the number of users of @mtd and its partitions, or %SIM_STOCK_GONE after detach
 * @mtds: the MTD that was probed in each map
 * @maps: one for each window of the array
 */
struct sim_stock {
	struct mtd_info *mtd;
	atomic_t users;
	struct mtd_info *mtds[SIM_WINDOWS];
	struct sim_stock_map maps[];
};

static DECLARE_WAIT_QUEUE_HEAD(sim_stock_unused);

static struct sim_stock_map *to_sim_map(struct map_info *map)
{
	return container_of(map, struct sim_stock_map, map);
}

/* @map must be the first map, which is what the registered MTD's priv points to. */
static struct sim_stock *to_sim_stock(struct map_info *map)
{
	return container_of(to_sim_map(map), struct sim_stock, maps[0]);
}

/* Use the same accessors as stnor's drivers, so that a cycle costs the same for both. */
static map_word sim_stock_read(struct map_info *map, unsigned long offset)
{
	struct stnor_sim *sim = to_sim_map(map)->sim;
	map_word word = { };

	word.x[0] = sim->bus.read(sim, to_sim_map(map)->start + offset, sim->bank_width);

	return word;
}

static void sim_stock_write(struct map_info *map, const map_word word, unsigned long offset)
{
	struct stnor_sim *sim = to_sim_map(map)->sim;

	sim->bus.write(sim, to_sim_map(map)->start + offset, sim->bank_width, word.x[0]);
}

static void sim_stock_copy_from(struct map_info *map, void *to, unsigned long from, ssize_t len)
{
	struct stnor_sim *sim = to_sim_map(map)->sim;

	sim->bus.copy_from(sim, to, to_sim_map(map)->start + from, len);
}

/* The raw accessors bypass the windows, for a map that is larger than its window. */
static map_word sim_stock_read_raw(struct map_info *map, unsigned long offset)
{
	struct stnor_sim *sim = to_sim_map(map)->sim;
	map_word word = { };

	word.x[0] = sim_swap(sim, stnor_sim_read(sim, offset));

	return word;
}

static void sim_stock_write_raw(struct map_info *map, const map_word word, unsigned long offset)
{
	struct stnor_sim *sim = to_sim_map(map)->sim;

	stnor_sim_write(sim, offset, sim_swap(sim, word.x[0]));
}

static void sim_stock_copy_raw(struct map_info *map, void *to, unsigned long from, ssize_t len)
{
	struct stnor_sim *sim = to_sim_map(map)->sim;

	if (from < sim->size)
		sim_copy(sim, to, sim->array_base + from, min_t(size_t, len, sim->size - from));
}

/* Wraps the stock driver's mtd_point(), which does not call the bus's point() and hold(). */
static int sim_stock_point(struct mtd_info *mtd, loff_t from, size_t len, size_t *retlen,
			   void **virt, resource_size_t *phys)
{
	struct sim_stock_map *map = to_sim_map(mtd->priv);
	struct stnor_sim *sim = map->sim;
	int ret = map->point(mtd, from, len, retlen, virt, phys);

	if (ret)
		return ret;

	*virt = sim->bus.point(sim, map->start + from);
	sim->bus.hold(sim, map->start + from, *retlen);

	return 0;
}

static int sim_stock_unpoint(struct mtd_info *mtd, loff_t from, size_t len)
{
	struct sim_stock_map *map = to_sim_map(mtd->priv);

	map->sim->bus.release(map->sim, map->start + from, len);

	return map->unpoint(mtd, from, len);
}

static void sim_stock_watch_pointers(struct mtd_info *mtd)
{
	struct sim_stock_map *map = to_sim_map(mtd->priv);

	if (!mtd->_point)
		return;

	map->point = mtd->_point;
	map->unpoint = mtd->_unpoint;
	mtd->_point = sim_stock_point;
	mtd->_unpoint = sim_stock_unpoint;
}

/* Depending on the kernel, @mtd is a partition or its master. */
static int sim_stock_get(struct mtd_info *mtd)
{
	struct sim_stock *stock = to_sim_stock(mtd_get_master(mtd)->priv);

	return atomic_inc_unless_negative(&stock->users) ? 0 : -ENODEV;
}

static void sim_stock_put(struct mtd_info *mtd)
{
	if (atomic_dec_and_test(&to_sim_stock(mtd->priv)->users))
		wake_up_all(&sim_stock_unused);
}

/* The stock drivers control neither VPP nor the bus clock here, so keep both on for them. */
static void sim_stock_set_power(struct stnor_sim *sim, bool on)
{
	if (sim->config.wires & SIM_WIRE_VPP)
		stnor_sim_set_pin(sim, SIM_PIN_VPP, on);
	if (on)
		pm_runtime_get_sync(sim->parent);
	else
		pm_runtime_put(sim->parent);
}

/* A cfi-flash gets the MTD name that physmap would give it. Others get the board's name. */
static const char *sim_stock_name(const struct stnor_sim *sim)
{
	const struct property_entry *property = sim->config.properties;
	const char *name = sim->flash_name;

	if (sim->config.compatible == SIM_COMPATIBLE_PART)
		return sim->name;
	if (sim->config.windows > 1)
		return name;
	if (sim->config.of_node) {
		of_property_read_string(sim->config.of_node, "linux,mtd-name", &name);
		return name;
	}

	for (; property && property->name; property++)
		if (!strcmp(property->name, "linux,mtd-name") && property->is_inline &&
		    property->type == DEV_PROP_STRING)
			return property->value.str[0];

	return sim->name;
}

/*
 * Whether the map covers the whole chip, whatever the window's size. It does if A23 is
 * not an address line, or for a single bank that is described only by its part.
 */
static bool sim_stock_maps_all(const struct stnor_sim *sim)
{
	return sim->config.a23 != SIM_A23_ADDRESS ||
	       (sim->config.compatible == SIM_COMPATIBLE_PART && sim->config.stacked == 1);
}

static void sim_stock_init_map(struct stnor_sim *sim, struct sim_stock_map *map,
			       const struct sim_window *window)
{
	u32 size = sim_stock_maps_all(sim) ? sim->size : rounddown_pow_of_two(window->size ?: 1);
	bool raw = size > window->size;

	map->sim = sim;
	map->start = window->start;
	map->map = (struct map_info) {
		.name = sim_stock_name(sim),
		.size = size,
		.phys = NO_XIP,
		.swap = sim->big_endian ? CFI_BIG_ENDIAN : CFI_LITTLE_ENDIAN,
		.bankwidth = sim->bank_width,
		.read = raw ? sim_stock_read_raw : sim_stock_read,
		.write = raw ? sim_stock_write_raw : sim_stock_write,
		.copy_from = raw ? sim_stock_copy_raw : sim_stock_copy_from,
		.device_node = sim->config.of_node,
	};

	/* Pointers need MTD offsets to equal window offsets, so banks must have no gaps. */
	if (sim->bus.point && !raw && sim->config.pitch == sim_bank_size(sim)) {
		map->map.phys = window->start;
		map->map.virt = (void __force __iomem *)sim->array.cells;
	}
}

static int sim_stock_probe(struct stnor_sim *sim, struct sim_stock *stock)
{
	const char *probe = sim->part->lpc ? "jedec_probe" : "cfi_probe";
	unsigned int i, count = sim->config.windows;

	for (i = 0; i < count; i++) {
		sim_stock_init_map(sim, &stock->maps[i], &sim->windows[i]);
		stock->mtds[i] = do_map_probe(probe, &stock->maps[i].map);
		if (!stock->mtds[i])
			return -ENODEV;
	}

	stock->mtd = count == 1 ? stock->mtds[0] :
				  mtd_concat_create(stock->mtds, count, sim_stock_name(sim));

	return stock->mtd ? 0 : -ENODEV;
}

static int sim_stock_register(struct stnor_sim *sim, struct sim_stock *stock)
{
	struct mtd_info *mtd = stock->mtd;

	mtd->priv = &stock->maps[0].map;
	mtd->dev.parent = sim->parent;
	mtd->owner = THIS_MODULE;
	mtd->_get_device = sim_stock_get;
	mtd->_put_device = sim_stock_put;
	mtd_set_of_node(mtd, sim->config.of_node);
	sim_stock_watch_pointers(mtd);

	return mtd_device_register(mtd, NULL, 0);
}

static void sim_stock_free(struct stnor_sim *sim, struct sim_stock *stock)
{
	unsigned int i;

	if (stock->mtd && stock->mtd != stock->mtds[0])
		mtd_concat_destroy(stock->mtd);
	for (i = 0; i < SIM_WINDOWS && stock->mtds[i]; i++)
		map_destroy(stock->mtds[i]);
	sim_stock_set_power(sim, false);
	kfree(stock);
}

int sim_stock_attach(struct stnor_sim *sim)
{
	struct sim_stock *stock;
	int ret;

	if (!map_bankwidth_supported(sim->bank_width))
		return -EOPNOTSUPP;

	stock = kzalloc(struct_size(stock, maps, sim->config.windows), GFP_KERNEL);
	if (!stock)
		return -ENOMEM;

	sim_stock_set_power(sim, true);
	ret = sim_stock_probe(sim, stock) ?: sim_stock_register(sim, stock);
	if (ret)
		sim_stock_free(sim, stock);
	else
		sim->stock = stock;

	return ret;
}

static bool sim_stock_close(struct sim_stock *stock)
{
	return !atomic_cmpxchg(&stock->users, 0, SIM_STOCK_GONE);
}

int sim_stock_detach(struct stnor_sim *sim, bool wait)
{
	struct sim_stock *stock = sim->stock;

	if (wait)
		wait_event_idle(sim_stock_unused, sim_stock_close(stock));
	else if (!sim_stock_close(stock))
		return -EBUSY;

	WARN_ON(mtd_device_unregister(stock->mtd));
	sim_stock_free(sim, stock);
	sim->stock = NULL;

	return 0;
}
