# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# Without complex mappings the kernel's probe cannot switch an address line, so the node is refused.
# guest: arm
# kernel: plain
# dt: tests/guest/dt/paged.dtsi
# require: addr-gpios and accessors need CONFIG_MTD_COMPLEX_MAPPINGS

. /tests/vm/tap.sh

must modprobe m30lw128d
is "there is no MTD" "$(grep -c ^mtd /proc/mtd)" 0
