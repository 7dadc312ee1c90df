// SPDX-License-Identifier: GPL-2.0
/*
 * Implements mtd_write().
 *
 * A write is split into batches: one aligned multi-word program, one write buffer, or a few
 * single words. Each batch is programmed and then read back. Between batches the writer
 * releases the die if another claim is waiting.
 */
#include <linux/sizes.h>
#include <linux/string.h>

#include "internal.h"

/* For a chip without a write buffer. This many words take about as long as a buffer does. */
#define STNOR_WORDS_PER_BATCH	32

/*
 * The smallest write that uses VPPH. VPPH wears the chip, so the small writes that file systems
 * make do without it.
 */
#define STNOR_BULK_WRITE	SZ_8K

/* Every block that UBI uses starts with this. */
#define STNOR_UBI_MAGIC		"UBI#"

/**
 * struct stnor_writer - a write in progress
 * @claim: the claim on the block being written
 * @addr: everything before this address has been written and verified
 * @end: the address after the range
 * @data: the data for @addr
 * @bulk: the request is large enough for VPPH
 * @multiword: the aligned multi-word program may be used under this claim
 * @unexplained: the read-back differs although the chip reported no error
 */
struct stnor_writer {
	struct stnor_claim claim;
	u32 addr;
	u32 end;
	const u8 *data;
	bool bulk;
	bool multiword;
	bool unexplained;
};

/* A batch of all ones needs no program command. It is only read back. */
static bool stnor_is_padding(struct stnor *nor, const u8 *data, u32 len)
{
	return stnor_fast(nor) && *data == 0xff && !memchr_inv(data, 0xff, len);
}

/*
 * Pad a batch to the range from @start to @end. Whole words of padding are all ones, and the
 * caller has seen that they are blank. A word that the batch covers in part keeps the zeros of
 * its other bytes, since some parts report a failure if a 1 is programmed over a 0.
 */
static const u8 *stnor_pad(struct stnor_writer *w, u32 len, u32 start, u32 end)
{
	const u32 edges[] = { w->addr, w->addr + len };
	struct stnor *nor = w->claim.nor;
	u8 *padded = w->claim.die->padded;
	unsigned int i;

	if (end - start == len)
		return w->data;

	memset(padded, 0xff, end - start);
	for (i = 0; i < ARRAY_SIZE(edges); i++) {
		u32 word = round_down(edges[i], nor->width);

		if (word != edges[i])
			stnor_read_zeros(nor, word, padded + (word - start));
	}
	memcpy(padded + (w->addr - start), w->data, len);

	return padded;
}

static int stnor_program(struct stnor_op *op, const u8 *data, u32 len,
			 int (*start)(struct stnor_op *op, const u8 *data, u32 len))
{
	int err = start(op, data, len);

	stnor_count(op->claim->nor, STNOR_PROGRAMS);

	return err ?: stnor_wait(op);
}

/* The chip is idle between words, so this loop does as little as possible. */
static int stnor_program_words(struct stnor_writer *w, u32 *len)
{
	struct stnor_op op = { .claim = &w->claim, .step = STNOR_STEP_WORD };
	struct stnor *nor = w->claim.nor;
	u32 addr = round_down(w->addr, nor->width);
	u32 end = round_up(w->addr + *len, nor->width);
	const u8 *data = stnor_pad(w, *len, addr, end);
	bool skip = stnor_fast(nor);
	int err;

	for (; addr < end; addr += nor->width, data += nor->width) {
		if (*data == 0xff && skip && stnor_pack(nor, data) == nor->ones)
			continue;

		op.addr = addr;
		err = stnor_program(&op, data, nor->width, nor->cmdset->start_word);
		if (err) {
			*len = max(addr, w->addr) - w->addr;
			return err;
		}
	}

	return 0;
}

static int stnor_program_load(struct stnor_op *op, const u8 *data, u32 len)
{
	struct stnor *nor = op->claim->nor;

	if (op->step == STNOR_STEP_PAGE)
		return stnor_program(op, data, len, nor->params.start_page);

	return stnor_program(op, data, len, nor->cmdset->start_buffer);
}

static u32 stnor_find_unsafe(const struct stnor_op *op, const u8 *data, u32 len)
{
	const struct stnor_cmdset *cmdset = op->claim->nor->cmdset;

	return cmdset->find_unsafe ? cmdset->find_unsafe(op, data, len) : len;
}

/*
 * Program single words instead of the load of @op. The batch is cut to the time that the load
 * would have taken, since readers have to wait for its end.
 */
