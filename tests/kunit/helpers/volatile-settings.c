// SPDX-License-Identifier: GPL-2.0
/*
 * Applies a chip's volatile settings, and checks by their effects that they are still in
 * force.
 */
#include <linux/property.h>

#include "volatile-settings.h"

enum { LOCKED_BLOCK = 9, LOCKED_DOWN_BLOCK, READ_LOCKED_BLOCK };

#define M58_CONFIG_WORD		5
#define M58_ASYNCHRONOUS	BIT(15)

static void set_on_block(struct board *b, const char *file, unsigned int n)
{
	KUNIT_ASSERT_EQ(b->test, board_store_range(b, file, "set", board_main_block(b, n),
						   b->block), 0);
}

static void expect_only_block(struct board *b, const char *file, unsigned int n)
{
	KUNIT_EXPECT_STREQ(b->test, board_show(b, file),
			   board_range_text(b, board_main_block(b, n), b->block));
}

struct board *settings_board(struct kunit *test, unsigned int wires, unsigned int timing)
{
	static const struct property_entry burst[] = { PROPERTY_ENTRY_BOOL("st,sync-burst"), { } };
	struct board *b = board_new(test);

	b->config.wires = wires;
	b->config.timing = timing;
	/* So that a reset would change the unlocked blocks as well as the locked one. */
	if (!param_is_cfi_flash(b->param))
		b->config.options = SIM_OPT_LOCKED_AT_POWER_UP;
	if (board_is(b, M58LR128G)) {
		b->config.properties = burst;
		b->any_mode = true;
	}
	board_bind(b);
	if (!param_can_lock(b->param))
		return b;

	KUNIT_ASSERT_EQ(test, mtd_lock(b->mtd, board_main_block(b, LOCKED_BLOCK), b->block), 0);
	if (board_is(b, INSTANT_LOCKS | M50LPW116))
		set_on_block(b, "lock_down", LOCKED_DOWN_BLOCK);
	if (board_is(b, M50LPW116))
		set_on_block(b, "read_lock", READ_LOCKED_BLOCK);
	if (board_has_security_files(b))
		KUNIT_ASSERT_EQ(test, board_store(b, "freeze", "1"), 0);

	return b;
}

void settings_expect_kept(struct board *b)
{
	u32 locked = board_main_block(b, LOCKED_BLOCK);
	u32 rest = board_main_block(b, READ_LOCKED_BLOCK + 1);
	struct kunit *test = b->test;

	if (!param_can_lock(b->param))
		return;

	KUNIT_EXPECT_EQ(test, mtd_is_locked(b->mtd, 0, locked), 0);
	KUNIT_EXPECT_EQ(test, mtd_is_locked(b->mtd, locked, b->block), 1);
	KUNIT_EXPECT_EQ(test, mtd_is_locked(b->mtd, rest, b->size - rest), 0);
	KUNIT_EXPECT_EQ(test, board_write(b, locked, "x", 1), -EROFS);

	if (board_is(b, INSTANT_LOCKS | M50LPW116))
		expect_only_block(b, "lock_down", LOCKED_DOWN_BLOCK);
	if (board_is(b, M50LPW116))
		expect_only_block(b, "read_lock", READ_LOCKED_BLOCK);
	if (board_has_security_files(b))
		KUNIT_EXPECT_EQ(test, board_store(b, "nonvolatile_lock", "set 0 %u", b->block),
				-EROFS);
	if (board_is(b, M58LR128G))
		KUNIT_EXPECT_FALSE(test, raw_signature(b, 0, M58_CONFIG_WORD) & M58_ASYNCHRONOUS);
}
