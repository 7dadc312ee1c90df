// SPDX-License-Identifier: GPL-2.0
/*
 * Tests the M50LPW116 as a PC's BIOS flash. The chipset may forward only some addresses, or no
 * writes, and the contents must not change.
 */
#include <linux/kmsg_dump.h>
#include <linux/platform_device.h>

#include "../helpers/kernel-log.h"

#define BOOT_BLOCK	0x1fc000
#define SHARED_SIZE	SZ_64K
#define LOW_BLOCK	SZ_64K	/* in the half whose registers SIM_REGS_UPPER drops */

#define WRITE_LOCK	BIT(0)
#define LOCK_DOWN	BIT(1)
#define READ_LOCK	BIT(2)

/* How many lines since @mark are warnings that contain @text. */
static unsigned int warnings(u64 mark, const char *text)
{
	struct kmsg_dump_iter iter = { .cur_seq = mark };
	unsigned int count = 0;
	char line[256];
	size_t len;

	while (kmsg_dump_get_line(&iter, true, line, sizeof(line) - 1, &len)) {
		line[len] = '\0';
		count += str_has_prefix(line, "<4>") && strstr(line, text);
	}

	return count;
}

static void firmware_sets_lock(struct board *b, u32 offset, u8 bits)
{
	stnor_sim_write_lpc(b->sim, raw_lock_register(b, offset), bits);
}

static struct board *pc_new(struct kunit *test, enum sim_registers registers)
{
	struct board *b = board_new(test);

	b->config.registers = registers;
	board_create(b);

	return b;
}

static void half_the_registers_cost_one_warning(struct kunit *test)
{
	struct board *b = pc_new(test, SIM_REGS_UPPER);
	u8 *data = board_preload(b, b->base - SZ_4K, SZ_8K);
	u8 *first = board_preload(b, 0, 16);
	u64 mark = log_mark();

	board_bind(b);
	EXPECT_READ(b, 0, first, 16);
	EXPECT_READ(b, b->base - SZ_4K, data, SZ_8K);
	KUNIT_EXPECT_NOT_NULL(test, strstr(board_debugfs(b, "protection"), "0x00001000 unknown"));
	KUNIT_EXPECT_STREQ(test, board_show(b, "read_lock"), "");
	KUNIT_EXPECT_STREQ(test, board_show(b, "lock_down"), "");
	board_unbind(b);

	KUNIT_EXPECT_EQ(test, warnings(mark, "expected"), 1);
	KUNIT_EXPECT_EQ(test, warnings(mark, "31 between blocks 0 and 30"), 1);
	KUNIT_EXPECT_STREQ(test, log_errors(b, mark), "");
}

static void without_its_register_the_chip_decides(struct kunit *test)
{
	struct board *b = pc_new(test, SIM_REGS_UPPER);

	firmware_sets_lock(b, LOW_BLOCK, 0);
	board_bind(b);

	board_program(b, LOW_BLOCK, 16);
	KUNIT_EXPECT_EQ(test, board_erase(b, LOW_BLOCK, b->block), 0);
	board_expect_refusal(b, 0, -EROFS);
	board_expect_refusal(b, LOW_BLOCK + b->block, -EROFS);
	board_program(b, b->base, 16);
}

