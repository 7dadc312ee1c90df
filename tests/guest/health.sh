# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# stnor-health shows each state of several flashes, in both of its forms.

. /tests/guest/lib/health.sh

# The script gets no root, and no programs but these.
mkdir bin
ln -s "$(command -v awk)" "$(command -v cat)" "$(command -v readlink)" bin

# run ARGUMENT...: sets $status and the $first line. The output is in "out" and "errors".
run() {
	status=0
	nsenter -S 65534 -G 65534 env PATH=/tmp/bin /usr/bin/stnor-health "$@" >out 2>errors ||
		status=$?
	IFS= read -r first <out
}

# sums_up TITLE STATUS LINE ARGUMENT...
sums_up() {
	local title="$1" expected="$2 FLASH $3"

	shift 3
	run "$@"
	is "$title" "$status $first$(cat errors)" "$expected"
}

has_line() { cat out && grep -Fqx -e "$1" out; }
shows() { ok "$1" has_line "$2"; }
sample_is() { shows "$board: $1 is $3" "stnor_$1{device=\"$device\"$2} $3"; }

# after TEXT COUNT: the lines that follow the first line with the text.
after() { grep -F -m1 -A"$2" -e "$1" out | tail -n +2; }
marks() { printf "%$1s" "" | tr ' ' .; }

# Prints each line that breaks a rule of Prometheus's format.
misplaced() {
	awk '$2 == "HELP" { if (families[family = $3]++) print; type = ""; next }
	$2 == "TYPE" { if ($3 != family || type != "") print; type = $4; next }
	{
		series = $0
		sub(/ [0-9]+(\.[0-9]+)?$/, "", series)
		if (index($0, family "{") != 1 || seen[series]++ ||
		    type != (family ~ /_total$/ ? "counter" : "gauge") ||
		    series !~ /^[a-z_]+[{]([a-z]+="([^"\\]|\\[n"\\])*"[,}])+$/)
			print
	}
	END { if (!NR) print "nothing" }' out
}

sums_up "no flash" 3 "UNKNOWN: stnor drives no flash"
run -p
is "no metrics" "$status $(cat out errors) $(wc -c <out)" "3 FLASH UNKNOWN: stnor drives no flash 0"

must modprobe stnor-sim timing=instant \
	chips=m30lw128d,m29w128gh,28f640j3,blocks2048,m50lpw116,m29w320db:driver=stock
coldplug
must modprobe stnor-cfi
sums_up "new flashes are good" 0 "OK: 5 good"

noise data 64
for board in m29w128gh m30lw128d 28f640j3; do
	pick $board
	carve 0 $((2 * UNIT))
	boot_index=$index
	must mtdpart add "$mtd" data $((2 * UNIT)) $((8 * UNIT))
	index=$((index + 1))
	must erase "$mtd" 0 $UNIT
	sums_up "$board: good" 0 "OK: 1 good" "$device"

	wears 0x60000
	sums_up "$board: worn" 1 "WARNING: $device is worn at 0x00060000 in mtd$index \"data\"" \
		"/dev/mtd$boot_index"
	must erase_with slow_erase 1 0x80000
	must erase "$mtd" 0x40000 $UNIT
	must put "$sim/faults/program" 1
	must write "$mtd" 0x40000 data
	must erase "$mtd" 0xc0000 $UNIT
	fails "$board: a stuck bit fails an erase" Input/output \
		erase_with stuck "0xa0003 0x10 0" 0xa0000
	sums_up "$board: failing" 2 \
		"CRITICAL: $device is failing at 0x000a0000 in mtd$index \"data\"" "$mtd"

	get "$health/erase_retries"
	retries=$value
	get "$health/erases"
	erases=$value
	is "$board: the counts" "$(after "$device: failing, " 3)" \
		"  erases $erases, erase retries $retries, erase failures 1
  program retries 1, program failures 0
  misreads 0, timeouts 0, resets 0"
	after "mtd$index \"data\": 4 good, 3 worn, 1 failing" 4 | grep 0x >worst
	is "$board: the worst block is first" "$(awk 'NR == 1 { print $1, $2, $NF }' worst)" \
		"0x000a0000 failing 1"
	is "$board: then two that were retried" "$(sed 1d worst | sort | sed 's/last.* s, //')" \
		"    0x00040000 worn    erases 1, retries 1, failures 0
    0x00060000 worn    erases 2, retries 1, failures 0"
	is "$board: the map" "$(after "1 block to a mark" 1)" "    0x00000000 o.WWWFo$(marks 57)"

	run --prometheus "$device"
	is "$board: metrics are no failure" "$status" 0
	in_data=",mtd=\"mtd$index\",partition=\"data\""
	sample_is state ',state="failing"' 1
	sample_is state ',state="worn"' 0
	sample_is erase_retries_total "" "$retries"
	sample_is partition_blocks "$in_data,state=\"worn\"" 3
	sample_is partition_erases_total "$in_data" $((erases - 1))
	sample_is partition_retries_total "$in_data" $((retries + 1))
	sample_is partition_failures_total "$in_data" 1
	ok "$board: the slow erase, in seconds" \
		grep -E "^stnor_partition_slowest_erase_seconds.*$in_data} 1[12]\.[0-9]{6}\$" out
	failing="$failing$device "
