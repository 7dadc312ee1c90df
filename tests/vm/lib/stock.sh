# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2034
# Debian's own amd64 kernels, unpacked into the cache and never installed.

# The modules of Debian's kernel that a guest gets, beside all of drivers/mtd.
STOCK_MODULES="ubifs jffs2 configfs deflate lzo zstd"

# depends_on STATE PACKAGE PATTERN: those of its direct dependencies that match.
depends_on() {
	private_apt "$1" apt-cache depends --important "$2" |
		awk -v want="^($3)" '$1 ~ /Depends:/ && $2 ~ want { print $2 }'
}

# stock_state FLAVOUR: the apt state that serves it. Only "host" is the host's own release.
stock_state() {
	if [ "$1" = host ]; then echo amd64; else echo kernels; fi
}

# bootable REGEX: the releases that match and have both headers and an image, oldest first.
bootable() {
	kernel_packages "linux-headers-$1" |
		grep -Fx -f <(kernel_packages "linux-image-$1" | sed s/image/headers/)
}

# stock_release FLAVOUR: the release, as uname has it.
stock_release() {
	case $1 in
	host) depends_on amd64 linux-headers-amd64 linux-headers- ;;
	6.1) bootable '6\.1\.0-[0-9]+-amd64' | sed -n 1p ;;
	6.12) bootable '6\.12\.[0-9]+\+deb12-amd64' | tail -n 1 ;;
	rt) bootable '6\.1\.0-[0-9]+-rt-amd64' | tail -n 1 ;;
	esac | sed 's/^linux-headers-//'
}

fetch_headers() {
	local dir=$1 state release package rest

	state=$(stock_state "$2")
	apt_refresh "$state"
	release=$(stock_release "$2")
	[ -n "$release" ] || die "apt knows no headers for the $2 kernel"
	package=linux-headers-$release
	mapfile -t rest < <(depends_on "$state" "$package" 'linux-headers-|linux-kbuild-')
	unpack "$state" "$dir" "$package" "${rest[@]}"
	sed -i "s| /usr/src/| $dir/usr/src/|" "$dir/usr/src/$package/Makefile"
	echo "$release" >"$dir/release"
}

fetch_image() {
	local dir=$1 all=$1/all modules=lib/modules/$RELEASE

	apt_refresh "$2"
	unpack "$2" "$all" "linux-image-$RELEASE"
	[ -d "$all/lib" ] || ln -s usr/lib "$all/lib"
	cp "$all/boot/vmlinuz-$RELEASE" "$dir/vmlinuz"
	# Reading the thousands of other modules would take depmod a minute.
	find "$all/$modules/kernel" -name '*.ko*' ! -path '*/kernel/drivers/mtd/*' \
		! -path '*/kernel/lib/*' ! -path '*/kernel/crypto/*' \
		! -regex ".*/\(${STOCK_MODULES// /\\|}\)\.ko.*" -delete
	rm -rf "$all/$modules"/kernel/{drivers/mtd/{nand,spi-nor},crypto/async_tx,lib/raid6}
	find "$all/$modules" -name '*.ko.xz' -exec unxz {} +
	find "$all/$modules" -type d -empty -delete
	mkdir -p "$dir/root/lib/modules"
	mv "$all/$modules" "$dir/root/lib/modules"
	rm -rf "$all"
}

# stock_headers FLAVOUR: sets KDIR, KMAKE and RELEASE. FLAVOUR is "host" for the current kernel
# of the host's release, 6.1 for the oldest of that series, 6.12 for the latest of that, or "rt"
# for the latest 6.1 with PREEMPT_RT.
stock_headers() {
	local dir=$CACHE/headers-$1 version

	if ! have apt-get || [ "$(uname -m)" != x86_64 ]; then
		die "Debian's stock kernel takes an x86-64 host with apt: use GUEST=arm"
	fi
	need gcc:gcc make:make xz:xz-utils depmod:kmod /usr/lib/x86_64-linux-gnu/libelf.so.1:libelf1
	once "$dir" locked "apt-$(stock_state "$1")" step "Fetching the headers ($1)" "$dir.log" \
		fetch_headers "$dir" "$1"
	RELEASE=$(cat "$dir/release")
	KDIR=$dir/usr/src/linux-headers-$RELEASE
	version=$(sed -n 's/^CONFIG_GCC_VERSION=\(.*\)....$/\1/p' "$KDIR/.config")
	need "gcc-$version:gcc-$version"
	# BTF takes the kernel's vmlinux, which the headers do not have. DWARF only takes time.
	KMAKE=(make "-j$JOBS" CONFIG_DEBUG_INFO_BTF_MODULES= CONFIG_DEBUG_INFO=)
}

# stock_kernel FLAVOUR: as stock_headers, and sets KIMAGE and KROOT.
stock_kernel() {
	stock_headers "$1"
	local dir=$CACHE/image-$RELEASE state

	state=$(stock_state "$1")
	once "$dir" locked "apt-$state" step "Fetching Debian's kernel $RELEASE" "$dir.log" \
		fetch_image "$dir" "$state"
	KIMAGE=$dir/vmlinuz
	KROOT=$dir/root
}
