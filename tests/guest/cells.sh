# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# The nvmem cells of a flash's own node come from its array, and not from its OTP.
# dt: tests/guest/dt/boards.dtsi tests/guest/dt/cells.dtsi

. /tests/guest/lib/flash.sh
boot instant
use m29w128gh

printf ..abcdef >data
must write "$mtd" 0 data
is "the array alone has the cell" "$(cat /sys/bus/nvmem/devices/*/cells/mac-address*)" abcdef
is "and alone has the node" "$(find /sys/bus/nvmem/devices/*/ -maxdepth 1 -name of_node \
	-exec readlink {} \; | grep -c m29w128gh)" 1
ok "OTP is still reached through the MTD" flash_otp_info -u "$mtd"
