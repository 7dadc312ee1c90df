// SPDX-License-Identifier: GPL-2.0
/*
 * Tests probe after the CPU has been reset and the chip has not. Each command is broken off
 * after each of its cycles in turn. Probe must then find the chip, and change only what the
 * command had already begun to change.
 */
#include <linux/delay.h>
#include <linux/property.h>

#include "../../../drivers/compat.h"
#include "../helpers/operations.h"

/*
 * A step is a letter for the address and a code, of which ff means all ones:
 *
 * Z	the start of the die		B	the start of the chosen block
 * U	the first unlock address	N	the word after the last step's
 * V	the second			P	the block's protection word
 * Q	the query address		S	a spare word, in another block
 *
 * C is B with the count of a sister's full buffer in place of the code.
 * W is not a cycle: that many times 100 us pass.
 */
#define STEP_SIZE	(sizeof("B:00 ") - 1)
#define WAIT_UNIT_NS	(100 * NSEC_PER_USEC)

/**
 * struct script - a command
 * @name: for messages
 * @families: the parts that have it
 * @shared: how many of its steps another script has too
 * @steps: its cycles
 * @erases: the chosen block's data may go
 * @x16: it does not exist in x8 mode
 * @supply: optional: a pin that is high from the start until after the probe
 */
struct script {
	const char *name;
	unsigned int families;
	unsigned int shared;
	const char *steps;
	bool erases;
	bool x16;
	enum sim_pin supply;
};

#define UNLOCK		"U:aa V:55 "
#define AMD_ERASE	UNLOCK "U:80 " UNLOCK "B:30 W:10 "
#define AMD_PROGRAM	UNLOCK "U:a0 S:04 "
#define SUSPEND		"B:b0 W:01 "
#define THREE_WORDS	"B:02 B:04 N:04 N:04 "
#define BUFFERED	(M30LW128D | M58LR128G)
#define OWN_AMD		(M29W128G | M29W320D)

static const struct script scripts[] = {
	{ "auto select", AMD_STYLE, 0, UNLOCK "U:90 Q:98 " },
	{ "query", AMD_STYLE, 0, "Q:98 " },
	{ "program", AMD_STYLE, 2, AMD_PROGRAM },
	{ "failed program", AMD_STYLE, 4, UNLOCK "U:a0 B:ff W:10 " },
	{ "bypass", OWN_AMD, 2, UNLOCK "U:20 Z:a0 S:04 " },
	{ "bypass exit", OWN_AMD, 3, UNLOCK "U:20 Z:90 " },
	{ "erase", AMD_STYLE, 2, AMD_ERASE SUSPEND AMD_PROGRAM, true },
	{ "erase without suspend", WITHOUT_SUSPEND, 2, AMD_ERASE, true },
	{ "erase with reads", WITH_READ_SUSPEND, 2, AMD_ERASE SUSPEND, true },
	{ "bypass in a suspend", OWN_AMD, 11, AMD_ERASE SUSPEND UNLOCK "U:20 ", true },
	{ "auto select in a suspend", AMD_STYLE, 11, AMD_ERASE SUSPEND UNLOCK "U:90 ", true },
	{ "two suspends", M29W128G, 14, AMD_ERASE SUSPEND AMD_PROGRAM SUSPEND, true },
	{ "program suspend", M29W128G, 5, AMD_PROGRAM SUSPEND },
	{ "buffer", M29W128G, 2, UNLOCK "B:25 " THREE_WORDS "B:f0 " },
	{ "longest buffer", M29W128G, 3, UNLOCK "B:25 B:1f " },
	{ "enhanced buffer", M29W128G, 2, UNLOCK "B:33 B:04 ", .x16 = true },
	{ "buffer in bypass", M29W128G, 3, UNLOCK "U:20 B:25 B:02 " },
	{ "extended block", EXTENDED_BLOCK, 2, UNLOCK "U:88 " UNLOCK "U:a0 " },
	{ "lock register", PROTECTION_SETS, 2, UNLOCK "U:40 Z:a0 " },
	{ "password", PROTECTION_SETS, 2, UNLOCK "U:60 Z:a0 " },
	{ "password unlock", PROTECTION_SETS, 3, UNLOCK "U:60 Z:25 Z:03 " },
	{ "non-volatile bit", PROTECTION_SETS, 2, UNLOCK "U:c0 Z:a0 " },
	{ "non-volatile clear", PROTECTION_SETS, 3, UNLOCK "U:c0 Z:80 Z:30 " },
	{ "freeze bit", PROTECTION_SETS, 2, UNLOCK "U:50 Z:a0 " },
	{ "volatile bit", PROTECTION_SETS, 2, UNLOCK "U:e0 Z:a0 " },
	{ "protection verify", M29W320D, 0, "P:40 ", .supply = SIM_PIN_VID },

	{ "status", INTEL_STYLE, 0, "B:70 B:90 B:98 " },
	{ "program", INTEL_STYLE, 0, "S:40 S:04 S:b0 " },
	{ "sequence error", INTEL_STYLE, 1, "B:20 B:ff " },
	{ "erase", INTEL_STYLE, 0, "B:20 B:d0 W:10 " SUSPEND "S:40 S:04 " SUSPEND, true },
	{ "buffer", BUFFERED, 0, "B:e8 " THREE_WORDS },
	{ "longest buffer", M30LW128D, 1, "B:e8 B:0f " },
	{ "longest buffer", M58LR128G, 1, "B:e8 B:1f " },
	{ "lock", BUFFERED | INTEL_SISTER, 0, "B:60 " },
	{ "OTP", BUFFERED | INTEL_SISTER, 0, "Z:c0 " },
	{ "unprotect", LEGACY_LOCKS, 1, "B:60 B:d0 " },
	{ "STS", M30LW128D, 0, "B:b8 B:03 " },
	{ "factory program", M58LR128G, 0, "B:80 B:d0 ", .supply = SIM_PIN_VPPH },
};

