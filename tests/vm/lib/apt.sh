# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Debian's packages, fetched into the cache and never installed.

# The suites that hold the oldest and the newest kernels that we test, whatever the host's release.
OLD_SUITE=bookworm
NEW_SUITE=trixie-backports

# private_apt STATE COMMAND ARGS...: apt on a state of its own, in which nothing is installed.
# STATE is an architecture, for the host's suites, or "kernels", for the two above on amd64.
private_apt() {
	local state=$CACHE/apt-$1 arch=${1/kernels/amd64} sources=()

	[ "$1" != kernels ] ||
		sources=(-o "Dir::Etc::SourceList=$state/sources.list" -o Dir::Etc::SourceParts=-)
	"$2" -o "APT::Architecture=$arch" -o "APT::Architectures=$arch" "${sources[@]}" \
		-o "Dir::State=$state" -o "Dir::State::status=$state/status" \
		-o "Dir::Cache=$state" -o Dir::Cache::pkgcache=pkgcache.bin \
		-o Debug::NoLocking=1 -o "APT::Sandbox::User=$(id -un)" "${@:3}"
}

# mirror LABEL: the address at which the host finds the archive with this label.
mirror() {
	# shellcheck disable=SC2016
	private_apt amd64 apt-get indextargets "Label: $1" 'Component: main' --format '$(REPO_URI)' |
		sed -n 1p
}

kernel_suites() {
	local deb='deb [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg]' main security

	locked apt-amd64 apt_refresh amd64 >&2
	main=$(mirror Debian)
	security=$(mirror Debian-Security)
	[ -n "$main" ] || die "apt knows no Debian mirror"
	echo "$deb $main $OLD_SUITE main"
	echo "$deb ${security:-${main%/}-security} $OLD_SUITE-security main"
	echo "$deb $main $NEW_SUITE main"
}

# apt_refresh STATE: fetch the package lists, unless that was done within the hour.
apt_refresh() {
	local state=$CACHE/apt-$1

	[ -z "$(find "$state/status" -mmin -60 2>/dev/null)" ] || return 0
	mkdir -p "$state/lists/partial" "$state/archives/partial"
	touch -d @0 "$state/status"
	[ "$1" != kernels ] || kernel_suites >"$state/sources.list"
	# A third party's repository may lack the architecture, and does not matter.
	private_apt "$1" apt-get update || true
	if private_apt "$1" apt-cache show busybox >/dev/null; then
		touch "$state/status"
	fi
}

# kernel_packages REGEX: the kernel packages whose whole name matches, oldest first.
kernel_packages() {
	private_apt kernels apt-cache pkgnames linux- | grep -Ex "$1" | sort -V
}

# kernel_versions PACKAGE: its versions on offer, oldest first.
kernel_versions() {
	private_apt kernels apt-cache madison "$1" | awk '{ print $3 }' | tac
}

# unpack STATE DIR PACKAGE...: the packages' files, without installing them.
unpack() {
	local state=$1 dir=$2 deb
	shift 2
	mkdir -p "$dir/.debs"
	(cd "$dir/.debs" && private_apt "$state" apt-get download "$@")
	for deb in "$dir"/.debs/*.deb; do
		dpkg-deb --fsys-tarfile "$deb" | tar -x --keep-directory-symlink -C "$dir"
	done
	rm -r "$dir/.debs"
}

# with_depends ARCH PACKAGE...: the packages and all that they depend on.
with_depends() {
	private_apt "$1" apt-get install -s --no-install-recommends "${@:2}" |
		awk '$1 == "Inst" { print $2 }'
}

# unpack_source ARCH DIR PACKAGE: the upstream source of one of Debian's packages.
unpack_source() {
	local state=$CACHE/apt-$1/source
	local options=(-o "Dir::Etc::SourceList=$state.list" -o Dir::Etc::SourceParts=-
		-o "Dir::State=$state")

	apt_refresh "$1"
	# shellcheck disable=SC2016
	private_apt "$1" apt-get indextargets 'Label: Debian' 'Component: main' \
		--format 'deb-src $(REPO_URI) $(RELEASE) main' | sort -u >"$state.list"
	mkdir -p "$state/lists/partial" "$2"
	private_apt "$1" apt-get "${options[@]}" update
	(cd "$2" && private_apt "$1" apt-get "${options[@]}" source --download-only "$3")
	tar -xf "$2"/*.orig.tar.?z --strip-components=1 -C "$2"
}
