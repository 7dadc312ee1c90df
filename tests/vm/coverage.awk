# SPDX-License-Identifier: GPL-2.0
# Merges gcov's listings. Prints each driver file's coverage, and writes the lines that never ran.

$2 + 0 == 0 && $3 == "Source" {
	file = $4
	while (sub(/[^\/]+\/\.\.\//, "", file))
		;
	ours = sub(/^(\.\/)?stnor\//, "", file) && file ~ /^drivers\// && file !~ /^drivers\/sim\//
}

ours && $2 + 0 > 0 && $1 !~ /-/ {
	line = file ":" ($2 + 0)
	text[line] = $0
	sub(/^[^:]*:[^:]*:/, "", text[line])
	runs[line] += $1
}

END {
	missed = "sort -t: -k1,1 -k2,2n >'" out "/missed'"
	for (line in runs) {
		file = line
		sub(/:.*/, "", file)
		lines[file]++
		all_lines++
		if (runs[line]) {
			ran[file]++
			all_ran++
		} else {
			print line ":" text[line] | missed
		}
	}
	close(missed)
	if (!all_lines)
		exit 1
	format = "%-36s %5d of %5d lines %6.1f%%\n"
	for (file in lines)
		printf format, file, ran[file], lines[file], 100 * ran[file] / lines[file] | "sort"
	close("sort")
	printf format, "all drivers", all_ran, all_lines, 100 * all_ran / all_lines
}
