// SPDX-License-Identifier: GPL-2.0
/*
 * Runs requests in other threads, and waits for a board to reach a given state.
 */
#include <linux/delay.h>
#include <linux/jiffies.h>
#include <linux/kthread.h>
#include <linux/sched/task.h>

#include "fixture.h"

#define AWAIT_TIMEOUT		(60 * HZ)
#define AWAIT_POLL_US		50
#define URGENT_READ_SIZE	96

static int job_thread(void *context)
{
	struct job *job = context;

	job->ret = job->run(job);
	job->place = atomic_inc_return(&job->b->jobs_ended);
	complete_all(&job->ended);

	return 0;
}

static void job_reap(void *context)
{
	struct job *job = context;

	job_wait(job);
	kthread_stop_put(job->task);
}

struct job *job_start(struct board *b, int (*run)(struct job *job), u32 offset, void *data,
		      size_t len)
{
	struct job *job = kunit_kzalloc(b->test, sizeof(*job), GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(b->test, job);
	*job = (struct job){ .b = b, .run = run, .offset = offset, .data = data, .len = len };
	init_completion(&job->ended);

	job->task = kthread_create(job_thread, job, "stnor-test");
	KUNIT_ASSERT_NOT_ERR_OR_NULL(b->test, job->task);
	wake_up_process(get_task_struct(job->task));
	KUNIT_ASSERT_EQ(b->test, kunit_add_action_or_reset(b->test, job_reap, job), 0);

	return job;
}

int job_read(struct job *job)
{
	return board_read(job->b, job->offset, job->data, job->len);
}

int job_write(struct job *job)
{
	return board_write(job->b, job->offset, job->data, job->len);
}

int job_erase(struct job *job)
{
	return board_erase(job->b, job->offset, job->len);
}

int job_lock(struct job *job)
{
	return mtd_lock(job->b->mtd, job->offset, job->len);
}

int job_unlock(struct job *job)
{
	return mtd_unlock(job->b->mtd, job->offset, job->len);
}

bool job_ended(struct job *job)
{
	return completion_done(&job->ended);
}

int job_wait(struct job *job)
{
	wait_for_completion(&job->ended);

	return job->ret;
}

/* The pause grows, since a guest pays for each wake-up and nothing for sleep. */
static void await_pause(struct board *b, unsigned long start, const char *what)
{
	unsigned long us = AWAIT_POLL_US + jiffies_to_usecs(jiffies - start) / 16;

	KUNIT_ASSERT_TRUE_MSG(b->test, time_before(jiffies, start + AWAIT_TIMEOUT),
			      "waiting for %s", what);
	usleep_range(us, us + 1);
}

void board_await(struct board *b, enum sim_counter counter, u64 minimum)
{
	unsigned long start = jiffies;

	while (board_count(b, counter) < minimum)
		await_pause(b, start, "a counter");
}

void board_await_busy(struct board *b)
{
	unsigned long start = jiffies;

	while (stnor_sim_ready(b->sim))
		await_pause(b, start, "the chip to be busy");
}

/* Return: how many program commands of any kind the array has had. */
u64 board_programs(struct board *b)
{
	return board_count(b, SIM_COUNT_WORD_PROGRAMS) + board_count(b, SIM_COUNT_BYPASS_PROGRAMS) +
	       board_count(b, SIM_COUNT_MULTI_PROGRAMS) +
	       board_count(b, SIM_COUNT_BUFFER_PROGRAMS) +
	       board_count(b, SIM_COUNT_ENHANCED_PROGRAMS) +
	       board_count(b, SIM_COUNT_FACTORY_PROGRAMS);
}

static u64 board_erases(struct board *b)
{
	return board_count(b, SIM_COUNT_BLOCK_ERASES) + board_count(b, SIM_COUNT_CHIP_ERASES);
}

static struct job *job_start_counted(struct board *b, int (*run)(struct job *job), u32 offset,
				     void *data, size_t len, u64 (*count)(struct board *b))
{
	unsigned long start = jiffies;
	u64 before = count(b);
	struct job *job = job_start(b, run, offset, data, len);

	while (count(b) == before) {
		KUNIT_ASSERT_FALSE_MSG(b->test, job_ended(job), "it returned %d", job->ret);
		await_pause(b, start, "an operation to start");
	}

	return job;
}

struct job *job_start_erase(struct board *b, u32 offset, u32 len)
{
	return job_start_counted(b, job_erase, offset, NULL, len, board_erases);
}

struct job *job_start_write(struct board *b, u32 offset, size_t len)
{
	return job_start_counted(b, job_write, offset, board_data(b, len), len, board_programs);
}

static int job_read_when_woken(struct job *job)
{
	u8 found[URGENT_READ_SIZE];

	wait_for_completion(job->data);

	return board_read(job->b, job->offset, found, sizeof(found));
}

static int job_write_when_woken(struct job *job)
{
	static const u8 zeros[SZ_1K];

	wait_for_completion(job->data);

	return board_write(job->b, job->offset, zeros, min(job->len, sizeof(zeros)));
}

static struct job *job_make_urgent(struct job *job)
{
	sched_set_fifo(job->task);

	return job;
}

struct job *job_start_urgent_read(struct board *b, u32 offset, struct completion *go)
{
	return job_make_urgent(job_start(b, job_read_when_woken, offset, go, 0));
}

struct job *job_start_urgent_write(struct board *b, u32 offset, size_t len, struct completion *go)
{
	return job_make_urgent(job_start(b, job_write_when_woken, offset, go, len));
}

/* Also gives up the CPU on a kernel without preemption. */
void job_wake(struct completion *go)
{
	complete_all(go);
	cond_resched();
}
