# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash disable=SC2154
# Cuts a board's power at a random point.

random=$SEED

# roll LIMIT: sets $roll to a number below it.
roll() {
	random=$(((random * 1103515245 + 12345) % 2147483648))
	roll=$((random / 256 % $1))
}

powered() { get "$sim/power" && [ "$value" = on ]; }

# arm FAULT LIMIT: the cut comes at one of the next LIMIT occasions.
arm() {
	roll "$2"
	must put "$sim/faults/$1" "1 $roll"
}

# survives COMMAND...: it succeeds, unless the power goes.
survives() { "$@" || ! powered; }

# A file system that loses its flash prints pages of stack traces, so only errors are shown.
# A real warning panics, or fails the check at the end.
hushed() {
	local status=0

	put /proc/sys/kernel/printk 4
	"$@" || status=$?
	put /proc/sys/kernel/printk 7
	return $status
}
