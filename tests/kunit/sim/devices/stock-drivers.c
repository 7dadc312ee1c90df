// SPDX-License-Identifier: GPL-2.0
/*
 * Runs the stock CFI drivers on the models. They were written for real chips, so they are an
 * independent check.
 */
#include <linux/delay.h>
#include <linux/mtd/mtd.h>
#include <linux/sizes.h>
#include <linux/workqueue.h>

#include "../../helpers/sim/board.h"

static const struct stock_board {
	const char *name;
	struct stnor_sim_config config;
} stock_boards[] = {
	{ "m29w128gh", { .part = "m29w128gh" } },
	{ "m29w128gl x8", { .part = "m29w128gl", .x8 = true } },
	{ "m29w128gl big-endian", { .part = "m29w128gl", .endian = SIM_BIG_ENDIAN } },
	{ "m29w320dt", { .part = "m29w320dt" } },
	{ "m29w320db 2 x16", { .part = "m29w320db", .interleave = 2 } },
	{ "m29w320db 4 x8", { .part = "m29w320db", .x8 = true, .interleave = 4 } },
	{ "m30lw128d", { .part = "m30lw128d", .wires = SIM_WIRE_VPP } },
	{ "m30lw128d x8 A23 GPIO", { .part = "m30lw128d", .x8 = true, .a23 = SIM_A23_GPIO } },
	{ "m58lr128gt", { .part = "m58lr128gt" } },
	{ "m58lr128gb 2 x16 little-endian",
	  { .part = "m58lr128gb", .interleave = 2, .endian = SIM_LITTLE_ENDIAN } },
	{ "17 m29w320db", { .part = "m29w320db", .stacked = 17 } },
	{ "3 m29w128gl with holes",
	  { .part = "m29w128gl", .stacked = 3, .pitch = SZ_32M, .gaps = SIM_GAPS_ZEROS } },
	{ "3 m58lr128gt 2 x16 in two windows",
	  { .part = "m58lr128gt", .interleave = 2, .stacked = 3, .windows = 2 } },
	{ "m30lw128d in a large window",
	  { .part = "m30lw128d", .compatible = SIM_COMPATIBLE_CFI, .claim.window_size = SZ_64M } },
	{ "m29w128gh with late status and data",
	  { .part = "m29w128gh", .options = SIM_OPT_LATE_STATUS | SIM_OPT_STILL_STATUS |
					    SIM_OPT_LATE_DATA | SIM_OPT_DEAF_AFTER_QUERY } },
	{ "m29w128gh x8 without byte programs, read twice",
	  { .part = "m29w128gh", .x8 = true,
	    .options = SIM_OPT_NO_BYTE_PROGRAM | SIM_OPT_DOUBLE_READ } },
	{ "0C01h with untrue reads",
	  { .part = "s29gl128s", .ids = { 0x0001, 0x227e, 0x220c, 0x2201 },
	    .options = SIM_OPT_UNTRUE_READS } },
	{ "m30lw128d with reserved bits",
	  { .part = "m30lw128d", .options = SIM_OPT_RESERVED_XSR } },
};

KUNIT_ARRAY_PARAM_DESC(stock_boards, stock_boards, name);

KUNIT_DEFINE_ACTION_WRAPPER(put_mtd, put_mtd_device, struct mtd_info *);

static struct mtd_info *stock_mtd(struct kunit *test, struct stnor_sim *sim)
{
	struct mtd_info *mtd;

	KUNIT_ASSERT_EQ(test, stnor_sim_attach(sim, SIM_DRIVER_STOCK), 0);
	mtd = stnor_sim_get_mtd(sim);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, mtd);
	KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, put_mtd, mtd), 0);

	return mtd;
}

