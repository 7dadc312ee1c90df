# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# pstore writes the kernel's log after the drivers have shut down, and the board still reboots.
# dt: tests/guest/dt/partitions.dtsi
# timeout: 120
# ends: reboot
# require: m58lr128gb: in read mode at shutdown
# require: write failure at [0-9]+ .* err -108$

. /tests/guest/lib/flash.sh
boot instant

must modprobe pstore_blk blkdev=m58lr128gb-jffs2 kmsg_size=8 max_reason=4
must modprobe mtdpstore
must mount -t pstore pstore /mnt
reboot -f
