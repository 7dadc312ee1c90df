// SPDX-License-Identifier: GPL-2.0
/*
 * Reports the state of an emulated chip after a panic, and what mtdoops left in it.
 * Dumpers run in the order of their registration, so load this after mtdoops.
 */
#define pr_fmt(fmt) "postmortem: " fmt

#include <linux/kmsg_dump.h>
#include <linux/module.h>
#include <linux/sizes.h>
#include <linux/string.h>

#include "../../../../drivers/sim/sim.h"

#define OOPS_RECORD_SIZE	SZ_4K
#define OOPS_HEADER_SIZE	16

static char *board = "";
module_param(board, charp, 0);
MODULE_PARM_DESC(board, "name of the emulated board");

static unsigned int record;
module_param(record, uint, 0);
MODULE_PARM_DESC(record, "offset of the record, which is the last in its block");

static unsigned int block_size;
module_param(block_size, uint, 0);
MODULE_PARM_DESC(block_size, "size of the block after the record; 0 if there is no record");

static struct stnor_sim *sim;
static char page[OOPS_RECORD_SIZE];

static bool postmortem_is_blank(u32 offset, u32 len)
{
	for (; len; len -= sizeof(page), offset += sizeof(page)) {
		stnor_sim_peek(sim, offset, page, sizeof(page));
		if (memchr_inv(page, 0xff, sizeof(page)))
			return false;
	}

	return true;
}

static void postmortem_show_record(const char *description)
{
	stnor_sim_peek(sim, record, page, sizeof(page));
	pr_emerg("the record starts with %8ph\n", page);
	pr_emerg("the record %s of the panic\n",
		 strnstr(page + OOPS_HEADER_SIZE, description,
			 sizeof(page) - OOPS_HEADER_SIZE) ? "tells" : "says nothing");
	pr_emerg("the next block is %s\n",
		 postmortem_is_blank(record + OOPS_RECORD_SIZE, block_size) ? "blank" : "in use");
}

static void postmortem_dump(struct kmsg_dumper *dumper, struct kmsg_dump_detail *detail)
{
	if (detail->reason == KMSG_DUMP_PANIC && block_size)
		postmortem_show_record(detail->description);
	pr_emerg("the chip is %s read mode%s\n", stnor_sim_in_read_mode(sim) ? "in" : "out of",
		 detail->reason == KMSG_DUMP_EMERG ? " at the restart" : "");
}

static struct kmsg_dumper postmortem_dumper = {
	.dump = postmortem_dump,
	.max_reason = KMSG_DUMP_EMERG,
};

/* There is no exit: the only way out is the panic. */
static int __init postmortem_init(void)
{
	sim = stnor_sim_find(board);
	if (IS_ERR_OR_NULL(sim))
		return -ENODEV;
	if (!IS_ALIGNED(block_size, sizeof(page)))
		return -EINVAL;

	return kmsg_dump_register(&postmortem_dumper);
}
module_init(postmortem_init);

MODULE_DESCRIPTION("Report of an emulated flash after a panic");
MODULE_LICENSE("GPL");
