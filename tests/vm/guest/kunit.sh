# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# Runs the KUnit filters in PARAM in turn, or else the one on the kernel's command line.
# timeout: 600

. /tests/vm/tap.sh

[ -n "$PARAM" ] || { run_kunit; exit; }

set -f
for filter in $PARAM; do
	printf %s "$filter" >/sys/module/kunit/parameters/filter_glob
	must run_kunit
	must grep -q "ok 1 ${filter%%.*}" "/sys/kernel/debug/kunit/${filter%%.*}/results"
	must rmmod stnor-test stnor-sim-test
done
