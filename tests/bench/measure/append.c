// SPDX-License-Identifier: GPL-2.0
/*
 * Rows on a log file in JFFS2, which writes a header and a few bytes for each append.
 */
#include <stdlib.h>

#include "volume.h"

#define APPENDS		500
#define APPEND_LENGTH	50
#define FILE_LENGTH	(APPENDS * APPEND_LENGTH)

/* Enough that JFFS2 collects no garbage. */
#define VOLUME_BLOCKS	8

/* In ms. */
static struct result measure_appends(struct board *board)
{
	struct volume volume = { board, JFFS2, WORK, VOLUME_BLOCKS * board->block };
	struct result result = { };
	u8 *data = random_data(FILE_LENGTH);

	volume_add(&volume);
	volume_format(&volume);
	volume_settle(&volume);
	result.value = volume_append(&volume, 0, data, FILE_LENGTH, APPEND_LENGTH) / MS;
	volume_unmount(&volume);

	volume_mount(&volume);
	volume_read(&volume, 0, data, FILE_LENGTH);
	volume_unmount(&volume);
	volume_remove(&volume);
	free(data);

	return result;
}

static void append_row(const struct setup *setup)
{
	struct result results[DRIVERS];

	compare(setup, TYPICAL, measure_appends, results);
	speed_row("append", setup->name, results, "", 1);
}

void rows_append(void)
{
	const struct setup *p30 = sister_setup("28f128p30b");

	on_families(append_row);
	if (wanted(p30))
		append_row(p30);
}
