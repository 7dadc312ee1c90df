// SPDX-License-Identifier: GPL-2.0
/*
 * Tests other requests while a pointer from mtd_point() is held. The emulator scrambles the
 * memory behind a pointer whenever its bank is not in read mode.
 */
#include <linux/delay.h>
#include <linux/sched/signal.h>

#include "../helpers/bus-hooks.h"

#define LEN		64

/* Longer than the drivers wait before they take a pointer to be there for good. */
#define LONG_MS		6000

/**
 * struct pointer - a pointer to known data
 * @b: the board
 * @offset: where it points
 * @data: what is there
 * @virt: the pointer, or NULL once given back
 * @spoilt: how often it has shown anything else
 */
struct pointer {
	struct board *b;
	u32 offset;
	const u8 *data;
	void *virt;
	unsigned int spoilt;
};

static struct board *pointing_board(struct kunit *test, unsigned int timing)
{
	struct board *b = board_new(test);

	b->config.pointers = true;
	b->config.timing = timing;
	board_bind(b);

	return b;
}

static void pointer_check(struct pointer *p)
{
	p->spoilt += p->virt && memcmp(p->virt, p->data, LEN);
}

static void pointer_put(struct pointer *p)
{
	pointer_check(p);
	KUNIT_EXPECT_EQ(p->b->test, p->spoilt, 0);
	p->virt = NULL;
	KUNIT_EXPECT_EQ(p->b->test, mtd_unpoint(p->b->mtd, p->offset, LEN), 0);
}

static void pointer_get(struct pointer *p, struct board *b, u32 offset)
{
	size_t retlen;

	*p = (struct pointer) { .b = b, .offset = offset, .data = board_preload(b, offset, LEN) };
	KUNIT_ASSERT_EQ(b->test, mtd_point(b->mtd, offset, LEN, &retlen, &p->virt, NULL), 0);
}

static struct job *start_erase(struct board *b)
{
	board_preload(b, b->base, LEN);

	return job_start_erase(b, b->base, b->block);
}

static void pointer_suspends_an_erase(struct kunit *test)
{
	struct board *b = pointing_board(test, SIM_TIMING_TYPICAL);
	struct job *erase = start_erase(b);
	struct pointer p, second;

	pointer_get(&p, b, board_main_block(b, 1));
	KUNIT_EXPECT_FALSE(test, job_ended(erase));
	msleep(100);

	/* Whoever has a pointer must be able to read on. */
	EXPECT_READ(b, p.offset, p.data, LEN);
	pointer_get(&second, b, board_main_block(b, 2));
	pointer_put(&second);
	EXPECT_COUNT(b, ERASE_SUSPENDS, b->chips);
	pointer_put(&p);

	KUNIT_EXPECT_EQ(test, job_wait(erase), 0);
	EXPECT_BLANK(b, b->base, LEN);
	EXPECT_COUNT(b, BLOCK_ERASES, b->chips);
}

static void erase_outlasts_a_pointer_kept_in_its_suspend(struct kunit *test)
{
	struct board *b = pointing_board(test, SIM_TIMING_TYPICAL);
	struct job *erase = start_erase(b);
	struct pointer p;

	pointer_get(&p, b, board_main_block(b, 1));
	msleep(LONG_MS);
	KUNIT_EXPECT_FALSE(test, job_ended(erase));
	EXPECT_READ(b, p.offset, p.data, LEN);
	if (board_is(b, M58LR128G))
		board_program(b, board_main_block(b, 8), LEN);
	pointer_put(&p);

	KUNIT_EXPECT_EQ(test, job_wait(erase), 0);
	EXPECT_BLANK(b, b->base, LEN);
	KUNIT_EXPECT_EQ(test, board_driver_count(b, "errors"), 0);
}

static void sleep_finishes_an_erase_that_a_pointer_keeps(struct kunit *test)
{
	struct board *b = pointing_board(test, SIM_TIMING_TYPICAL);
	struct job *erase = start_erase(b);
	struct pointer p;

	pointer_get(&p, b, board_main_block(b, 1));
	KUNIT_EXPECT_EQ(test, mtd_suspend(b->mtd), 0);
	KUNIT_EXPECT_TRUE(test, stnor_sim_in_read_mode(b->sim));
	mtd_resume(b->mtd);
	pointer_put(&p);
	KUNIT_EXPECT_EQ(test, job_wait(erase), 0);
}

