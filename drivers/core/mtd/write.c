// SPDX-License-Identifier: GPL-2.0
/*
 * Implements mtd_write(): one claim after another, each within a block, and retries.
 */
#include <linux/bitops.h>

#include "../internal.h"

/* The smallest write that uses VPPH. It wears the chip, so file systems do without it. */
#define STNOR_BULK_WRITE	SZ_8K

static bool stnor_may_use_multiword(struct stnor_writer *w, const struct stnor_block *block)
{
	struct stnor_claim *claim = w->claim;
	struct stnor *nor = claim->nor;
	/* An erase that is only being checked has left the chip idle. */
	bool suspended = claim->in_suspend && claim->die->arbiter.erase.op;

	if (!nor->params.start_multiword || !stnor_fast(nor) || suspended ||
	    stnor_in_second_way(w->ladder) || stnor_avoids(nor, w->ladder, STNOR_BY_MULTIWORD))
		return false;

	return !nor->params.may_use_multiword || nor->params.may_use_multiword(claim, block);
}

/* How many bytes factory program can take from here: whole buffers, none all ones. */
static u32 stnor_factory_length(struct stnor *nor, const struct stnor_writer *w, u32 end)
{
	struct stnor_die *die = stnor_die_at(nor, w->addr);
	u32 size = stnor_buffer_size(nor);
	u32 len = 0;

	if (!nor->params.factory_program || !IS_ALIGNED(w->addr, size) ||
	    !stnor_may_use_vpph(nor, STNOR_VPPH_PROGRAM, w->addr) ||
	    stnor_avoids(nor, w->ladder, STNOR_BY_FACTORY))
		return 0;

	/* No bank can be read during factory program, so the die must have no pointer. */
	if (stnor_has_pointer(nor, die->start, die->end))
		return 0;

	while (w->addr + len + size <= end && !stnor_is_padding(w->data + len, size))
		len += size;

	return len;
}

/* How many cells of the batch are at @level, 0x00 or 0xff, where its data is not. */
static u32 stnor_count_wrong_bits(const struct stnor_writer *w, u8 level)
{
	struct stnor *nor = w->claim->nor;
	u8 cells[sizeof(u32)];
	u32 addr, count = 0;

	for (addr = w->addr; addr < w->tried; addr++) {
		if (addr == w->addr || addr % nor->width == 0)
			stnor_read_zeros(nor, round_down(addr, nor->width), cells);
		count += hweight8((w->data[addr - w->addr] ^ level) &
				  ~(cells[addr % nor->width] ^ level));
	}

	return count;
}

/* Program where a strapped WP pin may be to blame for a failure. It is not if a cell changes. */
static int stnor_program_under_wp(struct stnor_writer *w, u32 end)
{
	struct stnor_claim *claim = w->claim;
	struct stnor_writer first = *w;
	u32 before;
	int err;

	first.tried = min(end, w->addr + claim->nor->mtd.writebufsize);
	before = stnor_count_wrong_bits(&first, 0xff);
	err = stnor_program_batches(w, end);
	if (err == -EIO && !claim->die->lost && stnor_count_wrong_bits(&first, 0xff) < before)
		claim->accepted = true;

	return err;
}

/*
 * How much of the batch that failed to count if the write fails too: the bytes before the first
 * wrong one, but never all. JFFS2 takes a count of 0 to mean that the place is still blank, and
 * would use it again and again, so that is avoided unless it is true.
 */
static u32 stnor_count_failed_batch(const struct stnor_writer *w, u32 start)
{
	u32 len = w->tried - w->addr;
	u32 count = stnor_compare(w->claim, w->addr, w->data, len);

	if (!count && w->addr == start && !stnor_is_blank(w->claim, w->addr, w->tried))
		count = 1;

	return min(count, w->end - w->addr - 1);
}

/*
 * Whether the batch that failed suggests that no pin has stopped it: it is not blank. That could be
 * old data, so the ends of a chip are left out, since a WP pin guards those.
 */
static bool stnor_seems_unguarded(const struct stnor_writer *w)
{
	struct stnor *nor = w->claim->nor;
	u32 from_end = (w->addr + nor->mtd.erasesize) % nor->geometry.chip_size;

	return from_end >= 2 * nor->mtd.erasesize && !stnor_is_blank(w->claim, w->addr, w->tried);
}

