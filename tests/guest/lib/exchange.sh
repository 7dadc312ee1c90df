# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash disable=SC2154
# Two drivers take turns at one file system. The test defines "hand_to DRIVER".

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
