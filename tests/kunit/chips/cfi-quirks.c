// SPDX-License-Identifier: GPL-2.0
/*
 * Tests stnor-cfi with every chip for which the stock drivers have a quirk. It must either
 * apply the same quirk, or decline the chip so that physmap can bind.
 */
#include "../../../drivers/compat.h"
#include "../helpers/generic-board.h"

#define AMD		0x0001
#define FUJITSU		0x0004
#define ATMEL		0x001f
#define ST		0x0020
#define AMIC		0x0037
#define INTEL		0x0089
#define SHARP		0x00b0
#define SST		0x00bf
#define MACRONIX	0x00c2
#define SAMSUNG		0x00ec

/* The kernel knows these chips by the low bytes of their last two words. */
#define SPANSION(second, third)	{ AMD, 0x227e, 0x2200 | (second), 0x2200 | (third) }

#define CHIP_8M		UNIFORM("17", "7f 00" OF_64K)
/* Version 1.0, with boot blocks. */
#define OLD_BOOT	"063: 31 30\n" BOOT_REGIONS
#define FOUR_BANKS	INTEL_BANKS("01", BANKS_OF("04", "0f"))
#define P30_BLOCKS	REGIONS("02", "03 00" OF_32K "1e 00" OF_128K)
#define NO_LOCKS	"065: 46\n06a: 00\n"
#define TWO_OTP_FIELDS	INTEL_OTP("02 80 00 03 03 89 00 00 00 02 00 02 03 00 05 03 00")

