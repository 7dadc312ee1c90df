# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# The guest has what the other tests take for granted.

. /tests/vm/tap.sh

if [ -e /sys/kernel/debug/kmemleak ]; then
	ok "KASAN is on" sh -c "dmesg | grep -iE 'address ?sanitizer initialized'"
else
	ok "lockdep is on" grep -q 'debug_locks: *1' /proc/lockdep_stats
fi
is "no flash is there unasked" "$(ls /sys/class/mtd)" ""
must modprobe mtdram total_size=1024
ok "flashcp works on the kernel's RAM device" flashcp /image.bin /dev/mtd0
ok "so does flash_readtest" flash_readtest /dev/mtd0
