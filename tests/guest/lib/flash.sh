# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash disable=SC2034
# The boards of a guest test, and what a user does with one.

. /tests/vm/tap.sh

VARIANTS="m30lw128d m58lr128gt m58lr128gb m29w128gh m29w128gl m29w320dt m29w320db m50lpw116"
FAMILIES="m30lw128d m58lr128gb m29w128gh m29w320db m50lpw116"
# The Intel-style ones again, on buses that can be read as memory. use() adds these boards.
WITH_POINTERS="m30lw128d-pointers m58lr128gb-pointers m50lpw116-pointers"
SIMS=/sys/kernel/debug/stnor-sim

# A whole number of blocks on every part.
UNIT=$((0x20000))

# boot TIMING: the drivers load by themselves. Without a device tree each family gets a board.
boot() {
	[ -d /proc/device-tree ] ||
		must modprobe stnor-sim "chips=$(echo "$FAMILIES" | tr ' ' ,)"
	coldplug
	boot_timing=$1
	for sim in "$SIMS"/*/; do
		must put "$sim/timing" "$1"
	done
}

# sample QUICK [ALL]: the boards of a slow test. A soak has every family, unless ALL says which.
sample() { [ "$SCALE" = 1 ] && echo "$1" || echo "${2:-$FAMILIES}"; }

has_pointers() { [ "$board" != "${board%-pointers}" ]; }

# use BOARD: sets the variables that the other functions act on. $mtd is its first MTD.
use() {
	local name

	board=$1 sim=$SIMS/$1
	if has_pointers && [ ! -d "$sim" ]; then
		must put "$SIMS/add" "${board%-pointers}:pointers:name=$board:timing=$boot_timing"
	fi
	read -r name <"$sim/mtd"
	[ -c "/dev/$name" ] || must test -c "/dev/mtd-of-$board"
	mtd=/dev/$name class=/sys/class/mtd/$name attrs=/sys/class/mtd/$name/device/stnor
	read -r size <"$class/size"
	read -r block <"$class/erasesize"
}

# partition LABEL: sets $part and its $index.
partition() {
	local name label

	while read -r name _ _ label; do
		[ "$label" = "\"$1\"" ] || continue
		part=/dev/${name%:} index=${part#/dev/mtd}
		return 0
	done </proc/mtd
	must grep "\"$1\"" /proc/mtd
}

# carve OFFSET SIZE: a new partition of $mtd, as partition() sets it.
carve() {
	must mtdpart add "$mtd" "$board-$1-$2" "$1" "$2"
	partition "$board-$1-$2"
}

upper() { echo "$1" | tr '[:lower:]' '[:upper:]'; }

# put FILE TEXT: for the functions that take a command.
put() { echo "$2" >"$1"; }

# get FILE: a line of it, in $value. Starting cat costs more than most tests.
get() { read -r value <"$1"; }

# reads TITLE FILE EXPECTED
reads() {
	value=
	get "$2"
	is "$1" "$value" "$3"
}

# counter NAME: one of the emulator's counts, in $value.
counter() {
	local name

	while read -r name value; do
		[ "$name" != "$1" ] || return 0
	done <"$sim/counters"
	must grep "^$1 " "$sim/counters"
}

# counted TITLE NAME: the emulator has seen at least one.
counted() {
	counter "$2"
	ok "$1" test "$value" -gt 0
}

fast_paths() { get /sys/module/stnor_core/parameters/fast_paths && [ "$value" = Y ]; }

# counted_if_fast TITLE NAME: at least one with the fast paths, and none without.
counted_if_fast() {
	if fast_paths; then
		counted "$@"
	else
		counter "$2"
		is "$1 only as a fast path" "$value" 0
	fi
}

# noise FILE LENGTH: data that differs from call to call, and that SEED repeats.
noise() {
	noise_calls=$((${noise_calls:-0} + 1))
	bytes random "$2" $((SEED + noise_calls * 7919)) >"$1"
}

# write DEVICE OFFSET FILE: in one call.
write() { dd "if=$3" "of=$1" bs=1M "seek=$(($2))" oflag=seek_bytes conv=notrunc; }

erase() { mtd_debug erase "$1" "$2" "$3"; }

# These look at the chip's cells, behind the driver's back.
chip_holds() { bytes same "$sim/array" "$1" "$2"; }
chip_blank() { bytes all "$sim/array" "$1" "$2" 0xff; }

# spoil OFFSET LENGTH: zeros there, so that an erase shows.
spoil() {
	bytes fill "$2" 0 | dd "of=$sim/array" bs=64k "seek=$(($1))" oflag=seek_bytes conv=notrunc \
		2>/dev/null
}

# flashes OFFSET FILE: erases the blocks that it needs, writes it, and finds it in the chip.
flashes() {
	local start=$(($1 / block * block)) end

	end=$(($1 + $(stat -c %s "$2")))
	erase "$mtd" $start $(((end - start + block - 1) / block * block)) &&
		write "$mtd" "$1" "$2" && chip_holds "$1" "$2" && bytes same "$mtd" "$1" "$2"
}

# locks_are STATE DEVICE [OFFSET BLOCKS]: STATE is locked or unlocked.
locks_are() {
	local state="$1" report
	shift

	report=$(flash_lock -i "$@") || return
	echo "$report"
	[ "${report#*"status: $state"}" != "$report" ]
}

# protection: the driver's list of blocks and their locks.
protection() {
	local device

	device=$(readlink "$class/device")
	cat "/sys/kernel/debug/stnor/${device##*/}/protection"
}

