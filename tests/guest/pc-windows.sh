# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# On a PC, the M50LPW116's windows may overlap firmware reservations and nothing else. The command
# line and pc-windows.host put something different in the windows of each ID.
# guest: x86-6.1 x86-6.12
# append: memmap=5M$0xffb00000 memmap=4M$0xfc800000 memmap=64K#0xfce10000 memmap=2M!0xfc600000
# append: noapic

. /tests/vm/tap.sh

# listed PATTERN: the scene is as the test takes it to be.
listed() { must grep "$1" /proc/iomem; }

# accepted ID WHAT
accepted() {
	ok "ID $1 is accepted over $2" modprobe m50lpw116 "ids=$1"
	ok "ID $1: its device is there" test -d "/sys/bus/platform/devices/m50lpw116.$1"
	[ "$1" != 0 ] || is "ID 0: and has an MTD" "$(grep -c ^mtd /proc/mtd)" 1
	rmmod m50lpw116
	ok "ID $1: unloading restores the address map" diff before /proc/iomem
}

# refused ID WHAT: the log names it, and the good chip that comes first is not probed either.
refused() {
	dmesg -c >/dev/null
	fails "ID $1 is refused" busy modprobe m50lpw116 "ids=0,$1"
	# Busybox tries a second system call when the first has failed.
	dmesg | grep -v tap: | grep -io 'm50lpw116.*' | uniq >log
	is "ID $1: in one line, with no probe" "$(wc -l <log)" 1
	ok "ID $1: for $2" grep "found $2 at" log
	ok "ID $1: the address map is as it was" diff before /proc/iomem
	rmmod m50lpw116 2>/dev/null
}

cat /proc/iomem >before

listed "ffb00000-ffffffff : Reserved"
accepted 0 "an e820 reservation that starts inside a window"
listed "ff700000-ff8ffffe : INT0800"
accepted 1 "a firmware hub's range that ends on an odd byte"
listed "ff100000-ff2fffff : \(pnp\|PNP0C02\)"
accepted 3 "a motherboard resource"
listed "febfffff : PCI Bus"
accepted 6 "a bridge's window"

is "the kernel lists no I/O APIC and no HPET" "$(grep -c 'IOAPIC\|HPET' /proc/iomem)" 0
refused 4 "the range of the APICs and the HPET"
refused 5 "the range of the APICs and the HPET"
listed "fd000000-fdffffff : 0000:00:"
refused 8 "0000:00:0..0"
listed "fce10000-fce1ffff : ACPI Tables"
refused 12 "a range in use"
listed "fc800000-fcbfffff : Reserved"
listed "  fc900400-fc9007ff : STNR0001"
refused 13 "STNR0001:00"
refused 14 "Persistent Memory (legacy)"
ok "the driver still loads" modprobe m50lpw116 ids=0
