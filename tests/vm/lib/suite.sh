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

# A test runs in each guest that its header names. In all but the first, its name says which.
queue_guest_test() {
	local script=$1 guest=$2 suffix=$3 name flavour params param job

	name=$(basename "$script" .sh)
	flavour=$(header "$script" kernel)
	params=$(header "$script" each)
	for param in ${params:-.}; do
		job=$name${params:+:$param}
		wanted "$name" || wanted "$job" || continue
		machine_for "$script" "$guest" "${flavour:-$KERNEL}"
		add_job "$job$suffix" "$MACHINE" "$script" "PARAM=${params:+$param}"
	done
}

queue_guest_tests() {
	local script guests guest suffix

	for script in "$TOP"/tests/guest/*.sh; do
		[[ -z $(header "$script" only) || $KERNEL == soak || -n ${SUITE:-} ]] || continue
		guests=$(header "$script" guest)
		suffix=
		for guest in ${guests:-arm}; do
			[ "${GUEST:-$guest}" != "$guest" ] ||
				queue_guest_test "$script" "$guest" "${suffix:+@$guest}"
			suffix=yes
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

# is_long GUEST FILTER: whether the suite takes so long under QEMU that it should start first, in its
# own boot. A boot that had several such suites could outlast all the others.
is_long() {
	((SCALE > 1)) && [[ $1 != uml && $2 =~ ^stnor-(life-|fault|warm-reset|random) ]]
}

# queue_kunit_suites GUEST HABITS SUFFIX: a boot takes longer than most suites, so many suites are
# dealt out among a few boots.
queue_kunit_suites() {
	local script=$TOP/tests/vm/guest/kunit.sh guest=$1 most=$((JOBS * 3)) dealt=0 shares=()
	local filters filter share cpus

	machine "$guest" "$KERNEL"
	[ -e "$MACHINE/filters" ] || kunit_filters >"$MACHINE/filters"
	mapfile -t filters <"$MACHINE/filters"
	for filter in "${filters[@]}"; do
		cpus=1
		[[ $filter != *-smp.* || $guest == uml ]] || cpus=2
		# The emulator's own suites, and the comparison with stock, choose their own options.
		[[ $2 == 0 || -n ${HABITS:-} || ! $filter =~ ^stnor-(sim|against-stock)- ]] || continue
		if [[ $cpus == 1 && $guest != armeb && ${#filters[@]} -gt $most ]] &&
			! is_long "$guest" "$filter"; then
			shares[dealt++ % most + 1]+="$filter "
		else
			add_job "${filter%%.*}$3" "$MACHINE" "$script" "CPUS=$cpus" "HABITS=$2" \
				"APPEND=kunit.filter_glob=$filter ${APPEND:-}"
		fi
	done
	for share in "${!shares[@]}"; do
		add_job "kunit-$share$3" "$MACHINE" "$script" "HABITS=$2" "PARAM=${shares[share]}"
	done
}

# On the oldest 6.12 and on the newest kernel, and there once more with every habit of the chips.
queue_kunit() {
	[[ " ${SUITE:-*}" =~ \ (st|\*) ]] || return 0
	[[ ${GUEST:-arm} != arm* ]] || queue_kunit_suites "${GUEST:-arm}" "${HABITS:-0}" ''
	[[ ${GUEST:-} == uml || -z ${GUEST:-} && $(uname -m) == x86_64 ]] || return 0
	queue_kunit_suites uml "${HABITS:-0}" @uml
	[ -n "${HABITS:-}" ] || queue_kunit_suites uml 1 @uml+habits
}

run_suite() {
	local status=0

	queue_kunit
	queue_guest_tests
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
