// SPDX-License-Identifier: GPL-2.0
/*
 * Tests when mtd_point() gives a pointer. The bus returns its own addresses as pointers, so no
 * case reads through one.
 */
#include <linux/delay.h>

#include "../helpers/bus-hooks.h"

#define LEN	64

static void *point_at(void *context, resource_size_t addr)
{
	return (void *)(unsigned long)addr;
}

static struct board *pointing_board(struct kunit *test, unsigned int timing)
{
	struct board *b = board_get_timed(test, timing);

	tap_insert(b)->bus->point = point_at;
	KUNIT_ASSERT_EQ(test, board_probe(b), 0);

	return b;
}

static int point(struct board *b, u32 offset, size_t len)
{
	size_t retlen;
	void *virt;

	return mtd_point(b->mtd, offset, len, &retlen, &virt, NULL);
}

static void accessors_give_no_pointer(struct kunit *test)
{
	KUNIT_EXPECT_EQ(test, point(board_get(test), 0, LEN), -EOPNOTSUPP);
}

static void amd_style_parts_give_no_pointer(struct kunit *test)
{
	KUNIT_EXPECT_EQ(test, point(pointing_board(test, SIM_TIMING_INSTANT), 0, LEN), -EOPNOTSUPP);
}

static void pointer_lasts_as_far_as_its_window(struct kunit *test)
{
	struct board *b = pointing_board(test, SIM_TIMING_INSTANT);
	u32 offset = b->size / 2 - LEN;
	resource_size_t phys;
	size_t retlen;
	void *virt;
	int ret;

	ret = mtd_point(b->mtd, offset, 2 * LEN, &retlen, &virt, &phys);
	if (b->config.a23 == SIM_A23_GPIO) {
		KUNIT_EXPECT_EQ(test, ret, -EOPNOTSUPP);
		return;
	}

	KUNIT_ASSERT_EQ(test, ret, 0);
	KUNIT_EXPECT_EQ(test, retlen, b->config.a23 == SIM_A23_WINDOWS ? LEN : 2 * LEN);
	KUNIT_EXPECT_EQ(test, phys, stnor_sim_window(b->sim, 0) + offset);
	KUNIT_EXPECT_PTR_EQ(test, virt, point_at(NULL, phys));
	KUNIT_EXPECT_EQ(test, mtd_unpoint(b->mtd, offset, retlen), 0);
	KUNIT_EXPECT_EQ(test, mtd_unpoint(b->mtd, offset, retlen), -EINVAL);
	board_program(b, offset, 2 * LEN);
}

/* Physmap joins the windows with mtdconcat, which gives none. */
static void several_windows_of_a_cfi_flash_give_no_pointer(struct kunit *test)
{
	static const struct stnor_sim_config configs[] = {
		{ .part = "28f640j3", .stacked = 2, .windows = 2 },
		{ .part = "m30lw128d", .a23 = SIM_A23_WINDOWS, .compatible = SIM_COMPATIBLE_BOTH },
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(configs); i++) {
		struct board *b = board_new_from(test, board_find_param("m30lw128d", "x16", true));

		b->config = configs[i];
		board_bind(b);
		tap_insert(b)->bus->point = point_at;
		KUNIT_ASSERT_EQ(test, board_probe(b), 0);
		KUNIT_EXPECT_EQ(test, point(b, 0, LEN), -EOPNOTSUPP);
	}
}

static void write_waits_for_the_last_unpoint(struct kunit *test)
{
	struct board *b = pointing_board(test, SIM_TIMING_INSTANT);
	u32 other = board_main_block(b, 1);
	u8 *data = board_preload(b, b->base, LEN);
	struct job *write;
	int i;

	KUNIT_ASSERT_EQ(test, point(b, b->base, LEN), 0);
	write = job_start(b, job_write, other, data, LEN);
	msleep(20);
	KUNIT_EXPECT_EQ(test, point(b, b->base, LEN), 0);

	for (i = 0; i < 2; i++) {
		msleep(20);
		KUNIT_EXPECT_FALSE(test, job_ended(write));
		KUNIT_EXPECT_TRUE(test, stnor_sim_in_read_mode(b->sim));
		EXPECT_READ(b, b->base, data, LEN);
		KUNIT_EXPECT_EQ(test, mtd_unpoint(b->mtd, b->base, LEN), 0);
	}

	KUNIT_EXPECT_EQ(test, job_wait(write), 0);
	EXPECT_ARRAY(b, other, data, LEN);
}

