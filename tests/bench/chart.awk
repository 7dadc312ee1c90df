# SPDX-License-Identifier: GPL-2.0
# awk -f chart.awk ROWS...: draws each family's programming speed, as a share of its limit.

function label(x, y, text, style)
{
	printf "<text x=\"%.0f\" y=\"%.0f\"%s>%s</text>\n", x, y, style == "" ? "" : " " style, text
}

function box(x, y, w, h, colour)
{
	printf "<rect x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\" fill=\"%s\"/>\n",
	       x, y, w, h, colour
}

function bar(y, rate, limit, colour, ink)
{
	if (rate !~ /^[0-9]/) {
		label(LEFT + 6, y + BAR - 4, "stock: " rate, "fill=\"" MUTED "\"")
		return
	}
	box(LEFT, y, SPAN * rate / limit, BAR, colour)
	label(LEFT + SPAN * rate / limit - 6, y + BAR - 4, sprintf("%.1f%%", 100 * rate / limit),
	      "text-anchor=\"end\" fill=\"" ink "\"")
}

BEGIN {
	FS = "\t"
	WIDTH = 760; LEFT = 140; SPAN = 510; TOP = 84; BAR = 16; PITCH = 44
	OURS = "#1f63b5"; STOCK = "#c4c9d0"; INK = "#1f2328"; MUTED = "#59636e"; MARK = "#d1570f"
}

$1 == "headline" {
	name[++rows] = $2; ours[rows] = $3; stock[rows] = $4
	emulated[rows] = $5 + 0; limit[rows] = $6 + 0
}

END {
	bottom = TOP + rows * PITCH
	print "<!-- SPDX-License-Identifier: GPL-2.0 -->"
	printf "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%d\" ", WIDTH,
	       bottom + 32
	print "font-family=\"sans-serif\" font-size=\"12\" fill=\"" INK "\">"
	box(0, 0, WIDTH, bottom + 32, "#ffffff")
	label(16, 28, "Write speed, as a share of the limit that the datasheet allows",
	      "font-size=\"16\" font-weight=\"bold\"")
	label(16, 47, "Emulated chips at their typical times, in virtual time", "fill=\"" MUTED "\"")
	box(16, 60, 12, 12, OURS)
	label(34, 70, "stnor, with read-back")
	box(180, 60, 12, 12, STOCK)
	label(198, 70, "stock, without read-back")
	box(390, 60, 2, 12, MARK)
	label(398, 70, "the limit at the emulator's slower cycles")
	label(WIDTH - 16, 70, "Limit, KiB/s", "text-anchor=\"end\" font-weight=\"bold\"")

	for (percent = 0; percent <= 100; percent += 25) {
		x = LEFT + SPAN * percent / 100
		box(x - 0.5, TOP - 4, 1, rows * PITCH, percent == 100 ? INK : "#e4e7eb")
		label(x, bottom + 14, percent "%" (percent == 100 ? " of the limit" : ""),
		      "text-anchor=\"middle\" fill=\"" MUTED "\"")
	}
	for (i = 1; i <= rows; i++) {
		y = TOP + (i - 1) * PITCH
		label(16, y + BAR + 5, name[i])
		bar(y, ours[i], limit[i], OURS, "#ffffff")
		bar(y + BAR + 1, stock[i], limit[i], STOCK, INK)
		box(LEFT + SPAN * emulated[i] / limit[i] - 1, y - 2, 2, 2 * BAR + 5, MARK)
		label(WIDTH - 16, y + BAR + 5, sprintf("%.0f", limit[i]), "text-anchor=\"end\"")
	}
	print "</svg>"
}
