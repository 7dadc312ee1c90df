/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Generic chips, which are defined only by their IDs and their CFI query table.
 */
#ifndef STNOR_SIM_GENERIC_H
#define STNOR_SIM_GENERIC_H

#include <linux/container_of.h>
#include <linux/limits.h>

#include "../model/model.h"
#include "../model/regions.h"

/* Manufacturer codes. */
#define SIM_MAKER_AMD		0x01
#define SIM_MAKER_ST		0x20
#define SIM_MAKER_AMIC		0x37
#define SIM_MAKER_INTEL		0x89
#define SIM_MAKER_MACRONIX	0xc2

/**
 * struct sim_generic - the properties that the query tables of all command sets have
 * @part: the chip as a board sees it; @part.cfi is the table
 * @ids: its manufacturer and device IDs
 * @extended: offset of the primary extended table, or 0 if there is none
 * @blocks: the number of erase blocks
 * @buffer_size: in bytes, or 0 if there is no write buffer
 * @word: time of a word or byte program
 * @buffer: time of a buffer program
 * @block_erase: time of a block erase
 * @chip_erase: time of a chip erase; zero if there is no such command
 * @model: data allocated by the command set's model, and freed with this structure
 * @nr_regions: how many erase regions there are
 * @regions: the erase regions, in the table's order until the command set's model has put
 *	them in address order
 */
struct sim_generic {
	struct sim_part part;
	u16 ids[SIM_IDS];
	unsigned int extended;
	unsigned int blocks;
	unsigned int buffer_size;
	struct sim_time word;
	struct sim_time buffer;
	struct sim_time block_erase;
	struct sim_time chip_erase;
	void *model;
	unsigned int nr_regions;
	struct sim_region regions[U8_MAX];
};

/**
 * struct sim_preset - a built-in generic chip that can be selected by name
 * @name: in lower case
 * @ids: its manufacturer and device IDs
 * @cfi: its query table, as text
 */
struct sim_preset {
	const char *name;
	u16 ids[SIM_IDS];
	const char *cfi;
};

static inline const struct sim_generic *sim_generic_of(const struct sim_chip *chip)
{
	return container_of(chip->part, struct sim_generic, part);
}

/* An ID as it is read from the chip, with the board's overrides and in the chip's width. */
static inline u16 sim_generic_id(const struct sim_chip *chip, enum sim_id index)
{
	return sim_id(chip, index, sim_generic_of(chip)->ids[index]) & sim_ones(chip);
}

/* table.c */
unsigned int sim_table_filler(const char *text);
int sim_table_parse(const char *start, u8 *table);
u32 sim_table_field(const struct sim_generic *generic, unsigned int offset, unsigned int bytes);
u32 sim_table_extended(const struct sim_generic *generic, unsigned int offset, unsigned int bytes);
bool sim_table_is_at_least(const struct sim_generic *generic, char minor);
int sim_table_read(struct sim_generic *generic);
__printf(1, 2) int sim_table_error(const char *fmt, ...);

/* part.c */
const struct sim_part *sim_generic_new(const char *name, const u16 *ids, const char *table,
				       bool x8);
void sim_generic_free(const struct sim_part *part);

/* presets.c */
extern const struct sim_preset sim_presets[];
extern const unsigned int sim_nr_presets;

/* amd/generic.c and intel/generic.c: complete @generic->part from the extended table. */
int sim_amd_describe(struct sim_generic *generic);
int sim_intel_describe(struct sim_generic *generic);

#define SIM_CFI_COMMAND_SET	0x13

#endif /* STNOR_SIM_GENERIC_H */
