# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# After a power cut a file system mounts, and has all that was synced.
#
# The CPU outlives the chip here, so whatever fails while the power is off is of no account.
# JFFS2 leaks what it has reserved for a clean marker if it cannot write one, on any MTD.
# allow: ^leak: [a-z_]* jffs2_prealloc_raw_node_refs jffs2_erase_pending_blocks
# dt: tests/guest/dt/partitions.dtsi tests/guest/dt/enhanced-ubi.dtsi
# each: ubifs jffs2 jffs2-pointers
# append: panic_on_warn=1

. /tests/guest/lib/flash.sh
. /tests/guest/lib/cuts.sh
boot instant
fs=${PARAM%-pointers}
must modprobe "$fs"

# run ROUND: from power-up to the cut.
run() {
	# Recovery writes and erases too, and may itself be cut.
	case $fs:$(($1 % 16)) in
	*:4 | *:12) arm program_cut $((1 + 512 / program)) ;;
	ubifs:6 | ubifs:14) arm erase_cut 2 ;;
	esac
	survives mount_fs "$fs" || return
	powered || return 0
	survives in_mnt ledger check /tmp/ledger || return
	case $(($1 % 16)) in
	1) arm erase_cut 1 ;;
	2 | 5 | 9 | 13) arm power_cut 10000 ;;
	4 | 12) ;;
	*) arm program_cut $((8192 / program)) ;;
	esac
	survives in_mnt ledger work /tmp/ledger "$random" 5000 || return
	! powered || { echo "the power was never cut" && false; }
}

# A board with pointers is not in the device tree, and gets the same eight blocks by hand.
find_partition() {
	if has_pointers; then
		carve $((0x100000)) $((8 * block))
	else
		partition "$board-$label"
	fi
}

restart() {
	umount /mnt
	[ ! -e /sys/class/ubi/ubi0 ] || detach_ubi || return
	must put "$sim/faults/clear" 1
	power_cycle
	find_partition
}

# cuts: stops at the first loss.
cuts() {
	local round=0

	while [ $round -lt "$CUTS" ]; do
		run $round >run.log 2>&1 || { echo "in round $round:" && cat run.log && return 1; }
		restart 2>/dev/null || return
		round=$((round + 1))
	done
}

# A cut inside the largest program leaves garbage furthest from the last good node. Which of a
# node's programs are that large depends on where it starts, and about one in five is.
cut_in_page() {
	noise page 4096
	for _ in $(seq 64); do
		mount_fs "$fs" && in_mnt ledger check /tmp/ledger && true >/mnt/page || return
		# That program is not used beside an erase, so let those of the mount end.
		sleep 1
		dmesg -c >/dev/null
		arm program_cut 32
		dd if=page of=/mnt/page bs=4096 conv=notrunc,fsync
		restart || return
		! dmesg | grep -q "$board: power lost in a program of $largest bytes" || return 0
	done
	return 1
}

case $PARAM in
ubifs) label=ubi boards="m30lw128d m58lr128gb m29w128gh" CUTS=$((2 * SCALE)) ;;
jffs2) label=jffs2 boards=$FAMILIES CUTS=$((3 * SCALE)) ;;
jffs2-pointers) boards=$WITH_POINTERS CUTS=$((2 + SCALE)) ;;
esac

for board in $boards; do
	use "$board"
	find_partition
	case $board in
	m29w128g*) program=256 largest=512 ;;
	m58*) program=64 ;;
	m30*) program=32 ;;
	m29w320d*) program=2 ;;
	*) program=1 ;;
	esac
	fast_paths || [ "$program" = 1 ] || program=2 largest=2
	rm -f ledger
	must put "$sim/faults/seed" "$SEED"
	must make_fs "$fs"
	must mount_fs "$fs"
	must in_mnt ledger work /tmp/ledger "$SEED" 4
	must unmount_fs

	ok "$board: $CUTS cuts" hushed cuts || exit
	[ "$board" != m29w128gh ] ||
		ok "$board: a cut inside a $largest-byte program" hushed cut_in_page || exit
	must mount_fs "$fs"
	ok "$board: all that was synced is there" in_mnt ledger check /tmp/ledger
	ok "$board: and more can be written" in_mnt ledger work /tmp/ledger "$SEED" 2
	must unmount_fs
	counter power_cuts
	ok "$board: the emulator saw the cuts" test "$value" -ge "$CUTS"
	count power-cuts "$value"
done

[ ! -e /proc/lockdep_stats ] ||
	ok "lockdep has found nothing" grep -q 'debug_locks: *1' /proc/lockdep_stats
