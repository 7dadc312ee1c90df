// SPDX-License-Identifier: GPL-2.0
/*
 * Tests the AMD-style models' command decoding, Auto Select and CFI table.
 */
#include "../../helpers/sim/amd-cycles.h"

static void amd_signature(struct kunit *test)
{
	struct amd_rig *r = amd_rig(test, 0);

	EXPECT_READ_MODE(r);
	rig_command(r, 0x90);
	EXPECT_READ(r, 0x00 * 2, 0x0020);
	EXPECT_READ(r, BLOCK_A + 0x02 * 2, 0x0000);
	if (r->m29w128g) {
		EXPECT_READ(r, 0x01 * 2, 0x227e);
		EXPECT_READ(r, 0x0e * 2, 0x2221);
		EXPECT_READ(r, 0x0f * 2, r->top ? 0x2201 : 0x2200);
		EXPECT_READ(r, 0x03 * 2, r->top ? 0x0019 : 0x0009);
		EXPECT_VIOLATION(r, rig_read(r, 0x04 * 2));
		EXPECT_VIOLATION(r, rig_read(r, 0x40 * 2));
	} else {
		EXPECT_READ(r, 0x01 * 2, r->top ? 0x22ca : 0x22cb);
		EXPECT_READ(r, 0x4c * 2, 0x0020);
		EXPECT_VIOLATION(r, rig_read(r, 0x03 * 2));
	}

	rig_program(r, BLOCK_A, 0);
	EXPECT_READ(r, BLOCK_A, 0x0020);
	rig_command(r, 0xf0);
	EXPECT_READ(r, BLOCK_A, 0xffff);
	EXPECT_READ_MODE(r);
}

static void m29w128g_other_identity(struct kunit *test)
{
	struct stnor_sim_config config = { .ids = { 0, 0, 0x2222, 0x2203 } };
	struct amd_rig *r = amd_rig_with(test, &config);

	rig_command(r, 0x90);
	EXPECT_READ(r, 0x01 * 2, 0x227e);
	EXPECT_READ(r, 0x0e * 2, 0x2222);
	EXPECT_READ(r, 0x0f * 2, 0x2203);
}

/* From 10h to 3Ch, and from 40h to 4Eh. */
static const char m29w128g_query[] =
	"QRY\x02\x00\x40\x00\x00\x00\x00\x00\x27\x36\xb5\xc5\x04"
	"\x04\x09\x10\x04\x02\x03\x04\x18\x02\x00\x06\x00\x01\x7f\x00\x00"
	"\x02\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00";
static const char m29w128g_primary[] = "PRI13\x10\x02\x01\x00\x08\x00\x00\x02\xb5\xc5";
static const char m29w320d_query[] =
	"QRY\x02\x00\x40\x00\x00\x00\x00\x00\x27\x36\xb5\xc5\x04"
	"\x00\x0a\x00\x05\x00\x04\x00\x16\x02\x00\x00\x00\x04\x00\x00\x40"
	"\x00\x01\x00\x20\x00\x00\x00\x80\x00\x3e\x00\x00\x01";
static const char m29w320d_primary[] = "PRI10\x00\x02\x01\x01\x04\x00\x00\x00\xb5\xc5";

static void expect_table(struct amd_rig *r, u32 first, u32 last, const char *table)
{
	u32 word;

	for (word = first; word <= last; word++)
		KUNIT_EXPECT_EQ_MSG(r->test, rig_read(r, word * 2), (u8)table[word - first],
				    "at %#x", word);
}

static void amd_query_table(struct kunit *test)
{
	struct stnor_sim_config config = { .unique = 0x8877665544332211 };
	struct amd_rig *r = amd_rig_with(test, &config);
	unsigned int i;

	rig_write(r, 0x55 * 2, 0x98);
	expect_table(r, 0x10, 0x3c, r->m29w128g ? m29w128g_query : m29w320d_query);
	expect_table(r, 0x40, 0x4e, r->m29w128g ? m29w128g_primary : m29w320d_primary);
	EXPECT_READ(r, 0x4f * 2, (r->m29w128g ? 0x04 : 0x02) + r->top);
	EXPECT_READ(r, 0x50 * 2, r->m29w128g);
	for (i = 0; i < 8; i += r->width)
		EXPECT_READ(r, 0xc2 + i, config.unique >> 8 * i);

	KUNIT_ASSERT_EQ(test, stnor_sim_set_cfi(r->sim, 0x27, 0x42), 0);
	EXPECT_READ(r, 0x27 * 2, 0x42);
	rig_write(r, 0, 0xf0);
	EXPECT_READ_MODE(r);
}

