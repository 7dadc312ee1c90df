# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# A signal ends a task only after its short erase or its write, never half way through.
# dt: tests/guest/dt/boards.dtsi
# each: fast_paths=1 fast_paths=0
# append: stnor_core.$PARAM

. /tests/guest/lib/flash.sh
boot instant

# killed COMMAND...: it was still running when the signal came.
killed() {
	"$@" &
	until_busy
	kill -KILL $!
	wait $!
	[ $? = 137 ]
}

for board in $FAMILIES; do
	use "$board"
	must put "$sim/timing" typical
	spoil $UNIT $((2 * UNIT))
	ok "$board: a task is killed in an erase" killed mtd_debug erase "$mtd" $UNIT $((2 * UNIT))
	ok "$board: which was finished" chip_blank $UNIT $((2 * UNIT))

	[ "$board" = m29w128gh ] && length=$((2 * UNIT)) || length=12000
	noise data "$length"
	ok "$board: a task is killed in a write" killed mtd_debug write "$mtd" $UNIT "$length" data
	ok "$board: which was finished" chip_holds $UNIT data
	reads "$board: the chip is in read mode" "$sim/read_mode" 1
done
