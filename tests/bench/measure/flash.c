// SPDX-License-Identifier: GPL-2.0
/*
 * Calls on /dev/mtdN, and the clocks that time them.
 */
#include <errno.h>
#include <mtd/mtd-user.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/resource.h>
#include <time.h>
#include <unistd.h>

#include "bench.h"

#define IDLE_READS	16

double now(void)
{
	struct timespec time;

	clock_gettime(CLOCK_MONOTONIC, &time);

	return time.tv_sec + time.tv_nsec * NS;
}

/* Unlike a task's own CPU time, this also accounts for interrupts and other threads. */
double idle_time(void)
{
	return read_field("/proc/timer_list", ".idle_sleeptime") * NS;
}

/* Sleeps for 0.5 to 1.5 times @time, so as not to fall into step with a driver. */
void pause_about(double time)
{
	usleep(time * (0.5 + (double)random() / RAND_MAX) / US);
}

int transfer_error(ssize_t done, u32 len)
{
	if (done < 0)
		return errno;

	return (u32)done == len ? 0 : EIO;
}

int try_read(const struct board *board, u32 offset, u8 *to, u32 len)
{
	return transfer_error(pread(board->fd, to, len, offset), len);
}

int try_write(const struct board *board, u32 offset, const u8 *data, u32 len)
{
	return transfer_error(pwrite(board->fd, data, len, offset), len);
}

int try_ioctl(const struct board *board, unsigned long request, u32 offset, u32 len)
{
	struct erase_info_user range = { .start = offset, .length = len };

	return ioctl(board->fd, request, &range) < 0 ? errno : 0;
}

/* The stock drivers leave a part that powers up locked as it is. */
void unlock_for_stock(const struct board *board)
{
	if (board->driver == STOCK && board->setup->part->locked)
		try_ioctl(board, MEMUNLOCK, 0, board->size);
}

double timed_read(struct board *board, u32 offset, const u8 *expected, u32 len)
{
	u8 *data = new_buffer(len);
	double time = now();
	int error = try_read(board, offset, data, len);

	time = now() - time;
	if (error)
		board_fail(board, strerrorname_np(error));
	else if (memcmp(data, expected, len))
		board_fail(board, "wrong data");
	free(data);

	return time;
}

/* The mean time of a small read. */
double idle_read_time(struct board *board, u32 offset, const u8 *expected)
{
	double time = 0;

	for (unsigned int i = 0; i < IDLE_READS; i++)
		time += timed_read(board, offset, expected, SMALL_READ);

	return time / IDLE_READS;
}

double timed_command(struct board *board, const char *command)
{
	double start = now();

	if (system(text("%s >/dev/null", command)))
		board_fail(board, text("%.*s fails", (int)strcspn(command, " "), command));

	return now() - start;
}

/* Writes @data, or erases if that is NULL. */
double timed_change(struct board *board, u32 offset, const u8 *data, u32 len)
{
	double time = now();
	int error = data ? try_write(board, offset, data, len) :
			   try_ioctl(board, MEMERASE, offset, len);

	time = now() - time;
	if (error)
		board_fail(board, strerrorname_np(error));

	return time;
}

/* Checks the emulator's cells, so that the result does not depend on the driver's reads. */
void check(struct board *board, u32 offset, const u8 *data, u32 len)
{
	if (!array_holds(board, offset, data, len))
		board_fail(board, "wrong data");
}

/* The time, limit and CPU share of a write to blank cells, or of an erase of random ones. */
struct result measure_change(struct board *board, u32 offset, const u8 *data, u32 len)
{
	struct result result = {
		.limit = data ? program_limit(board, len) : erase_limit(board, len),
	};
	double idle;

	if (!data)
		free(array_scramble(board, offset, len));

	idle = idle_time();
	result.value = timed_change(board, offset, data, len);
	result.cpu = 1 - (idle_time() - idle) / result.value;
	check(board, offset, data, len);

	return result;
}

static void *job_run(void *context)
{
	struct job *job = context;

	if (job->nice && setpriority(PRIO_PROCESS, gettid(), job->nice))
		die("cannot set nice %d: %m", job->nice);
	if (job->delay)
		pause_about(job->delay);
	job->started = now();
	job->called = true;
	job->time = timed_change(job->board, job->offset, job->data, job->len);
	job->ended = now();
	job->done = true;

	return NULL;
}

void job_start(struct job *job)
{
	if (!job->data)
		free(array_scramble(job->board, job->offset, job->len));
	if (pthread_create(&job->thread, NULL, job_run, job))
		die("no thread");
}

void job_finish(struct job *job)
{
	pthread_join(job->thread, NULL);
	check(job->board, job->offset, job->data, job->len);
}
