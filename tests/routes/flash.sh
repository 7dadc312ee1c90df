# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# The installed modules load by themselves, and flash an image to each family. stnor-cfi waits
# until it is asked for.
# dt: tests/routes/flash.dtsi

. /tests/vm/tap.sh

parts="m30lw128d m58lr128gt m29w128gh m29w320db m50lpw116"
[ "$GUEST" = arm ] || must modprobe stnor-sim chips="$(echo "$parts" | tr ' ' ,)"
coldplug
must sh -c "echo m29w320dt:compatible=cfi-flash:name=cfi >/sys/kernel/debug/stnor-sim/add"
coldplug
is "stnor-cfi does not load by itself" "$(grep -c ^stnor_cfi /proc/modules)" 0
must modprobe stnor-cfi
for part in $parts cfi; do
	board=/sys/kernel/debug/stnor-sim/$part
	ok "$part: flashcp" flashcp /image.bin "/dev/$(cat "$board/mtd")"
	head -c "$(wc -c </image.bin)" "$board/array" >found
	ok "$part: the chip holds the image" cmp -s found /image.bin
done
