# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Checks of the in-tree route that build no kernel. Each prints its findings.

# kunit_config OPTION: what Kconfig makes of .kunitconfig without that option's line.
kunit_config() {
	local option

	{
		printf 'config MODULES\n\tdef_bool y\n\tmodules\n'
		for option in MTD HAS_IOMEM GPIOLIB REGULATOR DEBUG_FS KUNIT KUNIT_ALL_TESTS; do
			printf 'config %s\n\tdef_bool y\n' "$option"
		done
		cat "$TOP/Kconfig"
	} >"$RUN/Kconfig"
	grep -v "^$1=" "$TOP/.kunitconfig" >"$RUN/.config"
	(cd "$RUN" && "$KDIR/scripts/kconfig/conf" -s --olddefconfig Kconfig)
	cat "$RUN/.config"
}

check_kconfig() {
	matrix_kernel minimal-6.12 2>&3
	[[ $(kunit_config none) == *CONFIG_MTD_STNOR_KUNIT_TEST=y* ]] ||
		echo ".kunitconfig lacks an option that the tests depend on"
	[[ $(kunit_config CONFIG_MTD_STNOR_CFI) == *"CONFIG_MTD_STNOR_CFI is not set"* ]] ||
		echo "CONFIG_MTD_STNOR_CFI is on although nobody chose it"
}

# link_order TREE y|m: with stnor-cfi built in or not; of the directories that matter, as make sees it.
link_order() {
	# shellcheck disable=SC2016
	make -s -f "$1/drivers/mtd/Makefile" "CONFIG_MTD_STNOR_CFI=$2" \
		--eval 'order: ; @echo $(filter chips/ stnor/ maps/,$(obj-y))'
}

# On copies of the files that it edits: untouched, with stnor linked last, and its own result.
check_add-to-kernel() {
	local tree=$RUN/tree version state order

	for version in 6.1 6.12 newest; do
		kernel_source $version 2>&3
		for state in untouched linked-last added; do
			[ $state = added ] || {
				mkdir -p "$tree"
				env -C "$SRC" cp --parents -t "$tree" Documentation/driver-api/mtd/index.rst \
					drivers/mtd/{Kconfig,Makefile,chips/cfi_probe.c}
			}
			[ $state != linked-last ] || echo 'obj-y += stnor/' >>"$tree/drivers/mtd/Makefile"
			"$TOP/scripts/add-to-kernel" "$tree" >/dev/null
			order="$(link_order "$tree" y), $(link_order "$tree" m)"
			[ "$order" = "chips/ stnor/ maps/, chips/ maps/ stnor/" ] ||
				echo "$version, $state: the order is $order"
		done
	done
}
