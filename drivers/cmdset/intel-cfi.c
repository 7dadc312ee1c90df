// SPDX-License-Identifier: GPL-2.0
/*
 * The extended CFI table of the Intel-style parts.
 *
 * The table has a fixed header, followed without gaps by three lists of variable length:
 * protection register fields, burst lengths and bank regions.
 */
#include <linux/log2.h>
#include <linux/sizes.h>

#include "intel-internal.h"

/* Offsets from the start of the extended table */
#define INTEL_CFI_FEATURES	0x05
#define INTEL_CFI_IN_SUSPEND	0x09
#define INTEL_CFI_BLOCK_STATUS	0x0a
#define INTEL_CFI_OTP_FIELDS	0x0e
#define INTEL_CFI_FIRST_FIELD	0x0f
#define INTEL_CFI_LISTS		0x13

/* Sizes of the list entries, in bytes */
#define INTEL_CFI_FIELD_SIZE	10
#define INTEL_CFI_BANKS_SIZE	6
#define INTEL_CFI_BLOCKS_SIZE	8

#define INTEL_HAS_ERASE_SUSPEND		BIT(1)
#define INTEL_HAS_PROGRAM_SUSPEND	BIT(2)
#define INTEL_HAS_LEGACY_LOCKS		BIT(3)
#define INTEL_HAS_INSTANT_LOCKS		BIT(5)
#define INTEL_HAS_OTP			BIT(6)
#define INTEL_HAS_BANKS			BIT(9)

#define INTEL_PROGRAMS_IN_SUSPEND	BIT(0)
#define INTEL_SHOWS_LOCK		BIT(0)
#define INTEL_SHOWS_LOCK_DOWN		BIT(1)

/*
 * Limits for a valid protection register field: its lock bits must fit in one word, and
 * its word addresses must lie within the smallest window.
 */
#define INTEL_OTP_LOCK_BITS	16
#define INTEL_OTP_END		SZ_4K

/**
 * struct intel_otp_field - a lock word, and the factory's and user's registers after it
 * @lock_word: word address of the lock word
 * @regions: the number of factory registers, then of user registers
 * @log2_size: log2 of the size in bytes of a factory register, then of a user register
 */
struct intel_otp_field {
	u32 lock_word;
	u16 regions[2];
	u8 log2_size[2];
};

static u16 intel_cfi_word(struct stnor_cfi *cfi, unsigned int offset)
{
	return stnor_cfi_word(cfi, cfi->extended + offset);
}

/*
 * Extend the copy of the table up to @end. The kernel's probe and debugfs also need the
 * bytes that are not parsed here.
 */
static void intel_copy_up_to(struct stnor_cfi *cfi, unsigned int end)
{
	stnor_pri(cfi, end - 1);
}

static void intel_describe_suspend(struct stnor_cfi *cfi, u16 features)
{
	struct stnor *nor = cfi->nor;

	if (!(features & INTEL_HAS_ERASE_SUSPEND))
		nor->params.flags |= STNOR_NO_ERASE_SUSPEND;
	else if (!(stnor_pri(cfi, INTEL_CFI_IN_SUSPEND) & INTEL_PROGRAMS_IN_SUSPEND))
		nor->params.flags |= STNOR_SUSPEND_READS_ONLY;
	if (features & INTEL_HAS_PROGRAM_SUSPEND)
		nor->params.flags |= STNOR_PROGRAM_SUSPEND;
}

/*
 * As in the stock driver, locks are either "instant" (volatile, changed block by block)
 * or else "legacy" (non-volatile, cleared all at once).
 */
