// SPDX-License-Identifier: GPL-2.0
/*
 * Reads that a decision rests on. A bus can misread a word, or repeat the one before it, so
 * none of these functions believes a single read.
 */
#include "../internal.h"

#define STNOR_MAX_READS		8
#define STNOR_ZERO_READS	4

/* Read a bus word until two reads in a row agree in the bits of @mask, and return those bits. */
u32 stnor_read_stable(struct stnor *nor, u32 addr, u32 mask)
{
	unsigned int reads = STNOR_MAX_READS;
	u32 last, word = stnor_bus_read(nor, addr) & mask;

	do {
		last = word;
		word = stnor_bus_read(nor, addr) & mask;
	} while (word != last && --reads);

	return word;
}
EXPORT_SYMBOL_GPL(stnor_read_stable);

/*
 * Read a bus word into @data, with a 0 only where each of several reads has one. A false 1 can
 * at worst make a program fail, whereas a false 0 would be programmed for good. Returns whether
 * the reads agreed, which rules out both.
 */
bool stnor_read_zeros(struct stnor *nor, u32 addr, u8 *data)
{
	unsigned int reads = STNOR_ZERO_READS;
	u32 word, any = 0, all = nor->ones;

	while (reads--) {
		word = stnor_bus_read(nor, addr);
		any |= word;
		all &= word;
	}
	stnor_unpack(nor, any, data);

	return any == all;
}

/*
 * Returns how many of the @len bytes from @addr equal @data, or are blank if @data is NULL,
 * before the first that does not. A byte that looks wrong is read again.
 */
u32 stnor_compare(struct stnor_claim *claim, u32 addr, const u8 *data, u32 len)
{
	struct stnor *nor = claim->nor;
	u8 *found = claim->die->readback;
	u32 done, count, i;

	for (done = 0; done < len; done += count) {
		count = min_t(u32, len - done, STNOR_SCRATCH_SIZE);
		stnor_bus_copy(nor, found, addr + done, count);
		if (data ? !memcmp(found, data + done, count) : !memchr_inv(found, 0xff, count))
			continue;

		for (i = 0; i < count; i++) {
			u8 wanted = data ? data[done + i] : 0xff, word[sizeof(u32)];
			u32 at = addr + done + i, byte = at % nor->width;

			if (found[i] == wanted)
				continue;
			stnor_unpack(nor, stnor_read_stable(nor, at - byte, nor->ones), word);
			if (word[byte] != wanted)
				return done + i;
			stnor_count(nor, STNOR_MISREADS);
		}
	}

	return len;
}
EXPORT_SYMBOL_GPL(stnor_compare);
