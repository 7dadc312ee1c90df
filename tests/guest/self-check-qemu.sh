# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# The self-check passes on QEMU's models of an Intel-style and an AMD-style flash.
# guest: arm
# each: virt zynq
# board: $PARAM
# only: soak

. /tests/guest/lib/node.sh
. /tests/guest/lib/self-check.sh

must modprobe stnor-cfi
read -r block <$class/erasesize
noise old 3000
must erase $mtd "$block" "$block"
must write $mtd "$block" old

ok "it passes" check -y $mtd "$block"
ok "the block is back" bytes same $mtd "$block" old
ok "the report has the node" grep -x 'compatible = "cfi-flash"' report
ok "with its numbers" grep -x 'bank-width = \[ 00 00 00 0[14] \]' report

must modprobe stnor-sim chips=cfi:report=/tmp/report:name=replay:timing=instant
original=$(cat $class/size $class/erasesize)
use replay
is "the emulator loads the chip from the report" "$(cat "$class/size" "$class/erasesize")" "$original"
