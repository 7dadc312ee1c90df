# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# Running test suites that others wrote.

. /tests/guest/lib/flash.sh

# scratch: the partition on which others' test suites run, as partition() sets it. They write every
# block many times, so outside a soak it is made of the smallest blocks that the part has.
scratch() {
	case $SCALE:$board in
	1:m58lr128gb) carve 0 $UNIT ;;
	1:m29w320db) carve 0x4000 0x4000 ;;
	1:m50lpw116) carve 0 0x4000 ;;
	*) carve $((size / 2 - block)) $((2 * block)) ;;
	esac
}

# ubi_tests OFFSET SIZE TEST...: those of mtd-utils, on a new UBI device there.
ubi_tests() {
	carve "$1" "$2"
	shift 2
	must ubiformat -q -y "$part"
	must attach_ubi
	for test; do
		ok "$board: $test" "$test" /dev/ubi0
	done
	must detach_ubi
}

# JFFS2 gets over many a wrong read, by erasing again or by dropping a node, and only logs it.
jffs2_is_quiet() { ! dmesg | grep -E 'jffs2: .*(Newly-erased|CRC|Magic bitmask)'; }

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
	[ "$TEST_FILE_SYSTEM_TYPE" != jffs2 ] || ok "$board: JFFS2 read nothing wrong" jffs2_is_quiet
}
