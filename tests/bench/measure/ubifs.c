// SPDX-License-Identifier: GPL-2.0
/*
 * The rows of a file system, made with mtd-utils.
 */
#include <stdio.h>
#include <stdlib.h>

#include "bench.h"

#define FILE_LENGTH	(4 * MIB)
#define ORIGINAL	"/tmp/original"
#define MOUNT		"mount -t ubifs ubi0:bench /mnt"
#define QUIET		1

enum step { FORMAT, WRITE, REST, ALL, STEPS };

static const char * const step_names[STEPS] = {
	[FORMAT] = "Format and mount",
	[WRITE] = "Write 4 MiB and sync",
	[REST] = "Erases left to the background",
	[ALL] = "All",
};

static double times[DRIVERS][STEPS];

static double timed_shell(struct board *board, const char *commands)
{
	double start = now();

	if (system(text("set -e; exec >/dev/null; chip=%u; mtd=$((chip + 1)); %s", board->mtd,
			commands)))
		board_fail(board, "failed");

	return now() - start;
}

/* UBI erases in the background. It has ended when the bus is quiet for longer than an erase. */
static double time_until_idle(const struct board *board)
{
	unsigned long reads = board_count(board, "reads");
	double start = now(), last = start;

	while (now() - last < QUIET) {
		unsigned long before = reads;

		pause_about(20 * MS);
		reads = board_count(board, "reads");
		if (reads != before)
			last = now();
	}

	return last - start;
}

static struct result measure_ubifs(struct board *board)
{
	double *time = times[board->driver];

	/* UBI refuses the stock driver's whole chip for its erase regions, but not a partition. */
	timed_shell(board, text("mtdpart add /dev/mtd$chip ubi 0 %u", board->size));
	time[FORMAT] = timed_shell(board, "ubiformat -qy /dev/mtd$mtd; ubiattach -m $mtd;"
				   "ubimkvol /dev/ubi0 -N bench -m;" MOUNT);
	time[WRITE] = timed_shell(board, "cp " ORIGINAL " /mnt/copy; sync");
	time[REST] = time_until_idle(board);
	time[ALL] = time[FORMAT] + time[WRITE] + time[REST];
	timed_shell(board, "umount /mnt;" MOUNT "; cmp " ORIGINAL " /mnt/copy;"
		    "umount /mnt; ubidetach -m $mtd; mtdpart del /dev/mtd$chip $mtd");

	return (struct result) { };
}

void rows_ubifs(void)
{
	struct result results[DRIVERS];
	u8 *data;
	FILE *file;

	if (!wanted(&m29w128g))
		return;

	data = random_data(FILE_LENGTH);
	file = fopen(ORIGINAL, "w");
	if (!file || !fwrite(data, FILE_LENGTH, 1, file) || fclose(file))
		die(ORIGINAL ": %m");
	free(data);

	compare(&m29w128g, TYPICAL, measure_ubifs, results);
	for (enum step step = FORMAT; step < STEPS; step++)
		row("ubifs", step_names[step], text("%.1f", times[OURS][step]),
		    figure(&results[STOCK], "%.1f", times[STOCK][step]), "", "", REPORTED);
}
