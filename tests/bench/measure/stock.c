// SPDX-License-Identifier: GPL-2.0
/*
 * Cases in which the kernel's own drivers are wrong and not merely slow. Each
 * case runs under both drivers, and returns a description of the result.
 */
#include <mtd/mtd-user.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>

#include "bench.h"

#define SPAN		64
#define OTP_REGIONS	32

static const char *outcome(int error)
{
	return error ? strerrorname_np(error) : "succeeds";
}

/* Describes @error. A call that succeeded without leaving @data in the cells is a failure. */
static const char *judge(struct board *board, int error, u32 offset, const u8 *data, u32 len)
{
	if (!error && !array_holds(board, offset, data, len))
		board_fail(board, data ? "succeeds, not written" : "succeeds, not erased");

	return outcome(error);
}

static const char *probe(struct board *board)
{
	(void)board;

	return "detected";
}

static const char *first_write(struct board *board)
{
	static const u8 zeros[SPAN];

	return judge(board, try_write(board, WORK, zeros, SPAN), WORK, zeros, SPAN);
}

static const char *first_write_locked(struct board *board)
{
	board_unbind(board);
	board_set(board, "options", "locked-at-power-up");
	board_set(board, "power", "cycle");
	board_bind(board, board->driver);

	return first_write(board);
}

static const char *read_across(struct board *board, u32 offset, const u8 *data)
{
	u8 seen[2 * SPAN];
	int error = try_read(board, offset - SPAN, seen, sizeof(seen));

	if (error)
		return outcome(error);

	if (memcmp(seen, data, sizeof(seen)))
		board_fail(board, text("reads %02X %02X, no error", seen[SPAN], seen[SPAN + 1]));

	return "right data";
}

static const char *across_dies(struct board *board)
{
	u8 *data = random_data(2 * SPAN);
	const char *seen;

	timed_change(board, board->size / 2 - SPAN, data, 2 * SPAN);
	seen = read_across(board, board->size / 2, data);
	free(data);

	return seen;
}

/* A read that runs into a block being erased must wait for the erase, and return FFh. */
static const char *into_erase(struct board *board)
{
	u32 block = WORK + board->block;
	struct job job = { .board = board, .offset = block, .len = board->block };
	u8 blank[2 * SPAN];
	const char *seen;

	unlock_for_stock(board);
	memset(blank, 0xff, sizeof(blank));
	job_start(&job);
	pause_about(50 * MS);
	seen = read_across(board, block, blank);
	job_finish(&job);

	return seen;
}

static const char *unlock_one(struct board *board)
{
	struct erase_info_user other = { .start = WORK + board->block, .length = board->block };

	if (try_ioctl(board, MEMLOCK, WORK, 2 * board->block) ||
	    try_ioctl(board, MEMUNLOCK, WORK, board->block))
		board_fail(board, "cannot lock");
	if (ioctl(board->fd, MEMISLOCKED, &other) != 1)
		board_fail(board, "unlocked too");

	return "stays locked";
}

static const char *user_otp(struct board *board)
{
	struct otp_info regions[OTP_REGIONS];
	int mode = MTD_OTP_USER, count = 0;
	unsigned int bytes = 0;

	if (ioctl(board->fd, OTPSELECT, &mode) || ioctl(board->fd, OTPGETREGIONCOUNT, &count) ||
	    ioctl(board->fd, OTPGETREGIONINFO, regions))
		return "none";

	while (count--)
		bytes += regions[count].length;

	return text("%u bytes", bytes);
}

/* Asserts WP, which protects the highest block on both boards. Returns that block's size. */
static u32 protect_top(struct board *board)
{
	board_set(board, "pins/wp", "0");

	return board->setup == &m29w320d ? 16 * KIB : board->block;
}

static const char *erase_protected(struct board *board)
{
	u32 len = protect_top(board), top = board->size - len;

	free(array_scramble(board, top + SPAN, SPAN));

	return judge(board, try_ioctl(board, MEMERASE, top, len), top, NULL, len);
}

static const char *write_protected(struct board *board)
{
	static const u8 data[SPAN] = { [SPAN - 2] = 0xff, [SPAN - 1] = 0xff };
	u32 top = board->size - protect_top(board);

	return judge(board, try_write(board, top, data, SPAN), top, data, SPAN);
}

