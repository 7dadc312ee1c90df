# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# The UBI and file-system tests of mtd-utils, unchanged, at their default sizes. They print no
# counts: each has fixed loops, and fails or prints an error if it leaves one early.
# guest: uml
# each: io_paral ubi ubi-small jffs2 jffs2-intel ubifs
# only: soak
# timeout: 900

. /tests/guest/lib/suites.sh
must modprobe -a ubifs jffs2

# all_fs_tests ubifs|jffs2 BLOCKS: the tests that take a size run on the whole chip, which has room
# for their default. Those that fill the file system then run on a partition of BLOCKS blocks.
all_fs_tests() {
	fs_tests "$1" 0 "$size" ftrunc "stress_1 -e" stress_2 "stress_3 -e" rndrm00 rmdir00 \
		test_1 "integck /mnt"
	fs_tests "$1" 0 $(($2 * block)) test_2 "rndrm00 -z0" "rmdir00 -z0"
}

case $PARAM in
io_paral)
	# It needs more than 50 blocks and writes about 4 GB, so it gets the fastest emulated part.
	emulate m29w128gh
	ubi_tests 0 "$size" io_paral
	;;
ubi)
	emulate m29w128gh
	ubi_tests 0 $((22 * block)) mkvol_basic mkvol_bad mkvol_paral volrefcnt rsvol io_basic
	;;
ubi-small)
	# These two work through every volume hundreds of times, so they get blocks of 4 KiB.
	emulate m50lpw116
	ubi_tests 0 0xa000 io_read io_update
	;;
jffs2)
	emulate m29w128gh
	all_fs_tests jffs2 6
	;;
jffs2-intel)
	# The partition spans two banks, and erases take time, so reads overlap with them.
	emulate m58lr128gb
	for board in m58lr128gb m58lr128gb-pointers; do
		use "$board"
		must put "$sim/timing" 10
		fs_tests jffs2 $((size / 2 - 3 * block)) $((6 * block)) "stress_3 -e" "integck /mnt"
	done
	;;
ubifs)
	emulate m29w128gh
	all_fs_tests ubifs 22
	;;
esac
