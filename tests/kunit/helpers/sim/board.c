// SPDX-License-Identifier: GPL-2.0
/*
 * Creates boards for the emulator's suites, and destroys them when the case ends.
 */
#include <kunit/resource.h>
#include <linux/module.h>

#include "board.h"

struct sim_test_board {
	struct kunit *test;
	struct stnor_sim *sim;
};

static void sim_test_board_release(void *data)
{
	struct sim_test_board *board = data;

	KUNIT_EXPECT_EQ(board->test, stnor_sim_violations(board->sim), 0);
	stnor_sim_destroy(board->sim);
}

struct stnor_sim *sim_test_board(struct kunit *test, const struct stnor_sim_config *config)
{
	struct sim_test_board *board = kunit_kzalloc(test, sizeof(*board), GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, board);
	board->test = test;
	board->sim = stnor_sim_create(config);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, board->sim);
	KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, sim_test_board_release, board), 0);

	return board->sim;
}

MODULE_DESCRIPTION("KUnit tests of the ST NOR flash emulator");
MODULE_LICENSE("GPL");
