# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# The host: messages, the cache and Debian's packages.

CACHE=$(realpath -m "${STNOR_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/stnor}")
JOBS=${JOBS:-$(nproc)}
PATH=$PATH:/usr/sbin:/sbin
# The caller's make must not steer the kernel's.
unset MAKEFLAGS MFLAGS MAKELEVEL KDIR KBUILD_OUTPUT ARCH CROSS_COMPILE

say() { printf '%s\n' "$*" >&2; }
die() { say "error: $*"; exit 1; }
have() { command -v "$1" >/dev/null; }
digest() { sha256sum | cut -c1-12; }

# What depends on this checkout's files.
WORK=$CACHE/work/$(basename "$TOP")-$(digest <<<"$TOP")
mkdir -p "$CACHE/locks" "$WORK"

# locked NAME COMMAND...: one process at a time, among all that share the cache.
locked() {
	local name=$1 fd status
	shift
	exec {fd}>"$CACHE/locks/$name"
	if ! flock -w 5 "$fd"; then
		say "Waiting for another run ($name)"
		flock "$fd"
	fi
	"$@"
	status=$?
	exec {fd}>&-
	return "$status"
}

# once DIR COMMAND...: fill DIR by running COMMAND, unless that has been done.
once() {
	[ -e "$1/.done" ] || locked "$(basename "$1")" fill "$@"
}

fill() {
	local dir=$1
	shift
	[ ! -e "$dir/.done" ] || return 0
	mkdir -p "$dir"
	"$@"
	touch "$dir/.done"
}

# step TITLE LOG COMMAND...: a long command, with a sign of life in place of its output.
step() {
	local title=$1 log=$2 ticker status
	shift 2
	say "$title"
	tick "$log" &
	ticker=$!
	# Testing the subshell's status directly would turn "set -e" off inside it.
	set +e
	(set -e; "$@") >"$log" 2>&1 </dev/null
	status=$?
	set -e
	kill "$ticker"
	((status)) || return 0
	tail -n 40 "$log" >&2
	die "$title: failed, see $log"
}

tick() {
	local seconds=0

	while sleep 1 >/dev/null 2>&1 && kill -0 $$ 2>/dev/null; do
		((++seconds % 30)) || say "  $seconds s: $(tail -n 1 "$1" | cut -c1-70)"
	done
}

# need WHAT:PACKAGE...: WHAT is a command or an absolute path that PACKAGE provides.
# Another run may have installed half of a package, so even looking takes the lock.
need() { locked apt install_missing "$@"; }

install_missing() {
	local item what missing=() as_root=()

	for item; do
		what=${item%:*}
		[[ $what == /* && -e $what ]] || have "$what" || missing+=("${item##*:}")
	done
	((${#missing[@]})) || return 0
	mapfile -t missing < <(printf '%s\n' "${missing[@]}" | sort -u)
	have apt-get || die "install the equivalents of these Debian packages: ${missing[*]}"
	if [ "$(id -u)" != 0 ]; then
		say "These Debian packages are missing: ${missing[*]}"
		sudo -v || die "install them as root, and try again"
		as_root=(sudo)
	fi
	# shellcheck disable=SC2016
	step "Installing ${missing[*]}" "$CACHE/apt.log" \
		"${as_root[@]}" env DEBIAN_FRONTEND=noninteractive sh -c 'apt-get update
		apt-get -o DPkg::Lock::Timeout=600 install -y --no-install-recommends "$@"' \
		sh "${missing[@]}"
}
