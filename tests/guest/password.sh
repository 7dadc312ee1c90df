# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# The life of an M29W128G's password, from the factory to an update in the field.
# dt: tests/guest/dt/pins.dtsi

. /tests/guest/lib/flash.sh
boot instant

RIGHT=0x1badc0de5eed7e57 WRONG=0x1badc0de5eed7e56
OPT_IN=/sys/module/m29w128g/parameters/allow_permanent

password() { put "$attrs/password" "$*"; }
lock_register() { put "$attrs/lock_register" "$*"; }

use m29w128gh
noise loader 5000
noise update 5000
must flashcp loader "$mtd"
must flash_lock "$mtd" 0 1

fails "nothing permanent happens without the opt-in" "not permitted" \
	password program $RIGHT permanent
must put $OPT_IN 1
fails "nor without the word" "Invalid argument" password program $RIGHT
ok "the password is programmed" password program $RIGHT permanent
ok "and verifies" password verify $RIGHT
fails "another does not" "Permission denied" password verify $WRONG
fails "the mode is not enabled with a wrong password" "Permission denied" \
	lock_register password $WRONG permanent
reads "so the lock register is untouched" "$attrs/lock_register" none
ok "it is enabled with the right one" lock_register otp password $RIGHT permanent
fails "the lock register takes no second write" "Read-only" lock_register nonvolatile permanent
must put $OPT_IN 0

power_cycle
reads "the mode outlasts the power" "$attrs/lock_register" "otp password"
reads "and the chip starts frozen" "$attrs/freeze" 1
fails "flash_unlock fails" "Read-only" flash_unlock "$mtd" 0 1
fails "a wrong password fails" "Permission denied" password unlock $WRONG
fails "flash_unlock still fails" "Read-only" flash_unlock "$mtd" 0 1
fails "so does flashcp" "Read-only" flashcp update "$mtd"
ok "the boot loader is intact" chip_holds 0 loader

ok "the right password works" password unlock $RIGHT
ok "then flash_unlock does" flash_unlock "$mtd" 0 1
ok "and flashcp" flashcp update "$mtd"
must flash_lock "$mtd" 0 1

power_cycle
fails "the next boot needs the password again" "Read-only" flash_unlock "$mtd" 0 1
ok "the update is there" chip_holds 0 update
fails "the password cannot be read" "Permission denied" cat "$attrs/password"
is "and was never logged" "$(dmesg | grep -Eic "1bad ?c0de|5eed ?7e5|$((RIGHT))")" 0
