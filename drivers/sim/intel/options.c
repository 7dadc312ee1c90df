// SPDX-License-Identifier: GPL-2.0
/*
 * The names of the Intel-style chips' options.
 */
#include "../model/model.h"

const struct sim_flag sim_intel_options[] = {
	{ "resume-needs-clear", SIM_OPT_RESUME_NEEDS_CLEAR },
	{ "clear-ends-status", SIM_OPT_CLEAR_ENDS_STATUS },
	{ "lock-ends-status", SIM_OPT_LOCK_ENDS_STATUS },
	{ "strict-program", SIM_OPT_STRICT_PROGRAM },
	{ "count-wraps", SIM_OPT_COUNT_WRAPS },
	{ "commands-in-block", SIM_OPT_COMMANDS_IN_BLOCK },
	{ "suspend-in-bank", SIM_OPT_SUSPEND_IN_BANK },
	{ "suspend-in-block", SIM_OPT_SUSPEND_IN_BLOCK },
	{ "errors-in-bank", SIM_OPT_ERRORS_IN_BANK },
	{ "factory-slow-start", SIM_OPT_FACTORY_SLOW_START },
	{ "factory-slow-words", SIM_OPT_FACTORY_SLOW_WORDS },
	{ "factory-slow-exit", SIM_OPT_FACTORY_SLOW_EXIT },
	{ "factory-aborts", SIM_OPT_FACTORY_ABORTS },
	{ "reserved-xsr", SIM_OPT_RESERVED_XSR },
	{ }
};
