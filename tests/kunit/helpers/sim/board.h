/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Boards for the emulator's suites.
 */
#ifndef STNOR_TEST_SIM_BOARD_H
#define STNOR_TEST_SIM_BOARD_H

#include <kunit/test.h>

#include "../../../../drivers/sim/sim.h"
#include "../compat.h"

/**
 * sim_test_board() - make a board that lasts as long as the test case
 * @test: the case, which is aborted if the board cannot be made, and fails if
 *	it leaves a violation behind
 * @config: the board
 *
 * Return: the board.
 */
struct stnor_sim *sim_test_board(struct kunit *test, const struct stnor_sim_config *config);

/* The statements cause exactly @count violations, which are then forgotten. */
#define SIM_EXPECT_VIOLATIONS(test, sim, count, ...)				\
do {										\
	struct stnor_sim *__sim = (sim);					\
	struct kunit *__test = (test);						\
										\
	KUNIT_EXPECT_EQ(__test, stnor_sim_take_violations(__sim), 0);		\
	stnor_sim_expect_violations(__sim, true);				\
	__VA_ARGS__;								\
	stnor_sim_expect_violations(__sim, false);				\
	KUNIT_EXPECT_EQ(__test, stnor_sim_take_violations(__sim), count);	\
} while (0)

#endif /* STNOR_TEST_SIM_BOARD_H */
