// SPDX-License-Identifier: GPL-2.0
/*
 * Sets the default parameters, overrides them from the part's row, and runs the fixups.
 */
#include "probe.h"

/* The default &stnor_params.read_size. Any parallel chip reaches 16 MB/s in page mode. */
#define STNOR_READ_SIZE		SZ_8K

static const struct stnor_family stnor_no_family;
static const struct stnor_part stnor_no_row = { .name = "CFI", .family = &stnor_no_family };

/* Make @part the device's row. It is NULL for a chip that has no row, or is not identified yet. */
int stnor_adopt_row(struct stnor *nor, const struct stnor_part *part)
{
	nor->part = part ?: &stnor_no_row;
	nor->family = nor->part->family;
	if (!part)
		return 0;

	nor->cmdset = nor->family->cmdset;
	nor->flags |= nor->family->flags;
	stnor_note_source(nor, "row");
	nor->priv = stnor_zalloc(nor, 1, nor->family->priv_size);

	return nor->priv ? 0 : -ENOMEM;
}

/* Reset the parameters to the command set's defaults. */
void stnor_set_defaults(struct stnor *nor)
{
	nor->params = (struct stnor_params) { .dies = 1, .read_size = STNOR_READ_SIZE };
	memcpy(nor->params.times, nor->cmdset->times, sizeof(nor->params.times));
	nor->locks = NULL;
	nor->factory_otp = NULL;
	nor->user_otp = NULL;
	stnor_note_source(nor, "default");
}

void stnor_apply_times(struct stnor *nor)
{
	const struct stnor_time *times = nor->family->times;
	unsigned int step;

	for (step = 0; step < STNOR_STEPS; step++)
		if (times[step].max_us)
			nor->params.times[step] = times[step];
}

/*
 * Whether the aligned multi-word program of &stnor_family.page_size exists as the chip is
 * wired. The row does not say so itself. One that needs VPPH exists only on the A/A Mux
 * interface, and any other only in x16 mode.
 */
static bool stnor_has_multiword(const struct stnor *nor)
{
	if (nor->family->flags & STNOR_VPPH_COMMANDS)
		return nor->family->page_size && nor->windows[0].bus.aa_mux;

	return nor->family->page_size && !stnor_is_x8(nor);
}

static void stnor_apply_values(struct stnor *nor)
{
	const struct stnor_family *family = nor->family;
	const struct stnor_part *part = nor->part;
	struct stnor_params *params = &nor->params;

	params->size = family->size ?: params->size;
	params->dies = family->dies ?: params->dies;
	params->bank_size = family->bank_size ?: params->bank_size;
	params->buffer_size = family->buffer_size ?: params->buffer_size;
	params->page_size = family->page_size;
	params->read_size = family->read_size ?: params->read_size;
	params->writebuf_size = stnor_has_multiword(nor) ? family->page_size :
				family->buffer_size ?: params->writebuf_size;
	if (part->regions[0].blocks)
		memcpy(params->regions, part->regions, sizeof(params->regions));
	if (part->wp.len)
		params->wp = part->wp;
	params->tbl = part->tbl;
	stnor_apply_times(nor);
}

static void stnor_apply_hooks(struct stnor *nor)
{
	const struct stnor_family *family = nor->family;
	struct stnor_params *params = &nor->params;

	params->security = family->security;
	params->answers = family->dies > 1 ? nor->cmdset->answers : NULL;
	params->start_page = family->start_page;
	params->stream = family->stream;
	params->start_chip_erase = family->start_chip_erase;
	params->read_locked = family->read_locked;
	nor->locks = family->locks ?: nor->locks;
	nor->factory_otp = family->factory_otp ?: nor->factory_otp;
	nor->user_otp = family->user_otp ?: nor->user_otp;
	if (nor->locks && nor->locks->set)
		nor->lock_kind = nor->locks->kinds & STNOR_LOCK_VOLATILE ?: STNOR_LOCK_NONVOLATILE;
}

/* Whether the CFI table gives the same geometry as a complete row. */
static bool stnor_table_agrees(const struct stnor *nor)
{
	const struct stnor_params *params = &nor->params;

	return params->size == nor->family->size &&
	       params->writebuf_size == (nor->family->buffer_size ?: 1) &&
	       !memcmp(params->regions, nor->part->regions, sizeof(params->regions));
}

/*
 * Override the parameters from the row. A complete row first discards what the CFI table set,
 * and returns the flags to @row_flags, their value before the table was read.
 */
int stnor_apply_row(struct stnor *nor, unsigned int row_flags)
{
	if (nor->family->size) {
		if (nor->identity.cfi_end && !stnor_table_agrees(nor))
			return dev_err_probe(nor->dev, -ENODEV,
					     "expected the blocks of %s, found others: check compatible\n",
					     nor->part->name);
		nor->flags = row_flags;
		stnor_set_defaults(nor);
	}

	stnor_apply_values(nor);
	stnor_apply_hooks(nor);
	stnor_note_source(nor, nor->flags & STNOR_NO_ROW ? "cfi" : "row");

	return 0;
}

static int stnor_run_list(struct stnor *nor, const struct stnor_fixup *fixup,
			  enum stnor_stage stage)
{
	int err = 0;

	for (; fixup && fixup->name && !err; fixup++) {
		if (fixup->stage != stage)
			continue;
		err = fixup->apply(nor);
		stnor_note_source(nor, fixup->name);
	}

	return err;
}

int stnor_run_fixups(struct stnor *nor, enum stnor_stage stage)
{
	const struct stnor_family *family = nor->family;
	int err;

	err = stnor_run_list(nor, family->size ? NULL : nor->cmdset->fixups, stage) ?:
	      stnor_run_list(nor, family->fixups, stage);
	if (err)
		return err;

	if (stage == STNOR_AFTER_RECOVERY && family->init)
		err = family->init(nor);
	if (stage == STNOR_AFTER_UNLOCK && family->tune)
		family->tune(nor);
	stnor_note_source(nor, "family");

	return err;
}
