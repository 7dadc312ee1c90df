# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash

# copy_sources DESTINATION PATH...: these parts of the checkout, less what a build left in them.
copy_sources() {
	mkdir -p "$1"
	tar -c -C "$TOP" --exclude-from="$TOP/.gitignore" "${@:2}" |
		tar -x --no-same-owner --no-same-permissions -C "$1"
}
