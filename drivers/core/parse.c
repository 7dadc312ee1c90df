// SPDX-License-Identifier: GPL-2.0
/*
 * Parses the words and numbers, separated by white space, that users write to sysfs. The text
 * is never copied, since it may hold a password.
 */
#include <linux/ctype.h>
#include <linux/export.h>
#include <linux/overflow.h>
#include <linux/string.h>

#include "internal.h"

/* The kernel's isspace() also accepts the Latin-1 no-break space. This does not. */
static bool stnor_is_blank_char(char c)
{
	return isascii(c) && isspace(c);
}

static const char *stnor_skip_blanks(const char *text)
{
	while (stnor_is_blank_char(*text))
		text++;

	return text;
}

/* Advance @text to @end, if white space or the end of the string follows there. */
static bool stnor_end_token(const char **text, const char *end)
{
	if (*end && !stnor_is_blank_char(*end))
		return false;

	*text = end;
	return true;
}

/* If the next token is @word, in either letter case, consume it and return true. */
bool stnor_take_word(const char **text, const char *word)
{
	const char *start = stnor_skip_blanks(*text);
	size_t len = strlen(word);

	return !strncasecmp(start, word, len) && stnor_end_token(text, start + len);
}
EXPORT_SYMBOL_GPL(stnor_take_word);

/*
 * Consume a decimal number, or a hexadecimal one that starts with 0x. kstrtou64() is not used
 * because it would read "010" as octal, and would need a copy of the token.
 */
bool stnor_take_number(const char **text, u64 *number)
{
	const char *p = stnor_skip_blanks(*text), *digits;
	u64 base = 10;

	if (p[0] == '0' && tolower(p[1]) == 'x') {
		base = 16;
		p += 2;
	}

	*number = 0;
	for (digits = p; hex_to_bin(*p) >= 0 && hex_to_bin(*p) < base; p++)
		if (check_mul_overflow(*number, base, number) ||
		    check_add_overflow(*number, (u64)hex_to_bin(*p), number))
			return false;

	return p > digits && stnor_end_token(text, p);
}
EXPORT_SYMBOL_GPL(stnor_take_number);

/* Whether only white space is left before @end. An embedded NUL byte makes this false. */
bool stnor_at_end(const char *text, const char *end)
{
	return stnor_skip_blanks(text) == end;
}
EXPORT_SYMBOL_GPL(stnor_at_end);

/* Returns 0, 1 or -EINVAL. */
int stnor_parse_flag(const char *text, const char *end)
{
	u64 value;

	if (!stnor_take_number(&text, &value) || !stnor_at_end(text, end) || value > 1)
		return -EINVAL;

	return value;
}
EXPORT_SYMBOL_GPL(stnor_parse_flag);
