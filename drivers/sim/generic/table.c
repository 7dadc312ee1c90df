// SPDX-License-Identifier: GPL-2.0
/*
 * Parses the text form of a CFI query table, and reads the fields that all command sets
 * share.
 */
#include <linux/errno.h>
#include <linux/kernel.h>
#include <linux/printk.h>
#include <linux/sizes.h>
#include <linux/string.h>

#include "../../compat.h"
#include "generic.h"

#define CFI_EXTENDED		0x15
#define CFI_WORD_TIME		0x1f
#define CFI_BUFFER_TIME		0x20
#define CFI_BLOCK_ERASE_TIME	0x21
#define CFI_CHIP_ERASE_TIME	0x22
#define CFI_MAXIMUM_TIME	4	/* offset from each typical time to its maximum */
#define CFI_SIZE		0x27
#define CFI_INTERFACE		0x28
#define CFI_BUFFER_SIZE		0x2a
#define CFI_NR_REGIONS		0x2c
#define CFI_REGIONS		0x2d
#define CFI_TABLE_LIMIT		SZ_64K

#define CFI_X8			0
#define CFI_X16			1
#define CFI_X8_X16		2
#define CFI_X16_X32		5

/* Offsets in the extended table. */
#define CFI_MINOR_VERSION	4

#define SIM_MIN_SIZE_SHIFT	13
#define SIM_MAX_SIZE_SHIFT	31

/* Limits a time's exponent. No chip takes longer, and the nanoseconds fit in 64 bits. */
#define SIM_MAX_TIME_SHIFT	24U

int sim_table_error(const char *fmt, ...)
{
	va_list args;

	va_start(args, fmt);
	pr_err("stnor-sim: CFI table: %pV\n", &(struct va_format) { fmt, &args });
	va_end(args);

	return -EINVAL;
}

/* The length of the white space at @text, or of a character added by mailers and editors. */
unsigned int sim_table_filler(const char *text)
{
	static const char byte_order_mark[] = "\xef\xbb\xbf", no_break_space[] = "\xc2\xa0";

	return strspn(text, " \t\r\n>") ?: str_has_prefix(text, byte_order_mark) ?:
	       str_has_prefix(text, no_break_space);
}

static int sim_table_refuse(const char *start, const char *word)
{
	unsigned int line = 1;

	for (; start < word; start++)
		line += *start == '\n';

	return sim_table_error("line %u: expected an offset or a byte, found \"%*pE\"", line,
			       (int)min_t(size_t, strcspn(word, " \r\n"), 16), word);
}

/**
 * sim_table_parse() - turn lines such as "010: 51 52 59" into bytes
 * @start: the text, in hexadecimal: an offset with a colon, then the bytes at that offset
 * @table: receives the bytes, indexed by offset; NULL to find only the length
 *
 * Return: the table's length, or -EINVAL.
 */
int sim_table_parse(const char *start, u8 *table)
{
	unsigned int offset = SIM_CFI_START, size = 0;
	const char *text = start;

	while (*text) {
		unsigned int digits = strspn(text, "0123456789abcdefABCDEF");
		unsigned int value, filler = sim_table_filler(text + digits);
		bool is_offset = text[digits] == ':';

		if (!digits && filler) {
			text += filler;
			continue;
		}
		if (!digits || digits > (is_offset ? 4 : 2) ||
		    (text[digits] && !is_offset && !filler))
			return sim_table_refuse(start, text);

		for (value = 0; digits--; text++)
			value = value << 4 | hex_to_bin(*text);
		text += is_offset;

		if (is_offset) {
			offset = value;
			continue;
		}
		if (offset >= CFI_TABLE_LIMIT)
			return sim_table_error("it runs past offset FFFFh");
		if (table)
			table[offset] = value;
		offset++;
		size = max(size, offset);
	}

	return size ?: sim_table_error("it is empty");
}

/* Reads a little-endian field. Bytes beyond the table's end read as 0. */
u32 sim_table_field(const struct sim_generic *generic, unsigned int offset, unsigned int bytes)
{
	u32 value = 0;

	while (bytes--) {
		value <<= BITS_PER_BYTE;
		if (offset + bytes < generic->part.cfi_size)
			value |= generic->part.cfi[offset + bytes];
	}

	return value;
}

/* Reads a field of the extended table. If the chip has no such table, every field is 0. */
u32 sim_table_extended(const struct sim_generic *generic, unsigned int offset, unsigned int bytes)
{
	return generic->extended ? sim_table_field(generic, generic->extended + offset, bytes) : 0;
}

/* Whether the extended table has the fields of version 1.@minor. */
bool sim_table_is_at_least(const struct sim_generic *generic, char minor)
{
	return sim_table_extended(generic, CFI_MINOR_VERSION, 1) >= minor;
}

