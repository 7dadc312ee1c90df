# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# The emulator builds the boards that a device tree describes, and follows system suspend.
# dt: tests/guest/dt/emulator.dtsi
# timeout: 120
# require: emulator-3: .*reg is not aligned
# require: props: .* belong in its node

. /tests/vm/tap.sh

field() { sed -n "s/^$2 //p" "$1"; }

must modprobe stnor-sim timing=instant
cd /sys/kernel/debug/stnor-sim || exit 1

is "the bus is the child's" "$(field pair/info bank_width) $(field pair/info interleave)" "4 2"
ok "so are the partitions" grep '00100000 .* "firmware"' /proc/mtd
must dd if=/dev/urandom of=/tmp/image bs=4k count=1
ok "the stock driver flashes it" flashcp /tmp/image "/dev/$(cat pair/mtd)"

ok "the flash's device has the child's compatible" \
	grep -q 'Cst,m50lpw116$' "/sys/bus/platform/devices/$(field m50lpw116/info device)/modalias"
echo 0xff200002 >m50lpw116/cycle
is "the straps follow the address" "$(cat m50lpw116/cycle)" 0x01
is "supplies obey their nodes" "$(cat m50lpw116/pins/vpp) $(cat m50lpw116/pins/vpph)" "1 0"
is "settings can fit another part" \
	"$(field impostor/info part) $(field impostor/info bank_width)" "m29w128gl 1"
ok "a bank at an odd address is refused" test ! -e askew
ok "so are properties beside a node's own" test ! -e props

echo 0 >/sys/module/suspend/parameters/pm_test_delay
echo devices >/sys/power/pm_test
must sh -c "echo freeze >/sys/power/state"
is "power goes in suspend where it is asked to" \
	"$(field pair/counters power_cuts) $(field impostor/counters power_cuts) $(cat pair/power)" "1 0 on"

cd / || exit 1
ok "the module can be removed" rmmod stnor-sim
is "and leaves no MTD" "$(ls /sys/class/mtd)" ""
