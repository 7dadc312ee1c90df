// SPDX-License-Identifier: GPL-2.0
/*
 * Programs data under a claim, in batches: one aligned multi-word program, one write buffer, or
 * a few single words. Each batch is programmed and then read back.
 */
#include "../internal.h"

/* For a chip without a write buffer. This many words take about as long as a buffer does. */
#define STNOR_WORDS_PER_BATCH	32

/* Remember the last of the @len bytes before @w, so that an append can be padded with them. */
static void stnor_keep_tail(const struct stnor_writer *w, u32 len)
{
	struct stnor_die *die = w->claim->die;
	u32 offset = w->addr % w->claim->nor->mtd.writebufsize;

	len = min(len, offset);
	if (len == offset || die->tail.start + die->tail.len != w->addr - len)
		die->tail = (struct stnor_range) { w->addr - len };
	die->tail.len += len;
	memcpy(die->tail_data + offset - len, w->data - len, len);
}

/* Returns the bytes from @start up to @w if this driver has just written them, or else NULL. */
static const u8 *stnor_known_from(const struct stnor_writer *w, u32 start)
{
	const struct stnor_die *die = w->claim->die;

	if (start < die->tail.start || w->addr != die->tail.start + die->tail.len)
		return NULL;

	return die->tail_data + start % w->claim->nor->mtd.writebufsize;
}

/*
 * Whether a batch may be padded down to @start. What has only been read is never programmed back,
 * since a misread would then last. So the cells must be blank, or hold what was just written.
 */
static bool stnor_may_pad_from(const struct stnor_writer *w, u32 start)
{
	u32 len = round_down(w->addr, w->claim->nor->width) - start;

	return stnor_compare(w->claim, start, stnor_known_from(w, start), len) == len;
}

/*
 * Pad a batch to the range from @start to @end. The caller has checked the whole words of the
 * padding. A word that the batch covers in part keeps the zeros of its other bytes, since some
 * parts report a failure if a 1 is programmed over a 0.
 */
static const u8 *stnor_pad(struct stnor_writer *w, u32 len, u32 start, u32 end)
{
	const u32 edges[] = { w->addr, w->addr + len };
	struct stnor *nor = w->claim->nor;
	u8 *padded = w->claim->die->padded;
	const u8 *known;
	unsigned int i;

	if (end - start == len)
		return w->data;

	memset(padded, 0xff, end - start);
	known = stnor_known_from(w, start);
	if (known)
		memcpy(padded, known, w->addr - start);
	for (i = 0; i < ARRAY_SIZE(edges); i++) {
		u32 word = round_down(edges[i], nor->width);

		if (word != edges[i] && !stnor_read_zeros(nor, word, padded + (word - start)))
			w->claim->excused = true;
	}
	memcpy(padded + (w->addr - start), w->data, len);

	return padded;
}

static int stnor_program(struct stnor_op *op, const u8 *data, u32 len)
{
	struct stnor *nor = op->claim->nor;
	int err;

	op->seen = false;
	op->ran = false;
	op->toggles = 0;
	op->claim->suspended = false;
	if (op->type == STNOR_OP_WORD)
		err = nor->cmdset->start_word(op, data, len);
	else if (op->type == STNOR_OP_BUFFER)
		err = nor->cmdset->start_buffer(op, data, len);
	else
		err = nor->params.start_multiword(op, data, len);
	stnor_count(nor, STNOR_PROGRAMS);

	return err ?: stnor_wait_lending(op, op->claim->access == STNOR_PROGRAM);
}

/*
 * Program single words. On failure, sets @len to the bytes before the word that failed. The chip
 * is idle between words, so the loop does as little as possible.
 */
static int stnor_program_words(struct stnor_writer *w, u32 *len)
{
	struct stnor_op op = { .claim = w->claim, .type = STNOR_OP_WORD };
	struct stnor *nor = w->claim->nor;
	u32 addr = round_down(w->addr, nor->width);
	u32 end = round_up(w->addr + *len, nor->width);
	const u8 *data = stnor_pad(w, *len, addr, end);
	int err;

	w->ladder->way = STNOR_BY_WORDS;
	for (; addr < end; addr += nor->width, data += nor->width) {
		/* Some chips corrupt other cells if they are given a word of all ones. */
		if (*data == 0xff && stnor_pack(nor, data) == nor->ones)
			continue;

		op.addr = addr;
		err = stnor_program(&op, data, nor->width);
		if (err) {
			*len = max(addr, w->addr) - w->addr;
			return err;
		}
	}

	return 0;
}

