// SPDX-License-Identifier: GPL-2.0
/*
 * A device's debugfs directory, with its CFI table, each block's protection, its counters, and how
 * long each kind of command has taken. Measuring that reads the clock once more for each command,
 * which would slow down word programs. So it is off until 1 is written to "times".
 */
#include <linux/debugfs.h>
#include <linux/math64.h>
#include <linux/seq_file.h>

#include "../internal.h"

#define TO_US(ns)	DIV_ROUND_CLOSEST_ULL(ns, NSEC_PER_USEC)

static int stnor_times_show(struct seq_file *s, void *unused)
{
	struct stnor *nor = s->private;
	struct stnor_health *health = &nor->health;
	unsigned int type;

	seq_puts(s, "command        count  shortest      mean   longest   typical   maximum\n");
	for (type = 0; type < STNOR_OP_TYPES; type++) {
		const struct stnor_time *expected = &nor->params.times[type];
		struct stnor_samples samples;

		spin_lock(&health->lock);
		samples = health->samples[type];
		spin_unlock(&health->lock);
		if (!samples.count)
			continue;

		seq_printf(s, "%-10s %9llu %9llu %9llu %9llu %9u %9u\n", stnor_op_names[type],
			   samples.count, TO_US(samples.shortest_ns),
			   TO_US(div64_u64(samples.total_ns, samples.count)),
			   TO_US(samples.longest_ns), expected->typical_us,
			   expected->max_us);
	}

	return 0;
}

static int stnor_times_open(struct inode *inode, struct file *file)
{
	return single_open(file, stnor_times_show, inode->i_private);
}

/* 1 discards the samples and starts measuring. 0 stops, and keeps them. */
static ssize_t stnor_times_write(struct file *file, const char __user *buf, size_t count,
				 loff_t *pos)
{
	struct stnor *nor = file_inode(file)->i_private;
	struct stnor_health *health = &nor->health;
	char text[32] = {};
	int on;

	if (count >= sizeof(text))
		return -EINVAL;
	if (copy_from_user(text, buf, count))
		return -EFAULT;
	on = stnor_parse_flag(text, text + count);
	if (on < 0)
		return on;

	spin_lock(&health->lock);
	if (on)
		memset(health->samples, 0, sizeof(health->samples));
	WRITE_ONCE(health->timing, on);
	spin_unlock(&health->lock);

	return count;
}

static const struct file_operations stnor_times_fops = {
	.owner = THIS_MODULE,
	.open = stnor_times_open,
	.read = seq_read,
	.write = stnor_times_write,
	.llseek = seq_lseek,
	.release = single_release,
};

#define STNOR_CFI_ROW		16

struct stnor_cfi_dump {
	struct stnor_sequence seq;
	struct seq_file *s;
};

static int stnor_dump_cfi(struct stnor_sequence *seq)
{
	struct seq_file *s = container_of(seq, struct stnor_cfi_dump, seq)->s;
	unsigned int offset, end = seq->nor->cfi_end;

	/* Discard the text of a try that has failed. */
	s->count = 0;
	stnor_enter_query(seq->nor);
	for (offset = STNOR_CFI_START; offset < end; offset++) {
		if (offset % STNOR_CFI_ROW == 0)
			seq_printf(s, "%03x:", offset);
		seq_printf(s, " %02x", stnor_query(seq->nor, offset));
		if ((offset + 1) % STNOR_CFI_ROW == 0 || offset + 1 == end)
			seq_putc(s, '\n');
	}
	stnor_leave_query(seq->nor);

	return 0;
}

static int stnor_cfi_show(struct seq_file *s, void *unused)
{
	struct stnor_cfi_dump dump = {
		{ .nor = s->private, .what = "CFI query", .run = stnor_dump_cfi }, s
	};

	return stnor_run_sequence(&dump.seq, 0, 1);
}
DEFINE_SHOW_ATTRIBUTE(stnor_cfi);

DEFINE_SHOW_ATTRIBUTE(stnor_params);

static int stnor_protection_show(struct seq_file *s, void *unused)
{
	struct stnor *nor = s->private;
	struct stnor_block block;
	int err;

	err = stnor_query_locks(nor);
	if (err)
		return err;

	stnor_for_each_block(nor, block, 0, nor->mtd.size) {
		u8 locks = stnor_shown_locks(nor, &block).any;
		bool pin = stnor_pin_protects(nor, block.start);

		seq_printf(s, "%3u 0x%08x 0x%08x", block.index, block.start, block.size);
		stnor_show_lock_kinds(s, locks);
		seq_printf(s, "%s%s\n", pin ? " pin" : "",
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
		[STNOR_ERASE_COMMANDS] = "erase_commands",
		[STNOR_ERASES] = "erases",
		[STNOR_SUSPENDS] = "suspends",
		[STNOR_INTERRUPTS] = "interrupts",
		[STNOR_ERRORS] = "errors",
		[STNOR_TIMEOUTS] = "timeouts",
		[STNOR_RESETS] = "resets",
		[STNOR_MISREADS] = "misreads",
		[STNOR_PROGRAM_FAILURES] = "program_failures",
		[STNOR_ERASE_FAILURES] = "erase_failures",
		[STNOR_PROGRAM_RETRIES] = "program_retries",
		[STNOR_ERASE_RETRIES] = "erase_retries",
		[STNOR_LOCK_RETRIES] = "lock_retries",
		[STNOR_RETRIES_BY_CAUSE + STNOR_CAUSE_REPORTED] = "retried_failures",
		[STNOR_RETRIES_BY_CAUSE + STNOR_CAUSE_MISMATCH] = "retried_mismatches",
		[STNOR_RETRIES_BY_CAUSE + STNOR_CAUSE_LOST] = "retried_lost",
		[STNOR_RETRIES_BY_CAUSE + STNOR_CAUSE_TIMEOUT] = "retried_timeouts",
	};
	struct stnor *nor = s->private;
	unsigned int i;

	for (i = 0; i < STNOR_COUNTERS; i++)
		seq_printf(s, "%s %lu\n", names[i], atomic_long_read(&nor->health.counters[i]));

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

	if (nor->cfi_end)
		debugfs_create_file("cfi", 0400, dir, nor, &stnor_cfi_fops);
	debugfs_create_file("params", 0400, dir, nor, &stnor_params_fops);
	debugfs_create_file("protection", 0400, dir, nor, &stnor_protection_fops);
	debugfs_create_file("counters", 0400, dir, nor, &stnor_counters_fops);
	debugfs_create_file("times", 0600, dir, nor, &stnor_times_fops);

	return devm_add_action_or_reset(nor->dev, stnor_remove_debugfs, dir);
}