static const struct any_chip kept[] = {
	{ "S70GL02GS is two chips",
	  { .cfi = AMD_TABLE UNIFORM("1b", "ff 03" OF_128K), .stacked = 2,
	    .ids = SPANSION(0x48, 0x01) }, UNIFORM("1c", "ff 07") },
	{ "M29DW has its query at 555h", { .cfi = AMD_TABLE, .options = SIM_OPT_QUERY_AT_555 } },
	{ "ST 227Eh stalls after FFh", { .part = "m29w256gl", .options = SIM_OPT_FF_STALLS } },
	{ "ST 7Eh stalls", { .part = "m29w256gl", .x8 = true, .options = SIM_OPT_FF_STALLS } },

	{ "top boot", { .cfi = AMD_TABLE BOOT_REGIONS AMD_BOOT_FLAG("03") } },
	{ "unknown boot flag", { .cfi = AMD_TABLE BOOT_REGIONS AMD_BOOT_FLAG("07") } },
	{ "1.0 AMD top boot", { .cfi = AMD_TABLE OLD_BOOT, .ids = { AMD, 0x22f6 } } },
	{ "1.0 AMD top x8", { .cfi = AMD_TABLE OLD_BOOT, .ids = { AMD, 0x22f6 }, .x8 = true } },
	{ "1.0 AMD bottom boot",
	  { .cfi = AMD_TABLE OLD_BOOT AMD_BOOT_FLAG("03"), .ids = { AMD, 0x2249 } } },
	{ "1.0 AMIC top boot", { .cfi = AMD_TABLE OLD_BOOT, .ids = { AMIC, 0x22c4 } } },
	{ "1.0 Macronix top boot", { .part = "mx29lv160t" } },
	{ "1.0 MX29LV400CB", { .cfi = AMD_TABLE OLD_BOOT, .ids = { MACRONIX, 0x22ba } } },
	{ "1.0 MX29LV400CB x8",
	  { .cfi = AMD_TABLE OLD_BOOT, .ids = { MACRONIX, 0x22ba }, .x8 = true } },
	{ "1.0 of another maker", { .cfi = AMD_TABLE OLD_BOOT, .ids = { ST, 0x22c4 } } },
	{ "1.1 AMD bottom boot",
	  { .cfi = AMD_TABLE BOOT_REGIONS VERSION("31 31"), .ids = { AMD, 0x22f9 } } },
	{ "S29GL064N 1301h miscounts", { .cfi = AMD_TABLE CHIP_8M, .ids = SPANSION(0x13, 0x01) },
	  REGIONS("01", "3f") },
	{ "S29GL064N 1301h counts right",
	  { .cfi = AMD_TABLE CHIP_8M, .ids = SPANSION(0x13, 0x01) } },
	{ "S29GL032N 1A00h miscounts",
	  { .cfi = AMD_TABLE BOOT_REGIONS, .ids = SPANSION(0x1a, 0x00) }, "031: 7e" },
	{ "S29GL032N 1A01h miscounts",
	  { .cfi = AMD_TABLE BOOT_REGIONS AMD_BOOT_FLAG("03"), .ids = SPANSION(0x1a, 0x01) },
	  "031: 7e" },
	{ "S29GL032N miscounts x8",
	  { .cfi = AMD_TABLE BOOT_REGIONS, .ids = SPANSION(0x1a, 0x00), .x8 = true }, "031: 7e" },
	{ "S29NS512P miscounts",
	  { .cfi = AMD_TABLE UNIFORM("1a", "ff 01" OF_128K),
	    .ids = SPANSION(0x3f, 0x00) }, REGIONS("01", "ff 00") },
	{ "Samsung 0.0", { .cfi = AMD_TABLE VERSION("30 30"), .ids = { SAMSUNG, 0x257e } } },
	{ "Samsung 3.3", { .cfi = AMD_TABLE VERSION("33 33"), .ids = { SAMSUNG, 0x22a0 } } },
	{ "both ways of polling", { .cfi = AMD_TABLE AMD_POLLING("03") } },
	{ "polling bits before 1.5", { .cfi = AMD_TABLE AMD_POLLING("01") VERSION("31 34") } },
	{ "secsi ID in a longer one", { .cfi = AMD_TABLE, .ids = { AMD, 0x2250 } } },
	{ "M29EW", { .part = "m29ew256" } },
	{ "M29EW factory locked", { .part = "m29ew256", .options = SIM_OPT_FACTORY_LOCKED } },
	{ "M29EW 2 stacked", { .cfi = AMD_TABLE, .ids = { INTEL, 0x227e }, .stacked = 2 } },
	{ "M29EW x8-only", { .cfi = AMD_TABLE X8_ONLY, .ids = { INTEL, 0x007e } } },
	{ "AMD-style buffer without a time", { .cfi = AMD_TABLE "020: 00" } },
	{ "AMD-style slower than its table",
	  { .cfi = AMD_TABLE TYPICAL_TIMES("09 0a 0e 00"), .timing = SIM_TIMING_TYPICAL },
	  TYPICAL_TIMES("04 04 08 00") MAXIMUM_TIMES("01 01 01 00") },
	{ "AMD-style without times", { .cfi = AMD_TABLE NO_BUFFER, .timing = SIM_TIMING_TYPICAL },
	  TYPICAL_TIMES("00 00 00 00") MAXIMUM_TIMES("00 00 00 00") },

	{ "command set 0003h", { .part = "28f320c3b" } },
	{ "M28W320CB miscounts",
	  { .cfi = INTEL_TABLE COMMAND_SET("03") NO_BUFFER BOOT_REGIONS, .ids = { ST, 0x00bb } },
	  "031: 3f" },
	{ "PF38F4476 is version 1.1",
	  { .cfi = INTEL_TABLE VERSION("31 33") "066: 02\n075: ff ff ff ff ff ff ff",
	    .ids = { INTEL, 0x881c } } },
	{ "ones for a list of banks that it lacks",
	  { .cfi = INTEL_TABLE VERSION("31 33") },
	  "075: 02 01 00 11 00 00 ff" },
	{ "no PRI signature", { .cfi = AMD_TABLE }, "060: 60 62" },
	{ "banks", { .cfi = INTEL_TABLE FOUR_BANKS } },
	{ "bank bit before 1.3", { .cfi = INTEL_TABLE FOUR_BANKS VERSION("31 31") } },
	{ "bank bit and no banks", { .cfi = INTEL_TABLE INTEL_BANKS("00", "") } },
	{ "version 1.4 without banks", { .part = "28f128p30b" } },
	{ "version 1.5 without banks", { .part = "28f128p30b" }, "10e: 35" },
	{ "28F640L18T OTP", { .cfi = INTEL_TABLE FOUR_BANKS, .ids = { INTEL, 0x880b } } },
	{ "28F128L18T OTP", { .cfi = INTEL_TABLE FOUR_BANKS, .ids = { INTEL, 0x880c } } },
	{ "28F256L18T OTP 2 stacked",
	  { .cfi = INTEL_TABLE FOUR_BANKS, .ids = { INTEL, 0x880d }, .stacked = 2 } },
	{ "two OTP fields", { .cfi = INTEL_TABLE TWO_OTP_FIELDS } },
	{ "two OTP fields 2x16", { .cfi = INTEL_TABLE TWO_OTP_FIELDS, .interleave = 2 } },
	{ "OTP of an x8-only chip", { .cfi = INTEL_TABLE X8_ONLY } },
	{ "no OTP field", { .cfi = INTEL_TABLE INTEL_OTP("00") } },
	{ "locks of no stated kind", { .cfi = INTEL_TABLE INTEL_FEATURES("46") } },
	{ "no features", { .cfi = INTEL_TABLE NO_LOCKS INTEL_FEATURES("00") } },
	{ "Intel-style buffer without a time", { .cfi = INTEL_TABLE "020: 00" } },
	{ "Intel-style without longest times",
	  { .cfi = INTEL_TABLE TYPICAL_TIMES("0c 0c 0d 00"), .timing = SIM_TIMING_TYPICAL },
	  TYPICAL_TIMES("04 04 08 00") MAXIMUM_TIMES("00 00 00 00") },
	{ "Intel-style without times",
	  { .cfi = INTEL_TABLE NO_BUFFER, .timing = SIM_TIMING_TYPICAL },
	  TYPICAL_TIMES("00 00 00 00") MAXIMUM_TIMES("00 00 00 00") },
};

