// SPDX-License-Identifier: GPL-2.0
/*
 * The parts that can be emulated.
 */
#include <linux/err.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "../board/board.h"
#include "../generic/generic.h"

static const struct sim_part *const sim_parts[] = {
	&sim_m29w128gh,
	&sim_m29w128gl,
	&sim_m29w320db,
	&sim_m29w320dt,
	&sim_m30lw128d,
	&sim_m50lpw116,
	&sim_m58lr128gb,
	&sim_m58lr128gt,
};

/* The parts made from sim_presets[]. They exist for as long as the module is loaded. */
static const struct sim_part **sim_preset_parts;

static const struct sim_part *sim_find_in(const struct sim_part *const *parts, unsigned int count,
					  const char *name)
{
	unsigned int i;

	for (i = 0; name && i < count; i++)
		if (!strcasecmp(parts[i]->name, name))
			return parts[i];

	return NULL;
}

const struct sim_part *sim_find_part(const char *name)
{
	return sim_find_in(sim_parts, ARRAY_SIZE(sim_parts), name) ?:
	       sim_find_in(sim_preset_parts, sim_nr_presets, name);
}

void sim_parts_exit(void)
{
	unsigned int i;

	for (i = 0; i < sim_nr_presets; i++)
		sim_generic_free(sim_preset_parts[i]);
	kfree(sim_preset_parts);
}

int sim_parts_init(void)
{
	unsigned int i;
	int ret = 0;

	sim_preset_parts = kcalloc(sim_nr_presets, sizeof(*sim_preset_parts), GFP_KERNEL);
	if (!sim_preset_parts)
		return -ENOMEM;

	for (i = 0; !ret && i < sim_nr_presets; i++) {
		const struct sim_preset *preset = &sim_presets[i];

		sim_preset_parts[i] = sim_generic_new(preset->name, preset->ids, preset->cfi,
						      false);
		ret = PTR_ERR_OR_ZERO(sim_preset_parts[i]);
	}
	if (ret)
		sim_parts_exit();

	return ret;
}
