// SPDX-License-Identifier: GPL-2.0
/*
 * Tests the compatible strings that a board gives its flash, and which driver they select.
 */
#include <linux/platform_device.h>
#include <linux/property.h>

#include "../../helpers/sim/board.h"

static const struct description {
	const char *name;
	struct stnor_sim_config config;
	const char *device;
	const char *compatible[2];
} descriptions[] = {
	{ "part", { .part = "m29w320db" }, "m29w320db" },
	{ "cfi-flash", { .part = "m29w320db", .compatible = SIM_COMPATIBLE_CFI },
	  "stnor-cfi", { "cfi-flash" } },
	{ "both", { .part = "m29w320db", .compatible = SIM_COMPATIBLE_BOTH },
	  "m29w320db", { "st,m29w320db", "cfi-flash" } },
	{ "both, with another of our parts",
	  { .part = "m29w320db", .compatible = SIM_COMPATIBLE_BOTH, .claim.part = "M29W320DT" },
	  "m29w320dt", { "st,m29w320dt", "cfi-flash" } },
	{ "both, with a part that has no driver",
	  { .part = "m29w320db", .compatible = SIM_COMPATIBLE_BOTH, .claim.part = "m28w160" },
	  "stnor-cfi", { "st,m28w160", "cfi-flash" } },
};

KUNIT_ARRAY_PARAM_DESC(descriptions, descriptions, name);

static void device_is_described(struct kunit *test)
{
	const struct description *param = test->param_value;
	struct stnor_sim *sim = sim_test_board(test, &param->config);
	const char *found[ARRAY_SIZE(param->compatible)] = { };
	struct device *dev;
	unsigned int i;

	KUNIT_ASSERT_EQ(test, stnor_sim_attach(sim, SIM_DRIVER_STNOR), 0);
	dev = stnor_sim_device(sim);
	KUNIT_EXPECT_STREQ(test, to_platform_device(dev)->name, param->device);

	device_property_read_string_array(dev, "compatible", found, ARRAY_SIZE(found));
	for (i = 0; i < ARRAY_SIZE(found); i++)
		KUNIT_EXPECT_STREQ(test, found[i] ?: "", param->compatible[i] ?: "");
}

static struct kunit_case compatible_cases[] = {
	KUNIT_CASE_PARAM(device_is_described, descriptions_gen_params),
	{ }
};

static struct kunit_suite compatible_suite = {
	.name = "stnor-sim-devices-compatible",
	.test_cases = compatible_cases,
};

kunit_test_suite(compatible_suite);
