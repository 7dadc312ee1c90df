// SPDX-License-Identifier: GPL-2.0
/*
 * Tests the files in sysfs and debugfs: which exist, what they accept, and who may write them.
 */
#include <linux/capability.h>
#include <linux/cred.h>

#include "../helpers/fixture.h"

static const struct file_rule {
	const char *name;
	unsigned int families;
	unsigned int wire;
	bool registers;
	const char *input;
} files[] = {
	{ "partname", ALL_PARTS },
	{ "manufacturer_id", ALL_PARTS },
	{ "device_id", ALL_PARTS },
	{ "unique_id", CFI_PARTS },
	{ "volatile_lock", M29W128G, .input = "set 0 0x20000" },
	{ "nonvolatile_lock", M29W128G, .input = "set 0 0x20000" },
	{ "lock_down", M58LR128G | M50LPW116, .registers = true, .input = "set 0 0x20000" },
	{ "read_lock", M50LPW116, .registers = true, .input = "set 0 0x20000" },
	{ "freeze", M29W128G, .input = "1" },
	{ "password", M29W128G, .input = "verify 0" },
	{ "lock_register", M29W128G, .input = "otp permanent" },
	{ "wp", ALL_PARTS, SIM_WIRE_WP, .input = "0" },
	{ "tbl", M50LPW116, SIM_WIRE_TBL, .input = "0" },
	{ "temporary_unprotect", M29W320D, SIM_WIRE_VID, .input = "1" },
};

static bool applies(struct board *b, const struct file_rule *file)
{
	return board_is(b, file->families) && (b->config.wires & file->wire) == file->wire &&
	       (!file->registers || param_can_lock(b->param));
}

static struct board *wired_board(struct kunit *test)
{
	const struct board_param *p = test->param_value;

	return board_get_wired(test, (param_is(p, M30LW128D) ? 0 : SIM_WIRE_WP) |
				     (param_is(p, M50LPW116) ? SIM_WIRE_TBL : 0) |
				     (param_is(p, M29W320D) ? SIM_WIRE_VID : 0));
}

static void expect_files(struct board *b)
{
	const struct file_rule *file;

	for (file = files; file < files + ARRAY_SIZE(files); file++) {
		int mode = !strcmp(file->name, "password") ? 0200 : file->input ? 0644 : 0444;

		KUNIT_EXPECT_EQ_MSG(b->test, board_sysfs_mode(b, file->name),
				    applies(b, file) ? mode : -ENOENT, "%s", file->name);
	}
}

static void only_files_that_apply_are_shown(struct kunit *test)
{
	expect_files(board_get(test));
}

static void wires_bring_their_files(struct kunit *test)
{
	expect_files(wired_board(test));
}

/* A udev rule may give a group every file. */
static void chmod_adds_no_direction(struct kunit *test)
{
	struct board *b = board_get(test);
	const struct file_rule *file;

	for (file = files; file < files + ARRAY_SIZE(files); file++) {
		if (!applies(b, file))
			continue;
		board_sysfs_chmod(b, file->name, 0660);
		KUNIT_EXPECT_EQ_MSG(test, board_show_error(b, file->name),
				    strcmp(file->name, "password") ? 0 : -EIO, "%s", file->name);
		if (!file->input)
			KUNIT_EXPECT_EQ_MSG(test, board_store(b, file->name, "1"), -EIO, "%s",
					    file->name);
	}
}

/* The credentials are this case's thread's own, and end with it. */
static void writes_need_cap_sys_admin(struct kunit *test)
{
	struct board *b = wired_board(test);
	struct cred *cred = prepare_creds();
	const struct file_rule *file;

	KUNIT_ASSERT_NOT_NULL(test, cred);
	cap_lower(cred->cap_effective, CAP_SYS_ADMIN);
	commit_creds(cred);

	for (file = files; file < files + ARRAY_SIZE(files); file++)
		if (file->input && applies(b, file))
			KUNIT_EXPECT_EQ_MSG(test, board_store(b, file->name, "%s\n", file->input),
					    -EPERM, "%s", file->name);
	EXPECT_COUNT(b, WRITES, 0);
	KUNIT_EXPECT_STREQ(test, board_show(b, "wp"), "1\n");
	KUNIT_EXPECT_EQ(test, stnor_sim_get_pin(b->sim, SIM_PIN_VID), 0);
}

static void range_may_be_typed_in_many_ways(struct kunit *test)
{
	static const char *const inputs[] = {
		"set 0x1a0000 0x40000", "set 0x1a0000 0x40000\n", "set 0X1A0000 0X40000\r\n",
		"set 0x001A0000 0x00040000\n", "set 1703936 262144\n", "set 01703936 0262144\n",
		"  set \t 0x1a0000   262144  \r\n", "set\n0x1a0000\r\n0x40000\n\n",
	};
	struct board *b = board_get(test);
	int i;

	for (i = 0; i < ARRAY_SIZE(inputs); i++) {
		KUNIT_EXPECT_EQ_MSG(test, board_store(b, "volatile_lock", "%s", inputs[i]), 0,
				    "\"%s\"", inputs[i]);
		KUNIT_EXPECT_STREQ(test, board_show(b, "volatile_lock"), "0x001a0000 0x00040000\n");
		KUNIT_EXPECT_EQ(test, board_store(b, "volatile_lock", "clear 0 16777216"), 0);
		KUNIT_EXPECT_STREQ(test, board_show(b, "volatile_lock"), "");
	}
}

