# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2034
# Debian's own amd64 kernels, unpacked into the cache and never installed.

# The modules of Debian's kernel that a guest gets, beside all of drivers/mtd.
STOCK_MODULES="ubifs jffs2 configfs deflate lzo zstd"

# depends_on PACKAGE PATTERN: those of its direct dependencies that match.
depends_on() {
	private_apt amd64 apt-cache depends --important "$1" |
		awk -v want="^($2)" '$1 ~ /Depends:/ && $2 ~ want { print $2 }'
}

fetch_headers() {
	local dir=$1 package rest

	apt_refresh amd64
	package=$(depends_on "linux-headers-$2" linux-headers-)
	[ -n "$package" ] || die "apt knows no linux-headers-$2"
	mapfile -t rest < <(depends_on "$package" 'linux-headers-|linux-kbuild-')
	unpack amd64 "$dir" "$package" "${rest[@]}"
	sed -i "s| /usr/src/| $dir/usr/src/|" "$dir/usr/src/$package/Makefile"
	echo "${package#linux-headers-}" >"$dir/release"
}

fetch_image() {
	local dir=$1 all=$1/all modules=lib/modules/$RELEASE

	apt_refresh amd64
	unpack amd64 "$all" "linux-image-$RELEASE"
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

# stock_headers amd64|6.12-amd64: sets KDIR, KMAKE and RELEASE for Debian's linux-headers-$1.
stock_headers() {
	local dir=$CACHE/headers-$1 version

	if ! have apt-get || [ "$(uname -m)" != x86_64 ]; then
		die "Debian's stock kernel takes an x86-64 host with apt: use GUEST=arm"
	fi
	need gcc:gcc make:make xz:xz-utils depmod:kmod /usr/lib/x86_64-linux-gnu/libelf.so.1:libelf1
	once "$dir" locked apt-amd64 step "Fetching linux-headers-$1" "$dir.log" \
		fetch_headers "$dir" "$1"
	RELEASE=$(cat "$dir/release")
	KDIR=$dir/usr/src/linux-headers-$RELEASE
	version=$(sed -n 's/^CONFIG_GCC_VERSION=\(.*\)....$/\1/p' "$KDIR/.config")
	need "gcc-$version:gcc-$version"
	# BTF takes the kernel's vmlinux, which the headers do not have.
	KMAKE=(make "-j$JOBS" CONFIG_DEBUG_INFO_BTF_MODULES=)
}

# stock_kernel amd64|6.12-amd64: as stock_headers, and sets KIMAGE and KROOT.
stock_kernel() {
	stock_headers "$1"
	local dir=$CACHE/image-$RELEASE

	once "$dir" locked apt-amd64 step "Fetching Debian's kernel $RELEASE" "$dir.log" \
		fetch_image "$dir"
	KIMAGE=$dir/vmlinuz
	KROOT=$dir/root
}
