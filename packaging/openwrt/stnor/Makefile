# SPDX-License-Identifier: GPL-2.0

include $(TOPDIR)/rules.mk
include $(INCLUDE_DIR)/kernel.mk

# The source is the checkout that contains this file, so link to this directory. Do not copy it.
STNOR_CHECKOUT:=$(realpath $(CURDIR)/../../..)
STNOR_FAMILIES:=m29w128g m29w320d m30lw128d m50lpw116 m58lr128g
STNOR_OPTIONS:=CONFIG_MTD_STNOR_AAMUX=n CONFIG_MTD_STNOR_SIM=n

PKG_NAME:=stnor
PKG_RELEASE:=1
PKG_LICENSE:=GPL-2.0-only
PKG_FILE_DEPENDS:=$(STNOR_CHECKOUT)/drivers
PKG_BUILD_PARALLEL:=1

include $(INCLUDE_DIR)/package.mk

# AUTOLOAD omits stnor-cfi, which must take cfi-flash nodes only when the user loads it.
# OpenWrt patches erase suspend out of the kernel's AMD-style driver, because it corrupts data on
# some boards. So it is off here too.
define KernelPackage/stnor
  SUBMENU:=Other modules
  TITLE:=MTD drivers for ST NOR flash and other CFI chips
  KCONFIG:=CONFIG_MTD=y CONFIG_MTD_CFI=y CONFIG_MTD_CFI_AMDSTD=y CONFIG_MTD_CFI_INTELEXT=y
  FILES:= \
	$(PKG_BUILD_DIR)/drivers/core/stnor-core.ko \
	$(PKG_BUILD_DIR)/drivers/cmdset/stnor-amd.ko \
	$(PKG_BUILD_DIR)/drivers/cmdset/stnor-intel.ko \
	$(PKG_BUILD_DIR)/drivers/chips/stnor-cfi.ko \
	$(STNOR_FAMILIES:%=$(PKG_BUILD_DIR)/drivers/chips/%.ko)
  AUTOLOAD:=$(call AutoProbe,stnor-core $(STNOR_FAMILIES))
  MODPARAMS.stnor-core:=erase_suspend=0
endef

define Build/Prepare
	$(CP) $(addprefix $(STNOR_CHECKOUT)/,Kbuild drivers scripts) $(PKG_BUILD_DIR)/
endef

define Build/Compile
	+$(KERNEL_MAKE) $(PKG_JOBS) M="$(PKG_BUILD_DIR)" $(STNOR_OPTIONS) modules
endef

$(eval $(call KernelPackage,stnor))
