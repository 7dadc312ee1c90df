// SPDX-License-Identifier: GPL-2.0
/*
 * Rows on growth: of time with the length of a call, and of memory with the number of chips.
 */
#include <stdlib.h>
#include <unistd.h>

#include "bench.h"

#define SHORT		(64 * KIB)
#define FACTOR		10
#define TOLERANCE	1.05

#define CHIPS		32
#define CHIP_MEMORY	16

static double time_read(struct board *board, u32 offset, u32 len)
{
	u8 *data = array_scramble(board, offset, len);
	double time = timed_read(board, offset, data, len);

	free(data);

	return time;
}

static double time_write(struct board *board, u32 offset, u32 len)
{
	u8 *data = random_data(len);
	double time = measure_change(board, offset, data, len).value;

	free(data);

	return time;
}

static double time_erase(struct board *board, u32 offset, u32 len)
{
	return measure_change(board, offset, NULL, len).value;
}

static double (*time_call)(struct board *board, u32 offset, u32 len);

static struct result measure_lengths(struct board *board)
{
	double short_time = time_call(board, 0, SHORT);
	double long_time = time_call(board, WORK, FACTOR * SHORT);

	return (struct result) { .value = long_time / short_time, .other = short_time };
}

static void length_row(const struct setup *setup, const char *name,
		       double (*call)(struct board *board, u32 offset, u32 len))
{
	struct result results[DRIVERS], *ours = &results[OURS], *stock = &results[STOCK];

	if (!wanted(setup))
		return;

	time_call = call;
	compare(setup, TYPICAL, measure_lengths, results);
	row("length", text("%s, %s", setup->name, name), text("%.2f", ours->value),
	    figure(stock, "%.2f", stock->value), "",
	    text("%.2f ms, %.2f ms", ours->other / MS, ours->other * ours->value / MS),
	    ours->value <= FACTOR * TOLERANCE);
}

void rows_length(void)
{
	length_row(&m29w128g, "read", time_read);
	length_row(&m29w128g, "write", time_write);
	length_row(&m29w320d, "erase", time_erase);
}

/* In KiB, once what was freed through RCU has gone and the slab caches hold no spare pages. */
static double kernel_memory(void)
{
	sleep(2);
	if (system("echo 2 >/proc/sys/vm/drop_caches;"
		   "for f in /sys/kernel/slab/*/shrink; do echo 1 >$f; done"))
		die("cannot shrink the slab caches");
	sleep(2);

	return read_field("/proc/meminfo", "Slab") + read_field("/proc/meminfo", "VmallocUsed") +
	       read_field("/proc/meminfo", "Percpu");
}

/*
 * What comes free when the driver lets go. The platform device stays, being the
 * board's. Pages are counted and not bytes, so this is the mean of many chips.
 */
static double chip_memory(const struct setup *setup, enum driver driver)
{
	struct board boards[CHIPS];
	double memory;

	/* Made first, so that the drivers' objects share no pages with the boards'. */
	for (unsigned int i = 0; i < CHIPS; i++)
		board_add(&boards[i], setup, 0);
	for (unsigned int i = 0; i < CHIPS; i++) {
		if (!board_bind(&boards[i], driver))
			die("%s: not detected", setup->name);
	}
	memory = kernel_memory();

	for (unsigned int i = 0; i < CHIPS; i++)
		board_release(&boards[i]);
	memory -= kernel_memory();

	for (unsigned int i = 0; i < CHIPS; i++)
		board_remove(&boards[i]);

	return memory / CHIPS;
}

/* The stock drivers do not know the M50LPW116, so a part of its command family stands in. */
static void memory_row(const struct setup *setup)
{
	const struct setup *peer = setup == &m50lpw116 ? &m30lw128d : setup;
	double stock = chip_memory(peer, STOCK), ours = chip_memory(setup, OURS);

	row("memory", setup->name, text("%.1f", ours),
	    text("%s%.1f", peer == setup ? "" : "M30LW128D: ", stock), "",
	    text("%.1f", ours - stock), ours - stock < CHIP_MEMORY);
}

void rows_memory(void)
{
	for (const struct setup *const *setup = families; *setup; setup++) {
		if (wanted(*setup))
			memory_row(*setup);
	}
}
