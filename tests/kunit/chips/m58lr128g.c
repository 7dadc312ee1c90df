// SPDX-License-Identifier: GPL-2.0
/*
 * Tests the M58LR128G's sixteen banks, its lock-down and its configuration register.
 */
#include <linux/property.h>

#include "../helpers/bus-hooks.h"

#define BANKS		16
#define LEN		96
#define CONFIG_WORD	5
#define CONFIG_DEFAULT	0xbfcf
#define CONFIG_LOADER	0x25c2
#define CONFIG_BURST	0x3fcf

static u32 bank(struct board *b, unsigned int n)
{
	return n * (b->size / BANKS);
}

static void read_the_other_banks(struct board *b, unsigned int busy)
{
	unsigned int n;

	for (n = 0; n < BANKS; n++) {
		if (n == busy)
			continue;
		EXPECT_READ(b, bank(b, n), board_preload(b, bank(b, n), 8), 8);
		EXPECT_READ(b, bank(b, n + 1) - 8, board_preload(b, bank(b, n + 1) - 8, 8), 8);
	}
}

static void other_banks_are_read_during_an_erase(struct kunit *test)
{
	struct board *b = board_get_timed(test, SIM_TIMING_TYPICAL);
	u8 *data = board_preload(b, bank(b, 2) - LEN, 2 * LEN);
	struct job *erase = job_start_erase(b, bank(b, 1), b->block);

	read_the_other_banks(b, 1);
	EXPECT_COUNT(b, ERASE_SUSPENDS, 0);

	stnor_sim_poke(b->sim, bank(b, 2), data + LEN, LEN);
	EXPECT_READ(b, bank(b, 2) - LEN, data, 2 * LEN);
	EXPECT_COUNT(b, ERASE_SUSPENDS, b->chips);

	KUNIT_EXPECT_FALSE(test, job_ended(erase));
	KUNIT_EXPECT_EQ(test, job_wait(erase), 0);
}

/* The chip is slowed so that its one buffer outlasts the reads. */
static void other_banks_are_read_during_a_program(struct kunit *test)
{
	struct board *b = board_get_timed(test, 30 * SIM_TIMING_TYPICAL);
	struct job *write = job_start_write(b, bank(b, 1), b->mtd->writebufsize);

	read_the_other_banks(b, 1);
	KUNIT_EXPECT_FALSE(test, job_ended(write));
	KUNIT_EXPECT_EQ(test, job_wait(write), 0);
	EXPECT_ARRAY(b, bank(b, 1), write->data, write->len);
	EXPECT_COUNT(b, PROGRAM_SUSPENDS, 0);
}

/* Table 13: another bank takes no program while the controller is busy. */
static void write_in_another_bank_suspends_the_erase(struct kunit *test)
{
	struct board *b = board_get_timed(test, SIM_TIMING_TYPICAL);
	struct job *erase = job_start_erase(b, bank(b, 1), b->block);
	u8 *data = board_program(b, bank(b, 7) - LEN, 2 * LEN);

	KUNIT_EXPECT_GE(test, board_count(b, SIM_COUNT_ERASE_SUSPENDS), b->chips);
	EXPECT_READ(b, bank(b, 7) - LEN, data, 2 * LEN);
	KUNIT_EXPECT_FALSE(test, job_ended(erase));
	KUNIT_EXPECT_EQ(test, job_wait(erase), 0);
}

