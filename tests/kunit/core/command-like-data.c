// SPDX-License-Identifier: GPL-2.0
/*
 * Tests writes whose data looks like commands, with a reset or a power cut at each bus cycle.
 *
 * A chip that is reset inside a program command takes the remaining data for commands. The write
 * must still succeed, and nothing else may change: no other data, no lock, no OTP register, and
 * no configuration. The cases read all of this from the emulator, and not from the driver.
 */
#include <linux/sched.h>

#include "../helpers/bus-hooks.h"
#include "../helpers/operations.h"
#include "../helpers/sweep.h"

/* Long enough for every part that has a write buffer to use it. */
#define LOAD_WORDS	16

/* The drivers raise VPPH for a write of this size. */
#define BULK_SIZE	SZ_8K

/* An Intel-style chip's first protection register: its lock word, and its user part. */
#define OTP_WORD	0x80
#define OTP_USER	5
#define OTP_WORDS	9

#define READ_SIGNATURE		0x90
#define INTEL_READ_ARRAY	0xff

/* On the slow A/A Mux interface, the cycles that reach past a write's last program. */
#define AA_MUX_CYCLES		64

#define AMD_UNLOCK1_WORD	0x555
#define AMD_UNLOCK2_WORD	0x2aa
#define AMD_DECODED_WORDS	0x800

BOARD_SET(with_vpph, p->fast && ((p->config.aa_mux && IS_ENABLED(CONFIG_UML)) ||
				 (p->typical && param_is(p, M58LR128G | AMD_STYLE))));
BOARD_SET(buffered_families, fast_families_wanted(p) && param_is(p, BUFFERED_PARTS));
BOARD_SET(two_dies, fast_families_wanted(p) && param_is(p, M30LW128D));
BOARD_SET(amd_families, fast_families_wanted(p) && param_is(p, AMD_STYLE));

/* A full sweep adds the boards with chips side by side, and two other makers' chips. */
MIXED_SET(families_and_pairs,
	  p->fast && (p->typical || (sweep_in_full() && p->config.interleave == 2)),
	  p->fast && sweep_in_full() && p->plain && param_is(p, WITH_ONE_REGISTER));

struct sequence {
	const char *name;
	unsigned int families;
	unsigned int len;
	u8 codes[6];
};

#define SEQUENCE(name, families, ...) \
	{ name, families, sizeof((u8[]) { __VA_ARGS__ }), { __VA_ARGS__ } }

/* 20h 00h makes the chip report an error, which hides the reset from the driver. */
static const struct sequence sequences[] = {
	SEQUENCE("unlock and erase", INTEL_STYLE, 0x60, 0xd0, 0x20, 0xd0),
	SEQUENCE("erase", INTEL_STYLE, 0x20, 0xd0),
	SEQUENCE("erase setup", INTEL_STYLE, 0x20),
	SEQUENCE("lock setup", INTEL_STYLE, 0x60),
	SEQUENCE("lock", INTEL_STYLE, 0x60, 0x01),
	SEQUENCE("lock-down", INSTANT_LOCKS, 0x60, 0x2f),
	SEQUENCE("refused program and unlock", INSTANT_LOCKS, 0x40, 0x00, 0x60, 0xd0),
	SEQUENCE("read configuration", INSTANT_LOCKS, 0x60, 0x03),
	SEQUENCE("STS configuration", LEGACY_LOCKS, 0xb8, 0x01, 0x20, 0x00),
	SEQUENCE("clear of all locks", LEGACY_LOCKS, 0x60, 0xd0, 0x20, 0x00),
	SEQUENCE("program setup", INTEL_STYLE, 0x40),
	SEQUENCE("buffer program", INTEL_STYLE, 0xe8, 0x00, 0x00, 0xd0),
	SEQUENCE("OTP program", INTEL_STYLE, 0xc0),
	SEQUENCE("two OTP programs", INTEL_STYLE, 0xc0, 0x00, 0xc0, 0x00),
	SEQUENCE("program", AMD_STYLE, 0xaa, 0x55, 0xa0, 0x00),
	SEQUENCE("chip erase", AMD_STYLE, 0xaa, 0x55, 0x80, 0xaa, 0x55, 0x10),
	SEQUENCE("block erase", AMD_STYLE, 0xaa, 0x55, 0x80, 0xaa, 0x55, 0x30),
};

