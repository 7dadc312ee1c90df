// SPDX-License-Identifier: GPL-2.0
/*
 * Tests partitions from a device tree, and which of them probe unlocks.
 */
#include <linux/delay.h>
#include <linux/mtd/partitions.h>
#include <linux/nvmem-consumer.h>
#include <linux/of.h>

#include "../../helpers/fixture.h"

/* Two blocks each, from the board's base up, and then two that are in none. */
static const struct {
	const char *label;
	const char *flag;
} partitions[] = {
	{ "stnor-test-boot", "read-only" },
	{ "stnor-test-settings", "lock" },
	{ "stnor-test-data" },
};

enum { BOOT, SETTINGS, DATA };

KUNIT_DEFINE_ACTION_WRAPPER(put_node, of_node_put, struct device_node *);
KUNIT_DEFINE_ACTION_WRAPPER(put_mtd, put_mtd_device, struct mtd_info *);
KUNIT_DEFINE_ACTION_WRAPPER(destroy_changes, of_changeset_destroy, struct of_changeset *);
KUNIT_DEFINE_ACTION_WRAPPER(revert_changes, of_changeset_revert, struct of_changeset *);

static struct device_node *add_node(struct kunit *test, struct of_changeset *changes,
				    struct device_node *parent, const char *name)
{
	struct device_node *node = of_changeset_create_node(changes, parent, name);

	KUNIT_ASSERT_NOT_NULL(test, node);
	KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, put_node, node), 0);

	return node;
}

/* Where the partitions are: in a node of their own, or in the flash's with one cell or two. */
enum style { IN_TABLE, IN_FLASH, IN_FLASH_WIDE };

static void describe_flash(struct board *b, struct of_changeset *changes, struct device_node *flash,
			   enum style style)
{
	struct device_node *table = flash;
	bool wide = style == IN_FLASH_WIDE;
	int i, err = 0;

	if (style == IN_TABLE) {
		table = add_node(b->test, changes, flash, "partitions");
		err = of_changeset_add_prop_string(changes, table, "compatible",
						   "fixed-partitions");
	}
	err = err ?: of_changeset_add_prop_u32(changes, flash, "bank-width", b->width) ?:
	      of_changeset_add_prop_u32(changes, table, "#address-cells", 1 + wide) ?:
	      of_changeset_add_prop_u32(changes, table, "#size-cells", 1);

	for (i = 0; i < ARRAY_SIZE(partitions) && !err; i++) {
		struct device_node *node = add_node(b->test, changes, table, partitions[i].label);
		u32 reg[] = { 0, board_main_block(b, 2 * i), 2 * b->block };

		err = of_changeset_add_prop_u32_array(changes, node, "reg", reg + !wide,
						      2 + wide) ?:
		      of_changeset_add_prop_string(changes, node, "label", partitions[i].label);
		if (!err && partitions[i].flag)
			err = of_changeset_add_prop_bool(changes, node, partitions[i].flag);
	}
	KUNIT_ASSERT_EQ(b->test, err, 0);
}

/* Below /chosen, a node gets no platform device of its own. */
static struct board *styled_board(struct kunit *test, enum style style)
{
	struct of_changeset *changes = kunit_kzalloc(test, sizeof(*changes), GFP_KERNEL);
	struct device_node *chosen __free(device_node) = of_find_node_by_path("/chosen");
	struct board *b = board_new(test);

	if (!chosen)
		kunit_skip(test, "the machine has no device tree");

	KUNIT_ASSERT_NOT_NULL(test, changes);
	of_changeset_init(changes);
	KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, destroy_changes, changes), 0);

	b->config.of_node = add_node(test, changes, chosen, "stnor-test");
	describe_flash(b, changes, b->config.of_node, style);
	KUNIT_ASSERT_EQ(test, of_changeset_apply(changes), 0);
	KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, revert_changes, changes), 0);

	b->config.options = SIM_OPT_LOCKED_AT_POWER_UP;
	board_bind(b);

	return b;
}

static struct board *partitioned_board(struct kunit *test)
{
	return styled_board(test, IN_TABLE);
}

static struct mtd_info *get_partition(struct kunit *test, int index)
{
	struct mtd_info *mtd = get_mtd_device_nm(partitions[index].label);

	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, mtd);
	KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, put_mtd, mtd), 0);

	return mtd;
}

