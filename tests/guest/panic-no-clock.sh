# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# A panic restarts the board though the clock stands still and a chip looks busy for ever. A
# chip that is in order is left reading asynchronously, as a CPU needs it after a reset.
# guest: arm
# dt: tests/guest/dt/boards.dtsi tests/guest/dt/burst.dtsi
# append: clocksource=jiffies
# timeout: 120
# ends: panic
# require: postmortem: the chip is in read mode at the restart$

. /tests/guest/lib/flash.sh
boot instant
must modprobe stnor-test-postmortem board=m58lr128gb
noise data 16

reads "time is counted in ticks" /sys/devices/system/clocksource/*/current_clocksource jiffies
use m58lr128gb
reads "the M58LR128G reads in bursts" "$sim/read_mode" 0
for board in m30lw128d m58lr128gt m50lpw116; do
	use $board
	must put "$sim/faults/socket" zeros
	fails "$board: a write fails on a bus that reads zeros" "error|timed out" write "$mtd" 0 data
done
echo c >/proc/sysrq-trigger
