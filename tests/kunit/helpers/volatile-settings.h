/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The volatile settings that a user can make on a chip. The driver must restore them when the
 * chip loses them.
 */
#ifndef STNOR_TEST_VOLATILE_SETTINGS_H
#define STNOR_TEST_VOLATILE_SETTINGS_H

#include "fixture.h"

/* A bound board with the settings made, clear of the blocks that trials use. */
struct board *settings_board(struct kunit *test, unsigned int wires, unsigned int timing);
void settings_expect_kept(struct board *b);

#endif /* STNOR_TEST_VOLATILE_SETTINGS_H */