static const struct any_chip declined[] = {
	{ "command set 0006h", { .cfi = AMD_TABLE }, COMMAND_SET("06") },
	{ "command set 0200h", { .cfi = INTEL_TABLE }, COMMAND_SET("00 02") },
	{ "command set 0701h", { .cfi = AMD_TABLE }, COMMAND_SET("01 07") },
	{ "alternate command set", { .cfi = AMD_TABLE }, COMMAND_SET("00 00 00 00 02 00 60 00") },

	{ "Atmel AMD-style", { .cfi = AMD_TABLE, .ids = { ATMEL, 0x00c8 } } },
	{ "AT49BV6416", { .cfi = AMD_TABLE, .ids = { ATMEL, 0x00d6 } } },
	{ "SST39VF1601", { .cfi = AMD_TABLE, .ids = { SST, 0x234b } }, EXTENDED_AT("00") },
	{ "SST39VF3201B", { .cfi = AMD_TABLE, .ids = { SST, 0x235d } }, EXTENDED_AT("00") },
	{ "SST38VF6401", { .cfi = AMD_TABLE CHIP_8M, .ids = { SST, 0x536b } }, VERSION("ff ff") },
	{ "1.0 with an unknown boot end", { .cfi = AMD_TABLE OLD_BOOT AMD_BOOT_FLAG("00") } },
	{ "status register only", { .cfi = AMD_TABLE AMD_POLLING("01") } },
	{ "one block, for chip erase",
	  { .cfi = AMD_TABLE UNIFORM("11", "00 00" OF_128K) } },

	{ "Atmel Intel-style", { .cfi = INTEL_TABLE, .ids = { ATMEL, 0x00c5 } } },
	{ "AT49BV640D", { .cfi = INTEL_TABLE, .ids = { ATMEL, 0x02de } } },
	{ "AT49BV640DT", { .cfi = INTEL_TABLE, .ids = { ATMEL, 0x02db } } },
	{ "LH28F640BF B0h", { .cfi = INTEL_TABLE, .ids = { SHARP, 0x00b0 } } },
	{ "LH28F640BF B1h", { .cfi = INTEL_TABLE, .ids = { SHARP, 0x00b1 } } },
	{ "LH28F640BF B2h", { .cfi = INTEL_TABLE, .ids = { SHARP, 0x00b2 } } },
	{ "LH28F640BF B3h", { .cfi = INTEL_TABLE, .ids = { SHARP, 0x00b3 } } },
	{ "programming regions",
	  { .cfi = INTEL_TABLE INTEL_BANKS("01", "16 00 " BANKS_OF("04", "0f") "0a 00 10 00 10 00")
		   VERSION("31 34") } },
	{ "unequal banks",
	  { .cfi = INTEL_TABLE INTEL_BANKS("02", BANKS_OF("02", "07") BANKS_OF("02", "17")) } },
};

