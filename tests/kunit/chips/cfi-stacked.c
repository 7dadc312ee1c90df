// SPDX-License-Identifier: GPL-2.0
/*
 * Tests three chips end to end under one cfi-flash node. Each must work independently, and
 * each command must reach the chip that it is meant for.
 */
#include "../helpers/fixture.h"

#define BANKS		3
#define READ_SIGNATURE	0x90
#define SIGNATURE_LOCK	2
#define UNIQUE		0x1122334455667700

#define AMD_ENTER_EXTENDED	0x88
#define AMD_ERASE_SETUP		0x80
#define AMD_BLOCK_ERASE		0x30
#define AMD_BYPASS		0x20
#define AMD_RESET		0xf0
#define INTEL_BLOCK_ERASE	0x20
#define INTEL_CONFIRM		0xd0
#define INTEL_READ_ARRAY	0xff
#define INTEL_USER_OTP		0x85

BOARD_SET(stackable, p->fast && p->typical && param_is(p, M30LW128D | M58LR128G | AMD_STYLE));
BOARD_SET(stackable_with_locks,
	  stackable_wanted(p) && param_is(p, M30LW128D | M58LR128G | M29W128G));
BOARD_SET(intel_stackable, stackable_wanted(p) && !param_is(p, AMD_STYLE));

/* The first two chips share a window, and the third has its own. */
static struct board *new_stack(struct kunit *test, unsigned int wires, unsigned int timing)
{
	struct board *b = board_new(test);

	b->config.compatible = SIM_COMPATIBLE_CFI;
	b->config.stacked = BANKS;
	b->config.windows = 2;
	b->config.unique = UNIQUE;
	b->config.wires = wires;
	b->config.timing = timing;
	board_create(b);

	return b;
}

static struct board *get_stack(struct kunit *test, unsigned int wires, unsigned int timing)
{
	struct board *b = new_stack(test, wires, timing);

	board_bind(b);
	KUNIT_ASSERT_EQ(test, b->mtd->size, BANKS * b->size);

	return b;
}

/* Main block @n of one chip. */
static u32 block_of(struct board *b, unsigned int bank, unsigned int n)
{
	return bank * b->size + board_main_block(b, n);
}

static void amd_unlock_cycles(struct board *b, unsigned int bank)
{
	board_command(b, bank * b->size + 0xaaa, 0xaa);
	board_command(b, bank * b->size + 0x554, 0x55);
}

static void amd_command(struct board *b, unsigned int bank, u8 command)
{
	amd_unlock_cycles(b, bank);
	board_command(b, bank * b->size + 0xaaa, command);
}

static u16 signature(struct board *b, u32 offset, unsigned int word)
{
	u16 value;

	if (board_is(b, AMD_STYLE))
		amd_command(b, offset / b->size, READ_SIGNATURE);
	else
		board_command(b, offset, READ_SIGNATURE);
	value = stnor_sim_read(b->sim, offset + 2 * word);
	board_command(b, offset, board_is(b, AMD_STYLE) ? AMD_RESET : INTEL_READ_ARRAY);

	return value;
}

/* What each chip itself says of its main block @n: 'L' if it is locked, and '.' if not. */
static const char *locks_across(struct board *b, unsigned int n)
{
	char *letters = (char *)board_buffer(b, BANKS + 1, 0);
	unsigned int bank;

	for (bank = 0; bank < BANKS; bank++)
		letters[bank] = signature(b, block_of(b, bank, n), SIGNATURE_LOCK) & 1 ? 'L' : '.';

	return letters;
}

/* Under cfi-flash, an AMD-style chip's volatile locks are in sysfs. */
static void set_lock(struct board *b, u32 offset, bool on)
{
	int err;

	if (board_is(b, AMD_STYLE))
		err = board_store_range(b, "volatile_lock", on ? "set" : "clear", offset, b->block);
	else if (on)
		err = mtd_lock(b->mtd, offset, b->block);
	else
		err = mtd_unlock(b->mtd, offset, b->block);
	KUNIT_EXPECT_EQ_MSG(b->test, err, 0, "at %#x", offset);
}

static void expect_usable(struct board *b, unsigned int bank, unsigned int n)
{
	u32 offset = block_of(b, bank, n);

	board_preload(b, offset, 64);
	KUNIT_EXPECT_EQ_MSG(b->test, board_erase(b, offset, b->block), 0, "chip %u", bank);
	EXPECT_READ(b, offset, board_program(b, offset, 64), 64);
}

