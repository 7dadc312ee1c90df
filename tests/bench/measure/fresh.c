// SPDX-License-Identifier: GPL-2.0
/*
 * Rows on a new file system that has the whole chip: its first write, and the next mount.
 */
#include <stdlib.h>
#include <unistd.h>

#include "volume.h"

#define FILE_LENGTH		(2 * MIB)
#define ENHANCED_OVER_STOCK	1.8
#define IN_UBI_OVER_STOCK	1.25

static enum filesystem type;
static double mount_times[DRIVERS];

/* A chip that cannot hold the file is filled to a quarter. */
static u32 file_length(const struct setup *setup)
{
	return setup->part->size > FILE_LENGTH ? FILE_LENGTH : setup->part->size / 4;
}

/* Returns the time, or 0 if the write fails. */
static double write_and_sync(const struct volume *volume, const u8 *data, u32 len)
{
	double start = now();

	if (!volume_write(volume, 0, data, len))
		return 0;
	sync();

	return volume->board->failure ? 0 : now() - start;
}

/* The second figure is the time of the erases that are left to the background. */
static struct result measure_fresh(struct board *board)
{
	struct volume volume = { .board = board, .type = type, .size = board->size };
	u32 len = file_length(board->setup);
	u8 *data = random_data(len);
	struct result result = { };

	volume_add(&volume);
	volume_format(&volume);
	result.value = write_and_sync(&volume, data, len);
	result.other = volume_settle(&volume);
	volume_unmount(&volume);

	mount_times[board->driver] = volume_mount(&volume);
	volume_read(&volume, 0, data, len);
	volume_unmount(&volume);
	volume_remove(&volume);
	free(data);

	return result;
}

static void rows_with_target(const struct setup *setup, double target)
{
	struct result results[DRIVERS], *ours = &results[OURS], *stock = &results[STOCK];
	const char *name = text("%s, %s", volume_name(type), setup->name);
	u32 len = file_length(setup);

	compare(setup, TYPICAL, measure_fresh, results);
	speed_row("fresh", len == FILE_LENGTH ? name : text("%s, %u KiB", name, len / KIB), results,
		  other_figures("%.1f", results), target);

	/* The mount time of a damaged volume is meaningless, so leave it out. */
	ours->value = mount_times[OURS] / MS;
	stock->value = stock->failure ? 0 : mount_times[STOCK] / MS;
	speed_row("mount", name, results, "", LEVEL_WITH_STOCK);
}

/* UBI gets the M29W128G's enhanced buffer only if the node asks for that. */
static void fresh_rows(const struct setup *setup)
{
	struct setup asking = *setup;

	if (setup != &m29w128g) {
		rows_with_target(setup, LEVEL_WITH_STOCK);
	} else if (type == JFFS2) {
		rows_with_target(setup, ENHANCED_OVER_STOCK);
	} else {
		rows_with_target(setup, IN_UBI_OVER_STOCK);
		asking.name = "M29W128G x16, enhanced";
		asking.settings = ":st-prop=enhanced-program-in-ubi";
		rows_with_target(&asking, ENHANCED_OVER_STOCK);
	}
}

void rows_ubifs(void)
{
	type = UBIFS;
	on_families(fresh_rows);
}

void rows_jffs2(void)
{
	type = JFFS2;
	on_families(fresh_rows);
}
