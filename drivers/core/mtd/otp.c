// SPDX-License-Identifier: GPL-2.0
/*
 * Reads, writes and locks one-time programmable (OTP) memory, and reads the unique device
 * number.
 *
 * MTD has two OTP address spaces, factory and user. In each, a chip's regions follow one
 * another without gaps, and chips end to end follow in their order. Bytes are in bus order, as
 * in the array, so each region spans all the chips that sit side by side.
 */
#include "../internal.h"

/* The part of a request that falls in one chip. */
struct stnor_otp_request {
	struct stnor_sequence seq;	/* its commands, for the chip's first die */
	const struct stnor_otp_area *areas;	/* of the factory or the user address space */
	u32 chip;			/* the chip's address on the bus */
	u32 offset;			/* where this part starts, from the chip's first OTP byte */
	u32 len;			/* its length */
	u8 *to;				/* the buffer for a read, or NULL */
	const u8 *from;			/* the data to write */
	struct otp_info *info;		/* the entries for a query */
	size_t room;			/* how many of those there are */
	u32 done;			/* how many bytes of this part are done */
};

/* The OTP bytes that one lock bit covers. */
struct stnor_otp_region {
	struct stnor_otp_area area;	/* a copy, with the chip's address added to the base */
	unsigned int index;		/* its number within the area */
	u32 offset;			/* its offset from the chip's first OTP byte */
	u32 addr;			/* its address on the bus */
	u32 size;			/* in bytes */
};

/*
 * Find the region that holds @offset. If there is none, return false, with the offset in
 * @region set to the size of the chip's address space.
 */
static bool stnor_otp_find(const struct stnor_otp_request *req, u32 offset,
			   struct stnor_otp_region *region)
{
	const struct stnor_otp_area *area;
	u32 stride = req->seq.nor->stride;

	*region = (struct stnor_otp_region) { };

	for (area = req->areas; area->ops; area++) {
		u32 size = area->words * stride;
		unsigned int i;

		for (i = 0; i < area->regions; i++, region->offset += size) {
			if (offset >= region->offset + size)
				continue;
			region->area = *area;
			region->area.base += req->chip;
			region->index = i;
			region->addr = region->area.base + area->first * stride + i * size;
			region->size = size;
			return true;
		}
	}

	return false;
}

/* The size of one chip's address space. */
static u32 stnor_otp_size(const struct stnor_otp_request *req)
{
	struct stnor_otp_region end;

	stnor_otp_find(req, U32_MAX, &end);

	return end.offset;
}

/* The size of the address space of all chips together. */
static u32 stnor_otp_total(const struct stnor_otp_request *req)
{
	return stnor_chips_end_to_end(req->seq.nor) * stnor_otp_size(req);
}

static struct stnor_otp_request *stnor_otp_request_of(struct stnor_sequence *seq)
{
	return container_of(seq, struct stnor_otp_request, seq);
}

/*
 * Run the sequence for one chip. No bank can be read while OTP is programmed, so that waits for
 * all pointers. A read waits only for pointers into the banks that hold OTP.
 */
static int stnor_otp_run_chip(struct stnor_otp_request *req)
{
	const struct stnor_otp_area *area;
	u32 first = U32_MAX, last = 0;

	req->seq.addr = req->offset;
	if ((!req->to && !req->info) || !req->areas->ops)
		return stnor_run_sequence(&req->seq, req->chip, req->seq.nor->mtd.size);

	for (area = req->areas; area->ops; area++) {
		first = min(first, area->base);
		last = max(last, area->base);
	}

	return stnor_run_sequence(&req->seq, req->chip + first, req->chip + last + 1);
}

/* Call @run for each chip's part of a request, ignoring whatever lies beyond the address space. */
static int stnor_otp_run(struct stnor_otp_request *req, u64 offset, size_t len, size_t *retlen,
			 const char *what, int (*run)(struct stnor_sequence *seq))
{
	u32 size = stnor_otp_size(req);
	int err = 0;

	req->seq.what = what;
	req->seq.run = run;
	for (*retlen = 0; *retlen < len && offset < stnor_otp_total(req) && !err;) {
		req->chip = (u32)offset / size * req->seq.nor->geometry.chip_size;
		req->offset = (u32)offset % size;
		req->len = min_t(size_t, len - *retlen, size - req->offset);
		req->done = 0;

		err = stnor_otp_run_chip(req);
		if (!err)
			req->done = req->len;
		if (req->to)
			req->to += req->done;
		if (req->from)
			req->from += req->done;
		*retlen += req->done;
		offset += req->done;
	}

	return err;
}

