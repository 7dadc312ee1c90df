# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# The layers of a guest's initramfs. The kernel unpacks them one over the other.

GUEST_PACKAGES=(busybox mtd-utils flashrom)

# unpack_root ARCH ROOT PACKAGE...: a new root with these packages, less what no guest uses.
unpack_root() {
	local root=$2

	rm -rf "$root"
	mkdir -p "$root"/usr/{bin,sbin,lib,lib64}
	ln -s usr/{bin,sbin,lib,lib64} "$root"
	unpack "$@"
	rm -rf "${root:?}"/usr/share "$root"/usr/lib/*/{gconv,engines-*,ossl-modules}
}

fetch_userland() {
	local arch=$1 dir=$2 root=$2/root packages

	apt_refresh "$arch"
	mapfile -t packages < <(with_depends "$arch" "${GUEST_PACKAGES[@]}")
	unpack_root "$arch" "$root" "${packages[@]}"
	archive_undated "$root" >"$dir/cpio"
}

# userland_layer ARCH: busybox, mtd-utils and flashrom from Debian, or the user's ROOTFS.
userland_layer() {
	local dir

	if [ -n "${ROOTFS:-}" ]; then
		[ -e "$ROOTFS/bin/busybox" ] || die "ROOTFS=$ROOTFS has no bin/busybox"
		archive "$ROOTFS"
		return
	fi
	have apt-get || die "name a directory that holds $1 ${GUEST_PACKAGES[*]} with ROOTFS="
	dir=$CACHE/userland-$1-$(digest <<<"${GUEST_PACKAGES[*]}")
	once "$dir" locked "apt-$1" step "Fetching ${GUEST_PACKAGES[*]} for $1" "$dir.log" \
		fetch_userland "$1" "$dir"
	cat "$dir/cpio"
}

fetch_daemons() {
	local root=$1/root libraries

	apt_refresh amd64
	mapfile -t libraries < <(depends_on amd64 udev lib)
	mapfile -t libraries < <(with_depends amd64 "${libraries[@]}" |
		grep -Fxv -f <(with_depends amd64 "${GUEST_PACKAGES[@]}"))
	unpack_root amd64 "$root" udev busybox-static "${libraries[@]}"
	# Of Debian's two builds of BusyBox, only this one has crond.
	mv "$root/usr/bin/busybox" "$root/usr/sbin/crond"
	# Debian's own rules would load modules and read from the flash.
	rm -r "$root/usr/lib/udev"
	archive_undated "$root" >"$1/cpio"
}

# daemons_layer: udev and crond, for an x86 test's .host file to add.
daemons_layer() {
	local dir=$CACHE/daemons-amd64

	once "$dir" locked apt-amd64 step "Fetching udev and crond" "$dir.log" fetch_daemons "$dir"
	cat "$dir/cpio"
}

# build_mtd_tests ARCH DIR
build_mtd_tests() {
	rm -rf "$2/source"
	unpack_source "$1" "$2/source" mtd-utils
	make "-j$JOBS" -C "$2/source" -f "$TOP/tests/vm/mtd-tests.mk" "CC=${CROSS}gcc" \
		"DESTDIR=$2/root/usr/libexec/mtd-utils"
	archive_undated "$2/root" >"$2/cpio"
}

# mtd_tests_layer ARCH: the test programs of mtd-utils, which Debian does not package. A ROOTFS
# brings its own.
mtd_tests_layer() {
	local dir

	[ -z "${ROOTFS:-}" ] || return 0
	dir=$CACHE/mtd-tests-$1-$(digest <"$TOP/tests/vm/mtd-tests.mk")
	once "$dir" locked "apt-$1" step "Building the tests of mtd-utils for $1" "$dir.log" \
		build_mtd_tests "$1" "$dir"
	cat "$dir/cpio"
}

# firmware: the path of the SeaBIOS image that comes with QEMU.
firmware() {
	local image

	for image in /usr{,/local}/share/{seabios,qemu}/bios-256k.bin; do
		[ ! -f "$image" ] || { echo "$image"; return; }
	done
	need /usr/share/seabios/bios-256k.bin:seabios
	echo /usr/share/seabios/bios-256k.bin
}

# module_layer ROOT: the kernel's modules and ours, or what INSTALLED holds in place of ours.
module_layer() {
	mkdir -p "$1/lib"
	cp -r "$KROOT/lib/modules" "$1/lib"
	rm -f "$1"/lib/modules/*/{build,source}
	if [ -n "${INSTALLED:-}" ]; then
		cp -r "$INSTALLED/lib/modules" "$1/lib"
	else
		install_modules "$1"
	fi
	depmod -b "$1" "$(basename "$1"/lib/modules/*)"
	# Listing /lib itself would replace the link that the layer below may have there.
	archive_undated "$1" lib/modules
}

# test_layer ROOT ARCH: the tests, their programs and an image to flash.
test_layer() {
	local root=$1 objects=$WORK/programs-$2 dirs=() dir

	mkdir -p "$root/tests" "$objects"
	for dir in "$TOP"/tests/{guest,demo,bench}; do
		[ ! -d "$dir" ] || dirs+=("$dir")
	done
	cp -r "${dirs[@]}" "$root/tests"
	install -D -t "$root/tests/vm" "$TOP/tests/vm/tap.sh"
	install -D "$TOP/scripts/self-check" "$root/usr/local/bin/stnor-self-check"
	install -D "$TOP/scripts/health" "$root/usr/bin/stnor-health"
	cp "$TOP/tests/vm/guest/init" "$root"
	cp "${IMAGE:-$(firmware)}" "$root/image.bin"
	locked "${WORK##*/}-programs" make -s "-j$JOBS" -C "$objects" -f "$TOP/tests/vm/programs.mk" \
		"CC=${CROSS}gcc" "DIRS=${dirs[*]}" "DESTDIR=$root/usr/local/bin" >&2
	archive_undated "$root"
}
