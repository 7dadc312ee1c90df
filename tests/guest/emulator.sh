# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# The emulator by itself, as its manual describes it: module parameters and debugfs.
# timeout: 120
# require: stnor-sim dump: in read mode at shutdown
# require: stnor-sim left: tolerated: not in read mode at shutdown

. /tests/vm/tap.sh

top=/sys/kernel/debug/stnor-sim
put() { echo "$2" >"$top/$1"; }
get() { cat "$top/$1"; }
field() { sed -n "s/^$2 //p" "$top/$1"; }
peek() { put "$1/cycle" "$2" && get "$1/cycle"; }
holds_image() { dd if="$1" bs=4k count=1 | cmp -s - /tmp/image; }
program() { put "$1/cycle" "$2 0x40" && put "$1/cycle" "$2 $3"; }

must dd if=/dev/urandom of=/tmp/image bs=4k count=1
fails "an unknown part is refused" "Invalid argument" modprobe stnor-sim chips=m29w320dt,m29w640
must modprobe stnor-sim timing=instant \
	chips=m29w320dt:x8:name=dump:image=/tmp/image:driver=stock,m30lw128d:name=left:driver=none

mtd=/dev/$(get dump/mtd)
ok "a driver finds the image that was loaded" holds_image "$mtd"
must dd if=$top/dump/array of=/tmp/dump bs=1M
is "the array dumps at its full size" "$(stat -c %s /tmp/dump)" 4194304
must flash_erase -q "$mtd" 0 4
is "an erase is counted" "$(field dump/counters block_erases)" 4
is "and shows in the dump" "$(head -c 4096 $top/dump/array | tr -d '\377' | wc -c)" 0
must cp /tmp/image $top/dump/array
must put dump/power reboot
ok "a load survives a reboot" holds_image "/dev/$(get dump/mtd)"
fails "a load ends with the array" "No space" dd if=/dev/zero of=$top/dump/array bs=1M seek=4 count=1 conv=notrunc

exec 3<"/dev/$(get dump/mtd)"
fails "the stock driver stays while it is open" "busy" put dump/driver none
fails "and so does its board" "busy" put remove dump
exec 3<&-

for bad in "" m29w320dt:x9 m58lr128gt:x8 m29w320dt:wires=tbl m29w320dt:wires=+ \
	m29w320dt:timing=0 m29w320dt:endian=middle m29w320dt:ids=1+2+3+4+5 m29w320dt:name=add \
	m29w320dt:prop= m29w320dt:image=/tmp; do
	fails "add refuses '$bad'" "Invalid argument" put add "$bad"
done
must dd if=/dev/zero of=/tmp/large bs=1 seek=2097152 count=1
fails "an image must fit" "too large" put add m50lpw116:image=/tmp/large
fails "a name is used once" "exists" put add m50lpw116:name=dump

for bad in timing=fast power=half driver=mine options=x pins/wp=2 faults/erase=often \
	faults/misread=random faults/hold_ns=long \
	"faults/stuck=0 1" "faults/cfi=0x1000 0" faults/socket=empty "cycle=0x1000000 0" violations=1; do
	fails "debugfs refuses $bad" "Invalid argument" put "left/${bad%%=*}" "${bad#*=}"
done
for good in timing=50 timing=instant options=no-enhanced+fragile-erase options=none pins/gpi=21 \
	"faults/hold=random 9" "faults/hold=0 0" options=double-read+late-status options=none \
	"faults/hang=always 3" "faults/hang=0 0" faults/socket=rom faults/socket=chip faults/seed=9; do
	must put "left/${good%%=*}" "${good#*=}"
	is "debugfs keeps $good" "$(get "left/${good%%=*}")" "${good#*=}"
done

must put left/faults/program "1 1"
program left 0 0x1234
is "a fault waits its turn" "$(peek left 0)" 0x0080
program left 2 0x1234
is "and then strikes" "$(peek left 0)" 0x0090
must put left/faults/power_cut 1
is "a chip without power reads ones" "$(peek left 0) $(get left/power)" "0xffff off"
must put left/power on
is "and comes back in read mode" "$(peek left 0) $(get left/read_mode)" "0x1234 1"

must put add m30lw128d:name=copy:driver=none
must put left/cycle "0x20000 0x60"
must put left/cycle "0x20000 0x01"
must cp $top/left/nonvolatile $top/copy/nonvolatile
must put copy/cycle "0 0x90"
is "a lock moves with the non-volatile state" "$(peek copy 0x20004) $(peek copy 4)" "0x0001 0x0000"
must put remove copy

must put add m50lpw116:lpc-id=1:timing=typical:driver=none
is "an LPC register is in reach" "$(peek m50lpw116 0xff800002)" 0x01
ok "a measured cycle is no shorter than the datasheet's" \
	test "$(field m50lpw116/cycle_cost read_ns)" -ge 569
is "none of this was a violation" "$(get left/violations)" 0

must put left/tolerate 1