/*
 * Write as much of one block as one claim allows, or after a failure only the batch that failed.
 * Sets @count to the number of bytes from @start on that mtd_write() would report.
 */
static int stnor_write_some(struct stnor *nor, struct stnor_writer *w, u32 start, bool bulk,
			    size_t *count)
{
	struct stnor_block block = stnor_block_at(nor, w->addr);
	u32 end = w->ladder->failures ? w->tried : min(w->end, block.start + block.size);
	u32 factory = bulk ? stnor_factory_length(nor, w, end) : 0;
	struct stnor_die *die = stnor_die_at(nor, w->addr);
	struct stnor_claim *claim = w->claim;
	int err;

	/* The second way is also never in an erase suspend, in which a chip may take less. */
	if (factory)
		err = stnor_begin(claim, nor, STNOR_EXCLUSIVE, die->start, die->end, "write");
	else
		err = stnor_begin(claim, nor,
				  stnor_in_second_way(w->ladder) ? STNOR_EXCLUSIVE : STNOR_PROGRAM,
				  block.start, block.start + block.size, "write");
	if (err)
		return err;

	w->proven = w->addr;
	w->tried = max(w->tried, w->addr + 1);
	err = stnor_check_writable(claim, &block) ?: stnor_vpp_on(claim);
	if (!err && factory)
		err = stnor_check_present(claim);
	if (err)
		return stnor_end_try(w->ladder, claim, w->addr, err);

	if (bulk)
		stnor_vpph_on(claim, STNOR_VPPH_PROGRAM);
	w->multiword = stnor_may_use_multiword(w, &block);
	if (factory && claim->vpph)
		err = stnor_program_factory(w, factory);
	else if (stnor_wp_is_hidden(nor, &block))
		err = stnor_program_under_wp(w, end);
	else
		err = stnor_program_batches(w, end);
	err = stnor_diagnose(w->ladder, claim, &block, err);

	/* What a dead bus would read back too counts only if the chip is still there. */
	if (!err && w->proven < w->addr)
		err = stnor_check_present(claim);
	if (claim->die->lost || claim->die->unreachable) {
		w->data -= w->addr - w->proven;
		w->addr = w->proven;
	}

	*count = w->addr - start;
	if (err != -EIO || claim->die->lost)
		return stnor_end_try(w->ladder, claim, w->addr, err);

	/* In a suspend, the chip may not have been asked whether it is in read mode. */
	*count += stnor_count_failed_batch(w, start);
	if (!claim->in_suspend && stnor_count_wrong_bits(w, 0x00))
		err = stnor_reject(claim, "the range is not erased");
	else if (stnor_seems_unguarded(w))
		w->ladder->took_data = true;

	return stnor_end_try(w->ladder, claim, start + *count, err);
}

int stnor_write(struct mtd_info *mtd, loff_t to, size_t len, size_t *retlen, const u8 *buf)
{
	struct stnor *nor = mtd_to_stnor(mtd);
	struct stnor_ladder ladder = { };
	struct stnor_claim claim;
	struct stnor_writer w = {
		.claim = &claim,
		.ladder = &ladder,
		.addr = to,
		.end = to + len,
		.data = buf,
	};
	int err = 0;

	stnor_lift_powerup_locks(nor, w.addr, w.end);

	*retlen = 0;
	while (w.addr < w.end && err >= 0) {
		u32 addr = w.addr;

		err = stnor_write_some(nor, &w, to, len >= STNOR_BULK_WRITE && !ladder.failures,
				       retlen);
		if (err < 0 || (!err && ladder.failures && w.addr >= w.tried))
			stnor_leave_ladder(nor, &ladder, STNOR_PROGRAM, addr, err);
	}

	return err;
}

/* JFFS2 passes a node's header and data apart. Written apart, they cost a further command. */
int stnor_writev(struct mtd_info *mtd, const struct kvec *vecs, unsigned long count, loff_t to,
		 size_t *retlen)
{
	unsigned long i;
	size_t len = 0;
	u8 *buf;
	int err;

	for (i = 0; i < count; i++)
		len += vecs[i].iov_len;
	buf = kvmalloc(len, GFP_NOIO);
	if (!buf)
		return -ENOMEM;

	for (i = 0, len = 0; i < count; len += vecs[i++].iov_len)
		memcpy(buf + len, vecs[i].iov_base, vecs[i].iov_len);
	err = mtd_write(mtd, to, len, retlen, buf);
	kvfree(buf);

	return err;
}
