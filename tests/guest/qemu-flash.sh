# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# stnor-cfi takes physmap's place on QEMU's models of an Intel-style and an AMD-style flash.
# guest: arm
# each: virt zynq
# board: $PARAM

. /tests/guest/lib/node.sh
. /tests/guest/lib/exchange.sh

# hand_to physmap|stnor-cfi: the other is unloaded, so it cannot be the one that binds.
hand_to() {
	must rmmod "$loaded"
	must modprobe "$1"
	must test -c $mtd
	loaded=$1
}

# copy FILE: to the middle, where virt's two reg entries meet.
copy() { carve $((size / 2 - block)) $((2 * block)) && flashcp "$1" "$part"; }
holds() { bytes same $mtd $((size / 2 - block)) "$1"; }

# The AMD-style model has no buffer, and physmap spins for 128 us after each byte.
case $PARAM in
virt) expected="0.flash $((0x8000000)) $((0x40000))" length=300001 ;;
zynq) expected="e2000000.flash $((0x4000000)) $((0x20000))" length=2001 ;;
esac

coldplug
loaded=physmap
is "with stnor installed, the node's alias loads physmap" "$(driver)" physmap-flash
is "and nothing of ours" "$(grep -c stnor /proc/modules)" 0
is "physmap's name, size and erase size" "$(identity)" "$expected"
read -r size <$class/size
read -r block <$class/erasesize
noise theirs "$length"
noise ours "$length"
must copy theirs

hand_to stnor-cfi
is "modprobe stnor-cfi takes the node" "$(driver)" stnor-cfi
is "with the same name, size and erase size" "$(identity)" "$expected"
ok "it reads what physmap wrote" holds theirs
ok "flashcp replaces that" copy ours
noise word 4
must erase $mtd 0 "$block"
ok "four bytes can be written alone" write $mtd 4 word
ok "and read back" bytes same $mtd 4 word
hand_to stnor-cfi
ok "it is there after unloading and loading" holds ours
hand_to physmap
ok "and physmap reads it" holds ours

must modprobe -a ubifs jffs2
exchange jffs2 0 $((6 * block)) physmap stnor-cfi
exchange ubifs $((size / 2 - 11 * block)) $((22 * block)) stnor-cfi physmap
if [ "$PARAM" = virt ]; then
	exchange jffs2 $((6 * block)) $((6 * block)) stnor-cfi physmap
	exchange ubifs $((size - 22 * block)) $((22 * block)) physmap stnor-cfi
fi
