// SPDX-License-Identifier: GPL-2.0
/*
 * Generic chips of command set 0002h. Their features come from the extended query table
 * and the IDs. What depends on the IDs follows what the kernel's cfi_cmdset_0002 expects
 * of those chips.
 */
#include <linux/minmax.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "../generic/generic.h"
#include "amd.h"

/* Offsets in the extended table. */
#define PRI_ERASE_SUSPEND	0x06
#define PRI_PROTECTION		0x09
#define PRI_SIMULTANEOUS	0x0a	/* the blocks outside the boot bank, or 0 */
#define PRI_PAGE_MODE		0x0c
#define PRI_BOOT		0x0f
#define PRI_PROGRAM_SUSPEND	0x10	/* from version 1.3 */
#define PRI_BYPASS		0x11	/* from version 1.4 */
#define PRI_BANKS		0x17	/* from version 1.3: a count, then the blocks of each */

#define PRI_SUSPEND_READS	BIT(0)
#define PRI_SUSPEND_PROGRAMS	BIT(1)
#define PRI_ADVANCED_PROTECTION	8

enum { BOOT_BOTTOM = 2, BOOT_TOP, UNIFORM_WP_BOTTOM, UNIFORM_WP_TOP };

/* A device ID with this low byte continues in two more words. */
#define AMD_ID_CONTINUES	0x7e
#define AMD_ID_TOP_BOOT		BIT(7)
#define MX29LV400CB		0xba
#define M29W160ET		0xc4

struct amd_generic {
	struct amd_family family;
	struct amd_variant variant;
	u32 bank_ends[AMD_MAX_BANKS];
};

static int amd_generic_auto_select(struct sim_chip *chip, u32 word)
{
	bool long_id = amd_code(sim_generic_id(chip, SIM_ID_DEVICE)) == AMD_ID_CONTINUES;

	switch (word & 0x0f) {
	case 0x00:
		return sim_generic_id(chip, SIM_ID_MANUFACTURER);
	case 0x01:
		return sim_generic_id(chip, SIM_ID_DEVICE);
	case 0x02:
		return sim_amd_shown_locked(chip, sim_amd_block(chip, word << chip->part->x16));
	case 0x03:
		return amd_variant(chip)->family->extended_block ? sim_amd_indicator(chip) : -1;
	case 0x0e:
		return long_id ? sim_generic_id(chip, SIM_ID_DEVICE2) : -1;
	case 0x0f:
		return long_id ? sim_generic_id(chip, SIM_ID_DEVICE3) : -1;
	default:
		return -1;
	}
}

static bool amd_has_long_id(const struct sim_generic *generic, u16 maker)
{
	return generic->ids[SIM_ID_MANUFACTURER] == maker &&
	       amd_code(generic->ids[SIM_ID_DEVICE]) == AMD_ID_CONTINUES;
}

/*
 * A version 1.0 table has no boot flag. AMD, AMIC and Macronix set bit 7 of the device ID
 * for top boot instead. The MX29LV400CB has that bit set but is bottom boot. ST's
 * M29W160ET has the table of its bottom-boot twin.
 */
static unsigned int amd_boot_flag(const struct sim_generic *generic)
{
	u16 maker = generic->ids[SIM_ID_MANUFACTURER];
	u8 device = generic->ids[SIM_ID_DEVICE];

	if (maker == SIM_MAKER_ST && device == M29W160ET &&
	    !sim_table_extended(generic, PRI_BOOT, 1))
		return BOOT_TOP;
	if (sim_table_is_at_least(generic, '1') ||
	    (maker != SIM_MAKER_AMD && maker != SIM_MAKER_AMIC && maker != SIM_MAKER_MACRONIX))
		return sim_table_extended(generic, PRI_BOOT, 1);
	if (maker == SIM_MAKER_MACRONIX && device == MX29LV400CB)
		return BOOT_BOTTOM;

	return device & AMD_ID_TOP_BOOT ? BOOT_TOP : BOOT_BOTTOM;
}

/*
 * A top-boot chip lists its regions in the same order as the bottom-boot variant, so
 * reverse them. Assume that WP protects one block: the last if the boot flag says top,
 * and otherwise the first.
 */
static void amd_describe_blocks(struct sim_generic *generic, struct amd_variant *variant)
{
	unsigned int boot = amd_boot_flag(generic);
	unsigned int i;

	for (i = 0; boot == BOOT_TOP && i < generic->nr_regions / 2; i++)
		swap(generic->regions[i], generic->regions[generic->nr_regions - 1 - i]);

	variant->regions = generic->regions;
	variant->wp_block = boot == BOOT_TOP || boot == UNIFORM_WP_TOP ? generic->blocks - 1 : 0;
}

/*
 * Fills in the blocks of each bank, from the boot bank on, and returns the number of banks.
 * If the table has no list that adds up, there are the boot bank and one other.
 */
