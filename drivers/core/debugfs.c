// SPDX-License-Identifier: GPL-2.0
/*
 * debugfs: the CFI table, each block's protection, and the counters.
 */
#include <linux/debugfs.h>
#include <linux/seq_file.h>

#include "internal.h"

#define STNOR_CFI_ROW		16

static struct dentry *stnor_debugfs_root;

static int stnor_cfi_show(struct seq_file *s, void *unused)
{
	struct stnor *nor = s->private;
	unsigned int offset, end = nor->family->cfi_end;
	struct stnor_claim claim;
	int err;

	err = stnor_begin_command(&claim, nor, 0, "CFI query");
	if (err)
		return err;

	stnor_enter_query(nor);
	for (offset = STNOR_CFI_START; offset < end; offset++) {
		if (offset % STNOR_CFI_ROW == 0)
			seq_printf(s, "%03x:", offset);
		seq_printf(s, " %02x", stnor_query(nor, offset));
		if ((offset + 1) % STNOR_CFI_ROW == 0 || offset + 1 == end)
			seq_putc(s, '\n');
	}
	stnor_leave_query(nor);

	return stnor_end_command(&claim, 0, 0);
}
DEFINE_SHOW_ATTRIBUTE(stnor_cfi);

static int stnor_protection_show(struct seq_file *s, void *unused)
{
	struct stnor *nor = s->private;
	struct stnor_block block;
	int err;

	err = stnor_query_locks(nor);
	if (err)
		return err;

	stnor_for_each_block(nor, block, 0, nor->mtd.size) {
		u8 locks = nor->block_locks[block.index];
		bool pin = stnor_pin_protects(nor, block.start);

		seq_printf(s, "%3u 0x%08x 0x%08x%s%s%s%s%s%s\n",
			   block.index, block.start, block.size,
			   locks & STNOR_LOCK_VOLATILE ? " volatile" : "",
			   locks & STNOR_LOCK_NONVOLATILE ? " nonvolatile" : "",
			   locks & STNOR_LOCK_DOWN ? " lock-down" : "",
			   locks & STNOR_LOCK_READ ? " read-lock" : "",
			   pin ? " pin" : "",
			   locks || pin ? "" :
			   stnor_reaches_locks(nor, &block) ? " none" : " unknown");
	}

	return 0;
}
DEFINE_SHOW_ATTRIBUTE(stnor_protection);

static int stnor_counters_show(struct seq_file *s, void *unused)
{
	static const char * const names[STNOR_COUNTERS] = {
		[STNOR_READS] = "reads",
		[STNOR_PROGRAMS] = "programs",
		[STNOR_ERASES] = "erases",
		[STNOR_SUSPENDS] = "suspends",
		[STNOR_INTERRUPTS] = "interrupts",
		[STNOR_ERRORS] = "errors",
		[STNOR_TIMEOUTS] = "timeouts",
		[STNOR_RESETS] = "resets",
	};
	struct stnor *nor = s->private;
	unsigned int i;

	for (i = 0; i < STNOR_COUNTERS; i++)
		seq_printf(s, "%s %lu\n", names[i], atomic_long_read(&nor->counters[i]));

	return 0;
}
DEFINE_SHOW_ATTRIBUTE(stnor_counters);

static void stnor_remove_debugfs(void *dir)
{
	debugfs_remove(dir);
}

int stnor_add_debugfs(struct stnor *nor)
{
	struct dentry *dir = debugfs_create_dir(dev_name(nor->dev), stnor_debugfs_root);

	if (nor->family->cfi_extended && !nor->read_only)
		debugfs_create_file("cfi", 0400, dir, nor, &stnor_cfi_fops);
	debugfs_create_file("protection", 0400, dir, nor, &stnor_protection_fops);
	debugfs_create_file("counters", 0400, dir, nor, &stnor_counters_fops);

	return devm_add_action_or_reset(nor->dev, stnor_remove_debugfs, dir);
}

void stnor_init_debugfs(void)
{
	stnor_debugfs_root = debugfs_create_dir("stnor", NULL);
}

void stnor_exit_debugfs(void)
{
	debugfs_remove(stnor_debugfs_root);
}
