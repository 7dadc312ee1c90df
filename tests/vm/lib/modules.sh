# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# This project's modules, built in the cache.

# build_modules NAME MAKE-ARGUMENT...: build against KDIR, and set MODULES to a copy of the result.
# All checkouts build in one tree, so a fresh clone compiles only the files that differ.
build_modules() {
	local name=${KDIR##*/}-$1
	shift
	need rsync:rsync
	MODULES=$RUN/modules/$name
	mkdir -p "$MODULES" "$CACHE/modules/$name/stnor"
	locked "modules-$name" make_modules "$CACHE/modules/$name/stnor" "$@"
}

# build_strictly MAKE-ARGUMENT...: the build that "make check" judges, in which a warning is an error.
build_strictly() { build_modules check W=1 KCFLAGS=-Werror "$@"; }

make_modules() {
	local tree=$1 status=0
	shift
	rsync -qr --checksum --delete --exclude='*.mod.c' \
		--include={'*/','*.[ch]','*.dts[io]',Kbuild,'*.mk'} --exclude='*' \
		"$TOP"/{Kbuild,scripts,drivers,tests} "$tree" || return
	# What is linked again is checked again, and a module that is no longer built must not stay.
	find "$tree" \( -name Module.symvers -o -name '*.ko' \) -delete
	"${KMAKE[@]}" -s -C "$KDIR" "M=$tree" "$@" 2>&1 |
		sed -uE "s|$tree/||g; s#(^| )\./#\1#g" >&2 || status=$?
	cp -r "$tree/." "$MODULES"
	return "$status"
}

# built_modules: what build_modules built, in link order, as paths below MODULES.
built_modules() {
	sed -E 's|^(.*/)?stnor/||; s/\.k?o$/.ko/' "$MODULES/modules.order"
}

# install_modules ROOT: add those to the kernel's modules in ROOT.
install_modules() {
	local dir

	dir=$(echo "$1"/lib/modules/*)/updates
	mkdir -p "$dir"
	built_modules | while read -r module; do
		"${CROSS}strip" --strip-debug -o "$dir/${module##*/}" "$MODULES/$module"
	done
}
