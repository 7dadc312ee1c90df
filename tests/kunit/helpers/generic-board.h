/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Boards with any chip under a cfi-flash node. Their geometry is not known in advance, so the
 * checks compare the driver's results with the emulator's array and with the stock drivers.
 */
#ifndef STNOR_TEST_GENERIC_BOARD_H
#define STNOR_TEST_GENERIC_BOARD_H

#include "bus-hooks.h"
#include "cfi-tables.h"

/**
 * struct any_chip - a case's parameter
 * @name: for the log
 * @config: the board. Its part is "cfi" and its IDs are plain ones, unless given.
 * @lies: optional: lines of a table that the chip shows in place of the true ones
 */
struct any_chip {
	const char *name;
	struct stnor_sim_config config;
	const char *lies;
};

/* Created, and not yet bound. Of the geometry in &struct board only size and width are set. */
struct board *any_chip_board(struct kunit *test, const struct any_chip *chip);
void any_chip_lie(struct board *b, const char *lines);

/* The MTD's size and blocks, and its user OTP regions, as text to compare. */
const char *any_chip_geometry(struct board *b, struct mtd_info *mtd);
const char *any_chip_otp(struct board *b, struct mtd_info *mtd);

/* Erase and program the first and the last block of each region. */
void any_chip_expect_works(struct board *b);

/*
 * any_chip_tap() leaves the device without a driver. any_chip_probe() returns what probe
 * does. If that is an error it must be -ENODEV, after one line and few bus cycles, all
 * inside the windows, with the chips in read mode and nothing programmed or erased.
 */
struct tap *any_chip_tap(struct board *b);
int any_chip_probe(struct tap *tap);

/* Give the board to the kernel's own drivers, until board_unbind(). */
void any_chip_bind_stock(struct board *b);

#endif /* STNOR_TEST_GENERIC_BOARD_H */
