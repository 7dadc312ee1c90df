/* SPDX-License-Identifier: GPL-2.0 */
/*
 * CFI tables for generic chips, as text. A later line overrides an earlier one, so a case
 * appends its changes. All numbers are bytes in hex.
 */
#ifndef STNOR_TEST_CFI_TABLES_H
#define STNOR_TEST_CFI_TABLES_H

/* Words, buffers and blocks take 16 us, 64 us and 256 ms, and at most 16 times that. */
#define COMMON_TABLE(command_set)					\
	"010: 51 52 59 " command_set " 00 60 00 00 00 00 00 27 36 00 00 04\n"	\
	"020: 06 08 00 04 04 04 00 16 02 00 05 00 01 3f 00 00\n"		\
	"030: 01\n"

/*
 * Both are x8/x16 chips of 4 MiB, in blocks of 64 KiB, with a buffer of 32 bytes
 * and every kind of suspend. The AMD-style one has protection scheme 8. The
 * Intel-style one has legacy locks and one protection register of each kind.
 */
#define AMD_TABLE	COMMON_TABLE("02") \
			"060: 50 52 49 31 33 00 02 01 00 08 00 00 00 00 00 04 01\n"
#define INTEL_TABLE	COMMON_TABLE("01") \
			"060: 50 52 49 31 31 4e 00 00 00 01 01 00 33 00 01 80 00 03 03 03 00\n"

#define COMMAND_SET(code)		"013: " code "\n"
#define EXTENDED_AT(offset)		"015: " offset "\n"
#define TYPICAL_TIMES(four)		"01f: " four "\n"
#define MAXIMUM_TIMES(four)		"023: " four "\n"
#define NO_BUFFER			"020: 00\n02a: 00\n"
#define CHIP_SIZE(log2)			"027: " log2 "\n"
#define INTERFACE(code)			"028: " code "\n"
#define X8_ONLY				INTERFACE("00")
#define X16_ONLY			INTERFACE("01")
#define BUFFER_SIZE(log2)		"02a: " log2 "\n"
#define VERSION(two)			"063: " two "\n"

/* Up to 12 regions. Each is its blocks less one, in two bytes, and one of these sizes. */
#define REGIONS(count, list)		"02c: " count " " list "\n"
#define OF_4K				" 10 00 "
#define OF_8K				" 20 00 "
#define OF_16K				" 40 00 "
#define OF_32K				" 80 00 "
#define OF_64K				" 00 01 "
#define OF_128K				" 00 02 "

/* A chip of one region. */
#define UNIFORM(log2, blocks)		"027: " log2 "\n02c: 01 " blocks "\n"

/* Eight blocks of 8 KiB and 63 of 64 KiB, as a bottom-boot chip lists them. */
#define BOOT_REGIONS			REGIONS("02", "07 00" OF_8K "3e 00" OF_64K)

#define AMD_ERASE_SUSPEND(code)		"066: " code "\n"
#define AMD_PROTECTION(scheme)		"069: " scheme "\n"
#define AMD_BOOT_FLAG(code)		"06f: " code "\n"
#define AMD_PROGRAM_SUSPEND(code)	"070: " code "\n"
#define AMD_BYPASS			VERSION("31 34") "071: 01\n"
#define AMD_POLLING(bits)		VERSION("31 35") "073: " bits "\n"

#define INTEL_FEATURES(bytes)		"065: " bytes "\n"
#define INTEL_AFTER_SUSPEND(bits)	"069: " bits "\n"
#define INTEL_INSTANT_LOCKS		INTEL_FEATURES("66") "06a: 03\n"
#define INTEL_OTP(fields)		"06e: " fields "\n"

/* With instant locks. Each region is so many banks, of so many 64 KiB blocks less one. */
#define INTEL_BANKS(count, list)	INTEL_INSTANT_LOCKS VERSION("31 33") "066: 02\n" \
					"075: " count " " list "\n"
#define BANKS_OF(banks, blocks)		banks " 00 11 00 00 01 " blocks " 00" OF_64K "64 00 01 03 "

/* A maker for which neither the kernel nor the drivers have a quirk. */
#define PLAIN_MAKER			0x001c
#define PLAIN_DEVICE			0x2211

#endif /* STNOR_TEST_CFI_TABLES_H */
