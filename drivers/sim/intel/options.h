/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Options for Intel-style chips, in bits 40 to 55 of &stnor_sim_config.options.
 * Documentation/emulator-models.rst describes each one.
 */
#ifndef STNOR_SIM_INTEL_OPTIONS_H
#define STNOR_SIM_INTEL_OPTIONS_H

#include <linux/bits.h>

#define SIM_OPT_RESUME_NEEDS_CLEAR	BIT_ULL(40)	/* errors block Resume until cleared */
#define SIM_OPT_CLEAR_ENDS_STATUS	BIT_ULL(41)	/* Clear Status selects read mode */
#define SIM_OPT_LOCK_ENDS_STATUS	BIT_ULL(42)	/* a lock command selects read mode */
#define SIM_OPT_STRICT_PROGRAM		BIT_ULL(43)	/* a 1 over a 0 always sets SR4 */
#define SIM_OPT_COUNT_WRAPS		BIT_ULL(44)	/* a buffer count loses its high bits */
#define SIM_OPT_COMMANDS_IN_BLOCK	BIT_ULL(45)	/* B0h, D0h and 50h act on one block */
#define SIM_OPT_SUSPEND_IN_BANK		BIT_ULL(46)	/* SR6 and SR2 show in one bank only */
#define SIM_OPT_SUSPEND_IN_BLOCK	BIT_ULL(47)	/* SR6 and SR2 show in one block only */
#define SIM_OPT_ERRORS_IN_BANK		BIT_ULL(48)	/* each bank has its own error bits */
#define SIM_OPT_FACTORY_SLOW_START	BIT_ULL(49)	/* SR7 falls late at the start */
#define SIM_OPT_FACTORY_SLOW_WORDS	BIT_ULL(50)	/* SR0 is set after each word */
#define SIM_OPT_FACTORY_SLOW_EXIT	BIT_ULL(51)	/* SR7 rises late at the exit */
#define SIM_OPT_FACTORY_ABORTS		BIT_ULL(52)	/* a failed buffer ends the mode */
#define SIM_OPT_RESERVED_XSR		BIT_ULL(53)	/* after E8h, only bit 7 is status */

/* The habits: options that can be combined, and that change no result of a correct driver. */
#define SIM_INTEL_HABITS		GENMASK_ULL(52, 40)

#define SIM_INTEL_QUIRKS		SIM_OPT_RESERVED_XSR

#endif /* STNOR_SIM_INTEL_OPTIONS_H */
