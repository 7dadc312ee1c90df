// SPDX-License-Identifier: GPL-2.0
/*
 * Rows on JFFS2's first read of a file, for which it checks each node through
 * mtd_point() if the board is plain memory.
 */
#include <stdlib.h>

#include "volume.h"

#define FILE_LENGTH	(128 * KIB)
#define OVER_COPY	2

/* With the block that is erased, it fills a bank of the M58LR128G. */
#define VOLUME_SIZE	(896 * KIB)

/* The count is of the pointers that the read took. */
static struct result measure_first_read(struct board *board)
{
	struct volume volume = { board, JFFS2, WORK + board->block, VOLUME_SIZE };
	struct job job = { .board = board, .offset = WORK, .len = board->block };
	u8 *data = random_data(FILE_LENGTH);
	struct result result = { };

	volume_add(&volume);
	volume_format(&volume);
	volume_write(&volume, 0, data, FILE_LENGTH);
	volume_unmount(&volume);

	/* JFFS2's own thread would check the file 50 ms after the mount. */
	volume_mount(&volume);
	board_set(board, "counters", "0");
	job_start(&job);

	/* The writes just made can hold the erase back for a moment. */
	while (!board_count(board, "block_erases") && !job.done)
		pause_about(MS);
	board_set(board, "counters", "0");
	result.value = volume_read(&volume, 0, data, FILE_LENGTH);
	result.count = board_count(board, "pointers");
	job_finish(&job);

	volume_unmount(&volume);
	volume_remove(&volume);
	free(data);

	return result;
}

static void point_row(const struct setup *setup)
{
	struct result results[DRIVERS], *ours = &results[OURS], *stock = &results[STOCK];
	struct setup memory = *setup;
	double copy;

	if (!wanted(setup))
		return;

	memory.settings = ":pointers";
	copy = on_new_board(setup, TYPICAL, OURS, measure_first_read).value;
	compare(&memory, TYPICAL, measure_first_read, results);
	row("point", setup->name, text("%.1f", ours->value / MS),
	    figure(stock, "%.1f", stock->value / MS), text("%.1f", copy / MS),
	    text("%.2f, %lu pointers", ours->value / copy, ours->count),
	    ours->count && ours->value <= (stock->failure ? OVER_COPY * copy : stock->value));
}

void rows_point(void)
{
	point_row(&m30lw128d);
	point_row(&m58lr128g);
	point_row(&m50lpw116);
}
