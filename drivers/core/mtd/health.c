// SPDX-License-Identifier: GPL-2.0
/*
 * The sysfs directory stnor/health. See Documentation/ABI/testing/sysfs-bus-platform-drivers-stnor.
 */
#include <linux/sysfs.h>

#include "../internal.h"

/* Every line of "blocks" has this length, so that a read can start anywhere. */
#define STNOR_LINE_SIZE	82

static int state_show(struct stnor *nor, const struct stnor_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%s\n", stnor_condition_names[READ_ONCE(nor->health.condition)]);
}
static STNOR_ATTR(state, 0444, .show = state_show);

static int worst_block_show(struct stnor *nor, const struct stnor_attribute *attr, char *buf)
{
	u32 first = READ_ONCE(nor->health.first[STNOR_FAILING]);

	if (first == STNOR_NO_BLOCK)
		first = READ_ONCE(nor->health.first[STNOR_WORN]);

	return first == STNOR_NO_BLOCK ? 0 : sysfs_emit(buf, "0x%08x\n", first);
}
static STNOR_ATTR(worst_block, 0444, .show = worst_block_show);

static int typical_erase_us_show(struct stnor *nor, const struct stnor_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n", nor->params.times[STNOR_OP_ERASE].typical_us);
}
static STNOR_ATTR(typical_erase_us, 0444, .show = typical_erase_us_show);

static int counter_show(struct stnor *nor, const struct stnor_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%lu\n", atomic_long_read(&nor->health.counters[attr->kind]));
}

static STNOR_ATTR(erases, 0444, .show = counter_show, .kind = STNOR_ERASES);
static STNOR_ATTR(erase_retries, 0444, .show = counter_show, .kind = STNOR_ERASE_RETRIES);
static STNOR_ATTR(erase_failures, 0444, .show = counter_show, .kind = STNOR_ERASE_FAILURES);
static STNOR_ATTR(program_retries, 0444, .show = counter_show, .kind = STNOR_PROGRAM_RETRIES);
static STNOR_ATTR(program_failures, 0444, .show = counter_show, .kind = STNOR_PROGRAM_FAILURES);
static STNOR_ATTR(misreads, 0444, .show = counter_show, .kind = STNOR_MISREADS);
static STNOR_ATTR(timeouts, 0444, .show = counter_show, .kind = STNOR_TIMEOUTS);
static STNOR_ATTR(resets, 0444, .show = counter_show, .kind = STNOR_RESETS);

static struct stnor_block stnor_nth_block(const struct stnor *nor, unsigned int index)
{
	const struct mtd_erase_region_info *region = nor->geometry.regions;

	for (; index >= region->numblocks; region++)
		index -= region->numblocks;

	return stnor_block_at(nor, region->offset + index * region->erasesize);
}

/* The smallest of @mtd and the partitions below it that holds the byte at @offset of @mtd. */
static struct mtd_info *stnor_smallest_mtd(struct mtd_info *mtd, u64 offset)
{
	struct mtd_info *child, *found, *smallest = mtd;

	list_for_each_entry(child, &mtd->partitions, part.node) {
		if (offset - child->part.offset >= child->part.size)
			continue;

		found = stnor_smallest_mtd(child, offset - child->part.offset);
		if (smallest == mtd || found->size < smallest->size)
			smallest = found;
	}

	return smallest;
}

/* Line 0 is the header. A partition is given by its number, since its name can be any text. */
static void stnor_print_line(struct stnor *nor, unsigned int number, char *line)
{
	struct stnor_block block;
	struct stnor_wear wear;
	struct mtd_info *mtd;
	char name[10] = "-";

	if (!number) {
		sprintf(line, "%-10s %-10s %-7s %10s %10s %10s %8s %9s\n", "offset", "size",
			"state", "erases", "erase_us", "retries", "failures", "mtd");
		return;
	}

	block = stnor_nth_block(nor, number - 1);
	spin_lock(&nor->health.lock);
	wear = nor->health.blocks[block.index];
	spin_unlock(&nor->health.lock);

	mutex_lock(&nor->mtd.master.partitions_lock);
	mtd = stnor_smallest_mtd(&nor->mtd, block.start);
	if (device_is_registered(&mtd->dev))
		strscpy(name, dev_name(&mtd->dev), sizeof(name));
	mutex_unlock(&nor->mtd.master.partitions_lock);

	sprintf(line, "0x%08x 0x%08x %-7s %10u %10u %10u %8u %9s\n", block.start, block.size,
		stnor_condition_names[wear.condition], wear.erases, wear.erase_us, wear.retries,
		wear.failures, name);
}

/* The table outgrows the one page of a text file. A read ends with a whole line if it can. */
static ssize_t blocks_read(struct file *file, struct kobject *dir, stnor_bin_attribute_t *attr,
			   char *buf, loff_t pos, size_t count)
{
	struct stnor *nor = stnor_of_dir(dir);
	char line[STNOR_LINE_SIZE + 1];
	size_t done, len;

	for (done = 0; pos < (nor->geometry.blocks + 1) * STNOR_LINE_SIZE; pos += len) {
		u32 skip = (u32)pos % STNOR_LINE_SIZE;

		len = min_t(size_t, STNOR_LINE_SIZE - skip, count);
		if (done + len > count)
			break;

		stnor_print_line(nor, (u32)pos / STNOR_LINE_SIZE, line);
		memcpy(buf + done, line + skip, len);
		done += len;
	}

	return done;
}
static BIN_ATTR_RO(blocks, 0);

static struct attribute *stnor_health_attrs[] = {
	&stnor_attr_state.attr.attr,
	&stnor_attr_worst_block.attr.attr,
	&stnor_attr_typical_erase_us.attr.attr,
	&stnor_attr_erases.attr.attr,
	&stnor_attr_erase_retries.attr.attr,
	&stnor_attr_erase_failures.attr.attr,
	&stnor_attr_program_retries.attr.attr,
	&stnor_attr_program_failures.attr.attr,
	&stnor_attr_misreads.attr.attr,
	&stnor_attr_timeouts.attr.attr,
	&stnor_attr_resets.attr.attr,
	NULL
};

static stnor_bin_attribute_t *stnor_health_tables[] = { &bin_attr_blocks, NULL };

static const struct attribute_group stnor_health_group = {
	.name = "health",
	.attrs = stnor_health_attrs,
	.bin_attrs = stnor_health_tables,
};

/* They go when the directory of stnor_add_sysfs() does. */
int stnor_add_health_files(struct stnor *nor)
{
	return sysfs_create_group(nor->sysfs_dir, &stnor_health_group);
}
