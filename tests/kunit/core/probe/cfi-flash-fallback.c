// SPDX-License-Identifier: GPL-2.0
/*
 * Tests a node whose compatible is one of our parts followed by cfi-flash. The part's driver
 * binds, and must drive whichever chip is fitted.
 */
#include <linux/device.h>

#include "../../helpers/kernel-log.h"

static const struct fitting {
	const char *name;
	const char *described;
	const char *fitted;
	const char *driver;
	const char *partname;
	u32 erasesize;
} fittings[] = {
	{ "the AMD-style part", "m29w128gh", "m29w128gh", "m29w128g", "M29W128GH", SZ_128K },
	{ "the Intel-style part", "m58lr128gt", "m58lr128gt", "m58lr128g", "M58LR128GT", SZ_128K },
	{ "the other AMD-style variant",
	  "m29w320dt", "m29w320db", "m29w320d", "M29W320DB", SZ_64K },
	{ "the other Intel-style variant",
	  "m58lr128gt", "m58lr128gb", "m58lr128g", "M58LR128GB", SZ_128K },
	{ "another AMD-style family", "m29w320dt", "m29w128gl", "m29w320d", "M29W128GL", SZ_128K },
	{ "another Intel-style family",
	  "m58lr128gb", "m30lw128d", "m58lr128g", "M30LW128D", SZ_128K },
	{ "Intel-style for AMD-style",
	  "m29w128gh", "m58lr128gt", "m29w128g", "M58LR128GT", SZ_128K },
	{ "AMD-style for Intel-style", "m30lw128d", "m29w320db", "m30lw128d", "M29W320DB", SZ_64K },
	{ "an AMD-style sister", "m29w128gh", "s29gl128s", "m29w128g", "CFI", SZ_128K },
	{ "an Intel-style sister", "m30lw128d", "28f640j3", "m30lw128d", "CFI", SZ_128K },
	{ "a sister of the other style", "m29w320db", "28f320c3b", "m29w320d", "CFI", SZ_64K },
};

KUNIT_ARRAY_PARAM_DESC(fittings, fittings, name);

/* The fixture's geometry is not used. */
static struct board *fitted_board(struct kunit *test, enum sim_compatible compatible)
{
	const struct fitting *fitting = test->param_value;
	struct board *b = board_new_from(test, board_find_param("m29w320db", "x16", true));

	b->config.part = fitting->fitted;
	b->config.claim.part = fitting->described;
	b->config.compatible = compatible;
	board_create(b);

	return b;
}

static bool is_as_described(const struct fitting *fitting)
{
	return !strcmp(fitting->described, fitting->fitted);
}

static void chip_that_is_there_is_driven(struct kunit *test)
{
	const struct fitting *fitting = test->param_value;
	struct board *b = fitted_board(test, SIM_COMPATIBLE_BOTH);
	u32 last = stnor_sim_size(b->sim) - fitting->erasesize;
	u64 mark = log_mark();
	const char *lines;

	board_bind(b);
	lines = log_warnings(b, mark);
	if (is_as_described(fitting)) {
		KUNIT_EXPECT_STREQ(test, lines, "");
	} else {
		expect_one_line(b, lines);
		EXPECT_MENTION(b, lines, fitting->partname);
	}

	KUNIT_EXPECT_STREQ(test, dev_driver_string(stnor_sim_device(b->sim)), fitting->driver);
	KUNIT_EXPECT_STREQ(test, strim((char *)board_show(b, "partname")), fitting->partname);
	KUNIT_ASSERT_EQ(test, b->mtd->size, stnor_sim_size(b->sim));
	KUNIT_ASSERT_EQ(test, b->mtd->erasesize, fitting->erasesize);

	board_preload(b, last, fitting->erasesize);
	KUNIT_EXPECT_EQ(test, board_erase(b, last, fitting->erasesize), 0);
	EXPECT_BLANK(b, last, fitting->erasesize);
	EXPECT_READ(b, last + 1, board_program(b, last + 1, SZ_2K), SZ_2K);
}

static void part_alone_takes_no_other_chip(struct kunit *test)
{
	struct board *b = fitted_board(test, SIM_COMPATIBLE_PART);

	KUNIT_EXPECT_EQ(test, board_try_bind(b), is_as_described(test->param_value) ? 0 : -ENODEV);
}

static struct kunit_case binding_cases[] = {
	KUNIT_CASE_PARAM(chip_that_is_there_is_driven, fittings_gen_params),
	KUNIT_CASE_PARAM(part_alone_takes_no_other_chip, fittings_gen_params),
	{ }
};

static struct kunit_suite binding_suite = {
	.name = "stnor-cfi-flash-fallback",
	.test_cases = binding_cases,
};

kunit_test_suite(binding_suite);
