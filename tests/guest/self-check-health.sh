# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# The self-check reports the flash's health, and says when the chip is slow.
# guest: uml

. /tests/guest/lib/self-check.sh

# Each one-value file is in the report once, with its value.
has_health() {
	local file

	for file in "$attrs"/health/*; do
		[ "${file##*/}" != blocks ] || continue
		[ "$(grep "^${file##*/} " report)" = "${file##*/} $(cat "$file")" ] ||
			{ echo "$file" && return 1; }
	done
}

rows() { section Health | awk '/^0x/ { print $1, $3 }' | xargs; }
warnings() { grep -E '^(warning|error): ' report; }
SLOW="warning: the chip is slow"

must modprobe stnor-cfi
for family in m29w128gh $(sample "" "m58lr128gb m29w256gl"); do
	add "$family:timing=390"
	ok "$family: a slow chip passes" check -y "$mtd" $SPARE
	ok "$family: with a warning of its erase" \
		grep -E "^$SLOW: an erase of the block at 0x40000 took 3\.[89] times" report
	ok "$family: and of its programs" grep -E "^$SLOW: the fastest .* took [34]\.. times" report
	ok "$family: the report has the health" has_health
	is "$family: with the row of the spare block" "$(rows)" "0x00040000 good"

	# Another block is worn, and then one fails.
	add "$family:timing=instant"
	must put "$sim/faults/erase" 1
	must erase "$mtd" $((5 * UNIT)) $UNIT
	ok "$family: a worn chip passes" without_debugfs -y "$mtd" $SPARE
	is "$family: with a warning" "$(warnings)" \
		"warning: the driver has found the flash to be worn"
	must put "$sim/faults/erase" always
	fails "$family: an erase fails" Input erase "$mtd" $((6 * UNIT)) $UNIT
	must put "$sim/faults/clear" 1
	ok "$family: a failing chip fails" exits 1 "self-check FAILED" check -y "$mtd" $SPARE
	is "$family: for that reason alone" "$(grep -c ^FAILED report) $(warnings)" \
		"0 error: the driver has found the flash to be failing"
	is "$family: the report has those blocks" "$(rows)" \
		"0x00040000 good 0x000a0000 worn 0x000c0000 failing"
done
ok "the report names the release" grep "^stnor $(cat /sys/module/stnor_core/version), " report
ok "and keeps the counters that only debugfs has" grep -x "lock_retries 0" report

add m29w320db:timing=210
ok "a slow erase is seen without debugfs" \
	exits 0 "$SLOW: an erase .* took 2\.1 times" without_debugfs -y "$mtd" $SPARE
must put "$sim/timing" instant
must put "$sim/faults/program" "1 20"
ok "and so is a retry" exits 1 "that the driver repeated: 1" without_debugfs -y "$mtd" 0x6000

add m29w128gh:timing=190
ok "a chip at under twice its times passes" check -y "$mtd" $SPARE
is "with no warning" "$(warnings)" ""

# These holds make every poll late, as on a very slow CPU, or some very late, as on a busy one.
for holds in "always 300000" "random:200 50000000"; do
	add m58lr128gb
	must put "$sim/faults/hold_ns" "${holds#* }"
	must put "$sim/faults/hold" "$(echo "${holds% *}" | tr : ' ')"
	ok "a healthy chip passes with holds $holds" check -y "$mtd" 0x8000
	counted "the task was held" faults
	is "and the chip is not called slow" "$(warnings)" ""
done

add m50lpw116:timing=instant
for index in $(seq 2 24); do
	must put "$sim/faults/erase" 1
	must erase "$mtd" $((index * 0x10000)) 0x10000
done
ok "a chip with many worn blocks passes" check -y "$mtd" 0x1000
ok "and the report lists only some" grep -x "and 2 more blocks that have had trouble" report