/*
 * Program single words instead of the load of @op. The batch is cut to the time that the load
 * would have taken, since readers have to wait for its end.
 */
static int stnor_program_words_instead(struct stnor_writer *w, u32 *len, const struct stnor_op *op)
{
	struct stnor *nor = w->claim->nor;
	const struct stnor_time *times = nor->params.times;
	u32 words = times[op->type].typical_us / (times[STNOR_OP_WORD].typical_us ?: 1);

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
	struct stnor_op single = { .claim = op->claim, .type = STNOR_OP_WORD };
	struct stnor *nor = op->claim->nor;
	u8 *load = op->claim->die->padded;
	u8 word[sizeof(u32)];
	int err;

	single.addr = op->addr + unsafe;
	memcpy(word, data + unsafe, nor->width);
	memmove(load, data, count);
	memset(load + unsafe, 0xff, nor->width);
	if (nor->cmdset->find_unsafe(op, load, count) < count ||
	    !stnor_is_blank(op->claim, single.addr, single.addr + nor->width))
		return stnor_program_words_instead(w, len, op);

	err = stnor_program(op, load, count) ?: stnor_program(&single, word, nor->width);
	if (err)
		*len = 0;

	return err;
}

/*
 * Some parts take twice as long unless a buffer starts on its boundary. Other chips are not
 * padded down to it: they may have ECC, which programming a word twice would corrupt.
 */
static u32 stnor_buffer_start(const struct stnor_writer *w, u32 size)
{
	struct stnor *nor = w->claim->nor;
	u32 start = round_down(w->addr, size);

	if (start == w->addr ||
	    ((nor->params.flags & STNOR_PAD_BUFFER) && stnor_may_pad_from(w, start)))
		return start;

	return round_down(w->addr, nor->width);
}

/* Program one write buffer, or one aligned multi-word unit. */
static int stnor_program_unit(struct stnor_writer *w, u32 *len, enum stnor_op_type type, u32 size)
{
	struct stnor_claim *claim = w->claim;
	struct stnor *nor = claim->nor;
	bool multiword = type == STNOR_OP_MULTIWORD;
	u32 start = multiword ? round_down(w->addr, size) : stnor_buffer_start(w, size);
	struct stnor_op op = { .claim = claim, .type = type, .addr = start };
	u32 count = multiword ? size : round_up(w->addr + *len, nor->width) - op.addr;
	const u8 *data = stnor_pad(w, *len, op.addr, op.addr + count);
	u32 unsafe = nor->cmdset->find_unsafe(&op, data, count);
	int err;

	w->ladder->way = multiword ? STNOR_BY_MULTIWORD : STNOR_BY_BUFFER;
	op.lacks = (size - count) * 256 / size;

	/* No datasheet says that an aligned multi-word program can be suspended. */
	op.suspendable = !multiword && (nor->params.flags & STNOR_PROGRAM_SUSPEND) &&
			 stnor_fast(nor) && claim->access == STNOR_PROGRAM && !claim->in_suspend &&
			 !(claim->vpph && (nor->params.flags & STNOR_VPPH_ON_WP));

	if (unsafe < count)
		return stnor_program_around(w, len, &op, data, count, unsafe);

	err = stnor_program(&op, data, count);
	if (err)
		*len = 0;

	return err;
}

/* How much of the write is left before the next multiple of @size. */
static u32 stnor_length_within(const struct stnor_writer *w, u32 size)
{
	return min(w->end, round_down(w->addr, size) + size) - w->addr;
}

/*
 * Whether to use the aligned multi-word program. A partial unit is padded to a whole one if
 * programming it as buffers would take longer, and the rest of it is blank or known.
 */
static bool stnor_worth_multiword(struct stnor_writer *w, u32 size)
{
	struct stnor *nor = w->claim->nor;
	const struct stnor_time *times = nor->params.times;
	u32 buffer = stnor_buffer_size(nor);
	u32 start, len;

	if (!w->multiword)
		return false;

	len = stnor_length_within(w, size);
	if (len == size || !buffer)
		return len == size;

	start = round_down(w->addr, size);

	return DIV_ROUND_UP(w->addr % buffer + len, buffer) * times[STNOR_OP_BUFFER].typical_us >
	       times[STNOR_OP_MULTIWORD].typical_us &&
	       stnor_may_pad_from(w, start) &&
	       stnor_is_blank(w->claim, round_up(w->addr + len, nor->width), start + size);
}

/*
 * Whether to use the write buffer for @len bytes. One bus word goes there only if word program
 * has failed: it takes more cycles, and QEMU 10's Intel-style flash fails such a load.
 */
