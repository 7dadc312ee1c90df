/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Creates generic chips on a manual clock, for suites that make raw bus cycles.
 */
#ifndef STNOR_TEST_SIM_GENERIC_CHIP_H
#define STNOR_TEST_SIM_GENERIC_CHIP_H

#include "../cfi-tables.h"
#include "intel-cycles.h"

static inline void open_chip_of(struct kunit *test, const char *table, u16 maker, u16 device)
{
	const struct stnor_sim_config config = {
		.part = "cfi",
		.cfi = table,
		.ids = { maker, device },
	};

	open_board(test, &config);
}

static inline void open_chip(struct kunit *test, const char *table)
{
	open_chip_of(test, table, PLAIN_MAKER, PLAIN_DEVICE);
}

/* What the array holds in the cycle at @addr, whatever the chip's mode. */
static inline u32 cell(struct kunit *test, u32 addr)
{
	u16 word;
	u8 byte;

	if (unit(test) == 1) {
		stnor_sim_peek(test->priv, addr, &byte, 1);
		return byte;
	}
	stnor_sim_peek(test->priv, addr, &word, 2);
	return word;
}

#define EXPECT_CELL(test, addr, value)	EXPECT_CALL(test, value, cell, addr)

/* With zeros around it, @erase at @start must blank exactly @size bytes. */
static inline void expect_block(struct kunit *test, void (*erase)(struct kunit *test, u32 addr),
				u32 start, u32 size)
{
	bool last = start + size == stnor_sim_size(test->priv);
	u32 step = unit(test);

	stnor_sim_fill(test->priv, start ? start - step : 0, 0, 2 * step);
	stnor_sim_fill(test->priv, start + size - step, 0, last ? step : 2 * step);
	erase(test, start);
	finish(test);

	EXPECT_CELL(test, start, ones(test));
	EXPECT_CELL(test, start + size - step, ones(test));
	if (start)
		EXPECT_CELL(test, start - step, 0);
	if (!last)
		EXPECT_CELL(test, start + size, 0);
}

/* A command, a table that promises it, and one that does not. */
struct promise {
	const char *name;
	void (*use)(struct kunit *test);
	const char *with, *without;
};

static inline void command_needs_its_promise(struct kunit *test)
{
	const struct promise *promise = test->param_value;

	open_chip(test, promise->with);
	promise->use(test);
	KUNIT_EXPECT_FALSE(test, stnor_sim_in_read_mode(test->priv));

	open_chip(test, promise->without);
	EXPECT_VIOLATION(test, promise->use(test));
}

#endif /* STNOR_TEST_SIM_GENERIC_CHIP_H */
