// SPDX-License-Identifier: GPL-2.0
/*
 * Makes a draw from the run's seed and a number, and describes it.
 */
#include <linux/jhash.h>
#include <linux/log2.h>

#include "draw.h"

#define TEXT_SIZE	SZ_2K

/* The stock drivers try a command four times, so a draw has at most three failures. */
#define MAX_STRIKES	3

static const struct fault_kind fault_kinds[] = {
	{ "program", SIM_FAULT_PROGRAM, 3, 2, 2 },
	{ "erase", SIM_FAULT_ERASE, 2, 0, 2 },
	{ "silent program", SIM_FAULT_SILENT_PROGRAM, 2, 2, 2 },
	{ "silent erase", SIM_FAULT_SILENT_ERASE, 1, 0, 2 },
	{ "buffer abort", SIM_FAULT_BUFFER_ABORT, 1, 1, 2 },
	{ "late suspend", SIM_FAULT_LATE_SUSPEND, 2, 2, 1 },
	{ "slow erase", SIM_FAULT_SLOW_ERASE, 1, 0, 1 },
	{ "hold", SIM_FAULT_HOLD, 5, 10, 2 },
	{ "reset", SIM_FAULT_RESET, 4, 10, 1, .derails = true },
	{ "lost write", SIM_FAULT_LOST_WRITE, 4, 7, 1, .derails = true },
	{ "misread", SIM_FAULT_MISREAD, 3, 7, 1, .misreads = true },
	{ "bad read", SIM_FAULT_BAD_READ, 4, 9, 1, .misreads = true },
	{ "repeated read", SIM_FAULT_REPEAT_READ, 3, 9, 1, .misreads = true },
};

static const struct part am29dl640 = {
	"am29dl640", AMD_SISTER | WITH_BANKS, SZ_8M, SZ_64K,
	{ { 8, SZ_8K }, { 126, SZ_64K }, { 8, SZ_8K } }
};

/* Boards that the fixture does not have. */
static const struct board_param more_boards[] = {
	{ &am29dl640, "cfi-flash", { .compatible = SIM_COMPATIBLE_CFI } },
	{ &am29dl640, "cfi-flash x8", { .compatible = SIM_COMPATIBLE_CFI, .x8 = true } },
};

static u32 below(struct rnd_state *random, u32 limit)
{
	return prandom_u32_state(random) % limit;
}

static bool one_in(struct rnd_state *random, u32 odds)
{
	return !below(random, odds);
}

/* Return: a number below 2 to the power @bits. Each order of magnitude is equally likely. */
static u32 any_size(struct rnd_state *random, unsigned int bits)
{
	u32 limit = BIT(below(random, bits + 1));

	return limit / 2 + below(random, limit - limit / 2);
}

/* Stock does not know the M50LPW116, so one board of it is enough. */
static bool is_candidate(const struct board_param *p)
{
	return p->fast && (p->plain || !param_is(p, M50LPW116));
}

static void draw_chip(struct draw *d, struct rnd_state *random)
{
	unsigned int style = d->number % 2 ? INTEL_STYLE : AMD_STYLE;
	char desc[KUNIT_PARAM_DESC_SIZE];
	const struct board_param *p = NULL;
	unsigned int seen = 0;

	while ((p = board_next_param(p, desc, is_candidate)))
		if (param_is(p, style) && one_in(random, ++seen))
			d->param = *p;
	for (p = more_boards; p < more_boards + ARRAY_SIZE(more_boards); p++)
		if (param_is(p, style) && one_in(random, ++seen))
			d->param = *p;
}

static void draw_wiring(struct draw *d, struct rnd_state *random)
{
	struct stnor_sim_config *config = &d->param.config;

	d->param.fast = !one_in(random, 6);
	if (param_is(&d->param, M50LPW116) || config->a23 || config->stacked)
		return;

	if (one_in(random, 4))
		config->interleave = 1 << below(random, config->x8 ? 3 : 2);
	if (one_in(random, 8))
		config->endian = one_in(random, 2) ? SIM_LITTLE_ENDIAN : SIM_BIG_ENDIAN;
	if (one_in(random, 8))
		config->compatible = SIM_COMPATIBLE_CFI;
}

static u64 any_bit(struct rnd_state *random, u64 mask)
{
	unsigned int skip = below(random, hweight64(mask));

	while (skip--)
		mask &= mask - 1;

	return mask & -mask;
}

