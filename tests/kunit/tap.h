/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A tap between a driver and the emulator's bus.
 */
#ifndef STNOR_TEST_TAP_H
#define STNOR_TEST_TAP_H

#include "fixture.h"

/**
 * struct tap - sees each of the driver's accesses
 * @b: the board
 * @bus: the driver's platform data, which it reads at probe
 * @accesses: counts them
 * @outside: counts those that were not inside one of the device's windows
 * @after: optional: called after each, in the driver's context
 * @data: for @after
 */
struct tap {
	struct board *b;
	struct stnor_bus *bus;
	unsigned int accesses;
	unsigned int outside;
	void (*after)(struct tap *tap);
	void *data;
};

/* Leaves the device without its driver, for board_probe(). Not for the A/A Mux. */
struct tap *tap_insert(struct board *b);

/* Takes the device away too. The end of the case does this otherwise. */
void tap_remove(struct tap *tap);

#endif /* STNOR_TEST_TAP_H */