static void expect_all_usable(struct board *b, unsigned int n)
{
	unsigned int bank;

	for (bank = 0; bank < BANKS; bank++)
		expect_usable(b, bank, n);
}

/* The erase can neither end nor be suspended until the fault is disarmed. */
static struct job *hold_an_erase(struct board *b, u32 offset)
{
	board_preload(b, offset, 64);
	stnor_sim_inject(b->sim, SIM_FAULT_HANG, 0, 1);

	return job_start_erase(b, offset, b->block);
}

static void others_work_while_one_erases(struct kunit *test)
{
	struct board *b = get_stack(test, 0, SIM_TIMING_INSTANT);
	unsigned int bank;

	for (bank = 0; bank < BANKS; bank++) {
		struct job *erase;

		stnor_sim_clear_counts(b->sim);
		erase = hold_an_erase(b, block_of(b, bank, 0));
		board_await(b, SIM_COUNT_FAULTS, 1);
		expect_usable(b, (bank + 1) % BANKS, 0);
		expect_usable(b, (bank + 2) % BANKS, 0);
		KUNIT_EXPECT_FALSE(test, job_ended(erase));

		stnor_sim_clear_faults(b->sim);
		KUNIT_EXPECT_EQ(test, job_wait(erase), 0);
		EXPECT_BLANK(b, erase->offset, erase->len);
		EXPECT_COUNT(b, ERASE_SUSPENDS, 0);
	}
}

/* Every chip then holds the shared Ready/Busy line low for the others. */
static void all_erase_at_once(struct kunit *test)
{
	bool has_pin = !param_is(test->param_value, M58LR128G);
	struct board *b = get_stack(test, has_pin ? SIM_WIRE_IRQ : 0, SIM_TIMING_TYPICAL);
	struct job *erases[BANKS];
	unsigned int bank;

	for (bank = 0; bank < BANKS; bank++)
		erases[bank] = hold_an_erase(b, block_of(b, bank, bank));
	KUNIT_EXPECT_EQ(test, atomic_read(&b->jobs_ended), 0);

	stnor_sim_clear_faults(b->sim);
	for (bank = 0; bank < BANKS; bank++) {
		KUNIT_EXPECT_EQ(test, job_wait(erases[bank]), 0);
		EXPECT_BLANK(b, erases[bank]->offset, b->block);
	}
}

static void erasing_one_whole_chip_spares_the_others(struct kunit *test)
{
	struct board *b = get_stack(test, 0, SIM_TIMING_INSTANT);
	u8 *below = board_preload(b, b->size - 16, 32);
	u8 *above = board_preload(b, 2 * b->size - 16, 32);

	KUNIT_EXPECT_EQ(test, board_erase(b, b->size, b->size), 0);
	EXPECT_ARRAY(b, b->size - 16, below, 16);
	EXPECT_BLANK(b, b->size, 16);
	EXPECT_BLANK(b, 2 * b->size - 16, 16);
	EXPECT_ARRAY(b, 2 * b->size, above + 16, 16);
}

static void locks_reach_their_chip(struct kunit *test)
{
	struct board *b = get_stack(test, 0, SIM_TIMING_INSTANT);

	set_lock(b, block_of(b, 1, 0), true);
	set_lock(b, block_of(b, 2, 1), true);
	KUNIT_EXPECT_STREQ(test, locks_across(b, 0), ".L.");
	KUNIT_EXPECT_STREQ(test, locks_across(b, 1), "..L");
	KUNIT_EXPECT_EQ(test, board_erase(b, block_of(b, 1, 0), b->block), -EROFS);
	KUNIT_EXPECT_EQ(test, board_write(b, block_of(b, 2, 1), "x", 1), -EROFS);
	expect_usable(b, 0, 0);
	expect_usable(b, 2, 0);

	set_lock(b, block_of(b, 1, 0), false);
	KUNIT_EXPECT_STREQ(test, locks_across(b, 0), "...");
	KUNIT_EXPECT_STREQ(test, locks_across(b, 1), "..L");
}

