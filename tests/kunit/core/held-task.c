// SPDX-License-Identifier: GPL-2.0
/*
 * Tests a task that is held off the CPU around a suspend. Time in which the chip was not at work
 * must not count towards the time-out of its command.
 */
#include <linux/delay.h>
#include <linux/preempt.h>

#include "../helpers/bus-hooks.h"

#define SUSPEND		0xb0

/* More than the accesses from the Suspend command to the first one after Resume. */
#define ACCESSES	24

/* Longer than the time-out of any program. */
#define HELD_MS		1000

#define BUFFERS		16

/**
 * struct hold - where to hold the task that suspends a command
 * @task: that task, once it has sent Suspend
 * @left: its accesses until it is held
 */
struct hold {
	struct task_struct *task;
	unsigned int left;
};

static void hold_after_suspend(struct tap *tap)
{
	struct hold *hold = tap->data;

	if (!hold->task && !tap->reads && tap->written == SUSPEND)
		hold->task = current;
	if (hold->task != current || !preemptible() || !hold->left || --hold->left)
		return;

	tap->events++;
	msleep(HELD_MS);
}

/* A program that is nearly over is not suspended, so each lasts for many of the reader's naps. */
static void writer_is_held_in_a_suspend(struct kunit *test)
{
	struct board *b = board_get_timed(test, 10 * SIM_TIMING_TYPICAL);
	u8 *other = board_preload(b, board_main_block(b, 1), 8);
	struct tap *tap = tap_insert(b);
	u32 len = BUFFERS * b->part->block / SZ_2K;
	unsigned int access;
	struct hold hold;

	if (!IS_ENABLED(CONFIG_PREEMPT_COUNT))
		kunit_skip(test, "needs CONFIG_PREEMPT_COUNT");

	KUNIT_ASSERT_EQ(test, board_probe(b), 0);
	tap->data = &hold;
	for (access = 1; access <= ACCESSES; access++) {
		struct job *write;

		hold = (struct hold){ .left = access };
		tap->after = hold_after_suspend;
		write = job_start_write(b, b->base + access * len, len);
		while (!job_ended(write)) {
			EXPECT_READ(b, board_main_block(b, 1), other, 8);
			usleep_range(100, 101);
		}
		tap->after = NULL;
		KUNIT_EXPECT_EQ_MSG(test, job_wait(write), 0, "held at access %u", access);
		EXPECT_ARRAY(b, write->offset, write->data, len);
	}

	KUNIT_EXPECT_EQ(test, tap->events, ACCESSES);
	KUNIT_EXPECT_EQ(test, board_driver_count(b, "timeouts"), 0);
}

MIXED_SET(program_suspenders, fast_families_wanted(p) && param_is(p, M58LR128G),
	  p->fast && p->plain && !strcmp(p->part->name, "28f640j3"));

static struct kunit_case held_cases[] = {
	BOARD_CASE(writer_is_held_in_a_suspend, program_suspenders),
	{ }
};

static struct kunit_suite held_suite = {
	.name = "stnor-held-task",
	.test_cases = held_cases,
};

kunit_test_suite(held_suite);
