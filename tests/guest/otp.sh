# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# OTP is written, locked and read again after a power cycle, and reaches nvmem.
# dt: tests/guest/dt/boards.dtsi tests/guest/dt/nvmem.dtsi

. /tests/guest/lib/flash.sh
boot instant

hex() { hexdump -v -e '1/1 "%02x"' "$@"; }

# dump -u|-f [OFFSET]: as one hexadecimal string.
dump() { flash_otp_dump "$1" "$mtd" "${2:-0}" | sed -n 's/^0x.*://p' | tr -d ' \n'; }

otp_write() { flash_otp_write -u "$mtd" "$1" <"$2"; }
otp_lock() { echo y | flash_otp_lock -u "$mtd" "$1" "$2"; }
regions() { flash_otp_info -u "$mtd" | grep -c "$1"; }

# nvmem user|factory: its directory.
nvmem() {
	local dir

	for dir in "$class"/device/*"$1"-otp*; do
		echo "$dir"
	done
}

bytes fill 4 0 >zeros

# story BOARD BYTES REGIONS FIRST: FIRST is the size of the first region.
story() {
	use "$1"
	get "$attrs/unique_id"
	is "$1: the factory area is the unique number" "$(dump -f)" "$value"
	is "$1: nvmem has it" "$(hex "$(nvmem factory)/nvmem")" "$value"
	is "$1: $3 user regions, all unlocked" "$(regions '\[unlocked')" "$3"

	noise longer $(($2 + 5))
	head -c "$2" longer >data
	fails "$1: a write past the end" "No space left" otp_write 0 longer
	is "$1: has filled the area, and a dump stops at its end" "$(dump -u)" "$(hex data)"
	is "$1: a dump from near the end is short" "$(dump -u $(($2 - 3)))" "$(hex -s $(($2 - 3)) data)"
	ok "$1: a dump from beyond it is empty" \
		test "$(flash_otp_dump -u "$mtd" $(($2 + 16)) 2>&1)" = "OTP user data for $mtd"
	fails "$1: a write from beyond it" "No space left" otp_write $(($2 + 16)) zeros
	fails "$1: half a region cannot be locked" "Invalid argument" otp_lock 0 $(($4 / 2))
	ok "$1: the first region can" otp_lock 0 "$4"

	power_cycle
	is "$1: it alone is locked after a power cycle" "$(regions '\[locked')" 1
	fails "$1: and refuses a write" "Read-only" otp_write 0 zeros
	is "$1: the data is still there" "$(dump -u)" "$(hex data)"
	is "$1: and in nvmem" "$(hex "$(nvmem user)/nvmem")" "$(hex data)"
	ok "$1: none of it went to the array" chip_blank 0 $UNIT
}

story m30lw128d 8 1 8
story m29w128gh 256 1 256
story m58lr128gb 264 17 8
is "$board: a cell of the device tree has the serial number" \
	"$(hex "$(nvmem factory)"/cells/serial-number*)" "$(cat "$attrs/unique_id")"
is "$board: another has the MAC address" \
	"$(hex "$(nvmem user)"/cells/mac-address*)" "$(hex -s 2 -n 6 data)"
ok "$board: the next region still takes a write" otp_write 8 zeros

for board in m29w320dt m50lpw116; do
	use "$board"
	fails "$board: has no OTP" "not supported" flash_otp_info -u "$mtd"
done
