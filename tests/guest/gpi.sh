# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# The M50LPW116's gpiochip comes and goes without harm to the flash's software node. Debian's oldest
# kernel frees a managed node with the first device that shares it.
# guest: x86-6.1

. /tests/guest/lib/flash.sh

must modprobe stnor-sim chips=m50lpw116
coldplug
use m50lpw116
flash=$(realpath "$class/device")
driver=$(realpath "$flash/driver")

for round in 1 2 3; do
	ok "round $round: there is a gpiochip" test -d "$flash"/gpiochip*
	must put "$driver/unbind" "${flash##*/}"
	ok "round $round: the flash keeps its node" test -d "$flash/software_node/"
	must put "$driver/bind" "${flash##*/}"
	use m50lpw116
	reads "round $round: and the name in it" "$class/name" m50lpw116
done

ok "the modules unload" rmmod m50lpw116 stnor_sim
is "and the node goes with its device" "$(ls /sys/kernel/software_nodes)" ""