static void bad_range_changes_nothing(struct kunit *test)
{
	static const char *const inputs[] = {
		"", "set", "set 0", "0 0x20000", "sets 0 0x20000", "se 0 0x20000", "set0 0x20000",
		"lock 0 0x20000", "set 0 0x20000 0", "set 0 0x20000 #", "set 0,0x20000",
		"set 0 128k", "set 0 20000h", "set 0 131072.0", "set 0 131,072", "set a0000 131072",
		"set 0x 0x20000", "set 0 0x0x20000", "set -0 0x20000", "set 0x40000 -0x20000",
		"set 1 0x20000", "set 0 0x20001", "set 0 0", "set 0x1000000 0x20000",
		"set 0xfe0000 0x40000", "set 0x100000000 0x20000", "set 0 0x100020000",
		"set 0x40000 0xfffe0000", "set 0x40000 0xfffffffffffe0000",
		"set 0 0x10000000000020000", "\xef\xbb\xbfset 0 0x20000",
	};
	struct board *b = board_get(test);
	int i;

	for (i = 0; i < ARRAY_SIZE(inputs); i++)
		KUNIT_EXPECT_EQ_MSG(test, board_store(b, "nonvolatile_lock", "%s\n", inputs[i]),
				    -EINVAL, "\"%s\"", inputs[i]);
	EXPECT_COUNT(b, WRITES, 0);
}

static void runs_of_blocks_are_joined(struct kunit *test)
{
	struct board *b = board_get(test);

	KUNIT_EXPECT_EQ(test, board_store(b, "volatile_lock", "set 0 0x20000"), 0);
	KUNIT_EXPECT_EQ(test, board_store(b, "volatile_lock", "set 0x60000 0x20000"), 0);
	KUNIT_EXPECT_EQ(test, board_store(b, "volatile_lock", "set 0x40000 0x20000"), 0);
	KUNIT_EXPECT_EQ(test, board_store(b, "volatile_lock", "set 0xfe0000 0x20000"), 0);
	KUNIT_EXPECT_STREQ(test, board_show(b, "volatile_lock"),
			   "0x00000000 0x00020000\n0x00040000 0x00040000\n0x00fe0000 0x00020000\n");
}

static void switch_takes_only_0_and_1(struct kunit *test)
{
	static const char *const off[] = { "0", "0\r\n", " 0x0  ", "00\n" };
	static const char *const on[] = { "1", "\t1\r\n", "0X1\n", "01\n" };
	static const char *const bad[] = { "", "2", "no", "off", "0 0", "0x", "0.", "4294967296" };
	struct board *b = wired_board(test);
	int i;

	for (i = 0; i < ARRAY_SIZE(on); i++) {
		KUNIT_EXPECT_EQ(test, board_store(b, "wp", "%s", off[i]), 0);
		KUNIT_EXPECT_EQ(test, stnor_sim_get_pin(b->sim, SIM_PIN_WP), 1);
		KUNIT_EXPECT_EQ(test, board_store(b, "wp", "%s", on[i]), 0);
		KUNIT_EXPECT_EQ(test, stnor_sim_get_pin(b->sim, SIM_PIN_WP), 0);
	}

	for (i = 0; i < ARRAY_SIZE(bad); i++) {
		KUNIT_EXPECT_EQ_MSG(test, board_store(b, "wp", "%s\n", bad[i]), -EINVAL, "\"%s\"",
				    bad[i]);
		KUNIT_EXPECT_EQ(test, stnor_sim_get_pin(b->sim, SIM_PIN_WP), 0);
	}
}

static void counters_count(struct kunit *test)
{
	static const char zeros[] = "reads 0\nprograms 0\nerase_commands 0\nerases 0\nsuspends 0\n"
				    "interrupts 0\nerrors 0\ntimeouts 0\nresets 0\nmisreads 0\n"
				    "program_failures 0\nerase_failures 0\n"
				    "program_retries 0\nerase_retries 0\nlock_retries 0\n"
				    "retried_failures 0\nretried_mismatches 0\nretried_lost 0\n"
				    "retried_timeouts 0\n";
	struct board *b = board_get(test);

	KUNIT_EXPECT_STREQ(test, board_debugfs(b, "counters"), zeros);

	EXPECT_READ(b, b->base, board_program(b, b->base, 200), 200);
	KUNIT_EXPECT_EQ(test, board_driver_count(b, "reads"), 1);
	KUNIT_EXPECT_EQ(test, board_driver_count(b, "programs"), board_programs(b));

	KUNIT_EXPECT_EQ(test, board_write(b, b->base, "\xff", 1), -EIO);
	KUNIT_EXPECT_EQ(test, board_erase(b, b->base, 2 * b->block), 0);
	KUNIT_EXPECT_EQ(test, board_driver_count(b, "erases"), 2);
	KUNIT_EXPECT_EQ(test, board_driver_count(b, "errors"), 0);
	KUNIT_EXPECT_EQ(test, board_driver_count(b, "timeouts"), 0);
}

