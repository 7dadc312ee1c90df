# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# The flash tests of mtd-utils and flashrom's linux_mtd programmer, unchanged.
# dt: tests/guest/dt/boards.dtsi

. /tests/guest/lib/suites.sh
boot instant

# quietly COMMAND...: some of these report an error and exit with 0 all the same.
quietly() {
	"$@" >report 2>&1 || { cat report && return 1; }
	! grep -iE 'error|fail' report
}

for board in $(sample "m29w128gh m50lpw116"); do
	use "$board"
	scratch
	ok "$board: flash_readtest" quietly flash_readtest "$part"
	ok "$board: flash_speed" quietly flash_speed -d -c $((SCALE > 1 ? 2 : 1)) "$part"
	ok "$board: flash_stress" quietly flash_stress -c $((8 + SCALE / 2)) -s "$SEED" "$part"
	ok "$board: flash_torture" quietly flash_torture -c 1 "$part"

	noise image "$(cat "/sys/class/mtd/mtd$index/size")"
	ok "$board: flashrom writes" flashrom -p "linux_mtd:dev=$index" -w image
	ok "$board: the image" chip_holds "$(cat "/sys/class/mtd/mtd$index/offset")" image
done
