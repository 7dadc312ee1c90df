# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# Flashes /image.bin to a chip of each family, measures the four fixups, moves a cfi-flash board
# from the kernel's driver to ours, and then wears a chip out. UBIFS dumps whole blocks to the
# kernel's log when it gives up, so the log is made large enough to lose nothing.
# append: log_buf_len=4M
# dt: tests/guest/dt/boards.dtsi
# timeout: 1800

. /tests/guest/lib/flash.sh
. /tests/demo/wear.sh

IMAGE=/image.bin
IMAGE_SIZE=$(stat -c %s $IMAGE)
DIE=$((0x800000))

die() {
	echo "FAILED: $*"
	exit 1
}

# The library's own reports only to the kernel's log.
must() { "$@" >log 2>&1 || die "$*: $(cat log)"; }

# show COMMAND...: run it as the user might.
show() {
	echo "  \$ $*"
	must "$@"
}

# measure ARGUMENT...: a stopwatch's microseconds, in $us.
measure() { us=$(stopwatch "$@") || die "stopwatch $*"; }

ratio() { awk "BEGIN { printf \"%.2f\", $1 / $2 }"; }
speed() { echo "$(($1 * 1000000 / 1024 / $2)) KiB/s"; }
now() { sed 's/ .*//' /proc/uptime; }

flash_image() {
	local start

	use "$1"
	echo
	if [ "$IMAGE_SIZE" -gt "$size" ]; then
		echo "$(cat "$attrs/partname"): left out, since the image is larger than its $size bytes"
		return
	fi
	cat "$attrs/partname"
	show mtdinfo "$mtd"
	sed -n 's/^Amount of eraseblocks:.*, \(.*\))/\1/p' log >size
	echo "    $(cat size), blocks of up to $((block / 1024)) KiB, ID $(cat "$attrs/device_id")"
	blocks=$(((IMAGE_SIZE + block - 1) / block))
	spoil 0 $((blocks * block))
	show flash_erase "$mtd" 0 $blocks
	must chip_blank 0 $((blocks * block))
	start=$(now)
	show flashcp $IMAGE "$mtd"
	must bytes same "$mtd" 0 $IMAGE
	must chip_holds 0 $IMAGE
	echo "    $(ratio "($(now) - $start)" 1) s; $mtd and the chip's cells both equal the image"
	flashed=$((flashed + 1))
}

two_dies() {
	local one length=$((0x8000))

	use m30lw128d
	must erase "$mtd" $((DIE - block)) $((2 * block))
	measure write "$mtd" $length $((DIE - length))
	one=$us
	measure write "$mtd" $length $((DIE - block)) $DIE
	echo "M30LW128D, dual-die A23 selection: each die has a controller of its own"
	echo "  one writer $(speed $length "$one"), one on each die $(speed $((2 * length)) "$us"):" \
		"$(ratio $((2 * one)) "$us") times as fast"
}

# timed_read OFFSET: sets $us, and $value to the erases that the chip suspended for it.
timed_read() {
	must put "$sim/counters" 0
	measure read "$mtd" 4096 "$1"
	counter erase_suspends
}

dual_operations() {
	local bank=$((0x100000))

	use m58lr128gb
	echo "M58LR128GB, multi-bank dual operations: a 4 KiB read while bank 1 erases"
	# The kernel's first pass through the code is slower than the rest.
	timed_read $((2 * bank))
	timed_read $((2 * bank))
	echo "  idle chip:  $us us"
	erase "$mtd" $bank "$block" 2>erase.log &
	until_busy
	timed_read $((2 * bank))
	echo "  in bank 2:  $us us, erase suspends: $value"
	timed_read $((bank + block))
	echo "  in bank 1:  $us us, erase suspends: $value"
	must grep -x 0 "$sim/read_mode"
	wait $! || die "$(cat erase.log)"
}

# program_block DRIVER: sets $us.
program_block() {
	must put "$sim/driver" "$1"
	use m29w128gh
	must erase "$mtd" 0 "$block"
	must put "$sim/counters" 0
	measure write "$mtd" "$block" 0
}

