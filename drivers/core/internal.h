/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Declarations shared by the core's files. Each file calls only those before it in Kbuild.
 */
#ifndef STNOR_INTERNAL_H
#define STNOR_INTERNAL_H

#include <linux/delay.h>
#include <linux/export.h>
#include <linux/ktime.h>
#include <linux/property.h>
#include <linux/sched.h>
#include <linux/sizes.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "cmdset.h"

/* The offset at which a CFI table starts. */
#define STNOR_CFI_START		0x10

/* The longest time that a supply is allowed for falling after it is switched off. */
#define STNOR_MAX_FALL_US	(200 * USEC_PER_MSEC)

static inline struct stnor *mtd_to_stnor(struct mtd_info *mtd)
{
	return container_of(mtd, struct stnor, mtd);
}

static inline struct stnor_die *stnor_die_at(struct stnor *nor, u32 addr)
{
	return &nor->dies[min(addr >> nor->geometry.die_shift, nor->geometry.dies - 1)];
}

static inline enum stnor_phase stnor_phase(const struct stnor *nor)
{
	return READ_ONCE(nor->state.phase);
}

static inline bool stnor_has_volatile_locks(const struct stnor *nor)
{
	return nor->params.locks && (nor->params.locks->kinds & STNOR_LOCK_VOLATILE);
}

static inline void stnor_count_many(struct stnor *nor, enum stnor_counter counter, long count)
{
	atomic_long_add(count, &nor->health.counters[counter]);
}

static inline void stnor_count(struct stnor *nor, enum stnor_counter counter)
{
	stnor_count_many(nor, counter, 1);
}

/* Monotonic nanoseconds, from a clock that needs no lock and so works in a panic. */
static inline u64 stnor_now(void)
{
	return ktime_get_mono_fast_ns();
}

/*
 * Whether the current task is the caller that cannot sleep. Other tasks may still be running, and
 * must go on using the arbiter.
 */
static inline bool stnor_task_is_atomic(const struct stnor *nor)
{
	return READ_ONCE(nor->atomic.task) == current;
}

static inline bool stnor_is_urgent(void)
{
	return current->prio < MAX_RT_PRIO;
}

static inline void stnor_cond_resched(const struct stnor *nor)
{
	if (!stnor_device_is_atomic(nor))
		cond_resched();
}

/* Whether physmap could have the device instead, and so sets the standard for it. */
static inline bool stnor_is_cfi_flash(const struct stnor *nor)
{
	return nor->binding >= STNOR_BIND_NAMED_OR_ANY;
}

/* An erase may never complete if it is suspended sooner than this after each resume. */
#define STNOR_MIN_SLICE_NS	(500 * NSEC_PER_USEC)

/* A burst of requests for which any erase yields. It is enough to write 2 KiB on any part. */
#define STNOR_BURST_NS		(32ULL * NSEC_PER_MSEC)

/*
 * How long a wait for a pointer lasts before it may fail. JFFS2 holds a pointer for less than
 * this, while cramfs holds one until it is unmounted. Failing sooner for a killed task could
 * needlessly turn a file system read-only.
 */
#define STNOR_LONG_WAIT_NS	(2ULL * NSEC_PER_SEC)

/* Added to &stnor_arbiter.users while a %STNOR_QUIESCE claim holds the die. */
#define STNOR_QUIESCED		(INT_MAX / 2)

/*
 * Poll a command at the time @now, and return &stnor_op.result. The last poll comes after the
 * deadline, so a task that was kept off the CPU does not time out on a chip that has finished.
 */
static inline int stnor_poll(struct stnor_op *op, u64 now)
{
	op->elapsed_ns = now - op->start;
	op->overdue = op->elapsed_ns > op->timeout_ns;
	op->result = op->poll(op);
	if (op->result != -EBUSY)
		return op->result;

	op->busy_ns = op->elapsed_ns;
	if (op->overdue)
		op->result = stnor_fail(op->claim, -ETIMEDOUT, "the chip stays busy");

	return op->result;
}

extern struct workqueue_struct *stnor_workqueue;
extern struct dentry *stnor_debugfs_root;
extern const char * const stnor_op_names[STNOR_OP_TYPES];
extern const char * const stnor_condition_names[STNOR_CONDITIONS];

static inline struct stnor *stnor_of_dir(struct kobject *dir)
{
	return dev_get_drvdata(kobj_to_dev(dir->parent));
}

static inline bool stnor_is_blank(struct stnor_claim *claim, u32 start, u32 end)
{
	return stnor_compare(claim, start, NULL, end - start) == end - start;
}

#define STNOR_KILLED	"the task was killed"

