/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Habits of Intel-style chips, as bits 32 to 55 of &stnor_sim_config.options.
 */
#ifndef STNOR_SIM_INTEL_OPTIONS_H
#define STNOR_SIM_INTEL_OPTIONS_H

#include <linux/bits.h>

#define SIM_OPT_RESUME_NEEDS_CLEAR	BIT_ULL(32)	/* Resume waits for Clear Status */
#define SIM_OPT_CLEAR_ENDS_STATUS	BIT_ULL(33)	/* Clear Status selects read mode */
#define SIM_OPT_LOCK_ENDS_STATUS	BIT_ULL(34)	/* so does a change of locks */
#define SIM_OPT_STRICT_PROGRAM		BIT_ULL(35)	/* a 1 over a 0 always sets SR4 */
#define SIM_OPT_COUNT_WRAPS		BIT_ULL(36)	/* a buffer count loses its high bits */
#define SIM_OPT_COMMANDS_IN_BLOCK	BIT_ULL(37)	/* M30LW128D: B0h, D0h and 50h */
#define SIM_OPT_SUSPEND_IN_BANK		BIT_ULL(38)	/* M58LR128G: where SR6 and SR2 show */
#define SIM_OPT_SUSPEND_IN_BLOCK	BIT_ULL(39)	/* M58LR128G: likewise */
#define SIM_OPT_ERRORS_IN_BANK		BIT_ULL(40)	/* M58LR128G: each bank has its own */
#define SIM_OPT_FACTORY_SLOW_START	BIT_ULL(41)	/* M58LR128G: SR7 falls late */
#define SIM_OPT_FACTORY_SLOW_WORDS	BIT_ULL(42)	/* M58LR128G: SR0 after each word */
#define SIM_OPT_FACTORY_SLOW_EXIT	BIT_ULL(43)	/* M58LR128G: SR7 rises late */
#define SIM_OPT_FACTORY_ABORTS		BIT_ULL(44)	/* M58LR128G: a failure ends it */

/* Those that can be combined, and that change no result of a correct driver. */
#define SIM_INTEL_HABITS		GENMASK_ULL(44, 32)

#endif /* STNOR_SIM_INTEL_OPTIONS_H */
