// SPDX-License-Identifier: GPL-2.0
/*
 * One-time programmable memory, and the unique device number.
 *
 * The regions of an address space follow each other without gaps. Their bytes are
 * in bus order, as the array's are, so chips side by side share each region.
 */
#include "internal.h"

/**
 * struct stnor_otp_region - what one lock bit covers
 * @area: which it is part of
 * @index: its number there
 * @offset: its offset for the user
 * @addr: its address on the bus
 * @size: in bytes
 */
struct stnor_otp_region {
	const struct stnor_otp_area *area;
	unsigned int index;
	u32 offset;
	u32 addr;
	u32 size;
};

/* Find the region that holds @offset. If none does, @region is empty and at the end. */
static bool stnor_otp_find(const struct stnor *nor, const struct stnor_otp_area *area, u64 offset,
			   struct stnor_otp_region *region)
{
	*region = (struct stnor_otp_region) { };

	for (; area->ops; area++) {
		u32 size = area->words * nor->stride;
		unsigned int i;

		for (i = 0; i < area->regions; i++, region->offset += size) {
			if (offset >= region->offset + size)
				continue;
			region->area = area;
			region->index = i;
			region->addr = area->first * nor->stride + i * size;
			region->size = size;
			return true;
		}
	}

	return false;
}

/*
 * A chip that is reset inside a query answers with array data, and what is done
 * here on the strength of an answer is for good. So it takes two that agree.
 */
static unsigned int stnor_otp_locked(struct stnor *nor, const struct stnor_otp_region *region)
{
	const struct stnor_otp_ops *ops = region->area->ops;
	unsigned int chips = ops->locked_chips(nor, region->area, region->index);

	if (chips == ops->locked_chips(nor, region->area, region->index))
		return chips;

	return ops->locked_chips(nor, region->area, region->index);
}

static u32 stnor_otp_value(struct stnor *nor, const struct stnor_otp_ops *ops, u32 addr)
{
	u32 value = ops->read(nor, addr);

	return value == ops->read(nor, addr) ? value : ops->read(nor, addr);
}

static int stnor_otp_info(struct stnor *nor, const struct stnor_otp_area *areas, size_t len,
			  size_t *retlen, struct otp_info *info)
{
	struct stnor_otp_region region;
	struct stnor_claim claim;
	size_t used = 0;
	u32 offset;
	int err;

	err = stnor_begin_command(&claim, nor, 0, "OTP query");
	if (err)
		return err;

	for (offset = 0; stnor_otp_find(nor, areas, offset, &region); offset += region.size) {
		used += sizeof(*info);
		if (used > len)
			break;
		info->start = offset;
		info->length = region.size;
		/* A lock that some of the chips lack has to be given again. */
		info->locked = areas == nor->factory_otp ||
			       stnor_otp_locked(nor, &region) == nor->chips;
		info++;
	}

	err = stnor_end_command(&claim, offset, 0);
	if (err || used > len)
		return err ?: -ENOSPC;

	*retlen = used;
	return 0;
}

/* How much of a request lies inside the address space. */
static u32 stnor_otp_clamp(const struct stnor *nor, const struct stnor_otp_area *areas,
			   u64 offset, size_t len)
{
	struct stnor_otp_region end;

	stnor_otp_find(nor, areas, U64_MAX, &end);

	return offset < end.offset ? min_t(u64, len, end.offset - offset) : 0;
}

/**
 * struct stnor_otp_word - the bus word that holds a byte of OTP
 * @region: where it is
 * @addr: its address on the bus
 * @skip: how many of its bytes come before the one asked for
 * @count: how many from there on belong to the request
 * @value: what it holds
 * @bytes: the same, in address order
 */
struct stnor_otp_word {
	struct stnor_otp_region region;
	u32 addr;
	u32 skip;
	u32 count;
	u32 value;
	u8 bytes[sizeof(u32)];
};

