// SPDX-License-Identifier: GPL-2.0
/*
 * Tests what a part's row can leave to the CFI table, and what it can override. The chip
 * drivers in this file are written as one outside the project would be.
 */
#include <linux/mod_devicetable.h>

#include "../../../../drivers/cmdset/amd.h"
#include "../../../../drivers/cmdset/intel.h"
#include "../../../../drivers/core/catalog.h"
#include "../../helpers/fixture.h"
#include "../../helpers/kernel-log.h"

#define DRIVER_NAME	"stnor-test-row"

BOARD_SET(m29w128g, p->fast && p->typical && param_is(p, M29W128G));
BOARD_SET(m30lw128d, p->fast && p->typical && param_is(p, M30LW128D));

static const struct of_device_id no_compatible[] = { { } };

static void remove_driver(void *driver)
{
	platform_driver_unregister(driver);
}

/* The board's device gets a driver of its own, for @part. */
static struct board *board_with_row(struct kunit *test, const struct stnor_part *part)
{
	struct platform_device_id *ids = kunit_kcalloc(test, 2, sizeof(*ids), GFP_KERNEL);
	struct platform_driver *driver = kunit_kzalloc(test, sizeof(*driver), GFP_KERNEL);
	struct board *b;

	KUNIT_ASSERT_TRUE(test, ids && driver);
	strscpy(ids->name, DRIVER_NAME, sizeof(ids->name));
	ids->driver_data = (kernel_ulong_t)part;
	driver->driver.name = DRIVER_NAME;
	driver->driver.of_match_table = no_compatible;
	driver->driver.dev_groups = stnor_groups;
	driver->id_table = ids;
	driver->probe = stnor_probe;
	driver->shutdown = stnor_shutdown;
	KUNIT_ASSERT_EQ(test, platform_driver_register(driver), 0);
	KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, remove_driver, driver), 0);

	b = board_new(test);
	b->config.claim.part = DRIVER_NAME;

	return b;
}

static void expect_param(struct board *b, const char *line)
{
	EXPECT_MENTION(b, board_debugfs(b, "params"), line);
}

#define EXPECT_PARAM(b, line)	expect_param(b, "\n" line "\n")

static void expect_to_work(struct board *b, u32 offset)
{
	EXPECT_READ(b, offset + 1, board_program(b, offset + 1, 1000), 1000);
	KUNIT_EXPECT_EQ(b->test, board_erase(b, round_down(offset, b->block), 2 * b->block), 0);
	EXPECT_BLANK(b, offset, 1001);
}

static const struct stnor_lock_ops first_release_locks = {
	.kinds = STNOR_LOCK_NONVOLATILE,
	.is_locked = stnor_intel_is_locked,
	.get = stnor_intel_get_locks,
	.set = stnor_intel_set_lock,
};

/* With only the fields of the first release, and all that it demanded. */
static const struct stnor_family first_release_family = {
	.cmdset = &stnor_intel_cmdset,
	.flags = STNOR_HAS_X8 | STNOR_HAS_X16,
	.size = SZ_16M,
	.dies = 2,
	.buffer_size = 32,
	.read_size = SZ_8K,
	.ids = 1,
	.cfi_extended = 0x31,
	.cfi_end = 0x46,
	.times = {
		[STNOR_STEP_WORD] = { 16, 48 },
		[STNOR_STEP_BUFFER] = { 192, 576 },
		[STNOR_STEP_ERASE] = { 1200000, 4800000 },
		[STNOR_STEP_SUSPEND] = { 1, 25 },
		[STNOR_STEP_LOCK] = { 18, 30 },
	},
	.locks = &first_release_locks,
};

static void complete_row_gets_nothing_from_the_table(struct kunit *test)
{
	static const struct stnor_part part = {
		"OLD", &first_release_family, { 0x8817 }, { { 128, SZ_128K } }
	};
	struct board *b = board_with_row(test, &part);

	board_bind(b);
	KUNIT_EXPECT_STREQ(test, board_show(b, "partname"), "OLD\n");
	EXPECT_PARAM(b, "dies 2 (row)");
	EXPECT_PARAM(b, "flag program-suspend no (default)");
	KUNIT_EXPECT_NULL(test, b->mtd->_read_user_prot_reg);
	expect_to_work(b, SZ_8M - 500);

	KUNIT_EXPECT_EQ(test, mtd_lock(b->mtd, SZ_8M, b->block), 0);
	EXPECT_LOCKS(b, SZ_8M - b->block, ".L.");
}

static void complete_row_must_agree_with_the_chip(struct kunit *test)
{
	static const struct stnor_part other_blocks = {
		"OLD", &first_release_family, { 0x8817 }, { { 256, SZ_64K } }
	};
	struct board *b = board_with_row(test, &other_blocks);
	u64 mark = log_mark();

	KUNIT_EXPECT_EQ(test, board_try_bind(b), -ENODEV);
	EXPECT_MENTION(b, log_errors(b, mark), "expected the blocks of OLD");
}

static bool began_in_suspend;

static void note_suspend(struct stnor_claim *claim)
{
	began_in_suspend = claim->guest;
}

