// SPDX-License-Identifier: GPL-2.0
/*
 * Tests system suspend, shutdown and signals, with and without a request in progress.
 */
#include <linux/delay.h>
#include <linux/device.h>
#include <linux/sched/signal.h>

#include "../helpers/operations.h"
#include "../helpers/volatile-settings.h"

MIXED_SET(families_and_paged, p->fast && (p->typical || p->config.a23 == SIM_A23_GPIO),
	  param_is_sampled(p));
MIXED_SET(dual_die, families_and_paged_wanted(p) && param_is(p, M30LW128D),
	  p->fast && p->config.stacked);
MIXED_SET(suspending, families_and_paged_wanted(p), param_is_sampled(p) && param_suspends(p));
BOARD_SET(one_m29w320d, p->fast && p->typical && param_is(p, M29W320D));

static struct job *start_erase(struct board *b, u32 offset, unsigned int blocks)
{
	board_preload(b, offset, 64);
	stnor_sim_clear_counts(b->sim);

	return job_start_erase(b, offset, blocks * board_block_size(b, offset));
}

static void suspend_and_resume(struct kunit *test, bool power_goes)
{
	struct board *b = settings_board(test, 0, SIM_TIMING_INSTANT);
	unsigned int i;

	/* Only a boot loader could unlock this one again. */
	if (power_goes && b->config.registers != SIM_REGS_PRESENT)
		kunit_skip(test, "no register window");

	for (i = 0; i < 2; i++) {
		KUNIT_ASSERT_EQ(test, mtd_suspend(b->mtd), 0);
		if (power_goes)
			stnor_sim_power_cycle(b->sim);
		mtd_resume(b->mtd);
		settings_expect_kept(b);
	}
	trial_expect_usable(b);
}

static void suspend_keeps_settings(struct kunit *test)
{
	suspend_and_resume(test, false);
}

static void settings_outlast_power_loss_in_suspend(struct kunit *test)
{
	suspend_and_resume(test, true);
}

static void calls_wait_for_resume(struct kunit *test)
{
	struct board *b = board_get(test);
	u8 *data = board_data(b, 16), *found = board_buffer(b, 16, 0);
	u8 *stored = board_preload(b, b->size - 16, 16);
	struct job *write, *read;

	KUNIT_ASSERT_EQ(test, mtd_suspend(b->mtd), 0);
	stnor_sim_set_power(b->sim, false);
	stnor_sim_clear_counts(b->sim);
	write = job_start(b, job_write, b->base, data, 16);
	read = job_start(b, job_read, b->size - 16, found, 16);
	msleep(100);
	EXPECT_COUNT(b, READS, 0);
	EXPECT_COUNT(b, WRITES, 0);

	stnor_sim_set_power(b->sim, true);
	mtd_resume(b->mtd);
	KUNIT_EXPECT_EQ(test, job_wait(write), 0);
	KUNIT_EXPECT_EQ(test, job_wait(read), 0);
	EXPECT_ARRAY(b, b->base, data, 16);
	KUNIT_EXPECT_MEMEQ(test, found, stored, 16);
}

/* Power may go as soon as the call returns. */
static void suspend_during_an_erase(struct kunit *test)
{
	struct board *b = board_get_timed(test, SIM_TIMING_TYPICAL);
	struct job *erase = start_erase(b, trial_block(b, 0), 2);

	KUNIT_ASSERT_EQ(test, mtd_suspend(b->mtd), 0);
	KUNIT_EXPECT_TRUE(test, stnor_sim_in_read_mode(b->sim));
	stnor_sim_set_power(b->sim, false);
	msleep(2000);
	stnor_sim_set_power(b->sim, true);
	mtd_resume(b->mtd);

	KUNIT_EXPECT_EQ(test, job_wait(erase), 0);
	EXPECT_BLANK(b, erase->offset, erase->len);
}