/* VPPH holds an AMD-style chip in unlock bypass through a reset, and enables other commands. */
static const struct sequence vpph_sequences[] = {
	SEQUENCE("chip erase", M29W128G | M50LPW116, 0x80, 0x10),
	SEQUENCE("block erase", M29W128G, 0x80, 0x30),
	SEQUENCE("program setup", AMD_STYLE, 0xa0),
	SEQUENCE("OTP program", M58LR128G, 0xc0),
};

/* Where a sequence is in a write. At the end of a load, the confirm command follows it. */
enum place { ALONE, INSIDE_LOAD, ENDS_LOAD, PLACES };

/**
 * struct scene - a board, and the write that is swept on it
 * @b: the board
 * @block: the start of the block that is written
 * @offset: of the write
 * @len: of the write
 * @data: of the write
 * @guard: data for the places that no write may change
 * @locks_before: the locks of all blocks at the start of the case
 * @locks: room for the same after a write
 * @otp: the first protection register at the start of the case
 * @swept: counts the faults
 */
struct scene {
	struct board *b;
	u32 block;
	u32 offset;
	u32 len;
	u8 *data;
	u8 *guard;
	u16 *locks_before;
	u16 *locks;
	u32 otp[OTP_WORDS];
	unsigned int swept;
};

static bool has_protection_registers(const struct board *b)
{
	return board_is(b, ONE_REGISTER | MANY_REGISTERS);
}

static void read_otp(struct board *b, u32 *otp)
{
	unsigned int i;

	memset(otp, 0, OTP_WORDS * sizeof(*otp));
	if (!has_protection_registers(b))
		return;

	board_command(b, 0, READ_SIGNATURE);
	for (i = 0; i < OTP_WORDS; i++)
		otp[i] = stnor_sim_read(b->sim, raw_word(b, 0, OTP_WORD + i));
	board_command(b, 0, INTEL_READ_ARRAY);
}

/* Data in another block shows an erase of the chip, and a lock shows a clear of all locks. */
static struct scene *new_scene(struct kunit *test, unsigned int wires)
{
	struct scene *s = kunit_kzalloc(test, sizeof(*s), GFP_KERNEL);
	struct board *b = board_new(test);

	KUNIT_ASSERT_NOT_NULL(test, s);
	b->config.wires = wires;
	if (wires && board_is(b, M58LR128G))
		b->config.properties = factory_program;
	board_bind(b);

	s->b = b;
	s->block = board_main_block(b, 1);
	/* Factory program ends with a cycle in the neighbouring block, here block 0. */
	if (has_protection_registers(b))
		s->block = wires ? b->block : 0;
	s->data = board_buffer(b, BULK_SIZE, 0xff);
	s->guard = board_preload(b, board_main_block(b, 3), GUARD_SIZE);
	if (board_is(b, LEGACY_LOCKS))
		KUNIT_ASSERT_EQ(test, mtd_lock(b->mtd, board_main_block(b, 4), b->block), 0);

	s->locks_before = raw_new_locks(b);
	s->locks = raw_new_locks(b);
	raw_read_locks(b, s->locks_before);
	read_otp(b, s->otp);

	return s;
}

/* Put @code on DQ0 to DQ7 of every chip, in the bus word at @offset of the write. */
static void put_code(struct scene *s, u32 offset, u8 code)
{
	struct board *b = s->b;
	unsigned int i;

	for (i = 0; i < b->width; i++)
		s->data[offset + board_lane(b, i)] = b->config.x8 || i % 2 == 0 ? code : 0x5a;
}

