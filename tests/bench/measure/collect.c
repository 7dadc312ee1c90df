// SPDX-License-Identifier: GPL-2.0
/*
 * Rows on a file system that is three quarters full, and has to collect garbage.
 */
#include <stdlib.h>

#include "volume.h"

#define FILE_LENGTH	(16 * KIB)
#define MAX_FILES	256
#define FULL		0.75

/* A file holds the part of the pool that starts at a random offset. */
#define POOL_LENGTH	MIB

/**
 * struct files - what a volume should hold
 * @pool: random data
 * @state: of the choices of file and data, which are the same under both drivers
 * @count: of files
 * @data: of each
 */
struct files {
	u8 *pool;
	unsigned int state;
	unsigned int count;
	const u8 *data[MAX_FILES];
};

/* Few blocks, to keep the run short. UBI and UBIFS reserve 13 of them. */
static const unsigned int volume_blocks[] = { [UBIFS] = 24, [JFFS2] = 16 };

static enum filesystem type;
static unsigned int seed, rewrites;

static bool write_file(const struct volume *volume, struct files *files, unsigned int file)
{
	files->data[file] = files->pool + rand_r(&files->state) % (POOL_LENGTH - FILE_LENGTH);

	return volume_write(volume, file, files->data[file], FILE_LENGTH);
}

/* Filling is not measured, so our driver always does it, with instant timing. */
static void fill(const struct volume *volume, struct files *files)
{
	enum driver driver = volume->board->driver;
	double room;

	board_rebind(volume->board, OURS, "instant");
	volume_add(volume);
	volume_format(volume);
	for (room = volume_room(); volume_room() > (1 - FULL) * room; files->count++) {
		if (files->count == MAX_FILES)
			die("too many files");
		write_file(volume, files, files->count);
	}
	volume_settle(volume);
	volume_unmount(volume);
	volume_remove(volume);
	board_rebind(volume->board, driver, "typical");
}

/* Ours goes on until there has been an erase for each block. Stock then does the same work. */
static bool enough(const struct board *board, unsigned int done)
{
	if (board->driver == STOCK)
		return done == rewrites;

	rewrites = done;

	return board_count(board, "block_erases") >= volume_blocks[type];
}

/* Returns the time, or 0 if a write fails. */
static double rewrite(const struct volume *volume, struct files *files)
{
	double start;

	board_set(volume->board, "counters", "0");
	start = now();
	for (unsigned int done = 0; !enough(volume->board, done); done++) {
		if (!write_file(volume, files, rand_r(&files->state) % files->count))
			return 0;
	}

	return now() - start;
}

/* The second figure is the time of the erases that are left to the background. */
static struct result measure_collection(struct board *board)
{
	struct volume volume = { board, type, board->block, volume_blocks[type] * board->block };
	struct files files = { .state = seed };
	struct result result = { };

	srandom(seed);
	files.pool = random_data(POOL_LENGTH);
	fill(&volume, &files);

	volume_add(&volume);
	volume_mount(&volume);
	volume_settle(&volume);
	result.value = rewrite(&volume, &files);
	result.other = volume_settle(&volume);
	volume_unmount(&volume);

	volume_mount(&volume);
	for (unsigned int file = 0; file < files.count; file++)
		volume_read(&volume, file, files.data[file], FILE_LENGTH);
	volume_unmount(&volume);
	volume_remove(&volume);
	free(files.pool);

	return result;
}

static void collection_row(const struct setup *setup)
{
	struct result results[DRIVERS];
	const char *name;

	seed = random();
	compare(setup, TYPICAL, measure_collection, results);
	name = text("%s, %s, %u KiB", volume_name(type), setup->name, rewrites * FILE_LENGTH / KIB);
	speed_row("collect", name, results, other_figures("%.1f", results),
		  setup == &m29w128g ? 1 : LEVEL_WITH_STOCK);
}

void rows_ubifs_gc(void)
{
	type = UBIFS;
	on_families(collection_row);
}

void rows_jffs2_gc(void)
{
	type = JFFS2;
	on_families(collection_row);
}
