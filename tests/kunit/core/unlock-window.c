// SPDX-License-Identifier: GPL-2.0
/*
 * Tests how long the other blocks stay unlocked after the chip has cleared its non-volatile locks.
 */
#include <linux/math64.h>

#include "../helpers/bus-hooks.h"
#include "../helpers/operations.h"

#define KEPT_BLOCKS	8
#define UNPROTECT_A6	BIT(7)	/* of an M29W320D, as a byte address */

/**
 * struct window - an unlock as the bus shows it, by the emulator's clock
 * @cleared: when the chip is due to end its clear
 * @relocks: how many lock commands have followed
 * @first: when the first of them was complete, counted from @cleared
 * @last: the same for the last
 */
struct window {
	u64 cleared;
	unsigned int relocks;
	u64 first;
	u64 last;
};

static u32 typical_clear_us(const struct board *b)
{
	return board_is(b, M30LW128D) ? 750000 : board_is(b, M29W128G) ? 500000 : 10000;
}

static bool is_clear(const struct tap *tap, u32 value)
{
	if (board_is(tap->b, M29W320D))
		return tap->written == 0x60 && value == 0x60 && (tap->offset & UNPROTECT_A6);

	return (tap->written == 0x60 && value == 0xd0) || (tap->written == 0x80 && value == 0x30);
}

static bool is_lock(const struct tap *tap, u32 value)
{
	if (board_is(tap->b, M29W320D))
		return tap->written == 0x60 && value == 0x40 && !(tap->offset & UNPROTECT_A6);

	return (tap->written == 0x60 && value == 0x01) || (tap->written == 0xa0 && value == 0x00);
}

static bool watch_window(struct tap *tap, u32 value)
{
	struct window *window = tap->data;
	struct board *b = tap->b;
	u64 now = stnor_sim_now(b->sim);

	if (is_clear(tap, value)) {
		window->cleared = now + (u64)typical_clear_us(b) * b->config.timing * 10;
	} else if (window->cleared && is_lock(tap, value)) {
		KUNIT_EXPECT_EQ(b->test, board_block_index(b, tap->offset), window->relocks);
		window->last = now - window->cleared;
		if (!window->relocks++)
			window->first = window->last;
	}

	return true;
}

/* Virtual time is exact. The chip's speed varies, so that its end falls anywhere between polls. */
static void measure(struct kunit *test, unsigned int wires)
{
	struct board *b = trial_board(test, SIM_WIRE_VID | wires, SIM_TIMING_TYPICAL);
	unsigned int slowest = board_is(b, M29W320D) ? SIM_TIMING_TYPICAL : 104;
	struct tap *tap = tap_insert(b);
	u64 first = 0, last = 0;

	KUNIT_ASSERT_EQ(test, board_probe(b), 0);
	KUNIT_ASSERT_EQ(test, mtd_lock(b->mtd, 0, board_block_start(b, KEPT_BLOCKS)), 0);

	for (; b->config.timing <= slowest; b->config.timing++) {
		struct window window = { };
		u32 offset = board_main_block(b, 1);

		stnor_sim_set_timing(b->sim, b->config.timing);
		KUNIT_ASSERT_EQ(test, mtd_lock(b->mtd, offset, b->block), 0);
		tap->data = &window;
		tap->hears = watch_window;
		KUNIT_EXPECT_EQ(test, mtd_unlock(b->mtd, offset, b->block), 0);
		tap->hears = NULL;

		KUNIT_EXPECT_EQ(test, window.relocks, KEPT_BLOCKS);
		first = max(first, window.first);
		last = max(last, window.last);
	}

	kunit_info(test, "%s: first block after %llu us, eighth after %llu us\n", b->part->name,
		   div_u64(first, NSEC_PER_USEC), div_u64(last, NSEC_PER_USEC));
	KUNIT_EXPECT_LT(test, first, (board_is(b, M29W320D) ? 700 : 150) * NSEC_PER_USEC);
	KUNIT_EXPECT_LT(test, last - first, KEPT_BLOCKS * 120 * NSEC_PER_USEC);
}

static void locks_return_at_once(struct kunit *test)
{
	need_native_speed(test);
	measure(test, 0);
}

/* An M30LW128D gives no interrupt for this command. */
static void locks_return_at_once_with_an_interrupt(struct kunit *test)
{
	need_native_speed(test);
	measure(test, SIM_WIRE_IRQ);
}

BOARD_SET(nonvolatile, fast_families_wanted(p) && param_is(p, M30LW128D | AMD_STYLE));

static struct kunit_case window_cases[] = {
	BOARD_CASE(locks_return_at_once, nonvolatile),
	BOARD_CASE(locks_return_at_once_with_an_interrupt, nonvolatile),
	{ }
};

static struct kunit_suite window_suite = {
	.name = "stnor-unlock-window",
	.test_cases = window_cases,
};

kunit_test_suite(window_suite);
