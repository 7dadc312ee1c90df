// SPDX-License-Identifier: GPL-2.0
/*
 * Tests writes by crash dumpers, which run with interrupts off, and the state of the device
 * after a shutdown or an unbind.
 */
#include <linux/delay.h>
#include <linux/device.h>

#include "../helpers/bus-hooks.h"
#include "../helpers/operations.h"

/* As pstore does: through the ordinary calls. */
static int run_with_irqs_off(struct board *b, int (*run)(struct job *job), u32 offset, void *data,
			     size_t len)
{
	struct job job = { .b = b, .offset = offset, .data = data, .len = len };
	bool stayed_off;
	unsigned long flags;
	int ret;

	local_irq_save(flags);
	ret = run(&job);
	stayed_off = irqs_disabled();
	local_irq_restore(flags);
	KUNIT_EXPECT_TRUE(b->test, stayed_off);

	return ret;
}

static int job_panic_write(struct job *job)
{
	size_t retlen;

	return mtd_panic_write(job->b->mtd, job->offset, job->len, &retlen, job->data);
}

static void oops_is_recorded_on_an_idle_chip(struct kunit *test)
{
	struct board *b = board_get_timed(test, 1);
	u32 offset = trial_block(b, 0), len = board_block_size(b, offset);
	u8 *data = board_data(b, 100), *found = board_buffer(b, 100, 0);

	KUNIT_EXPECT_EQ(test, run_with_irqs_off(b, job_write, offset, data, 100), 0);
	KUNIT_EXPECT_EQ(test, run_with_irqs_off(b, job_read, offset, found, 100), 0);
	KUNIT_EXPECT_MEMEQ(test, found, data, 100);
	KUNIT_EXPECT_EQ(test, run_with_irqs_off(b, job_erase, offset, NULL, len), 0);
	EXPECT_BLANK(b, offset, 100);
	trial_expect_usable(b);
}

/* The task that has the chip may be the one that is dying. */
static void oops_does_not_wait_for_a_busy_chip(struct kunit *test)
{
	struct board *b = board_get_timed(test, SIM_TIMING_TYPICAL);
	struct job *erase = job_start_erase(b, b->base, b->block);

	KUNIT_EXPECT_EQ(test, run_with_irqs_off(b, job_write, b->base + b->block, "x", 1), -EBUSY);
	KUNIT_EXPECT_EQ(test, job_wait(erase), 0);
	trial_expect_usable(b);
}

static void oops_after_unbind_finds_no_device(struct kunit *test)
{
	struct board *b = board_get(test);

	device_release_driver(stnor_sim_device(b->sim));
	KUNIT_EXPECT_EQ(test, run_with_irqs_off(b, job_write, b->base, "x", 1), -ENODEV);
}

static void shut_down(struct board *b)
{
	struct device *dev = stnor_sim_device(b->sim);

	dev->bus->shutdown(dev);
}

static void requests_after_shutdown_end(struct kunit *test)
{
	struct board *b = board_get(test);
	u8 byte;

	shut_down(b);
	stnor_sim_clear_counts(b->sim);
	KUNIT_EXPECT_EQ(test, run_with_irqs_off(b, job_write, b->base, "x", 1), -ESHUTDOWN);
	KUNIT_EXPECT_EQ(test, board_read(b, 0, &byte, 1), -ESHUTDOWN);
	KUNIT_EXPECT_EQ(test, job_wait(job_start(b, job_write, b->base, "x", 1)), -ESHUTDOWN);
	EXPECT_COUNT(b, READS, 0);
	EXPECT_COUNT(b, WRITES, 0);
}

static void panic_leaves_a_sleeping_bus_alone(struct kunit *test)
{
	struct board *b = board_get(test);

	KUNIT_ASSERT_EQ(test, mtd_suspend(b->mtd), 0);
	stnor_sim_clear_counts(b->sim);
	KUNIT_EXPECT_EQ(test, run_with_irqs_off(b, job_panic_write, b->base, "x", 1), -EBUSY);
	EXPECT_COUNT(b, READS, 0);
	EXPECT_COUNT(b, WRITES, 0);
	mtd_resume(b->mtd);
}

