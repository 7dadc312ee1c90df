// SPDX-License-Identifier: GPL-2.0
/*
 * measure GROUP[:PART]: measures a group of rows, and prints them.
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
	{ "image", rows_image },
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
	{ "jffs2", rows_jffs2 },
	{ "ubifs-gc", rows_ubifs_gc },
	{ "jffs2-gc", rows_jffs2_gc },
	{ "writer", rows_writer },
	{ "realtime", rows_realtime },
	{ "realtime-write", rows_realtime_write },
	{ "preempt-rt", rows_preempt_rt },
	{ "nice", rows_nice },
	{ "burst", rows_burst },
	{ "burst-lowres", rows_burst },
	{ "append", rows_append },
	{ "point", rows_point },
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

/* Returns a formatted string, which is never freed. */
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

/* Touches the buffer's pages, so that no page fault is timed later. The caller frees it. */
u8 *new_buffer(u32 len)
{
	u8 *buffer = malloc(len);

	if (!buffer)
		die("out of memory");
	explicit_bzero(buffer, len);

	return buffer;
}

bool wanted(const struct setup *setup)
{
	return strcasestr(setup->name, only_part);
}

void on_families(void (*rows)(const struct setup *setup))
{
	for (const struct setup *const *setup = families; *setup; setup++) {
		if (wanted(*setup))
			rows(*setup);
	}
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
	board_remove(&board);
	result.failure = board.failure;

	return result;
}

void compare(const struct setup *setup, unsigned int timing,
	     struct result (*measure)(struct board *board), struct result results[DRIVERS])
{
	for (enum driver driver = OURS; driver < DRIVERS; driver++)
		results[driver] = on_new_board(setup, timing, driver, measure);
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
