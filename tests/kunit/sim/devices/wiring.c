// SPDX-License-Identifier: GPL-2.0
/*
 * Tests what the emulator provides to a driver: a device, GPIO lines, supplies, an interrupt
 * and the pins of the A/A Mux interface. The cases take the driver's place.
 */
#include <linux/completion.h>
#include <linux/gpio/consumer.h>
#include <linux/interrupt.h>
#include <linux/platform_device.h>
#include <linux/pm_runtime.h>
#include <linux/property.h>
#include <linux/regulator/consumer.h>
#include <linux/sizes.h>

#include "../../helpers/sim/board.h"

#define PROGRAM		0x40
#define SIGNATURE	0x90
#define READ_ARRAY	0xff

#define MUX_ROW_BITS	11
#define MUX_SLOWEST_NS	150

/* No driver answers to the device's name, so what it is given is the test's. */
static struct device *unclaimed(struct kunit *test, struct stnor_sim_config *config)
{
	config->claim.part = "stnor-sim-nobody";
	test->priv = sim_test_board(test, config);
	KUNIT_ASSERT_EQ(test, stnor_sim_attach(test->priv, SIM_DRIVER_STNOR), 0);

	return stnor_sim_device(test->priv);
}

static struct gpio_desc *get_line(struct kunit *test, struct device *dev, const char *name,
				  enum gpiod_flags flags)
{
	struct gpio_desc *line = devm_gpiod_get(dev, name, flags);

	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, line);

	return line;
}

static void release_devres(void *dev)
{
	devres_release_group(dev, dev);
}

/* As unbinding a driver would, before the board goes. */
static struct device *bound(struct kunit *test, struct stnor_sim_config *config)
{
	struct device *dev = unclaimed(test, config);

	KUNIT_ASSERT_NOT_NULL(test, devres_open_group(dev, dev, GFP_KERNEL));
	KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, release_devres, dev), 0);

	return dev;
}

static void device_describes_the_board(struct kunit *test)
{
	static const struct property_entry properties[] = {
		PROPERTY_ENTRY_STRING("label", "boot"),
		{ }
	};
	struct device *dev = unclaimed(test, &(struct stnor_sim_config) {
		.part = "m30lw128d", .interleave = 2, .endian = SIM_BIG_ENDIAN,
		.a23 = SIM_A23_WINDOWS, .properties = properties,
	});
	const struct stnor_bus *bus = dev_get_platdata(dev);
	struct resource *upper = platform_get_resource(to_platform_device(dev), IORESOURCE_MEM, 1);
	u32 width = 0;

	KUNIT_ASSERT_NOT_NULL(test, bus);
	KUNIT_ASSERT_NOT_NULL(test, upper);
	KUNIT_EXPECT_EQ(test, resource_size(upper), SZ_16M);
	stnor_sim_fill(test->priv, SZ_16M, 0, 4);
	KUNIT_EXPECT_EQ(test, bus->read(bus->context, upper->start, 4), 0);

	device_property_read_u32(dev, "bank-width", &width);
	KUNIT_EXPECT_EQ(test, width, 4);
	KUNIT_EXPECT_TRUE(test, device_property_present(dev, "big-endian"));
	KUNIT_EXPECT_EQ(test, device_property_match_string(dev, "label", "boot"), 0);
	KUNIT_EXPECT_EQ(test, PTR_ERR(stnor_sim_get_mtd(test->priv)), -ENODEV);
	KUNIT_EXPECT_EQ(test, PTR_ERR(gpiod_get(dev, "reset", GPIOD_ASIS)), -ENOENT);
}

static void gpios_reach_the_pins(struct kunit *test)
{
	static const char * const names[] = {
		[SIM_PIN_RP] = "reset", [SIM_PIN_WP] = "wp", [SIM_PIN_TBL] = "tbl",
	};
	struct device *dev = bound(test, &(struct stnor_sim_config) {
		.part = "m50lpw116", .wires = SIM_WIRE_RESET | SIM_WIRE_WP | SIM_WIRE_TBL,
	});
	enum sim_pin pin;

	for (pin = 0; pin < ARRAY_SIZE(names); pin++) {
		struct gpio_desc *line = get_line(test, dev, names[pin], GPIOD_OUT_HIGH);

		KUNIT_EXPECT_EQ(test, stnor_sim_get_pin(test->priv, pin), 0);
		KUNIT_EXPECT_EQ(test, gpiod_get_value(line), 1);
		gpiod_set_value(line, 0);
		KUNIT_EXPECT_EQ(test, stnor_sim_get_pin(test->priv, pin), 1);
	}
}

