// SPDX-License-Identifier: GPL-2.0
/*
 * Tests probe with invalid descriptions, and with chips that differ from their description. It
 * must fail quickly with one log line, access nothing outside its windows, and change no data.
 */
#include <linux/ktime.h>
#include <linux/mtd/physmap.h>
#include <linux/platform_device.h>
#include <linux/property.h>

#include "../../helpers/bus-hooks.h"
#include "../../helpers/generic-board.h"
#include "../../helpers/kernel-log.h"
#include "../../helpers/operations.h"

#define QUICK_MS	200
/* A bus that reads zeros looks like an M30LW128D that is clearing its locks. */
#define M30_BUSY_MS	2400
#define SAMPLE_SIZE	SZ_4K

#define CFI_QUERY	0x98
#define CFI_QUERY_WORD	0x55
#define CFI_QRY		0x10
#define CFI_PRIMARY	0x15
#define CFI_REGIONS	0x2c
#define CFI_PRIMARY_LEN	0x50
#define MUTATIONS	24
#define CHECKED_READS	2

BOARD_SET(mapped, p->fast && !p->config.aa_mux);
BOARD_SET(families, p->fast && (board_scale > 1 ? p->plain : p->typical));
BOARD_SET(layouts_with_cfi, p->fast && param_is(p, CFI_PARTS));
BOARD_SET(families_with_cfi, layouts_with_cfi_wanted(p) && families_wanted(p));
BOARD_SET(sampled_with_cfi,
	  families_with_cfi_wanted(p) || (layouts_with_cfi_wanted(p) && board_scale > 1));
BOARD_SET(three_word_ids, p->fast && param_is(p, M29W128G) && !p->config.x8);
BOARD_SET(lpc, p->fast && param_is(p, M50LPW116) && !p->config.aa_mux);

/* Return: the line. An @error of 0 stands for either of the two. */
static const char *expect_refused(struct tap *tap, int error)
{
	struct board *b = tap->b;
	ktime_t start = ktime_get();
	u64 mark = log_mark();
	int ret = board_probe(b);
	s64 ms = ktime_ms_delta(ktime_get(), start);
	const char *text = log_errors(b, mark);
	const char *part = b->config.claim.part ?: b->part->name;

	KUNIT_EXPECT_LT(b->test, ms, QUICK_MS + (strcmp(part, "m30lw128d") ? 0 : M30_BUSY_MS));
	KUNIT_EXPECT_EQ(b->test, ret, error ?: ret == -EINVAL ? -EINVAL : -ENODEV);
	KUNIT_EXPECT_EQ(b->test, tap->outside, 0);
	expect_one_line(b, text);
	board_remove(b);

	return text;
}

/* A driver that is told lies cannot keep to the real chip's rules. */
static const char *refuse(struct board *b, int error)
{
	const char *text;
	struct tap *tap;
	u8 *data;

	b->any_mode = true;
	if (!b->sim)
		board_create(b);
	data = board_preload(b, 2, SAMPLE_SIZE);
	stnor_sim_expect_violations(b->sim, true);
	KUNIT_EXPECT_NE(b->test, board_try_bind(b), 0);
	KUNIT_ASSERT_NOT_NULL(b->test, stnor_sim_device(b->sim));
	tap = tap_insert(b);
	text = expect_refused(tap, error);
	tap_remove(tap);

	EXPECT_ARRAY(b, 2, data, SAMPLE_SIZE);
	EXPECT_COUNT(b, BLOCK_ERASES, 0);
	stnor_sim_take_violations(b->sim);
	board_put(b);

	return text;
}

static void window_is_short(struct kunit *test)
{
	struct board *b = board_new(test);
	u32 window = b->config.a23 == SIM_A23_ADDRESS ? b->size : b->size / 2;
	const u32 sizes[] = { 4, SZ_256, window / 4, window - b->width };
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(sizes); i++) {
		if (!b->param->typical && i != ARRAY_SIZE(sizes) - 1)
			continue;
		b = board_new(test);
		b->config.claim.window_size = sizes[i];
		/* Half the room would do for x16 chips, so those are looked for. */
		EXPECT_MENTION(b, refuse(b, b->config.x8 && b->chips > 1 ? -ENODEV : -EINVAL),
			       "reg");
	}
}

