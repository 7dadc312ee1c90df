// SPDX-License-Identifier: GPL-2.0
/*
 * Rows that time erases of an otherwise idle chip.
 */
#include "bench.h"

#define ERASE_BLOCKS	4
#define ERASE_CPU	0.02
#define WHOLE_OF_LIMIT	0.97
#define VPPH_OF_LIMIT	0.95

/* The second figure is the share of the time that the bus needs to read the blocks back. */
struct result measure_erase(struct board *board)
{
	u32 len = ERASE_BLOCKS * board->block;
	struct result result = measure_change(board, WORK, NULL, len);

	result.other = read_limit(board, len) / result.value;

	return result;
}

/* On reaching a second die, stock takes its first word for a status, and may wait for ever. */
static struct result measure_whole(struct board *board)
{
	if (board->setup->part->dies > 1)
		watchdog_start(board, WATCHDOG_SECONDS);

	return measure_change(board, 0, NULL, board->size);
}

static void cpu_row(const struct setup *setup)
{
	struct result results[DRIVERS], *ours = &results[OURS], *stock = &results[STOCK];

	compare(setup, TYPICAL, measure_erase, results);
	row("erase-cpu", setup->name, text("%.2f%%", 100 * ours->cpu),
	    figure(stock, "%.2f%%", 100 * stock->cpu), text("%.2f%%", 100 * ours->other),
	    text("%.2f%%", 100 * (ours->cpu - ours->other)), ours->cpu < ERASE_CPU);
}

static void time_row(const char *table, const struct setup *setup,
		     struct result (*measure)(struct board *board), double target)
{
	struct result results[DRIVERS];
	double share;

	if (!wanted(setup))
		return;

	compare(setup, TYPICAL, measure, results);
	share = results[OURS].limit / results[OURS].value;
	limit_row(table, setup->name, "%.2f", results, text("%.1f%%", 100 * share),
		  against_limit(share, share >= target));
}

void rows_erase(void)
{
	on_families(cpu_row);

	time_row("whole", &m29w128g, measure_whole, WHOLE_OF_LIMIT);
	time_row("whole", &m29w320d, measure_whole, WHOLE_OF_LIMIT);
	time_row("whole", &m30lw128d, measure_whole, WHOLE_OF_LIMIT);
	time_row("vpph-erase", &m58lr128g_vpph, measure_erase, VPPH_OF_LIMIT);
	time_row("vpph-erase", &m50lpw116_vpph, measure_erase, VPPH_OF_LIMIT);
}
