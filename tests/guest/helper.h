/* SPDX-License-Identifier: GPL-2.0 */
/* What the guest tests' programs share. */
#ifndef STNOR_TEST_HELPER_H
#define STNOR_TEST_HELPER_H

#include <err.h>
#include <linux/types.h>
#include <stdlib.h>

static inline __u32 number(const char *text)
{
	char *end;
	unsigned long value = strtoul(text, &end, 0);

	if (!*text || *end)
		errx(2, "%s is neither decimal nor hexadecimal", text);

	return value;
}

/* A counter, stirred, so that neighbouring seeds give unrelated sequences. */
static inline __u32 next_random(__u32 *state)
{
	__u32 x = *state += 0x9e3779b9;

	x = (x ^ x >> 16) * 0x85ebca6b;
	x = (x ^ x >> 13) * 0xc2b2ae35;

	return x ^ x >> 16;
}

static inline void fill_random(__u8 *data, size_t len, __u32 seed)
{
	while (len--)
		*data++ = next_random(&seed);
}

#endif
