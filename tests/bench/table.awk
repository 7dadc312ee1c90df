# SPDX-License-Identifier: GPL-2.0
# awk -f table.awk tables ROWS...: prints every table with its method and target, then lists the
# rows in which stock is ahead and those that miss their target.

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

# The number that a cell starts with. "over 3" counts as 3.
function number(text)
{
	sub(/^over /, "", text)
	return text ~ /^[0-9]/ ? text + 0 : ""
}

function stock_is_ahead(key, ours, stock)
{
	if (better[key] == "" || ours == "" || stock == "")
		return 0
	return better[key] == "high" ? stock > ours : stock < ours
}

# Prints an item of a list. A long item is broken into lines, but only at a tab.
function item(text, words, count, i, line)
{
	count = split(text, words, "\t")
	line = "-"
	for (i = 1; i <= count; i++) {
		if (i > 1 && length(line words[i]) >= 90) {
			print line
			line = " "
		}
		line = line " " words[i]
	}
	print line
}

function list_add(list, key, name)
{
	list[key] = list[key] (list[key] == "" ? "" : ";\t") name
}

function list_print(list, heading, if_empty, t, items)
{
	for (t = 1; t <= tables; t++) {
		if (list[order[t]] == "")
			continue
		if (!items++)
			print "**" heading "**\n"
		item("*" title[order[t]] ":*\t" list[order[t]] ".")
	}
	if (!items)
		print if_empty
}

BEGIN { COLUMNS = 6 }

/^(#|$)/ { next }

FILENAME == ARGV[1] && /^\t/ {
	method[key] = method[key] substr($0, 2) "\n"
	next
}

FILENAME == ARGV[1] {
	split($0, fields, "|")
	key = order[++tables] = fields[1]
	better[key] = fields[2]
	title[key] = fields[3]
	target[key] = fields[4]
	fields[4 + COLUMNS] = target[key] == "" ? "" : "Verdict"
	add(key, fields, 5)
	next
}

{
	split($0, fields, "\t")
	key = fields[1]
	add(key, fields, 2)
	if (stock_is_ahead(key, number(fields[3]), number(fields[4]))) {
		list_add(ahead, key, fields[2])
		if (match(fields[4], /, /))
			ahead[key] = ahead[key] " (stock: " substr(fields[4], RSTART + 2) ")"
	}
	if (fields[1 + COLUMNS] == "MISSED")
		list_add(missed, key, fields[2])
}

END {
	for (t = 1; t <= tables; t++) {
		key = order[t]
		if (lines[key] < 2)
			continue
		print "**" title[key] ".**" (target[key] == "" ? "" : " Target: " target[key] ".")
		print method[key]
		for (n = 0; n < lines[key]; n++) {
			if (n < 2)
				emit(key, -1)
			emit(key, n)
		}
		emit(key, -1)
		print ""
	}

	list_print(ahead, "Stock is ahead in these rows.", "Stock is ahead in none of these rows.")
	print ""
	list_print(missed, "These rows miss their target.", "None of these rows misses a target.")
}
