// SPDX-License-Identifier: GPL-2.0
/*
 * Puts an emulated board behind a node of the live device tree.
 *
 * The node's reg is an address range that nothing else uses. Physmap maps it, and its map is
 * given the emulator's accessors before the CFI probe runs. Our drivers get the accessors as
 * platform data. User Mode Linux can forward a mapping of up to 16 MiB, so there they use
 * plain ioremap() instead.
 */
#include <linux/kmod.h>
#include <linux/logic_iomem.h>
#include <linux/mtd/map.h>
#include <linux/of.h>
#include <linux/of_platform.h>
#include <linux/platform_device.h>
#include <linux/slab.h>

#include "device-tree.h"

#define SPACE_SIZE	SZ_512M
#define MAX_FORWARDED	SZ_16M
#define MAX_REGS	4

/**
 * struct node - a flash node and its platform device
 * @b: the board behind it
 * @pdev: the device that the kernel has made of it
 * @changes: what adds the node, and what then gives it its compatible
 * @forwarded: plain accesses reach the emulator
 * @maps: how many windows physmap has probed
 * @stock: physmap is bound
 */
struct node {
	struct board *b;
	struct platform_device *pdev;
	struct of_changeset changes[2];
	bool forwarded;
	unsigned int maps;
	bool stock;
};

static struct resource *space;

/* Neither a chip driver nor a mapping is given a context. */
static struct node *current_node;

static resource_size_t to_emulator(struct stnor_sim *sim, resource_size_t addr)
{
	return addr - space->start + stnor_sim_window(sim, 0);
}

static u32 node_read(void *sim, resource_size_t addr, unsigned int width)
{
	const struct stnor_bus *bus = stnor_sim_bus(sim);

	return bus->read(bus->context, to_emulator(sim, addr), width);
}

static void node_write(void *sim, resource_size_t addr, unsigned int width, u32 value)
{
	const struct stnor_bus *bus = stnor_sim_bus(sim);

	bus->write(bus->context, to_emulator(sim, addr), width, value);
}

static void node_copy_from(void *sim, void *to, resource_size_t addr, size_t len)
{
	const struct stnor_bus *bus = stnor_sim_bus(sim);

	bus->copy_from(bus->context, to, to_emulator(sim, addr), len);
}

/* Tells the driver that the bus is also memory. No case follows the pointer. */
static void *node_point(void *sim, resource_size_t addr)
{
	return ZERO_SIZE_PTR;
}

static unsigned long iomem_read(void *start, unsigned int offset, int size)
{
	return node_read(current_node->b->sim, (uintptr_t)start + offset, size);
}

static void iomem_write(void *start, unsigned int offset, int size, unsigned long value)
{
	node_write(current_node->b->sim, (uintptr_t)start + offset, size, value);
}

static void iomem_copy_from(void *start, void *to, unsigned int offset, int size)
{
	node_copy_from(current_node->b->sim, to, (uintptr_t)start + offset, size);
}

static long iomem_map(unsigned long offset, size_t size, const struct logic_iomem_ops **ops,
		      void **start)
{
	static const struct logic_iomem_ops accessors = {
		.read = iomem_read,
		.write = iomem_write,
		.copy_from = iomem_copy_from,
	};

	*ops = &accessors;
	*start = (void *)(uintptr_t)(space->start + offset);

	return 0;
}

int node_suite_init(struct kunit_suite *suite)
{
	static const struct logic_iomem_region_ops region = { .map = iomem_map };
	int err;

	if (IS_MODULE(CONFIG_MTD_PHYSMAP))
		request_module("physmap");

	space = kzalloc(sizeof(*space), GFP_KERNEL);
	if (!space)
		return -ENOMEM;

	space->name = "stnor-test";
	space->flags = IORESOURCE_MEM;
	err = allocate_resource(&iomem_resource, space, SPACE_SIZE, SZ_2G, U32_MAX, SPACE_SIZE,
				NULL, NULL);
	if (!err && IS_ENABLED(CONFIG_INDIRECT_IOMEM))
		err = release_resource(space) ?: logic_iomem_add_region(space, &region);
	if (err)
		kfree(space);

	return err;
}

