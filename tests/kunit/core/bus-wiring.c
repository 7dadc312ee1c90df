// SPDX-License-Identifier: GPL-2.0
/*
 * Tests the hardware between the CPU and the chip: gated clocks, power domains, GPIO
 * expanders, address lines on GPIOs and posted writes.
 */
#include <linux/delay.h>
#include <linux/pm_runtime.h>

#include "../helpers/bus-hooks.h"
#include "../helpers/kernel-log.h"
#include "../helpers/operations.h"

#define INTEL_READ_SIGNATURE	0x90

static void gated_bus_is_awake_while_bound(struct kunit *test)
{
	struct device *bus;
	struct board *b;

	if (!IS_ENABLED(CONFIG_PM))
		kunit_skip(test, "needs CONFIG_PM");

	b = board_get_wired(test, SIM_WIRE_GATED_BUS);
	bus = stnor_sim_device(b->sim)->parent;
	msleep(100);
	trial_expect_usable(b);

	board_remove(b);
	msleep(100);
	KUNIT_EXPECT_TRUE(test, pm_runtime_suspended(bus));

	stnor_sim_set_socket(b->sim, SIM_SOCKET_ONES);
	KUNIT_EXPECT_LT(test, board_probe(b), 0);
	msleep(100);
	KUNIT_EXPECT_TRUE(test, pm_runtime_suspended(bus));
}

/**
 * struct domain - a power domain that notes when it lets go of the flash
 * @pm: as the driver core has it
 * @tap: on the flash's bus
 * @accesses: how many the driver had made by then
 */
struct domain {
	struct dev_pm_domain pm;
	struct tap *tap;
	unsigned int accesses;
};

static void domain_detach(struct device *dev, bool power_off)
{
	struct domain *domain = container_of(dev->pm_domain, struct domain, pm);

	domain->accesses = domain->tap->accesses;
	dev->pm_domain = NULL;
}

static void nothing_is_sent_once_the_domain_is_off(struct kunit *test)
{
	struct domain *domain = kunit_kzalloc(test, sizeof(*domain), GFP_KERNEL);
	struct board *b = board_get(test);

	if (!IS_ENABLED(CONFIG_PM))
		kunit_skip(test, "needs CONFIG_PM");

	KUNIT_ASSERT_NOT_NULL(test, domain);
	domain->tap = tap_insert(b);
	domain->pm.detach = domain_detach;
	KUNIT_ASSERT_EQ(test, board_probe(b), 0);
	stnor_sim_device(b->sim)->pm_domain = &domain->pm;

	board_remove(b);
	KUNIT_EXPECT_EQ(test, domain->accesses, domain->tap->accesses);
}

static void controller_with_board_code_is_left_to_physmap(struct kunit *test)
{
	static const char * const compatible[] = { "st,m29w128gh", "intel,ixp4xx-flash" };
	static const struct property_entry node[] = {
		PROPERTY_ENTRY_STRING_ARRAY("compatible", compatible), { }
	};
	struct board *b = board_new(test);
	u64 mark = log_mark();

	b->config.properties = node;
	KUNIT_EXPECT_EQ(test, board_try_bind(b), -ENODEV);
	EXPECT_MENTION(b, log_errors(b, mark), "physmap");
	EXPECT_COUNT(b, WRITES, 0);
}

static void interrupt_comes_through_an_expander(struct kunit *test)
{
	struct board *b = board_get_with(test, SIM_WIRE_IRQ | SIM_WIRE_EXPANDER,
					 SIM_TIMING_TYPICAL);
	u64 before = board_driver_count(b, "interrupts");

	KUNIT_EXPECT_EQ(test, board_erase(b, b->base, b->block), 0);
	KUNIT_EXPECT_GT(test, board_driver_count(b, "interrupts"), before);
}

