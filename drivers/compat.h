/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Hides the differences between the supported kernel versions, from 6.1 on.
 */
#ifndef STNOR_COMPAT_H
#define STNOR_COMPAT_H

#include <linux/hrtimer.h>
#include <linux/rtmutex.h>
#include <linux/version.h>

/* Only real-time tasks need more than a plain mutex. */
#ifndef CONFIG_RT_MUTEXES
#include <linux/mutex.h>
#undef rt_mutex_init
#undef rt_mutex_lock
#define rt_mutex		mutex
#define rt_mutex_init		mutex_init
#define rt_mutex_lock		mutex_lock
#define rt_mutex_trylock	mutex_trylock
#define rt_mutex_unlock		mutex_unlock
#endif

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
/* The macro avoids a clash with stable kernels that have a backport of hrtimer_setup(). */
#define hrtimer_setup stnor_hrtimer_setup
static inline void stnor_hrtimer_setup(struct hrtimer *timer,
				       enum hrtimer_restart (*function)(struct hrtimer *),
				       clockid_t clock, enum hrtimer_mode mode)
{
	hrtimer_init(timer, clock, mode);
	timer->function = function;
}
#endif

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 10, 0)
#define stnor_assign_str(field, source) __assign_str(field, source)
#else
#define stnor_assign_str(field, ...) __assign_str(field)
#endif

/* The type of a binary sysfs file, as its group and its read() have it. */
#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 16, 0)
#define stnor_bin_attribute_t struct bin_attribute
#else
#define stnor_bin_attribute_t const struct bin_attribute
#endif

/* The return type of a platform driver's remove(). */
#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 11, 0)
#define STNOR_REMOVE_TYPE int
#else
#define STNOR_REMOVE_TYPE void
#endif

/* The second argument of a kmsg dumper's dump(), and how to get the reason from it. */
#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 12, 0)
#define STNOR_DUMP_DETAIL enum kmsg_dump_reason
#define stnor_dump_reason(detail) (detail)
#else
#define STNOR_DUMP_DETAIL struct kmsg_dump_detail *
#define stnor_dump_reason(detail) ((detail)->reason)
#endif

/* Physmap's default partition parsers, in the order in which it tries them. */
#if LINUX_VERSION_CODE < KERNEL_VERSION(7, 3, 0)
#define STNOR_PARSERS { "cmdlinepart", "RedBoot", "ofpart", "ofoldpart", NULL }
#else
#define STNOR_PARSERS { "cmdlinepart", "ofpart", "ofoldpart", "RedBoot", NULL }
#endif

/*
 * Before 6.1.28 the MTD core makes the master MTD's device the parent of the OTP nvmem devices.
 * That device is set up only if the master is itself registered.
 */
#define STNOR_OTP_NVMEM_IS_UNSAFE \
	(LINUX_VERSION_CODE < KERNEL_VERSION(6, 1, 28) && \
	 !IS_ENABLED(CONFIG_MTD_PARTITIONED_MASTER))

/* The return type of a gpio_chip's set() and set_multiple(). */
#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 17, 0)
#define STNOR_GPIO_SET_TYPE void
#else
#define STNOR_GPIO_SET_TYPE int
#endif

#endif /* STNOR_COMPAT_H */
