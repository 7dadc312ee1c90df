# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash

# header SCRIPT KEY: the values of the "# KEY: value" lines in the comment that opens SCRIPT.
header() {
	sed -n "/^#/!q; s/^# $2: *//p" "$1"
}
