# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Line coverage of the drivers, from the counters that each guest left in /out/gcov.

report_coverage() {
	local tree data object out=$WORK/coverage

	select_kernel arm "$KERNEL"
	tree=$WORK/${KDIR##*/}-coverage
	rm -rf "$out"
	mkdir -p "$out"
	# An object that no guest loaded has notes and no counters, and so counts as not run.
	for data in "$RUN"/out/*/gcov "$RUN/none"; do
		(cd "$tree" && find stnor -name '*.gcno' ! -name '*.mod.gcno') | while read -r object; do
			[ -e "$tree/${object%.gcno}.c" ] || continue
			mkdir -p "$data/${object%/*}"
			ln -sf "$tree/$object" "$data/$object"
			(cd "$tree" && "${CROSS}gcov" --stdout "$data/$object" 2>/dev/null)
		done
	done | awk -F: -v out="$out" -f "$TOP/tests/vm/coverage.awk"
	say "Lines that never ran: $out/missed"
}
