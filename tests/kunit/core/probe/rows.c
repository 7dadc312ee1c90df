// SPDX-License-Identifier: GPL-2.0
/*
 * Tests what a part's row can leave to the CFI table, and what it can override. The chip
 * drivers in this file are written as one outside the project would be.
 */
#include <linux/mod_devicetable.h>

#include "../../../../drivers/cmdset/amd.h"
#include "../../helpers/fixture.h"
#include "../../helpers/kernel-log.h"

#define DRIVER_NAME	"stnor-test-row"

BOARD_SET(m29w128g, p->fast && p->typical && param_is(p, M29W128G));
BOARD_SET(m29w320d, p->fast && p->typical && param_is(p, M29W320D));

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

static const struct stnor_family bare_family = { &stnor_amd_cmdset, .manufacturer = 0x20 };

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

/* The chip has unlock bypass, and the driver must not assume that. */
static void row_changes_only_what_it_states(struct kunit *test)
{
	static const struct stnor_part part = { "BARE", &bare_family, { 0x22ca } };
	struct board *b = board_with_row(test, &part);

	board_bind(b);
	expect_to_work(b, b->base);
	EXPECT_COUNT(b, BYPASS_PROGRAMS, 0);
	KUNIT_EXPECT_NULL(test, strstr(board_debugfs(b, "params"), "yes (row)"));
}

static int shorten_buffer(struct stnor *nor)
{
	nor->params.buffer_size = 16;

	return 0;
}

static void fixup_replaces_the_tables_figure(struct kunit *test)
{
	static const struct stnor_fixup fixups[] = {
		{ "short-buffer", STNOR_AFTER_CFI, shorten_buffer },
		{ }
	};
	static const struct stnor_family family = { &stnor_amd_cmdset, 0x20, .fixups = fixups };
	static const struct stnor_part part = { "MENDED", &family, { 0x227e, 0x2221, 0x2201 } };
	struct board *b = board_with_row(test, &part);

	board_bind(b);
	EXPECT_PARAM(b, "buffer_size 16 (short-buffer)");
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
		EXPECT_PARAM(b, "page_program yes (enhanced-program-trial)");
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
	BOARD_CASE(name_and_ids_are_enough, m29w128g),
	BOARD_CASE(row_changes_only_what_it_states, m29w320d),
	BOARD_CASE(fixup_replaces_the_tables_figure, m29w128g),
	BOARD_CASE(cfi_flash_finds_a_new_row_by_its_ids, m29w128g),
	BOARD_CASE(params_name_the_fixup_that_changed_them, our_families),
	{ }
};

static struct kunit_suite rows_suite = {
	.name = "stnor-rows",
	.test_cases = rows_cases,
};

kunit_test_suite(rows_suite);
