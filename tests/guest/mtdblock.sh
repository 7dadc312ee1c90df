# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# Partitions from the kernel's command line, and the block devices on them.
# dt: tests/guest/dt/boards.dtsi tests/guest/dt/names.dtsi
# append: mtdparts=a:128k(a-boot)ro,128k(a-disk);b:128k(b-boot)ro,128k(b-disk);c:128k(c-boot)ro,128k(c-disk);d:128k(d-boot)ro,128k(d-disk);e:128k(e-boot)ro,128k(e-disk)

. /tests/guest/lib/flash.sh
boot instant
must modprobe mtdblock
noise old 3000
noise new 1500

set -- a b c d e
for board in $FAMILIES; do
	use "$board"
	partition "$1-boot"
	fails "$board: ro is read-only" "Permission denied" flashcp new "$part"

	partition "$1-disk"
	must flashcp old "$part"
	ok "$board: mtdblock reads" bytes same "/dev/mtdblock$index" 0 old
	ok "$board: and writes over data" dd if=new "of=/dev/mtdblock$index" bs=500 seek=1 conv=fsync
	cp old merged
	must write merged 500 new
	ok "$board: keeping the rest of the block" chip_holds $UNIT merged
	shift
done
