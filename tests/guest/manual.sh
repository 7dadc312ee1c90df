# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# The manual's examples work as they are printed.

. /tests/guest/lib/flash.sh
. /tests/guest/lib/example.sh

# only PART[:SETTING...]: one board, whose MTD is therefore mtd0.
only() {
	for sim in "$SIMS"/*/; do
		must put "$SIMS/remove" "$(basename "$sim")"
	done
	must put "$SIMS/add" "$1"
	coldplug
	use "${1%%:*}"
	example protection "cd /sys/class"
}

noise /tmp/board.bin 3000
noise /tmp/new.bin 3000
noise /tmp/loader 3000

example emulator image=/tmp/board.bin
ok "the dump has the new image" bytes same /tmp/after.bin 0 /tmp/new.bin
example emulator faults/power_cut
fails "and the power is cut" "error|timed out" flashcp /tmp/loader /dev/mtd0
cd / && must rmmod stnor-sim
example emulator stnor-sim/add
is "two boards are left" "$(cd "$SIMS" && echo */)" "boot/ m50lpw116/"
must rmmod stnor-sim
example emulator compatible=cfi-flash:driver=stock
use m29w128gh
reads "stnor-cfi has taken over" "$attrs/partname" M29W128GH
paragraph emulator name=pasted
ok "a table is pasted" sh /tmp/example
use pasted
reads "and makes a chip" "$class/size" $((0x200000))

only m58lr128gb:wires=wp
example protection "set 0 0x40000 >lock_down"
ok "WP has locked the blocks again" locks_are locked "$mtd" 0 2

only m50lpw116:wires=wp
example protection ">read_lock"
fails "the block is read-locked" "Permission denied" bytes all "$mtd" 0x10000 1 0xff

only m29w320db:wires=vid
example protection ">temporary_unprotect"
ok "the loader is there" chip_holds 0 /tmp/loader
ok "and locked" locks_are locked "$mtd" 0 1

only m29w128gh
example protection "set 0 0x40000 >nonvolatile_lock"
example protection allow_permanent
power_cycle
example protection "cd /sys/class"
example protection "echo unlock"
ok "the password has opened the blocks" locks_are unlocked "$mtd" 0 2

only m30lw128d
example protection flash_otp_info
ok "the serial number is there" sh -c "flash_otp_dump -u $mtd | grep '53 4e 30 30 30 30 34 32'"
fails "for good" "Read-only" sh -c "printf @ | flash_otp_write -u $mtd 0"

only m29w128gh:timing=instant
cd /tmp && echo y >answer
example self-check "stnor-self-check /dev" <answer
ok "the report has the verdict" grep -x "self-check passed" report.txt
example self-check "stnor-self-check -y"
ok "with two blocks too" grep -x "self-check passed" report.txt
must put "$SIMS/remove" m29w128gh
must rmmod stnor-sim
example self-check report=
use cfi
reads "the report makes the same chip" "$attrs/partname" M29W128GH
