// SPDX-License-Identifier: GPL-2.0
/*
 * Prints a row as a line of fields between tabs. tests/bench/tables names the
 * tables that the rows go into.
 */
#include <math.h>
#include <stdio.h>

#include "bench.h"

#define OF_LIMIT	0.95

const char *figure(const struct result *result, const char *format, double value)
{
	return result->failure ?: text(format, value);
}

/* As figure(), but if stock finished and then failed a check, shows both time and failure. */
const char *figure_anyway(const struct result *result, const char *format, double value)
{
	if (result->failure && result->value)
		return text("%s, %s", text(format, value), result->failure);

	return figure(result, format, value);
}

/* For a ratio whose measurement stops at @most. */
const char *figure_up_to(const struct result *result, unsigned int most)
{
	if (result->value >= most)
		return figure_anyway(result, "over %.0f", most);

	return figure_anyway(result, "%.2f", result->value);
}

/* Formats both drivers' &result.other for one column. */
const char *other_figures(const char *format, const struct result results[DRIVERS])
{
	const char *ours = text(format, results[OURS].other);

	if (results[STOCK].failure)
		return ours;

	return text("%s, stock %s", ours, text(format, results[STOCK].other));
}

/* Rounds down, so that a ratio just under its target is not printed as equal to it. */
const char *ratio(double value)
{
	return text("%.3f", floor(1000 * value) / 1000);
}

/* No driver can beat the limit, so a @share above 1 shows that the limit or the clock is wrong. */
enum verdict against_limit(double share, bool met)
{
	return share > 1 ? OVER_LIMIT : met;
}

/* A target that is relative to stock gives no verdict where stock has no figure. */
enum verdict against_stock(const struct result *stock, bool met)
{
	return stock->failure ? REPORTED : met;
}

void row(const char *table, const char *name, const char *ours, const char *stock,
	 const char *limit, const char *outcome, enum verdict verdict)
{
	static const char * const words[] = {
		[MISSED] = "MISSED", [MET] = "met", [REPORTED] = "", [OVER_LIMIT] = "METHOD FAULT",
	};

	printf("%s\t%s\t%s\t%s\t%s\t%s\t%s\n", table, name, ours, stock, limit, outcome,
	       words[verdict]);
	fflush(stdout);
}

/* The usual row: our figure, the stock driver's and the limit, in one format. */
void limit_row(const char *table, const char *name, const char *format,
	       const struct result results[DRIVERS], const char *outcome, enum verdict verdict)
{
	row(table, name, text(format, results[OURS].value),
	    figure(&results[STOCK], format, results[STOCK].value),
	    text(format, results[OURS].limit), outcome, verdict);
}

/* A row of rates. The target is %OF_LIMIT, and @of_stock times stock's rate if stock has one. */
void rate_row(const char *table, const char *name, const char *format,
	      const struct result results[DRIVERS], double of_stock)
{
	const struct result *ours = &results[OURS], *stock = &results[STOCK];
	double share = ours->value / ours->limit;
	double speed = ours->value / stock->value;
	bool level = stock->failure || speed >= of_stock;

	limit_row(table, name, format, results,
		  text("%.1f%%%s", 100 * share,
		       stock->failure ? "" : text(", %s x stock", ratio(speed))),
		  against_limit(share, share >= OF_LIMIT && level));
}

/* A row of times, with our speed as a multiple of stock's. The verdict needs stock's time. */
void speed_row(const char *table, const char *name, const struct result results[DRIVERS],
	       const char *note, double target)
{
	const struct result *ours = &results[OURS], *stock = &results[STOCK];
	double speed = stock->value / ours->value;

	row(table, name, text("%.2f", ours->value), figure_anyway(stock, "%.2f", stock->value),
	    speed ? ratio(speed) : "", note, speed ? speed >= target : REPORTED);
}
