# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash disable=SC2034
# Making emulated flashes wear.

. /tests/guest/lib/flash.sh

# pick BOARD: as use(), and sets the name of its $device and its $health directory.
pick() {
	use "$1"
	device=$(readlink -f "$attrs/..")
	health=$device/stnor/health device=${device##*/}
}

# erase_with FAULT VALUE OFFSET: erases one block while the chip has that fault.
erase_with() {
	local status=0

	put "$sim/faults/$1" "$2" && erase "$mtd" "$3" "$block" || status=$?
	put "$sim/faults/clear" 1 && return $status
}

# wears OFFSET: one erase of that block fails, and a retry cures it.
wears() { must erase_with erase 1 "$1"; }

# breaks OFFSET: the block cannot be erased.
breaks() { fails "$board: an erase fails for good" Input/output erase_with erase always "$1"; }
