// SPDX-License-Identifier: GPL-2.0
/*
 * Rows on priority inversion. An urgent task reads or writes, while one of middle
 * priority keeps the ordinary task that erases or writes off the CPU.
 */
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <sys/utsname.h>

#include "spinner.h"

#define URGENT_PRIORITY		50
#define SPINNER_PRIORITY	10
#define WRITE_TIME		0.25
#define URGENT_WRITE		64
#define IDLE_CALLS		16
#define SPINNER_LEAD		(100 * US)

/* A call that has to wait for the spinner takes about this long. */
#define SPIN_TIME		(5 * MS)

/* From %NEIGHBOUR to the end of its bank on the M58LR128G, and of the chip on the M50LPW116 */
#define ROOM			(256 * KIB)

/**
 * struct urgent - what the urgent task does
 * @call: does it for the @index-th time, and returns how long that took
 * @writes: it writes the data, rather than expecting it
 * @pairs: every other call comes about 200 us after an extra one
 * @pause: the mean time between calls
 * @blocks: how many the ordinary task erases meanwhile
 */
struct urgent {
	double (*call)(struct board *board, const u8 *data, unsigned int index);
	bool writes;
	bool pairs;
	double pause;
	unsigned int blocks;
};

static double read_once(struct board *board, const u8 *data, unsigned int index)
{
	(void)index;

	return timed_read(board, NEIGHBOUR, data, SMALL_READ);
}

static double write_once(struct board *board, const u8 *data, unsigned int index)
{
	u32 offset = index * URGENT_WRITE;

	if (offset == ROOM)
		die("%s: the writer has run out of blank cells", board->setup->name);

	return timed_change(board, NEIGHBOUR + offset, data + offset, URGENT_WRITE);
}

static const struct urgent reader = { read_once, .pause = MS, .blocks = 2 };
static const struct urgent writer = { write_once, .writes = true, .pause = 5 * MS, .blocks = 1 };
static const struct urgent pair_reader = {
	read_once, .pairs = true, .pause = 5 * MS, .blocks = 1,
};

static const struct urgent *urgent;

/* At the urgent priority, since an ordinary task's timers have slack. */
static double idle_call_time(struct board *board, const u8 *data)
{
	double time = 0;

	set_priority(pthread_self(), URGENT_PRIORITY);
	for (unsigned int i = 0; i < IDLE_CALLS; i++)
		time += urgent->call(board, data, i);
	set_priority(pthread_self(), 0);

	return time / IDLE_CALLS;
}

/* The spinner starts at a random moment of the job's work, and the call comes soon after. */
static double call_over_spinner(struct board *board, struct spinner *spinner, const u8 *data,
				unsigned int index)
{
	double extra = 0, time;

	/*
	 * The next call is to find an erase that has just been resumed. An earlier
	 * spinner could keep the job from resuming it.
	 */
	if (urgent->pairs && index % 2) {
		extra = urgent->call(board, data, index);
		pause_about(SPINNER_LEAD);
	}
	spinner_start(spinner);
	pause_about(SPINNER_LEAD);
	time = urgent->call(board, data, index);
	spinner_stop(spinner);
	pause_about(urgent->pause);

	return MAX(extra, time);
}

/* Returns the worst call as the value, and the mean on an idle chip as the limit. */
static struct result measure_calls(struct job *job)
{
	struct board *board = job->board;
	u8 *data = urgent->writes ? random_data(ROOM) :
				    array_scramble(board, NEIGHBOUR, SMALL_READ);
	struct result result = { .limit = idle_call_time(board, data) };
	struct spinner spinner;

	spinner_add(&spinner, SPINNER_PRIORITY, SPIN_TIME);

	/* In this order, since a thread inherits its priority. */
	job_start(job);
	set_priority(pthread_self(), URGENT_PRIORITY);
	for (; !job->done; result.count++) {
		double time = call_over_spinner(board, &spinner, data, IDLE_CALLS + result.count);

		result.value = MAX(result.value, time);
	}
	set_priority(pthread_self(), 0);
	job_finish(job);

	spinner_remove(&spinner);
	if (urgent->writes)
		check(board, NEIGHBOUR, data, (IDLE_CALLS + result.count) * URGENT_WRITE);
	free(data);
	if (!result.count)
		board_fail(board, "no call in time");

	return result;
}

static struct result measure_in_erase(struct board *board)
{
	struct job job = { .board = board, .offset = WORK, .len = urgent->blocks * board->block,
			   .delay = 10 * MS };

	return measure_calls(&job);
}

static struct result measure_in_write(struct board *board)
{
	u32 len = (u32)(WRITE_TIME / program_limit(board, KIB)) * KIB;
	u8 *data = random_data(len);
	struct job job = { .board = board, .offset = WORK, .len = len, .data = data,
			   .delay = 10 * MS };
	struct result result = measure_calls(&job);

	free(data);

	return result;
}

static void urgent_row(const char *table, const struct setup *setup, const char *suffix,
		       const struct urgent *task, struct result (*measure)(struct board *board))
{
	struct result results[DRIVERS], *ours = &results[OURS], *stock = &results[STOCK];

	urgent = task;
	compare(setup, TYPICAL, measure, results);
	row(table, text("%s%s", setup->name, suffix), text("%.0f", ours->value / US),
	    figure_anyway(stock, "%.0f", stock->value / US), text("%.0f", ours->limit / US),
	    text("%+.0f, of %lu calls", (ours->value - ours->limit) / US, ours->count),
	    ours->value <= ours->limit + READ_DELAY);
}

static void realtime_rows(const struct setup *setup)
{
	urgent_row("realtime", setup, ", erase", &reader, measure_in_erase);
	urgent_row("realtime", setup, ", write", &reader, measure_in_write);
}

void rows_realtime(void)
{
	on_families(realtime_rows);
}

static void write_row(const struct setup *setup)
{
	urgent_row("realtime-write", setup, "", &writer, measure_in_erase);
}

void rows_realtime_write(void)
{
	on_families(write_row);
}

static void preempt_rt_rows(const struct setup *setup)
{
	urgent_row("preempt-rt", setup, ", read", &pair_reader, measure_in_erase);
	urgent_row("preempt-rt", setup, ", write", &writer, measure_in_erase);
}

void rows_preempt_rt(void)
{
	struct utsname kernel;

	if (uname(&kernel) || !strstr(kernel.version, "PREEMPT_RT"))
		die("these rows take a kernel with PREEMPT_RT");
	on_families(preempt_rt_rows);
}
