# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# Runs the KUnit filters in PARAM in turn, or else the one on the kernel's command line.
# timeout: 600

. /tests/vm/tap.sh

[ -n "$PARAM" ] || { run_kunit; exit; }

# A module runs its suites as it loads, and loading takes longer than most suites.
must prepare_kunit
set -f
for filter in $PARAM; do
	case $filter in
	stnor-sim-*) module=stnor-sim-test ;;
	*) module=stnor-test ;;
	esac
	printf %s "$filter" >/sys/module/kunit/parameters/filter_glob
	must modprobe $module
	must grep -q "ok 1 ${filter%%.*}" "/sys/kernel/debug/kunit/${filter%%.*}/results"
	must rmmod $module
done
