# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# "make" and "make modules_install".

. "$TOP/scripts/matrix.sh"

# expect_modules DIR NAME...: these modules are below DIR, and no others.
expect_modules() {
	diff <(printf '%s.ko\n' "${@:2}" | sort) <(find "$1" -name '*.ko' -printf '%f\n' | sort) ||
		die "$ROUTE: the wrong modules were built (<: missing, >: unexpected)"
}

ALL_MODULES=(stnor-{core,intel,amd,cfi,aamux,sim} m30lw128d m58lr128g m29w128g m29w320d m50lpw116)

# expect_refusal OPTION MAKE-ARGUMENT...: the build fails, and names the option.
expect_refusal() {
	! make -C "$COPY" "${@:2}" >"$RUN/refusal" 2>&1 || die "the build went on without $1"
	grep -q "needs a kernel with .*$1" "$RUN/refusal" || die "$(cat "$RUN/refusal")"
}

route_choices() {
	matrix_kernel minimal-6.12
	local kernel=("KDIR=$KDIR" ARCH=i386 "${OPTIONS[@]}")

	fresh_copy
	expect_refusal CONFIG_MTD_COMPLEX_MAPPINGS "${kernel[@]}" CONFIG_MTD_STNOR_SIM=m
	expect_refusal CONFIG_KUNIT "${kernel[@]}" CONFIG_MTD_STNOR_KUNIT_TEST=m
	expect_refusal CONFIG_MTD_CFI "${kernel[@]}" CONFIG_MTD_CFI=
	step "Building one family" "$WORK/route.log" make "-j$JOBS" -C "$COPY" "${kernel[@]}" \
		CONFIG_MTD_STNOR_{M30LW128D,M58LR128G,M29W128G,M50LPW116,CFI}=n \
		CONFIG_MTD_STNOR_M29W320D=y
	expect_modules "$COPY" stnor-core stnor-amd m29w320d
	make -s -C "$COPY" clean
	step "Building no family" "$WORK/route.log" make "-j$JOBS" -C "$COPY" "${kernel[@]}" \
		CONFIG_MTD_STNOR_{M30LW128D,M58LR128G,M29W128G,M29W320D,M50LPW116}=n
	expect_modules "$COPY" stnor-{core,intel,amd,cfi}
	make -s -C "$COPY" clean
	diff <(cd "$COPY" && find . -type f | sort) <(fresh_copy && cd "$COPY" && find . -type f | sort) ||
		die "make clean left those behind"
	echo "ok   route-choices"
}

# As Yocto calls it, on Debian's kernel.
route_native() {
	stock_kernel host
	fresh_copy
	local arguments=(-C "$COPY" "KERNEL_SRC=$KDIR" "${KMAKE[@]:1}")

	step "Building and installing for $RELEASE" "$WORK/route.log" make "${arguments[@]}" \
		DEPMOD=echo CONFIG_MODULE_SIG_ALL= "MODLIB=$RUN/native/lib/modules/$RELEASE" \
		modules modules_install
	expect_modules "$RUN/native" "${ALL_MODULES[@]}"
	flash_with "$RUN/native" x86
}

# As Buildroot calls it, on a kernel that has KUnit and a device tree.
route_cross() {
	arm_kernel test
	fresh_copy
	local command=("${KMAKE[@]}" -C "$KDIR" "M=$COPY" "PWD=$COPY")

	step "Building for ARM" "$WORK/route.log" "${command[@]}" modules
	step "Installing" "$WORK/route.log" "${command[@]}" "INSTALL_MOD_PATH=$RUN/cross" \
		INSTALL_MOD_STRIP=1 modules_install
	expect_modules "$RUN/cross" "${ALL_MODULES[@]}"
	flash_with "$RUN/cross" arm
}
