# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Checks that the core calls only from higher layers to lower ones, names no part or maker,
# and keeps its private state to itself.

# check_private STRUCT VARIABLE: no command set or chip uses a private member of the core's.
check_private() {
	local members

	members=$(sed -n "/^struct $1 {/,/^};/{/private:/,\$p}" drivers/core/core.h |
		sed -En 's/^[^/]*[ *]([a-z_]+)(\[.*\])?;.*/\1/p' | paste -sd'|')
	[ -n "$members" ] || echo "struct $1 has no private members"
	grep -rnE "\b$2(->|\.)($members)\b" drivers/cmdset drivers/chips || true
}

# The core's Kbuild lists its objects from the lowest layer up. Each may use only earlier ones.
check_layers() {
	local objects

	matrix_kernel arm-6.1 2>&3
	build_strictly "${OPTIONS[@]}" 2>/dev/null
	mapfile -t objects < <(sed -n 's/^stnor-core-[^ ]* [:+]= //p' drivers/core/Kbuild | xargs -n 1)
	(cd "$MODULES/drivers/core" && nm -Ag "${objects[@]}") | awk '
		{ sub(/:.*/, "", $1) }
		$(NF - 1) == "U" { if (!($NF in defined)) early[$NF] = $1; next }
		$NF in early { print early[$NF] " calls up to " $NF " in " $1 }
		{ defined[$NF]; count++ }
		END { if (!count) print "found no symbols" }'
	grep -rnE 'M(29|30|50|58)[A-Z]|m(29|30|50|58)[a-z]|CFI_MFR_|cmdset/|chips/' drivers/core || true
	check_private stnor nor
	check_private stnor_die die
	check_private stnor_claim claim
	check_private stnor_op op
}