/* The stock drivers have these upside down, but for the two that are marked. */
#define TRULY(flag)	AMD_TABLE BOOT_REGIONS "06f: " flag "\n"
#define NO_FLAG		"063: 31 30\n06f: 00\n"

static const struct any_chip unflagged[] = {
	{ "MX29LV160T 2x8", { .part = "mx29lv160t", .x8 = true, .interleave = 2 } },
	{ "MX29LV160T 4x8", { .part = "mx29lv160t", .x8 = true, .interleave = 4 } },
	{ "MX29LV160T 2x16, as stock", { .part = "mx29lv160t", .interleave = 2 } },
	{ "x8-only 2x8",
	  { .cfi = AMD_TABLE OLD_BOOT X8_ONLY, .ids = { AMD, 0x00c7 }, .interleave = 2 } },
	{ "bottom boot with a false flag 2x8",
	  { .cfi = AMD_TABLE OLD_BOOT AMD_BOOT_FLAG("03"), .ids = { AMD, 0x2249 }, .x8 = true,
	    .interleave = 2 } },
	{ "Am29SL160CB", { .cfi = TRULY("02"), .ids = { AMD, 0x22e7 } }, NO_FLAG },
	{ "M29W160ET", { .cfi = TRULY("00") NO_FLAG, .ids = { ST, 0x22c4 } } },
	{ "MBM29LV800TA x8",
	  { .cfi = TRULY("03"), .ids = { FUJITSU, 0x22da }, .x8 = true }, NO_FLAG },
	{ "M29W400DB, as stock", { .cfi = TRULY("02"), .ids = { ST, 0x00ef } }, NO_FLAG },
};

static const struct any_chip secured[] = {
	{ "secsi 50h", { .cfi = AMD_TABLE, .ids = { AMD, 0x2250 }, .x8 = true } },
	{ "secsi 53h", { .cfi = AMD_TABLE, .ids = { AMD, 0x0053 } } },
	{ "secsi 55h", { .cfi = AMD_TABLE, .ids = { AMD, 0x0055 } } },
	{ "secsi 56h", { .cfi = AMD_TABLE, .ids = { AMD, 0x0056 } } },
	{ "secsi 5Ch", { .cfi = AMD_TABLE, .ids = { AMD, 0x005c } } },
	{ "secsi 5Fh", { .cfi = AMD_TABLE, .ids = { AMD, 0x005f } } },
};

static const struct any_chip powered_up_locked[] = {
	{ "Intel", { .cfi = INTEL_TABLE INTEL_INSTANT_LOCKS, .ids = { INTEL, 0x0011 } } },
	{ "Sharp", { .cfi = INTEL_TABLE INTEL_INSTANT_LOCKS, .ids = { SHARP, 0x0011 } } },
	{ "with the legacy bit too",
	  { .cfi = INTEL_TABLE INTEL_FEATURES("6e"), .ids = { INTEL, 0x0011 } } },
	{ "ST", { .cfi = INTEL_TABLE INTEL_INSTANT_LOCKS, .ids = { ST, 0x0011 } } },
};

static const struct any_chip unbuffered[] = {
	{ "S29GL256 2201h", { .cfi = AMD_TABLE, .ids = SPANSION(0x22, 0x01) } },
	{ "M28W320CT", { .cfi = INTEL_TABLE COMMAND_SET("03"), .ids = { ST, 0x00ba } } },
};

KUNIT_ARRAY_PARAM_DESC(kept, kept, name);
KUNIT_ARRAY_PARAM_DESC(declined, declined, name);
KUNIT_ARRAY_PARAM_DESC(unflagged, unflagged, name);
KUNIT_ARRAY_PARAM_DESC(secured, secured, name);
KUNIT_ARRAY_PARAM_DESC(powered_up_locked, powered_up_locked, name);
KUNIT_ARRAY_PARAM_DESC(unbuffered, unbuffered, name);

