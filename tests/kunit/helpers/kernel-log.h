/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Checks on what the drivers write to the kernel log.
 */
#ifndef STNOR_TEST_KERNEL_LOG_H
#define STNOR_TEST_KERNEL_LOG_H

#include "fixture.h"

/* The lines since a mark that a board's driver wrote as errors, one after the other. */
u64 log_mark(void);
const char *log_errors(struct board *b, u64 mark);

/* The same for the errors and warnings that name the flash's device. */
const char *log_warnings(struct board *b, u64 mark);

#define EXPECT_MENTION(b, text, word) do {					\
	const char *_text = (text), *_word = (word);				\
										\
	KUNIT_EXPECT_NOT_NULL_MSG((b)->test, strstr(_text, _word),		\
				  "no \"%s\" in \"%s\"", _word, _text);		\
} while (0)

void expect_one_line(struct board *b, const char *text);

#endif /* STNOR_TEST_KERNEL_LOG_H */
