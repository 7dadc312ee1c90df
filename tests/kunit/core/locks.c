// SPDX-License-Identifier: GPL-2.0
/*
 * Tests MEMLOCK, MEMUNLOCK and MEMISLOCKED on every part, and what probe does to the locks.
 */
#include <linux/delay.h>

#include "../helpers/fixture.h"

/* The M29W320D can change its locks only with a supply for VID. */
static struct board *lockable_board(struct kunit *test)
{
	return board_get_wired(test, param_is(test->param_value, M29W320D) ? SIM_WIRE_VID : 0);
}

static int lock(struct board *b, unsigned int first, unsigned int blocks)
{
	return mtd_lock(b->mtd, board_main_block(b, first), blocks * b->block);
}

static int unlock(struct board *b, unsigned int first, unsigned int blocks)
{
	return mtd_unlock(b->mtd, board_main_block(b, first), blocks * b->block);
}

static void lock_changes_only_its_range(struct kunit *test)
{
	struct board *b = lockable_board(test);
	u32 top = board_block_start(b, board_blocks(b) - 1);

	EXPECT_LOCKS(b, b->base, "........");
	KUNIT_EXPECT_EQ(test, mtd_lock(b->mtd, top, b->size - top), 0);
	KUNIT_EXPECT_EQ(test, lock(b, 1, 5), 0);
	EXPECT_LOCKS(b, b->base, ".LLLLL..");
	KUNIT_EXPECT_EQ(test, unlock(b, 2, 2), 0);
	EXPECT_LOCKS(b, b->base, ".L..LL..");
	KUNIT_EXPECT_EQ(test, lock(b, 0, 3), 0);
	EXPECT_LOCKS(b, b->base, "LLL.LL..");
	KUNIT_EXPECT_EQ(test, unlock(b, 3, 4), 0);
	EXPECT_LOCKS(b, b->base, "LLL.....");
	EXPECT_LOCKS(b, board_block_start(b, board_blocks(b) - 2), ".L");
}

static void locked_block_refuses_until_unlocked(struct kunit *test)
{
	struct board *b = lockable_board(test);

	KUNIT_ASSERT_EQ(test, lock(b, 0, 1), 0);
	board_expect_refusal(b, b->base, -EROFS);
	KUNIT_EXPECT_EQ(test, board_write(b, b->base, board_buffer(b, SZ_1K, 0xff), SZ_1K), -EROFS);
	EXPECT_READ(b, b->base + SZ_1K, board_preload(b, b->base + SZ_1K, 16), 16);
	board_program(b, b->base + b->block, 16);

	KUNIT_ASSERT_EQ(test, unlock(b, 0, 1), 0);
	board_program(b, b->base, 16);
}

static void refusal_says_how_far_it_got(struct kunit *test)
{
	struct board *b = lockable_board(test);
	struct erase_info erase = { .addr = b->base, .len = 3 * b->block };
	u32 locked = board_main_block(b, 1);
	u8 *kept = board_preload(b, locked + b->block, 16);
	u8 *data = board_data(b, 100);
	size_t retlen;

	KUNIT_ASSERT_EQ(test, lock(b, 1, 1), 0);

	KUNIT_EXPECT_EQ(test, mtd_write(b->mtd, locked - 41, 100, &retlen, data), -EROFS);
	KUNIT_EXPECT_EQ(test, retlen, 41);
	EXPECT_ARRAY(b, locked - 41, data, 41);
	EXPECT_BLANK(b, locked, 59);

	KUNIT_EXPECT_EQ(test, mtd_erase(b->mtd, &erase), -EROFS);
	KUNIT_EXPECT_EQ(test, erase.fail_addr, locked);
	EXPECT_BLANK(b, locked - 41, 41);
	EXPECT_ARRAY(b, locked + b->block, kept, 16);
}

