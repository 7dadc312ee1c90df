// SPDX-License-Identifier: GPL-2.0
/*
 * Compares random requests with the reference model, from one thread and from one thread for
 * each of the model's areas. The scale parameter multiplies the number of requests.
 */
#include <linux/delay.h>

#include "../helpers/reference-model.h"

#define CALLS_ALONE	450
#define CALLS_A_THREAD	100

/* On two CPUs the time is real: an erase then takes 5 to 12 ms. */
#define SMP_TIMING	1

MIXED_SET(suspending, p->fast && (p->typical || p->config.a23 ||
				  (board_scale > 1 && p->config.interleave == 2)),
	  param_is_sampled(p) && param_suspends(p));

/* A cycle on the A/A Mux is some thirty GPIO calls. */
static unsigned int fewer_if_slow(struct board *b, unsigned int calls)
{
	return b->config.aa_mux ? calls / 8 : calls;
}

static void one_thread(struct kunit *test)
{
	struct board *b = board_get(test);
	unsigned int calls = fewer_if_slow(b, CALLS_ALONE * board_scale);
	struct model *m = model_new(b);

	while (calls-- && model_random_call(&m->areas[board_random(b, MODEL_AREAS)]))
		cond_resched();
	model_finish(m);
}

/* Without the pauses, one CPU would run the threads one after the other. */
static int job_random_calls(struct job *job)
{
	struct area *area = job->data;

	while (area->calls < job->len && model_random_call(area))
		if (!(area->calls % 4))
			usleep_range(100, 200);

	return 0;
}

static void run_threads(struct kunit *test, unsigned int timing)
{
	unsigned int i, calls = CALLS_A_THREAD * DIV_ROUND_UP(board_scale, 10);
	struct job *jobs[MODEL_AREAS], *erase;
	struct board *b = board_new(test);
	struct model *m;
	u32 spare;

	b->config.timing = timing;
	b->config.options = SIM_OPT_FRAGILE_ERASE | SIM_OPT_RESUME_IN_READ_MODE |
			    SIM_OPT_IDLE_SUSPEND_READS;
	if (board_is(b, M30LW128D | AMD_STYLE) && board_random(b, 2))
		b->config.wires |= SIM_WIRE_IRQ;
	if (board_is(b, INTEL_STYLE) && board_random(b, 2))
		b->config.wires |= SIM_WIRE_VPP;
	if (board_is(b, M29W320D) && b->param->typical)
		b->config.wires |= SIM_WIRE_VID;
	board_bind(b);
	m = model_new(b);

	/* An erase beside the first two areas, so that overlap is not left to chance. */
	spare = board_block_start(b, 2 * AREA_BLOCKS);
	erase = job_start_erase(b, spare, board_block_size(b, spare));

	for (i = 0; i < MODEL_AREAS; i++)
		jobs[i] = job_start(b, job_random_calls, 0, &m->areas[i], fewer_if_slow(b, calls));
	for (i = 0; i < MODEL_AREAS; i++)
		job_wait(jobs[i]);
	KUNIT_EXPECT_EQ(test, job_wait(erase), 0);

	model_finish(m);
	kunit_info(test, "count: random-suspends %llu\n", board_count(b, SIM_COUNT_ERASE_SUSPENDS));
	if (timing == SIM_TIMING_TYPICAL)
		KUNIT_EXPECT_GT(test, board_count(b, SIM_COUNT_ERASE_SUSPENDS), 0);
}

static void several_threads(struct kunit *test)
{
	run_threads(test, SIM_TIMING_TYPICAL);
}

static void several_cpus(struct kunit *test)
{
	if (num_online_cpus() < 2)
		kunit_skip(test, "needs two CPUs");

	run_threads(test, SMP_TIMING);
}

static struct kunit_case random_cases[] = {
	BOARD_CASE(one_thread, all_layouts_and_cfi),
	BOARD_CASE(several_threads, suspending),
	BOARD_CASE(several_cpus, suspending),
	{ }
};

static struct kunit_suite random_suite = {
	.name = "stnor-random-requests",
	.test_cases = random_cases,
};

kunit_test_suite(random_suite);