/* Each habit or quirk that defeats stock makes a draw worth less, so most draws have few. */
static void draw_behaviours(struct draw *d, struct rnd_state *random)
{
	static const unsigned int timings[] = {
		SIM_TIMING_INSTANT, SIM_TIMING_INSTANT, 1, 10, 10, 30, SIM_TIMING_TYPICAL,
		SIM_TIMING_TYPICAL, SIM_TIMING_TYPICAL, 150,
	};
	static const u8 habits[] = { 0, 1, 2, 4, 8, 64 }, quirks[] = { 0, 0, 1, 1, 1, 2, 3, 6 };
	static const u16 s29gl064n[SIM_IDS] = { 0x0001, 0x227e, 0x220c, 0x2201 };
	struct stnor_sim_config *config = &d->param.config;
	unsigned int n;

	config->timing = timings[below(random, ARRAY_SIZE(timings))];
	if (one_in(random, 40))
		config->timing = SIM_TIMING_MAXIMUM;
	for (n = habits[below(random, ARRAY_SIZE(habits))]; n; n--)
		config->options |= any_bit(random, SIM_HABITS);
	for (n = quirks[below(random, ARRAY_SIZE(quirks))]; n; n--)
		config->options |= any_bit(random, SIM_QUIRKS);
	if (param_is(&d->param, AMD_STYLE) && one_in(random, 10))
		config->options |= SIM_OPT_ONES_DISTURB;

	/* fast_paths=0 forbids the write buffer, which is the only way to program such a chip. */
	if (config->options & SIM_OPT_NO_BYTE_PROGRAM && config->x8)
		d->param.fast = true;

	/* The S29GL064N, whose untrue reads stock allows for if it sees these IDs. */
	if (param_is(&d->param, AMD_SISTER) && d->param.part->buffer && one_in(random, 10)) {
		memcpy(config->ids, s29gl064n, sizeof(config->ids));
		config->options |= SIM_OPT_UNTRUE_READS;
	}
}

/* Bus words that a chip would obey if it took the data for commands. */
static void fill_with_commands(struct board *b, u32 offset, u8 *data, u32 len)
{
	static const u8 commands[][2] = {
		{ 0x20, 0xd0 }, { 0x60, 0x01 }, { 0x60, 0xd0 }, { 0x60, 0x2f }, { 0x40, 0x00 },
		{ 0x10, 0x55 }, { 0xe8, 0x00 }, { 0xc0, 0x00 }, { 0xb0, 0xd0 }, { 0x70, 0x50 },
		{ 0x90, 0x00 }, { 0x98, 0xf0 }, { 0xaa, 0x55 }, { 0xa0, 0x00 }, { 0x80, 0x30 },
		{ 0x25, 0x29 }, { 0x80, 0x80 }, { 0xff, 0xf0 },
	};
	const u8 *pair = commands[below(&b->random, ARRAY_SIZE(commands))];
	u32 i;

	for (i = 0; i < len; i++) {
		u32 at = board_lane(b, offset + i);

		if (!((offset + i) % (2 * b->width)))
			pair = commands[below(&b->random, ARRAY_SIZE(commands))];
		data[i] = b->config.x8 || !(at % 2) ? pair[at / b->width % 2] : 0;
	}
}

static void draw_data(struct board *b, struct draw_request *r)
{
	struct rnd_state *random = &b->random;
	u32 i, tail = min(r->len, 1 + any_size(random, 6));
	u8 *cells;

	r->data = board_buffer(b, r->len, 0);
	prandom_bytes_state(random, r->data, r->len);
	switch (below(random, 8)) {
	case 0:
		memset(r->data + r->len - tail, 0, tail);
		break;
	case 1:
		memset(r->data + r->len - tail, 0xff, tail);
		break;
	case 2:
		memset(r->data, 0xff, tail);
		break;
	case 3:
	case 4:
		fill_with_commands(b, r->offset, r->data, r->len);
		break;
	}

	r->before = board_buffer(b, r->len + 2 * DRAW_MARGIN, 0xff);
	cells = r->before + DRAW_MARGIN;
	if (!one_in(random, 3))
		prandom_bytes_state(random, r->before, DRAW_MARGIN);
	if (one_in(random, 3))
		prandom_bytes_state(random, cells + r->len, DRAW_MARGIN);

	/* JFFS2 and UBI also clear more bits of bytes that they have written. */
	if (one_in(random, 8))
		for (i = 0; i < r->len; i++)
			cells[i] = r->data[i] | below(random, 256);
}

