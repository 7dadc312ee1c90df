/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A file system on a partition of a board. There is one at a time, on /mnt.
 */
#ifndef VOLUME_H
#define VOLUME_H

#include "bench.h"

enum filesystem { UBIFS, JFFS2 };

/**
 * struct volume - the partition
 * @board: that it is on
 * @type: of its file system
 * @offset: on the board
 * @size: of the partition
 */
struct volume {
	struct board *board;
	enum filesystem type;
	u32 offset;
	u32 size;
};

const char *volume_name(enum filesystem type);
unsigned int volume_mtd(const struct volume *volume);
void volume_add(const struct volume *volume);
void volume_remove(const struct volume *volume);
void volume_format(const struct volume *volume);
double volume_mount(const struct volume *volume);
void volume_unmount(const struct volume *volume);
double volume_settle(const struct volume *volume);
double volume_room(void);
bool volume_write(const struct volume *volume, unsigned int file, const u8 *data, u32 len);
double volume_append(const struct volume *volume, unsigned int file, const u8 *data, u32 len,
		     u32 step);
double volume_read(const struct volume *volume, unsigned int file, const u8 *expected, u32 len);

#endif /* VOLUME_H */
