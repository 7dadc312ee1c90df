/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Raw bus cycles for the suites of the Intel-style models. Commands, addresses and results are
 * the datasheets' numbers, so that the suites share no constant with the models.
 */
#ifndef STNOR_TEST_SIM_INTEL_CYCLES_H
#define STNOR_TEST_SIM_INTEL_CYCLES_H

#include <kunit/test.h>
#include <linux/sizes.h>

#include "board.h"

/* Longer than any bus cycle, and shorter than any operation. */
#define MARGIN_NS		700
#define LONGEST_NS		(200ULL * NSEC_PER_SEC)

/* The case's board is test->priv from here on. */
static inline void open_board(struct kunit *test, const struct stnor_sim_config *board)
{
	struct stnor_sim_config config = *board;

	config.manual_clock = true;
	config.timing = SIM_TIMING_TYPICAL;
	test->priv = sim_test_board(test, &config);
}

static inline u32 rd(struct kunit *test, u32 addr)
{
	return stnor_sim_read(test->priv, addr);
}

static inline void wr(struct kunit *test, u32 addr, u32 value)
{
	stnor_sim_write(test->priv, addr, value);
}

static inline void wr2(struct kunit *test, u32 addr, u32 first, u32 second)
{
	wr(test, addr, first);
	wr(test, addr, second);
}

static inline void pin(struct kunit *test, enum sim_pin which, unsigned int level)
{
	stnor_sim_set_pin(test->priv, which, level);
}

/* Bytes in a cycle. */
static inline u32 unit(struct kunit *test)
{
	return stnor_sim_bank_width(test->priv);
}

static inline u32 ones(struct kunit *test)
{
	return GENMASK(8 * unit(test) - 1, 0);
}

static inline void finish(struct kunit *test)
{
	stnor_sim_skip(test->priv, LONGEST_NS);
}

static inline void program(struct kunit *test, u32 addr, u32 value)
{
	wr2(test, addr, 0x40, value);
	finish(test);
}

static inline void start_erase(struct kunit *test, u32 addr)
{
	wr2(test, addr, 0x20, 0xd0);
}

static inline void suspend(struct kunit *test, u32 addr)
{
	wr(test, addr, 0xb0);
	finish(test);
}

/* All of a buffer program but its confirm. Entry i holds i + 1. */
static inline void load_buffer(struct kunit *test, u32 addr, u32 entries)
{
	u32 i;

	wr2(test, addr, 0xe8, entries - 1);
	for (i = 0; i < entries; i++)
		wr(test, addr + i * unit(test), i + 1);
}

static inline u32 read_after(struct kunit *test, u8 command, u32 addr)
{
	wr(test, addr, command);
	return rd(test, addr);
}

/* Whether SR7 at @addr rises @us after the last cycle, and no sooner. */
static inline bool takes_us(struct kunit *test, u32 addr, u32 us)
{
	bool early;

	stnor_sim_skip(test->priv, (u64)us * NSEC_PER_USEC - MARGIN_NS);
	early = rd(test, addr) & 0x80;
	stnor_sim_skip(test->priv, MARGIN_NS);
	return rd(test, addr) & 0x80 && !early;
}

/* The status at @addr, which is then cleared. */
static inline u32 take_status(struct kunit *test, u32 addr)
{
	u32 status = rd(test, addr);

	wr(test, addr, 0x50);
	return status;
}

static inline u64 counted(struct kunit *test, enum sim_counter counter)
{
	return stnor_sim_count(test->priv, counter);
}

/* Macros, so that a failure names the line of the case. */
#define EXPECT_CALL(test, value, fn, ...) do {				\
	struct kunit *kunit = (test);					\
									\
	KUNIT_EXPECT_EQ(kunit, fn(kunit, __VA_ARGS__), value);		\
} while (0)

#define EXPECT_VIOLATION(test, statement) do {				\
	struct kunit *kunit = (test);					\
									\
	SIM_EXPECT_VIOLATIONS(kunit, kunit->priv, 1, statement);	\
} while (0)

#define EXPECT_READ(test, addr, value)		EXPECT_CALL(test, value, rd, addr)
#define EXPECT_RESULT(test, addr, value)	EXPECT_CALL(test, value, take_status, addr)
#define EXPECT_TAKES(test, addr, us)		EXPECT_CALL(test, true, takes_us, addr, us)
#define EXPECT_ARRAY(test, addr, value)		EXPECT_CALL(test, value, read_after, 0xff, addr)
#define EXPECT_STATUS(test, addr, value)	EXPECT_CALL(test, value, read_after, 0x70, addr)
#define EXPECT_SIGNATURE(test, addr, value)	EXPECT_CALL(test, value, read_after, 0x90, addr)
#define EXPECT_COUNT(test, name, value)		EXPECT_CALL(test, value, counted, SIM_COUNT_##name)

#endif /* STNOR_TEST_SIM_INTEL_CYCLES_H */
