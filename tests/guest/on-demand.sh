# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# Under cfi-flash, stnor-cfi has the module of the chip's family loaded, and no other.
# guest: arm x86-6.1

. /tests/guest/lib/flash.sh

families() { grep -o '^m[0-9][0-9a-z]*' /proc/modules; }

noise data 3001
must modprobe stnor-sim timing=instant
must modprobe stnor-cfi
is "stnor-cfi alone loads no family" "$(families)" ""

for board in $VARIANTS; do
	family=${board%[hltb]}
	must put $SIMS/add "$board:compatible=cfi-flash"
	use "$board"
	is "$board: the driver" "$(basename "$(readlink "$class/device/driver")")" stnor-cfi
	is "$board: the module" "$(families)" "$family"
	reads "$board: its row" "$attrs/partname" "$(upper "$board")"
	ok "$board: it is written" flashes $UNIT data
	fails "$board: the module is held" "in use|temporarily unavailable" rmmod "$family"
	must put $SIMS/remove "$board"
	ok "$board: until the board goes" rmmod "$family"
done

rm "$(find /lib/modules -name m29w128g.ko)"
must put $SIMS/add m29w128gh:compatible=cfi-flash
use m29w128gh
reads "$board, its module missing: no row" "$attrs/partname" CFI
ok "$board, its module missing: it is written" flashes $UNIT data