/* Table 15: a signature or query read would be a violation. */
static void queries_while_the_parameter_bank_is_busy(struct kunit *test)
{
	struct board *b = board_get_timed(test, SIM_TIMING_TYPICAL);
	u32 size = SZ_32K * b->chips;
	u32 offset = board_block_size(b, 0) == size ? 0 : b->size - size;
	const char *number = board_show(b, "unique_id");
	const char *table = board_debugfs(b, "cfi");
	struct job *erase;

	KUNIT_ASSERT_EQ(test, mtd_lock(b->mtd, bank(b, 5), b->block), 0);
	erase = job_start_erase(b, offset, size);

	KUNIT_EXPECT_EQ(test, mtd_is_locked(b->mtd, bank(b, 4), bank(b, 1)), 0);
	KUNIT_EXPECT_EQ(test, mtd_is_locked(b->mtd, bank(b, 4), bank(b, 2)), 1);
	KUNIT_EXPECT_FALSE(test, job_ended(erase));
	KUNIT_EXPECT_STREQ(test, board_show(b, "unique_id"), number);
	KUNIT_EXPECT_STREQ(test, board_debugfs(b, "cfi"), table);
	KUNIT_EXPECT_EQ(test, job_wait(erase), 0);
}

/* The first is padded with blank cells or the last write, but not with data that is only read. */
static void buffers_are_aligned(struct kunit *test)
{
	struct board *b = board_get(test);
	u32 buffer = 64 * b->chips;

	board_program(b, b->base + buffer / 4 + 1, 4 * buffer + buffer / 2);
	EXPECT_COUNT(b, BUFFER_PROGRAMS, 5 * b->chips);
	board_program(b, b->base + 4 * buffer + 3 * buffer / 4 + 1, 2 * buffer);
	EXPECT_COUNT(b, UNALIGNED_BUFFERS, 0);

	board_preload(b, b->base + 8 * buffer, 8);
	board_program(b, b->base + 8 * buffer + 8, 2 * buffer);
	EXPECT_COUNT(b, UNALIGNED_BUFFERS, b->chips);
}

/* A state of Table 16 is written as its three bits: WP, DQ1 and DQ0. */
enum { LOCK, UNLOCK, LOCK_DOWN, WP_TRANSITION, EVENTS };

static const struct {
	const char *made;
	const char *state;
	const char *next[EVENTS];
} table16[] = {
	{ "100", "100", { "101", "100", "111", "000" } },
	{ "101", "101", { "101", "100", "111", "001" } },
	{ "110", "110", { "111", "110", "111", "011" } },
	{ "111", "111", { "111", "110", "111", "011" } },
	{ "000", "000", { "001", "000", "011", "100" } },
	{ "001", "001", { "001", "000", "011", "101" } },
	{ "010", "011", { "011", "011", "011", "110" } },
	{ "011", "011", { "011", "011", "011", "111" } },
};

static int lock_event(struct board *b, u32 offset, int event)
{
	switch (event) {
	case LOCK:
		return mtd_lock(b->mtd, offset, b->block);
	case UNLOCK:
		return mtd_unlock(b->mtd, offset, b->block);
	case LOCK_DOWN:
		return board_store_range(b, "lock_down", "set", offset, b->block);
	default:
		return board_store(b, "wp", "%u", stnor_sim_get_pin(b->sim, SIM_PIN_WP));
	}
}

static void make_state(struct board *b, u32 offset, const char *bits)
{
	KUNIT_ASSERT_EQ(b->test, board_store(b, "wp", "0"), 0);
	if (bits[1] == '1')
		KUNIT_ASSERT_EQ(b->test, lock_event(b, offset, LOCK_DOWN), 0);
	KUNIT_ASSERT_EQ(b->test, lock_event(b, offset, bits[2] == '1' ? LOCK : UNLOCK), 0);
	if (bits[0] == '0')
		KUNIT_ASSERT_EQ(b->test, lock_event(b, offset, WP_TRANSITION), 0);
}

static void expect_state(struct board *b, u32 offset, const char *bits, const char *from)
{
	u8 status = raw_lock_status(b, offset);
	int locked = bits[2] == '1';
	char found[8];

	snprintf(found, sizeof(found), "%u%u%u", !!stnor_sim_get_pin(b->sim, SIM_PIN_WP),
		 status >> 1 & 1, status & 1);
	KUNIT_EXPECT_STREQ_MSG(b->test, found, bits, "from %s", from);
	KUNIT_EXPECT_EQ(b->test, mtd_is_locked(b->mtd, offset, b->block), locked);
	KUNIT_EXPECT_EQ(b->test, board_write(b, offset, "x", 1), locked ? -EROFS : 0);
	KUNIT_EXPECT_EQ_MSG(b->test, board_write(b, offset + 1, "\xff", 1), locked ? -EROFS : 0,
			    "in %s from %s", bits, from);
}

