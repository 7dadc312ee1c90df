# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# A boot loader is protected by each means that its part has, and cannot be erased.
# dt: tests/guest/dt/pins.dtsi

. /tests/guest/lib/flash.sh
boot instant
noise loader 3000

# install BOARD OFFSET: the boot loader goes in the UNIT there.
install() {
	use "$1"
	at=$(($2))
	must write "$sim/array" "$at" loader
}

lock() { flash_lock "$mtd" "$at" $((UNIT / block)); }
unlock() { flash_unlock "$mtd" "$at" $((UNIT / block)); }

# flash_erase exits with 0 whatever happens, so the cells have the last word.
guarded() {
	fails "$board, $1: an erase fails" "Read-only" erase "$mtd" "$at" $UNIT
	fails "$board, $1: a write fails" "Read-only" write "$mtd" $((at + 3000)) loader
	flash_erase -q "$mtd" "$at" $((UNIT / block)) 2>/dev/null
	ok "$board, $1: the boot loader is intact" chip_holds "$at" loader
}

erasable() {
	erase "$mtd" "$at" $UNIT 2>/dev/null
	ok "$board, $1: it can be erased" chip_blank "$at" $UNIT
}

for board in m30lw128d m29w128gh m29w320db; do
	install "$board" 0
	ok "$board: flash_lock" lock
	power_cycle
	ok "$board: the lock outlasts the power" locks_are locked "$mtd" 0 1
	guarded "after a power cycle"
	ok "$board: the next block can be written" flashes $UNIT loader
	must flash_lock "$mtd" $UNIT 1
	ok "$board: unlocking the next block" flash_unlock "$mtd" $UNIT 1
	guarded "after that"
	ok "$board: flash_unlock" unlock
	erasable unlocked
done

for board in m58lr128gt m29w128gl; do
	install "$board" $UNIT
	ok "$board: flash_lock" lock
	guarded locked
	power_cycle
	erasable "after a power cycle"
done

install m29w128gh 0
must lock
ok "$board: freeze" put "$attrs/freeze" 1
fails "$board, frozen: flash_unlock fails" "Read-only" unlock
guarded frozen
power_cycle
ok "$board: a power cycle thaws the bits" unlock

install m58lr128gb 0
ok "$board: lock-down" put "$attrs/lock_down" "set 0 $UNIT"
fails "$board, locked down: flash_unlock fails" "Read-only" unlock
guarded "locked down"
must put "$attrs/wp" 0
ok "$board: with WP released flash_unlock works" unlock
erasable "WP released"

install m29w128gl 0
guarded "under WP"
must put "$attrs/wp" 0
erasable "WP released"

install m29w320db 0
must lock
ok "$board: temporary unprotect" put "$attrs/temporary_unprotect" 1
erasable "RP at VID"
must put "$attrs/temporary_unprotect" 0
install m29w320db 0
guarded "RP at VIH again"

install m29w320dt 0x3fc000
fails "$board: flash_lock needs VID" "not supported" flash_lock "$mtd" 0 1
fails "$board: WP guards the boot block" "Read-only" erase "$mtd" "$at" 0x4000
ok "$board: which is intact" chip_holds "$at" loader

install m50lpw116 0x1fc000
must put "$attrs/wp" 0
fails "$board: TBL guards the top block" "Read-only" erase "$mtd" "$at" 0x4000
ok "$board: which is intact" chip_holds "$at" loader
must put "$attrs/tbl" 0
ok "$board: until TBL is released" erase "$mtd" "$at" 0x4000

install m50lpw116 0
ok "$board: lock-down" put "$attrs/lock_down" "set 0 $UNIT"
fails "$board, locked down: flash_unlock fails" "Read-only" unlock
guarded "locked down"
power_cycle
guarded "under WP"
must put "$attrs/wp" 0
ok "$board: read-lock" put "$attrs/read_lock" "set 0 0x10000"
fails "$board: a read gives an error, not zeros" "Permission denied" bytes same "$mtd" 0 loader
must put "$attrs/read_lock" "clear 0 0x10000"
ok "$board: without it the boot loader reads" bytes same "$mtd" 0 loader
erasable "after a power cycle"
