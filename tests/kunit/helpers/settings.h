/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Everything volatile that a user can set on a chip, and that the driver has
 * to bring back when the chip has lost it.
 */
#ifndef STNOR_TEST_SETTINGS_H
#define STNOR_TEST_SETTINGS_H

#include "fixture.h"

/* A bound board with the settings made, clear of the blocks that trials use. */
struct board *settings_board(struct kunit *test, unsigned int wires, unsigned int timing);
void settings_expect_kept(struct board *b);

#endif /* STNOR_TEST_SETTINGS_H */
