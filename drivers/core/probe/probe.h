/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Declarations shared by the files that implement probe.
 */
#ifndef STNOR_PROBE_H
#define STNOR_PROBE_H

#include "../internal.h"

#define STNOR_MAX_SIZE		SZ_1G	/* of a window, and of an MTD */
#define STNOR_MAX_STACKED	16	/* chips end to end */
#define STNOR_CMDSETS		2

/*
 * The minimum size of a chip or a window, in words. The kernel's attempts to enter query mode
 * write to addresses up to word 5555h.
 */
#define STNOR_MIN_WORDS		SZ_32K

/* Where a chip is on the bus. */
struct stnor_place {
	struct stnor_window *window;	/* the window that holds the chip */
	u32 offset;			/* the offset of the chip's first address in @window */
};

/* State that is needed only until the chips are identified. */
struct stnor_probe {
	struct stnor *nor;
	const struct stnor_part *named;	/* the part that the node names, or NULL */
	bool may_load;			/* a family's module can be requested without deadlock */
	unsigned int windows;		/* the number of array windows */
	const struct stnor_cmdset *cmdsets[STNOR_CMDSETS];	/* NULL if its module is missing */
	const char *missing;		/* the module that has the chip's row, if it is missing */
	bool mode_failed;	/* a bus mode has already been tried in which no chip answered */
	struct stnor_cfi cfi;		/* the first chip's CFI table */
	struct map_info map;		/* the map that is passed to the kernel's CFI probe */
	struct stnor_place places[STNOR_MAX_STACKED];	/* where chips have been found */
	unsigned int count;		/* the number of entries in @places */
};

static inline bool stnor_has_table(const struct stnor_family *family)
{
	return !family->identify;
}

static inline bool stnor_cmdset_is(const struct stnor_cmdset *cmdset, u16 id)
{
	return id && (id == cmdset->cfi_id || id == cmdset->other_cfi_id);
}

/* The combined size of the chips that sit side by side. */
static inline u64 stnor_chip_size(const struct stnor *nor)
{
	return (u64)nor->params.size * nor->chips;
}

/* cfi.c */
void stnor_set_region(struct stnor_region *region, u32 cfi_word);
const struct stnor_cfi_byte *stnor_cfi_mismatch(struct stnor_cfi *cfi,
						const struct stnor_part *part);
u32 stnor_expected_size(const struct stnor_part *part);
int stnor_check_named_table(struct stnor_cfi *cfi);
int stnor_read_table(struct stnor_probe *p);
int stnor_check_regions(struct stnor_cfi *cfi);

/* node.c */
int stnor_init_windows(struct stnor_probe *p, const struct stnor_bus *bus);
u32 stnor_window_size(const struct stnor *nor, const struct stnor_window *window);
int stnor_check_windows(struct stnor_probe *p, u64 size, bool complain);
bool stnor_windows_are_dies(const struct stnor_probe *p);
int stnor_lower_vpph(struct stnor *nor);
int stnor_init_wiring(struct stnor *nor);

/* geometry.c */
int stnor_init_guess(struct stnor *nor);
void stnor_guess_geometry(struct stnor *nor, struct stnor_window *window, u32 offset, u32 size);
int stnor_set_geometry(struct stnor_probe *p);

/* rows.c */
int stnor_get_cmdsets(struct stnor_probe *p);
bool stnor_ids_match(const struct stnor *nor, const struct stnor_part *part);
const struct stnor_part *stnor_find_row(struct stnor_probe *p, bool has_table);
int stnor_adopt_row(struct stnor *nor, const struct stnor_part *part);
void stnor_set_defaults(struct stnor *nor);
void stnor_apply_times(struct stnor *nor);
void stnor_apply_row(struct stnor *nor);
int stnor_run_fixups(struct stnor *nor, enum stnor_stage stage);

/* detect.c */
int stnor_make_queryable(struct stnor *nor, bool expected);
bool stnor_read_ids(struct stnor *nor, u16 *id, unsigned int count);
bool stnor_read_identity(struct stnor *nor);
int stnor_detect(struct stnor_probe *p);

/* kernel.c */
int stnor_probe_first_window(struct stnor_probe *p);
int stnor_probe_other_windows(struct stnor_probe *p);

/* identify.c */
int stnor_identify(struct stnor_probe *p);

#endif /* STNOR_PROBE_H */
