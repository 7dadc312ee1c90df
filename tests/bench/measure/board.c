// SPDX-License-Identifier: GPL-2.0
/*
 * Emulated boards, through the emulator's files in debugfs.
 */
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "bench.h"

#define EMULATOR	"/sys/kernel/debug/stnor-sim"

int open_or_die(const char *path, int flags)
{
	int fd = open(path, flags | O_CLOEXEC);

	if (fd < 0)
		die("%s: %m", path);

	return fd;
}

static bool try_store(const char *path, const char *value)
{
	int fd = open_or_die(path, O_WRONLY);
	bool stored = write(fd, value, strlen(value)) > 0;

	close(fd);

	return stored;
}

static void store(const char *path, const char *value)
{
	if (!try_store(path, value))
		die("%s to %s: %m", value, path);
}

/* The number on the first line that starts with @key. */
double read_field(const char *path, const char *key)
{
	FILE *file = fdopen(open_or_die(path, O_RDONLY), "r");
	char line[256];

	while (fgets(line, sizeof(line), file)) {
		const char *start = line + strspn(line, " ");

		if (!strncmp(start, key, strlen(key))) {
			fclose(file);
			return atof(start + strcspn(start, "0123456789"));
		}
	}
	die("%s has no %s", path, key);
}

const char *board_file(const struct board *board, const char *file)
{
	return text(EMULATOR "/%s/%s", board->name, file);
}

void board_set(const struct board *board, const char *file, const char *value)
{
	store(board_file(board, file), value);
}

unsigned long board_count(const struct board *board, const char *counter)
{
	return read_field(board_file(board, "counters"), counter);
}

/* @timing is a percentage of the typical times, or 0 for a board that is not to be timed. */
void board_add(struct board *board, const struct setup *setup, unsigned int timing)
{
	static unsigned int boards;

	*board = (struct board) {
		.setup = setup,
		.fd = -1,
		.size = setup->part->size * setup->chips,
		.block = setup->part->block * setup->chips,
		.scale = (double)timing / TYPICAL,
	};
	snprintf(board->name, sizeof(board->name), "bench%u", boards++);
	store(EMULATOR "/add",
	      text("%s:name=%s:driver=none:interleave=%u:timing=%u%s", setup->part->spec,
		   board->name, setup->chips, timing ?: TYPICAL, setup->settings));
	if (timing)
		measure_cycles(board);
}

void board_remove(struct board *board)
{
	board_unbind(board);
	watchdog_stop(board);
	store(EMULATOR "/remove", board->name);
}

/* Returns whether the driver found the chip. */
bool board_bind(struct board *board, enum driver driver)
{
	board->driver = driver;
	if (!try_store(board_file(board, "driver"), driver == OURS ? "stnor" : "stock"))
		return false;

	board->mtd = read_field(board_file(board, "mtd"), "mtd");
	board->fd = open_or_die(text("/dev/mtd%u", board->mtd), O_RDWR);

	return true;
}

void board_unbind(struct board *board)
{
	if (board->fd >= 0)
		close(board->fd);
	board->fd = -1;
	board_set(board, "driver", "none");
}

/* Changes @timing and binds again, so that the driver forgets the command times it measured. */
void board_rebind(struct board *board, enum driver driver, const char *timing)
{
	board_unbind(board);
	board_set(board, "timing", timing);
	if (!board_bind(board, driver))
		die("%s: not detected again", board->setup->name);
	unlock_for_stock(board);
}

/* As board_unbind(), but our driver's platform device is left. The stock drivers have none. */
void board_release(struct board *board)
{
	char *device;

	if (board->driver == STOCK) {
		board_unbind(board);
		return;
	}

	close(board->fd);
	board->fd = -1;
	device = realpath(text("/sys/class/mtd/mtd%u/device", board->mtd), NULL);
	if (!device)
		die("mtd%u has no device: %m", board->mtd);
	store(text("%s/driver/unbind", device), basename(device));
	free(device);
}

/* A failure of ours ends the run. Stock's first failure is printed in place of its figure. */
void board_fail(struct board *board, const char *failure)
{
	if (board->driver == OURS)
		die("%s: %s", board->setup->name, failure);
	if (!board->failure)
		board->failure = failure;
}

/* The data has no FFh, which a driver could skip. The caller frees it. */
u8 *random_data(u32 len)
{
	u8 *data = new_buffer(len);
	u32 state = random() | 1;

	for (u32 i = 0; i < len; i++) {
		state = state * 1664525 + 1013904223;
		data[i] = (state >> 16) * 0xff >> 16;
	}

	return data;
}

static void array_transfer(const struct board *board, u32 offset, u8 *data, u32 len, int direction)
{
	int fd = open_or_die(board_file(board, "array"), direction);
	ssize_t step;

	for (; len; len -= step, data += step, offset += step) {
		step = direction == O_RDONLY ? pread(fd, data, len, offset) :
					       pwrite(fd, data, len, offset);
		if (step <= 0)
			die("%s: the array at %#x: %m", board->setup->name, offset);
	}
	close(fd);
}

void array_store(const struct board *board, u32 offset, const u8 *data, u32 len)
{
	array_transfer(board, offset, (u8 *)data, len, O_WRONLY);
}

/* Puts random data straight into the emulator's cells, and returns the data. */
u8 *array_scramble(const struct board *board, u32 offset, u32 len)
{
	u8 *data = random_data(len);

	array_store(board, offset, data, len);

	return data;
}

/* Whether the cells hold @data, or are blank if that is NULL. */
bool array_holds(const struct board *board, u32 offset, const u8 *data, u32 len)
{
	u8 *cells = new_buffer(len);
	bool same;

	array_transfer(board, offset, cells, len, O_RDONLY);
	if (data)
		same = !memcmp(cells, data, len);
	else
		same = cells[0] == 0xff && !memcmp(cells, cells + 1, len - 1);
	free(cells);

	return same;
}
