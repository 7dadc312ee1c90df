# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# timeout: 600

. /tests/vm/tap.sh
run_kunit