static void amd_query_returns_to_auto_select(struct kunit *test)
{
	struct amd_rig *r = amd_rig(test, 0);

	rig_command(r, 0x90);
	rig_write(r, 0x55 * 2, 0x98);
	EXPECT_READ(r, 0x10 * 2, 'Q');
	rig_write(r, 0, 0xf0);
	EXPECT_READ(r, 0x10 * 2, 0x0020);
	rig_write(r, 0, 0xf0);
	EXPECT_READ(r, 0x10 * 2, 0xffff);
}

static void amd_broken_sequences(struct kunit *test)
{
	const u32 data[] = { 0xaa, 0x55, 0x80, 0xaa, 0x55, 0x10 };
	struct amd_rig *r = amd_rig(test, 0);
	const u32 second = r->x8 ? 0x555 : 0x554;
	const u32 addr[] = { 0xaaa, second, 0xaaa, 0xaaa, second, 0xaaa };
	unsigned int bad, i;

	/* In x8 mode the spoilt address differs in A-1 alone: 554h for 555h. */
	for (bad = 0; bad < 2 * ARRAY_SIZE(addr); bad++) {
		for (i = 0; i < ARRAY_SIZE(addr); i++)
			rig_write(r, addr[i] ^ (bad == 2 * i ? r->width : 0),
				  bad == 2 * i + 1 ? 0xf0 : data[i]);
		KUNIT_EXPECT_TRUE_MSG(test, stnor_sim_in_read_mode(r->sim), "fault %u", bad);
	}
	rig_write(r, 0x56 * 2, 0x98);
	EXPECT_READ_MODE(r);
}

static void amd_dont_care_bits(struct kunit *test)
{
	struct amd_rig *r = amd_rig(test, 0);
	u32 lowest_ignored = r->m29w128g ? BIT(16) * 2 : BIT(11) * 2;

	rig_write(r, lowest_ignored / 2 + 0x55 * 2, 0x98);
	EXPECT_READ_MODE(r);
	rig_write(r, lowest_ignored + 0x55 * 2, 0x5a98);
	EXPECT_READ(r, 0x10 * 2, 'Q');
}

static void amd_all_ones(struct kunit *test)
{
	struct amd_rig *r = amd_rig(test, 0);

	rig_write(r, 0, 0xffff);
	KUNIT_EXPECT_TRUE(test, rig_writable(r, BLOCK_A));

	stnor_sim_set_options(r->sim, SIM_OPT_FF_STALLS);
	rig_write(r, 0, 0xff);
	KUNIT_EXPECT_EQ(test, rig_writable(r, BLOCK_A), !r->m29w128g);
	rig_write(r, 0, 0xf0);
	KUNIT_EXPECT_TRUE(test, rig_writable(r, BLOCK_A));
}

static void amd_reset_leaves_every_mode(struct kunit *test)
{
	const u8 codes[] = { 0x90, 0xa0, 0x80, 0x20, 0x25, 0x88, 0x40, 0x60, 0xc0, 0x50, 0xe0 };
	struct amd_rig *r = amd_rig(test, 0);
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(codes); i++) {
		rig_command(r, codes[i]);
		KUNIT_EXPECT_EQ_MSG(test, stnor_sim_in_read_mode(r->sim), i >= 4 && !r->m29w128g,
				    "command %#x", codes[i]);
		stnor_sim_reset(r->sim);
		EXPECT_READ_MODE(r);
	}
}

static struct kunit_case amd_identity_cases[] = {
	KUNIT_CASE_PARAM(amd_signature, amd_all_gen_params),
	KUNIT_CASE_PARAM(m29w128g_other_identity, m29w128g_gen_params),
	KUNIT_CASE_PARAM(amd_query_table, amd_all_gen_params),
	KUNIT_CASE_PARAM(amd_query_returns_to_auto_select, amd_all_gen_params),
	KUNIT_CASE_PARAM(amd_broken_sequences, amd_all_gen_params),
	KUNIT_CASE_PARAM(amd_dont_care_bits, amd_all_gen_params),
	KUNIT_CASE_PARAM(amd_all_ones, amd_all_gen_params),
	KUNIT_CASE_PARAM(amd_reset_leaves_every_mode, amd_all_gen_params),
	{}
};

static struct kunit_suite amd_identity_suite = {
	.name = "stnor-sim-amd-identity",
	.test_cases = amd_identity_cases,
};

kunit_test_suite(amd_identity_suite);
