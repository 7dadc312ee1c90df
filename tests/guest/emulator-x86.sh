# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# The emulator's own test, on Debian's kernel, which has no device tree.
# guest: x86-6.1 x86
# timeout: 120
# require: stnor-sim dump: in read mode at shutdown

. /tests/guest/emulator.sh