static void bank_width_is_wrong(struct kunit *test)
{
	static const u32 widths[] = { 1, 2, 4, 3, 8, U32_MAX };
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(widths); i++) {
		struct board *b = board_new(test);
		bool possible = widths[i] <= 4 && is_power_of_2(widths[i]);

		if (widths[i] == b->width || (!possible && !b->param->typical))
			continue;
		b->config.claim.bank_width = widths[i];
		EXPECT_MENTION(b, refuse(b, possible ? 0 : -EINVAL), "bank-width");
	}
}

static struct property_entry *one_property(struct board *b, struct property_entry property)
{
	struct property_entry *list = kunit_kcalloc(b->test, 2, sizeof(*list), GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(b->test, list);
	list[0] = property;

	return list;
}

static void device_width_must_be_right(struct kunit *test)
{
	u32 width;

	for (width = 0; width <= 4; width++) {
		struct board *b = board_new(test);

		if (!b->param->typical && width != 1 && width != 2)
			continue;
		b->config.properties = one_property(b, PROPERTY_ENTRY_U32("device-width", width));
		if (width == b->width / b->chips) {
			board_bind(b);
			KUNIT_EXPECT_EQ(test, b->mtd->size, b->size);
			board_put(b);
		} else {
			EXPECT_MENTION(b, refuse(b, 0), "device-width");
		}
	}
}

static void byte_order_is_wrong(struct kunit *test)
{
	struct board *b = board_new(test);
	const char *wrong = IS_ENABLED(CONFIG_CPU_BIG_ENDIAN) ? "little-endian" : "big-endian";

	b->config.properties = one_property(b, PROPERTY_ENTRY_BOOL(wrong));
	refuse(b, -ENODEV);
}

static void compatible_is_wrong(struct kunit *test)
{
	const struct board_param *other = NULL;
	char name[KUNIT_PARAM_DESC_SIZE];

	while ((other = board_next_param(other, name, fast_variants_wanted))) {
		struct board *b = board_new(test);

		if (other->part == b->part)
			continue;
		b->config.claim.part = other->part->name;
		if (!board_is(b, M50LPW116))
			b->config.claim.window_size = other->part->size;
		refuse(b, 0);
	}
}

static void identity_is_wrong(struct kunit *test)
{
	struct board *b = board_new(test);

	b->config.ids[SIM_ID_MANUFACTURER] = 0x0089;
	EXPECT_MENTION(b, refuse(b, -ENODEV), "89");

	b = board_new(test);
	b->config.ids[SIM_ID_DEVICE] = 0x22b6;
	EXPECT_MENTION(b, refuse(b, -ENODEV), "b6");
}

static void sister_part_shares_the_first_id(struct kunit *test)
{
	struct board *b = board_new(test);
	const char *text;

	b->config.ids[SIM_ID_DEVICE2] = 0x2222;
	EXPECT_MENTION(b, refuse(b, -ENODEV), "227e 2222 220");

	b = board_new(test);
	b->config.ids[SIM_ID_DEVICE3] = 0x2208;
	text = refuse(b, -ENODEV);
	EXPECT_MENTION(b, text, "227e 2221 2208");
}

static void socket_is_empty(struct kunit *test)
{
	enum sim_socket socket;

	for (socket = SIM_SOCKET_ONES; socket <= SIM_SOCKET_ROM; socket++) {
		struct board *b = board_new(test);

		board_create(b);
		stnor_sim_set_socket(b->sim, socket);
		refuse(b, -ENODEV);
	}
}

static void memory_starts_with_the_signature(struct kunit *test)
{
	static const u8 signature[] = { 0x20, 0x30 };
	struct board *b = board_get(test);
	struct tap *tap = tap_insert(b);
	enum sim_socket socket;

	for (socket = SIM_SOCKET_ROM; socket <= SIM_SOCKET_RAM; socket++) {
		stnor_sim_poke(b->sim, 0, signature, sizeof(signature));
		stnor_sim_set_socket(b->sim, socket);
		expect_refused(tap, -ENODEV);
	}

	stnor_sim_poke(b->sim, 0, signature, sizeof(signature));
	stnor_sim_set_socket(b->sim, SIM_SOCKET_CHIP);
	KUNIT_ASSERT_EQ(test, board_probe(b), 0);
	EXPECT_READ(b, 0, signature, sizeof(signature));
}

static u8 cfi_byte(struct board *b, unsigned int word)
{
	u8 value;

	board_command(b, 2 * CFI_QUERY_WORD * b->chips, CFI_QUERY);
	value = stnor_sim_read(b->sim, 2 * word * b->chips);
	stnor_sim_reset(b->sim);

	return value;
}

/* Never the value that it has. */
static void mutate(struct board *b, unsigned int word)
{
	u8 old = cfi_byte(b, word);
	const u8 values[] = { 0x00, 0xff, 0x80, 0x20, old + 1, old - 1, board_random(b, 256) };
	u8 new = values[board_random(b, ARRAY_SIZE(values))];

	KUNIT_ASSERT_EQ(b->test, stnor_sim_set_cfi(b->sim, word, new == old ? ~old : new), 0);
}

static void cfi_geometry_is_corrupt(struct kunit *test)
{
	/* "QRY", command set, primary table, size, buffer, and the first region */
	static const u8 words[] = {
		0x10, 0x12, 0x13, 0x14, 0x15, 0x16, 0x27, 0x2a, 0x2b, 0x2c, 0x2d, 0x2e, 0x2f, 0x30
	};
	struct board *b = board_get(test);
	struct tap *tap = tap_insert(b);
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(words) * min(board_scale, 10U); i++) {
		unsigned int word = words[i % ARRAY_SIZE(words)];

		mutate(b, word);
		expect_refused(tap, -ENODEV);
		if (test->status == KUNIT_FAILURE)
			KUNIT_FAIL_AND_ABORT(test, "%02xh at %02xh, seed=%u", cfi_byte(b, word),
					     word, board_seed);
		stnor_sim_clear_faults(b->sim);
	}
	KUNIT_EXPECT_EQ(test, board_probe(b), 0);
}

