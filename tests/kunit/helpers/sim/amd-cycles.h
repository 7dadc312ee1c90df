/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Raw bus cycles for the suites of the AMD-style models. The suites spell out commands as the
 * datasheets' tables do, so that they share no constant with the models.
 */
#ifndef STNOR_TEST_SIM_AMD_CYCLES_H
#define STNOR_TEST_SIM_AMD_CYCLES_H

#include <kunit/test.h>
#include <linux/sizes.h>
#include <linux/time64.h>

#include "board.h"

#define US(us)		((u64)(us) * NSEC_PER_USEC)
#define MS(ms)		((u64)(ms) * NSEC_PER_MSEC)

/* Starts of three main blocks, away from either end of every variant. */
#define BLOCK_A		0x040000
#define BLOCK_B		0x080000
#define BLOCK_C		0x0c0000

/**
 * struct amd_rig - one chip on a manual clock, at typical timing
 * @test: the running case
 * @sim: its board
 * @m29w128g: the chip is of that family, and not an M29W320D
 * @top: its WP pin protects the last block, and not the first
 * @x8: it is in 8-bit mode
 * @width: bytes in a cycle
 * @ones: a cycle of all ones
 * @block_size: of a main block
 * @word_ns: typical time of a word program
 * @erase_ns: typical time of a block erase
 * @suspend_ns: typical latency of Erase Suspend
 */
struct amd_rig {
	struct kunit *test;
	struct stnor_sim *sim;
	bool m29w128g;
	bool top;
	bool x8;
	unsigned int width;
	u32 ones;
	u32 block_size;
	u64 word_ns;
	u64 erase_ns;
	u64 suspend_ns;
};

#define DECLARE_GENERATOR(name)	const void *BOARD_GENERATOR(name)

DECLARE_GENERATOR(amd_all_gen_params);
DECLARE_GENERATOR(m29w128g_gen_params);
DECLARE_GENERATOR(m29w128g_x16_gen_params);
DECLARE_GENERATOR(m29w320d_gen_params);

struct amd_rig *amd_rig_with(struct kunit *test, struct stnor_sim_config *config);
struct amd_rig *amd_rig(struct kunit *test, u64 options);

static inline u32 rig_read(struct amd_rig *r, u32 offset)
{
	return stnor_sim_read(r->sim, offset);
}

static inline void rig_write(struct amd_rig *r, u32 offset, u32 value)
{
	stnor_sim_write(r->sim, offset, value & r->ones);
}

static inline void rig_skip(struct amd_rig *r, u64 ns)
{
	stnor_sim_skip(r->sim, ns);
}

void rig_unlock(struct amd_rig *r);
void rig_command(struct amd_rig *r, u8 code);
void rig_pair(struct amd_rig *r, u8 code, u32 offset, u32 value);
void rig_exit(struct amd_rig *r);
void rig_start_program(struct amd_rig *r, u32 offset, u32 value);
void rig_program(struct amd_rig *r, u32 offset, u32 value);
void rig_start_erase(struct amd_rig *r, u32 offset);
void rig_start_chip_erase(struct amd_rig *r);
void rig_suspended_erase(struct amd_rig *r, u32 offset);
void rig_protect(struct amd_rig *r, u32 offset);
u32 rig_lock_status(struct amd_rig *r, u32 offset);
u32 rig_wp_offset(struct amd_rig *r);
bool rig_writable(struct amd_rig *r, u32 offset);
bool rig_holds(struct amd_rig *r, u32 offset, u32 len, u8 value);
bool rig_status_is(struct amd_rig *r, u32 offset, const char *row);
bool rig_busy_for(struct amd_rig *r, u64 ns);

/* Each of these reports to the test in scope, at the line that uses it. */
#define EXPECT_READ(r, offset, value) do {					\
	struct amd_rig *rig = (r);						\
										\
	KUNIT_EXPECT_EQ(test, rig_read(rig, offset), (u32)(value) & rig->ones);	\
} while (0)
#define EXPECT_HOLDS(r, offset, len, value) \
	KUNIT_EXPECT_TRUE(test, rig_holds(r, offset, len, value))
#define EXPECT_BUSY_FOR(r, ns)	KUNIT_EXPECT_TRUE(test, rig_busy_for(r, ns))
#define EXPECT_READ_MODE(r)	KUNIT_EXPECT_TRUE(test, stnor_sim_in_read_mode((r)->sim))
#define EXPECT_COUNT(r, counter, n) \
	KUNIT_EXPECT_EQ(test, stnor_sim_count((r)->sim, SIM_COUNT_##counter), (u64)(n))
#define EXPECT_VIOLATION(r, statement)	SIM_EXPECT_VIOLATIONS(test, (r)->sim, 1, statement)

/*
 * @row is DQ7, DQ6, DQ5, DQ3, DQ2, DQ1 and Ready/Busy, each as 0, 1, T for
 * toggling, N for not toggling, or - for unspecified.
 */
#define EXPECT_STATUS(r, offset, row)	KUNIT_EXPECT_TRUE(test, rig_status_is(r, offset, row))

#endif /* STNOR_TEST_SIM_AMD_CYCLES_H */
