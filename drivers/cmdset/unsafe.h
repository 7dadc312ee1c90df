/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The search that both command sets use for &stnor_cmdset.find_unsafe.
 */
#ifndef STNOR_UNSAFE_H
#define STNOR_UNSAFE_H

#include "../core/core.h"

/**
 * stnor_find_command() - search a load for data that would do harm as a command
 * @op: the load
 * @data: its bus words
 * @len: their length in bytes
 * @after: the code of the cycle that follows the load
 * @harmful: whether a chip must not get @code and then @next, on DQ0 to DQ7. @last tells that
 *	@next is not data.
 *
 * This is inline, since the chip is idle meanwhile and a call for each word would slow it down.
 *
 * Return: the offset of a word that has such a @code, or @len.
 */
static __always_inline u32 stnor_find_command(const struct stnor_op *op, const u8 *data, u32 len,
					      u8 after,
					      bool (*harmful)(const struct stnor_op *op, u8 code,
							      u8 next, bool last))
{
	const struct stnor *nor = op->claim->nor;
	u32 byte, i, width = nor->width, last = len - width;
	u8 lanes[sizeof(u32)];

	stnor_unpack(nor, nor->lanes, lanes);
	for (byte = 0; byte < width; byte++) {
		if (!lanes[byte])
			continue;
		for (i = byte; i < last; i += width)
			if (harmful(op, data[i], data[i + width], false))
				return i - byte;
		if (harmful(op, data[i], after, true))
			return last;
	}

	return len;
}

#endif /* STNOR_UNSAFE_H */
