# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# Physmap gets the node that stnor-cfi declines, and only that. A route runs this built in too.
# guest: arm
# dt: tests/guest/dt/declined.dtsi

. /tests/guest/lib/node.sh

[ "$PARAM" = built-in ] || must modprobe -a stnor-cfi physmap
is "stnor-cfi has the first node" "$(NODE=0.flash driver)" stnor-cfi
is "physmap has the second" "$(NODE=4000000.flash driver)" physmap-flash
is "stnor-cfi said why in one line" "$(dmesg | grep -c 'stnor-cfi 4000000.flash')" 1

noise data 5001
partition 4000000.flash
ok "physmap writes to it" flashcp data "$part"