static unsigned int amd_read_banks(const struct sim_generic *generic, u32 *blocks)
{
	unsigned int others = sim_table_extended(generic, PRI_SIMULTANEOUS, 1);
	unsigned int count = sim_table_extended(generic, PRI_BANKS, 1);
	unsigned int i, total = 0;

	if (!others || others >= generic->blocks)
		return 1;

	for (i = 0; i < count && i < AMD_MAX_BANKS; i++) {
		blocks[i] = sim_table_extended(generic, PRI_BANKS + 1 + i, 1);
		total += blocks[i];
	}
	if (sim_table_is_at_least(generic, '3') && total == generic->blocks)
		return i;

	blocks[0] = generic->blocks - others;
	blocks[1] = others;

	return 2;
}

/* Chips with banks have unlock bypass, although most of their tables are too old to say so. */
static void amd_describe_banks(const struct sim_generic *generic, struct amd_generic *amd)
{
	bool top = amd_boot_flag(generic) == BOOT_TOP;
	u32 blocks[AMD_MAX_BANKS], end = 0;
	unsigned int i, count = amd_read_banks(generic, blocks);

	if (count == 1)
		return;

	for (i = 0; i < count; i++) {
		end += blocks[top ? count - 1 - i : i];
		amd->bank_ends[i] = sim_region_start(generic->regions, end);
	}
	amd->family.bank_ends = amd->bank_ends;
	amd->family.bypass = true;
}

/* Codes 1 to 3 are pages of 4, 8 and 16 words. */
static u32 amd_page_size(const struct sim_generic *generic)
{
	unsigned int code = sim_table_extended(generic, PRI_PAGE_MODE, 1);

	return code >= 1 && code <= 3 ? 4 << code : 0;
}

/* A query table has no suspend latencies, so use the M29W128G's. */
static void amd_describe_suspend(const struct sim_generic *generic, struct amd_family *family)
{
	u8 allowed = sim_table_extended(generic, PRI_ERASE_SUSPEND, 1);

	if (allowed & (PRI_SUSPEND_READS | PRI_SUSPEND_PROGRAMS))
		family->erase_suspend = (struct sim_time){ SIM_US(25), SIM_US(45) };
	family->read_only_suspend = !(allowed & PRI_SUSPEND_PROGRAMS);

	if (sim_table_is_at_least(generic, '3') &&
	    sim_table_extended(generic, PRI_PROGRAM_SUSPEND, 1) == 1)
		family->program_suspend = (struct sim_time){ SIM_US(5), SIM_US(15) };
}

/* The model puts their secured sector at address 0, where the kernel reads it. */
static bool amd_is_am29dl32x(const struct sim_generic *generic)
{
	static const u8 codes[] = { 0x50, 0x53, 0x55, 0x56, 0x5c, 0x5f };

	return generic->ids[SIM_ID_MANUFACTURER] == SIM_MAKER_AMD &&
	       memchr(codes, amd_code(generic->ids[SIM_ID_DEVICE]), sizeof(codes));
}

static void amd_describe_family(const struct sim_generic *generic, struct amd_family *family)
{
	bool m29ew = amd_has_long_id(generic, SIM_MAKER_INTEL);

	*family = (struct amd_family) {
		.blocks = generic->blocks,
		.command_mask = GENMASK(11, 0),
		.auto_select = amd_generic_auto_select,
		.buffer_size = generic->buffer_size,
		.generic = true,
		.x8_only = !generic->part.x16,
		.bypass = sim_table_is_at_least(generic, '4') &&
			  sim_table_extended(generic, PRI_BYPASS, 1) == 1,
		.software_protection = sim_table_extended(generic, PRI_PROTECTION, 1) ==
				       PRI_ADVANCED_PROTECTION,
		.extended_block = m29ew || amd_is_am29dl32x(generic),
		.resume_needs_reset = m29ew,
		.ff_may_stall = amd_has_long_id(generic, SIM_MAKER_ST),
		.word = { generic->word, generic->word },
		.buffer = { generic->buffer, generic->buffer },
		.block_erase = generic->block_erase,
		.chip_erase = generic->chip_erase,
	};
	amd_describe_suspend(generic, family);
}

int sim_amd_describe(struct sim_generic *generic)
{
	struct amd_generic *amd = kzalloc(sizeof(*amd), GFP_KERNEL);
	struct sim_part *part = &generic->part;

	if (!amd)
		return -ENOMEM;

	generic->model = amd;
	amd->variant.family = &amd->family;
	amd_describe_family(generic, &amd->family);
	amd_describe_blocks(generic, &amd->variant);
	amd_describe_banks(generic, amd);

	part->page_size = amd_page_size(generic);
	part->wires = SIM_WIRE_RESET | SIM_WIRE_WP | SIM_WIRE_IRQ;
	part->state_size = AMD_STATE_SIZE(generic->blocks);
	part->nv_size = generic->blocks + sizeof(struct amd_otp);
	part->data = &amd->variant;
	part->manufacture = sim_amd_manufacture;
	part->reset = sim_amd_reset;
	part->read = sim_amd_read;
	part->write = sim_amd_write;
	part->reads_array = sim_amd_reads_array;
	part->in_read_mode = sim_amd_in_read_mode;
	part->op_ended = sim_amd_op_ended;
	part->op_suspended = sim_amd_op_suspended;
	part->ready = sim_amd_ready;

	return 0;
}