/* The first word of a chip's own user area. */
static u16 raw_user_otp(struct board *b, unsigned int bank)
{
	u16 value;

	if (!board_is(b, AMD_STYLE))
		return signature(b, bank * b->size, INTEL_USER_OTP);

	amd_command(b, bank, AMD_ENTER_EXTENDED);
	value = stnor_sim_read(b->sim, bank * b->size);
	amd_command(b, bank, READ_SIGNATURE);
	board_command(b, bank * b->size, 0);

	return value;
}

/* As with stock, the chips' areas follow each other. */
static void otp_reaches_its_chip(struct kunit *test)
{
	struct board *b = get_stack(test, 0, SIM_TIMING_INSTANT);
	u32 area = board_is(b, M30LW128D) ? 8 : board_is(b, M58LR128G) ? 264 : 256;
	unsigned int bank;
	u16 word, words[4];
	size_t retlen;

	for (bank = 0; bank < BANKS; bank++) {
		KUNIT_ASSERT_EQ(test, mtd_read_fact_prot_reg(b->mtd, 8 * bank, 8, &retlen,
							     (u8 *)words), 0);
		KUNIT_ASSERT_EQ(test, retlen, 8);
		KUNIT_EXPECT_EQ(test, words[0], (u16)(UNIQUE + bank));
	}

	for (bank = 1; bank < BANKS; bank++) {
		word = 0x1230 + bank;
		KUNIT_EXPECT_EQ(test, mtd_write_user_prot_reg(b->mtd, bank * area, 2, &retlen,
							      (u8 *)&word), 0);
	}
	KUNIT_EXPECT_EQ(test, raw_user_otp(b, 0), 0xffff);
	KUNIT_EXPECT_EQ(test, raw_user_otp(b, 1), 0x1231);
	KUNIT_EXPECT_EQ(test, raw_user_otp(b, 2), 0x1232);
}

static void otp_lock_reaches_its_chip(struct kunit *test)
{
	struct board *b = get_stack(test, 0, SIM_TIMING_INSTANT);
	u32 area = board_is(b, M58LR128G) ? 264 : 8;
	size_t retlen;

	KUNIT_ASSERT_EQ(test, mtd_lock_user_prot_reg(b->mtd, area, 8), 0);
	board_power_cycle(b);
	KUNIT_EXPECT_EQ(test, mtd_write_user_prot_reg(b->mtd, 0, 2, &retlen, "xx"), 0);
	KUNIT_EXPECT_EQ(test, mtd_write_user_prot_reg(b->mtd, area, 2, &retlen, "xx"), -EROFS);
	KUNIT_EXPECT_EQ(test, mtd_write_user_prot_reg(b->mtd, 2 * area, 2, &retlen, "xx"), 0);
	KUNIT_EXPECT_EQ(test, raw_user_otp(b, 1), 0xffff);
}

static void hung_chip_leaves_the_others_working(struct kunit *test)
{
	struct board *b = get_stack(test, 0, SIM_TIMING_INSTANT);
	u8 byte;

	stnor_sim_inject(b->sim, SIM_FAULT_HANG, 0, 1);
	KUNIT_EXPECT_EQ(test, board_write(b, block_of(b, 1, 0), "x", 1), -ETIMEDOUT);
	expect_usable(b, 0, 0);
	expect_usable(b, 2, 0);
	KUNIT_EXPECT_EQ(test, board_read(b, block_of(b, 1, 0), &byte, 1), -ETIMEDOUT);

	stnor_sim_clear_faults(b->sim);
	expect_all_usable(b, 0);
}

/* The one line resets all three. */
static void reset_for_one_chip_keeps_the_locks_of_all(struct kunit *test)
{
	struct board *b = get_stack(test, SIM_WIRE_RESET, SIM_TIMING_INSTANT);

	set_lock(b, block_of(b, 0, 1), true);
	set_lock(b, block_of(b, 2, 1), true);
	stnor_sim_inject(b->sim, SIM_FAULT_HANG, 0, 1);
	KUNIT_EXPECT_EQ(test, board_write(b, block_of(b, 1, 0), "x", 1), 0);
	EXPECT_COUNT(b, RESETS, 1);
	KUNIT_EXPECT_STREQ(test, locks_across(b, 1), "L.L");
	expect_all_usable(b, 0);
}

