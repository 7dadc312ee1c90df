// SPDX-License-Identifier: GPL-2.0
/*
 * Tests for failures that are known from other NOR flash drivers and from bug reports. Those
 * that need an injected fault, a suspend or a warm reset are in the suites for these.
 */
#include <linux/delay.h>
#include <linux/preempt.h>

#include "../helpers/bus-hooks.h"
#include "../helpers/operations.h"

#define AMD_STALL	0xff

BOARD_SET(m29w128g, param_is(p, M29W128G));
BOARD_SET(m29w320d, p->fast && param_is(p, M29W320D));
BOARD_SET(m29w320d_x16, p->typical && p->fast && param_is(p, M29W320D));
BOARD_SET(amd_x8, param_is(p, AMD_STYLE) && p->config.x8);
BOARD_SET(cfi_boards, p->fast && param_is(p, CFI_PARTS) && (p->plain || p->config.interleave));
BOARD_SET(lockable, p->fast && (param_can_lock(p) || (p->plain && param_is(p, M29W320D))));
BOARD_SET(freezable, p->fast && p->typical && param_is(p, M58LR128G | M29W128G | M50LPW116));

/* The kernel's CFI probe sends FFh. */
static void chip_is_deaf_after_ffh(struct kunit *test)
{
	struct board *b = board_new(test);

	b->config.options = SIM_OPT_FF_STALLS;
	board_create(b);
	board_command(b, 0, AMD_STALL);
	board_bind(b);
	trial_expect_usable(b);
}

/* The second unlock cycle goes to 555h, which is not twice the x16 address. */
static void unlock_cycles_in_x8_mode(struct kunit *test)
{
	trial_expect_usable(board_get(test));
}

static void boot_block_is_erased_alone(struct kunit *test)
{
	struct board *b = board_get(test);
	u32 len = SZ_16K * b->chips, rest = b->block - len;
	bool top = !strcmp(b->part->name, "m29w320dt");
	u8 *first = board_preload(b, 0, b->block);
	u8 *last = board_preload(b, b->size - b->block, b->block);

	KUNIT_EXPECT_EQ(test, board_erase(b, top ? b->size - len : 0, len), 0);
	memset(top ? last + rest : first, 0xff, len);
	EXPECT_ARRAY(b, 0, first, b->block);
	EXPECT_ARRAY(b, b->size - b->block, last, b->block);
	EXPECT_COUNT(b, BLOCK_ERASES, b->chips);
}

/* The byte order is that of commands and query data, and never of the array. */
static void byte_order(struct kunit *test, enum sim_endian endian)
{
	static const u8 unique[] = { 0x08, 0x07, 0x06, 0x05, 0x04, 0x03, 0x02, 0x01 };
	struct board *b = board_new(test);
	unsigned int i, unit = b->width / b->chips;
	u8 found[sizeof(unique) * 4];
	size_t retlen;

	b->config.endian = endian;
	b->config.unique = 0x0102030405060708;
	board_bind(b);

	KUNIT_EXPECT_EQ(test, b->mtd->size, b->size);
	KUNIT_EXPECT_EQ(test, b->mtd->erasesize, b->block);
	KUNIT_EXPECT_STREQ(test, board_show(b, "manufacturer_id"), "0020\n");
	KUNIT_EXPECT_NOT_NULL(test, strstr(board_show(b, "unique_id"), "0807060504030201"));

	KUNIT_ASSERT_EQ(test, mtd_read_fact_prot_reg(b->mtd, 0, sizeof(unique) * b->chips, &retlen,
						     found), 0);
	for (i = 0; i < sizeof(unique); i++) {
		unsigned int lane = endian == SIM_BIG_ENDIAN ? b->width - 1 - i % unit : i % unit;

		KUNIT_EXPECT_EQ(test, found[i / unit * b->width + lane], unique[i]);
	}

	trial_expect_usable(b);
	if (board_is(b, OTP_PARTS)) {
		trial_expect_success(trial_new(b, &op_otp_write));
		trial_expect_success(trial_new(b, &op_otp_lock));
	}
}

static void big_endian_bus(struct kunit *test)
{
	byte_order(test, SIM_BIG_ENDIAN);
}

static void little_endian_bus(struct kunit *test)
{
	byte_order(test, SIM_LITTLE_ENDIAN);
}

