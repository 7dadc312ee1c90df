# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# The tests on QEMU's flash, on a kernel without CONFIG_MTD_COMPLEX_MAPPINGS.
# guest: arm
# each: virt zynq
# board: $PARAM
# kernel: plain

. /tests/guest/qemu-flash.sh