static void supplies_reach_the_pins(struct kunit *test)
{
	struct device *dev = bound(test, &(struct stnor_sim_config) {
		.part = "m58lr128gt", .wires = SIM_WIRE_VPP | SIM_WIRE_VPPH,
	});
	enum sim_pin pin;

	for (pin = SIM_PIN_VPP; pin <= SIM_PIN_VPPH; pin++) {
		struct regulator *supply =
			devm_regulator_get_optional(dev, pin == SIM_PIN_VPP ? "vpp" : "vpph");

		KUNIT_ASSERT_NOT_ERR_OR_NULL(test, supply);
		KUNIT_EXPECT_EQ(test, stnor_sim_get_pin(test->priv, pin), 0);
		KUNIT_EXPECT_EQ(test, regulator_enable(supply), 0);
		stnor_sim_skip(test->priv, NSEC_PER_MSEC);
		KUNIT_EXPECT_EQ(test, stnor_sim_get_pin(test->priv, pin), 1);
		KUNIT_EXPECT_EQ(test, regulator_disable(supply), 0);
		stnor_sim_skip(test->priv, NSEC_PER_MSEC);
		KUNIT_EXPECT_EQ(test, stnor_sim_get_pin(test->priv, pin), 0);
	}
	KUNIT_EXPECT_EQ(test, stnor_sim_count(test->priv, SIM_COUNT_VPPH_RAISES), 1);
	KUNIT_EXPECT_EQ(test, PTR_ERR(regulator_get_optional(dev, "vid")), -ENODEV);
}

static struct regulator *get_vpph(struct kunit *test, struct device *dev)
{
	struct regulator *supply = devm_regulator_get_optional(dev, "vpph");

	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, supply);

	return supply;
}

static void expect_vpph_after(struct kunit *test, unsigned int us, unsigned int level)
{
	stnor_sim_skip(test->priv, us * NSEC_PER_USEC - 1);
	KUNIT_EXPECT_EQ(test, stnor_sim_get_pin(test->priv, SIM_PIN_VPPH), !level);
	stnor_sim_skip(test->priv, 1);
	KUNIT_EXPECT_EQ(test, stnor_sim_get_pin(test->priv, SIM_PIN_VPPH), level);
}

static void rail_takes_its_time(struct kunit *test)
{
	struct regulator *supply = get_vpph(test, bound(test, &(struct stnor_sim_config) {
		.part = "m29w128gh", .wires = SIM_WIRE_VPPH, .manual_clock = true,
	}));

	KUNIT_EXPECT_EQ(test, regulator_get_voltage(supply), 12000000);
	KUNIT_EXPECT_EQ(test, regulator_enable(supply), 0);
	expect_vpph_after(test, 20, 1);
	KUNIT_EXPECT_EQ(test, regulator_disable(supply), 0);
	expect_vpph_after(test, 200, 0);

	/* Switched off on its way up, it never arrives. */
	KUNIT_EXPECT_EQ(test, regulator_enable(supply), 0);
	KUNIT_EXPECT_EQ(test, regulator_disable(supply), 0);
	stnor_sim_skip(test->priv, NSEC_PER_SEC);
	KUNIT_EXPECT_EQ(test, stnor_sim_count(test->priv, SIM_COUNT_VPPH_RAISES), 1);
}

