// SPDX-License-Identifier: GPL-2.0
/*
 * The names of the AMD-style chips' options.
 */
#include "../model/model.h"

const struct sim_flag sim_amd_options[] = {
	{ "late-abort", SIM_OPT_LATE_ABORT },
	{ "abort-at-confirm", SIM_OPT_ABORT_AT_CONFIRM },
	{ "quiet-timeout", SIM_OPT_QUIET_TIMEOUT },
	{ "fragile-timeout", SIM_OPT_FRAGILE_TIMEOUT },
	{ "dq2-when-protected", SIM_OPT_DQ2_WHEN_PROTECTED },
	{ "steady-failure", SIM_OPT_STEADY_FAILURE },
	{ "silent-overwrite", SIM_OPT_SILENT_OVERWRITE },
	{ "random-open-bits", SIM_OPT_RANDOM_OPEN_BITS },
	{ "reset-leaves-bypass", SIM_OPT_RESET_LEAVES_BYPASS },
	{ "reset-leaves-sets", SIM_OPT_RESET_LEAVES_SETS },
	{ "slow-resume", SIM_OPT_SLOW_RESUME },
	{ "no-page-suspend", SIM_OPT_NO_PAGE_SUSPEND },
	{ "busy-password", SIM_OPT_BUSY_PASSWORD },
	{ "strict-pulses", SIM_OPT_STRICT_PULSES },
	{ "status-shows-wp", SIM_OPT_STATUS_SHOWS_WP },
	{ "early-refusal", SIM_OPT_EARLY_REFUSAL },
	{ "toggling-refusal", SIM_OPT_TOGGLING_REFUSAL },
	{ "query-at-555", SIM_OPT_QUERY_AT_555 },
	{ "late-status", SIM_OPT_LATE_STATUS },
	{ "still-status", SIM_OPT_STILL_STATUS },
	{ "late-data", SIM_OPT_LATE_DATA },
	{ "untrue-reads", SIM_OPT_UNTRUE_READS },
	{ "no-id-in-suspend", SIM_OPT_NO_ID_IN_SUSPEND },
	{ "no-query-in-suspend", SIM_OPT_NO_QUERY_IN_SUSPEND },
	{ "deaf-after-query", SIM_OPT_DEAF_AFTER_QUERY },
	{ "no-byte-program", SIM_OPT_NO_BYTE_PROGRAM },
	{ "long-refusal", SIM_OPT_LONG_REFUSAL },
	{ "quiet-clear", SIM_OPT_QUIET_CLEAR },
	{ }
};