/* Each table agrees with itself, so only the row can tell that the size is wrong. */
static void cfi_table_gives_another_size(struct kunit *test)
{
	static const char * const tables[] = {
		"27: 15 2c: 01 0f 00 00 02",	/* 2 MiB, in 16 blocks */
		"27: 19 2c: 01 ff 00 00 02",	/* 32 MiB, in 256 blocks */
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(tables); i++) {
		struct board *b = board_new(test);

		board_create(b);
		any_chip_lie(b, tables[i]);
		refuse(b, -ENODEV);
	}
}

/* Much of the table matters to nobody. A chip that is accepted all the same must work. */
static void cfi_table_is_mutated(struct kunit *test)
{
	struct board *b = board_get(test);
	u32 buffer = b->mtd->writebufsize;
	struct tap *tap = tap_insert(b);
	unsigned int primary = cfi_byte(b, CFI_PRIMARY) | cfi_byte(b, CFI_PRIMARY + 1) << 8;
	unsigned int i, n;

	for (i = 0; i < MUTATIONS * min(board_scale, 5U); i++) {
		int ret;

		for (n = board_random(b, 3); n < 3; n++)
			mutate(b, board_random(b, 2) ? primary + board_random(b, CFI_PRIMARY_LEN) :
			       CFI_PRIMARY + board_random(b, CFI_REGIONS + 16 - CFI_PRIMARY));

		ret = board_probe(b);
		KUNIT_EXPECT_EQ(test, ret, ret ? -ENODEV : 0);
		if (!ret) {
			KUNIT_EXPECT_EQ(test, b->mtd->size, b->size);
			KUNIT_EXPECT_EQ(test, b->mtd->erasesize, b->block);
			KUNIT_EXPECT_EQ(test, b->mtd->writebufsize, buffer);
			trial_expect_success(trial_new(b, &op_write_long));
		}
		KUNIT_EXPECT_EQ(test, tap->outside, 0);
		if (test->status == KUNIT_FAILURE)
			KUNIT_FAIL_AND_ABORT(test, "mutation %u, seed=%u", i, board_seed);
		board_remove(b);
		stnor_sim_clear_faults(b->sim);
	}
}

static u32 count_regions_once(struct tap *tap, resource_size_t addr, u32 value)
{
	struct board *b = tap->b;

	if (addr != stnor_sim_window(b->sim, 0) + 2 * CFI_REGIONS * b->chips)
		return value;

	return tap->events++ >= CHECKED_READS ? GENMASK(BITS_PER_BYTE * b->width - 1, 0) : value;
}

/* As when the chip loses its power in the middle of the kernel's probe. */
static void cfi_table_changes_once_it_is_checked(struct kunit *test)
{
	struct board *b = board_get(test);
	struct tap *tap = tap_insert(b);

	tap->answer = count_regions_once;
	KUNIT_ASSERT_EQ(test, board_probe(b), 0);
	KUNIT_EXPECT_EQ(test, b->mtd->size, b->size);
	KUNIT_EXPECT_EQ(test, tap->events, CHECKED_READS);
}

