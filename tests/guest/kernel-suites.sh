# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# The kernel's own MTD tests, unchanged, in short runs. full-flash-suites.sh has the full sizes.
# dt: tests/guest/dt/boards.dtsi

. /tests/guest/lib/suites.sh
boot instant

operations=$((8 + SCALE / 2)) cycles=$((2 + SCALE / 25))
for board in $(sample "m58lr128gb m29w320db"); do
	use "$board"
	scratch
	ok "$board: mtd_readtest" module_reports 'finished$' mtd_readtest
	ok "$board: mtd_speedtest" module_reports 'finished$' \
		mtd_speedtest count=$((SCALE > 1 ? 2 : 1))
	ok "$board: mtd_stresstest" module_reports "finished, $operations operations done" \
		mtd_stresstest count=$operations
	ok "$board: mtd_torturetest" module_reports "finished after $cycles erase cycles" \
		mtd_torturetest eb=0 ebcnt=1 cycles_count=$cycles
done
