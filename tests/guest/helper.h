/* SPDX-License-Identifier: GPL-2.0 */
/* What the guest tests' programs share. */
#ifndef STNOR_TEST_HELPER_H
#define STNOR_TEST_HELPER_H

#include <err.h>
#include <stdint.h>
#include <stdlib.h>

static inline uint32_t number(const char *text)
{
	char *end;
	unsigned long value = strtoul(text, &end, 0);

	if (!*text || *end)
		errx(2, "%s is not a number", text);

	return value;
}

/* A counter, stirred, so that neighbouring seeds give unrelated sequences. */
static inline uint32_t next_random(uint32_t *state)
{
	uint32_t x = *state += 0x9e3779b9;

	x = (x ^ x >> 16) * 0x85ebca6b;
	x = (x ^ x >> 13) * 0xc2b2ae35;

	return x ^ x >> 16;
}

static inline void fill_random(uint8_t *data, size_t len, uint32_t seed)
{
	while (len--)
		*data++ = next_random(&seed);
}

#endif
