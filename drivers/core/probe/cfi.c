// SPDX-License-Identifier: GPL-2.0
/*
 * Reads and checks the first chip's CFI table, and sets the parameters from it. Also logs why a
 * device is refused, or left to physmap.
 *
 * The kernel's probe computes allocation sizes and addresses from the table without checking
 * it, so every byte that it relies on is checked here first.
 */
#include <linux/mtd/cfi.h>

#include "probe.h"

/*
 * Log why probe fails with @err, and what the user should @check. A cfi-flash may be right and
 * only beyond these drivers, so for that the line names physmap instead, and the error is
 * -ENODEV.
 */
int stnor_refuse(struct stnor *nor, int err, const char *check, const char *format, ...)
{
	va_list args;
	struct va_format text = { format, &args };

	va_start(args, format);
	if (stnor_is_cfi_flash(nor))
		err = dev_err_probe(nor->dev, -ENODEV, "leaving the node to physmap: %pV\n", &text);
	else
		dev_err_probe(nor->dev, err, "%pV: check %s\n", &text, check);
	va_end(args);

	return err;
}
EXPORT_SYMBOL_GPL(stnor_refuse);

/* Log why a working chip is left to the stock drivers. Returns -ENODEV, so physmap can bind. */
int stnor_decline(struct stnor *nor, const char *reason)
{
	return dev_err_probe(nor->dev, -ENODEV, "leaving chip %04x %04x to physmap: %s\n",
			     nor->id[0], nor->id[1], reason);
}
EXPORT_SYMBOL_GPL(stnor_decline);

/* The kernel computes 1000 << (typical + maximum) in an int, which must not overflow. */
#define STNOR_MAX_TIME_LOG2	21

/* If the table gives no maximum time, assume at least this multiple of the typical time. */
#define STNOR_UNSTATED_MAX	8

/* The blank check after an erase reads pieces of this size, so no block may be smaller. */
#define STNOR_MIN_BLOCK		512

/* Returns the byte at @offset, after reading all bytes up to it that are not in the copy yet. */
u8 stnor_cfi_byte(struct stnor_cfi *cfi, unsigned int offset)
{
	if (offset >= STNOR_CFI_SIZE) {
		cfi->too_long = true;
		return 0;
	}

	for (cfi->end = max_t(unsigned int, cfi->end, STNOR_CFI_START); cfi->end <= offset;
	     cfi->end++)
		cfi->bytes[cfi->end] = stnor_query(cfi->nor, cfi->end);

	return cfi->bytes[offset];
}
EXPORT_SYMBOL_GPL(stnor_cfi_byte);

int stnor_cfi_refuse(struct stnor_cfi *cfi, unsigned int offset, const char *expected)
{
	const u16 *id = cfi->nor->id;

	return stnor_refuse(cfi->nor, -ENODEV, "compatible and the data lines",
			    "expected %s in CFI byte %02x of chip %04x %04x, found %02x", expected,
			    offset, id[0], id[1], stnor_cfi_byte(cfi, offset));
}
EXPORT_SYMBOL_GPL(stnor_cfi_refuse);

/* Accept only the versions of the extended table that the kernel accepts, 1.0 to 1.5. */
int stnor_cfi_check_version(struct stnor_cfi *cfi, bool check_major)
{
	unsigned int major = cfi->extended + STNOR_CFI_MAJOR;
	unsigned int minor = cfi->extended + STNOR_CFI_MINOR;

	if (check_major && stnor_cfi_byte(cfi, major) != '1')
		return stnor_cfi_refuse(cfi, major, "31");
	if (stnor_cfi_byte(cfi, minor) < '0' || stnor_cfi_byte(cfi, minor) > '5')
		return stnor_cfi_refuse(cfi, minor, "30 to 35");

	return 0;
}
EXPORT_SYMBOL_GPL(stnor_cfi_check_version);

static const struct stnor_cfi_byte *stnor_first_mismatch(struct stnor_cfi *cfi,
							 const struct stnor_cfi_byte *byte)
{
	for (; byte && byte->offset; byte++)
		if (stnor_cfi_byte(cfi, byte->offset) != byte->value)
			return byte;

	return NULL;
}

