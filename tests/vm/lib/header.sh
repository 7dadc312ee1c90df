# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# A guest test is a busybox script, tests/guest/NAME.sh, that gets a boot of its own:
#
#	# SPDX-License-Identifier: GPL-2.0
#	# each: m29w128gh m58lr128gt
#
#	. /tests/vm/tap.sh
#
#	must modprobe stnor-sim chips="$PARAM"
#	coldplug
#	ok "an image is flashed" flashcp /image.bin /dev/mtd0
#
# tests/vm/tap.sh has the assertions, and tests/guest/lib/flash.sh has functions for working with a
# board. A C file beside the tests is compiled for the guest and is on its PATH. NAME.host may add
# QEMU arguments and judge the result from the host, as pflash.host does.
#
# The script's opening comment may have these keys:
#
# guest    The guests in which the test can run, the usual one first. The default is "uml arm".
#          The plans in tests/vm/plans/ choose among them.
# kernel   The guest's kernel, if the test must not follow KERNEL.
# each     A list of words. The test boots once for each, and finds it in $PARAM.
# only     "soak" leaves the test out of "make test", unless SUITE selects it.
# clock    "real" takes the uml guest out of virtual time.
# cpus     The number of CPUs, 1 by default.
# timeout  The limit in seconds of host time, 300 by default. It is multiplied by SCALE.
#
# In the values of these further keys, $PARAM is replaced:
#
# board    Gives the arm guest one of QEMU's own flash models. "virt" has two Intel-style banks of
#          two x16 chips, under QEMU's unedited device tree. "zynq" has one AMD-style x8-only chip,
#          under the kernel's ZC702 tree and tests/vm/zynq.dtsi. The bench kernel cannot boot there.
# dt       Fragments to add to the device tree of arm or uml, through the C preprocessor.
# append   Kernel arguments.
# ends     "panic" or "reboot", if the script ends that way on purpose.
# require  A pattern that the console log must contain.
# allow    A pattern for a kernel message that would otherwise fail the boot.

# header SCRIPT KEY: the values of the "# KEY: value" lines in the comment that opens SCRIPT.
header() {
	sed -n "/^#/!q; s/^# $2: *//p" "$1"
}
