# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# A board can move between the kernel's CFI drivers and these, and keep its data.
# dt: tests/guest/dt/boards.dtsi

. /tests/guest/lib/flash.sh
. /tests/guest/lib/exchange.sh
boot instant
must modprobe -a ubifs jffs2

# hand_to stock|stnor
hand_to() {
	must put "$sim/driver" "$1"
	use "$board"
	# We lock it again at unbind, and the stock driver leaves a chip as locked as it finds it.
	[ "$1:${board%-pointers}" != stock:m58lr128gb ] || must flash_unlock "$mtd"
}

for board in $(sample "m30lw128d m29w128gh" "m30lw128d m58lr128gb m29w128gh m29w320db"); do
	use "$board"
	noise ours 5001
	noise theirs 5001
	must flashes $((UNIT + 1)) ours
	hand_to stock
	ok "$board: stock reads what we wrote" bytes same "$mtd" $((UNIT + 1)) ours
	ok "$board: stock erases and writes" flashes $((UNIT + 1)) theirs
	hand_to stnor
	ok "$board: we read that" bytes same "$mtd" $((UNIT + 1)) theirs

	exchange jffs2 $((4 * UNIT)) $((6 * block)) stnor stock
	exchange ubifs $((0x100000 + 2 * UNIT)) $((22 * block)) stock stnor
done

for board in $(sample m30lw128d-pointers "m30lw128d-pointers m58lr128gb-pointers"); do
	use "$board"
	exchange jffs2 $((4 * UNIT)) $((6 * block)) stnor stock
done