static void stnor_otp_fetch(struct stnor *nor, const struct stnor_otp_area *areas, u32 offset,
			    u32 len, struct stnor_otp_word *word)
{
	stnor_otp_find(nor, areas, offset, &word->region);
	word->skip = offset % nor->width;
	word->count = min(len, nor->width - word->skip);
	word->addr = word->region.addr + offset - word->region.offset - word->skip;
	word->value = stnor_otp_value(nor, word->region.area->ops, word->addr);
	stnor_unpack(nor, word->value, word->bytes);
}

static int stnor_otp_read(struct stnor *nor, const struct stnor_otp_area *areas, loff_t from,
			  size_t len, size_t *retlen, u8 *buf)
{
	struct stnor_otp_word word;
	struct stnor_claim claim;
	u32 done;
	int err;

	len = stnor_otp_clamp(nor, areas, from, len);
	err = stnor_begin_command(&claim, nor, 0, "OTP read");
	if (err)
		return err;

	for (done = 0; done < len; done += word.count) {
		stnor_otp_fetch(nor, areas, from + done, len - done, &word);
		memcpy(buf + done, word.bytes + word.skip, word.count);
	}

	err = stnor_end_command(&claim, from, 0);
	*retlen = err ? 0 : len;
	return err;
}

/* Merge the new bytes into @word. Unless @program, only check that they could go there. */
static int stnor_otp_write_word(struct stnor_claim *claim, struct stnor_otp_word *word,
				const u8 *data, bool program)
{
	const struct stnor_otp_ops *ops = word->region.area->ops;
	struct stnor *nor = claim->nor;
	u32 value;
	int err;

	memcpy(word->bytes + word->skip, data, word->count);
	value = stnor_pack(nor, word->bytes);

	if (!program) {
		if (stnor_otp_locked(nor, &word->region))
			return stnor_fail(claim, -EROFS, "the region is locked");
		if (value & ~word->value)
			return stnor_fail(claim, -EIO, "a bit there is already 0");
		return 0;
	}

	err = value == word->value ? 0 : ops->program(claim, word->addr, value);
	if (!err && ops->read(nor, word->addr) != value)
		return stnor_lose(claim, "the data did not stick");

	return err;
}

static int stnor_otp_write_pass(struct stnor_claim *claim, u32 to, u32 len, const u8 *buf,
				u32 *done, bool program)
{
	struct stnor *nor = claim->nor;
	struct stnor_otp_word word;
	int err;

	for (*done = 0; *done < len; *done += word.count) {
		stnor_otp_fetch(nor, nor->user_otp, to + *done, len - *done, &word);
		err = stnor_otp_write_word(claim, &word, buf + *done, program);
		if (err)
			return err;
	}

	return 0;
}

/* There is no second try, so nothing is programmed unless all of it can be. */
static int stnor_write_user_otp(struct mtd_info *mtd, loff_t to, size_t len, size_t *retlen,
				const u8 *buf)
{
	struct stnor *nor = mtd_to_stnor(mtd);
	struct stnor_claim claim;
	u32 done;
	int err;

	len = stnor_otp_clamp(nor, nor->user_otp, to, len);
	err = stnor_begin_command(&claim, nor, 0, "OTP write");
	if (err)
		return err;

	err = stnor_otp_write_pass(&claim, to, len, buf, &done, false) ?: stnor_vpp_on(&claim);
	if (!err) {
		err = stnor_otp_write_pass(&claim, to, len, buf, &done, true);
		/* What was read back from a chip that has since gone proves nothing. */
		if (err == -ETIMEDOUT || (!claim.die->lost && !stnor_check_present(&claim)))
			*retlen = done;
		else
			err = err ?: -EIO;
	}

	return stnor_end_command(&claim, to + done, err);
}

