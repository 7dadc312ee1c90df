# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# On a PC the self-check names the board from DMI. This is also its run on the oldest kernel.
# guest: x86-6.1

. /tests/guest/lib/self-check.sh

add m50lpw116:timing=instant
carve 0 0x4000
ok "it passes" check -y "$mtd" 0x1000
ok "it names the partition" grep -F "partition \"board-0-0x4000\" (mtd$index)" report
is "and the PC" "$(section Board | head -n 2)" "sys_vendor = \"QEMU\"
product_name = \"$(cat /sys/class/dmi/id/product_name)\""
