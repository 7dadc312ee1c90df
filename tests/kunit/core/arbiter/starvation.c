// SPDX-License-Identifier: GPL-2.0
/*
 * A write or an erase ends although other tasks never pause. Those give up after a number of
 * requests, which fails the case.
 */
#include <linux/delay.h>
#include <linux/sched.h>

#include "../../helpers/bus-hooks.h"

#define LEN		64
#define REQUESTS	20000
#define HOLD_US		200

static int repeat(struct job *job, int (*request)(struct job *job))
{
	unsigned int left = REQUESTS;
	int err = 0;

	while (!err && !atomic_read(&job->b->jobs_ended))
		err = left-- ? request(job) : -ETIME;

	return err;
}

static int keep_reading(struct job *job)
{
	return repeat(job, job_read);
}

static int keep_writing(struct job *job)
{
	return repeat(job, job_write);
}

static int point_briefly(struct job *job)
{
	size_t retlen;
	void *virt;
	int err = mtd_point(job->b->mtd, job->offset, job->len, &retlen, &virt, NULL);

	if (err)
		return err;
	usleep_range(HOLD_US, HOLD_US + 1);

	return mtd_unpoint(job->b->mtd, job->offset, job->len);
}

static int keep_pointing(struct job *job)
{
	return repeat(job, point_briefly);
}

static struct job *start_rival(struct board *b, int (*run)(struct job *job), unsigned int block)
{
	return job_start(b, run, board_main_block(b, block), board_data(b, LEN), LEN);
}

static int write_and_erase(struct job *job)
{
	return job_write(job) ?: board_erase(job->b, job->offset, job->b->block);
}

static void expect_progress(struct board *b, struct job *first, struct job *second)
{
	struct job *job = job_start(b, write_and_erase, b->base, board_data(b, LEN), LEN);

	KUNIT_EXPECT_EQ(b->test, job_wait(job), 0);
	KUNIT_EXPECT_EQ(b->test, job_wait(first), 0);
	KUNIT_EXPECT_EQ(b->test, job_wait(second), 0);
	EXPECT_BLANK(b, b->base, LEN);
}

/* Lets other tasks run while the die is held, as they would on more CPUs. */
static void sleep_in_read(struct tap *tap, u8 *bytes, size_t len)
{
	if (len == LEN)
		usleep_range(HOLD_US, HOLD_US + 1);
}

static struct board *board_with_slow_reads(struct kunit *test, unsigned int timing)
{
	struct board *b = board_get_timed(test, timing);
	struct tap *tap = tap_insert(b);

	KUNIT_ASSERT_EQ(test, board_probe(b), 0);
	tap->copied = sleep_in_read;

	return b;
}

static void under_two_urgent_readers(struct kunit *test)
{
	struct board *b = board_with_slow_reads(test, 2);
	struct job *first = start_rival(b, keep_reading, 1);
	struct job *second = start_rival(b, keep_reading, 2);

	sched_set_fifo(first->task);
	sched_set_fifo(second->task);
	expect_progress(b, first, second);
}

/* The readers' allowance must not be free for a suspend in which somebody writes. */
static void under_a_reader_and_a_writer(struct kunit *test)
{
	struct board *b = board_with_slow_reads(test, 1);
	struct job *reader;

	/* The driver learns how quick this chip is, and so gives writers a small allowance. */
	KUNIT_ASSERT_EQ(test, board_erase(b, b->base, b->block), 0);
	stnor_sim_set_timing(b->sim, 20);

	reader = start_rival(b, keep_reading, 1);
	expect_progress(b, reader, start_rival(b, keep_writing, 2));
}

static void under_brief_pointers(struct kunit *test)
{
	struct board *b = board_new(test);
	struct job *job;

	b->config.pointers = true;
	b->config.timing = 2;
	board_bind(b);

	/* At this priority it is always quicker than a task that its release has woken. */
	job = start_rival(b, keep_pointing, 1);
	sched_set_fifo(job->task);
	expect_progress(b, job, job);
	EXPECT_COUNT(b, BLOCK_ERASES, b->chips);
}

/* The chip spoils an erase that is suspended too soon after a resume. */
static void under_a_tireless_writer(struct kunit *test)
{
	struct board *b = board_new(test);
	struct job *write, *erase;

	b->config.timing = 1;
	b->config.options = SIM_OPT_FRAGILE_ERASE;
	board_bind(b);

	/* The driver learns how quick this chip is. */
	KUNIT_ASSERT_EQ(test, board_erase(b, b->base, b->block), 0);
	board_preload(b, b->base, LEN);
	stnor_sim_set_timing(b->sim, 4);

	write = job_start(b, keep_writing, board_main_block(b, 1), board_data(b, SZ_1K), SZ_1K);
	erase = job_start(b, job_erase, b->base, NULL, b->block);
	KUNIT_EXPECT_EQ(test, job_wait(erase), 0);
	KUNIT_EXPECT_EQ(test, job_wait(write), 0);
	EXPECT_BLANK(b, b->base, LEN);
	KUNIT_EXPECT_GT(test, board_count(b, SIM_COUNT_ERASE_SUSPENDS), 1);
	EXPECT_COUNT(b, SHORT_SLICES, 0);
}

BOARD_SET(pointing, fast_families_wanted(p) && param_is(p, INTEL_STYLE));

static struct kunit_case starvation_cases[] = {
	BOARD_CASE(under_two_urgent_readers, fast_families),
	BOARD_CASE(under_a_reader_and_a_writer, fast_families),
	BOARD_CASE(under_a_tireless_writer, fast_families),
	BOARD_CASE(under_brief_pointers, pointing),
	{}
};

static struct kunit_suite starvation_suite = {
	.name = "stnor-starvation",
	.test_cases = starvation_cases,
};

kunit_test_suite(starvation_suite);
