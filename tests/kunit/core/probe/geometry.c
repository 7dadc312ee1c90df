// SPDX-License-Identifier: GPL-2.0
/*
 * Tests the geometry and the identity that a bound device reports.
 */
#include <linux/device.h>

#include "../../helpers/fixture.h"

/* In x8 mode the bus carries only the low byte of each identity word. */
static const struct identity {
	const char *part;
	const char *name;
	const char *device_x16;
	const char *device_x8;
	u32 buffer_x16;
	u32 buffer_x8;
	int regions;
} identities[] = {
	{ "m30lw128d", "M30LW128D\n", "8817\n", "0017\n", 32, 32, 0 },
	{ "m58lr128gt", "M58LR128GT\n", "88c4\n", NULL, 64, 0, 2 },
	{ "m58lr128gb", "M58LR128GB\n", "88c5\n", NULL, 64, 0, 2 },
	{ "m29w128gh", "M29W128GH\n", "227e 2221 2201\n", "007e 0021 0001\n", 512, 64, 0 },
	{ "m29w128gl", "M29W128GL\n", "227e 2221 2200\n", "007e 0021 0000\n", 512, 64, 0 },
	{ "m29w320dt", "M29W320DT\n", "22ca\n", "00ca\n", 2, 1, 4 },
	{ "m29w320db", "M29W320DB\n", "22cb\n", "00cb\n", 2, 1, 4 },
	{ "m50lpw116", "M50LPW116\n", NULL, "0030\n", 0, 1, 5 },
};

static const struct identity *identity_of(struct board *b)
{
	const struct identity *id = identities;

	while (strcmp(id->part, b->part->name))
		id++;

	return id;
}

static void geometry_is_the_datasheets(struct kunit *test)
{
	struct board *b = board_get(test);
	const struct identity *id = identity_of(b);
	u32 buffer = b->config.x8 ? id->buffer_x8 : id->buffer_x16;
	struct mtd_info *mtd = b->mtd;
	u32 offset = 0;
	int i;

	KUNIT_EXPECT_EQ(test, mtd->type, MTD_NORFLASH);
	KUNIT_EXPECT_EQ(test, mtd->flags & MTD_CAP_NORFLASH, MTD_CAP_NORFLASH);
	KUNIT_EXPECT_EQ(test, mtd->size, b->size);
	KUNIT_EXPECT_EQ(test, mtd->erasesize, b->block);
	KUNIT_EXPECT_EQ(test, mtd->writesize, 1);
	/* Only the A/A Mux interface has Quadruple Byte Program. */
	KUNIT_EXPECT_EQ(test, mtd->writebufsize, b->config.aa_mux ? 4 : buffer * b->chips);
	KUNIT_EXPECT_PTR_EQ(test, mtd->dev.parent, stnor_sim_device(b->sim));

	KUNIT_ASSERT_EQ(test, mtd->numeraseregions, id->regions);
	for (i = 0; i < id->regions; i++) {
		const struct mtd_erase_region_info *region = &mtd->eraseregions[i];

		KUNIT_EXPECT_EQ(test, region->offset, offset);
		KUNIT_EXPECT_EQ(test, region->numblocks, b->part->regions[i].blocks);
		KUNIT_EXPECT_EQ(test, region->erasesize, b->part->regions[i].size * b->chips);
		offset += region->numblocks * region->erasesize;
	}
}

/* Chips are listed from the lowest address up, and each has the number after the last one's. */
static void expect_unique_numbers(struct board *b)
{
	unsigned int i, unit = b->width / b->chips;
	char text[80];
	int len = 0;

	for (i = 0; i < b->chips; i++)
		len += scnprintf(text + len, sizeof(text) - len, "%02x77665544332211%c",
				 0x88 + board_lane(b, i * unit) / unit,
				 i + 1 < b->chips ? ' ' : '\n');

	KUNIT_EXPECT_STREQ(b->test, board_show(b, "unique_id"), text);
}

static void identity_is_shown(struct kunit *test)
{
	struct board *b = board_new(test);
	const struct identity *id = identity_of(b);

	b->config.unique = 0x1122334455667788;
	board_bind(b);

	KUNIT_EXPECT_STREQ(test, board_show(b, "partname"), id->name);
	KUNIT_EXPECT_STREQ(test, board_show(b, "manufacturer_id"), "0020\n");
	KUNIT_EXPECT_STREQ(test, board_show(b, "device_id"),
			   b->config.x8 ? id->device_x8 : id->device_x16);
	if (board_is(b, CFI_PARTS))
		expect_unique_numbers(b);
}

/* The probe must not take contents for answers, nor change them. */
static void probe_ignores_the_contents(struct kunit *test)
{
	struct board *b = board_new(test);
	u8 *data;

	board_create(b);
	data = board_preload(b, 0, SZ_4K * b->chips);
	board_bind(b);

	KUNIT_EXPECT_STREQ(test, board_show(b, "partname"), identity_of(b)->name);
	EXPECT_ARRAY(b, 0, data, SZ_4K * b->chips);
	EXPECT_READ(b, 0, data, SZ_256);
}

/* The MTD of chips end to end may list a region for each, so this goes block by block. */
static void geometry_is_the_tables(struct kunit *test)
{
	struct board *b = board_get(test);
	u32 buffer = b->config.x8 ? min(b->part->buffer, 256U) : b->part->buffer;
	struct mtd_info *mtd = b->mtd;
	unsigned int i, n, block = 0;

	KUNIT_EXPECT_EQ(test, mtd->size, b->size);
	KUNIT_EXPECT_EQ(test, mtd->erasesize, b->block);
	KUNIT_EXPECT_EQ(test, mtd->writesize, 1);
	if (board_is(b, SISTERS)) {
		KUNIT_EXPECT_STREQ(test, board_show(b, "partname"), "CFI\n");
		KUNIT_EXPECT_GE(test, mtd->writebufsize, max(buffer * b->chips, b->width));
		KUNIT_EXPECT_LE(test, mtd->writebufsize, max(b->part->buffer * b->chips, b->width));
	} else {
		KUNIT_EXPECT_STREQ(test, board_show(b, "partname"), identity_of(b)->name);
	}

	for (i = 0; i < mtd->numeraseregions; i++) {
		const struct mtd_erase_region_info *region = &mtd->eraseregions[i];

		for (n = 0; n < region->numblocks; n++)
			KUNIT_ASSERT_EQ(test, region->offset + n * region->erasesize,
					board_block_start(b, block++));
	}
	KUNIT_EXPECT_EQ(test, block ?: b->size / b->block, board_blocks(b));
}

MIXED_SET(cfi_flash, false, p->fast);

static struct kunit_case geometry_cases[] = {
	BOARD_CASE(geometry_is_the_datasheets, layouts),
	BOARD_CASE(identity_is_shown, fast_layouts),
	BOARD_CASE(probe_ignores_the_contents, fast_layouts),
	BOARD_CASE(geometry_is_the_tables, cfi_flash),
	{}
};

static struct kunit_suite geometry_suite = {
	.name = "stnor-geometry",
	.test_cases = geometry_cases,
};

kunit_test_suite(geometry_suite);