static void intel_describe_locks(struct stnor_cfi *cfi, u16 features)
{
	u8 shown = stnor_pri(cfi, INTEL_CFI_BLOCK_STATUS);
	struct stnor *nor = cfi->nor;

	if (features & INTEL_HAS_INSTANT_LOCKS)
		nor->params.locks = shown & INTEL_SHOWS_LOCK_DOWN ? &stnor_intel_lock_down_locks :
							     &stnor_intel_instant_locks;
	else if ((features & INTEL_HAS_LEGACY_LOCKS) || (shown & INTEL_SHOWS_LOCK))
		nor->params.locks = &stnor_intel_legacy_locks;
	else
		nor->params.locks = &stnor_intel_no_locks;

	/* CFI gives no times for legacy locks. These are close to the stock driver's. */
	if (nor->params.locks == &stnor_intel_legacy_locks || (features & INTEL_HAS_LEGACY_LOCKS)) {
		nor->params.times[STNOR_OP_LOCK] = (struct stnor_time) { 32, 750000 };
		nor->params.times[STNOR_OP_UNLOCK] = (struct stnor_time) { 500000, 1200000 };
	}
}

/* The first field has a shorter form, for one register of each kind. */
static struct intel_otp_field intel_read_field(struct stnor_cfi *cfi, unsigned int index)
{
	unsigned int at = INTEL_CFI_FIRST_FIELD;

	if (!index)
		return (struct intel_otp_field) {
			intel_cfi_word(cfi, at), { 1, 1 },
			{ stnor_pri(cfi, at + 2), stnor_pri(cfi, at + 3) }
		};

	at = INTEL_CFI_LISTS + (index - 1) * INTEL_CFI_FIELD_SIZE;
	return (struct intel_otp_field) {
		intel_cfi_word(cfi, at) | (u32)intel_cfi_word(cfi, at + 2) << 16,
		{ intel_cfi_word(cfi, at + 4), intel_cfi_word(cfi, at + 7) },
		{ stnor_pri(cfi, at + 6), stnor_pri(cfi, at + 9) }
	};
}

/*
 * Append a field's factory registers at @ends[0] and its user registers at @ends[1], and
 * advance both pointers. Returns false if the field is invalid.
 */
static bool intel_add_field(struct stnor *nor, const struct intel_otp_field *field,
			    struct stnor_otp_area **ends)
{
	u32 base = stnor_intel_otp_is_in_top_bank(nor) && nor->params.bank_size ?
		   (nor->params.size - nor->params.bank_size) * nor->chips : 0;
	u32 word_size = nor->stride / nor->chips, first = field->lock_word + 1, bit = 0;
	unsigned int kind;

	if (field->lock_word >= INTEL_OTP_END)
		return false;

	for (kind = 0; kind < ARRAY_SIZE(field->regions); kind++) {
		u32 regions = field->regions[kind], words;

		if (!regions)
			continue;
		if (field->log2_size[kind] > ilog2(INTEL_OTP_END))
			return false;

		words = BIT(field->log2_size[kind]) / word_size;
		*ends[kind]++ = (struct stnor_otp_area) {
			&stnor_intel_otp_ops, first, words, regions, field->lock_word, bit, base
		};
		first += words * regions;
		bit += regions;
		if (!words || first > INTEL_OTP_END || bit > INTEL_OTP_LOCK_BITS)
			return false;
	}

	return true;
}

static int intel_describe_otp(struct stnor_cfi *cfi, unsigned int fields)
{
	struct stnor *nor = cfi->nor;
	struct stnor_otp_area *ends[2];
	struct intel_otp_field field;
	unsigned int i;

	ends[0] = stnor_zalloc(nor, fields + 1, sizeof(**ends));
	ends[1] = stnor_zalloc(nor, fields + 1, sizeof(**ends));
	if (!ends[0] || !ends[1])
		return -ENOMEM;

	nor->params.factory_otp = ends[0];
	nor->params.user_otp = ends[1];
	for (i = 0; i < fields; i++) {
		field = intel_read_field(cfi, i);
		if (!intel_add_field(nor, &field, ends))
			return stnor_cfi_refuse(cfi, cfi->extended + INTEL_CFI_OTP_FIELDS,
						"a count of possible protection registers");
	}

	return 0;
}