static void expect_point_to_wait(struct board *b, size_t len, resource_size_t *phys)
{
	struct job *erase = job_start_erase(b, b->base, b->block);
	u32 other = board_main_block(b, 1);
	struct kunit *test = b->test;
	size_t retlen;
	void *virt;

	KUNIT_ASSERT_EQ(test, mtd_point(b->mtd, other, len, &retlen, &virt, phys), 0);
	KUNIT_EXPECT_TRUE(test, stnor_sim_in_read_mode(b->sim));
	EXPECT_COUNT(b, ERASE_SUSPENDS, 0);
	KUNIT_EXPECT_EQ(test, mtd_unpoint(b->mtd, other, len), 0);
	KUNIT_EXPECT_EQ(test, job_wait(erase), 0);
}

static void lasting_pointer_waits_for_an_erase(struct kunit *test)
{
	struct board *b = pointing_board(test, SIM_TIMING_TYPICAL);
	resource_size_t phys;

	expect_point_to_wait(b, LEN, &phys);
	expect_point_to_wait(b, 2 * b->block, NULL);
}

static void pointer_leaves_other_banks_and_dies_free(struct kunit *test)
{
	struct board *b = pointing_board(test, SIM_TIMING_INSTANT);
	struct job *write;

	KUNIT_ASSERT_EQ(test, point(b, b->base, LEN), 0);
	write = job_start(b, job_write, b->size / 2, board_data(b, LEN), LEN);
	KUNIT_EXPECT_GT(test, wait_for_completion_timeout(&write->ended, 10 * HZ), 0);
	KUNIT_EXPECT_EQ(test, mtd_unpoint(b->mtd, b->base, LEN), 0);
	KUNIT_EXPECT_EQ(test, job_wait(write), 0);
}

static void read_locked_block_gives_no_pointer(struct kunit *test)
{
	struct board *b = pointing_board(test, SIM_TIMING_INSTANT);

	KUNIT_ASSERT_EQ(test, board_store_range(b, "read_lock", "set", b->base, b->block), 0);
	KUNIT_EXPECT_EQ(test, point(b, b->base - LEN, 2 * LEN), -EACCES);
	board_program(b, b->base - LEN, LEN);
}

BOARD_SET(amd_style, p->fast && p->typical && param_is(p, AMD_STYLE));
MIXED_SET(intel_style, p->fast && p->typical && param_is(p, INTEL_STYLE),
	  param_is_sampled(p) && param_is(p, INTEL_STYLE) && p->config.windows < 2);
BOARD_SET(intel_and_paged, p->fast && param_is(p, INTEL_STYLE) && (p->typical || p->config.a23));
BOARD_SET(banked, p->fast && p->typical && param_is(p, M30LW128D | M58LR128G));
BOARD_SET(read_lockable, p->fast && p->typical && param_is(p, M50LPW116));

static struct kunit_case point_cases[] = {
	BOARD_CASE(accessors_give_no_pointer, fast_families),
	BOARD_CASE(amd_style_parts_give_no_pointer, amd_style),
	BOARD_CASE(pointer_lasts_as_far_as_its_window, intel_and_paged),
	KUNIT_CASE(several_windows_of_a_cfi_flash_give_no_pointer),
	BOARD_CASE(write_waits_for_the_last_unpoint, intel_style),
	BOARD_CASE(lasting_pointer_waits_for_an_erase, intel_style),
	BOARD_CASE(pointer_leaves_other_banks_and_dies_free, banked),
	BOARD_CASE(read_locked_block_gives_no_pointer, read_lockable),
	{}
};

static struct kunit_suite point_suite = {
	.name = "stnor-point",
	.test_cases = point_cases,
};

kunit_test_suite(point_suite);
