// SPDX-License-Identifier: GPL-2.0
/*
 * Detects the chip at the start of the first window: its bus mode (x8 or x16), the number of
 * chips side by side, and its command set.
 *
 * A warm reset may have left the chip in any state, even waiting to program the next write.
 */
#include <linux/mtd/cfi.h>

#include "probe.h"

/* Longer than a word program, which the flush of a pending command may have started. */
#define STNOR_FLUSH_US		1000

/* The time allowed for an unknown chip to clear its locks, which cannot be suspended. */
#define STNOR_ANY_UNLOCK_US	1200000

/* One way in which a chip can be wired. */
struct stnor_mode {
	u8 width;		/* how many bytes of the bus one chip drives */
	u8 word;	/* the size in bytes of a word, as the chip's datasheet counts addresses */
	unsigned int flags;	/* what a part's flags must be under @mask */
	unsigned int mask;	/* which of STNOR_HAS_X8 and STNOR_HAS_X16 are compared */
};

static const struct stnor_mode stnor_modes[] = {
	{ 2, 2, STNOR_HAS_X16, STNOR_HAS_X16 },
	{ 1, 2, STNOR_HAS_X8 | STNOR_HAS_X16, STNOR_HAS_X8 | STNOR_HAS_X16 },
	{ 1, 1, STNOR_HAS_X8, STNOR_HAS_X8 | STNOR_HAS_X16 },
};

/* As in physmap, the device-width of a cfi-flash node is ignored. It is often wrong. */
static bool stnor_mode_is_possible(const struct stnor_probe *p, const struct stnor_mode *mode)
{
	struct stnor *nor = p->nor;
	u32 chips = nor->width / mode->width, described = mode->width;

	if (!stnor_is_cfi_flash(p->nor))
		device_property_read_u32(nor->dev, "device-width", &described);
	if (!chips || described != mode->width || !cfi_interleave_supported(chips))
		return false;

	return !(nor->params.flags & (STNOR_HAS_X8 | STNOR_HAS_X16)) ||
	       (nor->params.flags & mode->mask) == mode->flags;
}

/* Assume that chips in this mode fill the bus. Fails if the windows are too small for them. */
static int stnor_set_mode(struct stnor_probe *p, const struct stnor_mode *mode, bool complain)
{
	struct stnor *nor = p->nor;
	u32 least;
	u64 size;
	int err;

	nor->chips = nor->width / mode->width;
	nor->stride = mode->word * nor->chips;
	nor->ones = GENMASK(BITS_PER_BYTE * nor->width - 1, 0);
	nor->lanes = stnor_is_x8(nor) ? nor->ones / 0xff : stnor_to_bus(nor, 1);

	size = (u64)stnor_expected_size(nor->part) * nor->chips;
	least = STNOR_MIN_WORDS * nor->stride * (stnor_is_cfi_flash(p->nor) ? 1 : p->windows);
	err = stnor_check_windows(p, size ?: least, complain);
	if (err)
		return err;

	/* If the part's size is known, make no access beyond it. */
	size = min_t(u64, size ?: U32_MAX, stnor_window_size(nor, nor->windows));
	stnor_guess_geometry(nor, nor->windows, 0, size);
	return 0;
}

/* Make the chip at address 0 answer a query. Returns -ETIMEDOUT if it seems to stay busy. */
int stnor_make_queryable(struct stnor *nor, bool expected)
{
	struct stnor_claim *claim;
	int err;

	claim = stnor_claim_die(nor, nor->dies);
	err = nor->cmdset->make_queryable(claim, expected);
	stnor_claim_put(claim);

	return err;
}

/* End any command that is waiting for data, on a chip whose command set is not known yet. */
static void stnor_abort_any_pending(struct stnor_probe *p)
{
	struct stnor_claim *claim;
	unsigned int i;

	claim = stnor_claim_die(p->nor, p->nor->dies);
	for (i = 0; i < STNOR_CMDSETS; i++)
		if (p->cmdsets[i])
			p->cmdsets[i]->abort_pending(claim);
	stnor_claim_put(claim);
	stnor_delay(p->nor, STNOR_FLUSH_US);

	/*
	 * Leave query mode now. If it was entered from a mode other than read mode, leaving it
	 * only returns the chip to that mode.
	 */
	stnor_leave_query(p->nor);
}

/*
 * Read the IDs into @id. Returns whether all chips side by side have the same IDs. If not, @id
 * holds those of a chip that differs from the first.
 */
bool stnor_read_ids(struct stnor *nor, u16 *id, unsigned int count)
{
	u32 words[1 + STNOR_MAX_IDS] = { }, again[1 + STNOR_MAX_IDS] = { };
	unsigned int i, chip;
	bool alike = true;

	/* If two readings differ, one was wrong, and a third decides. */
	nor->cmdset->read_id(nor, 0, words, count);
	nor->cmdset->read_id(nor, 0, again, count);
	if (memcmp(words, again, sizeof(words)))
		nor->cmdset->read_id(nor, 0, words, count);

	for (chip = 0; chip < nor->chips && alike; chip++) {
		for (i = 0; i <= count; i++) {
			id[i] = stnor_from_bus(nor, words[i], chip);
			alike &= id[i] == stnor_from_bus(nor, words[i], 0);
		}
	}

	return alike;
}