static bool stnor_worth_buffer(const struct stnor_writer *w, u32 len)
{
	struct stnor *nor = w->claim->nor;
	const struct stnor_time *times = nor->params.times;

	if (!nor->params.buffer_size || stnor_avoids(nor, w->ladder, STNOR_BY_BUFFER))
		return false;
	if (stnor_avoids(nor, w->ladder, STNOR_BY_WORDS))
		return true;
	if (w->addr % nor->width + len <= nor->width)
		return false;
	if (len == stnor_buffer_size(nor))
		return true;

	return len * times[STNOR_OP_WORD].typical_us >=
	       nor->width * times[STNOR_OP_BUFFER].typical_us;
}

/* Program the next batch. Sets @len to its length or, on failure, to the bytes programmed. */
static int stnor_program_batch(struct stnor_writer *w, u32 *len)
{
	struct stnor *nor = w->claim->nor;
	u32 size = nor->params.multiword_size * nor->chips;
	bool multiword = stnor_worth_multiword(w, size);

	if (!multiword)
		size = stnor_buffer_size(nor) ?: STNOR_WORDS_PER_BATCH * nor->width;
	*len = stnor_length_within(w, size);
	w->tried = max(w->tried, w->addr + *len);

	if (stnor_is_padding(w->data, *len))
		return 0;
	if (multiword)
		return stnor_program_unit(w, len, STNOR_OP_MULTIWORD, size);
	if (stnor_worth_buffer(w, *len))
		return stnor_program_unit(w, len, STNOR_OP_BUFFER, size);

	return stnor_program_words(w, len);
}

/* Whether these bytes could read back correctly even with no chip driving the bus. */
static bool stnor_passes_on_dead_bus(const u8 *data, u32 len)
{
	return (*data == 0x00 || *data == 0xff) && !memchr_inv(data, *data, len);
}

/*
 * Read back the @len bytes that were programmed, and advance @w past them. A wrong byte casts
 * doubt on its whole command, so @w then stops before that. @err is the result of programming,
 * and takes precedence over a mismatch.
 */
static int stnor_verify_batch(struct stnor_writer *w, u32 len, int err)
{
	struct stnor_claim *claim = w->claim;
	struct stnor *nor = claim->nor;
	u32 good;

	if (err == -ETIMEDOUT || claim->die->lost)
		return err ?: stnor_fail_lost(claim, "the chip does not answer");

	if (nor->cmdset->read_array)
		nor->cmdset->read_array(nor, round_down(w->addr, nor->width));
	good = stnor_compare(claim, w->addr, w->data, len);

	/* All ones got no command, so there is no status to back up that read. */
	if (good == len && stnor_is_padding(w->data, len))
		good = stnor_compare(claim, w->addr, w->data, len);
	if (good < len) {
		good = max(round_down(w->addr + good, nor->mtd.writebufsize), w->addr) - w->addr;
		if (!err)
			err = stnor_cells_failed(claim, false);
	}

	if (good && !stnor_passes_on_dead_bus(w->data, good)) {
		w->proven = w->addr + good;
		if (!err)
			stnor_way_worked(nor, w->ladder);
	}
	w->addr += good;
	w->data += good;

	return err;
}

/* Program batches until @w has reached @end, or another claim is waiting. */
int stnor_program_batches(struct stnor_writer *w, u32 end)
{
	struct stnor_claim *claim = w->claim;
	const struct stnor_cmdset *cmdset = claim->nor->cmdset;
	u32 len, start = w->addr;
	int err;

	if (cmdset->begin_program)
		cmdset->begin_program(claim);

	do {
		err = stnor_program_batch(w, &len);
		err = stnor_verify_batch(w, len, err);
		stnor_cond_resched(claim->nor);
	} while (!err && w->addr < end && !stnor_should_yield(claim));

	if (cmdset->end_program)
		cmdset->end_program(claim);
	stnor_keep_tail(w, w->addr - start);

	return err;
}

/* Program @len bytes with &stnor_params.factory_program. */
int stnor_program_factory(struct stnor_writer *w, u32 len)
{
	struct stnor *nor = w->claim->nor;
	int err;

	stnor_count(nor, STNOR_PROGRAMS);
	w->ladder->way = STNOR_BY_FACTORY;
	err = nor->params.factory_program(w->claim, w->addr, w->data, &len);
	err = stnor_verify_batch(w, len, err);
	w->tried = min(w->addr + stnor_buffer_size(nor), w->end);

	return err;
}
