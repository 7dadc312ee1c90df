# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# A BIOS backup as the manual describes it, from QEMU's flash, which reports every write cycle.
# guest: x86-6.1 x86
# require: ^host: the backup equals the flash
# require: ^host: the flash saw no write cycle

. /tests/vm/tap.sh

must modprobe m50lpw116 ids=0,1 read_only=1
is "the ID that has no chip gets no MTD" "$(grep -c ^mtd /proc/mtd)" 1
ok "the chip is copied" dd if=/dev/mtd0ro of=/out/backup bs=64k
fails "it cannot be erased" "denied" flash_erase /dev/mtd0 0 1
fails "nor written" "denied" dd if=/image.bin of=/dev/mtd0
ok "the driver unloads" rmmod m50lpw116

# The shutdown that ends this test must not write either.
must modprobe m50lpw116 ids=0 read_only=1
