# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# Every variant binds to its device-tree node, and honours its partitions.
# dt: tests/guest/dt/partitions.dtsi

. /tests/guest/lib/flash.sh
boot instant

# The M29W128G can be ordered with all its volatile bits set at power-up.
use m29w128gl
must put "$sim/options" locked-at-power-up
power_cycle
noise image 20001

for board in $VARIANTS; do
	use "$board"
	reads "$board: its name" "$attrs/partname" "$(upper "$board")"
	spoil 0 0xc0000

	partition "$board-image"
	ok "$board: an ordinary partition starts unlocked" locks_are unlocked "$part"
	must flash_erase -q "$part" 0 0
	ok "$board: flash_erase clears it" chip_blank 0x60000 0x40000
	ok "$board: flashcp writes it" flashcp image "$part"
	ok "$board: the image is at the partition's offset" chip_holds 0x60000 image

	partition "$board-boot"
	fails "$board: a read-only partition refuses flashcp" "Permission denied" \
		flashcp image "$part"
	ok "$board: and can be read" bytes all "$part" 0 0x40000 0
	ok "$board: nothing before the image has changed" bytes all "$sim/array" 0 0x60000 0
	ok "$board: nor anything after it" bytes all "$sim/array" 0xa0000 0x20000 0

	partition "$board-env"
	case $board in
	m58* | m50* | m29w128gl)
		is "$board: the read-only and lock partitions stay locked" \
			"$(protection | grep -v ' 0x000[0-5].... 0x.* volatile' | head -n 1 | cut -c 5-14)" \
			0x00060000
		fails "$board: so an erase is refused" "Read-only" erase "$part" 0 $UNIT
		ok "$board: until flash_unlock" flash_unlock "$part"
		;;
	esac
	must erase "$part" 0 $UNIT
	ok "$board: the lock partition erases" chip_blank 0x40000 $UNIT
done
