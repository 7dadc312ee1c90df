/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What the files of the core need from each other.
 */
#ifndef STNOR_INTERNAL_H
#define STNOR_INTERNAL_H

#include <linux/ktime.h>

#include "core.h"

static inline struct stnor *mtd_to_stnor(struct mtd_info *mtd)
{
	return container_of(mtd, struct stnor, mtd);
}

static inline struct stnor_die *stnor_die_at(struct stnor *nor, u32 addr)
{
	return &nor->dies[addr >= nor->dies[0].end];
}

static inline void stnor_count(struct stnor *nor, enum stnor_counter counter)
{
	atomic_long_inc(&nor->counters[counter]);
}

/* Monotonic nanoseconds, from a clock that needs no lock and so works in a panic. */
static inline u64 stnor_now(void)
{
	return ktime_get_mono_fast_ns();
}

/* Other tasks may still be running, and go on using the arbiter. */
static inline bool stnor_in_atomic(const struct stnor *nor)
{
	return READ_ONCE(nor->atomic_task) == current;
}

/* atomic.c */
void stnor_init_io(struct stnor *nor);
int stnor_add_panic_hooks(struct stnor *nor);

/* blocks.c */
void stnor_init_geometry(struct stnor *nor);
bool stnor_on_blocks(const struct stnor *nor, u32 start, u32 end);

/* cfi.c */
#define STNOR_CFI_START	0x10

void stnor_set_layout(struct stnor *nor, unsigned int chips);
bool stnor_enter_query(struct stnor *nor);
void stnor_leave_query(struct stnor *nor);
u8 stnor_query(struct stnor *nor, unsigned int offset);
int stnor_check_cmdset(struct stnor *nor);
int stnor_probe_cfi(struct stnor *nor);

/* claim.c */
void stnor_take_die(struct stnor_claim *claim, struct stnor *nor, struct stnor_die *die);
void stnor_drop(struct stnor_claim *claim);
void stnor_take_all(struct stnor_claim *claims, struct stnor *nor);
void stnor_drop_all(struct stnor_claim *claims, struct stnor *nor);
int stnor_begin(struct stnor_claim *claim, struct stnor *nor, enum stnor_access access,
		u32 start, u32 end, const char *what);
int stnor_end(struct stnor_claim *claim, u32 addr, int err);
int stnor_begin_command(struct stnor_claim *claim, struct stnor *nor, u32 addr,
			const char *what);
int stnor_end_command(struct stnor_claim *claim, u32 addr, int err);

/* debugfs.c */
#ifdef CONFIG_DEBUG_FS
int stnor_add_debugfs(struct stnor *nor);
void stnor_init_debugfs(void);
void stnor_exit_debugfs(void);
#else
static inline int stnor_add_debugfs(struct stnor *nor) { return 0; }
static inline void stnor_init_debugfs(void) { }
static inline void stnor_exit_debugfs(void) { }
#endif

/* device.c */
extern struct workqueue_struct *stnor_workqueue;
struct stnor *stnor_alloc(struct device *dev, const struct stnor_part *part);
int stnor_register(struct stnor *nor);

/* erase.c */
int stnor_erase(struct mtd_info *mtd, struct erase_info *instr);

/* identify.c */
int stnor_read_bank_width(struct stnor *nor);
int stnor_identify(struct stnor *nor);

/* lock.c */
bool stnor_reaches_locks(struct stnor *nor, const struct stnor_block *block);
int stnor_refresh_locks(struct stnor_claim *claim);
int stnor_query_locks(struct stnor *nor);
int stnor_restore_locks(struct stnor_claim *claim);
void stnor_return_locks(struct stnor_claim *claim, bool restart);
int stnor_check_writable(struct stnor_claim *claim, const struct stnor_block *block);
int stnor_change_locks(struct stnor *nor, u32 start, u32 end, u8 kinds, bool on);
int stnor_lock(struct mtd_info *mtd, loff_t ofs, u64 len);
int stnor_unlock(struct mtd_info *mtd, loff_t ofs, u64 len);
int stnor_is_locked(struct mtd_info *mtd, loff_t ofs, u64 len);

