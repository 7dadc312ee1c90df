// SPDX-License-Identifier: GPL-2.0
/*
 * Makes random reads, writes, erases, lock changes and OTP calls, and compares each result
 * with what the model predicts.
 */
#include <linux/string.h>

#include "reference-model.h"

#define LONGEST		2400

/* Data is kept near the edges of blocks, where reads then have something to find. */
#define REACH		SZ_2K

static __printf(4, 5) bool check(struct area *a, bool ok, const char *condition,
				 const char *format, ...)
{
	va_list args;
	struct va_format message = { format, &args };

	if (ok)
		return true;

	WRITE_ONCE(a->model->failed, true);
	va_start(args, format);
	KUNIT_FAIL(a->model->b->test, "seed=%u, call %u: %pV: expected %s", board_seed, a->calls,
		   &message, condition);
	va_end(args);

	return false;
}

#define CHECK(a, condition, ...)	check(a, condition, #condition, __VA_ARGS__)

struct range {
	u32 offset;
	u32 len;
};

static u32 below(struct area *a, u32 limit)
{
	return reciprocal_scale(prandom_u32_state(&a->random), limit);
}

static struct mtd_info *mtd_of(struct area *a)
{
	return a->model->b->mtd;
}

static u8 *bytes_at(struct area *a, u32 offset)
{
	return a->bytes + (offset - a->edges[0]);
}

/* Mostly short, since a million calls must not take long. */
static struct range some_bytes(struct area *a, const struct area *in, u32 longest)
{
	u32 start = in->edges[0], end = in->edges[AREA_BLOCKS];
	u32 reach = below(a, 4) ? REACH : 32;
	s32 offset = in->edges[below(a, AREA_BLOCKS + 1)] + below(a, 2 * reach) - reach;
	struct range r = { clamp_t(s32, offset, start, end - 1) };

	r.len = 1 + below(a, below(a, 32) ? 24 : longest);
	r.len = min(r.len, end - r.offset);

	return r;
}

static struct range some_blocks(struct area *a, unsigned int *first, unsigned int *end)
{
	*first = below(a, AREA_BLOCKS);
	*end = *first + 1 + (below(a, 4) ? 0 : below(a, AREA_BLOCKS - *first));

	return (struct range){ a->edges[*first], a->edges[*end] - a->edges[*first] };
}

/* How much of a range lies before its first locked block. */
static u32 writable(struct area *a, struct range r)
{
	unsigned int i;

	for (i = 0; i < AREA_BLOCKS; i++)
		if (a->locked[i] && a->edges[i + 1] > r.offset && a->edges[i] < r.offset + r.len)
			return a->edges[i] > r.offset ? a->edges[i] - r.offset : 0;

	return r.len;
}

/* Another thread's area can be compared only if it has not changed meanwhile. */
static void call_read(struct area *a)
{
	struct area *in = below(a, 4) ? a : &a->model->areas[below(a, MODEL_AREAS)];
	struct range r = some_bytes(a, in, LONGEST);
	int changes = atomic_read_acquire(&in->changes);
	size_t retlen;
	bool same;
	int ret;

	ret = mtd_read(mtd_of(a), r.offset, r.len, &retlen, a->found);
	same = !memcmp(a->found, bytes_at(in, r.offset), r.len);
	if (changes & 1 || atomic_fetch_add(0, &in->changes) != changes)
		same = true;
	CHECK(a, !ret && retlen == r.len && same, "read of %u at %#x: %d", r.len, r.offset, ret);
}

/* Return: how much comes before the first bit that would have to rise. */
static u32 make_data(struct area *a, const u8 *old, u32 len)
{
	u32 at = below(a, len);

	prandom_bytes_state(&a->random, a->data, len);
	if (!below(a, 8))
		memset(a->data + at, 0xff, below(a, len - at + 1));
	for (at = 0; at < len; at++)
		a->data[at] &= old[at];

	at = below(a, len);
	if (below(a, 64) || old[at] == 0xff)
		return len;

	a->data[at] |= ~old[at];

	return at;
}

/* Beyond what it has owned up to, a failed write may have cleared bits that it was to clear. */
static void follow_failed_write(struct area *a, struct range r, u32 written, u32 untouched)
{
	u8 *old = bytes_at(a, r.offset);
	u32 i;

	stnor_sim_peek(a->model->b->sim, r.offset, a->found, r.len);
	for (i = 0; i < r.len; i++) {
		u8 most = i < written ? a->data[i] : old[i];
		u8 least = i < untouched ? old[i] & a->data[i] : old[i];

		if (!CHECK(a, !(a->found[i] & ~most) && !(least & ~a->found[i]), "at %#x",
			   r.offset + i))
			return;
	}
	memcpy(old, a->found, r.len);
}

