# SPDX-License-Identifier: GPL-2.0
# Kconfig's job, for builds outside a kernel tree. Make a choice on make's command line or in
# the environment, as in CONFIG_MTD_STNOR_SIM=n.

stnor-has = $(filter y m,$(CONFIG_$1))
stnor-on = $(call stnor-has,MTD_STNOR_$1)

# The kernel options that each choice depends on
stnor-needs-M30LW128D := MTD_CFI MTD_CFI_INTELEXT
stnor-needs-M58LR128G := MTD_CFI MTD_CFI_INTELEXT
stnor-needs-M29W128G := MTD_CFI MTD_CFI_AMDSTD
stnor-needs-M29W320D := MTD_CFI MTD_CFI_AMDSTD
stnor-needs-M50LPW116 := MTD_CFI
stnor-needs-CFI := MTD_CFI
stnor-needs-AAMUX := MTD_COMPLEX_MAPPINGS GPIOLIB
stnor-needs-SIM := MTD_COMPLEX_MAPPINGS
stnor-needs-KUNIT_TEST := KUNIT MTD_COMPLEX_MAPPINGS GPIOLIB REGULATOR DEBUG_FS
stnor-lacks = $(strip $(foreach o,$(stnor-needs-$1),$(if $(call stnor-has,$o),,CONFIG_$o)))

stnor-families := M30LW128D M58LR128G M29W128G M29W320D M50LPW116
stnor-choices := $(stnor-families) CFI AAMUX SIM KUNIT_TEST

$(foreach f,$(stnor-families) CFI,$(eval CONFIG_MTD_STNOR_$f ?= m))
CONFIG_MTD_STNOR_AAMUX ?= $(if $(call stnor-lacks,AAMUX),n,$(CONFIG_MTD_STNOR_M50LPW116))
CONFIG_MTD_STNOR_SIM ?= $(if $(call stnor-lacks,SIM),n,m)

# stnor-cfi needs only the command sets that the kernel has.
stnor-cfi-with = $(if $(call stnor-has,MTD_CFI_$1),CFI)
stnor-intel := $(foreach f,M30LW128D M58LR128G M50LPW116 $(call stnor-cfi-with,INTELEXT),$(call stnor-on,$f))
stnor-amd := $(foreach f,M29W128G M29W320D $(call stnor-cfi-with,AMDSTD),$(call stnor-on,$f))
CONFIG_MTD_STNOR_INTEL := $(firstword $(stnor-intel))
CONFIG_MTD_STNOR_AMD := $(firstword $(stnor-amd))
CONFIG_MTD_STNOR := $(firstword $(stnor-intel) $(stnor-amd) $(call stnor-on,CFI))

# Outside a kernel tree, y can only mean a module.
stnor-symbols := CONFIG_MTD_STNOR $(addprefix CONFIG_MTD_STNOR_,INTEL AMD $(stnor-choices))
$(foreach s,$(stnor-symbols),$(eval override $s := $(if $(filter y m,$($s)),m)))
export $(stnor-symbols)
MAKEOVERRIDES := $(filter-out CONFIG_MTD_STNOR%,$(MAKEOVERRIDES))
subdir-ccflags-y += $(foreach s,$(stnor-symbols),$(if $($s),-D$s_MODULE=1))

# "make clean" does not read the kernel's configuration.
ifdef CONFIG_MODULES
$(foreach c,$(stnor-choices),$(if $(and $(call stnor-on,$c),$(call stnor-lacks,$c)),$(error \
	CONFIG_MTD_STNOR_$c needs a kernel with $(call stnor-lacks,$c). \
	Enable that, or build with CONFIG_MTD_STNOR_$c=n)))
endif