/* Enough to take in the unlock addresses. */
#define SAMPLE_SIZE	SZ_4K
#define SPARE_OFFSET	SZ_8K

MIXED_SET(families_and_pairs,
	  p->fast && (p->typical || (board_scale > 1 && p->config.interleave == 2)),
	  param_is_sampled(p));
BOARD_SET(amd_families, p->fast && p->typical && param_is(p, AMD_STYLE));
BOARD_SET(aa_mux, p->fast && p->config.aa_mux);

static u32 step_offset(struct board *b, char place, u32 block, u32 last)
{
	u32 chip = round_down(block, b->size / b->stacked);

	switch (place) {
	case 'U':
		return raw_word(b, chip, 0x555);
	case 'V':
		return raw_second_unlock(b, chip);
	case 'Q':
		return raw_word(b, chip, 0x55);
	case 'B':
		return block;
	case 'N':
		return last + b->width;
	case 'P':
		return block + 4 * b->chips;
	case 'S':
		return block + b->block + SPARE_OFFSET;
	default:
		return board_is(b, M30LW128D) ? round_down(block, SZ_8M * b->chips) : chip;
	}
}

static void play(struct board *b, const char *step, unsigned int steps, u32 block)
{
	u32 offset = 0;
	u8 code;

	for (; steps--; step += STEP_SIZE) {
		KUNIT_ASSERT_EQ(b->test, hex2bin(&code, step + 2, 1), 0);
		if (*step == 'W') {
			stnor_sim_skip(b->sim, code * WAIT_UNIT_NS);
		} else if (*step == 'C') {
			board_command(b, block, b->part->buffer * b->chips / b->width - 1);
		} else {
			offset = step_offset(b, *step, block, offset);
			board_command(b, offset, code == 0xff ? 0xffff : code);
		}
	}
}

static void expect_nothing_secured(struct board *b)
{
	u8 otp[8];
	size_t retlen;

	if (param_is_cfi_flash(b->param) ? param_can_lock(b->param) :
	    b->param->config.registers == SIM_REGS_PRESENT)
		KUNIT_EXPECT_EQ(b->test, mtd_is_locked(b->mtd, 0, b->size), 0);
	if (!board_is(b, OTP_PARTS))
		return;

	KUNIT_EXPECT_EQ(b->test, mtd_read_user_prot_reg(b->mtd, 0, sizeof(otp), &retlen, otp), 0);
	KUNIT_EXPECT_NULL(b->test, memchr_inv(otp, 0xff, sizeof(otp)));
}

static void restart(struct board *b, const struct script *script, unsigned int steps, u32 block,
		    const u8 *data)
{
	u32 spare = block + b->block + SPARE_OFFSET;
	struct kunit *test = b->test;

	board_remove(b);
	raw_unlock(b, block);
	raw_unlock(b, block + b->block);
	stnor_sim_poke(b->sim, 0, data, SAMPLE_SIZE);
	stnor_sim_poke(b->sim, block, data, SAMPLE_SIZE);
	stnor_sim_fill(b->sim, spare, 0xff, 16);
	if (script->supply)
		stnor_sim_set_pin(b->sim, script->supply, 1);
	stnor_sim_set_timing(b->sim, SIM_TIMING_TYPICAL);
	play(b, script->steps, steps, block);
	/* What is running keeps its time, and the rest of the probe is cheaper so. */
	stnor_sim_set_timing(b->sim, SIM_TIMING_INSTANT);

	KUNIT_EXPECT_EQ(test, board_probe(b), 0);
	if (script->supply)
		stnor_sim_set_pin(b->sim, script->supply, 0);
	if (b->mtd) {
		KUNIT_EXPECT_TRUE(test, stnor_sim_in_read_mode(b->sim));
		if (block || !script->erases)
			EXPECT_ARRAY(b, 0, data, SAMPLE_SIZE);
		if (!script->erases)
			EXPECT_ARRAY(b, block, data, SAMPLE_SIZE);
		expect_nothing_secured(b);
		KUNIT_EXPECT_EQ(test, board_write(b, spare + 8, data, 4), 0);
	}

	KUNIT_EXPECT_EQ(test, stnor_sim_violations(b->sim), 0);
	if (test->status == KUNIT_FAILURE)
		KUNIT_FAIL_AND_ABORT(test, "after %u steps of \"%s\" at %#x", steps, script->name,
				     block);
}

