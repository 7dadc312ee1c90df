# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash

echo "mtd-utils and flashrom are installed, and /image.bin is firmware to flash. Leave with exit."
ENV=/tests/vm/tap.sh setsid cttyhack sh
