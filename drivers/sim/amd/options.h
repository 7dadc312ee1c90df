/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Habits of AMD-style chips, as bits 8 to 31 of &stnor_sim_config.options.
 */
#ifndef STNOR_SIM_AMD_OPTIONS_H
#define STNOR_SIM_AMD_OPTIONS_H

#include <linux/bits.h>

/* Those that can be combined, and that change no result of a correct driver. */
#define SIM_AMD_HABITS	0

#endif /* STNOR_SIM_AMD_OPTIONS_H */