static const char *failed_erase(struct board *board)
{
	double start;
	int error;

	free(array_scramble(board, WORK, board->block));
	board_set(board, "faults/erase", "always");
	start = now();
	error = try_ioctl(board, MEMERASE, WORK, board->block);

	return text("%s after %.1f s", judge(board, error, WORK, NULL, board->block),
		    now() - start);
}

static const char *failed_program(struct board *board)
{
	unlock_for_stock(board);
	board_set(board, "faults/program", "always");

	return first_write(board);
}

/* The CPU was reset and the chip was not. @cycles are pairs of a byte offset and a value. */
static const char *probe_after(struct board *board, const char * const *cycles)
{
	board_unbind(board);
	for (; *cycles; cycles++)
		board_set(board, "cycle", *cycles);
	if (!board_bind(board, board->driver))
		board_fail(board, "not detected");

	return "detected";
}

#define AMD_UNLOCK	"0xaaa 0xaa", "0x554 0x55"

static const char *probe_in_bypass(struct board *board)
{
	return probe_after(board, (const char *[]) { AMD_UNLOCK, "0xaaa 0x20", NULL });
}

static const char *probe_in_protection(struct board *board)
{
	return probe_after(board, (const char *[]) { AMD_UNLOCK, "0xaaa 0xe0", NULL });
}

static const char *probe_in_buffer(struct board *board)
{
	return probe_after(board, (const char *[]) { AMD_UNLOCK, "0 0x25", "0 31", NULL });
}

/* The chip takes the probe's first cycle as the data. */
static const char *probe_in_program(struct board *board)
{
	const char *seen;

	if (board->setup == &m30lw128d)
		seen = probe_after(board, (const char *[]) { "0 0x40", NULL });
	else
		seen = probe_after(board, (const char *[]) { AMD_UNLOCK, "0xaaa 0xa0", NULL });
	if (!array_holds(board, 0, NULL, SPAN))
		board_fail(board, "changes the array");

	return seen;
}

static const struct {
	const char *name;
	const char *(*run)(struct board *board);
	const struct setup *setups[3];
} cases[] = {
	{ "probe", probe, { &m50lpw116 } },
	{ "probe in unlock bypass", probe_in_bypass, { &m29w128g, &m29w320d } },
	{ "probe in protection mode", probe_in_protection, { &m29w128g } },
	{ "probe in a buffer load", probe_in_buffer, { &m29w128g } },
	{ "probe in a word program", probe_in_program, { &m29w320d, &m30lw128d } },
	{ "first write", first_write, { &m58lr128g } },
	{ "first write, ordered locked", first_write_locked, { &m29w128g } },
	{ "write and read across A23", across_dies, { &m30lw128d } },
	{ "neighbour of an unlocked block", unlock_one, { &m30lw128d } },
	{ "user OTP", user_otp, { &m29w128g } },
	{ "erase under WP, first word blank", erase_protected, { &m29w128g, &m29w320d } },
	{ "write under WP, last word FFFFh", write_protected, { &m29w128g } },
	{ "erase that fails", failed_erase, { &m29w128g, &m29w320d } },
	{ "program that fails", failed_program, { &m30lw128d, &m58lr128g } },
	{ "read into an erasing block", into_erase, { &m29w128g, &m58lr128g } },
	{ }
};

static const char *run_case(const char *(*run)(struct board *board), const struct setup *setup,
			    enum driver driver)
{
	const char *seen = NULL;
	struct board board;

	board_add(&board, setup, TYPICAL);
	if (board_bind(&board, driver))
		seen = run(&board);
	else
		board_fail(&board, "not detected");
	board_remove(&board);

	return board.failure ?: seen;
}

void rows_stock(void)
{
	for (unsigned int i = 0; cases[i].name; i++) {
		for (const struct setup *const *setup = cases[i].setups; *setup; setup++) {
			if (!wanted(*setup))
				continue;

			row("stock", text("%.*s, %s", (int)strcspn((*setup)->name, " "),
					  (*setup)->name, cases[i].name),
			    run_case(cases[i].run, *setup, OURS),
			    run_case(cases[i].run, *setup, STOCK), "", "", REPORTED);
		}
	}
}
