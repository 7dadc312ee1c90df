# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# Running test suites that others wrote.

. /tests/guest/lib/flash.sh

# emulate PART: creates a board with instant timing and uses it.
emulate() {
	must modprobe stnor-sim "chips=$1"
	boot instant
	use "$1"
}

# scratch: a partition for the short runs, as partition() sets it. The suites write every block many
# times, so outside a soak it is made of the smallest blocks that the part has.
scratch() {
	case $SCALE:$board in
	1:m58lr128gb) carve 0 $UNIT ;;
	1:m29w320db) carve 0x4000 0x4000 ;;
	1:m50lpw116) carve 0 0x4000 ;;
	*) carve $((size / 2 - block)) $((2 * block)) ;;
	esac
}

# reports PATTERN: the file "report" has a line that matches, and mentions no error. Several suites
# print an error and succeed all the same.
reports() {
	! grep -iE 'error|fail|wrong data' report || return
	grep -qE "$1" report || { tail -n 4 report && echo "no line matches: $1" && false; }
}

# module_reports PATTERN MODULE PARAMETER...: runs one of the kernel's tests on MTD number $index.
module_reports() {
	local pattern="$1" status=0
	shift

	dmesg -c >/dev/null
	modprobe "$@" "dev=$index" && rmmod "$1" || status=$?
	dmesg | grep "$1" >report
	reports "$pattern" && return $status
}

# program_reports PATTERN COMMAND...
program_reports() {
	local pattern="$1"
	shift

	"$@" >report 2>&1 || { cat report && return 1; }
	reports "$pattern"
}

# is_silent COMMAND...: it succeeds and prints nothing.
is_silent() {
	"$@" >report 2>&1 && [ ! -s report ] && return
	cat report
	false
}

# flashrom_test: flashrom writes random data to all of $part.
flashrom_test() {
	noise image "$(cat "/sys/class/mtd/mtd$index/size")"
	ok "$board: flashrom writes" flashrom -p "linux_mtd:dev=$index" -w image
	ok "$board: the image" chip_holds "$(cat "/sys/class/mtd/mtd$index/offset")" image
}

# ubi_tests OFFSET SIZE TEST...: those of mtd-utils, on a new UBI device there. They print only
# errors, and io_paral can exit with 0 after one.
ubi_tests() {
	carve "$1" "$2"
	shift 2
	must ubiformat -q -y "$part"
	must attach_ubi
	for test; do
		ok "$board: $test" is_silent "$test" /dev/ubi0
	done
	must detach_ubi
}

# After a wrong read or a failed write or erase, JFFS2 often retries, or drops the node or the
# block, and only logs it.
jffs2_is_quiet() {
	! dmesg | grep -E 'jffs2: .*(Newly-erased|CRC|Magic bitmask|(Erase at|Write of) .* failed)'
}

# fs_tests ubifs|jffs2 OFFSET SIZE COMMAND...: those of mtd-utils, on a new file system there.
fs_tests() {
	export TEST_FILE_SYSTEM_TYPE="$1" TEST_FILE_SYSTEM_MOUNT_DIR=/mnt
	carve "$2" "$3"
	must make_fs "$1"
	must mount_fs "$1"
	shift 3
	for test; do
		ok "$board, $TEST_FILE_SYSTEM_TYPE: $test" sh -c "$test && rm -rf /mnt/*"
	done
	must unmount_fs
	[ "$TEST_FILE_SYSTEM_TYPE" != jffs2 ] || ok "$board: JFFS2 logged no error" jffs2_is_quiet
}