/* Returns how many chips have the region locked. */
static unsigned int stnor_otp_locked(struct stnor *nor, const struct stnor_otp_region *region)
{
	struct stnor_vote vote = { };

	while (stnor_vote(&vote, region->area.ops->locked_chips(nor, &region->area, region->index)))
		;

	return vote.value;
}

static u32 stnor_otp_value(struct stnor *nor, const struct stnor_otp_ops *ops, u32 addr)
{
	struct stnor_vote vote = { };

	while (stnor_vote(&vote, ops->read(nor, addr)))
		;

	return vote.value;
}

/* Fill in one chip's regions, as far as there is room. The length and progress count regions. */
static int stnor_otp_chip_info(struct stnor_sequence *seq)
{
	struct stnor_otp_request *req = stnor_otp_request_of(seq);
	struct stnor *nor = seq->nor;
	u32 start = req->chip / nor->geometry.chip_size * stnor_otp_size(req);
	struct stnor_otp_region region;
	u32 offset, i = req->done;

	for (offset = 0; stnor_otp_find(req, offset, &region); offset += region.size, i++) {
		if (i >= req->room)
			continue;
		req->info[i].start = start + offset;
		req->info[i].length = region.size;
		/* A region locked in only some chips is shown unlocked, to be locked again. */
		req->info[i].locked = req->areas == nor->params.factory_otp ||
				      stnor_otp_locked(nor, &region) == nor->chips;
	}
	req->len = i - req->done;

	return 0;
}

static int stnor_otp_info(struct stnor *nor, const struct stnor_otp_area *areas, size_t len,
			  size_t *retlen, struct otp_info *info)
{
	struct stnor_otp_request req = {
		.seq = { .nor = nor, .what = "OTP query", .run = stnor_otp_chip_info },
		.areas = areas,
		.info = info,
		.room = len / sizeof(*info),
	};
	int err;

	for (; req.chip < nor->mtd.size; req.chip += nor->geometry.chip_size) {
		err = stnor_otp_run_chip(&req);
		if (err)
			return err;
		req.done += req.len;
	}
	if (req.done > req.room)
		return -ENOSPC;

	*retlen = req.done * sizeof(*info);
	return 0;
}

/* The bus word that holds a byte of OTP. */
struct stnor_otp_word {
	struct stnor_otp_region region;	/* the region that holds the word */
	u32 addr;			/* its address on the bus */
	u32 skip;			/* how many of its bytes come before the requested byte */
	u32 count;			/* how many of its remaining bytes belong to the request */
	u32 value;			/* its contents */
	u8 bytes[sizeof(u32)];		/* its contents, in address order */
};

/* Read the word that holds the next byte of a request, after the first @done bytes. */
static void stnor_otp_fetch(const struct stnor_otp_request *req, u32 done,
			    struct stnor_otp_word *word)
{
	struct stnor *nor = req->seq.nor;
	u32 offset = req->offset + done;

	stnor_otp_find(req, offset, &word->region);
	word->skip = offset % nor->width;
	word->count = min(req->len - done, nor->width - word->skip);
	word->addr = word->region.addr + offset - word->region.offset - word->skip;
	word->value = stnor_otp_value(nor, word->region.area.ops, word->addr);
	stnor_unpack(nor, word->value, word->bytes);
}

static int stnor_otp_read_chip(struct stnor_sequence *seq)
{
	struct stnor_otp_request *req = stnor_otp_request_of(seq);
	struct stnor_otp_word word;
	u32 done;

	for (done = 0; done < req->len; done += word.count) {
		stnor_otp_fetch(req, done, &word);
		memcpy(req->to + done, word.bytes + word.skip, word.count);
	}

	return 0;
}

