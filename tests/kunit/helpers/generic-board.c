// SPDX-License-Identifier: GPL-2.0
/*
 * Creates boards with any chip under a cfi-flash node, and has the checks that apply to all of
 * them.
 */
#include "generic-board.h"
#include "kernel-log.h"

#define TEXT_SIZE	SZ_2K
#define MARK		8
#define OTP_REGIONS	40

/* Under 10 ms of the bus. Ending the longest buffer load takes 4,096 for each chip or layout. */
#define FEW_CYCLES	100000

void any_chip_lie(struct board *b, const char *lines)
{
	unsigned int offset = 0, value;
	int used;

	while (sscanf(lines, "%x%n", &value, &used) == 1) {
		lines += used;
		if (*lines == ':') {
			offset = value;
			lines++;
		} else {
			KUNIT_ASSERT_EQ(b->test, stnor_sim_set_cfi(b->sim, offset++, value), 0);
		}
	}
}

struct board *any_chip_board(struct kunit *test, const struct any_chip *chip)
{
	static const struct part unknown = { .name = "cfi" };
	struct board_param *param = kunit_kzalloc(test, sizeof(*param), GFP_KERNEL);
	struct board *b;

	KUNIT_ASSERT_NOT_NULL(test, param);
	*param = (struct board_param){ .part = &unknown, .config = chip->config, .fast = true };
	param->config.compatible = SIM_COMPATIBLE_CFI;

	b = board_new_from(test, param);
	if (chip->config.part) {
		b->config.part = chip->config.part;
	} else if (!chip->config.ids[SIM_ID_MANUFACTURER]) {
		b->config.ids[SIM_ID_MANUFACTURER] = PLAIN_MAKER;
		b->config.ids[SIM_ID_DEVICE] = PLAIN_DEVICE;
	}
	board_create(b);
	b->size = stnor_sim_size(b->sim);
	b->width = stnor_sim_bank_width(b->sim);
	any_chip_lie(b, chip->lies ?: "");

	return b;
}

/* An MTD of equal blocks need not list a region, and one may list more than its size holds. */
static struct mtd_erase_region_info region_of(struct mtd_info *mtd, unsigned int index)
{
	struct mtd_erase_region_info region = { .erasesize = mtd->erasesize, .numblocks = U32_MAX };
	u32 left;

	if (index >= max(mtd->numeraseregions, 1))
		return (struct mtd_erase_region_info){ };
	if (mtd->numeraseregions)
		region = mtd->eraseregions[index];

	left = mtd->size - min(region.offset, mtd->size);
	region.numblocks = min(region.numblocks, left / region.erasesize);

	return region;
}

const char *any_chip_geometry(struct board *b, struct mtd_info *mtd)
{
	char *text = (char *)board_buffer(b, TEXT_SIZE, 0);
	struct mtd_erase_region_info region;
	unsigned int i;
	u32 size = 0;
	int used;

	used = scnprintf(text, TEXT_SIZE, "%#llx bytes, erasesize %#x", mtd->size, mtd->erasesize);
	for (i = 0; (region = region_of(mtd, i)).numblocks; i++) {
		if (region.erasesize != size)
			used += scnprintf(text + used, TEXT_SIZE - used, ", %#x from %#llx",
					  region.erasesize, region.offset);
		size = region.erasesize;
	}

	return text;
}

const char *any_chip_otp(struct board *b, struct mtd_info *mtd)
{
	struct otp_info *info = (void *)board_buffer(b, OTP_REGIONS * sizeof(*info), 0);
	char *text = (char *)board_buffer(b, TEXT_SIZE, 0);
	size_t i, retlen;
	int used = 0;

	if (mtd_get_user_prot_info(mtd, OTP_REGIONS * sizeof(*info), &retlen, info))
		return text;

	for (i = 0; i < retlen / sizeof(*info); i++)
		used += scnprintf(text + used, TEXT_SIZE - used, "%u+%u%s ", info[i].start,
				  info[i].length, info[i].locked ? "L" : "");

	return text;
}

static void expect_block_works(struct board *b, u32 start, u32 size)
{
	u32 end = start + size, len = min(size, b->mtd->writebufsize + MARK);
	u8 *before = start ? board_preload(b, start - MARK, MARK) : NULL;
	u8 *after = end < b->size ? board_preload(b, end, MARK) : NULL;

	if (mtd_is_locked(b->mtd, start, size) == 1)
		KUNIT_EXPECT_EQ(b->test, mtd_unlock(b->mtd, start, size), 0);

	board_preload(b, start, MARK);
	board_preload(b, end - MARK, MARK);
	KUNIT_EXPECT_EQ_MSG(b->test, board_erase(b, start, size), 0, "%#x at %#x", size, start);
	EXPECT_BLANK(b, start, MARK);
	EXPECT_BLANK(b, end - MARK, MARK);
	if (before)
		EXPECT_ARRAY(b, start - MARK, before, MARK);
	if (after)
		EXPECT_ARRAY(b, end, after, MARK);

	EXPECT_READ(b, end - len, board_program(b, end - len, len), len);
}

void any_chip_expect_works(struct board *b)
{
	struct mtd_erase_region_info region;
	unsigned int i;

	for (i = 0; (region = region_of(b->mtd, i)).numblocks; i++) {
		expect_block_works(b, region.offset, region.erasesize);
		if (region.numblocks > 1)
			expect_block_works(b, region.offset +
					   (region.numblocks - 1) * region.erasesize,
					   region.erasesize);
	}
	KUNIT_EXPECT_GT(b->test, i, 0);
}

/* The device's own first probe meets an empty socket, so that the tap sees the one that counts. */
struct tap *any_chip_tap(struct board *b)
{
	stnor_sim_set_socket(b->sim, SIM_SOCKET_ONES);
	KUNIT_ASSERT_NE(b->test, board_try_bind(b), 0);
	stnor_sim_set_socket(b->sim, SIM_SOCKET_CHIP);

	return tap_insert(b);
}

int any_chip_probe(struct tap *tap)
{
	struct board *b = tap->b;
	u64 mark = log_mark();
	const char *line;
	int ret;

	stnor_sim_clear_counts(b->sim);
	tap->accesses = 0;
	ret = board_probe(b);
	KUNIT_EXPECT_EQ(b->test, tap->outside, 0);
	KUNIT_EXPECT_EQ(b->test, board_programs(b), 0);
	EXPECT_COUNT(b, BLOCK_ERASES, 0);
	if (!ret)
		return 0;

	KUNIT_EXPECT_EQ(b->test, ret, -ENODEV);
	line = log_errors(b, mark);
	expect_one_line(b, line);
	EXPECT_MENTION(b, line, "to physmap");
	KUNIT_EXPECT_NULL_MSG(b->test, strstr(line, "check "), "%s", line);
	KUNIT_EXPECT_LT(b->test, tap->accesses, FEW_CYCLES);
	KUNIT_EXPECT_TRUE(b->test, stnor_sim_in_read_mode(b->sim));

	return ret;
}

void any_chip_bind_stock(struct board *b)
{
	struct mtd_info *mtd;

	KUNIT_ASSERT_EQ(b->test, stnor_sim_attach(b->sim, SIM_DRIVER_STOCK), 0);
	mtd = stnor_sim_get_mtd(b->sim);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(b->test, mtd);
	b->mtd = mtd;
}
