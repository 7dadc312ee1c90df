// SPDX-License-Identifier: GPL-2.0
/*
 * The same bus for the kernel's own CFI and JEDEC drivers, as physmap would
 * give it to them. They get one linear window, however A23 is wired.
 */
#include <linux/module.h>
#include <linux/mtd/cfi_endian.h>
#include <linux/mtd/map.h>
#include <linux/mtd/mtd.h>
#include <linux/pm_runtime.h>
#include <linux/slab.h>
#include <linux/wait.h>

#include "host.h"

#define SIM_STOCK_GONE	(-1)

/**
 * struct sim_stock - a board under the stock drivers
 * @map: what they are given
 * @sim: the board
 * @mtd: what they found
 * @users: of @mtd and its partitions, or %SIM_STOCK_GONE
 */
struct sim_stock {
	struct map_info map;
	struct stnor_sim *sim;
	struct mtd_info *mtd;
	atomic_t users;
};

static DECLARE_WAIT_QUEUE_HEAD(sim_stock_unused);

static struct sim_stock *to_sim_stock(struct map_info *map)
{
	return container_of(map, struct sim_stock, map);
}

/* Through the drivers' own accessor if it reaches, so that a cycle costs both the same. */
static bool sim_stock_is_linear(const struct stnor_sim *sim)
{
	return sim->windows[0].size >= sim->size;
}

static map_word sim_stock_read(struct map_info *map, unsigned long offset)
{
	struct stnor_sim *sim = to_sim_stock(map)->sim;
	map_word word = { };

	if (sim_stock_is_linear(sim))
		word.x[0] = sim->bus.read(sim, sim->windows[0].start + offset, sim->bank_width);
	else
		word.x[0] = sim_swap(sim, stnor_sim_read(sim, offset));

	return word;
}

static void sim_stock_write(struct map_info *map, const map_word word, unsigned long offset)
{
	struct stnor_sim *sim = to_sim_stock(map)->sim;

	if (sim_stock_is_linear(sim))
		sim->bus.write(sim, sim->windows[0].start + offset, sim->bank_width, word.x[0]);
	else
		stnor_sim_write(sim, offset, sim_swap(sim, word.x[0]));
}

static void sim_stock_copy_from(struct map_info *map, void *to, unsigned long from, ssize_t len)
{
	struct stnor_sim *sim = to_sim_stock(map)->sim;

	if (sim_stock_is_linear(sim))
		sim->bus.copy_from(sim, to, sim->windows[0].start + from, len);
	else if (from < sim->size)
		sim_copy(sim, to, sim->origin + from, min_t(size_t, len, sim->size - from));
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

/* They know nothing of a switched VPP or a gated clock, so both are on while they have the bus. */
static void sim_stock_set_power(struct stnor_sim *sim, bool on)
{
	if (sim->config.wires & SIM_WIRE_VPP)
		stnor_sim_set_pin(sim, SIM_PIN_VPP, on);
	if (on)
		pm_runtime_get_sync(sim->host);
	else
		pm_runtime_put(sim->host);
}

static int sim_stock_register(struct sim_stock *stock)
{
	struct stnor_sim *sim = stock->sim;
	struct mtd_info *mtd;
	int ret;

	mtd = do_map_probe(sim->part->lpc ? "jedec_probe" : "cfi_probe", &stock->map);
	if (!mtd)
		return -ENODEV;

	stock->mtd = mtd;
	mtd->dev.parent = sim->host;
	mtd->owner = THIS_MODULE;
	mtd->_get_device = sim_stock_get;
	mtd->_put_device = sim_stock_put;
	mtd_set_of_node(mtd, sim->config.of_node);

	ret = mtd_device_register(mtd, NULL, 0);
	if (ret)
		map_destroy(mtd);

	return ret;
}

int sim_stock_attach(struct stnor_sim *sim)
{
	struct sim_stock *stock;
	int ret;

	if (!map_bankwidth_supported(sim->bank_width))
		return -EOPNOTSUPP;

	stock = kzalloc(sizeof(*stock), GFP_KERNEL);
	if (!stock)
		return -ENOMEM;

	stock->sim = sim;
	stock->map = (struct map_info) {
		.name = sim->name,
		.size = sim->size,
		.phys = NO_XIP,
		.swap = sim->big_endian ? CFI_BIG_ENDIAN : CFI_LITTLE_ENDIAN,
		.bankwidth = sim->bank_width,
		.read = sim_stock_read,
		.write = sim_stock_write,
		.copy_from = sim_stock_copy_from,
		.device_node = sim->config.of_node,
	};

	sim_stock_set_power(sim, true);
	ret = sim_stock_register(stock);
	if (ret) {
		sim_stock_set_power(sim, false);
		kfree(stock);
		return ret;
	}

	sim->stock = stock;

	return 0;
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
	map_destroy(stock->mtd);
	sim_stock_set_power(sim, false);
	sim->stock = NULL;
	kfree(stock);

	return 0;
}
