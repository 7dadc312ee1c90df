// SPDX-License-Identifier: GPL-2.0
/*
 * The AMD-style command set's table of operations, and its module.
 */
#include <linux/mtd/cfi.h>

#include "amd-internal.h"

static const struct stnor_listed amd_listed[] = {
	{ "m29w128g", CFI_MFR_ST, 24, { 0x227e, 0x2221 } },
	{ "m29w320d", CFI_MFR_ST, 22, { 0x22ca } },
	{ "m29w320d", CFI_MFR_ST, 22, { 0x22cb } },
	{ }
};

const struct stnor_cmdset stnor_amd_cmdset = {
	.cfi_id = P_ID_AMD_STD,
	.long_id = AMD_LONG_ID,
	/*
	 * Defaults for times that neither CFI nor a row gives. The maxima cover the
	 * slowest supported part, and are no shorter than the stock driver's time-outs.
	 */
	.times = {
		[STNOR_OP_WORD] = { 16, 1000 },
		[STNOR_OP_BUFFER] = { 128, 2000 },
		[STNOR_OP_ERASE] = { 500000, 10000000 },
		[STNOR_OP_CHIP_ERASE] = { 40000000, 400000000 },
		[STNOR_OP_SUSPEND] = { 20, 100 },
		[STNOR_OP_LOCK] = { 16, 200 },
		[STNOR_OP_UNLOCK] = { 500000, 5000000 },
	},
	.listed = amd_listed,
	.fixups = stnor_amd_fixups,
	.declines = stnor_amd_declines,
	.describe = stnor_amd_describe,
	.abort_pending = stnor_abort_pending,
	.make_queryable = stnor_amd_make_queryable,
	.enter_read_mode = stnor_amd_enter_read_mode,
	.read_id = stnor_amd_read_id,
	.begin_program = stnor_amd_begin_program,
	.end_program = stnor_amd_end_program,
	.start_word = stnor_amd_start_word,
	.start_buffer = stnor_amd_start_buffer,
	.find_unsafe = stnor_amd_find_unsafe,
	.start_erase = stnor_amd_start_erase,
	.polls_data = true,
	.suspend = stnor_amd_suspend,
	.resume = stnor_amd_resume,
};
EXPORT_SYMBOL_GPL(stnor_amd_cmdset);

static struct stnor_catalog amd_catalog = { .owner = THIS_MODULE, .cmdset = &stnor_amd_cmdset };
module_driver(amd_catalog, stnor_add_catalog, stnor_remove_catalog);

STNOR_CMDSET_ALIAS(0002);
MODULE_DESCRIPTION("AMD-style commands for the ST NOR flash drivers");
MODULE_LICENSE("GPL");
MODULE_VERSION(STNOR_VERSION);
