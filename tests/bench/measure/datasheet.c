// SPDX-License-Identifier: GPL-2.0
/*
 * The limits. The figures come from the datasheets, and are shared with neither
 * the drivers nor the emulator.
 */
#include <math.h>
#include <string.h>

#include "bench.h"

/* From the ns of a read, of a write, and of reading a page of so many bytes. */
#define COST(read, write, page, bytes)	{ (read) * NS, (write) * NS, (page) * NS / (bytes) }

/* Table 17 */
static const struct part m29w128gh = {
	.spec = "m29w128gh", .size = 16 * MIB, .block = 128 * KIB, .dies = 1,
	.erase = 0.5, .erase_writes = 2, .chip_erase = 40, .cost = COST(70, 70, 70 + 7 * 25, 16),
};

/* Table 6 */
static const struct part m29w320dt = {
	.spec = "m29w320dt", .size = 4 * MIB, .block = 64 * KIB, .dies = 1,
	.erase = 0.8, .erase_writes = 6, .chip_erase = 40, .cost = COST(70, 70, 70, 2),
};

/* Table 10 */
static const struct part m30lw128 = {
	.spec = "m30lw128d", .size = 16 * MIB, .block = 128 * KIB, .dies = 2,
	.erase = 1.2, .erase_writes = 2, .cost = COST(110, 100, 110 + 3 * 25, 8),
};

/* Table 17, for a block that is not all zeros */
static const struct part m58lr128gt = {
	.spec = "m58lr128gt", .size = 16 * MIB, .block = 128 * KIB, .dies = 1,
	.erase = 1.2, .erase_vpph = 1, .erase_writes = 2, .locked = true,
	.cost = COST(85, 85, 85 + 7 * 25, 16),
};

/* Table 15 */
static const struct part m50lpw = {
	.spec = "m50lpw116", .size = 2 * MIB, .block = 64 * KIB, .dies = 1,
	.erase = 1, .erase_vpph = 0.75, .erase_writes = 2, .locked = true,
	.cost = COST(570, 510, 570, 1),
};

/*
 * The AMD-style commands are those of unlock bypass. An enhanced buffer takes
 * two cycles besides its data and any other buffer three. The M29W128G's
 * times for an enhanced buffer are its 8 s and 5 s for the whole chip.
 */
#define ENHANCED(us)		{ 512, (us) * US, 256 + 2, 1, ENHANCED_LOAD }
#define AMD_BUFFER(us, words)	{ 64, (us) * US, (words) + 3, 1, AMD_LOAD }
#define INTEL_BUFFER(bytes, us, words) { bytes, (us) * US, (words) + 3, 2, INTEL_LOAD }
#define FACTORY(us)		{ 64, (us) * US, 32, 1, INTEL_LOAD }
#define WORD(bytes, us)		{ bytes, (us) * US, 2, 1, NO_LOAD }

#define SETUP(name, part, settings, chips, command) \
	{ name, &(part), settings, chips, command, false }
#define AT_VPPH(name, part, settings, command) \
	{ name, &(part), ":wires=vpph" settings, 1, command, true }

const struct setup m29w128g = SETUP("M29W128G x16", m29w128gh, "", 1, ENHANCED(244));
const struct setup m29w320d = SETUP("M29W320D x16", m29w320dt, "", 1, WORD(2, 10));
const struct setup m30lw128d = SETUP("M30LW128D x16", m30lw128, "", 1, INTEL_BUFFER(32, 192, 16));
const struct setup m58lr128g = SETUP("M58LR128G x16", m58lr128gt, "", 1, INTEL_BUFFER(64, 440, 32));
const struct setup m50lpw116 = SETUP("M50LPW116 LPC", m50lpw, "", 1, WORD(1, 10));

const struct setup m58lr128g_vpph =
	AT_VPPH("M58LR128G x16", m58lr128gt, "", INTEL_BUFFER(64, 340, 32));
const struct setup m50lpw116_vpph = AT_VPPH("M50LPW116 LPC", m50lpw, "", WORD(1, 10));

const struct setup *const families[] = {
	&m29w128g, &m29w320d, &m30lw128d, &m58lr128g, &m50lpw116, NULL
};

const struct setup *const buses[] = {
	&m29w128g,
	&(struct setup)SETUP("M29W128G x8", m29w128gh, ":x8", 1, AMD_BUFFER(78, 64)),
	&(struct setup)SETUP("M29W128G 2 x16", m29w128gh, "", 2, ENHANCED(244)),
	&m29w320d,
	&(struct setup)SETUP("M29W320D x8", m29w320dt, ":x8", 1, WORD(1, 10)),
	&(struct setup)SETUP("M29W320D 2 x16", m29w320dt, "", 2, WORD(2, 10)),
	&m30lw128d,
	&(struct setup)SETUP("M30LW128D x8", m30lw128, ":x8", 1, INTEL_BUFFER(32, 192, 32)),
	&(struct setup)SETUP("M30LW128D 2 x16", m30lw128, "", 2, INTEL_BUFFER(32, 192, 16)),
	&m58lr128g,
	&(struct setup)SETUP("M58LR128G 2 x16", m58lr128gt, "", 2, INTEL_BUFFER(64, 440, 32)),
	&m50lpw116,
	NULL
};

const struct setup *const with_interrupt[] = {
	&(struct setup)SETUP("M29W128G x16, IRQ", m29w128gh, ":wires=irq", 1, ENHANCED(244)),
	&(struct setup)SETUP("M30LW128D x16, IRQ", m30lw128, ":wires=irq", 1,
			     INTEL_BUFFER(32, 192, 16)),
	NULL
};