/* Probe sends its first cycles to block 0, so a command there is a case apart. */
static void restart_in_each_block(struct board *b, const struct script *script, unsigned int steps,
				  const u8 *data)
{
	const u32 blocks[] = { 0, b->size / 2 + 3 * b->block };
	unsigned int i, chosen = board_random(b, ARRAY_SIZE(blocks));

	for (i = 0; i < ARRAY_SIZE(blocks); i++)
		if (i == chosen || board_scale > 1)
			restart(b, script, steps, blocks[i], data);
}

/* Before the count, and after one for a single word and for a full buffer. */
static void restart_in_a_sisters_buffer(struct board *b, const u8 *data)
{
	bool amd = board_is(b, AMD_STYLE);
	struct script script = { "buffer", .steps = amd ? UNLOCK "B:25 B:00 " : "B:e8 B:00 " };
	unsigned int steps = strlen(script.steps) / STEP_SIZE;

	restart_in_each_block(b, &script, steps - 1, data);
	restart_in_each_block(b, &script, steps, data);

	script.steps = amd ? UNLOCK "B:25 C:00 B:04 " : "B:e8 C:00 B:04 ";
	restart_in_each_block(b, &script, steps, data);
	restart_in_each_block(b, &script, steps + 1, data);
}

/* Probe would otherwise begin by taking two x8 chips for one x16, and settle only one. */
static struct board *restarted_board(struct kunit *test)
{
	static const struct property_entry x8[] = { PROPERTY_ENTRY_U32("device-width", 1), { } };
	struct board *b = board_new(test);

	if (b->config.x8 && b->chips > 1)
		b->config.properties = x8;
	board_bind(b);

	return b;
}

static void probe_inside_every_command(struct kunit *test)
{
	struct board *b = restarted_board(test);
	const u8 *data = board_data(b, SAMPLE_SIZE);
	const struct script *script;
	unsigned int steps;

	for (script = scripts; script < scripts + ARRAY_SIZE(scripts); script++) {
		if (!board_is(b, script->families) || (script->x16 && b->config.x8) ||
		    (script->erases && script->families & SISTERS && !param_suspends(b->param)))
			continue;
		for (steps = script->shared; script->steps[steps * STEP_SIZE];)
			restart_in_each_block(b, script, ++steps, data);
	}
	if (board_is(b, WITH_BUFFER))
		restart_in_a_sisters_buffer(b, data);

	if (board_has_security_files(b)) {
		KUNIT_EXPECT_STREQ(test, board_show(b, "lock_register"), "none\n");
		KUNIT_EXPECT_STREQ(test, board_show(b, "freeze"), "0\n");
		KUNIT_EXPECT_EQ(test, board_store(b, "password", "verify 0xffffffffffffffff"), 0);
	}
	trial_expect_usable(b);
}

static void probe_during_chip_erase(struct kunit *test)
{
	static const char chip_erase[] = UNLOCK "U:80 " UNLOCK "U:10 ";
	struct board *b = board_new(test);

	b->config.timing = SIM_TIMING_TYPICAL;
	board_create(b);
	board_preload(b, b->size - 64, 64);
	play(b, chip_erase, strlen(chip_erase) / STEP_SIZE, 0);
	board_bind(b);
	EXPECT_BLANK(b, b->size - 64, 64);
}

static int end_hang_after_a_minute(struct job *job)
{
	ssleep(60);
	stnor_sim_clear_faults(job->b->sim);

	return 0;
}

/* This one cannot be suspended, and its status looks like a bus that reads zeros. */
static void probe_during_aa_mux_chip_erase(struct kunit *test)
{
	static const char chip_erase[] = "Z:80 Z:10 ";
	struct board *b = board_new(test);

	b->config.wires = SIM_WIRE_RESET;
	board_create(b);
	board_preload(b, b->size - 64, 64);
	stnor_sim_set_pin(b->sim, SIM_PIN_VPPH, 1);
	stnor_sim_inject(b->sim, SIM_FAULT_HANG, 0, 1);
	play(b, chip_erase, strlen(chip_erase) / STEP_SIZE, 0);
	job_start(b, end_hang_after_a_minute, 0, NULL, 0);
	board_bind(b);
	EXPECT_BLANK(b, b->size - 64, 64);
}

static struct kunit_case warm_reset_cases[] = {
	BOARD_CASE(probe_inside_every_command, families_and_pairs),
	BOARD_CASE(probe_during_chip_erase, amd_families),
	BOARD_CASE(probe_during_aa_mux_chip_erase, aa_mux),
	{ }
};

static struct kunit_suite warm_reset_suite = {
	.name = "stnor-warm-reset",
	.test_cases = warm_reset_cases,
};

kunit_test_suite(warm_reset_suite);