/* Whether @err can mean that something has gone wrong. Any other error is a refusal. */
static inline bool stnor_is_fault(int err)
{
	return err == -EIO || err == -ETIMEDOUT;
}

/* Set the cause to log for a request that asks what flash cannot do. Returns -EIO. */
static inline int stnor_reject(struct stnor_claim *claim, const char *cause)
{
	claim->mistake = true;
	return stnor_give_up(claim, cause);
}

#define STNOR_TRIES_PER_WAY	2

/* Returned by stnor_end_try() if the command should be given again. */
#define STNOR_AGAIN		1

/* The tries at one batch of a write, or at one erase; starts as zeros. */
struct stnor_ladder {
	enum stnor_way way;		/* that of the last command */
	unsigned int failures;		/* how many tries have failed */
	unsigned int unsent;		/* how many of those never sent their erase command */
	u64 start;			/* when the first of them did */
	unsigned long failed;		/* a bit for each way that has failed since one worked */
	unsigned long shunned;		/* the bit of the way that the next try must avoid, or 0 */
	bool accepted;			/* the chip was seen at work, so the block is open */
	u8 retries[STNOR_CAUSES];	/* the repeated tries, for each cause */
	/* What the tries say about the block's health */
	unsigned int erases;		/* how many erase commands were sent */
	u32 erase_us;			/* how long the one that worked took, or 0 */
	bool slow;			/* an erase took long enough to show wear */
	bool weak;			/* the chip has reported that its cells failed */
	bool blamed;			/* the last failure had its cause in the chip */
	bool mistake;			/* it was, or may have been, the user's */
	bool took_data;			/* the cells suggest that no pin guards the block */
};

static inline bool stnor_in_second_way(const struct stnor_ladder *ladder)
{
	return ladder->failures >= STNOR_TRIES_PER_WAY;
}

/* A way that has been given up still gets a try if its replacement fails too. */
static inline bool stnor_avoids(const struct stnor *nor, const struct stnor_ladder *ladder,
				enum stnor_way way)
{
	return (ladder->shunned ?: READ_ONCE(nor->given_up)) & BIT(way);
}

/* A write in progress. */
struct stnor_writer {
	struct stnor_claim *claim;	/* the claim on the block being written */
	struct stnor_ladder *ladder;	/* the tries at the current batch */
	u32 addr;			/* all before this is written and verified */
	u32 end;			/* the address after the range */
	const u8 *data;			/* the data for @addr */
	u32 tried;			/* the address after the last batch that was begun */
	u32 proven;			/* the data from here to @addr reads as a dead bus would */
	bool multiword;			/* this claim may use the multi-word program */
};

/* Data of all ones needs no program command. It is only read back. */
static inline bool stnor_is_padding(const u8 *data, u32 len)
{
	return *data == 0xff && !memchr_inv(data, 0xff, len);
}

/* arbiter/ */
void stnor_arbiter_init(struct stnor_arbiter *arb, atomic_t *pointers);
void stnor_arbiter_lock(struct stnor_arbiter *arb, struct rt_mutex *mutex);
bool stnor_arbiter_try_quiesce(struct stnor_arbiter *arb);
void stnor_arbiter_end_quiesce(struct stnor_arbiter *arb);
void stnor_signal(struct stnor_event *event);
void stnor_await(struct stnor_event *event, int seen, unsigned int state, u64 until);
void stnor_sleep_until(u64 until);
bool stnor_allowed_beside(const struct stnor_claim *busy, const struct stnor_claim *claim);
bool stnor_allowed_in_suspend(const struct stnor_claim *busy, const struct stnor_claim *claim);
bool stnor_has_pointer(struct stnor *nor, u32 start, u32 end);
int stnor_count_pointer(struct stnor *nor, u32 start, u32 end, bool held);
bool stnor_blocked_by_pointer(const struct stnor_claim *claim);
u64 stnor_share_recheck(u64 start, u64 now);
void stnor_share_yield(const struct stnor_claim *erase);
void stnor_share_start(struct stnor_erase *erase, struct stnor_claim *claim);
void stnor_share_hurry(struct stnor_erase *erase);
u64 stnor_share_suspend_due(const struct stnor_erase *erase, const struct stnor_claim *claim);
void stnor_share_suspended(struct stnor_arbiter *arb);
void stnor_share_extend(struct stnor_erase *erase, const struct stnor_claim *claim);
u64 stnor_share_resume_due(const struct stnor_erase *erase);
void stnor_share_resumed(struct stnor_erase *erase);
void stnor_share_note_end(const struct stnor_claim *claim);