static void everything_takes_its_maximum_time(struct kunit *test)
{
	struct board *b = trial_board(test, SIM_WIRE_VID, SIM_TIMING_MAXIMUM);
	u32 offset = trial_block(b, 0), len = SZ_64 * b->chips;
	u8 *data = board_preload(b, trial_block(b, 3) + SZ_1K, len);
	struct trial *t = NULL;
	struct job *erase;

	while ((t = trial_next(b, t)))
		trial_expect_success(t);

	/* So does Suspend, and a buffer that starts off its boundary takes twice that. */
	erase = job_start_erase(b, offset, board_block_size(b, offset));
	EXPECT_READ(b, trial_block(b, 3) + SZ_1K, data, len);
	KUNIT_EXPECT_EQ(test, board_write(b, trial_block(b, 3) + SZ_2K + b->width, data, len), 0);
	KUNIT_EXPECT_EQ(test, job_wait(erase), 0);
	KUNIT_EXPECT_EQ(test, board_driver_count(b, "timeouts"), 0);
}

/* The M29W128G's 400 s are more than KUnit gives a case. */
static void chip_erase_takes_its_maximum_time(struct kunit *test)
{
	struct board *b = board_get_timed(test, SIM_TIMING_MAXIMUM);

	board_preload(b, b->size - 64, 64);
	KUNIT_EXPECT_EQ(test, board_erase(b, 0, b->size), 0);
	EXPECT_COUNT(b, CHIP_ERASES, 1);
	EXPECT_BLANK(b, b->size - 64, 64);
}

struct hold {
	unsigned int access;
	unsigned int ms;
	unsigned int times;
};

/* As preemption would: between an access and whatever the driver makes of it. */
static void hold_off(struct tap *tap)
{
	struct hold *hold = tap->data;

	if (tap->accesses == hold->access && preemptible()) {
		hold->times++;
		msleep(hold->ms);
	}
}

static void held_off(struct kunit *test, const struct operation *op, unsigned int accesses)
{
	struct board *b = board_get_timed(test, SIM_TIMING_TYPICAL);
	struct hold hold = { .ms = 2 * op->maximum_ms(b) + 100 };
	struct tap *tap = tap_insert(b);
	unsigned int reached = 0;
	struct trial *t;

	if (!IS_ENABLED(CONFIG_PREEMPT_COUNT))
		kunit_skip(test, "needs CONFIG_PREEMPT_COUNT");

	KUNIT_ASSERT_EQ(test, board_probe(b), 0);
	t = trial_new(b, op);
	if (op == &op_erase) {
		t->len /= 2;
		stnor_sim_set_timing(b->sim, 1);
	}

	tap->data = &hold;
	for (hold.access = 1; hold.access <= accesses; hold.access++) {
		stnor_sim_fill(b->sim, t->offset, op == &op_erase ? 0 : 0xff, 2 * b->width);
		tap->accesses = 0;
		tap->after = hold_off;
		KUNIT_EXPECT_EQ_MSG(test, trial_run(t), 0, "held after access %u", hold.access);
		tap->after = NULL;
		reached += tap->accesses >= hold.access;
		trial_judge(t, 0);
	}

	/* A slow CPU polls less often, so the operation can end before the later accesses. */
	KUNIT_EXPECT_GT(test, hold.times, reached / 2);
}

static void writer_is_held_past_its_deadline(struct kunit *test)
{
	held_off(test, &op_write_short, 24);
}

static void eraser_is_held_past_its_deadline(struct kunit *test)
{
	/* The command and the first polls */
	held_off(test, &op_erase, param_is(test->param_value, AMD_STYLE) ? 12 : 5);
}

/* Enough for an AMD-style erase to be given, and to end unseen. */
#define HELD_ACCESSES	100

/* Longer than any erase at a hundredth of its typical time. */
#define HELD_MS		50

static void hold_off_each_time(struct tap *tap)
{
	if (tap->events < HELD_ACCESSES && preemptible()) {
		tap->events++;
		msleep(HELD_MS);
	}
}

