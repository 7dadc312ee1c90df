# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# The self-check passes on good chips and leaves them as they were. Its report can be replayed.
# guest: uml
# require: line [0-9]+ of the report wrong-mode is not as

. /tests/guest/lib/self-check.sh

timed_commands() { section Times | awk 'NR > 1 { print $1 }' | xargs; }
skipped() { sed -n 's/^skipped \([^(]*\) (.*/\1/p' report | xargs; }

# The emulated chips take their typical times, and VPPH shortens them.
times_are_plausible() {
	section Times | awk 'NR > 1 && $1 != "lock" && $1 != "suspend" {
		print
		if ($3 > $4 || $4 > $5 || $5 > $7 || $4 < $6 / 4 || $4 > $6 * 1.25)
			wrong = 1
	} END { exit wrong }'
}

expected_times_are_the_parameters() {
	section Times | awk 'NR > 1 { print $1 "_us", $6, $7 }' | while read -r line; do
		section Parameters | grep -E "^$line( |\$)" || { echo "no $line" && return 1; }
	done
}

# What an emulated chip must have in common with the one in the report.
identity() {
	cat "$attrs/partname" "$attrs/manufacturer_id" "$attrs/device_id" "$class/size" \
		"$class/erasesize" "$class/writesize"
	grep -E '^(bank_width|interleave) ' "$sim/info"
	cat /sys/kernel/debug/stnor/*/cfi 2>/dev/null
}

# passes BOARD COMMANDS SKIPPED [OFFSET2]
passes() {
	local original

	add "$1"
	ok "$1 passes" check -y "$mtd" $SPARE ${4:+"$4"}
	ok "$1: and is as it was" unchanged
	is "$1: the commands that were timed" "$(timed_commands)" "$2"
	ok "$1: their times" times_are_plausible
	ok "$1: the expected times" expected_times_are_the_parameters
	is "$1: the checks that were skipped" "$(skipped)" "$3"
	[ -z "${4:-}" ] || ok "$1: it writes in a suspend" grep 'write during.*([1-9].* susp' report

	original=$(identity)
	sed 's/^/> /; s/$/\r/' report >mail
	add cfi:report=/tmp/mail
	is "$1: the report makes the same chip" "$(identity)" "$original"
}

must modprobe stnor-cfi
second=$((3 * UNIT))
passes m29w128gh "word buffer page erase suspend lock" "" $second
passes m29w320db:wires=vid "word erase suspend" "volatile lock"
passes m30lw128d:x8 "word buffer erase suspend" "volatile lock"
passes m58lr128gt:wires=vpph:st-prop=factory-program "word buffer stream erase suspend lock" ""
passes m50lpw116 "word erase suspend" ""
[ "$SCALE" = 1 ] || {
	passes m30lw128d:interleave=2 "word buffer erase suspend" "volatile lock"
	passes m58lr128gb "word buffer erase suspend lock" "" $second
	passes m50lpw116:lpc-id=3 "word erase suspend" "" $second
	passes 28f640j3:stacked=2 "word buffer erase suspend" "volatile lock" $second
	passes am29lv065d "word erase suspend" "volatile lock" $second
}

# Here MEMLOCK would set a non-volatile lock.
add m29w128gl:prop=use-advanced-sector-protection:timing=instant
carve $UNIT $((3 * UNIT))
ok "it passes in a partition" check -y "$part" $UNIT
ok "with the volatile lock" grep -x 'ok *volatile lock.*' report
ok "and that chip is as it was" unchanged
is "no non-volatile lock was cleared" "$(timed_commands | grep -c unlock)" 0

add m29w320db:timing=instant:wires=vid
must umount /sys/kernel/debug
ok "a small block is named" exits 0 "of 8192 bytes at offset 0x6000" check -y "$mtd" 0x6000
ok "it mounts debugfs for the CFI table" grep '^010: 51 52 59' report
is "and unmounts it" "$(grep -c debugfs /proc/mounts)" 0
must mount -t debugfs debugfs /sys/kernel/debug
cp report whole-report
ok "it passes without debugfs" without_debugfs -y "$mtd" 0x6000
ok "and says what is missing" grep "Without debugfs" report
must flash_lock "$mtd" $SPARE 1
ok "it still refuses a locked block" exits 2 "is protected" without_debugfs -y "$mtd" $SPARE
must flash_unlock "$mtd" $SPARE 1
ok "the chip is as it was" unchanged

sed 's/^mode: .*/mode: x32/' whole-report >wrong-mode
sed 's/^ids: .*/ids: 0020:image=\/tmp\/old/' whole-report >wrong-ids
for file in old wrong-mode wrong-ids missing /dev/null; do
	fails "the emulator refuses the report $file" Invalid put "$SIMS/add" "report=$file"
done
