// SPDX-License-Identifier: GPL-2.0
/*
 * Identifies the chip and builds its parameters from its IDs, its CFI table, its row and the
 * fixups. Then lays out the dies and brings each to read mode.
 */
#include "probe.h"

/* Four codes, each after a space. */
#define STNOR_IDS_TEXT_SIZE	((1 + STNOR_MAX_IDS) * sizeof(" ffff"))

static void stnor_print_ids(char *text, u16 manufacturer, const u16 *device, unsigned int count)
{
	text += sprintf(text, "%04x", manufacturer);
	while (count--)
		text += sprintf(text, " %04x", *device++);
}

static int stnor_check_ids(struct stnor_probe *p)
{
	char expected[STNOR_IDS_TEXT_SIZE], found[STNOR_IDS_TEXT_SIZE];
	struct stnor *nor = p->nor;
	bool alike = stnor_read_identity(nor);
	const char *reason = nor->cmdset->declines(nor);

	if (stnor_is_cfi_flash(p->nor)) {
		reason = alike ? reason : "the chips of the node are not all alike";
		return reason ? stnor_decline(nor, reason) : 0;
	}
	if (alike && stnor_ids_match(nor, nor->part))
		return 0;

	stnor_print_ids(expected, nor->part->family->manufacturer, nor->part->id, nor->ids);
	stnor_print_ids(found, nor->id[0], nor->id + 1, nor->ids);

	return dev_err_probe(nor->dev, -ENODEV,
			     "expected %s (%s), found %s: check compatible and bank-width\n",
			     nor->part->name, expected, found);
}

/* Find the chip's row, or check the CFI table against the named one. The chip is in query mode. */
static int stnor_choose_row(struct stnor_probe *p)
{
	const struct stnor_part *part;

	if (!stnor_is_cfi_flash(p->nor))
		return stnor_check_named_table(&p->cfi);

	part = stnor_find_row(p, true);

	return PTR_ERR_OR_ZERO(part) ?: stnor_adopt_row(p->nor, part);
}

/* Choose the row and read the CFI table. */
static int stnor_read_cfi(struct stnor_probe *p)
{
	struct stnor *nor = p->nor;
	int err;

	p->cfi.nor = nor;
	stnor_enter_query(nor);
	err = stnor_choose_row(p) ?: stnor_read_table(p);
	stnor_leave_query(nor);
	if (err)
		return err;

	nor->cfi_end = p->cfi.end;

	return p->cfi.kernel_fixed_regions ? 0 : stnor_check_regions(&p->cfi);
}

/*
 * A node that is not a cfi-flash must map the whole chip. If no chip answered in an earlier bus
 * mode, the cause is as likely to be a wrong chip as a wrong node, so the error is then
 * -ENODEV.
 */
static int stnor_check_mapped(struct stnor_probe *p)
{
	if (stnor_is_cfi_flash(p->nor) || !stnor_check_windows(p, stnor_chip_size(p->nor), true))
		return 0;

	return p->mode_failed ? -ENODEV : -EINVAL;
}

static int stnor_read_params(struct stnor_probe *p)
{
	struct stnor *nor = p->nor;
	int err = 0;

	stnor_set_defaults(nor);
	if (!stnor_is_read_only(nor)) {
		err = stnor_check_ids(p);
		if (!err && stnor_has_table(nor->part->family))
			err = stnor_read_cfi(p) ?: stnor_check_mapped(p);
	}
	err = err ?: stnor_probe_first_window(p);
	if (err)
		return err;

	stnor_note_source(nor, "cfi");
	stnor_apply_row(nor);

	return stnor_run_fixups(nor, STNOR_AFTER_CFI);
}

static void stnor_warn_if_other_part(struct stnor_probe *p)
{
	const struct stnor *nor = p->nor;
	char found[STNOR_IDS_TEXT_SIZE];

	if (p->missing)
		dev_warn(p->nor->dev, "the module %s is missing: driving the chip as unlisted\n",
			 p->missing);
	if (!p->named || p->named == p->nor->part)
		return;

	stnor_print_ids(found, nor->id[0], nor->id + 1, nor->ids);
	dev_warn(p->nor->dev, "expected %s, found %s (%s): driving that\n", p->named->name,
		 p->nor->part->name, found);
}

int stnor_identify(struct stnor_probe *p)
{
	struct stnor *nor = p->nor;
	int err;

	err = stnor_init_guess(nor);
	if (err)
		return err;

	err = stnor_detect(p) ?: stnor_read_params(p) ?: stnor_probe_other_windows(p) ?:
	      stnor_set_geometry(p);
	if (!err && !stnor_is_read_only(nor))
		err = stnor_recover_at_probe(nor);
	stnor_select_first_segment(nor);
	if (!err)
		stnor_warn_if_other_part(p);

	return err;
}