/* In the block that WP guards, an AMD-style erase that is never seen could have been refused. */
static void eraser_is_held_again_and_again(struct kunit *test)
{
	struct board *b = board_get_timed(test, 1);
	u32 offset = board_is(b, AMD_STYLE) ? board_wp_block(b) : b->base;
	struct tap *tap = tap_insert(b);
	unsigned int round;

	if (!IS_ENABLED(CONFIG_PREEMPT_COUNT))
		kunit_skip(test, "needs CONFIG_PREEMPT_COUNT");

	KUNIT_ASSERT_EQ(test, board_probe(b), 0);
	board_preload(b, offset, 64);
	for (round = 1; round <= 2; round++) {
		tap->events = 0;
		tap->after = hold_off_each_time;
		KUNIT_EXPECT_EQ(test, board_erase(b, offset, board_block_size(b, offset)), 0);
		tap->after = NULL;
		KUNIT_EXPECT_GT(test, tap->events, HELD_ACCESSES / 4);
		EXPECT_BLANK(b, offset, 64);
		EXPECT_COUNT(b, BLOCK_ERASES, round);
	}
}

static void unlock_has_no_effect(struct kunit *test)
{
	struct board *b = trial_board(test, 0, SIM_TIMING_INSTANT);

	KUNIT_ASSERT_EQ(test, mtd_lock(b->mtd, b->base, b->block), 0);
	if (board_is(b, M29W128G))
		KUNIT_ASSERT_EQ(test, board_store(b, "freeze", "1"), 0);
	else
		KUNIT_ASSERT_EQ(test, board_store(b, "lock_down", "set %u %u", b->base, b->block),
				0);
	if (board_is(b, M58LR128G))
		stnor_sim_set_pin(b->sim, SIM_PIN_WP, 0);

	KUNIT_EXPECT_EQ(test, mtd_unlock(b->mtd, b->base, b->block), -EROFS);
	KUNIT_EXPECT_EQ(test, mtd_is_locked(b->mtd, b->base, b->block), 1);
	KUNIT_EXPECT_EQ(test, board_write(b, b->base, "x", 1), -EROFS);
}

/* Three of the parts can only clear all their locks at once. */
static void one_block_of_three_is_unlocked(struct kunit *test)
{
	struct board *b = trial_board(test, SIM_WIRE_VID, SIM_TIMING_INSTANT);
	u32 offset = trial_block(b, 0), len = board_block_size(b, offset);
	unsigned int i;

	KUNIT_ASSERT_EQ(test, mtd_lock(b->mtd, offset, 3 * len), 0);
	KUNIT_ASSERT_EQ(test, mtd_unlock(b->mtd, offset + len, len), 0);
	for (i = 0; i < 4; i++, offset += len) {
		bool locked = i == 0 || i == 2;

		KUNIT_EXPECT_EQ(test, mtd_is_locked(b->mtd, offset, len), locked);
		KUNIT_EXPECT_EQ(test, board_write(b, offset, "x", 1), locked ? -EROFS : 0);
	}
}

/* UBI does this to a block's two headers before it erases the block. */
static void zeros_over_written_data(struct kunit *test)
{
	struct board *b = board_get(test);
	u8 *headers = board_data(b, 128);
	unsigned int at;

	KUNIT_ASSERT_EQ(test, board_write(b, b->base, headers, 128), 0);
	for (at = 0; at < 128; at += 64) {
		memset(headers + at, 0, 4);
		KUNIT_EXPECT_EQ(test, board_write(b, b->base + at, headers + at, 4), 0);
	}
	EXPECT_READ(b, b->base, headers, 128);
}

static struct kunit_case field_cases[] = {
	BOARD_CASE(chip_is_deaf_after_ffh, m29w128g),
	BOARD_CASE(unlock_cycles_in_x8_mode, amd_x8),
	BOARD_CASE(boot_block_is_erased_alone, m29w320d),
	BOARD_CASE(big_endian_bus, cfi_boards),
	BOARD_CASE(little_endian_bus, cfi_boards),
	BOARD_CASE(everything_takes_its_maximum_time, fast_families),
	BOARD_CASE(chip_erase_takes_its_maximum_time, m29w320d_x16),
	BOARD_CASE(writer_is_held_past_its_deadline, fast_families),
	BOARD_CASE(eraser_is_held_past_its_deadline, fast_families),
	BOARD_CASE(eraser_is_held_again_and_again, fast_families),
	BOARD_CASE(unlock_has_no_effect, freezable),
	BOARD_CASE(one_block_of_three_is_unlocked, lockable),
	BOARD_CASE(zeros_over_written_data, all_families),
	{ }
};

static struct kunit_suite field_suite = {
	.name = "stnor-known-nor-failures",
	.test_cases = field_cases,
};

kunit_test_suite(field_suite);
