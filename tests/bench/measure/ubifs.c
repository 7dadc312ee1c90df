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

static double timed_shell(struct board *board, const char *commands)
{
	double start = now();

	if (system(text("set -e; exec >/dev/null; mtd=%u; %s", board->mtd, commands)))
		board_fail(board, "failed");

	return now() - start;
}

/* The second figure is the time to format. */
static struct result measure_ubifs(struct board *board)
{
	struct result result = { };

	result.other = timed_shell(board, "ubiformat -qy /dev/mtd$mtd; ubiattach -m $mtd;"
				   "ubimkvol /dev/ubi0 -N bench -m;" MOUNT);
	result.value = timed_shell(board, "cp " ORIGINAL " /mnt/copy; sync");
	timed_shell(board, "umount /mnt;" MOUNT "; cmp " ORIGINAL " /mnt/copy;"
		    "umount /mnt; ubidetach -m $mtd");

	return result;
}

static void ubifs_row(const char *name, double ours, const struct result *stock, double theirs)
{
	row("ubifs", name, text("%.2f", ours), figure(stock, "%.2f", theirs), "",
	    figure(stock, "%.2f x stock", theirs / ours), REPORTED);
}

void rows_ubifs(void)
{
	struct result results[DRIVERS], *ours = &results[OURS], *stock = &results[STOCK];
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
	ubifs_row("Format and mount", ours->other, stock, stock->other);
	ubifs_row("Write 4 MiB and sync", ours->value, stock, stock->value);
}