static void every_lock_state_against_wp(struct kunit *test)
{
	struct board *b = board_get_wired(test, SIM_WIRE_WP);
	u32 offset = b->base;
	int row, event;

	for (row = 0; row < ARRAY_SIZE(table16); row++) {
		const char *made = table16[row].made;

		for (event = 0; event < EVENTS; event++, offset += b->block) {
			bool refused = event == UNLOCK && !strcmp(table16[row].state, "011");

			make_state(b, offset, made);
			expect_state(b, offset, table16[row].state, made);
			KUNIT_EXPECT_EQ_MSG(test, lock_event(b, offset, event),
					    refused ? -EROFS : 0, "event %d in %s", event, made);
			expect_state(b, offset, table16[row].next[event], made);
		}
	}
}

#define BURST		PROPERTY_ENTRY_BOOL("st,sync-burst")
#define LATENCY(n)	PROPERTY_ENTRY_U32("st,x-latency", n)
#define LENGTH(n)	PROPERTY_ENTRY_U32("st,burst-length", n)
#define HOLD(n)		PROPERTY_ENTRY_U32("st,data-hold-cycles", n)
#define WRAP		PROPERTY_ENTRY_BOOL("st,burst-wrap")
#define WAIT_LOW	PROPERTY_ENTRY_BOOL("st,wait-active-low")
#define WAIT_LATE	PROPERTY_ENTRY_BOOL("st,wait-in-wait-state")
#define FALLING		PROPERTY_ENTRY_BOOL("st,clock-falling-edge")

/* The values are worked out from Table 11; 0 stands for a refusal. */
static const struct configuration {
	const char *name;
	u16 value;
	struct property_entry properties[9];
} configurations[] = {
	{ "none", CONFIG_DEFAULT },
	{ "burst", 0x3fcf, { BURST } },
	{ "latency 3", 0x1fcf, { BURST, LATENCY(3) } },
	{ "latency 2, hold 1", 0x15cf, { BURST, LATENCY(2), HOLD(1) } },
	{ "latency 2, late WAIT", 0x16cf, { BURST, LATENCY(2), WAIT_LATE } },
	{ "4 words", 0x3fc9, { BURST, LENGTH(4) } },
	{ "8 words, wrap", 0x3fc2, { BURST, LENGTH(8), WRAP } },
	{ "continuous, WAIT low", 0x3bcf, { BURST, LENGTH(0), WAIT_LOW, HOLD(2) } },
	{ "falling edge", 0x3f8f, { BURST, FALLING } },
	{ "everything", 0x2883,
	  { BURST, LATENCY(5), LENGTH(16), HOLD(1), WRAP, WAIT_LOW, WAIT_LATE, FALLING } },
	{ "latency 2, hold 2, early WAIT", 0, { BURST, LATENCY(2) } },
	{ "latency 1", 0, { BURST, LATENCY(1), HOLD(1) } },
	{ "latency 8", 0, { BURST, LATENCY(8) } },
	{ "2 words", 0, { BURST, LENGTH(2) } },
	{ "12 words", 0, { BURST, LENGTH(12) } },
	{ "32 words", 0, { BURST, LENGTH(32) } },
	{ "hold 0", 0, { BURST, HOLD(0) } },
	{ "hold 3", 0, { BURST, HOLD(3) } },
	{ "latency without burst", 0, { LATENCY(3) } },
	{ "wrap without burst", 0, { WRAP } },
};

KUNIT_ARRAY_PARAM_DESC(configuration, configurations, name);

