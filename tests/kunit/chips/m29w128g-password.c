// SPDX-License-Identifier: GPL-2.0
/*
 * Tests the M29W128G's password and lock register, which can be programmed only once.
 */
#include "../helpers/fixture.h"

#define PASSWORD	"0x0123456789abcdef"
#define WRONG		"0x8123456789abcdef"

#define ENTER_LOCK_REGISTER	0x40
#define ENTER_PASSWORD		0x60

#define EXPECT_STORE(b, file, text, result) \
	BOARD_EXPECT(b, board_store, result, file, "%s\n", text)

static void forbid_permanent(void *test)
{
	set_module_flag(test, "m29w128g", "allow_permanent", false);
}

static struct board *permitting_board(struct kunit *test)
{
	set_module_flag(test, "m29w128g", "allow_permanent", true);
	KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, forbid_permanent, test), 0);

	return board_get(test);
}

/* Return: what the last chip shows at a byte address in one of its command sets. */
static u8 read_in_set(struct board *b, u8 set, unsigned int address)
{
	unsigned int unit = b->width / b->chips;
	u32 value;

	raw_amd_command(b, set);
	value = stnor_sim_read(b->sim, address / unit * b->width);
	board_command(b, 0, 0x90);
	board_command(b, 0, 0x00);

	return value >> BITS_PER_BYTE * (b->width - unit + address % unit);
}

/* Table 18: from DQ0 up, the OTP lock, non-volatile mode and password mode act at 0. */
static void expect_register(struct board *b, const char *text, u8 bits)
{
	KUNIT_EXPECT_STREQ(b->test, board_show(b, "lock_register"), text);
	KUNIT_EXPECT_EQ(b->test, read_in_set(b, ENTER_LOCK_REGISTER, 0) & 7, bits);
}

static void password_is_stored_low_word_first(struct kunit *test)
{
	static const u8 cells[] = { 0xef, 0xcd, 0xab, 0x89, 0x67, 0x45, 0x23, 0x01 };
	struct board *b = permitting_board(test);
	int i;

	EXPECT_STORE(b, "password", "verify " PASSWORD, -EACCES);
	EXPECT_STORE(b, "password", "program " PASSWORD " permanent", 0);
	for (i = 0; i < ARRAY_SIZE(cells); i++)
		KUNIT_EXPECT_EQ(test, read_in_set(b, ENTER_PASSWORD, i), cells[i]);

	EXPECT_STORE(b, "password", "verify 81985529216486895", 0);
	EXPECT_STORE(b, "password", "verify " WRONG, -EACCES);
	EXPECT_STORE(b, "password", "program 0x0123456789abcdee permanent", -EROFS);
	EXPECT_STORE(b, "password", "verify 0X0123456789ABCDEF", 0);
	EXPECT_STORE(b, "password", "unlock " PASSWORD, -EOPNOTSUPP);
	expect_register(b, "none\n", 7);
	EXPECT_BLANK(b, 0, 64);
}

static void failed_password_program_can_be_finished(struct kunit *test)
{
	struct board *b = permitting_board(test);

	stnor_sim_inject(b->sim, SIM_FAULT_PROGRAM, 2 * b->chips, SIM_ALWAYS);
	EXPECT_STORE(b, "password", "program " PASSWORD " permanent", -EIO);
	stnor_sim_clear_faults(b->sim);
	EXPECT_STORE(b, "password", "program 0 permanent", -EROFS);
	EXPECT_STORE(b, "password", "program " PASSWORD " permanent", 0);
	EXPECT_STORE(b, "password", "verify " PASSWORD, 0);
}

static void password_word_that_fails_silently_is_repeated(struct kunit *test)
{
	struct board *b = permitting_board(test);

	stnor_sim_inject(b->sim, SIM_FAULT_SILENT_PROGRAM, 0, 1);
	EXPECT_STORE(b, "password", "program " PASSWORD " permanent", 0);
	EXPECT_STORE(b, "password", "verify " PASSWORD, 0);
}

