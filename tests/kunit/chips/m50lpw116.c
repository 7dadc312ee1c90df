// SPDX-License-Identifier: GPL-2.0
/*
 * Tests the M50LPW116's two LPC windows, its registers and its A/A Mux interface.
 */
#include <linux/gpio/consumer.h>
#include <linux/gpio/driver.h>
#include <linux/gpio/machine.h>
#include <linux/gpio/property.h>
#include <linux/platform_device.h>

#include "../helpers/fixture.h"

#define IDS		16
#define GPIS		5
#define SHARED_BLOCKS	16
#define SHARED_SIZE	SZ_64K

/* Table 12, for the boot memory. Blocks 47 to 49 are off the 64 KiB grid. */
static void each_lock_has_its_register(struct kunit *test)
{
	static const struct { u32 offset, size, address; } blocks[] = {
		{ 0x000000, SZ_64K, 0xffa00002 },
		{ 0x010000, SZ_64K, 0xffa10002 },
		{ 0x1e0000, SZ_64K, 0xffbe0002 },
		{ 0x1f0000, SZ_32K, 0xffbf0002 },
		{ 0x1f8000, SZ_8K, 0xffbf8002 },
		{ 0x1fa000, SZ_8K, 0xffbfa002 },
		{ 0x1fc000, SZ_16K, 0xffbfc002 },
	};
	struct board *b = board_get(test);
	int i, j;

	for (i = 0; i < ARRAY_SIZE(blocks); i++) {
		KUNIT_EXPECT_EQ(test, mtd_lock(b->mtd, blocks[i].offset, blocks[i].size), 0);
		for (j = 0; j < ARRAY_SIZE(blocks); j++)
			KUNIT_EXPECT_EQ_MSG(test, stnor_sim_read_lpc(b->sim, blocks[j].address),
					    i == j, "at %#x", blocks[j].address);
		KUNIT_EXPECT_EQ(test, mtd_unlock(b->mtd, blocks[i].offset, blocks[i].size), 0);
	}
}

static void sixteen_chips_work_side_by_side(struct kunit *test)
{
	struct board *boards[IDS];
	u8 *data[IDS];
	int id;

	for (id = 0; id < IDS; id++) {
		struct board *b = board_new(test);

		b->config.lpc_id = id;
		board_bind(b);
		prandom_seed_state(&b->random, id);
		data[id] = board_program(b, b->base, 16);
		KUNIT_EXPECT_EQ(test, mtd_lock(b->mtd, (id + 1) * b->block, b->block), 0);
		boards[id] = b;
	}

	for (id = 0; id < IDS; id++) {
		EXPECT_READ(boards[id], boards[id]->base, data[id], 16);
		EXPECT_LOCKS(boards[id], (id + 1) * boards[id]->block, "L.");
	}
}

static void expect_only_open(struct board *b, int open)
{
	int i;

	for (i = 0; i < SHARED_BLOCKS; i++) {
		KUNIT_EXPECT_EQ_MSG(b->test, mtd_is_locked(b->mtd, i * SZ_4K, SZ_4K), i != open,
				    "block %d", i);
		if (i != open)
			board_expect_refusal(b, i * SZ_4K, -EROFS);
	}
}

static void shared_register_opens_only_one_block(struct kunit *test)
{
	struct board *b = board_get(test);

	KUNIT_ASSERT_EQ(test, mtd_lock(b->mtd, 0, SHARED_SIZE), 0);
	KUNIT_EXPECT_EQ(test, mtd_unlock(b->mtd, 5 * SZ_4K, SZ_4K), 0);
	board_program(b, 5 * SZ_4K, 16);
	KUNIT_EXPECT_EQ(test, board_erase(b, 5 * SZ_4K, SZ_4K), 0);
	expect_only_open(b, 5);

	KUNIT_EXPECT_EQ(test, mtd_lock(b->mtd, 5 * SZ_4K, SZ_4K), 0);
	KUNIT_EXPECT_EQ(test, raw_lock_status(b, 0), 1);
	expect_only_open(b, -1);
}

static void shared_register_locks_only_one_block(struct kunit *test)
{
	struct board *b = board_get(test);

	KUNIT_EXPECT_EQ(test, mtd_lock(b->mtd, SZ_4K, SZ_4K), 0);
	board_expect_refusal(b, SZ_4K, -EROFS);
	board_program(b, 0, 16);
	board_program(b, SHARED_SIZE - 16, 16);
}

