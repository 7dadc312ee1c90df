# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash disable=SC2034
# Unbind and module removal.
# dt: tests/guest/dt/boards.dtsi

QUICK="m30lw128d m29w128gh"
. /tests/guest/lib/removal.sh
