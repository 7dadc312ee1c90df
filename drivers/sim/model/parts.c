// SPDX-License-Identifier: GPL-2.0
/*
 * The parts that can be emulated.
 */
#include <linux/string.h>

#include "../board/board.h"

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

const struct sim_part *sim_find_part(const char *name)
{
	unsigned int i;

	for (i = 0; name && i < ARRAY_SIZE(sim_parts); i++)
		if (!strcmp(sim_parts[i]->name, name))
			return sim_parts[i];

	return NULL;
}
