// SPDX-License-Identifier: GPL-2.0
/*
 * UBIFS and JFFS2 as a user makes and uses them, with default options. What is
 * timed is done by system calls, so that starting a program does not count.
 */
#include <errno.h>
#include <fcntl.h>
#include <mtd/ubi-user.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mount.h>
#include <sys/statvfs.h>
#include <unistd.h>

#include "volume.h"

#define MOUNT_POINT	"/mnt"

/* Seconds with no bus read after which background work is over. No erase waits so long. */
#define QUIET		4

/* The watchdog's seconds for JFFS2, which only reads while it checks a new mount. */
#define JFFS2_SECONDS	10

const char *volume_name(enum filesystem type)
{
	return type == UBIFS ? "UBIFS" : "JFFS2";
}

unsigned int volume_mtd(const struct volume *volume)
{
	return volume->board->mtd + 1;
}

/* UBI refuses the stock driver's whole chip for its erase regions, but not a partition. */
void volume_add(const struct volume *volume)
{
	watchdog_start(volume->board, volume->type == JFFS2 ? JFFS2_SECONDS : WATCHDOG_SECONDS);
	timed_command(volume->board, text("mtdpart add /dev/mtd%u volume %u %u",
					  volume->board->mtd, volume->offset, volume->size));
}

void volume_remove(const struct volume *volume)
{
	timed_command(volume->board,
		      text("mtdpart del /dev/mtd%u %u", volume->board->mtd, volume_mtd(volume)));
}

static int ubi_control(unsigned long request, const void *argument)
{
	int fd = open_or_die("/dev/ubi_ctrl", O_RDONLY);
	int ret = ioctl(fd, request, argument);

	close(fd);

	return ret;
}

/* As ubiattach does with no option. */
static void ubi_attach(const struct volume *volume)
{
	struct ubi_attach_req request = { .mtd_num = volume_mtd(volume) };

	if (ubi_control(UBI_IOCATT, &request))
		board_fail(volume->board, "cannot attach");
}

static void mount_only(const struct volume *volume)
{
	if (volume->type == UBIFS ?
	    mount("ubi0:volume", MOUNT_POINT, "ubifs", 0, NULL) :
	    mount(text("mtd%u", volume_mtd(volume)), MOUNT_POINT, "jffs2", 0, NULL))
		board_fail(volume->board, "cannot mount");
}

/* Makes an empty file system, and mounts it for the first time. */
void volume_format(const struct volume *volume)
{
	struct board *board = volume->board;

	if (volume->type == UBIFS) {
		timed_command(board, text("ubiformat -qy /dev/mtd%u", volume_mtd(volume)));
		ubi_attach(volume);
		timed_command(board, "ubimkvol /dev/ubi0 -N volume -m");
	} else {
		timed_command(board, text("flash_erase -qj /dev/mtd%u 0 0", volume_mtd(volume)));
	}
	mount_only(volume);
}

double volume_mount(const struct volume *volume)
{
	double start = now();

	if (volume->type == UBIFS)
		ubi_attach(volume);
	mount_only(volume);

	return now() - start;
}

void volume_unmount(const struct volume *volume)
{
	const int device = 0;

	if (umount(MOUNT_POINT))
		board_fail(volume->board, "cannot unmount");
	if (volume->type == UBIFS && ubi_control(UBI_IOCDET, &device))
		board_fail(volume->board, "cannot detach");
}

/* Waits for the work in the background, and returns the time until its last bus cycle. */
double volume_settle(const struct volume *volume)
{
	unsigned long reads = board_count(volume->board, "reads");
	double start = now(), last = start;

	while (now() - last < QUIET) {
		unsigned long before = reads;

		pause_about(20 * MS);
		reads = board_count(volume->board, "reads");
		if (reads != before)
			last = now();
	}

	return last - start;
}

/* The free space, as df shows it. */
double volume_room(void)
{
	struct statvfs status;

	if (statvfs(MOUNT_POINT, &status))
		die(MOUNT_POINT ": %m");

	return (double)status.f_bavail * status.f_frsize;
}

static int open_file(unsigned int file, int flags)
{
	return open(text(MOUNT_POINT "/%u", file), flags, 0600);
}

/* Makes or replaces a file, with fsync(). Returns false if anything has failed so far. */
bool volume_write(const struct volume *volume, unsigned int file, const u8 *data, u32 len)
{
	int fd, error;

	if (volume->board->failure)
		return false;

	fd = open_file(file, O_WRONLY | O_CREAT | O_TRUNC);
	error = fd < 0 ? errno : transfer_error(write(fd, data, len), len);
	if (!error && fsync(fd))
		error = errno;
	close(fd);
	if (error)
		board_fail(volume->board, strerrorname_np(error));

	return !volume->board->failure;
}

/* Appends @len bytes, @step at a time, and returns the time without that of creating the file. */
double volume_append(const struct volume *volume, unsigned int file, const u8 *data, u32 len,
		     u32 step)
{
	int fd = open_file(file, O_WRONLY | O_CREAT | O_APPEND);
	int error = fd < 0 ? errno : 0;
	double time = now();

	for (u32 done = 0; done < len && !error; done += step)
		error = transfer_error(write(fd, data + done, step), step);
	time = now() - time;
	close(fd);
	if (error)
		board_fail(volume->board, strerrorname_np(error));

	return volume->board->failure ? 0 : time;
}

/* The time includes opening the file, which is when JFFS2 checks its nodes. */
double volume_read(const struct volume *volume, unsigned int file, const u8 *expected, u32 len)
{
	u8 *data = new_buffer(len);
	double time = now();
	int fd = open_file(file, O_RDONLY);
	int error = fd < 0 ? errno : transfer_error(read(fd, data, len), len);

	time = now() - time;
	if (error || memcmp(data, expected, len))
		board_fail(volume->board, "wrong data");
	close(fd);
	free(data);

	return time;
}
