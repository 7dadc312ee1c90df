// SPDX-License-Identifier: GPL-2.0
/*
 * Reads, writes and erases for callers that cannot sleep, such as crash dumpers, and the hooks
 * that leave the chip in read mode after a panic.
 *
 * In a panic the other CPUs have stopped, possibly in the middle of a command. The device is
 * then taken without the arbiter, and that command is finished first. In other cases, such as
 * pstore recording an oops, other CPUs are still running, so the request is served only if the
 * device is idle.
 */
#include <linux/gpio/consumer.h>
#include <linux/panic_notifier.h>

#include "../internal.h"

static bool stnor_supports_atomic(struct stnor *nor)
{
	unsigned int i;

	for (i = 0; stnor_has_segments(nor) && i < nor->segments.gpios->ndescs; i++)
		if (gpiod_cansleep(nor->segments.gpios->desc[i]))
			return false;

	return !nor->windows[0].bus.can_sleep;
}

/* Until stnor_leave_atomic(), the driver neither sleeps nor takes locks for this device. */
static void stnor_enter_atomic(struct stnor *nor)
{
	WRITE_ONCE(nor->atomic.task, current);
	nor->atomic.budget_us = U64_MAX;
}

/* Returns @err, the result of the request. */
static int stnor_leave_atomic(struct stnor *nor, int err)
{
	if (stnor_phase(nor) != STNOR_UNBOUND)
		stnor_select_first_segment(nor);
	WRITE_ONCE(nor->atomic.task, NULL);

	return err;
}

/*
 * Finish the commands that stopped CPUs had started. The total wait is limited to the maximum
 * time of one command of the kind @limit, plus a second. A chip erase would delay the crash
 * dumpers for a minute, so it is waited for only just before the restart.
 */
static void stnor_finish_work(struct stnor *nor, enum stnor_op_type limit)
{
	struct stnor_die *die;

	nor->atomic.budget_us = nor->params.times[limit].max_us + USEC_PER_SEC;
	stnor_for_each_die(nor, die) {
		bool chip_erase = die->erase_type == STNOR_OP_CHIP_ERASE;

		if (!atomic_read(&die->arbiter.users) && !die->erase_type && !die->lost)
			continue;

		if (chip_erase && limit != STNOR_OP_CHIP_ERASE)
			stnor_mark_lost(die);
		else
			stnor_enter_read_mode(stnor_claim_die(nor, die), !die->lost || chip_erase);
	}
	nor->atomic.budget_us = U64_MAX;
}

/*
 * Take over the device in a panic. This fails during system sleep, when the bus may have no
 * clock and an access could hang the CPU.
 */
static int stnor_take_in_panic(struct stnor *nor, enum stnor_op_type limit)
{
	if (stnor_phase(nor) == STNOR_UNBOUND)
		return -ENODEV;
	if (nor->state.quiesced)
		return -EBUSY;

	stnor_enter_atomic(nor);
	stnor_finish_work(nor, limit);

	return 0;
}

static void stnor_release_dies(struct stnor *nor, unsigned int count)
{
	while (count--)
		stnor_arbiter_end_quiesce(&nor->dies[count].arbiter);
}

/* Take over an idle device for a caller that has interrupts off. */
static int stnor_begin_atomic(struct stnor *nor)
{
	unsigned int count = 0;
	int err = -EBUSY;

	while (nor->mtd._panic_write && !in_nmi() && count < nor->geometry.dies &&
	       stnor_arbiter_try_quiesce(&nor->dies[count].arbiter))
		count++;
	if (stnor_phase(nor) == STNOR_SHUT_DOWN)
		err = -ESHUTDOWN;
	else if (count == nor->geometry.dies && !stnor_has_pointer(nor, 0, nor->mtd.size))
		err = 0;

	if (err)
		stnor_release_dies(nor, count);
	else
		stnor_enter_atomic(nor);

	return err;
}

static int stnor_end_atomic(struct stnor *nor, int err)
{
	stnor_leave_atomic(nor, err);
	stnor_release_dies(nor, nor->geometry.dies);

	return err;
}

static int stnor_mtd_read(struct mtd_info *mtd, loff_t from, size_t len, size_t *retlen, u8 *buf)
{
	struct stnor *nor = mtd_to_stnor(mtd);

	if (likely(!irqs_disabled()))
		return stnor_read(mtd, from, len, retlen, buf);

	return stnor_begin_atomic(nor) ?:
	       stnor_end_atomic(nor, stnor_read(mtd, from, len, retlen, buf));
}

