// SPDX-License-Identifier: GPL-2.0
/*
 * Replaces the bus accessors in a flash device's platform data with wrappers that call a
 * case's hooks.
 */
#include <linux/platform_device.h>

#include "bus-hooks.h"

static const struct stnor_bus *tap_target(struct tap *tap)
{
	return stnor_sim_bus(tap->b->sim);
}

static bool in_a_window(struct tap *tap, resource_size_t addr, size_t len)
{
	struct platform_device *pdev = to_platform_device(stnor_sim_device(tap->b->sim));
	const struct resource *window;
	unsigned int i;

	for (i = 0; (window = platform_get_resource(pdev, IORESOURCE_MEM, i)); i++)
		if (addr >= window->start && addr <= window->end && len - 1 <= window->end - addr)
			return true;

	return false;
}

static void tap_locate(struct tap *tap, resource_size_t addr)
{
	tap->offset = addr - stnor_sim_window(tap->b->sim, 0);
}

static void tap_note(struct tap *tap, resource_size_t addr, size_t len)
{
	tap_locate(tap, addr);
	tap->accesses++;
	if (len && !in_a_window(tap, addr, len))
		tap->outside++;
	if (tap->after)
		tap->after(tap);
}

static u32 tap_read(void *context, resource_size_t addr, unsigned int width)
{
	struct tap *tap = context;
	const struct stnor_bus *bus = tap_target(tap);
	u32 value = bus->read(bus->context, addr, width);

	tap->reads++;
	tap_note(tap, addr, width);

	return tap->answer ? tap->answer(tap, addr, value) : value;
}

static void tap_write(void *context, resource_size_t addr, unsigned int width, u32 value)
{
	struct tap *tap = context;
	const struct stnor_bus *bus = tap_target(tap);

	tap_locate(tap, addr);
	if (!tap->hears || tap->hears(tap, value))
		bus->write(bus->context, addr, width, value);
	tap->written = value;
	tap->reads = 0;
	tap_note(tap, addr, width);
}

static void tap_copy_from(void *context, void *to, resource_size_t addr, size_t len)
{
	struct tap *tap = context;
	const struct stnor_bus *bus = tap_target(tap);

	bus->copy_from(bus->context, to, addr, len);
	tap_note(tap, addr, len);
	if (tap->copied)
		tap->copied(tap, to, len);
}

static void *tap_point(void *context, resource_size_t addr)
{
	const struct stnor_bus *bus = tap_target(context);

	return bus->point(bus->context, addr);
}

static void tap_hold_range(void *context, resource_size_t addr, size_t len)
{
	const struct stnor_bus *bus = tap_target(context);

	bus->hold(bus->context, addr, len);
}

static void tap_release_range(void *context, resource_size_t addr, size_t len)
{
	const struct stnor_bus *bus = tap_target(context);

	bus->release(bus->context, addr, len);
}

static void tap_release(void *context)
{
	struct tap *tap = context;

	board_unbind(tap->b);
}

struct tap *tap_insert(struct board *b)
{
	struct tap *tap = kunit_kzalloc(b->test, sizeof(*tap), GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(b->test, tap);
	board_remove(b);
	tap->b = b;
	tap->bus = dev_get_platdata(stnor_sim_device(b->sim));
	KUNIT_ASSERT_NOT_NULL(b->test, tap->bus);
	KUNIT_ASSERT_EQ(b->test, kunit_add_action(b->test, tap_release, tap), 0);

	tap->bus->read = tap_read;
	tap->bus->write = tap_write;
	tap->bus->copy_from = tap_copy_from;
	tap->bus->context = tap;
	if (tap->bus->point) {
		tap->bus->point = tap_point;
		tap->bus->hold = tap_hold_range;
		tap->bus->release = tap_release_range;
	}

	return tap;
}

void tap_slow_down(struct tap *tap)
{
	stnor_sim_skip(tap->b->sim, 40 * NSEC_PER_USEC);
}

void tap_remove(struct tap *tap)
{
	kunit_release_action(tap->b->test, tap_release, tap);
}