/* Returns the first CFI byte that the row requires and the chip does not have, or NULL. */
const struct stnor_cfi_byte *stnor_cfi_mismatch(struct stnor_cfi *cfi,
						const struct stnor_part *part)
{
	return stnor_first_mismatch(cfi, part->family->cfi) ?: stnor_first_mismatch(cfi, part->cfi);
}

static u32 stnor_find_size(const struct stnor_cfi_byte *byte)
{
	for (; byte && byte->offset; byte++)
		if (byte->offset == STNOR_CFI_CHIP_SIZE)
			return BIT(byte->value);

	return 0;
}

/* Returns the size that a row gives, by its regions or as a required CFI byte, or 0. */
u32 stnor_expected_size(const struct stnor_part *part)
{
	unsigned int i;
	u32 size = 0;

	for (i = 0; i < STNOR_MAX_REGIONS; i++)
		size += part->regions[i].blocks * part->regions[i].block_size;

	return size ?: stnor_find_size(part->cfi) ?: stnor_find_size(part->family->cfi);
}

int stnor_check_named_table(struct stnor_cfi *cfi)
{
	const struct stnor_cfi_byte *byte = stnor_cfi_mismatch(cfi, cfi->nor->part);
	char expected[sizeof("ff")];

	if (!byte)
		return 0;

	snprintf(expected, sizeof(expected), "%02x", byte->value);
	return stnor_cfi_refuse(cfi, byte->offset, expected);
}

/* If the table gives no typical time, the command set's default stays. */
static int stnor_read_time(struct stnor_cfi *cfi, unsigned int index, enum stnor_op_type type,
			   u32 unit_us)
{
	unsigned int typical = stnor_cfi_byte(cfi, STNOR_CFI_TYPICAL_TIMES + index);
	unsigned int factor = stnor_cfi_byte(cfi, STNOR_CFI_MAX_TIMES + index);
	struct stnor_time *time = &cfi->nor->params.times[type];

	if (typical > STNOR_MAX_TIME_LOG2)
		return stnor_cfi_refuse(cfi, STNOR_CFI_TYPICAL_TIMES + index, "a shorter time");
	if (typical + factor > STNOR_MAX_TIME_LOG2)
		return stnor_cfi_refuse(cfi, STNOR_CFI_MAX_TIMES + index, "a shorter time");
	if (!typical)
		return 0;

	time->typical_us = unit_us << typical;
	if (factor)
		time->max_us = time->typical_us << factor;
	else
		time->max_us = clamp_t(u64, (u64)time->typical_us * STNOR_UNSTATED_MAX,
				       time->max_us, U32_MAX);

	return 0;
}

static int stnor_read_sizes(struct stnor_cfi *cfi)
{
	unsigned int buffer = stnor_cfi_word(cfi, STNOR_CFI_BUFFER_SIZE);
	unsigned int size = stnor_cfi_byte(cfi, STNOR_CFI_CHIP_SIZE);
	struct stnor *nor = cfi->nor;
	struct stnor_params *params = &nor->params;

	if (size > ilog2(STNOR_MAX_SIZE / nor->chips))
		return stnor_cfi_refuse(cfi, STNOR_CFI_CHIP_SIZE, "a size of at most 1 GiB in all");
	if (size < ilog2(STNOR_MIN_WORDS * nor->stride / nor->chips))
		return stnor_cfi_refuse(cfi, STNOR_CFI_CHIP_SIZE, "a size of at least 32K words");
	if (buffer > ilog2(STNOR_MAX_BUFFER))
		return stnor_cfi_refuse(cfi, STNOR_CFI_BUFFER_SIZE + (buffer > U8_MAX),
					"a buffer of at most 4 KiB");

	params->size = BIT(size);
	params->writebuf_size = BIT(buffer);

	/*
	 * A chip without a buffer gives no buffer time. In x8 mode a load's count is one byte,
	 * which limits it to 256 bytes.
	 */
	if (stnor_cfi_byte(cfi, STNOR_CFI_TYPICAL_TIMES + 1) &&
	    params->writebuf_size > nor->width / nor->chips)
		params->buffer_size = min_t(u32, params->writebuf_size,
					    stnor_is_x8(nor) ? U8_MAX + 1 : STNOR_MAX_BUFFER);

	return 0;
}