static void configuration_follows_the_properties(struct kunit *test)
{
	const struct configuration *c = test->param_value;
	struct board *b = board_new_from(test, board_find_param("m58lr128gt", "x16", true));

	b->config.properties = c->properties;
	KUNIT_EXPECT_EQ(test, board_try_bind(b), c->value ? 0 : -ENODEV);
	KUNIT_EXPECT_EQ(test, raw_signature(b, 0, CONFIG_WORD), c->value ?: CONFIG_DEFAULT);
	board_unbind(b);
}

/* What boots next expects asynchronous reads. */
static void configuration_lasts_as_long_as_the_driver(struct kunit *test)
{
	static const struct property_entry properties[] = { BURST, LATENCY(4), { } };
	struct board *b = board_new(test);

	b->config.properties = properties;
	board_bind(b);
	EXPECT_READ(b, 0, board_program(b, 0, LEN), LEN);
	KUNIT_EXPECT_EQ(test, raw_signature(b, 0, CONFIG_WORD), 0x27cf);

	KUNIT_ASSERT_EQ(test, mtd_suspend(b->mtd), 0);
	stnor_sim_power_cycle(b->sim);
	mtd_resume(b->mtd);
	KUNIT_EXPECT_EQ(test, raw_signature(b, 0, CONFIG_WORD), 0x27cf);

	board_unbind(b);
	KUNIT_EXPECT_EQ(test, raw_signature(b, 0, CONFIG_WORD) & BIT(15), BIT(15));
}

static void raw_configure(struct board *b, u16 config)
{
	board_command(b, config * b->width, 0x60);
	board_command(b, config * b->width, 0x03);
}

static void boot_loaders_configuration_is_left_alone(struct kunit *test)
{
	struct board *b = board_new(test);

	b->any_mode = true;
	board_create(b);
	raw_configure(b, 0x1fc9);
	board_bind(b);
	KUNIT_EXPECT_EQ(test, raw_signature(b, 0, CONFIG_WORD), 0x1fc9);
}

/* The memory controller goes on expecting bursts. */
static void boot_loaders_configuration_is_restored(struct kunit *test)
{
	struct board *b = board_new(test);

	b->any_mode = true;
	b->config.wires = SIM_WIRE_RESET;
	board_create(b);
	raw_configure(b, CONFIG_LOADER);
	board_bind(b);

	stnor_sim_inject(b->sim, SIM_FAULT_HANG, 0, 1);
	KUNIT_EXPECT_EQ(test, board_write(b, b->base, "x", 1), 0);
	EXPECT_COUNT(b, RESETS, 1);
	KUNIT_EXPECT_EQ(test, raw_signature(b, 0, CONFIG_WORD), CONFIG_LOADER);

	KUNIT_ASSERT_EQ(test, mtd_suspend(b->mtd), 0);
	stnor_sim_power_cycle(b->sim);
	mtd_resume(b->mtd);
	KUNIT_EXPECT_EQ(test, raw_signature(b, 0, CONFIG_WORD), CONFIG_LOADER);

	board_unbind(b);
	KUNIT_EXPECT_EQ(test, raw_signature(b, 0, CONFIG_WORD), CONFIG_LOADER);
}

static void chips_end_to_end_keep_their_own_configurations(struct kunit *test)
{
	struct board *b = board_new_from(test, board_find_param("m58lr128gt", "cfi-flash", true));
	u32 second = b->size;

	b->any_mode = true;
	b->config.stacked = 2;
	board_create(b);
	raw_configure(b, CONFIG_LOADER);
	board_command(b, second + 2 * CONFIG_BURST, 0x60);
	board_command(b, second + 2 * CONFIG_BURST, 0x03);
	board_bind(b);

	KUNIT_ASSERT_EQ(test, mtd_suspend(b->mtd), 0);
	stnor_sim_power_cycle(b->sim);
	mtd_resume(b->mtd);
	KUNIT_EXPECT_EQ(test, raw_signature(b, 0, CONFIG_WORD), CONFIG_LOADER);
	KUNIT_EXPECT_EQ(test, raw_signature(b, second, CONFIG_WORD), CONFIG_BURST);
}

