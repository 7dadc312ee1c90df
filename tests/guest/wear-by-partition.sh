# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# The table of blocks names the smallest MTD that holds each, as partitions come and go.

. /tests/guest/lib/flash.sh

# holder NUMBER: the last column for that block.
holder() { awk -v row=$(($1 + 2)) 'NR == row { print $NF }' "$attrs/health/blocks"; }

must modprobe stnor-sim chips=m29w128gh timing=instant
coldplug
use m29w128gh
is "the table has a line for each block" "$(wc -l <"$attrs/health/blocks")" 129
is "without partitions it is the whole flash" "$(holder 127)" "${mtd#/dev/}"

carve $((2 * block)) "$block"
small=$index
carve "$block" $((4 * block))
large=$index
is "a block outside them" "$(holder 0) $(holder 5)" "${mtd#/dev/} ${mtd#/dev/}"
is "a partition's first and last blocks" "$(holder 1) $(holder 4)" "mtd$large mtd$large"
is "where two overlap" "$(holder 2)" "mtd$small"

must mtdpart del "$mtd" "$small"
is "after one is deleted" "$(holder 2)" "mtd$large"

must sh -c "dd if=$attrs/health/blocks bs=13 >pieces"
ok "small reads give the same table" cmp pieces "$attrs/health/blocks"