static void range_is_locked_if_any_block_is(struct kunit *test)
{
	struct board *b = lockable_board(test);

	KUNIT_ASSERT_EQ(test, lock(b, 2, 1), 0);
	KUNIT_EXPECT_EQ(test, mtd_is_locked(b->mtd, b->base, 2 * b->block), 0);
	KUNIT_EXPECT_EQ(test, mtd_is_locked(b->mtd, b->base, 3 * b->block), 1);
	KUNIT_EXPECT_EQ(test, mtd_is_locked(b->mtd, board_main_block(b, 2), 3 * b->block), 1);
	KUNIT_EXPECT_EQ(test, mtd_is_locked(b->mtd, board_main_block(b, 3), 3 * b->block), 0);
	KUNIT_EXPECT_EQ(test, mtd_is_locked(b->mtd, 0, b->size), 1);
}

static void lock_off_a_boundary_does_nothing(struct kunit *test)
{
	struct board *b = lockable_board(test);
	u32 second = board_main_block(b, 1);

	KUNIT_ASSERT_EQ(test, lock(b, 1, 2), 0);
	KUNIT_EXPECT_EQ(test, mtd_lock(b->mtd, b->base + 1, b->block - 1), -EINVAL);
	KUNIT_EXPECT_EQ(test, mtd_lock(b->mtd, b->base, b->block + 1), -EINVAL);
	KUNIT_EXPECT_EQ(test, mtd_unlock(b->mtd, second, b->block + b->block / 2), -EINVAL);
	KUNIT_EXPECT_EQ(test, mtd_unlock(b->mtd, second + b->block / 2, b->block), -EINVAL);
	EXPECT_LOCKS(b, b->base, ".LL.");
}

static void whole_chip_locks_and_unlocks(struct kunit *test)
{
	struct board *b = lockable_board(test);
	unsigned int blocks = board_blocks(b);

	KUNIT_EXPECT_EQ(test, mtd_lock(b->mtd, 0, b->size), 0);
	KUNIT_EXPECT_EQ(test, strspn(board_locks(b, 0, blocks), "L"), blocks);
	KUNIT_EXPECT_EQ(test, mtd_unlock(b->mtd, 0, b->size), 0);
	KUNIT_EXPECT_EQ(test, strspn(board_locks(b, 0, blocks), "."), blocks);
}

static void boot_blocks_lock_one_by_one(struct kunit *test)
{
	struct board *b = lockable_board(test);
	unsigned int first = b->part->regions[0].size < b->part->block && !board_is(b, M50LPW116) ?
			     0 : board_blocks(b) - 4;
	u32 second = board_block_start(b, first + 1);

	KUNIT_EXPECT_EQ(test, mtd_lock(b->mtd, second, board_block_start(b, first + 3) - second),
			0);
	EXPECT_LOCKS(b, board_block_start(b, first), ".LL.");
	board_expect_refusal(b, second, -EROFS);
	KUNIT_EXPECT_EQ(test, mtd_unlock(b->mtd, second, board_block_size(b, second)), 0);
	EXPECT_LOCKS(b, board_block_start(b, first), "..L.");
}

static void only_nonvolatile_locks_outlast_the_power(struct kunit *test)
{
	struct board *b = lockable_board(test);

	KUNIT_ASSERT_EQ(test, lock(b, 1, 1), 0);
	board_power_cycle(b);
	EXPECT_LOCKS(b, b->base, board_locks_persist(b) ? ".L." : "...");
}

static void probe_unlocks_a_chip_that_powers_up_locked(struct kunit *test)
{
	struct board *b = board_new(test);

	b->config.options = SIM_OPT_LOCKED_AT_POWER_UP;
	board_create(b);
	KUNIT_ASSERT_EQ(test, raw_lock_status(b, b->base), 1);
	board_bind(b);

	KUNIT_EXPECT_EQ(test, strspn(board_locks(b, 0, board_blocks(b)), "."), board_blocks(b));
}

static struct {
	struct board *b;
	struct completion held, written;
	int ret;
} registration;

/* As a task does that deletes a partition. It outlasts probe's first tries for the lock. */
static int hold_partitions(struct job *job)
{
	struct mtd_info *mtd = job->data;

	mutex_lock(&mtd->master.partitions_lock);
	complete(&registration.held);
	wait_for_completion(&registration.written);
	msleep(MSEC_PER_SEC);
	mutex_unlock(&mtd->master.partitions_lock);

	return 0;
}

