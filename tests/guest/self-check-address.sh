# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# The self-check finds a dead address line without changing any data, and passes healthy chips whose
# blocks are equal.
# guest: uml
# append: mtdparts=sparse:256k(sparse-boot)ro,256k(sparse-data),256k@1m(sparse-tail)

. /tests/guest/lib/self-check.sh

# The driver's commands go astray too.
kill_line() {
	must put "$sim/tolerate" 1
	must put "$sim/faults/address_line" "$1 $2"
}

# holds OFFSET...: the chip is blank but for the same data at each of those offsets.
holds() {
	local offset

	must put "$sim/faults/clear" 1
	bytes fill "$size" 0xff >"$sim/array"
	for offset; do
		must write "$sim/array" "$offset" data
	done
	cp "$sim/array" cells
	must put "$sim/counters" 0
}

untouched() {
	chip_holds 0 cells && ! grep -E '^[a-z_]*(programs|erases) [1-9]' "$sim/counters"
}

# refuses BIT PATTERN COMMAND...
refuses() {
	local bit="$1" pattern="$2"
	shift 2

	ok "$board: bit $bit is in doubt: $pattern" \
		exits 2 "for bit $bit of the offset may be dead.*$pattern" "$@"
	ok "$board: and no cell was written" untouched
}

# finds BIT COMMAND...
finds() {
	local bit="$1"
	shift

	ok "$board: a write finds bit $bit dead" exits 1 "for bit $bit of the offset is dead" "$@"
	is "$board: and no other check runs" "$(grep -E '^(ok|FAILED) ' report | xargs)" \
		"FAILED address lines ok the old contents are back"
	ok "$board: the cells are as they were" chip_holds 0 cells
}

# passes TITLE COMMAND...
passes() {
	local title="$1"
	shift

	ok "$board: it passes with $title" "$@"
	ok "$board: the cells are as they were" chip_holds 0 cells
}

on_chip() { check -y "$mtd" "$@"; }

# stops BIT LEVEL CHECK ARGUMENT: some dead lines also keep the chip from answering the driver.
stops() {
	kill_line "$1" "$2"
	protection >/dev/null 2>&1
	if mtd_debug read "$mtd" 0 4 word >/dev/null 2>&1; then
		"$3" "$1" ${4:+"$4"} on_chip $SPARE
	else
		ok "$board: with bit $1 at $2 it cannot read" exits 2 "or an address line dead" \
			on_chip $SPARE
		ok "$board: and no cell was written" untouched
	fi
}

# lines_below SIZE: each of those bits at each level, as BIT:LEVEL.
lines_below() {
	local bit=1

	while [ $((1 << bit)) -lt "$1" ]; do
		echo "$bit:0 $bit:1"
		bit=$((bit + 1))
	done
}

must modprobe stnor-cfi
noise data 4096
# Small chips, since a line in doubt has the whole chip read. A soak tries every line of one.
for family in m29w320db m50lpw116 m29w160eb; do
	add_blank "$family:timing=instant"
	board=$family
	lines="15:0 20:1"
	[ $family != m29w160eb ] || lines=$(sample "$lines" "$(lines_below "$size")")
	for line in $lines; do
		bit=${line%:*} level=${line#*:}
		holds $SPARE $((SPARE ^ (bit < 12 ? 0 : 1 << bit)))
		if [ $((1 << bit)) -lt "$block" ]; then
			stops "$bit" "$level" refuses "repeats after $((1 << bit)) bytes"
		else
			stops "$bit" "$level" refuses "which has data"
		fi
		# A lower line also spoils the commands of an AMD-style chip.
		[ "$bit" -ge 14 ] || continue
		holds $((7 * UNIT))
		stops "$bit" "$level" finds
	done

	holds 0x100000 0x120000
	passes "a blank block, where only a write can tell" on_chip $SPARE
done

holds $SPARE $((SPARE + 0x2000))
stops 13 1 refuses "repeats after"
holds 0 $SPARE $((SPARE + UNIT))
passes "equal copies, where other data can tell" on_chip $SPARE
holds
passes "two blank blocks that are twins" on_chip $SPARE 0x60000
holds 0x60000
kill_line 20 0
refuses 20 "offset 0x160000 of the flash, which has data" on_chip $SPARE 0x60000
refuses 20 "which has data" without_debugfs -y "$mtd" 0x60000

# A wrong read of the twin, or a write between two reads, makes the same cells differ.
mkdir bin
cat >bin/mtd_debug <<-EOF
	#!/bin/sh
	$(command -v mtd_debug) "\$@" || exit
	[ \$3 != $((0x160000)) ] || ! mkdir /tmp/garbled || echo garbled 1<>"\$5"
EOF
chmod +x bin/mtd_debug
refuses 20 "which has data" env PATH="/tmp/bin:$PATH" stnor-self-check -y "$mtd" 0x60000
ok "though one read was wrong" test -d garbled

holds
carve $((8 * UNIT)) $((8 * UNIT))
must modprobe jffs2
must mount -r -t jffs2 "mtd$index" /mnt
refuses 20 "in use through mtd$index" on_chip $SPARE
must umount /mnt

# The twin of this small block is a blank part of a large one that has data.
add_blank m29w320db:timing=instant
holds 0x1c000
kill_line 16 1
refuses 16 "offset 0x16000 of the flash, which has data" on_chip 0x6000

# One of two chips side by side shows that its line works, and the other does not.
add_blank m29w160eb:interleave=2:timing=instant
printf '\252\252\001\001' >data
holds $SPARE
printf '\252\252\002\002' >data
must write "$sim/array" 0 data
cp "$sim/array" cells
refuses 18 "which has data" on_chip $SPARE

# Nor does one chip speak for the next.
noise data 4096
add_blank m29w160eb:stacked=2:timing=instant
holds $SPARE $((SPARE + 0x80000)) 0x200000
refuses 19 "which has data" on_chip $SPARE

# The boot loader is the twin, and is only in a read-only partition.
must put "$SIMS/remove" board
must put "$SIMS/add" m29w160eb:name=sparse:timing=instant
use sparse
size=$((0x200000))
partition sparse-data
holds 0
kill_line 18 0
refuses 18 "offset 0x0 of the flash, which has data" check -y "$part" 0
refuses 18 "in the read-only mtd" check -y "$part" 0x10000
holds 0x40000 0x110000
if grep -q '^mtd.*: 00200000 ' /proc/mtd; then
	skip "a twin in no MTD" "the kernel keeps an MTD for the whole chip"
else
	refuses 19 "offset 0xc0000 of the flash, which no MTD can read" check -y "$part" 0
fi
