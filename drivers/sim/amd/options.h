/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Options for AMD-style chips, in bits 8 to 39 of &stnor_sim_config.options.
 * Documentation/emulator-models.rst describes each one.
 */
#ifndef STNOR_SIM_AMD_OPTIONS_H
#define STNOR_SIM_AMD_OPTIONS_H

#include <linux/bits.h>

#define SIM_OPT_LATE_ABORT		BIT_ULL(8)	/* a bad load aborts two cycles late */
#define SIM_OPT_ABORT_AT_CONFIRM	BIT_ULL(9)	/* a bad load aborts at the confirm */
#define SIM_OPT_QUIET_TIMEOUT		BIT_ULL(10)	/* nothing toggles in the erase timeout */
#define SIM_OPT_FRAGILE_TIMEOUT		BIT_ULL(11)	/* a write in the timeout aborts it */
#define SIM_OPT_DQ2_WHEN_PROTECTED	BIT_ULL(12)	/* DQ2 toggles in a protected block */
#define SIM_OPT_STEADY_FAILURE		BIT_ULL(13)	/* DQ6 stops when DQ5 is set */
#define SIM_OPT_SILENT_OVERWRITE	BIT_ULL(14)	/* a 1 over a 0 sets no DQ5 */
#define SIM_OPT_RANDOM_OPEN_BITS	BIT_ULL(15)	/* undefined status bits have any value */
#define SIM_OPT_RESET_LEAVES_BYPASS	BIT_ULL(16)	/* F0h after a failure ends bypass */
#define SIM_OPT_RESET_LEAVES_SETS	BIT_ULL(17)	/* F0h ends sets and extended block */
#define SIM_OPT_SLOW_RESUME		BIT_ULL(18)	/* Resume takes 10 us to act */
#define SIM_OPT_NO_PAGE_SUSPEND		BIT_ULL(19)	/* an enhanced buffer cannot be suspended */
#define SIM_OPT_BUSY_PASSWORD		BIT_ULL(20)	/* Password Unlock shows busy status */
#define SIM_OPT_STRICT_PULSES		BIT_ULL(21)	/* VID pulses must be in exact order */
#define SIM_OPT_STATUS_SHOWS_WP		BIT_ULL(22)	/* WP makes its block read as locked */
#define SIM_OPT_EARLY_REFUSAL		BIT_ULL(23)	/* protection refuses 25h and 33h */
#define SIM_OPT_TOGGLING_REFUSAL	BIT_ULL(24)	/* a refused program toggles DQ6 */
#define SIM_OPT_QUERY_AT_555		BIT_ULL(25)	/* generic: 98h goes to 555h, not 55h */
#define SIM_OPT_LATE_STATUS		BIT_ULL(26)	/* old data for 4 us of a program */
#define SIM_OPT_STILL_STATUS		BIT_ULL(27)	/* no toggling for 4 us of a program */
#define SIM_OPT_LATE_DATA		BIT_ULL(28)	/* one more status read at the end */
#define SIM_OPT_UNTRUE_READS		BIT_ULL(29)	/* new data first reads as all ones */
#define SIM_OPT_NO_ID_IN_SUSPEND	BIT_ULL(30)	/* an erase suspend ignores 90h */
#define SIM_OPT_NO_QUERY_IN_SUSPEND	BIT_ULL(31)	/* an erase suspend ignores 98h and 20h */
#define SIM_OPT_DEAF_AFTER_QUERY	BIT_ULL(32)	/* no writes for 500 ns after a query */
#define SIM_OPT_NO_BYTE_PROGRAM		BIT_ULL(33)	/* in x8 mode only buffers program */
#define SIM_OPT_LONG_REFUSAL		BIT_ULL(34)	/* a refused erase toggles for 400 us */
#define SIM_OPT_QUIET_CLEAR		BIT_ULL(35)	/* no toggling for 50 us of a lock clear */

/*
 * The habits: options that can be combined, and that change no result of a correct
 * driver. The other three up to bit 25 can change what a lock query returns, or which
 * command a driver must use.
 */
#define SIM_AMD_HABITS										\
	(SIM_OPT_LATE_ABORT | SIM_OPT_ABORT_AT_CONFIRM | SIM_OPT_QUIET_TIMEOUT |		\
	 SIM_OPT_FRAGILE_TIMEOUT | SIM_OPT_DQ2_WHEN_PROTECTED | SIM_OPT_STEADY_FAILURE |	\
	 SIM_OPT_SILENT_OVERWRITE | SIM_OPT_RANDOM_OPEN_BITS | SIM_OPT_RESET_LEAVES_BYPASS |	\
	 SIM_OPT_RESET_LEAVES_SETS | SIM_OPT_SLOW_RESUME | SIM_OPT_NO_PAGE_SUSPEND |		\
	 SIM_OPT_BUSY_PASSWORD | SIM_OPT_STRICT_PULSES | SIM_OPT_TOGGLING_REFUSAL)

#define SIM_AMD_QUIRKS			GENMASK_ULL(35, 26)

#endif /* STNOR_SIM_AMD_OPTIONS_H */
