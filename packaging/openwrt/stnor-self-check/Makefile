# SPDX-License-Identifier: GPL-2.0

include $(TOPDIR)/rules.mk

# The script comes from the checkout that contains this file.
STNOR_CHECKOUT:=$(realpath $(CURDIR)/../../..)

# OpenWrt packages only the NAND and UBI tools of mtd-utils. This package builds the tools that the
# script needs, from the release that OpenWrt uses.
STNOR_TOOLS:=flash_lock flash_unlock mtd_debug
mtd_utils_value=$(shell sed -n 's/^$(1):=//p' $(TOPDIR)/package/utils/mtd-utils/Makefile)

PKG_NAME:=stnor-self-check
PKG_VERSION:=$(call mtd_utils_value,PKG_VERSION)
PKG_RELEASE:=1
PKG_LICENSE:=GPL-2.0-only
PKG_SOURCE:=mtd-utils-$(PKG_VERSION).tar.bz2
PKG_SOURCE_URL:=$(call mtd_utils_value,PKG_SOURCE_URL)
PKG_HASH:=$(call mtd_utils_value,PKG_HASH)
PKG_BUILD_DIR:=$(BUILD_DIR)/$(PKG_NAME)/mtd-utils-$(PKG_VERSION)

include $(INCLUDE_DIR)/package.mk

CONFIGURE_ARGS += --without-jffs --without-ubifs --disable-tests
MAKE_FLAGS += $(STNOR_TOOLS)

define Package/stnor-self-check
  SECTION:=utils
  CATEGORY:=Utilities
  TITLE:=Self-check for a flash chip that stnor drives
  DEPENDS:=+kmod-stnor
endef

define Package/stnor-self-check/install
	$(INSTALL_DIR) $(1)/usr/sbin
	$(INSTALL_BIN) $(STNOR_CHECKOUT)/scripts/self-check $(1)/usr/sbin/stnor-self-check
	$(INSTALL_BIN) $(STNOR_TOOLS:%=$(PKG_BUILD_DIR)/%) $(1)/usr/sbin/
endef

$(eval $(call BuildPackage,stnor-self-check))
