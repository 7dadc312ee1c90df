// SPDX-License-Identifier: GPL-2.0
/*
 * Making a part from IDs and a query table.
 */
#include <linux/err.h>
#include <linux/kernel.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "generic.h"

#define CFI_INTEL_EXTENDED	0x0001
#define CFI_AMD_STANDARD	0x0002
#define CFI_INTEL_STANDARD	0x0003

/*
 * A query table does not describe a second die or vendor commands. A chip with the IDs,
 * size and command set of one of these parts therefore uses that part's full model, and
 * only returns the given table in query mode.
 */
static const struct sim_modelled {
	const struct sim_part *part;
	u16 ids[SIM_IDS];
	u16 command_set;
} sim_modelled[] = {
	{ &sim_m29w128gh, { SIM_MAKER_ST, 0x227e, 0x2221, 0x2201 }, CFI_AMD_STANDARD },
	{ &sim_m29w128gl, { SIM_MAKER_ST, 0x227e, 0x2221, 0x2200 }, CFI_AMD_STANDARD },
	{ &sim_m29w320dt, { SIM_MAKER_ST, 0x22ca }, CFI_AMD_STANDARD },
	{ &sim_m29w320db, { SIM_MAKER_ST, 0x22cb }, CFI_AMD_STANDARD },
	{ &sim_m30lw128d, { SIM_MAKER_ST, 0x8817 }, CFI_INTEL_EXTENDED },
	{ &sim_m58lr128gt, { SIM_MAKER_ST, 0x88c4 }, CFI_INTEL_EXTENDED },
	{ &sim_m58lr128gb, { SIM_MAKER_ST, 0x88c5 }, CFI_INTEL_EXTENDED },
};

/* A report from a board in x8 mode has only the low byte of each ID. */
static bool sim_is_modelled(const struct sim_generic *generic, const struct sim_modelled *known,
			    bool x8)
{
	unsigned int i;

	for (i = 0; i < SIM_IDS; i++)
		if ((generic->ids[i] ^ known->ids[i]) & (x8 ? U8_MAX : U16_MAX))
			return false;

	return generic->part.size == known->part->size &&
	       sim_table_field(generic, SIM_CFI_COMMAND_SET, 2) == known->command_set;
}

static bool sim_use_own_model(struct sim_generic *generic, bool x8)
{
	const struct sim_modelled *known;

	for (known = sim_modelled; known < sim_modelled + ARRAY_SIZE(sim_modelled); known++) {
		unsigned int cfi_size = generic->part.cfi_size;
		const u8 *cfi = generic->part.cfi;

		if (!sim_is_modelled(generic, known, x8))
			continue;

		generic->part = *known->part;
		generic->part.cfi = cfi;
		generic->part.cfi_size = cfi_size;
		return true;
	}

	return false;
}

static int sim_use_generic_model(struct sim_generic *generic)
{
	unsigned int command_set = sim_table_field(generic, SIM_CFI_COMMAND_SET, 2);
	struct sim_part *part = &generic->part;

	/* A query table has no bus or reset times, so assume values typical of parallel NOR. */
	part->read_ns = 90;
	part->write_ns = 90;
	part->page_ns = 25;
	part->reset_pulse_ns = 500;
	part->reset_recovery_ns = 200;
	part->reset_busy_ns = 25000;

	if (command_set == CFI_AMD_STANDARD)
		return sim_amd_describe(generic);
	if (command_set == CFI_INTEL_EXTENDED || command_set == CFI_INTEL_STANDARD)
		return sim_intel_describe(generic);

	return sim_table_error("expected command set 0001h, 0002h or 0003h, found %04Xh",
			       command_set);
}

static int sim_load_table(struct sim_part *part, const char *text)
{
	int size = sim_table_parse(text, NULL);
	u8 *table;

	if (size < 0)
		return size;

	table = kzalloc(size, GFP_KERNEL);
	if (!table)
		return -ENOMEM;

	part->cfi_size = sim_table_parse(text, table);
	part->cfi = table;

	return 0;
}

void sim_generic_free(const struct sim_part *part)
{
	const struct sim_generic *generic = container_of(part, struct sim_generic, part);

	if (IS_ERR_OR_NULL(part))
		return;

	kfree(part->cfi);
	kfree(generic->model);
	kfree(generic);
}

const struct sim_part *sim_generic_new(const char *name, const u16 *ids, const char *table, bool x8)
{
	struct sim_generic *generic = kzalloc(sizeof(*generic), GFP_KERNEL);
	int ret;

	if (!generic)
		return ERR_PTR(-ENOMEM);

	memcpy(generic->ids, ids, sizeof(generic->ids));
	ret = sim_load_table(&generic->part, table) ?: sim_table_read(generic);
	if (!ret && !sim_use_own_model(generic, x8))
		ret = sim_use_generic_model(generic);
	if (ret) {
		sim_generic_free(&generic->part);
		return ERR_PTR(ret);
	}

	generic->part.name = name;
	generic->part.generic = true;

	return &generic->part;
}

/**
 * sim_part_from_cfi() - create a part from a user's query table
 * @config: the board's description, of which only cfi, ids and x8 are used
 *
 * Return: the part, to be freed with sim_part_free(), or an error pointer. A bad table
 * gives -EINVAL, and the reason is logged.
 */
const struct sim_part *sim_part_from_cfi(const struct stnor_sim_config *config)
{
	return sim_generic_new(SIM_PART_CFI, config->ids, config->cfi ?: "", config->x8);
}

/* Does nothing unless @part came from sim_part_from_cfi(). NULL is allowed. */
void sim_part_free(const struct sim_part *part)
{
	if (!IS_ERR_OR_NULL(part) && !strcmp(part->name, SIM_PART_CFI))
		sim_generic_free(part);
}
