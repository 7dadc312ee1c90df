// SPDX-License-Identifier: GPL-2.0
/*
 * Keeps the record of a device's health, and announces a change. judge.c decides what is wear.
 * The record is in memory only, so it starts afresh at each probe.
 */
#include <linux/kobject.h>
#include <linux/sysfs.h>

#include "../internal.h"

#define CREATE_TRACE_POINTS
#include "../trace.h"

const char * const stnor_op_names[STNOR_OP_TYPES] = {
	[STNOR_OP_WORD] = "word",
	[STNOR_OP_BUFFER] = "buffer",
	[STNOR_OP_MULTIWORD] = "page",
	[STNOR_OP_FACTORY] = "stream",
	[STNOR_OP_ERASE] = "erase",
	[STNOR_OP_CHIP_ERASE] = "chip_erase",
	[STNOR_OP_SUSPEND] = "suspend",
	[STNOR_OP_LOCK] = "lock",
	[STNOR_OP_UNLOCK] = "unlock",
};

const char * const stnor_condition_names[STNOR_CONDITIONS] = {
	[STNOR_GOOD] = "good",
	[STNOR_WORN] = "worn",
	[STNOR_FAILING] = "failing",
};

static void stnor_send_uevent(struct stnor *nor, enum stnor_condition condition)
{
	u32 first = READ_ONCE(nor->health.first[condition]);
	char state[sizeof("STNOR_HEALTH=failing")], block[sizeof("STNOR_BLOCK=0x00000000")];
	char *env[3] = { state, first == STNOR_NO_BLOCK ? NULL : block };

	snprintf(state, sizeof(state), "STNOR_HEALTH=%s", stnor_condition_names[condition]);
	snprintf(block, sizeof(block), "STNOR_BLOCK=0x%08x", first);
	kobject_uevent_env(&nor->dev->kobj, KOBJ_CHANGE, env);
}

/*
 * A uevent allocates memory, which a file system's request must not wait for. The device's lock
 * holds back news from during probe, as when UBI attaches, until the files exist.
 */
static void stnor_announce(struct work_struct *work)
{
	struct stnor *nor = container_of(work, struct stnor, health.work);
	enum stnor_condition condition;

	device_lock(nor->dev);
	for (condition = STNOR_WORN; condition < STNOR_CONDITIONS; condition++) {
		if (!test_and_clear_bit(condition, &nor->health.news) ||
		    stnor_phase(nor) != STNOR_BOUND)
			continue;

		sysfs_notify(nor->sysfs_dir, "health", "state");
		stnor_send_uevent(nor, condition);
	}
	device_unlock(nor->dev);
}

static void stnor_add_to_block(struct stnor_health *health, const struct stnor_block *block,
			       const struct stnor_wear *wear)
{
	struct stnor_wear *total = &health->blocks[block->index];

	total->erases += wear->erases;
	total->erase_us = wear->erase_us ?: total->erase_us;
	total->retries += wear->retries;
	total->failures = min(total->failures + wear->failures, (int)U16_MAX);
	total->condition = max(total->condition, wear->condition);
	if (health->first[wear->condition] == STNOR_NO_BLOCK)
		WRITE_ONCE(health->first[wear->condition], block->start);
}

/*
 * Record what a request has shown about @block, or about the chip if that is NULL.
 * If the flash is now in a worse condition, @reason ends the line in the log.
 */
void stnor_add_wear(struct stnor *nor, const struct stnor_block *block,
		    const struct stnor_wear *wear, const char *reason)
{
	const char *name = stnor_condition_names[wear->condition];
	struct stnor_health *health = &nor->health;
	bool worse;

	/* In a panic, a CPU may have been stopped while it held the lock. */
	if (stnor_phase(nor) == STNOR_PROBING || stnor_task_is_atomic(nor))
		return;

	spin_lock(&health->lock);
	if (block)
		stnor_add_to_block(health, block, wear);
	worse = wear->condition > health->condition;
	if (worse)
		WRITE_ONCE(health->condition, wear->condition);
	spin_unlock(&health->lock);
	if (!worse)
		return;

	if (block)
		dev_warn(nor->dev, "the flash is %s: the block at 0x%08x %s\n", name, block->start,
			 reason);
	else
		dev_warn(nor->dev, "the flash is %s: the chip %s\n", name, reason);
	set_bit(wear->condition, &health->news);
	queue_work(stnor_workqueue, &health->work);
}

/* For the debugfs file "times": count a command that has succeeded. */
void stnor_note_time(struct stnor *nor, enum stnor_op_type type, u64 ns)
{
	struct stnor_samples *samples = &nor->health.samples[type];

	spin_lock(&nor->health.lock);
	samples->shortest_ns = samples->count++ ? min(samples->shortest_ns, ns) : ns;
	samples->longest_ns = max(samples->longest_ns, ns);
	samples->total_ns += ns;
	spin_unlock(&nor->health.lock);
}

int stnor_init_health(struct stnor *nor)
{
	struct stnor_health *health = &nor->health;

	spin_lock_init(&health->lock);
	INIT_WORK(&health->work, stnor_announce);
	memset32(health->first, STNOR_NO_BLOCK, STNOR_CONDITIONS);
	health->blocks = stnor_zalloc(nor, nor->geometry.blocks, sizeof(*health->blocks));

	return health->blocks ? 0 : -ENOMEM;
}