static int stnor_mtd_write(struct mtd_info *mtd, loff_t to, size_t len, size_t *retlen,
			   const u8 *buf)
{
	struct stnor *nor = mtd_to_stnor(mtd);

	if (likely(!irqs_disabled()))
		return stnor_write(mtd, to, len, retlen, buf);

	return stnor_begin_atomic(nor) ?:
	       stnor_end_atomic(nor, stnor_write(mtd, to, len, retlen, buf));
}

static int stnor_panic_write(struct mtd_info *mtd, loff_t to, size_t len, size_t *retlen,
			     const u8 *buf)
{
	struct stnor *nor = mtd_to_stnor(mtd);

	return stnor_take_in_panic(nor, STNOR_OP_ERASE) ?:
	       stnor_leave_atomic(nor, stnor_write(mtd, to, len, retlen, buf));
}

static int stnor_mtd_erase(struct mtd_info *mtd, struct erase_info *instr)
{
	struct stnor *nor = mtd_to_stnor(mtd);

	/* After writing a panic record, mtdoops erases the next block through this hook. */
	if (mtd->oops_panic_write && (oops_in_progress || irqs_disabled()))
		return stnor_take_in_panic(nor, STNOR_OP_ERASE) ?:
		       stnor_leave_atomic(nor, stnor_erase(mtd, instr));
	if (likely(!irqs_disabled()))
		return stnor_erase(mtd, instr);

	return stnor_begin_atomic(nor) ?: stnor_end_atomic(nor, stnor_erase(mtd, instr));
}

void stnor_init_io(struct stnor *nor)
{
	struct mtd_info *mtd = &nor->mtd;

	mtd->_read = stnor_mtd_read;
	mtd->_write = stnor_mtd_write;
	mtd->_erase = stnor_mtd_erase;
	if (stnor_supports_atomic(nor))
		mtd->_panic_write = stnor_panic_write;
}

/* A restart after a panic does not call the drivers' shutdown methods, so do their work here. */
static void stnor_prepare_restart(struct stnor *nor)
{
	struct stnor_die *die;

	if (stnor_phase(nor) == STNOR_SHUT_DOWN ||
	    stnor_take_in_panic(nor, nor->params.start_chip_erase ? STNOR_OP_CHIP_ERASE :
								    STNOR_OP_ERASE))
		return;

	stnor_for_each_die(nor, die)
		stnor_hand_over_die(stnor_claim_die(nor, die), true);
	stnor_leave_atomic(nor, 0);
}

/*
 * This kmsg dumper serves only as a hook. emergency_restart() calls the dumpers once more,
 * after those that record the panic have finished.
 */
static void stnor_restart_hook(struct kmsg_dumper *dumper, STNOR_DUMP_DETAIL detail)
{
	struct stnor *nor = container_of(dumper, struct stnor, atomic.restart_hook);

	if (nor->atomic.panicked && stnor_dump_reason(detail) == KMSG_DUMP_EMERG)
		stnor_prepare_restart(nor);
}

/*
 * Return to read mode at once, since a watchdog may restart the board without warning. Without
 * CONFIG_PRINTK there are no dumpers, so stnor_restart_hook() would never run.
 */
static int stnor_panic(struct notifier_block *notifier, unsigned long event, void *data)
{
	struct stnor *nor = container_of(notifier, struct stnor, atomic.panic_notifier);

	nor->atomic.panicked = true;
	if (!IS_ENABLED(CONFIG_PRINTK))
		stnor_prepare_restart(nor);
	else if (!stnor_take_in_panic(nor, STNOR_OP_ERASE))
		stnor_leave_atomic(nor, 0);

	return NOTIFY_DONE;
}

static void stnor_remove_panic_hooks(void *data)
{
	struct stnor *nor = data;

	kmsg_dump_unregister(&nor->atomic.restart_hook);
	atomic_notifier_chain_unregister(&panic_notifier_list, &nor->atomic.panic_notifier);
}

int stnor_add_panic_hooks(struct stnor *nor)
{
	if (!nor->mtd._panic_write || stnor_is_read_only(nor))
		return 0;

	nor->atomic.panic_notifier.notifier_call = stnor_panic;
	nor->atomic.panic_notifier.priority = INT_MIN;
	atomic_notifier_chain_register(&panic_notifier_list, &nor->atomic.panic_notifier);
	nor->atomic.restart_hook.dump = stnor_restart_hook;
	nor->atomic.restart_hook.max_reason = KMSG_DUMP_EMERG;
	kmsg_dump_register(&nor->atomic.restart_hook);

	return devm_add_action_or_reset(nor->dev, stnor_remove_panic_hooks, nor);
}
