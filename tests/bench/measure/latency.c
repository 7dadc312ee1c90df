// SPDX-License-Identifier: GPL-2.0
/*
 * Rows that time reads while another task keeps the chip busy.
 */
#include <math.h>
#include <stdlib.h>
#include <sys/param.h>

#include "spinner.h"

#define OTHER_BANK	(4 * MIB)

#define BANK_OVER_IDLE	1.10
#define STARVED_ERASE	3
#define STARVED_READ	(20 * MS)

/**
 * struct reads - the times of a series of reads
 * @idle: the mean on an idle chip
 * @mean: during the job
 * @worst: during the job
 */
struct reads {
	double idle;
	double mean;
	double worst;
};

/* Reads at @offset, with pauses of about @pause, until the job ends or for @patience seconds. */
static struct reads read_during(struct job *job, u32 offset, double pause, double patience)
{
	u8 *data = array_scramble(job->board, offset, SMALL_READ);
	struct reads reads = { .idle = idle_read_time(job->board, offset, data) };
	unsigned int count;
	double deadline;

	job_start(job);
	pause_about(MS);
	deadline = now() + patience;
	for (count = 0; !job->done && now() < deadline; count++) {
		double time = timed_read(job->board, offset, data, SMALL_READ);

		reads.mean += time;
		reads.worst = MAX(reads.worst, time);
		if (pause)
			pause_about(pause);
	}
	job_finish(job);
	free(data);

	if (!count)
		board_fail(job->board, "no read in time");
	reads.mean /= count;

	return reads;
}

static struct result measure_other_bank(struct job *job)
{
	struct reads reads = read_during(job, OTHER_BANK, 2 * MS, INFINITY);

	return (struct result) {
		.value = reads.mean,
		.other = reads.worst,
		.limit = reads.idle,
		.count = board_count(job->board, "erase_suspends") +
			 board_count(job->board, "program_suspends"),
	};
}

static struct result measure_bank_erase(struct board *board)
{
	struct job job = { .board = board, .offset = WORK, .len = board->block };

	return measure_other_bank(&job);
}

static struct result measure_bank_program(struct board *board)
{
	u8 *data = random_data(32 * KIB);
	struct job job = { .board = board, .offset = WORK, .len = 32 * KIB, .data = data };
	struct result result = measure_other_bank(&job);

	free(data);

	return result;
}

static void bank_row(const char *name, struct result (*measure)(struct board *board))
{
	struct result results[DRIVERS], *ours = &results[OURS], *stock = &results[STOCK];

	compare(&m58lr128g, TYPICAL, measure, results);
	row("bank", name, text("%.1f", ours->value / US), figure(stock, "%.1f", stock->value / US),
	    text("%.1f", ours->limit / US),
	    text("%+.1f%%, worst %.0f, %lu suspends", 100 * (ours->value / ours->limit - 1),
		 ours->other / US, ours->count),
	    ours->value <= BANK_OVER_IDLE * ours->limit && !ours->count);
}

/* Several blocks, so that reads also meet the ends and starts of erases. */
static struct result measure_occasional(struct board *board)
{
	struct job job = { .board = board, .offset = WORK, .len = 4 * board->block };
	struct reads reads = read_during(&job, NEIGHBOUR, 10 * MS, INFINITY);

	return (struct result) { .value = reads.worst, .limit = reads.idle };
}

static void latency_rows(const struct setup *setup)
{
	struct result results[DRIVERS], *ours = &results[OURS], *stock = &results[STOCK];

	compare(setup, TYPICAL, measure_occasional, results);
	row("occasional", setup->name, text("%.0f", ours->value / US),
	    figure(stock, "%.0f", stock->value / US), text("%.0f", ours->limit / US),
	    text("%+.0f", (ours->value - ours->limit) / US),
	    ours->value <= ours->limit + READ_DELAY);

	small_write_row(setup);
}

void rows_latency(void)
{
	if (wanted(&m58lr128g)) {
		bank_row("During an erase", measure_bank_erase);
		bank_row("During a program", measure_bank_program);
	}
	on_families(latency_rows);
}

static int eraser_nice;

static struct result measure_beside_spinner(struct board *board)
{
	struct job job = { .board = board, .offset = WORK, .len = 2 * board->block,
			   .nice = eraser_nice };
	struct spinner spinner;
	struct reads reads;

	spinner_add(&spinner, 0, INFINITY);
	spinner_start(&spinner);
	reads = read_during(&job, NEIGHBOUR, 10 * MS, INFINITY);
	spinner_remove(&spinner);

	return (struct result) { .value = reads.worst, .other = reads.mean / MS };
}

static void nice_row(const struct setup *setup, int nice)
{
	struct result results[DRIVERS], *ours = &results[OURS], *stock = &results[STOCK];

	eraser_nice = nice;
	compare(setup, TYPICAL, measure_beside_spinner, results);
	row("nice", text("%s, nice %d", setup->name, nice), text("%.2f", ours->value / MS),
	    figure(stock, "%.2f", stock->value / MS), "", other_figures("%.2f", results),
	    against_stock(stock, ours->value <= stock->value + READ_DELAY));
}

static void nice_rows(const struct setup *setup)
{
	nice_row(setup, 10);
	nice_row(setup, 19);
}

void rows_nice(void)
{
	on_families(nice_rows);
}

/*
 * An erase's time as a multiple of its limit, and the longest read. The reader
 * gives up at the target, or some erases would never end.
 */
static struct result measure_starved(struct board *board)
{
	struct job job = { .board = board, .offset = WORK, .len = board->block };
	double limit = erase_limit(board, job.len);
	struct reads reads = read_during(&job, NEIGHBOUR, 0, STARVED_ERASE * limit);

	return (struct result) { .value = job.time / limit, .other = reads.worst };
}

static void starve_row(const struct setup *setup)
{
	struct result results[DRIVERS], *ours = &results[OURS], *stock = &results[STOCK];

	compare(setup, TYPICAL, measure_starved, results);
	row("starve", setup->name, figure_up_to(ours, STARVED_ERASE),
	    figure_up_to(stock, STARVED_ERASE), "", text("%.2f ms", ours->other / MS),
	    ours->value < STARVED_ERASE && ours->other <= STARVED_READ);
}

void rows_starve(void)
{
	on_families(starve_row);
}
