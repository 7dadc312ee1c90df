// SPDX-License-Identifier: GPL-2.0
/*
 * Creates a board, binds its driver, and makes the checks that end every case.
 */
#include <linux/jhash.h>
#include <linux/module.h>
#include <linux/platform_device.h>

#include "fixture.h"

unsigned int board_seed = 1;
module_param_named(seed, board_seed, uint, 0444);
MODULE_PARM_DESC(seed, "Seed of all that is random");

unsigned int board_scale = 1;
module_param_named(scale, board_scale, uint, 0444);
MODULE_PARM_DESC(scale, "Multiplies the length of the random tests");

enum { HABITS_NONE, HABITS_ALL, HABITS_RANDOM };

static unsigned int board_habits;
module_param_named(habits, board_habits, uint, 0444);
MODULE_PARM_DESC(habits, "Give every board none of the emulator's habits (0), all (1) or some (2)");

static u64 board_choose_habits(const struct board *b)
{
	struct rnd_state random;
	u64 some;

	if (board_habits != HABITS_RANDOM)
		return board_habits == HABITS_ALL ? SIM_HABITS : 0;

	prandom_seed_state(&random, ~b->config.seed);
	prandom_bytes_state(&random, &some, sizeof(some));

	return some & SIM_HABITS;
}

struct board *board_new_from(struct kunit *test, const struct board_param *param)
{
	struct board *b = kunit_kzalloc(test, sizeof(*b), GFP_KERNEL);
	u32 seed = jhash(test->name, strlen(test->name), board_seed + test->param_index);

	KUNIT_ASSERT_NOT_NULL(test, b);
	KUNIT_ASSERT_NOT_NULL(test, param);
	b->test = test;
	b->param = param;
	b->part = param->part;
	b->config = param->config;
	b->config.part = b->part->name;
	b->config.seed = seed;
	b->habits = board_choose_habits(b);
	b->chips = b->config.interleave ?: 1;
	b->width = b->chips * (b->config.x8 ? 1 : 2);
	b->stacked = b->config.stacked ?: 1;
	b->size = b->stacked * b->chips * b->part->size;
	b->block = b->chips * b->part->block;
	b->base = b->chips * SZ_1M;
	prandom_seed_state(&b->random, seed);

	return b;
}

struct board *board_new(struct kunit *test)
{
	return board_new_from(test, test->param_value);
}

static void board_expect_read_mode(struct board *b, const char *when)
{
	if (!b->any_mode && stnor_sim_powered(b->sim))
		KUNIT_EXPECT_TRUE_MSG(b->test, stnor_sim_in_read_mode(b->sim), "%s", when);
}

static void board_destroy(void *context)
{
	struct board *b = context;

	if (b->mtd)
		board_expect_read_mode(b, "with the driver idle");
	board_unbind(b);
	board_expect_read_mode(b, "after the driver has gone");
	KUNIT_EXPECT_EQ_MSG(b->test, stnor_sim_violations(b->sim), 0, "seed=%u", board_seed);
	stnor_sim_destroy(b->sim);
}

/* A driver without the register window depends on the boot loader for this. */
static void board_boot(struct board *b)
{
	unsigned int i;

	if (b->param->config.registers == SIM_REGS_PRESENT)
		return;

	for (i = 0; i < board_blocks(b); i++)
		stnor_sim_write_lpc(b->sim, raw_lock_register(b, board_block_start(b, i)), 0);
}

void board_create(struct board *b)
{
	struct stnor_sim *sim;

	b->config.options |= b->habits;
	sim = stnor_sim_create(&b->config);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(b->test, sim);
	b->sim = sim;
	KUNIT_ASSERT_EQ(b->test, kunit_add_action_or_reset(b->test, board_destroy, b), 0);
	board_boot(b);
}

int board_try_bind(struct board *b)
{
	struct mtd_info *mtd;
	int ret;

	if (!b->sim)
		board_create(b);

	set_module_flag(b->test, "stnor_core", "fast_paths", b->param->fast);
	ret = stnor_sim_attach(b->sim, SIM_DRIVER_STNOR);
	set_module_flag(b->test, "stnor_core", "fast_paths", true);
	if (ret)
		return ret;

	mtd = stnor_sim_get_mtd(b->sim);
	if (IS_ERR_OR_NULL(mtd))
		return -ENODEV;

	b->mtd = mtd;
	stnor_sim_clear_counts(b->sim);

	return 0;
}

void board_bind(struct board *b)
{
	KUNIT_ASSERT_EQ(b->test, board_try_bind(b), 0);
}

void board_unbind(struct board *b)
{
	if (b->mtd)
		put_mtd_device(b->mtd);
	b->mtd = NULL;
	KUNIT_EXPECT_EQ(b->test, stnor_sim_attach(b->sim, SIM_DRIVER_NONE), 0);
}

void board_power_cycle(struct board *b)
{
	board_unbind(b);
	stnor_sim_power_cycle(b->sim);
	board_boot(b);
	board_bind(b);
}

/* For a case that needs more boards than there is memory for. */
void board_put(struct board *b)
{
	kunit_release_action(b->test, board_destroy, b);
}

static int probe_if_matches(struct device_driver *driver, void *context)
{
	struct device *dev = context;

	if (!driver->bus->match(dev, driver))
		return 0;

	return device_driver_attach(driver, dev) ?: 1;
}

int board_probe(struct board *b)
{
	int ret = bus_for_each_drv(&platform_bus_type, NULL, stnor_sim_device(b->sim),
				   probe_if_matches);
	struct mtd_info *mtd;

	KUNIT_ASSERT_NE_MSG(b->test, ret, 0, "no driver matches");
	if (ret < 0)
		return ret;

	mtd = stnor_sim_get_mtd(b->sim);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(b->test, mtd);
	b->mtd = mtd;

	return 0;
}

void board_remove(struct board *b)
{
	if (b->mtd)
		put_mtd_device(b->mtd);
	b->mtd = NULL;
	device_release_driver(stnor_sim_device(b->sim));
}

void board_command(struct board *b, u32 offset, u16 value)
{
	unsigned int chip, bits = b->config.x8 ? 8 : 16;
	u32 word = 0;

	for (chip = 0; chip < b->chips; chip++)
		word |= (value & GENMASK(bits - 1, 0)) << (chip * bits);
	stnor_sim_write(b->sim, offset, word);
}

struct board *board_get_with(struct kunit *test, unsigned int wires, unsigned int timing)
{
	struct board *b = board_new(test);

	b->config.wires = wires;
	b->config.timing = timing;
	board_bind(b);

	return b;
}

struct board *board_get(struct kunit *test)
{
	return board_get_with(test, 0, SIM_TIMING_INSTANT);
}

struct board *board_get_wired(struct kunit *test, unsigned int wires)
{
	return board_get_with(test, wires, SIM_TIMING_INSTANT);
}

struct board *board_get_timed(struct kunit *test, unsigned int timing)
{
	return board_get_with(test, 0, timing);
}

MODULE_DESCRIPTION("KUnit tests of the ST NOR flash drivers");
MODULE_LICENSE("GPL");