static void chip_is_gone_at_resume(struct kunit *test)
{
	struct board *b = settings_board(test, 0, SIM_TIMING_INSTANT);

	KUNIT_ASSERT_EQ(test, mtd_suspend(b->mtd), 0);
	stnor_sim_set_power(b->sim, false);
	mtd_resume(b->mtd);
	KUNIT_EXPECT_LT(test, board_write(b, b->base, "x", 1), 0);

	stnor_sim_set_power(b->sim, true);
	settings_expect_kept(b);
}

/* Boards boot from the chip. Unbinding then frees whoever still waits. */
static void shut_down(struct board *b)
{
	struct device *dev = stnor_sim_device(b->sim);

	dev->bus->shutdown(dev);
	KUNIT_EXPECT_TRUE(b->test, stnor_sim_in_read_mode(b->sim));

	stnor_sim_clear_counts(b->sim);
	job_start(b, job_write, trial_block(b, 7), "x", 1);
	msleep(3000);
	EXPECT_COUNT(b, WRITES, 0);
	device_release_driver(dev);
}

static void shutdown_during_an_erase(struct kunit *test)
{
	struct board *b = settings_board(test, 0, SIM_TIMING_TYPICAL);
	struct job *erase = start_erase(b, trial_block(b, 0), 3);

	shut_down(b);
	if (!job_wait(erase))
		EXPECT_BLANK(b, erase->offset, erase->len);
}

static void shutdown_during_a_write_in_a_suspend(struct kunit *test)
{
	struct board *b = board_get_timed(test, SIM_TIMING_TYPICAL);
	u8 *data = board_data(b, SZ_2K);
	struct job *write;

	start_erase(b, trial_block(b, 0), 1);
	write = job_start(b, job_write, trial_block(b, 1), data, SZ_2K);
	board_await(b, SIM_COUNT_ERASE_SUSPENDS, 1);
	shut_down(b);
	if (!job_wait(write))
		EXPECT_ARRAY(b, write->offset, data, SZ_2K);
}

static void shutdown_while_both_dies_erase(struct kunit *test)
{
	struct board *b = board_get_timed(test, SIM_TIMING_TYPICAL);

	start_erase(b, b->base, 2);
	msleep(500);
	start_erase(b, b->size / 2, 2);
	shut_down(b);
}

/* This one cannot be suspended, and nothing but a reset cuts it short. */
static void shutdown_during_chip_erase(struct kunit *test)
{
	struct board *b = board_get_timed(test, SIM_TIMING_TYPICAL);

	job_start_erase(b, 0, b->size);
	EXPECT_COUNT(b, CHIP_ERASES, 1);
	msleep(39000);
	stnor_sim_set_timing(b->sim, SIM_TIMING_INSTANT);
	shut_down(b);
}

static void shutdown_with_a_hung_chip(struct kunit *test)
{
	struct board *b = board_get_wired(test, SIM_WIRE_RESET);

	stnor_sim_inject(b->sim, SIM_FAULT_HANG, 0, 1);
	job_start(b, job_write, b->base, "x", 1);
	board_await(b, SIM_COUNT_FAULTS, 1);
	shut_down(b);
}

/* The signal is pending throughout, so that it meets every wait. */
static int job_signalled(struct job *job)
{
	int ret;

	allow_signal(SIGKILL);
	send_sig(SIGKILL, current, 1);
	ret = job->data ? job_write(job) : job_erase(job);
	KUNIT_EXPECT_TRUE(job->b->test, fatal_signal_pending(current));

	return ret;
}

