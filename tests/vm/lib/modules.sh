# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# This project's modules, built in the cache.

# link_sources DIR: mirror the checkout's sources as links, so that objects land beside those.
link_sources() {
	mkdir -p "$1"
	find "$1" -xtype l -delete
	(cd "$TOP" && find Kbuild scripts drivers tests -type f ! -name '*.mod.c' \
		\( -name '*.[ch]' -o -name '*.dts[io]' -o -name Kbuild -o -name '*.mk' \)) |
		while read -r file; do
			[ ! -L "$1/$file" ] || continue
			mkdir -p "$(dirname "$1/$file")"
			ln -s "$TOP/$file" "$1/$file"
		done
}

# build_modules NAME MAKE-ARGUMENT...: build against KDIR, and set MODULES to the directory.
build_modules() {
	local name=${KDIR##*/}-$1
	shift
	MODULES=$WORK/$name/stnor
	locked "${WORK##*/}-$name" make_modules "$WORK/$name" "$@"
}

# build_strictly MAKE-ARGUMENT...: the build that "make check" judges, in which a warning is an error.
build_strictly() { build_modules check W=1 KCFLAGS=-Werror "$@"; }

make_modules() {
	local dir=$1 where=(-C "$KDIR" "M=$1/stnor") entry
	shift
	link_sources "$dir/stnor"
	# Seen from a mirror of a guest's kernel, every checkout has the same paths, as ccache needs.
	if [ -e "$KDIR/arch/arm/boot/zImage" ]; then
		for entry in "$KDIR"/* "$KDIR"/.config; do
			[ -L "$dir/${entry##*/}" ] || ln -s "$entry" "$dir"
		done
		where=(-C "$dir" M=stnor)
		! have ccache || where+=("CC=ccache ${ARM_CROSS}gcc")
	fi
	CCACHE_DIR=$CACHE/ccache CCACHE_DEPEND=1 "${KMAKE[@]}" -s "${where[@]}" "$@" 2>&1 |
		sed -uE "s|$dir/||g; s#(^| )(\./)?stnor/#\1#g" >&2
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
