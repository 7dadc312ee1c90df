# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2034
# Kernel sources, and the kernels built from them.

ARM_CROSS=${ARM_CROSS:-arm-linux-gnueabihf-}

need_kernel_tools() {
	need gcc:gcc make:make bc:bc flex:flex bison:bison perl:perl xz:xz-utils depmod:kmod
}

fetch_source() {
	local package=linux-source-$1 version

	apt_refresh kernels
	if [ "$1" = newest ]; then
		package=$(kernel_packages 'linux-source-[0-9.]+' | tail -n 1)
		version=$(kernel_versions "$package" | tail -n 1)
	else
		version=$(kernel_versions "$package" | sed -n 1p)
	fi
	[ -n "$version" ] || die "apt knows no $package"
	unpack kernels "$SRC/.package" "$package=$version"
	tar -xf "$SRC/.package/usr/src/$package.tar.xz" -I 'xz -T0' --strip-components=1 -C "$SRC"
	rm -r "$SRC/.package"
}

# kernel_source 6.1|6.12|newest: sets SRC to a source tree. A series is taken at the oldest release
# that Debian serves, since boards lack the latest stable fixes. KSRC stands in for 6.12, and
# KSRC_NEWEST for the newest.
kernel_source() {
	local own=

	[ "$1" != 6.12 ] || own=${KSRC:-}
	[ "$1" != newest ] || own=${KSRC_NEWEST:-}
	if [ -n "$own" ]; then
		[ -f "$own/Kbuild" ] || die "$own is not a kernel source tree"
		SRC=$(realpath "$own")
		return
	fi
	have apt-get || die "name the Linux source trees with KSRC= and KSRC_NEWEST="
	need xz:xz-utils
	SRC=$CACHE/linux-$1
	once "$SRC" locked apt-kernels step "Fetching Linux ($1)" "$SRC.log" fetch_source "$1"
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
