# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# Which boots make up a run. Each row of a plan, in tests/vm/plans/, has three parts:
#
#	uml  KERNEL=soak SCALE=50  stnor-* !stnor-sim-* power-cut:ubifs
#
# These are a guest, settings that the user's own override, and patterns as in SUITE. A pattern
# after "!" leaves tests out, and "@own" means the guest tests that name this guest first.
# Guests start in the order of the rows, so the long ones should not come last.

declare -A QUEUED=() TROUBLE=([arm]='' [armeb]='')
SHARES=0

# matches NAME PATTERNS: whether one of these words matches it, and none that starts with "!".
matches() {
	local pattern patterns status=1

	read -ra patterns <<<"$2"
	# shellcheck disable=SC2053
	for pattern in "${patterns[@]}"; do
		[[ $pattern != !* || $1 != ${pattern#!} ]] || return 1
		[[ $1 != $pattern ]] || status=0
	done
	return "$status"
}

# guests_of SCRIPT: where a guest test can run, the usual guest first.
guests_of() { header "$1" guest | grep . || echo uml arm; }

# label: what tells a test's boots apart, such as uml-soak-x50.
label() {
	local label=$guest

	[[ $KERNEL == test || $guest != @(arm|uml) ]] || label+=-$KERNEL
	((SCALE == 1)) || label+=-x$SCALE
	echo "$label${CPUS:+-smp}"
}

# is_new NAME: true only the first time, since rows may overlap.
is_new() { [ -z "${QUEUED[$1]:-}" ] && QUEUED[$1]=1; }

# queue_guest_test SCRIPT
queue_guest_test() {
	local name KERNEL=$KERNEL tests=$tests own params param job

	name=$(basename "$1" .sh)
	[[ "$(guests_of "$1") " != "$guest "* ]] || tests=${tests/@own/$name}
	own=$(header "$1" kernel)
	params=$(header "$1" each)
	KERNEL=${own:-$KERNEL}
	for param in ${params:-.}; do
		job=$name${params:+:$param}
		matches "$name" "* $tests" || continue
		matches "$job" "* $tests" || continue
		matches "$name" "$tests" || matches "$job" "$tests" || continue
		matches "$name" "${SUITE:-*}" || matches "$job" "${SUITE:-*}" || continue
		is_new "$job@$(label)" || continue
		machine "$guest" "$KERNEL"
		add_job "$job@$(label)" "$1" "PARAM=${params:+$param}"
	done
}

queue_guest_tests() {
	local script

	for script in "$TOP"/tests/guest/*.sh; do
		[[ -z $(header "$script" only) || $PLAN == soak || -n ${SUITE:-} ]] || continue
		! matches "$guest" "$(guests_of "$script")" || queue_guest_test "$script"
	done
}

# The guest is asked for its suites, so that none can be forgotten.
list_suites() {
	NAME=kunit-list APPEND=kunit.action=list NO_TESTS=1 \
		"$TOP/tests/vm/boot" "$MACHINE" "$TOP/tests/vm/guest/kunit.sh" >"$RUN/list" ||
		die "$(cat "$RUN/list")"
	rm "$RUN/results/kunit-list"
	sed -n 's/^\[[ 0-9.]*\] \(stnor[-a-z0-9_]*\)\.[A-Za-z0-9_]*$/\1/p' "$LOGS/kunit-list.log" |
		uniq | grep . || die "the guest lists no KUnit suite"
}

# cases_of SUITE PATTERNS: a line for each pattern that selects the suite, with its part after the dot.
cases_of() {
	local pattern patterns

	matches "$1" "* $2" || return 0
	read -ra patterns <<<"$2"
	for pattern in "${patterns[@]}"; do
		[[ $pattern == *.* ]] || pattern+='.*'
		! matches "$1" "${pattern%%.*}" || echo "${pattern#*.}"
	done
}

# kunit_filters: KUnit's filters for what both the row and SUITE select.
kunit_filters() {
	local suite planned asked

	while read -r suite; do
		while read -r planned; do
			while read -r asked; do
				if matches "$planned" "$asked"; then
					echo "$suite.$planned"
				elif matches "$asked" "$planned"; then
					echo "$suite.$asked"
				fi
			done < <(cases_of "$suite" "${SUITE:-*}")
		done < <(cases_of "$suite" "$tests")
	done <"$MACHINE/suites"
}

# A boot takes longer than most suites at SCALE=1, so many suites are dealt out among a few boots.
# The armeb guest has no shell to do that.
queue_kunit() {
	local script=$TOP/tests/vm/guest/kunit.sh most=$((JOBS * 3)) dealt=0 shares=() filters=()
	local names=('' +habits +some-habits) label filter share

	[[ $guest != x86* && " ${SUITE:-*}" =~ \ (st|\*) && " $tests" =~ \ (stnor|\*) ]] || return 0
	label=$(label)${names[HABITS]}
	machine "$guest" "$KERNEL"
	[ -e "$MACHINE/suites" ] || list_suites >"$MACHINE/suites"
	while read -r filter; do
		! is_new "$filter@$label" || filters+=("$filter")
	done < <(kunit_filters)
	for filter in "${filters[@]}"; do
		if [[ $SCALE == 1 && $guest != armeb && ${#filters[@]} -gt $most ]]; then
			shares[dealt++ % most]+="$filter "
		else
			add_job "${filter%.\*}@$label" "$script" "APPEND=kunit.filter_glob=$filter ${APPEND:-}"
		fi
	done
	for share in "${shares[@]}"; do
		add_job "kunit-$((++SHARES))@$label" "$script" "PARAM=$share"
	done
}

# ask_host GUEST: sets TROUBLE[GUEST] to the reason why this host cannot run it, and says so once.
ask_host() {
	local reason=

	[[ ! -v TROUBLE[$1] ]] || return 0
	if [ "$(uname -m)" != x86_64 ]; then
		reason="it takes an x86-64 host"
	elif [ "$1" = uml ]; then
		reason=$(uml_trouble)
	elif ! have apt-get; then
		reason="it takes apt"
	fi
	TROUBLE[$1]=$reason
	[ -n "$reason" ] || return 0
	[ "$1" != "${GUEST:-}" ] || die "this host cannot run $1: $reason"
	say "This host cannot run $1: $reason"
	[ "$1" != uml ] || say "Falling back to arm, which is much slower"
}

# queue_row GUEST SETTING... PATTERN...
queue_row() {
	local guest=$1 tests KERNEL=${KERNEL:-} SCALE=${SCALE:-} HABITS=${HABITS:-} CPUS=${CPUS:-} name

	while shift && [[ $1 =~ ^[A-Z]+= ]]; do
		name=${1%=*}
		printf -v "$name" %s "${!name:-${1#*=}}"
	done
	tests=$*
	: "${KERNEL:=test}" "${SCALE:=1}" "${HABITS:=0}"
	if [ -n "${COVERAGE:-}" ]; then
		# Only these kernels count lines, and armeb has no way to hand its counters over.
		[[ $guest != x86* ]] || return 0
		guest=${guest%eb}
	fi
	ask_host "$guest"
	if [ -n "${TROUBLE[$guest]}" ]; then
		[ "$guest" = uml ] || return 0
		guest=arm
	fi
	queue_kunit
	queue_guest_tests
}

# queue_plan NAME [GUEST]: its rows, or only that guest's. The plan of "make test" has no
# arm guest, which SUITE brings in if it names a test that needs it.
queue_plan() {
	local PLAN=$1 plan row words

	mapfile -t plan < <(sed -e ':a; /\\$/{N; s/\\\n//; ba}' -e '/^#/d; /^$/d' "$TOP/tests/vm/plans/$1")
	for row in "${plan[@]}"; do
		read -ra words <<<"$row"
		[ "${2:-${words[0]}}" != "${words[0]}" ] || queue_row "${words[@]}"
	done
	[[ $1 != test || -z ${SUITE:-} ]] || queue_row arm @own
}
