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
	if (!part)
		return 0;

	nor->cmdset = nor->part->family->cmdset;
	nor->params.flags |= nor->part->family->flags;
	stnor_note_source(nor, "row");
	nor->priv = stnor_zalloc(nor, 1, nor->part->family->priv_size);

	return nor->priv ? 0 : -ENOMEM;
}

/* Reset the parameters to the command set's defaults. */
void stnor_set_defaults(struct stnor *nor)
{
	nor->params = (struct stnor_params) {
		.flags = nor->part->family->flags,
		.dies = 1,
		.read_size = STNOR_READ_SIZE,
	};
	memcpy(nor->params.times, nor->cmdset->times, sizeof(nor->params.times));
	stnor_note_source(nor, "default");
}

void stnor_apply_times(struct stnor *nor)
{
	const struct stnor_time *times = nor->part->family->times;
	unsigned int step;

	for (step = 0; step < STNOR_STEPS; step++)
		if (times[step].max_us)
			nor->params.times[step] = times[step];
}

/* Override the parameters from the row. */
void stnor_apply_row(struct stnor *nor)
{
	const struct stnor_part *part = nor->part;
	const struct stnor_family *family = part->family;
	struct stnor_params *params = &nor->params;

	if (!stnor_has_table(family)) {
		params->size = stnor_expected_size(part);
		memcpy(params->regions, part->regions, sizeof(params->regions));
	}
	if (part->wp.len)
		params->wp = part->wp;
	params->tbl = part->tbl;
	if (params->locks && params->locks->set)
		params->lock_kind = params->locks->kinds & STNOR_LOCK_VOLATILE ?:
				    STNOR_LOCK_NONVOLATILE;
	stnor_apply_times(nor);
	stnor_note_source(nor, part == &stnor_no_row ? "cfi" : "row");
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
	const struct stnor_family *family = nor->part->family;
	int err = 0;

	if (stnor_has_table(family))
		err = stnor_run_list(nor, nor->cmdset->fixups, stage);

	return err ?: stnor_run_list(nor, family->fixups, stage);
}
