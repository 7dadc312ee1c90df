# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# A board can move between the kernel's CFI drivers and these, and keep its data.
# dt: tests/guest/dt/boards.dtsi

. /tests/guest/lib/flash.sh
boot instant
must modprobe -a ubifs jffs2

# hand_to stock|stnor
hand_to() {
	must put "$sim/driver" "$1"
	use "$board"
	# We lock it again at unbind, and the stock driver leaves a chip as locked as it finds it.
	[ "$1:$board" != stock:m58lr128gb ] || must flash_unlock "$mtd"
}

# in_fs FS OFFSET SIZE COMMAND...
in_fs() {
	local fs="$1"

	carve "$2" "$3"
	shift 3
	mount_fs "$fs" && in_mnt "$@" && unmount_fs
}

check_and_work() { ledger check /tmp/ledger && ledger work /tmp/ledger "$1" 3; }

# exchange FS OFFSET SIZE FIRST SECOND: FIRST makes it, then each reads what the other wrote.
exchange() {
	rm -f ledger
	hand_to "$4"
	carve "$2" "$3"
	must make_fs "$1"
	must mount_fs "$1"
	must in_mnt ledger work /tmp/ledger "$SEED" 4
	must unmount_fs
	hand_to "$5"
	ok "$board: $5 continues the $1 that $4 made" in_fs "$1" "$2" "$3" check_and_work $((SEED + 1))
	hand_to "$4"
	ok "$board: and $4 reads that" in_fs "$1" "$2" "$3" ledger check /tmp/ledger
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
