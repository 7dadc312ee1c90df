# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2034
# Kernel sources, and the kernels built from them.

ARM_CROSS=${ARM_CROSS:-arm-linux-gnueabihf-}

need_kernel_tools() {
	need gcc:gcc make:make bc:bc flex:flex bison:bison perl:perl xz:xz-utils depmod:kmod
}

# kernel_source VERSION: sets SRC to Debian's source tree, or to KSRC for 6.12.
kernel_source() {
	local tarball=/usr/src/linux-source-$1.tar.xz

	if [ "$1" = 6.12 ] && [ -n "${KSRC:-}" ]; then
		[ -f "$KSRC/Kbuild" ] || die "KSRC=$KSRC is not a kernel source tree"
		SRC=$(realpath "$KSRC")
		return
	fi
	[ -e "$tarball" ] || have apt-get || die "name a Linux $1 source tree with KSRC="
	need "$tarball:linux-source-$1" xz:xz-utils
	SRC=$CACHE/linux-$1-$(stat -Lc '%s %Y' "$tarball" | digest)
	once "$SRC" step "Unpacking Linux $1" "$SRC.log" \
		tar -xf "$tarball" -I 'xz -T0' --strip-components=1 -C "$SRC"
}

# toolchain ARCH CROSS_COMPILE: sets KMAKE to the command that builds for it.
toolchain() {
	KMAKE=(make "-j$JOBS" "ARCH=$1" "CROSS_COMPILE=$2")
}

# configure DIR FRAGMENT...: tinyconfig plus the fragments, all of which must take effect.
configure() {
	local dir=$1 lost
	shift
	"${KMAKE[@]}" -C "$SRC" "O=$dir" tinyconfig
	cat "$@" >>"$dir/.config"
	"${KMAKE[@]}" -C "$dir" olddefconfig
	lost=$(grep -h '^CONFIG_' "$@" | grep -v '=n$' | grep -vxFf "$dir/.config") || return 0
	die "the kernel's configuration refuses:" "$lost"
}

# kernel_dir NAME FRAGMENT...: the cache directory for these settings, SRC and KMAKE.
kernel_dir() {
	echo "$CACHE/kernel-$1-$({
		echo "$SRC" "${KMAKE[@]:2}"
		head -n 5 "$SRC/Makefile"
		grep -h '^CONFIG_' "${@:2}" | sort
	} | digest)"
}

build_arm_kernel() {
	configure "$KDIR" "$@"
	"${KMAKE[@]}" -C "$KDIR" zImage modules
	"${KMAKE[@]}" -C "$KDIR" "INSTALL_MOD_PATH=$KDIR/root" modules_install
}

# arm_kernel test|bench|soak|armeb: sets KDIR, KMAKE, KIMAGE and KROOT, which holds its modules.
arm_kernel() {
	local names fragments=() name

	case $1 in
	test) names="base users debug test" ;;
	bench) names="base users bench" ;;
	soak) names="base users debug soak" ;;
	armeb) names="base armeb" ;;
	*) die "no kernel is called $1: choose test, bench or soak" ;;
	esac
	for name in $names; do
		fragments+=("$TOP/tests/vm/config/$name.config")
	done
	need_kernel_tools
	need "${ARM_CROSS}gcc:gcc-arm-linux-gnueabihf"
	kernel_source 6.12
	toolchain arm "$ARM_CROSS"
	KDIR=$(kernel_dir "$1" "${fragments[@]}")
	KIMAGE=$KDIR/arch/arm/boot/zImage
	KROOT=$KDIR/root
	once "$KDIR" step "Building the $1 kernel, once (5 to 10 minutes on two cores)" \
		"$KDIR.log" build_arm_kernel "${fragments[@]}"
}
