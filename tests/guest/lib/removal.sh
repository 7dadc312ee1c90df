# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# A driver goes away while its MTD is open or busy, and comes back. QUICK names boards.

. /tests/guest/lib/flash.sh
boot instant
noise data 2000

find_driver() {
	local path

	path=$(realpath "$class/device")
	device=${path##*/} driver=$(realpath "$path/driver")
}

unbind() { put "$driver/unbind" "$device"; }

# goes PATH: on 6.1 a work item removes an MTD that was still open at unbind.
goes() {
	for _ in $(seq 100); do
		[ -e "$1" ] || return 0
		sleep 0.1
	done
	return 1
}

works_again() {
	use "$board"
	ok "$board: works again" flashes $UNIT data
}

# interrupt WHAT COMMAND...: unbinds the driver while the command has the chip busy.
interrupt() {
	local what="$1"
	shift

	must put "$sim/timing" typical
	"$@" >job.log 2>&1 &
	until_busy
	fails "$board: rmmod is refused during $what" "in use|unavailable" rmmod "${driver##*/}"
	ok "$board: unbind is not" unbind
	reads "$board: and leaves the chip in read mode" "$sim/read_mode" 1
	must put "$sim/timing" instant
}

# done_or_told CHECK...: the interrupted command did its work, or said that the device had gone.
done_or_told() {
	if wait $!; then "$@"; else grep "No such device" job.log; fi
}

# through_open_file COMMAND...: its input and output are the MTD that was opened earlier.
through_open_file() { "$@" <&3 >&3; }

for board in $(sample "$QUICK"); do
	use "$board"
	find_driver

	exec 3<>"$mtd"
	fails "$board: rmmod is refused while the MTD is open" "in use|unavailable" \
		rmmod "${driver##*/}"
	ok "$board: unbind is not" unbind
	fails "$board: then a read fails" "No such device" through_open_file dd bs=16 count=1
	fails "$board: and a write" "No such device" through_open_file dd if=data
	exec 3<&-
	ok "$board: the MTD goes with its last user" goes "$class"
	must put "$driver/bind" "$device"
	works_again

	carve $UNIT $UNIT
	exec 3<>"$part"
	ok "$board: unbind while a partition is open" unbind
	fails "$board: then a read of it fails" "No such device" through_open_file dd bs=16 count=1
	must put "$driver/bind" "$device"
	exec 3<&-
	ok "$board: the partition goes with its last user" goes "/sys/class/mtd/mtd$index"
	works_again

	spoil 0 $UNIT
	interrupt "an erase" erase "$mtd" 0 $UNIT
	ok "$board: the erase is done, or has failed" done_or_told chip_blank 0 $UNIT
	must put "$driver/bind" "$device"
	use "$board"

	[ "$board" = m29w128gh ] && length=$((2 * UNIT)) || length=20000
	noise long "$length"
	interrupt "a write" write "$mtd" $((4 * UNIT)) long
	ok "$board: the write is done, or has failed" done_or_told chip_holds $((4 * UNIT)) long

	ok "$board: rmmod" rmmod "${driver##*/}"
	coldplug
	works_again
done

# With all the drivers bound and idle, everything unloads.
ok "every module unloads" rmmod m30lw128d m58lr128g m29w128g m29w320d m50lpw116 \
	stnor_aamux stnor_intel stnor_amd stnor_core stnor_sim
is "and none of ours is left" "$(grep -c stnor /proc/modules)" 0
is "nor any MTD" "$(ls /sys/class/mtd)" ""