static void shared_register_cannot_be_split_for_good(struct kunit *test)
{
	static const char *const files[] = { "read_lock", "lock_down" };
	struct board *b = board_get(test);
	int i;

	for (i = 0; i < ARRAY_SIZE(files); i++) {
		KUNIT_EXPECT_EQ(test, board_store(b, files[i], "set 0 0xf000"), -EINVAL);
		KUNIT_EXPECT_EQ(test, board_store(b, files[i], "set 0x1000 0x1f000"), -EINVAL);
		KUNIT_EXPECT_STREQ(test, board_show(b, files[i]), "");
		KUNIT_EXPECT_EQ(test, board_store(b, files[i], "set 0 0x10000"), 0);
		KUNIT_EXPECT_STREQ(test, board_show(b, files[i]), "0x00000000 0x00010000\n");
	}
	KUNIT_EXPECT_EQ(test, raw_lock_status(b, 0), 7);
	KUNIT_EXPECT_EQ(test, mtd_unlock(b->mtd, SZ_4K, SZ_4K), -EROFS);
	KUNIT_EXPECT_EQ(test, board_store(b, "read_lock", "clear 0 0x10000"), -EROFS);
}

/* The chip itself would give zeros. */
static void read_lock_is_an_error(struct kunit *test)
{
	struct board *b = board_get(test);
	u8 *data = board_preload(b, b->base - 16, 32);
	u8 *found = board_buffer(b, 32, 0);
	size_t retlen;

	KUNIT_EXPECT_EQ(test, board_store_range(b, "read_lock", "set", b->base, b->block), 0);
	KUNIT_EXPECT_EQ(test, raw_lock_status(b, b->base), 4);
	KUNIT_EXPECT_EQ(test, mtd_read(b->mtd, b->base - 16, 32, &retlen, found), -EACCES);
	KUNIT_EXPECT_EQ(test, retlen, 16);
	KUNIT_EXPECT_MEMEQ(test, found, data, 16);
	KUNIT_EXPECT_EQ(test, board_write(b, b->base, "", 1), -EACCES);
	KUNIT_EXPECT_EQ(test, board_erase(b, b->base, b->block), -EACCES);

	/* Neither the write lock's changes nor a new probe's unlock lift it. */
	KUNIT_EXPECT_EQ(test, mtd_lock(b->mtd, b->base, b->block), 0);
	board_unbind(b);
	board_bind(b);
	KUNIT_EXPECT_EQ(test, board_read(b, b->base, found, 1), -EACCES);

	KUNIT_EXPECT_EQ(test, board_store_range(b, "read_lock", "clear", b->base, b->block), 0);
	EXPECT_READ(b, b->base - 16, data, 32);
}

static int is_child_of(struct gpio_chip *chip, const void *parent)
{
	return chip->parent == parent;
}

static void gpi_pins_are_a_gpiochip(struct kunit *test)
{
	struct board *b = board_get(test);
	struct gpio_device *gdev __free(gpio_device_put) =
		gpio_device_find(stnor_sim_device(b->sim), is_child_of);
	struct gpio_chip *chip;
	int i;

	KUNIT_ASSERT_NOT_NULL(test, gdev);
	chip = gpio_device_get_chip(gdev);
	KUNIT_EXPECT_EQ(test, chip->ngpio, GPIS);

	for (i = 0; i < GPIS; i++) {
		struct gpio_desc *line = gpiochip_request_own_desc(chip, i, "test",
								   GPIO_ACTIVE_HIGH, GPIOD_IN);

		KUNIT_ASSERT_NOT_ERR_OR_NULL(test, line);
		stnor_sim_set_pin(b->sim, SIM_PIN_GPI, BIT(i));
		KUNIT_EXPECT_EQ(test, gpiod_get_value_cansleep(line), 1);
		stnor_sim_set_pin(b->sim, SIM_PIN_GPI, GENMASK(GPIS - 1, 0) ^ BIT(i));
		KUNIT_EXPECT_EQ(test, gpiod_get_value_cansleep(line), 0);
		KUNIT_EXPECT_LT(test, gpiod_direction_output(line, 1), 0);
		KUNIT_EXPECT_EQ(test, gpiod_get_direction(line), GPIO_LINE_DIRECTION_IN);
		gpiochip_free_own_desc(line);
	}
}

static const char * const gpi_names[] = { "REV0", "REV1" };

static const struct property_entry gpi_properties[] = {
	PROPERTY_ENTRY_STRING_ARRAY("gpio-line-names", gpi_names),
	{ }
};

/* The flash as board code would make it, but not yet added, so that it can be given nodes. */
static struct platform_device *board_code_flash(struct board *b)
{
	static struct resource space = { .end = U32_MAX, .flags = IORESOURCE_MEM };
	struct platform_device *pdev = platform_device_alloc("m50lpw116", PLATFORM_DEVID_NONE);
	struct resource windows[2];
	int i;