static bool sim_table_has_string(const struct sim_generic *generic, unsigned int offset,
				 const char *word)
{
	return offset + strlen(word) <= generic->part.cfi_size &&
	       !memcmp(generic->part.cfi + offset, word, strlen(word));
}

/*
 * Reads a typical time and its maximum, which the table gives as powers of two of @unit.
 * If the table has no typical time, @fallback is the exponent. If that is 0 too, the time
 * is zero.
 */
static struct sim_time sim_table_time(const struct sim_generic *generic, unsigned int offset,
				      u64 unit, unsigned int fallback)
{
	unsigned int typical = sim_table_field(generic, offset, 1) ?: fallback;
	unsigned int maximum = typical + sim_table_field(generic, offset + CFI_MAXIMUM_TIME, 1);

	if (!typical)
		return (struct sim_time){};

	return (struct sim_time){ unit << min(typical, SIM_MAX_TIME_SHIFT),
				  unit << min(maximum, SIM_MAX_TIME_SHIFT) };
}

static int sim_table_read_interface(struct sim_generic *generic)
{
	unsigned int code = sim_table_field(generic, CFI_INTERFACE, 2);
	struct sim_part *part = &generic->part;

	part->x8 = code == CFI_X8 || code == CFI_X8_X16;
	part->x16 = code == CFI_X16 || code == CFI_X8_X16 || code == CFI_X16_X32;
	if (!part->x8 && !part->x16)
		return sim_table_error("interface %04Xh has neither an x8 nor an x16 mode", code);

	return 0;
}

static int sim_table_read_buffer(struct sim_generic *generic)
{
	unsigned int shift = sim_table_field(generic, CFI_BUFFER_SIZE, 2);

	if (!shift || !generic->buffer.typical)
		return 0;
	if (shift > ilog2(2 * SIM_MAX_PROGRAM))
		return sim_table_error("expected a buffer of at most %u bytes, found 2^%u",
				       2 * SIM_MAX_PROGRAM, shift);

	generic->buffer_size = BIT(shift);

	return 0;
}

/*
 * The tables of several real chips give a wrong number of main blocks. The count for the
 * region with the largest blocks is therefore computed from the chip's size.
 */
static int sim_table_read_regions(struct sim_generic *generic)
{
	struct sim_region *region, *largest = generic->regions, *end;
	unsigned int offset = CFI_REGIONS;
	u32 size = generic->part.size;
	u64 others = 0;

	generic->nr_regions = sim_table_field(generic, CFI_NR_REGIONS, 1);
	if (!generic->nr_regions)
		return sim_table_error("it has no erase region");

	generic->part.smallest_block = size;
	end = generic->regions + generic->nr_regions;
	for (region = generic->regions; region < end; region++, offset += 4) {
		region->count = sim_table_field(generic, offset, 2) + 1;
		region->size = sim_table_field(generic, offset + 2, 2) * 256 ?: 128;
		generic->part.smallest_block = min(generic->part.smallest_block, region->size);
		if (region->size > largest->size)
			largest = region;
	}

	for (region = generic->regions; region < end; region++) {
		if (region == largest)
			continue;
		others += (u64)region->count * region->size;
		generic->blocks += region->count;
	}
	if (others > size || (size - (u32)others) % largest->size)
		return sim_table_error("its erase regions do not fill its %u bytes", size);

	largest->count = (size - (u32)others) / largest->size;
	generic->blocks += largest->count;

	return 0;
}

/* Fills in @generic from @generic->part.cfi. Returns 0, or logs the reason and returns -EINVAL. */
int sim_table_read(struct sim_generic *generic)
{
	unsigned int extended = sim_table_field(generic, CFI_EXTENDED, 2);
	unsigned int shift = sim_table_field(generic, CFI_SIZE, 1);

	if (!sim_table_has_string(generic, SIM_CFI_START, "QRY"))
		return sim_table_error("expected \"QRY\" at offset 10h");
	if (shift < SIM_MIN_SIZE_SHIFT || shift > SIM_MAX_SIZE_SHIFT)
		return sim_table_error("expected 8 KiB to 2 GiB, found 2^%u bytes", shift);

	generic->part.size = BIT(shift);
	generic->extended = sim_table_has_string(generic, extended, "PRI") ? extended : 0;
	generic->word = sim_table_time(generic, CFI_WORD_TIME, NSEC_PER_USEC, 4);
	generic->buffer = sim_table_time(generic, CFI_BUFFER_TIME, NSEC_PER_USEC, 0);
	generic->block_erase = sim_table_time(generic, CFI_BLOCK_ERASE_TIME, NSEC_PER_MSEC, 10);
	generic->chip_erase = sim_table_time(generic, CFI_CHIP_ERASE_TIME, NSEC_PER_MSEC, 0);

	return sim_table_read_interface(generic) ?: sim_table_read_buffer(generic) ?:
	       sim_table_read_regions(generic);
}