static int stnor_program_words_instead(struct stnor_writer *w, u32 *len, const struct stnor_op *op)
{
	struct stnor *nor = w->claim.nor;
	const struct stnor_time *times = nor->params.times;
	u32 words = times[op->step].typical_us / (times[STNOR_STEP_WORD].typical_us ?: 1);

	*len = min(*len, max(words, 1U) * nor->width - w->addr % nor->width);

	return stnor_program_words(w, len);
}

/*
 * Load a buffer without its word at @unsafe, and then program that word alone. The load has
 * ones in its place. If the word is not blank, or the load is still unsafe, use only single words.
 */
static int stnor_program_around(struct stnor_writer *w, u32 *len, struct stnor_op *op,
				const u8 *data, u32 count, u32 unsafe)
{
	struct stnor_op single = { .claim = op->claim, .step = STNOR_STEP_WORD };
	struct stnor *nor = op->claim->nor;
	u8 *load = op->claim->die->padded;
	u8 word[sizeof(u32)];
	int err;

	single.addr = op->addr + unsafe;
	memcpy(word, data + unsafe, nor->width);
	memmove(load, data, count);
	memset(load + unsafe, 0xff, nor->width);
	if (stnor_find_unsafe(op, load, count) < count ||
	    !stnor_is_blank(op->claim, single.addr, single.addr + nor->width))
		return stnor_program_words_instead(w, len, op);

	err = stnor_program_load(op, load, count) ?:
	      stnor_program(&single, word, nor->width, nor->cmdset->start_word);
	if (err)
		*len = 0;

	return err;
}

/* Program one write buffer, or one aligned multi-word unit. */
static int stnor_program_unit(struct stnor_writer *w, u32 *len, enum stnor_step step, u32 size)
{
	struct stnor_claim *claim = &w->claim;
	struct stnor *nor = claim->nor;
	bool multiword = step == STNOR_STEP_PAGE;
	u32 align = multiword ? size : nor->width;
	struct stnor_op op = { .claim = claim, .step = step, .addr = round_down(w->addr, align) };
	u32 count = multiword ? size : round_up(w->addr + *len, nor->width) - op.addr;
	const u8 *data = stnor_pad(w, *len, op.addr, op.addr + count);
	u32 unsafe = stnor_find_unsafe(&op, data, count);
	int err;

	/* No datasheet says that an aligned multi-word program can be suspended. */
	op.suspendable = !multiword && (nor->flags & STNOR_PROGRAM_SUSPEND) &&
			 stnor_fast(nor) && claim->access == STNOR_PROGRAM && !claim->in_suspend &&
			 !claim->bypass;

	if (unsafe < count)
		return stnor_program_around(w, len, &op, data, count, unsafe);

	err = stnor_program_load(&op, data, count);
	if (err)
		*len = 0;

	return err;
}

/* How much of the write is left before the next multiple of @size. */
static u32 stnor_length_within(const struct stnor_writer *w, u32 size)
{
	return min(w->end, round_down(w->addr, size) + size) - w->addr;
}

static bool stnor_may_use_multiword(struct stnor_claim *claim)
{
	const u32 len = strlen(STNOR_UBI_MAGIC);
	struct stnor *nor = claim->nor;

	if (!(nor->flags & STNOR_PAGE_PROGRAM) || !stnor_fast(nor) || claim->in_suspend)
		return false;
	if ((nor->flags & STNOR_VPPH_COMMANDS) && !claim->vpph)
		return false;

	return !(nor->flags & STNOR_NO_PAGE_IN_UBI) ||
	       stnor_compare(claim, claim->start, STNOR_UBI_MAGIC, len) < len;
}

/*
 * Whether to use the aligned multi-word program. A partial unit is padded to a whole one if
 * programming it as buffers would take longer, and the rest of it is blank.
 */
static bool stnor_worth_multiword(struct stnor_writer *w, u32 size)
{
	struct stnor *nor = w->claim.nor;
	const struct stnor_time *times = nor->params.times;
	u32 buffer = stnor_buffer_size(nor);
	u32 start, len;

	if (!w->multiword)
		return false;

	len = stnor_length_within(w, size);
	if (len == size || !buffer)
		return len == size;

	start = round_down(w->addr, size);

	return DIV_ROUND_UP(w->addr % buffer + len, buffer) * times[STNOR_STEP_BUFFER].typical_us >
	       times[STNOR_STEP_PAGE].typical_us &&
	       stnor_is_blank(&w->claim, start, round_down(w->addr, nor->width)) &&
	       stnor_is_blank(&w->claim, round_up(w->addr + len, nor->width), start + size);
}