/* What the kernel's drivers do to a chip is not the case's business. */
static void leave_stock(struct board *b)
{
	board_unbind(b);
	stnor_sim_power_cycle(b->sim);
	stnor_sim_take_violations(b->sim);
}

static const char *factory_otp(struct board *b)
{
	char *text = (char *)board_buffer(b, 2 * SZ_256 + 1, 0);
	u8 *data = board_buffer(b, SZ_256, 0);
	size_t len;

	if (!mtd_read_fact_prot_reg(b->mtd, 0, SZ_256, &len, data))
		bin2hex(text, data, len);

	return text;
}

/* Without CONFIG_MTD_OTP the kernel's Intel-style driver has no OTP to compare with. */
static void quirk_is_kept(struct kunit *test)
{
	struct board *b = any_chip_board(test, test->param_value);
	const char *geometry, *user, *factory;
	bool has_otp;
	u32 buffer;

	any_chip_bind_stock(b);
	geometry = any_chip_geometry(b, b->mtd);
	user = any_chip_otp(b, b->mtd);
	factory = factory_otp(b);
	has_otp = b->mtd->_get_user_prot_info;
	buffer = max(b->mtd->writebufsize, b->width);
	leave_stock(b);

	board_bind(b);
	KUNIT_EXPECT_STREQ(test, any_chip_geometry(b, b->mtd), geometry);
	KUNIT_EXPECT_EQ(test, b->mtd->writebufsize, buffer);
	if (has_otp) {
		KUNIT_EXPECT_STREQ(test, any_chip_otp(b, b->mtd), user);
		KUNIT_EXPECT_STREQ(test, factory_otp(b), factory);
	}
	any_chip_expect_works(b);
}

static void chip_is_left_to_stock(struct kunit *test)
{
	struct board *b = any_chip_board(test, test->param_value);
	struct tap *tap = any_chip_tap(b);

	KUNIT_ASSERT_EQ(test, any_chip_probe(tap), -ENODEV);
	KUNIT_EXPECT_EQ(test, stnor_sim_violations(b->sim), 0);
	tap_remove(tap);

	any_chip_bind_stock(b);
	KUNIT_EXPECT_EQ(test, b->mtd->size, b->size);
	leave_stock(b);
}

static void boot_blocks_are_found_without_a_flag(struct kunit *test)
{
	struct board *b = any_chip_board(test, test->param_value);

	board_bind(b);
	any_chip_expect_works(b);
}

static void secured_sector_reads_as_under_stock(struct kunit *test)
{
	struct board *b = any_chip_board(test, test->param_value);
	const char *factory;
	size_t retlen;
	u8 user[8];

	stnor_sim_fill(b->sim, 0, 0, sizeof(user));
	raw_amd_command(b, 0x88);
	raw_amd_command(b, 0xa0);
	board_command(b, 2, 0x42);
	stnor_sim_skip(b->sim, NSEC_PER_MSEC);
	stnor_sim_power_cycle(b->sim);

	any_chip_bind_stock(b);
	factory = factory_otp(b);
	leave_stock(b);

	board_bind(b);
	KUNIT_EXPECT_STREQ(test, factory_otp(b), factory);
	KUNIT_ASSERT_EQ(test, mtd_read_user_prot_reg(b->mtd, 0, sizeof(user), &retlen, user), 0);
	KUNIT_EXPECT_NOT_NULL(test, memchr(user, 0x42, retlen));
	KUNIT_EXPECT_EQ(test, mtd_write_user_prot_reg(b->mtd, 0, 1, &retlen, "x"), -EROFS);
	KUNIT_EXPECT_EQ(test, mtd_lock_user_prot_reg(b->mtd, 0, sizeof(user)), 0);
	any_chip_expect_works(b);
}