static void lock_out_of_reach_is_an_error(struct kunit *test)
{
	struct board *b = pc_new(test, SIM_REGS_UPPER);

	board_bind(b);
	KUNIT_EXPECT_EQ(test, mtd_is_locked(b->mtd, LOW_BLOCK, b->block), -EOPNOTSUPP);
	KUNIT_EXPECT_EQ(test, mtd_unlock(b->mtd, LOW_BLOCK, b->block), -EOPNOTSUPP);
	KUNIT_EXPECT_EQ(test, mtd_lock(b->mtd, 0, SZ_4K), -EOPNOTSUPP);
	KUNIT_EXPECT_EQ(test, board_store(b, "read_lock", "set 0 0x10000"), -EOPNOTSUPP);
	KUNIT_EXPECT_EQ(test, board_store(b, "lock_down", "set 0 0x10000"), -EOPNOTSUPP);
	EXPECT_BLANK(b, 0, 1);

	/* The other blocks of a range are changed all the same. */
	KUNIT_EXPECT_EQ(test, mtd_lock(b->mtd, 0, b->size), -EOPNOTSUPP);
	EXPECT_LOCKS(b, b->base, "LL");
	KUNIT_EXPECT_EQ(test, mtd_is_locked(b->mtd, 0, b->size), 1);
	KUNIT_EXPECT_EQ(test, mtd_unlock(b->mtd, 0, b->size), -EOPNOTSUPP);
	EXPECT_LOCKS(b, b->base, "..");
	KUNIT_EXPECT_EQ(test, mtd_is_locked(b->mtd, 0, b->size), -EOPNOTSUPP);
}

static void recovery_restores_the_locks_in_reach(struct kunit *test)
{
	struct board *b = pc_new(test, SIM_REGS_UPPER);
	u64 mark;

	board_bind(b);
	KUNIT_EXPECT_EQ(test, mtd_lock(b->mtd, b->base - b->block, 2 * b->block), -EOPNOTSUPP);

	mark = log_mark();
	KUNIT_ASSERT_EQ(test, mtd_suspend(b->mtd), 0);
	stnor_sim_power_cycle(b->sim);
	mtd_resume(b->mtd);
	EXPECT_LOCKS(b, b->base, "L.");
	EXPECT_READ(b, LOW_BLOCK, board_preload(b, LOW_BLOCK, 16), 16);
	KUNIT_EXPECT_STREQ(test, log_errors(b, mark), "");
}

static void unbind_relocks_the_bios(struct kunit *test)
{
	struct board *b = pc_new(test, SIM_REGS_PRESENT);
	unsigned int i;

	firmware_sets_lock(b, LOW_BLOCK, 0);
	board_bind(b);
	KUNIT_EXPECT_EQ(test, raw_lock_status(b, BOOT_BLOCK), 0);
	KUNIT_EXPECT_EQ(test, raw_lock_status(b, 0), 0);
	board_unbind(b);

	for (i = 0; i < board_blocks(b); i++) {
		u32 start = board_block_start(b, i);

		KUNIT_EXPECT_EQ_MSG(test, raw_lock_status(b, start), start != LOW_BLOCK, "%u", i);
	}
}

/* However many of its blocks are locked in software by then. */
static void shutdown_restores_the_shared_register(struct kunit *test)
{
	static const u32 lengths[] = { 0, SZ_4K, SHARED_SIZE };
	int found, i;

	for (found = 0; found <= WRITE_LOCK; found++) {
		for (i = 0; i < ARRAY_SIZE(lengths); i++) {
			struct board *b = pc_new(test, SIM_REGS_PRESENT);
			struct device *dev;

			firmware_sets_lock(b, 0, found);
			board_bind(b);
			KUNIT_EXPECT_EQ(test, mtd_lock(b->mtd, 0, lengths[i]), 0);
			dev = stnor_sim_device(b->sim);
			dev->bus->shutdown(dev);
			KUNIT_EXPECT_EQ_MSG(test, raw_lock_status(b, 0), found, "%#x", lengths[i]);
			board_put(b);
		}
	}
}

static void dropped_writes_are_blamed_on_the_chipset(struct kunit *test)
{
	struct board *b = pc_new(test, SIM_REGS_PRESENT);
	u64 mark = log_mark();

	stnor_sim_set_socket(b->sim, SIM_SOCKET_NO_WRITES);
	KUNIT_EXPECT_EQ(test, board_try_bind(b), -ENODEV);
	expect_one_line(b, log_errors(b, mark));
	EXPECT_MENTION(b, log_errors(b, mark), "chipset");
	EXPECT_MENTION(b, log_errors(b, mark), "read_only=1");
}

