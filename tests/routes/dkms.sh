# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# DKMS, from the package and from a clone. Both need root.

# try_dkms deb|clone
try_dkms() {
	[ "$(id -u)" = 0 ] || die "the $ROUTE route needs root, to mount a throwaway copy of the system"
	stock_kernel host
	mkdir -p "$RUN/$ROUTE"
	step "Installing and removing through DKMS ($1)" "$WORK/route.log" \
		unshare --mount "$TOP/tests/routes/dkms-system" "$1" "$RELEASE" "$COPY" "$RUN/$ROUTE"
	expect_modules "$RUN/$ROUTE" "${ALL_MODULES[@]}"
	flash_with "$RUN/$ROUTE" x86
}

route_deb() {
	fresh_copy
	make -s -C "$COPY" deb >/dev/null
	try_dkms deb
}

route_dkms() {
	need git:git
	fresh_copy
	git -C "$COPY" init -q
	git -C "$COPY" add -A
	git -C "$COPY" -c user.name=test -c user.email= commit -qm "The tree under test"
	try_dkms clone
}
