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

# kunit_filters: a KUnit filter for each wanted suite. A pattern in SUITE may go on after a dot.
kunit_filters() {
	local suites suite pattern patterns

	read -ra patterns <<<"${SUITE:-*}"
	suites=$(list_suites)
	[ -n "$suites" ] || die "the guest lists no KUnit suite"
	for suite in $suites; do
		for pattern in "${patterns[@]}"; do
			[[ $pattern == *.* ]] || pattern+='.*'
			SUITE=${pattern%%.*} wanted "$suite" || continue
			echo "$suite.${pattern#*.}"
			break
		done
	done
}

# A boot takes longer than most suites, so many suites are dealt out among a few boots.
queue_kunit_suites() {
	local script=$TOP/tests/vm/guest/kunit.sh most=$((JOBS * 3)) dealt=0 shares=()
	local filters filter share cpus

	[[ ${GUEST:-arm} == arm* && " ${SUITE:-*}" =~ \ (st|\*) ]] || return 0
	machine "${GUEST:-arm}" "$KERNEL"
	kunit_filters >"$RUN/filters"
	mapfile -t filters <"$RUN/filters"
	for filter in "${filters[@]}"; do
		cpus=1
		[[ $filter != *-smp.* ]] || cpus=2
		if [[ $cpus == 1 && ${GUEST:-} != armeb && ${#filters[@]} -gt $most ]]; then
			shares[dealt++ % most + 1]+="$filter "
		else
			add_job "${filter%%.*}" "$MACHINE" "$script" "CPUS=$cpus" \
				"APPEND=kunit.filter_glob=$filter ${APPEND:-}"
		fi
	done
	for share in "${!shares[@]}"; do
		add_job "kunit-$share" "$MACHINE" "$script" "PARAM=${shares[share]}"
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
