// SPDX-License-Identifier: GPL-2.0
/*
 * Makes and compares test data, where the shell's tools would take minutes.
 *
 *   bytes random LENGTH SEED		print data that SEED repeats
 *   bytes fill LENGTH VALUE		print one value
 *   bytes same FILE OFFSET OTHER	FILE holds all of OTHER at OFFSET
 *   bytes all FILE OFFSET LENGTH VALUE	FILE holds only VALUE in that range
 */
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "helper.h"

#define CHUNK 0x10000

static __u8 expected[CHUNK];

static int open_file(const char *name)
{
	int fd = open(name, O_RDONLY);

	if (fd < 0)
		err(1, "%s", name);

	return fd;
}

static void compare(int fd, __u32 offset, size_t len)
{
	static __u8 found[CHUNK];
	size_t i;

	for (i = 0; i < len;) {
		ssize_t got = pread(fd, found + i, len - i, offset + i);

		if (got < 0)
			err(1, "read at %#zx", offset + i);
		if (!got)
			errx(1, "the end is at %#zx", offset + i);
		i += got;
	}
	if (!memcmp(found, expected, len))
		return;

	for (i = 0; found[i] == expected[i]; i++)
		;
	errx(1, "byte %#zx is %02x, not %02x", offset + i, found[i], expected[i]);
}

static void same(int fd, __u32 offset, int other)
{
	ssize_t len = read(other, expected, CHUNK);

	if (!len)
		errx(2, "there is nothing to compare");
	for (; len > 0; len = read(other, expected, CHUNK)) {
		compare(fd, offset, len);
		offset += len;
	}
	if (len)
		err(2, "read");
}

static size_t chunk(__u32 left)
{
	return left < CHUNK ? left : CHUNK;
}

static void all(int fd, __u32 offset, __u32 len, __u8 value)
{
	__u32 done;

	if (!len)
		errx(2, "there is nothing to compare");
	memset(expected, value, CHUNK);
	for (done = 0; done < len; done += CHUNK)
		compare(fd, offset + done, chunk(len - done));
}

static void print(__u32 len, __u32 value, int is_seed)
{
	__u32 done;

	memset(expected, value, CHUNK);
	for (done = 0; done < len; done += CHUNK) {
		if (is_seed)
			fill_random(expected, chunk(len - done), next_random(&value));
		if (fwrite(expected, chunk(len - done), 1, stdout) != 1 || fflush(stdout))
			err(1, "write");
	}
}

int main(int argc, char **argv)
{
	if (argc == 4 && !strcmp(argv[1], "random"))
		print(number(argv[2]), number(argv[3]), 1);
	else if (argc == 4 && !strcmp(argv[1], "fill"))
		print(number(argv[2]), number(argv[3]), 0);
	else if (argc == 5 && !strcmp(argv[1], "same"))
		same(open_file(argv[2]), number(argv[3]), open_file(argv[4]));
	else if (argc == 6 && !strcmp(argv[1], "all"))
		all(open_file(argv[2]), number(argv[3]), number(argv[4]), number(argv[5]));
	else
		errx(2, "usage: bytes random|fill|same|all ARGUMENT...");

	return 0;
}
