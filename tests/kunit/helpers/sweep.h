/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A sweep repeats a request, with a reset or a power cut at a later bus cycle each time.
 */
#ifndef STNOR_TEST_SWEEP_H
#define STNOR_TEST_SWEEP_H

#include "fixture.h"

/* Whether there is time for every cycle: in a long run, and not on an emulated CPU. */
static inline bool sweep_in_full(void)
{
	return IS_ENABLED(CONFIG_UML) && board_scale > 1;
}

/* The bus cycles since the emulator's counters were cleared. */
static inline u32 sweep_cycles(struct board *b)
{
	return board_count(b, SIM_COUNT_READS) + board_count(b, SIM_COUNT_WRITES);
}

u32 sweep_next(struct board *b, u32 cycle, u32 cycles, u32 focus);
void sweep_arm(struct board *b, enum sim_fault fault, u32 cycle);
void sweep_disarm(struct board *b, enum sim_fault fault);

#endif /* STNOR_TEST_SWEEP_H */