/* The line stays low, so a request for the upper die would hit its twin in the lower. */
static void address_line_fails(struct kunit *test)
{
	struct board *b = board_get(test);
	u32 upper = b->base + b->size / 2;
	u8 *twin = board_preload(b, b->base, 64), *data = board_preload(b, upper, 64);
	u8 *found = board_buffer(b, 64, 0);
	unsigned int request;
	size_t retlen;

	for (request = 0; request < 4; request++) {
		EXPECT_READ(b, b->base, twin, 64);
		stnor_sim_inject(b->sim, SIM_FAULT_GPIO, 0, request < 2 ? SIM_ALWAYS : 1);
		if (request == 0) {
			KUNIT_EXPECT_EQ(test, board_erase(b, upper, b->block), -EIO);
		} else if (request == 1) {
			KUNIT_EXPECT_EQ(test, board_write(b, upper + 64, data, 64), -EIO);
		} else if (request == 2) {
			KUNIT_EXPECT_EQ(test, mtd_lock(b->mtd, upper, b->block), 0);
			EXPECT_LOCKS(b, upper, "L");
		} else {
			KUNIT_EXPECT_EQ(test, mtd_read(b->mtd, upper, 64, &retlen, found), -EIO);
			KUNIT_EXPECT_EQ(test, retlen, 0);
		}

		stnor_sim_clear_faults(b->sim);
		EXPECT_ARRAY(b, b->base, twin, 64);
		EXPECT_BLANK(b, b->base + 64, 64);
		EXPECT_LOCKS(b, b->base, ".");
		EXPECT_READ(b, upper, data, 64);
	}
}

/* The line fails at each of its moves in turn, while a writer on each die keeps it moving. */
static void address_line_fails_inside_a_command(struct kunit *test)
{
	struct board *b = board_get_timed(test, 10);
	unsigned int move, die;
	struct job *jobs[2];

	for (move = 0; move < 24; move++) {
		stnor_sim_inject(b->sim, SIM_FAULT_GPIO, move, 1);
		for (die = 0; die < 2; die++)
			jobs[die] = job_start(b, job_write,
					      die * b->size / 2 + (2 * move + die) * SZ_1K,
					      board_data(b, 512), 512);

		for (die = 0; die < 2; die++) {
			KUNIT_EXPECT_EQ(test, job_wait(jobs[die]), 0);
			EXPECT_ARRAY(b, jobs[die]->offset, jobs[die]->data, 512);
		}
		for (die = 0; die < 2; die++)
			EXPECT_BLANK(b, jobs[die]->offset ^ b->size / 2, 512);
	}

	KUNIT_EXPECT_GT(test, board_driver_count(b, "retried_lost"), 0);
	stnor_sim_clear_faults(b->sim);
	trial_expect_usable(b);
}

static void yield_after_signature_command(struct tap *tap)
{
	if (tap->written == INTEL_READ_SIGNATURE && !tap->reads) {
		tap->events++;
		usleep_range(2000, 2001);
	}
}

static int job_read_often(struct job *job)
{
	unsigned int i;
	int err = 0;

	for (i = 0; i < 100 && !err; i++) {
		err = job_read(job);
		usleep_range(500, 501);
	}

	return err;
}

/* The reader waits for the window, and turns the page between a query's command and its read. */
static void page_turns_inside_a_query(struct kunit *test)
{
	struct board *b = board_get(test);
	struct tap *tap = tap_insert(b);
	struct job *reader;
	unsigned int i;

	KUNIT_ASSERT_EQ(test, board_probe(b), 0);
	tap->after = yield_after_signature_command;
	reader = job_start(b, job_read_often, b->size / 2, board_buffer(b, 16, 0), 16);
	for (i = 0; i < 8; i++)
		KUNIT_EXPECT_EQ(test, mtd_is_locked(b->mtd, board_main_block(b, i), b->block), 0);
	KUNIT_EXPECT_EQ(test, job_wait(reader), 0);
	KUNIT_EXPECT_GT(test, tap->events, 0);
}

