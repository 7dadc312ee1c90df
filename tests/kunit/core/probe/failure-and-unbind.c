// SPDX-License-Identifier: GPL-2.0
/*
 * Tests unbinding the driver while it is in use, and probes that fail part way.
 */
#include <linux/delay.h>
#include <linux/device.h>
#include <linux/sched.h>

#include "../../helpers/bus-hooks.h"
#include "../../helpers/operations.h"
#include "../../helpers/sweep.h"

#define AMD_PROGRAM		0xa0
#define INTEL_PROGRAM		0x40

/* Most of a probe's later allocations are the MTD core's, so a run may sample them. */
#define EARLY_ALLOCATIONS	48
#define SAMPLE_STRIDE		24

MIXED_SET(families_and_gpio_buses,
	  p->fast && (p->typical || p->config.a23 == SIM_A23_GPIO || p->config.aa_mux),
	  param_is_sampled(p));
BOARD_SET(with_otp, fast_families_wanted(p) && param_is(p, OTP_PARTS));
MIXED_SET(sampled_families,
	  board_scale > 1 ? families_and_gpio_buses_wanted(p) : fast_families_wanted(p),
	  param_is_sampled(p));

static struct board *wired_board(struct kunit *test, unsigned int timing)
{
	struct board *b = board_new(test);
	bool has_wp_and_vpph = !board_is(b, M30LW128D | SISTERS) && b->stacked == 1;

	b->config.timing = timing;
	b->config.wires = SIM_WIRE_RESET;
	if (board_is(b, INTEL_STYLE))
		b->config.wires |= SIM_WIRE_VPP;
	if (has_wp_and_vpph)
		b->config.wires |= SIM_WIRE_VPPH;
	if (has_wp_and_vpph && !b->config.aa_mux)
		b->config.wires |= SIM_WIRE_WP;
	if (board_is(b, M30LW128D | AMD_STYLE))
		b->config.wires |= SIM_WIRE_IRQ;
	if (board_is(b, M29W320D))
		b->config.wires |= SIM_WIRE_VID;
	board_bind(b);
	if (b->config.wires & SIM_WIRE_WP)
		KUNIT_ASSERT_EQ(test, board_store(b, "wp", "0"), 0);

	return b;
}

static void expect_at_rest(struct board *b)
{
	KUNIT_EXPECT_TRUE(b->test, stnor_sim_in_read_mode(b->sim));
	KUNIT_EXPECT_EQ(b->test, stnor_sim_get_pin(b->sim, SIM_PIN_VPPH), 0);
	KUNIT_EXPECT_EQ(b->test, stnor_sim_get_pin(b->sim, SIM_PIN_VID), 0);
	/* Nothing has to wait for this one to fall. */
	stnor_sim_skip(b->sim, NSEC_PER_MSEC);
	if (b->config.wires & SIM_WIRE_VPP)
		KUNIT_EXPECT_EQ(b->test, stnor_sim_get_pin(b->sim, SIM_PIN_VPP), 0);
}

static void expect_gone(struct board *b, int ret, bool had_it)
{
	if (had_it || ret != -EOPNOTSUPP)
		KUNIT_EXPECT_EQ(b->test, ret, -ENODEV);
}

