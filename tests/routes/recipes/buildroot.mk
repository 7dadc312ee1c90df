# SPDX-License-Identifier: GPL-2.0
# Reads the Buildroot recipe, and issues the commands that Buildroot would issue for it.
# Takes CHECKOUT, BUILD, TARGET_DIR, LINUX_DIR, KERNEL_ARCH and TARGET_CROSS.

BR2_EXTERNAL_STNOR_PATH := $(CHECKOUT)/packaging/buildroot
INSTALL := install
KCONFIG_ENABLE_OPT = echo $1=y >>$(BUILD)/options
LINUX_MAKE_FLAGS = HOSTCC=gcc ARCH=$(KERNEL_ARCH) INSTALL_MOD_PATH=$(TARGET_DIR) \
	CROSS_COMPILE="$(TARGET_CROSS)" WERROR=0 REGENERATE_PARSERS=1 DEPMOD=depmod \
	KCFLAGS="-Wno-attribute-alias" INSTALL_MOD_STRIP=1
kbuild = $(MAKE) -C $(LINUX_DIR) $(LINUX_MAKE_FLAGS) $(STNOR_MODULE_MAKE_OPTS) \
	PWD=$(@D)/. M=$(@D)/.

include $(BR2_EXTERNAL_STNOR_PATH)/external.mk

$(BUILD)/installed:
	cp -r $(STNOR_SITE)/. $(@D)
	$(STNOR_LINUX_CONFIG_FIXUPS)
	+$(kbuild) modules
	$(STNOR_INSTALL_TARGET_CMDS)
	+$(kbuild) modules_install
