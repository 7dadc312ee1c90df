// SPDX-License-Identifier: GPL-2.0
/*
 * Rows on growth: of time with the length of a call, of memory with the number of chips,
 * and of probe time and memory with the number of blocks.
 */
#include <math.h>
#include <stdlib.h>
#include <unistd.h>

#include "bench.h"

#define SHORT		(64 * KIB)
#define FACTOR		10
#define TOLERANCE	1.05

#define CHIPS		32
#define CHIP_MEMORY	16

#define FEW_BLOCKS	128
#define MANY_BLOCKS	2048
#define BLOCK		(8 * KIB)
#define PROBES		4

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
 * The memory that unbinding frees, which excludes the board's platform device.
 * The kernel counts whole pages, so this is the mean of many chips.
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
	on_families(memory_row);
}

/**
 * struct style - a chip that can be made with any number of blocks
 * @name: as the table shows it
 * @ids: that no driver has a row for
 * @cmdset: its command set
 * @extended: its extended table
 */
struct style {
	const char *name;
	const char *ids;
	unsigned int cmdset;
	const char *extended;
};

/* Probe reads every block's lock on both chips, and also unlocks the Intel-style one. */
static const struct style styles[] = {
	{ "AMD-style", "001c+2248", 2, "50 52 49 31 33 00 02 01 00 08 00 00 00 00 00 04" },
	{ "Intel-style", "0089+8800", 1, "50 52 49 31 30 26 00 00 00 01 03 00 33 00" },
	{ }
};

/* The settings for the emulator's part "cfi", which end in its query table. */
static const char *describe(const struct style *style, unsigned int blocks)
{
	return text(":ids=%s\n"
		    "010: 51 52 59 %02x 00 40 00 00 00 00 00 27 36 00 00 04\n"
		    "020: 07 07 00 04 04 04 00 %02x 02 00 05 00 01 %02x %02x %02x\n"
		    "040: %s\n", style->ids, style->cmdset, __builtin_ctz(blocks * BLOCK),
		    (blocks - 1) & 0xff, (blocks - 1) >> 8, BLOCK >> 8, style->extended);
}

/* In ms. The first probe may have modules to load, so this is the best of a few. */
static double probe_time(const struct setup *setup)
{
	double best = INFINITY;

	for (unsigned int i = 0; i < PROBES; i++) {
		struct board board;
		double start;

		board_add(&board, setup, 0);
		start = now();
		if (!board_bind(&board, OURS))
			board_fail(&board, "not detected");
		best = fmin(best, now() - start);
		board_remove(&board);
	}

	return best / MS;
}

static double our_memory(const struct setup *setup)
{
	return chip_memory(setup, OURS);
}

/* The cost of each added block is shown in @small_unit. @measure's unit is @ratio times that. */
static void blocks_row(const struct style *style, const char *figure,
		       double (*measure)(const struct setup *setup), unsigned int ratio,
		       const char *small_unit)
{
	struct setup setup = {
		.name = style->name,
		.part = &(struct part) { .spec = "cfi" },
		.chips = 1,
	};
	double few, many;

	if (!wanted(&setup))
		return;

	setup.settings = describe(style, FEW_BLOCKS);
	few = measure(&setup);
	setup.settings = describe(style, MANY_BLOCKS);
	many = measure(&setup);

	row("blocks", text("%s, %s", style->name, figure), text("%.1f", few), text("%.1f", many),
	    text("%.1f", many / few),
	    text("%.1f %s", (many - few) * ratio / (MANY_BLOCKS - FEW_BLOCKS), small_unit),
	    many * FEW_BLOCKS <= few * MANY_BLOCKS);
}

void rows_blocks(void)
{
	for (const struct style *style = styles; style->name; style++) {
		blocks_row(style, "probe, ms", probe_time, 1000, "us");
		blocks_row(style, "memory, KiB", our_memory, KIB, "bytes");
	}
}
