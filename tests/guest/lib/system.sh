# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash

# install_system DEVICE PATH...: a JFFS2 on the MTD called "root", from which this test can run
# again. It holds these paths too.
install_system() {
	must flash_erase -j "$1" 0 0
	shift
	must mount -t jffs2 mtd:root /mnt
	tar -c -C / init job tests/vm tests/guest/lib image.bin bin sbin lib usr/bin/busybox "$@" \
		/usr/lib/ld-* /usr/lib/*/ld-* /usr/lib/*/libc.so.* /usr/lib/*/libresolv.so.* \
		>/tmp/system.tar
	ok "the system is copied to the flash" tar -x -f /tmp/system.tar -C /mnt
	must umount /mnt
}
