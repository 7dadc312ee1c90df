// SPDX-License-Identifier: GPL-2.0
/*
 * The parts and bus layouts that the cases run on. The geometry comes from the datasheets'
 * block address tables, and not from the drivers.
 */
#include <linux/string.h>

#include "fixture.h"

static const struct part m30lw128d = {
	"m30lw128d", M30LW128D, SZ_16M, SZ_128K,
	{ { 128, SZ_128K } }
};

static const struct part m58lr128gt = {
	"m58lr128gt", M58LR128G, SZ_16M, SZ_128K,
	{ { 127, SZ_128K }, { 4, SZ_32K } }
};

static const struct part m58lr128gb = {
	"m58lr128gb", M58LR128G, SZ_16M, SZ_128K,
	{ { 4, SZ_32K }, { 127, SZ_128K } }
};

static const struct part m29w128gh = {
	"m29w128gh", M29W128G, SZ_16M, SZ_128K,
	{ { 128, SZ_128K } }
};

static const struct part m29w128gl = {
	"m29w128gl", M29W128G, SZ_16M, SZ_128K,
	{ { 128, SZ_128K } }
};

static const struct part m29w320dt = {
	"m29w320dt", M29W320D, SZ_4M, SZ_64K,
	{ { 63, SZ_64K }, { 1, SZ_32K }, { 2, SZ_8K }, { 1, SZ_16K } }
};

static const struct part m29w320db = {
	"m29w320db", M29W320D, SZ_4M, SZ_64K,
	{ { 1, SZ_16K }, { 2, SZ_8K }, { 1, SZ_32K }, { 63, SZ_64K } }
};

static const struct part m50lpw116 = {
	"m50lpw116", M50LPW116, SZ_2M, SZ_64K,
	{ { 16, SZ_4K }, { 30, SZ_64K }, { 1, SZ_32K }, { 2, SZ_8K }, { 1, SZ_16K } }
};

static const struct part m29w256gl = {
	"m29w256gl", AMD_SISTER | WITH_BUFFER | WITH_PROTECTION_SETS, SZ_32M, SZ_128K,
	{ { 256, SZ_128K } }, 64, 4096
};

static const struct part m29w160eb = {
	"m29w160eb", AMD_SISTER, SZ_2M, SZ_64K,
	{ { 1, SZ_16K }, { 2, SZ_8K }, { 1, SZ_32K }, { 31, SZ_64K } }, 0, 8192
};

static const struct part mx29lv160t = {
	"mx29lv160t", AMD_SISTER, SZ_2M, SZ_64K,
	{ { 31, SZ_64K }, { 1, SZ_32K }, { 2, SZ_8K }, { 1, SZ_16K } }, 0, 8192
};

static const struct part am29lv065d = {
	"am29lv065d", AMD_SISTER | X8_SISTER, SZ_8M, SZ_64K,
	{ { 128, SZ_64K } }, 0, 16384
};

static const struct part s29gl128s = {
	"s29gl128s", AMD_SISTER | WITH_BUFFER | WITH_PROTECTION_SETS, SZ_16M, SZ_128K,
	{ { 128, SZ_128K } }, 512, 2048
};

static const struct part m29ew256 = {
	"m29ew256", AMD_SISTER | WITH_BUFFER | WITH_PROTECTION_SETS | WITH_EXTENDED_BLOCK,
	SZ_32M, SZ_128K, { { 256, SZ_128K } }, SZ_1K, 4096
};

static const struct part regions8 = {
	"regions8", AMD_SISTER | WITH_BUFFER | WITH_READ_SUSPEND, SZ_4M, SZ_64K,
	{ { 2, SZ_4K }, { 1, SZ_8K }, { 1, SZ_16K }, { 1, SZ_32K }, { 62, SZ_64K },
	  { 1, SZ_32K }, { 1, SZ_16K }, { 2, SZ_8K } }, 32, 8192
};

static const struct part blocks2048 = {
	"blocks2048", AMD_SISTER | WITH_BUFFER | WITH_PROTECTION_SETS | WITHOUT_SUSPEND,
	SZ_32M, SZ_16K, { { 2048, SZ_16K } }, 256, 2048
};

static const struct part j3 = {
	"28f640j3", INTEL_SISTER | WITH_BUFFER | WITH_LEGACY_LOCKS | WITH_ONE_REGISTER,
	SZ_8M, SZ_128K, { { 64, SZ_128K } }, 32, 4096
};

static const struct part p30 = {
	"28f128p30b", INTEL_SISTER | WITH_BUFFER | WITH_INSTANT_LOCKS | WITH_17_REGISTERS,
	SZ_16M, SZ_128K, { { 4, SZ_32K }, { 127, SZ_128K } }, 64, 4096
};

