# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# Boards boot from these chips, so a reboot during an erase leaves them in read mode.
# dt: tests/guest/dt/boards.dtsi tests/guest/dt/burst.dtsi
# ends: reboot
# require: m30lw128d: in read mode at shutdown
# require: m58lr128gt: in read mode at shutdown
# require: m58lr128gb: in read mode at shutdown
# require: m29w128gh: in read mode at shutdown
# require: m29w128gl: in read mode at shutdown
# require: m29w320dt: in read mode at shutdown
# require: m29w320db: in read mode at shutdown
# require: m50lpw116: in read mode at shutdown

. /tests/guest/lib/flash.sh
# A twentieth of the typical times still leaves every chip busy when its turn comes.
boot 5

for board in $VARIANTS; do
	use "$board"
	# A chip erase cannot be suspended. Short of the whole chip, no driver can use one.
	[ "$board" = m29w320dt ] && spared=0 || spared=$UNIT
	erase "$mtd" 0 $((size - spared)) &
	until_busy
done
for board in $VARIANTS; do
	sim=$SIMS/$board
	ok "$board is erasing" gets_busy
done
reboot -f