static void probe_leaves_marked_partitions_locked(struct kunit *test)
{
	struct board *b = partitioned_board(test);
	struct mtd_info *settings = get_partition(test, SETTINGS);
	size_t retlen;
	int i;

	for (i = 0; i < 8; i++)
		KUNIT_EXPECT_EQ_MSG(test, raw_lock_status(b, board_main_block(b, i)), i < 4,
				    "block %d", i);

	KUNIT_EXPECT_EQ(test, mtd_write(settings, 0, 1, &retlen, "x"), -EROFS);
	KUNIT_EXPECT_EQ(test, mtd_unlock(settings, 0, settings->size), 0);
	KUNIT_EXPECT_EQ(test, mtd_write(settings, 0, 1, &retlen, "x"), 0);
	KUNIT_EXPECT_EQ(test, mtd_is_locked(get_partition(test, BOOT), b->block, b->block), 1);
}

/* One partition that is added over the others has the MTD core unlock all. */
static void chip_without_a_row_is_unlocked_as_under_stock(struct kunit *test)
{
	struct board *b = partitioned_board(test);
	struct mtd_info *master = mtd_get_master(b->mtd);
	int i;

	/* A master that is registered has been unlocked as a whole. */
	for (i = 0; i < 2 * ARRAY_SIZE(partitions); i++)
		KUNIT_EXPECT_EQ_MSG(test, raw_lock_status(b, board_main_block(b, i)),
				    i < 4 && !device_is_registered(&master->dev), "block %d", i);

	KUNIT_ASSERT_EQ(test, mtd_add_partition(master, "stnor-test-all", 0, b->size), 0);
	KUNIT_EXPECT_EQ(test, raw_lock_status(b, board_main_block(b, 2 * BOOT)), 0);
	KUNIT_EXPECT_EQ(test, mtd_is_locked(master, 0, b->size), 0);
}

static void partition_offsets_reach_the_chip(struct kunit *test)
{
	struct board *b = partitioned_board(test);
	struct mtd_info *mtd = get_partition(test, DATA);
	struct erase_info erase = { .len = mtd->size };
	u32 start = board_main_block(b, 2 * DATA);
	u8 *data = board_data(b, 32);
	size_t retlen;

	KUNIT_EXPECT_EQ(test, mtd->erasesize, b->block);
	KUNIT_EXPECT_EQ(test, mtd_write(mtd, b->block - 16, 32, &retlen, data), 0);
	EXPECT_ARRAY(b, start + b->block - 16, data, 32);

	KUNIT_EXPECT_EQ(test, mtd_lock(mtd, b->block, b->block), 0);
	KUNIT_EXPECT_EQ(test, raw_lock_status(b, start + b->block), 1);
	KUNIT_EXPECT_EQ(test, mtd_erase(mtd, &erase), -EROFS);
	KUNIT_EXPECT_EQ(test, erase.fail_addr, b->block);
	EXPECT_BLANK(b, start + b->block - 16, 16);
}

static int is_otp_with_node(struct device *dev, const void *node)
{
	return dev->of_node == node && strstr(dev_name(dev), "-otp");
}

static void expect_partitions_and_no_cells(struct board *b)
{
	struct nvmem_device *otp = nvmem_device_find(b->config.of_node, is_otp_with_node);
	size_t retlen;
	u8 unique[8];

	KUNIT_EXPECT_TRUE(b->test, IS_ERR(otp));
	if (!IS_ERR(otp))
		nvmem_device_put(otp);
	KUNIT_EXPECT_EQ(b->test, get_partition(b->test, DATA)->size, 2 * b->block);
	KUNIT_EXPECT_EQ(b->test, mtd_read_fact_prot_reg(b->mtd, 0, 8, &retlen, unique), 0);
	KUNIT_EXPECT_EQ(b->test, retlen, 8);
}

static void partitions_in_the_flash_node_are_no_otp_cells(struct kunit *test)
{
	expect_partitions_and_no_cells(styled_board(test, IN_FLASH));
}

static void partitions_with_two_address_cells_are_none_either(struct kunit *test)
{
	expect_partitions_and_no_cells(styled_board(test, IN_FLASH_WIDE));
}

/* The calls that older kernels make, whichever kernel runs this. */
static void open_and_close(struct kunit *test, struct mtd_info *partition)
{
	struct mtd_info *master = mtd_get_master(partition);

	KUNIT_ASSERT_EQ(test, master->_get_device(partition), 0);
	master->_put_device(master);
}