/* The writer stands still from here on, as on a CPU that a panic has stopped. */
static void stop_at_vpph(struct tap *tap)
{
	struct completion *go_on = tap->data;

	if (board_count(tap->b, SIM_COUNT_VPPH_OPERATIONS) > 2 && !tap->events++)
		wait_for_completion(go_on);
}

static void panic_is_recorded_at_vpph(struct kunit *test)
{
	struct board *b = board_get_wired(test, SIM_WIRE_VPPH);
	u8 *record = board_data(b, 100);
	struct tap *tap = tap_insert(b);
	DECLARE_COMPLETION_ONSTACK(go_on);
	struct job *write;

	KUNIT_ASSERT_EQ(test, board_probe(b), 0);
	tap->data = &go_on;
	tap->after = stop_at_vpph;
	write = job_start(b, job_write, b->base, board_data(b, SZ_8K), SZ_8K);
	while (!READ_ONCE(tap->events) && !job_ended(write))
		msleep(20);

	KUNIT_EXPECT_EQ(test, stnor_sim_get_pin(b->sim, SIM_PIN_VPPH), 1);
	KUNIT_EXPECT_EQ(test, run_with_irqs_off(b, job_panic_write, 2 * b->base, record, 100), 0);
	EXPECT_ARRAY(b, 2 * b->base, record, 100);
	complete(&go_on);
	job_wait(write);
}

static void expect_raw_locks(struct board *b, const char *letters)
{
	unsigned int i;

	for (i = 0; letters[i]; i++)
		KUNIT_EXPECT_EQ_MSG(b->test, raw_lock_status(b, board_main_block(b, i)),
				    letters[i] == 'L', "block %u", i);
}

/* The boot loader left blocks 0 and 2 open and block 1 locked. The user turns 0 and 1 round. */
static struct board *relocked_board(struct kunit *test)
{
	struct board *b = board_new(test);

	board_create(b);
	raw_unlock(b, board_main_block(b, 0));
	raw_lock(b, board_main_block(b, 1));
	raw_unlock(b, board_main_block(b, 2));
	board_bind(b);
	KUNIT_ASSERT_EQ(test, mtd_lock(b->mtd, board_main_block(b, 0), b->block), 0);
	KUNIT_ASSERT_EQ(test, mtd_unlock(b->mtd, board_main_block(b, 1), b->block), 0);
	expect_raw_locks(b, "L..");

	return b;
}

static void shutdown_leaves_the_locks_as_found(struct kunit *test)
{
	struct board *b = relocked_board(test);

	if (board_is(b, M50LPW116))
		KUNIT_ASSERT_EQ(test, board_store_range(b, "read_lock", "set",
							board_main_block(b, 2), b->block), 0);
	shut_down(b);
	expect_raw_locks(b, ".L.");
}

static void unbind_relocks_and_unlocks_nothing(struct kunit *test)
{
	struct board *b = relocked_board(test);

	board_remove(b);
	expect_raw_locks(b, "LL.");
}

MIXED_SET(families_and_paged, p->fast && (p->typical || p->config.a23 == SIM_A23_GPIO),
	  param_is_sampled(p));
BOARD_SET(amd_families, fast_families_wanted(p) && param_is(p, AMD_STYLE));
MIXED_SET(volatile_locks, p->fast && param_can_lock(p) && !param_is(p, M30LW128D),
	  p->fast && param_is(p, INSTANT_LOCKS));

static struct kunit_case crash_cases[] = {
	BOARD_CASE(oops_is_recorded_on_an_idle_chip, families_and_paged),
	BOARD_CASE(oops_does_not_wait_for_a_busy_chip, families_and_paged),
	BOARD_CASE(oops_after_unbind_finds_no_device, families_and_paged),
	BOARD_CASE(requests_after_shutdown_end, families_and_paged),
	BOARD_CASE(panic_leaves_a_sleeping_bus_alone, families_and_paged),
	BOARD_CASE(panic_is_recorded_at_vpph, amd_families),
	BOARD_CASE(shutdown_leaves_the_locks_as_found, volatile_locks),
	BOARD_CASE(unbind_relocks_and_unlocks_nothing, volatile_locks),
	{ }
};

static struct kunit_suite crash_suite = {
	.name = "stnor-panic",
	.test_cases = crash_cases,
};

kunit_test_suite(crash_suite);