/*
 * Whether to use the write buffer for @len bytes. One bus word never goes there, whatever the
 * chip's times: it takes more cycles, and QEMU 10's Intel-style flash fails such a load.
 */
static bool stnor_worth_buffer(const struct stnor_writer *w, u32 len)
{
	struct stnor *nor = w->claim.nor;
	const struct stnor_time *times = nor->params.times;

	if (!nor->params.buffer_size || w->addr % nor->width + len <= nor->width)
		return false;
	if (len == stnor_buffer_size(nor))
		return true;

	return len * times[STNOR_STEP_WORD].typical_us >=
	       nor->width * times[STNOR_STEP_BUFFER].typical_us;
}

/* Program the next batch. Sets @len to its length or, on failure, to the bytes programmed. */
static int stnor_program_batch(struct stnor_writer *w, u32 *len)
{
	struct stnor *nor = w->claim.nor;
	u32 size = nor->params.page_size * nor->chips;
	bool multiword = stnor_worth_multiword(w, size);

	if (!multiword)
		size = stnor_buffer_size(nor) ?: STNOR_WORDS_PER_BATCH * nor->width;
	*len = stnor_length_within(w, size);

	if (stnor_is_padding(nor, w->data, *len))
		return 0;
	if (multiword)
		return stnor_program_unit(w, len, STNOR_STEP_PAGE, size);
	if (stnor_worth_buffer(w, *len))
		return stnor_program_unit(w, len, STNOR_STEP_BUFFER, size);

	return stnor_program_words(w, len);
}

/* Read back @len bytes, at most %STNOR_SCRATCH_SIZE, and advance @w past those that match. */
static int stnor_verify(struct stnor_writer *w, u32 len)
{
	u8 *found = w->claim.die->readback;
	u32 good = 0;

	stnor_bus_copy(w->claim.nor, found, w->addr, len);
	if (!memcmp(found, w->data, len))
		good = len;
	while (good < len && found[good] == w->data[good])
		good++;

	w->addr += good;
	w->data += good;
	if (good == len)
		return 0;

	w->unexplained = true;
	if (found[good] & ~*w->data)
		return stnor_fail(&w->claim, -EIO, "the data did not stick");

	return stnor_fail(&w->claim, -EIO, "the range is not erased");
}

/*
 * Verify the @len bytes that were programmed. @err is the result of programming them, and takes
 * precedence over a mismatch.
 */
static int stnor_check(struct stnor_writer *w, u32 len, int err)
{
	struct stnor *nor = w->claim.nor;
	const char *cause = w->claim.cause;
	u32 end = w->addr + len;
	int mismatch = 0;

	if (err == -ETIMEDOUT || w->claim.die->lost)
		return err ?: stnor_lose(&w->claim, "the chip does not answer");

	if (nor->cmdset->read_array)
		nor->cmdset->read_array(nor, round_down(w->addr, nor->width));
	while (w->addr < end && !mismatch)
		mismatch = stnor_verify(w, min(end - w->addr, (u32)STNOR_SCRATCH_SIZE));
	if (!err)
		return mismatch;

	w->unexplained = false;
	return stnor_fail(&w->claim, err, cause);
}

static int stnor_write_batches(struct stnor_writer *w, u32 end)
{
	struct stnor_claim *claim = &w->claim;
	const struct stnor_cmdset *cmdset = claim->nor->cmdset;
	u32 len;
	int err;

	w->multiword = stnor_may_use_multiword(claim);
	if (cmdset->begin_program)
		cmdset->begin_program(claim);

	do {
		err = stnor_program_batch(w, &len);
		err = stnor_check(w, len, err);
		stnor_cond_resched(claim->nor);
	} while (!err && w->addr < end &&
		 (stnor_is_atomic(claim->nor) || !stnor_arbiter_contended(&claim->die->arbiter)));

	if (cmdset->end_program)
		cmdset->end_program(claim);

	return err;
}