void stnor_set_region(struct stnor_region *region, u32 cfi_word)
{
	region->blocks = lower_16_bits(cfi_word) + 1;
	region->block_size = upper_16_bits(cfi_word) << 8;
}

static int stnor_read_regions(struct stnor_cfi *cfi)
{
	unsigned int i, count = stnor_cfi_byte(cfi, STNOR_CFI_REGION_COUNT);
	unsigned int offset = STNOR_CFI_REGIONS;

	if (!count || count > STNOR_MAX_REGIONS)
		return stnor_cfi_refuse(cfi, STNOR_CFI_REGION_COUNT, "1 to 8 regions");

	stnor_cfi_byte(cfi, offset + count * sizeof(u32) - 1);
	for (i = 0; i < count; i++, offset += sizeof(u32))
		stnor_set_region(&cfi->nor->params.regions[i],
				 get_unaligned_le32(cfi->bytes + offset));

	return 0;
}

int stnor_check_regions(struct stnor_cfi *cfi)
{
	const struct stnor_params *params = &cfi->nor->params;
	bool regular = true;
	u64 offset = 0;
	unsigned int i;

	for (i = 0; i < STNOR_MAX_REGIONS && params->regions[i].blocks; i++) {
		u32 size = params->regions[i].block_size;

		regular &= is_power_of_2(size) && IS_ALIGNED(offset, size) &&
			   size >= STNOR_MIN_BLOCK && size >= params->buffer_size;
		offset += (u64)params->regions[i].blocks * size;
	}

	if (offset != params->size)
		return stnor_cfi_refuse(cfi, STNOR_CFI_CHIP_SIZE, "the size of all its blocks");

	return regular ? 0 : stnor_decline(cfi->nor, "blocks that are too small or not aligned");
}

static int stnor_read_extended(struct stnor_cfi *cfi)
{
	struct stnor *nor = cfi->nor;
	int err;

	/* Like the stock drivers, check the version and not the letters "PRI" before it. */
	cfi->extended = stnor_cfi_word(cfi, STNOR_CFI_EXTENDED);
	err = nor->cmdset->describe(cfi);
	if (!err && cfi->too_long)
		return stnor_cfi_refuse(cfi, STNOR_CFI_EXTENDED, "a table that ends before 800");
	if (!err && cfi->kernel_fixed_regions > cfi->bytes[STNOR_CFI_REGION_COUNT])
		return stnor_cfi_refuse(cfi, STNOR_CFI_REGION_COUNT, "more regions");

	return err;
}

/* An x16-only chip on an x8 bus answers the query like an x8 chip, but programs wrongly. */
static int stnor_check_interface(struct stnor_cfi *cfi)
{
	u16 interface = stnor_cfi_word(cfi, STNOR_CFI_INTERFACE);

	if (stnor_is_x8(cfi->nor) && interface == CFI_INTERFACE_X16_ASYNC)
		return stnor_cfi_refuse(cfi, STNOR_CFI_INTERFACE, "an x8 mode for this bank-width");

	return 0;
}

/* Set the parameters from the CFI table. The chip is in query mode. */
int stnor_read_table(struct stnor_probe *p)
{
	struct stnor_cfi *cfi = &p->cfi;

	return stnor_read_time(cfi, 0, STNOR_OP_WORD, 1) ?:
	       stnor_read_time(cfi, 1, STNOR_OP_BUFFER, 1) ?:
	       stnor_read_time(cfi, 2, STNOR_OP_ERASE, USEC_PER_MSEC) ?:
	       stnor_read_sizes(cfi) ?: stnor_check_interface(cfi) ?: stnor_read_regions(cfi) ?:
	       stnor_read_extended(cfi);
}