static struct tap *burst_board(struct kunit *test)
{
	static const struct property_entry properties[] = { BURST, { } };
	struct board *b = board_new(test);

	b->any_mode = true;
	b->config.properties = properties;
	board_bind(b);

	return tap_insert(b);
}

static u32 garble_burst_setting(struct tap *tap, resource_size_t addr, u32 value)
{
	return (u16)value == CONFIG_BURST ? ~value : value;
}

static u32 hide_configuration(struct tap *tap, resource_size_t addr, u32 value)
{
	struct board *b = tap->b;

	return addr == stnor_sim_window(b->sim, 0) + CONFIG_WORD * b->width ? 0 : value;
}

static void failed_probe_restores_the_configuration(struct kunit *test)
{
	struct tap *tap = burst_board(test);
	struct board *b = tap->b;

	tap->answer = garble_burst_setting;
	KUNIT_EXPECT_EQ(test, board_probe(b), -EIO);
	KUNIT_EXPECT_EQ(test, raw_signature(b, 0, CONFIG_WORD), CONFIG_DEFAULT);

	raw_configure(b, CONFIG_LOADER);
	KUNIT_EXPECT_EQ(test, board_probe(b), -EIO);
	KUNIT_EXPECT_EQ(test, raw_signature(b, 0, CONFIG_WORD), CONFIG_LOADER);

	/* What cannot be a setting is not put back. */
	raw_configure(b, CONFIG_DEFAULT);
	tap->answer = hide_configuration;
	KUNIT_EXPECT_EQ(test, board_probe(b), -EIO);
	KUNIT_EXPECT_EQ(test, raw_signature(b, 0, CONFIG_WORD), CONFIG_DEFAULT);
}

/* The boot loader switched to bursts itself, but the CPU starts without. */
static void burst_ends_with_the_driver_whoever_began_it(struct kunit *test)
{
	struct board *b = burst_board(test)->b;

	raw_configure(b, CONFIG_LOADER);
	KUNIT_ASSERT_EQ(test, board_probe(b), 0);
	KUNIT_EXPECT_EQ(test, raw_signature(b, 0, CONFIG_WORD), CONFIG_BURST);
	board_remove(b);
	KUNIT_EXPECT_TRUE(test, stnor_sim_in_read_mode(b->sim));
}

BOARD_SET(m58_layouts, param_is(p, M58LR128G) && (p->fast || p->typical));
BOARD_SET(m58_fast_layouts, param_is(p, M58LR128G) && p->fast);
BOARD_SET(m58_fast, param_is(p, M58LR128G) && p->fast && !p->config.endian);

static struct kunit_case m58lr128g_cases[] = {
	BOARD_CASE(other_banks_are_read_during_an_erase, m58_fast_layouts),
	BOARD_CASE(other_banks_are_read_during_a_program, m58_layouts),
	BOARD_CASE(write_in_another_bank_suspends_the_erase, m58_fast_layouts),
	BOARD_CASE(queries_while_the_parameter_bank_is_busy, m58_fast),
	BOARD_CASE(buffers_are_aligned, m58_fast_layouts),
	BOARD_CASE(every_lock_state_against_wp, m58_fast),
	KUNIT_CASE_PARAM(configuration_follows_the_properties, configuration_gen_params),
	BOARD_CASE(configuration_lasts_as_long_as_the_driver, m58_layouts),
	BOARD_CASE(boot_loaders_configuration_is_left_alone, m58_fast),
	BOARD_CASE(boot_loaders_configuration_is_restored, m58_layouts),
	KUNIT_CASE(chips_end_to_end_keep_their_own_configurations),
	BOARD_CASE(failed_probe_restores_the_configuration, m58_fast),
	BOARD_CASE(burst_ends_with_the_driver_whoever_began_it, m58_fast),
	{}
};

static struct kunit_suite m58lr128g_suite = {
	.name = "stnor-m58lr128g",
	.test_cases = m58lr128g_cases,
};

kunit_test_suite(m58lr128g_suite);
