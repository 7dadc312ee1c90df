// SPDX-License-Identifier: GPL-2.0
/*
 * Reading the kernel's log back.
 */
#include <linux/kmsg_dump.h>
#include <linux/string.h>

#include "log.h"

#define LINE_SIZE	256
#define TEXT_SIZE	SZ_1K

u64 log_mark(void)
{
	struct kmsg_dump_iter iter;

	kmsg_dump_rewind(&iter);

	return iter.next_seq;
}

/* The driver core adds a line of its own to most refusals. */
static bool is_driver_error(const char *line)
{
	return str_has_prefix(line, "<3>") && !strstr(line, "stnor-sim") &&
	       !strstr(line, "probe with driver");
}

const char *log_errors(struct board *b, u64 mark)
{
	struct kmsg_dump_iter iter = { .cur_seq = mark };
	char *text = board_buffer(b, TEXT_SIZE, 0);
	char line[LINE_SIZE];
	size_t len;

	while (kmsg_dump_get_line(&iter, true, line, sizeof(line) - 1, &len)) {
		line[len] = '\0';
		if (is_driver_error(line))
			strlcat(text, line, TEXT_SIZE);
	}

	return text;
}

void expect_one_line(struct board *b, const char *text)
{
	const char *end = strchr(text, '\n');

	KUNIT_EXPECT_TRUE_MSG(b->test, end && !end[1], "not one line: \"%s\"", text);
}
