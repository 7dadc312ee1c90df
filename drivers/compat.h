/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Differences between the kernel versions that we build on.
 */
#ifndef STNOR_COMPAT_H
#define STNOR_COMPAT_H

#include <linux/hrtimer.h>
#include <linux/version.h>

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 4, 0)
#include <linux/kernel.h>
#else
#include <linux/hex.h>
#endif

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 12, 0)
#include <asm/unaligned.h>
#else
#include <linux/unaligned.h>
#endif

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 13, 0)
/* A macro, since stable kernels may have been given the function. */
#define hrtimer_setup stnor_hrtimer_setup
static inline void stnor_hrtimer_setup(struct hrtimer *timer,
				       enum hrtimer_restart (*function)(struct hrtimer *),
				       clockid_t clock, enum hrtimer_mode mode)
{
	hrtimer_init(timer, clock, mode);
	timer->function = function;
}
#endif

/* What the remove() of a platform driver returns. */
#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 11, 0)
#define STNOR_REMOVE_TYPE int
#else
#define STNOR_REMOVE_TYPE void
#endif

/* What a dumper of the kernel's log is told, and the reason in that. */
#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 12, 0)
#define STNOR_DUMP_DETAIL enum kmsg_dump_reason
#define stnor_dump_reason(detail) (detail)
#else
#define STNOR_DUMP_DETAIL struct kmsg_dump_detail *
#define stnor_dump_reason(detail) ((detail)->reason)
#endif

/* The partition parsers of physmap, in its order. */
#if LINUX_VERSION_CODE < KERNEL_VERSION(7, 3, 0)
#define STNOR_PARSERS { "cmdlinepart", "RedBoot", "ofpart", "ofoldpart", NULL }
#else
#define STNOR_PARSERS { "cmdlinepart", "ofpart", "ofoldpart", "RedBoot", NULL }
#endif

/* Early 6.1 hangs OTP's nvmem devices on the master's device, even if that is never set up. */
#define STNOR_OTP_NVMEM_IS_UNSAFE \
	(LINUX_VERSION_CODE < KERNEL_VERSION(6, 1, 28) && \
	 !IS_ENABLED(CONFIG_MTD_PARTITIONED_MASTER))

/* What the set() and set_multiple() of a gpio_chip return. */
#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 17, 0)
#define STNOR_GPIO_SET_TYPE void
#else
#define STNOR_GPIO_SET_TYPE int
#endif

#endif /* STNOR_COMPAT_H */
