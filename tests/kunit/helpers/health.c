// SPDX-License-Identifier: GPL-2.0
/*
 * Reads and checks the sysfs directory stnor/health.
 */
#include "health.h"

#define BLOCKS		"health/blocks"
#define MAX_LINE	128

u32 health_number(struct board *b, const char *name)
{
	char path[32];
	u32 number;

	snprintf(path, sizeof(path), "health/%s", name);
	KUNIT_ASSERT_EQ_MSG(b->test, kstrtou32(board_show(b, path), 0, &number), 0, "%s", name);

	return number;
}

size_t health_line_size(struct board *b)
{
	char line[MAX_LINE + 1] = { };

	board_show_part(b, BLOCKS, 0, line, MAX_LINE);

	return strcspn(line, "\n") + 1;
}

const struct health_row *health_row(struct board *b, u32 offset)
{
	struct health_row *row = (void *)board_buffer(b, sizeof(*row), 0);
	size_t size = health_line_size(b);
	char line[MAX_LINE + 1] = { };
	int fields;

	board_show_part(b, BLOCKS, (board_block_index(b, offset) + 1) * size, line, size);
	fields = sscanf(line, "%x %x %7s %u %u %u %u %9s", &row->offset, &row->size, row->state,
			&row->erases, &row->erase_us, &row->retries, &row->failures, row->mtd);
	KUNIT_ASSERT_EQ_MSG(b->test, fields, 8, "\"%s\"", line);

	return row;
}

void health_expect_good(struct board *b, const char *when)
{
	KUNIT_ASSERT_STREQ_MSG(b->test, board_show(b, "health/state"), "good\n", "%s", when);
	KUNIT_EXPECT_STREQ_MSG(b->test, board_show(b, "health/worst_block"), "", "%s", when);
}

void health_expect(struct board *b, const char *state, u32 offset)
{
	KUNIT_EXPECT_STREQ(b->test, strim((char *)board_show(b, "health/state")), state);
	KUNIT_EXPECT_STREQ(b->test, (const char *)health_row(b, offset)->state, state);
	EXPECT_HEALTH(b, "worst_block", offset);
}
