/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A tap sits between a driver and the emulator's bus. Its hooks let a case watch each access,
 * drop a write, or change the result of a read.
 */
#ifndef STNOR_TEST_BUS_HOOKS_H
#define STNOR_TEST_BUS_HOOKS_H

#include "fixture.h"

/**
 * struct tap - sees each of the driver's accesses
 * @b: the board
 * @bus: the driver's platform data, which it reads at probe
 * @accesses: counts them
 * @outside: counts those that were not inside one of the device's windows
 * @offset: of the present access, from the start of the first window
 * @written: the value of the last write
 * @reads: counts the single reads since
 * @hears: optional: whether a write is to reach the chip
 * @answer: optional: what a read is to give in place of @value
 * @copied: optional: may change the bytes that a copy has read
 * @after: optional: called after each, in the driver's context
 * @events: for the hooks
 * @data: likewise
 */
struct tap {
	struct board *b;
	struct stnor_bus *bus;
	unsigned int accesses;
	unsigned int outside;
	u32 offset;
	u32 written;
	unsigned int reads;
	bool (*hears)(struct tap *tap, u32 value);
	u32 (*answer)(struct tap *tap, resource_size_t addr, u32 value);
	void (*copied)(struct tap *tap, u8 *bytes, size_t len);
	void (*after)(struct tap *tap);
	unsigned int events;
	void *data;
};

/* Leaves the device without its driver, for board_probe(). Not for the A/A Mux. */
struct tap *tap_insert(struct board *b);

/*
 * For &tap.after: a bus on which a word program lasts two or three accesses. With
 * this timing both are so slow that the CPU's own speed makes no difference.
 */
#define TAP_SLOW_TIMING		(10 * SIM_TIMING_TYPICAL)

void tap_slow_down(struct tap *tap);

/* Takes the device away too. The end of the case does this otherwise. */
void tap_remove(struct tap *tap);

#endif /* STNOR_TEST_BUS_HOOKS_H */
