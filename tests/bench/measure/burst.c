// SPDX-License-Identifier: GPL-2.0
/*
 * Rows on many small reads in a row during an erase, as a file system makes them.
 */
#include <stdlib.h>
#include <time.h>

#include "bench.h"

#define READS		200
#define READ_LENGTH	512
#define HEAD_START	(20 * MS)
#define FEWER_SUSPENDS	10

/* Enough to outlast reads that each wait for a tick of 4 ms. */
#define ERASE_BLOCKS	2

/* The count is of the erase suspends. */
static struct result measure_burst(struct board *board)
{
	struct job job = { .board = board, .offset = WORK, .len = ERASE_BLOCKS * board->block };
	u8 *data = array_scramble(board, NEIGHBOUR, READS * READ_LENGTH);
	struct result result = { };
	double start;

	job_start(&job);
	pause_about(HEAD_START);
	board_set(board, "counters", "0");
	start = now();
	for (u32 offset = 0; offset < READS * READ_LENGTH; offset += READ_LENGTH)
		timed_read(board, NEIGHBOUR + offset, data + offset, READ_LENGTH);
	result.value = now() - start;
	result.count = board_count(board, "erase_suspends");
	job_finish(&job);
	free(data);

	return result;
}

static bool high_resolution(void)
{
	struct timespec step;

	return !clock_getres(CLOCK_MONOTONIC, &step) && step.tv_nsec == 1;
}

static void burst_row(const struct setup *setup)
{
	struct result results[DRIVERS], *ours = &results[OURS], *stock = &results[STOCK];

	compare(setup, TYPICAL, measure_burst, results);
	row("burst", text("%s%s", setup->name, high_resolution() ? "" : ", highres=off"),
	    text("%.2f", ours->value / MS), figure(stock, "%.2f", stock->value / MS),
	    text("%lu", ours->count), stock->failure ? "" : text("%lu", stock->count),
	    against_stock(stock, ours->value <= stock->value &&
			  FEWER_SUSPENDS * ours->count <= stock->count));
}

void rows_burst(void)
{
	on_families(burst_row);
}
