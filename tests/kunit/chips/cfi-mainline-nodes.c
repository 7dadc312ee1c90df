// SPDX-License-Identifier: GPL-2.0
/*
 * Tests each way in which mainline's device trees describe a cfi-flash. Physmap and stnor-cfi
 * bind to the same node in turn, and must show the same flash.
 */
#include <linux/log2.h>

#include "../helpers/device-tree.h"

#define SAMPLE_SIZE	600
#define SAMPLE_BEFORE	301
#define MAX_SAMPLES	10

/* Of both command families: our parts, and chips that have no row. */
static const struct chip {
	const char *name;
	u32 size;
	bool x8;
} chips[] = {
	{ "m29w320db", SZ_4M, true },
	{ "m29w128gh", SZ_16M, true },
	{ "m30lw128d", SZ_16M, true },
	{ "m58lr128gt", SZ_16M },
	{ "regions8", SZ_4M, true },
	{ "28f640j3", SZ_8M, true },
};

/**
 * struct shape - a node and the board behind it
 * @name: for the report
 * @text: the node
 * @config: the board, less its part
 * @eighths: the size of each window in eighths of a bank, unless @config has one
 * @shown: how many eighths of a bank the MTD has, if not all of every bank
 * @mtd_name: the MTD's name, if not the device's
 */
struct shape {
	const char *name;
	struct node_text text;
	struct stnor_sim_config config;
	unsigned int eighths;
	unsigned int shown;
	const char *mtd_name;
};

static const struct shape shapes[] = {
	{ "plain" },
	{ "another maker's string first", { .compatible = { "amd,am29lv128ml", "cfi-flash" } } },
	{ "x8", .config = { .x8 = true } },
	{ "device-width 1 on one x16", { .device_width = 1 } },
	{ "device-width 1 on two x8", { .device_width = 1 }, { .x8 = true, .interleave = 2 } },
	{ "device-width 2 on one x8", { .device_width = 2 }, { .x8 = true } },
	{ "device-width 4 on two x16", { .device_width = 4 }, { .interleave = 2 } },
	{ "four x8", .config = { .x8 = true, .interleave = 4 } },
	{ "big-endian", .config = { .endian = SIM_BIG_ENDIAN } },
	{ "two x16 big-endian", .config = { .interleave = 2, .endian = SIM_BIG_ENDIAN } },
	{ "little-endian", .config = { .endian = SIM_LITTLE_ENDIAN } },
	{ "no-unaligned-direct-access", { .flag = "no-unaligned-direct-access" } },

	{ "label", { .label = "label" } },
	{ "linux,mtd-name", { .mtd_name = "nor", .label = "label" }, .mtd_name = "nor" },

	{ "128 MiB of aliases", .config = { .claim.window_size = SZ_128M } },
	{ "large window of ones", .config = { .gaps = SIM_GAPS_ONES }, .eighths = 32 },
	{ "large window of zeros", .config = { .gaps = SIM_GAPS_ZEROS }, .eighths = 32 },
	{ "two end to end, and aliases", .config = { .stacked = 2 }, .eighths = 32 },
	{ "three end to end", .config = { .stacked = 3 } },
	{ "two of two x16 end to end", .config = { .stacked = 2, .interleave = 2 } },
	{ "two with an alias between", .config = { .stacked = 2, .pitch = SZ_32M } },
	{ "two with a hole between",
	  .config = { .stacked = 2, .pitch = SZ_32M, .gaps = SIM_GAPS_ONES } },

	{ "small window", .eighths = 1, .shown = 1 },
	{ "half a chip", .eighths = 4, .shown = 4 },
	{ "small window on two x16", .config = { .interleave = 2 }, .eighths = 2, .shown = 2 },
	{ "window of no power of two", .eighths = 3, .shown = 2 },
	{ "window that ends in the third chip", .config = { .stacked = 3 }, .eighths = 20,
	  .shown = 16 },

	{ "two reg", .config = { .stacked = 2, .windows = 2 } },
	{ "two reg and linux,mtd-name", { .mtd_name = "nor" }, { .stacked = 2, .windows = 2 } },
	{ "two reg of two x16", .config = { .stacked = 2, .windows = 2, .interleave = 2 } },
	{ "two large reg", .config = { .stacked = 2, .windows = 2 }, .eighths = 16 },
	{ "two small reg", .config = { .stacked = 2, .windows = 2 }, .eighths = 4, .shown = 8 },
	{ "two reg of unequal size", .config = { .stacked = 3, .windows = 2 } },
};

