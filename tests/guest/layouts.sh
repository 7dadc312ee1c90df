# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# The optional properties of the bindings reach the drivers.
# dt: tests/guest/dt/layouts.dtsi
# each: fast_paths=1 fast_paths=0
# append: stnor_core.$PARAM

. /tests/guest/lib/flash.sh
# UML's clock moves in steps of 256 ns, too coarse to judge the A/A Mux's pin timing during probe.
[ "$GUEST" != uml ] || must modprobe stnor-sim timing=instant
boot instant
noise image 40000
noise small 300

# shape BOARD SIZE BLOCK: and an image across the middle, where two dies meet.
shape() {
	use "$1"
	is "$1: size and block size" "$size $block" "$(($2)) $(($3))"
	ok "$1: takes an image" flashes $((size / 2 - 20001)) image
}

shape x8 0x400000 0x10000
reads "label names the MTD" "$class/name" by-label
is "linux,part-probe chooses the parsers" "$(grep -c unparsed /proc/mtd)" 0
shape pair 0x2000000 0x40000
reads "so does linux,mtd-name" "$class/name" by-mtd-name
shape swapped 0x1000000 0x20000
shape a23-gpio 0x1000000 0x20000
shape windows 0x1000000 0x20000
shape last-lpc 0x200000 0x10000

shape factory 0x1000000 0x20000
counted_if_fast "factory: st,factory-program is used" factory_programs
# A rail takes time to fall, and under UML only waiting does.
usleep 1000
reads "factory: VPP is off again" "$sim/pins/vpp" 0

must put "$SIMS/wired/timing" typical
shape wired 0x1000000 0x20000
counted "wired: Ready/Busy interrupts" interrupts
counted_if_fast "wired: VPPH is used" vpph_operations
reads "wired: and is off again" "$sim/pins/vpph" 0
counter resets
is "wired: a healthy chip is never reset" "$value" 0

use last-lpc
must put "$sim/pins/gpi" 0x16
for chip in /sys/class/gpio/gpiochip*; do
	get "$chip/ngpio"
	[ "$value" != 5 ] || base=$(cat "$chip/base")
done
levels=
for line in $(seq "${base:?}" $((base + 4))); do
	must put /sys/class/gpio/export "$line"
	levels=$(cat "/sys/class/gpio/gpio$line/value")$levels
done
is "last-lpc: GPI4 to GPI0 are GPIO lines" "$levels" 10110

use aamux
reads "aamux: its label" "$class/name" socket
spoil 0x1000 0x1000
must erase "$mtd" 0x1000 0x1000
must write "$mtd" 0x17ff small
ok "aamux: is erased and written over GPIO lines" chip_holds 0x17ff small
ok "aamux: and read" bytes same "$mtd" 0x17ff small
