# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# The UBI and file-system tests of mtd-utils that write a device many times over, unchanged.
# dt: tests/guest/dt/boards.dtsi
# each: ubi io_update mkvol_paral jffs2 jffs2-intel ubifs fs_stress
# kernel: bench
# only: soak
# timeout: 600

. /tests/guest/lib/suites.sh
boot instant
must modprobe -a ubifs jffs2

# Their time goes with the size of a block and the cycles that a byte takes.
case $PARAM in
ubi)
	use m50lpw116
	ubi_tests 0 0x9000 mkvol_basic io_read io_basic
	power_cycle
	ubi_tests 0 0x10000 rsvol
	;;
io_update | mkvol_paral)
	use m50lpw116
	ubi_tests 0 0xa000 "$PARAM"
	;;
fs_stress)
	use m29w128gh
	fs_tests jffs2 0 $((8 * block)) "fs_stress00.sh 5" "fs_stress01.sh 5"
	fs_tests ubifs $((8 * block)) $((22 * block)) "fs_stress00.sh 5" "fs_stress01.sh 5"
	;;
jffs2)
	use m29w128gh
	fs_tests jffs2 0 $((6 * block)) test_1 "stress_3 -e" "rndrm00 -z0" "rmdir00 -z0" \
		"integck /mnt" test_2
	;;
jffs2-intel)
	# Across two banks, and with erases that last, so that pointers meet them.
	for board in m58lr128gb m58lr128gb-pointers; do
		use "$board"
		must put "$sim/timing" 10
		fs_tests jffs2 $((size / 2 - 3 * block)) $((6 * block)) "stress_3 -e" "integck /mnt"
	done
	;;
ubifs)
	use m29w128gh
	fs_tests ubifs 0 $((22 * block)) test_1 "stress_3 -e" "integck /mnt" test_2
	;;
esac