static void held_mtd_outlives_its_device(struct kunit *test)
{
	struct board *b = wired_board(test, SIM_TIMING_INSTANT);
	bool locks = param_can_lock(b->param), otp = board_is(b, OTP_PARTS);
	struct mtd_info *mtd = b->mtd;
	struct otp_info info[OTP_REGIONS];
	size_t retlen;
	u8 byte = 0;

	KUNIT_ASSERT_EQ(test, stnor_sim_attach(b->sim, SIM_DRIVER_NONE), 0);
	expect_at_rest(b);
	stnor_sim_clear_counts(b->sim);

	expect_gone(b, board_read(b, 0, &byte, 1), true);
	expect_gone(b, board_write(b, b->base, &byte, 1), true);
	expect_gone(b, mtd_panic_write(mtd, b->base, 1, &retlen, &byte), !b->config.aa_mux);
	expect_gone(b, board_erase(b, b->base, b->block), true);
	expect_gone(b, board_erase(b, 0, b->size), true);
	expect_gone(b, mtd_lock(mtd, b->base, b->block), locks);
	expect_gone(b, mtd_unlock(mtd, b->base, b->block), locks);
	expect_gone(b, mtd_is_locked(mtd, b->base, b->block), locks);
	expect_gone(b, mtd_read_fact_prot_reg(mtd, 0, 1, &retlen, &byte),
		    otp && !board_is(b, AMD_SISTER));
	expect_gone(b, mtd_get_user_prot_info(mtd, sizeof(info), &retlen, info), otp);
	expect_gone(b, mtd_read_user_prot_reg(mtd, 0, 1, &retlen, &byte), otp);
	expect_gone(b, mtd_write_user_prot_reg(mtd, 0, 1, &retlen, &byte), otp);
	mtd_sync(mtd);
	if (!mtd_suspend(mtd))
		mtd_resume(mtd);
	EXPECT_COUNT(b, READS, 0);
	EXPECT_COUNT(b, WRITES, 0);

	/* The chip can have a new driver while the old MTD is still held. */
	board_bind(b);
	KUNIT_EXPECT_PTR_NE(test, b->mtd, mtd);
	KUNIT_EXPECT_EQ(test, mtd_read(mtd, 0, 1, &retlen, &byte), -ENODEV);
	put_mtd_device(mtd);
	KUNIT_EXPECT_EQ(test, board_read(b, 0, &byte, 1), 0);
}

static int job_read_until_gone(struct job *job)
{
	int ret;

	while (!(ret = job_read(job)))
		usleep_range(20000, 21000);

	return ret;
}

static void unbind_during_io(struct kunit *test)
{
	struct board *b = wired_board(test, 10);
	u32 offset = trial_block(b, 0), len = board_block_size(b, offset);
	u8 *data = board_data(b, SZ_1K);
	struct job *jobs[3], *reader;
	unsigned int i;

	board_preload(b, offset, 64);
	board_preload(b, offset + 2 * len, 64);
	jobs[0] = job_start_erase(b, offset, 2 * len);
	jobs[1] = job_start(b, job_erase, offset + 2 * len, NULL, len);
	reader = job_start(b, job_read_until_gone, offset + 4 * len, board_buffer(b, 16, 0), 16);
	jobs[2] = job_start(b, job_write, offset + 3 * len, data, SZ_1K);
	usleep_range(100, 200 + board_random(b, 2000));

	KUNIT_EXPECT_EQ(test, stnor_sim_attach(b->sim, SIM_DRIVER_NONE), 0);
	expect_at_rest(b);
	stnor_sim_clear_counts(b->sim);

	KUNIT_EXPECT_EQ(test, job_wait(reader), -ENODEV);
	for (i = 0; i < ARRAY_SIZE(jobs); i++) {
		if (job_wait(jobs[i]))
			KUNIT_EXPECT_EQ(test, jobs[i]->ret, -ENODEV);
		else
			EXPECT_ARRAY(b, jobs[i]->offset, jobs[i]->data, jobs[i]->len);
	}
	EXPECT_COUNT(b, READS, 0);
	EXPECT_COUNT(b, WRITES, 0);
}

static void unbind_with_a_hung_chip(struct kunit *test)
{
	struct board *b = board_get(test);

	stnor_sim_inject(b->sim, SIM_FAULT_HANG, 0, 1);
	KUNIT_EXPECT_EQ(test, board_write(b, b->base, "x", 1), -ETIMEDOUT);
	board_remove(b);
	KUNIT_EXPECT_LT(test, board_probe(b), 0);

	stnor_sim_clear_faults(b->sim);
	KUNIT_ASSERT_EQ(test, board_probe(b), 0);
	trial_expect_usable(b);
}

