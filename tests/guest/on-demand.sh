# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# Under cfi-flash, stnor-cfi has the module of the chip's family loaded, and no other.
# guest: uml arm x86-6.1

. /tests/guest/lib/flash.sh

families() { grep -o '^m[0-9][0-9a-z]*' /proc/modules; }

noise data 3001
must modprobe stnor-sim timing=instant
must modprobe stnor-cfi
is "stnor-cfi alone loads no family" "$(families)" ""

for board in $VARIANTS; do
	family=${board%[hltb]}
	must put $SIMS/add "$board:compatible=cfi-flash"
	use "$board"
	is "$board: the driver" "$(basename "$(readlink "$class/device/driver")")" stnor-cfi
	is "$board: the module" "$(families)" "$family"
	reads "$board: its row" "$attrs/partname" "$(upper "$board")"
	ok "$board: it is written" flashes $UNIT data
	fails "$board: the module is held" "in use|temporarily unavailable" rmmod "$family"
	must put $SIMS/remove "$board"
	ok "$board: until the board goes" rmmod "$family"
done

# last_block_works: on an M30LW128D that is in the die which has no IDs.
last_block_works() {
	case $board in
	m30*) flash_lock "$mtd" $((size - UNIT)) 1 && flash_unlock "$mtd" || return ;;
	m58*) flash_unlock "$mtd" || return ;;
	esac
	flashes $((size - UNIT)) data
}

for board in $FAMILIES; do
	family=${board%[hltb]}
	rm "$(find /lib/modules -name "$family.ko")"
	must put $SIMS/add "$board:compatible=cfi-flash"
	is "$board: one line names its missing module" "$(dmesg | grep -c "module $family\b")" 1
	# Without CFI, the stock drivers do not find it under cfi-flash either.
	[ "$board" != m50lpw116 ] || continue
	use "$board"
	reads "$board, its module missing: no row" "$attrs/partname" CFI
	ok "$board, its module missing: it is written" last_block_works
done

must put $SIMS/add m29w256gl
is "a sister with the same first ID misses no module" "$(dmesg | grep -c 'module m29w128g')" 1