static void probe_unlocks_where_stock_does(struct kunit *test)
{
	struct board *b = any_chip_board(test, test->param_value);
	int locked = b->config.ids[SIM_ID_MANUFACTURER] == ST;

	any_chip_bind_stock(b);
	KUNIT_EXPECT_EQ(test, mtd_is_locked(b->mtd, SZ_1M, SZ_64K), locked);
	leave_stock(b);

	board_bind(b);
	KUNIT_EXPECT_EQ(test, mtd_is_locked(b->mtd, SZ_1M, SZ_64K), locked);
	KUNIT_EXPECT_EQ(test, board_write(b, SZ_1M, "x", 1), locked ? -EROFS : 0);
}

static void lock_down_in_one_chip_leaves_the_next_unlocked(struct kunit *test)
{
	const struct any_chip chip = { .config = { .part = "28f320c3b", .stacked = 2 } };
	struct board *b = any_chip_board(test, &chip);

	stnor_sim_set_pin(b->sim, SIM_PIN_WP, 0);
	board_command(b, 0, 0x60);
	board_command(b, 0, 0x2f);
	board_bind(b);

	KUNIT_EXPECT_EQ(test, mtd_is_locked(b->mtd, 0, SZ_8K), 1);
	KUNIT_EXPECT_EQ(test, mtd_is_locked(b->mtd, SZ_8K, b->size - SZ_8K), 0);
}

static void promised_buffer_is_not_used(struct kunit *test)
{
	struct board *b = any_chip_board(test, test->param_value);

	board_bind(b);
	board_program(b, 0, 128);
	EXPECT_COUNT(b, BUFFER_PROGRAMS, 0);
}

/* The count is one cycle, and so a byte. */
static void buffer_of_an_x8_chip_ends_at_256_bytes(struct kunit *test)
{
	const struct any_chip chip = { .config = { .part = "m29ew256", .x8 = true } };
	struct board *b = any_chip_board(test, &chip);

	board_bind(b);
	board_program(b, 0, SZ_2K);
	EXPECT_COUNT(b, BUFFER_PROGRAMS, SZ_2K / 256);
}

static void amd_style_locks_need_the_property_and_the_scheme(struct kunit *test)
{
	static const struct any_chip chips[] = {
		{ "both", { .cfi = AMD_TABLE, .properties = nonvolatile_locks } },
		{ "no property", { .cfi = AMD_TABLE } },
		{ "no scheme", { .cfi = AMD_TABLE AMD_PROTECTION("04"),
				 .properties = nonvolatile_locks } },
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(chips); i++) {
		struct board *b = any_chip_board(test, &chips[i]);

		board_bind(b);
		KUNIT_EXPECT_EQ_MSG(test, mtd_lock(b->mtd, 0, SZ_64K), i ? -EOPNOTSUPP : 0, "%s",
				    chips[i].name);
		board_power_cycle(b);
		KUNIT_EXPECT_EQ_MSG(test, board_write(b, 0, "x", 1), i ? 0 : -EROFS, "%s",
				    chips[i].name);
	}
}

/* The kernel's driver sends lock commands to any chip, so tools expect MEMUNLOCK to succeed. */
static void intel_style_chip_without_locks_is_unlocked(struct kunit *test)
{
	const struct any_chip chip = { .config = { .cfi = INTEL_TABLE NO_LOCKS } };
	struct board *b = any_chip_board(test, &chip);

	board_bind(b);
	KUNIT_EXPECT_EQ(test, mtd_unlock(b->mtd, 0, b->size), 0);
	KUNIT_EXPECT_EQ(test, mtd_is_locked(b->mtd, 0, b->size), 0);
	KUNIT_EXPECT_EQ(test, mtd_lock(b->mtd, 0, b->size), -EOPNOTSUPP);
}

/* Return: how often the erase of a block was suspended for two writes, each with a read. */
static u64 suspends_in_an_erase(struct board *b, u32 offset, u32 size)
{
	struct job *erase;
	unsigned int i;

	stnor_sim_fill(b->sim, SZ_2M, 0xff, 32);
	stnor_sim_clear_counts(b->sim);
	erase = job_start_erase(b, offset, size);
	for (i = 0; i < 2; i++)
		EXPECT_READ(b, SZ_2M + 16 * i, board_program(b, SZ_2M + 16 * i, 16), 16);
	KUNIT_EXPECT_EQ(b->test, job_wait(erase), 0);

	return board_count(b, SIM_COUNT_ERASE_SUSPENDS);
}