done

pick blocks2048
must erase_with slow_erase 1 $((size - block))
worn="$device is worn at 0x01ffc000 in ${mtd#/dev/} \"blocks2048\""
sums_up "a slow erase is wear" 1 "WARNING: $worn" "$device"
ok "and its time is shown" \
	grep -Ex ' +0x01ffc000 worn +erases 1, last 1[12]\.[0-9]{3} s, retries 0, failures 0' out
is "2048 blocks take four lines" "$(after "map, 8 blocks to a mark" 9)" "    0x00000000 $(marks 64)
    0x00800000 $(marks 64)
    0x01000000 $(marks 64)
    0x01800000 $(marks 63)W"
run
is "the worst of all flashes decides, and comes first" \
	"$status $(echo "$first" | sed 's/ is failing at [^,]*,//g')" \
	"2 FLASH CRITICAL: $failing$worn, 1 good"

ln -s "$mtd" link
for word in "${mtd#/dev/}" /tmp/link "/sys/bus/platform/devices/$device/"; do
	sums_up "$word names the flash, which is shown once" 1 "WARNING: $worn" "$word" "$mtd"
done
expected="UNKNOWN: expected a flash or an MTD such as /dev/mtd0, found"
for word in "" /dev/null /dev/mtd99 /DEV/MTD0 "$mtd " a=b; do
	sums_up "'$word' is refused" 3 "$expected \"$word\"" "$mtd" "$word"
done
sums_up "a stray CR is shown" 3 "$expected \"$mtd\\x0d\"" "$(printf '%s\r' "$mtd")"
sums_up "a wrong option" 3 'UNKNOWN: the options are -p and -h, not "-P"' -P
run "$mtd" -h
is "the help" "$status $first" "0 Usage: stnor-health [-p] [FLASH...]"
use m29w320db
sums_up "a flash under the stock drivers" 3 "UNKNOWN: stnor does not drive \"$mtd\"" "$mtd"

# named FORMAT TEXT LABEL: a partition whose name printf makes appears so in the two forms.
named() {
	local name

	# shellcheck disable=SC2059
	name=$(printf "$1.")
	must mtdpart add "$mtd" "${name%.}" $((offset += block)) "$block"
	index=$((index + 1))
	printf '  mtd%s "%s": 1 good, 0 worn, 0 failing\n' "$index" "$2" >>texts
	printf 'stnor_partition_erases_total{device="%s",mtd="mtd%s",partition="%s"} 0\n' \
		"$device" "$index" "${3-$2}" >>labels
}

pick m50lpw116
carve 0x10000 "$block"
offset=0x10000
named twin twin
named twin twin
named ' a  b ' ' a  b '
named '%%s%%n100%%' '%s%n100%'
named "\"it's\" \`id\` *" "\\\"it's\\\" \`id\` *"
named 'a\\nb\134' "a\\\\nb\\\\"
named 'a|b=1' 'a\x7cb=1' 'a|b=1'
named '\na\n\nb\n' '\na\n\nb\n'
named '\033[2J\r\t\177' '\x1b[2J\x0d\x09\x7f' '\\x1b[2J\\x0d\\x09\\x7f'
named 'données 闪存 💾' 'données 闪存 💾'
named '\302\233\342\200\256' '\xc2\x9b\xe2\x80\xae' '\\xc2\\x9b\\xe2\\x80\\xae'
named '\351t\377\300\257\342\202' '\xe9t\xff\xc0\xaf\xe2\x82' '\\xe9t\\xff\\xc0\\xaf\\xe2\\x82'
named '\355\240\200\340\237\277' '\xed\xa0\x80\xe0\x9f\xbf' '\\xed\\xa0\\x80\\xe0\\x9f\\xbf'
named '\364\220\200\200' '\xf4\x90\x80\x80' '\\xf4\\x90\\x80\\x80'
run
is "names stay text" "$(grep -Fxv -f out texts)" ""
run -p
is "and do so as labels" "$(grep -Fxv -f out labels)" ""
is "the metrics of all flashes are well formed" "$(misplaced)" ""

# No test has the time to count this far. And this kernel leaves no block outside an MTD.
echo 18446744073709551615 >count
printf '0x%08x 0x00010000 good 4294967295 4294967295 0 0 -\n' 0 0x10000 >table
must mount --bind count "$health/erases"
must mount --bind table "$health/blocks"
run "$mtd" -p
sample_is erases_total "" 18446744073709551615
sample_is partition_erases_total ',mtd="",partition=""' 8589934590
sample_is partition_slowest_erase_seconds ',mtd="",partition=""' 4294.967295
run "$mtd"
shows "blocks outside the partitions" "  no partition: 2 good, 0 worn, 0 failing"
must chmod 600 count
sums_up "a file that cannot be read" 3 \
	"UNKNOWN: cannot read \"/sys/bus/platform/devices/$device/stnor/health/erases\"" "$mtd"
