# SPDX-License-Identifier: GPL-2.0

# Yocto names the kernel KERNEL_SRC.
KDIR ?= $(or $(KERNEL_SRC),/lib/modules/$(shell uname -r)/build)

.PHONY: modules modules_install kdir clean help demo shell test soak coverage bench check routes deb

# Goals given together run in their order. The kernel's make still gets -j.
.NOTPARALLEL:

modules modules_install: kdir
	$(MAKE) -C $(KDIR) M=$(CURDIR) $@

kdir:
	@test -f $(KDIR)/Makefile || { \
		echo "No kernel in $(KDIR). Install its headers, or name one with KDIR=." >&2; \
		exit 1; }

clean:
	@find drivers tests -type f \( -name '*.[oa]' -o -name '*.ko' -o -name '*.mod' -o \
		-name '*.mod.c' -o -name '.*.cmd' -o -name '.*.d' -o -name '*.dtbo*' -o \
		-name modules.order \) -delete
	@rm -f Module.symvers modules.order built-in.a .*.cmd .module-common.o stnor-dkms_*.deb

demo shell test soak coverage:
	@tests/vm/run $@

bench:
	@tests/bench/run

check:
	@set -f; scripts/check $(CHECK)

routes:
	@tests/routes/run $(ROUTE)

deb:
	@scripts/build-deb

help:
	@echo 'For your own kernel:'
	@echo '  modules          build (the default)  KDIR= ARCH= CROSS_COMPILE= CONFIG_MTD_STNOR_*='
	@echo '  modules_install  install them         the same, and INSTALL_MOD_PATH='
	@echo '  deb              build the stnor-dkms package'
	@echo '  clean            remove what these built'
	@echo 'In a virtual machine, with no hardware:'
	@echo '  demo             flash an image to every family  GUEST=x86|arm IMAGE='
	@echo '  shell            a prompt in that guest          GUEST=x86|arm IMAGE='
	@echo '  test             KUnit and guest tests           SUITE= SEED= HABITS= GUEST=sample|all|arm|...'
	@echo '  soak             the long form, with KASAN       SUITE= SEED= SCALE= GUEST='
	@echo '  coverage         line coverage of the drivers    SUITE= GUEST='
	@echo '  bench            ours, stock and the limit       ROWS= UPDATE='
	@echo 'For contributors:'
	@echo '  check            the build matrix and the linters   CHECK='
	@echo '  routes           try each way to install            ROUTE='
	@echo '  help             this list'