static void expect_line(struct board *b, const char *file, const char *line)
{
	KUNIT_EXPECT_NOT_NULL_MSG(b->test, strstr(board_debugfs(b, file), line),
				  "no \"%s\" in %s", line, file);
}

static void cfi_table_is_shown(struct kunit *test)
{
	struct board *b = board_get(test);
	u8 *data = board_preload(b, 0, SZ_256);

	if (board_is(b, AMD_STYLE))
		expect_line(b, "cfi", "010: 51 52 59 02 00 40 00 00 00 00 00 27 36 b5 c5 04\n");
	else if (board_is(b, M30LW128D))
		expect_line(b, "cfi", "010: 51 52 59 01 00 31 00 00 00 00 00 27 36 00 00 04\n");
	else
		expect_line(b, "cfi", "010: 51 52 59 01 00 0a 01 00 00 00 00 17 20 85 95 08\n");
	expect_line(b, "cfi", " 50 52 49 31 ");
	EXPECT_READ(b, 0, data, SZ_256);
}

static void protection_of_an_m29w128g_is_shown(struct kunit *test)
{
	struct board *b = wired_board(test);

	KUNIT_EXPECT_EQ(test, board_store(b, "nonvolatile_lock", "set 0x20000 0x40000"), 0);
	KUNIT_EXPECT_EQ(test, board_store(b, "volatile_lock", "set 0x40000 0x40000"), 0);
	expect_line(b, "protection", "  0 0x00000000 0x00020000 none\n");
	expect_line(b, "protection", "  1 0x00020000 0x00020000 nonvolatile\n");
	expect_line(b, "protection", "  2 0x00040000 0x00020000 volatile nonvolatile\n");
	expect_line(b, "protection", "  3 0x00060000 0x00020000 volatile\n");
	expect_line(b, "protection", "127 0x00fe0000 0x00020000 pin\n");
}

static void protection_of_an_m50lpw116_is_shown(struct kunit *test)
{
	struct board *b = board_get(test);

	if (!param_can_lock(b->param)) {
		expect_line(b, "protection", " 49 0x001fc000 0x00004000 unknown\n");
		return;
	}

	KUNIT_EXPECT_EQ(test, mtd_lock(b->mtd, SZ_4K, SZ_4K), 0);
	KUNIT_EXPECT_EQ(test, board_store(b, "read_lock", "set 0x1f8000 0x2000"), 0);
	KUNIT_EXPECT_EQ(test, board_store(b, "lock_down", "set 0x1fc000 0x4000"), 0);
	expect_line(b, "protection", "  1 0x00001000 0x00001000 volatile\n");
	expect_line(b, "protection", "  2 0x00002000 0x00001000 none\n");
	expect_line(b, "protection", " 47 0x001f8000 0x00002000 read-lock\n");
	expect_line(b, "protection", " 49 0x001fc000 0x00004000 volatile lock-down\n");
}

BOARD_SET(cfi_layouts, p->fast && param_is(p, CFI_PARTS) && (p->typical || p->config.endian));
BOARD_SET(m50_layouts, p->fast && param_is(p, M50LPW116));
BOARD_SET(variants_and_m50_layouts, p->fast && (p->plain || param_is(p, M50LPW116)));
BOARD_SET(families_with_wp, p->fast && p->typical && !param_is(p, M30LW128D));
BOARD_SET(one_m29w128g, p->fast && p->typical && param_is(p, M29W128G));

static struct kunit_case sysfs_cases[] = {
	BOARD_CASE(only_files_that_apply_are_shown, variants_and_m50_layouts),
	BOARD_CASE(wires_bring_their_files, families_with_wp),
	BOARD_CASE(writes_need_cap_sys_admin, families_with_wp),
	BOARD_CASE(chmod_adds_no_direction, one_m29w128g),
	BOARD_CASE(range_may_be_typed_in_many_ways, one_m29w128g),
	BOARD_CASE(bad_range_changes_nothing, one_m29w128g),
	BOARD_CASE(runs_of_blocks_are_joined, one_m29w128g),
	BOARD_CASE(switch_takes_only_0_and_1, one_m29w128g),
	BOARD_CASE(counters_count, all_families),
	BOARD_CASE(cfi_table_is_shown, cfi_layouts),
	BOARD_CASE(protection_of_an_m29w128g_is_shown, one_m29w128g),
	BOARD_CASE(protection_of_an_m50lpw116_is_shown, m50_layouts),
	{}
};

static struct kunit_suite sysfs_suite = {
	.name = "stnor-sysfs",
	.test_cases = sysfs_cases,
};

kunit_test_suite(sysfs_suite);
