# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# After a power cut the other driver mounts the file system, and finds all that was synced. That is
# what happens when a board falls back to an older kernel, or boots a newer one.
#
# JFFS2 unlocks alloc_sem twice if a write fails and it then finds no room to retry, on any MTD.
# allow: ^WARNING: bad unlock balance detected
# It also has the leak that power-cut.sh describes.
# allow: ^leak: [a-z_]* jffs2_prealloc_raw_node_refs jffs2_erase_pending_blocks
# guest: uml
# each: ubifs jffs2
# append: panic_on_warn=1

. /tests/guest/lib/flash.sh
. /tests/guest/lib/cuts.sh
fs=$PARAM
must modprobe stnor-sim timing=instant
must modprobe "$fs"

# start_under stock|stnor: from power-up.
start_under() {
	driver=$1
	must put "$sim/faults/clear" 1
	must put "$sim/driver" none
	must put "$sim/power" cycle
	must put "$sim/driver" "$driver"
	use "$board"
	[ "$driver:$board" != stock:m58lr128gb ] || must flash_unlock "$mtd"
	carve $((0x100000)) $((blocks * block))
}

start_under_other() {
	if [ "$driver" = stock ]; then start_under stnor; else start_under stock; fi
}

# empty_files FIRST LAST: stops at the first error.
empty_files() {
	local number

	for number in $(seq "$1" "$2"); do
		true >"empty$number" || return
	done
}

# cut_among_small_nodes LIMIT
#
# UBIFS mends a torn write only if the damage ends within writebufsize of the node that it begins
# in. Empty files fill its buffer with small nodes, so a large program tears several. The first few
# files leave that buffer aligned, and the next program is then the largest that a flush has.
cut_among_small_nodes() {
	rm -f empty* && empty_files 1 8 || return
	arm program_cut "$1"
	empty_files 9 40
}

# cut_in_work FAULT LIMIT
cut_in_work() {
	arm "$@"
	ledger work /tmp/ledger "$random" 5000
}

# run ROUND: the drivers take turns, so each gets every kind of cut.
run() {
	mount_fs "$fs" && in_mnt ledger check /tmp/ledger || return
	case $(($1 / 2 % 4)) in
	0) in_mnt ledger work /tmp/ledger "$random" 2 &&
		survives in_mnt cut_among_small_nodes $((1 + $1 / 8)) ;;
	1) survives in_mnt cut_in_work program_cut 128 ;;
	2) survives in_mnt cut_in_work power_cut 10000 ;;
	3) survives in_mnt cut_in_work erase_cut 1 ;;
	esac || return
	! powered || { echo "the power was never cut" && false; }
}

cuts() {
	local round

	for round in $(seq 0 $((CUTS - 1))); do
		run "$round" >run.log 2>&1 ||
			{ echo "in round $round, under $driver:" && cat run.log && return 1; }
		unmount_fs 2>/dev/null || return
		start_under_other
	done
}

CUTS=$((7 + SCALE))
[ "$fs" = ubifs ] && blocks=22 || blocks=8

for board in $(sample "m29w128gh m58lr128gb" "m29w128gh m58lr128gb m30lw128d m29w320db"); do
	must put "$SIMS/add" "$board"
	coldplug
	use "$board"
	for maker in stnor stock; do
		start_under $maker
		rm -f ledger
		must put "$sim/faults/seed" "$SEED"
		must make_fs "$fs"

		ok "$board: $CUTS cuts of the $fs that $maker made" hushed cuts || exit
		ok "$board: $driver mounts it" mount_fs "$fs" || exit
		ok "$board: all that was synced is there" in_mnt ledger check /tmp/ledger
		ok "$board: and more can be written" in_mnt ledger work /tmp/ledger "$SEED" 2
		must unmount_fs
		count power-cuts-between-drivers $CUTS
	done
done