/* The second board's part takes 9 V, and gets the first one's 12. */
static void shared_rail_reaches_both_boards(struct kunit *test)
{
	struct stnor_sim *first = sim_test_board(test, &(struct stnor_sim_config) {
		.part = "m29w128gh", .wires = SIM_WIRE_VPPH,
	});
	struct regulator *supply = get_vpph(test, bound(test, &(struct stnor_sim_config) {
		.part = "m58lr128gt", .wires = SIM_WIRE_VPPH, .manual_clock = true,
		.supply = { .from = "m29w128gh", .rise_us = 300 },
	}));

	KUNIT_EXPECT_EQ(test, regulator_enable(supply), 0);
	SIM_EXPECT_VIOLATIONS(test, test->priv, 1, expect_vpph_after(test, 300, 1));
	stnor_sim_skip(first, NSEC_PER_MSEC);
	KUNIT_EXPECT_EQ(test, stnor_sim_get_pin(first, SIM_PIN_VPPH), 1);
	KUNIT_EXPECT_EQ(test, regulator_disable(supply), 0);
}

static void gated_bus_needs_its_clock(struct kunit *test)
{
	const struct stnor_bus *bus;
	resource_size_t addr;
	struct device *dev;

	if (!IS_ENABLED(CONFIG_PM))
		kunit_skip(test, "needs CONFIG_PM");

	dev = unclaimed(test, &(struct stnor_sim_config) {
		.part = "m29w128gh", .wires = SIM_WIRE_GATED_BUS,
	});
	bus = dev_get_platdata(dev);
	addr = stnor_sim_window(test->priv, 0);

	KUNIT_ASSERT_EQ(test, pm_runtime_resume_and_get(dev->parent), 0);
	KUNIT_EXPECT_EQ(test, bus->read(bus->context, addr, 2), 0xffff);
	pm_runtime_put_sync(dev->parent);
	SIM_EXPECT_VIOLATIONS(test, test->priv, 1,
			      KUNIT_EXPECT_EQ(test, bus->read(bus->context, addr, 2), 0));
}

static irqreturn_t complete_on_ready(int irq, void *done)
{
	complete(done);

	return IRQ_HANDLED;
}

static void ready_interrupts_unless_lost(struct kunit *test)
{
	struct completion *done = kunit_kmalloc(test, sizeof(*done), GFP_KERNEL);
	struct device *dev = bound(test, &(struct stnor_sim_config) {
		.part = "m30lw128d", .wires = SIM_WIRE_IRQ, .timing = SIM_TIMING_TYPICAL,
	});
	int irq = platform_get_irq(to_platform_device(dev), 0);
	struct stnor_sim *sim = test->priv;
	unsigned int i;

	KUNIT_ASSERT_NOT_NULL(test, done);
	init_completion(done);
	KUNIT_ASSERT_EQ(test, devm_request_irq(dev, irq, complete_on_ready, IRQF_SHARED, "test",
					       done), 0);

	stnor_sim_inject(sim, SIM_FAULT_LOST_IRQ, 1, 1);
	for (i = 0; i < 3; i++) {
		stnor_sim_write(sim, 2 * i, PROGRAM);
		stnor_sim_write(sim, 2 * i, 0);
		KUNIT_EXPECT_EQ(test, !wait_for_completion_timeout(done, HZ), i == 1);
		KUNIT_EXPECT_TRUE(test, stnor_sim_ready(sim));
	}
	KUNIT_EXPECT_FALSE(test, completion_done(done));
}

struct mux {
	struct stnor_sim *sim;
	struct gpio_descs *address, *data;
	struct gpio_desc *rc, *oe, *we;
};

static struct mux mux_board(struct kunit *test)
{
	struct device *dev = bound(test, &(struct stnor_sim_config) {
		.part = "m50lpw116", .aa_mux = true,
		.timing = SIM_TIMING_TYPICAL, .manual_clock = true,
	});
	struct mux mux = {
		.sim = test->priv,
		.address = devm_gpiod_get_array(dev, "address", GPIOD_OUT_LOW),
		.data = devm_gpiod_get_array(dev, "data", GPIOD_IN),
		.rc = get_line(test, dev, "rc", GPIOD_OUT_HIGH),
		.oe = get_line(test, dev, "oe", GPIOD_OUT_LOW),
		.we = get_line(test, dev, "we", GPIOD_OUT_LOW),
	};

	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, mux.address);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, mux.data);
	stnor_sim_skip(mux.sim, NSEC_PER_MSEC);

	return mux;
}

static void mux_set(struct mux *mux, struct gpio_desc *line, int value)
{
	gpiod_set_value(line, value);
	stnor_sim_skip(mux->sim, MUX_SLOWEST_NS);
}

