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

# printed PAGE TEXT: the manual's first example that has the text.
printed() {
	awk -v RS= -v "text=$2" '/^    / && index($0, text) { print; exit }' \
		"$TOP/Documentation/$1.rst" | grep .
}

# expect_softdep ROOT: with the manual's line, kmod loads stnor-cfi before physmap.
# The guests cannot check this, since their modprobe is BusyBox's.
expect_softdep() {
	local order

	mkdir "$RUN/modprobe.d"
	printed switching softdep | sed "s|/etc/|$RUN/|" | sh
	order=$(modprobe -d "$1" -S "$RELEASE" -C "$RUN/modprobe.d" --show-depends physmap |
		grep -oE '(stnor-cfi|physmap)\.ko' | xargs)
	[ "$order" = "stnor-cfi.ko physmap.ko" ] || die "with the softdep, modprobe loads: $order"
}

# On Debian's kernel: the manual's commands, then the Yocto recipe.
route_native() {
	stock_kernel host
	fresh_copy
	local command=("${KMAKE[@]}" -C "$COPY" "KDIR=$KDIR")

	step "Building for $RELEASE" "$WORK/route.log" "${command[@]}"
	step "Installing" "$WORK/route.log" "${command[@]}" CONFIG_MODULE_SIG_ALL= \
		"INSTALL_MOD_PATH=$RUN/native" modules_install
	expect_modules "$RUN/native" "${ALL_MODULES[@]}"
	flash_with "$RUN/native" x86
	expect_softdep "$RUN/native.machine/modules"
	emulator_from "$RUN/native"
	try_yocto
}

# On a kernel that has KUnit and a device tree: the manual's commands as they are printed, then the
# Buildroot and OpenWrt recipes.
route_cross() {
	local home=$RUN/home commands

	arm_kernel test
	fresh_copy
	mkdir "$home"
	ln -s "$KDIR" "$home/linux"
	commands=$(printed install CROSS_COMPILE=)
	step "Building and installing for ARM" "$WORK/route.log" env -C "$COPY" "HOME=$home" \
		"MAKEFLAGS=-j$JOBS" bash -ec "${commands//arm-linux-gnueabihf-/$ARM_CROSS}"
	expect_modules "$home/rootfs" "${ALL_MODULES[@]}"
	flash_with "$home/rootfs" arm
	emulator_from "$home/rootfs"
	try_buildroot
	try_openwrt
}