/* Unlike board_try_bind(), this leaves the probe's cycles in the counts. */
static int bind_read_only(struct board *b)
{
	struct mtd_info *mtd;

	stnor_sim_clear_counts(b->sim);
	set_module_flag(b->test, "m50lpw116", "read_only", true);
	KUNIT_EXPECT_EQ(b->test, stnor_sim_attach(b->sim, SIM_DRIVER_STNOR), 0);
	set_module_flag(b->test, "m50lpw116", "read_only", false);

	mtd = stnor_sim_get_mtd(b->sim);
	if (IS_ERR(mtd))
		return PTR_ERR(mtd);

	b->mtd = mtd;
	return 0;
}

/* Something at each end, so that neither looks unforwarded. Returns the top 16 bytes. */
static u8 *load_bios(struct board *b)
{
	board_preload(b, 0, SZ_4K);

	return board_preload(b, b->size - 16, 16);
}

static void read_only_makes_no_write_cycle(struct kunit *test)
{
	struct board *b = board_new(test);
	struct device *dev;
	size_t retlen;
	u8 *top;

	board_create(b);
	top = load_bios(b);
	/* Probe searches for data from here down, which takes a minute over GPIO lines. */
	board_preload(b, SZ_512K - 16, 16);
	KUNIT_ASSERT_EQ(test, bind_read_only(b), 0);

	EXPECT_READ(b, b->size - 16, top, 16);
	KUNIT_EXPECT_FALSE(test, b->mtd->flags & MTD_WRITEABLE);
	KUNIT_EXPECT_EQ(test, board_write(b, b->base, "", 1), -EROFS);
	KUNIT_EXPECT_LT(test, mtd_panic_write(b->mtd, b->base, 1, &retlen, ""), 0);
	KUNIT_EXPECT_EQ(test, board_erase(b, b->base, b->block), -EROFS);
	KUNIT_EXPECT_LT(test, mtd_unlock(b->mtd, b->base, b->block), 0);
	KUNIT_EXPECT_LT(test, mtd_lock(b->mtd, b->base, b->block), 0);
	if (param_can_lock(b->param)) {
		KUNIT_EXPECT_EQ(test, mtd_is_locked(b->mtd, BOOT_BLOCK, SZ_16K), 1);
		KUNIT_EXPECT_EQ(test, board_store(b, "read_lock", "set 0 0x10000"), -EROFS);
		KUNIT_EXPECT_EQ(test, board_store(b, "lock_down", "set 0 0x10000"), -EROFS);
	}
	board_debugfs(b, "protection");
	KUNIT_EXPECT_EQ(test, mtd_suspend(b->mtd), 0);
	mtd_resume(b->mtd);
	EXPECT_READ(b, b->size - 16, top, 16);

	dev = stnor_sim_device(b->sim);
	dev->bus->shutdown(dev);
	board_unbind(b);
	EXPECT_COUNT(b, WRITES, 0);
}

static void read_only_needs_no_write_enable(struct kunit *test)
{
	struct board *b = pc_new(test, SIM_REGS_PRESENT);
	u8 *top = load_bios(b);
	u64 mark = log_mark();

	stnor_sim_set_socket(b->sim, SIM_SOCKET_NO_WRITES);
	KUNIT_ASSERT_EQ(test, bind_read_only(b), 0);
	EXPECT_READ(b, b->size - 16, top, 16);
	KUNIT_EXPECT_EQ(test, warnings(mark, "cannot identify"), 0);
	KUNIT_EXPECT_EQ(test, warnings(mark, "first 512 KiB"), 0);
}

