// SPDX-License-Identifier: GPL-2.0
/*
 * Rows on priority inversion. An urgent task reads, while one of middle
 * priority keeps the ordinary task that erases or writes off the CPU.
 */
#include <sched.h>
#include <semaphore.h>
#include <stdlib.h>
#include <sys/param.h>

#include "bench.h"

#define READER_PRIORITY		50
#define SPINNER_PRIORITY	10
#define ERASE_BLOCKS		2
#define WRITE_TIME		0.25

/* A read that has to wait for the spinner takes about this long. */
#define SPIN_TIME		(5 * MS)

/* Loop turns between reads of the clock, which are slow in QEMU. */
#define SPIN_TURNS		2000

/**
 * struct spinner - the task of middle priority
 * @go: starts it
 * @needed: it spins while this is set, for up to %SPIN_TIME
 * @thread: that runs it
 */
struct spinner {
	sem_t go;
	atomic_bool needed;
	pthread_t thread;
};

/* 0 is for an ordinary task. */
static void set_priority(pthread_t thread, int priority)
{
	struct sched_param param = { .sched_priority = priority };

	if (pthread_setschedparam(thread, priority ? SCHED_FIFO : SCHED_OTHER, &param))
		die("cannot set priority %d", priority);
}

static void *spin(void *context)
{
	struct spinner *spinner = context;

	while (!sem_wait(&spinner->go)) {
		double end = now() + SPIN_TIME;

		while (spinner->needed && now() < end) {
			for (unsigned int turn = 0; turn < SPIN_TURNS && spinner->needed; turn++)
				;
		}
	}
	die("the spinner cannot wait: %m");
}

/* The spinner starts at a random moment of the job's work, and the read comes soon after. */
static double read_over_spinner(struct board *board, struct spinner *spinner, const u8 *data)
{
	double time;

	spinner->needed = true;
	sem_post(&spinner->go);
	pause_about(100 * US);
	time = timed_read(board, NEIGHBOUR, data, SMALL_READ);
	spinner->needed = false;
	pause_about(MS);

	return time;
}

/* Returns the worst read as the value, and the mean on an idle chip as the limit. */
static struct result measure_reads(struct job *job)
{
	struct board *board = job->board;
	u8 *data = array_scramble(board, NEIGHBOUR, SMALL_READ);
	struct result result = { .limit = idle_read_time(board, NEIGHBOUR, data) };
	struct spinner spinner = { };

	if (sem_init(&spinner.go, 0, 0) || pthread_create(&spinner.thread, NULL, spin, &spinner))
		die("no thread");
	set_priority(spinner.thread, SPINNER_PRIORITY);

	/* In this order, since a thread inherits its priority. */
	job_start(job);
	set_priority(pthread_self(), READER_PRIORITY);
	for (; !job->done; result.count++) {
		double time = read_over_spinner(board, &spinner, data);

		result.value = MAX(result.value, time);
	}
	set_priority(pthread_self(), 0);
	job_finish(job);

	pthread_cancel(spinner.thread);
	pthread_join(spinner.thread, NULL);
	free(data);
	if (!result.count)
		board_fail(board, "no read in time");

	return result;
}

static struct result measure_in_erase(struct board *board)
{
	struct job job = { .board = board, .offset = WORK, .len = ERASE_BLOCKS * board->block,
			   .delay = 10 * MS };

	return measure_reads(&job);
}

static struct result measure_in_write(struct board *board)
{
	u32 len = (u32)(WRITE_TIME / program_limit(board, KIB)) * KIB;
	u8 *data = random_data(len);
	struct job job = { .board = board, .offset = WORK, .len = len, .data = data,
			   .delay = 10 * MS };
	struct result result = measure_reads(&job);

	free(data);

	return result;
}

static void realtime_row(const struct setup *setup, const char *work,
			 struct result (*measure)(struct board *board))
{
	struct result results[DRIVERS], *ours = &results[OURS], *stock = &results[STOCK];

	compare(setup, TYPICAL, measure, results);
	row("realtime", text("%s, %s", setup->name, work), text("%.0f", ours->value / US),
	    figure(stock, "%.0f", stock->value / US), text("%.0f", ours->limit / US),
	    text("%+.0f, of %lu reads", (ours->value - ours->limit) / US, ours->count),
	    ours->value <= ours->limit + READ_DELAY);
}

static void realtime_rows(const struct setup *setup)
{
	realtime_row(setup, "erase", measure_in_erase);
	realtime_row(setup, "write", measure_in_write);
}

void rows_realtime(void)
{
	on_families(realtime_rows);
}