static int stnor_otp_read(struct stnor *nor, const struct stnor_otp_area *areas, loff_t from,
			  size_t len, size_t *retlen, u8 *buf)
{
	struct stnor_otp_request req = { .seq.nor = nor, .areas = areas, .to = buf };

	return stnor_otp_run(&req, from, len, retlen, "OTP read", stnor_otp_read_chip);
}

/* Read the word that holds the byte after the first @done, and return it with the new data. */
static u32 stnor_otp_merge(struct stnor_otp_request *req, u32 done, struct stnor_otp_word *word)
{
	req->seq.addr = req->offset + done;
	stnor_otp_fetch(req, done, word);
	memcpy(word->bytes + word->skip, req->from + done, word->count);

	return stnor_pack(req->seq.nor, word->bytes);
}

static int stnor_otp_check_chip(struct stnor_sequence *seq)
{
	struct stnor_otp_request *req = stnor_otp_request_of(seq);
	struct stnor_otp_word word;
	u32 done, value;

	for (done = req->done; done < req->len; done += word.count) {
		value = stnor_otp_merge(req, done, &word);
		if (stnor_otp_locked(seq->nor, &word.region))
			return stnor_fail(&seq->claim, -EROFS, "the region is locked");
		if (value & ~word.value)
			return stnor_reject(&seq->claim, "a bit there is already 0");
	}

	return 0;
}

/* A word whose program has failed may read right, so it is programmed @again whatever it holds. */
static int stnor_otp_write_word(struct stnor_otp_request *req, bool again)
{
	struct stnor_claim *claim = &req->seq.claim;
	const struct stnor_otp_ops *ops;
	struct stnor_otp_word word;
	u32 value = stnor_otp_merge(req, req->done, &word);
	int err;

	ops = word.region.area.ops;
	if (value != word.value || (again && value != claim->nor->ones)) {
		err = ops->program(claim, word.addr, value);
		if (err)
			return err;
		if (stnor_otp_value(claim->nor, ops, word.addr) != value) {
			stnor_mark_lost(claim->die);
			return stnor_cells_failed(claim, false);
		}
	}

	/* The read-back counts only if the chip still responds. */
	err = stnor_check_present(claim);
	if (!err)
		req->done += word.count;

	return err;
}

static int stnor_otp_write_chip(struct stnor_sequence *seq)
{
	struct stnor_otp_request *req = stnor_otp_request_of(seq);
	u32 first = req->done;
	int err;

	err = stnor_otp_check_chip(seq) ?: stnor_vpp_on(&seq->claim);
	while (!err && req->done < req->len)
		err = stnor_otp_write_word(req, seq->claim.repeated && req->done == first);

	return err;
}

/* OTP cannot be erased, so nothing is programmed unless every chip can take its part. */
static int stnor_write_user_otp(struct mtd_info *mtd, loff_t to, size_t len, size_t *retlen,
				const u8 *buf)
{
	struct stnor *nor = mtd_to_stnor(mtd);
	const struct stnor_otp_area *areas = nor->params.user_otp;
	struct stnor_otp_request req = { .seq.nor = nor, .areas = areas, .from = buf };
	size_t checked;
	int err;

	if (mtd->size > nor->geometry.chip_size) {
		err = stnor_otp_run(&req, to, len, &checked, "OTP write", stnor_otp_check_chip);
		if (err)
			return err;
		req.from = buf;
	}

	return stnor_otp_run(&req, to, len, retlen, "OTP write", stnor_otp_write_chip);
}

/* A lock that has failed may read as set, so it is set @again. */
static int stnor_otp_lock_region(struct stnor_claim *claim, const struct stnor_otp_region *region,
				 bool again)
{
	struct stnor *nor = claim->nor;
	int err;

	if (!again && stnor_otp_locked(nor, region) == nor->chips)
		return stnor_check_present(claim);

	err = stnor_vpp_on(claim) ?: region->area.ops->lock(claim, &region->area, region->index);
	if (err)
		return err;
	if (stnor_otp_locked(nor, region) != nor->chips)
		return stnor_fail_lost(claim, "a lock did not take effect");

	return stnor_check_present(claim);
}

