// SPDX-License-Identifier: GPL-2.0
/*
 * The Intel-style command set's table of operations, and its module.
 */
#include <linux/mtd/cfi.h>

#include "intel-internal.h"

static const struct stnor_listed intel_listed[] = {
	{ "m30lw128d", CFI_MFR_ST, 24, { 0x8817 } },
	{ "m50lpw116", CFI_MFR_ST, 0, { 0x30 } },
	{ "m58lr128g", CFI_MFR_ST, 24, { 0x88c4 } },
	{ "m58lr128g", CFI_MFR_ST, 24, { 0x88c5 } },
	{ }
};

const struct stnor_cmdset stnor_intel_cmdset = {
	.cfi_id = P_ID_INTEL_EXT,
	.other_cfi_id = P_ID_INTEL_STD,
	/*
	 * Generous defaults for times that neither CFI nor a row gives. Lock times depend
	 * on the kind of lock: see intel_describe_locks().
	 */
	.times = {
		[STNOR_OP_WORD] = { 16, 200000 },
		[STNOR_OP_BUFFER] = { 256, 200000 },
		[STNOR_OP_ERASE] = { 1000000, 10000000 },
		[STNOR_OP_SUSPEND] = { 20, 100 },
	},
	.listed = intel_listed,
	.fixups = stnor_intel_fixups,
	.declines = stnor_intel_declines,
	.describe = stnor_intel_describe,
	.abort_pending = stnor_intel_abort_pending,
	.make_queryable = stnor_intel_make_queryable,
	.point = true,
	.enter_read_mode = stnor_intel_enter_read_mode,
	.read_id = stnor_intel_read_id,
	.answers = stnor_intel_answers,
	.read_status = intel_read_status,
	.read_array = intel_read_array,
	.start_word = stnor_intel_start_word,
	.start_buffer = stnor_intel_start_buffer,
	.find_unsafe = stnor_intel_find_unsafe,
	.start_erase = stnor_intel_start_erase,
	.suspend = stnor_intel_suspend,
	.resume = stnor_intel_resume,
};
EXPORT_SYMBOL_GPL(stnor_intel_cmdset);

static struct stnor_catalog intel_catalog = { .owner = THIS_MODULE, .cmdset = &stnor_intel_cmdset };
module_driver(intel_catalog, stnor_add_catalog, stnor_remove_catalog);

STNOR_CMDSET_ALIAS(0001);
MODULE_DESCRIPTION("Intel-style commands for the ST NOR flash drivers");
MODULE_LICENSE("GPL");
MODULE_VERSION(STNOR_VERSION);
