# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2034
# Kernel sources, and the kernels built from them.

ARM_CROSS=${ARM_CROSS:-arm-linux-gnueabihf-}
SIMILAR=
# A guest's kernel compiles a third faster this way. Our modules keep the usual options.
KERNEL_CFLAGS=-O1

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
# Configuring again would outdate every object, so an interrupted build goes on after that step.
build_kernel() {
	local make=("${KMAKE[@]}" -C "$KDIR" "KCFLAGS=$KERNEL_CFLAGS")

	if [ ! -e "$KDIR/.configured" ]; then
		# The POSIX format keeps fractions of a second, which make compares.
		[ -z "$SIMILAR" ] ||
			tar -c -C "$SIMILAR" --format=posix --exclude=./{.configured,.done,root} . |
			tar -x -C "$KDIR"
		configure "$KDIR" "${@:2}"
		touch "$KDIR/.configured"
	fi
	"${make[@]}" "$1" modules
	"${make[@]}" "INSTALL_MOD_PATH=$KDIR/root" modules_install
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
	once "$KDIR" step "Building the $1 kernel, once (about 3 minutes on two cores)" \
		"$KDIR.log" build_kernel "${2##*/}" "${fragments[@]}"
}

# arm_kernel test|bench|soak|plain|armeb
arm_kernel() {
	local names SIMILAR='' KERNEL_CFLAGS=$KERNEL_CFLAGS

	case $1 in
	test) names=(zynq users debug test) ;;
	bench) names=(users bench) KERNEL_CFLAGS= ;;
	soak) names=(zynq users debug soak arm-soak) ;;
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
	guest_kernel "arm-$1" arch/arm/boot/zImage base arm "${names[@]}"
}

# uml_kernel test|soak
uml_kernel() {
	local names

	case $1 in
	test) names=(test) ;;
	soak) names=(soak uml-soak) ;;
	*) die "the uml guest has no $1 kernel: choose test or soak" ;;
	esac
	[ "$(uname -m)" = x86_64 ] || die "the uml guest takes an x86-64 host"
	kernel_source newest
	toolchain um ''
	guest_kernel "uml-$1" linux base users debug uml "${names[@]}"
}

# uml_trouble: the last words of a kernel that this host does not let start, as under a ban on
# ptrace. Nothing of ours is loaded, so a fault in a driver cannot pass for this.
uml_trouble() {
	uml_kernel test
	timeout 60 setsid -w "$KIMAGE" mem=64M con=null con0=fd:0,fd:1 "uml_dir=$RUN" \
		</dev/null >"$RUN/uml" 2>&1 || true
	grep -q 'Kernel panic.*\(mount root\|No working init\)' "$RUN/uml" ||
		{ echo "it does not start"; cat "$RUN/uml"; } | tail -n 1
}
