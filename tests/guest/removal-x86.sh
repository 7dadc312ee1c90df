# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash disable=SC2034
# Unbind and module removal on Debian's kernels. 6.1 refuses to delete an MTD that is in use.
# guest: x86-6.1 x86-6.12

QUICK="m58lr128gb m29w320db m50lpw116"
. /tests/guest/lib/removal.sh