/* hw/ */
void stnor_free_resources(struct stnor *nor);
int stnor_hold_module(struct stnor *nor, struct module *module);
void stnor_release_modules(struct stnor *nor);
int stnor_init_health(struct stnor *nor);
void stnor_note_time(struct stnor *nor, enum stnor_op_type type, u64 ns);
void stnor_add_wear(struct stnor *nor, const struct stnor_block *block,
		    const struct stnor_wear *wear, const char *reason);
void stnor_window_copy(struct stnor_window *window, void *to, u32 offset, u32 len);
void stnor_unmap_windows(struct stnor *nor);
void stnor_init_segments(struct stnor *nor, struct gpio_descs *gpios);
bool stnor_lock_segment(struct stnor *nor, struct stnor_die *die, u32 *offset);
void stnor_unlock_segment(struct stnor *nor, u32 addr, bool wrote);
void stnor_select_first_segment(struct stnor *nor);
bool stnor_on_blocks(const struct stnor *nor, u32 start, u32 end);
void stnor_bus_flush(struct stnor *nor, u32 addr);
void stnor_bus_copy(struct stnor *nor, void *to, u32 addr, u32 len);
void *stnor_bus_pointer(struct stnor *nor, u32 addr, resource_size_t *phys);
void stnor_bus_note_pointer(struct stnor *nor, u32 addr, u32 len, bool held);
bool stnor_read_zeros(struct stnor *nor, u32 addr, u8 *data);
map_word stnor_map_read(struct map_info *map, unsigned long addr);
void stnor_map_write(struct map_info *map, const map_word word, unsigned long addr);
bool stnor_enter_query(struct stnor *nor);
void stnor_leave_query(struct stnor *nor);
u8 stnor_query(struct stnor *nor, unsigned int offset);
bool stnor_bank_has_pointer(struct stnor_claim *claim, u32 addr);
bool stnor_attend(struct stnor_op *op, bool suspend);
void stnor_resume_op(struct stnor_op *op);
void stnor_lock_die(struct stnor_claim *claim);
void stnor_unlock_die(struct stnor_claim *claim);
int stnor_retake_die(struct stnor_claim *claim);
int stnor_lend_die(struct stnor_op *op, int seen, u64 until);
u64 stnor_erase_ns(const struct stnor_op *op);
int stnor_wait_lending(struct stnor_op *op, bool lend);
int stnor_init_irq(struct stnor *nor);
bool stnor_vpph_is_held(struct stnor *nor);
int stnor_vpp_on(struct stnor_claim *claim);
bool stnor_may_use_vpph(const struct stnor *nor, unsigned int use, u32 addr);
void stnor_vpph_off(struct stnor_claim *claim);
void stnor_supplies_off(struct stnor_claim *claim);
int stnor_get_pin(struct stnor *nor, struct stnor_pin *pin, const char *name);
int stnor_get_reset(struct stnor *nor);
void stnor_pulse_reset(struct stnor *nor);
bool stnor_pin_protects(const struct stnor *nor, u32 addr);
void stnor_drive_pin(struct stnor_pin *pin, bool asserted);
void stnor_release_pins(struct stnor *nor);

/* die/ */
void stnor_init_claim(struct stnor_claim *claim, struct stnor *nor, enum stnor_access access,
		      u32 start, u32 end, const char *what);
int stnor_claim_get(struct stnor_claim *claim);
void stnor_claim_put(struct stnor_claim *claim);
bool stnor_should_yield(const struct stnor_claim *claim);
struct stnor_claim *stnor_claim_die(struct stnor *nor, struct stnor_die *die);
void stnor_claim_all(struct stnor *nor);
void stnor_put_all(struct stnor *nor);
int stnor_init_record(struct stnor *nor);
u8 stnor_recorded_locks(struct stnor *nor, const struct stnor_block *block);
void stnor_record_locks(struct stnor *nor, const struct stnor_block *block, u8 kinds, bool on);
bool stnor_reaches_locks(struct stnor *nor, const struct stnor_block *block);
u32 stnor_find_out_of_reach(struct stnor *nor, u32 start, u32 end);
bool stnor_block_is_locked(struct stnor_claim *claim, const struct stnor_block *block);
bool stnor_lock_is_stray(struct stnor_claim *claim, const struct stnor_block *block);
int stnor_apply_locks(struct stnor_claim *claim, u32 start, u32 end, u8 kinds);
int stnor_apply_nonvolatile(struct stnor_claim *claim, u32 start, u32 end,
			    const struct stnor_block *clear);