/* The sequence starts at a protection register, or at the address of the first unlock cycle. */
static void compose(struct scene *s, const struct sequence *sequence, enum place place)
{
	struct board *b = s->b;
	u32 word = board_is(b, AMD_STYLE) ? AMD_UNLOCK1_WORD : OTP_WORD + OTP_USER;
	u32 at = raw_word(b, s->block, word), i;

	s->len = (place == ALONE ? sequence->len : LOAD_WORDS) * b->width;
	s->offset = place == ALONE ? at : round_down(at, s->len);
	if (place == ENDS_LOAD || at + sequence->len * b->width > s->offset + s->len)
		at = s->offset + s->len - sequence->len * b->width;

	memset(s->data, 0xff, BULK_SIZE);
	for (i = 0; i < s->len; i++)
		s->data[i] = inert_byte(i);
	for (i = 0; i < sequence->len; i++)
		put_code(s, at - s->offset + i * b->width, sequence->codes[i]);
}

/* A late reset may have locked the block, which the first write puts right. */
static void prepare(struct scene *s)
{
	struct board *b = s->b;

	stnor_sim_poke(b->sim, s->offset - GUARD_SIZE, s->guard, GUARD_SIZE);
	KUNIT_EXPECT_EQ(b->test, board_write(b, s->offset - GUARD_SIZE, s->guard, 1), 0);
	stnor_sim_fill(b->sim, s->offset, 0xff, s->len);
	stnor_sim_poke(b->sim, s->offset + s->len, s->guard, GUARD_SIZE);
	stnor_sim_clear_counts(b->sim);
}

/* A reset itself changes the volatile write locks, and so these are left out. */
static void expect_locks_kept(struct scene *s)
{
	struct board *b = s->b;
	u16 mask = ~raw_in_all_chips(b, RAW_VOLATILE);
	unsigned int i;

	raw_read_locks(b, s->locks);
	for (i = 0; i < board_blocks(b); i++)
		if ((s->locks[i] ^ s->locks_before[i]) & mask)
			KUNIT_FAIL(b->test, "the locks of block %u changed from %#x to %#x", i,
				   s->locks_before[i], s->locks[i]);
}

static void judge(struct scene *s, enum sim_fault fault, int ret, size_t retlen)
{
	struct board *b = s->b;
	u32 otp[OTP_WORDS];

	/* Any request makes the driver recover a die that it has lost. */
	EXPECT_READ(b, board_main_block(b, 3), s->guard, GUARD_SIZE);
	KUNIT_EXPECT_TRUE(b->test, stnor_sim_in_read_mode(b->sim));

	if (fault == SIM_FAULT_RESET)
		KUNIT_EXPECT_EQ(b->test, ret, 0);
	if (!ret)
		KUNIT_EXPECT_EQ(b->test, retlen, s->len);
	EXPECT_ARRAY(b, s->offset, s->data, retlen);
	EXPECT_COUNT(b, BLOCK_ERASES, 0);
	EXPECT_ARRAY(b, s->offset - GUARD_SIZE, s->guard, GUARD_SIZE);
	EXPECT_ARRAY(b, s->offset + s->len, s->guard, GUARD_SIZE);

	EXPECT_ARRAY(b, board_main_block(b, 3), s->guard, GUARD_SIZE);
	expect_locks_kept(s);
	read_otp(b, otp);
	KUNIT_EXPECT_MEMEQ(b->test, otp, s->otp, sizeof(otp));
}

/* A quick run takes a few samples, except for resets on User Mode Linux, which is fast. */
static u32 next_cycle(struct board *b, enum sim_fault fault, u32 cycle, u32 cycles)
{
	if (sweep_in_full())
		return cycle + 1;
	if (IS_ENABLED(CONFIG_UML) && fault == SIM_FAULT_RESET)
		return cycles < SZ_1K ? cycle + 1 : sweep_next(b, cycle, cycles, 0);

	return cycle + 1 + board_random(b, cycles / 2);
}

