# SPDX-License-Identifier: GPL-2.0

include $(TOPDIR)/rules.mk

# The script comes from the checkout that contains this file.
STNOR_SCRIPT:=$(realpath $(CURDIR)/../../../scripts/health)

PKG_NAME:=stnor-health
PKG_RELEASE:=1
PKG_LICENSE:=GPL-2.0-only
PKG_FILE_DEPENDS:=$(STNOR_SCRIPT)

include $(INCLUDE_DIR)/package.mk

define Package/stnor-health
  SECTION:=utils
  CATEGORY:=Utilities
  TITLE:=Health report for the flash chips that stnor drives
  DEPENDS:=+kmod-stnor
  PKGARCH:=all
endef

define Build/Compile
endef

define Package/stnor-health/install
	$(INSTALL_DIR) $(1)/usr/bin
	$(INSTALL_BIN) $(STNOR_SCRIPT) $(1)/usr/bin/stnor-health
endef

$(eval $(call BuildPackage,stnor-health))