# power_cycle: the board starts again, and so does its driver.
power_cycle() {
	must put "$sim/power" reboot
	use "$board"
}

# gets_busy: one look would not do, since a chip is in read mode whenever data is read back. Nor
# would a pause between looks, since starting a program can take as long as a whole write. A word
# program is over before this task gets the CPU, and shows only in its count.
gets_busy() {
	local tries=10000 words=

	while get "$sim/read_mode" && [ "$value" = 1 ]; do
		counter word_programs
		[ "$value" = "${words:=$value}" ] || return 0
		[ $((tries -= 1)) != 0 ] || { echo "$board stays idle" && return 1; }
		# There a running task takes no time, so this one would never give up the CPU.
		[ "$GUEST" != uml ] || usleep 10
	done
}

# until_busy: waits for a command in the background to reach the chip.
until_busy() { must gets_busy; }

# configuration: an idle M58LR128G's configuration register, by raw bus cycles, in $value.
configuration() {
	put "$sim/cycle" "0 0x90"
	put "$sim/cycle" 0xa
	get "$sim/cycle"
	put "$sim/cycle" "0 0xff"
	value=$(printf %04x "$value")
}

attach_ubi() { ubiattach -d 0 -p "$part"; }
detach_ubi() { ubidetach -d 0; }

# takes_pointers COMMAND...: it succeeds, and the bus gives out a pointer meanwhile.
takes_pointers() {
	local before

	counter pointers
	before=$value
	"$@" || return
	counter pointers
	[ "$value" -gt "$before" ] || { echo "$board gave out no pointer" && false; }
}

# mount_fs ubifs|jffs2: $part on /mnt. JFFS2 must scan through a pointer if the board has them.
mount_fs() {
	if [ "$1" = jffs2 ] && has_pointers; then
		takes_pointers mount -t jffs2 "mtd$index" /mnt
	elif [ "$1" = jffs2 ]; then
		mount -t jffs2 "mtd$index" /mnt
	else
		attach_ubi && mount -t ubifs ubi0:data /mnt
	fi
}

unmount_fs() {
	umount /mnt && { [ ! -e /sys/class/ubi/ubi0 ] || detach_ubi; }
}

# make_fs ubifs|jffs2: an empty one on $part.
make_fs() {
	if [ "$1" = jffs2 ]; then
		flash_erase -q -j "$part" 0 0
	else
		ubiformat -q -y "$part" && attach_ubi && ubimkvol /dev/ubi0 -m -N data && detach_ubi
	fi
}

# in_mnt COMMAND...
in_mnt() {
	local status=0

	cd /mnt && "$@" || status=$?
	cd /tmp && return $status
}
