// SPDX-License-Identifier: GPL-2.0
/*
 * The stock driver can poll for ever for a status that the chip is not showing.
 * Cutting the power ends that, since the bus then reads as ready with errors.
 */
#include <unistd.h>

#include "bench.h"

static void *watch(void *context)
{
	struct board *board = context;
	unsigned long reads = 0, writes = 0;

	for (unsigned int polling = 0; polling < board->patience;) {
		unsigned long old_reads = reads, old_writes = writes;

		sleep(1);
		reads = board_count(board, "reads");
		writes = board_count(board, "writes");
		polling = reads != old_reads && writes == old_writes ? polling + 1 : 0;
		if (!board->watched)
			return NULL;
	}
	board_fail(board, "hangs");
	board_set(board, "power", "off");

	return NULL;
}

/* Reads with no write for @seconds are a hang. A hang of our driver fails the run instead. */
void watchdog_start(struct board *board, unsigned int seconds)
{
	if (board->driver != STOCK || board->watched)
		return;

	board->patience = seconds;
	board->watched = true;
	if (pthread_create(&board->watchdog, NULL, watch, board))
		die("no thread");
}

void watchdog_stop(struct board *board)
{
	if (atomic_exchange(&board->watched, false))
		pthread_join(board->watchdog, NULL);
}