/* Wherever a probe of some layout would look for the table. */
static void array_looks_like_a_cfi_table(struct kunit *test)
{
	unsigned int stride, i;

	for (stride = 1; stride <= 2; stride++) {
		struct board *b = board_new(test);
		u32 step = stride * b->width;

		board_create(b);
		board_preload(b, 0, SAMPLE_SIZE);
		for (i = 0; i < 3; i++) {
			u32 at = (CFI_QRY + i) * step;
			unsigned int chip, unit = b->width / b->chips;

			stnor_sim_fill(b->sim, at, 0, b->width);
			for (chip = 0; chip < b->chips; chip++)
				stnor_sim_fill(b->sim, board_lane(b, at + chip * unit),
					       "QRY"[i], 1);
		}
		board_bind(b);
		KUNIT_EXPECT_EQ(test, b->mtd->size, b->size);
		trial_expect_success(trial_new(b, &op_write_short));
		board_put(b);
	}
}

/* Offers a device with physmap's platform data to @driver, as driver_override would. */
static int force_driver(struct kunit *test, const char *device, const char *compatible,
			const char *driver)
{
	static const struct physmap_flash_data data = { .width = 1 };
	const struct property_entry properties[] = {
		PROPERTY_ENTRY_U32("bank-width", 1),
		PROPERTY_ENTRY_STRING("compatible", compatible),
		{ }
	};
	struct resource space = DEFINE_RES_MEM(0, SZ_2M), window = DEFINE_RES_MEM(0, SZ_2M);
	const struct platform_device_info info = {
		.name = device,
		.id = PLATFORM_DEVID_NONE,
		.res = &window,
		.num_res = 1,
		.data = &data,
		.size_data = sizeof(data),
		.properties = properties,
	};
	struct device_driver *found = driver_find(driver, &platform_bus_type);
	struct platform_device *pdev;
	int ret;

	KUNIT_ASSERT_NOT_NULL(test, found);
	window.parent = &space;
	pdev = platform_device_register_full(&info);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, pdev);
	ret = device_driver_attach(found, &pdev->dev);
	platform_device_unregister(pdev);

	return ret;
}

/* Board code names physmap's device so when it gives platform data to a node. */
static void platform_data_is_for_another_driver(struct kunit *test)
{
	const char *physmap = "physmap-flash.9";

	KUNIT_EXPECT_EQ(test, force_driver(test, "other-flash", "other", "stnor-cfi"), -ENODEV);
	KUNIT_EXPECT_EQ(test, force_driver(test, physmap, "cfi-flash", "stnor-cfi"), -ENODEV);
	KUNIT_EXPECT_EQ(test, force_driver(test, physmap, "st,m29w320db", "m29w320d"), -ENODEV);
	KUNIT_EXPECT_EQ(test, force_driver(test, physmap, "st,m50lpw116", "m50lpw116"), -ENODEV);
}

static struct kunit_case refusal_cases[] = {
	BOARD_CASE(window_is_short, mapped),
	BOARD_CASE(bank_width_is_wrong, mapped),
	BOARD_CASE(device_width_must_be_right, layouts_with_cfi),
	BOARD_CASE(byte_order_is_wrong, families_with_cfi),
	BOARD_CASE(compatible_is_wrong, families),
	BOARD_CASE(identity_is_wrong, families),
	BOARD_CASE(sister_part_shares_the_first_id, three_word_ids),
	BOARD_CASE(socket_is_empty, families),
	BOARD_CASE(memory_starts_with_the_signature, lpc),
	BOARD_CASE(cfi_geometry_is_corrupt, sampled_with_cfi),
	BOARD_CASE(cfi_table_gives_another_size, families_with_cfi),
	BOARD_CASE(cfi_table_is_mutated, sampled_with_cfi),
	BOARD_CASE(cfi_table_changes_once_it_is_checked, layouts_with_cfi),
	BOARD_CASE(array_looks_like_a_cfi_table, layouts_with_cfi),
	KUNIT_CASE(platform_data_is_for_another_driver),
	{ }
};

static struct kunit_suite refusal_suite = {
	.name = "stnor-refusal",
	.test_cases = refusal_cases,
};

kunit_test_suite(refusal_suite);
