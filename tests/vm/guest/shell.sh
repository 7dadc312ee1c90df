# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# dt: tests/guest/dt/boards.dtsi

. /tests/guest/lib/flash.sh
dmesg -n 4
boot typical

echo
echo "These emulated chips are ready:"
for board in "$SIMS"/m*; do
	use "${board##*/}"
	printf '  %-11s %-11s %2d MiB\n' "$mtd" "$(cat "$attrs/partname")" $((size >> 20))
done | sort
use m29w128gh
cat <<END

mtd-utils and flashrom are installed, and /image.bin is firmware to flash. Try:
  flashcp -v /image.bin $mtd
  flash_lock $mtd 0 1; flashcp /image.bin $mtd
  ls $attrs $sim
Leave with exit.

END
ENV=/tests/vm/tap.sh setsid cttyhack sh
