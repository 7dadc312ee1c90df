/* SPDX-License-Identifier: GPL-2.0 */
#ifndef STNOR_M50LPW116_H
#define STNOR_M50LPW116_H

#include <linux/sizes.h>

#include "../cmdset/intel.h"

#define M50LPW116_SIZE		SZ_2M
#define M50LPW116_DEVICE_ID	0x30

/**
 * struct m50lpw116 - state of the register window
 * @registers: the window's mapping, valid if &stnor_params.locks is set
 * @unreachable: mask of the blocks whose lock register the chipset does not forward
 * @soft_locks: mask of those of blocks 0 to 15 that are locked in software, while their
 *	shared register is unlocked
 */
struct m50lpw116 {
	struct stnor_window registers;
	u64 unreachable;
	u16 soft_locks;
};

/* m50lpw116-registers.c */
int m50lpw116_fixup_lpc_window_mapping(struct stnor *nor);
void m50lpw116_release(struct stnor_claim *claim, bool bound);

/* m50lpw116-backup.c */
int m50lpw116_fixup_backup_check(struct stnor *nor);

/* m50lpw116-gpi.c */
#ifdef CONFIG_GPIOLIB
int m50lpw116_add_gpi(struct stnor *nor);
#else
static inline int m50lpw116_add_gpi(struct stnor *nor) { return 0; }
#endif

/* m50lpw116-iomem.c */
int m50lpw116_request_window(struct resource *window);
void m50lpw116_release_window(struct resource *window);

/* m50lpw116-pc.c */
#ifdef CONFIG_X86
int m50lpw116_add_named_chips(void);
void m50lpw116_remove_named_chips(void);
#else
static inline int m50lpw116_add_named_chips(void) { return 0; }
static inline void m50lpw116_remove_named_chips(void) { }
#endif

#endif /* STNOR_M50LPW116_H */