/* The size in bytes of the region described at @offset, as blocks less one and size / 256. */
static u64 intel_run_size(struct stnor_cfi *cfi, unsigned int offset)
{
	return (stnor_cfi_word(cfi, offset) + 1ULL) * stnor_cfi_word(cfi, offset + 2) << 8;
}

/*
 * Parse the bank regions at offset @at, and set @count to the number of banks. Returns
 * the size of a bank, or 0 if the banks differ in size.
 */
static u64 intel_read_banks(struct stnor_cfi *cfi, unsigned int at, u32 *count)
{
	unsigned int regions = stnor_pri(cfi, at++), types;
	u64 common = 0, size;
	bool alike = true;

	/* From version 1.4 on, a length field follows the number of regions. */
	if (stnor_intel_minor_version(cfi) >= '4')
		at += sizeof(u16);

	for (*count = 0; regions-- && !cfi->too_long; common = size) {
		*count += intel_cfi_word(cfi, at);
		at += INTEL_CFI_BANKS_SIZE;
		types = stnor_pri(cfi, at - 1);
		for (size = 0; types--; at += INTEL_CFI_BLOCKS_SIZE)
			size += intel_run_size(cfi, cfi->extended + at);
		alike &= size && (!common || size == common);
	}
	intel_copy_up_to(cfi, at);

	return alike ? common : 0;
}

static int intel_describe_banks(struct stnor_cfi *cfi, unsigned int at, u16 features)
{
	struct stnor *nor = cfi->nor;
	struct stnor_params *params = &nor->params;
	unsigned int i;
	u32 count;
	u64 size = intel_read_banks(cfi, at, &count);

	/*
	 * Some chips without banks claim version 1.3, and have all ones in place of the list.
	 * Tell the kernel's probe the version that has none.
	 */
	if (!(features & INTEL_HAS_BANKS)) {
		if (cfi->too_long)
			cfi->bytes[cfi->extended + STNOR_CFI_MINOR] = '1';
		cfi->too_long = false;
		return 0;
	}
	if (stnor_intel_minor_version(cfi) >= '4')
		return stnor_decline(nor, "it is programmed in regions, not in words");
	if (count <= 1)
		return 0;
	if (size > params->size || size * count != params->size)
		return stnor_decline(nor, "its banks are not equal parts of it");

	for (i = 0; i < STNOR_MAX_REGIONS; i++)
		if (size < params->regions[i].block_size)
			return stnor_cfi_refuse(cfi, cfi->extended + at, "banks of whole blocks");

	params->bank_size = size;
	return 0;
}

int stnor_intel_describe(struct stnor_cfi *cfi)
{
	unsigned int fields = stnor_pri(cfi, INTEL_CFI_OTP_FIELDS);
	unsigned int at = INTEL_CFI_LISTS + (fields ? fields - 1 : 0) * INTEL_CFI_FIELD_SIZE;
	u16 features = intel_cfi_word(cfi, INTEL_CFI_FEATURES);
	u8 minor = stnor_intel_minor_version(cfi);
	int err;

	err = stnor_cfi_check_version(cfi, true);
	if (err)
		return err;

	cfi->nor->params.flags |= STNOR_HAS_VPP;
	cfi->kernel_fixed_regions = stnor_intel_kernel_fixed_regions(cfi->nor);
	intel_describe_suspend(cfi, features);
	intel_describe_locks(cfi, features);

	/* Skip the page-mode read size, the number of burst lengths, and those lengths. */
	if (minor >= '1')
		at += 2 + stnor_pri(cfi, at + 1);
	intel_copy_up_to(cfi, at);

	if (minor >= '3' && !cfi->too_long)
		err = intel_describe_banks(cfi, at, features);
	if (!err && fields && (features & INTEL_HAS_OTP))
		err = intel_describe_otp(cfi, fields);

	return err;
}