int stnor_refresh_locks(struct stnor_claim *claim, bool changed);
int stnor_restore_locks(struct stnor_claim *claim);
void stnor_revert_locks(struct stnor_claim *claim, bool restart);
int stnor_check_readable(struct stnor_claim *claim, u32 *addr, u32 end);
int stnor_check_writable(struct stnor_claim *claim, const struct stnor_block *block);
int stnor_enter_read_mode(struct stnor_claim *claim, bool wait_for_erase);
void stnor_mark_all_lost(struct stnor *nor);
int stnor_recover_at_probe(struct stnor *nor);
void stnor_recover_claimed(struct stnor *nor);
bool stnor_recovery_would_disturb(struct stnor *nor);
int stnor_recover(struct stnor *nor, struct stnor_die *die);
int stnor_report(struct stnor_claim *claim, u32 addr, int err);
int stnor_note_failure(struct stnor_claim *claim, int err);
int stnor_begin(struct stnor_claim *claim, struct stnor *nor, enum stnor_access access,
		u32 start, u32 end, const char *what);
int stnor_begin_claim(struct stnor_claim *claim);
int stnor_end(struct stnor_claim *claim, u32 addr, int err);
void stnor_judge_try(struct stnor_ladder *ladder, struct stnor_claim *claim, int err);
void stnor_judge_erase(struct stnor_ladder *ladder, const struct stnor_op *op, int err);
void stnor_judge_sequence(struct stnor *nor, const struct stnor_ladder *ladder, int err);
void stnor_leave_ladder(struct stnor *nor, struct stnor_ladder *ladder, enum stnor_access access,
			u32 addr, int err);
void stnor_way_worked(struct stnor *nor, struct stnor_ladder *ladder);
bool stnor_wp_is_hidden(struct stnor *nor, const struct stnor_block *block);
int stnor_diagnose(struct stnor_ladder *ladder, struct stnor_claim *claim,
		   const struct stnor_block *block, int err);
int stnor_end_try(struct stnor_ladder *ladder, struct stnor_claim *claim, u32 addr, int err);
int stnor_program_batches(struct stnor_writer *w, u32 end);
int stnor_program_factory(struct stnor_writer *w, u32 len);
int stnor_change_locks(struct stnor *nor, u32 start, u32 end, u8 kinds, bool on);

/* mtd/ */
int stnor_find_powerup_locks(struct stnor *nor);
void stnor_lift_powerup_locks(struct stnor *nor, u32 start, u32 end);
void stnor_lift_all_powerup_locks(struct stnor *nor);
int stnor_lock(struct mtd_info *mtd, loff_t ofs, u64 len);
int stnor_unlock(struct mtd_info *mtd, loff_t ofs, u64 len);
int stnor_is_locked(struct mtd_info *mtd, loff_t ofs, u64 len);
int stnor_set_pin(struct stnor *nor, struct stnor_pin *pin, bool asserted);
int stnor_read(struct mtd_info *mtd, loff_t from, size_t len, size_t *retlen, u8 *buf);
int stnor_point(struct mtd_info *mtd, loff_t from, size_t len, size_t *retlen, void **virt,
		resource_size_t *phys);
int stnor_unpoint(struct mtd_info *mtd, loff_t from, size_t len);
int stnor_write(struct mtd_info *mtd, loff_t to, size_t len, size_t *retlen, const u8 *buf);
int stnor_writev(struct mtd_info *mtd, const struct kvec *vecs, unsigned long count, loff_t to,
		 size_t *retlen);
int stnor_erase(struct mtd_info *mtd, struct erase_info *instr);
void stnor_init_otp(struct stnor *nor);
int stnor_suspend(struct mtd_info *mtd);
void stnor_resume(struct mtd_info *mtd);
void stnor_hand_over_die(struct stnor_claim *claim, bool restart);
void stnor_detach(void *data);
void stnor_init_io(struct stnor *nor);
int stnor_add_panic_hooks(struct stnor *nor);
int stnor_add_sysfs(struct stnor *nor);
int stnor_add_health_files(struct stnor *nor);
struct stnor *stnor_alloc(struct device *dev);
int stnor_register(struct stnor *nor);

/* mtd/params.c and mtd/debugfs.c */
#ifdef CONFIG_DEBUG_FS
int stnor_init_sources(struct stnor *nor);
void stnor_note_source(struct stnor *nor, const char *name);
void stnor_show_lock_kinds(struct seq_file *s, u8 kinds);
int stnor_params_show(struct seq_file *s, void *unused);
int stnor_add_debugfs(struct stnor *nor);
#else
static inline int stnor_init_sources(struct stnor *nor) { return 0; }
static inline void stnor_note_source(struct stnor *nor, const char *name) { }
static inline int stnor_add_debugfs(struct stnor *nor) { return 0; }
#endif

#endif /* STNOR_INTERNAL_H */