static void suspend_with_power_loss_keeps_the_locks_of_all(struct kunit *test)
{
	struct board *b = get_stack(test, 0, SIM_TIMING_INSTANT);

	set_lock(b, block_of(b, 1, 1), true);
	set_lock(b, block_of(b, 2, 2), true);
	KUNIT_ASSERT_EQ(test, mtd_suspend(b->mtd), 0);
	stnor_sim_power_cycle(b->sim);
	mtd_resume(b->mtd);

	KUNIT_EXPECT_STREQ(test, locks_across(b, 1), ".L.");
	KUNIT_EXPECT_STREQ(test, locks_across(b, 2), "..L");
	expect_all_usable(b, 0);
}

static void suspend_waits_for_the_last_chip(struct kunit *test)
{
	struct board *b = get_stack(test, 0, SIM_TIMING_TYPICAL);
	struct job *erase;

	board_preload(b, block_of(b, BANKS - 1, 0), 64);
	erase = job_start_erase(b, block_of(b, BANKS - 1, 0), 2 * b->block);
	KUNIT_ASSERT_EQ(test, mtd_suspend(b->mtd), 0);
	KUNIT_EXPECT_TRUE(test, stnor_sim_in_read_mode(b->sim));
	stnor_sim_power_cycle(b->sim);
	mtd_resume(b->mtd);

	KUNIT_EXPECT_EQ(test, job_wait(erase), 0);
	EXPECT_BLANK(b, erase->offset, erase->len);
}

static void leave_erasing(struct board *b, unsigned int bank)
{
	u32 offset = block_of(b, bank, 0);

	if (board_is(b, AMD_STYLE)) {
		amd_command(b, bank, AMD_ERASE_SETUP);
		amd_unlock_cycles(b, bank);
		board_command(b, offset, AMD_BLOCK_ERASE);
		return;
	}

	if (board_is(b, M58LR128G))
		raw_unlock(b, offset);
	board_command(b, offset, INTEL_BLOCK_ERASE);
	board_command(b, offset, INTEL_CONFIRM);
}

static void leave_in_a_command(struct board *b, unsigned int bank)
{
	if (board_is(b, AMD_STYLE))
		amd_command(b, bank, AMD_BYPASS);
	else
		board_command(b, block_of(b, bank, 1), INTEL_BLOCK_ERASE);
}

/* A chip that does not answer the query would be taken for a hole, and the rest would move. */
static void warm_reset(struct kunit *test, void (*leave)(struct board *b, unsigned int bank))
{
	unsigned int bank;

	for (bank = 0; bank < BANKS; bank++) {
		struct board *b = new_stack(test, 0, SIM_TIMING_TYPICAL);
		u8 *kept = board_preload(b, block_of(b, bank, 1), 64);

		leave(b, bank);
		KUNIT_ASSERT_FALSE(test, stnor_sim_in_read_mode(b->sim));
		board_bind(b);
		KUNIT_ASSERT_EQ_MSG(test, b->mtd->size, BANKS * b->size, "chip %u", bank);
		EXPECT_READ(b, block_of(b, bank, 1), kept, 64);
		expect_usable(b, bank, 0);
		board_put(b);
	}
}

static void probe_finds_a_chip_that_is_erasing(struct kunit *test)
{
	warm_reset(test, leave_erasing);
}

static void probe_finds_a_chip_that_is_in_a_command(struct kunit *test)
{
	warm_reset(test, leave_in_a_command);
}

static struct kunit_case stacked_cases[] = {
	BOARD_CASE(others_work_while_one_erases, stackable),
	BOARD_CASE(all_erase_at_once, stackable),
	BOARD_CASE(erasing_one_whole_chip_spares_the_others, stackable),
	BOARD_CASE(locks_reach_their_chip, stackable_with_locks),
	BOARD_CASE(otp_reaches_its_chip, stackable_with_locks),
	BOARD_CASE(otp_lock_reaches_its_chip, intel_stackable),
	BOARD_CASE(hung_chip_leaves_the_others_working, stackable),
	BOARD_CASE(reset_for_one_chip_keeps_the_locks_of_all, stackable_with_locks),
	BOARD_CASE(suspend_with_power_loss_keeps_the_locks_of_all, stackable_with_locks),
	BOARD_CASE(suspend_waits_for_the_last_chip, stackable),
	BOARD_CASE(probe_finds_a_chip_that_is_erasing, stackable),
	BOARD_CASE(probe_finds_a_chip_that_is_in_a_command, stackable),
	{ }
};

static struct kunit_suite stacked_suite = {
	.name = "stnor-cfi-stacked",
	.test_cases = stacked_cases,
};

kunit_test_suite(stacked_suite);