struct param {
	const struct chip *chip;
	const struct shape *shape;
};

static const void *BOARD_GENERATOR(shapes_gen_params)
{
	static struct param param;
	unsigned int i = 0;

	if (prev)
		i = (param.shape - shapes) * ARRAY_SIZE(chips) + (param.chip - chips) + 1;

	for (; i < ARRAY_SIZE(shapes) * ARRAY_SIZE(chips); i++) {
		param.shape = &shapes[i / ARRAY_SIZE(chips)];
		param.chip = &chips[i % ARRAY_SIZE(chips)];
		if (param.shape->config.x8 && !param.chip->x8)
			continue;

		snprintf(desc, KUNIT_PARAM_DESC_SIZE, "%s: %s", param.chip->name,
			 param.shape->name);
		return &param;
	}

	return NULL;
}

/* The fixture's geometry is not used: physmap says what it is. */
static struct board *shaped_board(struct kunit *test, const struct chip *chip,
				  const struct shape *shape)
{
	struct board_param *param = kunit_kzalloc(test, sizeof(*param), GFP_KERNEL);
	struct board *b;

	KUNIT_ASSERT_NOT_NULL(test, param);
	*param = *board_find_param("m29w320db", "x16", true);
	param->config = shape->config;
	b = board_new_from(test, param);
	b->config.part = chip->name;
	b->size = b->chips * chip->size;
	if (shape->eighths)
		b->config.claim.window_size = b->size / 8 * shape->eighths;

	/* The habits are there to trip a driver, and physmap has to work. */
	b->habits = 0;
	board_create(b);

	return b;
}

/**
 * struct view - what a user of one driver sees
 * @name: of the MTD
 * @size: of the MTD
 * @erasesize: of the MTD
 * @can_point: it can be read in place
 * @lock: what MEMLOCK returns
 */
struct view {
	char name[64];
	u64 size;
	u32 erasesize;
	bool can_point;
	int lock;
};

static struct view look(struct board *b)
{
	struct mtd_info *mtd = b->mtd;
	struct view view = {
		.size = mtd->size,
		.erasesize = mtd->erasesize,
		.can_point = mtd->_point,
		.lock = mtd_lock(mtd, mtd->erasesize, mtd->erasesize),
	};

	strscpy(view.name, mtd->name, sizeof(view.name));
	if (!view.lock)
		KUNIT_EXPECT_EQ(b->test, mtd_unlock(mtd, mtd->erasesize, mtd->erasesize), 0);

	return view;
}

/**
 * struct samples - data at both ends of the MTD, and across each border between chips
 * @piece: how much of each bank the MTD shows
 * @count: how many there are
 * @offsets: in the MTD
 * @data: what was last written at each
 */
struct samples {
	u32 piece;
	unsigned int count;
	u32 offsets[MAX_SAMPLES];
	u8 *data[MAX_SAMPLES];
};

static struct samples place_samples(struct board *b)
{
	u32 window = rounddown_pow_of_two(stnor_sim_window_size(b->sim, 0));
	struct samples samples = { .piece = min(b->size, window), .count = 1 };
	u32 border;

	for (border = samples.piece; border < b->mtd->size; border += samples.piece) {
		KUNIT_ASSERT_LT(b->test, samples.count, MAX_SAMPLES - 1);
		samples.offsets[samples.count++] = border - SAMPLE_BEFORE;
	}
	samples.offsets[samples.count++] = b->mtd->size - SAMPLE_SIZE;

	return samples;
}

