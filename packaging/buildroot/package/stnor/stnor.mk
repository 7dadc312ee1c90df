# SPDX-License-Identifier: GPL-2.0

# The source is the checkout that contains this file.
STNOR_SITE = $(realpath $(BR2_EXTERNAL_STNOR_PATH)/../..)
STNOR_SITE_METHOD = local
STNOR_LICENSE = GPL-2.0
STNOR_LICENSE_FILES = LICENSE
STNOR_MODULE_MAKE_OPTS = CONFIG_MTD_STNOR_AAMUX=n CONFIG_MTD_STNOR_SIM=n

define STNOR_LINUX_CONFIG_FIXUPS
	$(call KCONFIG_ENABLE_OPT,CONFIG_MTD)
	$(call KCONFIG_ENABLE_OPT,CONFIG_MTD_CFI)
	$(call KCONFIG_ENABLE_OPT,CONFIG_MTD_CFI_AMDSTD)
	$(call KCONFIG_ENABLE_OPT,CONFIG_MTD_CFI_INTELEXT)
endef

define STNOR_INSTALL_TARGET_CMDS
	$(INSTALL) -D -m 0755 $(@D)/scripts/self-check $(TARGET_DIR)/usr/sbin/stnor-self-check
	$(INSTALL) -D -m 0755 $(@D)/scripts/health $(TARGET_DIR)/usr/bin/stnor-health
endef

$(eval $(kernel-module))
$(eval $(generic-package))