static void password_guards_the_nonvolatile_locks(struct kunit *test)
{
	struct board *b = permitting_board(test);

	KUNIT_EXPECT_EQ(test, board_store_range(b, "nonvolatile_lock", "set", 0, b->block), 0);
	EXPECT_STORE(b, "password", "program " PASSWORD " permanent", 0);
	EXPECT_STORE(b, "lock_register", "password " PASSWORD " permanent", 0);
	expect_register(b, "password\n", 3);

	board_power_cycle(b);
	KUNIT_EXPECT_STREQ(test, board_show(b, "freeze"), "1\n");
	EXPECT_STORE(b, "password", "verify " PASSWORD, -EOPNOTSUPP);
	EXPECT_STORE(b, "password", "program 0 permanent", -EROFS);
	EXPECT_STORE(b, "password", "unlock " WRONG, -EACCES);
	KUNIT_EXPECT_EQ(test, board_store_range(b, "nonvolatile_lock", "clear", 0, b->block),
			-EROFS);
	EXPECT_LOCKS(b, 0, "L.");

	forbid_permanent(test);
	EXPECT_STORE(b, "password", "unlock " PASSWORD, 0);
	KUNIT_EXPECT_STREQ(test, board_show(b, "freeze"), "0\n");
	KUNIT_EXPECT_EQ(test, board_store_range(b, "nonvolatile_lock", "clear", 0, b->block), 0);
	EXPECT_LOCKS(b, 0, "..");

	EXPECT_STORE(b, "freeze", "1", 0);
	EXPECT_STORE(b, "password", "unlock " WRONG, -EACCES);
	KUNIT_EXPECT_STREQ(test, board_show(b, "freeze"), "1\n");
}

/* With a password that nobody knows, the locks would be frozen for good. */
static void password_mode_needs_the_password(struct kunit *test)
{
	struct board *b = permitting_board(test);

	EXPECT_STORE(b, "lock_register", "password " PASSWORD " permanent", -EACCES);
	EXPECT_STORE(b, "password", "program " PASSWORD " permanent", 0);
	EXPECT_STORE(b, "lock_register", "otp password " WRONG " permanent", -EACCES);
	expect_register(b, "none\n", 7);

	EXPECT_STORE(b, "lock_register", "otp password " PASSWORD " permanent", 0);
	expect_register(b, "otp password\n", 2);
}

static void lock_register_takes_one_write(struct kunit *test)
{
	struct board *b = permitting_board(test);

	EXPECT_STORE(b, "lock_register", "nonvolatile permanent", 0);
	expect_register(b, "nonvolatile\n", 5);

	EXPECT_STORE(b, "lock_register", "otp permanent", -EROFS);
	KUNIT_EXPECT_EQ(test, mtd_lock_user_prot_reg(b->mtd, 0, 256 * b->chips), -EROFS);
	board_power_cycle(b);
	expect_register(b, "nonvolatile\n", 5);
}

static void otp_lock_is_that_one_write(struct kunit *test)
{
	struct board *b = permitting_board(test);

	KUNIT_EXPECT_EQ(test, mtd_lock_user_prot_reg(b->mtd, 0, 256 * b->chips), 0);
	EXPECT_STORE(b, "lock_register", "nonvolatile permanent", -EROFS);
	expect_register(b, "otp\n", 6);
}

static void password_is_refused_once_it_cannot_be_enabled(struct kunit *test)
{
	struct board *b = permitting_board(test);

	KUNIT_EXPECT_EQ(test, mtd_lock_user_prot_reg(b->mtd, 0, 256 * b->chips), 0);
	EXPECT_STORE(b, "password", "program " PASSWORD " permanent", -EROFS);
	EXPECT_STORE(b, "password", "verify 0xffffffffffffffff", 0);

	b = permitting_board(test);
	EXPECT_STORE(b, "lock_register", "nonvolatile permanent", 0);
	EXPECT_STORE(b, "password", "program " PASSWORD " permanent", -EROFS);
	EXPECT_STORE(b, "password", "verify 0xffffffffffffffff", 0);
}

static void mode_is_finished_on_the_chip_that_failed(struct kunit *test)
{
	struct board *b = permitting_board(test);

	EXPECT_STORE(b, "password", "program " PASSWORD " permanent", 0);
	stnor_sim_inject(b->sim, SIM_FAULT_SILENT_PROGRAM, 1, SIM_ALWAYS);
	EXPECT_STORE(b, "lock_register", "password " PASSWORD " permanent", -EIO);
	stnor_sim_clear_faults(b->sim);
	KUNIT_EXPECT_STREQ(test, board_show(b, "lock_register"), "none\n");

	/* The chips must end up alike, and with a password that is known. */
	EXPECT_STORE(b, "lock_register", "nonvolatile permanent", -EROFS);
	EXPECT_STORE(b, "lock_register", "otp password " PASSWORD " permanent", -EROFS);
	EXPECT_STORE(b, "lock_register", "password " WRONG " permanent", -EACCES);
	EXPECT_STORE(b, "lock_register", "password " PASSWORD " permanent", 0);
	expect_register(b, "password\n", 3);
	EXPECT_STORE(b, "password", "unlock " PASSWORD, 0);
}