/* Fill in &stnor.id. Returns whether all chips side by side have the same. */
bool stnor_read_identity(struct stnor *nor)
{
	u8 long_id = nor->cmdset->long_id;
	bool alike;

	nor->ids = 1;
	alike = stnor_read_ids(nor, nor->id, nor->ids);
	if (!alike || !long_id || (u8)nor->id[1] != long_id)
		return alike;

	nor->ids = STNOR_MAX_IDS;
	return stnor_read_ids(nor, nor->id, nor->ids);
}

/* Copy the start of the CFI table to @start, indexed by offset. Returns whether it has one. */
static bool stnor_read_table_start(struct stnor *nor, u8 start[STNOR_CFI_REGION_COUNT])
{
	bool answers = stnor_enter_query(nor);
	unsigned int i;

	for (i = STNOR_CFI_START; answers && i < STNOR_CFI_REGION_COUNT; i++)
		start[i] = stnor_query(nor, i);
	stnor_leave_query(nor);

	return answers;
}

/*
 * Returns 0 if a chip answers as the named part would, -ENXIO if none answers, and -ENODEV if
 * it has another command set.
 */
static int stnor_detect_named(struct stnor *nor)
{
	u8 start[STNOR_CFI_REGION_COUNT];
	u16 id;

	if (!stnor_has_table(nor->part->family))
		return nor->part->family->identify(nor) ? 0 : -ENXIO;
	if (!stnor_read_table_start(nor, start))
		return -ENXIO;

	/* Check this before the IDs, which cannot be read with the wrong command set. */
	id = get_unaligned_le16(start + STNOR_CFI_CMDSET);
	if (id != nor->cmdset->cfi_id)
		return dev_err_probe(nor->dev, -ENODEV,
				     "expected %s with command set %04x, found command set %04x: check compatible\n",
				     nor->part->name, nor->cmdset->cfi_id, id);

	return 0;
}

/*
 * Whether the apparent CFI table is really array data, in which case it is still there outside
 * query mode. The comparison uses status mode if the command set has one, since the first block
 * cannot be read while its erase is suspended.
 */
static bool stnor_table_is_data(struct stnor *nor, const u8 start[STNOR_CFI_REGION_COUNT])
{
	bool has_status = nor->cmdset && nor->cmdset->read_status, same = true;
	unsigned int i;

	if (has_status)
		nor->cmdset->read_status(nor, 0);
	for (i = STNOR_CFI_START; same && i < STNOR_CFI_REGION_COUNT; i++)
		same = start[i] == stnor_query(nor, i);
	if (has_status)
		stnor_leave_query(nor);

	return same;
}

/* Detect a part that has no CFI table, by its IDs and then by &stnor_family.identify. */
static int stnor_detect_without_table(struct stnor_probe *p)
{
	struct stnor *nor = p->nor;
	const struct stnor_part *part = NULL;
	unsigned int i;

	for (i = 0; i < STNOR_CMDSETS && !part; i++) {
		nor->cmdset = p->cmdsets[i];
		if (nor->cmdset && stnor_read_identity(nor))
			part = stnor_find_row(p, false);
	}
	nor->ids = 0;
	if (IS_ERR(part))
		return PTR_ERR(part);

	/* A chip that ignored the command could have the same bytes in its array. */
	if (p->missing && stnor_query(nor, 0) != nor->id[0])
		return stnor_refuse(nor, -ENODEV, NULL, "the chip needs the module %s", p->missing);

	return part && part->family->identify(nor) ? stnor_adopt_row(nor, part) : -ENXIO;
}

/*
 * Detect any chip, and set &stnor.cmdset. Returns -ENXIO if none answers, and -ENODEV if its
 * command set is not supported.
 */
static int stnor_detect_any(struct stnor_probe *p)
{
	struct stnor *nor = p->nor;
	u8 start[STNOR_CFI_REGION_COUNT];
	unsigned int i;
	int err;
	u16 id;

	/* Try parts without CFI first, since they may take the query for another command. */
	err = nor->stride == 1 ? stnor_detect_without_table(p) : -ENXIO;
	if (err != -ENXIO)
		return err;

	nor->cmdset = NULL;
	if (!stnor_read_table_start(nor, start))
		return -ENXIO;

	id = get_unaligned_le16(start + STNOR_CFI_CMDSET);
	for (i = 0; i < STNOR_CMDSETS; i++)
		if (p->cmdsets[i] && stnor_cmdset_is(p->cmdsets[i], id))
			nor->cmdset = p->cmdsets[i];

	if (stnor_table_is_data(nor, start))
		return -ENXIO;
	if (nor->cmdset)
		return 0;

	return dev_err_probe(nor->dev, -ENODEV, "leaving a chip of command set %04x to physmap\n",
			     id);
}

