# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# The layers of a guest's initramfs. The kernel unpacks them one over the other.

GUEST_PACKAGES=(busybox mtd-utils flashrom)

# build_mtd_tests DIR: the test programs of mtd-utils, which Debian does not package, in DIR/root.
build_mtd_tests() {
	rm -rf "$1/mtd-utils"
	unpack_source "$1/mtd-utils" mtd-utils
	make "-j$JOBS" -C "$1/mtd-utils" -f "$TOP/tests/vm/mtd-tests.mk" "CC=${CROSS}gcc" \
		"DESTDIR=$1/root/usr/libexec/mtd-utils"
}

fetch_userland() {
	local arch=$1 dir=$2 root=$2/root packages

	rm -rf "$root"
	apt_refresh "$arch"
	mapfile -t packages < <(with_depends "$arch" "${GUEST_PACKAGES[@]}")
	mkdir -p "$root"/usr/{bin,sbin,lib,lib64}
	ln -s usr/{bin,sbin,lib,lib64} "$root"
	unpack "$arch" "$root" "${packages[@]}"
	rm -rf "${root:?}"/usr/share "$root"/usr/lib/*/{gconv,engines-*,ossl-modules}
	[ "$arch" != armhf ] || build_mtd_tests "$dir"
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
	dir=$CACHE/userland-$1-$(cat - "$TOP/tests/vm/mtd-tests.mk" <<<"${GUEST_PACKAGES[*]}" | digest)
	once "$dir" locked "apt-$1" step "Fetching ${GUEST_PACKAGES[*]} for $1" "$dir.log" \
		fetch_userland "$1" "$dir"
	cat "$dir/cpio"
}

fetch_mtd_tests() {
	apt_refresh armhf
	CROSS='' build_mtd_tests "$1"
	archive_undated "$1/root" >"$1/cpio"
}

# add_mtd_tests MACHINE: gives a uml machine the test programs of mtd-utils. Only the soak runs them
# there, so they are built on demand. The ARM userland always has them, and a ROOTFS must.
add_mtd_tests() {
	local dir

	[[ -z ${ROOTFS:-} && ! -e $1/mtd-tests ]] || return 0
	dir=$CACHE/mtd-tests-amd64-$(digest <"$TOP/tests/vm/mtd-tests.mk")
	once "$dir" locked apt-armhf step "Building the tests of mtd-utils for amd64" "$dir.log" \
		fetch_mtd_tests "$dir"
	cat "$dir/cpio" >>"$1/initrd"
	touch "$1/mtd-tests"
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
	cp "$TOP/tests/vm/guest/init" "$root"
	cp "${IMAGE:-$(firmware)}" "$root/image.bin"
	locked "${WORK##*/}-programs" make -s "-j$JOBS" -C "$objects" -f "$TOP/tests/vm/programs.mk" \
		"CC=${CROSS}gcc" "DIRS=${dirs[*]}" "DESTDIR=$root/usr/local/bin" >&2
	archive_undated "$root"
}
