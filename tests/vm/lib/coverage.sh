# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Line coverage of the drivers, from the counters that each guest left in /out/gcov.

# list_counts JOB: gcov's listings. An object that the guest did not load has notes and no counters,
# and so counts as not run.
list_counts() (
	local data=$RUN/out/$1/gcov/stnor

	# shellcheck source=/dev/null
	. "$RUN/jobs/$1/machine/settings"
	cd "$MODULES" || exit
	mkdir -p "$data"
	find drivers -name '*.gcno' ! -name '*.mod.gcno' -exec cp -l --parents -t "$data" {} +
	find "$data" -name '*.gcno' -exec "${CROSS}gcov" --stdout {} + 2>/dev/null
)

report_coverage() {
	local job out=$WORK/coverage

	rm -rf "$out"
	mkdir -p "$out"
	for job in "${QUEUE[@]}"; do
		list_counts "$job"
	done | awk -F: -v out="$out" -f "$TOP/tests/vm/coverage.awk"
	say "Lines that never ran: $out/missed"
}
