# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# The tracepoints show where a request's time went. Only Debian's kernels have tracing.
# guest: x86-6.1 x86 x86-6.12

. /tests/guest/lib/health.sh

TRACING=/sys/kernel/tracing

# collect: moves $device's events to the file "events", as in "claim erase 0x00020000 0 12".
# The last two are the error and the microseconds.
collect() {
	sed -En "s/.*: stnor_(.*): $device (.*) addr=(.*) us=(.*) err=(.*)/\1 \2 \3 \5 \4/p" \
		$TRACING/trace >events
	: >$TRACING/trace
}

# at ADDRESS: the events there, without their times.
at() { sed -n "/ $1 /s/ [0-9]*\$//p" events; }

# took EVENT LEAST MOST: the last such event has a time in that range of microseconds.
took() {
	local us

	us=$(sed -n "/^$1 /s/.* //p" events | tail -n 1)
	ok "$board: $1 takes $2 to $3 us, here $us" test $((${us:--1} >= $2 && us <= $3)) = 1
}

# in_erase COMMAND...: runs it one second into an erase of 12 seconds.
in_erase() {
	spoil $UNIT $UNIT
	erase_with slow_erase 1 $UNIT &
	until_busy
	sleep 1
	must "$@"
	ok "$board: the erase succeeds" wait $!
	collect
}

must modprobe stnor-sim timing=typical chips=m29w128gh,m30lw128d
coldplug
must mount -t tracefs tracefs $TRACING
must put $TRACING/events/stnor/enable 1

for board in m29w128gh m30lw128d; do
	pick $board
	get "$health/typical_erase_us"
	typical=$value

	in_erase bytes all "$mtd" 0x60000 16 0xff
	is "$board: a read suspends an erase" "$(at '0x000[26]0000')" "claim erase 0x00020000 0
command suspend 0x00020000 0
suspend erase 0x00020000 0
claim read 0x00060000 0
resume erase 0x00020000 0
command erase 0x00020000 0"
	took "suspend erase" 1000000 2000000
	took "claim read" 1 10000
	took "resume erase" 1 10000
	took "command erase" 11000000 12100000

	spoil $UNIT $UNIT
	wears $UNIT
	collect
	is "$board: a failure is retried" "$(at 0x00020000)" "claim erase 0x00020000 0
command erase 0x00020000 -5
retry the chip reports a failure 0x00020000 -5
claim erase 0x00020000 0
command erase 0x00020000 0"
	took "command erase" $((typical / 2)) $((typical * 2))

	in_erase put "$sim/power" reset
	is "$board: a reset is recovered before the retry" \
		"$(at '0x000[02]0000' | grep -E '^(command erase|recover|retry)' |
			sed 's/^retry .* 0x/retry 0x/')" "command erase 0x00020000 -5
recover die 0x00000000 0
retry 0x00020000 -5
command erase 0x00020000 0"
	took "recover die" 1 100000
done
