# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# The flash tests of mtd-utils and flashrom's linux_mtd programmer, unchanged, in short runs.
# full-flash-suites.sh has the full sizes.
# Flashrom waits by reading the clock, which takes millions of calls in virtual time.
# clock: real
# dt: tests/guest/dt/boards.dtsi

. /tests/guest/lib/suites.sh
boot instant

operations=$((8 + SCALE / 2))
for board in $(sample "m29w128gh m50lpw116"); do
	use "$board"
	scratch
	ok "$board: flash_readtest" program_reports 'testing page read' flash_readtest "$part"
	ok "$board: flash_speed" program_reports '^finished$' \
		flash_speed -d -c $((SCALE > 1 ? 2 : 1)) "$part"
	ok "$board: flash_stress" program_reports "finished, $operations operations done" \
		flash_stress -c $operations -s "$SEED" "$part"
	ok "$board: flash_torture" program_reports 'PEB 0 passed' flash_torture "$part"
	flashrom_test
done
