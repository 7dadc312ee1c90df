# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# mtd-utils know one block size, and pass a whole device with several in one call.
# dt: tests/guest/dt/boards.dtsi

. /tests/guest/lib/flash.sh
boot instant

# An image of $size bytes with data in the small blocks at either end.
make_image() {
	noise first 0x11000
	noise last 0x11000
	{ cat first && bytes fill $((size - 2 * 0x11000)) 0xff && cat last; } >"image-$size"
}

for board in m58lr128gb m29w320dt $(sample m50lpw116 "m50lpw116 m58lr128gt m29w320db"); do
	use "$board"
	[ -e "image-$size" ] || make_image
	get "$class/numeraseregions"
	ok "$board: has blocks of several sizes" test "$value" -gt 1

	spoil 0 $UNIT
	spoil $((size - UNIT)) $UNIT
	must flash_erase -q "$mtd" 0 0
	ok "$board: flash_erase" chip_blank 0 "$size"

	spoil 0 $UNIT
	spoil $((size - UNIT)) $UNIT
	ok "$board: flashcp" flashcp "image-$size" "$mtd"
	ok "$board: the chip holds the image" chip_holds 0 "image-$size"

	# These have no supply for VID here.
	[ "${board#m29w320d}" = "$board" ] || continue
	ok "$board: flash_lock" flash_lock "$mtd"
	is "$board: every block is locked" \
		"$(protection | cut -d x -f 3 | cut -d ' ' -f 2 | uniq)" volatile
	ok "$board: flash_unlock" flash_unlock "$mtd"
	ok "$board: no block is locked" locks_are unlocked "$mtd"
done