/* JFFS2 would take -EINTR for a bad block. */
static void signal_interrupts_nothing(struct kunit *test)
{
	struct board *b = board_get_timed(test, 10);
	u32 offset = trial_block(b, 0), len = board_block_size(b, offset);
	u8 *data = board_data(b, SZ_1K);
	struct job *erase, *write, *second;
	u64 reads;

	KUNIT_EXPECT_EQ(test, job_wait(start_erase(b, offset, 1)), 0);
	reads = board_count(b, SIM_COUNT_READS);

	board_preload(b, offset, 64);
	stnor_sim_clear_counts(b->sim);
	KUNIT_EXPECT_EQ(test, job_wait(job_start(b, job_signalled, offset, NULL, len)), 0);
	EXPECT_BLANK(b, offset, len);
	KUNIT_EXPECT_LT_MSG(test, board_count(b, SIM_COUNT_READS), 2 * reads, "the waits spin");

	erase = start_erase(b, offset, 1);
	write = job_start(b, job_signalled, trial_block(b, 1), data, SZ_1K);
	second = job_start(b, job_signalled, trial_block(b, 2), NULL, len);
	KUNIT_EXPECT_EQ(test, job_wait(write), 0);
	KUNIT_EXPECT_EQ(test, job_wait(second), 0);
	KUNIT_EXPECT_EQ(test, job_wait(erase), 0);
	EXPECT_ARRAY(b, write->offset, data, SZ_1K);
}

/* What the hung-task detector looks for. */
static bool looks_hung(struct task_struct *task, unsigned long switches)
{
	unsigned int state = READ_ONCE(task->__state);

	return state & TASK_UNINTERRUPTIBLE && !(state & (TASK_WAKEKILL | TASK_NOLOAD)) &&
	       task->nvcsw == switches;
}

static void long_wait_is_no_hung_task(struct kunit *test)
{
	struct board *b = board_get_timed(test, SIM_TIMING_TYPICAL);
	struct job *jobs[3];
	unsigned long switches[ARRAY_SIZE(jobs)];
	unsigned int i;

	jobs[0] = job_start_erase(b, 0, b->size);
	EXPECT_COUNT(b, CHIP_ERASES, 1);
	jobs[1] = job_start(b, job_read, 0, board_buffer(b, 1, 0), 1);
	jobs[2] = job_start(b, job_erase, b->base, NULL, b->block);
	msleep(1000);
	for (i = 0; i < ARRAY_SIZE(jobs); i++)
		switches[i] = jobs[i]->task->nvcsw;

	msleep(35000);
	for (i = 0; i < ARRAY_SIZE(jobs); i++) {
		KUNIT_EXPECT_FALSE(test, job_ended(jobs[i]));
		KUNIT_EXPECT_FALSE_MSG(test, looks_hung(jobs[i]->task, switches[i]), "job %u", i);
	}

	stnor_sim_set_timing(b->sim, SIM_TIMING_INSTANT);
	for (i = 0; i < ARRAY_SIZE(jobs); i++)
		KUNIT_EXPECT_EQ(test, job_wait(jobs[i]), 0);
}

static struct kunit_case power_cases[] = {
	BOARD_CASE(suspend_keeps_settings, families_and_paged),
	BOARD_CASE(settings_outlast_power_loss_in_suspend, fast_layouts_and_cfi),
	BOARD_CASE(calls_wait_for_resume, families_and_paged),
	BOARD_CASE(suspend_during_an_erase, families_and_paged),
	BOARD_CASE(chip_is_gone_at_resume, families_and_paged),
	BOARD_CASE(shutdown_during_an_erase, families_and_paged),
	BOARD_CASE(shutdown_during_a_write_in_a_suspend, suspending),
	BOARD_CASE(shutdown_while_both_dies_erase, dual_die),
	BOARD_CASE(shutdown_during_chip_erase, one_m29w320d),
	BOARD_CASE(shutdown_with_a_hung_chip, families_and_paged),
	BOARD_CASE(signal_interrupts_nothing, families_and_paged),
	BOARD_CASE(long_wait_is_no_hung_task, one_m29w320d),
	{ }
};

static struct kunit_suite power_suite = {
	.name = "stnor-sleep-and-shutdown",
	.test_cases = power_cases,
};

kunit_test_suite(power_suite);
