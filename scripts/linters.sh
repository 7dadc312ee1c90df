# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Each check_* function prints its findings, and nothing if there are none. Progress goes to fd 3.

# files FIND-TEST...: the checkout's files that pass, from the top directory.
files() {
	find . -name .git -prune -o -type f ! -name '*.mod.c' \( "$@" \) -printf '%P\n' | sort
}

check_checkpatch() {
	kernel_source 6.12 2>&3
	# Our compatible strings are not in the kernel's bindings, and only compat.h tests versions.
	local checkpatch=("$SRC/scripts/checkpatch.pl" --strict --no-tree --terse --no-summary
		--show-types --ignore UNDOCUMENTED_DT_STRING -f)

	"${checkpatch[@]}" --ignore LINUX_VERSION_CODE,CONSTANT_COMPARISON drivers/compat.h || true
	# Outside a kernel tree it takes the names in the kernel's struct cfi_ident for ours.
	"${checkpatch[@]}" --ignore CAMELCASE drivers/core/probe/kernel.c || true
	files -name '*.[ch]' ! -name compat.h ! -path '*/probe/kernel.c' -o -name Kconfig \
		-o -name '*.dts*' -o -name '*.yaml' |
		xargs -P "$JOBS" -n 8 "${checkpatch[@]}"
}

# On a big-endian 64-bit target, and counting only what it finds in our files.
check_sparse() {
	need sparse:sparse 2>&3
	matrix_kernel ppc64-6.12 2>&3
	build_strictly C=2 "${OPTIONS[@]}" 2>"$RUN/sparse" || cat "$RUN/sparse"
	grep -E '^(drivers|tests)/[^ ]*: (warning|error):|sparse.* not (available|up to date)' \
		"$RUN/sparse" | sort -u || true
}

# The kernel's rules for "make coccicheck MODE=report", less those that take an OCaml compiler.
check_coccinelle() {
	need spatch:coccinelle 2>&3
	kernel_source 6.12 2>&3
	grep -rlE '^virtual .*report' "$SRC/scripts/coccinelle" | xargs grep -L :ocaml |
		xargs -P "$JOBS" -n 1 spatch -D report --very-quiet --no-show-diff --no-includes \
			--include-headers --dir drivers --cocci-file 2>&1 |
		sed '/^warning: line [0-9]*: should .* be a metavariable/d'
}

# The emulator's suites are named for their path, since amd/erase.c is not the only erase.c.
check_suite-names() {
	local file name

	grep -r --include='*.c' -l kunit_test_suite tests/kunit | while read -r file; do
		name=${file##*/}
		[[ $file != tests/kunit/sim/* ]] || name=$(tr / - <<<"${file#tests/kunit/}")
		name=stnor-${name%.c}
		[ "$(sed -n '/^static struct kunit_suite/,/^};/s/^\t\.name = "\(.*\)",/\1/p' "$file")" = "$name" ] ||
			echo "$file must have one suite, called $name"
		echo "$name" >>"$RUN/suite-names"
	done
	sort "$RUN/suite-names" | uniq -d | sed 's/^/two suites are called /'
}

check_version() {
	grep -q "\"$(sed -n 's/^PACKAGE_VERSION=//p' dkms.conf)\"" drivers/version.h ||
		echo "drivers/version.h and dkms.conf name different releases"
	grep -rl MODULE_LICENSE drivers | xargs grep -L 'MODULE_VERSION(STNOR_VERSION)' || true
}

check_kernel-doc() {
	kernel_source 6.12 2>&3
	files -name '*.[ch]' | xargs "$SRC/scripts/kernel-doc" -none -Wall
}

# validate_tree DTS: against the schemas in $RUN/schema.json.
validate_tree() {
	cpp -nostdinc -undef -x assembler-with-cpp -I "$SRC/scripts/dtc/include-prefixes" -I dts "$1" |
		dtc -Wno-avoid_unnecessary_addr_size -o "${1%.dts}.dtb"
	dt-validate -s "$RUN/schema.json" "${1%.dts}.dtb"
}

check_dt-schema() {
	local bindings=Documentation/devicetree/bindings file name

	need dt-validate:dt-schema dtc:device-tree-compiler yamllint:yamllint 2>&3
	kernel_source 6.12 2>&3
	mkdir -p "$RUN/bindings"
	cp -r "$SRC/$bindings"/{memory-controllers,mtd,nvmem} "$bindings/mtd" "$RUN/bindings"
	install -D -t "$RUN/bindings/regulator" "$SRC/$bindings/regulator/regulator.yaml"
	yamllint -s -f parsable -c "$SRC/$bindings/.yamllint" "$bindings"
	dt-mk-schema -j -o "$RUN/schema.json" "$RUN/bindings" 2>/dev/null
	for file in "$bindings"/mtd/*.yaml; do
		name=${file##*/}
		dt-doc-validate -u "$RUN/bindings" "$RUN/bindings/mtd/$name"
		dt-extract-example "$file" >"$RUN/$name.dts"
		validate_tree "$RUN/$name.dts"
	done
	for file in dts/*.dts; do
		cp "$file" "$RUN/${file##*/}"
		validate_tree "$RUN/${file##*/}"
	done
}

check_shellcheck() {
	need shellcheck:shellcheck 2>&3
	files -size +0 | xargs grep -IlE '^(#!/bin/.*sh|# shellcheck shell=.*)$' | grep -v '\.rst$' |
		xargs -P "$JOBS" -n 16 shellcheck -f gcc
}

check_sphinx() {
	need sphinx-build:python3-sphinx 2>&3
	sphinx-build -q -n -E -W --keep-going -b html Documentation "$WORK/html"
}
