/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A task that does nothing but compete for the CPU.
 */
#ifndef SPINNER_H
#define SPINNER_H

#include <semaphore.h>

#include "bench.h"

/**
 * struct spinner - the task
 * @go: starts it
 * @needed: it spins while this is set
 * @most: the longest that it spins at a time
 * @thread: that runs it
 */
struct spinner {
	sem_t go;
	atomic_bool needed;
	double most;
	pthread_t thread;
};

void set_priority(pthread_t thread, int priority);
void spinner_add(struct spinner *spinner, int priority, double most);
void spinner_remove(struct spinner *spinner);
void spinner_start(struct spinner *spinner);
void spinner_stop(struct spinner *spinner);

#endif /* SPINNER_H */
