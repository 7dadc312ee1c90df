// SPDX-License-Identifier: GPL-2.0
/*
 * Tests erasing blocks and erasing the whole chip.
 */
#include "../helpers/fixture.h"

#define MARK	8

/* Put data at both ends of a range and just outside it, erase, and look. */
static void erase_exactly(struct board *b, u32 offset, u32 len)
{
	u8 *before = offset ? board_preload(b, offset - MARK, MARK) : NULL;
	u8 *after = offset + len < b->size ? board_preload(b, offset + len, MARK) : NULL;

	board_preload(b, offset, MARK);
	board_preload(b, offset + len - MARK, MARK);

	KUNIT_EXPECT_EQ_MSG(b->test, board_erase(b, offset, len), 0, "%#x at %#x", len, offset);
	EXPECT_BLANK(b, offset, MARK);
	EXPECT_BLANK(b, offset + len - MARK, MARK);
	if (before)
		EXPECT_ARRAY(b, offset - MARK, before, MARK);
	if (after)
		EXPECT_ARRAY(b, offset + len, after, MARK);
}

static void erase_takes_whole_blocks(struct kunit *test)
{
	struct board *b = board_get(test);

	board_preload(b, b->size / 2 + b->block / 2, SZ_1K);
	erase_exactly(b, b->size / 2 - b->block, 2 * b->block);
	EXPECT_BLANK(b, b->size / 2 - b->block, 2 * b->block);
	EXPECT_COUNT(b, BLOCK_ERASES, 2 * b->chips);
	board_program(b, b->size / 2 - 3, 6);
}

/* A boot block at the wrong end takes its neighbours with it, or is left half done. */
static void erase_fits_each_region(struct kunit *test)
{
	struct board *b = board_get(test);
	unsigned int i, first = 0;

	for (i = 0; i < PART_REGIONS && b->part->regions[i].blocks; i++) {
		unsigned int last = first + b->part->regions[i].blocks - 1;
		u32 size = b->part->regions[i].size * b->chips;

		erase_exactly(b, board_block_start(b, first), size);
		erase_exactly(b, board_block_start(b, last), size);
		if (first)
			erase_exactly(b, board_block_start(b, first - 1),
				      b->part->regions[i - 1].size * b->chips + size);
		first = last + 1;
	}
}

static void erase_off_a_boundary_does_nothing(struct kunit *test)
{
	struct board *b = board_get(test);
	u32 top = board_block_size(b, b->size - 1);
	u32 bottom = board_block_size(b, 0);
	const struct { u32 offset, len; } ranges[] = {
		{ b->base + 1, b->block - 1 },
		{ b->base + b->block / 2, b->block },
		{ b->base, b->block / 2 },
		{ b->base, 2 * b->block + 1 },
		{ b->base, 3 * b->block - 1 },
		{ 0, bottom / 2 },
		{ b->size - top / 2, top / 2 },
		{ b->size - top, 2 * top },
	};
	int i;

	for (i = 0; i < ARRAY_SIZE(ranges); i++)
		KUNIT_EXPECT_EQ_MSG(test, board_erase(b, ranges[i].offset, ranges[i].len), -EINVAL,
				    "range %d", i);
	EXPECT_COUNT(b, WRITES, 0);
}

/* A block whose erase was cut short can look blank too. */
static void blank_block_is_erased_all_the_same(struct kunit *test)
{
	struct board *b = board_get(test);

	KUNIT_EXPECT_EQ(test, board_erase(b, b->base, b->block), 0);
	EXPECT_COUNT(b, BLOCK_ERASES, b->chips);
}

static void whole_erase(struct kunit *test)
{
	struct board *b = board_get(test);
	bool at_once = b->param->fast && board_is(b, M29W128G | M29W320D);

	erase_exactly(b, 0, b->size);
	EXPECT_COUNT(b, CHIP_ERASES, at_once ? b->chips * b->stacked : 0);
	if (!at_once)
		EXPECT_COUNT(b, BLOCK_ERASES, board_blocks(b) * b->chips);
}

static void all_but_one_block_is_no_chip_erase(struct kunit *test)
{
	struct board *b = board_get(test);

	erase_exactly(b, 0, board_block_start(b, board_blocks(b) - 1));
	EXPECT_COUNT(b, CHIP_ERASES, 0);
}

static void whole_erase_stops_at_a_lock(struct kunit *test)
{
	struct board *b = board_get_wired(test, param_can_lock(test->param_value) ? 0 :
					  SIM_WIRE_VID);
	struct erase_info erase = { .len = b->size };
	u8 *kept = board_preload(b, b->block, MARK);

	KUNIT_ASSERT_EQ(test, mtd_lock(b->mtd, b->block, b->block), 0);

	KUNIT_EXPECT_EQ(test, mtd_erase(b->mtd, &erase), -EROFS);
	KUNIT_EXPECT_EQ(test, erase.fail_addr, b->block);
	EXPECT_COUNT(b, CHIP_ERASES, 0);
	EXPECT_ARRAY(b, b->block, kept, MARK);
}

/* The driver cannot see this pin, and the chip skips the block without a word. */
static void chip_erase_notices_a_skipped_block(struct kunit *test)
{
	struct board *b = board_get(test);
	u32 guarded = board_wp_block(b);
	struct erase_info erase = { .len = b->size };
	u8 *kept = board_preload(b, guarded + SZ_1K, MARK);

	stnor_sim_set_pin(b->sim, SIM_PIN_WP, 0);
	KUNIT_EXPECT_EQ(test, mtd_erase(b->mtd, &erase), -EROFS);
	KUNIT_EXPECT_EQ(test, erase.fail_addr, guarded);
	EXPECT_ARRAY(b, guarded + SZ_1K, kept, MARK);

	stnor_sim_fill(b->sim, guarded + SZ_1K, 0xff, MARK);
	KUNIT_EXPECT_EQ(test, board_erase(b, 0, b->size), -EROFS);
}

MIXED_SET(mapped_and_cfi, mapped_layouts_wanted(p),
	  p->fast && !(p->config.stacked && p->part->regions[1].blocks));
MIXED_SET(variants_and_cfi, fast_variants_wanted(p), p->fast);
MIXED_SET(families_and_small_cfi,
	  p->typical, p->fast && (p->part->size <= SZ_4M || board_scale > 1));
MIXED_SET(boot_block_layouts, p->fast && !p->config.aa_mux && p->part->regions[1].blocks,
	  p->fast && p->part->regions[1].blocks);
BOARD_SET(fast_m29w320d, p->fast && p->typical && param_is(p, M29W320D));
BOARD_SET(fast_amd_variants, p->fast && p->plain && param_is(p, AMD_STYLE));

static struct kunit_case erase_cases[] = {
	BOARD_CASE(erase_takes_whole_blocks, mapped_and_cfi),
	BOARD_CASE(erase_fits_each_region, boot_block_layouts),
	BOARD_CASE(erase_off_a_boundary_does_nothing, variants_and_cfi),
	BOARD_CASE(blank_block_is_erased_all_the_same, fast_families_and_cfi),
	BOARD_CASE(whole_erase, families_and_small_cfi),
	BOARD_CASE(all_but_one_block_is_no_chip_erase, fast_m29w320d),
	BOARD_CASE(whole_erase_stops_at_a_lock, all_families),
	BOARD_CASE(chip_erase_notices_a_skipped_block, fast_amd_variants),
	{}
};

static struct kunit_suite erase_suite = {
	.name = "stnor-erase",
	.test_cases = erase_cases,
};

kunit_test_suite(erase_suite);