/* A read or write that is in one block, unless @may_cross lets it run into the next. */
static void draw_range(struct board *b, struct draw_request *r, unsigned int block, bool may_cross)
{
	struct rnd_state *random = &b->random;
	u32 start = board_block_start(b, block), size = board_block_size(b, start);
	u32 room = size - 2 * DRAW_MARGIN;

	r->len = min(1 + any_size(random, one_in(random, 6) ? ilog2(DRAW_MAX_LEN) : 7), room);
	r->offset = start + DRAW_MARGIN + below(random, room - r->len + 1);

	switch (below(random, 6)) {
	case 0:
		/* At the start of a buffer of any size, or of the block. */
		r->offset = round_down(r->offset, 32 << below(random, 13));
		r->offset = max(r->offset, start);
		break;
	case 1:
		/* Across the end of a buffer. */
		if (round_down(r->offset, SZ_1K) >= start + r->len)
			r->offset = round_down(r->offset, SZ_1K) - below(random, r->len);
		break;
	case 2:
		if (may_cross)
			r->offset = start + size - 1 - below(random, r->len);
		break;
	}
}

static void draw_request(struct board *b, struct draw_request *r, unsigned int block,
			 const struct draw_request *previous, bool alone)
{
	if (r->kind == REQUEST_ERASE) {
		r->offset = board_block_start(b, block);
		r->len = board_block_size(b, r->offset);
		if (alone && one_in(&b->random, 6))
			r->len += board_block_size(b, r->offset + r->len);
		return;
	}

	draw_range(b, r, block, alone);
	if (previous && previous->kind == REQUEST_WRITE && alone && one_in(&b->random, 2) &&
	    previous->offset + previous->len + r->len <= b->size) {
		r->offset = previous->offset + previous->len;
		r->appends = true;
	}
	if (r->kind == REQUEST_WRITE)
		draw_data(b, r);
}

/* Return: a block that has a successor. Boot blocks and the ends of banks and dies are favoured. */
static unsigned int draw_block(struct board *b)
{
	unsigned int last = board_blocks(b) - 2;

	switch (below(&b->random, 6)) {
	case 0:
	case 1:
		return below(&b->random, 4);
	case 2:
		return last - below(&b->random, 4);
	case 3:
		return board_block_index(b, (b->size >> (1 + below(&b->random, 3))) - 1);
	default:
		return below(&b->random, last + 1);
	}
}

static void draw_second_task(struct board *b, struct draw_step *step, unsigned int block)
{
	struct rnd_state *random = &b->random;
	bool erase = step->first.kind == REQUEST_ERASE;

	step->second.kind = one_in(random, 2) ? REQUEST_READ : REQUEST_WRITE;
	step->calls = step->second.kind == REQUEST_READ ? 1 + any_size(random, 5) : 1;
	step->delay_us = any_size(random, erase ? 16 : 9);
	step->urgent = one_in(random, 3);
	draw_request(b, &step->second, block, NULL, false);
}

static void draw_workload(struct draw *d, struct board *b)
{
	static const enum request_kind kinds[] = {
		REQUEST_WRITE, REQUEST_WRITE, REQUEST_WRITE, REQUEST_WRITE, REQUEST_ERASE,
		REQUEST_ERASE, REQUEST_READ,
	};
	struct rnd_state *random = &b->random;
	unsigned int i, home = draw_block(b), away = draw_block(b);
	const struct draw_request *previous = NULL;

	/* The second task's margins must not reach into the first one's block. */
	while (abs((int)home - (int)away) < 2)
		away = draw_block(b);

	d->nr_steps = 2 + below(random, DRAW_STEPS - 2);
	for (i = 0; i < d->nr_steps - 1; i++) {
		struct draw_step *step = &d->steps[i];
		bool alone;

		step->first.kind = kinds[below(random, ARRAY_SIZE(kinds))];
		alone = step->first.kind == REQUEST_READ ||
			!one_in(random, step->first.kind == REQUEST_ERASE ? 2 : 4);
		draw_request(b, &step->first, home, previous, alone);
		if (!alone)
			draw_second_task(b, step, away);
		previous = &step->first;
	}

	/* A chip that is left out of read mode shows in the next read. */
	d->steps[i].first = (struct draw_request){
		REQUEST_READ, previous->offset, min_t(u32, previous->len, 256)
	};
}

static const struct fault_kind *draw_fault_kind(struct rnd_state *random)
{
	const struct fault_kind *kind, *chosen = NULL;
	unsigned int total = 0;

	for (kind = fault_kinds; kind < fault_kinds + ARRAY_SIZE(fault_kinds); kind++) {
		total += kind->weight;
		if (below(random, total) < kind->weight)
			chosen = kind;
	}

	return chosen;
}

