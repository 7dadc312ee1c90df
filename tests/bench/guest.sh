# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# Measures the group of rows that $PARAM names.
# kernel: bench
# timeout: 900

modprobe -a stnor-sim m29w128g m29w320d m30lw128d m58lr128g m50lpw116 stnor-cfi ubifs jffs2 &&
	measure "$PARAM" >/out/rows
