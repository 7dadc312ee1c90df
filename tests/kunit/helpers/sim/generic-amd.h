/* SPDX-License-Identifier: GPL-2.0 */
/*
 * AMD-style commands for a board that open_board() has made.
 */
#ifndef STNOR_TEST_SIM_GENERIC_AMD_H
#define STNOR_TEST_SIM_GENERIC_AMD_H

#include "generic-chip.h"

static inline void unlock(struct kunit *test)
{
	wr(test, 0xaaa, 0xaa);
	wr(test, 0x555, 0x55);
}

static inline void command(struct kunit *test, u8 code)
{
	unlock(test);
	wr(test, 0xaaa, code);
}

static inline void start_word(struct kunit *test, u32 addr, u16 value)
{
	command(test, 0xa0);
	wr(test, addr, value);
}

static inline void erase(struct kunit *test, u32 addr)
{
	command(test, 0x80);
	unlock(test);
	wr(test, addr, 0x30);
}

static inline void load(struct kunit *test, u32 addr, u32 entries)
{
	u32 i;

	unlock(test);
	wr2(test, addr, 0x25, entries - 1);
	for (i = 0; i < entries; i++)
		wr(test, addr + i * unit(test), i + 1);
}

static inline bool toggles(struct kunit *test, u32 addr)
{
	u32 first = rd(test, addr);

	return (first ^ rd(test, addr)) & 0x40;
}

static inline bool busy_us(struct kunit *test, u32 addr, u32 us)
{
	bool early;

	stnor_sim_skip(test->priv, (u64)us * NSEC_PER_USEC - MARGIN_NS);
	early = !toggles(test, addr);
	stnor_sim_skip(test->priv, MARGIN_NS);
	return !toggles(test, addr) && !early;
}

#define EXPECT_BUSY(test, addr, us)	EXPECT_CALL(test, true, busy_us, addr, us)

#endif /* STNOR_TEST_SIM_GENERIC_AMD_H */
