# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# Partitions on the oldest kernel, which gives _get_device() the partition and not its master.
# guest: x86-6.1

. /tests/guest/lib/flash.sh
boot instant
must modprobe -a ubifs jffs2

read_twice() { dd "if=$part" of=/dev/null count=1 && dd "if=$part" of=/dev/null count=1; }

# keeps_files FS: files that are written on $part are there when it is mounted again.
keeps_files() {
	rm -f ledger
	make_fs "$1" && mount_fs "$1" && in_mnt ledger work /tmp/ledger "$SEED" 2 && unmount_fs &&
		mount_fs "$1" && in_mnt ledger check /tmp/ledger && unmount_fs
}

image_blocks=$((($(stat -c %s /image.bin) + UNIT - 1) / UNIT))
for board in $FAMILIES; do
	use "$board"
	carve $UNIT $((image_blocks * UNIT))
	ok "$board: a partition is read twice" read_twice
	ok "$board: an image is flashed to it" flashcp /image.bin "$part"
	ok "$board: and is in the chip" chip_holds $UNIT /image.bin

	carve $UNIT $((6 * block))
	ok "$board: JFFS2 on a partition" keeps_files jffs2
	carve $UNIT $((24 * block))
	ok "$board: UBIFS on a partition" keeps_files ubifs
	ok "$board: the master is still there" test -e "$class"
done

for board in $WITH_POINTERS; do
	use "$board"
	carve $UNIT $((6 * block))
	ok "$board: JFFS2 on a partition" keeps_files jffs2
done

use m29w128gh
must put "$sim/driver" stock
use m29w128gh
carve $UNIT $UNIT
ok "a partition is read twice under the stock drivers" read_twice
ok "which then let go of the board" put "$sim/driver" stnor
