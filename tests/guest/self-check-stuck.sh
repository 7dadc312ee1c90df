# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# The self-check names a stuck bit once, and then erases its block only if the old contents need it.
# guest: uml

. /tests/guest/lib/self-check.sh

named() {
	sed -n 's/.*bit \(.\) of the byte at \(.*\) is stuck at \(.\)/\2:\1:\3/p' report | xargs
}

# stick OFFSET:BIT:LEVEL [silent]
stick() {
	local bit="${1#*:}"

	bit=${bit%:*}
	must put "$sim/faults/stuck" "${1%%:*} $((1 << bit)) $((${1##*:} << bit))${2:+ $2}"
	note_state
}

# The erases that the chip has seen, less those that the driver repeated by itself.
erase_requests() {
	local retries

	read -r retries <"$attrs/health/erase_retries"
	counter block_erases
	echo $((value - retries))
}

# names BITS ERASES COMMAND...
names() {
	local bits="$1" erases="$2"
	shift 2

	ok "$family: $bits fails" exits 1 "self-check FAILED" "$@"
	is "$family: it is named once" "$(named)" "$bits"
	is "$family: by the only check that fails" "$(grep -c ^FAILED report)" 1
	ok "$family: the block is put back" unchanged
	is "$family: with no more erases than it needs" "$(erase_requests)" "$erases"
}

must modprobe stnor-cfi
manner=silent
for family in m29w128gh 28f640j3 $(sample "" "m58lr128gb m30lw128d m29w256gl"); do
	add "$family:timing=instant"
	stick 0x43003:4:0 $manner
	stick 0x5ffff:7:0 $manner
	names "0x43003:4:0 0x5ffff:7:0" 1 check -y "$mtd" $SPARE

	# The first write to a blank block is of zeros, at its start.
	add_blank "$family:timing=instant"
	stick 0x40002:0:1 $manner
	stick 0x51001:6:1 $manner
	names "0x40002:0:1 0x51001:6:1" 1 check -y "$mtd" $SPARE
	[ -n "$manner" ] && manner= || manner=silent
done

family=m29w128gh
add $family:timing=instant
stick 0x63003:1:0
names 0x63003:1:0 5 check -y "$mtd" $SPARE 0x60000

add_blank $family:timing=instant
stick 0x40000:3:0
names 0x40000:3:0 1 without_debugfs -y "$mtd" $SPARE

# Random data finds this bit, or else the last check does.
add $family:timing=instant
stick 0x43003:4:1 silent
ok "a bit that is stuck at 1 among data fails" exits 1 "self-check FAILED" check -y "$mtd" $SPARE
is "it is named once" "$(named)" 0x43003:4:1
ok "the block is put back" unchanged

add_blank $family:timing=instant
must put "$sim/faults/erase" always
ok "a block that cannot be erased fails" exits 1 "FAILED +erase" check -y "$mtd" $SPARE
is "and has no stuck bit" "$(named)" ""
rm -rf /tmp/self-check.*

# The bit sticks after the block was saved with its other value.
mkdir bin
cat >bin/mtd_debug <<-EOF
	#!/bin/sh
	[ \$1 != erase ] || ! mkdir /tmp/stuck || echo 0x40100 1 0 >$sim/faults/stuck
	exec $(command -v mtd_debug) "\$@"
EOF
chmod +x bin/mtd_debug
add m58lr128gb:timing=instant
printf '\001' >one
must write "$sim/array" 0x40100 one
ok "a bit that sticks during the check damages the block" \
	exits 1 "IS DAMAGED" env PATH="/tmp/bin:$PATH" stnor-self-check -y "$mtd" $SPARE
cp said report
is "it is named once" "$(named)" 0x40100:0:0
is "the block is not erased again" "$(erase_requests)" 1
printf '\0' >zero
must write old $((0x40100 - UNIT)) zero
ok "and the rest of it is put back" chip_holds $UNIT old