const struct setup *const with_vpph[] = {
	&(struct setup)AT_VPPH("M29W128G x16", m29w128gh, "", ENHANCED(153)),
	&(struct setup)AT_VPPH("M29W128G x8", m29w128gh, ":x8", AMD_BUFFER(51, 64)),
	&(struct setup)AT_VPPH("M29W320D x16", m29w320dt, "", WORD(2, 8)),
	&(struct setup)AT_VPPH("M29W320D x8", m29w320dt, ":x8", WORD(1, 8)),
	&m58lr128g_vpph,
	&(struct setup)AT_VPPH("M58LR128G factory", m58lr128gt, ":st-prop=factory-program",
			       FACTORY(320)),
	NULL
};

/*
 * The figures for the other chips come from their CFI tables. No table advertises
 * unlock bypass, so an AMD-style command has two more cycles.
 */
#define UNLOCK_AND_WORD(bytes, us)	{ bytes, (us) * US, 2 + 2, 1, NO_LOAD }
#define UNLOCK_AND_BUFFER(bytes, us, words) { bytes, (us) * US, 2 + (words) + 3, 1, AMD_LOAD }

/* No row times their erases, so those figures are left out. */
static const struct part m29w160eb = { .spec = "m29w160eb", .size = 2 * MIB };
static const struct part am29lv065d = { .spec = "am29lv065d", .size = 8 * MIB };
static const struct part m29w256gl = { .spec = "m29w256gl", .size = 32 * MIB };
static const struct part s29gl128s = { .spec = "s29gl128s", .size = 16 * MIB };
static const struct part m29ew256 = { .spec = "m29ew256", .size = 32 * MIB };
static const struct part blocks2048 = { .spec = "blocks2048", .size = 32 * MIB };
static const struct part i28f320c3b = { .spec = "28f320c3b", .size = 4 * MIB, .locked = true };
static const struct part i28f640j3 = { .spec = "28f640j3", .size = 8 * MIB };
static const struct part i28f128p30b = {
	.spec = "28f128p30b", .size = 16 * MIB, .block = 128 * KIB, .locked = true,
};

#define SISTER(name, part, settings, command, timing) \
	{ { name, &(part), settings, 1, command, false }, timing }

const struct sister sisters[] = {
	SISTER("M29W160EB", m29w160eb, "", UNLOCK_AND_WORD(2, 16), TYPICAL),
	SISTER("Am29LV065D", am29lv065d, ":x8", UNLOCK_AND_WORD(1, 16), TYPICAL),
	SISTER("M29W256GL", m29w256gl, "", UNLOCK_AND_BUFFER(64, 64, 32), TYPICAL),
	SISTER("S29GL128S", s29gl128s, "", UNLOCK_AND_BUFFER(512, 256, 256), TYPICAL),
	SISTER("M29EW256", m29ew256, "", UNLOCK_AND_BUFFER(1024, 1024, 512), TYPICAL),
	SISTER("blocks2048", blocks2048, "", UNLOCK_AND_BUFFER(256, 128, 128), TYPICAL),
	SISTER("28F320C3B", i28f320c3b, "", WORD(2, 32), TYPICAL),
	SISTER("28F640J3", i28f640j3, "", INTEL_BUFFER(32, 128, 16), TYPICAL),
	SISTER("28F128P30B", i28f128p30b, "", INTEL_BUFFER(64, 512, 32), TYPICAL),

	/* A CFI table can state only a power of two, so a real chip is faster or slower. */
	SISTER("M29W160EB", m29w160eb, "", UNLOCK_AND_WORD(2, 16), 60),
	SISTER("M29EW256", m29ew256, "", UNLOCK_AND_BUFFER(1024, 1024, 512), 70),
	SISTER("28F640J3", i28f640j3, "", INTEL_BUFFER(32, 128, 16), 170),
	{ }
};

const struct setup *sister_setup(const char *spec)
{
	for (const struct sister *sister = sisters; sister->setup.name; sister++) {
		if (!strcmp(sister->setup.part->spec, spec))
			return &sister->setup;
	}
	die("no chip is called %s", spec);
}

double read_limit(const struct board *board, u32 len)
{
	return len * board->cost.byte;
}

/*
 * A command starts partway through its last write, and can end partway through the
 * status read. One bus cycle therefore overlaps the chip's time, and is subtracted.
 */
static double command_limit(const struct board *board, double time, unsigned int writes,
			    unsigned int reads)
{
	const struct cost *cost = &board->cost;

	return time * board->scale + writes * cost->write + reads * cost->read -
	       fmax(cost->write, cost->read);
}

double program_limit(const struct board *board, u32 len)
{
	const struct setup *setup = board->setup;
	u32 commands = len / (setup->command.bytes * setup->chips);

	return commands * command_limit(board, setup->command.time, setup->command.writes,
					setup->command.reads) + read_limit(board, len);
}

/* The limit of one x16 or LPC chip in KiB/s, if its bus cycles took the datasheet's times. */
double datasheet_rate(const struct setup *setup)
{
	struct board board = { .setup = setup, .scale = 1, .cost = setup->part->cost };

	return 1 / program_limit(&board, KIB);
}

/* The limit for erasing main blocks in one die, or the whole chip. */
double erase_limit(const struct board *board, u32 len)
{
	const struct part *part = board->setup->part;
	double time = board->setup->vpph ? part->erase_vpph : part->erase;
	u32 commands;

	if (len == board->size)
		len /= part->dies;
	commands = len / board->block;

	if (len == board->size && part->chip_erase) {
		time = part->chip_erase;
		commands = 1;
	}

	return commands * command_limit(board, time, part->erase_writes, 1) +
	       read_limit(board, len);
}
