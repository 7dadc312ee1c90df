// SPDX-License-Identifier: GPL-2.0
/*
 * What bus cycles cost on an emulated board. The emulator times them on an idle
 * chip, which decodes each write as a command. A word of a buffer can cost less.
 */
#include <fcntl.h>
#include <math.h>
#include <string.h>
#include <unistd.h>

#include "bench.h"

#define ROUNDS		16
#define MAX_WORDS	512

/* The bytes of one chip's word. */
static u32 chip_width(const struct board *board)
{
	return strstr(board->setup->settings, ":x8") ? 1 : 2;
}

static u32 buffer_words(const struct board *board)
{
	return board->setup->command.bytes / chip_width(board);
}

/* @value goes to every chip. */
static const char *cycle(const struct board *board, u32 offset, u32 value)
{
	u32 all = 0;

	for (unsigned int chip = 0; chip < board->setup->chips; chip++)
		all |= value << 8 * chip_width(board) * chip;

	return text("%u %u", offset, all);
}

static void command(const struct board *board, u32 offset, u32 value)
{
	board_set(board, "cycle", cycle(board, offset, value));
}

static void start_load(const struct board *board)
{
	const struct setup *setup = board->setup;

	if (setup->command.load != INTEL_LOAD) {
		command(board, 0xaaa * setup->chips, 0xaa);
		command(board, 0x555 * setup->chips, 0x55);
	}
	command(board, WORK, setup->command.load);
	if (setup->command.load != ENHANCED_LOAD)
		command(board, WORK, buffer_words(board) - 1);
}

/*
 * The mean time of a bus write through debugfs, over one buffer's worth of writes.
 * The data is all ones, which an idle chip ignores. The first and the last write
 * do extra work in a buffer load, and are not timed.
 */
static double write_time(const struct board *board, bool load)
{
	u32 words = buffer_words(board), width = chip_width(board);
	int fd = open_or_die(board_file(board, "cycle"), O_WRONLY);
	const char *cycles[MAX_WORDS];
	double best = INFINITY, start = 0;

	for (u32 i = 0; i < words; i++)
		cycles[i] = cycle(board, WORK + i * width * board->setup->chips,
				  (1 << 8 * width) - 1);

	for (unsigned int round = 0; round < ROUNDS; round++) {
		if (load)
			start_load(board);
		for (u32 i = 0; i < words - 1; i++) {
			if (i == 1)
				start = now();
			if (write(fd, cycles[i], strlen(cycles[i])) < 0)
				die("%s: a bus cycle: %m", board->setup->name);
		}
		best = fmin(best, now() - start);
		board_set(board, "power", "cycle");
		pause_about(10 * MS);
	}
	close(fd);

	return best / (words - 2);
}

/* Call this before binding a driver. The system call costs the same with and without a load. */
void measure_cycles(struct board *board)
{
	const char *path = board_file(board, "cycle_cost");

	board->cost.read = read_field(path, "read_ns") * NS;
	board->cost.write = read_field(path, "write_ns") * NS;
	board->cost.byte = read_field(path, "copy_ns_per_kib") * NS / KIB;

	if (board->setup->command.load)
		board->cost.write += fmin(0, write_time(board, true) - write_time(board, false));
}
