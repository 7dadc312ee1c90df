# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# cpio archives, on standard output.

# archive DIR [PATH]: its files, or those below PATH.
archive() {
	(cd "$1" && find "${2:-.}" | LC_ALL=C sort | cpio --quiet -o -H newc -R 0:0 --reproducible)
}

# archive_undated DIR [PATH]: even another date would change a guest's timing, and so its course.
archive_undated() {
	find "$1/${2:-.}" -exec touch -hd @0 {} +
	archive "$@"
}
