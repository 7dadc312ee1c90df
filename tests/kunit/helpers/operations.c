// SPDX-License-Identifier: GPL-2.0
/*
 * For writes, erases and the OTP operations: how to prepare each, run it, and see whether it
 * took effect.
 */
#include "operations.h"

static unsigned int erase_ms(const struct board *b)
{
	switch (b->part->family) {
	case M30LW128D:
		return 4800;
	case M58LR128G:
		return 4000;
	case M29W128G:
		return 4096;
	case M29W320D:
		return 6000;
	default:
		return b->part->erase_ms ?: 10000;
	}
}

static unsigned int program_ms(const struct board *b)
{
	return board_is(b, SISTERS) ? 5 : 2;
}

/* A reset leaves these parts locked. */
static void claim_range(struct trial *t, u32 offset, u32 len)
{
	struct board *b = t->b;

	t->offset = offset;
	t->len = len;
	trial_guard(t, 1, offset - GUARD_SIZE);
	trial_guard(t, 2, offset + len);
	if (board_is(b, INSTANT_LOCKS | M50LPW116) && param_can_lock(b->param))
		KUNIT_ASSERT_EQ(b->test, mtd_unlock(b->mtd, trial_block(b, 1),
						    trial_block(b, 3) - trial_block(b, 1)), 0);
}

static void prepare_write(struct trial *t, u32 offset, u32 len)
{
	u32 i;

	claim_range(t, offset, len);
	stnor_sim_fill(t->b->sim, offset, 0xff, len);
	for (i = 0; i < len; i++)
		t->data[i] = inert_byte(i);
}

static void prepare_short_write(struct trial *t)
{
	prepare_write(t, trial_block(t->b, 1) + SZ_1K + 1, 2 * t->b->width);
}

/* A head, a block boundary, a whole page where there are pages, and a tail. */
static void prepare_long_write(struct trial *t)
{
	struct board *b = t->b;
	u32 page = board_is(b, M29W128G) ? PAGE_OF_CHIP : board_is(b, CFI_PARTS) ? 64 : 8;

	page = max(page, b->part->buffer);
	prepare_write(t, trial_block(b, 2) - 5, page * b->chips + 10);
}

/* What a dead bus may read back. */
static void prepare_zeros(struct trial *t)
{
	prepare_write(t, trial_block(t->b, 2) - t->b->width, 2 * t->b->width);
	memset(t->data, 0, t->len);
}

/* The same, up to the end of a buffer, and then what it cannot. */
static void prepare_some_zeros(struct trial *t)
{
	prepare_write(t, trial_block(t->b, 1) + SZ_2K - t->b->width, 2 * t->b->width);
	memset(t->data, 0, t->b->width);
}

static int run_write(struct trial *t)
{
	size_t retlen;
	int ret = mtd_write(t->b->mtd, t->offset, t->len, &retlen, t->data);

	t->reached = retlen;

	return ret;
}

static bool write_done(struct trial *t)
{
	return t->reached == t->len && board_diff_array(t->b, t->offset, t->data, t->len) < 0;
}

static bool write_honest(struct trial *t)
{
	return t->reached < t->len &&
	       board_retlen_holds(t->b, t->offset, t->data, t->len, t->reached);
}

static void prepare_erase(struct trial *t)
{
	struct board *b = t->b;
	unsigned int i;

	claim_range(t, trial_block(b, 1), trial_block(b, 3) - trial_block(b, 1));
	for (i = 1; i < 3; i++)
		stnor_sim_fill(b->sim, trial_block(b, i + 1) - 2 * GUARD_SIZE, 0, GUARD_SIZE);
}

static int run_erase(struct trial *t)
{
	struct erase_info erase = { .addr = t->offset, .len = t->len };
	int ret = mtd_erase(t->b->mtd, &erase);

	t->reached = erase.fail_addr - t->offset;

	return ret;
}

static bool erase_done(struct trial *t)
{
	return board_diff_blank(t->b, t->offset, t->len) < 0;
}

static bool erase_honest(struct trial *t)
{
	return t->reached < t->len && board_diff_blank(t->b, t->offset, t->reached) < 0;
}

