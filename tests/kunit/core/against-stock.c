// SPDX-License-Identifier: GPL-2.0
/*
 * Runs random draws under the kernel's own drivers and under these, on equal boards. To repeat
 * one draw, give the run's SEED and APPEND='stnor_test.first_draw=NUMBER stnor_test.draws=1'.
 *
 * These drivers must never give a wrong result, and must succeed in every step that stock gets
 * through. A fault that is placed by cycle meets the two drivers at different points, or misses
 * one. So they must also succeed wherever all faults are transient, however stock fares.
 */
#include <linux/module.h>

#include "../helpers/draw.h"

static unsigned int first_draw;
module_param(first_draw, uint, 0444);
MODULE_PARM_DESC(first_draw, "Number of the first draw to compare with the stock drivers");

static unsigned int draws;
module_param(draws, uint, 0444);
MODULE_PARM_DESC(draws, "How many draws to compare; by default that depends on the scale");

/* For the even draws, whose chips are AMD-style, and the odd ones. */
static struct tally {
	unsigned int draws;
	unsigned int stock_right;
	unsigned int struck;
	unsigned int suspended;
	unsigned int spoilt;
} tallies[2];

static unsigned int draws_wanted(void)
{
	if (draws)
		return draws;

	return IS_ENABLED(CONFIG_UML_TIME_TRAVEL_SUPPORT) ? 200 + 100 * board_scale :
							    8 + 2 * board_scale;
}

/* Each draw is a parameter, since KUnit's time limit is in virtual time and for one parameter. */
static const void *BOARD_GENERATOR(draw_gen_params)
{
	static unsigned int number;

	number = prev ? number + 1 : first_draw;
	snprintf(desc, KUNIT_PARAM_DESC_SIZE, "draw %u", number);

	return number - first_draw < draws_wanted() ? &number : NULL;
}

static bool is_transient(const struct draw *d)
{
	unsigned int i;

	for (i = 0; i < d->nr_faults; i++)
		if (d->faults[i].one_in)
			return false;

	return !d->stuck.mask;
}

/* Return: what is wrong with @ours, or NULL. */
static const char *verdict(const struct draw *d, const struct outcome *stock,
			   const struct outcome *ours)
{
	if (!ours->bound)
		return "the driver does not bind";
	if (ours->harm[0])
		return ours->harm;
	if (ours->failed_step < (is_transient(d) ? d->nr_steps : stock->right_steps))
		return ours->failure;

	return NULL;
}

static void never_worse_than_stock(struct kunit *test)
{
	const struct draw *d = draw_new(test, *(const unsigned int *)test->param_value);
	struct board *b = draw_board(test, d);
	struct tally *tally = &tallies[d->number % 2];
	struct outcome stock, ours;
	const char *wrong;

	draw_run(d, b, SIM_DRIVER_STOCK, &stock);
	board_put(b);
	b = draw_board(test, d);
	draw_run(d, b, SIM_DRIVER_STNOR, &ours);

	tally->draws++;
	tally->stock_right += stock.right_steps == d->nr_steps;
	tally->struck += ours.struck;
	tally->suspended += ours.suspended;
	tally->spoilt += ours.spoilt;

	wrong = verdict(d, &stock, &ours);
	if (wrong)
		KUNIT_FAIL(test, "seed %u, draw %u: %s; stock got %u of %u steps right\n%s",
			   board_seed, d->number, wrong, stock.right_steps, d->nr_steps,
			   draw_describe(d, b));
}

/* The 8 allows for chance in a short run. */
static void expect_telling(struct kunit *test, const struct tally *tally)
{
	if (!tally->draws)
		kunit_skip(test, "no draw has run");

	kunit_info(test, "count: draws %u\n", tally->draws);
	kunit_info(test, "count: draws-right-under-stock %u\n", tally->stock_right);
	kunit_info(test, "count: draws-struck-by-a-fault %u\n", tally->struck);
	kunit_info(test, "count: draws-with-an-erase-suspend %u\n", tally->suspended);
	kunit_info(test, "count: draws-with-a-spoilt-write %u\n", tally->spoilt);

	KUNIT_EXPECT_GE(test, 3 * tally->stock_right + 8, tally->draws);
	KUNIT_EXPECT_GE(test, 3 * tally->struck + 8, tally->draws);
	KUNIT_EXPECT_LE(test, tally->spoilt, 2 + tally->draws / 50);
}

static void amd_draws_are_telling(struct kunit *test)
{
	expect_telling(test, &tallies[0]);
}

static void intel_draws_are_telling(struct kunit *test)
{
	expect_telling(test, &tallies[1]);
}

static int clear_tallies(struct kunit_suite *suite)
{
	memset(tallies, 0, sizeof(tallies));

	return 0;
}

static struct kunit_case stock_cases[] = {
	KUNIT_CASE_PARAM(never_worse_than_stock, draw_gen_params),
	KUNIT_CASE(amd_draws_are_telling),
	KUNIT_CASE(intel_draws_are_telling),
	{ }
};

static struct kunit_suite stock_suite = {
	.name = "stnor-against-stock",
	.suite_init = clear_tallies,
	.test_cases = stock_cases,
};

kunit_test_suite(stock_suite);