static void stock_erases_and_programs(struct kunit *test)
{
	const struct stock_board *board = test->param_value;
	struct stnor_sim_config config = board->config;
	struct erase_info erase = { };
	u8 data[150], found[150];
	struct stnor_sim *sim;
	struct mtd_info *mtd;
	size_t done, i;

	config.timing = SIM_TIMING_TYPICAL;
	sim = sim_test_board(test, &config);
	mtd = stock_mtd(test, sim);
	KUNIT_EXPECT_EQ(test, mtd->size, stnor_sim_size(sim));

	/* The last erasesize bytes, which on a top-boot part are several blocks. */
	erase.len = mtd->erasesize;
	erase.addr = mtd->size - erase.len;
	stnor_sim_fill(sim, erase.addr - 1, 0, erase.len + 1);
	if (str_has_prefix(config.part, "m58"))
		KUNIT_ASSERT_EQ(test, mtd_unlock(mtd, erase.addr, erase.len), 0);
	KUNIT_ASSERT_EQ(test, mtd_erase(mtd, &erase), 0);

	stnor_sim_peek(sim, erase.addr - 1, found, 2);
	stnor_sim_peek(sim, mtd->size - 1, found + 2, 1);
	KUNIT_EXPECT_MEMEQ(test, found, "\x00\xff\xff", 3);

	for (i = 0; i < sizeof(data); i++)
		data[i] = i * 7;
	KUNIT_ASSERT_EQ(test, mtd_write(mtd, erase.addr + 3, sizeof(data), &done, data), 0);
	stnor_sim_peek(sim, erase.addr + 3, found, sizeof(found));
	KUNIT_EXPECT_MEMEQ(test, found, data, sizeof(data));

	memset(found, 0, sizeof(found));
	KUNIT_ASSERT_EQ(test, mtd_read(mtd, erase.addr + 3, sizeof(found), &done, found), 0);
	KUNIT_EXPECT_MEMEQ(test, found, data, sizeof(data));
}

struct stock_eraser {
	struct work_struct work;
	struct mtd_info *mtd;
	int result;
};

static void erase_at_1_mib(struct work_struct *work)
{
	struct stock_eraser *eraser = container_of(work, struct stock_eraser, work);
	struct erase_info erase = { .addr = SZ_1M, .len = SZ_64K };

	eraser->result = mtd_erase(eraser->mtd, &erase);
}

static void stock_uses_one_bank_while_another_erases(struct kunit *test)
{
	const struct stnor_sim_config config = {
		.part = "am29dl640",
		.timing = SIM_TIMING_TYPICAL,
	};
	struct stnor_sim *sim = sim_test_board(test, &config);
	struct stock_eraser eraser = { .mtd = stock_mtd(test, sim), .result = -EINPROGRESS };
	static const u32 places[] = { 0, SZ_2M, SZ_4M };
	char found[4];
	size_t done, i;

	stnor_sim_inject(sim, SIM_FAULT_SLOW_ERASE, 0, 1);
	INIT_WORK_ONSTACK(&eraser.work, erase_at_1_mib);
	schedule_work(&eraser.work);
	while (!stnor_sim_count(sim, SIM_COUNT_FAULTS) && READ_ONCE(eraser.result) == -EINPROGRESS)
		msleep(20);

	for (i = 0; i < ARRAY_SIZE(places); i++) {
		KUNIT_EXPECT_EQ(test, mtd_write(eraser.mtd, places[i], 4, &done, "bank"), 0);
		KUNIT_EXPECT_EQ(test, mtd_read(eraser.mtd, places[i], 4, &done, found), 0);
		KUNIT_EXPECT_MEMEQ(test, found, "bank", 4);
		KUNIT_EXPECT_FALSE(test, stnor_sim_ready(sim));
	}

	stnor_sim_skip(sim, 12ULL * NSEC_PER_SEC);
	flush_work(&eraser.work);
	destroy_work_on_stack(&eraser.work);
	KUNIT_EXPECT_EQ(test, eraser.result, 0);
	KUNIT_EXPECT_EQ(test, stnor_sim_count(sim, SIM_COUNT_BLOCK_ERASES), 1);
}

static void stock_can_be_held(struct kunit *test)
{
	struct stnor_sim *sim = sim_test_board(test, &stock_boards[0].config);
	struct mtd_info *mtd = stock_mtd(test, sim);
	char found[4];
	size_t done;

	if (!IS_ENABLED(CONFIG_PREEMPT_COUNT))
		kunit_skip(test, "needs CONFIG_PREEMPT_COUNT");

	stnor_sim_set_hold(sim, NSEC_PER_USEC);
	stnor_sim_inject(sim, SIM_FAULT_HOLD, 0, 8);
	KUNIT_EXPECT_EQ(test, mtd_write(mtd, 0, 4, &done, "held"), 0);
	KUNIT_EXPECT_EQ(test, stnor_sim_count(sim, SIM_COUNT_FAULTS), 8);
	stnor_sim_peek(sim, 0, found, 4);
	KUNIT_EXPECT_MEMEQ(test, found, "held", 4);
}