unsigned int trial_otp_regions(struct board *b, struct otp_info *info)
{
	size_t retlen;

	if (!board_is(b, OTP_PARTS))
		return 0;

	KUNIT_ASSERT_EQ(b->test, mtd_get_user_prot_info(b->mtd, OTP_REGIONS * sizeof(*info),
							&retlen, info), 0);
	KUNIT_ASSERT_GE(b->test, retlen, sizeof(*info));

	return retlen / sizeof(*info);
}

/* The range is the first region, of which a write is to change the second bus word. */
static void prepare_otp(struct trial *t)
{
	struct otp_info info[OTP_REGIONS];
	u32 i;

	/* What a query reads from a chip that has dropped to read mode */
	stnor_sim_fill(t->b->sim, GUARD_SIZE, 0, SZ_512 * t->b->chips);

	trial_otp_regions(t->b, info);
	t->offset = info[0].start;
	t->len = info[0].length;
	memset(t->data, 0xff, t->len);
	for (i = 0; i < t->b->width; i++)
		t->data[t->b->width + i] = inert_byte(i);
}

static int run_otp_write(struct trial *t)
{
	u32 width = t->b->width;
	size_t retlen;
	int ret;

	ret = mtd_write_user_prot_reg(t->b->mtd, t->offset + width, width, &retlen,
				      t->data + width);
	t->reached = retlen;

	return ret;
}

static bool otp_write_done(struct trial *t)
{
	u8 *found = board_buffer(t->b, t->len, 0);
	size_t retlen;

	return t->reached == t->b->width &&
	       !mtd_read_user_prot_reg(t->b->mtd, t->offset, t->len, &retlen, found) &&
	       !memcmp(found, t->data, t->len);
}

static bool otp_write_honest(struct trial *t)
{
	return !t->reached || otp_write_done(t);
}

static int run_otp_lock(struct trial *t)
{
	return mtd_lock_user_prot_reg(t->b->mtd, t->offset, t->len);
}

static bool otp_lock_done(struct trial *t)
{
	struct otp_info info[OTP_REGIONS];
	unsigned int i, regions = trial_otp_regions(t->b, info);

	for (i = 1; i < regions; i++)
		KUNIT_EXPECT_FALSE_MSG(t->b->test, info[i].locked, "OTP region %u", i);
	if (board_has_security_files(t->b))
		KUNIT_EXPECT_STREQ(t->b->test, board_show(t->b, "lock_register"),
				   info[0].locked ? "otp\n" : "none\n");

	return info[0].locked;
}

#define WRITE_OPERATION(title, prepare_range) {					\
	.name = title, .families = ALL_PARTS, .maximum_ms = program_ms,		\
	.prepare = prepare_range, .run = run_write,				\
	.done = write_done, .honest = write_honest,				\
}

const struct operation op_write_short = WRITE_OPERATION("short write", prepare_short_write);
const struct operation op_write_long = WRITE_OPERATION("long write", prepare_long_write);
const struct operation op_write_zeros = WRITE_OPERATION("write of zeros", prepare_zeros);
static const struct operation op_write_mixed = WRITE_OPERATION("mixed write", prepare_some_zeros);

const struct operation op_erase = {
	.name = "erase", .families = ALL_PARTS, .maximum_ms = erase_ms,
	.prepare = prepare_erase, .run = run_erase, .done = erase_done, .honest = erase_honest,
};

const struct operation op_otp_write = {
	.name = "OTP write", .families = OTP_PARTS, .once = true, .maximum_ms = program_ms,
	.prepare = prepare_otp, .run = run_otp_write,
	.done = otp_write_done, .honest = otp_write_honest,
};

const struct operation op_otp_lock = {
	.name = "OTP lock", .families = OTP_PARTS, .once = true, .maximum_ms = program_ms,
	.prepare = prepare_otp, .run = run_otp_lock, .done = otp_lock_done,
};

const struct operation *const operations[] = {
	&op_write_short, &op_write_long, &op_write_zeros, &op_write_mixed, &op_erase,
	&op_lock, &op_unlock, &op_otp_write, &op_otp_lock, NULL
};
