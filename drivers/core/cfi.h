/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What a command set needs to read its extended CFI table.
 */
#ifndef STNOR_CFI_H
#define STNOR_CFI_H

#include "core.h"

/* No table goes on past this offset. */
#define STNOR_CFI_SIZE		0x800

/* Offsets in the table */
#define STNOR_CFI_CMDSET	0x13
#define STNOR_CFI_EXTENDED	0x15
#define STNOR_CFI_OTHER_CMDSET	0x17
#define STNOR_CFI_TYPICAL_TIMES	0x1f	/* word, buffer and block erase */
#define STNOR_CFI_MAX_TIMES	0x23
#define STNOR_CFI_CHIP_SIZE	0x27
#define STNOR_CFI_INTERFACE	0x28
#define STNOR_CFI_BUFFER_SIZE	0x2a
#define STNOR_CFI_REGION_COUNT	0x2c
#define STNOR_CFI_REGIONS	0x2d

/* Offsets in any extended table, after "PRI" */
#define STNOR_CFI_MAJOR		3
#define STNOR_CFI_MINOR		4

/**
 * struct stnor_cfi - a copy of a chip's table, in which each byte is read once
 * @nor: the device, which is in query mode while the copy grows
 * @bytes: by their offset
 * @end: the offset after the last that has been asked for
 * @too_long: a byte was asked for that no table has
 * @extended: the offset of the extended table
 * @regions_reversed: the command set's finding: they are listed from the top down
 * @mended_regions: likewise: if not 0, the kernel's probe corrects the regions, so
 *	they are checked after it. It assumes that there are this many.
 */
struct stnor_cfi {
	struct stnor *nor;
	u8 bytes[STNOR_CFI_SIZE];
	unsigned int end;
	bool too_long;
	unsigned int extended;
	bool regions_reversed;
	unsigned int mended_regions;
};

u8 stnor_cfi_byte(struct stnor_cfi *cfi, unsigned int offset);
int stnor_cfi_refuse(struct stnor_cfi *cfi, unsigned int offset, const char *expected);
int stnor_cfi_check_version(struct stnor_cfi *cfi, bool check_major);
int stnor_decline(struct stnor *nor, const char *reason);

static inline u16 stnor_cfi_word(struct stnor_cfi *cfi, unsigned int offset)
{
	return stnor_cfi_byte(cfi, offset) | stnor_cfi_byte(cfi, offset + 1) << 8;
}

/* A byte of the extended table, by its offset from the "PRI" that starts it. */
static inline u8 stnor_pri(struct stnor_cfi *cfi, unsigned int offset)
{
	return stnor_cfi_byte(cfi, cfi->extended + offset);
}

/* The bytes in a run of blocks, which the table gives as a count less one and a size. */
static inline u64 stnor_cfi_run_size(struct stnor_cfi *cfi, unsigned int offset)
{
	return (stnor_cfi_word(cfi, offset) + 1ULL) * stnor_cfi_word(cfi, offset + 2) << 8;
}

/* In x8 mode a chip shows only the low byte of each code. */
static inline bool stnor_id_is(const struct stnor *nor, u16 manufacturer, u16 device)
{
	return nor->identity.id[0] == manufacturer && nor->identity.id[1] == device;
}

#endif /* STNOR_CFI_H */
