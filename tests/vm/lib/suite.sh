# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Which boots make up a test run, and what they add up to.

# add_job NAME MACHINE SCRIPT [VARIABLE=VALUE...]: queue one boot.
add_job() {
	local file=$RUN/jobs/$1

	mkdir -p "$RUN/jobs"
	printf '%q ' env "NAME=$1" "${@:4}" "$TOP/tests/vm/boot" "$2" "$3" >"$file"
	echo "$file" >>"$RUN/queue"
}

# wanted NAME: whether one of the patterns in SUITE matches it.
wanted() {
	local pattern patterns

	read -ra patterns <<<"${SUITE:-*}"
	for pattern in "${patterns[@]}"; do
		# shellcheck disable=SC2053
		[[ $1 != $pattern ]] || return 0
	done
	return 1
}

queue_guest_tests() {
	local script name guest flavour params param job

	for script in "$TOP"/tests/guest/*.sh; do
		name=$(basename "$script" .sh)
		guest=$(header "$script" guest)
		flavour=$(header "$script" kernel)
		params=$(header "$script" each)
		[[ -z ${GUEST:-} || $GUEST == "${guest:=arm}" ]] || continue
		[[ -z $(header "$script" only) || $KERNEL == soak || -n ${SUITE:-} ]] || continue
		for param in ${params:-.}; do
			job=$name${params:+:$param}
			wanted "$name" || wanted "$job" || continue
			machine "${guest:-arm}" "${flavour:-$KERNEL}"
			add_job "$job" "$MACHINE" "$script" "PARAM=${params:+$param}"
		done
	done
}

# The guest is asked for its suites, so that none can be forgotten.
list_suites() {
	NAME=kunit-list APPEND=kunit.action=list NO_TESTS=1 \
		"$TOP/tests/vm/boot" "$MACHINE" "$TOP/tests/vm/guest/kunit.sh" >"$RUN/list" ||
		die "$(cat "$RUN/list")"
	rm "$RUN/results/kunit-list"
	sed -n 's/^\[[ 0-9.]*\] \(stnor[-a-z0-9_]*\)\.[A-Za-z0-9_]*$/\1/p' "$LOGS/kunit-list.log" | uniq
}

# A pattern in SUITE may go on after a dot, to choose among the suite's cases.
queue_kunit_suites() {
	local suites suite pattern patterns cpus

	[[ ${GUEST:-arm} == arm* ]] || return 0
	read -ra patterns <<<"${SUITE:-*}"
	[[ " ${patterns[*]}" =~ \ (st|\*) ]] || return 0
	machine "${GUEST:-arm}" "$KERNEL"
	suites=$(list_suites)
	[[ -n $suites || -n ${SUITE:-} ]] || [ ! -e "$TOP/tests/kunit/Kbuild" ] ||
		die "the guest lists no KUnit suite"
	for suite in $suites; do
		cpus=1
		[[ $suite != *-smp ]] || cpus=2
		for pattern in "${patterns[@]}"; do
			[[ $pattern == *.* ]] || pattern+='.*'
			SUITE=${pattern%%.*} wanted "$suite" || continue
			add_job "$suite" "$MACHINE" "$TOP/tests/vm/guest/kunit.sh" "CPUS=$cpus" \
				"APPEND=kunit.filter_glob=$suite.${pattern#*.} ${APPEND:-}"
			break
		done
	done
}

run_suite() {
	local status=0

	queue_guest_tests
	queue_kunit_suites
	[ -s "$RUN/queue" ] || die "no test matches SUITE=${SUITE:-} GUEST=${GUEST:-}"
	say "Booting $(wc -l <"$RUN/queue") guests, $JOBS at a time: SEED=$SEED SCALE=$SCALE"
	xargs -d '\n' -n 1 -P "$JOBS" bash <"$RUN/queue" || status=1
	[ -z "${COVERAGE:-}" ] || report_coverage
	cat "$RUN"/results/* | awk -v jobs="$(wc -l <"$RUN/queue")" '
		$1 == "count" { count[$2] += $3 }
		$1 == "result" { jobs--; passed += $2; failed += $3; skipped += $4 }
		END {
			for (name in count)
				printf "%s: %d\n", name, count[name]
			printf "%d passed, %d failed", passed, failed + jobs
			print skipped ? ", " skipped " skipped" : ""
		}'
	return "$status"
}