static void sweep_write(struct scene *s, enum sim_fault fault, const char *name)
{
	struct board *b = s->b;
	u32 cycle, cycles;
	size_t retlen;
	int ret;

	prepare(s);
	KUNIT_ASSERT_EQ_MSG(b->test, board_write(b, s->offset, s->data, s->len), 0, "%s", name);
	cycles = sweep_cycles(b);
	/* At VPPH most cycles only read the padding back. */
	if (b->config.wires) {
		KUNIT_EXPECT_GT(b->test, board_count(b, SIM_COUNT_VPPH_OPERATIONS), 0);
		cycles = b->config.aa_mux ? AA_MUX_CYCLES : cycles - s->len / b->width;
	}
	judge(s, fault, 0, s->len);

	for (cycle = 0; cycle < cycles; cycle = next_cycle(b, fault, cycle, cycles)) {
		prepare(s);
		sweep_arm(b, fault, cycle);
		ret = mtd_write(b->mtd, s->offset, s->len, &retlen, s->data);
		sweep_disarm(b, fault);
		/* The number of status reads varies, so this write may end before the fault. */
		EXPECT_COUNT(b, FAULTS, sweep_cycles(b) > cycle);
		s->swept += board_count(b, SIM_COUNT_FAULTS);
		judge(s, fault, ret, retlen);
		if (b->test->status == KUNIT_FAILURE)
			KUNIT_FAIL_AND_ABORT(b->test, "%s, %u bytes at %#x: %d at cycle %u of %u",
					     name, s->len, s->offset, ret, cycle, cycles);
	}
}

/* A stray program stays in the array, so one look at the end finds it. */
static void finish(struct scene *s)
{
	struct board *b = s->b;

	kunit_info(b->test, "count: swept-data-cycles %u\n", s->swept);
	KUNIT_EXPECT_GT(b->test, s->swept, 0);
	stnor_sim_fill(b->sim, s->block, 0xff, board_block_size(b, s->block));
	stnor_sim_fill(b->sim, board_main_block(b, 3), 0xff, GUARD_SIZE);
	EXPECT_BLANK(b, 0, b->size / b->stacked);
}

static void sweep_sequences(struct kunit *test, enum sim_fault fault)
{
	struct scene *s = new_scene(test, 0);
	enum place place, places = board_is(s->b, BUFFERED_PARTS) ? PLACES : INSIDE_LOAD;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(sequences); i++) {
		if (!board_is(s->b, sequences[i].families))
			continue;

		for (place = ALONE; place < places; place++) {
			compose(s, &sequences[i], place);
			sweep_write(s, fault, sequences[i].name);
		}
	}
	finish(s);
}

static void reset_in_write(struct kunit *test)
{
	sweep_sequences(test, SIM_FAULT_RESET);
}

/* That die has no IDs to show its mode, and a load takes Read Array for data. */
static void reset_starts_a_load_in_the_upper_die(struct kunit *test)
{
	struct sequence load = SEQUENCE("load", M30LW128D, 0xe8, 0);
	struct scene *s = new_scene(test, 0);

	s->block += s->b->size / 2;
	for (; load.codes[1] < LOAD_WORDS; load.codes[1]++) {
		compose(s, &load, ENDS_LOAD);
		sweep_write(s, SIM_FAULT_RESET, load.name);
	}
	finish(s);
}

static void cut_in_write(struct kunit *test)
{
	sweep_sequences(test, SIM_FAULT_POWER_CUT);
}

/* Padding with FFh makes each write large enough for VPPH. */
static void reset_in_write_at_vpph(struct kunit *test)
{
	struct scene *s = new_scene(test, SIM_WIRE_VPPH);
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(vpph_sequences); i++) {
		if (!board_is(s->b, vpph_sequences[i].families))
			continue;

		compose(s, &vpph_sequences[i], ENDS_LOAD);
		s->len = BULK_SIZE;
		sweep_write(s, SIM_FAULT_RESET, vpph_sequences[i].name);
	}
	finish(s);
}

