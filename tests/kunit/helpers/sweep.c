// SPDX-License-Identifier: GPL-2.0
/*
 * Chooses the bus cycles of a sweep, and injects its faults.
 */
#include "sweep.h"

#define FIRST_CYCLES	24
#define FOCUS_CYCLES	32
#define LAST_CYCLES	16
#define SAMPLES		(12 * min(board_scale, 5U))

/* A longer request spends its cycles in a loop, such as the read-back of an erase. */
#define FULL_CYCLES	SZ_4K

/*
 * Return: the cycle to try after @cycle, in a request of @cycles. The first and the last
 * cycles are all tried, and so are those from @focus on, unless that is 0. The others are
 * sampled, except on our own parts in a full sweep.
 */
u32 sweep_next(struct board *b, u32 cycle, u32 cycles, u32 focus)
{
	u32 limit = cycle < focus ? focus : cycles - LAST_CYCLES;

	if (sweep_in_full() && cycles <= FULL_CYCLES && !param_is_cfi_flash(b->param))
		return cycle + 1;
	if (cycle < FIRST_CYCLES || cycles < 2 * (FIRST_CYCLES + LAST_CYCLES) ||
	    cycle + LAST_CYCLES >= cycles || (focus && cycle - focus < FOCUS_CYCLES))
		return cycle + 1;

	return min(cycle + 1 + board_random(b, 2 * cycles / SAMPLES), limit);
}

/* After a reset inside a command, the remaining cycles break the chip's protocol. */
void sweep_arm(struct board *b, enum sim_fault fault, u32 cycle)
{
	KUNIT_ASSERT_EQ(b->test, stnor_sim_violations(b->sim), 0);
	stnor_sim_expect_violations(b->sim, fault == SIM_FAULT_RESET);
	stnor_sim_inject(b->sim, fault, cycle, 1);
}

/* Take the fault away, and give the power back. */
void sweep_disarm(struct board *b, enum sim_fault fault)
{
	stnor_sim_clear_faults(b->sim);
	stnor_sim_set_power(b->sim, true);
	stnor_sim_expect_violations(b->sim, false);
	if (fault == SIM_FAULT_RESET)
		stnor_sim_take_violations(b->sim);
}
