// SPDX-License-Identifier: GPL-2.0
/*
 * Reads the drivers' messages back from the kernel log.
 */
#include <linux/device.h>
#include <linux/kmsg_dump.h>
#include <linux/string.h>

#include "kernel-log.h"

#define LINE_SIZE	256
#define TEXT_SIZE	SZ_1K

u64 log_mark(void)
{
	struct kmsg_dump_iter iter;

	kmsg_dump_rewind(&iter);

	return iter.next_seq;
}

/*
 * The driver core adds a line of its own to most refusals. On a machine with no
 * device tree, so does the regulator core for each supply that a board lacks.
 */
static bool is_driver_line(const char *line, const char *levels)
{
	return strchr(levels, line[1]) && line[2] == '>' && !strstr(line, "stnor-sim") &&
	       !strstr(line, "probe with driver") && !strstr(line, "dummy supplies");
}

static const char *log_lines(struct board *b, u64 mark, const char *levels, const char *word)
{
	struct kmsg_dump_iter iter = { .cur_seq = mark };
	char *text = board_buffer(b, TEXT_SIZE, 0);
	char line[LINE_SIZE];
	size_t len;

	while (kmsg_dump_get_line(&iter, true, line, sizeof(line) - 1, &len)) {
		line[len] = '\0';
		if (is_driver_line(line, levels) && strstr(line, word))
			strlcat(text, line, TEXT_SIZE);
	}

	return text;
}

const char *log_errors(struct board *b, u64 mark)
{
	return log_lines(b, mark, "3", "");
}

const char *log_warnings(struct board *b, u64 mark)
{
	return log_lines(b, mark, "34", dev_name(stnor_sim_device(b->sim)));
}

void expect_one_line(struct board *b, const char *text)
{
	const char *end = strchr(text, '\n');

	KUNIT_EXPECT_TRUE_MSG(b->test, end && !end[1], "not one line: \"%s\"", text);
}
