// SPDX-License-Identifier: GPL-2.0
/*
 * Rows on writes and an erase that compete for one chip.
 */
#include <stdlib.h>
#include <sys/param.h>

#include "bench.h"

#define SMALL_WRITE	(2 * KIB)
#define IDLE_WRITES	16
#define OVER_IDLE	1.10
#define WRITE_DELAY	(1 * MS)

#define CHUNK		(4 * KIB)
#define HEAD_START	(50 * MS)
#define STARVED_ERASE	10
#define PATIENCE	10.1

static double small_write(struct board *board, unsigned int index)
{
	u8 *data = random_data(SMALL_WRITE);
	u32 offset = NEIGHBOUR + index * SMALL_WRITE;
	double time = timed_change(board, offset, data, SMALL_WRITE);

	check(board, offset, data, SMALL_WRITE);
	free(data);

	return time;
}

/* The mean, with pauses as between the writes during an erase. */
static struct result measure_idle_write(struct board *board)
{
	struct result result = { };

	for (unsigned int i = 0; i < IDLE_WRITES; i++) {
		result.value += small_write(board, i) / IDLE_WRITES;
		pause_about(100 * MS);
	}

	return result;
}

static struct result measure_write_in_erase(struct board *board)
{
	struct job job = { .board = board, .offset = WORK, .len = board->block };
	struct result result = { };

	job_start(&job);
	pause_about(HEAD_START);
	for (unsigned int i = 0; !job.done; i++) {
		double time = small_write(board, i);

		result.value = MAX(result.value, time);
		pause_about(100 * MS);
	}
	job_finish(&job);

	if (!result.value)
		board_fail(board, "no write in time");

	return result;
}

/* An erase suspend rules out Enhanced Buffered Program, so compare with a chip that lacks it. */
void small_write_row(const struct setup *setup)
{
	struct result results[DRIVERS], *ours = &results[OURS], *stock = &results[STOCK];
	double idle = on_new_board(setup, TYPICAL, OURS, measure_idle_write).value, same = idle;
	struct setup plain = *setup;

	if (setup == &m29w128g) {
		plain.settings = ":options=no-enhanced";
		same = on_new_board(&plain, TYPICAL, OURS, measure_idle_write).value;
	}

	compare(setup, TYPICAL, measure_write_in_erase, results);
	row("write", setup->name, text("%.2f", ours->value / MS),
	    figure_anyway(stock, "%.2f", stock->value / MS), text("%.2f", same / MS),
	    text("%.2f", idle / MS), ours->value <= OVER_IDLE * same + WRITE_DELAY);
}

static bool writer_first;

/*
 * An erase's time as a multiple of that on the idle chip, and the writer's
 * KiB/s meanwhile. The writer fills blank blocks of the same die. It gives up
 * just past the target, or some erases would never end.
 */
static struct result measure_under_writer(struct board *board)
{
	struct job job = { .board = board, .offset = board->block, .len = board->block,
			   .delay = writer_first ? HEAD_START : 0 };
	double own = measure_change(board, job.offset, NULL, job.len).value;
	u32 start = job.offset + job.len, len = 0, before = 0;
	u32 room = board->size / board->setup->part->dies - start;
	u8 *data = random_data(room);
	double stopped;

	job_start(&job);
	if (!writer_first)
		pause_about(HEAD_START);
	while (!job.done && !(job.called && now() > job.started + PATIENCE * own)) {
		if (len == room)
			die("%s: the writer has run out of blank blocks", board->setup->name);
		if (!job.called)
			before = len;
		timed_change(board, start + len, data + len, CHUNK);
		len += CHUNK;
	}
	stopped = now();
	job_finish(&job);
	check(board, start, data, len);
	free(data);

	return (struct result) {
		.value = job.time / own,
		.other = (len - before) / (stopped - job.started) / KIB,
	};
}

static void writer_row(const struct setup *setup, bool first)
{
	struct result results[DRIVERS], *ours = &results[OURS], *stock = &results[STOCK];
	const char *name;

	writer_first = first;
	compare(setup, TYPICAL, measure_under_writer, results);
	name = text("%s, %s first", setup->name, first ? "writer" : "erase");
	row("writer", name, figure_up_to(ours, STARVED_ERASE), figure_up_to(stock, STARVED_ERASE),
	    "", "", ours->value < STARVED_ERASE);
	row("writer-rate", name, text("%.0f", ours->other), figure(stock, "%.0f", stock->other),
	    "", "", REPORTED);
}

static void writer_rows(const struct setup *setup)
{
	writer_row(setup, true);
	writer_row(setup, false);
}

void rows_writer(void)
{
	on_families(writer_rows);
}
