# SPDX-License-Identifier: GPL-2.0
SUMMARY = "MTD drivers for ST NOR flash and other CFI chips"
LICENSE = "GPL-2.0-only"
LIC_FILES_CHKSUM = "file://LICENSE;md5=b234ee4d69f5fce4486a80fdaf4a4263"

inherit module externalsrc

# The source is the checkout that contains this file. Kbuild writes its objects there too.
EXTERNALSRC := "${@os.path.realpath('${THISDIR}/../../../..')}"
EXTERNALSRC_BUILD = "${EXTERNALSRC}"
EXTERNALSRC_SYMLINKS = ""

EXTRA_OEMAKE += "CONFIG_MTD_STNOR_AAMUX=n CONFIG_MTD_STNOR_SIM=n"

do_install:append() {
    install -D -m 0755 ${S}/scripts/self-check ${D}${sbindir}/stnor-self-check
    install -D -m 0755 ${S}/scripts/health ${D}${bindir}/stnor-health
}

# Each module gets a package of its own, and this package depends on all of them.
FILES:${PN} += "${sbindir}/stnor-self-check ${bindir}/stnor-health"
RDEPENDS:${PN} += "mtd-utils"
