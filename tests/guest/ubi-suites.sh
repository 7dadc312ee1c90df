# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# The shorter UBI and file-system tests of mtd-utils, unchanged.
# dt: tests/guest/dt/boards.dtsi

. /tests/guest/lib/suites.sh
boot instant
must modprobe -a ubifs jffs2

use m50lpw116
ubi_tests 0 0x9000 mkvol_bad volrefcnt
use m29w128gh
fs_tests ubifs 0 $((22 * block)) "ftrunc -z20000" "rndrm00 -z20000" "stress_2 -z20000"
for board in m30lw128d m30lw128d-pointers; do
	use "$board"
	fs_tests jffs2 $((size / 2 - 3 * block)) $((6 * block)) "stress_1 -z20000 -e" \
		"rmdir00 -z20000"
done
