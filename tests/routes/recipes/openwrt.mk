# SPDX-License-Identifier: GPL-2.0
# Reads one of the OpenWrt packages, and issues the commands that OpenWrt would issue for it.
# Run in the package's directory. Takes PKG_BUILD_DIR, TARGET_DIR, LINUX_DIR, LINUX_VERSION,
# LINUX_KARCH and KERNEL_CROSS.

TOPDIR := $(PKG_BUILD_DIR)/openwrt
INCLUDE_DIR := $(TOPDIR)/include
CP := cp -fpR
INSTALL_DIR := install -d -m0755
INSTALL_BIN := install -m0755
BuildPackage = $(Package/$1)
AutoProbe = $1
KernelPackage = $(KernelPackage/$1)
KERNEL_MAKE = $(MAKE) -C $(LINUX_DIR) CROSS_COMPILE="$(KERNEL_CROSS)" ARCH="$(LINUX_KARCH)" \
	KCFLAGS="-fmacro-prefix-map=$(PKG_BUILD_DIR)=stnor" HOSTCFLAGS="-O2 -Wall" \
	KBUILD_HAVE_NLS=no KBUILD_BUILD_VERSION="0" CONFIG_SHELL="bash" V='' cmd_syscalls= \
	KBUILD_EXTRA_SYMBOLS="" CC="$(KERNEL_CROSS)gcc" KERNELRELEASE=$(LINUX_VERSION)

# The recipe includes these files of OpenWrt's. The lines above replace their contents.
$(shell mkdir -p $(INCLUDE_DIR))
$(shell touch $(TOPDIR)/rules.mk $(INCLUDE_DIR)/kernel.mk $(INCLUDE_DIR)/package.mk)
include Makefile

# OpenWrt puts all modules in one directory, and fails if one of FILES is missing.
installed:
	printf '%s\n' $(KCONFIG) >$(PKG_BUILD_DIR)/options
	printf '%s\n' $(foreach m,$(AUTOLOAD),'$(strip $m $(MODPARAMS.$m))') >$(PKG_BUILD_DIR)/autoload
	$(Build/Prepare)
	$(Build/Compile)
	install -D -m 0644 -t $(TARGET_DIR)/lib/modules/$(LINUX_VERSION) $(FILES)

script:
	echo '$(DEPENDS)' >$(PKG_BUILD_DIR)/depends
	$(call Package/$(PKG_NAME)/install,$(TARGET_DIR))
