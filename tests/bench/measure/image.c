// SPDX-License-Identifier: GPL-2.0
/*
 * Rows that time flashcp, which erases, writes and compares.
 */
#include <stdio.h>
#include <stdlib.h>

#include "volume.h"

#define IMAGE		"/tmp/image"
#define IMAGE_LENGTH	(256 * KIB)

static struct result measure_image(struct board *board)
{
	struct volume volume = { .board = board, .offset = WORK, .size = IMAGE_LENGTH };
	u8 *data = random_data(IMAGE_LENGTH);
	FILE *file = fopen(IMAGE, "w");
	struct result result = { };

	if (!file || !fwrite(data, IMAGE_LENGTH, 1, file) || fclose(file))
		die(IMAGE ": %m");
	free(array_scramble(board, WORK, IMAGE_LENGTH));

	volume_add(&volume);
	result.value = timed_command(board, text("flashcp %s /dev/mtd%u", IMAGE,
						 volume_mtd(&volume)));
	volume_remove(&volume);
	check(board, WORK, data, IMAGE_LENGTH);
	free(data);

	return result;
}

static void image_row(const struct setup *setup)
{
	struct result results[DRIVERS];

	compare(setup, TYPICAL, measure_image, results);
	speed_row("image", setup->name, results, "", 0);
}

void rows_image(void)
{
	on_families(image_row);
}
