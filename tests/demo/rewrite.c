// SPDX-License-Identifier: GPL-2.0
/*
 * rewrite FILE SECONDS FIRST [STATE]
 *
 * A logger that rewrites and syncs FILE every so many SECONDS. It numbers its writes from FIRST,
 * and announces each in the kernel's log. It stops at the first write that is lost, or at the
 * first after which the file STATE no longer says "good", and prints its number and the reason.
 */
#include <errno.h>
#include <fcntl.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "../guest/helper.h"

#define MAX_WRITES	1000
#define RECORD_SIZE	64

static int open_or_die(const char *path, int flags)
{
	int fd = open(path, flags, 0644);

	if (fd < 0)
		err(1, "%s", path);

	return fd;
}

/* Returns why the write is lost, or NULL if the record reads back from the flash. */
static const char *write_record(int fd, __u32 serial)
{
	__u8 record[RECORD_SIZE], found[RECORD_SIZE] = { 0 };

	fill_random(record, sizeof(record), serial);
	if (pwrite(fd, record, sizeof(record), 0) < 0 || fsync(fd) || syncfs(fd))
		return strerror(errno);

	errno = posix_fadvise(fd, 0, 0, POSIX_FADV_DONTNEED);
	if (errno || pread(fd, found, sizeof(found), 0) < 0)
		return strerror(errno);

	return memcmp(found, record, sizeof(record)) ? "Wrong data" : NULL;
}

static bool is_good(const char *path)
{
	int fd = open_or_die(path, O_RDONLY);
	char state[16] = "";

	if (read(fd, state, sizeof(state) - 1) < 0)
		err(1, "%s", path);
	close(fd);

	return !strcmp(state, "good\n");
}

int main(int argc, char **argv)
{
	const char *lost;
	__u32 serial;
	FILE *kmsg;
	int fd;

	if (argc < 4 || argc > 5)
		errx(2, "usage: rewrite FILE SECONDS FIRST [STATE]");
	fd = open_or_die(argv[1], O_RDWR | O_CREAT);
	kmsg = fdopen(open_or_die("/dev/kmsg", O_WRONLY), "w");

	for (serial = number(argv[3]); serial <= MAX_WRITES; serial++) {
		if (fprintf(kmsg, "rewrite: %u\n", serial) < 0 || fflush(kmsg))
			err(1, "/dev/kmsg");
		lost = write_record(fd, serial);
		if (lost) {
			printf("%u lost %s\n", serial, lost);
			return 0;
		}

		sleep(number(argv[2]));
		if (argv[4] && !is_good(argv[4])) {
			printf("%u warned\n", serial);
			return 0;
		}
	}

	errx(1, "%u writes, and none was lost", MAX_WRITES);
}