static const struct part l18 = {
	"28f640l18b",
	INTEL_SISTER | WITH_BUFFER | WITH_INSTANT_LOCKS | WITH_17_REGISTERS | WITH_BANKS,
	SZ_8M, SZ_128K, { { 4, SZ_32K }, { 63, SZ_128K } }, 64, 4096
};

static const struct part c3 = {
	"28f320c3b", INTEL_SISTER | WITH_INSTANT_LOCKS | WITH_ONE_REGISTER, SZ_4M, SZ_64K,
	{ { 8, SZ_8K }, { 63, SZ_64K } }, 0, 8192
};

const struct property_entry factory_program[] = { PROPERTY_ENTRY_BOOL("st,factory-program"), { } };
const struct property_entry nonvolatile_locks[] = {
	PROPERTY_ENTRY_BOOL("use-advanced-sector-protection"),
	{ }
};

#define SWAPPED	(IS_ENABLED(CONFIG_CPU_BIG_ENDIAN) ? SIM_LITTLE_ENDIAN : SIM_BIG_ENDIAN)

#define BOARD(...)	{ { __VA_ARGS__, .fast = false }, { __VA_ARGS__, .fast = true } }
#define CFI(...)	{ .compatible = SIM_COMPATIBLE_CFI, __VA_ARGS__ }

static const struct board_param params[][2] = {
	BOARD(&m30lw128d, "x16", .plain = true, .typical = true),
	BOARD(&m30lw128d, "x8", { .x8 = true }),
	BOARD(&m30lw128d, "2x16", { .interleave = 2 }),
	BOARD(&m30lw128d, "2x8-swapped", { .x8 = true, .interleave = 2, .endian = SWAPPED }),
	BOARD(&m30lw128d, "a23-gpio", { .a23 = SIM_A23_GPIO }),
	BOARD(&m30lw128d, "a23-windows", { .a23 = SIM_A23_WINDOWS }),

	BOARD(&m58lr128gt, "x16", .plain = true, .typical = true),
	BOARD(&m58lr128gt, "swapped", { .endian = SWAPPED }),
	BOARD(&m58lr128gb, "x16", .plain = true),
	BOARD(&m58lr128gb, "2x16", { .interleave = 2 }),

	BOARD(&m29w128gh, "x16", .plain = true, .typical = true),
	BOARD(&m29w128gh, "x8", { .x8 = true }),
	BOARD(&m29w128gh, "2x16-swapped", { .interleave = 2, .endian = SWAPPED }),
	BOARD(&m29w128gl, "x16", .plain = true),
	BOARD(&m29w128gl, "2x16", { .interleave = 2 }),
	BOARD(&m29w128gl, "2x8", { .x8 = true, .interleave = 2 }),

	BOARD(&m29w320dt, "x16", .plain = true, .typical = true),
	BOARD(&m29w320dt, "x8", { .x8 = true }),
	BOARD(&m29w320dt, "2x16", { .interleave = 2 }),
	BOARD(&m29w320db, "x16", .plain = true),
	BOARD(&m29w320db, "swapped", { .endian = SWAPPED }),
	BOARD(&m29w320db, "4x8", { .x8 = true, .interleave = 4 }),

	BOARD(&m50lpw116, "boot", { .x8 = true }, .plain = true, .typical = true),
	BOARD(&m50lpw116, "id11", { .x8 = true, .lpc_id = 11 }),
	BOARD(&m50lpw116, "no-registers", { .x8 = true, .registers = SIM_REGS_ABSENT }),
	BOARD(&m50lpw116, "aa-mux", { .x8 = true, .aa_mux = true }),

	BOARD(&m29w256gl, "cfi-flash", CFI(.properties = nonvolatile_locks), .plain = true),
	BOARD(&m29w256gl, "cfi-flash 2x8", CFI(.x8 = true, .interleave = 2)),
	BOARD(&m29w160eb, "cfi-flash", CFI(), .plain = true),
	BOARD(&mx29lv160t, "cfi-flash x8", CFI(.x8 = true), .plain = true),
	BOARD(&am29lv065d, "cfi-flash", CFI(.x8 = true), .plain = true),
	BOARD(&am29lv065d, "cfi-flash 4x8", CFI(.x8 = true, .interleave = 4)),
	BOARD(&s29gl128s, "cfi-flash swapped", CFI(.endian = SWAPPED), .plain = true),
	BOARD(&m29ew256, "cfi-flash", CFI(.properties = nonvolatile_locks), .plain = true,
	      .typical = true),
	BOARD(&m29ew256, "cfi-flash x8", CFI(.x8 = true)),
	BOARD(&regions8, "cfi-flash", CFI(), .plain = true),
	BOARD(&blocks2048, "cfi-flash", CFI(.properties = nonvolatile_locks), .plain = true),
	BOARD(&j3, "cfi-flash", CFI(), .plain = true),
	BOARD(&j3, "cfi-flash x8", CFI(.x8 = true)),
	BOARD(&p30, "cfi-flash", CFI(), .plain = true),
	BOARD(&p30, "cfi-flash 2x16", CFI(.interleave = 2)),
	BOARD(&l18, "cfi-flash", CFI(), .plain = true),
	BOARD(&c3, "cfi-flash", CFI(), .plain = true),

	BOARD(&m30lw128d, "cfi-flash", CFI()),
	BOARD(&m58lr128gt, "cfi-flash", CFI()),
	BOARD(&m29w128gh, "cfi-flash", CFI(.properties = nonvolatile_locks)),
	BOARD(&m29w128gl, "cfi-flash x8", CFI(.x8 = true)),
	BOARD(&m29w320dt, "cfi-flash", CFI()),

	BOARD(&j3, "cfi-flash 2 stacked", CFI(.stacked = 2), .typical = true),
	BOARD(&l18, "cfi-flash 2x16 2 windows", CFI(.interleave = 2, .stacked = 2, .windows = 2)),
	BOARD(&m29w160eb, "cfi-flash 8 stacked", CFI(.stacked = 8)),
	BOARD(&m29w128gl, "cfi-flash 2 stacked",
	      CFI(.stacked = 2, .properties = nonvolatile_locks)),
	BOARD(&m30lw128d, "cfi-flash 2 stacked", CFI(.stacked = 2)),
};

