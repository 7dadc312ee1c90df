# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# A chip erase keeps no crash dumper waiting, and is over when the panic restarts the board.
# guest: arm
# dt: tests/guest/dt/boards.dtsi
# ends: panic
# require: postmortem: the chip is out of read mode$
# require: postmortem: the chip is in read mode at the restart$

. /tests/guest/lib/flash.sh
boot 10
must modprobe stnor-test-postmortem board=m29w320db

use m29w320db
erase "$mtd" 0 "$size" &
until_busy
counted "a chip erase is running" chip_erases
echo c >/proc/sysrq-trigger
