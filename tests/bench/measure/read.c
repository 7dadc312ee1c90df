// SPDX-License-Identifier: GPL-2.0
/*
 * Rows that time reads of an idle chip, and the cost of a bus cycle.
 */
#include <math.h>
#include <stdlib.h>

#include "bench.h"

#define READ_LENGTH	(128 * KIB)
#define ROUNDS		4
#define OF_STOCK	1

struct result measure_read(struct board *board)
{
	u8 *data = array_scramble(board, WORK, READ_LENGTH);
	double time = INFINITY;

	/* A tick, or the kernel's search for a buffer, can outweigh the driver's own time. */
	for (unsigned int round = 0; round < ROUNDS; round++)
		time = fmin(time, timed_read(board, WORK, data, READ_LENGTH));
	free(data);

	return (struct result) {
		.value = READ_LENGTH / time / MIB,
		.limit = READ_LENGTH / read_limit(board, READ_LENGTH) / MIB,
	};
}

static struct result measure_read_and_cycles(struct board *board)
{
	if (board->driver == OURS)
		row("cycles", board->setup->name, text("%.0f", board->cost.read / NS),
		    text("%.0f", board->cost.write / NS),
		    text("%.1f", read_limit(board, KIB) / US), "", REPORTED);

	return measure_read(board);
}

void rows_read(void)
{
	struct result results[DRIVERS];

	for (const struct setup *const *setup = buses; *setup; setup++) {
		if (!wanted(*setup))
			continue;

		compare(*setup, TYPICAL, measure_read_and_cycles, results);
		rate_row("read", (*setup)->name, "%.2f", results, OF_STOCK);
	}
}
