// SPDX-License-Identifier: GPL-2.0
/*
 * Rows that time writes.
 */
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "bench.h"

#define OF_STOCK		0.95
#define ENHANCED_OVER_STOCK	2.2
#define LONG_COMMAND		(150 * US)
#define LONG_COMMAND_CPU	0.30
#define TWO_DIES		1.9
#define PADDED			1.8

/* Enough for a driver to raise VPPH, and at least 256 commands. */
static u32 program_length(const struct setup *setup)
{
	return MAX(8 * KIB, 256 * setup->command.bytes * setup->chips);
}

/* In KiB/s. This is the driver's first write, so it includes learning the command's time. */
struct result measure_program(struct board *board)
{
	u32 len = program_length(board->setup);
	u8 *data = random_data(len);
	struct result result = measure_change(board, WORK, data, len);

	free(data);
	result.value = len / result.value / KIB;
	result.limit = len / result.limit / KIB;

	return result;
}

static bool is_family(const struct setup *setup)
{
	for (const struct setup *const *family = families; *family; family++) {
		if (*family == setup)
			return true;
	}

	return false;
}

static void headline_row(const struct setup *setup, const struct result results[DRIVERS])
{
	const struct result *ours = &results[OURS], *stock = &results[STOCK];
	double limit = datasheet_rate(setup);

	row("headline", setup->name, text("%.1f", ours->value), figure(stock, "%.1f", stock->value),
	    text("%.1f (%.1f%%)", ours->limit, 100 * ours->value / ours->limit),
	    text("%.1f (%.1f%%)", limit, 100 * ours->value / limit), REPORTED);
}

/* A short command has no target, and is shown at its typical time only. */
static void cpu_row(const struct setup *setup, unsigned int timing,
		    const struct result results[DRIVERS])
{
	const struct result *ours = &results[OURS], *stock = &results[STOCK];
	double command = setup->command.time * timing / TYPICAL;

	if (command < LONG_COMMAND && timing != TYPICAL)
		return;

	row("program-cpu",
	    text("%s%s, %.0f us", setup->name, setup->vpph ? ", VPPH" : "", command / US),
	    text("%.1f%%", 100 * ours->cpu), figure(stock, "%.1f%%", 100 * stock->cpu), "", "",
	    command < LONG_COMMAND ? REPORTED : ours->cpu < LONG_COMMAND_CPU);
}

static void program_row(const char *table, const struct setup *setup, unsigned int timing)
{
	struct result results[DRIVERS], *ours = &results[OURS], *stock = &results[STOCK];

	if (!wanted(setup))
		return;

	compare(setup, timing, measure_program, results);
	rate_row(table, setup->name, "%.1f", results, OF_STOCK);
	cpu_row(setup, timing, results);

	if (timing == TYPICAL && is_family(setup))
		headline_row(setup, results);
	if (setup == &m29w128g)
		limit_row("enhanced", text("%u%% of the typical time", timing), "%.1f", results,
			  text("%s x stock", ratio(ours->value / stock->value)),
			  !stock->failure && ours->value >= ENHANCED_OVER_STOCK * stock->value);
}

static void program_rows(const char *table, const struct setup *const *setups, unsigned int timing)
{
	for (; *setups; setups++)
		program_row(table, *setups, timing);
}

void rows_program(void)
{
	program_rows("program", buses, TYPICAL);
	program_rows("program", with_interrupt, TYPICAL);
}

void rows_timing(void)
{
	program_rows("half", buses, TYPICAL / 2);
	program_rows("twice", buses, TYPICAL * 2);
}

void rows_vpph(void)
{
	program_rows("vpph", with_vpph, TYPICAL);
}

static void sister_row(const struct setup *setup, unsigned int timing)
{
	struct result results[DRIVERS];
	const char *name = text("%s, %u B in %.0f us", setup->name, setup->command.bytes,
				setup->command.time * timing / TYPICAL / US);

	compare(setup, timing, measure_program, results);
	if (results[STOCK].failure)
		die("%s under stock: %s", setup->name, results[STOCK].failure);
	rate_row("sisters", timing == TYPICAL ? name : text("%s (%u%%)", name, timing), "%.1f",
		 results, LEVEL_WITH_STOCK);
}

void rows_sisters(void)
{
	for (const struct sister *sister = sisters; sister->timing; sister++) {
		if (wanted(&sister->setup))
			sister_row(&sister->setup, sister->timing);
	}
}

/* How many times faster an image is written if its second half is FFh. */
static struct result measure_padding(struct board *board)
{
	u32 len = program_length(board->setup);
	u8 *data = random_data(len);
	struct result full, padded;

	full = measure_change(board, WORK, data, len);
	memset(data + len / 2, 0xff, len / 2);
	padded = measure_change(board, WORK + len, data, len);
	free(data);

	return (struct result) {
		.value = full.value / padded.value,
		.limit = full.limit / (full.limit / 2 + read_limit(board, len / 2)),
	};
}

/* How many times one writer's rate two of them reach, with a die each. */
static struct result measure_two_writers(struct board *board)
{
	u32 len = program_length(board->setup);
	u8 *data = random_data(2 * len);
	struct job lower = { .board = board, .offset = WORK + len, .len = len, .data = data };
	struct job upper = { .board = board, .offset = board->size / 2, .len = len,
			     .data = data + len };
	double one, two;

	one = measure_change(board, WORK, data, len).value;

	two = now();
	job_start(&lower);
	job_start(&upper);
	job_finish(&lower);
	job_finish(&upper);
	two = MAX(lower.ended, upper.ended) - two;
	free(data);

	return (struct result) { .value = 2 * one / two, .limit = 2 };
}

static void ratio_row(const char *table, const struct setup *setup,
		      struct result (*measure)(struct board *board), double target)
{
	struct result results[DRIVERS];

	if (!wanted(setup))
		return;

	compare(setup, TYPICAL, measure, results);
	limit_row(table, setup->name, "%.2f", results, "", results[OURS].value >= target);
}

void rows_padding(void)
{
	for (const struct setup *const *setup = families; *setup; setup++)
		ratio_row("padding", *setup, measure_padding, PADDED);
}

void rows_dies(void)
{
	ratio_row("dies", &m30lw128d, measure_two_writers, TWO_DIES);
}