/* A whole program command, each cycle at an address that the chip decodes, with FFh between. */
static void reset_between_unlock_addresses(struct kunit *test)
{
	struct scene *s = new_scene(test, 0);
	struct board *b = s->b;
	u32 again = raw_word(b, 0, AMD_DECODED_WORDS);

	s->offset = raw_word(b, s->block, AMD_UNLOCK1_WORD);
	s->len = again + 2 * b->width;
	put_code(s, 0, 0xaa);
	put_code(s, raw_second_unlock(b, s->block + again) - s->offset, 0x55);
	put_code(s, again, 0xa0);
	put_code(s, again + b->width, 0x00);
	sweep_write(s, SIM_FAULT_RESET, "program");
	finish(s);
}

/* Wakes the reader, and counts the program commands that come before its read. */
static void meet_reader(struct tap *tap)
{
	struct job *read = tap->data;

	if (current == read->task)
		tap->events = board_programs(tap->b);
	else if (board_programs(tap->b) && !completion_done(read->data))
		job_wake(read->data);
}

static const struct sequence *find_sequence(const struct sequence *table, const char *name)
{
	while (strcmp(table->name, name))
		table++;

	return table;
}

/* One that would act outside its block, and so must not be loaded. */
static const struct sequence *unsafe_sequence(const struct board *b)
{
	if (board_is(b, AMD_STYLE))
		return find_sequence(vpph_sequences, "chip erase");
	if (board_is(b, LEGACY_LOCKS))
		return find_sequence(sequences, "STS configuration");

	return find_sequence(sequences, "read configuration");
}

/* A load that is full of commands is programmed word by word, which can take milliseconds. */
static void read_gets_between_single_words(struct kunit *test)
{
	struct board *b = board_new(test);
	const struct sequence *sequence = unsafe_sequence(b);
	u8 *data = board_buffer(b, BULK_SIZE, 0xff);
	DECLARE_COMPLETION_ONSTACK(go);
	struct job *read;
	struct tap *tap;
	u32 i, words;

	b->config.wires = board_is(b, AMD_STYLE) ? SIM_WIRE_VPPH : 0;
	b->config.timing = SIM_TIMING_TYPICAL;
	board_bind(b);
	tap = tap_insert(b);
	KUNIT_ASSERT_EQ(test, board_probe(b), 0);
	words = b->mtd->writebufsize / b->width;
	for (i = 0; i < words; i++)
		memset(data + i * b->width, sequence->codes[i % sequence->len], b->width);

	read = job_start_urgent_read(b, board_main_block(b, 2), &go);
	stnor_sim_clear_counts(b->sim);
	tap->data = read;
	tap->after = meet_reader;
	KUNIT_EXPECT_EQ(test, board_write(b, b->base, data, BULK_SIZE), 0);
	job_wake(&go);
	KUNIT_EXPECT_EQ(test, job_wait(read), 0);
	tap->after = NULL;

	KUNIT_EXPECT_GT(test, tap->events, 0);
	KUNIT_EXPECT_LT(test, tap->events, words);
	KUNIT_EXPECT_GE(test, board_programs(b), words - 1);
	EXPECT_ARRAY(b, b->base, data, BULK_SIZE);
}

static struct kunit_case data_cases[] = {
	BOARD_CASE(reset_in_write, families_and_pairs),
	BOARD_CASE(reset_starts_a_load_in_the_upper_die, two_dies),
	BOARD_CASE(cut_in_write, fast_families),
	BOARD_CASE(reset_in_write_at_vpph, with_vpph),
	BOARD_CASE(reset_between_unlock_addresses, amd_families),
	BOARD_CASE(read_gets_between_single_words, buffered_families),
	{ }
};

static struct kunit_suite data_suite = {
	.name = "stnor-command-like-data",
	.test_cases = data_cases,
};

kunit_test_suite(data_suite);
