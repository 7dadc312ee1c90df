# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash disable=SC2154
# The demo's last scene: the same chip wears out under UBIFS, once with each driver.

ENDURANCE=10
WEAR_BLOCKS=22
PERIOD=10

# new_chip DRIVER: with an empty UBIFS on /mnt.
new_chip() {
	must put "$SIMS/add" \
		"m29w128gh:compatible=cfi-flash:name=old:endurance=$ENDURANCE:seed=$SEED:driver=$1"
	use old
	must mtdpart add "$mtd" log $((8 * block)) $((WEAR_BLOCKS * block))
	partition log
	must make_fs ubifs
	must mount_fs ubifs
}

# Without power the chip fails at once, so UBI soon gives up the erases that it still has queued.
scrap_chip() {
	must put "$sim/power" off
	must unmount_fs
	must put "$SIMS/remove" old
}

# keep_logging FIRST [STATE]: sets $last to the number of the last write, and $ending and $reason.
keep_logging() {
	must rewrite /mnt/log $PERIOD "$@"
	read -r last ending reason <log
}

# What the kernel has said since the logger's first write, each line after its write's number.
kernel_said() {
	dmesg | awk '{ sub(/^[^]]*] /, "") }
		$0 == "rewrite: 1" { lines = 0 }
		$1 == "rewrite:" { write = $2; next }
		{ said[++lines] = write " " $0 }
		END { for (i = 1; i <= lines; i++) print said[i] }'
}

# The first line of each kind, up to the stack dump with which UBI gives up.
summarize() {
	awk '$2 == "CPU:" { dumped = 1 }
		{ write = $1; sub(/^[0-9]+ /, ""); kind = $0; gsub(/0x[0-9a-f]+|[0-9]+/, "", kind) }
		dumped || seen[kind]++ { others++; next }
		{ printf "    at write %d: %s\n", write, $0 }
		END { if (others) print "    and " others " more lines: repeats and the rest" }'
}

# report_loss: sets $first to the write at which the kernel first said anything.
report_loss() {
	kernel_said >said
	read -r first _ <said || first=$last
	echo "    The kernel's log was silent for $((first - 1)) writes. Then it said:"
	summarize <said
	echo "    Write $last was lost: $reason"
}

show_health() {
	local status=0

	echo "    \$ stnor-health $mtd"
	stnor-health "$mtd" >log 2>&1 || status=$?
	sed 's/^./      &/' log
	[ $status = 1 ] || die "stnor-health exits with $status for a worn flash"
}

wear_out() {
	local first last ending reason stock_first stock_last warned

	echo "An M29W128GH rated for only $ENDURANCE erases wears out, along a made-up curve"
	echo "  A logger rewrites and syncs a file every $PERIOD s," \
		"on a UBIFS of $WEAR_BLOCKS blocks."
	must modprobe -a ubi ubifs stnor-cfi

	echo "  With the kernel's driver:"
	new_chip stock
	keep_logging 1
	report_loss
	stock_first=$first stock_last=$last
	scrap_chip

	echo "  With stnor-cfi, on a new chip with the same seed:"
	new_chip stnor
	keep_logging 1 "$attrs/health/state"
	[ "$ending" = warned ] || die "write $last was lost with no warning: $reason"
	warned=$last
	get "$attrs/health/state"
	[ "$value" = worn ] || die "the flash went from good to $value"
	echo "    After write $warned, health/state says $value."
	show_health
	keep_logging $((warned + 1))
	report_loss
	grep -q "^$warned .*the flash is worn" said || die "the kernel's log lacks the warning"
	scrap_chip

	row "" stock stnor-cfi
	row "first line in the kernel's log" "write $stock_first" "write $first"
	row "first lost write" "write $stock_last" "write $last"
	row "writes between the two" $((stock_last - stock_first)) $((last - first))
}
