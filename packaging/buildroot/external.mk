# SPDX-License-Identifier: GPL-2.0
include $(BR2_EXTERNAL_STNOR_PATH)/package/stnor/stnor.mk