static void probe_resets_a_hung_chip(struct kunit *test)
{
	struct board *b = board_get_wired(test, SIM_WIRE_RESET);

	board_remove(b);
	raw_unlock(b, b->base);
	stnor_sim_inject(b->sim, SIM_FAULT_HANG, 0, 1);
	if (board_is(b, AMD_STYLE))
		raw_amd_command(b, AMD_PROGRAM);
	else
		board_command(b, b->base, INTEL_PROGRAM);
	board_command(b, b->base, 0);
	EXPECT_COUNT(b, FAULTS, 1);

	KUNIT_ASSERT_EQ(test, board_probe(b), 0);
	EXPECT_COUNT(b, RESETS, 1);
	trial_expect_usable(b);
}

static int count_child(struct device *dev, void *count)
{
	++*(unsigned int *)count;

	return 0;
}

#ifdef CONFIG_FAULT_INJECTION
/* Return: whether the probe got as far as its @nth allocation. */
static bool probe_short_of_memory(struct board *b, unsigned int nth, unsigned int users)
{
	struct device *dev = stnor_sim_device(b->sim);
	unsigned int ms, children = 0;
	bool reached;
	int ret;

	WRITE_ONCE(current->fail_nth, nth);
	ret = board_probe(b);
	reached = !READ_ONCE(current->fail_nth);
	WRITE_ONCE(current->fail_nth, 0);

	/* Some failures cost only a file in debugfs. */
	if (!ret)
		KUNIT_EXPECT_EQ(b->test, board_diff_read(b, b->base, NULL, 1), -1);
	board_remove(b);

	/* The last references go in work items. */
	for (ms = 1; ms < MSEC_PER_SEC && kref_read(&dev->kobj.kref) != users; ms *= 2)
		msleep(ms);

	expect_at_rest(b);
	device_for_each_child(dev, &children, count_child);
	KUNIT_EXPECT_EQ(b->test, children, 0);
	KUNIT_EXPECT_EQ(b->test, kref_read(&dev->kobj.kref), users);
	if (b->test->status == KUNIT_FAILURE)
		KUNIT_FAIL_AND_ABORT(b->test, "allocation %u, probe gave %d", nth, ret);

	return reached;
}
#else
static bool probe_short_of_memory(struct board *b, unsigned int nth, unsigned int users)
{
	return false;
}
#endif

/* Under QEMU, trying every allocation takes over a minute for each board. */
static bool fails_every_allocation(const struct board_param *p)
{
	return sweep_in_full() || (board_scale > 1 && (p->typical || !param_is_cfi_flash(p)));
}

/* Memory that is left behind shows in the soak run, which has kmemleak. */
static void probe_fails_at_each_allocation(struct kunit *test)
{
	bool *spare_sleepers = debugfs_variable("failslab/ignore-gfp-wait");
	unsigned long *verbose = debugfs_variable("failslab/verbose");
	unsigned int users, nth = 1;
	struct board *b;

	if (!spare_sleepers || !verbose)
		kunit_skip(test, "needs CONFIG_FAILSLAB and CONFIG_FAULT_INJECTION_DEBUG_FS");

	b = wired_board(test, SIM_TIMING_INSTANT);
	board_remove(b);
	msleep(MSEC_PER_SEC);
	users = kref_read(&stnor_sim_device(b->sim)->kobj.kref);
	*spare_sleepers = false;
	*verbose = 0;
	while (probe_short_of_memory(b, nth, users))
		nth += 1 + (nth < EARLY_ALLOCATIONS || fails_every_allocation(b->param) ? 0 :
			    board_random(b, 2 * SAMPLE_STRIDE));

	KUNIT_EXPECT_GT(test, nth, EARLY_ALLOCATIONS);
	KUNIT_EXPECT_EQ(test, board_probe(b), 0);
}

