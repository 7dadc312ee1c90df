# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# A machine is a directory with all that tests/vm/boot needs: kernel, initrd and settings.

# select_kernel GUEST KERNEL: sets what arm_kernel and stock_kernel set, and CROSS and DEBIAN_ARCH.
select_kernel() {
	CROSS='' DEBIAN_ARCH=amd64
	[[ $1 != arm* ]] || CROSS=$ARM_CROSS DEBIAN_ARCH=armhf
	case $1 in
	arm) arm_kernel "$2" ;;
	armeb) arm_kernel armeb ;;
	uml) uml_kernel "$2" ;;
	x86) stock_kernel host ;;
	x86-*) stock_kernel "${1#x86-}" ;;
	esac
}

# guest_modules MAKE-ARGUMENT...: our modules for KDIR, with the tests if it can run them.
guest_modules() {
	local name=modules options=()

	if configured KUNIT && configured MTD_COMPLEX_MAPPINGS; then
		options+=(CONFIG_MTD_STNOR_KUNIT_TEST=m)
	fi
	if [ -n "${COVERAGE:-}" ] && configured GCOV_KERNEL; then
		name=coverage
		# shellcheck disable=SC2016
		options+=('GCOV_PROFILE=$(if $(findstring drivers/sim,$(obj)),,$(if $(findstring drivers/,$(obj)),y))')
	fi
	build_modules "$name" W=1 "${options[@]}" "$@"
}

# Debian has no big-endian ARM programs, so this guest's init only loads modules.
bare_initrd() {
	local root=$1

	mkdir -p "$root/lib/modules/bare"
	install_modules "$root"
	# Link order has each module after those that it uses.
	built_modules | sed '/-test-/d; s|.*/|/lib/modules/bare/updates/|' >"$root/load"
	"${CROSS}gcc" -Os -Wall -Werror -marm -mbig-endian -mbe8 -static -nostdlib -ffreestanding \
		-o "$root/init" "$TOP/tests/vm/bare-init.c"
	archive_undated "$root"
}

# make_machine DIR GUEST KERNEL
make_machine() {
	local dir=$1 guest=$2

	[ ! -d "$dir" ] || return 0
	if [[ $guest == arm* ]]; then
		need cpio:cpio qemu-system-arm:qemu-system-arm \
			"${ARM_CROSS}gcc:gcc-arm-linux-gnueabihf"
		[ "$("${ARM_CROSS}gcc" -print-file-name=crt1.o)" != crt1.o ] ||
			need /usr/arm-linux-gnueabihf/lib/crt1.o:libc6-dev-armhf-cross
	elif [ "$guest" = uml ]; then
		need cpio:cpio
	else
		need cpio:cpio qemu-system-x86_64:qemu-system-x86 /usr/include/stdio.h:libc6-dev
	fi
	select_kernel "$guest" "$3"
	if [ -z "${INSTALLED:-}" ]; then
		say "Building the modules for $guest (${KDIR##*/})"
		# "make check" builds for these guests' kernels too, so its objects serve.
		if [[ $guest == x86-* ]]; then build_strictly modules; else guest_modules modules; fi
	fi
	mkdir -p "$dir"
	if [ "$guest" = armeb ]; then
		bare_initrd "$dir/root"
	else
		userland_layer "$DEBIAN_ARCH"
		[[ $guest == x86* ]] || mtd_tests_layer "$DEBIAN_ARCH"
		module_layer "$dir/modules"
		test_layer "$dir/root" "$DEBIAN_ARCH"
	fi >"$dir/initrd"
	printf '%s=%q\n' GUEST "$guest" KIMAGE "$KIMAGE" KDIR "$KDIR" CROSS "$CROSS" \
		MODULES "${MODULES:-}" FIRMWARE "$(firmware)" >"$dir/settings"
}