/* How many bytes &stnor_params.stream can program from here: whole buffers, none all ones. */
static u32 stnor_stream_length(struct stnor *nor, const struct stnor_writer *w, u32 end)
{
	struct stnor_die *die = stnor_die_at(nor, w->addr);
	u32 size = stnor_buffer_size(nor);
	u32 len = 0;

	if (!(nor->flags & STNOR_STREAM_PROGRAM) || !w->bulk || !size ||
	    !IS_ALIGNED(w->addr, size) || !stnor_may_use_vpph(nor, STNOR_VPPH_PROGRAM, w->addr))
		return 0;

	/* No bank can be read during a stream, so the die must have no pointer. */
	if (stnor_arbiter_has_pointer(&die->arbiter, die->start, die->end))
		return 0;

	while (w->addr + len + size <= end && !stnor_is_padding(nor, w->data + len, size))
		len += size;

	return len;
}

/*
 * Whether protection explains a mismatch. Detecting a strapped WP pin takes a timed test, which
 * can go wrong on a slow CPU. So the test is made only if a bit @stayed at 1. Any other
 * mismatch is a write over zeros, which fails whatever the pin's level.
 */
static bool stnor_was_ignored(struct stnor_writer *w, bool stayed)
{
	struct stnor *nor = w->claim.nor;
	struct stnor_block block = stnor_block_at(nor, w->addr);

	if (!nor->cmdset->write_ignored)
		return false;
	if (stayed)
		return nor->cmdset->write_ignored(&w->claim, w->addr);

	return nor->locks && !nor->unprotected && nor->locks->is_locked(nor, &block);
}

/* Find the cause of a mismatch for which the chip reported no error. The chip is in read mode. */
static int stnor_diagnose(struct stnor_writer *w, int err)
{
	struct stnor_claim *claim = &w->claim;
	struct stnor *nor = claim->nor;
	u8 found;

	if (stnor_check_present(claim))
		return err;

	/* If the byte is right after all, a reset made the chip take data for a command. */
	stnor_bus_copy(nor, &found, w->addr, 1);
	if (found == *w->data)
		return stnor_lose(claim, "the chip was reset or does not answer");
	if (stnor_was_ignored(w, found & ~*w->data))
		return stnor_fail(claim, -EROFS, "the block is protected");

	/* A working chip reports a bit that it cannot clear, so this one may have been reset. */
	return found & ~*w->data ? stnor_lose(claim, claim->cause) : err;
}

/* Whether this byte could read back correctly even with no chip driving the bus. */
static bool stnor_passes_on_dead_bus(u8 byte)
{
	return byte == 0x00 || byte == 0xff;
}

/* Write as much of one block as one claim allows. */
static int stnor_write_some(struct stnor *nor, struct stnor_writer *w)
{
	struct stnor_block block = stnor_block_at(nor, w->addr);
	u32 end = min(w->end, block.start + block.size);
	u32 stream = stnor_stream_length(nor, w, end);
	struct stnor_claim *claim = &w->claim;
	u32 start = w->addr;
	int err;

	if (stream)
		err = stnor_begin_command(claim, nor, w->addr, "write");
	else
		err = stnor_begin(claim, nor, STNOR_PROGRAM, block.start, block.start + block.size,
				  "write");
	if (err)
		return err;

	err = stnor_check_writable(claim, &block) ?: stnor_vpp_on(claim);
	if (err)
		return stnor_end(claim, w->addr, err);

	if (w->bulk)
		stnor_vpph_on(claim, STNOR_VPPH_PROGRAM);
	if (stream && claim->vpph) {
		stnor_count(nor, STNOR_PROGRAMS);
		err = nor->params.stream(claim, w->addr, w->data, &stream);
		err = stnor_check(w, stream, err);
	} else {
		err = stnor_write_batches(w, end);
	}
	stnor_vpph_off(claim);

	if (w->unexplained)
		err = stnor_diagnose(w, err);
	else if (!err && stnor_passes_on_dead_bus(w->data[-1]))
		err = stnor_check_present(claim);

	/* If the die is lost, do not count trailing bytes that a dead bus could have matched. */
	for (; claim->die->lost && w->addr > start && stnor_passes_on_dead_bus(w->data[-1]);
	     w->addr--)
		w->data--;

	return stnor_end(claim, w->addr, err);
}

int stnor_write(struct mtd_info *mtd, loff_t to, size_t len, size_t *retlen, const u8 *buf)
{
	struct stnor *nor = mtd_to_stnor(mtd);
	struct stnor_writer w = {
		.addr = to,
		.end = to + len,
		.data = buf,
		.bulk = len >= STNOR_BULK_WRITE,
	};
	int err = 0;

	stnor_lift_powerup_locks(nor, w.addr, w.end);

	while (w.addr < w.end && !err)
		err = stnor_write_some(nor, &w);

	*retlen = w.addr - to;
	return err;
}