/* The sample is on the chips where it should be, whatever the drivers agree on. */
static void expect_in_array(struct board *b, u32 piece, u32 offset, const u8 *data)
{
	u32 done, step;

	for (done = 0; done < SAMPLE_SIZE; done += step, offset += step) {
		step = min(SAMPLE_SIZE - done, piece - offset % piece);
		EXPECT_ARRAY(b, offset / piece * b->size + offset % piece, data + done, step);
	}
}

/* Each sample replaces the other driver's, so an erase that goes astray shows. */
static void write_samples(struct board *b, struct samples *samples)
{
	unsigned int i;

	for (i = 0; i < samples->count; i++) {
		u32 offset = samples->offsets[i];
		u32 start = round_down(offset, b->mtd->erasesize);
		u32 len = round_up(offset + SAMPLE_SIZE, b->mtd->erasesize) - start;
		int err = mtd_unlock(b->mtd, start, len);

		KUNIT_EXPECT_TRUE_MSG(b->test, !err || err == -EOPNOTSUPP, "unlock: %d", err);
		KUNIT_EXPECT_EQ_MSG(b->test, board_erase(b, start, len), 0, "at %#x", start);

		samples->data[i] = board_data(b, SAMPLE_SIZE);
		KUNIT_EXPECT_EQ_MSG(b->test, board_write(b, offset, samples->data[i], SAMPLE_SIZE),
				    0, "at %#x", offset);
		expect_in_array(b, samples->piece, offset, samples->data[i]);
	}
}

static void expect_samples(struct board *b, const struct samples *samples)
{
	unsigned int i;

	for (i = 0; i < samples->count; i++)
		EXPECT_READ(b, samples->offsets[i], samples->data[i], SAMPLE_SIZE);
}

static void expect_same_view(struct kunit *test, const struct view *ours, const struct view *stock)
{
	const struct shape *shape = ((const struct param *)test->param_value)->shape;

	KUNIT_EXPECT_STREQ(test, ours->name, stock->name);
	KUNIT_ASSERT_EQ(test, ours->size, stock->size);
	KUNIT_EXPECT_EQ(test, ours->erasesize, stock->erasesize);
	KUNIT_EXPECT_EQ(test, ours->lock, stock->lock);
	if (shape->text.flag)
		KUNIT_EXPECT_FALSE(test, ours->can_point);
	else if (stock->can_point)
		KUNIT_EXPECT_TRUE(test, ours->can_point);
}

static void same_flash_as_physmap(struct kunit *test)
{
	const struct param *param = test->param_value;
	const struct shape *shape = param->shape;
	struct board *b = shaped_board(test, param->chip, shape);
	struct node *node = node_new(b, &shape->text);
	struct samples samples;
	struct view stock, ours;

	KUNIT_ASSERT_EQ(test, node_bind(node, PHYSMAP), 0);
	stock = look(b);
	KUNIT_EXPECT_STREQ(test, &stock.name[0], shape->mtd_name ?: node_device_name(node));
	KUNIT_ASSERT_EQ(test, stock.size,
			shape->shown ? b->size / 8 * shape->shown : stnor_sim_size(b->sim));
	samples = place_samples(b);
	write_samples(b, &samples);
	node_unbind(node);

	KUNIT_ASSERT_EQ(test, node_bind(node, STNOR_CFI), 0);
	ours = look(b);
	expect_same_view(test, &ours, &stock);
	expect_samples(b, &samples);
	write_samples(b, &samples);
	node_unbind(node);
	KUNIT_EXPECT_TRUE(test, stnor_sim_in_read_mode(b->sim));
	KUNIT_EXPECT_EQ(test, stnor_sim_take_violations(b->sim), 0);

	KUNIT_ASSERT_EQ(test, node_bind(node, PHYSMAP), 0);
	expect_samples(b, &samples);
}

