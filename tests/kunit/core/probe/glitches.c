// SPDX-License-Identifier: GPL-2.0
/*
 * Tests that probe comes to the same findings if a read is wrong, or the chip misses a write.
 */
#include "../../helpers/generic-board.h"

/* All that probe has concluded. */
static const char *findings(struct board *b)
{
	char *text = (char *)board_buffer(b, SZ_8K, 0);

	snprintf(text, SZ_8K, "%s %s%s", any_chip_geometry(b, b->mtd), board_show(b, "device_id"),
		 board_debugfs(b, "params"));

	return text;
}

static void ignored_writes_change_no_finding(struct kunit *test)
{
	struct board *b = board_get(test);
	const char *expected = findings(b);

	board_remove(b);
	stnor_sim_set_options(b->sim, b->config.options | SIM_OPT_DEAF_AFTER_QUERY);
	KUNIT_ASSERT_EQ(test, board_probe(b), 0);
	KUNIT_EXPECT_STREQ(test, findings(b), expected);
}

/* Spoils one read of each probe. The early reads, which identify the chips, are sampled more. */
static void sweep_reads(struct kunit *test, enum sim_fault fault)
{
	struct board *b = board_get(test);
	const char *expected = findings(b);
	unsigned int read, faults = 1;

	need_native_speed(test);
	stnor_sim_expect_violations(b->sim, true);
	for (read = 0; faults; read += 1 + board_random(b, 1 + (read / 8 + 24) / board_scale)) {
		board_remove(b);
		stnor_sim_clear_counts(b->sim);
		stnor_sim_inject(b->sim, fault, read, 1);
		KUNIT_ASSERT_EQ_MSG(test, board_probe(b), 0, "read %u", read);
		faults = board_count(b, SIM_COUNT_FAULTS);
		stnor_sim_clear_faults(b->sim);
		KUNIT_ASSERT_STREQ_MSG(test, findings(b), expected, "read %u", read);
	}
	KUNIT_EXPECT_GT(test, read, 24);
	stnor_sim_take_violations(b->sim);
}

static void bad_read_changes_no_finding(struct kunit *test)
{
	sweep_reads(test, SIM_FAULT_BAD_READ);
}

static void repeated_read_changes_no_finding(struct kunit *test)
{
	sweep_reads(test, SIM_FAULT_REPEAT_READ);
}

MIXED_SET(amd_style, p->fast && param_is(p, AMD_STYLE), p->fast && param_is(p, AMD_STYLE));
MIXED_SET(typical_boards, p->fast && p->typical, p->fast && p->typical);

static struct kunit_case glitches_cases[] = {
	BOARD_CASE(ignored_writes_change_no_finding, amd_style),
	BOARD_CASE(bad_read_changes_no_finding, typical_boards),
	BOARD_CASE(repeated_read_changes_no_finding, typical_boards),
	{ }
};

static struct kunit_suite glitches_suite = {
	.name = "stnor-glitches",
	.test_cases = glitches_cases,
};

kunit_test_suite(glitches_suite);
