# SPDX-License-Identifier: GPL-2.0
# The test programs of mtd-utils, which Debian ships only as source. Run in that source tree.

CFLAGS := -O1 -w -std=gnu99 -pthread -Iinclude -Itests/fs-tests/lib -D_GNU_SOURCE \
	-D_FILE_OFFSET_BITS=64 -DHAVE_EXECINFO_H -DVERSION='"Debian"'
VPATH := lib tests/mtd-tests tests/ubi-tests \
	$(addprefix tests/fs-tests/,lib integrity simple stress stress/atoms utils)

flash := flash_readtest flash_speed flash_stress flash_torture
ubi := io_basic io_update io_paral io_read volrefcnt integ mkvol_basic mkvol_bad mkvol_paral rsvol
fs := test_1 test_2 ftrunc perf orph stress_1 stress_2 stress_3 pdfrun gcd_hupper \
	rndwrite00 fwrite00 rmdir00 rndrm00 rndrm99
programs := $(flash) $(ubi) $(fs) integck fstest_monitor free_space fs_stress00.sh fs_stress01.sh

install: $(programs)
	install -D -t $(DESTDIR) $^

%.sh: %.sh.in
	sed 's|@TESTBINDIR@|/usr/libexec/mtd-utils|' $< >$@

$(flash): libmtd.o libmtd_legacy.o common.o
$(ubi): helpers.o libubi.o
$(fs): tests.o
integck: libubi.o
$(programs): LDFLAGS := -s -pthread
