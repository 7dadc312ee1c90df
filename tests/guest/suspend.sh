# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# System suspend leaves data and locks as they were, whether or not the chips keep their power.
# dt: tests/guest/dt/boards.dtsi tests/guest/dt/burst.dtsi

. /tests/guest/lib/flash.sh
boot instant
must put /sys/power/pm_test devices
must put /sys/module/suspend/parameters/pm_test_delay 0
noise data 2000
boards=$(sample "$FAMILIES" "$VARIANTS")

use m58lr128gb
must put "$attrs/lock_down" "set $((4 * UNIT)) $UNIT"
use m50lpw116
must put "$attrs/lock_down" "set $((4 * UNIT)) $UNIT"
must put "$attrs/read_lock" "set $((5 * UNIT)) $UNIT"
use m29w128gh
must put "$attrs/freeze" 1

for board in $boards; do
	use "$board"
	[ "${board#m29w320d}" != "$board" ] || must flash_lock "$mtd" $UNIT 1
	protection >"$board.before"
done

for option in none suspend-power-loss; do
	for board in $boards; do
		use "$board"
		must put "$sim/options" $option
		must put "$sim/counters" 0
		must put "$sim/timing" 30
		spoil $((2 * UNIT)) $UNIT
		erase "$mtd" $((2 * UNIT)) $UNIT 2>/dev/null &
		until_busy
	done
	ok "$option: the system suspends during erases, and resumes" put /sys/power/state freeze
	wait

	for board in $boards; do
		use "$board"
		must put "$sim/timing" instant
		[ $option = none ] || counted "$board, $option: the power did go" power_cuts
		is "$board, $option: the locks are as they were" "$(protection)" "$(cat "$board.before")"
		ok "$board, $option: the erase was finished" chip_blank $((2 * UNIT)) $UNIT
		ok "$board, $option: an unlocked block takes a write" write "$mtd" $((2 * UNIT)) data
		[ "${board#m29w320d}" != "$board" ] ||
			fails "$board, $option: a locked one does not" "Read-only" write "$mtd" $UNIT data
	done
	use m29w128gh
	reads "$board, $option: still frozen" "$attrs/freeze" 1
	use m58lr128gb
	configuration
	is "$board, $option: the configuration register is as the device tree says" "$value" 21c2
done

# The freezer gives up on a task after 20 s, and each of these erases takes longer.
for board in m29w320db m30lw128d; do
	use "$board"
	[ "$board" = m29w320db ] || must flash_unlock "$mtd"
	must put "$sim/timing" typical
	spoil $((size - UNIT)) $UNIT
	erase "$mtd" 0 "$size" &
	until_busy
	ok "$board: the system suspends while the whole chip is erased" put /sys/power/state freeze
	must put "$sim/timing" instant
	ok "$board: that erase then succeeds" wait $!
	ok "$board: and its last block is blank" chip_blank $((size - UNIT)) $UNIT
done
