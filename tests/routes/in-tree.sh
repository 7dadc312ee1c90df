# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# scripts/add-to-kernel, on a copy of the source that stays in the cache with its objects.

# patched_source: sets SRC to that copy.
patched_source() {
	need_kernel_tools
	kernel_source 6.12
	local copy=$CACHE/patched-${SRC##*/}

	once "$copy" step "Copying the kernel's source" "$copy.log" cp -a --reflink=auto "$SRC"/* "$copy"
	SRC=$copy
	"$TOP/scripts/add-to-kernel" "$SRC" >/dev/null
}

# borrow_objects DIR: the test kernel's objects, as if they had been built from SRC.
borrow_objects() {
	cp -a --reflink=auto "$KDIR"/{*,.config} "$1"
	find "$1" -name '.*.cmd' -exec sed -i "s|$(readlink "$KDIR/source")|$SRC|g" {} +
}

build_built_in() {
	{ printf 'CONFIG_%s=y\n' JFFS2_FS MTD_PHYSMAP; grep -v KUNIT "$TOP/.kunitconfig"; } >>"$1/.config"
	"${KMAKE[@]}" -C "$SRC" "O=$1" "KCFLAGS=$KERNEL_CFLAGS" olddefconfig zImage
}

# built_in_machine: sets MACHINE to one whose kernel has our drivers and physmap built in.
built_in_machine() {
	machine arm test
	arm_kernel test
	patched_source
	local objects=$KDIR-built-in

	once "$objects" borrow_objects "$objects"
	step "Building a kernel with the drivers built in" "$objects.log" build_built_in "$objects"
	cp -r "$MACHINE" "$RUN/$ROUTE"
	MACHINE=$RUN/$ROUTE
	printf 'KIMAGE=%q\n' "$objects/arch/arm/boot/zImage" >>"$MACHINE/settings"
}

# The first boot writes a root file system to the flash. The second has the kernel mount it.
route_built-in() {
	local chips=stnor_sim.chips=m29w320db:name=root script=$TOP/tests/routes/root.sh

	built_in_machine
	NAME=route-built-in:install OUT=$RUN/flash APPEND=$chips \
		"$TOP/tests/vm/boot" "$MACHINE" "$script"
	archive "$RUN/flash" >"$MACHINE/initrd"
	NAME=route-built-in:boot \
		APPEND="$chips:image=/flash.bin,m29w128gh root=mtd:root rootfstype=jffs2 rw init=/init" \
		"$TOP/tests/vm/boot" "$MACHINE" "$script"
}

# Physmap writes a root file system to virt's flash. The board then boots from it with stnor-cfi,
# and once more with physmap, by the argument that the manual gives.
route_cfi-root() {
	local boot=$TOP/tests/vm/boot script=$TOP/tests/routes/cfi-root.sh back
	local root="root=mtd:root rootfstype=jffs2 rw init=/init"

	back=$(grep -o 'initcall_blacklist=.*' "$TOP/Documentation/switching.rst")
	built_in_machine
	NAME=route-cfi-root:declined PARAM=built-in "$boot" "$MACHINE" "$TOP/tests/guest/declined.sh"
	NAME=route-cfi-root:install APPEND="STEP=install $back" "$boot" "$MACHINE" "$script"
	: >"$MACHINE/initrd"
	NAME=route-cfi-root:switch APPEND="STEP=switch $root" "$boot" "$MACHINE" "$script"
	NAME=route-cfi-root:back APPEND="STEP=back $root $back" "$boot" "$MACHINE" "$script"
}

# User Mode Linux, which is kunit.py's default, makes this the suites' run on a 64-bit kernel.
route_kunit-py() {
	need python3:python3
	patched_source
	step "Running kunit.py" "$SRC.um.log" env -C "$SRC" tools/testing/kunit/kunit.py run \
		--kunitconfig drivers/mtd/stnor "--build_dir=$SRC.um" "--jobs=$JOBS" \
		--kconfig_add CONFIG_UML_TIME_TRAVEL_SUPPORT=y --kernel_args=time-travel=inf-cpu \
		"${SUITE:-stnor*}"
	echo "ok   route-kunit-py: $(grep -o 'Ran [0-9]* tests.*' "$SRC.um.log")"
}

route_bindings() {
	local schemas

	need dt-validate:dt-schema yamllint:yamllint
	patched_source
	schemas=$(cd "$TOP/Documentation/devicetree/bindings" && echo mtd/*.yaml)
	rm -rf "$SRC.dt/Documentation/devicetree/bindings"/{mtd,.*.checked}
	# Debian 12's dt-schema is older than 6.12 asks for, and faults some of the kernel's own files.
	step "Running dt_binding_check" "$SRC.dt.log" make "-j$JOBS" -C "$SRC" "O=$SRC.dt" \
		DT_SCHEMA_MIN_VERSION=2022.8 "DT_SCHEMA_FILES=${schemas// /:}" dt_binding_check
	grep -q 'DTC.*mtd/st,m29w128g' "$SRC.dt.log" || die "no example was checked: see $SRC.dt.log"
	! grep -E 'mtd/(st,m[0-9]|st,nor|linux,stnor)[^ ]*:' "$SRC.dt.log" || die "dt_binding_check found those"
	echo "ok   route-bindings"
}
