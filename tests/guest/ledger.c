// SPDX-License-Identifier: GPL-2.0
/*
 * Changes files in the current directory, and keeps a ledger elsewhere of what
 * the file system has promised about them.
 *
 *   ledger work LEDGER SEED STEPS	replace and extend files; stop at an error
 *   ledger check LEDGER		everything that was synced is there
 */
#include <errno.h>
#include <fcntl.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "helper.h"

#define FILES		6
#define MAX_WRITE	6000
#define MAX_SIZE	(3 * MAX_WRITE)

/* A file starts with @size bytes of the data that @seed gives. */
struct version {
	__u32 seed;
	__u32 size;
};

/* After a cut a file is as it was last synced, or as it was about to be. */
static struct entry {
	struct version synced;
	struct version next;
} *ledger;

static const char * const names[FILES] = { "a", "b", "c", "d", "e", "f" };
static __u8 data[MAX_SIZE];

static void open_ledger(const char *name)
{
	size_t size = FILES * sizeof(*ledger);
	int fd = open(name, O_RDWR | O_CREAT, 0600);

	if (fd < 0 || ftruncate(fd, size))
		err(2, "%s", name);
	ledger = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
	if (ledger == MAP_FAILED)
		err(2, "%s", name);
}

static void write_synced(const char *name, int flags, struct version version, __u32 from)
{
	int fd = open(name, O_WRONLY | flags, 0600);
	ssize_t len = version.size - from;

	fill_random(data, version.size, version.seed);
	if (fd < 0 || pwrite(fd, data + from, len, from) != len || fsync(fd) || close(fd))
		err(1, "writing %s", name);
}

static void replace(const char *name, struct version version)
{
	int dir = open(".", O_RDONLY);

	write_synced("new", O_CREAT | O_EXCL, version, 0);
	if (rename("new", name) || fsync(dir) || close(dir))
		err(1, "replacing %s", name);
}

static void work(__u32 seed, __u32 steps)
{
	/* A cut in a rename can leave this as a second name of a synced file. */
	if (unlink("new") && errno != ENOENT)
		err(1, "removing new");

	while (steps--) {
		unsigned int i = next_random(&seed) % FILES;
		__u32 len = 1 + next_random(&seed) % MAX_WRITE;
		struct entry *entry = &ledger[i];
		__u32 size = entry->synced.size;

		/* The file may hold either version, and a third would displace one. */
		if (memcmp(&entry->synced, &entry->next, sizeof(entry->next)))
			errx(1, "%s has not been checked since the last cut", names[i]);

		if (size && size + len <= MAX_SIZE && next_random(&seed) % 2) {
			entry->next.size = size + len;
			write_synced(names[i], 0, entry->next, size);
		} else {
			entry->next = (struct version){ next_random(&seed), len };
			replace(names[i], entry->next);
		}
		entry->synced = entry->next;
	}
}

static bool holds(const __u8 *found, size_t len, struct version version)
{
	if (!version.size)
		return !len;

	fill_random(data, version.size, version.seed);

	return len >= version.size && !memcmp(found, data, version.size);
}

static void check(const char *name, struct entry *entry)
{
	static __u8 found[MAX_SIZE];
	int fd = open(name, O_RDONLY);
	ssize_t len = fd < 0 ? 0 : read(fd, found, sizeof(found));

	if (len < 0 || (fd < 0 && errno != ENOENT))
		err(1, "reading %s", name);

	if (holds(found, len, entry->synced))
		entry->next = entry->synced;
	else if (holds(found, len, entry->next))
		entry->synced = entry->next;
	else
		errx(1, "%s has %zd bytes, which are not the %u that were synced", name, len,
		     entry->synced.size);
}

int main(int argc, char **argv)
{
	unsigned int i;

	if (argc == 5 && !strcmp(argv[1], "work")) {
		open_ledger(argv[2]);
		work(number(argv[3]), number(argv[4]));
	} else if (argc == 3 && !strcmp(argv[1], "check")) {
		open_ledger(argv[2]);
		for (i = 0; i < FILES; i++)
			check(names[i], &ledger[i]);
	} else {
		errx(2, "usage: ledger work LEDGER SEED STEPS | ledger check LEDGER");
	}

	return 0;
}
