# SPDX-License-Identifier: GPL-2.0
# awk -f summary.awk ROWS...: the README's table, in Markdown.

function add(name, column, unit, part)
{
	match(name, /M[0-9][0-9A-Z]+/)
	part = substr(name, RSTART, RLENGTH)
	if (!(part in seen))
		seen[order[++parts] = part]
	cell[part, column] = $3 " " unit ($4 == "not detected" ? "" : " (" $4 ")")
	if (match(name, /[0-9]+ KiB$/))
		cell[part, column] = cell[part, column] " for " substr(name, RSTART)
}

BEGIN { FS = "\t" }

$1 == "image" { add($2, 1, "s") }
$1 == "fresh" { add($2, $2 ~ /^UBIFS/ ? 2 : 3, "s") }
$1 == "occasional" { add($2, 4, "µs") }

END {
	print "| Ours (stock) | `flashcp`, 256 KiB | UBIFS, write 2 MiB | JFFS2, write 2 MiB |" \
	      " Worst 4 KiB read in an erase |"
	print "|---|---|---|---|---|"
	for (i = 1; i <= parts; i++)
		printf "| %s | %s | %s | %s | %s |\n", order[i], cell[order[i], 1],
		       cell[order[i], 2], cell[order[i], 3], cell[order[i], 4]
}
