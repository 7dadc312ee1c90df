# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# The self-check names the board and its partitions, and keeps out of read-only ones.
# guest: uml
# dt: tests/guest/dt/self-check.dtsi

. /tests/guest/lib/self-check.sh
must modprobe stnor-cfi
boot instant

# in_partition PURPOSE COMMAND OFFSET...
in_partition() {
	local command="$2"

	partition "$board-$1"
	shift 2
	"$command" "$part" "$@"
}

# The question, which is answered with no.
ask() { stnor-self-check "$@" </dev/null; }

# guarded GUARD PURPOSE OFFSET...
guarded() {
	local guard="$1" purpose="$2"
	shift 2

	ok "$board: $guard is kept from $purpose at $*" \
		exits 2 "read-only partition \"$board-$guard\"" in_partition "$purpose" ask "$@"
}

# lies_in PURPOSE OFFSET PARTITIONS: the question names those, and no others.
lies_in() {
	in_partition "$1" ask "$2" 2>said
	sed -n 's/^ *in the \(.*\) partition ".*-\(.*\)".*/\1 \2/p; s/^Go on?.*/?/p' said >named
	is "$board: $2 in $1 is offered" "$(xargs <named)" "$3 ?"
}

# shellcheck disable=SC2016
odd='"-n "a" %s\c $(b) *\x0amode: x32\x0a010: zz\x09\x1bé"'
for board in intel $(sample "" "amd generic"); do
	use "$board"
	ok "$board: a read-only partition is refused" \
		exits 2 "\"$board-boot\". is a read-only" in_partition boot ask 0
	guarded boot all 0x20000
	guarded boot all 0x40000 0
	guarded boot alias 0
	guarded boot across 0
	guarded key all 0xa0000
	guarded key outer 0x20000
	guarded image all 0x140000
	guarded unaligned all 0x200000
	lies_in across 0x20000 "writable all writable across"
	lies_in inner 0 "writable all writable outer writable inner"
	# The driver leaves this chip's power-up locks on in a read-only partition.
	[ "$board" != intel ] || in_partition window flash_unlock
	lies_in window 0 "writable all read-only image writable window"

	note_state
	ok "$board: it passes in a window" in_partition window check 0 -y
	ok "$board: whose name is in the report" grep -F "\"$board-window\" (mtd$index)" report
	ok "$board: it passes in a partition with an odd name" \
		exits 0 "is saved" in_partition all check 0x300000 -y
	ok "$board: which is text in the question" grep -F "partition $odd (mtd" said
	ok "$board: and in the report" grep -F "partition $odd (mtd" report
	ok "$board: the chip is as it was" unchanged
	section Partitions >listed
	ok "$board: a nested partition is listed at its place in the flash" \
		grep -Ex "mtd[0-9]+ +0x000a0000 0x00020000 read-only \"$board-key\"" listed
	is "$board: all its partitions are, and no other's" \
		"$(grep -c "\"$board-" listed) $(grep -Ec '"(amd|intel|generic)-' listed)" "10 10"

	original=$(cat "$attrs/device_id")
	must put "$SIMS/add" cfi:report=/tmp/report:name=replay
	use replay
	reads "the emulator reads that report" "$attrs/device_id" "$original"
	must put "$SIMS/remove" replay
done

is "the report names the board" "$(section Board)" \
	'model = "-e Bob'\''s "100%" \n board\x0aids: none"
compatible = "acme,board" "linux,dummy-virt"'
