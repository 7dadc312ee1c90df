// SPDX-License-Identifier: GPL-2.0
/*
 * Rows that compare a plain "cfi-flash" node with a node that names the part.
 */
#include <math.h>

#include "bench.h"

#define TOLERANCE	0.005

/* The figure with a cfi-flash node, divided by the figure with the part's name. */
static double plain_over_named(const struct setup *named,
			       struct result (*measure)(struct board *board))
{
	struct setup plain = *named;

	plain.settings = text("%s:compatible=cfi-flash", named->settings);

	return on_new_board(&plain, TYPICAL, OURS, measure).value /
	       on_new_board(named, TYPICAL, OURS, measure).value;
}

static bool unchanged(double ratio)
{
	return fabs(ratio - 1) <= TOLERANCE;
}

static void cfi_row(const struct setup *setup)
{
	double program = plain_over_named(setup, measure_program);
	double erase = 1 / plain_over_named(setup, measure_erase);
	double read = plain_over_named(setup, measure_read);

	row("cfi", setup->name, text("%.2f%%", 100 * program), text("%.2f%%", 100 * erase),
	    text("%.2f%%", 100 * read), "",
	    unchanged(program) && unchanged(erase) && unchanged(read));
}

void rows_cfi(void)
{
	on_families(cfi_row);
}