static void mux_latch(struct mux *mux, u32 address)
{
	struct gpio_descs *lines = mux->address;
	unsigned long half;
	int rc;

	for (rc = 0; rc <= 1; rc++) {
		half = address >> (rc * MUX_ROW_BITS);
		gpiod_set_array_value(lines->ndescs, lines->desc, lines->info, &half);
		stnor_sim_skip(mux->sim, MUX_SLOWEST_NS);
		mux_set(mux, mux->rc, rc);
	}
}

static void mux_write(struct mux *mux, u32 address, u8 value)
{
	unsigned int i;

	mux_latch(mux, address);
	for (i = 0; i < mux->data->ndescs; i++)
		gpiod_direction_output(mux->data->desc[i], value >> i & 1);
	mux_set(mux, mux->we, 1);
	mux_set(mux, mux->we, 0);
	for (i = 0; i < mux->data->ndescs; i++)
		gpiod_direction_input(mux->data->desc[i]);
}

static u8 mux_read(struct mux *mux, u32 address)
{
	struct gpio_descs *lines = mux->data;
	unsigned long value = 0;

	mux_latch(mux, address);
	mux_set(mux, mux->oe, 1);
	gpiod_get_array_value(lines->ndescs, lines->desc, lines->info, &value);
	mux_set(mux, mux->oe, 0);

	return value;
}

static void mux_pins_make_cycles(struct kunit *test)
{
	struct mux mux = mux_board(test);
	const u32 address = 0x1a5c33;
	u8 cell;

	mux_write(&mux, 0, SIGNATURE);
	KUNIT_EXPECT_EQ(test, mux_read(&mux, 0), 0x20);
	KUNIT_EXPECT_EQ(test, mux_read(&mux, 1), 0x30);

	mux_write(&mux, address, PROGRAM);
	mux_write(&mux, address, 0x6c);
	stnor_sim_skip(mux.sim, NSEC_PER_MSEC);
	mux_write(&mux, 0, READ_ARRAY);
	KUNIT_EXPECT_EQ(test, mux_read(&mux, address), 0x6c);
	stnor_sim_peek(mux.sim, address, &cell, 1);
	KUNIT_EXPECT_EQ(test, cell, 0x6c);
}

static void mux_misuse_is_counted(struct kunit *test)
{
	struct mux mux = mux_board(test);
	struct gpio_desc *dq0 = mux.data->desc[0];

	/* Address set-up, then hold. */
	gpiod_set_value(mux.address->desc[0], 1);
	SIM_EXPECT_VIOLATIONS(test, mux.sim, 1, gpiod_set_value(mux.rc, 0));
	SIM_EXPECT_VIOLATIONS(test, mux.sim, 1, mux_set(&mux, mux.address->desc[0], 0));
	mux_set(&mux, mux.rc, 1);

	/* Against the chip's outputs, then with G and W both low. */
	mux_set(&mux, mux.oe, 1);
	SIM_EXPECT_VIOLATIONS(test, mux.sim, 1, gpiod_direction_output(dq0, 0));
	gpiod_direction_input(dq0);
	SIM_EXPECT_VIOLATIONS(test, mux.sim, 1, mux_set(&mux, mux.we, 1));
	mux_set(&mux, mux.oe, 0);

	/* With nothing on the data lines. */
	SIM_EXPECT_VIOLATIONS(test, mux.sim, 1, mux_set(&mux, mux.we, 0));
}

static struct kunit_case wiring_cases[] = {
	KUNIT_CASE(device_describes_the_board),
	KUNIT_CASE(gpios_reach_the_pins),
	KUNIT_CASE(supplies_reach_the_pins),
	KUNIT_CASE(rail_takes_its_time),
	KUNIT_CASE(shared_rail_reaches_both_boards),
	KUNIT_CASE(gated_bus_needs_its_clock),
	KUNIT_CASE(ready_interrupts_unless_lost),
	KUNIT_CASE(mux_pins_make_cycles),
	KUNIT_CASE(mux_misuse_is_counted),
	{ }
};

static struct kunit_suite wiring_suite = {
	.name = "stnor-sim-devices-wiring",
	.test_cases = wiring_cases,
};

kunit_test_suite(wiring_suite);