enhanced_buffer() {
	local stock

	use m29w128gh
	echo "M29W128GH x16, Enhanced Buffered Program: 128 KiB to the same chip"
	program_block stock
	stock=$us
	counter buffer_programs
	echo "  the kernel's driver: $(speed "$block" "$stock") in $value commands"
	program_block stnor
	counter enhanced_programs
	echo "  this one, which also reads back: $(speed "$block" "$us") in $value commands:" \
		"$(ratio "$stock" "$us") times as fast"
}

lpc_windows() {
	local writable=0 small

	echo "M50LPW116, LPC window mapping: no CFI table, and locks in a second window"
	use m50lpw116
	must erase "$mtd" 0 0x10000
	must flash_lock "$mtd"
	carve 0x3000 0x1000
	must flash_unlock "$part"
	echo x >byte
	for small in $(seq 0 15); do
		! write "$mtd" $((small * 4096)) byte 2>/dev/null || writable=$((writable + 1))
	done
	echo "  blocks 0 to 15 share a lock register; with one unlocked, $writable of 16 took a write"
	[ $writable = 1 ] || die "only the unlocked block should"

	must put $SIMS/add m50lpw116:lpc-id=15:name=second
	use second
	measure write "$mtd" 4096 0x10000
	echo "  a second chip, with ID straps 1111, is $mtd and programs at $(speed 4096 "$us")"
}

row() { printf '  %-36s %-24s %s\n' "$@"; }
identity() { echo "$(cat "$class/name"), $((size >> 20)) MiB, $((block >> 10)) KiB"; }

# survey DRIVER: what the board is and does now, a line each, in the file of that name.
survey() {
	local at=$((size - block))

	identity >"$1"
	must erase "$mtd" $at "$block"
	measure write "$mtd" "$block" $at
	speed "$block" "$us" >>"$1"

	measure read "$mtd" 4096 0
	erase "$mtd" $at "$block" >erase.log 2>&1 &
	until_busy
	measure read "$mtd" 4096 0
	wait $! || die "$(cat erase.log)"
	echo "$us us" >>"$1"

	bytes fill 4096 0 >zeros
	must put "$sim/faults/stuck" "$((at + 1000)) 1 1 silent"
	if ! write "$mtd" $at zeros 2>log; then
		sed -n '1s/.*: //p' log
	elif chip_holds $at zeros 2>log; then
		echo "no error, right data"
	else
		echo "no error, wrong data"
	fi >>"$1"
	must put "$sim/faults/clear" 1
}

switch_board() {
	local title theirs ours

	echo 'An M29W128GH that is described only as "cfi-flash" moves from stock to stnor-cfi'
	must put $SIMS/add m29w128gh:compatible=cfi-flash:name=flash:driver=stock
	use flash
	must put "$sim/timing" typical
	head -c "$block" $IMAGE >first
	must flashcp first "$mtd"
	survey stock
	show modprobe stnor-cfi
	echo "  \$ echo stnor >$sim/driver"
	must put "$sim/driver" stnor
	use flash
	must bytes same "$mtd" 0 first
	echo "    it finds an $(cat "$attrs/partname"), and reads what stock wrote"
	survey stnor
	[ "$(head -n 1 stock)" = "$(head -n 1 stnor)" ] || die "the MTD has changed"

	row "" stock stnor-cfi
	for title in "name, size, erase size" "writing a block" "a 4 KiB read during an erase" \
		"a write to a cell that is stuck"; do
		read -r theirs <&3 && read -r ours <&4 && row "$title" "$theirs" "$ours"
	done 3<stock 4<stnor
}

boot typical
echo "Linux $(uname -r) on $(uname -m), with emulated chips at their datasheets' typical times."
echo "The image has $IMAGE_SIZE bytes. Times are the guest's."

flashed=0
for board in $FAMILIES; do
	flash_image "$board"
done
[ $flashed != 0 ] || die "the image fits none of the chips"

for scene in two_dies dual_operations enhanced_buffer lpc_windows switch_board; do
	echo
	$scene
done

echo
echo "The image was written to $flashed chips, and no byte differs."

echo
wear_out
