# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# Part names and the words in sysfs may be in capitals, as on the package and in partname.

. /tests/guest/lib/flash.sh

NUMBER=0X1BADC0DE5EED7E57

# takes FILE TEXT FILE-TO-READ EXPECTED
takes() {
	ok "$board: $1 takes $2" put "$attrs/$1" "$2"
	reads "$board: and $3 shows it" "$attrs/$3" "$4"
}

must modprobe stnor-sim timing=instant chips=M29W128GH,M58lr128Gb
for board in m30lw128d m58lr128gt m29w128gl m29w320dt m29w320db m50lpw116; do
	ok "$(upper $board) is added" put $SIMS/add "$(upper $board)"
done
coldplug
for board in $VARIANTS; do
	use "$board"
	reads "$board: it is that part" "$attrs/partname" "$(upper "$board")"
done

range="0x00020000 0x00020000"
use m58lr128gb
takes lock_down "SET 0X20000 0x20000" lock_down "$range"
use m50lpw116
takes read_lock "Set 0X20000 0x20000" read_lock "$range"
takes read_lock "CLEAR 0X20000 0x20000" read_lock ""

use m29w128gh
for file in volatile_lock nonvolatile_lock; do
	takes $file "SET 0X20000 0x20000" $file "$range"
	takes $file "cLeAr 0X20000 0x20000" $file ""
done
fails "$board: a longer word is still refused" "Invalid argument" \
	put "$attrs/volatile_lock" "SETS 0 0x20000"

must put /sys/module/m29w128g/parameters/allow_permanent 1
ok "$board: password takes PROGRAM" put "$attrs/password" "PROGRAM $NUMBER PERMANENT"
ok "$board: and Verify" put "$attrs/password" "Verify 0x1badc0de5eed7e57"
takes lock_register "OTP PASSWORD $NUMBER Permanent" lock_register "otp password"
power_cycle
reads "$board: it starts frozen" "$attrs/freeze" 1
takes password "UNLOCK $NUMBER" freeze 0
use m29w128gl
takes lock_register "NONVOLATILE PERMANENT" lock_register nonvolatile

ok "a board is removed by its part's name in capitals" put $SIMS/remove M29W320DB
ok "and is gone" test ! -e $SIMS/m29w320db
