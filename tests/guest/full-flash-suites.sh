# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# The flash tests of the kernel and of mtd-utils, unchanged, on a whole chip and at no less than
# their default sizes. Each suite's own output must show that it did all of the work.
# guest: uml
# each: m30lw128d m58lr128gb m29w128gh m29w320db m50lpw116
# only: soak
# timeout: 900

. /tests/guest/lib/suites.sh
emulate "$PARAM"
index=${mtd#/dev/mtd} blocks=$((size / block))

# for_each_block PATTERN COMMAND...: the command prints a line that matches for every block.
for_each_block() {
	local found

	program_reports "$@" || return
	found=$(grep -cE "$1" report)
	[ "$found" = $blocks ] || { echo "$found of $blocks blocks" && false; }
}

# on_all_blocks RUNNER ARGUMENT...: the suite also reports that it was given every block.
on_all_blocks() { "$@" && reports "(count of eraseblocks|scanned) ${blocks}[, ]"; }

ok "$board: mtd_readtest, $blocks blocks" on_all_blocks module_reports 'finished$' mtd_readtest
ok "$board: mtd_speedtest, $blocks blocks" on_all_blocks module_reports 'finished$' mtd_speedtest
ok "$board: mtd_stresstest, 10000 operations" on_all_blocks \
	module_reports 'finished, 10000 operations done' mtd_stresstest

# By default this test never ends. Its 32 blocks start at block 8, but the M50LPW116 has only 32.
cycles=100
ok "$board: mtd_torturetest, $cycles cycles" module_reports "finished after $cycles erase cycles" \
	mtd_torturetest eb=0 cycles_count=$cycles
ok "$board: mtd_torturetest, 32 blocks" reports 'torture 32 eraseblocks'

ok "$board: flash_readtest, $blocks blocks" for_each_block 'Successfully read' \
	flash_readtest -v "$mtd"
# Without -c, these two would use one block.
ok "$board: flash_speed, $blocks blocks" on_all_blocks program_reports '^finished$' \
	flash_speed -d -c $blocks "$mtd"
ok "$board: flash_torture, $blocks blocks" for_each_block 'passed torture test' \
	flash_torture -c $blocks "$mtd"
ok "$board: flash_stress, 10000 operations" on_all_blocks \
	program_reports 'finished, 10000 operations done' flash_stress -s "$SEED" "$mtd"

# flashrom needs a device with one block size, and a size that is a power of two.
carve $((size / 4)) $((size / 2))
flashrom_test
