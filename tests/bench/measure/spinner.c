// SPDX-License-Identifier: GPL-2.0
/*
 * A task that does nothing but compete for the CPU.
 */
#include <sched.h>

#include "spinner.h"

/* Loop turns between reads of the clock, which are slow in QEMU. */
#define SPIN_TURNS	200

/* @priority is for SCHED_FIFO, or 0 for an ordinary task. */
void set_priority(pthread_t thread, int priority)
{
	struct sched_param param = { .sched_priority = priority };

	if (pthread_setschedparam(thread, priority ? SCHED_FIFO : SCHED_OTHER, &param))
		die("cannot set priority %d", priority);
}

/*
 * A nop takes the guest's time, but QEMU translates it to nothing, which spares the host.
 * GCC takes this for a few instructions, so inlining would put branches out of range.
 */
static __attribute__((noipa)) void waste_time(void)
{
	asm volatile(".rept 400; nop; .endr");
}

static void *spin(void *context)
{
	struct spinner *spinner = context;

	while (!sem_wait(&spinner->go)) {
		double end = now() + spinner->most;

		while (spinner->needed && now() < end) {
			for (unsigned int turn = 0; turn < SPIN_TURNS && spinner->needed; turn++)
				waste_time();
		}
	}
	die("the spinner cannot wait: %m");
}

void spinner_add(struct spinner *spinner, int priority, double most)
{
	*spinner = (struct spinner) { .most = most };
	if (sem_init(&spinner->go, 0, 0) || pthread_create(&spinner->thread, NULL, spin, spinner))
		die("no thread");
	set_priority(spinner->thread, priority);
}

void spinner_remove(struct spinner *spinner)
{
	spinner_stop(spinner);
	pthread_cancel(spinner->thread);
	pthread_join(spinner->thread, NULL);
}

void spinner_start(struct spinner *spinner)
{
	spinner->needed = true;
	sem_post(&spinner->go);
}

void spinner_stop(struct spinner *spinner)
{
	spinner->needed = false;
}