/* The kernel cannot forget a region of indirect memory, so that is left behind, empty. */
void node_suite_exit(struct kunit_suite *suite)
{
	release_resource(space);
	space->start = ~(resource_size_t)0;
	if (!IS_ENABLED(CONFIG_INDIRECT_IOMEM))
		kfree(space);
}

static map_word physmap_read(struct map_info *map, unsigned long offset)
{
	map_word word = { };

	word.x[0] = node_read(current_node->b->sim, map->map_priv_2 + offset, map->bankwidth);

	return word;
}

static void physmap_write(struct map_info *map, const map_word word, unsigned long offset)
{
	node_write(current_node->b->sim, map->map_priv_2 + offset, map->bankwidth, word.x[0]);
}

static void physmap_copy_from(struct map_info *map, void *to, unsigned long from, ssize_t len)
{
	node_copy_from(current_node->b->sim, to, map->map_priv_2 + from, len);
}

static struct mtd_chip_driver interposer;

/* The newest chip driver of a name hides the others, so this one steps aside for the real one. */
static struct mtd_info *interpose(struct map_info *map)
{
	struct node *node = current_node;
	struct mtd_info *mtd;

	if (map->device_node == node->pdev->dev.of_node) {
		map->map_priv_2 = node->pdev->resource[node->maps++].start;
		map->read = physmap_read;
		map->write = physmap_write;
		map->copy_from = physmap_copy_from;
	}

	unregister_mtd_chip_driver(&interposer);
	mtd = do_map_probe(interposer.name, map);
	register_mtd_chip_driver(&interposer);

	return mtd;
}

static struct mtd_chip_driver interposer = {
	.probe = interpose,
	.name = "cfi_probe",
	.module = THIS_MODULE,
};

static int attach_physmap(struct node *node, struct device_driver *driver)
{
	int err;

	node->stock = true;
	stnor_sim_expect_violations(node->b->sim, true);
	node->maps = 0;
	register_mtd_chip_driver(&interposer);
	err = device_driver_attach(driver, &node->pdev->dev);
	unregister_mtd_chip_driver(&interposer);

	return err;
}

static int attach_ours(struct node *node, struct device_driver *driver)
{
	const struct stnor_bus bus = {
		.read = node_read,
		.write = node_write,
		.copy_from = node_copy_from,
		.point = node_point,
		.context = node->b->sim,
	};

	if (!node->forwarded && platform_device_add_data(node->pdev, &bus, sizeof(bus)))
		return -ENOMEM;

	return device_driver_attach(driver, &node->pdev->dev);
}

int node_bind(struct node *node, const char *name)
{
	struct device_driver *driver = driver_find(name, &platform_bus_type);
	struct device *dev = &node->pdev->dev;
	struct board *b = node->b;
	struct mtd_info *mtd;
	int err;

	KUNIT_ASSERT_NOT_NULL_MSG(b->test, driver, "%s is not loaded", name);
	if (!dev->bus->match(dev, driver))
		return NODE_NO_MATCH;

	err = strcmp(name, PHYSMAP) ? attach_ours(node, driver) : attach_physmap(node, driver);
	if (err) {
		node_unbind(node);
		return err;
	}

	mtd = of_get_mtd_device_by_node(dev->of_node);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(b->test, mtd);
	b->mtd = mtd;

	return 0;
}

/* Physmap's violations are forgotten, since nobody can mend them. */
void node_unbind(struct node *node)
{
	struct board *b = node->b;

	if (b->mtd)
		put_mtd_device(b->mtd);
	b->mtd = NULL;
	device_release_driver(&node->pdev->dev);
	platform_device_add_data(node->pdev, NULL, 0);

	if (node->stock)
		stnor_sim_take_violations(b->sim);
	stnor_sim_expect_violations(b->sim, false);
	node->stock = false;
}

const char *node_device_name(struct node *node)
{
	return dev_name(&node->pdev->dev);
}

/* Appends a number of one cell or two. */
static u32 *put_cells(u32 *cell, int cells, u32 value)
{
	if (cells == 2)
		*cell++ = 0;
	*cell++ = value;

	return cell;
}