/* The MTD core reads the factory area last, when it has made a device of the user area. */
static void cut_power_once_registering(struct tap *tap)
{
	unsigned int children = 0;

	device_for_each_child(stnor_sim_device(tap->b->sim), &children, count_child);
	if (children)
		stnor_sim_set_power(tap->b->sim, false);
}

static void chip_drops_out_between_the_otp_areas(struct kunit *test)
{
	struct board *b = board_get(test);

	if (!IS_ENABLED(CONFIG_NVMEM))
		kunit_skip(test, "needs CONFIG_NVMEM");

	tap_insert(b)->after = cut_power_once_registering;
	KUNIT_EXPECT_EQ(test, board_probe(b), -EIO);
}

/* A probe has thousands of cycles. A full sweep tries them all on each of our families. */
static u32 next_probe_cycle(struct board *b, u32 cycle, u32 cycles)
{
	unsigned int most = sweep_in_full() ? 25 : 4;

	if (param_is_cfi_flash(b->param))
		return cycle + 1 + board_random(b, cycles / 8 / min(board_scale, most));

	return cycle + 1 + (sweep_in_full() ? 0 : board_random(b, cycles / 8 / board_scale));
}

/* The power goes at each cycle of probe in turn. A device that binds anyway must work. */
static void probe_fails_at_each_cycle(struct kunit *test)
{
	unsigned int swept = 0, bound = 0;
	struct board *b = board_get(test);
	u32 cycle, cycles;
	int ret;

	board_remove(b);
	stnor_sim_power_cycle(b->sim);
	stnor_sim_clear_counts(b->sim);
	KUNIT_ASSERT_EQ(test, board_probe(b), 0);
	cycles = sweep_cycles(b);

	for (cycle = 0; cycle < cycles; cycle = next_probe_cycle(b, cycle, cycles)) {
		board_remove(b);
		stnor_sim_power_cycle(b->sim);
		sweep_arm(b, SIM_FAULT_POWER_CUT, cycle);
		ret = board_probe(b);
		sweep_disarm(b, SIM_FAULT_POWER_CUT);
		if (ret) {
			KUNIT_EXPECT_TRUE(test, IS_ERR(stnor_sim_get_mtd(b->sim)));
		} else {
			KUNIT_EXPECT_EQ(test, b->mtd->size, b->size);
			trial_expect_usable(b);
			bound++;
		}
		if (test->status == KUNIT_FAILURE)
			KUNIT_FAIL_AND_ABORT(test, "%d at cycle %u of %u", ret, cycle, cycles);
		swept++;
	}

	kunit_info(test, "count: swept-probe-cycles %u\n", swept);
	kunit_info(test, "%u of %u cycles tried, %u probes succeeded\n", swept, cycles, bound);
	KUNIT_EXPECT_LT(test, bound, swept);
	board_remove(b);
	KUNIT_ASSERT_EQ(test, board_probe(b), 0);
	trial_expect_usable(b);
}

static struct kunit_case bind_cases[] = {
	BOARD_CASE(held_mtd_outlives_its_device, families_and_gpio_buses),
	BOARD_CASE(unbind_during_io, fast_families_and_cfi),
	BOARD_CASE(unbind_with_a_hung_chip, fast_families_and_cfi),
	BOARD_CASE(probe_resets_a_hung_chip, fast_families_and_cfi),
	BOARD_CASE(probe_fails_at_each_allocation, sampled_families),
	BOARD_CASE(chip_drops_out_between_the_otp_areas, with_otp),
	BOARD_CASE(probe_fails_at_each_cycle, fast_families_and_cfi),
	{ }
};

static struct kunit_suite bind_suite = {
	.name = "stnor-failure-and-unbind",
	.test_cases = bind_cases,
};

kunit_test_suite(bind_suite);
