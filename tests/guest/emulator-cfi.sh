# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# Emulated cfi-flash boards: from a device tree, and replayed from a user's report.
# dt: tests/guest/dt/emulator-cfi.dtsi
# timeout: 120
# require: emulator-2: .*needs its part in linux,settings
# require: the table /tmp/utf16 has a zero byte

. /tests/vm/tap.sh

top=/sys/kernel/debug/stnor-sim
put() { echo "$2" >"$top/$1"; }
add_lines() { cat "$1" >"$top/add"; }
field() { sed -n "s/^$2 //p" "$top/$1/info"; }
device() { echo "/sys/bus/platform/devices/$(field "$1" device)"; }
driver() { basename "$(readlink "$(device "$1")/driver")"; }
mtd() { cat "/sys/class/mtd/$(cat "$top/$1/mtd")/$2"; }
view() { echo "$(mtd "$1" name) $(mtd "$1" size) $(mtd "$1" erasesize)"; }
ids() { (cd "$(device "$1")/stnor" && cat manufacturer_id device_id | xargs); }
table() { cat "/sys/kernel/debug/stnor/$(field "$1" device)/cfi"; }
report() { ids "$1" && table "$1" && mtd "$1" size && mtd "$1" erasesize; }
holds_image() { head -c 4096 "/dev/$(cat "$top/$1/mtd")" | cmp -s - /tmp/image; }

must dd if=/dev/urandom of=/tmp/image bs=4k count=1
must modprobe physmap
must modprobe stnor-sim timing=instant
coldplug
is "physmap is not offered an emulated node" "$(dmesg | grep -c physmap-flash)" 0
is "nor does stnor-cfi come unasked" "$(driver plain)" ""
is "a named part goes to its family" "$(driver both) $(mtd both name)" "m58lr128g boot"
is "device-width is ignored" "$(field plain bank_width) $(field plain interleave)" "2 1"
ok "a cfi-flash with no part is refused" test ! -e $top/partless

must put plain/driver stock
stock=$(view plain)
is "stock finds the three chips" "$(mtd plain size)" $((3 << 22))
must flashcp /tmp/image "/dev/$(cat $top/plain/mtd)"
must modprobe stnor-cfi
must put plain/driver stnor
is "stnor-cfi takes the same board" "$(driver plain) $(view plain)" "stnor-cfi $stock"
ok "and reads what stock wrote" holds_image plain
must put plain/driver stock
is "and gives it back" "$(view plain)" "$stock"

for part in M29W256GL 28F128P30B M29W320DT:compatible=cfi-flash; do
	must put add "$part:name=owner"
	table owner >/tmp/table
	must put add "CFI:name=file:table=/tmp/table:ids=$(ids owner)"
	is "$part: a report replays from a file" "$(report file)" "$(report owner)"
	ok "$part: and takes an image" flashcp /tmp/image "/dev/$(cat $top/file/mtd)"

	{ echo "ids=$(ids owner | tr ' ' +):cfi:name=pasted" && tr a-f A-F </tmp/table; } |
		sed '2,$s/^/> /; s/$/\r/' >/tmp/mail
	must add_lines /tmp/mail
	is "$part: and pasted from a mail" "$(report pasted)" "$(report owner)"
	for board in owner file pasted; do
		must put remove $board
	done
done

must put add M29W320DT:ids=0020+22cb:driver=none
is "a part in capitals gets its usual name" "$(field m29w320dt device | cut -d. -f1)" m29w320dt
ok "and is removed as it was added" put remove M29W320DT

printf '0\0001\0000\000' >/tmp/utf16
must dd if=/dev/zero of=/tmp/large bs=8k count=1
for bad in cfi cfi:table=/tmp cfi:table=/tmp/utf16 cfi:table=/tmp/table:ids=20+g \
	m29w320dt:table=/tmp/table m29w320dt:compatible=jedec m29w320dt:stacked=33 \
	m29w320dt:pitch=8MB m29w320dt:claim-window=4G m29w320dt:gaps=none; do
	fails "add refuses '$bad'" "Invalid argument" put add "$bad"
done
fails "a table must exist" "No such file" put add cfi:table=/tmp/none
fails "and be of a table's size" "too large" put add cfi:table=/tmp/large
