// SPDX-License-Identifier: GPL-2.0
/*
 * Implements the debugfs file "times": how long each kind of command has taken, beside the
 * expected times.
 *
 * Measuring reads the clock once more for each command, which would slow down word programs. So
 * it is off until 1 is written to the file.
 */
#include <linux/debugfs.h>
#include <linux/math64.h>
#include <linux/seq_file.h>

#include "internal.h"

/* Count a command that began at @start, by stnor_now(), and has just succeeded. */
void __stnor_note_time(struct stnor *nor, enum stnor_step step, u64 start)
{
	struct stnor_times *times = &nor->debug.times;
	struct stnor_samples *samples = &times->samples[step];
	u64 ns = stnor_now() - start;

	spin_lock(&times->lock);
	samples->shortest_ns = samples->count++ ? min(samples->shortest_ns, ns) : ns;
	samples->longest_ns = max(samples->longest_ns, ns);
	samples->total_ns += ns;
	spin_unlock(&times->lock);
}

static u64 stnor_ns_to_us(u64 ns)
{
	return DIV_ROUND_CLOSEST_ULL(ns, NSEC_PER_USEC);
}

static int stnor_times_show(struct seq_file *s, void *unused)
{
	static const char * const names[STNOR_STEPS] = {
		[STNOR_STEP_WORD] = "word",
		[STNOR_STEP_BUFFER] = "buffer",
		[STNOR_STEP_PAGE] = "page",
		[STNOR_STEP_STREAM] = "stream",
		[STNOR_STEP_ERASE] = "erase",
		[STNOR_STEP_CHIP_ERASE] = "chip_erase",
		[STNOR_STEP_SUSPEND] = "suspend",
		[STNOR_STEP_LOCK] = "lock",
		[STNOR_STEP_UNLOCK] = "unlock",
	};
	struct stnor *nor = s->private;
	struct stnor_times *times = &nor->debug.times;
	unsigned int step;

	seq_puts(s, "command        count  shortest      mean   longest   typical   maximum\n");
	for (step = 0; step < STNOR_STEPS; step++) {
		const struct stnor_time *expected = &nor->params.times[step];
		struct stnor_samples samples;

		spin_lock(&times->lock);
		samples = times->samples[step];
		spin_unlock(&times->lock);
		if (!samples.count)
			continue;

		seq_printf(s, "%-10s %9llu %9llu %9llu %9llu %9u %9u\n", names[step], samples.count,
			   stnor_ns_to_us(samples.shortest_ns),
			   stnor_ns_to_us(div64_u64(samples.total_ns, samples.count)),
			   stnor_ns_to_us(samples.longest_ns), expected->typical_us,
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
	struct stnor_times *times = &nor->debug.times;
	char text[32] = {};
	int on;

	if (count >= sizeof(text))
		return -EINVAL;
	if (copy_from_user(text, buf, count))
		return -EFAULT;
	on = stnor_parse_flag(text, text + count);
	if (on < 0)
		return on;

	spin_lock(&times->lock);
	if (on)
		memset(times->samples, 0, sizeof(times->samples));
	WRITE_ONCE(times->on, on);
	spin_unlock(&times->lock);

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

void stnor_add_times_file(struct stnor *nor, struct dentry *dir)
{
	spin_lock_init(&nor->debug.times.lock);
	debugfs_create_file("times", 0600, dir, nor, &stnor_times_fops);
}