static int stnor_otp_lock_chip(struct stnor_sequence *seq)
{
	struct stnor_otp_request *req = stnor_otp_request_of(seq);
	bool again = seq->claim.repeated;
	struct stnor_otp_region region;
	int err;

	for (; req->done < req->len; req->done += region.size, again = false) {
		seq->addr = req->offset + req->done;
		stnor_otp_find(req, seq->addr, &region);
		err = stnor_otp_lock_region(&seq->claim, &region, again);
		if (err)
			return err;
	}

	return 0;
}

static bool stnor_otp_on_boundary(const struct stnor_otp_request *req, u32 offset)
{
	struct stnor_otp_region region;

	offset %= stnor_otp_size(req);
	stnor_otp_find(req, offset, &region);

	return region.offset == offset;
}

static int stnor_lock_user_otp(struct mtd_info *mtd, loff_t from, size_t len)
{
	struct stnor *nor = mtd_to_stnor(mtd);
	struct stnor_otp_request req = { .seq.nor = nor, .areas = nor->params.user_otp };
	u32 total = stnor_otp_total(&req);
	size_t done;

	if ((u64)from > total || len > total - from || !stnor_otp_on_boundary(&req, from) ||
	    !stnor_otp_on_boundary(&req, from + len))
		return -EINVAL;

	return stnor_otp_run(&req, from, len, &done, "OTP lock", stnor_otp_lock_chip);
}

static int stnor_factory_otp_info(struct mtd_info *mtd, size_t len, size_t *retlen,
				  struct otp_info *info)
{
	struct stnor *nor = mtd_to_stnor(mtd);

	return stnor_otp_info(nor, nor->params.factory_otp, len, retlen, info);
}

static int stnor_user_otp_info(struct mtd_info *mtd, size_t len, size_t *retlen,
			       struct otp_info *info)
{
	struct stnor *nor = mtd_to_stnor(mtd);

	return stnor_otp_info(nor, nor->params.user_otp, len, retlen, info);
}

static int stnor_read_factory_otp(struct mtd_info *mtd, loff_t from, size_t len, size_t *retlen,
				  u8 *buf)
{
	struct stnor *nor = mtd_to_stnor(mtd);

	return stnor_otp_read(nor, nor->params.factory_otp, from, len, retlen, buf);
}

static int stnor_read_user_otp(struct mtd_info *mtd, loff_t from, size_t len, size_t *retlen,
			       u8 *buf)
{
	struct stnor *nor = mtd_to_stnor(mtd);

	return stnor_otp_read(nor, nor->params.user_otp, from, len, retlen, buf);
}

/*
 * Read the unique number of each of the chips side by side at address 0. The result does not
 * depend on the byte order of the bus.
 */
static void stnor_read_unique(struct stnor *nor)
{
	const struct stnor_otp_area *area = nor->params.factory_otp;
	unsigned int bits = BITS_PER_BYTE * nor->width / nor->chips;
	u32 addr = area->base + area->first * nor->stride;
	unsigned int shift, chip;

	nor->has_unique = area->words * nor->stride >= sizeof(u64) * nor->chips;
	if (!nor->has_unique)
		return;

	for (shift = 0; shift < BITS_PER_TYPE(u64); shift += bits, addr += nor->width) {
		u32 word = stnor_otp_value(nor, area->ops, addr);

		for (chip = 0; chip < nor->chips; chip++)
			nor->unique[chip] |= (u64)stnor_from_bus(nor, word, chip) << shift;
	}
}

/* Called at probe before the MTD is registered, so the chip is read without a claim. */
void stnor_init_otp(struct stnor *nor)
{
	struct mtd_info *mtd = &nor->mtd;

	if (nor->params.factory_otp) {
		stnor_read_unique(nor);
		mtd->_get_fact_prot_info = stnor_factory_otp_info;
		mtd->_read_fact_prot_reg = stnor_read_factory_otp;
	}
	if (nor->params.user_otp) {
		mtd->_get_user_prot_info = stnor_user_otp_info;
		mtd->_read_user_prot_reg = stnor_read_user_otp;
		mtd->_write_user_prot_reg = stnor_write_user_otp;
		mtd->_lock_user_prot_reg = stnor_lock_user_otp;
	}
}