static void draw_faults(struct draw *d, struct rnd_state *random)
{
	static const u8 counts[] = { 0, 1, 1, 1, 1, 1, 2, 2, 3 };
	unsigned int wanted = counts[below(random, ARRAY_SIZE(counts))], strikes = 0;
	const struct draw_request *victim;

	while (d->nr_faults < wanted && strikes < MAX_STRIKES) {
		struct draw_fault *f = &d->faults[d->nr_faults++];

		f->kind = draw_fault_kind(random);
		f->step = below(random, d->nr_steps - 1);
		f->after = any_size(random, f->kind->after_bits);
		if (one_in(random, 2))
			f->after = below(random, 1 + BIT(f->kind->after_bits) / 8);
		f->times = 1 + below(random, min(f->kind->most, MAX_STRIKES - strikes));
		if (f->kind->misreads && one_in(random, 3))
			f->one_in = 256 << below(random, 8);
		strikes += f->times;
	}

	/* From 16 us to 8 s. */
	d->hold_ns = (u64)(16 + any_size(random, 23)) * NSEC_PER_USEC;

	if (!one_in(random, 20))
		return;

	victim = &d->steps[below(random, d->nr_steps)].first;
	d->stuck.offset = victim->offset + below(random, victim->len);
	d->stuck.mask = BIT(below(random, 8));
	d->stuck.value = one_in(random, 2) ? d->stuck.mask : 0;
	d->stuck.silent = one_in(random, 2);
}

struct board *draw_board(struct kunit *test, const struct draw *d)
{
	struct board *b = board_new_from(test, &d->param);

	b->habits = 0;
	b->config.name = "draw";
	b->config.seed = d->param.config.seed;
	prandom_seed_state(&b->random, b->config.seed);

	return b;
}

const struct draw *draw_new(struct kunit *test, unsigned int number)
{
	struct draw *d = kunit_kzalloc(test, sizeof(*d), GFP_KERNEL);
	struct rnd_state random;

	KUNIT_ASSERT_NOT_NULL(test, d);
	d->number = number;
	prandom_seed_state(&random, jhash_2words(board_seed, number, 0));

	draw_chip(d, &random);
	draw_wiring(d, &random);
	d->param.config.seed = prandom_u32_state(&random);
	draw_workload(d, draw_board(test, d));
	draw_faults(d, &random);
	draw_behaviours(d, &random);

	return d;
}

const char *request_name(const struct draw_request *r)
{
	static const char * const names[] = {
		[REQUEST_READ] = "read", [REQUEST_WRITE] = "write", [REQUEST_ERASE] = "erase",
	};

	return names[r->kind];
}

static __printf(2, 3) void append(char *text, const char *format, ...)
{
	size_t used = strlen(text);
	va_list args;

	va_start(args, format);
	vsnprintf(text + used, TEXT_SIZE - used, format, args);
	va_end(args);
}

static void describe_faults(const struct draw *d, char *text)
{
	const struct draw_fault *f;

	append(text, "faults:");
	for (f = d->faults; f < d->faults + d->nr_faults; f++) {
		append(text, " from step %u %s", f->step, f->kind->name);
		if (f->kind->fault == SIM_FAULT_HOLD)
			append(text, " of %llu ns", d->hold_ns);
		if (f->one_in)
			append(text, " 1 in %u;", f->one_in);
		else
			append(text, " x%u after %u;", f->times, f->after);
	}
	if (d->stuck.mask)
		append(text, " bit %#x at %#x %sstuck at %u;", d->stuck.mask, d->stuck.offset,
		       d->stuck.silent ? "silently " : "", !!d->stuck.value);
}

static void describe_request(const struct draw_request *r, char *text)
{
	append(text, " %s %u at %#x", request_name(r), r->len, r->offset);
	if (r->kind == REQUEST_WRITE)
		append(text, " (%*phN%s)", min_t(int, r->len, 8), r->data, r->len > 8 ? ".." : "");
}

const char *draw_describe(const struct draw *d, struct board *b)
{
	char *text = (char *)board_buffer(b, TEXT_SIZE, 0);
	const struct draw_step *step;

	append(text, "%s (from \"%s\") as %s, ", b->part->name, d->param.layout,
	       param_is_cfi_flash(&d->param) ? "cfi-flash" : "itself");
	append(text, "%u x%u, %s-endian, fast_paths=%u, timing %d, %s", b->chips,
	       b->config.x8 ? 8 : 16, board_lane(b, 0) ? "big" : "little", d->param.fast,
	       b->config.timing, board_emulator_file(b, "options"));
	if (b->config.ids[SIM_ID_DEVICE])
		append(text, "IDs of an S29GL064N, ");
	describe_faults(d, text);

	append(text, "\nsteps:");
	for (step = d->steps; step < d->steps + d->nr_steps; step++) {
		append(text, " %td:", step - d->steps);
		describe_request(&step->first, text);
		if (!step->second.kind)
			continue;
		append(text, " with %u%s", step->calls, step->urgent ? " urgent" : "");
		describe_request(&step->second, text);
		append(text, " after %u us", step->delay_us);
	}

	return text;
}
