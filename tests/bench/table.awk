# SPDX-License-Identifier: GPL-2.0
# awk -f table.awk tables ROWS...: lays the rows out as tables, which are also reStructuredText.

function add(key, fields, first, i)
{
	for (i = 1; i <= COLUMNS; i++) {
		cell[key, lines[key] + 0, i] = fields[first + i - 1]
		if (length(fields[first + i - 1]) > width[key, i])
			width[key, i] = length(fields[first + i - 1])
	}
	lines[key]++
}

# Prints line n of a table, or a rule if n is negative.
function emit(key, n, i, text, line)
{
	for (i = 1; i <= COLUMNS; i++) {
		if (cell[key, 0, i] == "")
			continue
		text = sprintf("%" (i >= 2 && i <= 4 ? "" : "-") width[key, i] "s",
			       n < 0 ? "" : cell[key, n, i])
		if (n < 0)
			gsub(/ /, "=", text)
		line = line text "  "
	}
	sub(/ +$/, "", line)
	print line
}

BEGIN { COLUMNS = 6 }

/^#/ { next }

FILENAME == ARGV[1] {
	split($0, fields, "|")
	key = order[++tables] = fields[1]
	title[key] = "**" fields[2] ".**" (fields[3] == "" ? "" : " Target: " fields[3] ".")
	fields[3 + COLUMNS] = fields[3] == "" ? "" : "Verdict"
	add(key, fields, 4)
	next
}

{
	split($0, fields, "\t")
	add(fields[1], fields, 2)
	verdicts[fields[1 + COLUMNS]]++
}

END {
	for (t = 1; t <= tables; t++) {
		key = order[t]
		if (lines[key] < 2)
			continue
		print title[key] "\n"
		for (n = 0; n < lines[key]; n++) {
			if (n < 2)
				emit(key, -1)
			emit(key, n)
		}
		emit(key, -1)
		print ""
	}
	if (verdicts["met"] + verdicts["MISSED"])
		printf "Rows at their target: %d of %d.\n", verdicts["met"],
		       verdicts["met"] + verdicts["MISSED"]
}
