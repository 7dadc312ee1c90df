/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Differences in KUnit between the kernel versions that run the suites.
 */
#ifndef STNOR_TEST_COMPAT_H
#define STNOR_TEST_COMPAT_H

#include <kunit/test.h>

/* Linux 6.18 gave generators the test, and brought this macro with it. */
#ifdef kunit_register_params_array
#define BOARD_GENERATOR(name) name(struct kunit *test, const void *prev, char *desc)
#else
#define BOARD_GENERATOR(name) name(const void *prev, char *desc)
#endif

#endif /* STNOR_TEST_COMPAT_H */
