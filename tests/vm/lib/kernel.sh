# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2034
# Kernel sources, and the kernels built from them.

ARM_CROSS=${ARM_CROSS:-arm-linux-gnueabihf-}
SIMILAR=

need_kernel_tools() {
	need gcc:gcc make:make bc:bc flex:flex bison:bison perl:perl xz:xz-utils depmod:kmod \
		/usr/include/stdio.h:libc6-dev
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

# configure DIR FRAGMENT...: tinyconfig plus the fragments, whose last word must take effect.
configure() {
	local dir=$1 lost
	shift
	"${KMAKE[@]}" -C "$SRC" "O=$dir" tinyconfig
	cat "$@" >>"$dir/.config"
	"${KMAKE[@]}" -C "$dir" olddefconfig
	lost=$(grep -h '^CONFIG_' "$@" | tac | awk -F= '!seen[$1]++ && $2 != "n"' |
		grep -vxFf "$dir/.config") || return 0
	die "the kernel's configuration refuses:" "$lost"
}

# configured OPTION: whether the kernel in KDIR has it built in.
configured() { grep -q "^CONFIG_$1=y" "$KDIR/.config"; }

# kernel_dir NAME FRAGMENT...: the cache directory for these settings, SRC and KMAKE.
kernel_dir() {
	echo "$CACHE/kernel-$1-$({
		echo "$SRC" "${KMAKE[@]:2}"
		head -n 5 "$SRC/Makefile"
		grep -h '^CONFIG_' "${@:2}" | sort
	} | digest)"
}

# build_kernel TARGET FRAGMENT...: starts from a copy of the build in SIMILAR, if that is set.
build_kernel() {
	# The POSIX format keeps fractions of a second, which make compares.
	[ -z "$SIMILAR" ] || tar -c -C "$SIMILAR" --format=posix --exclude=./{.done,root} . |
		tar -x -C "$KDIR"
	configure "$KDIR" "${@:2}"
	"${KMAKE[@]}" -C "$KDIR" "$1" modules
	"${KMAKE[@]}" -C "$KDIR" "INSTALL_MOD_PATH=$KDIR/root" modules_install
}

# guest_kernel NAME IMAGE FRAGMENT-NAME...: from SRC, with KMAKE. Sets KDIR, KIMAGE, and KROOT,
# which holds the kernel's modules.
guest_kernel() {
	local fragments=() name

	for name in "${@:3}"; do
		fragments+=("$TOP/tests/vm/config/$name.config")
	done
	need_kernel_tools
	KDIR=$(kernel_dir "$1" "${fragments[@]}")
	KIMAGE=$KDIR/$2
	KROOT=$KDIR/root
	once "$KDIR" step "Building the $1 kernel, once (up to 10 minutes on two cores)" \
		"$KDIR.log" build_kernel "${2##*/}" "${fragments[@]}"
}

# arm_kernel test|bench|soak|plain|armeb
arm_kernel() {
	local names SIMILAR=

	case $1 in
	test) names=(zynq users debug test) ;;
	bench) names=(users bench) ;;
	soak) names=(zynq users debug soak) ;;
	plain)
		arm_kernel test
		names=(zynq users debug test plain) SIMILAR=$KDIR
		;;
	armeb) names=(armeb) ;;
	*) die "no kernel is called $1: choose test, bench, soak or plain" ;;
	esac
	need "${ARM_CROSS}gcc:gcc-arm-linux-gnueabihf"
	kernel_source 6.12
	toolchain arm "$ARM_CROSS"
	guest_kernel "$1" arch/arm/boot/zImage base arm "${names[@]}"
}

uml_kernel() {
	[ "$(uname -m)" = x86_64 ] || die "the uml guest takes an x86-64 host"
	kernel_source newest
	toolchain um ''
	guest_kernel uml linux base users debug uml
}
