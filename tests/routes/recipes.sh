# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# The recipes in packaging/. The build systems are not run: these functions read each recipe and
# issue its commands for the kernel in KDIR. They are called after emulator_from.

FAMILIES=(m29w128g m29w320d m30lw128d m50lpw116 m58lr128g)
RECIPE_MODULES=(stnor-{core,intel,amd,cfi} "${FAMILIES[@]}")

# emulator_from ROOT: the recipes omit the emulator, so their guests get the one that is below ROOT.
emulator_from() { EMULATOR=$(find "$1" -name stnor-sim.ko); }

# start_recipe NAME: sets COPY, and the empty directories BUILD and TARGET.
start_recipe() {
	fresh_copy
	BUILD=$RUN/$1.build TARGET=$RUN/$1
	mkdir "$BUILD" "$TARGET"
}

# finish_recipe OPTIONS GUEST: checks the file of kernel options, and boots with the modules.
finish_recipe() {
	diff <(grep ^CONFIG_MTD "$TOP/scripts/configs/minimal.config" | sort) \
		<(grep ^CONFIG_ "$1" | sort) ||
		die "${TARGET##*/}: the wrong kernel options are set (<: missing, >: unexpected)"
	expect_modules "$TARGET" "${RECIPE_MODULES[@]}"
	cp "$EMULATOR" "$TARGET"/lib/modules/*/
	ROUTE=$ROUTE:${TARGET##*/} flash_with "$TARGET" "$2"
}

# expect_script DIRECTORY NAME
expect_script() {
	local script=$TARGET/usr/$1/stnor-$2

	[ -x "$script" ] || die "${TARGET##*/}: stnor-$2 is not installed"
	cmp "$TOP/scripts/$2" "$script"
}

try_buildroot() {
	start_recipe buildroot
	step "Building as Buildroot does" "$WORK/route.log" make "-j$JOBS" \
		-f "$TOP/tests/routes/recipes/buildroot.mk" "CHECKOUT=$COPY" "BUILD=$BUILD" \
		"TARGET_DIR=$TARGET" "LINUX_DIR=$KDIR" KERNEL_ARCH=arm "TARGET_CROSS=$ARM_CROSS"
	expect_script sbin self-check
	expect_script bin health
	finish_recipe "$BUILD/options" arm
}

try_openwrt() {
	start_recipe openwrt
	mkdir "$RUN/package"
	ln -s "$COPY"/packaging/openwrt/* "$RUN/package"
	step "Building as OpenWrt does" "$WORK/route.log" make "-j$JOBS" -C "$RUN/package/stnor" \
		-f "$TOP/tests/routes/recipes/openwrt.mk" "PKG_BUILD_DIR=$BUILD" \
		"TARGET_DIR=$TARGET" "LINUX_DIR=$KDIR" LINUX_KARCH=arm "KERNEL_CROSS=$ARM_CROSS" \
		"LINUX_VERSION=$(<"$KDIR/include/config/kernel.release")"
	diff <(printf '%s\n' "${FAMILIES[@]}" "stnor-core erase_suspend=0") \
		<(sort "$BUILD/autoload") ||
		die "openwrt: the wrong modules load at boot (<: missing, >: unexpected)"
	make -s -C "$RUN/package/stnor-health" -f "$TOP/tests/routes/recipes/openwrt.mk" \
		"PKG_BUILD_DIR=$BUILD" "TARGET_DIR=$TARGET" script
	expect_script bin health
	[ "$(<"$BUILD/depends")" = +kmod-stnor ] || die "openwrt: stnor-health depends on too much"
	finish_recipe "$BUILD/options" arm
}

# yocto_tasks RECIPE: do_compile and do_install of the module class, then the recipe's addition.
# Yocto keeps a kernel's source apart from its build, and so do Debian's headers.
yocto_tasks() {
	local options

	read -ra options < <(sed -n 's/^EXTRA_OEMAKE += "\(.*\)"$/\1/p' "$1")
	local command=("${KMAKE[@]}" "KERNEL_SRC=${KDIR%-amd64}-common" "${options[@]}" "O=$KDIR"
		CC=gcc LD=ld.bfd OBJCOPY=objcopy STRIP=strip)

	cd "$COPY" || return
	"${command[@]}" "KERNEL_PATH=${KDIR%-amd64}-common" "KERNEL_VERSION=$RELEASE" \
		AR=ar KBUILD_EXTRA_SYMBOLS=
	# Debian's kernel is configured to sign modules, with a key that only Debian has.
	"${command[@]}" DEPMOD=echo "MODLIB=$TARGET/lib/modules/$RELEASE" \
		"INSTALL_FW_PATH=$TARGET/lib/firmware" CONFIG_MODULE_SIG_ALL= modules_install
	sed '1,/^do_install:append/d; /^}/,$d' "$1" |
		S=$COPY D=$TARGET bindir=/usr/bin sbindir=/usr/sbin sh -e
}

try_yocto() {
	start_recipe yocto
	local recipes=$COPY/packaging/yocto/recipes-kernel

	grep -q "md5=$(md5sum <"$COPY/LICENSE" | cut -c1-32)" "$recipes/stnor/stnor.bb" ||
		die "yocto: LIC_FILES_CHKSUM does not match LICENSE"
	step "Building as Yocto does" "$WORK/route.log" yocto_tasks "$recipes/stnor/stnor.bb"
	expect_script sbin self-check
	expect_script bin health
	finish_recipe "$recipes/linux/files/stnor.cfg" x86
}