static void write_with_partitions_held(struct mtd_info *mtd)
{
	struct board *b = registration.b;
	size_t retlen;

	if (mtd->dev.parent != stnor_sim_device(b->sim))
		return;

	job_start(b, hold_partitions, 0, mtd, 0);
	wait_for_completion(&registration.held);
	registration.ret = mtd_write(mtd, b->base, 1, &retlen, "x");
	complete(&registration.written);
}

static void ignore_removal(struct mtd_info *mtd)
{
}

static void probe_unlocks_while_the_partitions_are_held(struct kunit *test)
{
	struct mtd_notifier user = { .add = write_with_partitions_held, .remove = ignore_removal };
	struct board *b = board_new(test);

	b->config.options = SIM_OPT_LOCKED_AT_POWER_UP;
	board_bind(b);
	board_remove(b);
	stnor_sim_power_cycle(b->sim);

	registration.b = b;
	registration.ret = -ENODEV;
	init_completion(&registration.held);
	init_completion(&registration.written);
	register_mtd_user(&user);
	KUNIT_EXPECT_EQ(test, board_probe(b), 0);
	unregister_mtd_user(&user);

	KUNIT_EXPECT_EQ(test, registration.ret, 0);
	KUNIT_EXPECT_EQ(test, strspn(board_locks(b, 0, board_blocks(b)), "."), board_blocks(b));
}

static void probe_keeps_a_boot_loaders_locks(struct kunit *test)
{
	struct board *b = board_new(test);

	board_create(b);
	raw_lock(b, 0);
	raw_lock(b, board_main_block(b, 1));
	board_bind(b);

	EXPECT_LOCKS(b, 0, "L.");
	EXPECT_LOCKS(b, b->base, ".L.");
	board_expect_refusal(b, 0, -EROFS);
}

/* With WP high, an M58LR128G's lock-down holds nothing. */
static void lock_down_holds_until_reset(struct kunit *test)
{
	struct board *b = board_get(test);
	u32 held = board_main_block(b, 1);

	stnor_sim_set_pin(b->sim, SIM_PIN_WP, !board_is(b, INSTANT_LOCKS));
	KUNIT_EXPECT_EQ(test, board_store_range(b, "lock_down", "set", held, b->block), 0);
	KUNIT_EXPECT_EQ(test, board_store_range(b, "lock_down", "clear", held, b->block), -EINVAL);
	KUNIT_EXPECT_EQ(test, raw_lock_status(b, held), 3);
	board_expect_refusal(b, held, -EROFS);

	KUNIT_EXPECT_EQ(test, lock(b, 0, 4), 0);
	KUNIT_EXPECT_EQ(test, unlock(b, 0, 3), -EROFS);
	EXPECT_LOCKS(b, b->base, ".L.L");

	board_unbind(b);
	stnor_sim_set_pin(b->sim, SIM_PIN_WP, 1);
	board_bind(b);
	/* A chip with no row is unlocked as under the stock driver, which asks every block. */
	EXPECT_LOCKS(b, b->base, board_is(b, SISTERS) ? "..." : ".L.");
	KUNIT_EXPECT_STREQ(test, board_show(b, "lock_down"), board_range_text(b, held, b->block));

	board_power_cycle(b);
	EXPECT_LOCKS(b, b->base, "....");
	KUNIT_EXPECT_STREQ(test, board_show(b, "lock_down"), "");
}

static void locks_that_cannot_be_reached(struct kunit *test)
{
	struct board *b = board_get(test);

	KUNIT_EXPECT_EQ(test, lock(b, 0, 1), -EOPNOTSUPP);
	KUNIT_EXPECT_EQ(test, unlock(b, 0, 1), -EOPNOTSUPP);
	KUNIT_EXPECT_EQ(test, mtd_is_locked(b->mtd, b->base, b->block),
			board_reports_locks(b) ? 0 : -EOPNOTSUPP);
}

