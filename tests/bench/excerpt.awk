# SPDX-License-Identifier: GPL-2.0
# awk -v name=NAME -f excerpt.awk ROWS excerpts: prints the manual's table of that name. The
# README's is in Markdown, and the others are in reStructuredText.

function fail(message)
{
	print "excerpt.awk: " message >"/dev/stderr"
	failed = 1
	exit 1
}

function part_of(row)
{
	match(row, /M[0-9][0-9A-Z]+/)
	return substr(row, RSTART, RLENGTH)
}

function is_figure(result)
{
	return result ~ /^[0-9.]+%?$/
}

# Drops the decimals beyond three significant digits.
function rounded(figure, decimals)
{
	sub(/%$/, "", figure)
	decimals = figure + 0 >= 100 ? 0 : figure + 0 >= 10 ? 1 : 2
	if (match(figure, /[.][0-9]+/) && RLENGTH - 1 > decimals)
		return sprintf("%." decimals "f", figure)
	return figure
}

# A result for a reader who does not know the benchmark's short forms.
function in_words(result, format)
{
	if (is_figure(result))
		return format ~ /%s/ ? sprintf(format, rounded(result)) : format
	sub(/^[0-9.]+, /, "", result)
	sub(/^reads .*, no error$/, "wrong data, no error", result)
	sub(/^changes the array$/, "corrupts the flash", result)
	if (sub(/^succeeds, /, "", result))
		result = result ", no error"
	return result
}

# Adds a line to the table. Its cells are separated by tabs.
function add(line, cells, i)
{
	columns = split(line, cells, "\t")
	lines++
	for (i = 1; i <= columns; i++) {
		cell[lines, i] = cells[i]
		if (text_width(cells[i]) > width[i])
			width[i] = text_width(cells[i])
	}
}

# Some awks count bytes, and the micro sign has two.
function text_width(text)
{
	gsub(/µ/, "u", text)
	return length(text)
}

# One measured row, with a column for each driver.
function add_case(key, row, format, label, results, part)
{
	if (!((key, row) in ours))
		fail("the table " key " has no row called " row)
	results = in_words(stock[key, row], format) "\t" in_words(ours[key, row], format)
	if (!lines)
		add((name == "readme" ? "Case" : "Part\tCase") "\tStock\tstnor")
	part = part_of(row)
	add(part (name != "readme" ? "\t" : part == "" ? "" : ": ") label "\t" results)
}

function both_figures(key, row, format, theirs)
{
	theirs = stock[key, row]
	if (theirs == "not detected")
		return in_words(ours[key, row], format)
	theirs = is_figure(theirs) ? in_words(theirs, format) : "fails"
	return in_words(ours[key, row], format) " (" theirs ")"
}

# One measurement, with a column for each family.
function add_families(key, pattern, format, line, heading, i, row, found)
{
	heading = "stnor (stock)"
	for (i = 1; i <= boards; i++) {
		heading = heading "\t" part_of(board[i])
		row = pattern
		sub(/\*/, board[i], row)
		found += (key, row) in ours
		line = line "\t" ((key, row) in ours ? both_figures(key, row, format) : "n/a")
	}
	if (!found)
		fail("the table " key " has no row called " pattern)
	if (!lines)
		add(heading)
	add(line)
}

function print_markdown(n, i, line)
{
	for (n = 1; n <= lines; n++) {
		line = "|"
		for (i = 1; i <= columns; i++)
			line = line " " cell[n, i] " |"
		print line
		if (n == 1) {
			gsub(/[^|]+/, "---", line)
			print line
		}
	}
}

# Prints line n, or a rule if n is 0.
function print_rst_line(n, i, line, pad)
{
	for (i = 1; i <= columns; i++) {
		line = line cell[n, i]
		for (pad = text_width(cell[n, i]); pad < width[i]; pad++)
			line = line (n ? " " : "=")
		line = line "  "
	}
	sub(/ +$/, "", line)
	print line
}

function print_rst(n)
{
	for (n = 1; n <= lines; n++) {
		if (n <= 2)
			print_rst_line(0)
		print_rst_line(n)
	}
	print_rst_line(0)
}

BEGIN { FS = "\t" }

# A row's name may end in an amount of work or a command's time, which is dropped. If several rows
# then have one name, the first is kept: it is the one at the chip's typical time.
FILENAME == ARGV[1] {
	row = $2
	sub(/, [0-9]+ (KiB|us)$/, "", row)
	if (!(($1, row) in ours)) {
		ours[$1, row] = $3
		stock[$1, row] = $4
	}
	if ($1 == "headline")
		board[++boards] = row
	next
}

/^(#|$)/ { next }

/^\[/ {
	wanted = $0 == "[" name "]"
	next
}

wanted {
	split($0, fields, "|")
	if (fields[2] ~ /\*/)
		add_families(fields[1], fields[2], fields[3], fields[4])
	else
		add_case(fields[1], fields[2], fields[3], fields[4])
}

END {
	if (failed)
		exit 1
	if (!lines)
		fail("no table is called " name)
	if (name == "readme")
		print_markdown()
	else
		print_rst()
}
