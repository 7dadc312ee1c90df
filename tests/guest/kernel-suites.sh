# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# The kernel's own MTD tests, unchanged.
# dt: tests/guest/dt/boards.dtsi

. /tests/guest/lib/suites.sh
boot instant

# passes MODULE PARAMETER...: a test runs as its module loads.
passes() {
	dmesg -c >/dev/null
	modprobe "$@" "dev=$index" && rmmod "$1" || return
	dmesg | grep "$1" >report
	grep finished report && ! grep -iE 'error|fail' report
}

for board in $(sample "m58lr128gb m29w320db"); do
	use "$board"
	scratch
	ok "$board: mtd_readtest" passes mtd_readtest
	ok "$board: mtd_speedtest" passes mtd_speedtest count=$((SCALE > 1 ? 2 : 1))
	ok "$board: mtd_stresstest" passes mtd_stresstest count=$((8 + SCALE / 2))
	ok "$board: mtd_torturetest" passes mtd_torturetest eb=0 ebcnt=1 cycles_count=$((2 + SCALE / 25))
done
