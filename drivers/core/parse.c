// SPDX-License-Identifier: GPL-2.0
/*
 * The words and numbers that users write to sysfs, between any white space.
 * The text is read in place, since it may hold a password.
 */
#include <linux/ctype.h>
#include <linux/export.h>
#include <linux/overflow.h>
#include <linux/string.h>

#include "internal.h"

/* Unlike isspace(), takes no Latin-1 byte for a space. */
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

/* Move @text on to @end, if a token can end there. */
static bool stnor_end_token(const char **text, const char *end)
{
	if (*end && !stnor_is_blank_char(*end))
		return false;

	*text = end;
	return true;
}

/* In either letter case. */
bool stnor_take_word(const char **text, const char *word)
{
	const char *start = stnor_skip_blanks(*text);
	size_t len = strlen(word);

	return !strncasecmp(start, word, len) && stnor_end_token(text, start + len);
}
EXPORT_SYMBOL_GPL(stnor_take_word);

/* Decimal, or hex after 0x. kstrtou64() would take "010" for octal, and needs a copy. */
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

/* False for anything left over, a NUL byte included. */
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