static void call_write(struct area *a)
{
	struct board *b = a->model->b;
	bool wide = board_is(b, M29W128G) || b->part->buffer > 64;
	struct range r = some_bytes(a, a, wide ? LONGEST : LONGEST / 16);
	u32 possible = make_data(a, bytes_at(a, r.offset), r.len);
	u32 allowed = writable(a, r);
	size_t retlen;
	int ret;

	atomic_inc_return(&a->changes);
	ret = mtd_write(b->mtd, r.offset, r.len, &retlen, a->data);
	if (possible == r.len && allowed == r.len) {
		CHECK(a, !ret && retlen == r.len, "write of %u at %#x: %d", r.len, r.offset, ret);
		memcpy(bytes_at(a, r.offset), a->data, r.len);
	} else {
		CHECK(a, (ret == -EROFS && allowed < r.len) || (ret == -EIO && possible < allowed),
		      "write of %u at %#x: %d", r.len, r.offset, ret);
		/* A count of 1 can also mean that the place is not blank. */
		if (ret == -EIO && retlen == 1 && !possible)
			retlen = 0;
		CHECK(a, retlen <= min(possible, allowed), "%zu at %#x", retlen, r.offset);
		follow_failed_write(a, r, retlen, allowed);
	}
	atomic_inc_return(&a->changes);
}

static void call_erase(struct area *a)
{
	unsigned int first, end;
	struct range r = some_blocks(a, &first, &end);
	struct erase_info erase = { .addr = r.offset, .len = r.len };
	u32 erased = writable(a, r);
	int ret;

	atomic_inc_return(&a->changes);
	ret = mtd_erase(mtd_of(a), &erase);
	CHECK(a, erased == r.len ? !ret : ret == -EROFS && erase.fail_addr == r.offset + erased,
	      "erase of %#x at %#x: %d at %#llx", r.len, r.offset, ret, erase.fail_addr);

	/* All else is blank already. */
	for (; first < end && a->edges[first] < r.offset + erased; first++) {
		u32 dirty = min_t(u32, a->edges[first + 1] - a->edges[first], REACH + LONGEST);

		memset(bytes_at(a, a->edges[first]), 0xff, dirty);
		memset(bytes_at(a, a->edges[first + 1] - dirty), 0xff, dirty);
	}
	atomic_inc_return(&a->changes);
}

static void call_off_a_boundary(struct area *a)
{
	unsigned int first, end;
	struct range r = some_blocks(a, &first, &end);
	u32 slip = 1 + below(a, SZ_4K - 1);
	struct erase_info erase = { .addr = r.offset + below(a, 2) * slip, .len = r.len - slip };
	int ret;

	if (a->model->can_lock && below(a, 2))
		ret = (below(a, 2) ? mtd_lock : mtd_unlock)(mtd_of(a), erase.addr, erase.len);
	else
		ret = mtd_erase(mtd_of(a), &erase);
	CHECK(a, ret == -EINVAL, "%#llx at %#llx: %d", erase.len, erase.addr, ret);
}

/* Unlocks are the more common, or few writes would get through. */
static void call_change_lock(struct area *a)
{
	bool lock = !below(a, 4);
	unsigned int first, end;
	struct range r = some_blocks(a, &first, &end);
	int ret = (lock ? mtd_lock : mtd_unlock)(mtd_of(a), r.offset, r.len);

	CHECK(a, ret == (a->model->can_lock ? 0 : -EOPNOTSUPP), "%slock of %#x at %#x: %d",
	      lock ? "" : "un", r.len, r.offset, ret);
	while (!ret && first < end)
		a->locked[first++] = lock;
}

static void call_is_locked(struct area *a)
{
	bool can_tell = a->model->can_lock || board_reports_locks(a->model->b);
	unsigned int first, end;
	struct range r = some_blocks(a, &first, &end);
	int ret = mtd_is_locked(mtd_of(a), r.offset, r.len);

	CHECK(a, ret == (can_tell ? writable(a, r) < r.len : -EOPNOTSUPP),
	      "lock query of %#x at %#x: %d", r.len, r.offset, ret);
}

static void otp_read(struct area *a, struct range r)
{
	struct model *m = a->model;
	size_t retlen;
	int ret = mtd_read_user_prot_reg(mtd_of(a), r.offset, r.len, &retlen, a->found);

	CHECK(a, !ret && retlen == min(r.len, m->otp_size - r.offset) &&
	      !memcmp(a->found, m->otp + r.offset, retlen),
	      "OTP read of %u at %u: %d", r.len, r.offset, ret);
}

