# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# The debugfs file "times" adds up more nanoseconds than 32 bits hold.
# dt: tests/guest/dt/boards.dtsi

. /tests/guest/lib/flash.sh
boot instant

use m30lw128d
device=$(readlink "$class/device")
times=/sys/kernel/debug/stnor/${device##*/}/times

must put "$sim/timing" typical
must put "$times" 1
spoil 0 $((5 * UNIT))
must erase "$mtd" 0 $((5 * UNIT))

grep '^erase ' "$times" >row
read -r _ count shortest mean longest _ <row
is "each erase is counted" "$count" 5
ok "they took over 2^32 ns" test $((count * shortest)) -gt 4294968
ok "the mean is no less than the shortest" test "$mean" -ge "$shortest"
ok "and no more than the longest" test "$mean" -le "$longest"
