# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# One boot of the cfi-root route. STEP comes from the kernel's command line.
# board: virt
# append: mtdparts=0.flash:64m(firmware),8m(root)

. /tests/guest/lib/node.sh
. /tests/guest/lib/system.sh

is "no module is loaded" "$(cat /proc/modules)" ""
[ "$STEP" = install ] || ok "the root file system is on the flash" grep ' / jffs2 ' /proc/mounts
case $STEP in
install)
	is "physmap has the node" "$(driver)" physmap-flash
	partition root
	install_system "$part"
	;;
switch)
	is "stnor-cfi has the node" "$(driver)" stnor-cfi
	ok "although physmap is there" test -d $DRIVERS/physmap-flash
	ok "the root file system takes a file" cp /bin/busybox /copy
	sync
	;;
back)
	is "physmap has the node again" "$(driver)" physmap-flash
	ok "and reads that file" cmp /bin/busybox /copy
	;;
esac