static void otp_write(struct area *a, const struct otp_info *region, struct range r)
{
	u8 *old = a->model->otp + r.offset;
	bool possible = make_data(a, old, r.len) == r.len;
	size_t retlen;
	int ret = mtd_write_user_prot_reg(mtd_of(a), r.offset, r.len, &retlen, a->data);

	CHECK(a, region->locked ? ret == -EROFS || (ret == -EIO && !possible) :
	      ret == (possible ? 0 : -EIO), "OTP write of %u at %u: %d", r.len, r.offset, ret);
	if (!ret)
		memcpy(old, a->data, r.len);
}

static void call_otp(struct area *a)
{
	struct model *m = a->model;
	struct otp_info *region = &m->regions[below(a, m->nr_regions)];
	struct range r = { region->start + below(a, region->length), 1 + below(a, 24) };
	unsigned int choice = below(a, 32);
	int ret;

	if (choice >= 12) {
		otp_read(a, r);
	} else if (choice || region->locked) {
		r.len = min(r.len / 4 + 1, region->start + region->length - r.offset);
		otp_write(a, region, r);
	} else {
		ret = mtd_lock_user_prot_reg(mtd_of(a), region->start, region->length);
		CHECK(a, !ret, "OTP lock at %u: %d", region->start, ret);
		region->locked = 1;
	}
}

bool model_random_call(struct area *a)
{
	unsigned int choice = below(a, 200);
	struct model *m = a->model;

	if (choice < 2)
		call_erase(a);
	else if (choice < 4)
		call_off_a_boundary(a);
	else if (choice < 10)
		call_change_lock(a);
	else if (choice < 20)
		call_is_locked(a);
	else if (choice < 50 && a == m->areas && m->nr_regions)
		call_otp(a);
	else if (choice < 110)
		call_write(a);
	else
		call_read(a);
	a->calls++;

	return !READ_ONCE(m->failed);
}

static void area_init(struct model *m, struct area *a, unsigned int block)
{
	struct board *b = m->b;
	unsigned int i;

	a->model = m;
	for (i = 0; i <= AREA_BLOCKS; i++)
		a->edges[i] = board_block_start(b, block + i);
	a->bytes = board_buffer(b, a->edges[AREA_BLOCKS] - a->edges[0], 0xff);
	a->data = board_buffer(b, LONGEST, 0);
	a->found = board_buffer(b, LONGEST, 0);
	prandom_seed_state(&a->random, prandom_u32_state(&b->random));
}

struct model *model_new(struct board *b)
{
	struct model *m = kunit_kzalloc(b->test, sizeof(*m), GFP_KERNEL);
	unsigned int i, middle = 0;

	KUNIT_ASSERT_NOT_NULL(b->test, m);
	m->b = b;
	m->can_lock = param_can_lock(b->param) || b->config.wires & SIM_WIRE_VID;

	/* The M50LPW116's is where its shared lock register ends. */
	while (board_block_start(b, middle) < (board_is(b, M50LPW116) ? SZ_64K : b->size / 2))
		middle++;
	area_init(m, &m->areas[0], 0);
	area_init(m, &m->areas[1], AREA_BLOCKS);
	area_init(m, &m->areas[2], middle - 2);
	area_init(m, &m->areas[3], board_blocks(b) - AREA_BLOCKS);

	m->nr_regions = trial_otp_regions(b, m->regions);
	for (i = 0; i < m->nr_regions; i++)
		m->otp_size += m->regions[i].length;
	m->otp = board_buffer(b, m->otp_size + 1, 0xff);

	return m;
}

void model_finish(struct model *m)
{
	struct otp_info regions[OTP_REGIONS];
	struct board *b = m->b;
	unsigned int i, calls = 0;
	struct area *a;

	for (a = m->areas; a < m->areas + MODEL_AREAS; a++) {
		calls += a->calls;
		CHECK(a, board_diff_array(b, a->edges[0], a->bytes,
					  a->edges[AREA_BLOCKS] - a->edges[0]) < 0,
		      "the area at %#x", a->edges[0]);
		for (i = 0; i < AREA_BLOCKS && m->can_lock; i++)
			CHECK(a, mtd_is_locked(b->mtd, a->edges[i],
					       a->edges[i + 1] - a->edges[i]) == a->locked[i],
			      "the block at %#x", a->edges[i]);
	}

	if (m->nr_regions) {
		otp_read(m->areas, (struct range){ 0, m->otp_size });
		KUNIT_EXPECT_EQ(b->test, trial_otp_regions(b, regions), m->nr_regions);
		KUNIT_EXPECT_MEMEQ(b->test, regions, m->regions, m->nr_regions * sizeof(*regions));
	}
	kunit_info(b->test, "count: random-operations %u\n", calls);
}