/* The backup would have zeros there. */
static void read_only_reports_a_read_lock(struct kunit *test)
{
	struct board *b = pc_new(test, SIM_REGS_PRESENT);
	u8 byte;

	load_bios(b);
	firmware_sets_lock(b, b->base, READ_LOCK | LOCK_DOWN);
	KUNIT_ASSERT_EQ(test, bind_read_only(b), 0);
	KUNIT_EXPECT_EQ(test, board_read(b, b->base, &byte, 1), -EACCES);
}

static void expect_read_only_refusal(struct board *b, const char *word)
{
	u64 mark = log_mark();

	KUNIT_EXPECT_EQ(b->test, bind_read_only(b), -ENODEV);
	expect_one_line(b, log_errors(b, mark));
	EXPECT_MENTION(b, log_errors(b, mark), word);
	EXPECT_COUNT(b, WRITES, 0);
}

static void read_only_refuses_what_is_no_backup(struct kunit *test)
{
	struct board *b = pc_new(test, SIM_REGS_PRESENT);

	/* The registers answer, and the array is blank or not forwarded. */
	expect_read_only_refusal(b, "only ff");

	/* The firmware has left the chip showing its status. */
	load_bios(b);
	board_command(b, 0, 0x70);
	expect_read_only_refusal(b, "only 80");
	board_command(b, 0, 0xff);

	stnor_sim_set_socket(b->sim, SIM_SOCKET_ZEROS);
	expect_read_only_refusal(b, "only 00");
	stnor_sim_set_socket(b->sim, SIM_SOCKET_CHIP);
}

static void read_only_refuses_another_part(struct kunit *test)
{
	struct board *b = board_new(test);

	b->config.ids[SIM_ID_DEVICE] = 0x2c;
	board_create(b);
	load_bios(b);
	expect_read_only_refusal(b, "found 20 2c");
}

static void read_only_warns_of_what_it_cannot_tell(struct kunit *test)
{
	struct board *b = pc_new(test, SIM_REGS_ZERO);
	u64 mark = log_mark();

	board_preload(b, b->size - 16, 16);
	KUNIT_EXPECT_EQ(test, bind_read_only(b), 0);
	KUNIT_EXPECT_EQ(test, warnings(mark, "cannot identify"), 1);
	KUNIT_EXPECT_EQ(test, warnings(mark, "first 512 KiB"), 1);
}

BOARD_SET(m50_on_lpc, param_is(p, M50LPW116) && p->plain && p->fast);
BOARD_SET(m50_layouts, param_is(p, M50LPW116) && p->fast);

static struct kunit_case m50lpw116_pc_cases[] = {
	BOARD_CASE(half_the_registers_cost_one_warning, m50_on_lpc),
	BOARD_CASE(without_its_register_the_chip_decides, m50_on_lpc),
	BOARD_CASE(lock_out_of_reach_is_an_error, m50_on_lpc),
	BOARD_CASE(recovery_restores_the_locks_in_reach, m50_on_lpc),
	BOARD_CASE(unbind_relocks_the_bios, m50_on_lpc),
	BOARD_CASE(shutdown_restores_the_shared_register, m50_on_lpc),
	BOARD_CASE(dropped_writes_are_blamed_on_the_chipset, m50_on_lpc),
	BOARD_CASE(read_only_makes_no_write_cycle, m50_layouts),
	BOARD_CASE(read_only_needs_no_write_enable, m50_on_lpc),
	BOARD_CASE(read_only_reports_a_read_lock, m50_on_lpc),
	BOARD_CASE(read_only_refuses_what_is_no_backup, m50_on_lpc),
	BOARD_CASE(read_only_refuses_another_part, m50_on_lpc),
	BOARD_CASE(read_only_warns_of_what_it_cannot_tell, m50_on_lpc),
	{}
};

static struct kunit_suite m50lpw116_pc_suite = {
	.name = "stnor-m50lpw116-pc",
	.test_cases = m50lpw116_pc_cases,
};

kunit_test_suite(m50lpw116_pc_suite);
