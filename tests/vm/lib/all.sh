# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# For scripts on the host: set TOP to the checkout, then source this file.

set -euo pipefail
shopt -s inherit_errexit

. "$TOP/tests/vm/lib/host.sh"
. "$TOP/tests/vm/lib/apt.sh"
. "$TOP/tests/vm/lib/header.sh"
. "$TOP/tests/vm/lib/archive.sh"
. "$TOP/tests/vm/lib/kernel.sh"
. "$TOP/tests/vm/lib/stock.sh"
. "$TOP/tests/vm/lib/modules.sh"
. "$TOP/tests/vm/lib/rootfs.sh"
. "$TOP/tests/vm/lib/machine.sh"
. "$TOP/tests/vm/lib/plan.sh"
. "$TOP/tests/vm/lib/jobs.sh"
. "$TOP/tests/vm/lib/coverage.sh"

RUN=$(mktemp -d)
trap 'rm -rf "$RUN"' EXIT
LOGS=$WORK/logs
export RUN LOGS

# machine GUEST KERNEL: sets MACHINE to a directory that tests/vm/boot can start.
machine() {
	MACHINE=$RUN/$1-$2
	[[ $1 == @(arm|uml) ]] || MACHINE=$RUN/$1
	make_machine "$MACHINE" "$1" "$2"
}
