# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash disable=SC2034
# Unbind and module removal on 6.1, whose MTD core refuses to delete a device that is in use.
# guest: x86

QUICK="m58lr128gb m29w320db"
. /tests/guest/lib/removal.sh