static void password_check_keeps_the_chip_busy(struct kunit *test)
{
	static const unsigned int timings[] = { SIM_TIMING_TYPICAL, SIM_TIMING_MAXIMUM };
	struct board *b = permitting_board(test);
	unsigned int i;

	stnor_sim_set_options(b->sim, b->habits | SIM_OPT_BUSY_PASSWORD);
	EXPECT_STORE(b, "password", "program " PASSWORD " permanent", 0);
	EXPECT_STORE(b, "lock_register", "password " PASSWORD " permanent", 0);

	for (i = 0; i < ARRAY_SIZE(timings); i++) {
		stnor_sim_set_timing(b->sim, timings[i]);
		EXPECT_STORE(b, "password", "unlock " WRONG, -EACCES);
		KUNIT_EXPECT_STREQ(test, board_show(b, "freeze"), "1\n");
		EXPECT_STORE(b, "password", "unlock " PASSWORD, 0);
		KUNIT_EXPECT_STREQ(test, board_show(b, "freeze"), "0\n");
	}
}

static void otp_lock_and_mode_go_together(struct kunit *test)
{
	struct board *b = permitting_board(test);
	size_t retlen;

	EXPECT_STORE(b, "lock_register", " otp\tnonvolatile  permanent\r", 0);
	expect_register(b, "otp nonvolatile\n", 4);
	KUNIT_EXPECT_EQ(test, mtd_write_user_prot_reg(b->mtd, 0, 1, &retlen, "x"), -EROFS);
}

static void permanent_steps_need_the_parameter(struct kunit *test)
{
	struct board *b = board_get(test);

	EXPECT_STORE(b, "password", "program " PASSWORD " permanent", -EPERM);
	EXPECT_STORE(b, "lock_register", "otp permanent", -EPERM);
	EXPECT_STORE(b, "lock_register", "nonvolatile permanent", -EPERM);
	EXPECT_STORE(b, "lock_register", "password 0xffffffffffffffff permanent", -EPERM);
	EXPECT_COUNT(b, OTP_PROGRAMS, 0);
	expect_register(b, "none\n", 7);
}

static void no_typo_is_permanent(struct kunit *test)
{
	static const char *const passwords[] = {
		"", "program", "program 1", "program permanent", "program 1 permanen",
		"program 1 permanently", "program 1 permanent 1", "program -1 permanent",
		"program 0x permanent", "program 0x10000000000000000 permanent",
		"program 18446744073709551616 permanent", "program abcd permanent",
		"program 1 2 permanent", "1 permanent", "verify", "verify 1 permanent", "unlock",
		"unlock 1 2",
	};
	static const char *const registers[] = {
		"", "permanent", "none permanent", "otp", "nonvolatile", "password 1", "0", "1",
		"password permanent", "nonvolatile otp permanent", "otp otp permanent",
		"nonvolatile password 1 permanent", "otp permanent permanent", "otp, permanent",
		"permanent otp",
	};
	struct board *b = permitting_board(test);
	int i;

	for (i = 0; i < ARRAY_SIZE(passwords); i++)
		KUNIT_EXPECT_EQ_MSG(test, board_store(b, "password", "%s\n", passwords[i]), -EINVAL,
				    "\"%s\"", passwords[i]);
	for (i = 0; i < ARRAY_SIZE(registers); i++)
		KUNIT_EXPECT_EQ_MSG(test, board_store(b, "lock_register", "%s\n", registers[i]),
				    -EINVAL, "\"%s\"", registers[i]);
	EXPECT_COUNT(b, WRITES, 0);
}

BOARD_SET(m29w128g_layouts, param_is(p, M29W128G) && (p->fast || p->typical));
BOARD_SET(one_m29w128g, param_is(p, M29W128G) && p->fast && p->typical);
BOARD_SET(side_by_side, param_is(p, M29W128G) && p->fast && p->config.interleave);

static struct kunit_case password_cases[] = {
	BOARD_CASE(password_is_stored_low_word_first, m29w128g_layouts),
	BOARD_CASE(failed_password_program_can_be_finished, one_m29w128g),
	BOARD_CASE(password_word_that_fails_silently_is_repeated, one_m29w128g),
	BOARD_CASE(password_guards_the_nonvolatile_locks, m29w128g_layouts),
	BOARD_CASE(password_mode_needs_the_password, m29w128g_layouts),
	BOARD_CASE(lock_register_takes_one_write, m29w128g_layouts),
	BOARD_CASE(otp_lock_is_that_one_write, one_m29w128g),
	BOARD_CASE(password_is_refused_once_it_cannot_be_enabled, one_m29w128g),
	BOARD_CASE(mode_is_finished_on_the_chip_that_failed, side_by_side),
	BOARD_CASE(password_check_keeps_the_chip_busy, m29w128g_layouts),
	BOARD_CASE(otp_lock_and_mode_go_together, one_m29w128g),
	BOARD_CASE(permanent_steps_need_the_parameter, one_m29w128g),
	BOARD_CASE(no_typo_is_permanent, one_m29w128g),
	{}
};

static struct kunit_suite password_suite = {
	.name = "stnor-m29w128g-password",
	.test_cases = password_cases,
};

kunit_test_suite(password_suite);
