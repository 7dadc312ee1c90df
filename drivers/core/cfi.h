/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Helpers with which a command set reads and checks its extended CFI table.
 */
#ifndef STNOR_CFI_H
#define STNOR_CFI_H

#include "core.h"

/* A CFI table that reaches this offset is refused. */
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

/* Offsets in an extended table, counted from its "PRI" signature */
#define STNOR_CFI_MAJOR		3
#define STNOR_CFI_MINOR		4

/**
 * struct stnor_cfi - a copy of a chip's CFI table, read on demand and each byte only once
 * @nor: the device, which must be in query mode whenever a new byte is requested
 * @bytes: the copy, indexed by CFI offset
 * @end: the offset after the last byte that has been read
 * @too_long: a byte at or beyond %STNOR_CFI_SIZE was requested
 * @extended: the offset of the extended table
 * @regions_reversed: set by the command set if the erase regions are listed from the top down
 * @mended_regions: set by the command set if the kernel's probe corrects this chip's erase
 *	regions, to the number of regions that the correction assumes. The regions are then
 *	checked only after the kernel's probe.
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
__printf(4, 5)
int stnor_refuse(struct stnor *nor, int err, const char *check, const char *format, ...);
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

/* Compare the chip's IDs. In x8 mode only the low byte of each was read, so pass only that. */
static inline bool stnor_id_is(const struct stnor *nor, u16 manufacturer, u16 device)
{
	return nor->id[0] == manufacturer && nor->id[1] == device;
}

#endif /* STNOR_CFI_H */
