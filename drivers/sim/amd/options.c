// SPDX-License-Identifier: GPL-2.0
/*
 * The names of the AMD-style chips' options.
 */
#include "../model.h"

const struct sim_flag sim_amd_options[] = {
	{ }
};