	board_create(b);
	KUNIT_ASSERT_NOT_NULL(b->test, pdev);
	for (i = 0; i < ARRAY_SIZE(windows); i++) {
		windows[i] = DEFINE_RES_MEM_NAMED(stnor_sim_window(b->sim, i), b->size,
						  i ? "registers" : "array");
		windows[i].parent = &space;
	}
	KUNIT_ASSERT_EQ(b->test, platform_device_add_resources(pdev, windows, i), 0);
	KUNIT_ASSERT_EQ(b->test, platform_device_add_data(pdev, stnor_sim_bus(b->sim),
							  sizeof(struct stnor_bus)), 0);

	return pdev;
}

static void expect_node_outlasts_gpiochip(struct kunit *test, struct device *dev)
{
	int round;

	for (round = 0; round < 3; round++) {
		struct gpio_device *gdev = gpio_device_find(dev, is_child_of);
		struct kernfs_node *link;

		KUNIT_ASSERT_NOT_NULL(test, gdev);
		link = sysfs_get_dirent(gpio_device_to_device(gdev)->kobj.sd, "software_node");
		KUNIT_EXPECT_NULL_MSG(test, link, "the driver core has seen the node");
		sysfs_put(link);
		gpio_device_put(gdev);

		device_release_driver(dev);
		KUNIT_EXPECT_TRUE(test, device_property_present(dev, "gpio-line-names"));
		KUNIT_EXPECT_EQ(test, device_attach(dev), 1);
	}
}

static void gpiochip_leaves_a_managed_node_alone(struct kunit *test)
{
	struct board *b = board_new(test);

	b->config.properties = gpi_properties;
	board_create(b);
	KUNIT_ASSERT_EQ(test, stnor_sim_attach(b->sim, SIM_DRIVER_STNOR), 0);
	expect_node_outlasts_gpiochip(test, stnor_sim_device(b->sim));
}

/* As when a quirk adds properties to a device that ACPI describes. */
static void gpiochip_leaves_a_secondary_node_alone(struct kunit *test)
{
	struct fwnode_handle *primary = kunit_kzalloc(test, sizeof(*primary), GFP_KERNEL);
	struct platform_device *pdev = board_code_flash(board_new(test));

	KUNIT_ASSERT_NOT_NULL(test, primary);
	fwnode_init(primary, NULL);
	device_set_node(&pdev->dev, primary);
	KUNIT_ASSERT_EQ(test, device_create_managed_software_node(&pdev->dev, gpi_properties, NULL),
			0);
	KUNIT_ASSERT_EQ(test, platform_device_add(pdev), 0);
	expect_node_outlasts_gpiochip(test, &pdev->dev);
	platform_device_unregister(pdev);
}

static void expect_gpi1(struct board *b, struct gpio_desc *line)
{
	KUNIT_EXPECT_NOT_ERR_OR_NULL(b->test, line);
	if (IS_ERR(line))
		return;

	stnor_sim_set_pin(b->sim, SIM_PIN_GPI, BIT(1));
	KUNIT_EXPECT_EQ(b->test, gpiod_get_value_cansleep(line), 1);
	gpiod_put(line);
}

/* Some kernels follow the reference by the node's name, and others by its address. */
static void software_node_names_and_offers_the_gpi_lines(struct kunit *test)
{
	static const struct software_node node = {
		.name = "m50lpw116",
		.properties = gpi_properties,
	};
	static struct gpiod_lookup_table by_name = {
		.dev_id = "m50lpw116",
		.table = { GPIO_LOOKUP("REV1", U16_MAX, "by-name", GPIO_ACTIVE_HIGH), { } },
	};
	const struct property_entry wiring[] = {
		PROPERTY_ENTRY_GPIO("revision-gpios", &node, 1, GPIO_ACTIVE_HIGH),
		{ }
	};
	struct board *b = board_new(test);
	struct platform_device *pdev = board_code_flash(b);
	struct fwnode_handle *consumer;

	KUNIT_ASSERT_EQ(test, device_add_software_node(&pdev->dev, &node), 0);
	KUNIT_ASSERT_EQ(test, platform_device_add(pdev), 0);
	expect_node_outlasts_gpiochip(test, &pdev->dev);

	consumer = fwnode_create_software_node(wiring, NULL);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, consumer);
	expect_gpi1(b, fwnode_gpiod_get_index(consumer, "revision", 0, GPIOD_IN, "test"));
	fwnode_remove_software_node(consumer);

	gpiod_add_lookup_table(&by_name);
	expect_gpi1(b, gpiod_get(&pdev->dev, "by-name", GPIOD_IN));
	gpiod_remove_lookup_table(&by_name);

	platform_device_del(pdev);
	device_remove_software_node(&pdev->dev);
	platform_device_put(pdev);
}

