// SPDX-License-Identifier: GPL-2.0
/*
 * Reading the extended query table of a generic Intel-style chip.
 */
#include <linux/limits.h>
#include <linux/log2.h>
#include <linux/minmax.h>
#include <linux/sizes.h>

#include "generic.h"

#define PRI_FEATURES		0x05
#define PRI_AFTER_SUSPEND	0x09
#define PRI_BLOCK_STATUS	0x0a
#define PRI_OTP_FIELDS		0x0e

#define FEATURE_ERASE_SUSPEND	BIT(1)
#define FEATURE_PROGRAM_SUSPEND	BIT(2)
#define FEATURE_LEGACY_LOCKS	BIT(3)
#define FEATURE_INSTANT_LOCKS	BIT(5)
#define FEATURE_OTP		BIT(6)
#define FEATURE_PAGE_MODE	BIT(7)
#define FEATURE_SYNCHRONOUS	BIT(8)
#define FEATURE_BANKS		BIT(9)

#define AFTER_SUSPEND_PROGRAM	BIT(0)

#define OTP_MAX_SIZE		SZ_64K
#define PAGE_MAX_SHIFT		8

/*
 * The 28F640L18T, 28F128L18T and 28F256L18T. The kernel's cfi_cmdset_0001 expects their
 * protection registers in the top bank only.
 */
#define L18_TOP_FIRST		0x880b
#define L18_TOP_LAST		0x880d

/* A read position. From the protection register fields on, the table has no fixed offsets. */
struct cursor {
	const struct sim_generic *generic;
	unsigned int offset;
};

static u32 take(struct cursor *at, unsigned int bytes)
{
	at->offset += bytes;

	return sim_table_extended(at->generic, at->offset - bytes, bytes);
}

/*
 * The first field has no count, and describes one register. The size is capped to prevent
 * an overflow, but at a value that still fails the check in take_otp().
 */
static struct sim_region take_registers(struct cursor *at, bool first)
{
	u32 count = first ? 1 : take(at, 2);
	u32 shift = take(at, 1);

	return (struct sim_region){ count, BIT(min_t(u32, shift, ilog2(OTP_MAX_SIZE))) };
}

static int take_otp(struct cursor *at, struct intel_generic *intel, bool supported)
{
	const struct sim_part *part = &at->generic->part;
	unsigned int i, fields = take(at, 1);
	u64 size = 0;

	/* The table has space for the first field even if the count is 0. */
	for (i = 0; i < max(fields, 1U); i++) {
		struct intel_otp_field *field = &intel->otp[i];

		field->addr = take(at, i ? 4 : 2) << part->x16;
		field->factory = take_registers(at, !i);
		field->user = take_registers(at, !i);
		size += (u64)field->factory.count * field->factory.size +
			(u64)field->user.count * field->user.size;
	}
	if (!supported)
		return 0;
	if (size > OTP_MAX_SIZE)
		return sim_table_error("expected at most 64 KiB of protection registers");

	intel->family.otp = intel->otp;
	intel->family.otp_fields = fields;
	for (i = 0; i < fields; i++)
		intel->otp_size += sim_intel_otp_field_size(part, &intel->otp[i]);

	/* A program is a whole word wide, even if the last register ends on an odd byte. */
	intel->otp_size = round_up(intel->otp_size, 2);

	return 0;
}

/* Also skips the list of burst modes, which the model does not use. */
static u32 take_page_size(struct cursor *at, bool supported)
{
	unsigned int shift = take(at, 1);
	unsigned int burst_modes = take(at, 1);

	at->offset += burst_modes;

	return supported && shift && shift <= PAGE_MAX_SHIFT ? BIT(shift) : 0;
}

/* The size of one bank, which is the sum of its blocks. */
static u64 take_bank_size(struct cursor *at, bool programming_regions)
{
	unsigned int kinds = take(at, 1);
	u64 size = 0;

	while (kinds--) {
		u64 blocks = take(at, 2) + 1;

		size += blocks * take(at, 2) * 256;
		at->offset += programming_regions ? 10 : 4;
	}

	return size;
}

/*
 * Some chips report version 1.3 but list no banks. If the banks do not add up to the
 * chip's size, the chip is taken to have one bank.
 */
static int take_banks(struct cursor *at, struct intel_generic *intel)
{
	bool version_1_4 = sim_table_is_at_least(at->generic, '4');
	unsigned int i, regions, banks = 0;
	u32 size = at->generic->part.size;
	bool equal = true;
	u64 total = 0;

	regions = take(at, 1);
	for (i = 0; i < regions; i++) {
		struct sim_region *region = &intel->banks[i];

		at->offset += version_1_4 ? 2 : 0;
		region->count = take(at, 2);
		at->offset += 3;
		region->size = min_t(u64, take_bank_size(at, version_1_4), U32_MAX);

		banks += region->count;
		total += (u64)region->count * region->size;
		equal &= region->size == intel->banks[0].size;
	}
	if (total != size)
		return 0;
	if (banks > INTEL_MAX_BANKS)
		return sim_table_error("expected at most %u banks, found %u", INTEL_MAX_BANKS,
				       banks);

	intel->nr_banks = banks;
	if (equal)
		intel->family.bank_shift = ilog2(intel->banks[0].size);
	else
		intel->family.unequal_banks = intel->banks;

	return 0;
}

/* A query table has no suspend latencies, so use the M58LR128G's. */
static void read_features(const struct sim_generic *generic, struct intel_generic *intel,
			  u32 features)
{
	const struct sim_time latency = { SIM_US(20), SIM_US(25) };
	struct intel_family *family = &intel->family;

	if (features & FEATURE_ERASE_SUSPEND)
		family->erase_latency = latency;
	if (features & FEATURE_PROGRAM_SUSPEND)
		family->program_latency = latency;
	family->read_only_suspend = !(sim_table_extended(generic, PRI_AFTER_SUSPEND, 1) &
				      AFTER_SUSPEND_PROGRAM);

	if (features & FEATURE_INSTANT_LOCKS)
		intel->locks = LOCKS_INSTANT;
	else if (features & FEATURE_LEGACY_LOCKS)
		intel->locks = LOCKS_LEGACY;
	intel->lock_down = intel->locks == LOCKS_INSTANT &&
			   sim_table_extended(generic, PRI_BLOCK_STATUS, 2) & INTEL_LOCKED_DOWN;
	intel->configurable = features & FEATURE_SYNCHRONOUS;
}

int sim_intel_read_table(struct sim_generic *generic, struct intel_generic *intel)
{
	u32 features = sim_table_extended(generic, PRI_FEATURES, 4);
	struct cursor at = { generic, PRI_OTP_FIELDS };
	u16 device = generic->ids[SIM_ID_DEVICE];
	int ret;

	read_features(generic, intel, features);
	intel->family.buffer_size = generic->buffer_size;
	intel->family.bank_shift = ilog2(generic->part.size);
	intel->nr_banks = 1;
	intel->otp_in_top_bank = generic->ids[SIM_ID_MANUFACTURER] == SIM_MAKER_INTEL &&
				 device >= L18_TOP_FIRST && device <= L18_TOP_LAST;

	ret = take_otp(&at, intel, features & FEATURE_OTP);
	if (ret || !sim_table_is_at_least(generic, '1'))
		return ret;

	generic->part.page_size = take_page_size(&at, features & FEATURE_PAGE_MODE);
	if (features & FEATURE_BANKS && sim_table_is_at_least(generic, '3'))
		return take_banks(&at, intel);

	return 0;
}