static int sleep_while_dying(struct job *job)
{
	int err;

	allow_signal(SIGKILL);
	send_sig(SIGKILL, current, 1);
	err = mtd_suspend(job->b->mtd);
	KUNIT_EXPECT_TRUE(job->b->test, stnor_sim_in_read_mode(job->b->sim));
	mtd_resume(job->b->mtd);

	return err;
}

/* Sleep, unbind and recovery cannot fail, even if they began to wait before the erase did. */
static void signal_does_not_end_a_wait_for_the_whole_die(struct kunit *test)
{
	struct board *b = pointing_board(test, SIM_TIMING_TYPICAL);
	struct job *erase = start_erase(b);
	struct job *sleep = job_start(b, sleep_while_dying, 0, NULL, 0);
	struct pointer p;

	msleep(20);
	pointer_get(&p, b, board_main_block(b, 1));
	KUNIT_EXPECT_EQ(test, job_wait(sleep), 0);
	pointer_put(&p);
	KUNIT_EXPECT_EQ(test, job_wait(erase), 0);
}

static int killable_erase(struct job *job)
{
	allow_signal(SIGKILL);
	return job_erase(job);
}

static int killable_write(struct job *job)
{
	allow_signal(SIGKILL);
	return job_write(job);
}

/* If the signal does not end it, the pointer's return will. */
static void expect_killed(struct job *job, struct pointer *p)
{
	struct kunit *test = job->b->test;

	msleep(20);
	send_sig(SIGKILL, job->task, 1);
	KUNIT_EXPECT_GT(test, wait_for_completion_timeout(&job->ended, 30 * HZ), 0);
	pointer_put(p);
	KUNIT_EXPECT_EQ(test, job_wait(job), -EINTR);
}

static void wait_for_a_pointer_can_be_killed(struct kunit *test)
{
	struct board *b = pointing_board(test, SIM_TIMING_TYPICAL);
	struct pointer p;
	struct job *job;

	pointer_get(&p, b, board_main_block(b, 1));
	expect_killed(job_start(b, killable_write, b->base, board_data(b, LEN), LEN), &p);
	EXPECT_BLANK(b, b->base, LEN);

	job = job_start(b, killable_erase, b->base, NULL, b->block);
	board_await(b, SIM_COUNT_BLOCK_ERASES, 1);
	pointer_get(&p, b, board_main_block(b, 1));
	expect_killed(job, &p);

	/* The next request finishes what was left suspended. */
	board_program(b, b->base, LEN);
}

/* The upper die's part of this erase runs in a worker, which no signal reaches. */
static void erase_of_two_dies_can_be_killed(struct kunit *test)
{
	struct board *b = pointing_board(test, SIM_TIMING_INSTANT);
	struct pointer p;

	pointer_get(&p, b, b->size / 2);
	expect_killed(job_start(b, killable_erase, p.offset - b->block, NULL, 2 * b->block), &p);
	EXPECT_ARRAY(b, p.offset, p.data, LEN);
}

/* An error here would turn UBIFS read-only because JFFS2 was reading next door. */
static void signal_does_not_end_a_short_wait(struct kunit *test)
{
	struct board *b = pointing_board(test, SIM_TIMING_INSTANT);
	struct pointer p;
	struct job *write;

	pointer_get(&p, b, board_main_block(b, 1));
	write = job_start(b, killable_write, b->base, board_data(b, LEN), LEN);
	msleep(20);
	send_sig(SIGKILL, write->task, 1);
	msleep(20);
	pointer_put(&p);
	KUNIT_EXPECT_EQ(test, job_wait(write), 0);
}

static void check_after_each_cycle(struct tap *tap)
{
	pointer_check(tap->data);
}

static int use_locks(struct job *job)
{
	struct board *b = job->b;
	u32 other = board_main_block(b, 8);
	size_t retlen;
	u8 otp[8];

	KUNIT_EXPECT_EQ(b->test, mtd_is_locked(b->mtd, board_main_block(b, 2), b->block), 1);
	KUNIT_EXPECT_EQ(b->test, mtd_is_locked(b->mtd, board_main_block(b, 3), b->block), 0);
	if (!board_is(b, M58LR128G))
		return 0;

	KUNIT_EXPECT_EQ(b->test, mtd_lock(b->mtd, other, b->block), 0);
	KUNIT_EXPECT_EQ(b->test, mtd_is_locked(b->mtd, other, b->block), 1);
	KUNIT_EXPECT_EQ(b->test, mtd_unlock(b->mtd, other, b->block), 0);
	KUNIT_EXPECT_EQ(b->test, mtd_is_locked(b->mtd, other, b->block), 0);

	return mtd_read_fact_prot_reg(b->mtd, 0, sizeof(otp), &retlen, otp);
}