static void without_registers_what_is_unlocked_works(struct kunit *test)
{
	static const enum sim_registers windows[] = { SIM_REGS_ABSENT, SIM_REGS_ZERO };
	int i;

	for (i = 0; i < ARRAY_SIZE(windows); i++) {
		struct board *b = board_new(test);

		b->config.registers = windows[i];
		board_create(b);
		stnor_sim_write_lpc(b->sim, raw_lock_register(b, 0), 0);
		board_bind(b);

		EXPECT_READ(b, 0, board_program(b, 0, 16), 16);
		board_expect_refusal(b, b->base, -EROFS);
		KUNIT_EXPECT_EQ(test, mtd_unlock(b->mtd, b->base, b->block), -EOPNOTSUPP);
		KUNIT_EXPECT_EQ(test, board_sysfs_mode(b, "read_lock"), -ENOENT);
		KUNIT_EXPECT_NULL(test, gpio_device_find(stnor_sim_device(b->sim), is_child_of));
	}
}

/* Every address line, in the row and in the column, reaches its own cell. */
static void aa_mux_drives_every_line(struct kunit *test)
{
	struct board *b = board_get_wired(test, SIM_WIRE_RESET | SIM_WIRE_VPP);
	u32 offset;

	for (offset = 1; offset < b->size; offset <<= 1)
		EXPECT_READ(b, offset, board_program(b, offset, 1), 1);
	EXPECT_BLANK(b, 0, 1);
	EXPECT_COUNT(b, MULTI_PROGRAMS, 0);

	KUNIT_EXPECT_EQ(test, board_erase(b, 0, SZ_4K), 0);
	EXPECT_BLANK(b, 0, SZ_4K);
	KUNIT_EXPECT_EQ(test, board_diff_blank(b, SZ_4K, 1), SZ_4K);
}

static void aa_mux_programs_four_bytes_at_vpph(struct kunit *test)
{
	struct board *b = board_get_wired(test, SIM_WIRE_VPPH);

	board_program(b, b->base - 1, SZ_8K + 3);
	EXPECT_COUNT(b, MULTI_PROGRAMS, SZ_8K / 4);
	EXPECT_COUNT(b, WORD_PROGRAMS, 3);
}

static void aa_mux_erases_the_whole_chip_at_vpph(struct kunit *test)
{
	struct board *b = board_get_wired(test, SIM_WIRE_VPPH);

	need_native_speed(test);
	board_preload(b, 0, 16);
	board_preload(b, b->size - 16, 16);
	KUNIT_EXPECT_EQ(test, board_erase(b, 0, b->size), 0);
	EXPECT_BLANK(b, 0, b->size);
	EXPECT_COUNT(b, CHIP_ERASES, 1);
	EXPECT_COUNT(b, BLOCK_ERASES, 0);
	KUNIT_EXPECT_EQ(test, stnor_sim_get_pin(b->sim, SIM_PIN_VPPH), 0);
}

BOARD_SET(m50_on_lpc, param_is(p, M50LPW116) && p->plain && p->fast);
BOARD_SET(with_registers, param_is(p, M50LPW116) && param_can_lock(p));
BOARD_SET(aa_mux, p->config.aa_mux && p->fast);

static struct kunit_case m50lpw116_cases[] = {
	BOARD_CASE(each_lock_has_its_register, m50_on_lpc),
	BOARD_CASE(sixteen_chips_work_side_by_side, m50_on_lpc),
	BOARD_CASE(shared_register_opens_only_one_block, with_registers),
	BOARD_CASE(shared_register_locks_only_one_block, with_registers),
	BOARD_CASE(shared_register_cannot_be_split_for_good, with_registers),
	BOARD_CASE(read_lock_is_an_error, with_registers),
	BOARD_CASE(gpi_pins_are_a_gpiochip, with_registers),
	BOARD_CASE(gpiochip_leaves_a_managed_node_alone, m50_on_lpc),
	BOARD_CASE(gpiochip_leaves_a_secondary_node_alone, m50_on_lpc),
	BOARD_CASE(software_node_names_and_offers_the_gpi_lines, m50_on_lpc),
	BOARD_CASE(without_registers_what_is_unlocked_works, m50_on_lpc),
	BOARD_CASE(aa_mux_drives_every_line, aa_mux),
	BOARD_CASE(aa_mux_programs_four_bytes_at_vpph, aa_mux),
	BOARD_CASE(aa_mux_erases_the_whole_chip_at_vpph, aa_mux),
	{}
};

static struct kunit_suite m50lpw116_suite = {
	.name = "stnor-m50lpw116",
	.test_cases = m50lpw116_cases,
};

kunit_test_suite(m50lpw116_suite);
