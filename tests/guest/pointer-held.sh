# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# A pointer that is never given back, as under cramfs, blocks only what must change its bank.

. /tests/guest/lib/flash.sh
must modprobe stnor-sim chips=m58lr128gb:pointers
boot instant
use m58lr128gb
must put /sys/power/pm_test devices
must put /sys/module/suspend/parameters/pm_test_delay 0
must modprobe stnor-test-pointer "index=${mtd#/dev/mtd}"
noise data 2000
other=$((32 * UNIT))

ok "a block in another bank is locked" flash_lock "$mtd" $other 1
ok "and shows as locked" locks_are locked "$mtd" $other 1
ok "a block in the pointer's bank shows as unlocked" locks_are unlocked "$mtd" $UNIT 1
ok "lock_down can be read" cat "$attrs/lock_down"
ok "another bank is erased and written" flashes $((other + UNIT)) data

# killed COMMAND...: it waits until a signal ends it.
killed() {
	"$@" &
	sleep 5
	kill -KILL $!
	wait $!
	[ $? = 137 ]
}

ok "a lock in the pointer's bank waits, and can be killed" killed flash_lock "$mtd" $UNIT 1
ok "so does a write" killed mtd_debug write "$mtd" $UNIT 2000 data
ok "which has changed nothing" chip_blank $UNIT 2000

mtd_debug write "$mtd" $UNIT 2000 data >/dev/null &
ok "the system suspends while a write waits" sh -c 'sleep 1; echo freeze >/sys/power/state'
ok "the write still waits" chip_blank $UNIT 2000
must rmmod stnor-test-pointer
ok "and ends once the pointer is given back" wait $!
ok "with its data in the chip" chip_holds $UNIT data