static void locks_are_used_without_disturbing_a_pointer(struct kunit *test)
{
	struct board *b = pointing_board(test, SIM_TIMING_INSTANT);
	struct tap *tap = tap_insert(b);
	struct pointer p;
	struct job *job;

	KUNIT_ASSERT_EQ(test, board_probe(b), 0);
	KUNIT_ASSERT_EQ(test, mtd_lock(b->mtd, board_main_block(b, 2), b->block), 0);
	pointer_get(&p, b, b->base);
	tap->data = &p;
	tap->after = check_after_each_cycle;

	job = job_start(b, use_locks, 0, NULL, 0);
	KUNIT_EXPECT_GT(test, wait_for_completion_timeout(&job->ended, 30 * HZ), 0);
	pointer_put(&p);
	KUNIT_EXPECT_EQ(test, job_wait(job), 0);
	tap->after = NULL;
	EXPECT_LOCKS(b, b->base, "..L.");
}

/* The pointer is in the M30LW128D's other die, and in another bank of the M58LR128G. */
static struct tap *point_far_away(struct kunit *test, struct pointer *p)
{
	struct tap *tap = tap_insert(pointing_board(test, SIM_TIMING_INSTANT));

	KUNIT_ASSERT_EQ(test, board_probe(tap->b), 0);
	pointer_get(p, tap->b, tap->b->size / 2);
	tap->data = p;
	tap->after = check_after_each_cycle;

	return tap;
}

static void retries_do_not_disturb_a_pointer(struct kunit *test)
{
	struct pointer p;
	struct tap *tap = point_far_away(test, &p);
	struct board *b = tap->b;

	stnor_sim_inject(b->sim, SIM_FAULT_SILENT_PROGRAM, 0, 1);
	board_program(b, b->base, LEN);
	stnor_sim_inject(b->sim, SIM_FAULT_ERASE, 0, 3);
	KUNIT_EXPECT_EQ(test, board_erase(b, b->base, b->block), 0);
	EXPECT_COUNT(b, FAULTS, 4);
	tap->after = NULL;
	pointer_put(&p);
}

/* An aborted load looks like a reset, so the chip must be recovered. */
static void recovery_waits_for_a_brief_pointer(struct kunit *test)
{
	struct pointer p;
	struct tap *tap = point_far_away(test, &p);
	struct board *b = tap->b;
	struct job *write;

	stnor_sim_inject(b->sim, SIM_FAULT_BUFFER_ABORT, 0, 1);
	write = job_start(b, job_write, b->base, board_data(b, LEN), LEN);
	board_await(b, SIM_COUNT_FAULTS, 1);
	msleep(20);
	pointer_put(&p);
	KUNIT_EXPECT_EQ(test, job_wait(write), 0);
	tap->after = NULL;
}

BOARD_SET(intel_style, p->fast && p->typical && param_is(p, INTEL_STYLE));
BOARD_SET(dual_die, intel_style_wanted(p) && param_is(p, M30LW128D));
BOARD_SET(with_other_banks, intel_style_wanted(p) && param_is(p, M30LW128D | M58LR128G));

static struct kunit_case point_held_cases[] = {
	BOARD_CASE(pointer_suspends_an_erase, intel_style),
	BOARD_CASE(erase_outlasts_a_pointer_kept_in_its_suspend, intel_style),
	BOARD_CASE(sleep_finishes_an_erase_that_a_pointer_keeps, intel_style),
	BOARD_CASE(signal_does_not_end_a_wait_for_the_whole_die, intel_style),
	BOARD_CASE(wait_for_a_pointer_can_be_killed, intel_style),
	BOARD_CASE(erase_of_two_dies_can_be_killed, dual_die),
	BOARD_CASE(signal_does_not_end_a_short_wait, intel_style),
	BOARD_CASE(locks_are_used_without_disturbing_a_pointer, intel_style),
	BOARD_CASE(retries_do_not_disturb_a_pointer, with_other_banks),
	BOARD_CASE(recovery_waits_for_a_brief_pointer, with_other_banks),
	{}
};

static struct kunit_suite point_held_suite = {
	.name = "stnor-point-held",
	.test_cases = point_held_cases,
};

kunit_test_suite(point_held_suite);
