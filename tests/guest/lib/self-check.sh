# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash disable=SC2034
# Running scripts/self-check on emulated boards.

. /tests/guest/lib/flash.sh

# Where the checks run. Random data lies around it, from $UNIT to four times that.
SPARE=$((2 * UNIT))

# add_blank PART[:SETTING...]: replaces the previous board with this one.
add_blank() {
	[ -d "$SIMS" ] || must modprobe stnor-sim
	[ ! -d "$SIMS/board" ] || must put "$SIMS/remove" board
	must put "$SIMS/add" "$1:name=board"
	coldplug
	use board
}

# add PART[:SETTING...]: the same with data around $SPARE, and notes its state.
add() {
	add_blank "$1"
	[ -e old ] || noise old $((3 * UNIT))
	must write "$sim/array" $UNIT old
	note_state
}

state() { cat "$sim/nonvolatile" && protection; }
note_state() { state >noted && cp "$sim/array" cells; }

# Every cell, every lock and all that is permanent are as they were noted, and no file is left.
unchanged() {
	state | cmp - noted && chip_holds 0 cells && ! ls -d /tmp/self-check.*
}

# check ARGUMENT...: the report goes to a file, and is shown too.
check() {
	local status=0

	stnor-self-check "$@" >report || status=$?
	grep -A1 -E '^(FAILED|self-check)' report
	return $status
}

# A function takes the place of mount, since BusyBox's shell prefers its applet to PATH.
unmountable() {
	sh -c 'mount() { false; } && . "$0"' "$(command -v stnor-self-check)" "$@" >report
}

# without_debugfs ARGUMENT...
without_debugfs() {
	local status=0

	umount /sys/kernel/debug || return 99
	unmountable "$@" || status=$?
	mount -t debugfs debugfs /sys/kernel/debug
	cat report
	return $status
}

# exits STATUS PATTERN COMMAND...: the command exits so, and says something that matches.
exits() {
	local expected="$1" pattern="$2" status=0
	shift 2

	"$@" >said 2>&1 || status=$?
	cat said
	echo "exit status $status, expected $expected and: $pattern"
	[ $status = "$expected" ] && grep -Eq -e "$pattern" said
}

# section TITLE: those lines of the report.
section() { sed -n "/^== $1/,/^\$/{/^==/d;/./p}" report; }
