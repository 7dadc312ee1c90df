// SPDX-License-Identifier: GPL-2.0
/*
 * measure GROUP[:PART]: measures a group of rows, and prints each as a line of
 * fields between tabs. tests/bench/tables names the tables that they go into.
 */
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "bench.h"

static const struct {
	const char *name;
	void (*run)(void);
} groups[] = {
	{ "program", rows_program },
	{ "timing", rows_timing },
	{ "vpph", rows_vpph },
	{ "padding", rows_padding },
	{ "dies", rows_dies },
	{ "read", rows_read },
	{ "erase", rows_erase },
	{ "latency", rows_latency },
	{ "starve", rows_starve },
	{ "length", rows_length },
	{ "memory", rows_memory },
	{ "ubifs", rows_ubifs },
	{ "cfi", rows_cfi },
	{ "sisters", rows_sisters },
	{ "blocks", rows_blocks },
	{ "stock", rows_stock },
	{ }
};

static const char *only_part = "";

void die(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	fputs("measure: ", stderr);
	vfprintf(stderr, format, args);
	fputc('\n', stderr);
	va_end(args);
	exit(EXIT_FAILURE);
}

/* The string lasts as long as the program. */
const char *text(const char *format, ...)
{
	va_list args;
	char *string;

	va_start(args, format);
	if (vasprintf(&string, format, args) < 0)
		die("out of memory");
	va_end(args);

	return string;
}

bool wanted(const struct setup *setup)
{
	return strcasestr(setup->name, only_part);
}

struct result on_new_board(const struct setup *setup, unsigned int timing, enum driver driver,
			   struct result (*measure)(struct board *board))
{
	struct result result = { };
	struct board board;

	if (driver == STOCK && setup->vpph)
		return (struct result) { .failure = "no VPPH" };

	board_add(&board, setup, timing);
	if (board_bind(&board, driver)) {
		unlock_for_stock(&board);
		result = measure(&board);
	} else {
		board_fail(&board, "not detected");
	}
	result.failure = board.failure;
	board_remove(&board);

	return result;
}

void compare(const struct setup *setup, unsigned int timing,
	     struct result (*measure)(struct board *board), struct result results[DRIVERS])
{
	for (enum driver driver = OURS; driver < DRIVERS; driver++)
		results[driver] = on_new_board(setup, timing, driver, measure);
}

const char *figure(const struct result *result, const char *format, double value)
{
	return result->failure ?: text(format, value);
}

/* For rates. */
const char *against_both(const struct result *ours, const struct result *stock)
{
	return text("%.1f%%%s", 100 * ours->value / ours->limit,
		    stock->failure ? "" : text(", %.2f x stock", ours->value / stock->value));
}

void row(const char *table, const char *name, const char *ours, const char *stock,
	 const char *limit, const char *outcome, enum verdict verdict)
{
	static const char * const words[] = { [MISSED] = "MISSED", [MET] = "met", [REPORTED] = "" };

	printf("%s\t%s\t%s\t%s\t%s\t%s\t%s\n", table, name, ours, stock, limit, outcome,
	       words[verdict]);
	fflush(stdout);
}

/* The usual row: our figure, the stock driver's and the limit, in one format. */
void limit_row(const char *table, const char *name, const char *format,
	       const struct result results[DRIVERS], const char *outcome, enum verdict verdict)
{
	row(table, name, text(format, results[OURS].value),
	    figure(&results[STOCK], format, results[STOCK].value),
	    text(format, results[OURS].limit), outcome, verdict);
}

int main(int argc, char **argv)
{
	const char *group;

	if (argc != 2)
		die("usage: measure GROUP[:PART]");

	srandom(atoi(getenv("SEED") ?: "1"));
	group = strsep(&argv[1], ":");
	only_part = argv[1] ?: "";

	for (unsigned int i = 0; groups[i].name; i++) {
		if (!strcmp(groups[i].name, group)) {
			groups[i].run();
			return EXIT_SUCCESS;
		}
	}
	die("no group is called %s", group);
}
