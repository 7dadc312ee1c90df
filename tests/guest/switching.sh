# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# The manual's ways from physmap to stnor-cfi and back work as they are printed.
# guest: arm
# board: virt

. /tests/guest/lib/node.sh
. /tests/guest/lib/example.sh

# driven_by DRIVER WHEN
driven_by() {
	is "$2: the driver" "$(driver)" "$1"
	is "$2: the MTD" "$(identity)" "$before"
	ok "$2: the data" bytes same $mtd 0 data
}

coldplug
before=$(identity)
noise data 5001
must flashcp data $mtd
example switching "grep DRIVER"

example switching "rmmod physmap"
driven_by stnor-cfi "physmap reloaded"
example switching "rmmod stnor-cfi"
driven_by physmap-flash "and back"

# From here on physmap stays, as if it were built in.
example switching physmap-flash/unbind
driven_by stnor-cfi "physmap unbound"
example switching stnor-cfi/unbind
driven_by physmap-flash "and back"

must rmmod stnor-cfi
must modprobe stnor-cfi
driven_by physmap-flash "stnor-cfi loaded second"
must put $DRIVERS/physmap-flash/unbind "$NODE"
example switching stnor-cfi/bind
driven_by stnor-cfi "bound by hand"