/*
 * Look for a chip in the current bus mode. If @cmdset is given, first wake the chip with it.
 * @stuck is set if the chip seemed to stay busy.
 */
static int stnor_try_mode(struct stnor_probe *p, const struct stnor_cmdset *cmdset, bool *stuck)
{
	struct stnor *nor = p->nor;
	bool busy = false;
	int err;

	if (cmdset) {
		nor->cmdset = cmdset;
		stnor_set_defaults(nor);
		stnor_apply_times(nor);
		if (stnor_is_cfi_flash(p->nor) && !nor->params.times[STNOR_OP_UNLOCK].max_us)
			nor->params.times[STNOR_OP_UNLOCK].max_us = STNOR_ANY_UNLOCK_US;
		/* If the wait timed out in an earlier mode, do not wait that long again. */
		busy = stnor_make_queryable(nor, !*stuck) == -ETIMEDOUT;
	} else if (!p->mode_failed) {
		stnor_abort_any_pending(p);
	}

	err = stnor_is_cfi_flash(p->nor) ? stnor_detect_any(p) : stnor_detect_named(nor);
	*stuck = busy || (*stuck && err == -ENXIO);

	return err;
}

/* Try each possible bus mode. For a cfi-flash, start with the narrowest chips, as stock does. */
static int stnor_try_modes(struct stnor_probe *p, const struct stnor_cmdset *cmdset, bool *stuck)
{
	bool any = stnor_is_cfi_flash(p->nor);
	const struct stnor_mode *mode;
	unsigned int i;
	int err;

	p->mode_failed = false;
	for (i = 0; i < ARRAY_SIZE(stnor_modes); i++) {
		mode = &stnor_modes[any ? ARRAY_SIZE(stnor_modes) - 1 - i : i];
		if (!stnor_mode_is_possible(p, mode))
			continue;

		/* Windows that are too small are an error only in the first mode tried. */
		err = stnor_set_mode(p, mode, !p->mode_failed);
		if (err && !p->mode_failed)
			return err;

		err = err ? -ENXIO : stnor_try_mode(p, cmdset, stuck);
		if (err != -ENXIO)
			return err;
		p->mode_failed = true;
	}
	if (p->mode_failed)
		return -ENXIO;

	return stnor_refuse(p->nor, -EINVAL, "bank-width and device-width",
			    "%s cannot fill a bus of %u bytes that way", p->nor->part->name,
			    p->nor->width);
}

/* Query an unknown chip without waking it. If that fails, try each command set's way to wake. */
static int stnor_search(struct stnor_probe *p, bool *stuck)
{
	unsigned int i;
	int err;

	*stuck = false;
	err = stnor_try_modes(p, stnor_is_cfi_flash(p->nor) ? NULL : p->nor->cmdset, stuck);
	for (i = 0; i < STNOR_CMDSETS && err == -ENXIO && !*stuck; i++)
		if (p->cmdsets[i])
			err = stnor_try_modes(p, p->cmdsets[i], stuck);

	return err;
}

/* A read-only device cannot be queried, so take the layout from the row and the node. */
static int stnor_assume_layout(struct stnor_probe *p)
{
	const struct stnor_mode *mode;

	for (mode = stnor_modes; mode < stnor_modes + ARRAY_SIZE(stnor_modes); mode++)
		if (!stnor_has_table(p->nor->part->family) && stnor_mode_is_possible(p, mode))
			return stnor_set_mode(p, mode, true);

	return dev_err_probe(p->nor->dev, -EINVAL,
			     "expected a layout that the part allows: check device-width\n");
}

int stnor_detect(struct stnor_probe *p)
{
	struct stnor *nor = p->nor;
	bool stuck;
	int err;

	if (stnor_is_read_only(nor))
		return stnor_assume_layout(p);

	err = stnor_search(p, &stuck);
	if (stuck && nor->reset && (!err || err == -ENXIO)) {
		stnor_pulse_reset(nor);
		err = stnor_search(p, &stuck);
	}
	if (err == -ENXIO)
		return stnor_refuse(nor, -ENODEV, nor->part->family->absent_hint ?:
				    "reg, bank-width, device-width and endianness",
				    "expected %s, found no chip that answers",
				    stnor_is_cfi_flash(p->nor) ? "x8 or x16 CFI" : nor->part->name);
	if (err)
		return err;
	if (!stnor_is_cfi_flash(p->nor))
		return stuck ? dev_err_probe(nor->dev, -ETIMEDOUT, "the chip stays busy\n") : 0;

	/*
	 * In some states a chip answers the CFI query but does not return its IDs, so wake it.
	 * If it stays busy, a later step of probe reports that.
	 */
	stnor_set_defaults(nor);
	stnor_make_queryable(nor, true);

	return 0;
}
