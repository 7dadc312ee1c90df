# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# For a test whose .host file gives it the manual, as manual.host does.

# paragraph PAGE TEXT: copies the indented paragraph that has the text to /tmp/example.
paragraph() {
	awk -v RS= -v "text=$2" '/^    / && index($0, text) { print; exit }' "/Documentation/$1.rst" |
		sed 's/^ *//; s/mtdN/mtd0/' >/tmp/example
	must test -s /tmp/example
}

# example PAGE TEXT: types that paragraph, line by line.
example() {
	local line

	paragraph "$@"
	while read -r line <&3; do
		case $line in
		*"# fails") fails "$line" "Read-only" eval "$line" ;;
		*) ok "$line" eval "$line" ;;
		esac
	done 3</tmp/example
}