static const struct leftover {
	const char *name;
	struct node_text text;
	int result;
} leftovers[] = {
	{ "versatile", { .compatible = { "arm,versatile-flash", "cfi-flash" } }, -ENODEV },
	{ "ixp4xx", { .compatible = { "intel,ixp4xx-flash", "cfi-flash" } }, -ENODEV },
	{ "gemini", { .compatible = { "cortina,gemini-flash", "cfi-flash" } }, -ENODEV },
	{ "jedec-flash", { .compatible = { "amd,am29lv040b", "jedec-flash" } }, NODE_NO_MATCH },
	{ "no reg", { .no_reg = true }, -ENODEV },
	{ "no bank-width", { .no_bank_width = true }, -ENODEV },
};

KUNIT_ARRAY_PARAM_DESC(leftovers, leftovers, name);

/* Without its board code, or a whole description, not even a query is safe. */
static void expect_left_alone(struct kunit *test, const struct chip *chip)
{
	const struct leftover *leftover = test->param_value;
	struct board *b = shaped_board(test, chip, &shapes[0]);
	struct node *node = node_new(b, &leftover->text);

	KUNIT_EXPECT_EQ(test, node_bind(node, STNOR_CFI), leftover->result);
	EXPECT_COUNT(b, WRITES, 0);
	KUNIT_EXPECT_TRUE(test, stnor_sim_in_read_mode(b->sim));
}

static void amd_style_is_left_to_physmap(struct kunit *test)
{
	expect_left_alone(test, &chips[0]);
}

static void intel_style_is_left_to_physmap(struct kunit *test)
{
	expect_left_alone(test, &chips[2]);
}

/* Stock takes the second chip for one like the first. */
static void physmap_binds_after_a_refusal(struct kunit *test)
{
	static const struct shape unlike = {
		.config = { .stacked = 2, .odd = { .bank = 1, .ids = { 0, 0x22ca } } },
	};
	struct board *b = shaped_board(test, &chips[0], &unlike);
	struct node *node = node_new(b, &unlike.text);
	struct samples samples;

	KUNIT_ASSERT_EQ(test, node_bind(node, STNOR_CFI), -ENODEV);
	KUNIT_EXPECT_TRUE(test, stnor_sim_in_read_mode(b->sim));
	KUNIT_EXPECT_EQ(test, stnor_sim_take_violations(b->sim), 0);

	KUNIT_ASSERT_EQ(test, node_bind(node, PHYSMAP), 0);
	KUNIT_EXPECT_EQ(test, b->mtd->size, 2 * b->size);
	samples = place_samples(b);
	write_samples(b, &samples);
}

static void named_part_is_left_to_its_family(struct kunit *test)
{
	static const struct node_text text = { .compatible = { "st,m29w320db", "cfi-flash" } };
	struct board *b = shaped_board(test, &chips[0], &shapes[0]);
	struct node *node = node_new(b, &text);
	struct samples samples;

	KUNIT_EXPECT_EQ(test, node_bind(node, STNOR_CFI), -ENODEV);
	KUNIT_EXPECT_EQ(test, node_bind(node, "m29w128g"), NODE_NO_MATCH);
	KUNIT_ASSERT_EQ(test, node_bind(node, "m29w320d"), 0);
	samples = place_samples(b);
	write_samples(b, &samples);
	node_unbind(node);
	KUNIT_EXPECT_EQ(test, stnor_sim_take_violations(b->sim), 0);

	KUNIT_ASSERT_EQ(test, node_bind(node, PHYSMAP), 0);
	expect_samples(b, &samples);
}

static struct kunit_case shapes_cases[] = {
	KUNIT_CASE_PARAM(same_flash_as_physmap, shapes_gen_params),
	KUNIT_CASE_PARAM(amd_style_is_left_to_physmap, leftovers_gen_params),
	KUNIT_CASE_PARAM(intel_style_is_left_to_physmap, leftovers_gen_params),
	KUNIT_CASE(physmap_binds_after_a_refusal),
	KUNIT_CASE(named_part_is_left_to_its_family),
	{ }
};

static struct kunit_suite shapes_suite = {
	.name = "stnor-cfi-mainline-nodes",
	.suite_init = node_suite_init,
	.suite_exit = node_suite_exit,
	.test_cases = shapes_cases,
};

kunit_test_suite(shapes_suite);
