# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# The library of a guest test. Results are TAP lines in the kernel's log.

tap_tests=0
tap_output=/tmp/tap.$$

tap() { echo "tap: $*" >/dev/kmsg; }

# result ok|"not ok" TITLE
result() {
	tap_tests=$((tap_tests + 1))
	tap "$1 $tap_tests - $2"
	[ "$1" != ok ] || return 0
	tr '\r' '\n' <"$tap_output" | tail -n 8 | cut -c1-200 | while read -r line; do
		tap "# $line"
	done
	return 1
}

# ok TITLE COMMAND...: the command succeeds.
ok() {
	local title="$1"
	shift
	if "$@" >"$tap_output" 2>&1; then result ok "$title"; else result "not ok" "$title"; fi
}

# fails TITLE PATTERN COMMAND...: the command fails, and says something that matches.
fails() {
	local title="$1" pattern="$2"
	shift 2
	if ! "$@" >"$tap_output" 2>&1 && grep -Eq -e "$pattern" "$tap_output"; then
		result ok "$title"
	else
		echo "expected a failure that says: $pattern" >>"$tap_output"
		result "not ok" "$title"
	fi
}

# is TITLE FOUND EXPECTED
is() {
	printf 'found:    %s\nexpected: %s\n' "$2" "$3" >"$tap_output"
	if [ "$2" = "$3" ]; then result ok "$1"; else result "not ok" "$1"; fi
}

# skip TITLE REASON
skip() { result ok "$1 # SKIP $2"; }

# must COMMAND...: a step without which the rest makes no sense.
must() {
	"$@" >"$tap_output" 2>&1 || result "not ok" "$*" || exit 1
}

# count NAME NUMBER: add to a figure that the run prints at its end.
count() { echo "count: $1 $2" >/dev/kmsg; }

# coldplug: load the modules that the platform devices' aliases ask for, as udev would.
coldplug() {
	local before=none

	while [ "$before" != "$(ls /sys/bus/platform/devices)" ]; do
		before=$(ls /sys/bus/platform/devices)
		cat /sys/bus/platform/devices/*/modalias | tr '\n' '\0' |
			xargs -0 modprobe -aq
	done
	return 0
}

our_modules() { find /lib/modules -path '*/updates/*.ko' | sed 's|.*/||; s/\.ko$//' | sort; }

# prepare_kunit: load every driver.
prepare_kunit() {
	# KUnit waits up to 300 s times SCALE for a case, which is longer than a task may otherwise block.
	echo $((330 * SCALE)) >/proc/sys/kernel/hung_task_timeout_secs
	our_modules | grep -v test | xargs -r modprobe -a
}

# run_kunit: run the suites that kunit.filter_glob selects.
run_kunit() { prepare_kunit && our_modules | grep -e '-test$' | xargs -r modprobe -a; }
