# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash disable=SC2034
# The one cfi-flash node of a QEMU board, and who drives it.

. /tests/guest/lib/flash.sh

DRIVERS=/sys/bus/platform/drivers
NODE=$(cd /sys/bus/platform/devices && echo *.flash)
board=$NODE mtd=/dev/mtd0 class=/sys/class/mtd/mtd0

# driver: the name of the one that is bound, or "none".
driver() { basename "$(readlink "/sys/bus/platform/devices/$NODE/driver" || echo none)"; }

# identity: the MTD's name, size and erase size.
identity() { cat $class/name $class/size $class/erasesize | xargs; }