static void stock_stays_while_in_use(struct kunit *test)
{
	struct stnor_sim *sim = sim_test_board(test, &stock_boards[0].config);
	struct mtd_info *mtd = stock_mtd(test, sim);

	KUNIT_EXPECT_EQ(test, stnor_sim_attach(sim, SIM_DRIVER_NONE), -EBUSY);
	kunit_release_action(test, put_mtd, mtd);
	KUNIT_EXPECT_EQ(test, stnor_sim_reboot(sim), 0);
	KUNIT_EXPECT_EQ(test, stnor_sim_attach(sim, SIM_DRIVER_NONE), 0);
	KUNIT_EXPECT_EQ(test, PTR_ERR(stnor_sim_get_mtd(sim)), -ENODEV);

	stnor_sim_set_socket(sim, SIM_SOCKET_ONES);
	KUNIT_EXPECT_EQ(test, stnor_sim_attach(sim, SIM_DRIVER_STOCK), -ENODEV);
}

static void stock_maps_a_cfi_flash_as_physmap_does(struct kunit *test)
{
	static const struct property_entry named[] = {
		PROPERTY_ENTRY_STRING("linux,mtd-name", "boot"),
		{ }
	};
	struct stnor_sim_config config = {
		.part = "m29w320db",
		.compatible = SIM_COMPATIBLE_CFI,
		.properties = named,
		.claim.window_size = 3 * SZ_1M,
	};
	struct mtd_info *mtd = stock_mtd(test, sim_test_board(test, &config));

	KUNIT_EXPECT_EQ(test, mtd->size, SZ_2M);
	KUNIT_EXPECT_STREQ(test, mtd->name, "boot");

	config.stacked = 2;
	config.windows = 2;
	mtd = stock_mtd(test, sim_test_board(test, &config));
	KUNIT_EXPECT_EQ(test, mtd->size, SZ_4M);
	KUNIT_EXPECT_TRUE_MSG(test, strstarts(mtd->name, "stnor-cfi."), "%s", mtd->name);
}

/* Static, since an MTD notifier is given no context. */
static struct {
	struct work_struct work;
	struct stnor_sim *sim;
	struct mtd_info *found;
	bool started;
} lookup;

static void look_up(struct work_struct *work)
{
	lookup.found = stnor_sim_get_mtd(lookup.sim);
}

static void ignore_mtd(struct mtd_info *mtd)
{
}

static void start_lookup(struct mtd_info *mtd)
{
	if (lookup.started)
		return;

	lookup.started = true;
	schedule_work(&lookup.work);
	msleep(50);
}

/* One that went ahead could be holding the old MTD's device when that is freed. */
static void lookup_waits_for_a_reboot(struct kunit *test)
{
	struct mtd_notifier notifier = { .add = ignore_mtd, .remove = start_lookup };

	lookup.sim = sim_test_board(test, &stock_boards[0].config);
	lookup.started = false;
	INIT_WORK(&lookup.work, look_up);
	KUNIT_ASSERT_EQ(test, stnor_sim_attach(lookup.sim, SIM_DRIVER_STOCK), 0);

	register_mtd_user(&notifier);
	KUNIT_EXPECT_EQ(test, stnor_sim_reboot(lookup.sim), 0);
	unregister_mtd_user(&notifier);
	flush_work(&lookup.work);

	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, lookup.found);
	put_mtd_device(lookup.found);
}

static struct kunit_case stock_cases[] = {
	KUNIT_CASE_PARAM(stock_erases_and_programs, stock_boards_gen_params),
	KUNIT_CASE(stock_uses_one_bank_while_another_erases),
	KUNIT_CASE(stock_can_be_held),
	KUNIT_CASE(stock_stays_while_in_use),
	KUNIT_CASE(stock_maps_a_cfi_flash_as_physmap_does),
	KUNIT_CASE(lookup_waits_for_a_reboot),
	{ }
};

static struct kunit_suite stock_suite = {
	.name = "stnor-sim-devices-stock-drivers",
	.test_cases = stock_cases,
};

kunit_test_suite(stock_suite);