static void partition_is_counted_on_its_master(struct kunit *test)
{
	struct board *b = partitioned_board(test);
	struct mtd_info *mtd = get_partition(test, DATA);
	size_t retlen;
	int i;

	for (i = 0; i < 8; i++)
		open_and_close(test, mtd);
	KUNIT_EXPECT_EQ(test, mtd_write(mtd, 0, 1, &retlen, "x"), 0);
	kunit_release_action(test, put_mtd, mtd);

	board_unbind(b);
	KUNIT_ASSERT_EQ(test, stnor_sim_attach(b->sim, SIM_DRIVER_STOCK), 0);
	open_and_close(test, get_partition(test, DATA));
}

static void new_partition_keeps_its_locks(struct kunit *test)
{
	struct board *b = board_new(test);

	b->config.options = SIM_OPT_LOCKED_AT_POWER_UP;
	board_bind(b);
	KUNIT_ASSERT_EQ(test, mtd_lock(b->mtd, b->base, b->block), 0);
	KUNIT_ASSERT_EQ(test, mtd_add_partition(b->mtd, partitions[DATA].label, b->base,
						2 * b->block), 0);
	EXPECT_LOCKS(b, b->base, "L.");
	KUNIT_EXPECT_EQ(test, mtd_unlock(get_partition(test, DATA), 0, 2 * b->block), 0);
	EXPECT_LOCKS(b, b->base, "..");
}

static unsigned int sightings;

static void write_when_added(struct mtd_info *mtd)
{
	size_t retlen;

	if (!strcmp(mtd->name, partitions[DATA].label))
		sightings += !mtd_write(mtd, 0, 1, &retlen, "x");
}

static void ignore_removal(struct mtd_info *mtd)
{
}

KUNIT_DEFINE_ACTION_WRAPPER(remove_user, unregister_mtd_user, struct mtd_notifier *);

/* As UBI does, under the MTD core's lock. Lockdep judges the unbind. */
static void user_writes_as_its_partition_appears(struct kunit *test)
{
	static struct mtd_notifier user = { .add = write_when_added, .remove = ignore_removal };

	sightings = 0;
	register_mtd_user(&user);
	KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, remove_user, &user), 0);
	board_unbind(partitioned_board(test));
	KUNIT_EXPECT_EQ(test, sightings, 1);
}

static void count_data_partition(struct mtd_info *mtd)
{
	sightings += !strcmp(mtd->name, partitions[DATA].label);
}

static void partition_added_after_unbind_goes_with_its_master(struct kunit *test)
{
	struct mtd_notifier census = { .add = count_data_partition, .remove = ignore_removal };
	struct board *b = board_get(test);

	if (IS_ENABLED(CONFIG_MTD_PARTITIONED_MASTER))
		kunit_skip(test, "the MTD core frees the parent before it tells a driver");

	device_release_driver(stnor_sim_device(b->sim));
	KUNIT_ASSERT_EQ(test, mtd_add_partition(b->mtd, partitions[DATA].label, b->base, b->block),
			0);
	board_remove(b);
	msleep(MSEC_PER_SEC);

	sightings = 0;
	register_mtd_user(&census);
	unregister_mtd_user(&census);
	KUNIT_EXPECT_EQ(test, sightings, 0);
}

BOARD_SET(cfi_families, fast_families_wanted(p) && param_is(p, CFI_PARTS));
BOARD_SET(locked_variants, p->fast && p->plain && param_is(p, M58LR128G | M29W128G | M50LPW116));
MIXED_SET(locked_sisters, false, p->fast && p->plain && param_is(p, WITH_INSTANT_LOCKS));
BOARD_SET(lockable_families, p->typical && param_can_lock(p));

static struct kunit_case partitions_cases[] = {
	BOARD_CASE(probe_leaves_marked_partitions_locked, locked_variants),
	BOARD_CASE(chip_without_a_row_is_unlocked_as_under_stock, locked_sisters),
	BOARD_CASE(partition_offsets_reach_the_chip, lockable_families),
	BOARD_CASE(partitions_in_the_flash_node_are_no_otp_cells, cfi_families),
	BOARD_CASE(partitions_with_two_address_cells_are_none_either, cfi_families),
	BOARD_CASE(partition_is_counted_on_its_master, cfi_families),
	BOARD_CASE(new_partition_keeps_its_locks, locked_variants),
	BOARD_CASE(user_writes_as_its_partition_appears, locked_variants),
	BOARD_CASE(partition_added_after_unbind_goes_with_its_master, fast_families),
	{}
};

static struct kunit_suite partitions_suite = {
	.name = "stnor-partitions",
	.test_cases = partitions_cases,
};

kunit_test_suite(partitions_suite);
