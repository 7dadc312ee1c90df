# SPDX-License-Identifier: GPL-2.0
ifneq ($(KBUILD_EXTMOD),)
include $(src)/scripts/config.mk
endif

obj-y += drivers/
obj-$(CONFIG_MTD_STNOR_KUNIT_TEST) += tests/kunit/
