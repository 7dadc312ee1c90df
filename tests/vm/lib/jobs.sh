# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Runs the queued boots, and adds up their results.

QUEUE=()
PASSED=$WORK/passed

# add_job NAME SCRIPT [VARIABLE=VALUE...]: queue one boot of MACHINE.
add_job() {
	local job=$RUN/jobs/$1

	mkdir -p "$job"
	ln -s "$MACHINE" "$job/machine"
	printf '%q ' env "NAME=$1" "SCALE=$SCALE" "HABITS=$HABITS" "CPUS=$CPUS" "${@:3}" \
		"$TOP/tests/vm/boot" "$MACHINE" "$2" >"$job/command"
	QUEUE+=("$1")
}

# The directories that a test's result depends on, as their names and contents.
sources() {
	tar -c -C "$TOP" --exclude-from="$TOP/.gitignore" --sort=name --mtime=@0 \
		Kbuild Documentation drivers dts scripts tests
}

# recall_passes: takes the results of the boots that passed in an unfinished run just like this one.
recall_passes() {
	local run name job

	run=$({ sources; cat "${IMAGE:-/dev/null}"; echo "$SEED ${APPEND:-} ${DT:-}"; } | digest)
	mkdir -p "$PASSED" "$RUN/results"
	for name in "${QUEUE[@]}"; do
		job=$RUN/jobs/$name
		ln -s "$PASSED/$run-$(sed "s|$RUN||" "$job"/{command,machine/settings} | digest)" "$job/passed"
		[ ! -s "$job/passed" ] || cp "$job/passed" "$RUN/results/$name"
	done
	say "If this is interrupted, the same command with SEED=$SEED goes on from there"
}

# run_job NAME: prints the name when the report is ready.
run_job() {
	local job=$RUN/jobs/$1

	if bash "$job/command" >"$job/report" 2>&1; then
		[ ! -L "$job/passed" ] || cat "$RUN/results/$1" >"$job/passed"
	else
		touch "$RUN/failed"
	fi
	echo "$1"
}

# show_progress DONE: the reports of the jobs that standard input names.
show_progress() {
	local finished=$1 all=${#QUEUE[@]} name

	while read -r name; do
		printf '[%*d/%d] %s\n' ${#all} $((++finished)) "$all" "$(<"$RUN/jobs/$name/report")"
	done
}

# A guest that left no result counts as a failure.
show_totals() {
	echo "The slowest guests:"
	grep -h ^result "$RUN"/results/* | sort -k5,5nr | awk 'NR <= 5 { printf "%6d s  %s\n", $5, $6 }'
	cat "$RUN"/results/* | awk -v jobs=${#QUEUE[@]} '
		$1 == "count" { count[$2] += $3 }
		$1 == "result" { jobs--; passed += $2; failed += $3; skipped += $4 }
		END {
			for (name in count)
				printf "%s: %d\n", name, count[name]
			printf "%d passed, %d failed", passed, failed + jobs
			print skipped ? ", " skipped " skipped" : ""
		}'
}

# run_jobs [resumably]
run_jobs() {
	local name left=() finished

	((${#QUEUE[@]})) || die "no test matches SUITE=${SUITE:-} GUEST=${GUEST:-}"
	[ $# = 0 ] || recall_passes
	for name in "${QUEUE[@]}"; do
		[ -e "$RUN/results/$name" ] || left+=("$name")
	done
	finished=$((${#QUEUE[@]} - ${#left[@]}))
	((!finished)) || say "$finished of ${#QUEUE[@]} guests have passed already"
	say "Booting ${#left[@]} guests, $JOBS at a time: SEED=$SEED"
	export -f run_job
	# shellcheck disable=SC2016
	printf '%s\n' "${left[@]}" | sed '/^$/d' |
		xargs -r -d '\n' -n 1 -P "$JOBS" bash -c 'run_job "$0"' | show_progress "$finished"
	[ -z "${COVERAGE:-}" ] || report_coverage
	show_totals
	[ ! -e "$RUN/failed" ] || return 1
	find "$RUN/jobs" -name passed -printf '%l\0' | xargs -0r rm
}
