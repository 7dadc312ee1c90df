# SPDX-License-Identifier: GPL-2.0
# Merges gcov's listings. Prints the coverage of each driver file, and of each kind of line that can
# act differently on another CPU or kernel. Writes the lines that never ran.

BEGIN {
	kinds["byte order"] = "cpu_to_|_to_cpu|_unaligned|swab|ENDIAN|map\\.swap|stnor_(un)?pack|map_word"
	kinds["word size"] = "div(64)?_[us]64|_ULL|[us]64|[ (]long |resource_size"
	kinds["I/O mapping"] = "io(re|un)map|map_(read|write|copy)|[.>]virt"
	kinds["two CPUs"] = "spin_lock|mutex_|smp_|[^a-z_]mb\\(|_ONCE|atomic_(long|inc|dec|read|add|sub|cmp)"
	kinds["kernel version"] = "STNOR_(REMOVE|DUMP|PARSERS|OTP_NVMEM)|dump_reason|hrtimer_(setup|init)"
	kinds["kernel options"] = "IS_ENABLED|^#if$"
}

function tally(group, line)
{
	lines[group]++
	ran[group] += runs[line] > 0
}

function row(group)
{
	return sprintf("%-36s %5d of %5d lines %6.1f%%", group, ran[group], lines[group],
		       100 * ran[group] / lines[group])
}

$2 + 0 == 0 && $3 == "Source" {
	file = $4
	while (sub(/[^\/]+\/\.\.\//, "", file))
		;
	sub(/^(.*\/stnor|\.)\//, "", file)
	ours = file ~ /^drivers\// && file !~ /^drivers\/sim\//
}

$3 ~ /^#if(def)? / { optional = 1 }
$3 ~ /^#endif/ { optional = 0 }

ours && $2 + 0 > 0 && $1 !~ /-/ {
	line = file ":" ($2 + 0)
	text[line] = $0
	sub(/^[^:]*:[^:]*:/, "", text[line])
	runs[line] += $1
	if (optional)
		under_if[line] = 1
}

END {
	missed = "sort -t: -k1,1 -k2,2n >'" out "/missed'"
	for (line in runs) {
		file = line
		sub(/:.*/, "", file)
		files[file]
		tally(file, line)
		tally("all drivers", line)
		marks = ""
		for (kind in kinds) {
			if (text[line] ~ kinds[kind] || (line in under_if && "#if" ~ kinds[kind])) {
				tally("depends on " kind, line)
				marks = marks " [" kind "]"
			}
		}
		if (!runs[line])
			print line ":" text[line] marks | missed
	}
	close(missed)
	if (!lines["all drivers"])
		exit 1
	for (file in files)
		print row(file) | "sort"
	close("sort")
	for (kind in kinds)
		if (lines["depends on " kind])
			print row("depends on " kind) | "sort"
	close("sort")
	print row("all drivers")
}
