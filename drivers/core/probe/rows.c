// SPDX-License-Identifier: GPL-2.0
/*
 * Finds the command set and the row that match a chip, loading their module if need be, and
 * applies the row and its fixups to the parameters.
 */
#include <linux/async.h>
#include <linux/kmod.h>
#include <linux/mtd/cfi.h>

#include "probe.h"

static LIST_HEAD(stnor_catalogs);
static DEFINE_MUTEX(stnor_catalogs_lock);

int stnor_add_catalog(struct stnor_catalog *catalog)
{
	mutex_lock(&stnor_catalogs_lock);
	list_add_tail(&catalog->node, &stnor_catalogs);
	mutex_unlock(&stnor_catalogs_lock);

	return 0;
}
EXPORT_SYMBOL_GPL(stnor_add_catalog);

void stnor_remove_catalog(struct stnor_catalog *catalog)
{
	mutex_lock(&stnor_catalogs_lock);
	list_del(&catalog->node);
	mutex_unlock(&stnor_catalogs_lock);
}
EXPORT_SYMBOL_GPL(stnor_remove_catalog);

/* Returns NULL if no loaded module provides the command set. The only error is -ENOMEM. */
static const struct stnor_cmdset *stnor_look_up_cmdset(struct stnor *nor, u16 id)
{
	const struct stnor_cmdset *found = NULL;
	struct stnor_catalog *catalog;
	int err = 0;

	mutex_lock(&stnor_catalogs_lock);
	list_for_each_entry(catalog, &stnor_catalogs, node) {
		if (catalog->cmdset && stnor_cmdset_is(catalog->cmdset, id)) {
			err = stnor_hold_module(nor, catalog->owner);
			found = err ? NULL : catalog->cmdset;
			break;
		}
	}
	mutex_unlock(&stnor_catalogs_lock);

	return err == -ENOMEM ? ERR_PTR(err) : found;
}

/*
 * Find the command sets to try on an unknown chip. The AMD-style set, 0002, comes first: it can
 * tell a busy chip from an absent one, and so never waits for a chip that is not there.
 */
int stnor_get_cmdsets(struct stnor_probe *p)
{
	static const u16 ids[STNOR_CMDSETS] = { 0x0002, 0x0001 };
	const struct stnor_cmdset *cmdset;
	unsigned int i;

	for (i = 0; i < STNOR_CMDSETS; i++) {
		cmdset = stnor_look_up_cmdset(p->nor, ids[i]);
		if (!cmdset && !current_is_async() && !request_module("stnor:c%04x", ids[i]))
			cmdset = stnor_look_up_cmdset(p->nor, ids[i]);
		if (IS_ERR(cmdset))
			return PTR_ERR(cmdset);
		p->cmdsets[i] = cmdset;
	}

	return 0;
}

bool stnor_ids_match(const struct stnor *nor, const struct stnor_part *part)
{
	u16 mask = stnor_is_x8(nor) ? U8_MAX : U16_MAX;
	unsigned int i;

	for (i = 0; i < nor->ids; i++)
		if (nor->id[1 + i] != (part->id[i] & mask))
			return false;

	return nor->id[0] == (part->family->manufacturer & mask);
}

/* In x8 mode different parts can have the same IDs, so the row's CFI bytes must match too. */
static bool stnor_row_fits(struct stnor_probe *p, const struct stnor_part *part, bool has_table)
{
	return part->family->cmdset == p->nor->cmdset && stnor_ids_match(p->nor, part) &&
	       stnor_has_table(part->family) == has_table &&
	       !(has_table && stnor_cfi_mismatch(&p->cfi, part));
}

/* Whether @part has the codes from which this chip's module alias is built. */
static bool stnor_alias_fits(const struct stnor *nor, const struct stnor_part *part)
{
	return part->family->cmdset == nor->cmdset && (u8)part->id[0] == (u8)nor->id[1] &&
	       part->family->manufacturer == nor->id[0];
}

/* Search the loaded modules. Sets @loaded if one of them is the module for this chip's alias. */
static const struct stnor_part *stnor_look_up_row(struct stnor_probe *p, bool has_table,
						  bool *loaded)
{
	const struct stnor_part *part, *found = NULL;
	struct stnor_catalog *catalog;
	int err = 0;

	mutex_lock(&stnor_catalogs_lock);
	list_for_each_entry(catalog, &stnor_catalogs, node) {
		for (part = catalog->parts; part && part->name; part++) {
			*loaded |= stnor_alias_fits(p->nor, part);
			if (found || err || !stnor_row_fits(p, part, has_table))
				continue;
			err = stnor_hold_module(p->nor, catalog->owner);
			found = err ? NULL : part;
		}
	}
	mutex_unlock(&stnor_catalogs_lock);

	return err == -ENOMEM ? ERR_PTR(err) : found;
}

/*
 * Returns the module that has the row of the chip whose IDs were just read, or NULL. @size is
 * log2 of the size in its CFI table, or 0 if it has none.
 */
static const char *stnor_listed_module(const struct stnor *nor, u8 size)
{
	const struct stnor_listed *listed = nor->cmdset->listed;
	u16 mask = stnor_is_x8(nor) ? U8_MAX : U16_MAX;
	const u16 *id = nor->id;

	for (; listed->module; listed++)
		if (size == listed->size && id[0] == listed->manufacturer &&
		    id[1] == (listed->id[0] & mask) &&
		    (!listed->id[1] || id[2] == (listed->id[1] & mask)))
			return listed->module;

	return NULL;
}

/*
 * Find the chip's row, loading a module if need be. If @has_table, the chip must be in query
 * mode. Returns NULL if the chip has no row, or an error pointer. Sets &stnor_probe.missing.
 */
const struct stnor_part *stnor_find_row(struct stnor_probe *p, bool has_table)
{
	const struct stnor *nor = p->nor;
	const struct stnor_part *part;
	bool loaded = false;
	u8 size;

	if (p->named && stnor_row_fits(p, p->named, has_table))
		return p->named;

	part = stnor_look_up_row(p, has_table, &loaded);
	if (!part && !loaded && p->may_load && !current_is_async() &&
	    !request_module("stnor:c%04xm%04xd%02x", p->nor->cmdset->cfi_id, nor->id[0],
			    (u8)nor->id[1]))
		part = stnor_look_up_row(p, has_table, &loaded);

	size = has_table ? stnor_cfi_byte(&p->cfi, STNOR_CFI_CHIP_SIZE) : 0;
	p->missing = part || loaded ? NULL : stnor_listed_module(p->nor, size);

	return part;
}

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
	unsigned int type;

	for (type = 0; type < STNOR_OP_TYPES; type++)
		if (times[type].max_us)
			nor->params.times[type] = times[type];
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
