# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# In a real panic mtdoops writes its record and erases the next block, though the chip was busy.
# UML ends before the drivers hear of a panic.
# guest: arm
# dt: tests/guest/dt/partitions.dtsi
# each: m30lw128d m58lr128gb m29w128gh m29w320db m50lpw116
# ends: panic
# require: postmortem: the record starts with 02 00 00 00 00 5e 00 5d$
# require: postmortem: the record tells of the panic$
# require: postmortem: the next block is blank$
# require: postmortem: the chip is in read mode$

. /tests/guest/lib/flash.sh
boot instant

RECORD=4096 IMAGE=$((0x60000))

use "$PARAM"
partition "$board-image"
get "/sys/class/mtd/mtd$index/erasesize"
next=$((IMAGE + value))

# Record 1 is the last but one in its block, and the block after it is in use.
printf '\1\0\0\0\0\136\0\135' >header
must write "$sim/array" $((next - 2 * RECORD)) header
spoil "$next" "$value"

must modprobe mtdoops "mtddev=$board-image"
must modprobe stnor-test-postmortem "board=$board" "record=$((next - RECORD))" "block_size=$value"

must put "$sim/timing" typical
partition "$board-jffs2"
flash_erase -q "$part" 0 0 &
until_busy
echo c >/proc/sysrq-trigger
