# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# The two file-system stress scripts of mtd-utils, unchanged. They run until a timer stops them, so
# they need QEMU: the uml guest's clock almost stands still while any process is busy.
# guest: arm
# dt: tests/guest/dt/boards.dtsi
# each: jffs2 ubifs
# kernel: bench
# only: soak
# timeout: 900

. /tests/guest/lib/suites.sh
boot instant
must modprobe "$PARAM"

# The scripts have no time limit by default, and print nothing. Each exits early, and with 0, if all
# of its processes do, so the guest's clock has to show that they ran for the whole time.
seconds=60
use m29w128gh
[ "$PARAM" = jffs2 ] && blocks=8 || blocks=22
start=$(date +%s)
fs_tests "$PARAM" 0 $((blocks * block)) "fs_stress00.sh $seconds" "fs_stress01.sh $seconds"
ok "both ran for $seconds s" test $(($(date +%s) - start)) -ge $((2 * seconds))