static void hook_can_use_the_older_name_of_in_suspend(struct kunit *test)
{
	static struct stnor_cmdset cmdset;
	static struct stnor_family family;
	static const struct stnor_part part = { "OLD", &family, { 0x8817 }, { { 128, SZ_128K } } };
	struct board *b = board_with_row(test, &part);
	struct job *erase;

	cmdset = stnor_intel_cmdset;
	cmdset.begin_program = note_suspend;
	family = first_release_family;
	family.cmdset = &cmdset;
	b->config.timing = SIM_TIMING_TYPICAL;
	board_bind(b);

	erase = job_start_erase(b, b->base, b->block);
	board_program(b, b->base + b->block, 64);
	KUNIT_EXPECT_TRUE(test, began_in_suspend);
	KUNIT_EXPECT_EQ(test, job_wait(erase), 0);

	board_program(b, b->base, 64);
	KUNIT_EXPECT_FALSE(test, began_in_suspend);
}

static const struct stnor_family bare_family = { .cmdset = &stnor_amd_cmdset };

static void name_and_ids_are_enough(struct kunit *test)
{
	static const struct stnor_part part = { "BARE", &bare_family, { 0x227e, 0x2221, 0x2201 } };
	struct board *b = board_with_row(test, &part);

	board_bind(b);
	EXPECT_PARAM(b, "regions 128x131072 (cfi)");
	EXPECT_PARAM(b, "locks volatile nonvolatile (cfi)");
	KUNIT_EXPECT_EQ(test, b->mtd->writebufsize, 64);
	expect_to_work(b, b->base);
	EXPECT_COUNT(b, ENHANCED_PROGRAMS, 0);
}

static void figure_in_the_row_replaces_the_tables(struct kunit *test)
{
	static const struct stnor_family family = { &stnor_amd_cmdset, .buffer_size = 16 };
	static const struct stnor_part part = {
		"MENDED", &family, { 0x227e, 0x2221, 0x2201 }, { { 128, SZ_128K } }
	};
	struct board *b = board_with_row(test, &part);

	board_create(b);
	KUNIT_ASSERT_EQ(test, stnor_sim_set_cfi(b->sim, 0x2d, 0x3f), 0);
	board_bind(b);
	KUNIT_EXPECT_EQ(test, b->mtd->size, b->size);
	EXPECT_PARAM(b, "regions 128x131072 (row)");
	EXPECT_PARAM(b, "buffer_size 16 (row)");
	board_program(b, b->base, 64);
	EXPECT_COUNT(b, BUFFER_PROGRAMS, 4);
}

static void remove_catalog(void *catalog)
{
	stnor_remove_catalog(catalog);
}

static void cfi_flash_finds_a_new_row_by_its_ids(struct kunit *test)
{
	static const struct stnor_part parts[] = {
		{ "SISTER", &bare_family, { 0x227e, 0x2221, 0x2299 } },
		{ }
	};
	static struct stnor_catalog catalog = STNOR_CATALOG(parts);
	struct board *b = board_new(test);

	b->config.compatible = SIM_COMPATIBLE_CFI;
	b->config.ids[SIM_ID_DEVICE3] = 0x2299;
	board_bind(b);
	KUNIT_EXPECT_STREQ(test, board_show(b, "partname"), "CFI\n");
	EXPECT_PARAM(b, "flag no-row yes (cfi)");
	board_unbind(b);

	stnor_add_catalog(&catalog);
	KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, remove_catalog, &catalog), 0);
	board_bind(b);
	KUNIT_EXPECT_STREQ(test, board_show(b, "partname"), "SISTER\n");
}

static void params_name_the_fixup_that_changed_them(struct kunit *test)
{
	struct board *b = board_get(test);

	if (board_is(b, M29W128G)) {
		EXPECT_PARAM(b, "buffer_size 64 (cfi)");
		EXPECT_PARAM(b, "buffer_us 78 763 (row)");
		EXPECT_PARAM(b, "writebuf_size 512 (enhanced-buffered-program)");
		EXPECT_PARAM(b, "flag page-program yes (enhanced-program-trial)");
	} else if (board_is(b, M30LW128D)) {
		EXPECT_PARAM(b, "dies 2 (dual-die-a23)");
		EXPECT_PARAM(b, "user_otp_words 1x4 (cfi)");
	} else if (board_is(b, M58LR128G)) {
		EXPECT_PARAM(b, "bank_size 1048576 (cfi)");
		EXPECT_PARAM(b, "user_otp_words 1x4 16x8 (cfi)");
	} else if (board_is(b, M29W320D)) {
		EXPECT_PARAM(b, "regions 63x65536 1x32768 2x8192 1x16384 (cfi)");
	} else {
		EXPECT_PARAM(b, "size 2097152 (row)");
		EXPECT_PARAM(b, "locks volatile lock-down read-lock (lpc-window-mapping)");
	}
}

BOARD_SET(our_families, p->fast && p->typical && param_is(p, ALL_PARTS));

static struct kunit_case rows_cases[] = {
	BOARD_CASE(complete_row_gets_nothing_from_the_table, m30lw128d),
	BOARD_CASE(complete_row_must_agree_with_the_chip, m30lw128d),
	BOARD_CASE(hook_can_use_the_older_name_of_in_suspend, m30lw128d),
	BOARD_CASE(name_and_ids_are_enough, m29w128g),
	BOARD_CASE(figure_in_the_row_replaces_the_tables, m29w128g),
	BOARD_CASE(cfi_flash_finds_a_new_row_by_its_ids, m29w128g),
	BOARD_CASE(params_name_the_fixup_that_changed_them, our_families),
	{ }
};

static struct kunit_suite rows_suite = {
	.name = "stnor-rows",
	.test_cases = rows_cases,
};

kunit_test_suite(rows_suite);
