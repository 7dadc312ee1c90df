# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2034
# The kernels that scripts/check builds against.

MATRIX=(x86-6.1 x86-6.12 arm-6.1 arm-6.12 ppc32-6.1 ppc64-6.12 minimal-6.1 minimal-6.12)

prepare_kernel() {
	configure "$KDIR" "$@"
	"${KMAKE[@]}" -C "$KDIR" modules_prepare
	# Every 32-bit PowerPC module is linked with this.
	! configured PPC32 || "${KMAKE[@]}" -C "$KDIR" arch/powerpc/lib/crtsavres.o
}

# matrix_kernel NAME: sets KDIR and KMAKE, and OPTIONS to the make arguments that it calls for.
matrix_kernel() {
	local machine=${1%-*} version=${1#*-} names fragments=() name

	OPTIONS=()
	case $1 in
	x86-*) stock_headers "$version"; return ;;
	arm-*)
		need "${ARM_CROSS}gcc:gcc-arm-linux-gnueabihf"
		toolchain arm "$ARM_CROSS"
		names="arm full"
		;;
	ppc*)
		need powerpc-linux-gnu-gcc:gcc-powerpc-linux-gnu
		toolchain powerpc powerpc-linux-gnu-
		names="$machine full"
		;;
	# Accessors bring in the emulator, which must also do without OF, GPIO and the rest.
	minimal-6.1) toolchain i386 ''; names=accessors ;;
	minimal-6.12) toolchain i386 ''; names= ;;
	esac
	for name in minimal $names; do
		fragments+=("$TOP/scripts/configs/$name.config")
	done
	need_kernel_tools
	kernel_source "$version"
	KDIR=$(kernel_dir "$1" "${fragments[@]}")
	once "$KDIR" step "Preparing the $1 kernel" "$KDIR.log" prepare_kernel "${fragments[@]}"
	# A kernel that is only prepared has no list of symbols to link against.
	OPTIONS=(KBUILD_MODPOST_WARN=1)
	[[ $version == 6.1 || $names != *full ]] || OPTIONS+=(CONFIG_MTD_STNOR_KUNIT_TEST=m)
}

# find_aliases DIR: prints whatever would have the modules there take a cfi-flash node unasked.
find_aliases() {
	find "$1" -name 'stnor-cfi.ko*' -exec modinfo -F alias {} + |
		sed 's/^/stnor-cfi has the alias /'
	find "$1" -name '*.ko*' ! -name '.*' ! -name '*-test.ko' -exec modinfo {} + |
		sed -En '/^(alias:.*cfi-flash|(depends|softdep):.*stnor.cfi)/p'
}

# dkms_modules: what DKMS would install for KDIR, as built_modules prints it.
dkms_modules() (
	kernel_source_dir=$KDIR
	. "$TOP/dkms.conf"
	for i in "${!BUILT_MODULE_NAME[@]}"; do
		echo "${BUILT_MODULE_LOCATION[i]}/${BUILT_MODULE_NAME[i]}.ko"
	done
)

# check_build NAME: prints every warning.
check_build() {
	local unlinked='undefined!|suppressed [0-9]+ unresolved|Module.symvers is missing'

	unlinked+='|Modules may not have dep|You may get many unres|You can set KBUILD_MODPOST_WARN'
	unlinked+='|if you want to proceed at'
	matrix_kernel "$1" 2>&3
	build_strictly -k "${OPTIONS[@]}" 2>"$RUN/build" || echo "the build failed"
	if ((${#OPTIONS[@]})); then
		grep -vE "$unlinked" "$RUN/build" || true
	else
		cat "$RUN/build"
	fi
	(cd "$MODULES" && find . -name '*.ko' -exec nm -Au {} +) |
		sed -En 's/ .* (__aeabi_u?ldivmod|__u?(div|mod|divmod)di[34])$/ 64-bit division (\1)/p'
	find_aliases "$MODULES"
	[[ $1 != x86-* ]] || diff <(built_modules | sort) <(dkms_modules | sort) ||
		echo "dkms.conf (>) does not list the modules that were built (<)"
}