const void *board_next_param(const struct board_param *prev, char *desc,
			     bool (*wanted)(const struct board_param *p))
{
	unsigned int i;

	for (i = 0; i < 2 * ARRAY_SIZE(params); i++) {
		const struct board_param *p = &params[i / 2][i % 2];

		if ((prev && p <= prev) || !wanted(p))
			continue;
		snprintf(desc, KUNIT_PARAM_DESC_SIZE, "%s %s%s", p->part->name, p->layout,
			 p->fast ? "" : " fast_paths=0");
		return p;
	}

	return NULL;
}

const struct board_param *board_find_param(const char *part, const char *layout, bool fast)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(params); i++) {
		const struct board_param *p = &params[i][fast];

		if (!strcmp(p->part->name, part) && !strcmp(p->layout, layout))
			return p;
	}

	return NULL;
}

static unsigned int chip_blocks(const struct board *b)
{
	unsigned int i, blocks = 0;

	for (i = 0; i < PART_REGIONS; i++)
		blocks += b->part->regions[i].blocks;

	return blocks;
}

unsigned int board_blocks(const struct board *b)
{
	return chip_blocks(b) * b->stacked;
}

u32 board_block_start(const struct board *b, unsigned int index)
{
	u32 start = index / chip_blocks(b) * b->part->size;
	unsigned int i;

	index %= chip_blocks(b);
	for (i = 0; i < PART_REGIONS; i++) {
		unsigned int blocks = min(index, b->part->regions[i].blocks);

		start += blocks * b->part->regions[i].size;
		index -= blocks;
	}

	return start * b->chips;
}

unsigned int board_block_index(const struct board *b, u32 offset)
{
	unsigned int index = 0;

	while (board_block_start(b, index + 1) <= offset)
		index++;

	return index;
}

u32 board_block_size(const struct board *b, u32 offset)
{
	unsigned int i;
	u32 end = 0;

	if (offset < b->size)
		offset %= b->size / b->stacked;
	for (i = 0; i < PART_REGIONS; i++) {
		u32 size = b->part->regions[i].size * b->chips;

		end += b->part->regions[i].blocks * size;
		if (offset < end)
			return size;
	}

	return 0;
}

/* Return: the one block that the WP pin of an AMD-style part guards. */
u32 board_wp_block(const struct board *b)
{
	bool top = b->part == &m29w128gh || b->part == &m29w320dt;

	return top ? board_block_start(b, board_blocks(b) - 1) : 0;
}

/* Return: where the byte at @offset would be on a little-endian bus. */
u32 board_lane(const struct board *b, u32 offset)
{
	bool big = b->config.endian == SIM_HOST_ENDIAN ? IS_ENABLED(CONFIG_CPU_BIG_ENDIAN) :
							 b->config.endian == SIM_BIG_ENDIAN;

	return big ? offset ^ (b->width - 1) : offset;
}
