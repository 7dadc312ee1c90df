# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# The memory-mapped path, against QEMU's flash in the place of a PC's M50LPW116. Its sectors are all
# 4 KiB, so only blocks 0 to 15 erase as on the real part, and it has no register window.
# guest: x86-6.1 x86
# require: ^host: the flash holds the image and the BIOS

. /tests/vm/tap.sh

cat /proc/iomem >before
must modprobe m50lpw116
is "nothing is probed unasked" "$(ls /sys/class/mtd)" ""
must rmmod m50lpw116
for id in 4 5; do
	fails "ID $id, where the APICs are, is refused" busy modprobe m50lpw116 ids=$id
done
must modprobe m50lpw116 ids=0,1
is "of the two IDs, one has a chip" "$(grep -c ^mtd /proc/mtd)" 1
is "the part is identified" "$(cat /sys/class/mtd/mtd0/device/stnor/partname)" M50LPW116
is "it has five regions" "$(cat /sys/class/mtd/mtd0/numeraseregions)" 5
ok "its array is claimed" grep -q 'ffe00000-ffffffff : .*\(array\|m50lpw116\)' /proc/iomem
fails "there are no locks without the registers" "not supported" flash_lock /dev/mtd0 0 1

# The host filled these blocks with zeros, which only an erase can undo.
tail -c 65536 /image.bin >/out/image
ok "blocks 0 to 15 are erased" mtd_debug erase /dev/mtd0 0 65536
ok "and programmed" mtd_debug write /dev/mtd0 0 65536 /out/image
must mtd_debug read /dev/mtd0 0 65536 found
ok "and read back" cmp -s found /out/image
ok "the driver unloads" rmmod m50lpw116
ok "and leaves the address map as it was" diff before /proc/iomem
