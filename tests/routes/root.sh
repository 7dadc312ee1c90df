# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# Run from an initramfs, this copies itself and a small system to the flash, and runs again there.

. /tests/vm/tap.sh
. /tests/guest/lib/system.sh

is "no module is loaded" "$(cat /proc/modules)" ""
if grep -q ' / jffs2 ' /proc/mounts; then
	ok "the root file system takes a file" cp /bin/busybox /copy
	ok "an image is flashed from there" flashcp /image.bin /dev/mtd1
	head -c "$(wc -c </image.bin)" /sys/kernel/debug/stnor-sim/m29w128gh/array >/found
	ok "the chip holds it" cmp -s /found /image.bin
	sync
else
	install_system /dev/mtd0 usr/sbin/flashcp
	cat /sys/kernel/debug/stnor-sim/root/array >/out/flash.bin
fi