static int stnor_otp_lock_region(struct stnor_claim *claim, const struct stnor_otp_region *region)
{
	struct stnor *nor = claim->nor;
	int err;

	if (stnor_otp_locked(nor, region) == nor->chips)
		return 0;

	err = stnor_vpp_on(claim) ?: region->area->ops->lock(claim, region->area, region->index);
	if (!err && stnor_otp_locked(nor, region) != nor->chips)
		return stnor_lose(claim, "the lock did not take effect");

	return err;
}

static bool stnor_otp_on_boundary(struct stnor *nor, u64 offset)
{
	struct stnor_otp_region region;

	stnor_otp_find(nor, nor->user_otp, offset, &region);

	return region.offset == offset;
}

static int stnor_lock_user_otp(struct mtd_info *mtd, loff_t from, size_t len)
{
	struct stnor *nor = mtd_to_stnor(mtd);
	struct stnor_otp_region region;
	struct stnor_claim claim;
	u32 offset;
	int err;

	if (stnor_otp_clamp(nor, nor->user_otp, from, len) != len ||
	    !stnor_otp_on_boundary(nor, from) || !stnor_otp_on_boundary(nor, from + len))
		return -EINVAL;

	err = stnor_begin_command(&claim, nor, 0, "OTP lock");
	if (err)
		return err;

	for (offset = from; offset < from + len; offset += region.size) {
		stnor_otp_find(nor, nor->user_otp, offset, &region);
		err = stnor_otp_lock_region(&claim, &region);
		if (err)
			break;
	}

	return stnor_end_command(&claim, offset, err);
}

static int stnor_factory_otp_info(struct mtd_info *mtd, size_t len, size_t *retlen,
				  struct otp_info *info)
{
	struct stnor *nor = mtd_to_stnor(mtd);

	return stnor_otp_info(nor, nor->factory_otp, len, retlen, info);
}

static int stnor_user_otp_info(struct mtd_info *mtd, size_t len, size_t *retlen,
			       struct otp_info *info)
{
	struct stnor *nor = mtd_to_stnor(mtd);

	return stnor_otp_info(nor, nor->user_otp, len, retlen, info);
}

static int stnor_read_factory_otp(struct mtd_info *mtd, loff_t from, size_t len, size_t *retlen,
				  u8 *buf)
{
	struct stnor *nor = mtd_to_stnor(mtd);

	return stnor_otp_read(nor, nor->factory_otp, from, len, retlen, buf);
}

static int stnor_read_user_otp(struct mtd_info *mtd, loff_t from, size_t len, size_t *retlen,
			       u8 *buf)
{
	struct stnor *nor = mtd_to_stnor(mtd);

	return stnor_otp_read(nor, nor->user_otp, from, len, retlen, buf);
}

/* Each chip's number as the chip sees it, whatever the bus does to its bytes. */
static void stnor_read_unique(struct stnor *nor)
{
	const struct stnor_otp_area *area = nor->factory_otp;
	unsigned int bits = BITS_PER_BYTE * nor->width / nor->chips;
	u32 addr = area->first * nor->stride;
	unsigned int shift, chip;

	for (shift = 0; shift < BITS_PER_TYPE(u64); shift += bits, addr += nor->width) {
		u32 word = area->ops->read(nor, addr);

		for (chip = 0; chip < nor->chips; chip++)
			nor->unique[chip] |= (u64)stnor_from_bus(nor, word, chip) << shift;
	}
}

/* At probe, before anybody else can reach the chip. */
void stnor_init_otp(struct stnor *nor)
{
	struct mtd_info *mtd = &nor->mtd;

	if (nor->factory_otp) {
		stnor_read_unique(nor);
		mtd->_get_fact_prot_info = stnor_factory_otp_info;
		mtd->_read_fact_prot_reg = stnor_read_factory_otp;
	}
	if (nor->user_otp) {
		mtd->_get_user_prot_info = stnor_user_otp_info;
		mtd->_read_user_prot_reg = stnor_read_user_otp;
		mtd->_write_user_prot_reg = stnor_write_user_otp;
		mtd->_lock_user_prot_reg = stnor_lock_user_otp;
	}
}