/**
 * struct posting_bus - holds a write back until the next access
 * @target: where it then goes
 * @addr: of the write
 * @width: of the write; 0 if none is held
 * @value: of the write
 */
struct posting_bus {
	const struct stnor_bus *target;
	resource_size_t addr;
	unsigned int width;
	u32 value;
};

static const struct stnor_bus *posting_drain(struct posting_bus *bus)
{
	if (bus->width)
		bus->target->write(bus->target->context, bus->addr, bus->width, bus->value);
	bus->width = 0;

	return bus->target;
}

static u32 posting_read(void *context, resource_size_t addr, unsigned int width)
{
	const struct stnor_bus *target = posting_drain(context);

	return target->read(target->context, addr, width);
}

static void posting_write(void *context, resource_size_t addr, unsigned int width, u32 value)
{
	struct posting_bus *bus = context;

	*bus = (struct posting_bus) { posting_drain(bus), addr, width, value };
}

static void posting_copy_from(void *context, void *to, resource_size_t addr, size_t len)
{
	const struct stnor_bus *target = posting_drain(context);

	target->copy_from(target->context, to, addr, len);
}

static void posted_write_lands_before_a_pin_moves(struct kunit *test)
{
	struct posting_bus *bus = kunit_kzalloc(test, sizeof(*bus), GFP_KERNEL);
	bool paged = param_is(test->param_value, M30LW128D);
	struct board *b = board_get_wired(test, paged ? 0 : SIM_WIRE_VPPH);
	u32 offset;

	KUNIT_ASSERT_NOT_NULL(test, bus);
	bus->target = stnor_sim_bus(b->sim);
	*tap_insert(b)->bus = (struct stnor_bus) {
		.read = posting_read,
		.write = posting_write,
		.copy_from = posting_copy_from,
		.context = bus,
	};
	KUNIT_ASSERT_EQ(test, board_probe(b), 0);

	for (offset = b->base; offset < b->size; offset += b->size / 2) {
		u8 *data = board_preload(b, offset + b->block, 16);

		/* An erase ends with Read Array, which must not follow the next read elsewhere. */
		KUNIT_EXPECT_EQ(test, board_erase(b, offset, b->block), 0);
		EXPECT_READ(b, offset ^ b->size / 2, NULL, 16);
		EXPECT_READ(b, offset + b->block, data, 16);
		board_program(b, offset + 2 * b->block, SZ_8K);
	}

	/* The CPU may be reset next. */
	board_remove(b);
	KUNIT_EXPECT_EQ(test, bus->width, 0);
}

BOARD_SET(m29w128gh, fast_families_wanted(p) && param_is(p, M29W128G));
BOARD_SET(with_interrupt, fast_families_wanted(p) && param_is(p, M30LW128D | AMD_STYLE));
BOARD_SET(paged, p->fast && p->config.a23 == SIM_A23_GPIO);
BOARD_SET(paged_or_vpph, paged_wanted(p) || m29w128gh_wanted(p));

static struct kunit_case buses_cases[] = {
	BOARD_CASE(gated_bus_is_awake_while_bound, fast_families),
	BOARD_CASE(nothing_is_sent_once_the_domain_is_off, fast_families),
	BOARD_CASE(controller_with_board_code_is_left_to_physmap, m29w128gh),
	BOARD_CASE(interrupt_comes_through_an_expander, with_interrupt),
	BOARD_CASE(address_line_fails, paged),
	BOARD_CASE(address_line_fails_inside_a_command, paged),
	BOARD_CASE(page_turns_inside_a_query, paged),
	BOARD_CASE(posted_write_lands_before_a_pin_moves, paged_or_vpph),
	{ }
};

static struct kunit_suite buses_suite = {
	.name = "stnor-bus-wiring",
	.test_cases = buses_cases,
};

kunit_test_suite(buses_suite);