/* The in-system pulse, as a factory would give it. */
static void raw_protect(struct board *b, u32 offset)
{
	u32 word = offset + 4 * b->chips;

	stnor_sim_set_pin(b->sim, SIM_PIN_VID, 1);
	board_command(b, word, 0x60);
	board_command(b, word, 0x60);
	stnor_sim_skip(b->sim, NSEC_PER_MSEC);
	board_command(b, word, 0x40);
	board_command(b, 0, 0xf0);
	stnor_sim_set_pin(b->sim, SIM_PIN_VID, 0);
}

/* The board has no vid-supply, so only the chip knows. */
static void jumper_at_vid_lifts_the_locks(struct kunit *test)
{
	struct board *b = board_new(test);

	board_create(b);
	raw_protect(b, b->base);
	board_bind(b);
	EXPECT_LOCKS(b, b->base, "L.");
	board_expect_refusal(b, b->base, -EROFS);

	stnor_sim_set_pin(b->sim, SIM_PIN_VID, 1);
	KUNIT_EXPECT_EQ(test, board_erase(b, b->base, b->block), 0);
	EXPECT_BLANK(b, b->base, b->block);
	board_program(b, b->base, 100);
}

static bool has_locks(const struct board_param *p)
{
	return param_can_lock(p) || param_is(p, M29W320D);
}

MIXED_SET(lockable_layouts, has_locks(p) && (p->fast || p->typical), p->fast && param_can_lock(p));
MIXED_SET(boot_block_variants, p->fast && p->plain && p->part->regions[1].blocks,
	  p->fast && param_can_lock(p) && p->part->regions[1].blocks);
MIXED_SET(locked_at_power_up,
	  p->fast && param_can_lock(p) && param_is(p, M58LR128G | M29W128G | M50LPW116),
	  p->fast && param_is(p, INSTANT_LOCKS));
MIXED_SET(unlocked_at_power_up, p->fast && param_is(p, M30LW128D | M29W128G),
	  p->fast && param_is(p, LEGACY_LOCKS));
MIXED_SET(with_lock_down, p->fast && param_can_lock(p) && param_is(p, M58LR128G | M50LPW116),
	  p->fast && param_is(p, INSTANT_LOCKS));
MIXED_SET(lockable_families, p->typical, param_is_sampled(p) && param_can_lock(p));
MIXED_SET(fast_lockable_families, fast_families_wanted(p), p->fast && param_can_lock(p));
MIXED_SET(lockable_variants, fast_variants_wanted(p), p->fast && param_can_lock(p));
BOARD_SET(one_m58lr128g, fast_families_wanted(p) && param_is(p, M58LR128G));
BOARD_SET(with_vid, p->fast && param_is(p, M29W320D));
MIXED_SET(without_locks, p->fast && !param_can_lock(p) && (p->plain || !has_locks(p)),
	  p->fast && !param_can_lock(p));

static struct kunit_case locks_cases[] = {
	BOARD_CASE(lock_changes_only_its_range, lockable_layouts),
	BOARD_CASE(locked_block_refuses_until_unlocked, lockable_layouts),
	BOARD_CASE(refusal_says_how_far_it_got, lockable_families),
	BOARD_CASE(range_is_locked_if_any_block_is, fast_lockable_families),
	BOARD_CASE(lock_off_a_boundary_does_nothing, fast_lockable_families),
	BOARD_CASE(whole_chip_locks_and_unlocks, lockable_variants),
	BOARD_CASE(boot_blocks_lock_one_by_one, boot_block_variants),
	BOARD_CASE(only_nonvolatile_locks_outlast_the_power, fast_lockable_families),
	BOARD_CASE(probe_unlocks_a_chip_that_powers_up_locked, locked_at_power_up),
	BOARD_CASE(probe_unlocks_while_the_partitions_are_held, one_m58lr128g),
	BOARD_CASE(probe_keeps_a_boot_loaders_locks, unlocked_at_power_up),
	BOARD_CASE(lock_down_holds_until_reset, with_lock_down),
	BOARD_CASE(jumper_at_vid_lifts_the_locks, with_vid),
	BOARD_CASE(locks_that_cannot_be_reached, without_locks),
	{}
};

static struct kunit_suite locks_suite = {
	.name = "stnor-locks",
	.test_cases = locks_cases,
};

kunit_test_suite(locks_suite);