/* nvmem.c */
int stnor_register_with_nvmem(struct mtd_info *mtd, const char * const *parsers);
void stnor_forget_otp_nvmem(struct mtd_info *mtd);

/* otp.c */
void stnor_init_otp(struct stnor *nor);

/* paging.c */
int stnor_init_paging(struct stnor *nor);
bool stnor_lock_page(struct stnor *nor, u32 addr);
void stnor_unlock_page(struct stnor *nor);
void stnor_select_first_page(struct stnor *nor);

/* parse.c */
bool stnor_take_word(const char **text, const char *word);
bool stnor_take_number(const char **text, u64 *number);
bool stnor_at_end(const char *text, const char *end);

/* pins.c */
int stnor_init_pins(struct stnor *nor);
int stnor_init_irq(struct stnor *nor);
bool stnor_pin_protects(const struct stnor *nor, u32 addr);
int stnor_set_pin(struct stnor *nor, struct stnor_pin *pin, bool asserted);
void stnor_release_pins(struct stnor *nor);
void stnor_pulse_reset(struct stnor *nor);

/* pm.c */
int stnor_suspend(struct mtd_info *mtd);
void stnor_resume(struct mtd_info *mtd);
void stnor_give_back(struct stnor_claim *claim, bool restart);
void stnor_retire(struct stnor *nor);

/* powerup.c */
void stnor_find_powerup_locks(struct stnor *nor);
bool stnor_is_registering(struct stnor *nor, u64 start, u64 len);
void stnor_lift_powerup_locks(struct stnor *nor, u32 start, u32 end);

/* read.c */
int stnor_check_readable(struct stnor_claim *claim, u32 *addr, u32 end);
int stnor_read(struct mtd_info *mtd, loff_t from, size_t len, size_t *retlen, u8 *buf);
int stnor_point(struct mtd_info *mtd, loff_t from, size_t len, size_t *retlen, void **virt,
		resource_size_t *phys);
int stnor_unpoint(struct mtd_info *mtd, loff_t from, size_t len);

/* recover.c */
void stnor_lose_all(struct stnor *nor);
int stnor_settle(struct stnor_claim *claim, bool patient);
int stnor_revive(struct stnor *nor, struct stnor_claim *claims, struct stnor_die *die);
int stnor_recover(struct stnor *nor, struct stnor_die *die);

/* supplies.c */
int stnor_init_supplies(struct stnor *nor);
int stnor_set_unprotected(struct stnor *nor, bool on);
void stnor_end_unprotect(struct stnor *nor);
int stnor_vpp_on(struct stnor_claim *claim);
int stnor_check_vpph_is_off(struct stnor_claim *claim);
bool stnor_may_use_vpph(const struct stnor *nor, unsigned int use, u32 addr);
void stnor_vpph_on(struct stnor_claim *claim, unsigned int use);
void stnor_vpph_off(struct stnor_claim *claim);
void stnor_supplies_off(struct stnor_claim *claim);

/* wait.c */
void stnor_admit_guests(struct stnor_claim *claim);
bool stnor_guests_due(const struct stnor_claim *claim);

/* window.c */
int stnor_init_windows(struct stnor *nor, const struct stnor_bus *bus);
void stnor_unmap_windows(struct stnor *nor);
u64 stnor_reach(const struct stnor *nor);
void stnor_bus_flush(struct stnor *nor, u32 addr);
void stnor_bus_copy(struct stnor *nor, void *to, u32 addr, u32 len);
void stnor_unpack(const struct stnor *nor, u32 word, u8 *data);
void *stnor_bus_pointer(struct stnor *nor, u32 addr, resource_size_t *phys);

/* write.c */
int stnor_write(struct mtd_info *mtd, loff_t to, size_t len, size_t *retlen, const u8 *buf);

#endif /* STNOR_INTERNAL_H */