/* The emulator takes a Resume without Read/Reset before it as a violation. */
static void m29ew_is_resumed_with_care(struct kunit *test)
{
	const struct any_chip chip = {
		.config = { .part = "m29ew256", .timing = SIM_TIMING_TYPICAL },
	};
	struct board *b = any_chip_board(test, &chip);

	board_bind(b);
	KUNIT_EXPECT_GT(test, suspends_in_an_erase(b, 0, SZ_128K), 0);
	EXPECT_COUNT(b, SHORT_SLICES, 0);
}

static void small_blocks_of_a_28f00ap30_are_not_suspended(struct kunit *test)
{
	struct any_chip chip = { .config = {
		.cfi = INTEL_TABLE INTEL_INSTANT_LOCKS P30_BLOCKS,
		.ids = { INTEL, 0x8963 },
		.timing = SIM_TIMING_TYPICAL,
	} };
	struct board *b;

	for (; chip.config.interleave <= 2; chip.config.interleave += 2) {
		b = any_chip_board(test, &chip);
		board_bind(b);
		KUNIT_EXPECT_EQ(test, suspends_in_an_erase(b, 0, SZ_32K * b->chips), 0);
		KUNIT_EXPECT_GT(test, suspends_in_an_erase(b, SZ_1M, SZ_128K * b->chips), 0);
	}

	chip.config.interleave = 1;
	chip.config.ids[SIM_ID_DEVICE] = 0x8962;
	b = any_chip_board(test, &chip);
	board_bind(b);
	KUNIT_EXPECT_GT(test, suspends_in_an_erase(b, 0, SZ_32K), 0);
}

static void intel_style_suspend_is_as_the_table_says(struct kunit *test)
{
	static const struct any_chip chips[] = {
		{ "none", { .cfi = INTEL_TABLE INTEL_FEATURES("48"), .timing = 100 } },
		{ "for reads", { .cfi = INTEL_TABLE INTEL_AFTER_SUSPEND("00"), .timing = 100 } },
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(chips); i++) {
		struct board *b = any_chip_board(test, &chips[i]);
		struct job *erase;

		board_bind(b);
		KUNIT_EXPECT_EQ(test, suspends_in_an_erase(b, 0, SZ_64K), 0);
		erase = job_start_erase(b, 0, SZ_64K);
		KUNIT_EXPECT_EQ(test, board_diff_read(b, SZ_1M, NULL, 16), -1);
		KUNIT_EXPECT_EQ(test, job_wait(erase), 0);
		EXPECT_COUNT(b, ERASE_SUSPENDS, i);
	}
}

static struct kunit_case quirks_cases[] = {
	KUNIT_CASE_PARAM(quirk_is_kept, kept_gen_params),
	KUNIT_CASE_PARAM(chip_is_left_to_stock, declined_gen_params),
	KUNIT_CASE_PARAM(boot_blocks_are_found_without_a_flag, unflagged_gen_params),
	KUNIT_CASE_PARAM(secured_sector_reads_as_under_stock, secured_gen_params),
	KUNIT_CASE_PARAM(probe_unlocks_where_stock_does, powered_up_locked_gen_params),
	KUNIT_CASE(lock_down_in_one_chip_leaves_the_next_unlocked),
	KUNIT_CASE_PARAM(promised_buffer_is_not_used, unbuffered_gen_params),
	KUNIT_CASE(buffer_of_an_x8_chip_ends_at_256_bytes),
	KUNIT_CASE(amd_style_locks_need_the_property_and_the_scheme),
	KUNIT_CASE(intel_style_chip_without_locks_is_unlocked),
	KUNIT_CASE(m29ew_is_resumed_with_care),
	KUNIT_CASE(small_blocks_of_a_28f00ap30_are_not_suspended),
	KUNIT_CASE(intel_style_suspend_is_as_the_table_says),
	{ }
};

static struct kunit_suite quirks_suite = {
	.name = "stnor-cfi-quirks",
	.test_cases = quirks_cases,
};

kunit_test_suite(quirks_suite);
