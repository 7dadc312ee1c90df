// SPDX-License-Identifier: GPL-2.0
/*
 * stopwatch read|write DEVICE LENGTH OFFSET...
 *
 * Prints the microseconds that one call at each offset takes, all at once.
 * What was written is then read back and compared.
 */
#include <fcntl.h>
#include <pthread.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "../guest/helper.h"

#define MAX_LENGTH	0x40000
#define MAX_CALLS	2

static __u8 data[MAX_LENGTH], found[MAX_LENGTH];
static bool writing;
static ssize_t length;
static int fd;

static long long microseconds(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);

	return now.tv_sec * 1000000LL + now.tv_nsec / 1000;
}

static void transfer(bool out, const char *offset)
{
	off_t at = number(offset);

	if ((out ? pwrite(fd, data, length, at) : pread(fd, found, length, at)) != length)
		err(1, "%s at %s", out ? "write" : "read", offset);
}

static void *call(void *offset)
{
	transfer(writing, offset);

	return NULL;
}

int main(int argc, char **argv)
{
	pthread_t threads[MAX_CALLS];
	char **offsets = argv + 4;
	int i, calls = argc - 4;
	long long start;

	if (calls < 1 || calls > MAX_CALLS || number(argv[3]) > MAX_LENGTH)
		errx(2, "usage: stopwatch read|write DEVICE LENGTH OFFSET [OFFSET]");
	writing = !strcmp(argv[1], "write");
	length = number(argv[3]);
	fd = open(argv[2], O_RDWR);
	if (fd < 0)
		err(1, "%s", argv[2]);
	fill_random(data, length, 1);
	/* A page fault would be timed too. */
	memset(found, 0, length);

	start = microseconds();
	for (i = 1; i < calls; i++)
		if (pthread_create(&threads[i], NULL, call, offsets[i]))
			errx(1, "cannot start a thread");
	call(offsets[0]);
	for (i = 1; i < calls; i++)
		pthread_join(threads[i], NULL);
	printf("%lld\n", microseconds() - start);

	for (i = 0; writing && i < calls; i++) {
		transfer(false, offsets[i]);
		if (memcmp(found, data, length))
			errx(1, "the data at %s is not what was written", offsets[i]);
	}

	return 0;
}