static int describe_windows(struct node *node, struct device_node *flash)
{
	struct stnor_sim *sim = node->b->sim;
	u32 reg[4 * MAX_REGS], *cell = reg;
	unsigned int i;

	node->forwarded = IS_ENABLED(CONFIG_INDIRECT_IOMEM);
	for (i = 0; stnor_sim_window_size(sim, i); i++) {
		u32 offset = stnor_sim_window(sim, i) - stnor_sim_window(sim, 0);
		u32 size = stnor_sim_window_size(sim, i);

		if (i == MAX_REGS || offset + size > SPACE_SIZE)
			return -E2BIG;

		cell = put_cells(cell, of_n_addr_cells(flash), space->start + offset);
		cell = put_cells(cell, of_n_size_cells(flash), size);
		node->forwarded &= size <= MAX_FORWARDED;
	}

	return of_changeset_add_prop_u32_array(node->changes, flash, "reg", reg, cell - reg);
}

static int describe(struct node *node, struct device_node *flash, const struct node_text *text)
{
	enum sim_endian endian = node->b->config.endian;
	struct of_changeset *changes = node->changes;
	int err = text->no_reg ? 0 : describe_windows(node, flash);

	if (!err && !text->no_bank_width)
		err = of_changeset_add_prop_u32(changes, flash, "bank-width", node->b->width);
	if (!err && text->device_width)
		err = of_changeset_add_prop_u32(changes, flash, "device-width", text->device_width);
	if (!err && text->mtd_name)
		err = of_changeset_add_prop_string(changes, flash, "linux,mtd-name",
						   text->mtd_name);
	if (!err && text->label)
		err = of_changeset_add_prop_string(changes, flash, "label", text->label);
	if (!err && text->flag)
		err = of_changeset_add_prop_bool(changes, flash, text->flag);
	if (!err && endian != SIM_HOST_ENDIAN)
		err = of_changeset_add_prop_bool(changes, flash, endian == SIM_BIG_ENDIAN ?
						 "big-endian" : "little-endian");

	return err;
}

KUNIT_DEFINE_ACTION_WRAPPER(put_node, of_node_put, struct device_node *);
KUNIT_DEFINE_ACTION_WRAPPER(destroy_changes, of_changeset_destroy, struct of_changeset *);
KUNIT_DEFINE_ACTION_WRAPPER(revert_changes, of_changeset_revert, struct of_changeset *);

static void begin_changes(struct kunit *test, struct of_changeset *changes)
{
	of_changeset_init(changes);
	KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, destroy_changes, changes), 0);
}

static void apply_changes(struct kunit *test, struct of_changeset *changes)
{
	KUNIT_ASSERT_EQ(test, of_changeset_apply(changes), 0);
	KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, revert_changes, changes), 0);
}

static void node_release(void *context)
{
	struct node *node = context;

	node_unbind(node);
	platform_device_put(node->pdev);
	current_node = NULL;
}

/* The node gets its compatible after its device, so that no driver binds before it is asked. */
struct node *node_new(struct board *b, const struct node_text *text)
{
	struct kunit *test = b->test;
	struct node *node = kunit_kzalloc(test, sizeof(*node), GFP_KERNEL);
	const char *compatible[2] = { text->compatible[0] ?: "cfi-flash", text->compatible[1] };
	struct device_node *flash;

	if (!of_root || !driver_find(PHYSMAP, &platform_bus_type))
		kunit_skip(test, "needs a device tree and physmap");

	KUNIT_ASSERT_NOT_NULL(test, node);
	node->b = b;
	begin_changes(test, &node->changes[0]);
	flash = of_changeset_create_node(&node->changes[0], of_root, "stnor-test-flash");
	KUNIT_ASSERT_NOT_NULL(test, flash);
	KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, put_node, flash), 0);
	KUNIT_ASSERT_EQ(test, describe(node, flash, text), 0);
	apply_changes(test, &node->changes[0]);

	begin_changes(test, &node->changes[1]);
	KUNIT_ASSERT_EQ(test, of_changeset_add_prop_string_array(&node->changes[1], flash,
								 "compatible", compatible,
								 compatible[1] ? 2 : 1), 0);
	apply_changes(test, &node->changes[1]);

	node->pdev = of_find_device_by_node(flash);
	KUNIT_ASSERT_NOT_NULL(test, node->pdev);
	current_node = node;
	KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, node_release, node), 0);

	return node;
}
