# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# The self-check fails on faulty chips, refuses unsafe requests, and always puts the block back.
# guest: uml

. /tests/guest/lib/self-check.sh

# fails_with FAULT VALUE CHECK
fails_with() {
	must put "$sim/faults/$1" "$2"
	note_state
	ok "$family: $1 $2 fails the check" exits 1 "FAILED +$3" check -y "$mtd" $SPARE
	ok "$family: and the block is put back" unchanged
	must put "$sim/faults/clear" 1
}

for family in $(sample m58lr128gb); do
	add "$family:timing=instant:wires=reset"
	fails_with silent_program "1 20" "write a whole block"
	fails_with silent_erase "1 1" "read during an erase"
	fails_with program "1 20" "write a whole block"
	fails_with hang 1 erase
done

# A block that cannot be put back is named, and its copy is kept.
must put "$sim/faults/program" always
ok "a dead chip is reported" exits 1 "0x40000 IS DAMAGED" check -y "$mtd" $SPARE
ok "and the saved block is kept" bytes same cells $SPARE /tmp/self-check.*/saved.$SPARE
rm -r /tmp/self-check.*

# Signals. These commands stand in for mtd-utils, and send one just after a chosen call.
mkdir bin
for command in mtd_debug flash_lock; do
	cat >bin/$command <<-EOF
		#!/bin/sh
		$(command -v $command) "\$@" || exit
		case \$1 in read | info) exit ;; esac
		echo "$command \$1" >>/tmp/calls
		[ \$(wc -l </tmp/calls) != \$CALL ] || kill -\$SIGNAL \$(cat /tmp/pid)
	EOF
	chmod +x bin/$command
done

# interrupt CALL SIGNAL
interrupt() {
	rm -f calls
	CALL=$1 SIGNAL=$2 PATH=/tmp/bin:$PATH \
		sh -c "echo \$\$ >pid && exec stnor-self-check -y $part 0x1000 0x3000"
}

add m50lpw116:timing=instant
must write "$sim/array" 0 old
carve 0 0x10000
note_state
must interrupt 0 INT
calls=$(wc -l <calls) lock=$(grep -n flash_lock calls | cut -d: -f1)
# The last four calls put the two blocks back, and ignore signals.
for call in $(sample "1 3 $lock $((calls - 3))" "$(seq "$calls")"); do
	signal=$(echo INT TERM HUP QUIT PIPE | cut -d' ' -f$((call % 5 + 1)))
	[ "$call" -gt $((calls - 4)) ] && ends="0 passed" || ends="1 interrupted"
	ok "SIG$signal after call $call: ${ends#* }" \
		exits "${ends% *}" "self-check ${ends#* }" interrupt "$call" "$signal"
	ok "and the blocks are put back" unchanged
done

# refuses PATTERN ARGUMENT...
refuses() { ok "it refuses: $*" exits 2 "$1" stnor-self-check -y "$2" ${3+"$3"} ${4+"$4"}; }
answer() { printf %b "$1" | stnor-self-check "$part" "$2"; }

must put "$sim/counters" 0
refuses Usage "$part"
refuses "unknown option" "$part" 0 -f
refuses "expected an MTD" /dev/null 0
refuses "expected an MTD" "${part}ro" 0
for offset in "" 0x 4k 1e3 "0 0" 99999999999999999999; do
	refuses "expected an offset" "$part" "$offset"
done
refuses "past the end" "$part" 0x10000
refuses "starts at 0x2000" "$part" 010000
refuses "another block" "$part" 4096 0X1000
for word in "" 'n\n' 'yes no\n'; do
	ok "the answer '$word' stops it" exits 2 "nothing was changed" answer "$word" 0
done
unheard() { ! stnor-self-check "$part" 0 </dev/null 2>/dev/full; }
ok "it stops even if it cannot say so" unheard
must flash_lock "$part" 0x2000 1
refuses "is protected .volatile" "$part" 0x2000
must flash_unlock "$part" 0x2000 1
counter block_erases
is "none of that erased anything" "$value" 0
ok "the answer Y starts it" exits 0 "4096 bytes at offset 0x1000" answer 'Y\r\n' 04096

must modprobe -a jffs2 ubi
must make_fs jffs2
must mount_fs jffs2
refuses "in use through mtd$index" "$mtd" 0x1000
must unmount_fs
must ubiformat -q -y "$part"
must attach_ubi
refuses "in use through mtd$index" "$part" 0
must detach_ubi

must put "$SIMS/add" m29w320db:driver=stock:name=stock
use stock
refuses "not driven by stnor" "$mtd" 0
